//! Recorders watch the water through the solver's [`Surface`], and change nothing. With the model and the present state,
//! what they gather makes the [`Results`].

mod cell_results;
mod gauges;
mod history;
mod ledger;
mod loads;
mod maxima;
mod network;
mod objects;
mod results;
mod scores;
mod snapshots;
mod step_log;
mod thinned;
mod traces;

use std::cell::OnceCell;
use std::collections::BTreeMap;

pub use cell_results::CellResults;
pub use gauges::{GaugeRow, SectionRow, read_gauge};
pub use history::{History, HistoryKind, MAX_HISTORY_BYTES};
pub use ledger::{Account, Ledger, Volumes};
pub use loads::{BuildingPeaks, ForceRow, read_force};
pub use maxima::{Maxima, StepTimes};
pub use network::{NetworkLog, NetworkRow};
pub use objects::{ObjectRow, ObjectState};
pub use results::Results;
use serde::{Deserialize, Serialize};
pub use snapshots::Snapshots;
pub use step_log::{Limit, StepLog, StepReport, Tightest};
pub use traces::Traces;

use crate::model::Model;
use crate::solver::{Coupled, Surface, Taken};

/// Buildings may be many, so they are checked once in this many steps, and at each row. A wave takes about as long to
/// run up a wall.
const BUILDING_STEPS: u64 = 4;

pub struct Recorders {
    pub maxima: Maxima,
    pub snapshots: Snapshots,
    pub logs: Logs,
    /// These last three are not saved in a checkpoint.
    pub traces: Traces,
    pub histories: Vec<History>,
    /// For evacuation: when each cell closed (s), and the last time to leave it. It is found when first asked for.
    pub departures: OnceCell<(Vec<f32>, Vec<f64>)>,
}

/// What has been recorded, other than maps.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Logs {
    /// When the present window for the rate of rise began (s).
    window_start: f64,
    /// The highest level (m) of each cell before its ground was last moved.
    earlier_levels: BTreeMap<usize, f32>,
    pub gauge_rows: Vec<GaugeRow>,
    pub section_rows: Vec<SectionRow>,
    /// Each section, in the last step.
    pub sections: Vec<SectionRow>,
    pub force_rows: Vec<ForceRow>,
    /// Each loaded structure, at the instant of its greatest total force.
    pub force_peaks: Vec<ForceRow>,
    pub buildings: Vec<BuildingPeaks>,
    pub exposure_rows: Vec<ExposureRow>,
    objects: Vec<objects::Group>,
    pub network: Option<NetworkLog>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ExposureRow {
    pub exposure: String,
    /// A class, or "all".
    pub land_use: String,
    pub time_s: f64,
    /// @enum loss_rate damage exposed deaths
    pub quantity: String,
    pub value: f64,
}

/// The water at one moment, as the recorders see it.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub model: &'a Model,
    pub surface: &'a dyn Surface,
    pub coupled: &'a Coupled,
    /// s
    pub time: f64,
}

impl Recorders {
    /// With the maxima of the initial water. Call [`Logs::adapt`] before anything else is recorded.
    pub fn new(now: Moment, simd: crate::physics::lanes::Simd) -> Self {
        Self {
            maxima: Maxima::new(now.model, now.surface, simd),
            snapshots: Snapshots::blank(now.model, &[]),
            logs: Logs { network: NetworkLog::new(now), ..Logs::default() },
            traces: Traces::default(),
            histories: History::asked_for(now.model),
            departures: OnceCell::new(),
        }
    }

    /// What the maxima need to know of the step from `start` to `end` (s).
    pub fn begin_step(&mut self, model: &Model, start: f64, end: f64) -> StepTimes {
        let (schedule, window) = (&model.schedule, end - self.logs.window_start);
        let ends_window = window >= schedule.rise_window || end >= schedule.duration;
        if ends_window {
            self.logs.window_start = end;
        }
        self.departures.take();
        StepTimes {
            start: start as f32,
            end: end as f32,
            window: ends_window.then_some(window.max(schedule.rise_window) as f32),
        }
    }

    /// Follows a step that began at `start` (s), before any structure moves.
    pub fn end_step(&mut self, now: Moment, start: f64, taken: &Taken) {
        self.logs.network.iter_mut().for_each(|log| log.add_step(now, start));
        gauges::measure_sections(now, &mut self.logs.sections, taken.applied);
        objects::drift(now, &mut self.logs.objects, start);
    }

    /// Call it before a cell's ground is moved from this `bed` (m). Its greatest level would not follow from its greatest
    /// depth afterwards.
    pub fn keep_level(&mut self, cell: usize, bed: f32) {
        let depth = self.maxima.peak_depth(cell);
        if depth > 0.0 {
            let level = self.logs.earlier_levels.entry(cell).or_insert(f32::MIN);
            *level = level.max(bed + depth);
        }
    }

    /// Takes the readings that are due after so many `steps`. `is_row` if the tables get a row now.
    pub fn take_readings(&mut self, now: Moment, steps: u64, is_row: bool) {
        let (model, logs) = (now.model, &mut self.logs);
        loads::record_forces(now, &mut logs.force_peaks, is_row.then_some(&mut logs.force_rows));
        if is_row || steps.is_multiple_of(BUILDING_STEPS) {
            loads::record_buildings(now, &mut logs.buildings);
        }
        if is_row {
            logs.gauge_rows.extend(model.gauges.iter().map(|gauge| read_gauge(now, gauge)));
            logs.section_rows.extend(logs.sections.iter().cloned());
            logs.network.iter_mut().for_each(|log| log.add_row(now));
        }
        if model.schedule.snapshots.contains(&now.time) {
            self.snapshots.take(now);
        }
        self.traces.record(now);
    }
}

impl Logs {
    /// Whether `saved` logs are of a network of the same size as this one's.
    pub fn fits(&self, saved: &Self) -> bool {
        let sizes = |logs: &Self| logs.network.as_ref().map(|log| (log.levels.len(), log.links.len()));
        sizes(self) == sizes(saved)
    }

    /// Fits these logs to a model that is new or has been edited. Sections and objects that it still has go on as they were.
    pub fn adapt(&mut self, model: &mut Model) {
        self.sections = gauges::continue_sections(model, &self.sections);
        self.objects = objects::continue_groups(model, &self.objects);
    }

    /// Keeps the peaks of the buildings that have stood before `time` (s), for a `new` model with the same past.
    pub fn renumber_buildings(&mut self, old: &Model, new: &Model, time: f64) {
        let peaks = old.receptors.buildings.iter().zip(std::mem::take(&mut self.buildings));
        let mut peaks = peaks.filter(|(building, _)| building.window.began_before(time)).map(|(_, peaks)| peaks);
        let each =
            new.receptors.buildings.iter().map(|one| one.window.began_before(time).then(|| peaks.next()).flatten());
        self.buildings = each.map(Option::unwrap_or_default).collect();
    }

    /// Whether the table of exposure should get its next row, at a `time` (s) when the other tables get one.
    pub fn is_exposure_due(&self, model: &Model, time: f64) -> bool {
        let interval = model.receptors.exposure_interval * (1.0 - 1e-9);
        time >= self.exposure_rows.last().map_or(0.0, |row| row.time_s + interval)
    }
}
