//! Changing the scenario of a flood that is running.

use super::impact::{self, Setting};
use super::meshing::CELLS_A_TRIANGLE;
use super::settings::Schedule;
use super::site::Site;
use super::sources::Sources;
use super::{Simulation, gauges, profiles};
use crate::geo::Raster;
use crate::scenario::{Files, Inputs, Scenario};
use crate::{Code, Result};

impl Simulation {
    /// Gives a running flood a new title, duration, rain, point inflows, gauges, sections or objects; and any change to
    /// the ground or the structures whose `time` or `until` has not passed. After an error nothing has changed.
    pub fn update(&mut self, scenario: Scenario, files: &dyn Files) -> Result<()> {
        let mut inputs = Inputs::new(&scenario, files);
        inputs.own_crs = self.own_crs.clone();
        let scenario = inputs.on_grid(&self.grid)?;
        let (inputs, time) = (inputs.with(&scenario), self.state.time);
        let needs_restart = |key: &str, problem: &str| inputs.error(key, problem).with_code(Code::NeedsRestart);
        if let Some(key) = scenario.past(time).first_difference(&self.scenario.past(time)) {
            let problem = format!(
                "this cannot change during a run, which has reached {time} s. Give a new structure a `time`, or an old one \
                 an `until`, of that or later; or start a new run."
            );
            return Err(needs_restart(&key, &problem));
        }
        if Schedule::new(&inputs, &self.grid)?.duration < time {
            return Err(needs_restart(
                "duration",
                &format!("the run has already reached {time} s. Give at least that."),
            ));
        }
        let Some(key) = scenario.fixed_part().first_difference(&self.scenario.fixed_part()) else {
            return self.change_sources(&scenario, inputs);
        };
        if 2 * (self.grid.cells() + self.mesh().map_or(0, |mesh| CELLS_A_TRIANGLE * mesh.count())) > self.most_cells {
            return Err(needs_restart(&key, "on so large a grid this cannot change during a run. Start a new run."));
        }
        if self.scenario.is_cell_model() {
            return Err(needs_restart(&key, "in the cell model this cannot change during a run. Start a new run."));
        }
        if self.moves_ground() && self.works.index_at(time) != self.works.index_before(time) {
            let problem =
                "over ground that erodes, this cannot change during a run twice at one moment. Let it run on first.";
            return Err(needs_restart(&key, problem));
        }
        let next = Self::within(scenario.clone(), files, self.threads(), self.simd, self.most_cells)?;
        if next.grid != self.grid {
            return Err(needs_restart("terrain", "its file cannot change during a run. Start a new run."));
        }
        if next.mesh != self.mesh {
            return Err(needs_restart(
                &key,
                "it would change the mesh, so it cannot change during a run. Start a new run.",
            ));
        }
        let earlier = std::mem::replace(self, next);
        self.take_over(earlier);
        Ok(())
    }

    /// The quick way, which needs no terrain.
    fn change_sources(&mut self, scenario: &Scenario, inputs: Inputs) -> Result<()> {
        // Of the lists that may name vector files, only the gauges can have changed.
        let changing = Scenario {
            land_use: None,
            building: Vec::new(),
            levee: Vec::new(),
            dam: Vec::new(),
            cell: Vec::new(),
            evacuation: None,
            mesh: None,
            ..scenario.clone()
        };
        inputs.check_times(self.grid.cells())?;
        let inputs = inputs.with(&changing);
        let has_file = scenario.gauge.iter().any(|gauge| gauge.file.is_some());
        let beds = if has_file { self.read("bed")? } else { Vec::new() };
        let placed = inputs.with_shapes(&Raster { grid: self.grid.clone(), values: beds })?;
        let inputs = inputs.with(&placed);
        let schedule = Schedule::new(&inputs, &self.grid)?;
        let (grid, cells) = (&self.grid, &*self.cells);
        let site = Site { inputs: &inputs, grid, cells, bed: &|cell| self.solver.bed(cell), time: 0.0 };
        profiles::check(&site)?;
        let shown = Site { cells: grid, bed: &|cell| cells.over(cell).map_or(f64::NAN, site.bed), ..site };
        let (land_use, footprints) = (self.land_use.as_ref(), &self.footprints);
        let objects = impact::groups(&Setting { site: &shown, cells, land_use, footprints, criteria: &self.criteria })?;
        let (sources, gauges) = (Sources::stages(&site, self.solver.width())?, gauges::gauges(&site)?);
        (self.sources, self.gauges, self.schedule) = (sources, gauges, schedule);
        self.sources.go_to(self.sources.index_at(self.state.time));
        let earlier = std::mem::replace(&mut self.impact.objects, objects);
        impact::carry_over(&mut self.impact.objects, earlier);
        let fresh: Vec<_> =
            inputs.into_warnings().into_iter().filter(|warning| !self.warnings.contains(warning)).collect();
        self.warnings.extend(fresh);
        let Scenario { land_use, building, levee, dam, cell, evacuation, mesh, .. } = std::mem::take(&mut self.placed);
        self.placed = Scenario { land_use, building, levee, dam, cell, evacuation, mesh, ..placed };
        self.scenario = scenario.clone();
        self.store_seeds();
        Ok(())
    }

    /// Goes on with the water and the records of a flood that has had the same past.
    fn take_over(&mut self, mut earlier: Self) {
        let time = earlier.state.time;
        // What was built in this very instant may be what has changed.
        earlier.works.move_to(earlier.works.index_before(time), &mut earlier.solver, &mut |_, _| {});
        self.solver.rows_mut().swap_with_slice(earlier.solver.rows_mut());
        self.works.enter(self.works.index_before(time), earlier.works.positions(), &mut self.solver);
        if let Some((carried, earlier)) = self.carried.as_mut().zip(earlier.carried) {
            carried.transport = earlier.transport;
        }
        if self.moves_ground() {
            self.works.barriers.assume_cut(time);
        }
        for section in &mut self.sections {
            let namesake = earlier.sections.iter().find(|other| other.latest.section == section.latest.section);
            section.latest = namesake.map_or(&section.latest, |other| &other.latest).clone();
        }
        (self.notes, self.snapshots, self.histories) = (earlier.notes, earlier.snapshots, earlier.histories);
        (self.state, self.failure) = (earlier.state, earlier.failure);
        self.impact.take_over(earlier.impact, &mut self.state.impact, time);
        self.store_seeds();
        self.move_structures();
    }
}
