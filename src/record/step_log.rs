//! What limited the time step, as in HyFlux2's Table 4.1.

use serde::{Deserialize, Serialize};

use crate::geo::Point;
use crate::solver::Taken;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limit {
    Courant,
    Source,
    Boundary,
    Schedule,
}

/// The number of steps that each thing limited.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct LimitedBy {
    /// Waves, currents and viscosity.
    pub courant: u64,
    /// The water that rain, an inflow or a pump was about to add.
    pub source: u64,
    /// The water outside a boundary.
    pub boundary: u64,
    /// One of the scenario's own times.
    pub schedule: u64,
}

/// A running mean and variance (Welford 1962).
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
struct RunningStatistics {
    count: f64,
    mean: f64,
    squares: f64,
    min: f64,
    max: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Statistics {
    pub mean: f64,
    pub standard_deviation: f64,
    pub min: f64,
    pub max: f64,
}

impl RunningStatistics {
    fn add(&mut self, value: f64) {
        self.min = if self.count == 0.0 { value } else { self.min.min(value) };
        self.max = self.max.max(value);
        self.count += 1.0;
        let change = value - self.mean;
        self.mean += change / self.count;
        self.squares += change * (value - self.mean);
    }

    fn statistics(self) -> Statistics {
        Statistics {
            mean: self.mean,
            standard_deviation: (self.squares / self.count.max(1.0)).sqrt(),
            min: self.min,
            max: self.max,
        }
    }
}

/// The shortest step that the flow has asked for.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct Tightest {
    pub step_s: f64,
    pub time_s: f64,
    pub at: Point,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct StepLog {
    lengths: RunningStatistics,
    courants: RunningStatistics,
    limited_by: LimitedBy,
    /// The steps in which a cell ran dry.
    drained: u64,
    pub tightest: Option<Tightest>,
    /// The sum of [`Taken::cell_steps`].
    pub cell_steps: u64,
}

/// What limited the time step.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct StepReport {
    pub step_s: Statistics,
    /// (|u| + |v| + √(g h)) dt / dx in the fastest cell.
    pub courant: Statistics,
    pub limited_by: LimitedBy,
    /// Steps in which a cell ran dry: those that HyFlux2's flux number would have cut.
    pub rationed: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tightest: Option<Tightest>,
}

impl StepLog {
    pub fn steps(&self) -> u64 {
        self.lengths.count as u64
    }

    /// Counts a step of `dt` (s).
    pub fn add(&mut self, dt: f64, taken: &Taken, limit: Limit) {
        self.lengths.add(dt);
        self.courants.add(taken.courant);
        self.drained += u64::from(taken.drained);
        self.cell_steps += taken.cell_steps;
        *match limit {
            Limit::Courant => &mut self.limited_by.courant,
            Limit::Source => &mut self.limited_by.source,
            Limit::Boundary => &mut self.limited_by.boundary,
            Limit::Schedule => &mut self.limited_by.schedule,
        } += 1;
    }

    pub fn report(&self) -> StepReport {
        let Self { lengths, courants, limited_by, drained: rationed, tightest, .. } = *self;
        StepReport { step_s: lengths.statistics(), courant: courants.statistics(), limited_by, rationed, tightest }
    }
}
