//! A flood in progress. It owns the clock: it applies the forcing, advances a solver, feeds the recorders and makes outputs.

mod barriers;
mod boundaries;
mod carried;
mod checkpoint;
mod embankments;
mod exports;
mod features;
mod gauges;
mod ground;
mod impact;
mod initial;
mod land_use;
mod layers;
mod ledger;
mod losses;
mod maxima;
mod meshing;
mod network;
mod outputs;
mod overview;
mod profiles;
mod pumps;
mod ratings;
mod settings;
mod site;
mod sources;
mod spot;
mod stages;
mod step;
mod step_report;
mod switch;
mod update;
mod works;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use carried::Balance;
pub use exports::{Export, ExportChoice, MAX_HISTORY_BYTES};
pub use features::{Feature, Shape};
pub use gauges::{GaugeRow, SectionRow};
pub use impact::{
    BuildingRow, ExposureRow, ForceRow, GaugeHazardRow, ImpactSummary, ObjectRow, ObjectState, Route, TraceRow,
};
pub use land_use::LandClassInfo;
pub use layers::LayerInfo;
pub use ledger::{Account, Volumes};
pub use meshing::MeshSummary;
pub use network::{CellRow, LinkRow, NetworkReport, NetworkRow, NetworkSummary};
pub use outputs::Summary;
pub use overview::{Extent, GaugePeak, Overview};
pub use profiles::ProfileRow;
use serde::{Deserialize, Serialize};
pub use step_report::StepReport;

use self::exports::History;
use self::gauges::{Gauge, Section};
use self::ground::{Footprints, Ground, Layout};
use self::impact::{Impact, Setting};
use self::maxima::{MaximaRow, Observe, Recorder};
use self::settings::{Recording, Schedule};
use self::site::{Site, on_terrain};
use self::sources::Sources;
use self::stages::Stages;
use self::works::Works;
use crate::formats::Imported;
use crate::geo::{Cells, Crs, Grid, MAX_CELLS, Mesh, MeshOnGrid};
use crate::hazard::Criterion;
use crate::physics::lanes::Simd;
use crate::scenario::{Files, Inputs, Scenario};
use crate::solver::{Crew, Domain, Solver};
use crate::{Error, Result, Warning};

const MAX_THREADS: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Progress {
    /// Simulated seconds.
    pub time: f64,
    pub steps: u64,
    pub done: bool,
}

/// What a run has gathered, other than maps.
#[derive(Clone, Default, Serialize, Deserialize)]
struct State {
    time: f64,
    steps: u64,
    /// When the present window for the rate of rise began.
    window_start: f64,
    ledger: ledger::Ledger,
    step_log: step_report::StepLog,
    gauge_rows: Vec<GaugeRow>,
    section_rows: Vec<SectionRow>,
    /// The highest level of each cell before a breach last lowered it.
    cut_levels: BTreeMap<usize, f32>,
    #[serde(default)]
    impact: impact::Tally,
    #[serde(default, skip_serializing_if = "carried::Tally::is_empty")]
    carried: carried::Tally,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    network: Option<Box<network::Tally>>,
}

/// What is kept beside each of the solver's rows.
struct RowNotes {
    soil: losses::SoilRow,
    maxima: MaximaRow,
}

pub struct Simulation {
    /// With its points in the grid's metres; and the same with the shapes of its vector files written out.
    scenario: Scenario,
    placed: Scenario,
    /// The system of the terrain's files.
    own_crs: Crs,
    warnings: Vec<Warning>,
    start_checksum: crc32fast::Hasher,
    grid: Grid,
    /// The solver's: the grid's own, or the triangles of the mesh.
    cells: Arc<dyn Cells>,
    mesh: Option<Arc<MeshOnGrid>>,
    /// On a mesh: how far (m) each cell of the grid stands above the triangle that it shows.
    relief: Vec<f32>,
    land_use: Option<land_use::LandUseMap>,
    footprints: Footprints,
    /// The built-in ones, then the scenario's own.
    criteria: Vec<Arc<Criterion>>,
    schedule: Schedule,
    simd: Simd,
    solver: Solver,
    carried: Option<Box<carried::Carried>>,
    drainage: Option<Box<network::Drainage>>,

    /// The most that this device has memory for.
    most_cells: usize,

    sources: Stages<Sources>,
    works: Stages<Works>,

    recorder: Recorder,
    notes: Vec<RowNotes>,
    gauges: Vec<Gauge>,
    sections: Vec<Section>,
    impact: Impact,
    snapshots: Vec<layers::Snapshot>,
    /// On the grid, and on the mesh.
    histories: [Option<History>; 2],
    state: State,
    /// Why the run stopped, if it went wrong.
    failure: Option<Error>,
}

impl Simulation {
    /// In a browser, rayon's global pool must already have `threads - 1` workers.
    pub fn new(scenario: Scenario, files: &dyn Files, threads: usize) -> Result<Self> {
        Self::with_simd(scenario, files, threads, Simd::widest())
    }

