//! A flood in progress. It keeps the clock, the forcing and the ledger: it advances a solver, and feeds the recorders.

mod barriers;
mod boundaries;
mod breach;
mod checkpoint;
mod operation;
mod readings;
mod step;
mod update;

use serde::Serialize;

use self::operation::Operation;
use crate::geo::MAX_CELLS;
pub use crate::impact::{BuildingRow, GaugeHazardRow, ImpactSummary, Route, TraceRow};
use crate::model::{InitialState, Model};
pub use crate::model::{LandClassInfo, Shape};
pub use crate::output::{CellRow, Export, ExportChoice, Extent, Feature, GaugePeak, LayerInfo, LinkRow, MeshSummary};
pub use crate::output::{NetworkReport, NetworkSummary, Overview, ProfileRow, Summary};
use crate::physics::lanes::Simd;
pub use crate::record::{
    Account, ExposureRow, ForceRow, GaugeRow, MAX_HISTORY_BYTES, NetworkRow, ObjectRow, ObjectState,
};
use crate::record::{Ledger, Moment, Recorders, Results, StepLog};
pub use crate::record::{SectionRow, StepReport, Volumes};
use crate::scenario::{Files, Scenario};
pub use crate::solver::Balance;
use crate::solver::{self, Constructor, Coupled, Processor, Solver};
use crate::{Code, Error, Result, output};

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Progress {
    /// Simulated seconds since the start.
    pub time: f64,
    /// Time steps since the start.
    pub steps: u64,
    pub done: bool,
}

/// How a flood is run. Only the solver changes its results.
#[derive(Clone, Copy)]
pub struct Options {
    /// In a browser, rayon's global pool must already have `threads - 1` workers.
    pub threads: usize,
    pub simd: Simd,
    /// The most cells that the device has memory for. A larger grid is refused.
    pub most_cells: usize,
    /// In place of the one that the scenario asks for.
    pub solver: Option<Constructor>,
}

impl Default for Options {
    fn default() -> Self {
        Self { threads: 1, simd: Simd::widest(), most_cells: MAX_CELLS, solver: None }
    }
}

pub struct Simulation {
    model: Model,
    options: Options,
    processor: Processor,
    solver: Box<dyn Solver>,
    coupled: Coupled,
    operation: Operation,
    /// s
    time: f64,
    step_log: StepLog,
    ledger: Ledger,
    records: Recorders,
    /// Why the run stopped, if it went wrong.
    failure: Option<Error>,
}

impl Simulation {
    pub fn new(scenario: Scenario, files: &dyn Files, threads: usize) -> Result<Self> {
        Self::with_options(scenario, files, Options { threads, ..Options::default() })
    }

    pub fn with_simd(scenario: Scenario, files: &dyn Files, threads: usize, simd: Simd) -> Result<Self> {
        Self::within(scenario, files, threads, simd, MAX_CELLS)
    }

    pub fn within(
        scenario: Scenario,
        files: &dyn Files,
        threads: usize,
        simd: Simd,
        most_cells: usize,
    ) -> Result<Self> {
        Self::with_options(scenario, files, Options { threads, simd, most_cells, solver: None })
    }

    pub fn with_options(scenario: Scenario, files: &dyn Files, options: Options) -> Result<Self> {
        Self::start(Model::new(&scenario, files, solver::platform(options.most_cells), None)?, options)
    }

    fn start((mut model, initial): (Model, InitialState), options: Options) -> Result<Self> {
        let processor = Processor::new(options.threads, options.simd)?;
        let (mut solver, coupled) = options.solver.unwrap_or(solver::for_method(model.method).1)(&model, &initial)?;
        // The recorders then reuse this memory.
        drop(initial);
        if model.transport.is_some() && coupled.transport.is_none()
            || model.network.is_some() && coupled.drainage.is_none()
        {
            let error = Error::note("this solver has no sediment, pollutants or drains. Choose another.");
            return Err(model.error_at("solver.mesh", error.with_code(Code::Unsupported)));
        }
        let operation = Operation::new(&model, solver.surface_mut());
        let now = Moment { model: &model, surface: solver.surface(), coupled: &coupled, time: 0.0 };
        let (ledger, mut records) = (Ledger::new(now.volume()), Recorders::new(now, options.simd));
        records.logs.adapt(&mut model);
        let (time, step_log, failure) = Default::default();
        let mut simulation =
            Self { model, options, processor, solver, coupled, operation, time, step_log, ledger, records, failure };
        output::check(&simulation.results())?;
        simulation.operate_structures();
        simulation.take_readings(true)?;
        Ok(simulation)
    }

    /// Takes whole steps until the time reaches `until` (s), the run ends, or `keep_going` says no after a step.
    /// If the run goes wrong it stops for good, and its results so far can still be read.
    pub fn advance(&mut self, until: f64, mut keep_going: impl FnMut(Progress) -> bool) -> Result<Progress> {
        // The allowance lets sums of decimal times, such as 0.1 + 0.2, land on the row that they mean.
        while self.failure.is_none() && !self.progress().done && self.time < until * (1.0 - 1e-14) {
            self.failure = self.step().err();
            if !keep_going(self.progress()) {
                break;
            }
        }
        self.processor.pool.rest();
        self.failure.clone().map_or(Ok(self.progress()), Err)
    }

    pub fn progress(&self) -> Progress {
        Progress { time: self.time, steps: self.step_log.steps(), done: self.time >= self.model.schedule.duration }
    }

    pub fn results(&self) -> Results<'_> {
        let Self { model, solver, coupled, operation, time, step_log, ledger, records, .. } = self;
        Results {
            model,
            surface: solver.surface(),
            coupled,
            time: *time,
            structures: &operation.states,
            ledger,
            step_log,
            records,
        }
    }
}
