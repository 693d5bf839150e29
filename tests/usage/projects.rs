//! Project files: what is packed opens whole, and nothing outside is ever read.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use floodstep::formats::Input;
use floodstep::formats::archive::write_zip;
use floodstep::scenario::{Files, Project};
use floodstep::{Result, Scenario, Simulation};

use crate::version_1::{SCENARIOS, files, text};

const TERRAIN: &str = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 10\n5 6\n";
const MANIFEST: (&str, &str) = ("floodstep.json", r#"{"version": 1, "scenario": "scenario.toml"}"#);

fn scenario(terrain: &str) -> String {
    format!("version = 1\nduration = 10 # A comment\nterrain.file = '{terrain}'\nrain.intensity = 50\n")
}

fn zip(entries: &[(&str, &str)]) -> Vec<u8> {
    write_zip(entries.iter().map(|(name, text)| (*name, text.as_bytes()))).unwrap()
}

fn open(bytes: &[u8]) -> Result<Project> {
    Project::open(&Input::from_bytes("flood.zip", bytes))
}

fn start(project: &Project) -> Simulation {
    let mut simulation =
        Simulation::new(Scenario::from_toml("", &project.scenario).unwrap(), &project.files, 1).unwrap();
    project.checkpoint.iter().for_each(|checkpoint| simulation.restore("", checkpoint, &project.files).unwrap());
    simulation
}

#[track_caller]
fn assert_refused(bytes: &[u8], words: &str) {
    let message = open(bytes).expect_err(words).to_string();
    assert!(message.starts_with("flood.zip") && message.contains(words), "{message}");
}

/// The file is from `floodstep pack every-key.toml --checkpoint every-key.run --out every-key.zip`.
#[test]
fn a_project_of_version_1_opens_whole() {
    let project = open(&files()["every-key.zip"]).unwrap();
    assert_eq!(project.scenario, text("every-key.toml"));
    let names: Vec<_> = project.files.keys().collect();
    assert_eq!(names, ["codes.asc", "rain.csv", "rating.csv", "terrain.asc", "tide.csv"]);
    assert!(project.files.iter().all(|(name, bytes)| files()[name] == *bytes));
    assert_eq!(start(&project).progress().time, 40.0);
}

#[test]
fn a_scenario_names_just_the_files_that_its_run_reads() {
    struct Watched(BTreeMap<String, Vec<u8>>, RefCell<BTreeSet<String>>);
    impl Files for Watched {
        fn read(&self, name: &str) -> Result<Cow<'_, [u8]>> {
            self.0.read(name).inspect(|_| self.1.borrow_mut().extend([name.to_owned()]))
        }
    }
    for name in SCENARIOS {
        let (scenario, watched) =
            (Scenario::from_toml(name, &text(name)).unwrap(), Watched(files(), RefCell::default()));
        Simulation::new(scenario.clone(), &watched, 1).unwrap();
        let read = watched.1.into_inner().into_iter().filter(|name| !name.ends_with(".prj"));
        assert_eq!(scenario.file_names(), Vec::from_iter(read), "{name}");
    }
}

