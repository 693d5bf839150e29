//! A study of a basin so plain that it can be worked by hand. Its file uses every key of version 1.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use approx::assert_relative_eq;
use floodstep::Scenario;
use floodstep::formats::{Input, read_raster};
use floodstep::study::{Plan, Study, is_result_of};
use serde_json::{Value, json};
use tempfile::TempDir;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/study-1").join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

/// A copy of the fixture, with more lines at the end of its study.
fn desk(more: &str) -> TempDir {
    let desk = TempDir::new().unwrap();
    for (name, more) in [("scenario.toml", ""), ("terrain.asc", ""), ("study.toml", more)] {
        fs::write(desk.path().join(name), text(name) + more).unwrap();
    }
    desk
}

fn study(desk: &TempDir, flags: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_floodstep"));
    command.current_dir(desk).args(["study", "study.toml", "--out", "out"]).args(flags).output().unwrap()
}

fn report(desk: &TempDir) -> Value {
    serde_json::from_slice(&fs::read(desk.path().join("out/study.json")).unwrap()).unwrap()
}

/// The lower terrace's value, and the upper one's.
fn terraces(desk: &TempDir, map: &str) -> [f32; 2] {
    let values = read_raster(map, &fs::read(desk.path().join("out").join(map)).unwrap()).unwrap().values;
    [values[0], values[1]]
}

fn count(output: &Output, words: &str) -> usize {
    String::from_utf8_lossy(&output.stdout).matches(words).count()
}

#[test]
fn zones_chances_and_damage_are_as_worked_by_hand() {
    let desk = desk("");
    assert!(study(&desk, &[]).status.success());
    // The floods stand 0.1, 0.4 and 0.7 m on the lower terrace, and the last 0.2 m on the upper. So they cost 10, 40 and 90
    // thousand, at chances of 0.1, 0.01 and 0.002, and nothing at 0.2: 500 + 2,250 + 520, and 180 beyond the last.
    let (report, near) = (report(&desk), |found: &Value, by_hand: f64| {
        assert_relative_eq!(found.as_f64().unwrap(), by_hand, max_relative = 1e-5)
    });
    near(&report["options"][0]["figures"]["annual_damage"], 3450.0);
    near(&report["options"][1]["effect"]["annual_damage"], -3450.0);
    // With half the rain they cost 5, 20 and 45 thousand.
    near(&report["sensitivity"][0]["change"]["annual_damage"], 1725.0 - 3450.0);
    near(&report["sensitivity"][1]["change"]["severe_m2"], 200.0);
    assert_eq!(report["zones"], json!(["shallow", "knee", "strict", "severe"]));
    assert_eq!(report["options"][0]["zones_m2"], json!([0.0, 200.0, 0.0, 200.0]));
    assert_eq!(terraces(&desk, "zones_baseline.tif"), [4.0, 2.0]);
    assert_eq!(terraces(&desk, "flood_chance_baseline.tif"), [0.1, 0.002]);
    assert_eq!(terraces(&desk, "danger_chance_baseline.tif"), [0.002, 0.0]);
    assert_relative_eq!(terraces(&desk, "annual_damage_baseline.tif")[1], 100.0 * 0.006, max_relative = 1e-4);
    assert_relative_eq!(terraces(&desk, "depth_change_500y_a-drain.tif")[1], -0.2, max_relative = 1e-4);
}

#[test]
fn a_rarer_flood_that_is_smaller_takes_nothing_from_the_zones() {
    let desk = desk("");
    fs::write(desk.path().join("study.toml"), text("study.toml").replace("factor = 9", "factor = 0.01")).unwrap();
    assert!(study(&desk, &[]).status.success());
    let figures = &report(&desk)["options"][0]["figures"];
    assert_eq!([&figures["severe_m2"], &figures["outer_m2"]], [200.0; 2]);
}

#[test]
fn a_failed_run_loses_no_other_and_only_what_has_changed_is_run_again() {
    let desk = desk("\n[[option]]\nname = 'Far'\nadd.pump = [{ name = 'Lost', from = [900, 5], discharge = 1 }]");
    let first = study(&desk, &[]);
    assert_eq!((first.status.code(), count(&first, ": done.")), (Some(1), 18));
    let failed = report(&desk);
    assert_eq!((failed["options"].as_array().unwrap().len(), failed["sensitivity"].as_array().unwrap().len()), (2, 4));
    assert!(failed["runs"][18]["error"].as_str().unwrap().contains(r#""Lost" at (900, 5) is off the map"#));
    assert_eq!(count(&study(&desk, &["--list"]), "--run far_"), 9);

    let path = desk.path().join("study.toml");
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("900, 5", "15, 5")).unwrap();
    fs::write(desk.path().join("out/runs/baseline_10y.zip"), "PK, but cut short").unwrap();
    assert_eq!(count(&study(&desk, &["--run", "19"]), "far_10y: done."), 1);
    assert_eq!(study(&desk, &["--merge"]).status.code(), Some(1));
    let second = study(&desk, &[]);
    assert_eq!((second.status.code(), count(&second, ": done."), count(&second, "done already")), (Some(0), 9, 18));
    fs::write(desk.path().join("terrain.asc"), text("terrain.asc").replace("10.5", "10.6")).unwrap();
    assert_eq!(count(&study(&desk, &["--list"]), "--run"), 27);
}

fn plan(study: &str) -> floodstep::Result<Plan> {
    Plan::new(
        Study::from_toml("study.toml", study)?,
        &Scenario::from_toml("scenario.toml", &text("scenario.toml")).unwrap(),
    )
}

/// The file is from `floodstep study study.toml --out DIR --run 1`.
#[test]
fn a_result_of_version_1_still_counts_as_done() {
    let files = BTreeMap::from([("terrain.asc".to_owned(), text("terrain.asc").into_bytes())]);
    let (tickets, file) =
        (plan(&text("study.toml")).unwrap().tickets(&files), fs::read(fixture("baseline_10y.zip")).unwrap());
    assert_eq!([0, 1].map(|run| is_result_of(&Input::from_bytes("run.zip", &file), &tickets[run])), [true, false]);
}

#[test]
fn mistakes_are_refused_by_line_before_any_run() {
    for (from, to, words) in [
        ("version = 1", "version = 2", "line 2, version: 2 is not a version"),
        ("factor = 9", "factr = 9", "line 12, event[1].factr: unknown key `factr`. Did you mean `factor`?"),
        ("factor = 9", "", "is the same flood"),
        ("return_period = 500", "return_period = 100", "has this return period"),
        ("return_period = 10\n", "return_period = 0.1\n", "out of range"),
        ("rain.intensity", "rain.intensty", "line 14, event[2]: scenario, rain.intensty: unknown key"),
        ("Old patch", "Old pach", "Did you mean `Old patch`?"),
        ("add.pump", "add.pumps", "Did you mean `pump`?"),
        ("\"adjust.rain\"", "\"exposure.Home.value\"", "uncertain[0]: the scenario has no entry `Home`"),
        ("low = 0.5", "low = 5", "a `low` below its `high`"),
        ("outer = 500", "outer = 200", "zones.outer: no event has this return period"),
        ("\"child\"", "\"chld\"", "zones.danger"),
        ("\"A drain\"", "\"Baseline\"", "Rename one"),
    ] {
        let refusal = plan(&text("study.toml").replace(from, to)).err().expect(to).to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    let many: String = (1..=3000).map(|years| format!("[[event]]\nreturn_period = {years}\n")).collect();
    assert!(plan(&format!("version = 1\n{many}")).err().unwrap().to_string().contains("the limit is 2000"));
}
