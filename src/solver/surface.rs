//! The ground and the water on it, as every solver shows them.

use super::{FaceLaw, RowLayout, RowRecorder, recording};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CellState {
    /// The ground's height (m); NaN outside the terrain.
    pub bed: f32,
    /// m
    pub depth: f32,
    /// Velocity east and north (m/s).
    pub u: f32,
    pub v: f32,
    /// g n², from Manning's n.
    pub roughness: f32,
}

impl CellState {
    /// The height (m) of the water's surface, or of the ground if it is dry.
    pub fn level(&self) -> f64 {
        f64::from(self.bed) + f64::from(self.depth)
    }

    /// m/s
    pub fn speed(&self) -> f32 {
        (self.u * self.u + self.v * self.v).sqrt()
    }

    /// The depth (m) that results report. Less than a micron is rounding, and reads as dry.
    pub fn reported_depth(&self) -> f32 {
        Self::report(self.depth)
    }

    pub fn report(depth: f32) -> f32 {
        if depth < 1e-6 { 0.0 } else { depth }
    }
}

/// State that a checkpoint stores, as named lists of numbers. Most have a value for each cell, in the model's order.
pub trait Fields {
    /// The name and length of each.
    fn fields(&self) -> Vec<(String, usize)>;
    fn field(&self, index: usize) -> Vec<f32>;
    fn set_field(&mut self, index: usize, values: &[f32]);
}

/// Cells are numbered as in the model, and faces by their index among its special faces.
pub trait Surface: Fields {
    fn cell(&self, cell: usize) -> CellState;

    /// Moves a cell's ground, and the water on it, to this `height` (m).
    fn set_bed(&mut self, cell: usize, height: f64);
    fn set_manning(&mut self, cell: usize, manning: f32);

    fn set_face(&mut self, face: usize, law: FaceLaw);
    /// The mean flow (m²/s) in the last step, from the face's low side to its high side.
    fn face_flow(&self, face: usize) -> f32;

    /// m³
    fn volume(&self) -> f64;

    /// The cells from `first` on. A solver may do this faster than a cell at a time.
    fn cells(&self, first: usize, states: &mut [CellState]) {
        (first..).zip(states).for_each(|(cell, state)| *state = self.cell(cell));
    }

    /// Shows each row of the `layout` to its recorder. A solver may do this faster, from its own storage.
    fn record(&self, layout: RowLayout, recorders: &mut [&mut dyn RowRecorder]) {
        recording::record_copies(layout, |cell| self.cell(cell), recorders);
    }

    /// The height (m) from which the solver stores heights, to keep their precision.
    fn datum(&self) -> f32 {
        0.0
    }
}
