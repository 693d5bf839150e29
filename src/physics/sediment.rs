//! How much sediment a stream can carry. Loads are volumes of solids for each metre of width (m²/s).

use std::f32::consts::LOG2_E;

use serde::{Deserialize, Serialize};

use super::lanes::Real;
use super::powers::{exp2, log2};
use super::{GRAVITY, TINY};

/// Of water at 10 °C (m²/s). It gives Cantero 2019's settling speed.
const VISCOSITY: f32 = 1.3e-6;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Formula {
    /// Wu, Wang & Jia (2000), for both loads.
    Wu,
    /// Wu Baosheng's suspended load, for the Yellow River's silt, with that bed load.
    WuBaosheng,
    MeyerPeterMuller,
    EngelundHansen,
    EinsteinBrown,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grain {
    /// m
    pub diameter: f32,
    pub log_diameter: f32,
    /// R: the density of its solids over water's, less one.
    pub buoyant: f32,
    /// m/s
    pub settling: f32,
    /// √(R g d³) (m²/s)
    unit_load: f32,
    /// Rubey's (1933) settling speed, over √(R g d).
    rubey: f32,
}

/// The water over a bed.
#[derive(Clone, Copy)]
pub struct Stream<R> {
    /// m, above zero.
    pub depth: R,
    /// m/s
    pub speed: R,
    /// The bed's shear stress over the water's density (m²/s²), and the part of it that acts on the grains.
    pub shear: R,
    pub skin_shear: R,
}

/// Zero for a base of a millionth or less, whose power would soon be subnormal.
#[inline(always)]
fn power<R: Real>(base: R, exponent: f32) -> R {
    let least = base.splat(1e-6);
    exp2(log2(base.between(least, base.splat(1e9))) * exponent).only_where(base.above(least))
}

#[inline(always)]
fn three_halves<R: Real>(base: R) -> R {
    base.positive_part() * base.positive_part().sqrt()
}

impl<R: Real> Stream<R> {
    /// `roughness` is g n², `drag` friction's, and `log_diameter` the log₂ of the surface's mean diameter (m).
    #[inline(always)]
    pub fn new(depth: R, speed: R, roughness: R, drag: R, log_diameter: R) -> Self {
        let shear = drag * depth * speed * speed;
        // (n′/n)^1.5, with n′ = d^(1/6) / 20. No bed is smoother than its own grains, for which n = d^(1/6) / 21.1.
        let skin = exp2(log_diameter * (1.0 / 3.0)) * (GRAVITY / 400.0);
        let ratio = (skin / (roughness + TINY)).min(depth.splat(21.1 * 21.1 / 400.0));
        Self { depth, speed, shear, skin_shear: shear * power(ratio, 0.75) }
    }
}

/// How much harder a grain is to move for the `chance` that it lies hidden behind another (Wu, Wang & Jia 2000).
#[inline(always)]
pub fn hiding<R: Real>(chance: R) -> R {
    power(chance / (chance.splat(1.0) - chance + TINY), 0.6)
}

impl Grain {
    pub fn new(diameter: f32, buoyant: f32) -> Self {
        let weight = buoyant * GRAVITY * diameter;
        // Zhang's settling speed, written so that nothing cancels for silt.
        let viscous = 13.95 * VISCOSITY / diameter;
        let settling = 1.09 * weight / ((viscous * viscous + 1.09 * weight).sqrt() + viscous);
        let stokes = 36.0 * VISCOSITY * VISCOSITY / (weight * diameter * diameter);
        let rubey = (2.0 / 3.0) / ((2.0 / 3.0 + stokes).sqrt() + stokes.sqrt());
        Self { diameter, log_diameter: log2(diameter), buoyant, settling, unit_load: weight.sqrt() * diameter, rubey }
    }

    /// The suspended load and the bed load that a stream would carry over a bed of only this grain.
    /// The last three formulae do not tell them apart, and give all as bed load.
    #[inline(always)]
    pub fn capacity<R: Real>(&self, formula: Formula, stream: Stream<R>, hiding: R) -> [R; 2] {
        let Stream { depth, speed, shear, skin_shear } = stream;
        let (weight, none) = (self.buoyant * GRAVITY * self.diameter, speed.zero());
        let (shields, threshold) = (shear * (1.0 / weight), hiding * (0.03 * weight) + TINY);
        match formula {
            Formula::Wu | Formula::WuBaosheng => {
                let suspended = if formula == Formula::Wu {
                    power((shear / threshold - 1.0) * speed * (1.0 / self.settling), 1.74) * (2.62e-5 * self.unit_load)
                } else {
                    let stirring = speed * speed * speed / (depth * (self.buoyant * GRAVITY * self.settling));
                    // The formula gives kg/m³.
                    power(stirring, 0.762) * depth * speed * (0.452e-3 / (self.buoyant + 1.0))
                };
                [suspended, power(skin_shear / threshold - 1.0, 2.2) * (0.0053 * self.unit_load)]
            }
            Formula::MeyerPeterMuller => [none, three_halves(shields - hiding * 0.047) * (8.0 * self.unit_load)],
            Formula::EngelundHansen => [none, speed * speed * power(shields, 1.5) * (0.05 * self.unit_load / weight)],
            Formula::EinsteinBrown => {
                // Einstein's (1942) curve up to where Brown's (1950) cube meets it.
                let weak = exp2((shields.max(speed.splat(0.01))).recip() * (-0.391 * LOG2_E)) * 2.15;
                let strong = shields * shields * shields * 40.0;
                let load = R::select(shields.below(speed.splat(0.182)), weak, strong);
                [none, load.only_where(shields.above(speed.splat(0.01))) * (self.rubey * self.unit_load)]
            }
        }
    }
}

/// Savage and Hutter's (1989) earth pressure coefficients, active and passive, for friction angles in radians.
pub fn earth_pressures(internal: f64, bed: f64) -> [f64; 2] {
    let (inner, base) = (libm::cos(internal), libm::cos(bed));
    let root = (1.0 - inner * inner / (base * base)).max(0.0).sqrt();
    [1.0 - root, 1.0 + root].map(|part| 2.0 * part / (inner * inner) - 1.0)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn sand_settles_and_presses_as_in_canteros_table() {
        assert_relative_eq!(Grain::new(0.002, 1.65).settling, 0.179, epsilon = 1e-3);
        let [active, passive] = earth_pressures(26.5f64.to_radians(), 26.499f64.to_radians());
        assert_relative_eq!(active, 1.486, epsilon = 1e-3);
        assert_relative_eq!(passive, 1.507, epsilon = 1e-3);
    }

    #[test]
    fn each_formula_gives_its_published_form() {
        let (d, h, u, n, g) = (0.002f64, 0.5f64, 1.5f64, 0.02f64, 9.81f64);
        let (grain, roughness) = (Grain::new(d as f32, 1.65), g * n * n);
        let drag = roughness / h.powf(4.0 / 3.0);
        let stream = Stream::new(h as f32, u as f32, roughness as f32, drag as f32, d.log2() as f32);
        let (theta, unit, fall) = (n * n * u * u / h.cbrt() / (1.65 * d), (1.65 * g * d.powi(3)).sqrt(), 0.179);
        let rolling = 0.0053 * unit * ((d.powf(1.0 / 6.0) / 20.0 / n).powf(1.5) * theta / 0.03 - 1.0).powf(2.2);
        let viscous = 36.0 * 1.3e-6f64.powi(2) / (1.65 * g * d.powi(3));
        let silt = 0.452 * (u.powi(3) / (1.65 * g * h * fall)).powf(0.762) / 2650.0 * h * u;
        let expected = [
            (Formula::Wu, [2.62e-5 * unit * ((theta / 0.03 - 1.0) * u / fall).powf(1.74), rolling]),
            (Formula::WuBaosheng, [silt, rolling]),
            (Formula::MeyerPeterMuller, [0.0, 8.0 * unit * (theta - 0.047).powf(1.5)]),
            (Formula::EngelundHansen, [0.0, 0.05 * u * u * (d / (1.65 * g)).sqrt() * theta.powf(1.5)]),
            (
                Formula::EinsteinBrown,
                [0.0, ((2.0 / 3.0 + viscous).sqrt() - viscous.sqrt()) * unit * 40.0 * theta.powi(3)],
            ),
        ];
        for (formula, loads) in expected {
            for (found, load) in grain.capacity(formula, stream, hiding(0.5)).into_iter().zip(loads) {
                assert_relative_eq!(f64::from(found), load, max_relative = 5e-3);
            }
        }
    }
}
