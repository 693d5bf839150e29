//! What crosses the face between two bodies of water.
//!
//! A face has a low and a high side, along its normal. A Riemann solver handles a level bed; [`across`] adds the step in
//! the bed, so that still water stays still on any ground.

mod fvs;
mod hllc;
mod roe;

use serde::{Deserialize, Serialize};

use super::lanes::{Real, lanewise};
use super::{GRAVITY, TINY};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Scheme {
    #[default]
    Roe,
    Hllc,
    Fvs,
}

lanewise! {
    /// The water on one side of a face.
    pub struct Side {
        /// m
        pub depth,
        /// Height (m) of its surface above a datum that both sides share.
        pub level,
        /// Velocity (m/s) from the low side to the high, and along the face.
        pub normal,
        pub tangential,
    }
}

lanewise! {
    /// What crosses a metre of face from the low side to the high.
    pub struct Flux {
        /// m²/s
        pub mass,
        /// Normal momentum (m³/s²) as each side feels it, beyond the hydrostatic thrust of its own water.
        pub low,
        pub high,
        pub tangential,
    }
}

lanewise! {
    /// Water on a level bed, seen along the normal.
    pub struct Stream { pub depth, pub speed }
}

lanewise! {
    /// A Riemann solver's answer. The momentum leaves out the mean of the two thrusts, which would swamp it in `f32`.
    pub struct Transport { pub mass, pub momentum }
}

/// Half the excess of the high side's thrust g h² / 2 over the low side's.
#[inline(always)]
fn half_thrust_jump<R: Real>(low: R, high: R) -> R {
    (high - low) * (high + low) * (0.25 * GRAVITY)
}

impl Scheme {
    #[inline(always)]
    pub fn solve<R: Real>(self, low: Stream<R>, high: Stream<R>) -> Transport<R> {
        match self {
            Self::Roe => roe::roe(low, high),
            Self::Hllc => hllc::hllc(low, high),
            Self::Fvs => fvs::flux_vector_splitting(low, high),
        }
    }
}

/// The flux over a face where the bed may step, by hydrostatic reconstruction (Audusse et al. 2004).
/// `reach` (m) is the distance between the two cells' centres.
#[inline(always)]
pub fn across<R: Real>(scheme: Scheme, low: Side<R>, high: Side<R>, reach: R) -> Flux<R> {
    let rise = high.level - low.level;
    // Only the water above the higher bed can cross.
    let over_low = low.depth.min(high.depth - rise).positive_part();
    let over_high = high.depth.min(low.depth + rise).positive_part();
    let Transport { mut mass, momentum } =
        scheme.solve(Stream { depth: over_low, speed: low.normal }, Stream { depth: over_high, speed: high.normal });
    let thrust = half_thrust_jump(over_low, over_high);
    let (mut on_low, mut on_high) = (momentum + thrust, momentum - thrust);

    let low_blocked = (over_low + over_low).at_most(low.depth);
    let high_blocked = (over_high + over_high).at_most(high.depth);
    let zero = rise.zero();
    if R::any(low_blocked | high_blocked) {
        // Rounding must not draw water out of dry ground.
        mass =
            mass.zero_where((over_low.at_most(zero) & mass.above(zero)) | (over_high.at_most(zero) & mass.below(zero)));
        let step = rise + (low.depth - high.depth);
        on_low = on_low + rebound(low, over_low, step).only_where(low_blocked)
            - chute(low.depth, -rise, reach).only_where(high_blocked);
        on_high = on_high + rebound(Side { normal: -high.normal, ..high }, over_high, -step).only_where(high_blocked)
            - chute(high.depth, rise, reach).only_where(low_blocked);
    }
    // The shear wave carries the tangential velocity from upstream.
    let tangential = mass.positive_part() * low.tangential + mass.negative_part() * high.tangential;
    Flux { mass, low: on_low, high: on_high, tangential }
}

/// The push (m³/s²) of a wall on water that meets it at `speed`, beyond the hydrostatic. It cannot pull past a vacuum.
#[inline(always)]
pub fn wall_push<R: Real>(depth: R, speed: R) -> R {
    let wave = (depth * GRAVITY).sqrt() + speed.positive_part();
    depth * (speed * wave).max(depth * (-0.5 * GRAVITY))
}

/// A step reflects the water below its top. Without this a current in a pit would never stop. The effect fades in as
/// the step grows from half of the water's energy head to all of it, so waves still run up beaches: our own rule.
/// It also fades as a current meets the face more glancingly, or a slanting bank's staircase would drag on it. Below a
/// Froude number of 0.1 it does not, for seiches need the damping.
#[inline(always)]
fn rebound<R: Real>(side: Side<R>, depth_over: R, step: R) -> R {
    let (depth, squared) = (side.depth, side.normal * side.normal);
    let (head, head_on) = (depth + squared * (0.5 / GRAVITY), squared + depth * (0.01 * GRAVITY));
    let share = (step + step - head).between(depth.zero(), head) * head_on
        / (head * (head_on + side.tangential * side.tangential) + TINY);
    share * wall_push(depth - depth_over, side.normal)
}

/// Gravity's pull (m³/s²) on water whose bed stands above its neighbour's surface (Chen & Noelle 2017), which
/// hydrostatic reconstruction misses. We take a drop steeper than 45° for a free fall, which drives the water no harder.
#[inline(always)]
fn chute<R: Real>(depth: R, fall: R, reach: R) -> R {
    depth * (fall - depth).between(depth.zero(), reach) * GRAVITY
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    const SCHEMES: [Scheme; 3] = [Scheme::Roe, Scheme::Hllc, Scheme::Fvs];

    fn side(depth: f32, level: f32, normal: f32) -> Side<f32> {
        Side { depth, level, normal, tangential: 0.0 }
    }

    #[test]
    fn still_water_pushes_nothing_over_a_step_or_on_to_a_bank() {
        for scheme in SCHEMES {
            assert_eq!(across(scheme, side(3.0, 0.0, 0.0), side(0.7, 0.0, 0.0), 1.0), Flux::default());
            assert_eq!(across(scheme, side(3.0, 0.0, 0.0), side(0.0, 2.0, 0.0), 1.0), Flux::default());
        }
    }

    #[test]
    fn supercritical_flow_carries_its_upstream_flux() {
        for scheme in SCHEMES {
            let flux = across(scheme, side(1.0, 1.0, 8.0), side(1.2, 1.2, 7.0), 1.0);
            assert_abs_diff_eq!(flux.mass, 8.0, epsilon = 1e-5);
            assert_abs_diff_eq!(flux.low, 64.0, epsilon = 1e-4);
        }
    }

    #[test]
    fn a_reversed_hydraulic_jump_does_not_stand_still() {
        // Bélanger's conjugate depths for a Froude number of 3 balance both fluxes, yet must spread as a rarefaction.
        let (shallow, deep) = (1.0, 0.5 * (73f32.sqrt() - 1.0));
        let discharge = 3.0 * GRAVITY.sqrt();
        for scheme in SCHEMES {
            let flux = across(scheme, side(deep, deep, discharge / deep), side(shallow, shallow, discharge), 1.0);
            assert!(flux.mass > 1.2 * discharge, "{scheme:?} passes {}", flux.mass);
        }
    }
}
