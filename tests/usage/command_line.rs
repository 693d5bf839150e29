//! The command line, driven as a user would.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use approx::assert_relative_eq;
use floodstep::formats::read_raster;
use serde_json::Value;
use tempfile::TempDir;

/// A walled, level yard of 40 × 20 m, on which 36 mm/h falls for 1,000 s: 10 mm, or 8 m³.
const YARD: &str = r#"version = 1
duration = 1000

[terrain]
file = "terrain.asc"

[edges]
all = "wall"

[rain]
intensity = "rain.csv"

[[gauge]]
name = "middle"
at = [1020, 2010]
"#;

const INFLOW: &str = "\n[[inflow]]\nat = [1005, 2005]\nradius = 3\ndischarge = 0.5\n";
const RUN: &str = "run yard/scenario.toml --out out";

/// A working folder, with the scenario and its files in `yard/`.
struct Desk(TempDir);

impl Desk {
    fn with(scenario: &str) -> Self {
        let desk = Self(TempDir::new().unwrap());
        fs::create_dir(desk.path("yard")).unwrap();
        let header = "ncols 20\nnrows 10\nxllcorner 1000\nyllcorner 2000\ncellsize 2\n";
        desk.write("yard/terrain.asc", header.to_string() + &("5 ".repeat(20) + "\n").repeat(10));
        desk.write("yard/rain.csv", "time_min,rain_mm_per_h\n0,36\n60,36\n");
        desk.write("yard/scenario.toml", scenario);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    fn summary(&self, folder: &str) -> Value {
        serde_json::from_slice(&self.read(&format!("{folder}/summary.json"))).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_floodstep"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command
    }

    /// Standard output of a command that must succeed.
    #[track_caller]
    fn ok(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(arguments)).unwrap()
    }