    /// As [`Simulation::new`], on the given instructions. The results are the same on all of them.
    pub fn with_simd(scenario: Scenario, files: &dyn Files, threads: usize, simd: Simd) -> Result<Self> {
        Self::within(scenario, files, threads, simd, MAX_CELLS)
    }

    /// As [`Simulation::with_simd`], on a device with memory for only `most_cells`. A larger grid is refused.
    pub fn within(
        scenario: Scenario,
        files: &dyn Files,
        threads: usize,
        simd: Simd,
        most_cells: usize,
    ) -> Result<Self> {
        if !(1..=MAX_THREADS).contains(&threads) {
            return Err(Error::at(
                "threads",
                format!("{threads} is out of range. Give a number from 1 to {MAX_THREADS}."),
            ));
        }
        let mut inputs = Inputs::new(&scenario, files);
        inputs.check_factors()?;
        let criteria = scenario.criteria()?;
        let mut recording = Recording::new(&inputs, &criteria)?;
        let cargo = carried::cargo(&inputs)?;
        let room = recording.cells_that_fit(most_cells, cargo.bytes_a_cell());
        let Imported { raster: mut terrain, rim, own_crs, mesh: own_mesh, .. } = inputs.terrain(room)?;
        inputs.own_crs = own_crs.clone();
        let scenario = inputs.on_grid(&terrain.grid)?;
        let inputs = inputs.with(&scenario);
        let placed = inputs.with_shapes(&terrain)?;
        let inputs = inputs.with(&placed);
        inputs.check_times(terrain.grid.cells())?;
        let land_use = on_terrain(&inputs, &terrain, land_use::LandUseMap::new)?;
        let (grid, given) = (terrain.grid.clone(), own_mesh.as_ref().map(|_| terrain.values.clone()));
        let floors = embankments::build(&inputs, &mut terrain)?;
        let built = given.map(|given| terrain.values.iter().zip(given).map(|(now, given)| now - given).collect());
        let most_triangles = room.saturating_sub(grid.cells()) / meshing::CELLS_A_TRIANGLE;
        let mesh = placed
            .has_triangles(own_mesh.is_some())
            .then(|| meshing::mesh(&inputs, &mut terrain, own_mesh, most_triangles));
        let mesh = mesh.transpose()?.map(Arc::new);
        let cells: Arc<dyn Cells> = mesh.clone().map_or_else(|| Arc::new(grid.clone()) as _, |mesh| mesh as _);
        let layout = Layout { grid: &grid, cells: &*cells, has_holes: mesh.is_some() };
        let natural = Ground::natural(&inputs, terrain, floors, land_use.as_ref())?;
        let (natural, on_grid) = match &mesh {
            Some(mesh) => {
                (natural.on_mesh(mesh, built), Some(natural.built_on(&inputs, Layout { cells: &grid, ..layout }, 0.0)?))
            }
            None => (natural, None),
        };
        let (ground, mut works) = Works::stages(&inputs, layout, natural, &rim)?;
        let site =
            Site { inputs: &inputs, grid: &grid, cells: &*cells, bed: &|cell| ground.beds[cell].into(), time: 0.0 };
        // People and property are found on the grid, whichever cells the water is on.
        let shown = on_grid.as_ref().unwrap_or(&ground);
        let grid_site = Site { cells: &grid, bed: &|cell| shown.beds[cell].into(), ..site };
        let (schedule, settings) = (Schedule::new(&inputs, &grid)?, settings::solver(&inputs, grid.cell_size)?);
        let histories = History::both(&inputs, &schedule)?;
        recording.flood_depth = recording.flood_depth.max(settings.min_depth);
        let recorder = Recorder::new(recording);
        let width = if mesh.is_some() { crate::solver::mesh::WIDTH } else { grid.width };
        let sources = Sources::stages(&site, width)?;
        let (gauges, mut sections) = (gauges::gauges(&site)?, gauges::sections(&site)?);
        let setting = Setting {
            site: &grid_site,
            cells: &*cells,
            land_use: land_use.as_ref(),
            footprints: &shown.footprints,
            criteria: &criteria,
        };
        let impact = Impact::new(&setting, &works.barriers, &recorder.recording, &schedule)?;

        let special = works.all().flat_map(Works::faces).chain(sections.iter().flat_map(Section::faces)).collect();
        // What the water carries follows it a whole step at a time, so it must not pass through a cell within one.
        let has_local_steps =
            cargo.is_empty() && placed.mesh.as_ref().and_then(|mesh| mesh.local_steps).unwrap_or(true);
        let triangles = mesh.as_ref().map(|mesh| (&mesh.mesh, has_local_steps));
        let domain = Domain { grid: &grid, mesh: triangles, beds: &ground.beds, manning: &ground.manning, special };
        let mut solver = Solver::new(domain, settings, simd, Crew::new(threads)?);
        initial::fill(&site, grid_site.bed, &works.barriers, &mut solver)?;
        works.all_mut().try_for_each(|works| works.boundaries.attach(&site, &mut solver))?;
        works.boundaries.open(&mut solver);
        sections.iter_mut().for_each(|section| section.attach(&solver));
        profiles::check(&site)?;
        let (drainage, network) =
            placed.has_network().then(|| network::Drainage::new(&site, &works, &mut solver)).transpose()?.unzip();
        if let Some(drainage) = &drainage {
            sections.iter_mut().for_each(|section| section.attach_links(drainage, &*cells));
        }
        let waters =
            sources.all().flat_map(Sources::names).chain(works.all().flat_map(|works| works.boundaries.names()));
        let waters = waters.chain(drainage.iter().flat_map(|drainage| drainage.waters()));
        let (waters, flood_depth) = (waters.cloned().collect(), recorder.recording.flood_depth);
        let start = carried::Start {
            site: &site,
            land_use: land_use.as_ref(),
            footprints: &ground.footprints,
            floors: &ground.floors,
            waters,
            flood_depth,
        };
        let (carried, tally) = start.load(cargo, &mut solver)?;
        // The recorders then reuse their memory.
        let footprints = shown.footprints.clone();
        let relief = on_grid.iter().flat_map(|shown| shown.beds.iter().enumerate());
        let relief = relief.map(|(cell, bed)| cells.over(cell).map_or(0.0, |own| bed - ground.beds[own])).collect();
        drop((ground, on_grid));

        let soil = losses::soil_rows(&inputs, &*cells, width, land_use.as_ref())?;
        let notes = solver.rows().iter().zip(soil).map(|(water, soil)| {
            let mut maxima = MaximaRow::new(water, &recorder);
            simd.run(Observe { recorder: &recorder, water, maxima: &mut maxima, time: 0.0 });
            ratings::note(&recorder.ratings, recorder.recording.depth_limit, water, &mut maxima, [-1.0, 0.0]);
            RowNotes { soil, maxima }
        });
        let (notes, warnings, state) =
            (notes.collect(), inputs.into_warnings(), State { carried: tally, network, ..State::default() });
        let mut simulation = Self {
            scenario,
            placed,
            own_crs,
            warnings,
            start_checksum: crc32fast::Hasher::new(),
            grid,
            cells,
            mesh,
            relief,
            land_use,
            footprints,
            criteria,
            impact,
            schedule,
            simd,
            solver,
            carried,
            drainage,
            most_cells,
            sources,
            works,
            recorder,
            notes,
            gauges,
            sections,
            snapshots: Vec::new(),
            histories,
            state,
            failure: None,
        };
        simulation.state.ledger.initial = simulation.volume();
        simulation.store_seeds();
        simulation.start_checksum = simulation.checksum();
        simulation.check_pollutant_names()?;
        simulation.check_exports()?;
        simulation.settle(true);
        simulation.record_history()?;
        Ok(simulation)
    }

