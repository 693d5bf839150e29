//! A bad scenario is refused before the run, with a message that says where, what and what to do.

use floodstep::{Result, Scenario, Simulation};
use serde_json::{Value, json};

use crate::version_1::{SCENARIOS, files, object, pointers, text};

/// Four lines. The terrain is 60 × 40 m, and falls eastwards from 10.5 m to 10 m.
const START: &str = "version = 1\nduration = 60\n[terrain]\nfile = \"terrain.asc\"\n";
const LEVEE: &str = "[[levee]]\nline = [[30, 0], [30, 40]]\ncrest = 12\n";

fn open(text: &str) -> Result<Simulation> {
    Simulation::new(Scenario::from_toml("flood.toml", text)?, &files(), 1)
}

#[track_caller]
fn assert_whole_refused(text: &str, words: &[&str]) {
    let message = open(text).err().unwrap_or_else(|| panic!("accepted:\n{text}")).to_string();
    assert!(words.iter().all(|word| message.contains(word)) && message.len() < 600, "{message}");
}

#[track_caller]
fn assert_refused(rest: &str, words: &[&str]) {
    assert_whole_refused(&format!("{START}{rest}"), words);
}

#[test]
fn an_unknown_key_or_value_gets_its_line_and_the_nearest_valid_one() {
    assert_refused("cellsize = 2", &["flood.toml, line 5", "mean `cell_size`"]);
    assert_refused("\n[[inflows]]", &["line 6", "mean `inflow`"]);
    assert_refused("[edges]\nwest = { levle = 11 }", &["line 6", "mean `level`"]);
    assert_refused("[edges]\nall = \"walls\"", &["line 6", "mean `wall`"]);
    assert_refused("[[gauge]]\nat = [1, 1]\n[[gauge]]\nNAME = \"b\"", &["line 8", "gauge[1]", "mean `name`"]);
    assert_refused("[solver]\nflux = \"HLL\"", &["line 6", "mean `hllc`"]);
    assert_refused("[output]\nhazards = [\"cars\"]", &["line 6", "mean `car`"]);
    assert_refused("title = \"Late\"", &["line 5", "above the first [table]"]);
    assert_whole_refused("version = 2\nnovelty = 1", &["line 1", "upgrade"]);
    assert_whole_refused("version = 1\nduration = 1", &["`terrain` is missing"]);
}

#[test]
fn those_in_danger_are_checked_before_the_run() {
    assert_refused("[[criterion]]\nname = 'tom'\nlike = 'adult'\nheight = 180", &["line 8", "height", "180"]);
    assert_refused("[[criterion]]\nname = 'car'\nlike = 'suv'", &["line 6", "already"]);
    assert_refused("[[criterion]]\nname = '../x'\nlike = 'suv'", &["line 6", "small letters"]);
    assert_refused("[[object]]\nsubject = 'defra'\nat = [5, 5]", &["line 6", "no person or vehicle"]);
    assert_refused("[[object]]\nsubject = 'car'\ncount = 4000000000", &["10000"]);
    assert_refused("[[force]]\nat = [5, 5]", &["force[0]", "radius"]);
    assert_refused("[[exposure]]\nvalue = 5\ncurve = 'residential_eurpe'", &["line 7", "mean `residential_europe`"]);
    assert_refused("[[exposure]]\nsubject = 'aidr'", &["line 6", "no mean"]);
    assert_refused("[[evacuation.refuge]]\nname = 'Hall'\nat = [500, 5]", &["line 7", "Hall"]);
}

#[test]
fn slips_in_writing_toml_get_their_own_advice() {
    assert_refused("[output]\ninterval = 2min", &["line 6", "in quotes"]);
    assert_refused("[roughness]\nmanning = 0,035", &["line 6", "decimal point"]);
    assert_refused("[roughness]\nmanning = \"0.035\"", &["line 6", "without quotes"]);
    assert_refused("[rain]\nintensity = \"50 mm/h\"", &["line 6", "or a unit"]);
    assert_refused("[rain]\nintensity = “rain.csv”", &["line 6", "straight quotes"]);
    assert_refused("[rain]\nintensity = \"C:\\data\\rain.csv\"", &["line 6", "single quotes"]);
    assert_refused("cell_size =\u{a0}2", &["line 5", "non-breaking"]);
    assert_refused("cell_size = 2\r[rain]", &["line 5", "line endings"]);
    assert_refused("[edges]\nwest = \"tide.csv\"", &["line 6", "{ level = "]);
    assert_refused("[inflow]\nat = [1, 1]", &["line 5", "double brackets"]);
    assert_refused("[[gauge]]\nat = [1, 2, 3]", &["line 6", "[x, y]"]);
    for number in ["nan", "inf", "-inf", "1e999", "99999999999999999999", "01:30:00"] {
        assert_refused(&format!("cell_size = {number}"), &["line 5"]);
    }
}

