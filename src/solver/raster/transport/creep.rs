//! Ground that goes straight from one cell's bed to the next: Exner's load, and banks that slump.

use std::ops::Range;

use super::bed::{Bed, MAX_FRACTIONS, Model, total};
use super::flows::{BED, DEPTH, NORTH, SHUT_NORTH, SHUT_WEST, WEST, sum};
use super::passes::{Pass, columns, three};
use crate::physics::lanes::Real;
use crate::physics::limiter::minmod;
use crate::physics::{GRAVITY, TINY};
use crate::solver::raster::strip::{Strip, around};
use crate::solver::raster::{Row, WALL};

/// The scratch planes: the thickness (m) that would cross a cell's west face eastwards, and its north face northwards.
const OVER_WEST: usize = 0;
const OVER_NORTH: usize = 1;

/// The share of a bank's excess height that slips in a step. With four faces, more would overshoot.
const SLIP: f32 = 0.125;

/// Across a face, from its low side to its high side.
struct Across<R> {
    /// Of two cells on each side.
    beds: [R; 4],
    changes: [R; 2],
    loads: [R; 2],
    depths: [R; 2],
    /// The water (m) that crossed.
    water: R,
    shut: R,
}

pub struct Demand<'a> {
    pub bed: &'a Bed,
    pub rows: &'a [Row],
    pub held: &'a [Strip],
    /// m
    pub cell_size: f32,
    /// s
    pub dt: f32,
}

impl Demand<'_> {
    /// A bank that was steeper than the angle of repose from the start may stay as steep as it was.
    #[inline(always)]
    fn slump<R: Real>(&self, repose: f32, drop: R, steepened: R) -> R {
        let excess = (drop - repose * self.cell_size).min(steepened);
        (excess * SLIP).only_where(excess.above(drop.splat(1e-5 * self.cell_size)))
    }

    /// The water's flux times the mean load, with Rusanov's term at the speed of a wave in the bed. That wave runs
    /// upstream in supercritical flow, where taking the upstream load would be unstable.
    #[inline(always)]
    fn exner<R: Real>(&self, &Across { beds, loads, depths, water, .. }: &Across<R>) -> R {
        let upstream = R::select(water.above(water.zero()), loads[0], loads[1]);
        let load = ((loads[0] + loads[1]) * 0.5).min(upstream * 2.0);
        let carried = water * load * (1.0 / self.bed.material.packing);
        let (depth, discharge) = ((depths[0] + depths[1]) * 0.5 + 1e-6, water * (self.cell_size / self.dt));
        let froude_squared = discharge * discharge / (depth * depth * depth * GRAVITY);
        // De Vries (1965), for a load that goes as the fourth power of the speed, and with a limit near critical flow.
        let courant = carried.abs() * 4.0 / (depth * (froude_squared - 1.0).abs().max(water.splat(0.25)));
        let rise = beds[2] - beds[1];
        let jump = (minmod(beds[1] - beds[0], rise) + minmod(rise, beds[3] - beds[2])) * 0.5 - rise;
        carried + courant.min(water.splat(0.25)) * jump * 0.5
    }

    #[inline(always)]
    fn over<R: Real>(&self, across: Across<R>) -> R {
        let Across { beds: [_, low, high, _], changes, shut, .. } = across;
        let mut moved = if self.bed.material.model == Model::Exner { self.exner(&across) } else { shut.zero() };
        if let Some(repose) = self.bed.material.repose {
            let steepened = changes[0] - changes[1];
            moved = moved + (self.slump(repose, low - high, steepened) - self.slump(repose, high - low, -steepened));
        }
        moved.only_where(low.max(high).below(low.splat(WALL)) & shut.at_most(shut.zero()))
    }
}

