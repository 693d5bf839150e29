//! A standing person, of any height and mass, whom the flow topples or slides.

use serde::{Deserialize, Serialize};

use super::Stability;
use crate::physics::{GRAVITY, WATER_DENSITY};

/// How a body's volume is spread over its height.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "snake_case")]
pub enum Build {
    Chinese,
    European,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fit {
    /// Xia et al. (2014), with α and β.
    Toppling(f32, f32),
    Sliding(f32, f32),
    /// Chen et al. (2019).
    Leaning,
    KellerMitsch,
    Abt,
    /// h U = a × height × mass + b
    Karvonen(f32, f32),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Person {
    /// m
    pub height: f32,
    /// kg
    pub mass: f32,
    pub build: Build,
    pub fit: Fit,
    /// The deepest still water (m) that they can stand in.
    pub depth_limit: f32,
}

impl Person {
    pub const ADULT: Self =
        Self { height: 1.71, mass: 68.7, build: Build::Chinese, fit: Fit::Toppling(3.472, 0.188), depth_limit: 1.2 };
    /// Seven years old.
    pub const CHILD: Self = Self { height: 1.26, mass: 25.5, depth_limit: 0.5, ..Self::ADULT };

    /// The limits of Cox et al. (2010) for adults and children. Their caps, for short people, are ours.
    pub fn usual_depth_limit(height: f32, mass: f32) -> f32 {
        if height * mass > 50.0 { (0.75 * height).min(1.2) } else { (0.4 * height).min(0.5) }
    }

    /// `docs/danger.md` has each fit as it was published. Here a power of h is taken out of its root.
    pub fn stability(&self) -> Stability {
        let Self { height, mass, depth_limit, .. } = *self;
        let (a1, b1) = if self.build == Build::Chinese { (0.633, 0.367) } else { (0.735, 0.265) };
        let (weight, volume) = (mass / WATER_DENSITY, 1.015e-3 * mass - 4.927e-3);
        // The submerged volume is linear × h + square × h².
        let (linear, square) = (b1 * volume / height, a1 * volume / (height * height));
        let fitted = |alpha: f32, beta: f32| alpha * libm::powf(height, -beta);
        let (scale, power, support) = match self.fit {
            Fit::Toppling(alpha, beta) => (fitted(alpha, beta), beta - 1.0, [weight, -linear, -square, 0.0]),
            Fit::Sliding(alpha, beta) => {
                (fitted(alpha, beta) / height.sqrt(), beta - 0.5, [weight, -linear, -square, 0.0])
            }
            Fit::Leaning => {
                // γ cos θ and sin θ, for γ = 10 and θ = 75°.
                let (lean, upright) = (2.588_190_5, 0.965_925_8);
                let support = [
                    weight * (lean + upright),
                    -linear * upright,
                    -square * upright - linear * lean / height,
                    -square * lean / height,
                ];
                (fitted(3.064, 0.303), 0.303 - 1.0, support)
            }
            Fit::KellerMitsch => {
                let (friction, drag) = (0.3, 1.1);
                let diameter = (4.0 * volume / (std::f32::consts::PI * height)).sqrt();
                ((2.0 * friction * GRAVITY / (drag * diameter)).sqrt(), -0.5, [weight, -volume / height, 0.0, 0.0])
            }
            Fit::Abt => (0.0929 * libm::expf(2.0 * (0.001_906 * height * mass + 1.09)), -1.0, [1.0, 0.0, 0.0, 0.0]),
            Fit::Karvonen(a, b) => (a * height * mass + b, -1.0, [1.0, 0.0, 0.0, 0.0]),
        };
        Stability { scale, power, support, depth_limit }
    }
}