    #[track_caller]
    fn fails(&self, arguments: &str, status: i32, words: &[&str]) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        assert!(words.iter().all(|word| message.contains(word)), "{arguments}: {message}");
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn run_writes_the_maps_gauges_and_summary_of_rain_on_a_yard() {
    let desk = Desk::with(YARD);
    assert!(desk.ok(RUN).contains("Simulated 0:16:40"));

    let summary = desk.summary("out");
    assert_eq!(summary["cells"], 200);
    assert_relative_eq!(number(&summary["volume_m3"]["final"]), 8.0, max_relative = 1e-5);
    for (name, expected) in [("max_depth", 0.01), ("final_depth", 0.01), ("max_level", 5.01), ("max_speed", 0.0)] {
        let map = read_raster(name, &desk.read(&format!("out/{name}.tif"))).unwrap();
        assert_eq!((map.grid.west, map.grid.north, map.grid.width), (1000.0, 2020.0, 20));
        assert!(map.values.iter().all(|value| (value - expected).abs() < 1e-5), "{name}: {}", map.values[0]);
    }
    for name in ["max_unit_discharge", "arrival_time", "max_hazard_adult", "max_hazard_suv"] {
        assert!(desk.read(&format!("out/{name}.tif")).starts_with(b"II*"));
    }
    let gauges = String::from_utf8(desk.read("out/gauges.csv")).unwrap();
    assert!(gauges.starts_with("gauge,time_s,depth_m,level_m,u_m_s,v_m_s\nmiddle,0,0,5,0,0\n"), "{gauges}");
    assert!(fs::read_dir(desk.path("out")).unwrap().all(|file| file.unwrap().path().extension().unwrap() != "part"));
}

#[test]
fn threads_lanes_and_a_checkpoint_change_no_result() {
    let desk = Desk::with(&format!("{YARD}{INFLOW}"));
    desk.ok(&format!("{RUN} --threads 1"));
    assert!(desk.ok("run yard/scenario.toml --out part --until 5min --save state").contains("Stopped at 0:05:0"));
    assert!((300.0..310.0).contains(&number(&desk.summary("part")["time_s"])));
    desk.ok("run yard/scenario.toml --out rest --resume state --threads 2");
    desk.ok("run yard/scenario.toml --out scalar --simd scalar --threads 1");
    desk.ok("run yard/scenario.toml --out baseline --simd baseline --threads 1");
    for name in ["max_depth.tif", "max_speed.tif", "final_depth.tif", "arrival_time.tif", "gauges.csv"] {
        for other in ["rest", "scalar", "baseline"] {
            assert!(
                desk.read(&format!("out/{name}")) == desk.read(&format!("{other}/{name}")),
                "{other}/{name} differs"
            );
        }
    }

    desk.write("cut", &desk.read("state")[..100]);
    desk.fails(&format!("{RUN} --resume cut"), 1, &["cut"]);
}

#[test]
fn a_bad_terrain_file_is_named_and_nothing_is_written() {
    let desk = Desk::with(YARD);
    let whole = desk.read("yard/terrain.asc");
    let vast = b"ncols 100000\nnrows 100000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2 3";
    for (bytes, cause) in [(&whole[..200], "cut short"), (&[], "empty"), (vast, "too large")] {
        desk.write("yard/terrain.asc", bytes);
        desk.fails(RUN, 1, &["terrain.asc", cause]);
    }
    // The file is a hole, which takes no room on the disk. A raster may be that large, but not all zeros.
    fs::File::create(desk.path("yard/terrain.asc")).unwrap().set_len(3 << 30).unwrap();
    desk.fails(RUN, 1, &["terrain.asc", "neither a GeoTIFF nor"]);
    fs::remove_file(desk.path("yard/terrain.asc")).unwrap();
    desk.fails(RUN, 1, &["terrain.asc", "no such file"]);
    assert!(!desk.path("out").exists());
}

#[test]
fn a_mistake_in_the_scenario_is_named() {
    let unknown_key = YARD.replace("intensity", "intensty");
    Desk::with(&unknown_key).fails(RUN, 1, &["scenario.toml", "line 11", "intensty", "intensity"]);
    let off_the_map = format!("{YARD}{}", INFLOW.replace("1005", "77"));
    Desk::with(&off_the_map).fails(RUN, 1, &["inflow", "77"]);

    let desk = Desk::with(YARD);
    desk.write("yard/rain.csv", "0,1\n60,1\n30,1\n");
    desk.fails(RUN, 1, &["rain.csv, line 3", "goes back"]);
    fs::File::create(desk.path("vast.toml")).unwrap().set_len(1 << 29).unwrap();
    desk.fails("run vast.toml --out out", 1, &["vast.toml", "20 MB"]);
    desk.fails("run absent.toml --out out", 1, &["absent.toml", "no such file"]);
    desk.fails("run yard --out out", 1, &["yard", "folder"]);
    desk.fails(&format!("{RUN} --threads 0"), 2, &["--threads"]);
    desk.fails(&format!("{RUN} --until soon"), 2, &["--until", "soon"]);
}

#[test]
fn places_to_write_are_checked_before_the_run() {
    let desk = Desk::with(YARD);
    desk.fails("run yard/scenario.toml --out yard/rain.csv", 1, &["rain.csv", "folder cannot be made"]);
    desk.fails(&format!("{RUN} --save absent/state"), 1, &["state", "cannot be written"]);
    desk.fails(&format!("{RUN} --save yard/terrain.asc"), 1, &["terrain.asc", "would replace it"]);
    fs::create_dir(desk.path("out/gauges.csv")).unwrap();
    desk.fails(RUN, 1, &["gauges.csv", "cannot be written"]);
    assert!(!desk.path("out/summary.json").exists());
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_results_so_far_and_a_checkpoint() {
    use std::process::Stdio;
    use std::time::Duration;

    let desk = Desk::with(
        &YARD
            .replace("duration = 1000", "duration = \"2000h\"\n[output]\ninterval = 3600")
            .replace("\"rain.csv\"", "36"),
    );
    let mut child = desk.command(&format!("{RUN} --threads 1 --save state")).stdout(Stdio::null()).spawn().unwrap();
    // The folder is made once Ctrl-C is being watched for.
    while !desk.path("out").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(10));
    }
    assert!(Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));

    let stopped_at = number(&desk.summary("out")["time_s"]);
    assert!(stopped_at > 0.0 && stopped_at < 7.2e6);
    desk.ok(&format!("{RUN} --resume state --until {}", stopped_at + 1.0));
    assert!(number(&desk.summary("out")["time_s"]) >= stopped_at + 1.0);
}

#[test]
fn hazard_gives_the_published_critical_speeds() {
    let desk = Desk::with(YARD);
    // Xia et al. (2018).
    for (criterion, depth, printed) in [("adult", 0.5, 1.3), ("child", 0.5, 0.8), ("car", 0.4, 1.3), ("suv", 0.4, 3.7)]
    {
        let rating = desk.json(&format!("hazard --criterion {criterion} --depth {depth} --speed 0.2 --json"));
        assert_relative_eq!(number(&rating["critical_speed_m_s"]), printed, max_relative = 0.06);
    }
    let still = "hazard --criterion adult --depth 0.6 --speed 0";
    assert_relative_eq!(number(&desk.json(&format!("{still} --json"))["value"]), 0.6 / 1.2, max_relative = 1e-6);
    assert_eq!(number(&desk.json(&format!("{still} --json --no-depth-limit"))["value"]), 0.0);
    assert!(desk.ok(still).contains("0.50"));
    desk.fails("hazard --criterion adult --depth -1 --speed 0", 1, &["depth"]);
    desk.fails("hazard --criterion horse --depth 1 --speed 0", 2, &["horse", "adult"]);
}

