//! Cantero 2019's three models of a dike, against exact solutions and the paper's findings.

use approx::assert_relative_eq;
use floodstep::scenario::examples;
use floodstep::{Scenario, Simulation};

use crate::support::*;

const CURVED: &str = "dike.model = 'non_hydrostatic'\nroughness.manning = 0";

#[test]
fn a_solitary_wave_keeps_its_speed_and_its_height() {
    // Exact for a pressure that is linear over the depth.
    let (height, speed) = (0.2, (G * 1.2f64).sqrt());
    let wave = |x: f64| height / ((x - 20.0) * (height / 1.2f64).sqrt()).cosh().powi(2);
    let place = Place::new(1600, 1, 0.05, |_, _| 0.0)
        .with("depth.tif", |x, _| 1.0 + wave(x))
        .with("u.tif", |x, _| speed * wave(x) / (1.0 + wave(x)));
    let flood = place.run(
        12.0,
        &format!("{CURVED}\n{WALLED}\nsolver.courant = 0.2\ninitial = {{ depth = 'depth.tif', u = 'u.tif' }}"),
    );
    let (depths, top) = (flood.read("depth").unwrap(), flood.most("depth"));
    let reached = 0.05 * (depths.iter().position(|&depth| f64::from(depth) == top).unwrap() as f64 + 0.5);
    println!(
        "solitary wave: speed {:.4} of exact, height {:.4}",
        (reached - 20.0) / 12.0 / speed,
        (top - 1.0) / height
    );
    assert_relative_eq!((reached - 20.0) / 12.0, speed, max_relative = 0.02);
    assert_relative_eq!(top - 1.0, height, max_relative = 0.1);
}

#[test]
fn a_round_crest_passes_more_water_than_hydrostatics_allows() {
    // Sivakumaran's Gaussian hump, which has a radius of 0.288 m at its top.
    let place = Place::new(400, 1, 0.01, |x, _| 0.2 * (-0.5 * ((x - 2.0) / 0.24).powi(2)).exp());
    let keys = "edges = { all = 'wall', west = { tide = 0.34 }, east = 'open' }\ninitial.water = [{ level = 0.2, at = [0.5, 0.005] }]
                solver.courant = 0.4\nsection = [{ name = 'crest', line = [[2, 0], [2, 0.01]] }]";
    let [hydrostatic, curved] = ["roughness.manning = 0", CURVED].map(|model| {
        let flood = place.run(20.0, &format!("{model}\n{keys}"));
        let head = flood.at("level", 0.5, 0.005) - 0.2 + flood.at("speed", 0.5, 0.005).powi(2) / (2.0 * G);
        (flood.discharge("crest").abs() / 0.01 / (G * (2.0 * head / 3.0).powi(3)).sqrt(), head)
    });
    println!("discharge over critical, and head: {hydrostatic:?} {curved:?}");
    assert_relative_eq!(hydrostatic.0, 1.0, max_relative = 0.01);
    // Matthew (1963): 1 + 22/81 E/R.
    assert_relative_eq!(curved.0, 1.0 + 22.0 / 81.0 * curved.1 / 0.288, max_relative = 0.03);
    assert!(curved.0 > 1.04 * hydrostatic.0);
}

#[test]
fn a_heap_stays_put_below_its_friction_angle_and_slides_above_it() {
    let heap = |degrees: f64| {
        let keys = format!(
            "dike = {{ model = 'granular', height = 0.2, side_slope = {}, bed_friction = 26.5 }}",
            1.0 / degrees.to_radians().tan()
        );
        Place::new(200, 1, 0.02, |_, _| 0.0).run(5.0, &keys)
    };
    assert!(heap(26.0).read("bed_change").unwrap().iter().all(|&change| change == 0.0));
    let slid = heap(45.0).read("bed").unwrap();
    assert!(slid.windows(2).all(|pair| (pair[1] - pair[0]).abs() / 0.02 < 26.6f32.to_radians().tan()), "{slid:?}");
}

#[test]
fn schmockers_test_55_has_the_papers_pressures_and_crests() {
    let example = examples::load("dike").unwrap();
    let [exner, granular, curved] = ["exner", "granular", "non_hydrostatic"].map(|model| {
        let text = example.scenario.replace("non_hydrostatic", model);
        let mut flood = Simulation::new(Scenario::from_toml("dike", &text).unwrap(), &example.files, 1).unwrap();
        flood.until(6.0);
        assert!(
            flood.summary(0.0).carried[0].relative_error < 1e-5 && flood.summary(0.0).volume_m3.relative_error < 1e-5
        );
        let [bed, depth, sediment, pressure] =
            ["bed", "depth", "sediment", "bed_pressure"].map(|layer| flood.read(layer).unwrap()[..400].to_vec());
        // From the dike to a metre beyond it. Further on is the thin tip of the wave.
        let most = sediment[50..145].iter().copied().fold(0.0, f32::max);
        let crest = (0..400).max_by(|&a, &b| bed[a].total_cmp(&bed[b])).unwrap();
        println!("{model}: crest {} m at {crest}, most sediment {} kg/m³", bed[crest], most);
        let excess: Vec<_> = pressure.iter().zip(depth).map(|(head, depth)| head / depth).collect();
        (bed[crest], crest, excess, bed)
    });
    let (_, crest, excess, bed) = &curved;
    // The toe is where the downstream face bends up most.
    let bend = |at: &usize| bed[at - 3] + bed[at + 3] - 2.0 * bed[*at];
    let toe = (*crest..200).max_by(|a, b| bend(a).total_cmp(&bend(b))).unwrap();
    println!("pressure over hydrostatic: {} at the crest, {} at the toe {toe}", excess[*crest], excess[toe]);
    assert!(excess[*crest] < 1.0 && excess[toe] > 1.0);
    // The paper also has the lowest concentration from Exner's model. That is not reproduced: see docs/sediment.md.
    assert!(granular.0 < exner.0, "the granular model has the lower crest");
}
