//! Which changes a running flood's model can take, and how.

use super::gauges::{gauges, profiles};
use super::mesh::CELLS_A_TRIANGLE;
use super::receptors::{Setting, object_groups};
use super::site::Site;
use super::{Geometry, InitialState, Inputs, Method, Model, Platform, Schedule, Sources};
use crate::geo::Raster;
use crate::scenario::{Files, Scenario};
use crate::{Code, Result};

pub enum Edit {
    /// Only the title, duration, rain, point inflows, gauges, profiles or objects changed. The model has taken that.
    Applied,
    /// The ground or the structures changed. The flood must move to this new model, which has the same past.
    Rebuilt(Box<(Model, InitialState)>),
}

impl Model {
    /// Takes a new scenario at `time` (s), when the cells have these `beds` (m). After an error nothing has changed.
    pub fn edit(
        &mut self,
        scenario: &Scenario,
        files: &dyn Files,
        platform: Platform,
        time: f64,
        beds: impl FnOnce() -> Vec<f32>,
    ) -> Result<Edit> {
        let mut inputs = Inputs::new(scenario, files);
        inputs.own_crs = self.origin.terrain_crs.clone();
        let scenario = inputs.on_grid(&self.grid)?;
        let inputs = inputs.with(&scenario);
        let refuse = |key: &str, problem: &str| Err(inputs.error(key, problem).with_code(Code::NeedsRestart));
        if let Some(key) = scenario.past(time).first_difference(&self.scenario().past(time)) {
            let problem = format!(
                "this cannot change during a run, which has reached {time} s. Give a new structure a `time`, or an old one \
                 an `until`, of that or later; or start a new run."
            );
            return refuse(&key, &problem);
        }
        if Schedule::new(&inputs, &self.grid)?.duration < time {
            return refuse("duration", &format!("the run has already reached {time} s. Give at least that."));
        }
        let Some(key) = scenario.fixed_part().first_difference(&self.scenario().fixed_part()) else {
            return self.change_forcing(inputs, &beds()).map(|()| Edit::Applied);
        };
        // Both floods are in memory for a moment.
        let cells = self.grid.cells() + self.triangles().map_or(0, |mesh| CELLS_A_TRIANGLE * mesh.count());
        if 2 * cells > platform.most_cells {
            return refuse(&key, "on so large a grid this cannot change during a run. Start a new run.");
        }
        if self.method == Method::Cells {
            return refuse(&key, "in the cell model this cannot change during a run. Start a new run.");
        }
        if self.sediment().is_some() && self.structures.index_at(time) != self.structures.index_before(time) {
            let problem =
                "over ground that erodes, this cannot change during a run twice at one moment. Let it run on first.";
            return refuse(&key, problem);
        }
        let saved = self.origin.has_saved_geometry.then(|| self.geometry());
        let (model, initial) = Self::new(&scenario, files, platform, saved.as_ref())?;
        if model.grid != self.grid {
            return refuse("terrain", "its file cannot change during a run. Start a new run.");
        }
        if model.mesh != self.mesh {
            return refuse(&key, "it would change the mesh, so it cannot change during a run. Start a new run.");
        }
        Ok(Edit::Rebuilt(Box::new((model, initial))))
    }

    /// The same model, built again from its files, on the `saved` geometry or on new cells.
    pub fn rebuilt(
        &self,
        files: &dyn Files,
        platform: Platform,
        saved: Option<&Geometry>,
    ) -> Result<(Self, InitialState)> {
        let (mut model, initial) = Self::new(self.scenario(), files, platform, saved)?;
        for (new, old) in model.receptors.objects.iter_mut().zip(&self.receptors.objects) {
            new.drew_seed = old.drew_seed;
        }
        Ok((model, initial))
    }

    /// Rebuilds the parts that need no terrain file.
    fn change_forcing(&mut self, inputs: Inputs, beds: &[f32]) -> Result<()> {
        let (scenario, grid, cells) = (inputs.scenario, &self.grid, &*self.cells);
        inputs.check_times(grid.cells())?;
        let values = (0..grid.cells()).map(|cell| cells.over(cell).map_or(f32::NAN, |own| beds[own])).collect();
        let terrain = Raster { grid: grid.clone(), values };
        // Of the lists that may name vector files, only the gauges can have changed.
        let mut changing = scenario.clone();
        swap_unchanging_lists(&mut changing, &mut Scenario::default());
        let inputs = inputs.with(&changing);
        let mut expanded = inputs.with_shapes(&terrain)?;
        let inputs = inputs.with(&expanded);

        let (site, grid_site) =
            (Site { inputs: &inputs, grid, cells, beds, time: 0.0 }, Site::on_terrain(&inputs, &terrain));
        let (land_use, footprints) = (self.land_use.as_ref(), &self.origin.footprints);
        let setting = Setting { site: &grid_site, cells, land_use, footprints, criteria: &self.criteria };
        let (schedule, profiles, objects) = (Schedule::new(&inputs, grid)?, profiles(&site)?, object_groups(&setting)?);
        (self.sources, self.gauges) = (Sources::timeline(&site)?, gauges(&site)?);
        (self.schedule, self.profiles, self.receptors.objects) = (schedule, profiles, objects);

        let mut warnings = inputs.finish().0;
        warnings.retain(|warning| !self.warnings.contains(warning));
        self.warnings.extend(warnings);
        swap_unchanging_lists(&mut expanded, &mut self.origin.expanded);
        (self.title, self.origin.scenario, self.origin.expanded) = (scenario.title.clone(), scenario.clone(), expanded);
        self.store_seeds();
        Ok(())
    }
}

/// The parts that may name vector files, other than the gauges.
fn swap_unchanging_lists(a: &mut Scenario, b: &mut Scenario) {
    use std::mem::swap;
    swap(&mut a.land_use, &mut b.land_use);
    swap(&mut a.building, &mut b.building);
    swap(&mut a.levee, &mut b.levee);
    swap(&mut a.dam, &mut b.dam);
    swap(&mut a.cell, &mut b.cell);
    swap(&mut a.evacuation, &mut b.evacuation);
    swap(&mut a.mesh, &mut b.mesh);
}