    /// Takes whole steps until the time reaches `until` (s), the run ends, or `keep_going` says no after a step.
    /// If the run goes wrong it stops for good, and its results so far can still be read.
    pub fn advance(&mut self, until: f64, mut keep_going: impl FnMut(Progress) -> bool) -> Result<Progress> {
        // The allowance lets sums of decimal times, such as 0.1 + 0.2, land on the row that they mean.
        while self.failure.is_none() && !self.progress().done && self.state.time < until * (1.0 - 1e-14) {
            self.failure = self.step().err();
            if !keep_going(self.progress()) {
                break;
            }
        }
        self.solver.rest();
        self.failure.clone().map_or(Ok(self.progress()), Err)
    }

    pub fn progress(&self) -> Progress {
        Progress { time: self.state.time, steps: self.state.steps, done: self.state.time >= self.schedule.duration }
    }

    pub fn threads(&self) -> usize {
        self.solver.threads()
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// As `[solver] mesh` would name it.
    pub fn solver_name(&self) -> &'static str {
        match self.mesh {
            Some(_) => "triangles",
            None if self.scenario.is_cell_model() => "cells",
            None => "raster",
        }
    }

    /// All the water (m³), on the ground and in the network.
    fn volume(&self) -> f64 {
        self.solver.total_depth() * self.grid.cell_area()
            + self.drained().map_or(0.0, |(drainage, tally)| drainage.stored(tally))
    }

    /// The triangles that the water is on, if it is not on the grid's cells.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.mesh.as_ref().map(|mesh| &mesh.mesh)
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The built-in criteria, then the scenario's own.
    pub fn criteria(&self) -> &[Arc<Criterion>] {
        &self.criteria
    }

    /// What was accepted, but may not be what the user meant.
    pub fn warnings(&self) -> Vec<String> {
        Warning::messages(&self.warnings)
    }

    /// The same warnings, with their codes and values.
    pub fn warning_details(&self) -> &[Warning] {
        &self.warnings
    }

    /// The meaning of the layer `land_use`.
    pub fn land_classes(&self) -> Vec<LandClassInfo> {
        self.land_use.iter().flat_map(|map| &map.classes).map(|class| class.info.clone()).collect()
    }
}
