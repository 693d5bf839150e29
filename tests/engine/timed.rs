//! Things that come and go during a run, and edits to a run that are repeated from the start.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use floodstep::{Scenario, Simulation};

use crate::support::{Place, Readings, WALLED, rough_ground};

const SQUARE: &str = "polygon = [[10, 2], [20, 2], [20, 12], [10, 12]]";

fn scenario(duration: f64, keys: &str) -> Scenario {
    let text = format!("version = 1\nduration = {duration}\nterrain.file = 'terrain.tif'\n{keys}");
    Scenario::from_toml("test.toml", &text).unwrap()
}

fn bits(simulation: &Simulation) -> Vec<Vec<u32>> {
    let layers = ["bed", "manning", "depth", "u", "v", "max_depth", "max_hazard_child"];
    layers.map(|layer| simulation.read(layer).unwrap().into_iter().map(f32::to_bits).collect()).into()
}

#[test]
fn a_levee_holds_from_its_time_and_until_its_end() {
    let place = Place::new(20, 4, 1.0, |_, _| 0.0);
    let keys = "inflow = [{ at = [3, 2], radius = 2, discharge = 0.2, time = 10, until = 110 }]
        levee = [{ line = [[10, 0], [10, 4]], height = 2, time = 10, until = 400 }]";
    let mut simulation = place.start(1200.0, &format!("{WALLED}\nroughness.manning = 0.2\n{keys}"));
    simulation.until(10.0);
    assert_eq!(simulation.most("depth"), 0.0);
    // 20 m³ stand on 40 m², and then on 80.
    simulation.until(390.0);
    assert_abs_diff_eq!(simulation.at("depth", 5.0, 2.0), 0.5, epsilon = 0.005);
    assert_eq!(simulation.at("depth", 15.0, 2.0), 0.0);
    simulation.until(1200.0);
    assert_abs_diff_eq!(simulation.at("depth", 15.0, 2.0), 0.25, epsilon = 0.005);
    assert!(simulation.features().is_empty());
}

#[test]
fn ground_that_is_raised_under_a_lake_displaces_its_volume() {
    let keys = format!(
        "{WALLED}\nroughness.manning = 0.3\ninitial.level = 1\nearthwork = [{{ {SQUARE}, raise = 0.6, time = 5 }}]"
    );
    let simulation = Place::new(30, 20, 1.0, |_, _| 0.0).run(900.0, &keys);
    assert_abs_diff_eq!(simulation.at("level", 2.0, 18.0), 1.0 + 0.6 * 100.0 / 600.0, epsilon = 0.003);
    assert_abs_diff_eq!(simulation.at("bed", 15.0, 5.0), 0.6, epsilon = 1e-6);
}

#[test]
fn a_rain_zone_gives_way_to_the_general_rain_outside_its_times() {
    let keys = format!(
        "{WALLED}\nrain = {{ intensity = 36, zone = [{{ {SQUARE}, intensity = 360, time = 20, until = 50 }}] }}"
    );
    let simulation = Place::new(30, 20, 1.0, |_, _| 0.0).run(100.0, &keys);
    assert_relative_eq!(simulation.account("rain zone 1").0, 100.0 * 1e-4 * 30.0, max_relative = 1e-5);
    assert_relative_eq!(simulation.account("rain").0, (600.0 * 100.0 - 100.0 * 30.0) * 1e-5, max_relative = 1e-5);
}

