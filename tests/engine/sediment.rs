//! A bed that moves: against exact solutions, the papers' findings, and its own ledger.

use approx::assert_relative_eq;
use floodstep::Simulation;

use crate::support::*;

const MODELS: [&str; 2] = ["coupled", "exner"];
const GRADED: &str = "fractions = [{ diameter = 0.0001, share = 0.3 }, { diameter = 0.00025, share = 0.4 }, \
                      { diameter = 0.06, share = 0.3 }]";

fn lowest(flood: &Simulation, layer: &str) -> f64 {
    flood.read(layer).unwrap().into_iter().fold(f32::MAX, f32::min).into()
}

#[test]
fn still_water_moves_no_sand_even_between_cliffs() {
    let place = Place::new(40, 30, 1.0, rough_ground(&mut fastrand::Rng::with_seed(3)));
    for model in MODELS {
        let flood = place
            .run(60.0, &format!("{WALLED}\ninitial.level = 1\nsediment = {{ model = '{model}', diameter = 0.0001 }}"));
        assert_eq!((lowest(&flood, "bed_change"), flood.most("bed_change")), (0.0, 0.0));
    }
}

#[test]
fn a_bed_that_cannot_erode_gives_the_clear_water_result() {
    let place = Place::new(40, 30, 1.0, rough_ground(&mut fastrand::Rng::with_seed(4)));
    let keys = "edges.west = { discharge = 30 }\nrain.intensity = 100\nlosses.rate = 20\nlevee = [{ line = [[20, 0], [20, 20]], height = 0.5 }]";
    let clear = place.run(40.0, keys);
    for model in MODELS {
        let hard =
            place.run(40.0, &format!("{keys}\nsediment = {{ model = '{model}', diameter = 0.001, thickness = 0 }}"));
        for layer in ["depth", "u", "v", "bed", "max_speed"] {
            assert_eq!(hard.read(layer).unwrap(), clear.read(layer).unwrap(), "{model}: {layer}");
        }
    }
}

/// Berthon et al.'s (2012) solution, which SWASHES lists, with Manning's friction: under a steady discharge whose load
/// grows evenly downstream, the whole bed falls at one rate.
#[test]
fn exners_model_follows_the_exact_solution_in_slow_and_in_transcritical_flow() {
    let (discharge, n, diameter, length, duration) = (1.0f64, 0.02f64, 0.002f64, 15.0, 60.0);
    for (first, growth) in [(1e-4, 1e-5), (1e-3, 5e-4)] {
        let shields =
            |x: f64| 0.047 + ((first + growth * x) / (8.0 * (1.65 * G * diameter.powi(3)).sqrt())).powf(2.0 / 3.0);
        let depth = |x: f64| (n * n * discharge * discharge / (1.65 * diameter * shields(x))).powf(3.0 / 7.0);
        let friction = |x: f64| {
            (0..200).map(|i| depth(x * (f64::from(i) + 0.5) / 200.0).powf(-10.0 / 3.0)).sum::<f64>() * x / 200.0
        };
        let bed = |x: f64| {
            5.0 - depth(x) - (discharge / depth(x)).powi(2) / (2.0 * G) - (n * discharge).powi(2) * friction(x)
        };
        let (fall, is_slow) = (growth / 0.6 * duration, discharge * discharge < G * depth(length).powi(3));
        let place = Place::new(150, 1, 0.1, |x, _| bed(x))
            .with("depth.tif", |x, _| depth(x))
            .with("u.tif", |x, _| discharge / depth(x));
        let level = bed(length) + depth(length);
        let east = if is_slow {
            format!("{{ level = [[0, {level}], [{duration}, {}]] }}", level - fall)
        } else {
            "'open'".into()
        };
        let keys = format!(
            "roughness.manning = {n}\ninitial = {{ depth = 'depth.tif', u = 'u.tif' }}
             edges = {{ all = 'wall', west = {{ discharge = {} }}, east = {east} }}
             sediment = {{ model = 'exner', diameter = {diameter}, source = [{{ water = 'west edge', concentration = {} }}] }}",
            0.1 * discharge,
            2650.0 * first / discharge,
        );
        let changes = place.run(duration, &keys).read("bed_change").unwrap();
        let error = changes.iter().map(|&change| (f64::from(change) + fall).abs()).sum::<f64>() / (150.0 * fall);
        println!("Exner, slow = {is_slow}: {error:.4} of a fall of {fall} m");
        assert!(error < 0.03);
    }
}

