//! A flood diversion basin, with the size and the land uses of Jingjiang in Xia et al. (2018). Its ground is invented.

use super::landscape::{Cover, Landscape};
use super::noise::{fractal, ramp};
use crate::geo::Point;

/// In metres. With this size the basin's 11,747 cells cover 921 km², and are 68 km from end to end.
const CELL_SIZE: f64 = 280.0;
const CELLS: usize = 11_747;

/// The shares of the basin that are not farmland. The first is the paper's 178 km², and the others are ours.
const TOWNS: f64 = 178.0 / 921.0;
const LAKES: f64 = 0.06;
const FORESTS: f64 = 0.09;

/// How far (m) a point is inside the levees, roughly. They widen from the sluice, close to a neck, and widen again.
fn inside(at: Point) -> f64 {
    let [along, across] = at.map(|metres| metres / 1000.0);
    let axis = 11.2 + 1.6 * ramp(10.0, 30.0, along) - 2.6 * ramp(35.0, 70.0, along);
    let half_width = 3.5 + 4.5 * ramp(-1.0, 8.0, along) - 6.0 * ramp(10.0, 20.0, along) + 7.4 * ramp(19.0, 34.0, along)
        - 7.0 * ramp(55.0, 71.0, along);
    1000.0 * (half_width - (across - axis).abs()) + 900.0 * fractal(at, 7000.0, 3)
}

fn hollows(at: Point) -> f64 {
    fractal(at, 6100.0, 2)
}

pub fn generate() -> Landscape {
    let mut land = Landscape::new(243, 82, CELL_SIZE, |at| {
        [
            40.0 - 1e-4 * at[0]
                + 0.9 * hollows(at)
                + 0.35 * fractal(at, 1900.0, 2)
                + 0.7 * ramp(2500.0, 0.0, inside(at)),
            0.0,
        ]
    });
    let (grid, mut free) = (land.grid.clone(), (0..land.grid.cells()).collect::<Vec<_>>());
    // Picks the `count` unassigned cells with the highest score.
    let mut take = |count: usize, score: &dyn Fn(Point) -> f64| {
        let mut scored: Vec<_> = free.iter().map(|&cell| (score(grid.centre(cell)), cell)).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        free = scored.iter().map(|&(_, cell)| cell).collect();
        free.drain(..count).collect::<Vec<_>>()
    };
    land.cells.iter_mut().for_each(|cell| cell.cover = Cover::Farmland);
    take(grid.cells() - CELLS, &|at| -inside(at)).into_iter().for_each(|cell| land.cells[cell].level = f64::NAN);
    let mut cover = |share: f64, cover: Cover, rise: f64, score: &dyn Fn(Point) -> f64| {
        for cell in take((share * CELLS as f64).round() as usize, score) {
            (land.cells[cell].cover, land.cells[cell].level) = (cover, land.cells[cell].level + rise);
        }
    };
    cover(LAKES, Cover::Lake, -0.5, &|at| -hollows(at));
    cover(TOWNS, Cover::Town, 0.3, &|at| fractal(at, 2300.0, 2) + 0.6 * hollows(at));
    cover(FORESTS, Cover::Forest, 0.0, &|at| fractal(at, 3700.0, 3));
    land
}