#[test]
fn a_missing_file_is_named_with_the_key_that_asks_for_it() {
    assert_refused("[rain]\nintensity = \"storm.csv\"", &["line 6", "rain.intensity", "storm.csv", "missing"]);
    assert_refused("[initial]\ndepth = \"\"", &["line 6", "empty"]);
}

#[test]
fn what_misses_the_map_is_named() {
    let inflow = |place| format!("[[inflow]]\nname = \"Brook\"\ndischarge = 1\n{place}");
    assert_refused(&inflow("at = [900, 5]"), &["line 8", "Brook", "off the map", "x = 0 to 60"]);
    assert_refused(&inflow("at = [5, 55]"), &["Brook", "east, then north"]);
    assert_refused(&inflow("line = [[900, 0], [900, 40]]"), &["Brook", "off the map"]);
    assert_refused(&inflow("line = [[30, 0], [30, 40]]\ntowards = [30, 20]"), &["towards", "neither side"]);
    assert_refused("[[boundary]]\nline = [[900, 0], [900, 40]]\nlevel = 11", &["boundary[0]", "outline"]);
    assert_refused(&format!("{LEVEE}[[breach]]\nat = [5, 5]\ntime = 0"), &["breach[0].at", "on no levee"]);
    assert_refused("[[gate]]\nat = [30, 5]\nwidth = 1", &["gate[0].at", "on no levee"]);
}

#[test]
fn a_level_below_the_bed_is_refused_wherever_it_is_given() {
    for (rest, key) in [
        ("[initial]\nlevel = 2", "initial.level"),
        ("[[initial.water]]\nlevel = 2\nat = [5, 5]", "initial.water[0].level"),
        ("[edges]\nwest = { level = 2 }", "edges.west.level"),
        ("[edges]\nwest = { tide = [[0, 1], [60, 2]] }", "edges.west.tide"),
        ("[edges]\neast = { rating = [[0, 0], [2, 9]] }", "edges.east.rating"),
        ("[[levee]]\nline = [[30, 0], [30, 40]]\ncrest = 2", "levee[0].crest"),
        ("[[dam]]\nline = [[30, 0], [30, 40]]\ncrest = 2\nthickness = 5", "dam[0].crest"),
        ("[[pump]]\nfrom = [5, 5]\ndischarge = 1\nstart_level = 2", "pump[0].start_level"),
        (&format!("{LEVEE}[[gate]]\nat = [30, 5]\nwidth = 1\nopen_level = 2"), "gate[0].open_level"),
        (&format!("{LEVEE}[[breach]]\nat = [30, 5]\nlevel = 2"), "breach[0].level"),
        (&format!("{LEVEE}thickness = 9\n[[breach]]\nat = [30, 5]\ntime = 0\nbottom = 2"), "breach[0].bottom"),
    ] {
        assert_refused(rest, &[key, "below the"]);
    }
}

#[test]
fn settings_that_contradict_are_refused_by_name() {
    assert_refused("[rain]\nintensity = [[0, 1], [60, 2], [30, 1]]", &["rain.intensity", "goes back from 60 s to 30"]);
    assert_refused("[roughness]\nmanning = 30", &["roughness.manning", "Strickler", "0.0333"]);
    assert_refused("[roughness]\nmanning = \"terrain.asc\"", &["in terrain.asc", "Strickler"]);
    assert_refused("[initial]\ndepth = 1\nlevel = 11", &["`depth` and `level`"]);
    assert_refused("[initial]\nu = 1", &["no water"]);
    assert_refused("[rain]\nintensity = 1\nzones = \"codes.asc\"", &["rain.zones", "no zone"]);
    assert_refused("[[pump]]\nfrom = [1, 1]\nto = [2, 2]\ndischarge = 1", &["pump[0].to", "draws from"]);
    assert_refused(&format!("{LEVEE}[[breach]]\nat = [30, 5]"), &["breach[0]", "nothing sets it off"]);
}

#[test]
fn what_is_probably_not_meant_gets_a_warning() {
    for (rest, word) in [
        ("[rain]\nintensity = [[100, 5], [200, 5]]", "after the run has ended"),
        (&format!("{LEVEE}[[breach]]\nat = [30, 5]\ntime = 90"), "after the run has ended"),
        ("[[initial.water]]\nat = [55, 5]\nlevel = 10.2", "open east edge"),
        ("[land_use]\nfile = \"codes.asc\"\nclass = [{ name = \"frest\" }]", "mean `forest`"),
    ] {
        let warnings = open(&format!("{START}{rest}")).unwrap().warnings().join("\n");
        assert!(warnings.contains(word), "{warnings}");
    }
}