#[test]
fn clear_water_takes_up_its_load_over_the_adaptation_length() {
    // Uniform flow, 1 m deep. Meyer-Peter and Müller's load, and Zhang's 0.179 m/s.
    let (speed, slope) = (0.002f64.sqrt() / 0.03, 0.002);
    let capacity = 2650.0 * 8.0 * (1.65 * G * 8e-9f64).sqrt() * (slope / (1.65 * 0.002) - 0.047f64).powf(1.5) / speed;
    let keys = format!(
        "roughness.manning = 0.03\ninitial = {{ depth = 1, u = {speed} }}
         edges = {{ all = 'wall', west = {{ discharge = {} }}, east = {{ slope = {slope} }} }}
         sediment = {{ diameter = 0.002, formula = 'meyer_peter_muller', source = [{{ water = 'west edge', concentration = 0 }}] }}",
        0.25 * speed
    );
    let place = Place::new(160, 1, 0.25, |x, _| 800.0 - slope * x);
    let exact = place.map(|x, _| capacity * (1.0 - (-0.179 * x / speed).exp()));
    assert!(place.run(30.0, &keys).l1_error("sediment", &exact) < 0.03);
}

#[test]
fn erosion_below_rounding_adds_up_on_a_bed_800_m_up() {
    // One low cell keeps the datum at zero, so that a unit of the bed is 0.06 mm.
    let place = Place::new(42, 3, 1.0, |x, _| if x > 41.0 { 0.0 } else { 800.0 - 0.002 * x });
    for (model, grains) in [("coupled", GRADED), ("exner", "diameter = 0.004")] {
        let keys = format!(
            "edges = {{ all = 'wall', west = {{ discharge = 0.5 }} }}\nlevee = [{{ line = [[40, 0], [40, 3]], crest = 805 }}]
             pump = [{{ from = [39.5, 1.5], discharge = 0.5 }}]\ninitial.water = [{{ level = 800.25, at = [5, 1] }}]
             sediment = {{ model = '{model}', {grains}, source = [{{ water = 'west edge', concentration = 0 }}] }}"
        );
        let flood = place.run(3000.0, &keys);
        let deepest = -lowest(&flood, "bed_change");
        assert!(deepest > 1e-3 && deepest / (flood.progress().steps as f64) < 6e-5 / 4.0, "{model}: {deepest}");
        let (beds, changes) = (flood.read("bed").unwrap(), flood.read("bed_change").unwrap());
        for (cell, first) in place.map(|x, _| 800.0 - 0.002 * x).into_iter().enumerate().take(40) {
            assert_relative_eq!(f64::from(beds[cell] - first as f32), f64::from(changes[cell]), epsilon = 6.2e-5);
        }
    }
}

/// The paper gives no geometry. Ours is a channel of 80 by 40 m, across which a dam has a gap of 6 m. The water is held
/// 1 m deep above it, and 0.6 m below.
fn partial_breach(grains: &str, duration: f64) -> Simulation {
    let keys = format!(
        "roughness.manning = 0.02\ninitial.water = [{{ level = 1, at = [5, 20] }}, {{ level = 0.6, at = [50, 20] }}]
         edges = {{ all = 'wall', west = {{ level = 1 }}, east = {{ level = 0.6 }} }}
         dam = [{{ line = [[30, 0], [30, 40]], crest = 3 }}]\nbreach = [{{ at = [30, 20], time = 0, duration = 0, width = 6 }}]
         sediment = {{ {grains} }}"
    );
    Place::new(80, 40, 1.0, |_, _| 0.0).run(duration, &keys)
}

#[test]
fn a_uniform_bed_scours_deeper_and_narrower_than_a_graded_one() {
    // Both have a median of 0.25 mm.
    let [uniform, graded] = ["diameter = 0.00025", GRADED].map(|grains| partial_breach(grains, 600.0));
    let [first, second] = [&uniform, &graded].map(|flood| {
        let changes = flood.read("bed_change").unwrap();
        let width = changes.chunks(80).filter(|row| row.iter().any(|&change| change < -0.01)).count();
        (-lowest(flood, "bed_change"), width)
    });
    println!("the holes' depths and widths (m): {first:?} {second:?}");
    assert!(first.0 > second.0 && first.1 < second.1);
    // The geometric mean (mm) of the first ground.
    let mean = 0.1f32.powf(0.3) * 0.25f32.powf(0.4) * 60f32.powf(0.3);
    let cells = graded.read("bed_change").unwrap().into_iter().zip(graded.read("grain_size").unwrap());
    assert!(cells.filter(|&(change, _)| change < -0.05).all(|(_, size)| size > mean), "the hole's surface is coarser");
}

