//! Networks alone: each link against its formula, and against exact solutions.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use floodstep::Simulation;
use floodstep::simulation::{CellRow, LinkRow};

use crate::support::{G, Place, Readings};

const CELLS: &str = "solver.mesh = 'cells'\nnetwork.cells = 1";

pub fn link(flood: &Simulation, name: &str) -> LinkRow {
    flood.network().links.into_iter().find(|link| link.link == name).unwrap()
}

pub fn cell(flood: &Simulation, name: &str) -> CellRow {
    flood.network().cells.into_iter().find(|cell| cell.cell == name).unwrap()
}

/// Dry ground, far above the network.
fn backdrop() -> Place {
    Place::new(4, 4, 50.0, |_, _| 50.0)
}

/// The discharge of a link 100 m long between two held levels.
fn between([first, second]: [f64; 2], keys: &str) -> f64 {
    let cells = format!(
        "cell = [{{ name = 'a', at = [0, 0], bottom = 0, level = {first} }}, {{ name = 'b', at = [100, 0], bottom = 0, level = {second} }}]"
    );
    let flood = backdrop().run(100.0, &format!("{CELLS}\n{cells}\nlink = [{{ from = 'a', to = 'b', {keys} }}]"));
    link(&flood, "link 1").discharge_m3_s
}

#[track_caller]
fn assert_near(found: f64, by_hand: f64) {
    assert_relative_eq!(found, by_hand, max_relative = 1e-3);
}

#[test]
fn a_river_follows_equation_2_either_way() {
    // At the mean depth of 1.95 m: A = 27.105, P = 18.721, and K = A R^(2/3) / n = 1156.3.
    let keys = "width = 10, side_slope = 2, manning = 0.03";
    assert_near(between([2.0, 1.9], keys), 36.566);
    assert_near(between([1.9, 2.0], keys), -36.566);
    assert_eq!(between([2.0, 2.0], keys), 0.0);
    assert_eq!(between([1.9, 2.0], &format!("{keys}, flap = true")), 0.0);
}

#[test]
fn a_kinematic_link_heeds_only_its_upper_cell() {
    // A = 5, R = 5/7, and the slope is 1%.
    for below in [0.0, 3.0] {
        assert_near(between([2.0, below], "type = 'kinematic', width = 5, manning = 0.04, inverts = [1, 0]"), 9.988);
        assert_near(between([2.0, below], "type = 'kinematic', rating = [[1, 0], [3, 8]]"), 4.0);
    }
}

#[test]
fn a_weir_follows_equations_3_and_4() {
    assert_near(between([1.6, 0.5], "crest = 1, width = 4"), 0.385 * 4.0 * (2.0 * G).sqrt() * 0.6f64.powf(1.5));
    assert_near(between([1.6, 1.5], "crest = 1, width = 4"), 1.0 * 4.0 * (2.0 * G).sqrt() * 0.5 * 0.1f64.sqrt());
    assert_near(between([1.6, 0.5], "crest = 1, width = 4, coefficient = 1.84, blockage = 0.25"), 2.5655);
}

#[test]
fn a_quasi_inertial_link_follows_equation_5() {
    // Φ = K / √Δx at the mean depth, between sections of 20 and 19 m².
    let phi: f64 = 19.5 * (19.5f64 / 13.9).powf(2.0 / 3.0) / 0.02 / 10.0;
    let by_hand = phi * (0.1 / (1.0 + phi * phi / (2.0 * G) * (1.0 / 361.0 - 1.0 / 400.0))).sqrt();
    assert_near(between([2.0, 1.9], "type = 'inertial', width = 10, manning = 0.02"), by_hand);
}

#[test]
fn a_contraction_follows_equation_6() {
    // From 12 m² to 3.6 m².
    let by_hand = (2.0 * G * 0.2 / (1.4 / 3.6f64.powi(2) - 1.0 / 144.0)).sqrt();
    assert_near(between([2.0, 1.8], "type = 'loss', width = 6, end_width = 2, loss = 0.4"), by_hand);
}

