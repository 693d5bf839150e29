//! Bed load in Exner's model, and the slumping of banks. Both move ground straight from one cell's bed to the next.

use std::ops::Range;

use super::bed::{Bed, total};
use super::flows::{BED, DEPTH, NORTH, SHUT_NORTH, SHUT_WEST, WEST, sum};
use super::passes::{Pass, columns};
use super::stencil::{Near, Stencil};
use crate::model::transport::{MAX_FRACTIONS, SedimentModel};
use crate::physics::lanes::Real;
use crate::physics::limiter::minmod;
use crate::physics::{GRAVITY, TINY};
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Row, WALL};

/// The scratch planes: the thickness (m) that would cross a cell's west face eastwards, and its north face northwards.
/// On a mesh, the first three are what would leave by each side.
const OVER_WEST: usize = 0;
const OVER_NORTH: usize = 1;

/// The share of a bank's excess height that slips in a step. With four faces, more would overshoot.
const SLIP: f32 = 0.125;

/// Across a face, from its low side to its high side.
struct Across<R> {
    beds: [R; 2],
    /// How much higher (m) the low side's bed is than the high side's, once each is carried on to the face.
    jump: R,
    /// Between the cells' centres (m).
    distance: R,
    changes: [R; 2],
    loads: [R; 2],
    depths: [R; 2],
    /// The water that crossed (m), over the distance times the face's length.
    water: R,
    shut: R,
}

pub struct Demand<'a> {
    pub stencil: Stencil<'a>,
    pub bed: &'a Bed,
    pub rows: &'a [Row],
    pub stored: &'a [Strip],
    /// m
    pub cell_size: f32,
    /// s
    pub dt: f32,
}

impl Demand<'_> {
    /// A bank that was steeper than the angle of repose from the start may stay as steep as it was.
    #[inline(always)]
    fn slump<R: Real>(&self, repose: f32, distance: R, drop: R, steepened: R) -> R {
        let excess = (drop - distance * repose).min(steepened);
        (excess * SLIP).only_where(excess.above(distance * 1e-5))
    }

    /// The water's flux times the mean load, with Rusanov's term at the speed of a wave in the bed. That wave runs
    /// upstream in supercritical flow, where taking the upstream load would be unstable.
    #[inline(always)]
    fn exner<R: Real>(&self, &Across { jump, distance, loads, depths, water, .. }: &Across<R>) -> R {
        let upstream = R::select(water.above(water.zero()), loads[0], loads[1]);
        let load = ((loads[0] + loads[1]) * 0.5).min(upstream * 2.0);
        let carried = water * load * (1.0 / self.bed.material.packing);
        let (depth, discharge) = ((depths[0] + depths[1]) * 0.5 + 1e-6, water * (distance / distance.splat(self.dt)));
        let froude_squared = discharge * discharge / (depth * depth * depth * GRAVITY);
        // De Vries (1965), for a load that goes as the fourth power of the speed, and with a limit near critical flow.
        let courant = carried.abs() * 4.0 / (depth * (froude_squared - 1.0).abs().max(water.splat(0.25)));
        carried + courant.min(water.splat(0.25)) * jump * 0.5
    }

    #[inline(always)]
    fn over<R: Real>(&self, across: Across<R>) -> R {
        let Across { beds: [low, high], changes, distance, shut, .. } = across;
        let mut moved = if self.bed.material.model == SedimentModel::Exner { self.exner(&across) } else { shut.zero() };
        if let Some(repose) = self.bed.material.repose {
            let steepened = changes[0] - changes[1];
            moved = moved
                + (self.slump(repose, distance, low - high, steepened)
                    - self.slump(repose, distance, high - low, -steepened));
        }
        moved.only_where(low.max(high).below(low.splat(WALL)) & shut.at_most(shut.zero()))
    }
}

/// The beds on a face's two sides and their `Across::jump`, from four in a line.
#[inline(always)]
fn in_line<R: Real>(beds: [R; 4]) -> ([R; 2], R) {
    let rise = beds[2] - beds[1];
    ([beds[1], beds[2]], (minmod(beds[1] - beds[0], rise) + minmod(rise, beds[3] - beds[2])) * 0.5 - rise)
}

impl Pass<Strip> for Demand<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, scratch: &mut Strip) {
        match self.stencil {
            Stencil::Squares => self.between_squares(lanes, index, span, scratch),
            Stencil::Triangles(..) => self.between_triangles(lanes, index, span, scratch),
        }
    }
}

