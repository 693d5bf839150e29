//! Where a terrain was clipped inside its grid. The real ground continues there, so water may leave as at an edge.

use serde::{Deserialize, Serialize};

use super::{Grid, Point};

/// In the grid's metres.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ClipBoundary {
    /// The west, east, south and north sides of a source that is rotated against the grid. Otherwise they are empty.
    pub sides: [Vec<Point>; 4],
    /// The polygons of the area to model, if one was given.
    pub area: Vec<Vec<Point>>,
}

impl ClipBoundary {
    /// For each cell, whether it lies in the area. None if no area was given.
    pub fn area_on(&self, grid: &Grid) -> Option<Vec<bool>> {
        (!self.area.is_empty()).then(|| {
            let mut inside = vec![false; grid.cells()];
            self.area.iter().flat_map(|polygon| grid.cells_inside(polygon)).for_each(|cell| inside[cell] = true);
            inside
        })
    }
}