#[test]
fn a_conduit_keeps_its_full_conveyance_under_surcharge() {
    let full = 0.25 * PI * 0.25f64.powf(2.0 / 3.0) / 0.013;
    assert_near(between([1.0, 0.5], "diameter = 1, inverts = [0.5, 0]"), 0.5 * full * 0.005f64.sqrt());
    assert_near(between([3.0, 2.0], "diameter = 1"), full * 0.1);
    assert_near(between([9.0, 8.0], "diameter = 1, barrels = 3"), 3.0 * full * 0.1);
    // A = 2, R = 1/3: friction is 100 (0.013 / 0.9615)² and the ends lose 1.5 / (2 g 4).
    assert_near(between([3.0, 2.0], "width = 2, height = 1, loss = 1.5"), (1.0 / (0.018_280 + 0.019_113f64)).sqrt());
}

#[test]
fn an_orifice_follows_torricelli() {
    let jet = |head: f64| 0.61 * 0.25 * PI * 0.16 * (2.0 * G * head).sqrt();
    assert_near(between([3.0, 0.0], "crest = 0.5, diameter = 0.4"), jet(2.3));
    assert_near(between([3.0, 2.0], "crest = 0.5, diameter = 0.4"), jet(1.0));
}

#[test]
fn a_backwater_curve_is_within_one_percent_of_the_exact_one() {
    // 30 m³/s in a channel 10 m wide, held 4 m deep at its end. Its normal depth is 2.2 m.
    let (slope, manning, discharge, reaches, length) = (1e-3, 0.03, 30.0, 40, 100.0);
    let mut keys = CELLS.to_owned();
    for index in 0..=reaches {
        let (x, bottom) = (f64::from(index) * length, f64::from(reaches - index) * length * slope);
        keys += &format!("\n[[cell]]\nname = '{index}'\nat = [{x}, 0]\nbottom = {bottom}\n");
        keys += [&format!("discharge = {discharge}"), "", "level = 4"]
            [usize::from(index > 0) + usize::from(index == reaches)];
        if index > 0 {
            keys += &format!(
                "\n[[link]]\nfrom = '{}'\nto = '{index}'\ntype = 'inertial'\nwidth = 10\nmanning = {manning}",
                index - 1
            );
        }
    }
    let flood = backdrop().run(60_000.0, &keys);
    // dh/dx = (S₀ − Sf) / (1 − Fr²), integrated upstream in steps of a centimetre.
    let mut depth: f64 = 4.0;
    for index in (0..reaches).rev() {
        for _ in 0..10_000 {
            let (speed, radius) = (discharge / (10.0 * depth), 10.0 * depth / (10.0 + 2.0 * depth));
            let friction = (manning * speed).powi(2) / radius.powf(4.0 / 3.0);
            depth -= 0.01 * (slope - friction) / (1.0 - speed * speed / (G * depth));
        }
        let found = cell(&flood, &index.to_string());
        assert_relative_eq!(found.level_m - found.bottom_m, depth, max_relative = 0.01);
    }
}

#[test]
fn a_reservoir_drains_over_a_weir_within_one_percent_of_the_exact_curve() {
    let keys = "cell = [{ name = 'lake', at = [0, 0], volumes = [[0, 0], [10, 1e6]], initial_level = 7 }, \
                { name = 'out', at = [9, 0], bottom = 0, outfall = true }]\nlink = [{ from = 'lake', to = 'out', crest = 5, width = 8 }]";
    let mut flood = backdrop().start(20_000.0, &format!("{CELLS}\n{keys}"));
    for time in [2000.0, 8000.0, 20_000.0] {
        flood.until(time);
        // A dH/dt = −C b H^1.5
        let exact = (2f64.powf(-0.5) + 0.5 * 1.705 * 8.0 / 1e5 * time).powi(-2);
        assert_relative_eq!(cell(&flood, "lake").level_m - 5.0, exact, max_relative = 0.01);
    }
    assert!(flood.summary(0.0).volume_m3.relative_error < 1e-12);
}

#[test]
fn a_tank_follows_the_tide_through_slack_water_without_ringing() {
    let tide: Vec<_> = (0..=96).map(|row| [450.0 * f64::from(row), 3.0 + (f64::from(row) * PI / 24.0).sin()]).collect();
    for keys in [
        "diameter = 2",
        "width = 20",
        "crest = 0, width = 20",
        "type = 'inertial', width = 20",
        "type = 'loss', width = 5",
    ] {
        let network = format!(
            "cell = [{{ name = 'sea', at = [0, 0], bottom = 0, level = {tide:?} }}, \
             {{ name = 'tank', at = [20, 0], bottom = 0, area = 50, initial_level = 3 }}]\nlink = [{{ from = 'sea', to = 'tank', {keys} }}]"
        );
        let flood = backdrop().run(43_200.0, &format!("{CELLS}\n{network}"));
        let flows: Vec<_> = flood.network_rows().iter().filter_map(|row| row.discharge_m3_s).skip(1).collect();
        let turns = flows.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
        assert_eq!((turns, flood.summary(0.0).network.unwrap().halvings), (4, 0), "{keys}");
        assert_abs_diff_eq!(cell(&flood, "tank").peak_level_m, 4.0, epsilon = 1e-3);
    }
}

