//! Slope limiters for MUSCL reconstruction (van Leer 1979; Sweby 1984). Superbee is left out: it feeds a basin's seiches.

use serde::{Deserialize, Serialize};

use super::{TINY, lanes::Real};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Limiter {
    Minmod,
    VanLeer,
    /// Monotonised central.
    #[default]
    Mc,
}

/// Whichever is nearer zero, or zero if their signs differ.
#[inline(always)]
pub fn minmod<R: Real>(a: R, b: R) -> R {
    a.min(b).max(a.max(b).negative_part())
}

impl Limiter {
    /// The change from a cell's centre to its face, given the differences across the face `behind` and the face `ahead`.
    #[inline(always)]
    pub fn half_slope<R: Real>(self, behind: R, ahead: R) -> R {
        match self {
            Self::Minmod => minmod(behind, ahead) * 0.5,
            Self::VanLeer => {
                (behind * ahead).positive_part() * (behind + ahead)
                    / ((behind + ahead) * (behind + ahead) + TINY * TINY)
            }
            Self::Mc => {
                ((behind + ahead) * 0.25).between(behind.max(ahead).negative_part(), behind.min(ahead).positive_part())
            }
        }
    }

    /// The share to keep of a central slope, of which `room` times as much would reach the neighbours' values at a
    /// face (Barth & Jespersen 1989). Along a line, that gives [`Limiter::half_slope`].
    #[inline(always)]
    pub fn share<R: Real>(self, room: R) -> R {
        let half = (room * 0.5).min(room.splat(1.0));
        match self {
            Self::Minmod => half,
            Self::VanLeer => half * (room.splat(2.0) - half),
            Self::Mc => room.min(room.splat(1.0)),
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    #[test]
    fn limiters_follow_swebys_diagram() {
        type Curve = fn(f32) -> f32;
        let curves: [(Limiter, Curve); 3] = [
            (Limiter::Minmod, |r| r.clamp(0.0, 1.0)),
            (Limiter::VanLeer, |r| (r + r.abs()) / (1.0 + r.abs())),
            (Limiter::Mc, |r| (2.0 * r).min(0.5 * (1.0 + r)).clamp(0.0, 2.0)),
        ];
        for (limiter, phi) in curves {
            for r in [-2.0, -1.0, 0.0, 0.2, 0.7, 1.0, 1.5, 2.5, 9.0] {
                for sign in [1.0, -1.0] {
                    assert_abs_diff_eq!(limiter.half_slope(sign * r, sign), 0.5 * sign * phi(r), epsilon = 1e-6);
                }
                let central = 0.25 * (r.abs() + 1.0);
                let share = limiter.share(r.abs().min(1.0) / central);
                assert_abs_diff_eq!(central * share, 0.5 * phi(r.abs()), epsilon = 1e-6);
            }
        }
    }
}