#[test]
fn an_edit_during_a_run_gives_the_bits_of_its_scenario_run_from_the_start() {
    let place = Place::new(30, 20, 1.0, rough_ground(&mut fastrand::Rng::with_seed(3)));
    let wall = "line = [[22, 0], [22, 20]], height = 1.5";
    let base = |levees: &str| {
        format!(
            "initial.level = 0.2\nlevee = [{levees}]\ngate = [{{ at = [22, 15], width = 2 }}]
             [[inflow]]\nat = [4, 10]\nradius = 3\ndischarge = 6\n
             [[breach]]\nat = [22, 5]\ntime = 2\nwidth = 3\nduration = 20\n"
        )
    };
    let first = base(&format!("{{ {wall} }}"));
    let edits = [
        first.clone() + "[[dam]]\nline = [[8, 0], [12, 20]]\nheight = 1\ntime = NOW",
        first.clone() + &format!("[[earthwork]]\n{SQUARE}\nraise = -1\nmanning = 0.1\ntime = NOW"),
        first.clone() + &format!("[[building]]\n{SQUARE}\ntime = NOW"),
        first.clone() + "[[boundary]]\nline = [[30, 0], [30, 20]]\ntide = 2\ntime = NOW",
        first.clone() + "[[breach]]\nat = [22, 10]\ntime = NOW\nduration = 4\nwidth = 2",
        first.clone() + "[[pump]]\nfrom = [4, 10]\ndischarge = 1\ntime = NOW",
        first.clone() + "[[inflow]]\nat = [15, 15]\ndischarge = 1\ntime = NOW",
        first.clone() + "[[section]]\nline = [[8, 0], [12, 20]]",
        base(&format!("{{ {wall}, until = NOW }}, {{ {wall}, weir_coefficient = 1, time = NOW }}")),
        base(&format!("{{ {wall}, until = NOW }}")),
    ];
    for keys in edits {
        let mut edited = place.start(30.0, &first);
        edited.until(11.3);
        let keys = keys.replace("NOW", &edited.progress().time.to_string());
        // Twice, and by way of another edit in the same instant.
        let other = first.clone() + &format!("[[building]]\n{SQUARE}\nheight = 2\ntime = {}", edited.progress().time);
        for keys in [&keys, &other, &keys] {
            edited.update(scenario(30.0, keys), &place.files).unwrap();
        }
        edited.until(20.0);
        let mut resumed = place.start(30.0, &keys);
        resumed.restore("run", &edited.save(), &place.files).unwrap();
        let repeated = place.run(30.0, &keys);
        for simulation in [&mut edited, &mut resumed] {
            simulation.until(30.0);
            assert!(bits(simulation) == bits(&repeated), "{keys}");
            assert_eq!(simulation.building_rows(), repeated.building_rows());
        }
    }
}

#[test]
fn the_past_cannot_be_changed() {
    let place = Place::new(30, 20, 1.0, |_, _| 0.0);
    let keys = "initial.level = 1\n[[levee]]\nline = [[5, 0], [5, 20]]\nheight = 2\n";
    let mut simulation = place.start(30.0, keys);
    simulation.until(10.0);
    for more in ["until = 5".to_owned(), format!("[[building]]\n{SQUARE}\ntime = 5"), format!("[[building]]\n{SQUARE}")]
    {
        let refusal = simulation.update(scenario(30.0, &(keys.to_owned() + &more)), &place.files).unwrap_err();
        assert!(refusal.to_string().contains("cannot change during a run"), "{refusal}");
    }
    let backwards = Simulation::new(scenario(30.0, &(keys.to_owned() + "time = 9\nuntil = 9")), &place.files, 1);
    assert!(backwards.err().unwrap().to_string().contains("line 9, levee[0].until"));
}

#[test]
fn an_earlier_moment_is_recalled_and_a_flood_is_summed_up() {
    // 1 mm a second, on 600 m².
    let keys = format!("{WALLED}\nrain.intensity = 3600\noutput.interval = 1\ngauge = [{{ at = [5, 5] }}]");
    let mut simulation = Place::new(30, 20, 1.0, |_, _| 3.0).start(960.0, &keys);
    simulation.keep_traces(1 << 20);
    simulation.until(960.0);
    let (depths, time) = simulation.recall("depth", 302.0).unwrap();
    assert!((296.0..=302.0).contains(&time), "{time}");
    assert_abs_diff_eq!(f64::from(depths[77]), time / 1000.0, epsilon = 0.001);
    // Still water counts against a child by its share of 0.5 m.
    assert_abs_diff_eq!(
        f64::from(simulation.recall("hazard_child", time).unwrap().0[77]),
        time / 500.0,
        epsilon = 0.002
    );
    assert!(simulation.recall("max_depth", 300.0).is_err());

    let overview = simulation.overview();
    let worst = overview.worst.unwrap();
    assert_eq!((worst.flooded_m2, worst.danger_m2["child"], worst.danger_m2["adult"]), (600.0, 600.0, 0.0));
    assert_abs_diff_eq!(overview.gauges[0].level_m.unwrap(), 3.96, epsilon = 1e-4);
    assert_abs_diff_eq!(overview.gauges[0].arrival_s.unwrap(), 10.0, epsilon = 1.0);
}
