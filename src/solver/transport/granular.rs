//! A dike's body as a granular layer that can slide along a row: Savage and Hutter's equations, as in Cantero 2019's eqs. 5 and 6.
//!
//! ```text
//! ∂H/∂t + ∂(HV)/∂x = −erosion        ∂V/∂t + V ∂V/∂x = −g (K ∂H/∂x + ∂floor/∂x) + τ / (ρ_b H) − g sgn(V) (1 + ρ_m h / (ρ_b H)) tan φ
//! ```
//!
//! V stands on the faces. Friction stops a face within a step if it can, so a heap that can stand does not move at all.

use super::PlaneNames;
use super::bed::Bed;
use super::flows::GAINED;
use crate::model::transport::MAX_FRACTIONS;
use crate::physics::GRAVITY;
use crate::physics::sediment::earth_pressures;
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Numerics, Row, WALL};

const COURANT: f64 = 0.4;

#[derive(Debug, Clone, Copy)]
pub struct Granular {
    /// The tangent of the basal friction angle.
    friction: f64,
    /// Active and passive.
    pressures: [f64; 2],
    /// The plane of V (m/s), on each cell's west face.
    pub sliding: usize,
}

/// A cell's part in the forces. Those of the water are over the layer's density.
#[derive(Clone, Copy)]
struct Slice {
    /// m
    thickness: f64,
    floor: f64,
    /// m²/s²
    shear: f64,
    weight: f64,
}

impl Granular {
    /// The angles are in radians.
    pub fn new(names: &mut PlaneNames, internal: f64, bed: f64) -> Self {
        Self { friction: libm::tan(bed), pressures: earth_pressures(internal, bed), sliding: names.add("dike.sliding") }
    }

    /// The velocity of a face after `dt`, from its own and its neighbours'.
    fn accelerate(&self, [behind, own, ahead]: [f64; 3], [low, high]: [Slice; 2], cell_size: f64, dt: f64) -> f64 {
        let (gravity, thickness) = (f64::from(GRAVITY), 0.5 * (low.thickness + high.thickness));
        if thickness < 1e-6 || low.floor.max(high.floor) >= 0.5 * f64::from(WALL) {
            return 0.0;
        }
        // The paper does not say how K depends on the motion. Ours is one at rest, so that a heap stands up to its angle.
        let pressure = if own == 0.0 { 1.0 } else { self.pressures[usize::from(ahead < behind)] };
        let incline = (high.floor - low.floor) / cell_size;
        let slope = pressure * (high.thickness - low.thickness) / cell_size + incline;
        let inertia = own * if own > 0.0 { own - behind } else { ahead - own } / cell_size;
        let free = own + dt * (0.5 * (low.shear + high.shear) / thickness - gravity * slope - inertia);
        let grip = (gravity + 0.5 * (low.weight + high.weight) / thickness) * self.friction;
        let speed = (free.abs() - dt * grip).max(0.0).copysign(free);
        if (if speed > 0.0 { low } else { high }).thickness > 0.0 { speed } else { 0.0 }
    }

    pub fn slide(&self, bed: &Bed, row: &mut Row, stored: &mut Strip, settings: &Numerics, dt: f32) {
        let (count, cell_size, gravity) = (row.blocks.len() * BLOCK, f64::from(settings.cell_size), f64::from(GRAVITY));
        let buoyant = f64::from(bed.fractions[0].grain.buoyant);
        let bed_density = 1.0 + buoyant * f64::from(bed.material.packing);
        let mut slices = Vec::with_capacity(count);
        for column in 0..count {
            let (cell, thickness) = (row.cell(column), f64::from(bed.loose(0f32, stored, column)));
            let density = (1.0 + buoyant * f64::from(bed.concentration(0f32, stored, column))) / bed_density;
            let (mass, u) = (density * f64::from(cell.depth), f64::from(cell.u));
            let shear = mass * f64::from(cell.drag) * u * u.abs();
            slices.push(Slice { thickness, floor: f64::from(cell.bed) - thickness, shear, weight: gravity * mass });
            // Ground that was sliding brings its momentum to the water that erodes it.
            if cell.depth > settings.min_depth {
                let speed =
                    0.5 * (stored.get(0f32, self.sliding, column) + stored.shifted(0f32, self.sliding, column, 1));
                let share = (row.flows.get(0f32, GAINED, column).max(0.0) / mass as f32).min(1.0);
                row.blocks[column / BLOCK].u[column % BLOCK] += speed * share;
            }
        }
        let mut speeds: Vec<f64> =
            stored.plane_mut(self.sliding).iter().map(|&speed| speed.into()).chain([0.0]).collect();
        let (mut gains, mut left) = (vec![0.0; count], f64::from(dt));
        while left > 0.0 {
            let deepest = slices.iter().fold(0f64, |most, slice| most.max(slice.thickness));
            let fastest = speeds.iter().fold(0f64, |most, speed| most.max(speed.abs()));
            let step =
                left.min(COURANT * cell_size / (fastest + (gravity * self.pressures[1].max(1.0) * deepest).sqrt()));
            let (before, mut moved) = (speeds.clone(), vec![0.0; count + 1]);
            for face in 1..count {
                let (sides, around) =
                    ([slices[face - 1], slices[face]], [before[face - 1], before[face], before[face + 1]]);
                speeds[face] = self.accelerate(around, sides, cell_size, step);
                let share = (speeds[face] * step / cell_size).clamp(-0.5, 0.5);
                moved[face] = share * sides[usize::from(share < 0.0)].thickness;
            }
            for (column, faces) in moved.windows(2).enumerate() {
                slices[column].thickness += faces[0] - faces[1];
                gains[column] += faces[0] - faces[1];
            }
            let is_moving = step > 0.0 && speeds.iter().any(|&speed| speed != 0.0);
            left = if is_moving { left - step } else { 0.0 };
        }
        for (column, gain) in gains.into_iter().enumerate() {
            stored.set(self.sliding, column, speeds[column] as f32);
            bed.raise(row, stored, column, &[gain as f32; MAX_FRACTIONS]);
        }
    }
}
