//! The scenario's numerical and output settings, checked and with their defaults filled in.

use std::sync::Arc;

use super::{Format, Inputs};
use crate::Result;
use crate::geo::Grid;
use crate::hazard::{self, Criterion, HazardLaw, USUAL};
use crate::physics::flux::Scheme;
use crate::physics::limiter::Limiter;
use crate::physics::turbulence::{EddyViscosity, coriolis};
use crate::scenario::{Limits, Seconds};

const MAX_INTERVALS: f64 = 1e6;
const MAX_ROWS: f64 = 5e6;
/// Cells times snapshots: 400 MB.
const MAX_SNAPSHOT_CELLS: usize = 50_000_000;

const USUAL_HISTORY_LAYERS: [&str; 3] = ["depth", "u", "v"];
/// By default a history has at most about this many frames.
const USUAL_FRAMES: f64 = 120.0;
const MAX_FRAMES: f64 = 100_000.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Numerics {
    /// m
    pub cell_size: f32,
    pub scheme: Scheme,
    /// None for first order.
    pub limiter: Option<Limiter>,
    pub courant: f64,
    /// Whether the parts of a mesh may take steps of their own lengths.
    pub local_steps: bool,
    /// Thinner water (m) stays where it is.
    pub min_depth: f32,
    pub viscosity: EddyViscosity,
    /// 1/s
    pub coriolis: f32,
}

impl Numerics {
    pub(super) fn new(inputs: &Inputs, &Grid { cell_size, .. }: &Grid) -> Result<Self> {
        let solver = inputs.scenario.solver.clone().unwrap_or_default();
        let physics = inputs.scenario.physics.clone().unwrap_or_default();
        let order = inputs.optional("solver.order", solver.order.map(f64::from), Limits(1.0, 2.0, ""))?;
        inputs.at_most_one("solver", &[("order = 1", order == Some(1.0)), ("limiter", solver.limiter.is_some())])?;
        // More than this would shorten the step until the run looked as if it had gone wrong.
        let viscous = Limits(0.0, 250.0 * cell_size, "m²/s");
        let constant = inputs.optional("physics.eddy_viscosity", physics.eddy_viscosity, viscous)?;
        let coefficient =
            inputs.optional("physics.eddy_coefficient", physics.eddy_coefficient, Limits(0.0, 10.0, ""))?;
        Ok(Self {
            courant: inputs.optional("solver.courant", solver.courant, Limits(0.01, 1.0, ""))?.unwrap_or(0.95),
            local_steps: inputs.scenario.mesh.as_ref().and_then(|mesh| mesh.local_steps).unwrap_or(true),
            cell_size: cell_size as f32,
            scheme: solver.flux.unwrap_or_default(),
            limiter: (order != Some(1.0)).then(|| solver.limiter.unwrap_or_default()),
            min_depth: inputs.optional("solver.min_depth", solver.min_depth, Limits(1e-7, 1.0, "m"))?.unwrap_or(1e-5)
                as f32,
            viscosity: EddyViscosity {
                constant: constant.unwrap_or(0.0) as f32,
                coefficient: coefficient.unwrap_or(0.0) as f32,
            },
            coriolis: inputs
                .optional("physics.latitude", physics.latitude, Limits(-90.0, 90.0, "degrees"))?
                .map_or(0.0, coriolis),
        })
    }
}

/// When things happen. All times are in seconds.
#[derive(Debug, Clone)]
pub struct Schedule {
    pub duration: f64,
    pub interval: f64,
    pub rise_window: f64,
    /// Sorted.
    pub snapshots: Vec<f64>,
}

