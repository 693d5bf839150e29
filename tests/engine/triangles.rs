//! The solver on triangles: exact solutions, and all that acts on the raster's water acting on it too.

use std::f64::consts::{PI, TAU};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use floodstep::Simulation;

use crate::exact::{bowl, dam_break};
use crate::meshes::irregular;
use crate::support::*;

const TRIANGLES: &str = "solver.mesh = 'triangles'";

/// Our own mesh, and one whose nodes are thrown about and whose diagonals fall at random.
fn both(mut place: Place, side: f64) -> [(Place, &'static str); 2] {
    let (width, height) = (place.grid.east(), place.grid.north);
    place.files.insert("mesh.2dm".into(), irregular([width, height], side, 3).into_bytes());
    [(place.clone(), TRIANGLES), (place, "mesh.file = 'mesh.2dm'")]
}

#[test]
fn a_lake_with_islands_stays_at_rest() {
    for (height, flux) in [(0.0, "roe"), (3000.0, "roe"), (0.0, "hllc"), (0.0, "fvs")] {
        let mut ground = rough_ground(&mut fastrand::Rng::with_seed(1));
        let beds = Place::new(40, 30, 1.0, |_, _| 0.0).map(|x, y| f64::from((height + ground(x, y)) as f32));
        let (mut bed, mut depth) = (beds.iter(), beds.iter().map(|bed| (height + 0.6 - bed).max(0.0)));
        let place =
            Place::new(40, 30, 1.0, |_, _| *bed.next().unwrap()).with("depth.tif", |_, _| depth.next().unwrap());
        let starts = [format!("initial.level = {}", height + 0.6), "initial.depth = 'depth.tif'".into()];
        for ((place, mesh), start) in both(place, 1.3).into_iter().zip(starts) {
            let lake = place.run(
                if flux == "roe" { 600.0 } else { 50.0 },
                &format!("{mesh}\n{start}\nroughness.manning = 0\nsolver.flux = '{flux}'"),
            );
            assert!(lake.read("depth").unwrap().contains(&0.0), "the lake has no islands");
            assert!(lake.most("max_speed") < 1e-3, "{mesh}, {flux} at {height} m: {} m/s", lake.most("max_speed"));
        }
    }
}

#[test]
fn dam_breaks_follow_ritter_and_stoker() {
    let choices = ["flux = 'roe'", "flux = 'hllc'", "flux = 'fvs'", "limiter = 'minmod'", "limiter = 'van_leer'"];
    for (low, choice) in [0.0, 0.4].into_iter().flat_map(|low| choices.map(|choice| (low, choice))) {
        let place = Place::new(200, 6, 1.0, |_, _| 0.0).with("depth.tif", |x, _| if x < 100.0 { 2.0 } else { low });
        let exact = dam_break(2.0, low);
        for (place, mesh) in both(place, 1.0) {
            let keys = format!("{mesh}\n{WALLED}\nroughness.manning = 0\ninitial.depth = 'depth.tif'\nsolver.{choice}");
            let error = place.run(10.0, &keys).l1_error("depth", &place.map(|x, _| exact((x - 100.0) / 10.0)));
            assert!(error < 0.01, "{mesh}, {choice}, on to {low} m: {error}");
        }
    }
}

#[test]
fn thackers_surfaces_return_after_two_periods() {
    let (a, frequency): (f64, _) = ((1.0 - 0.64) / (1.0 + 0.64), (0.2 * G).sqrt());
    let curved = |x: f64, y: f64| {
        let r2 = (x - 2.0).powi(2) + (y - 2.0).powi(2);
        0.1 * ((1.0 - a * a).sqrt() / (1.0 - a) - 1.0 - r2 * ((1.0 - a * a) / (1.0 - a).powi(2) - 1.0))
    };
    let planar = |x: f64, _: f64| 0.05 * (2.0 * (x - 2.0) - 0.5);
    let cases: [(&dyn Fn(f64, f64) -> f64, _, _); 2] =
        [(&curved, 2.0 * frequency, 0.0), (&planar, frequency, 0.5 * frequency)];
    for (level, frequency, v) in cases {
        let depth = |x: f64, y: f64| (level(x, y) - bowl(x, y)).max(0.0);
        for (place, mesh) in both(Place::new(200, 200, 0.02, bowl).with("depth.tif", depth), 0.025) {
            let keys = format!("{mesh}\n{WALLED}\nroughness.manning = 0\ninitial = {{ depth = 'depth.tif', v = {v} }}");
            let error = place.run(2.0 * TAU / frequency, &keys).l1_error("depth", &place.map(depth));
            assert!(error < 0.03, "{mesh}, moving at {v} m/s: {error}");
        }
    }
}

/// The mean of a layer over a strip across the map.
fn mean_at(flood: &Simulation, layer: &str, x: f64) -> f64 {
    let (grid, values) = (flood.grid(), flood.read(layer).unwrap());
    let near = (0..grid.cells()).filter(|&cell| (grid.centre(cell)[0] - x).abs() < 2.0 * grid.cell_size);
    let values: Vec<_> = near.map(|cell| f64::from(values[cell])).collect();
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn rain_on_a_steep_slope_runs_at_the_kinematic_depth_and_soaks_away() {
    for (place, mesh) in both(Place::new(50, 10, 2.0, |x, _| 0.1 * (100.0 - x)), 3.0) {
        let keys =
            "roughness.manning = 0.03\nrain.intensity = 120\nlosses.rate = 20\nedges = { all = 'wall', east = 'open' }";
        let slope =
            place.run(600.0, &format!("{mesh}\n{keys}\nsection = [{{ name = 's', line = [[70, -1], [70, 21]] }}]"));
        let runoff = 100.0 / 3.6e6 * 70.0;
        assert_relative_eq!(
            mean_at(&slope, "depth", 70.0),
            (runoff * 0.03 / 0.1f64.sqrt()).powf(0.6),
            max_relative = 0.05
        );
        assert_relative_eq!(slope.discharge("s"), runoff * 20.0, max_relative = 0.03);
        assert_relative_eq!(slope.account("rain").0, 0.02 * 2000.0, max_relative = 1e-6);
        assert_relative_eq!(slope.account("losses").1, 0.02 / 6.0 * 2000.0, max_relative = 1e-3);
    }
}

#[test]
fn a_river_between_two_edges_settles_at_mannings_depth() {
    let normal = (1.5 * 0.03 / 0.002f64.sqrt()).powf(0.6);
    for outlet in ["'open'".into(), "{ slope = 0.002 }".into(), format!("{{ level = {normal} }}")] {
        for (place, mesh) in both(Place::new(100, 5, 4.0, |x, _| 0.002 * (400.0 - x)), 6.0) {
            let edges = format!("edges = {{ all = 'wall', west = {{ discharge = 30 }}, east = {outlet} }}");
            let river = place.run(1500.0, &format!("{mesh}\nroughness.manning = 0.03\n{edges}"));
            for x in [30.0, 200.0, 370.0] {
                assert_relative_eq!(mean_at(&river, "depth", x), normal, max_relative = 0.02);
            }
            assert_relative_eq!(river.account("west edge").0, 45_000.0, max_relative = 1e-5);
        }
    }
}

#[test]
fn a_levee_holds_a_lake_and_spills_as_a_weir() {
    let levee =
        "levee = [{ line = [[40, -5], [52, 25]], crest = 2 }]\nsection = [{ name = 's', line = [[70, -1], [70, 21]] }]";
    for (place, mesh) in both(Place::new(100, 20, 1.0, |_, _| 0.0), 2.0) {
        let held = format!("{mesh}\n{levee}\n{WALLED}\ninitial.water = [{{ at = [5, 5], level = 1.9 }}]");
        assert_eq!(place.run(30.0, &held).at("max_depth", 60.0, 10.0), 0.0);
        let edges = "edges = { all = 'wall', west = { level = 2.3 }, east = 'open' }\ninitial.water = [{ at = [5, 5], level = 1.99 }]";
        let spilling = place.run(400.0, &format!("{mesh}\n{levee}\n{edges}\nroughness.manning = 0.02"));
        let length = 20.0 * 0.4f64.hypot(1.0);
        assert_relative_eq!(spilling.discharge("s"), 1.705 * 0.3f64.powf(1.5) * length, max_relative = 0.05);
    }
}

#[test]
fn a_gate_and_a_breach_pass_what_they_do_on_the_raster() {
    let dam = "dam = [{ line = [[50, 0], [50, 40]], crest = 3 }]\nsection = [{ name = 's', line = [[50, 0], [50, 40]] }]\n\
               edges = { all = 'wall', west = { level = 2 }, east = 'open' }\ninitial.water = [{ at = [5, 5], level = 2 }]";
    for gap in [
        "gate = [{ at = [50, 20], width = 3, opening = 0.4 }]",
        "breach = [{ at = [50, 20], time = 0, duration = 20, width = 8 }]",
    ] {
        let place = Place::new(100, 40, 1.0, |x, _| -0.02 * (x - 50.0).max(0.0));
        let expected = place.run(150.0, &format!("{dam}\n{gap}")).section_rows().last().unwrap().volume_m3;
        let found = place.run(150.0, &format!("{TRIANGLES}\nmesh.cells = 3000\n{dam}\n{gap}"));
        assert_relative_eq!(found.section_rows().last().unwrap().volume_m3, expected, max_relative = 0.08);
    }
}

#[test]
fn a_pump_moves_its_volume_between_triangles_of_any_size() {
    let keys = "mesh = { cells = 500, zone = [{ polygon = [[0, 0], [10, 0], [10, 10], [0, 10]], size = 1 }] }\n\
                dam = [{ line = [[50, 0], [50, 20]], crest = 5 }]\ninitial.water = [{ at = [5, 5], level = 1 }]\n\
                pump = [{ from = [5, 5], to = [90, 10], discharge = 0.5 }]\npollutant = [{ name = 'dye', initial = 2 }]";
    let flood = Place::new(100, 20, 1.0, |_, _| 0.0).run(100.0, &format!("{WALLED}\n{keys}"));
    let (mesh, depths) = (flood.mesh().unwrap(), flood.read_cells("depth").unwrap());
    let beyond = (0..mesh.count()).filter(|&cell| mesh.elements.centre(cell)[0] > 50.0);
    assert_relative_eq!(
        beyond.map(|cell| f64::from(depths[cell]) * mesh.elements.area(cell)).sum::<f64>(),
        50.0,
        max_relative = 1e-4
    );
    assert_relative_eq!(flood.at("final_dye", 90.0, 10.0), 2.0, max_relative = 1e-4);
}

#[test]
fn viscosity_and_rotation_act_as_their_equations_say() {
    let shear = |y: f64| 0.01 * (PI * y / 20.0).cos();
    let keys = "roughness.manning = 0\ninitial = { depth = 0.5, u = 'u.tif' }\nphysics.eddy_viscosity = 0.5\nmesh.cells = 6000";
    let flow =
        Place::new(240, 20, 1.0, |_, _| 0.0).with("u.tif", |_, y| shear(y)).run(40.0, &format!("{WALLED}\n{keys}"));
    let along = (110..130).map(|x| flow.at("u", x.into(), 2.5)).sum::<f64>() / 20.0;
    assert_relative_eq!(along, shear(2.5) * (-0.5 * (PI / 20.0).powi(2) * 40.0).exp(), max_relative = 0.04);

    let keys = "roughness.manning = 0\ninitial = { depth = 1, u = 0.1 }\nphysics.latitude = 30\nmesh.cells = 2000";
    let sea = Place::new(61, 61, 5000.0, |_, _| 0.0).run(0.5 * PI / 7.2921e-5, &format!("{WALLED}\n{keys}"));
    assert_relative_eq!(sea.at("v", 152_500.0, 152_500.0), -0.1, max_relative = 0.02);
}

#[test]
fn a_cloud_of_dye_drifts_and_spreads_as_a_gaussian() {
    let cloud = |x: f64, y: f64, time: f64| {
        let variance = 16.0 + 2.0 * 0.1 * time;
        16.0 / variance * (-((x - 30.0 - 0.5 * time).powi(2) + (y - 20.0).powi(2)) / (2.0 * variance)).exp()
    };
    for (place, mesh) in both(Place::new(100, 40, 1.0, |_, _| 0.0).with("dye.tif", |x, y| cloud(x, y, 0.0)), 1.0) {
        let keys = "roughness.manning = 0\ninitial = { depth = 1, u = 0.5 }\npollutant = [{ name = 'dye', initial = 'dye.tif', diffusion = 0.1 }]\n\
                    edges = { all = 'wall', west = { discharge = 20 }, east = { level = 1 } }";
        let error =
            place.run(60.0, &format!("{mesh}\n{keys}")).l1_error("final_dye", &place.map(|x, y| cloud(x, y, 60.0)));
        assert!(error < 0.08, "{mesh}: {error}");
    }
}

#[test]
fn a_dam_break_scours_as_much_as_on_the_raster() {
    let place = Place::new(120, 8, 0.5, |_, _| 0.0).with("depth.tif", |x, _| if x < 30.0 { 1.0 } else { 0.0 });
    for model in ["coupled", "exner"] {
        let keys = format!(
            "{WALLED}\ninitial.depth = 'depth.tif'\nroughness.manning = 0.02\nsediment = {{ model = '{model}', diameter = 0.002 }}"
        );
        let [expected, found] =
            ["", TRIANGLES].map(|mesh| place.run(5.0, &format!("{mesh}\n{keys}")).summary(0.0).carried[0].eroded_kg);
        assert_relative_eq!(found, expected, max_relative = 0.15);
    }
}

#[test]
fn water_sweeps_a_child_away_and_loads_a_building_that_is_a_hole() {
    let keys = "mesh = { holes = true, cells = 3000 }\ninitial.depth = 1\nedges = { all = 'wall', no_data = 'open' }\n\
                building = [{ polygon = [[40, 10], [50, 10], [50, 20], [40, 20]] }]\nforce = [{ line = [[40, 10], [40, 20]] }]";
    let place = Place::new(100, 30, 1.0, |_, _| 0.0);
    let lake = place.run(5.0, keys);
    assert_relative_eq!(lake.summary(0.0).volume_m3.remaining, 2900.0, max_relative = 1e-6);
    assert!(lake.sample([45.0, 15.0]).is_none() && lake.building_rows()[0].depth_m == 1.0);
    assert_relative_eq!(lake.force_rows().last().unwrap().total_n, 0.5 * 1000.0 * G * 10.0, max_relative = 1e-3);

    let keys = "roughness.manning = 0\ninitial = { depth = 0.4, u = 1.5 }\nobject = [{ at = [10, 15], subject = 'child' }]\n\
                edges = { all = 'wall', west = { discharge = 18 }, east = { level = 0.4 } }\nmesh.cells = 1000";
    let river = place.run(30.0, keys);
    assert_abs_diff_eq!(river.object_rows()[0].at[0], 55.0, epsilon = 4.0);
    assert_eq!(river.at("max_hazard_child", 50.0, 15.0), 1.0);
}

#[test]
fn a_few_small_triangles_do_not_slow_the_rest() {
    let place = Place::new(200, 200, 1.0, |_, _| 0.0)
        .with("depth.tif", |x, y| 1.0 + (-(x - 100.0).hypot(y - 100.0).powi(2) / 400.0).exp());
    let [local, together] = [true, false].map(|local| {
        let mesh = format!("mesh = {{ cells = 6000, local_steps = {local}, zone = [{{ polygon = [[120, 99], [122, 99], [122, 101], [120, 101]], size = 0.15 }}] }}");
        place.run(15.0, &format!("{mesh}\n{WALLED}\ninitial.depth = 'depth.tif'\noutput.interval = 15"))
    });
    let [few, many] = [&local, &together].map(|flood| flood.summary(0.0).mesh.unwrap().triangle_steps);
    assert!(4 * few < many, "{few} steps of a triangle, against {many}");
    let apart =
        local.l1_error("depth", &together.read("depth").unwrap().into_iter().map(f64::from).collect::<Vec<_>>());
    assert!(apart < 1e-3, "{apart}");
}

#[test]
fn random_floods_on_rough_ground_keep_their_water_and_gain_no_energy() {
    let mut random = fastrand::Rng::with_seed(9);
    for case in 0..6 {
        let (level, manning) = (1.0 + 3.0 * random.f64(), [0.0, 0.03][case % 2]);
        let start = format!("initial.water = [{{ level = {level}, polygon = [[0, 0], [15, 0], [12, 30], [0, 30]] }}]");
        for (place, mesh) in both(Place::new(50, 30, 1.0, rough_ground(&mut random)), 1.5) {
            let flood = place.run(60.0, &format!("{mesh}\n{WALLED}\n{start}\nroughness.manning = {manning}"));
            // Ritter's front, from the deepest water, and then a fall to the lowest ground.
            let fall = level - flood.read("bed").unwrap().into_iter().fold(f32::MAX, f32::min) as f64;
            assert!(
                flood.most("max_speed") < (6.0 * G * fall).sqrt(),
                "case {case}, {mesh}: {} m/s",
                flood.most("max_speed")
            );
        }
    }
}
