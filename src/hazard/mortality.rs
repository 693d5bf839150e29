//! The share of those present who die: Jonkman et al. (2008).

use super::Water;

/// The rate of rise is the mean over this first depth (m).
pub const RISE_DEPTH: f32 = 1.5;
/// m/s
pub const BREACH_SPEED: f32 = 2.0;

/// The breach zone, where houses are swept away with all who shelter in them.
#[inline(always)]
pub fn is_breach_zone(depth: f32, speed: f32) -> bool {
    speed >= BREACH_SPEED && depth * speed >= 7.0
}

/// F = Φ((ln h - μ) / σ)
pub fn mortality(Water { depth, speed, rise_rate, .. }: Water) -> f32 {
    if is_breach_zone(depth, speed) {
        return 1.0;
    }
    let (mean, deviation) = if depth >= 2.1 && rise_rate >= 0.5 { (1.46, 0.28) } else { (7.6, 2.75) };
    0.5 * libm::erfcf((mean - libm::logf(depth)) / deviation * std::f32::consts::FRAC_1_SQRT_2)
}
