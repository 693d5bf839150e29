//! A scenario needs a terrain, and a SWMM model has none. This one only gives its network something to be drawn on.

use super::nodes::Nodes;
use crate::formats::write_ascii_grid;
use crate::geo::{Crs, Grid, Raster, distance};

const SIDE: f64 = 60.0;

/// An ASCII grid through the nodes' rims, by inverse distance.
pub fn of(nodes: &Nodes) -> Vec<u8> {
    let rims: Vec<_> = nodes.values().filter_map(|node| Some((node.cell.at?, node.rim))).collect();
    let range = |axis: usize| {
        rims.iter().fold([f64::MAX, f64::MIN], |[low, high], (at, _)| [low.min(at[axis]), high.max(at[axis])])
    };
    let ([west, east], [south, north]) = (range(0), range(1));
    let cell_size = ((east - west).max(north - south) / SIDE).ceil().max(1.0);
    let [width, height] = [east - west, north - south].map(|span| (span / cell_size) as usize + 13);
    let grid = Grid {
        width,
        height,
        cell_size,
        west: west - 6.0 * cell_size,
        north: north + 6.0 * cell_size,
        crs: Crs::default(),
    };
    let height = |cell: usize| {
        let weights = rims.iter().map(|&(at, rim)| ((distance(at, grid.centre(cell)) / cell_size + 1.0).powi(-4), rim));
        let (sum, total) = weights.fold((0.0, 0.0), |sums, (weight, rim)| (sums.0 + weight * rim, sums.1 + weight));
        ((100.0 * sum / total).round() / 100.0) as f32
    };
    let values = (0..grid.cells()).map(height).collect();
    write_ascii_grid(&Raster { grid, values })
}
