//! The cell model on terrain: its cells, curves and links come from the ground.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use crate::links::{cell, link};
use crate::support::{G, Place, Readings, WALLED, rough_ground};

const CELLS: &str = "solver.mesh = 'cells'";

/// 40 m wide and 2 km long, falling 1 in 1,000.
fn valley() -> Place {
    Place::new(200, 4, 10.0, |x, _| 2.0 - 1e-3 * x)
}

const RIVER: &str = "roughness.manning = 0.03\nnetwork.cells = 50\nedges = { all = 'wall', west = { discharge = 60 }, east = { slope = 1e-3 } }";

#[test]
fn a_river_runs_at_mannings_depth_and_speed_and_its_hazards_follow() {
    let keys = "section = [{ line = [[1003, -5], [1003, 45]] }, { line = [[2000, -5], [2000, 45]] }]\nprofile = [{ line = [[0, 20], [2000, 20]] }]";
    let flood = valley().run(20_000.0, &format!("{CELLS}\n{RIVER}\n{keys}"));
    let depth = (1.5 * 0.03 / 1e-3f64.sqrt()).powf(0.6);
    assert_relative_eq!(flood.at("depth", 1005.0, 20.0), depth, max_relative = 0.02);
    assert_relative_eq!(flood.at("u", 1005.0, 20.0), 1.5 / depth, max_relative = 0.03);
    assert_eq!(flood.at("max_hazard_child", 1005.0, 20.0), 1.0);
    for section in ["section 1", "section 2"] {
        assert_relative_eq!(flood.discharge(section), 60.0, max_relative = 1e-4);
    }
    let middle = flood.profile_rows().into_iter().find(|row| row.distance_m == 1000.0).unwrap();
    assert_relative_eq!(middle.peak_level_m.unwrap(), 1.0 + depth, max_relative = 0.02);
}

#[test]
fn a_polygon_takes_its_curve_from_the_ground_and_can_be_given_its_own_link() {
    // Each half is a wedge, which holds 500 h² under a depth of h.
    let place = Place::new(200, 10, 1.0, |x, _| 0.01 * (x - 100.0).abs());
    let halves = "cell = [{ name = 'West', polygon = [[0, 0], [100, 0], [100, 10], [0, 10]], discharge = [[0, 1], [320, 1], [320, 0]] },
                          { name = 'East', polygon = [[100, 0], [200, 0], [200, 10], [100, 10]] }]";
    let flood = place.run(2000.0, &format!("{CELLS}\n{WALLED}\n{halves}"));
    assert_relative_eq!(cell(&flood, "East").level_m, 0.32f64.sqrt(), max_relative = 1e-3);
    assert_eq!((flood.network().cells.len(), link(&flood, "West to East").kind), (2, "ground"));
    let weir = "link = [{ from = 'West', to = 'East', crest = 0.9, width = 10 }]";
    let flood = place.run(2000.0, &format!("{CELLS}\n{WALLED}\n{halves}\n{weir}"));
    assert_relative_eq!(flood.at("level", 99.5, 5.0), 0.8, max_relative = 1e-3);
    assert_eq!(flood.at("max_depth", 100.5, 5.0), 0.0);
}

#[test]
fn a_levee_holds_then_spills_as_a_weir_and_fails_by_its_breach() {
    let levee = "levee = [{ line = [[1010, -5], [1010, 45]], crest = 4 }]\nbreach = [{ at = [1010, 20], time = 30000, width = 40, side_slope = 0, duration = 600 }]";
    let mut flood = valley().start(50_000.0, &format!("{CELLS}\n{RIVER}\n{levee}"));
    flood.until(1000.0);
    assert_eq!(flood.at("max_depth", 1015.0, 20.0), 0.0);
    flood.until(29_000.0);
    assert_relative_eq!(flood.at("level", 1005.0, 20.0) - 4.0, (1.5f64 / 1.705).powf(2.0 / 3.0), max_relative = 1e-3);
    flood.until(50_000.0);
    assert_abs_diff_eq!(flood.at("depth", 1005.0, 20.0), 1.25, epsilon = 0.1);
    assert!(flood.summary(0.0).volume_m3.relative_error < 1e-6);
}

