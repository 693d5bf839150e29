//! What the released build stored still opens, and runs on to the results that the released build gave.
//!
//! `scripts/released/fixtures.ts` made the fixtures with that build. These tests use the command line alone, as it is
//! what a release promises to keep.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use floodstep::formats::read_raster;
use serde_json::Value;
use tempfile::TempDir;

/// The exports that the fixtures' results were written with.
const EXPORTS: [&str; 2] = ["--formats=ascii,ledger", "--layers=all"];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

/// Runs a command among the fixtures, and gives what it printed.
fn floodstep(args: &[&str], out: &Path) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_floodstep"));
    let output = command.current_dir(fixture("")).args(args).arg("--out").arg(out).output().unwrap();
    assert!(output.status.success(), "{args:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn unzip(path: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut archive = zip::ZipArchive::new(File::open(path).unwrap()).unwrap();
    let entries = 0..archive.len();
    let read = |index| {
        let (mut entry, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        (String::from_utf8(entry.name_raw().to_vec()).unwrap(), bytes)
    };
    entries.map(read).collect()
}

fn released_results(name: &str) -> BTreeMap<String, Vec<u8>> {
    unzip(&fixture(&format!("released/results/{name}.zip")))
}

/// JSON may gain fields, and its wall time differs.
fn assert_json_kept(place: &str, released: &Value, now: &Value) {
    match (released, now) {
        (Value::Object(fields), Value::Object(_)) => {
            for (key, value) in fields.iter().filter(|(key, _)| *key != "wall_s") {
                assert_json_kept(&format!("{place}.{key}"), value, &now[key]);
            }
        }
        (Value::Array(items), Value::Array(others)) if items.len() == others.len() => {
            for (index, (item, other)) in items.iter().zip(others).enumerate() {
                assert_json_kept(&format!("{place}[{index}]"), item, other);
            }
        }
        _ => assert_eq!(now, released, "{place}"),
    }
}

fn assert_file_kept(place: &str, released: &[u8], now: &[u8]) {
    if place.ends_with(".json") {
        let [released, now] = [released, now].map(|bytes| serde_json::from_slice(bytes).unwrap());
        assert_json_kept(place, &released, &now);
    } else if place.ends_with(".tif") {
        let values = |bytes| read_raster(place, bytes).unwrap().values.into_iter().map(f32::to_bits);
        assert!(values(now).eq(values(released)), "{place}");
    } else {
        let [released, now] = [released, now].map(|bytes| str::from_utf8(bytes).unwrap());
        for (index, (released, now)) in released.lines().zip(now.lines()).enumerate() {
            assert_eq!(now, released, "{place}, line {}", index + 1);
        }
        assert_eq!(now.len(), released.len(), "{place}: its length");
    }
}

fn assert_files_kept(name: &str, released: &BTreeMap<String, Vec<u8>>, out: &Path) {
    assert!(!released.is_empty());
    for (file, bytes) in released {
        let place = format!("{name}: {file}");
        assert_file_kept(&place, bytes, &fs::read(out.join(file)).expect(&place));
    }
}

/// Runs with these arguments, and expects the released results of this `name`.
fn assert_run_gives(name: &str, args: &[&str]) {
    let out = TempDir::new().unwrap();
    floodstep(&[&["run", "--threads=1"], args, &EXPORTS].concat(), out.path());
    assert_files_kept(name, &released_results(name), out.path());
}

/// From inside the project, and from the same checkpoint as a file of its own beside the loose scenario.
fn assert_resumes(name: &str) {
    let project = format!("released/{name}.zip");
    assert_run_gives(name, &[&project, "--resume", &project]);

    let folder = TempDir::new().unwrap();
    let checkpoint = folder.path().join("saved.run");
    fs::write(&checkpoint, &unzip(&fixture(&project))["run.checkpoint"]).unwrap();
    assert_run_gives(name, &[&format!("released/{name}.toml"), "--resume", checkpoint.to_str().unwrap()]);
}

#[test]
fn the_raster_resumes_with_its_structures_losses_and_objects() {
    assert_resumes("raster");
}

#[test]
fn the_raster_resumes_with_sediment_and_a_pollutant() {
    assert_resumes("sediment");
}

#[test]
fn the_raster_resumes_joined_to_a_network() {
    assert_resumes("joined");
}

#[test]
fn triangles_resume_with_local_time_steps() {
    assert_resumes("triangles");
}

#[test]
fn triangles_resume_joined_to_a_network_with_bed_load() {
    assert_resumes("triangles-joined");
}

#[test]
fn the_cell_model_resumes() {
    assert_resumes("cells");
}

#[test]
fn a_dike_resumes() {
    assert_resumes("dike");
}

/// These are the same moments, saved again in version 2 of the checkpoint's format.
#[test]
fn checkpoints_of_version_2_resume() {
    for name in ["raster", "triangles-joined", "cells"] {
        let project = format!("checkpoint-2/{name}.zip");
        assert_eq!(unzip(&fixture(&project))["run.checkpoint"][14..18], [2, 0, 0, 0]);
        assert_run_gives(name, &[&project, "--resume", &project]);
    }
}

#[test]
fn the_checkpoints_from_before_the_release_resume() {
    for name in ["carried", "dike", "every-key", "impact", "network", "triangles"] {
        let name = format!("scenario-1/{name}");
        assert_run_gives(&name, &[&format!("{name}.toml"), "--resume", &format!("{name}.run")]);
    }
    assert_run_gives("scenario-1/every-key", &["scenario-1/every-key.zip", "--resume", "scenario-1/every-key.zip"]);
}

fn link(name: &str) -> String {
    fs::read_to_string(fixture(&format!("released/links/{name}.txt"))).unwrap().trim().to_owned()
}

/// An unbroken run gives the same results as a resumed one.
#[test]
fn a_link_and_a_project_run_from_the_start() {
    assert_run_gives("raster", &[&link("raster")]);
    assert_run_gives("raster", &["released/raster.zip"]);
}

#[test]
fn a_link_to_an_example_finds_its_rasters() {
    for name in ["overtop", "plant", "scour"] {
        let folder = TempDir::new().unwrap();
        floodstep(&["example", name], folder.path());
        floodstep(&["pack", &link(name)], &folder.path().join("project.zip"));
        let packed = unzip(&folder.path().join("project.zip"));
        for file in ["terrain.tif", "land_use.tif"] {
            assert!(packed[file] == fs::read(folder.path().join(file)).unwrap(), "{name}: {file}");
        }
    }
}

#[test]
fn a_study_that_was_half_done_is_finished() {
    let (runs, merged): (BTreeMap<_, _>, _) =
        released_results("study-1").into_iter().partition(|(name, _)| name.starts_with("runs/"));
    let out = TempDir::new().unwrap();
    fs::create_dir(out.path().join("runs")).unwrap();
    for (name, bytes) in runs.iter().step_by(2) {
        fs::write(out.path().join(name), bytes).unwrap();
    }
    let printed = floodstep(&["study", "study-1/study.toml", "--threads=1"], out.path());
    assert_eq!([": done already.", ": done."].map(|words| printed.matches(words).count()), [9, 9]);
    assert_files_kept("study-1", &merged, out.path());
}
