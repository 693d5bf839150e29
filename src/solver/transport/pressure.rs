//! Non-hydrostatic pressure along a row: Cantero 2019's eqs. 12 and 13, with the pressure linear over the depth.
//!
//! ```text
//! ∂(hU)/∂t + … = −∂(h p / 2)/∂x − p ∂z/∂x        ∂(hW)/∂t + ∂(hUW)/∂x = p − τ ∂z/∂x        W = U ∂z/∂x − (h / 2) ∂U/∂x
//! ```
//!
//! p is the bed's pressure beyond the hydrostatic, over the density. It stands on the faces, and is whatever makes the
//! third equation hold at the end of the step. That is linear in p, so one tridiagonal solve gives it.

use super::PlaneNames;
use super::flows::GAINED;
use crate::physics::GRAVITY;
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Numerics, Row};

/// Water thinner than this share of a cell's length has no curvature that the cells could show, and is hydrostatic.
const LEAST_DEPTH: f64 = 0.05;

#[derive(Debug, Clone, Copy)]
pub struct Pressure {
    /// Its planes: the mean upward velocity (m/s), and p as a head (m).
    pub rising: usize,
    pub head: usize,
}

#[derive(Clone, Copy)]
struct Column {
    depth: f64,
    u: f64,
    w: f64,
    bed: f64,
}

impl Pressure {
    pub fn new(names: &mut PlaneNames) -> Self {
        Self { rising: names.add_with_residual("dike.vertical_velocity"), head: names.add("dike.pressure_head") }
    }

    fn columns(&self, row: &Row, stored: &Strip) -> Vec<Column> {
        let column = |column: usize| {
            let (cell, w) = (row.cell(column), stored.get(0f32, self.rising, column));
            Column { depth: cell.depth.into(), u: cell.u.into(), w: w.into(), bed: cell.bed.into() }
        };
        (0..row.blocks.len() * BLOCK).map(column).collect()
    }

    /// For each face between two wet cells, the a and b of the third equation as a U₋ + b U₊ + W₋ + W₊ = 0.
    fn constraints(columns: &[Column], cell_size: f64) -> Vec<Option<[f64; 2]>> {
        let constraint = |pair: &[Column]| {
            let (half, slope) =
                (0.5 * (pair[0].depth + pair[1].depth) / cell_size, (pair[1].bed - pair[0].bed) / cell_size);
            (pair[0].depth.min(pair[1].depth) > LEAST_DEPTH * cell_size).then_some([-half - slope, half - slope])
        };
        columns.windows(2).map(constraint).collect()
    }

    /// Gives the first water the upward velocity that its current implies.
    pub fn start(&self, row: &Row, stored: &mut Strip, settings: &Numerics) {
        let columns = self.columns(row, stored);
        for (face, constraint) in Self::constraints(&columns, settings.cell_size.into()).into_iter().enumerate() {
            let Some([a, b]) = constraint else { continue };
            for column in [face, face + 1] {
                stored.add(
                    self.rising,
                    column,
                    (-0.25 * (a * columns[face].u + b * columns[face + 1].u)) as f32,
                    f32::MIN,
                );
            }
        }
    }

    /// `bed_density` is over the water's.
    pub fn correct(&self, row: &mut Row, stored: &mut Strip, settings: &Numerics, dt: f32, bed_density: f64) {
        let (mut columns, cell_size, dt) = (self.columns(row, stored), f64::from(settings.cell_size), f64::from(dt));
        let constraints = Self::constraints(&columns, cell_size);
        for index in 1..constraints.len() {
            let (cell, slopes) = (row.cell(index), [constraints[index - 1], constraints[index]]);
            let slope: f64 = slopes.into_iter().flatten().map(|[a, b]| -0.25 * (a + b)).sum();
            let (column, eroded) = (&mut columns[index], f64::from(row.flows.get(0f32, GAINED, index)).max(0.0));
            column.w -= dt * f64::from(cell.drag) * column.u.abs() * column.u * slope;
            column.w *= column.depth / (column.depth + (bed_density * eroded) + 1e-30);
        }

        // Thomas's algorithm, for p Δt / 2. The matrix is symmetric and positive definite.
        let (mut upper, mut impulses) = (vec![0.0; constraints.len()], vec![0.0; constraints.len() + 1]);
        for (face, constraint) in constraints.iter().enumerate().skip(1) {
            let (Some([a, b]), low, high) = (*constraint, columns[face], columns[face + 1]) else { continue };
            let lower = constraints[face - 1].map_or(0.0, |[_, b]| (a * b + 1.0) / low.depth);
            let pivot = (a * a + 1.0) / low.depth + (b * b + 1.0) / high.depth - lower * upper[face - 1];
            upper[face] =
                constraints.get(face + 1).copied().flatten().map_or(0.0, |[a, _]| (a * b + 1.0) / high.depth) / pivot;
            impulses[face] = (-(a * low.u + b * high.u + low.w + high.w) - lower * impulses[face - 1]) / pivot;
        }
        for face in (0..constraints.len()).rev() {
            impulses[face] -= upper[face] * impulses[face + 1];
        }

        for index in 1..constraints.len() {
            let (Column { depth, u, w, .. }, west, east) = (columns[index], impulses[index - 1], impulses[index]);
            let (u, w) = match (constraints[index - 1], constraints[index]) {
                (None, None) => (u, 0.0),
                (behind, ahead) => {
                    let push = behind.map_or(0.0, |[_, b]| b * west) + ahead.map_or(0.0, |[a, _]| a * east);
                    (u + push / depth, w + (west + east) / depth)
                }
            };
            row.blocks[index / BLOCK].u[index % BLOCK] = u as f32;
            row.signal_speed = row.signal_speed.max(settings.signal_speed(row.cell(index)));
            stored.set(self.rising, index, w as f32);
            stored.set(self.rising + 1, index, 0f32);
            stored.set(self.head, index, ((west + east) / (dt * f64::from(GRAVITY))) as f32);
        }
    }
}
