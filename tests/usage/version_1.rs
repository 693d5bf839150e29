//! Scenarios and saved runs in version 1 of their formats open whole. Between them, the scenarios use every key.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::BufRead;
use std::path::Path;

use approx::assert_relative_eq;
use floodstep::{Scenario, Simulation};
use serde_json::Value;

pub const SCENARIOS: [&str; 12] = [
    "breaklines.toml",
    "carried.toml",
    "dike.toml",
    "every-key.toml",
    "impact.toml",
    "imports.toml",
    "mesh-files.toml",
    "network.toml",
    "other-forms.toml",
    "series-and-exports.toml",
    "timed.toml",
    "triangles.toml",
];

pub fn files() -> BTreeMap<String, Vec<u8>> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/scenario-1")).unwrap();
    let read = |file: fs::DirEntry| (file.file_name().into_string().unwrap(), fs::read(file.path()).unwrap());
    folder.map(|file| read(file.unwrap())).collect()
}

pub fn text(name: &str) -> String {
    String::from_utf8(files().remove(name).unwrap()).unwrap()
}

/// As a JavaScript program would give it.
pub fn object(name: &str) -> Value {
    toml::from_str(&text(name)).unwrap()
}

/// The JSON pointer of a value and of everything in it.
pub fn pointers(value: &Value, at: String) -> Vec<String> {
    let inner: Vec<_> = match value {
        Value::Object(table) => table.iter().flat_map(|(key, value)| pointers(value, format!("{at}/{key}"))).collect(),
        Value::Array(list) => {
            list.iter().enumerate().flat_map(|(index, value)| pointers(value, format!("{at}/{index}"))).collect()
        }
        _ => Vec::new(),
    };
    [vec![at], inner].concat()
}

fn open(name: &str) -> Simulation {
    Simulation::new(Scenario::from_toml(name, &text(name)).unwrap(), &files(), 1).unwrap()
}

#[test]
fn one_of_everything_opens_without_a_warning_and_runs() {
    let mut simulation = open("every-key.toml");
    assert_eq!(simulation.warnings(), [""; 0]);
    assert_eq!(simulation.advance(f64::INFINITY, |_| true).unwrap().time, 120.0);
    let summary = simulation.summary(0.0);
    assert!(summary.volume_m3.relative_error < 1e-5, "{summary:?}");
    for (name, volume) in [("Spring", 0.5 * 120.0), ("inflow 2", 0.5 * 120.0), ("River", 120.0)] {
        let account = summary.ledger.iter().find(|account| account.name == name).unwrap();
        assert_relative_eq!(account.in_m3, volume, max_relative = 1e-5);
    }
    for name in ["depth_30s.tif", "speed_60s.tif", "max_hazard_suv.tif", "sections.csv"] {
        assert!(simulation.output_names().contains(&name.into()), "{name}");
    }
}

/// The file is from `floodstep run every-key.toml --until 40 --save every-key.run`, in the midst of the breach.
#[test]
fn a_saved_run_goes_on_from_where_it_stopped() {
    let mut simulation = open("every-key.toml");
    simulation.restore("every-key.run", &files()["every-key.run"], &files()).unwrap();
    assert_eq!(simulation.progress().time, 40.0);
    assert!(simulation.read("depth_30s").unwrap().iter().all(|depth| *depth >= 0.0));
    simulation.advance(f64::INFINITY, |_| true).unwrap();
    let summary = simulation.summary(0.0);
    assert!(summary.volume_m3.relative_error < 1e-5, "{summary:?}");
    let river = summary.ledger.iter().find(|account| account.name == "River").unwrap();
    assert_relative_eq!(river.in_m3, 120.0, max_relative = 1e-5);
    assert_eq!(simulation.gauge_rows().len(), 13);
}

#[test]
fn the_other_forms_open_and_run() {
    let mut simulation = open("other-forms.toml");
    simulation.advance(f64::INFINITY, |_| true).unwrap();
    let volumes = simulation.summary(0.0).volume_m3;
    // 2,400 m² with a mean bed of 10.25 m, under a mean of 2 mm/h.
    assert_relative_eq!(volumes.initial, 2400.0 * 0.75, max_relative = 1e-5);
    assert_relative_eq!(volumes.inflow, 2400.0 * 0.002 * 100.0 / 3600.0, max_relative = 1e-5);
    assert_eq!(simulation.output_names(), ["final_depth.tif", "gauges.csv", "summary.json"]);
}

#[test]
fn the_imports_open_and_run() {
    let mut simulation = open("imports.toml");
    simulation.advance(f64::INFINITY, |_| true).unwrap();
    // 0.2 mm on an area of 50 × 30 m.
    assert_relative_eq!(simulation.summary(0.0).volume_m3.inflow, 1500.0 * 0.0002, max_relative = 1e-5);
    let features = simulation.features().into_iter().filter(|feature| feature.kind != "boundary");
    let mut names: Vec<_> = features.map(|feature| format!("{} {}", feature.kind, feature.name)).collect();
    names.sort();
    assert_eq!(names, ["building Barn", "gauge Post", "land_use land use area 1", "levee Bank", "levee Barn"]);
}