impl Pass<Strip> for Demand<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, scratch: &mut Strip) {
        let ([above, own, below], bed) = (three(self.rows, index, |row| &row.flows), self.bed);
        let (far_above, [held_above, held, _]) =
            (&self.rows[index.max(2) - 2].flows, three(self.held, index, |strip| strip));
        for at in columns::<R>(span) {
            let (height, change) = (own.get(lanes, BED, at), held.get(lanes, bed.change, at));
            let (load, depth) = (held.get(lanes, bed.load, at), own.get(lanes, DEPTH, at));
            let west = Across {
                beds: [
                    own.shifted(lanes, BED, at, -2),
                    own.shifted(lanes, BED, at, -1),
                    height,
                    own.shifted(lanes, BED, at, 1),
                ],
                changes: [held.shifted(lanes, bed.change, at, -1), change],
                loads: [held.shifted(lanes, bed.load, at, -1), load],
                depths: [own.shifted(lanes, DEPTH, at, -1), depth],
                water: own.get(lanes, WEST, at),
                shut: own.get(lanes, SHUT_WEST, at),
            };
            let north = Across {
                beds: [below.get(lanes, BED, at), height, above.get(lanes, BED, at), far_above.get(lanes, BED, at)],
                changes: [change, held_above.get(lanes, bed.change, at)],
                loads: [load, held_above.get(lanes, bed.load, at)],
                depths: [depth, above.get(lanes, DEPTH, at)],
                water: own.get(lanes, NORTH, at),
                shut: own.get(lanes, SHUT_NORTH, at),
            };
            scratch.set(OVER_WEST, at, self.over(west));
            scratch.set(OVER_NORTH, at, self.over(north));
        }
    }
}

/// What would leave a cell by its west, east, south and north faces; negative if it would enter.
#[inline(always)]
fn outwards<R: Real>(lanes: R, [_, own, below]: [&Strip; 3], column: usize) -> [R; 4] {
    [
        -own.get(lanes, OVER_WEST, column),
        own.shifted(lanes, OVER_WEST, column, 1),
        -below.get(lanes, OVER_NORTH, column),
        own.get(lanes, OVER_NORTH, column),
    ]
}

/// How much of each fraction a cell gives for each metre that is asked of it. It gives no more than it has.
pub struct Ration<'a> {
    pub bed: &'a Bed,
    pub held: &'a [Strip],
    pub scratch: &'a [Strip],
}

impl Pass<Strip> for Ration<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, rations: &mut Strip) {
        let (scratch, count) = (three(self.scratch, index, |strip| strip), self.bed.fractions.len());
        for column in columns::<R>(span) {
            let [west, east, south, north] = outwards(lanes, scratch, column);
            let asked = sum([west.positive_part(), east.positive_part(), south.positive_part(), north.positive_part()]);
            if R::any(asked.above(lanes.zero())) {
                let [_, available] = self.bed.surface(lanes, &self.held[index], column);
                let inverse = (asked.max(total(&available[..count])) + TINY).recip();
                for (fraction, &available) in available[..count].iter().enumerate() {
                    rations.set(fraction, column, available * inverse);
                }
            }
        }
    }
}

pub struct Creep<'a> {
    pub bed: &'a Bed,
    pub scratch: &'a [Strip],
    pub rations: &'a [Strip],
}

impl Pass<(&mut Row, &mut Strip)> for Creep<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, (row, held): &mut (&mut Row, &mut Strip)) {
        let (scratch, rations) = (three(self.scratch, index, |strip| strip), three(self.rations, index, |strip| strip));
        for column in columns::<R>(span) {
            let (outwards, mut gains) = (outwards(lanes, scratch, column), [lanes.zero(); MAX_FRACTIONS]);
            for (fraction, gain) in gains[..self.bed.fractions.len()].iter_mut().enumerate() {
                let (own, mut parts) =
                    (rations[1].get(lanes, fraction, column), around(lanes, rations, fraction, column));
                for face in 0..4 {
                    parts[face] = -outwards[face] * R::select(outwards[face].above(lanes.zero()), own, parts[face]);
                }
                *gain = sum(parts);
            }
            self.bed.raise(row, held, column, &gains);
        }
    }
}