impl Schedule {
    pub(super) fn new(inputs: &Inputs, grid: &Grid) -> Result<Self> {
        let (scenario, cells) = (inputs.scenario, grid.cells());
        let output = scenario.output.clone().unwrap_or_default();
        let duration = inputs.number("duration", scenario.duration.0, Limits::SPAN)?;
        let span = |key, given: Option<Seconds>| inputs.optional(key, given.map(|time| time.0), Limits::SPAN);
        let interval =
            span("output.interval", output.interval)?.unwrap_or_else(|| default_interval(duration, grid.cell_size));
        let (times, series) =
            (duration / interval, (scenario.gauge.len() + scenario.section.len() + scenario.force.len()) as f64);
        if times > MAX_INTERVALS || times * series > MAX_ROWS {
            let least = duration * (1.0 / MAX_INTERVALS).max(series / MAX_ROWS);
            return Err(
                inputs.error("output.interval", format!("{interval} s makes too many rows. Give at least {least} s."))
            );
        }
        // To a nanosecond, as rows are, since the time is part of a file's name.
        let snapshot = |time| inputs.number("output.snapshots", time, Limits(0.0, duration, "s"));
        let times = output
            .snapshots
            .iter()
            .map(|time| snapshot(time.0).map(|time| ((time * 1e9).round() / 1e9).abs().min(duration)));
        let mut snapshots = times.collect::<Result<Vec<_>>>()?;
        snapshots.sort_by(f64::total_cmp);
        snapshots.dedup();
        if snapshots.len() > MAX_SNAPSHOT_CELLS / cells {
            let most = MAX_SNAPSHOT_CELLS / cells;
            return Err(
                inputs.error("output.snapshots", format!("there is room for {most} on this grid. Ask for fewer."))
            );
        }
        Ok(Self {
            duration,
            interval,
            rise_window: span("output.rise_window", output.rise_window)?.unwrap_or((duration / 10.0).min(60.0)),
            snapshots,
        })
    }

    /// The shortest multiple of the rows' interval that gives at most about `count` of them in the run.
    pub fn coarser_interval(&self, count: f64) -> f64 {
        self.interval * (self.duration / self.interval / count).ceil()
    }

    /// The first time after `time` at which gauges and sections get a row.
    pub fn next_row(&self, time: f64) -> f64 {
        // Rounded to a nanosecond, so that the third row of 0.1 s falls at 0.3 s.
        let row = |count: f64| (count * self.interval * 1e9).round() / 1e9;
        let count = (time / self.interval).floor();
        let next = [count, count + 1.0].map(row).into_iter().find(|&next| next > time);
        next.unwrap_or_else(|| row(count + 2.0)).min(self.duration)
    }
}

/// A round interval that gives a few hundred rows. Rows cut steps short, so if ten rows allow it they are also about ten
/// steps apart, which is a second for each metre of cell.
fn default_interval(duration: f64, cell_size: f64) -> f64 {
    let longest = (duration / 120.0).max(cell_size.min(duration / 10.0));
    let round = [60.0, 10.0, 5.0, 1.0, 0.5].into_iter().find(|&interval| interval <= longest);
    round.unwrap_or(0.1).max((duration / 6e6).floor() * 60.0)
}

/// The files that the scenario asks for.
pub struct Exports {
    pub formats: Option<Vec<Format>>,
    pub layers: Option<Vec<String>>,
    pub history_layers: Vec<String>,
    /// s
    pub history_interval: f64,
}

