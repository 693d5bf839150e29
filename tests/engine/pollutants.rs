//! Pollutants against exact solutions, and their bounds and ledger on rough ground.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use floodstep::Scenario;

use crate::support::*;

/// A kilogram for each metre of depth, centred on a point, with this variance (m²).
fn gaussian([east, north]: [f64; 2], variance: f64) -> impl Fn(f64, f64) -> f64 {
    move |x, y| (-((x - east).powi(2) + (y - north).powi(2)) / (2.0 * variance)).exp() / (2.0 * PI * variance)
}

#[test]
fn a_gaussian_spreads_drifts_and_decays_as_it_should() {
    let place = Place::new(120, 120, 1.0, |_, _| 0.0).with("dye.tif", gaussian([45.0, 45.0], 16.0));
    for [u, v] in [[0.0, 0.0], [1.0, 0.0], [0.8, 0.8]] {
        let keys = format!(
            "roughness.manning = 0\ninitial = {{ depth = 1, u = {u}, v = {v} }}\nedges.all = {{ level = 1 }}
             pollutant = [{{ name = 'dye', initial = 'dye.tif', diffusion = 0.5, half_life = 30 }}]"
        );
        let exact = gaussian([45.0 + 30.0 * u, 45.0 + 30.0 * v], 16.0 + 2.0 * 0.5 * 30.0);
        let error = place.run(30.0, &keys).l1_error("final_dye", &place.map(|x, y| 0.5 * exact(x, y)));
        println!("a Gaussian in a current of ({u}, {v}): {error:.4}");
        assert!(error < 0.03);
    }
}

#[test]
fn through_wetting_and_drying_a_uniform_one_stays_so_and_a_ragged_one_stays_in_its_bounds() {
    let mut random = fastrand::Rng::with_seed(8);
    for flux in FLUXES {
        let mut ground = rough_ground(&mut random);
        let place = Place::new(50, 40, 1.0, |x, y| 800.0 + ground(x, y))
            .with("ragged.tif", |_, _| 1.0 + f64::from(random.bool()));
        let keys = format!(
            "solver.flux = '{flux}'\nroughness.manning = 0.01\nlosses.rate = 2000
             initial.water = [{{ level = 803, polygon = [[0, 0], [15, 0], [15, 40], [0, 40]] }}]
             edges = {{ all = 'wall', east = 'open' }}
             inflow = [{{ name = 'brook', at = [30, 20], discharge = 1 }}]
             pump = [{{ from = [5, 5], to = [40, 30], discharge = 0.5 }}, {{ from = [8, 30], discharge = 0.5 }}]
             pollutant = [
                {{ name = 'even', initial = 3, diffusion = 0.2, source = [{{ water = 'brook', concentration = 3 }}] }},
                {{ name = 'ragged', initial = 'ragged.tif', source = [{{ water = 'brook', concentration = 1.5 }}] }},
             ]"
        );
        let mut flood = place.start(60.0, &keys);
        for time in 1..=60 {
            flood.until(time.into());
            let [depths, even, ragged] =
                ["depth", "final_even", "final_ragged"].map(|layer| flood.read(layer).unwrap());
            for cell in (0..depths.len()).filter(|&cell| depths[cell] > 0.0) {
                assert_relative_eq!(even[cell], 3.0, max_relative = 1e-5);
                assert!((1.0 - 1e-5..=2.0 + 2e-5).contains(&ragged[cell]), "{} at {time} s", ragged[cell]);
            }
        }
        let summary = flood.summary(0.0);
        assert!(summary.carried.iter().all(|balance| balance.relative_error < 1e-5), "{:?}", summary.carried);
        assert_relative_eq!(summary.carried[0].deposited_kg, 3.0 * flood.account("losses").1, max_relative = 1e-5);
    }
}

#[test]
fn drizzle_dilutes_a_deep_lake_though_a_step_is_below_rounding() {
    let keys =
        format!("{WALLED}\ninitial.depth = 20\nrain.intensity = 5\npollutant = [{{ name = 'salt', initial = 35 }}]");
    let flood = Place::new(3, 3, 1.0, |_, _| 0.0).run(3600.0, &keys);
    assert_relative_eq!(35.0 - flood.at("final_salt", 1.5, 1.5), 35.0 * 0.005 / 20.005, max_relative = 2e-3);
}

