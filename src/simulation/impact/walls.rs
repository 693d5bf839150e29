//! The water against an outline, and the load that it puts on it.

use super::Setting;
use crate::geo::{Point, distance};
use crate::physics::loads::{drag, hydrostatic};
use crate::solver::Solver;

/// The cell this many cell sizes from a wall has its centre on the same side, whatever the wall's angle.
const STAND_OFF: f64 = 0.75;

/// One face of a piece of wall, no longer than a cell.
struct Piece {
    /// The water that it meets.
    cell: u32,
    /// m
    length: f32,
    /// A unit normal, out of the water.
    inwards: [f32; 2],
}

pub struct Walls {
    pieces: Vec<Piece>,
    /// m above the ground beside them.
    height: f64,
    drag_coefficient: f64,
}

/// Magnitudes, in N and N m, of the sums over an outline.
#[derive(Default)]
pub struct Load {
    /// m; the deepest water at the walls.
    pub depth: f32,
    pub hydrostatic: f64,
    pub drag: f64,
    pub total: f64,
    pub moment: f64,
    /// N/m; the greatest on one face.
    pub per_metre: f64,
}

impl Walls {
    /// Both faces of a line; or the outer faces of a polygon, which `closes`.
    pub fn new(setting: &Setting, points: &[Point], closes: bool, height: f64, drag_coefficient: f64) -> Self {
        let grid = setting.site.grid;
        let ends = || points.iter().zip(points.iter().cycle().skip(1)).take(points.len() - usize::from(!closes));
        let [x, y] = points[0];
        let area: f64 = ends().map(|(a, b)| (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y)).sum();
        let sides: &[f64] = if closes { &[1.0_f64.copysign(area)] } else { &[1.0, -1.0] };
        let mut pieces = Vec::new();
        for (&a, &b) in ends().filter(|(a, b)| a != b) {
            let span = distance(a, b);
            let count = (span / grid.cell_size).ceil().clamp(1.0, 4.0 * (grid.width + grid.height) as f64);
            for (step, side) in (0..count as usize).flat_map(|step| sides.iter().map(move |side| (step, side))) {
                let inwards = [side * (a[1] - b[1]) / span, side * (b[0] - a[0]) / span];
                let share = (step as f64 + 0.5) / count;
                let at = [0, 1].map(|i| a[i] + share * (b[i] - a[i]) - STAND_OFF * grid.cell_size * inwards[i]);
                // A party wall meets no water, and the rain on a roof is no flood.
                let cell = setting.site.terrain(grid.cell_at(at)).filter(|&cell| !setting.footprints.covers(cell));
                let (length, inwards) = ((span / count) as f32, inwards.map(|part| part as f32));
                pieces.extend(cell.and_then(|_| setting.cells.at(at)).map(|cell| Piece {
                    cell: cell as u32,
                    length,
                    inwards,
                }));
            }
        }
        Self { pieces, height, drag_coefficient }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// Of water deeper than `least` (m). `meet` is told each such depth and its speed (m/s).
    pub fn load(&self, solver: &Solver, least: f32, mut meet: impl FnMut(f32, f32)) -> Load {
        let (mut load, [mut pressing, mut dragging, mut turning]) = (Load::default(), [[0.0; 2]; 3]);
        for piece in &self.pieces {
            let water = solver.cell(piece.cell as usize);
            if water.depth <= least {
                continue;
            }
            meet(water.depth, water.speed());
            let (depth, length, inwards) =
                (f64::from(water.depth), f64::from(piece.length), piece.inwards.map(f64::from));
            let (wetted, (force, moment)) = (depth.min(self.height), hydrostatic(depth, self.height));
            let drag = drag(self.drag_coefficient, wetted, [water.u.into(), water.v.into()], inwards);
            for axis in 0..2 {
                pressing[axis] += length * force * inwards[axis];
                dragging[axis] += length * drag[axis];
                turning[axis] += length * (moment * inwards[axis] + drag[axis] * wetted / 2.0);
            }
            load.depth = load.depth.max(water.depth);
            load.per_metre = load.per_metre.max(force + drag[0] * inwards[0] + drag[1] * inwards[1]);
        }
        let total = [pressing[0] + dragging[0], pressing[1] + dragging[1]];
        let [hydrostatic, drag, total, moment] =
            [pressing, dragging, total, turning].map(|sum| distance([0.0; 2], sum));
        Load { hydrostatic, drag, total, moment, ..load }
    }
}