#[test]
fn hazard_takes_any_criterion_a_body_of_ones_own_and_the_waters_past() {
    let desk = Desk::with(&format!("{YARD}[[criterion]]\nname = 'anna'\nlike = 'adult'\nheight = 1.26\nmass = 25.5\n"));
    let rate = |rest: &str| desk.json(&format!("hazard --json --criterion {rest}"));
    assert_eq!(rate("aidr --depth 1 --speed 0.8")["class"], "H4");
    assert_eq!(rate("defra --depth 0.5 --speed 1")["value"], 1.75);
    for who in ["adult --height 1.26 --mass 25.5", "anna --scenario yard/scenario.toml"] {
        let speed = &rate(&format!("{who} --depth 0.3 --speed 1"))["critical_speed_m_s"];
        assert_relative_eq!(number(speed), 1.338, epsilon = 1e-3);
    }
    assert_relative_eq!(number(&rate("rice --depth 0.7 --duration 3.5d")["value"]), 0.6, epsilon = 0.01);
    assert_relative_eq!(number(&rate("mortality --depth 4 --speed 0 --rise-rate 1")["value"]), 0.396, epsilon = 1e-3);
    assert!(desk.ok("hazard --criterion adult --depth 0.5 --speed 9").contains("outside the tested range"));
    assert!(desk.ok("hazard --list").contains("usbr_house"));
    desk.fails("hazard --criterion adult --height 17 --depth 1 --speed 1", 1, &["height", "17"]);
    desk.fails("hazard --criterion rice --depth 1 --speed 1", 1, &["duration"]);
}

#[test]
fn a_run_writes_the_seed_that_it_drew_into_the_scenario() {
    let desk = Desk::with(&format!("{YARD}\n# Parked.\n[[object]]\nsubject = 'car'\ncount = 5\n"));
    let written = desk.read("yard/scenario.toml");
    desk.ok("hazard --list --scenario yard/scenario.toml");
    assert_eq!(desk.read("yard/scenario.toml"), written);
    assert!(desk.ok(RUN).contains("Of 5 people and vehicles, 0 gave way."));
    let scenario = String::from_utf8(desk.read("yard/scenario.toml")).unwrap();
    assert!(scenario.starts_with(YARD) && scenario.contains("# Parked.") && scenario.contains("seed = "), "{scenario}");
    desk.ok("run yard/scenario.toml --out again");
    assert_eq!(desk.read("out/objects.csv"), desk.read("again/objects.csv"));
}

#[test]
fn info_says_how_a_file_was_understood() {
    let desk = Desk::with(YARD);
    assert!(desk.ok("info yard/terrain.asc").contains("20 × 10 cells of 2 m"));
    assert!(desk.ok("info yard/rain.csv").contains("36 mm\n"));
    let info = desk.json("info yard/terrain.asc --json");
    assert_eq!((&info["kind"], &info["north"], &info["missing"]), (&"raster".into(), &2020.0.into(), &0.into()));
    desk.fails("info absent.tif", 1, &["absent.tif", "no such file"]);
}

#[test]
fn an_example_is_written_ready_to_run_and_never_over_an_edited_file() {
    let desk = Desk::with(YARD);
    assert!(desk.ok("example").starts_with("village"));
    desk.ok("example village --out village");
    desk.ok("run village/scenario.toml --out out --until 2");
    assert!(number(&desk.summary("out")["time_s"]) >= 2.0);

    desk.fails("example village --out yard", 1, &["scenario.toml", "another file"]);
    assert_eq!(desk.read("yard/scenario.toml"), YARD.as_bytes());
    desk.fails("example atlantis --out new", 1, &["atlantis", "village"]);
}

