//! The bundled examples load, and the flood that each describes happens.

use floodstep::formats::read_raster;
use floodstep::scenario::examples;
use floodstep::study::{Plan, Study};
use floodstep::{Scenario, Simulation};

#[test]
fn the_village_comes_first_and_every_place_says_it_is_invented() {
    let list = examples::list();
    assert_eq!(
        list.iter().map(|info| info.name).collect::<Vec<_>>(),
        ["village", "dam", "city", "basin", "overtop", "scour", "plant", "dike", "river"]
    );
    for info in list {
        let origin = if info.name == "dike" { "laboratory" } else { "invented" };
        assert!(!info.title.is_empty() && info.description.contains(origin), "{info:?}");
    }
}

#[test]
fn each_place_is_whole_small_enough_for_a_phone_and_the_same_every_time() {
    for info in examples::list() {
        let example = examples::load(info.name).unwrap();
        assert!(example == examples::load(info.name).unwrap(), "{} changed", info.name);
        for (name, bytes) in example.files.iter().filter(|(name, _)| name.ends_with(".tif")) {
            let raster = read_raster(name, bytes).unwrap();
            assert!(raster.values.len() <= 130_000);
            let is_whole = raster.values.iter().all(|value| value.is_finite());
            assert!(is_whole || info.name == "basin", "{} has holes in {name}", info.name);
        }
    }
}

#[test]
fn an_unknown_example_is_refused_with_the_names_to_choose_from() {
    let message = examples::load("atlantis").unwrap_err().to_string();
    assert!(message.contains("atlantis") && message.contains("village, dam, city"), "{message}");
}

#[test]
fn streets_turn_dangerous_for_a_child_and_a_car_within_six_seconds_of_play() {
    const ROAD: f32 = 5.0;
    for info in examples::list().into_iter().filter(|info| ["village", "dam", "city"].contains(&info.name)) {
        let example = examples::load(info.name).unwrap();
        let scenario = Scenario::from_toml(info.name, &example.scenario).unwrap();
        let mut simulation = Simulation::new(scenario, &example.files, 1).unwrap();
        assert_eq!(simulation.warnings(), [""; 0]);
        let land_use = simulation.read("land_use").unwrap();
        let dangerous_road_m2 = |simulation: &Simulation, layer| {
            let hazards = simulation.read(layer).unwrap().into_iter().zip(&land_use);
            hazards.filter(|&(hazard, &class)| class == ROAD && hazard >= 0.5).count() as f64
                * simulation.grid().cell_area()
        };
        let before = dangerous_road_m2(&simulation, "hazard_child");
        assert!(before < 1500.0, "{}: more than its fords are dangerous at the start: {before} m²", info.name);
        // A hundred metres of street.
        let is_dangerous = |simulation: &Simulation| {
            ["hazard_child", "hazard_car"]
                .into_iter()
                .all(|layer| dangerous_road_m2(simulation, layer) > before + 750.0)
        };
        let mut seconds = 1..=6;
        while !is_dangerous(&simulation) {
            let second = seconds.next().unwrap_or_else(|| panic!("{} is too tame", info.name));
            simulation.advance(f64::from(second) * info.speed, |_| true).unwrap();
        }
        assert!(simulation.summary(0.0).volume_m3.relative_error < 1e-6);
    }
}

#[test]
fn the_basin_has_the_size_and_the_inflow_of_xia_2018() {
    let example = examples::load("basin").unwrap();
    let mut simulation =
        Simulation::new(Scenario::from_toml("basin", &example.scenario).unwrap(), &example.files, 1).unwrap();
    assert_eq!(simulation.warnings(), [""; 0]);
    let cells = simulation.read("bed").unwrap().into_iter().filter(|bed| bed.is_finite()).count();
    assert!(cells >= 11_121 && (cells as f64 * simulation.grid().cell_area() / 1e6 - 921.0).abs() < 0.5, "{cells}");
    simulation.advance(f64::INFINITY, |_| true).unwrap();
    let summary = simulation.summary(0.0);
    assert!(
        (summary.volume_m3.inflow / (140.0 * 3600.0) - 4970.0).abs() < 5.0 && summary.volume_m3.relative_error < 1e-6
    );
}

#[test]
fn the_rivers_conduits_take_350_of_its_500_and_its_study_has_riccardis_floods() {
    let example = examples::load("river").unwrap();
    let scenario = Scenario::from_toml("river", &example.scenario).unwrap();
    let mut simulation = Simulation::new(scenario.clone(), &example.files, 1).unwrap();
    simulation.advance(12.0 * 3600.0, |_| true).unwrap();
    let (summary, rows) = (simulation.summary(0.0), simulation.section_rows());
    let size = summary.network.unwrap();
    assert!(size.cells.abs_diff(200) < 20 && size.links.abs_diff(300) < 50 && summary.volume_m3.relative_error < 1e-6);
    let pipes = rows.iter().filter_map(|row| row.pipes_m3_s).fold(0.0, f64::max);
    assert!((pipes / 350.0 - 1.0).abs() < 0.03 && rows.iter().any(|row| row.discharge_m3_s > 100.0), "{pipes}");
    assert_eq!(simulation.warnings(), [""; 0]);

    let study = Study::from_toml("study.toml", str::from_utf8(&example.files["study.toml"]).unwrap()).unwrap();
    let plan = Plan::new(study, &scenario).unwrap();
    let peaks = plan.runs[..4].iter().map(|run| 500.0 * plan.scenario(run).unwrap().adjusted().discharge);
    assert_eq!(peaks.collect::<Vec<_>>(), [500.0, 700.0, 1000.0, 1700.0]);
}
