//! Floods with exact solutions.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;

use crate::support::*;

#[test]
fn a_lake_with_islands_stays_at_rest_at_any_height() {
    for (height, flux) in [0.0, 3000.0].into_iter().flat_map(|height| FLUXES.map(|flux| (height, flux))) {
        let mut ground = rough_ground(&mut fastrand::Rng::with_seed(1));
        let place = Place::new(70, 50, 1.0, |x, y| height + ground(x, y));
        let level = height + 0.6;
        let lake = place.run(200.0, &format!("initial.level = {level}\nroughness.manning = 0\nsolver.flux = '{flux}'"));
        assert!(lake.read("depth").unwrap().contains(&0.0), "the lake has no islands");
        assert!(lake.most("max_speed") < 1e-3, "{flux} at {height} m: {} m/s", lake.most("max_speed"));
    }
}

/// The depth at `x / t` after a dam between water `high` and `low` deep fails (Ritter 1892; Stoker 1957).
pub fn dam_break(high: f64, low: f64) -> impl Fn(f64) -> f64 {
    let celerity = (G * high).sqrt();
    let speed = move |depth: f64| 2.0 * (celerity - (G * depth).sqrt());
    let shock = |depth: f64| (depth - low) * (0.5 * G * (depth + low) / (depth * low)).sqrt();
    let middle = if low > 0.0 { root(low, high, |depth| speed(depth) - shock(depth)) } else { 0.0 };
    let front = if low > 0.0 { middle * speed(middle) / (middle - low) } else { 2.0 * celerity };
    move |ray| if ray > front { low } else { ((2.0 * celerity - ray).powi(2) / (9.0 * G)).clamp(middle, high) }
}

fn dam_break_error(low: f64, solver: &str) -> f64 {
    let place = Place::new(200, 3, 1.0, |_, _| 0.0).with("depth.tif", |x, _| if x < 100.0 { 2.0 } else { low });
    let keys = format!("{WALLED}\nroughness.manning = 0\ninitial.depth = 'depth.tif'\nsolver = {{ {solver} }}");
    let exact = dam_break(2.0, low);
    place.run(10.0, &keys).l1_error("depth", &place.map(|x, _| exact((x - 100.0) / 10.0)))
}

#[test]
fn dam_breaks_follow_ritter_and_stoker_with_every_flux_and_limiter() {
    for (low, flux) in [0.0, 0.4].into_iter().flat_map(|low| FLUXES.map(|flux| (low, flux))) {
        for limiter in ["mc", "minmod", "van_leer"] {
            let error = dam_break_error(low, &format!("flux = '{flux}', limiter = '{limiter}'"));
            assert!(error < 0.01, "{flux} and {limiter} on to {low} m: {error}");
        }
    }
}

#[test]
fn first_order_is_coarser_but_finds_the_same_dam_break() {
    for low in [0.0, 0.4] {
        let (first, second) = (dam_break_error(low, "order = 1"), dam_break_error(low, "order = 2"));
        assert!(second < 0.6 * first && first < 0.03, "{first} against {second}");
    }
}

#[test]
fn a_dam_break_at_an_angle_to_the_grid_is_the_same_dam_break() {
    for low in [0.0, 0.4] {
        let along = |x: f64, y: f64| (x - 150.0) * 0.5f64.cos() + (y - 150.0) * 0.5f64.sin();
        let place = Place::new(300, 300, 1.0, |_, _| 0.0)
            .with("depth.tif", |x, y| low + (2.0 - low) * (0.5 - along(x, y)).clamp(0.0, 1.0));
        let flood = place.run(8.0, &format!("{WALLED}\nroughness.manning = 0\ninitial.depth = 'depth.tif'"));
        // The walls' echoes do not reach this line in time.
        let exact = dam_break(2.0, low);
        let (mut error, mut total) = (0.0, 0.0);
        for x in (70..230).map(|column| f64::from(column) + 0.5) {
            let expected = exact(along(x, 150.5) / 8.0);
            (error, total) = (error + (flood.at("depth", x, 150.5) - expected).abs(), total + expected);
        }
        assert!(error / total < 0.01, "on to {low} m: {}", error / total);
    }
}

/// Thacker's (1981) bowl of radius 1 m and depth 0.1 m, in the form of Delestre et al. (2013).
pub fn bowl(x: f64, y: f64) -> f64 {
    0.1 * ((x - 2.0).powi(2) + (y - 2.0).powi(2) - 1.0)
}