#[test]
fn a_cell_takes_rain_and_a_discharge_and_loses_them_by_its_rating_and_its_top() {
    let keys = "rain.intensity = 36\nedges.all = 'wall'\n[[cell]]\nname = 'pond'\nat = [50, 50]\nbottom = 0\narea = 10\ncatchment = 1e5\n\
                discharge = 2\nrating = [[0, 0], [2, 2]]";
    assert_relative_eq!(
        cell(&backdrop().run(600.0, &format!("{CELLS}\n{keys}")), "pond").level_m,
        3.0,
        max_relative = 1e-4
    );
    let flood = backdrop().run(600.0, &format!("{CELLS}\n{keys}\ntop = 1"));
    assert_abs_diff_eq!(cell(&flood, "pond").level_m, 1.0, epsilon = 0.02);
    assert_abs_diff_eq!(cell(&flood, "pond").spill_m3_s, 2.0, epsilon = 0.02);
}

/// Links of every kind between cells of every size, dry at first, with sudden inflows.
fn tangle(random: &mut fastrand::Rng) -> String {
    let (count, mut keys) = (random.usize(3..25), String::new());
    for index in 0..count {
        let (bottom, area) = (4.0 * random.f64() - 0.2 * index as f64, 10f64.powf(5.0 * random.f64() - 0.5));
        keys += &format!(
            "\n[[cell]]\nname = '{index}'\nat = [{}, {}]\nbottom = {bottom}\narea = {area}\n",
            40 * index,
            random.u8(..)
        );
        keys += &match random.u8(..8) {
            0 => format!("level = [[0, {bottom}], [2000, {}], [4000, {bottom}]]", bottom + 3.0),
            1 | 2 => format!("discharge = [[100, 0], [100, {}], [3000, 0]]", 10f64.powf(3.0 * random.f64() - 2.0)),
            3 => format!("initial_level = {}", bottom + 5.0 * random.f64()),
            4 => "outfall = true".into(),
            _ => String::new(),
        };
        for _ in 0..if index > 0 { random.u8(1..3) } else { 0 } {
            let size = 10f64.powf(1.5 * random.f64() - 0.7);
            let laws = [
                "diameter",
                "width",
                "type = 'weir'\nwidth",
                "type = 'inertial'\nwidth",
                "type = 'loss'\nwidth",
                "type = 'orifice'\ndiameter",
            ];
            let (law, flap) = (random.choice(laws).unwrap(), random.u8(..5) == 0);
            keys += &format!(
                "\n[[link]]\nfrom = '{}'\nto = '{index}'\nflap = {flap}\n{law} = {size}",
                random.usize(..index)
            );
        }
    }
    keys
}

#[test]
fn any_tangle_of_links_is_solved_and_keeps_its_water() {
    let cases = std::env::var("TANGLES").map_or(40, |count| count.parse().unwrap());
    for seed in 0..cases {
        let keys = tangle(&mut fastrand::Rng::with_seed(seed));
        let mut flood = backdrop().start(6000.0, &format!("{CELLS}\nnetwork.step = 30\n{keys}"));
        flood.advance(f64::INFINITY, |_| true).unwrap_or_else(|error| panic!("seed {seed}: {error}{keys}"));
        assert!(flood.summary(0.0).volume_m3.relative_error < 1e-9, "seed {seed}");
    }
}

