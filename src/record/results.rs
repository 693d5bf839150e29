//! Everything that is known of a flood so far. Impacts and outputs are made from this alone.

use super::{CellResults, Ledger, Moment, ObjectRow, Recorders, StepLog, objects};
use crate::geo::Point;
use crate::model::{Model, StructureStates};
use crate::solver::{CellState, Coupled, Place, RowLayout, Surface};

#[derive(Clone, Copy)]
pub struct Results<'a> {
    pub model: &'a Model,
    /// The present water, at this time (s).
    pub surface: &'a dyn Surface,
    pub coupled: &'a Coupled,
    pub time: f64,
    pub structures: &'a StructureStates,
    pub ledger: &'a Ledger,
    pub step_log: &'a StepLog,
    pub records: &'a Recorders,
}

impl Moment<'_> {
    /// All the water (m³), on the ground and in the network.
    pub fn volume(&self) -> f64 {
        let network = self.coupled.drainage.as_ref().zip(self.model.network.as_ref());
        self.surface.volume() + network.map_or(0.0, |(drainage, network)| drainage.volume(network))
    }

    /// Calls `visit` with each of the terrain's cells on the grid, the model's cell that covers it, that cell's place
    /// among the recorders' rows, and its water.
    pub(super) fn each_cell(&self, mut visit: impl FnMut(usize, usize, Place, CellState)) {
        let (model, layout) = (self.model, RowLayout::of(self.model));
        let mut visit = |cell, own, place, water: CellState| {
            if !water.bed.is_nan() {
                visit(cell, own, place, water);
            }
        };
        if model.mesh.is_some() {
            let covered = (0..model.grid.cells()).filter_map(|cell| Some((cell, model.cells.over(cell)?)));
            return covered.for_each(|(cell, own)| visit(cell, own, layout.place(own), self.surface.cell(own)));
        }
        let mut states = Vec::new();
        for row in 0..layout.rows() {
            let cells = layout.cells_in(row);
            states.resize(cells.len(), CellState::default());
            self.surface.cells(cells.start, &mut states);
            for ((cell, place), &water) in cells.zip(layout.places_in(row)).zip(&states) {
                visit(cell, cell, place, water);
            }
        }
    }
}

impl<'a> Results<'a> {
    pub fn now(&self) -> Moment<'a> {
        Moment { model: self.model, surface: self.surface, coupled: self.coupled, time: self.time }
    }

    /// One of the model's `own` cells, as seen from a `cell` of the grid; none outside the terrain.
    pub fn of_cell(&self, cell: usize, own: usize) -> Option<CellResults<'_>> {
        let water = self.surface.cell(own);
        (!water.bed.is_nan()).then(|| CellResults::new(self, cell, own, self.records.maxima.layout.place(own), water))
    }

    pub fn of_own_cell(&self, own: usize) -> Option<CellResults<'_>> {
        self.of_cell(self.model.cells.under(own), own)
    }

    pub fn at_point(&self, point: Point) -> Option<CellResults<'_>> {
        self.of_cell(self.model.grid.cell_at(point)?, self.model.cells.at(point)?)
    }

    /// Calls `visit` with each of the terrain's cells on the grid, in order.
    pub fn each_cell(&self, mut visit: impl FnMut(&CellResults)) {
        self.now().each_cell(|cell, own, place, water| visit(&CellResults::new(self, cell, own, place, water)));
    }

    /// A value for each cell of the grid; NaN outside the terrain.
    pub fn map(&self, value: &dyn Fn(&CellResults) -> f32) -> Vec<f32> {
        let mut values = vec![f32::NAN; self.model.grid.cells()];
        self.each_cell(|spot| values[spot.cell] = value(spot));
        values
    }

    /// A value for each of the model's own cells.
    pub fn own_map(&self, value: &dyn Fn(&CellResults) -> f32) -> Vec<f32> {
        (0..self.model.cells.count()).map(|own| self.of_own_cell(own).map_or(f32::NAN, |spot| value(&spot))).collect()
    }

    /// The people and vehicles that have been put down so far.
    pub fn object_rows(&self) -> Vec<ObjectRow> {
        objects::rows(self.now(), &self.records.logs.objects)
    }
}