#[test]
fn thackers_curved_surface_returns_after_two_periods() {
    let a: f64 = (1.0 - 0.64) / (1.0 + 0.64);
    let depth = |x: f64, y: f64| {
        let r2 = (x - 2.0).powi(2) + (y - 2.0).powi(2);
        let level = 0.1 * ((1.0 - a * a).sqrt() / (1.0 - a) - 1.0 - r2 * ((1.0 - a * a) / (1.0 - a).powi(2) - 1.0));
        (level - bowl(x, y)).max(0.0)
    };
    let place = Place::new(200, 200, 0.02, bowl).with("depth.tif", depth);
    for flux in FLUXES {
        let keys = format!("{WALLED}\nroughness.manning = 0\ninitial.depth = 'depth.tif'\nsolver.flux = '{flux}'");
        let error = place.run(2.0 * TAU / (0.8 * G).sqrt(), &keys).l1_error("depth", &place.map(depth));
        assert!(error < 0.02, "{flux}: {error}");
    }
}

#[test]
fn thackers_planar_surface_returns_after_two_periods() {
    let frequency = (0.2 * G).sqrt();
    let depth = |x: f64, y: f64| (0.05 * (2.0 * (x - 2.0) - 0.5) - bowl(x, y)).max(0.0);
    let place = Place::new(200, 200, 0.02, bowl).with("depth.tif", depth);
    let keys = format!("{WALLED}\nroughness.manning = 0\ninitial = {{ depth = 'depth.tif', v = {} }}", 0.5 * frequency);
    let error = place.run(2.0 * TAU / frequency, &keys).l1_error("depth", &place.map(depth));
    assert!(error < 0.02, "{error}");
}

#[test]
fn a_smooth_wave_converges_at_second_order() {
    // A simple wave: each depth travels at 3 √(g h) - 2 √(g h₀) until the front breaks.
    let start = |x: f64| 1.0 + 0.1 * (-((x - 30.0) / 8.0).powi(2)).exp();
    let error = |cells: usize| {
        let place = Place::new(cells, 1, 100.0 / cells as f64, |_, _| 0.0)
            .with("depth.tif", |x, _| start(x))
            .with("u.tif", |x, _| 2.0 * ((G * start(x)).sqrt() - G.sqrt()));
        let keys = format!("{WALLED}\nroughness.manning = 0\ninitial = {{ depth = 'depth.tif', u = 'u.tif' }}");
        let exact = |x: f64| root(1.0 - 1e-9, 1.2, |h| h - start(x - 8.0 * (3.0 * (G * h).sqrt() - 2.0 * G.sqrt())));
        place.run(8.0, &keys).l1_error("depth", &place.map(|x, _| exact(x)))
    };
    let order = (error(100) / error(400)).log2() / 2.0;
    assert!(order > 1.8, "{order}");
}

#[test]
fn a_current_turns_once_in_the_inertial_period() {
    // The middle of a sea so wide and shallow that no wave from its walls arrives.
    let quarter = 0.5 * PI / (2.0 * 7.2921e-5 * 0.5);
    let keys = "roughness.manning = 0\ninitial = { depth = 1, u = 0.1 }\nphysics.latitude = 30\nedges.all = 'wall'";
    let sea = Place::new(61, 61, 5000.0, |_, _| 0.0).run(quarter, keys);
    assert_relative_eq!(sea.at("v", 152_500.0, 152_500.0), -0.1, max_relative = 0.01);
    assert!(sea.at("u", 152_500.0, 152_500.0).abs() < 1e-3);
}

#[test]
fn viscosity_smooths_a_shear_as_the_heat_equation_says() {
    let shear = |y: f64| 0.01 * (PI * y / 20.0).cos();
    let place = Place::new(400, 20, 1.0, |_, _| 0.0).with("u.tif", |_, y| shear(y));
    let keys = "roughness.manning = 0\ninitial = { depth = 0.5, u = 'u.tif' }\nphysics.eddy_viscosity = 0.5";
    let flow = place.run(40.0, &format!("{WALLED}\n{keys}"));
    let decay = (-0.5 * (PI / 20.0).powi(2) * 40.0).exp();
    assert_relative_eq!(flow.at("u", 200.5, 2.5), shear(2.5) * decay, max_relative = 0.01);
}
