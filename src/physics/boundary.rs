//! What crosses the model's outline. Each condition supplies the water outside; the normal points outwards.

use super::flux::{Flux, Scheme, Side, across, wall_push};
use super::{GRAVITY, TINY, friction};

/// Levels are heights (m) above the bed of the cell inside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Condition {
    /// Water leaves into still water at `level`, or falls freely if that is at or below the bed. None enters.
    Outfall { level: f32 },
    /// Water leaves at least as fast as uniform flow down this slope would.
    NormalFlow { slope: f32, roughness: f32 },
    /// Water leaves at this speed (m/s), or faster if it is supercritical.
    Outflow { speed: f32 },
    /// The water level is fixed at this height, so waves reflect.
    Level { level: f32 },
    /// A long wave of this `level` comes in over a sea at `still`, and waves from inside pass out.
    Wave { level: f32, still: f32 },
    /// m²/s, inwards. The water moves along the face `skew` times as fast as it moves in.
    Inflow { discharge: f32, skew: f32 },
}

fn celerity(depth: f32) -> f32 {
    (GRAVITY * depth.max(0.0)).sqrt()
}

impl Condition {
    /// The level that is imposed at the face, if one is.
    pub fn held_level(self) -> Option<f32> {
        match self {
            Self::Level { level } => Some(level),
            Self::Outfall { level } if level > 0.0 => Some(level),
            _ => None,
        }
    }

    /// The speed (m/s) outwards that is imposed at the face on water of this depth, if one is.
    pub fn held_speed(self, depth: f32) -> Option<f32> {
        let speed = match self {
            Self::Inflow { discharge, .. } => -discharge / (depth + TINY),
            Self::Outflow { speed } => speed,
            _ => return None,
        };
        (speed.abs() < celerity(depth)).then_some(speed)
    }

    /// Whether water can enter a dry cell.
    pub fn can_fill(self) -> bool {
        self.signal_speed() > 0.0
    }

    /// The fastest signal (m/s) that the water outside can send in.
    pub fn signal_speed(self) -> f32 {
        match self {
            Self::Level { level } | Self::Wave { level, .. } => 2.0 * celerity(level),
            Self::Inflow { discharge, skew } => 3.0 * libm::cbrtf(GRAVITY * discharge * (1.0 + skew * skew).sqrt()),
            _ => 0.0,
        }
    }

    /// The flux out of `inside`, whose level is measured from its cell's bed.
    pub fn flux(self, scheme: Scheme, inside: Side<f32>) -> Flux<f32> {
        // The solver may skip such a cell, so not even rounding may let water in.
        if inside.depth <= 0.0 && !self.can_fill() {
            return Flux::default();
        }
        let bed = inside.level - inside.depth;
        let meet = |depth: f32, normal: f32| {
            let outside = Side { depth, level: depth - inside.depth, normal, tangential: 0.0 };
            across(scheme, Side { level: 0.0, ..inside }, outside, 0.0)
        };
        let outwards = |flux: Flux<f32>| if flux.mass > 0.0 { flux } else { wall(inside) };
        match self {
            Self::Outfall { level } => outwards(meet(if level > 0.0 { (level - bed).max(0.0) } else { 0.0 }, 0.0)),
            Self::NormalFlow { slope, roughness } => {
                let uniform = friction::normal_speed(roughness, inside.depth, slope).min(celerity(inside.depth));
                outwards(meet(inside.depth, inside.normal.max(uniform)))
            }
            Self::Outflow { .. } if inside.normal > celerity(inside.depth) => meet(inside.depth, inside.normal),
            Self::Outflow { speed } => {
                outwards(meet(inside.depth, 2.0 * speed.min(celerity(inside.depth)) - inside.normal))
            }
            Self::Level { level } => {
                // The invariant u + 2c comes from inside; an inflow is at most critical.
                let depth = (level - bed).max(0.0);
                let speed = inside.normal + 2.0 * (celerity(inside.depth) - celerity(depth));
                // Supercritical water ignores the level unless that is high enough to push a jump upstream.
                let speed = if inside.normal > celerity(inside.depth) && depth > inside.depth {
                    inside.normal * inside.depth / depth
                } else {
                    speed.max(-celerity(depth))
                };
                meet(depth, speed)
            }
            Self::Wave { level, still } => {
                let depth = (level - bed).max(0.0);
                meet(depth, (2.0 * (celerity(still - bed) - celerity(depth))).max(-celerity(depth)))
            }
            Self::Inflow { discharge, skew } if discharge > 0.0 => inflow(inside, discharge, skew),
            Self::Inflow { .. } => wall(inside),
        }
    }
}

fn wall(inside: Side<f32>) -> Flux<f32> {
    Flux { low: wall_push(inside.depth, inside.normal), ..Flux::default() }
}

/// Exactly `discharge` enters, at the depth that the invariant u + 2c from inside allows, and no less than critical.
fn inflow(inside: Side<f32>, discharge: f32, skew: f32) -> Flux<f32> {
    let invariant = inside.normal + 2.0 * celerity(inside.depth);
    let critical = libm::cbrtf(GRAVITY * discharge);
    let mut c = critical;
    if invariant > critical {
        // Newton's method on 2c - g q / c² = invariant rises to the root from below, since the left side is concave.
        c = c.max(0.5 * invariant);
        for _ in 0..5 {
            let speed = GRAVITY * discharge / (c * c);
            c -= (2.0 * c - speed - invariant) / (2.0 + 2.0 * speed / c);
        }
    }
    // On a slanting line it is the whole velocity that is at most critical.
    let depth = (c * c / GRAVITY).max(critical * critical / GRAVITY * libm::cbrtf(1.0 + skew * skew));
    let momentum = discharge * discharge / depth;
    let thrust = 0.5 * GRAVITY * (depth - inside.depth) * (depth + inside.depth);
    Flux { mass: -discharge, low: momentum + thrust, high: 0.0, tangential: -momentum * skew }
}
