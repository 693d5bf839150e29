//! Evenly spaced cells along one axis of a grid.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GridAxis {
    pub start: f64,
    /// A cell's size. It is negative for an axis that runs from north to south.
    pub step: f64,
    pub cells: usize,
}

impl GridAxis {
    /// A coordinate's distance from the axis's start, in cells.
    pub fn position(&self, coordinate: f64) -> f64 {
        (coordinate - self.start) / self.step
    }

    pub fn end(&self) -> f64 {
        self.start + self.step * self.cells as f64
    }
}