#[test]
fn it_settles_out_and_does_not_spread_through_a_levee() {
    let keys = format!(
        "{WALLED}\ninitial.depth = 2\nlevee = [{{ line = [[10, 0], [10, 4]], crest = 3 }}]\npollutant = [{{ name = 'silt', \
         initial = 1, polygon = [[0, 0], [10, 0], [10, 4], [0, 4]], diffusion = 1, settling = 0.01 }}]"
    );
    let flood = Place::new(20, 4, 1.0, |_, _| 0.0).run(200.0, &keys);
    assert_relative_eq!(flood.at("ground_silt", 9.5, 2.5), 2.0 * (1.0 - (-1f64).exp()), max_relative = 1e-3);
    assert_eq!((flood.at("max_silt", 9.5, 2.5), flood.at("max_silt", 10.5, 2.5)), (1.0, 0.0));
    assert!(flood.at("arrival_silt", 10.5, 2.5).is_nan());
}

#[test]
fn a_tank_fails_at_its_depth_and_a_spill_waits_for_water() {
    // The water rises 1 mm a second.
    let keys = format!(
        "{WALLED}\nrain.intensity = [[0, 0], [10, 0], [10, 3600], [900, 3600]]\noutput.interval = 1
         pollutant = [{{ name = 'oil' }}, {{ name = 'dye' }}]
         tank = [{{ pollutant = 'oil', at = [1, 1], mass = 90, depth = 0.2 }}, {{ pollutant = 'oil', at = [5, 5], mass = 7, speed = 1 }}]
         spill = [{{ pollutant = 'dye', at = [3, 3], mass = 40, duration = 800 }}]"
    );
    let flood = Place::new(3, 3, 2.0, |_, _| 0.0).run(400.0, &keys);
    assert_relative_eq!(flood.at("arrival_oil", 1.0, 1.0), 210.0, epsilon = 2.5);
    let masses: Vec<_> = flood.summary(0.0).carried.iter().map(|balance| balance.in_water_kg).collect();
    assert_relative_eq!(&masses[..], &[90.0, 20.0][..], max_relative = 1e-5);
}

#[test]
fn a_spill_that_is_added_during_a_run_gives_what_a_replay_does() {
    let place = Place::new(30, 10, 1.0, |x, _| -0.01 * x);
    let keys = "inflow = [{ at = [2, 5], discharge = 1 }]\npollutant = [{ name = 'dye', source = [{ water = 'inflow 1', concentration = 1 }] }]";
    let mut live = place.start(20.0, keys);
    live.until(7.3);
    let more = format!("{keys}\nspill = [{{ at = [5, 5], mass = 3, time = {} }}]", live.progress().time);
    let text = format!("version = 1\nduration = 20\nterrain.file = 'terrain.tif'\n{more}");
    live.update(Scenario::from_toml("test.toml", &text).unwrap(), &place.files).unwrap();
    live.until(20.0);
    assert_eq!(live.read("max_dye").unwrap(), place.run(20.0, &more).read("max_dye").unwrap());
}

#[test]
fn mistakes_are_refused_by_name() {
    let cases = [
        ("pollutant = [{ name = '../up' }]", "pollutant[0].name"),
        ("pollutant = [{ name = 'depth' }]", "pollutant[0].name"),
        ("pollutant = [{ name = 'dye' }, { name = 'Dye' }]", "pollutant[1].name"),
        ("pollutant = [{ name = 'dye', initial = -1 }]", "pollutant[0].initial"),
        ("spill = [{ at = [1, 1], mass = 1 }]", "Add a [[pollutant]]"),
        (
            "pollutant = [{ name = 'dye' }]\nspill = [{ at = [1, 1], mass = 1, pollutant = 'die' }]",
            "Did you mean `dye`",
        ),
        ("pollutant = [{ name = 'dye' }]\ntank = [{ at = [1, 1], mass = 1 }]", "nothing makes it fail"),
    ];
    for (keys, part) in cases {
        let message = Place::new(3, 3, 1.0, |_, _| 0.0).refusal(keys);
        assert!(message.contains(part), "{message}");
    }
}