impl Demand<'_> {
    #[inline(always)]
    fn between_triangles<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, scratch: &mut Strip) {
        let (flows, stored, bed) =
            (self.stencil.flows(self.rows, index), self.stencil.near(self.stored, index), self.bed);
        for at in columns::<R>(span) {
            let Some(shape) = flows.shape(at) else { continue };
            let (beds, depths) = (flows.around(lanes, BED, at), flows.around(lanes, DEPTH, at));
            let (changes, loads) = (stored.around(lanes, bed.change, at), stored.around(lanes, bed.load, at));
            let (change, water) =
                (stored.own().get(lanes, bed.change, at), self.stencil.outwards(lanes, flows.own(), at));
            for (side, edge) in shape.edges.iter().enumerate() {
                let distance = lanes.load(&edge.distance[at % BLOCK..]);
                let share =
                    distance * lanes.load(&edge.length[at % BLOCK..]) * lanes.load(&shape.inverse_area[at % BLOCK..]);
                let across = Across {
                    beds: [flows.own().get(lanes, BED, at), beds[side]],
                    // The first ground is taken to be smooth.
                    jump: change - changes[side],
                    distance,
                    changes: [change, changes[side]],
                    loads: [stored.own().get(lanes, bed.load, at), loads[side]],
                    depths: [flows.own().get(lanes, DEPTH, at), depths[side]],
                    water: water[side] / (share + TINY),
                    shut: lanes.splat(1.0) - lanes.load(&edge.open[at % BLOCK..]),
                };
                scratch.set(side, at, self.over(across) * share);
            }
        }
    }

    #[inline(always)]
    fn between_squares<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, scratch: &mut Strip) {
        let ([above, own, below], bed) = (self.stencil.flows(self.rows, index).three, self.bed);
        let (far_above, [held_above, stored, _]) =
            (&self.rows[index.max(2) - 2].flows, self.stencil.near(self.stored, index).three);
        let distance = lanes.splat(self.cell_size);
        for at in columns::<R>(span) {
            let (height, change) = (own.get(lanes, BED, at), stored.get(lanes, bed.change, at));
            let (load, depth) = (stored.get(lanes, bed.load, at), own.get(lanes, DEPTH, at));
            let (beds, jump) = in_line([
                own.shifted(lanes, BED, at, -2),
                own.shifted(lanes, BED, at, -1),
                height,
                own.shifted(lanes, BED, at, 1),
            ]);
            let west = Across {
                beds,
                jump,
                distance,
                changes: [stored.shifted(lanes, bed.change, at, -1), change],
                loads: [stored.shifted(lanes, bed.load, at, -1), load],
                depths: [own.shifted(lanes, DEPTH, at, -1), depth],
                water: own.get(lanes, WEST, at),
                shut: own.get(lanes, SHUT_WEST, at),
            };
            let (beds, jump) =
                in_line([below.get(lanes, BED, at), height, above.get(lanes, BED, at), far_above.get(lanes, BED, at)]);
            let north = Across {
                beds,
                jump,
                distance,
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

/// What would leave a cell by each face; negative if it would enter.
#[inline(always)]
fn outwards<R: Real>(lanes: R, scratch: &Near, column: usize) -> [R; 4] {
    let [_, own, below] = scratch.three;
    if scratch.shape(column).is_some() {
        return [own.get(lanes, 0, column), own.get(lanes, 1, column), own.get(lanes, 2, column), lanes.zero()];
    }
    [
        -own.get(lanes, OVER_WEST, column),
        own.shifted(lanes, OVER_WEST, column, 1),
        -below.get(lanes, OVER_NORTH, column),
        own.get(lanes, OVER_NORTH, column),
    ]
}

/// How much of each fraction a cell gives for each metre that is asked of it. It gives no more than it has.
pub struct Supply<'a> {
    pub stencil: Stencil<'a>,
    pub bed: &'a Bed,
    pub stored: &'a [Strip],
    pub scratch: &'a [Strip],
}

impl Pass<Strip> for Supply<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, supplies: &mut Strip) {
        let (scratch, count) = (self.stencil.near(self.scratch, index), self.bed.fractions.len());
        for column in columns::<R>(span) {
            let [west, east, south, north] = outwards(lanes, &scratch, column);
            let asked = sum([west.positive_part(), east.positive_part(), south.positive_part(), north.positive_part()]);
            if R::any(asked.above(lanes.zero())) {
                let [_, available] = self.bed.surface(lanes, &self.stored[index], column);
                let inverse = (asked.max(total(&available[..count])) + TINY).recip();
                for (fraction, &available) in available[..count].iter().enumerate() {
                    supplies.set(fraction, column, available * inverse);
                }
            }
        }
    }
}

pub struct MoveBed<'a> {
    pub stencil: Stencil<'a>,
    pub bed: &'a Bed,
    pub scratch: &'a [Strip],
    pub supplies: &'a [Strip],
}

impl Pass<(&mut Row, &mut Strip)> for MoveBed<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, (row, stored): &mut (&mut Row, &mut Strip)) {
        let (scratch, supplies) = (self.stencil.near(self.scratch, index), self.stencil.near(self.supplies, index));
        for column in columns::<R>(span) {
            let (outwards, mut gains) = (outwards(lanes, &scratch, column), [lanes.zero(); MAX_FRACTIONS]);
            for (fraction, gain) in gains[..self.bed.fractions.len()].iter_mut().enumerate() {
                let (own, mut parts) =
                    (supplies.own().get(lanes, fraction, column), supplies.around(lanes, fraction, column));
                for face in 0..4 {
                    parts[face] = -outwards[face] * R::select(outwards[face].above(lanes.zero()), own, parts[face]);
                }
                *gain = sum(parts);
            }
            self.bed.raise(row, stored, column, &gains);
        }
    }
}