impl Exports {
    pub(super) fn new(inputs: &Inputs, schedule: &Schedule) -> Result<Self> {
        let output = inputs.scenario.output.clone().unwrap_or_default();
        let limits = Limits((schedule.duration / MAX_FRAMES).max(Limits::SPAN.0), Limits::SPAN.1, "s");
        let given = inputs.optional("output.history_interval", output.history_interval.map(|time| time.0), limits)?;
        // Steps end on the rows of gauges, so frames that fall on those have round times.
        let history_interval = given.unwrap_or(schedule.coarser_interval(USUAL_FRAMES));
        let mut history_layers = Vec::new();
        for layer in output.history_layers.unwrap_or_else(|| USUAL_HISTORY_LAYERS.map(String::from).into()) {
            if !history_layers.contains(&layer) {
                history_layers.push(layer);
            }
        }
        if history_layers.is_empty() {
            return Err(inputs.error("output.history_layers", r#"the list is empty. Name a layer, such as "depth"."#));
        }
        Ok(Self { formats: output.formats, layers: output.layers, history_layers, history_interval })
    }

    pub fn asks_for(&self, format: Format) -> bool {
        self.formats.as_ref().is_some_and(|formats| formats.contains(&format))
    }
}

/// What the maps of maxima record.
pub struct Recording {
    pub is_on: bool,
    pub criteria: Vec<Arc<Criterion>>,
    /// Who is to be evacuated, and the hazard at which ground closes to them.
    pub closing: Option<(Arc<Criterion>, f32)>,
    pub depth_limit: bool,
    /// m
    pub flood_depth: f32,
}

/// The person or vehicle that a setting names.
pub fn movable(inputs: &Inputs, known: &[Arc<Criterion>], key: &str, name: &str) -> Result<Arc<Criterion>> {
    let found = hazard::find(known, name).map_err(|problem| inputs.error(key, problem))?;
    let problem = || format!("`{name}` is no person or vehicle. Choose one such as {}.", USUAL.join(", "));
    found.can_move().then(|| found.clone()).ok_or_else(|| inputs.error(key, problem()))
}

impl Recording {
    pub(super) fn new(inputs: &Inputs, known: &[Arc<Criterion>]) -> Result<Self> {
        let (scenario, output) = (inputs.scenario, inputs.scenario.output.clone().unwrap_or_default());
        let names = output.hazards.unwrap_or_else(|| USUAL.map(String::from).into());
        // Deaths follow from what the run records for mortality.
        let counts_deaths = scenario.exposure.iter().any(|exposure| {
            let subject = exposure.subject.as_ref().and_then(|name| hazard::find_exactly(known, name));
            exposure.population.is_some() || subject.is_some_and(|subject| matches!(subject.law, HazardLaw::Mortality))
        });
        let mut criteria = Vec::new();
        for name in names.iter().map(String::as_str).chain(counts_deaths.then_some("mortality")) {
            if hazard::find_exactly(&criteria, name).is_none() {
                criteria.push(
                    hazard::find(known, name).map_err(|problem| inputs.error("output.hazards", problem))?.clone(),
                );
            }
        }
        let is_on = output.maxima.unwrap_or(true);
        criteria.retain(|_| is_on);
        for (key, is_given) in
            [("evacuation", scenario.evacuation.is_some()), ("exposure", !scenario.exposure.is_empty())]
        {
            if is_given && !is_on {
                return Err(inputs.error(key, "this needs the maps of maxima. Remove `maxima = false` from [output]."));
            }
        }
        let closing = scenario.evacuation.as_ref().map(|plan| {
            let subject = movable(inputs, known, "evacuation.subject", plan.subject.as_deref().unwrap_or("adult"))?;
            Ok((subject, inputs.optional("evacuation.limit", plan.limit, Limits(0.01, 1.0, ""))?.unwrap_or(0.5) as f32))
        });
        let flood_depth = inputs.optional("output.flood_depth", output.flood_depth, Limits::DEPTH)?.unwrap_or(0.01);
        Ok(Self {
            is_on,
            criteria,
            closing: closing.transpose()?,
            depth_limit: output.depth_limit.unwrap_or(true),
            flood_depth: flood_depth as f32,
        })
    }

    /// How many cells fit in the memory of so many `usual` ones, of 120 bytes each, given the further bytes for `transport`.
    pub(super) fn cells_that_fit(&self, usual: usize, transport: usize) -> usize {
        let further = transport
            + 4 * self.criteria.len().saturating_sub(USUAL.len())
            + if self.closing.is_some() { 24 } else { 0 };
        (usual as u64 * 120 / (120 + further as u64)) as usize
    }
}
