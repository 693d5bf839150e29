//! Small places to flood, made from formulae.

use std::collections::BTreeMap;

use floodstep::formats::write_geotiff;
use floodstep::geo::{Crs, Grid, Raster};
use floodstep::physics::lanes::Simd;
use floodstep::{Scenario, Simulation};

pub const G: f64 = 9.81;
pub const FLUXES: [&str; 3] = ["roe", "hllc", "fvs"];
pub const WALLED: &str = "edges.all = 'wall'";

/// A terrain whose south-west corner is the origin, with the other rasters that a scenario names.
#[derive(Clone)]
pub struct Place {
    pub grid: Grid,
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Place {
    pub fn new(width: usize, height: usize, cell_size: f64, bed: impl FnMut(f64, f64) -> f64) -> Self {
        let grid = Grid { width, height, cell_size, west: 0.0, north: height as f64 * cell_size, crs: Crs::default() };
        Self { grid, files: BTreeMap::new() }.with("terrain.tif", bed)
    }

    pub fn with(mut self, name: &str, value: impl FnMut(f64, f64) -> f64) -> Self {
        let values = self.map(value).into_iter().map(|value| value as f32).collect();
        self.files.insert(name.into(), write_geotiff(&Raster { grid: self.grid.clone(), values }).unwrap());
        self
    }

    pub fn map(&self, mut value: impl FnMut(f64, f64) -> f64) -> Vec<f64> {
        (0..self.grid.cells()).map(|cell| self.grid.centre(cell)).map(|[x, y]| value(x, y)).collect()
    }

    pub fn start_on(&self, duration: f64, keys: &str, threads: usize, simd: Simd) -> Simulation {
        let text = format!("version = 1\nduration = {duration}\nterrain.file = 'terrain.tif'\n{keys}");
        let scenario = Scenario::from_toml("test.toml", &text).unwrap_or_else(|error| panic!("{error}"));
        Simulation::with_simd(scenario, &self.files, threads, simd).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Why the scenario is refused.
    pub fn refusal(&self, keys: &str) -> String {
        let text = format!("version = 1\nduration = 1\nterrain.file = 'terrain.tif'\n{keys}");
        let started =
            Scenario::from_toml("test.toml", &text).and_then(|scenario| Simulation::new(scenario, &self.files, 1));
        started.err().unwrap_or_else(|| panic!("this was accepted: {keys}")).to_string()
    }

    pub fn start(&self, duration: f64, keys: &str) -> Simulation {
        self.start_on(duration, keys, 1, Simd::widest())
    }

    /// Runs to the end, and checks the water's balance.
    pub fn run(&self, duration: f64, keys: &str) -> Simulation {
        let mut simulation = self.start(duration, keys);
        simulation.until(duration);
        let volumes = simulation.summary(0.0).volume_m3;
        assert!(volumes.relative_error < 1e-6, "water is not conserved: {volumes:?}");
        for balance in simulation.summary(0.0).carried {
            assert!(balance.relative_error < 1e-5, "what the water carries is not conserved: {balance:?}");
        }
        simulation
    }
}

pub trait Readings {
    fn until(&mut self, time: f64);
    fn one_step(&mut self);
    fn at(&self, layer: &str, x: f64, y: f64) -> f64;
    fn most(&self, layer: &str) -> f64;
    /// The sum of a layer's errors, as a share of the sum of its exact values.
    fn l1_error(&self, layer: &str, exact: &[f64]) -> f64;
    /// The latest discharge (m³/s) through a section.
    fn discharge(&self, section: &str) -> f64;
    /// The volumes (m³) that have come in and gone out under a name in the ledger.
    fn account(&self, name: &str) -> (f64, f64);
}

impl Readings for Simulation {
    fn until(&mut self, time: f64) {
        self.advance(time, |_| true).unwrap_or_else(|error| panic!("{error}"));
    }

    fn one_step(&mut self) {
        let before = self.progress().steps;
        self.advance(f64::INFINITY, |progress| progress.steps == before).unwrap();
    }

    fn at(&self, layer: &str, x: f64, y: f64) -> f64 {
        self.sample([x, y]).unwrap()[layer].into()
    }

    fn most(&self, layer: &str) -> f64 {
        self.read(layer).unwrap().into_iter().fold(f32::MIN, f32::max).into()
    }

    fn l1_error(&self, layer: &str, exact: &[f64]) -> f64 {
        let pairs = self.read(layer).unwrap().into_iter().zip(exact).filter(|(value, _)| !value.is_nan());
        let (error, total) =
            pairs.fold((0.0, 0.0), |sums, (value, exact)| (sums.0 + (f64::from(value) - exact).abs(), sums.1 + exact));
        error / total
    }

    fn discharge(&self, section: &str) -> f64 {
        self.section_rows().iter().rfind(|row| row.section == section).unwrap().discharge_m3_s
    }

    fn account(&self, name: &str) -> (f64, f64) {
        let ledger = self.summary(0.0).ledger;
        ledger.iter().find(|account| account.name == name).map_or((0.0, 0.0), |found| (found.in_m3, found.out_m3))
    }
}

/// The root of a function that changes sign between `low` and `high`.
pub fn root(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        *(if (f(middle) > 0.0) == (f(low) > 0.0) { &mut low } else { &mut high }) = middle;
    }
    low
}

/// Hills, pits, cliffs and noise, between about -3 m and 5 m.
pub fn rough_ground(random: &mut fastrand::Rng) -> impl FnMut(f64, f64) -> f64 + use<> {
    let (mut random, [a, b, c]) = (random.fork(), [(); 3].map(|()| 0.1 + 0.3 * random.f64()));
    move |x, y| {
        let block = if random.f64() < 0.04 { 6.0 * random.f64() - 2.0 } else { 0.0 };
        (a * x + 9.0 * c).sin() * (b * y).cos() + 0.3 * random.f64() + block
    }
}