#[test]
fn a_packed_project_runs_and_resumes_without_its_folder() {
    let desk = Desk::with(&YARD.replace("rain.csv", "../rain.csv"));
    fs::rename(desk.path("yard/rain.csv"), desk.path("rain.csv")).unwrap();
    desk.ok(RUN);
    desk.ok("run yard/scenario.toml --out half --until 500 --save half.run");
    desk.fails("pack yard/scenario.toml --out rain.csv", 1, &["one of the files to pack"]);
    assert!(desk.ok("pack yard/scenario.toml --checkpoint half.run --out yard.zip").contains("inputs/rain.csv"));
    fs::remove_dir_all(desk.path("yard")).unwrap();
    fs::remove_file(desk.path("rain.csv")).unwrap();

    desk.ok("run yard.zip --out again");
    desk.ok("run yard.zip --resume yard.zip --out resumed --until 1");
    assert!(desk.summary("resumed")["time_s"].as_f64().unwrap() >= 500.0);
    desk.ok("run yard.zip --resume yard.zip --out resumed");
    for folder in ["again", "resumed"] {
        assert!(desk.read(&format!("{folder}/gauges.csv")) == desk.read("out/gauges.csv"));
    }
}

#[test]
fn a_project_reads_no_file_that_lies_beside_it() {
    let desk = Desk::with(YARD);
    let terrain = desk.read("yard/terrain.asc");
    for rain in ["rain.csv", "../yard/rain.csv", desk.path("yard/rain.csv").to_str().unwrap()] {
        let scenario = YARD.replace("\"rain.csv\"", &format!("'{rain}'"));
        let entries = [("scenario.toml", scenario.as_bytes()), ("terrain.asc", &terrain)];
        desk.write("yard/flood.zip", floodstep::formats::archive::write_zip(entries).unwrap());
        desk.fails("run yard/flood.zip --out out", 1, &["flood.zip", "Put that file in the zip"]);
    }
}

#[test]
fn flags_choose_the_files_and_a_history_grows_on_the_disk() {
    let desk = Desk::with(YARD);
    desk.ok(&format!("{RUN} --formats ascii,netcdf --layers bed,max_depth --history-interval 5min"));
    let mut names: Vec<_> = fs::read_dir(desk.path("out")).unwrap().map(|file| file.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["bed.asc", "gauges.csv", "history.nc", "max_depth.asc", "summary.json"]);
    // A frame at 0, 300, 600 and 900 s, and one at the end. The count is in the file's second four bytes.
    assert_eq!(desk.read("out/history.nc")[..8], *b"CDF\x02\0\0\0\x05");
    desk.fails(&format!("{RUN} --layers max_dpth"), 1, &["mean `max_depth`"]);
    desk.fails(&format!("{RUN} --history-interval 60"), 1, &["Add netcdf"]);
    desk.fails(&format!("{RUN} --formats shapefile"), 2, &["geojson_wgs84"]);
}

#[test]
fn info_takes_the_settings_of_a_series() {
    let desk = Desk::with(YARD);
    desk.write("q.csv", "01/02/2024;7;0,5\n02/02/2024;7;1,5\n");
    desk.fails("info q.csv --column 3", 1, &["`dates`"]);
    let info = desk.json("info q.csv --column 3 --dates day_first --unit l/s --json");
    assert_relative_eq!(info["total"].as_f64().unwrap(), 86.4, max_relative = 1e-12);
}

#[test]
fn a_link_runs_to_the_same_bytes_as_its_scenario() {
    let desk = Desk::with(&(YARD.to_owned() + INFLOW));
    let link = desk.ok("link yard/scenario.toml --app https://example.org/floodstep/");
    assert!(link.starts_with("https://example.org/floodstep/#flood=1."), "{link}");
    desk.ok(RUN);
    desk.ok(&format!("run {} --out linked", link.trim()));
    assert_eq!(desk.read("linked/max_depth.tif"), desk.read("out/max_depth.tif"));
    desk.fails(&format!("run {} --out cut", &link[..90]), 1, &["the link", "cut short"]);
}

#[test]
fn compare_halves_the_cells_or_maps_the_difference_of_two_floods() {
    let desk = Desk::with(YARD);
    let halved = desk.json("compare yard/scenario.toml --json");
    assert_eq!([number(&halved["before"]["cell_size_m"]), number(&halved["after"]["cell_size_m"])], [2.0, 1.0]);
    assert_relative_eq!(number(&halved["after"]["gauges"][0]["depth_m"]), 0.01, max_relative = 1e-4);

    desk.write("yard/wetter.toml", YARD.replace("\"rain.csv\"", "108"));
    assert!(desk.ok("compare yard/scenario.toml yard/wetter.toml --difference more.tif").contains("+0.020"));
    let difference = read_raster("more.tif", &desk.read("more.tif")).unwrap();
    assert!(difference.values.iter().all(|value| (value - 0.02).abs() < 1e-5));
    desk.fails("compare yard/scenario.toml yard/wetter.toml --difference yard/terrain.asc", 1, &["own files"]);
}
