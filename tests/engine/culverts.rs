//! Culverts, bridges and drains, joined to the two-dimensional solvers. Headwaters are by FHWA's HDS-5.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use floodstep::Simulation;

use crate::links::{cell, link};
use crate::support::{G, Place, Readings};

const SOLVERS: [&str; 3] = ["solver.mesh = 'raster'", "mesh.cells = 700", "solver.mesh = 'cells'\nnetwork.cells = 12"];

/// A pond behind a bank at x = 30 m, fed with a steady `discharge`.
fn pond(solver: &str, discharge: f64, east: &str, culvert: &str) -> Simulation {
    let keys = format!(
        "{solver}\nedges = {{ all = 'wall', east = {east} }}\ninflow = [{{ line = [[0, 0], [0, 12]], discharge = {discharge} }}]\n\
         levee = [{{ line = [[30, -1], [30, 13]], crest = 19 }}]\ngauge = [{{ at = [14.5, 6.5] }}, {{ at = [20.5, 6.5] }}]\n\
         section = [{{ line = [[30, -1], [30, 13]] }}]\n[[culvert]]\nfrom = [20.5, 6.5]\nto = [40.5, 6.5]\n{culvert}"
    );
    Place::new(60, 12, 1.0, |x, _| if x < 30.0 { 10.0 } else { 9.8 - 0.02 * (x - 40.5) }).run(4000.0, &keys)
}

/// The pond's depth at the end, having checked that it is steady there and at the culvert's mouth.
fn headwater(flood: &Simulation) -> f64 {
    for gauge in ["gauge 1", "gauge 2"] {
        let rows = flood.gauge_rows().into_iter().filter(|row| row.gauge == gauge && row.time_s > 3600.0);
        let (low, high) =
            rows.fold((f32::MAX, f32::MIN), |(low, high), row| (low.min(row.level_m), high.max(row.level_m)));
        assert!(high - low < 0.02, "{gauge} moves between {low} and {high}");
    }
    flood.at("depth", 14.5, 6.5)
}

#[test]
fn a_metre_of_square_edged_concrete_pipe_heads_up_two_metres() {
    for solver in SOLVERS {
        // Equation A.3: 0.0398 (1.811 × 2.5 / 0.7854)² + 0.67 − 0.5 × 0.01.
        let flood = pond(solver, 2.5, "'open'", "diameter = 1");
        assert_relative_eq!(headwater(&flood), 1.988, max_relative = 0.05);
        let row = flood.section_rows().pop().unwrap();
        assert_relative_eq!(row.pipes_m3_s.unwrap(), 2.5, max_relative = 0.01);
        assert_eq!(row.discharge_m3_s, 0.0);
    }
}

#[test]
fn other_inlets_head_up_as_hds_5_has_it() {
    for (discharge, culvert, by_hand) in [
        // Equation A.1, with a critical depth of 0.509 m and a specific head of 0.711 m.
        (0.8, "diameter = 1", 0.739),
        (2.5, "diameter = 1\ninlet = 'groove'", 1.705),
        (5.0, "diameter = 1\nbarrels = 4\nblockage = 0.5", 1.988),
        // Equation A.3, with 1.811 × 8 / (2.4 √1.2) = 5.511.
        (8.0, "width = 2\nheight = 1.2\ninlet = 'flared_wingwalls'", 2.231),
    ] {
        assert_relative_eq!(headwater(&pond(SOLVERS[0], discharge, "'open'", culvert)), by_hand, max_relative = 0.07);
    }
}

#[test]
fn in_outlet_control_the_headwater_is_the_tailwater_and_the_losses() {
    // Equation 3.5, for a full barrel.
    let losses = |entrance: f64, manning: f64, length: f64, discharge: f64| {
        (1.0 + entrance + 2.0 * G * manning * manning * length / 0.25f64.powf(4.0 / 3.0))
            * (discharge / (0.25 * PI)).powi(2)
            / (2.0 * G)
    };
    for solver in SOLVERS {
        let drowned = pond(solver, 2.0, "{ level = 12 }", "diameter = 1");
        assert_relative_eq!(headwater(&drowned), 2.0 + losses(0.5, 0.013, 20.0, 2.0), max_relative = 0.02);
    }
    // A long rough barrel with a free outlet, where the critical depth is 0.812 m.
    let rough = pond(SOLVERS[0], 2.0, "'open'", "diameter = 1\ninlet = 'metal_headwall'\nlength = 60");
    assert_relative_eq!(
        headwater(&rough),
        0.5 * (0.812 + 1.0) + losses(0.5, 0.024, 60.0, 2.0) - 0.2,
        max_relative = 0.05
    );
}

#[test]
fn a_flap_keeps_the_tide_out_and_without_one_both_sides_come_to_its_level() {
    assert_eq!(pond(SOLVERS[0], 0.0, "{ level = 11 }", "diameter = 1\nflap = true").at("max_depth", 14.5, 6.5), 0.0);
    assert_abs_diff_eq!(headwater(&pond(SOLVERS[0], 0.0, "{ level = 11 }", "diameter = 1")), 1.0, epsilon = 0.01);
}