#[test]
fn scour_stops_at_the_floor_and_banks_slump_to_their_angle() {
    let floored = partial_breach("diameter = 0.002, thickness = 0.05", 200.0);
    assert_relative_eq!(lowest(&floored, "bed_change"), -0.05, max_relative = 1e-4);
    let changes = partial_breach("diameter = 0.002, repose = 2", 200.0).read("bed_change").unwrap();
    let steepest = changes.iter().zip(&changes[80..]).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert_relative_eq!(steepest, 2f32.to_radians().tan(), max_relative = 0.05);
}

#[test]
fn muddy_water_runs_under_clear_as_its_weight_says() {
    // Fed at one end, a basin at rest has equal ρ h² at both: the muddy end stands lower. Clay hardly settles.
    let keys = format!(
        "{WALLED}\ninitial.depth = 1\nroughness.manning = 0.5\ninflow = [{{ at = [2, 0.5], radius = 2, discharge = [[0, 0.2], [50, 0.2], [50, 0]] }}]
         sediment = {{ diameter = 0.000001, thickness = 0, source = [{{ water = 'inflow 1', concentration = 300 }}] }}"
    );
    let flood = Place::new(40, 1, 1.0, |_, _| 0.0).run(600.0, &keys);
    let [muddy, clear] =
        [0.5, 39.5].map(|x| (flood.at("depth", x, 0.5), 1.0 + flood.at("sediment", x, 0.5) * 1.65 / 2650.0));
    assert_relative_eq!(clear.0 / muddy.0 - 1.0, (muddy.1 / clear.1).sqrt() - 1.0, max_relative = 0.05);
    assert!(muddy.1 > 1.1);
}

#[test]
fn an_erodible_dam_holds_until_it_is_overtopped_and_then_is_cut() {
    let place = Place::new(90, 30, 1.0, |x, _| -0.002 * x);
    let keys = |level: f64, erodible: bool| {
        format!(
            "edges = {{ all = 'wall', east = 'open' }}\ninitial.water = [{{ level = {level}, polygon = [[0, 0], [55, 0], [60, 30], [0, 30]] }}]
             dam = [{{ name = 'Dam', line = [[55, 0], [60, 30]], crest = 3, erodible = {erodible} }}]
             earthwork = [{{ polygon = [[56, 13], [59, 13], [59, 17], [56, 17]], level = 2.6 }}]"
        )
    };
    let holding = place.run(60.0, &keys(2.5, true));
    assert_eq!((holding.discharge("Dam"), holding.most("bed_change")), (0.0, 0.0));
    let cut = place.run(1500.0, &keys(2.95, true));
    let peak = cut.section_rows().iter().map(|row| row.discharge_m3_s).fold(0.0, f64::max);
    println!("the breach's peak: {peak} m³/s");
    // A broad weir of the notch's first size passes 1.7 × 4 × 0.35^1.5.
    assert!(peak > 3.0 * 1.41);
    assert!(cut.at("bed", 57.5, 15.5) < 1.5 && cut.at("bed", 55.5, 1.5) > 2.9, "a breach, between ends that stand");
    assert!(cut.at("bed_change", 20.5, 15.5) >= 0.0, "only the dam is loose");
}

#[test]
fn mistakes_are_refused_by_name() {
    let cases = [
        (
            "sediment.fractions = [{ diameter = 0.001, share = 0.5 }, { diameter = 0.01, share = 0.3 }]",
            "sediment.fractions: their shares sum to 0.8",
        ),
        ("sediment.diameter = 2", "sediment.diameter: 2 m is a boulder. If it is in millimetres, write 0.002"),
        ("sediment.fractions = [{ diameter = 0.5, share = 1 }]", "sediment.fractions[0].diameter"),
        ("sediment.porosity = 35", "sediment.porosity"),
        ("sediment.porosity = 1", "sediment.porosity"),
        ("sediment.porosity = -0.1", "sediment.porosity"),
        ("sediment.hard = ['rock']", "sediment.hard"),
        ("levee = [{ line = [[1, 0], [1, 3]], height = 1, erodible = true, time = 0.5 }]", "levee[0].erodible"),
        ("dike = { model = 'granular' }", "rows are all alike"),
    ];
    for (keys, part) in cases {
        let message = Place::new(3, 3, 1.0, |_, y| y).refusal(keys);
        assert!(message.contains(part), "{message}");
    }
}