#[test]
fn files_from_outside_are_renamed_inside_with_their_companions_and_the_checkpoint_still_fits() {
    let given = scenario("../data/x.asc")
        + "roughness.manning = 'C:\\rough\\x.asc'\ninitial = { depth = \"/x.asc\", u = 'inputs/x.asc', v = 'maps/x.asc' }";
    let small = |value: &str| TERRAIN.replace("5 6", &format!("{value} {value}")).into_bytes();
    let files = BTreeMap::from([
        ("../data/x.asc".to_owned(), TERRAIN.into()),
        ("../data/x.prj".to_owned(), br#"LOCAL_CS["Site",UNIT["metre",1]]"#.to_vec()),
        ("C:\\rough\\x.asc".to_owned(), small("0.05")),
        ("/x.asc".to_owned(), small("0.2")),
        ("inputs/x.asc".to_owned(), small("0.3")),
        ("maps/x.asc".to_owned(), small("0.4")),
        ("private.txt".to_owned(), b"Not for others".to_vec()),
    ]);
    let mut original = Simulation::new(Scenario::from_toml("", &given).unwrap(), &files, 1).unwrap();
    original.advance(4.0, |_| true).unwrap();
    let packed = Project { checkpoint: Some(original.save()), ..Project::gather("", &given, &files).unwrap() };
    let project = open(&packed.pack(&BTreeMap::from([("depth.tif".into(), vec![1])])).unwrap()).unwrap();

    assert_eq!(project, packed);
    let folders =
        ["inputs-2/x.asc", "inputs-2/x.prj", "inputs-3/x.asc", "inputs-4/x.asc", "inputs-5/x.asc", "inputs/x.asc"];
    assert_eq!(Vec::from_iter(project.files.keys()), folders);
    assert!(project.scenario.contains("# A comment") && !project.scenario.contains("data"));
    let mut resumed = start(&project);
    for simulation in [&mut original, &mut resumed] {
        simulation.advance(f64::INFINITY, |_| true).unwrap();
    }
    assert!(resumed.save() == original.save());
}

#[test]
fn a_plain_zip_opens_wherever_its_files_lie() {
    for (at, named, entry) in [
        ("scenario.toml", "x.asc", "x.asc"),
        ("My flood/run.toml", "./data/x.asc", "My flood/data/x.asc"),
        ("runs/wet.toml", "../data/x.asc", "data/x.asc"),
        ("flat.toml", "D:\\GIS\\X.ASC", "x.asc"),
    ] {
        let entries =
            [(at, &*scenario(named)), (entry, TERRAIN), ("maps/x.asc", "A result"), ("__MACOSX/._a.toml", "")];
        let project = open(&zip(&entries)).unwrap();
        assert_eq!((project.files.len(), start(&project).read("bed").unwrap()), (1, vec![5.0, 6.0]), "{named}");
    }
}

#[test]
fn a_companion_is_taken_from_its_own_folder_alone() {
    let entries = [("a.toml", &*scenario("dem/x.asc")), ("dem/x.asc", TERRAIN), ("x.prj", "No"), ("dem/X.PRJ", "Yes")];
    assert_eq!(open(&zip(&entries)).unwrap().files["dem/x.prj"], b"Yes");
}

#[test]
fn a_project_can_name_no_file_outside_itself() {
    let outside = ["../x.asc", "a/../../x.asc", "..\\x.asc", "/x.asc", "C:\\x.asc", "C:x.asc", "\\\\share\\x.asc"];
    for name in outside {
        let named = scenario(name);
        assert_refused(&zip(&[MANIFEST, ("scenario.toml", &named), ("x.asc", TERRAIN)]), "is outside it");
        assert_refused(&zip(&[("scenario.toml", &named)]), "is outside it");
        assert_refused(&zip(&[("scenario.toml", &named), (name, TERRAIN)]), "lies outside it");
    }
    assert_refused(&zip(&[("floodstep.json", r#"{"version": 1, "scenario": "../s.toml"}"#)]), "is outside it");

    // The last entry becomes a link, by the Unix mode at byte 40 of its record in the zip's directory.
    let mut linked = zip(&[("scenario.toml", &scenario("x.asc")), ("x.asc", "../x.asc")]);
    let record = linked.windows(4).rposition(|bytes| bytes == b"PK\x01\x02").unwrap();
    linked[record + 5] = 3;
    linked[record + 40..][..2].copy_from_slice(&0o120_777u16.to_le_bytes());
    assert_refused(&linked, "a link");
}

#[test]
fn a_faulty_project_is_refused_with_its_cause() {
    let text = scenario("x.asc");
    let whole = zip(&[MANIFEST, ("scenario.toml", &text), ("x.asc", TERRAIN)]);
    assert_refused(&zip(&[MANIFEST, ("scenario.toml", &text)]), "\"x.asc\", which is missing");
    assert_refused(&zip(&[("floodstep.json", r#"{"version": 2, "runs": []}"#)]), "Upgrade");
    assert_refused(&zip(&[("floodstep.json", "{")]), "damaged");
    assert_refused(&zip(&[("x.asc", TERRAIN)]), "no scenario");
    assert_refused(&zip(&[("a.toml", &text), ("b.toml", &text)]), "both \"a.toml\" and \"b.toml\"");
    assert_refused(&zip(&[("a.toml", &text), ("old/x.asc", TERRAIN), ("new/x.asc", TERRAIN)]), "unclear");
    assert_refused(&zip(&[("a.toml", "version = 1\ndurration = 5")]), "a.toml, line 2");
    let tiles: Vec<_> = (0..=10_000).map(|folder| format!("{folder}/x.asc")).collect();
    let many = text.replace("'x.asc'", &format!("{tiles:?}"));
    assert_refused(&zip(&[("a.toml", &many), ("x.asc", TERRAIN)]), "at most 10000 files");
    assert_refused(b"<!DOCTYPE html>", "not a project");
    for end in (0..whole.len()).step_by(5) {
        assert!(open(&whole[..end]).is_err());
    }
}
