//! The depth and speed in every cell, at the times that the scenario asks for.

use super::Moment;
use crate::model::Model;
use crate::solver::{CellState, Fields};

const QUANTITIES: [&str; 2] = ["depth", "speed"];

pub struct Snapshots {
    cells: usize,
    /// Each time (s), with those two maps on the model's cells.
    taken: Vec<(f64, [Vec<f32>; 2])>,
}

impl Snapshots {
    /// With room for snapshots at these times, whose fields a checkpoint then sets.
    pub fn blank(model: &Model, times: &[f64]) -> Self {
        Self { cells: model.cells.count(), taken: times.iter().map(|&time| (time, Default::default())).collect() }
    }

    pub(super) fn take(&mut self, now: Moment) {
        let map = |value: fn(&CellState) -> f32| {
            let states = (0..self.cells).map(|cell| now.surface.cell(cell));
            states.map(|water| if water.bed.is_nan() { f32::NAN } else { value(&water) }).collect()
        };
        self.taken.push((now.time, [map(CellState::reported_depth), map(CellState::speed)]));
    }

    pub fn times(&self) -> Vec<f64> {
        self.taken.iter().map(|(time, _)| *time).collect()
    }

    /// The depth (m) and the speed (m/s) at this time, once it has come.
    pub fn at(&self, time: f64) -> Option<&[Vec<f32>; 2]> {
        self.taken.iter().find(|(taken, _)| *taken == time).map(|(_, maps)| maps)
    }
}

impl Fields for Snapshots {
    fn fields(&self) -> Vec<(String, usize)> {
        let names = (0..self.taken.len()).flat_map(|index| QUANTITIES.map(|name| format!("snapshot_{index}.{name}")));
        names.map(|name| (name, self.cells)).collect()
    }

    fn field(&self, index: usize) -> Vec<f32> {
        self.taken[index / 2].1[index % 2].clone()
    }

    fn set_field(&mut self, index: usize, values: &[f32]) {
        self.taken[index / 2].1[index % 2] = values.into();
    }
}
