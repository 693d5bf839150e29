//! Square cells laid over the ground, and values on them.

use super::{Bounds, Crs, Point};

/// The most cells that can be simulated: at 120 bytes a cell they fill a browser's 2 GiB of WebAssembly memory.
pub const MAX_CELLS: usize = 16_000_000;

/// Rows run from north to south, and columns from west to east.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid {
    pub width: usize,
    pub height: usize,
    /// Side of a cell (m).
    pub cell_size: f64,
    /// The outer corner of the first cell.
    pub west: f64,
    pub north: f64,
    pub crs: Crs,
}

impl Grid {
    pub fn cells(&self) -> usize {
        self.width * self.height
    }

    pub fn cell_area(&self) -> f64 {
        self.cell_size * self.cell_size
    }

    pub fn east(&self) -> f64 {
        self.west + self.width as f64 * self.cell_size
    }

    pub fn south(&self) -> f64 {
        self.north - self.height as f64 * self.cell_size
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::new([self.west, self.south(), self.east(), self.north])
    }

    /// The centre of the cell with this index.
    pub fn centre(&self, cell: usize) -> Point {
        let (row, column) = (cell / self.width, cell % self.width);
        [self.west + (column as f64 + 0.5) * self.cell_size, self.north - (row as f64 + 0.5) * self.cell_size]
    }

    /// The index of the cell under a point. The grid's outline counts as inside.
    pub fn cell_at(&self, [x, y]: Point) -> Option<usize> {
        let inside = (self.west..=self.east()).contains(&x) && (self.south()..=self.north).contains(&y);
        let column = (((x - self.west) / self.cell_size) as usize).min(self.width - 1);
        let row = (((self.north - y) / self.cell_size) as usize).min(self.height - 1);
        inside.then_some(row * self.width + column)
    }
}

/// One value for each cell, north row first. NaN is no data.
#[derive(Debug, Clone, PartialEq)]
pub struct Raster {
    pub grid: Grid,
    pub values: Vec<f32>,
}
