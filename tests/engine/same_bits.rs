//! Nothing about how a flood is run may change a bit of its results.

use floodstep::Simulation;
use floodstep::physics::lanes::Simd;

use crate::support::*;

/// A little of everything, on a grid large enough for several threads.
const KEYS: &str = "
roughness.manning = 0.03
initial.water = [{ level = 2, polygon = [[0, 0], [30, 0], [30, 101], [0, 101]] }]
dam = [{ line = [[30, 0], [30, 101]], crest = 6 }]
breach = [{ at = [30, 50], time = 2, duration = 10, width = 20 }]
gate = [{ at = [30, 80], width = 3, opening = 0.5, open_level = 1.99, close_level = 1.8 }]
pump = [{ from = [10, 10], to = [100, 20], discharge = 1, start_level = 1.99, stop_level = 1.9 }]
inflow = [{ at = [90, 70], radius = 3, discharge = [[0, 0], [20, 8]] }, { line = [[60, 10], [70, 25]], discharge = 2 }]
edges = { south = { tide = [[0, 0], [20, 1]] }, west = 'wall' }
rain.zone = [{ polygon = [[50, 40], [120, 40], [120, 90]], intensity = [[0, 0], [8, 0], [9, 400]] }]
losses.green_ampt = { conductivity = 10, suction = 100, deficit = 0.3 }
physics = { eddy_coefficient = 0.2, latitude = 50 }
gauge = [{ at = [40.5, 50.5] }]
section = [{ line = [[45, 0], [55, 101]] }]
building = [{ polygon = [[36, 56], [40, 56], [40, 62]], value = 1, curve = 'residential_asia' }]
force = [{ at = [36, 46], radius = 2 }]
object = [{ subject = 'child', count = 50, seed = 1 }]
exposure = [{ subject = 'building' }, { population = 100 }]
evacuation = { refuge = [{ at = [120, 50] }], start = [{ at = [100, 40] }] }
output = { interval = 1, snapshots = [5, 15], hazards = ['adult', 'car', 'defra', 'rice'] }
";

fn place() -> Place {
    Place::new(131, 101, 1.0, rough_ground(&mut fastrand::Rng::with_seed(7)))
}

fn start(flux: &str, threads: usize, simd: Simd) -> Simulation {
    place().start_on(20.0, &format!("solver.flux = '{flux}'{KEYS}"), threads, simd)
}

fn finish(mut flood: Simulation) -> Vec<(String, Vec<u8>)> {
    flood.until(20.0);
    flood.output_names().into_iter().map(|name| (name.clone(), flood.output(&name, 0.0).unwrap())).collect()
}

#[track_caller]
fn assert_same(found: &[(String, Vec<u8>)], expected: &[(String, Vec<u8>)], how: &str) {
    assert_eq!(found.len(), expected.len());
    let differing: Vec<_> = found.iter().zip(expected).filter(|(a, b)| a != b).map(|(a, _)| &a.0).collect();
    assert!(differing.is_empty(), "{how} changed {differing:?}");
}

#[test]
fn lanes_and_threads_change_nothing() {
    for flux in FLUXES {
        let expected = finish(start(flux, 1, Simd::widest()));
        for (simd, threads) in Simd::all().into_iter().zip([1, 2, 3, 4].into_iter().cycle()) {
            assert_same(&finish(start(flux, threads, simd)), &expected, &format!("{flux} on {threads} of {simd:?}"));
        }
    }
}

#[test]
fn slicing_saving_and_resuming_change_nothing() {
    let expected = finish(start("roe", 1, Simd::widest()));
    let mut flood = start("roe", 1, Simd::widest());
    for time in [0.0, 0.37, 2.0, 6.4, 11.1, 19.99] {
        flood.until(time);
        let saved = flood.save();
        flood = start("roe", 1, Simd::widest());
        flood.restore("saved", &saved, &place().files).unwrap();
    }
    assert_same(&finish(flood), &expected, "resuming");
}

/// With the place's own pump, breach, rain and losses, these reach every pass of the transport.
const CARRIED: [&str; 2] = [
    "sediment = { fractions = [{ diameter = 0.0003, share = 0.5 }, { diameter = 0.004, share = 0.5 }], thickness = 0.3, \
     active_layer = 0.01, repose = 10, diffusion = 0.1, source = [{ water = 'inflow 1', concentration = 20 }] }
     pollutant = [{ name = 'dye', initial = 2, diffusion = 5, half_life = 30, settling = 0.001 }]
     tank = [{ at = [36, 50], radius = 2, mass = 100, depth = 0.1, duration = 5 }]",
    "sediment = { model = 'exner', diameter = 0.001, repose = 10 }",
];

#[test]
fn nor_do_they_change_what_the_water_carries() {
    for carried in CARRIED {
        let start = |threads, simd| place().start_on(20.0, &format!("{carried}{KEYS}"), threads, simd);
        let expected = finish(start(1, Simd::widest()));
        for (simd, threads) in Simd::all().into_iter().zip([2, 3].into_iter().cycle()) {
            assert_same(&finish(start(threads, simd)), &expected, &format!("{threads} of {simd:?}"));
        }
        let mut flood = start(1, Simd::widest());
        for time in [0.0, 0.37, 6.4, 15.1] {
            flood.until(time);
            let saved = flood.save();
            flood = start(1, Simd::widest());
            flood.restore("saved", &saved, &place().files).unwrap();
        }
        flood.until(20.0);
        assert!(flood.most("bed_change") > 0.01);
        assert!(
            flood.summary(0.0).carried.iter().all(|balance| balance.relative_error < 1e-5),
            "{:?}",
            flood.summary(0.0).carried
        );
        assert_same(&finish(flood), &expected, "resuming");
    }
}

#[test]
fn nor_on_triangles() {
    for carried in ["", CARRIED[0], CARRIED[1]] {
        let keys = format!("mesh.cells = {}\n{carried}{KEYS}", if carried.is_empty() { 6000 } else { 2000 });
        let start = |threads, simd| place().start_on(20.0, &keys, threads, simd);
        let expected = finish(start(1, Simd::widest()));
        for (simd, threads) in Simd::all().into_iter().zip([2, 3, 4]) {
            assert_same(&finish(start(threads, simd)), &expected, &format!("{threads} of {simd:?}"));
        }
        let mut flood = start(1, Simd::widest());
        for time in [0.0, 0.37, 6.4, 15.1] {
            flood.until(time);
            let saved = flood.save();
            flood = start(1, Simd::widest());
            flood.restore("saved", &saved, &place().files).unwrap();
        }
        flood.until(20.0);
        let summary = flood.summary(0.0);
        assert!(
            summary.volume_m3.relative_error < 1e-6
                && summary.carried.iter().all(|balance| balance.relative_error < 1e-5),
            "{summary:?}"
        );
        assert_same(&finish(flood), &expected, "resuming");
    }
}