#[test]
fn who_and_what_is_in_danger_opens_and_runs() {
    let mut simulation = open("impact.toml");
    simulation.advance(f64::INFINITY, |_| true).unwrap();
    let impact = simulation.summary(0.0).impact;
    assert_eq!((impact.buildings.unwrap().count, impact.forces.len(), impact.objects.unwrap().count), (2, 3, 4));
    assert_eq!(impact.evacuation.unwrap().routes["Home"].refuge.as_deref(), Some("refuge 2"));
    let tables =
        ["buildings", "forces", "objects", "exposure", "routes", "gauge_hazards"].map(|name| format!("{name}.csv"));
    let maps = ["max_hazard_county", "max_hazard_mortality", "leave_by", "cut_off", "damage"]
        .map(|name| format!("{name}.tif"));
    assert!(tables.iter().chain(&maps).all(|name| simulation.output_names().contains(name)));
    for name in tables {
        assert!(simulation.output(&name, 0.0).unwrap().lines().count() >= 2, "{name} has no row");
    }
}

/// The file is from `floodstep run impact.toml --until 5 --save impact.run`, while Anna is being carried.
#[test]
fn a_saved_run_keeps_its_objects_and_tallies() {
    let mut simulation = open("impact.toml");
    simulation.restore("impact.run", &files()["impact.run"], &files()).unwrap();
    let anna = &simulation.object_rows()[0];
    assert!(anna.swept_s.is_some() && anna.at[0] > anna.from[0], "{anna:?}");
    assert!(simulation.building_rows()[1].depth_m > 0.0 && simulation.force_rows()[0].time_s == 0.0);
    assert!(simulation.advance(f64::INFINITY, |_| true).unwrap().done);
}

/// The files are from `floodstep run NAME.toml --until 12 --save NAME.run`.
#[test]
fn a_saved_run_keeps_its_sediment_and_pollutants() {
    for name in ["carried", "dike"] {
        let mut simulation = open(&format!("{name}.toml"));
        simulation.restore(name, &files()[&format!("{name}.run")], &files()).unwrap();
        assert!(simulation.summary(0.0).carried.iter().all(|balance| balance.in_water_kg > 0.0));
        assert!(simulation.advance(f64::INFINITY, |_| true).unwrap().done);
        assert!(simulation.summary(0.0).carried.iter().all(|balance| balance.relative_error < 1e-5));
    }
}

/// The file is from `floodstep run triangles.toml --until 12 --save triangles.run`. It holds no mesh, so this also shows
/// that the same one is still made.
#[test]
fn a_saved_run_finds_its_triangles_again() {
    let mut simulation = open("triangles.toml");
    simulation.restore("triangles.run", &files()["triangles.run"], &files()).unwrap();
    assert!(simulation.advance(f64::INFINITY, |_| true).unwrap().done);
    assert!(simulation.summary(0.0).volume_m3.relative_error < 1e-6);
    assert_eq!(open("mesh-files.toml").summary(0.0).cells, 2);
    assert!(open("breaklines.toml").mesh().is_none());
}

/// The file is from `floodstep run network.toml --until 40 --save network.run`.
#[test]
fn a_saved_network_goes_on() {
    let mut simulation = open("network.toml");
    simulation.restore("network.run", &files()["network.run"], &files()).unwrap();
    assert!(simulation.advance(f64::INFINITY, |_| true).unwrap().done);
    let summary = simulation.summary(0.0);
    assert!(summary.volume_m3.relative_error < 1e-6);
    assert_relative_eq!(
        summary.ledger.iter().find(|account| account.name == "Head").unwrap().in_m3,
        72.0,
        max_relative = 1e-9
    );
    for name in ["cells.csv", "links.csv", "network.csv", "profiles.csv"] {
        assert!(simulation.output(name, 0.0).unwrap().lines().count() > 5, "{name}");
    }
}

#[test]
fn nothing_is_lost_between_toml_and_an_object() {
    for name in SCENARIOS {
        let scenario = Scenario::from_toml(name, &text(name)).unwrap();
        assert_eq!(Scenario::from_value(object(name)).unwrap(), scenario);
        let written: Value = toml::from_str(&scenario.to_toml()).unwrap();
        assert_eq!(pointers(&written, String::new()), pointers(&object(name), String::new()));
        assert_eq!(Scenario::from_value(written).unwrap(), scenario);
    }
}

#[test]
fn every_key_is_in_a_fixture_and_in_the_manual() {
    // The refusal of an unknown key lists the keys that a table may have.
    let mut used: BTreeMap<Vec<String>, BTreeSet<String>> = BTreeMap::new();
    for scenario in SCENARIOS.map(object) {
        for pointer in pointers(&scenario, String::new()) {
            let mut probe = scenario.clone();
            let Some(table) = probe.pointer_mut(&pointer).unwrap().as_object_mut() else { continue };
            let given: Vec<_> = table.keys().cloned().collect();
            table.insert("?".into(), 0.into());
            let message = Scenario::from_value(probe).unwrap_err().to_string();
            let (_, keys) = message.split_once("choices are ").or(message.split_once("mean `")).unwrap();
            let keys = keys.trim_end_matches(['.', '`', '?']).split(", ").map(String::from).collect();
            used.entry(keys).or_default().extend(given);
        }
    }
    let manual = include_str!("../../docs/scenario.md");
    for (keys, given) in used {
        for key in &keys {
            assert!(given.contains(key), "no fixture has `{key}` among {keys:?}");
            let is_named = [format!("`{key}`"), format!("{key}]")].iter().any(|form| manual.contains(form));
            assert!(is_named, "docs/scenario.md lacks `{key}`");
        }
    }
}
