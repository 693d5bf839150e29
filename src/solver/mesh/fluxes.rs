//! What crosses each side of a block's triangles.
//!
//! Both triangles work out the flux between them, from the same two sides, and get the same number with opposite signs.
//! So no block writes to another, and each can sum its fluxes through a step of its own length.

use super::passes::{BlockState, Pass};
use super::shape::Shape;
use crate::physics::GRAVITY;
use crate::physics::flux::{Flux, Scheme, Side, across};
use crate::physics::lanes::{Real, Record};
use crate::solver::{BLOCK, Row, SpecialFace};

/// Still water pours on to a dry bed at 8/27 of its depth times its celerity (Ritter 1892). This leaves some room.
const SPILL: f32 = 0.4;

/// A bound (m²/s) on what water of this `depth` (m) and `speed` (m/s) can give through a side, whatever is beyond.
#[inline(always)]
pub fn most_outflow<R: Real>(depth: R, speed: R) -> R {
    depth * (speed.positive_part() + (depth * (SPILL * SPILL * GRAVITY)).sqrt())
}

/// The flux out of `own`, held to `most_outflow` of the side that the water leaves.
#[inline(always)]
fn limited<R: Real>(flux: Flux<R>, own: Side<R>, other: Side<R>) -> Flux<R> {
    let (leaves, wanted) = (flux.mass.above(own.depth.zero()), flux.mass.abs());
    let (depth, speed) = (R::select(leaves, own.depth, other.depth), R::select(leaves, own.normal, -other.normal));
    let excess = (wanted - depth * speed.positive_part()).positive_part();
    let is_short = (excess * excess).above(depth * depth * depth * (SPILL * SPILL * GRAVITY));
    if !R::any(is_short) {
        return flux;
    }
    let share = R::select(is_short, most_outflow(depth, speed) / wanted, depth.splat(1.0));
    Flux {
        mass: flux.mass * share,
        low: flux.low * share,
        high: flux.high * share,
        tangential: flux.tangential * share,
    }
}

/// How far (m) the surface may rise across a side, over which the cells' beds `step`, between these two depths.
///
/// Under thin water, slopes must not build a dam where the beds have none. A level surface is always allowed where the
/// water could be a lake, since a side keeps half its cell's depth.
#[inline(always)]
fn most_rise<R: Real>(step: R, own: R, other: R) -> R {
    ((other - own) + step.positive_part()).max((step + (other + other)).negative_part()) + own.min(other) * 0.5
}

/// A triangle's side on a special face.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SpecialSide {
    pub block: usize,
    pub lane: usize,
    pub side: usize,
    /// Among the special faces.
    pub index: usize,
    pub is_low: bool,
    pub is_on_outline: bool,
}

pub struct Fluxes<'a> {
    pub scheme: Scheme,
    pub shapes: &'a [Shape],
    pub sides: &'a [Record],
    pub specials: &'a [SpecialFace],
    /// In order, and where each block's begin.
    pub special_sides: &'a [SpecialSide],
    pub first_specials: &'a [u32],
    /// In ticks, and the length of one (s).
    pub now: u32,
    pub tick: f32,
}

impl Fluxes<'_> {
    /// The flux out by a special face's law, if it has one. The sides' normals point out of `own`.
    #[inline(never)]
    fn special_flux(&self, special: &SpecialSide, own: Side<f32>, other: Side<f32>) -> Option<Flux<f32>> {
        let law = &self.specials[special.index].law;
        let turned = |side: Side<f32>| Side { normal: -side.normal, tangential: -side.tangential, ..side };
        let flux = if special.is_low {
            law.flux(self.scheme, own, other)?
        } else {
            let flux = law.flux(self.scheme, turned(other), turned(own))?;
            Flux { mass: -flux.mass, low: flux.high, high: flux.low, tangential: flux.tangential }
        };
        Some(if special.is_on_outline && flux.mass < 0.0 { flux } else { limited(flux, own, other) })
    }
}

impl BlockState {
    /// Adds the rates at `at` to the sums, for so many seconds.
    #[inline(always)]
    pub fn accrue<R: Real>(&mut self, at: usize, seconds: R) {
        for (sum, rate) in self.sums.iter_mut().zip(&self.rates) {
            (seconds.load(&sum[at..]) + seconds.load(&rate[at..]) * seconds).store(&mut sum[at..]);
        }
    }
}

impl Pass for Fluxes<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, block: usize, _: &mut Row, state: &mut BlockState, (): &mut ()) {
        let special_sides =
            &self.special_sides[self.first_specials[block] as usize..self.first_specials[block + 1] as usize];
        let elapsed = self.now - std::mem::replace(&mut state.report.summed, self.now);
        for vector in 0..BLOCK / R::LANES {
            let at = vector * R::LANES;
            if elapsed > 0 {
                state.accrue(at, lanes.splat(elapsed as f32 * self.tick));
            }
            let mut push = [lanes.load(&state.force[0][at..]), lanes.load(&state.force[1][at..])];
            for (side, edge) in self.shapes[block].edges.iter().enumerate() {
                let ([a, b, c, d], step) = (&state.sides[side], lanes.load(&state.steps[side][at..]));
                let (depth, level) = (lanes.load(&a[at..]), lanes.load(&b[at..]));
                let own = Side { depth, level, normal: lanes.load(&c[at..]), tangential: lanes.load(&d[at..]) };
                let [depth, level, normal, tangential] = lanes.gather(self.sides, &edge.slot[at..]);
                let other = Side { depth, level, normal: -normal, tangential: -tangential };

                let (least, most) =
                    (-most_rise(-step, other.depth, own.depth), most_rise(step, own.depth, other.depth));
                let rise = (step + (other.level - own.level)).between(least, most);
                let (low, high) = (Side { level: lanes.zero(), ..own }, Side { level: rise, ..other });
                let mut flux = limited(across(self.scheme, low, high, lanes.load(&edge.distance[at..])), own, other);
                for special in
                    special_sides.iter().filter(|special| special.side == side && special.lane / R::LANES == vector)
                {
                    if let Some(replaced) =
                        self.special_flux(special, own.lane(special.lane - at), other.lane(special.lane - at))
                    {
                        flux.set_lane(special.lane - at, replaced);
                    }
                }

                let ([x, y], length) = (
                    [lanes.load(&edge.normal[0][at..]), lanes.load(&edge.normal[1][at..])],
                    lanes.load(&edge.length[at..]),
                );
                (flux.mass * length).store(&mut state.rates[side][at..]);
                push[0] = push[0] - (flux.low * x - flux.tangential * y) * length;
                push[1] = push[1] - (flux.low * y + flux.tangential * x) * length;
            }
            push[0].store(&mut state.rates[3][at..]);
            push[1].store(&mut state.rates[4][at..]);
        }
    }
}
