//! Everything that is known of one cell.

use super::Simulation;
use super::layers::shown_depth;
use super::maxima::{History, MaximaRow, Peaks, Record};
use super::ratings::BREACH_ZONE;
use crate::geo::Cells;
use crate::hazard::{Criterion, Law, Water};
use crate::solver::{BLOCK, Block, WALL};

#[derive(Clone, Copy)]
pub(super) struct Spot<'a> {
    pub simulation: &'a Simulation,
    /// On the grid, and in the solver.
    pub cell: usize,
    pub own: usize,
    pub water: &'a Block,
    maxima: &'a MaximaRow,
    block: usize,
    pub at: usize,
}

impl Simulation {
    /// What a cell of the grid shows; none outside the terrain.
    #[inline]
    pub(super) fn spot(&self, row: usize, column: usize) -> Option<Spot<'_>> {
        let cell = row * self.grid.width + column;
        match &self.mesh {
            None => self.stored(row, column, cell),
            Some(mesh) => self.spot_on(cell, mesh.over(cell)?),
        }
    }

    /// One of the solver's `own` cells, as seen from a `cell` of the grid.
    #[inline(never)]
    pub(super) fn spot_on(&self, cell: usize, own: usize) -> Option<Spot<'_>> {
        self.stored(own / self.solver.width(), own % self.solver.width(), cell)
    }

    pub(super) fn own_spot(&self, own: usize) -> Option<Spot<'_>> {
        self.spot_on(self.cells.under(own), own)
    }

    #[inline]
    fn stored(&self, row: usize, column: usize, cell: usize) -> Option<Spot<'_>> {
        let (block, at, own) = ((column + 1) / BLOCK, (column + 1) % BLOCK, row * self.solver.width() + column);
        let (water, maxima) = (&self.solver.rows()[row].blocks[block], &self.notes[row].maxima);
        (water.bed[at] < WALL).then_some(Spot { simulation: self, cell, own, water, maxima, block, at })
    }

    /// A value for each of the solver's own cells.
    pub(super) fn own_map(&self, value: impl Fn(Spot) -> f32) -> Vec<f32> {
        (0..self.cells.count()).map(|own| self.own_spot(own).map_or(f32::NAN, &value)).collect()
    }

    /// The terrain's cells.
    pub(super) fn spots(&self) -> impl Iterator<Item = Spot<'_>> {
        (0..self.grid.height).flat_map(move |row| (0..self.grid.width).filter_map(move |column| self.spot(row, column)))
    }

    pub(super) fn map(&self, value: impl Fn(Spot) -> f32) -> Vec<f32> {
        let mut values = Vec::with_capacity(self.grid.cells());
        for row in 0..self.grid.height {
            values.extend((0..self.grid.width).map(|column| self.spot(row, column).map_or(f32::NAN, &value)));
        }
        values
    }
}

impl<'a> Spot<'a> {
    pub fn bed(self) -> f32 {
        self.simulation.solver.height(self.water.bed[self.at])
    }

    pub fn depth(self) -> f32 {
        shown_depth(self.water.depth[self.at])
    }

    pub fn speed(self) -> f32 {
        let (u, v) = (self.water.u[self.at], self.water.v[self.at]);
        (u * u + v * v).sqrt()
    }

    pub fn peaks(self) -> &'a Peaks {
        &self.maxima.peaks[self.block]
    }

    pub fn history(self) -> &'a History {
        &self.maxima.history[self.block]
    }

    pub fn max_depth(self) -> f32 {
        shown_depth(self.peaks().depth[self.at]).max(self.depth())
    }

    pub fn max_level(self) -> f32 {
        let before_cut = self.simulation.state.cut_levels.get(&self.own).copied().unwrap_or(f32::MIN);
        let level = match self.simulation.peak_over_moving_bed(self.own) {
            // Water too thin to be noted stood on the ground.
            Some(peak) if self.depth() > 0.0 || peak < -1e30 => peak.max(self.bed() + self.depth()),
            Some(peak) => peak,
            None => (self.bed() + self.max_depth()).max(before_cut),
        };
        if self.max_depth() > 0.0 { level } else { f32::NAN }
    }

    pub fn wet_duration(self) -> f32 {
        let is_flooded = self.maxima.flooded[self.block] >> self.at & 1 == 1;
        self.history().wet_time[self.at] + if is_flooded { self.simulation.state.time as f32 } else { 0.0 }
    }

    pub fn if_reached(self, value: f32) -> f32 {
        if self.has_flooded() { value } else { f32::NAN }
    }

    pub fn rain(self) -> f32 {
        self.simulation.sources.rain_on(self.own, self.simulation.state.time) as f32
    }

    pub fn land_use(self) -> f32 {
        let class = self.simulation.land_use.as_ref().and_then(|map| map.class(self.cell));
        class.map_or(f32::NAN, |class| class.info.code.into())
    }

    /// Its row among the network's cells, from zero.
    pub fn storage_cell(self) -> f32 {
        self.simulation
            .drainage
            .as_ref()
            .and_then(|drainage| drainage.owner(self.own))
            .map_or(f32::NAN, |cell| cell as f32)
    }

    pub fn max_speed(self) -> f32 {
        self.peaks().speed_squared[self.at].sqrt().max(self.speed())
    }

    pub fn has_flooded(self) -> bool {
        !self.history().arrival[self.at].is_nan()
    }

    pub fn rating(self, index: usize) -> f32 {
        self.maxima.ratings[self.block * self.simulation.recorder.ratings.len() + index][self.at]
    }

    /// The danger now; or, for a criterion that depends on the water's past, the loss so far.
    pub fn hazard(self, criterion: &Criterion) -> f32 {
        let recorder = &self.simulation.recorder;
        let water = match (&criterion.law, recorder.onset) {
            (Law::Crop(_), _) => Water { depth: self.max_depth(), duration: self.wet_duration(), ..Water::default() },
            (Law::Mortality, _) if !self.has_flooded() => Water::default(),
            (Law::Mortality, Some(onset)) if self.rating(onset) == BREACH_ZONE => return 1.0,
            (Law::Mortality, Some(onset)) => {
                Water { depth: self.max_depth(), rise_rate: self.rating(onset), ..Water::default() }
            }
            _ => Water::flowing(self.depth(), self.speed()),
        };
        criterion.law.rate(water, recorder.recording.depth_limit)
    }

    /// For the recorded criterion at this `index`.
    pub fn max_hazard(self, index: usize) -> f32 {
        let recorder = &self.simulation.recorder;
        let now = self.hazard(&recorder.recording.criteria[index]);
        match recorder.records[index] {
            Record::Degree(_) if self.max_depth() == 0.0 => 0.0,
            Record::Degree(slot) => {
                let degree = self.maxima.degrees[self.block * recorder.stabilities.len() + slot][self.at].max(now);
                let limited = recorder.stabilities[slot].with_depth_limit(degree, self.max_depth());
                if recorder.recording.depth_limit { limited } else { degree }
            }
            Record::Rating(slot) => self.rating(slot).max(now),
            Record::SoFar => now,
        }
    }
}
