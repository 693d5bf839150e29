//! What the flood does to people and property. Nothing here acts back on the water.

mod buildings;
mod evacuation;
mod exposure;
mod forces;
mod objects;
mod summary;
mod traces;
mod walls;

use std::sync::Arc;

pub use buildings::BuildingRow;
pub use evacuation::{CUT_OFF_CLASSES, Route};
pub use exposure::ExposureRow;
pub use forces::ForceRow;
pub use objects::{Group, ObjectRow, ObjectState, carry_over, groups};
use serde::{Deserialize, Serialize};
pub use summary::ImpactSummary;
pub use traces::{GaugeHazardRow, TraceRow};

use super::Simulation;
use super::barriers::Barriers;
use super::ground::Footprints;
use super::land_use::LandUseMap;
use super::settings::{Recording, Schedule};
use super::site::Site;
use crate::Result;
use crate::geo::Cells;
use crate::hazard::Criterion;

/// Buildings may be many, so they are judged once in this many steps, and at each row. A wave takes about as long to
/// run up a wall.
const BUILDING_STEPS: u64 = 4;
/// Each row of exposure is a pass over the grid, so there are at most about this many.
const EXPOSURE_ROWS: f64 = 140.0;

/// The place, as all that stands in it must know it.
pub struct Setting<'a> {
    /// On the terrain's grid.
    pub site: &'a Site<'a>,
    /// The solver's.
    pub cells: &'a dyn Cells,
    pub land_use: Option<&'a LandUseMap>,
    pub footprints: &'a Footprints,
    pub criteria: &'a [Arc<Criterion>],
}

pub struct Impact {
    pub structures: Vec<forces::Structure>,
    buildings: Vec<buildings::Building>,
    pub objects: Vec<Group>,
    pub exposures: Vec<exposure::Exposure>,
    /// s
    exposure_interval: f64,
    pub evacuation: Option<evacuation::Evacuation>,
    pub traces: traces::Traces,
}

/// What has been gathered so far.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tally {
    force_rows: Vec<ForceRow>,
    /// For each structure, the instant of its greatest total force.
    pub force_peaks: Vec<ForceRow>,
    buildings: Vec<buildings::Worst>,
    exposure_rows: Vec<ExposureRow>,
}

impl Impact {
    pub fn new(setting: &Setting, barriers: &Barriers, recording: &Recording, schedule: &Schedule) -> Result<Self> {
        let curves = exposure::Curves::new(setting.site.inputs)?;
        let subject = recording.closing.as_ref().map(|(subject, _)| subject);
        Ok(Self {
            structures: forces::structures(setting)?,
            buildings: buildings::buildings(setting, &curves)?,
            objects: groups(setting)?,
            exposures: exposure::exposures(setting, &curves)?,
            exposure_interval: schedule.interval * (schedule.duration / schedule.interval / EXPOSURE_ROWS).ceil(),
            evacuation: subject.map(|subject| evacuation::Evacuation::new(setting, barriers, subject)).transpose()?,
            traces: traces::Traces::default(),
        })
    }

    /// Takes over from the same flood before it was changed at `time`. Its `tally` then fits the new buildings.
    pub fn take_over(&mut self, earlier: Self, tally: &mut Tally, time: f64) {
        let has_stood = |building: &buildings::Building| building.window.began_before(time);
        let worst = earlier.buildings.iter().zip(std::mem::take(&mut tally.buildings));
        let mut worst = worst.filter(|(building, _)| has_stood(building)).map(|(_, worst)| worst);
        let each = self.buildings.iter().map(|building| has_stood(building).then(|| worst.next()).flatten());
        tally.buildings = each.map(Option::unwrap_or_default).collect();
        carry_over(&mut self.objects, earlier.objects);
        self.traces = earlier.traces;
    }

    /// The water has moved.
    pub fn forget_plan(&mut self) {
        self.evacuation.iter_mut().for_each(evacuation::Evacuation::forget_plan);
    }
}

impl Simulation {
    /// Takes the readings that are due at the present time.
    pub(super) fn tally_impact(&mut self, is_row: bool) {
        let (time, tally) = (self.state.time, &mut self.state.impact);
        tally.force_peaks.resize(self.impact.structures.len(), ForceRow::default());
        for (structure, peak) in self.impact.structures.iter().zip(&mut tally.force_peaks) {
            let row = structure.read(&self.solver, time);
            tally.force_rows.extend(is_row.then(|| row.clone()));
            if time == 0.0 || (row.total_n, row.depth_m) > (peak.total_n, peak.depth_m) {
                *peak = row;
            }
        }
        if is_row || self.state.steps.is_multiple_of(BUILDING_STEPS) {
            tally.buildings.resize(self.impact.buildings.len(), buildings::Worst::default());
            for (building, worst) in self.impact.buildings.iter().zip(&mut tally.buildings) {
                if building.window.holds(time) {
                    building.judge(&self.solver, self.recorder.recording.flood_depth, worst);
                }
            }
        }
        let due =
            tally.exposure_rows.last().map_or(0.0, |row| row.time_s + self.impact.exposure_interval * (1.0 - 1e-9));
        if is_row && time >= due {
            let rows = self.exposure_now();
            self.state.impact.exposure_rows.extend(rows);
        }
        self.keep_trace();
    }

    pub fn force_rows(&self) -> Vec<ForceRow> {
        self.state.impact.force_rows.clone()
    }

    /// The last rows are of the present.
    pub fn exposure_rows(&self) -> Vec<ExposureRow> {
        let earlier = self.state.impact.exposure_rows.iter().filter(|row| row.time_s < self.state.time);
        earlier.cloned().chain(self.exposure_now()).collect()
    }
}
