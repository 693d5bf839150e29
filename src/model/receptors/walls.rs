//! An outline as pieces of wall, each with the cell whose water it meets.

use super::Setting;
use crate::geo::{Point, distance};

/// The cell this many cell sizes from a wall has its centre on the same side, whatever the wall's angle.
const STAND_OFF: f64 = 0.75;

/// One face of a piece of wall, no longer than a cell.
pub struct Piece {
    /// The cell of the water that it meets.
    pub cell: u32,
    /// m
    pub length: f32,
    /// A unit normal, out of the water.
    pub inwards: [f32; 2],
}

pub struct Walls {
    pub pieces: Vec<Piece>,
    /// m above the ground beside them.
    pub height: f64,
    pub drag_coefficient: f64,
}

impl Walls {
    /// Both faces of a line; or the outer faces of a polygon, which `closes`.
    pub(super) fn new(setting: &Setting, points: &[Point], closes: bool, height: f64, drag_coefficient: f64) -> Self {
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
}
