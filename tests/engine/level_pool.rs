//! The least that a solver must be. This one is written from outside the crate, and the rest of the engine serves it.

use approx::assert_relative_eq;
use floodstep::model::{InitialState, Model};
use floodstep::simulation::Options;
use floodstep::solver::{CellState, Coupled, FaceLaw, Fields, RowLayout, Solver, Started, Step, Surface, Taken};
use floodstep::{Result, Scenario, Simulation};

use crate::support::{Place, Readings, root};

/// All the water stands at one level.
struct LevelPool {
    beds: Vec<f32>,
    cell_area: f64,
    level: f32,
}

fn start(model: &Model, initial: &InitialState) -> Result<Started> {
    let beds = initial.beds.clone();
    let level = beds.iter().copied().fold(f32::MAX, f32::min);
    Ok((Box::new(LevelPool { beds, cell_area: model.grid.cell_area(), level }), Coupled::default()))
}

impl LevelPool {
    fn volume_at(&self, level: f64) -> f64 {
        self.beds.iter().map(|&bed| (level - f64::from(bed)).max(0.0) * self.cell_area).sum()
    }
}

impl Solver for LevelPool {
    fn surface(&self) -> &dyn Surface {
        self
    }

    fn surface_mut(&mut self) -> &mut dyn Surface {
        self
    }

    fn step(&mut self, step: &mut Step) -> Result<Taken> {
        let mut volume = self.volume();
        step.forcing.each_poured(|_| Some(1.0), |_, depth| volume += f64::from(depth) * self.cell_area);
        self.level = root(-100.0, 100.0, |level| self.volume_at(level) - volume) as f32;
        self.record(RowLayout::of(step.forcing.model), step.recorders);
        Ok(Taken { applied: step.forcing.dt(), ..Taken::default() })
    }
}

impl Surface for LevelPool {
    fn cell(&self, cell: usize) -> CellState {
        CellState { bed: self.beds[cell], depth: (self.level - self.beds[cell]).max(0.0), ..CellState::default() }
    }

    fn set_bed(&mut self, cell: usize, height: f64) {
        self.beds[cell] = height as f32;
    }

    fn set_manning(&mut self, _: usize, _: f32) {}

    fn set_face(&mut self, _: usize, _: FaceLaw) {}

    fn face_flow(&self, _: usize) -> f32 {
        0.0
    }

    fn volume(&self) -> f64 {
        self.volume_at(self.level.into())
    }
}

impl Fields for LevelPool {
    fn fields(&self) -> Vec<(String, usize)> {
        vec![("level".into(), 1)]
    }

    fn field(&self, _: usize) -> Vec<f32> {
        vec![self.level]
    }

    fn set_field(&mut self, _: usize, values: &[f32]) {
        self.level = values[0];
    }
}

#[test]
fn a_solver_of_one_file_runs_records_saves_and_exports() {
    // A wedge, 20 m wide with a slope of 1 in 10, holds 100 h² m³ at a depth of h. 1 m³/s fills it to √t / 10.
    let place = Place::new(40, 20, 1.0, |x, _| x / 10.0);
    let text = "version = 1\nduration = 400\nterrain.file = 'terrain.tif'\nedges.all = 'wall'
        inflow = [{ at = [30, 10], discharge = 1 }]
        gauge = [{ at = [10.5, 10.5] }]
        exposure = [{ population = 100 }]
        output = { interval = 1, formats = ['geotiff', 'netcdf', 'geojson'] }";
    let options = Options { solver: Some(start), ..Options::default() };
    let open = || Simulation::with_options(Scenario::from_toml("", text).unwrap(), &place.files, options).unwrap();
    let (mut first, mut flood) = (open(), open());
    first.until(200.0);
    flood.restore("saved", &first.save(), &place.files).unwrap();
    flood.until(400.0);

    assert_relative_eq!(flood.at("max_depth", 10.5, 10.5), 2.0 - 1.05, epsilon = 1e-3);
    // The water is 1 cm deep there, and counts as a flood, when its level is 1.06 m.
    assert_relative_eq!(flood.at("arrival_time", 10.5, 10.5), 112.4, epsilon = 1.0);
    assert_relative_eq!(flood.gauge_rows()[225].level_m, 1.5, epsilon = 1e-3);
    let summary = flood.summary(0.0);
    assert_relative_eq!(summary.volume_m3.remaining, 400.0, max_relative = 1e-5);
    assert!(summary.volume_m3.relative_error < 1e-5);
    let names = flood.output_names();
    assert!(names.iter().all(|name| !flood.output(name, 0.0).unwrap().is_empty()));
    for name in ["max_depth.tif", "gauges.csv", "summary.json"] {
        assert!(names.iter().any(|other| other == name), "{name} is not among {names:?}");
    }
}