#[test]
fn a_bridge_does_nothing_until_the_water_reaches_it_and_then_acts_as_an_orifice() {
    let river = |solver: &str, bridge: &str| {
        let keys = format!(
            "{solver}\nroughness.manning = 0.015\ninitial.level = 2\nedges = {{ all = 'wall', west = {{ discharge = 12 }}, east = {{ tide = 2 }} }}\n{bridge}"
        );
        let flood = Place::new(60, 3, 2.0, |_, _| 0.0).run(1500.0, &keys);
        [flood.at("depth", 40.0, 3.0), flood.at("depth", 80.0, 3.0)]
    };
    let bridge = |keys: &str| format!("bridge = [{{ line = [[60, -1], [60, 7]], {keys} }}]");
    assert_eq!(river("", &bridge("soffit = 4")), river("", ""));
    for solver in ["", SOLVERS[2]] {
        // HEC-RAS's drowned orifice, Q = C A √(2 g H), whose C is from 0.7 to 0.9; a sharp gate's is 0.61.
        let [above, below] = river(solver, &bridge("soffit = 1.5, deck = 9"));
        let head = above + (2.0 / above).powi(2) / (2.0 * G) - below;
        let coefficient = 12.0 / (9.0 * (2.0 * G * head).sqrt());
        assert!((0.61..0.9).contains(&coefficient), "{coefficient}");
    }
    let [above, below] = river("", &bridge("soffit = 4, blockage = 0.5"));
    // Bernoulli, from the approach to the half that is open.
    assert_relative_eq!(
        above + (2.0 / above).powi(2) / (2.0 * G),
        below + (4.0 / below).powi(2) / (2.0 * G),
        max_relative = 0.01
    );
}

#[test]
fn a_grate_swallows_as_a_weir_and_then_as_an_orifice() {
    // HEC-22's equations 4-26 and 4-27, for a grate of 0.6 m by 0.6 m that is half open.
    for (discharge, depth) in
        [(0.05, (0.05f64 / (1.66 * 2.4)).powf(2.0 / 3.0)), (0.4, (0.4f64 / (0.67 * 0.18)).powi(2) / (2.0 * G))]
    {
        let keys = format!(
            "edges.all = 'wall'\ninflow = [{{ at = [5, 5], radius = 20, discharge = {discharge} }}]\ninlet = [{{ at = [5, 5] }}]\n\
             cell = [{{ at = [5, 5], bottom = -2, outfall = true }}]"
        );
        assert_relative_eq!(
            Place::new(3, 3, 4.0, |_, _| 0.0).run(3000.0, &keys).at("depth", 6.0, 6.0),
            depth,
            max_relative = 0.03
        );
    }
}

const STREET: &str = "edges.all = 'wall'\npollutant = [{ name = 'dye', source = [{ water = 'Head', concentration = 2 }] }]
cell = [{ name = 'Head', at = [5, 10], bottom = -1, discharge = [[0, 0.6], [200, 0.6], [200, 0]] },
        { name = 'Dip', at = [30, 10], bottom = -1.5, manhole = true }, { name = 'Out', at = [58, 10], bottom = -2, outfall = true }]
link = [{ from = 'Head', to = 'Dip', diameter = 0.8 }, { name = 'Tail', from = 'Dip', to = 'Out', diameter = 0.3 }]";

fn street() -> Place {
    Place::new(30, 10, 2.0, |x, y| 0.02 * (x - 30.0).hypot(y - 10.0))
}

#[test]
fn a_manhole_spills_what_its_pipe_cannot_take_and_swallows_it_again() {
    for solver in SOLVERS {
        let mut flood = street().start(2000.0, &format!("{solver}\n{STREET}"));
        flood.until(190.0);
        let (dip, tail) = (cell(&flood, "Dip"), link(&flood, "Tail"));
        assert!(tail.fullness.unwrap() > 1.0 && flood.at("depth", 34.0, 10.0) > 0.1, "{solver}");
        assert_relative_eq!(dip.spill_m3_s + tail.discharge_m3_s, 0.6, max_relative = 0.02);
        assert_relative_eq!(flood.at("final_dye", 34.0, 10.0), 2.0, max_relative = 1e-3);
        flood.until(2000.0);
        assert_relative_eq!(flood.account("Out").1, 120.0, max_relative = 0.01);
        let summary = flood.summary(0.0);
        assert!(summary.volume_m3.relative_error < 1e-6 && summary.carried[0].relative_error < 1e-5, "{summary:?}");
    }
}

#[test]
fn a_saved_network_goes_on_with_the_same_bits() {
    for solver in SOLVERS {
        let [mut whole, mut resumed] = [(); 2].map(|()| street().start(300.0, &format!("{solver}\n{STREET}")));
        whole.until(120.0);
        resumed.restore("saved", &whole.save(), &street().files).unwrap();
        [&mut whole, &mut resumed].into_iter().for_each(|flood| flood.until(300.0));
        assert_eq!(whole.network(), resumed.network());
        for layer in ["depth", "max_speed", "max_dye"] {
            assert_eq!(whole.read(layer).unwrap(), resumed.read(layer).unwrap(), "{solver}: {layer}");
        }
    }
}