#[test]
fn a_pulse_of_dye_disperses_along_a_river_as_a_gaussian() {
    // Uniform flow, 1 m deep and 20 m wide.
    let (slope, dispersion, spacing) = (4e-4, 30.0, 20.0);
    let discharge = 20.0 * (20f64 / 22.0).powf(2.0 / 3.0) * f64::sqrt(slope) / 0.03;
    let mut keys = format!(
        "{CELLS}\nnetwork.step = 1\npollutant = [{{ name = 'dye', diffusion = {dispersion}, half_life = 3000, \
         source = [{{ water = '50', concentration = 1e4, until = 10 }}] }}]"
    );
    for index in 0..=200 {
        let bottom = -f64::from(index) * spacing * slope;
        keys += &format!(
            "\n[[cell]]\nname = '{index}'\nat = [{}, 0]\nbottom = {bottom}\narea = 0.001\n",
            f64::from(index) * spacing
        );
        keys += &format!("{} = {}\n", if index == 200 { "level" } else { "initial_level" }, bottom + 1.0);
        keys += &[(0, discharge), (50, 0.001)]
            .map(|(at, flow)| if at == index { format!("discharge = {flow}") } else { String::new() })
            .concat();
        if index > 0 {
            keys += &format!("\n[[link]]\nfrom = '{}'\nto = '{index}'\nwidth = 20\nmanning = 0.03", index - 1);
        }
    }
    let flood = backdrop().run(1505.0, &keys);
    let (time, speed) = (1500.0, discharge / 20.0);
    for index in [80, 90, 97, 105, 115] {
        let away = f64::from(index - 50) * spacing - speed * time;
        let exact = 100.0 * 0.5f64.sqrt() / 20.0 / (4.0 * PI * dispersion * time).sqrt()
            * (-away * away / (4.0 * dispersion * time)).exp();
        assert_relative_eq!(cell(&flood, &index.to_string()).concentrations["dye"], exact, max_relative = 0.02);
    }
}

#[test]
fn mistakes_are_refused_by_name() {
    let cells = "cell = [{ name = 'Mill', at = [9, 9] }, { name = 'Weir', at = [90, 9] }]";
    for (keys, words) in [
        (
            "link = [{ name = 'Race', from = 'Mill', to = 'Wier', width = 2 }]",
            r#""Race" leads to "Wier", which is no cell. Did you mean "Weir"?"#,
        ),
        (
            "link = [{ name = 'Race', from = 'Mill', to = 'Weir', diameter = 0 }]",
            r#"link[0].diameter: "Race" has no size"#,
        ),
        ("culvert = [{ name = 'Ford', from = [9, 9], to = [90, 9] }]", r#""Ford" has no size"#),
        ("culvert = [{ from = [9, 9], to = [12, 9], diameter = 1 }]", "in one cell"),
        ("culvert = [{ from = [9, 9], to = [90, 9], diameter = 1, inlet = 'flared_wingwalls' }]", "no wingwalls"),
        (
            "link = [{ from = 'Mill', to = 'Weir', type = 'weir', width = 2, manning = 0.02 }]",
            "manning: a link of the type \"weir\"",
        ),
        ("link = [{ from = 'Mill', to = 'Weir', type = 'kinematic', width = 2 }]", "must fall"),
        ("link = [{ from = 'Mill', to = 7, width = 2 }]", "a cell's name in quotes"),
        ("bridge = [{ line = [[100, 0], [100, 200]], soffit = 2 }]", "not above the ground"),
    ] {
        let refusal = backdrop().refusal(&format!("{cells}\n{keys}"));
        assert!(refusal.contains(words), "{refusal}");
    }
    for (keys, words) in [
        ("cell = [{ polygon = [[0, 0], [200, 0], [0, 200]] }]", r#"mesh = "cells""#),
        ("cell = [{ at = [9, 9], volumes = [[0, 0], [1, 0]] }]", "both rising"),
        ("cell = [{ at = [9, 9], initial_level = 1 }]", "not a depth"),
        ("cell = [{ name = 'A', at = [9, 9] }, { name = 'A', at = [9, 9] }]", "two cells"),
        ("inlet = [{ at = [9, 9] }]", "nothing to drain to"),
    ] {
        let refusal = backdrop().refusal(keys);
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn a_solve_that_fails_names_its_cell_and_time_and_keeps_its_results() {
    let keys = "cell = [{ name = 'Sump', at = [9, 9], area = 0.001, discharge = [[50, 0], [50, 1e8], [99, 1e8]] }, \
                { name = 'Out', at = [90, 9], outfall = true }]\nlink = [{ from = 'Sump', to = 'Out', diameter = 0.001 }]";
    let mut flood = backdrop().start(100.0, &format!("{CELLS}\n{keys}"));
    let error = flood.advance(f64::INFINITY, |_| true).unwrap_err().to_string();
    assert!(error.starts_with(&format!(r#"the run at {:.2} s, in "Sump""#, flood.progress().time)), "{error}");
    assert!(flood.summary(0.0).volume_m3.relative_error < 1e-9);
}
