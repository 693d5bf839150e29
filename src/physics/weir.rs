//! Flow over a crest and under a gate that stand on a face.

use num_traits::Float;

use super::flux::{Flux, Side, wall_push};
use super::{GRAVITY, TINY};

/// C in q = C H^1.5 (m^0.5/s) for critical flow on a broad crest: (2/3)^1.5 √g.
pub const BROAD_CRESTED: f32 = 1.704_895;

/// The contraction of the jet under a sharp gate, π / (π + 2) (Kirchhoff).
const CONTRACTION: f32 = 0.611;

/// The critical depth (m) on a crest under this energy `head`. It cannot exceed the `depth` of the water that feeds it.
fn critical_depth<F: Float>(depth: F, head: F) -> F {
    let two = F::one() + F::one();
    (head * (two / (two + F::one()))).min(depth)
}

/// The discharge over a broad crest of this `width`. The `depth`, `head` and `tailwater` (m) are above the crest.
///
/// Bernoulli's equation gives the `speed` at the control section from the fall of the surface. The depth there is the
/// critical one, or the tailwater's once that is higher. So free and drowned flow join smoothly.
pub(super) fn over_crest<F: Float>(width: F, [depth, head, tailwater]: [F; 3], speed: impl Fn(F) -> F) -> F {
    let surface = critical_depth(depth, head).max(tailwater);
    width * surface.min(depth) * speed(head - surface)
}

/// The contraction under a gate's lip, `gap` (m) above the sill in water of this `depth`. It is `sharp` for a deep lip. A
/// lip that barely dips into the water contracts it no more than the crest does.
pub(super) fn lip_contraction<F: Float>(sharp: F, gap: F, depth: F) -> F {
    let opening = (gap / depth).min(F::one());
    sharp + (F::one() - sharp) * (opening * opening) * (opening * opening)
}

/// Part of a face that water can pass. Heights (m) are above the datum of the sides' levels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Opening {
    /// Its width as a share of the face's.
    pub share: f32,
    pub sill: f32,
    /// How much higher than the sill its floor is at the far side, on the slope of a breach.
    pub rise: f32,
    /// The height of a gate's lip above the sill; infinite where the top is open.
    pub gap: f32,
    /// C in q = C H^1.5.
    pub coefficient: f32,
}

impl Opening {
    /// m² of flow a second for each metre of face, from water at level `upstream` with this `velocity_head` (m).
    pub fn discharge(self, upstream: f32, velocity_head: f32, downstream: f32) -> f32 {
        let depth = upstream - self.sill;
        if depth <= 0.0 || self.share == 0.0 {
            return 0.0;
        }
        if self.rise > 0.0 {
            // A level sill this far up the wetted slope passes what the slope does: (1 - 0.457)^1.5 = 2/5.
            let wetted = depth.min(self.rise);
            let (share, sill) = (self.share * wetted / self.rise, self.sill + 0.457 * wetted);
            return Self { share, sill, rise: 0.0, ..self }.discharge(upstream, velocity_head, downstream);
        }
        let (head, tailwater) = (depth + velocity_head, downstream - self.sill);
        let speed = |fall: f32| (2.0 * GRAVITY * fall.max(0.0)).sqrt();
        let weir = over_crest(1.0, [depth, head, tailwater], speed) * (self.coefficient / BROAD_CRESTED);
        if self.gap >= depth {
            return self.share * weir;
        }
        // Under a gate the control section is the jet.
        let jet = self.gap * lip_contraction(CONTRACTION, self.gap, depth);
        self.share * weir.min(jet * speed(head - jet.min(critical_depth(depth, head)).max(tailwater)))
    }
}

/// The flux through a wall with these openings. The sides' levels share the openings' datum.
pub fn flux(openings: &[Opening], low: Side<f32>, high: Side<f32>) -> Flux<f32> {
    let forwards = passing(openings, low, high.level);
    let backwards = passing(openings, Side { normal: -high.normal, ..high }, low.level);
    let mass = forwards - backwards;
    let tangential = mass * if mass > 0.0 { low.tangential } else { high.tangential };
    Flux { mass, low: push(low.depth, low.normal, mass), high: push(high.depth, -high.normal, -mass), tangential }
}

/// The discharge from `side`, whose normal points at the wall, towards water at the level `beyond`.
fn passing(openings: &[Opening], side: Side<f32>, beyond: f32) -> f32 {
    if side.depth <= 0.0 {
        return 0.0;
    }
    let approach = side.normal.max(0.0);
    let velocity_head = approach * approach / (2.0 * GRAVITY);
    let steady: f32 = openings.iter().map(|opening| opening.discharge(side.level, velocity_head, beyond)).sum();
    // Drowned flow goes as the root of the level difference, whose infinite slope at zero would make the levels rattle.
    // So it may exceed what is arriving only by what a wave of that height brings. Steady flow is not affected.
    let wave = 0.5 * (GRAVITY * side.depth).sqrt() * (side.level - beyond).min(side.depth);
    steady.min((side.depth * approach + wave).max(0.0))
}

/// The momentum flux on water that meets the wall at `speed` while `discharge` passes through: that of a wall which
/// gives way at the speed of the passing water. Water that comes out of the wall is at most critical.
fn push(depth: f32, speed: f32, discharge: f32) -> f32 {
    let critical = libm::cbrtf(discharge * discharge / GRAVITY);
    let passing = discharge / (depth.max(critical) + TINY);
    let thrust = if discharge < 0.0 { 0.5 * GRAVITY * (critical * critical - depth * depth).max(0.0) } else { 0.0 };
    discharge * passing + wall_push(depth, speed - passing).max(if thrust > 0.0 { thrust } else { f32::MIN })
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    const CREST: Opening = Opening { share: 1.0, sill: 2.0, rise: 0.0, gap: f32::INFINITY, coefficient: BROAD_CRESTED };

    #[test]
    fn a_free_crest_passes_critical_flow_until_two_thirds_drowned() {
        for tailwater in [0.0, 2.0, 2.39] {
            assert_relative_eq!(CREST.discharge(2.6, 0.0, tailwater), 1.705 * 0.6f32.powf(1.5), max_relative = 1e-3);
        }
        assert!(CREST.discharge(2.6, 0.0, 2.55) < 0.75 * CREST.discharge(2.6, 0.0, 0.0));
        assert_eq!(CREST.discharge(2.6, 0.0, 2.6), 0.0);
    }

    #[test]
    fn a_free_gate_follows_swamees_fit_to_henrys_measurements() {
        for depth in [1.0f32, 2.0, 4.0] {
            let gap = 0.25;
            let coefficient = 0.611 * ((depth - gap) / (depth + 15.0 * gap)).powf(0.072);
            let expected = coefficient * gap * (2.0 * GRAVITY * depth).sqrt();
            assert_relative_eq!(
                Opening { gap, ..CREST }.discharge(2.0 + depth, 0.0, 0.0),
                expected,
                max_relative = 0.06
            );
        }
    }
}
