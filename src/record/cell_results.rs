//! Everything that is known of one cell.

use super::Results;
use super::maxima::{MaximaRow, Peaks, Wetting};
use super::scores::{BREACH_ZONE, Slot};
use crate::hazard::{Criterion, HazardLaw, Water};
use crate::solver::{CellState, Place};

pub struct CellResults<'a> {
    pub results: &'a Results<'a>,
    /// Its index on the grid, and among the model's cells.
    pub cell: usize,
    pub own: usize,
    pub water: CellState,
    maxima: &'a MaximaRow,
    batch: usize,
    lane: usize,
}

impl<'a> CellResults<'a> {
    #[inline]
    pub(super) fn new(results: &'a Results<'a>, cell: usize, own: usize, place: Place, water: CellState) -> Self {
        Self {
            results,
            cell,
            own,
            water,
            maxima: &results.records.maxima.rows[place.row],
            batch: place.batch,
            lane: place.lane,
        }
    }

    fn peaks(&self) -> &Peaks {
        &self.maxima.peaks[self.batch]
    }

    fn wetting(&self) -> &Wetting {
        &self.maxima.wetting[self.batch]
    }

    fn score(&self, index: usize) -> f32 {
        self.maxima.scores[self.batch * self.results.records.maxima.scoring.scores.len() + index][self.lane]
    }

    /// m
    pub fn depth(&self) -> f32 {
        self.water.reported_depth()
    }

    /// m/s
    pub fn speed(&self) -> f32 {
        self.water.speed()
    }

    pub fn max_depth(&self) -> f32 {
        CellState::report(self.peaks().depth[self.lane]).max(self.depth())
    }

    pub fn max_speed(&self) -> f32 {
        self.peaks().speed_squared[self.lane].sqrt().max(self.speed())
    }

    /// m²/s
    pub fn max_unit_discharge(&self) -> f32 {
        self.peaks().discharge_squared[self.lane].sqrt().max(self.depth() * self.speed())
    }

    /// m; NaN while the cell has stayed dry.
    pub fn max_level(&self) -> f32 {
        let (results, bed) = (self.results, self.water.bed);
        let over_moving_bed = results.coupled.transport.as_ref().and_then(|transport| transport.peak_level(self.own));
        let level = match over_moving_bed.map(|peak| peak + results.surface.datum()) {
            // Water too thin to be noted stood on the ground.
            Some(peak) if self.depth() > 0.0 || peak < -1e30 => peak.max(bed + self.depth()),
            Some(peak) => peak,
            None => {
                let earlier = results.records.logs.earlier_levels.get(&self.own);
                (bed + self.max_depth()).max(earlier.copied().unwrap_or(f32::MIN))
            }
        };
        if self.max_depth() > 0.0 { level } else { f32::NAN }
    }

    /// s; NaN until the cell is flooded.
    pub fn arrival_time(&self) -> f32 {
        self.wetting().arrival[self.lane]
    }

    pub fn has_flooded(&self) -> bool {
        !self.arrival_time().is_nan()
    }

    /// s; NaN until the cell is flooded.
    pub fn peak_time(&self) -> f32 {
        if self.has_flooded() { self.peaks().time[self.lane] } else { f32::NAN }
    }

    /// s
    pub fn wet_duration(&self) -> f32 {
        let is_flooded = self.maxima.flooded[self.batch] >> self.lane & 1 == 1;
        self.wetting().wet_time[self.lane] + if is_flooded { self.results.time as f32 } else { 0.0 }
    }

    /// m/s
    pub fn max_rise_rate(&self) -> f32 {
        self.wetting().rise_rate[self.lane]
    }

    /// With an evacuation: the last time (s) before the ground turned dangerous; infinite if it has not.
    pub fn closing_time(&self) -> f32 {
        self.score(self.results.records.maxima.scoring.scores.len() - 1)
    }

    /// The danger now; or, for a criterion that depends on the water's past, the loss so far.
    pub fn hazard(&self, criterion: &Criterion) -> f32 {
        let water = match (&criterion.law, self.results.records.maxima.scoring.onset) {
            (HazardLaw::Crop(_), _) => {
                Water { depth: self.max_depth(), duration: self.wet_duration(), ..Water::default() }
            }
            (HazardLaw::Mortality, _) if !self.has_flooded() => Water::default(),
            (HazardLaw::Mortality, Some(onset)) if self.score(onset) == BREACH_ZONE => return 1.0,
            (HazardLaw::Mortality, Some(onset)) => {
                Water { depth: self.max_depth(), rise_rate: self.score(onset), ..Water::default() }
            }
            _ => Water::flowing(self.depth(), self.speed()),
        };
        criterion.law.rate(water, self.results.model.recording.depth_limit)
    }

    /// For the recorded criterion at this `index`.
    pub fn max_hazard(&self, index: usize) -> f32 {
        let (recording, scoring) = (&self.results.model.recording, &self.results.records.maxima.scoring);
        let now = self.hazard(&recording.criteria[index]);
        match scoring.slots[index] {
            Slot::Degree(_) if self.max_depth() == 0.0 => 0.0,
            Slot::Degree(slot) => {
                let degree = self.maxima.degrees[self.batch * scoring.stabilities.len() + slot][self.lane].max(now);
                let limited = scoring.stabilities[slot].with_depth_limit(degree, self.max_depth());
                if recording.depth_limit { limited } else { degree }
            }
            Slot::Score(slot) => self.score(slot).max(now),
            Slot::None => now,
        }
    }
}