#[test]
fn rain_losses_a_pump_and_a_new_earthwork_act_as_on_the_grid() {
    let keys = "rain.intensity = 36\nlosses.rate = 18\npump = [{ from = [5, 5], discharge = 0.02, time = 5000 }]\nnetwork.cells = 4\n\
                earthwork = [{ polygon = [[50, 0], [100, 0], [100, 100], [50, 100]], raise = 1, time = 8000 }]\n\
                pollutant = [{ name = 'salt', source = [{ water = 'rain', concentration = 3 }] }]";
    let flood = Place::new(10, 10, 10.0, |_, _| 0.0).run(10_000.0, &format!("{CELLS}\n{WALLED}\n{keys}"));
    assert_relative_eq!(flood.account("losses").1, 500.0, max_relative = 1e-4);
    assert_relative_eq!(flood.account("pump 1").1, 100.0, max_relative = 1e-4);
    // Only the rain's own film stays on the half that was raised.
    let [low, high] = [5.0, 95.0].map(|x| flood.at("depth", x, 5.0));
    assert!(high < 0.005);
    assert_relative_eq!(low + high, 400.0 / 5000.0, max_relative = 1e-3);
    assert_relative_eq!(flood.at("final_salt", 5.0, 5.0), 3.0, max_relative = 1e-4);
}

#[test]
fn on_any_ground_a_lake_stays_at_rest_and_a_storm_is_all_accounted_for() {
    for seed in 0..6 {
        let place = Place::new(40, 30, 5.0, rough_ground(&mut fastrand::Rng::with_seed(seed)));
        let lake =
            place.run(100.0, &format!("{CELLS}\n{WALLED}\ninitial.level = 0.4\nnetwork = {{ cells = 30, step = 10 }}"));
        assert!(lake.most("max_speed") < 1e-3, "seed {seed}: {}", lake.most("max_speed"));
        let keys = "rain.intensity = 200\ninflow = [{ at = [70, 70], discharge = [[0, 0], [100, 40], [900, 0]] }]\nedges.west = { level = 0.5 }";
        let storm = place.run(3000.0, &format!("{CELLS}\n{keys}\nnetwork = {{ cells = {}, step = 20 }}", 10 << seed));
        assert!(storm.most("max_speed") < (2.0 * G * 8.0).sqrt(), "seed {seed}: {}", storm.most("max_speed"));
    }
}

#[test]
fn each_formula_carries_its_bed_load_down_a_uniform_river() {
    let (depth, d) = ((1.5 * 0.03 / 1e-3f64.sqrt()).powf(0.6), 0.002);
    let (shields, unit) = (depth * 1e-3 / (1.65 * d), (1.65 * G * d * d * d).sqrt());
    for (formula, load) in [
        ("meyer_peter_muller", 8.0 * (shields - 0.047).powf(1.5) * unit),
        ("engelund_hansen", 0.05 * (1.5 / depth).powi(2) * (d / (1.65 * G)).sqrt() * shields.powf(1.5)),
        // Rubey's factor is 0.795 for this grain.
        ("einstein_brown", 40.0 * 0.795 * shields.powi(3) * unit),
    ] {
        let keys = format!(
            "{CELLS}\n{RIVER}\ninitial.depth = {depth}\nnetwork.step = 30\nsediment = {{ diameter = {d}, formula = '{formula}' }}"
        );
        let flood = valley().run(6000.0, &keys);
        assert_relative_eq!(
            link(&flood, "ground 25 to ground 26").bed_load_m3,
            load * 40.0 * 6000.0,
            max_relative = 0.06
        );
        assert!(flood.at("bed_change", 1005.0, 20.0).abs() < 0.02, "{formula}");
    }
}

#[test]
fn a_reservoir_traps_the_bed_load_and_the_river_below_it_scours() {
    let keys = "levee = [{ line = [[1010, -5], [1010, 45]], crest = 4 }]\nnetwork.step = 60\n\
                sediment = { diameter = 0.002, source = [{ water = 'west edge', concentration = 1 }] }";
    let flood = valley().run(20_000.0, &format!("{CELLS}\n{RIVER}\n{keys}"));
    let changes = flood.read("bed_change").unwrap();
    let trapped: f32 = changes.chunks(200).flat_map(|row| &row[..101]).sum();
    // A kilogram in each of 1.2 million m³, laid with a porosity of 0.4 on cells of 100 m².
    assert_relative_eq!(f64::from(trapped), 1.2e6 / 2650.0 / 0.6 / 100.0, max_relative = 1e-3);
    assert!(flood.at("bed_change", 1015.0, 20.0) < -0.05);
}

#[test]
fn the_factors_scale_the_rain_the_inflows_and_the_roughness() {
    let flood = valley().run(
        20_000.0,
        &format!("{CELLS}\n{RIVER}\nrain.intensity = 1\nadjust = {{ rain = 3.6, discharge = 0.5, roughness = 2 }}"),
    );
    assert_relative_eq!(flood.account("rain").0, 1e-6 * 80_000.0 * 20_000.0, max_relative = 1e-5);
    assert_relative_eq!(flood.at("depth", 1005.0, 20.0), (0.75 * 0.06 / 1e-3f64.sqrt()).powf(0.6), max_relative = 0.02);
}