#[test]
fn absurd_sizes_are_refused_in_few_words() {
    assert_refused("cell_size = 0.001", &["too many cells", "cell_size = 0.015"]);
    assert_refused("cell_size = 200", &["line 3", "cell_size of 200 m", "larger than the terrain"]);
    assert_refused("[output]\ninterval = 1e-6", &["output.interval", "too many rows"]);
    assert_refused(&"[[pump]]\nfrom = [1, 1]\ndischarge = 1\n".repeat(1001), &["pump", "limit is 1000"]);
    let zigzag = "[0, 0], [60, 40], ".repeat(5001);
    assert_refused(&format!("[[section]]\nline = [{zigzag}]"), &["section[0].line", "10000 points"]);
    assert_refused(&" ".repeat(20_000_000), &["flood.toml", "20 MB"]);
    let long = "x".repeat(100_000);
    for rest in [format!("{long} = 1"), format!("cell_size = \"{long}\""), format!("a = {}", "[".repeat(100_000))] {
        assert_refused(&rest, &["line 5"]);
    }
}

/// Either the scenario is refused in plain words, or it takes some steps and keeps its water.
fn assert_refused_or_sound(scenario: Result<Scenario>, files: &dyn floodstep::scenario::Files, change: &str) {
    match scenario.and_then(|scenario| Simulation::new(scenario, files, 1)) {
        Err(error) => {
            let message = error.to_string();
            let jargon = ["f64", "u32", "u16", "sequence", "struct", "enum", "variant", "NaN", " inf "];
            // That is a damage curve's name.
            let words = message.replace("infrastructure_europe", "");
            assert!(message.len() < 600 && !jargon.iter().any(|word| words.contains(word)), "{change}: {message}");
        }
        Ok(mut simulation) => {
            let progress = simulation.advance(f64::INFINITY, |progress| progress.steps < 5);
            let error = simulation.summary(0.0).volume_m3.relative_error;
            assert!(progress.is_ok() && error < 1e-5, "{change}: {progress:?}, volume error {error}");
        }
    }
}

#[test]
fn no_value_anywhere_makes_a_panic_or_a_broken_run() {
    let files = files();
    let numbers = [0.0, -1.0, 1e-300, 1e-30, 1e30, -1e30, f64::MAX].map(Value::from);
    let others = [json!("x"), json!(true), json!([]), json!({}), Value::Null];
    for scenario in SCENARIOS.map(object) {
        for pointer in pointers(&scenario, String::new()) {
            let is_number = scenario.pointer(&pointer).unwrap().is_number();
            for value in others.iter().chain(numbers.iter().take(if is_number { numbers.len() } else { 1 })) {
                let mut changed = scenario.clone();
                *changed.pointer_mut(&pointer).unwrap() = value.clone();
                // A mark for missing data may well be huge.
                let is_huge = is_number
                    && !pointer.ends_with("nodata")
                    && value.as_f64().is_some_and(|number| number.abs() >= 1e30);
                let changed = Scenario::from_value(changed);
                let is_accepted = || changed.clone().and_then(|scenario| Simulation::new(scenario, &files, 1)).is_ok();
                assert!(!is_huge || !is_accepted(), "{pointer} = {value} is accepted");
                assert_refused_or_sound(changed, &files, &format!("{pointer} = {value}"));
            }
        }
    }
}

#[test]
fn a_scenario_that_is_cut_short_makes_no_panic() {
    let (whole, files) = (text("every-key.toml"), files());
    for (end, _) in whole.char_indices().step_by(7) {
        assert_refused_or_sound(Scenario::from_toml("cut.toml", &whole[..end]), &files, &format!("{end} bytes"));
    }
}

#[test]
fn a_saved_run_that_is_damaged_or_of_another_flood_changes_nothing() {
    let mut simulation = open(&text("every-key.toml")).unwrap();
    let at_start = simulation.save();
    simulation.advance(1.0, |_| true).unwrap();
    let present = simulation.save();
    let files = files();
    let mut refuse = |bytes: &[u8]| simulation.restore("run.bin", bytes, &files).unwrap_err().to_string();
    for place in (0..40).chain((40..at_start.len()).step_by(997)) {
        let mut flipped = at_start.clone();
        flipped[place] ^= 4;
        assert!(refuse(&flipped).starts_with("run.bin") && refuse(&at_start[..place]).starts_with("run.bin"));
    }
    assert!(refuse(&open(START).unwrap().save()).contains("another scenario"));
    assert!(simulation.save() == present);
}
