//! What the water and the bed give each other within a cell: Falconer & Xia's eqs. 1 to 5, or Exner's load.

use std::ops::Range;

use super::Sums;
use super::advection::contrasts;
use super::bed::{Bed, Graded, total};
use super::flows::{BED, GAINED, LOST, contacts};
use super::passes::{Pass, columns};
use super::stencil::Stencil;
use crate::model::transport::{MAX_FRACTIONS, SedimentModel};
use crate::physics::lanes::Real;
use crate::physics::sediment::{Stream, hiding};
use crate::physics::{GRAVITY, TINY, friction};
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Numerics, Row};

/// Thinner water (m) keeps its sediment.
const FILM: f32 = 1e-9;
/// The most of the way to capacity that one step goes, so that a deposit never takes all of the water.
const MOST_RELAXED: f32 = 0.9;

/// How much the total concentration, in `scratch`, rises over a cell to the east and to the north, times the depth (m).
pub struct Gradient<'a> {
    pub stencil: Stencil<'a>,
    pub rows: &'a [Row],
    pub scratch: &'a [Strip],
}

impl Pass<Strip> for Gradient<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, gradient: &mut Strip) {
        let (flows, scratch) = (self.stencil.flows(self.rows, index), self.stencil.near(self.scratch, index));
        for column in columns::<R>(span) {
            let [east, north] =
                scratch.gradient(contrasts(lanes, contacts(lanes, &flows, column), &scratch, column), column);
            gradient.set(0, column, east);
            gradient.set(1, column, north);
        }
    }
}

pub struct Exchange<'a> {
    pub bed: &'a Bed,
    pub settings: &'a Numerics,
    pub gradients: &'a [Strip],
    /// The plane of the upward velocity, if the model has one.
    pub rising: Option<usize>,
    /// s
    pub dt: f32,
}

impl Exchange<'_> {
    /// The concentrations of suspended load and bed load that the stream would carry of one fraction, were it the only one.
    #[inline(always)]
    fn capacity<R: Real>(&self, index: usize, stream: Stream<R>, shares: &Graded<R>) -> [R; 2] {
        let (fractions, lanes) = (&self.bed.fractions, stream.depth);
        let (grain, mut hidden) = (&fractions[index].grain, lanes.zero());
        for (&share, other) in shares.iter().zip(fractions) {
            hidden = hidden + share * (other.grain.diameter / (grain.diameter + other.grain.diameter));
        }
        let hiding = if fractions.len() > 1 { hiding(hidden) } else { lanes.splat(1.0) };
        let [suspended, rolling] = grain.capacity(self.bed.material.formula, stream, hiding);
        let discharge =
            (stream.depth * stream.speed).max((suspended + rolling) * (1.0 / self.bed.material.most_concentration()));
        // Water does not move a grain that it does not cover.
        let is_covered = stream.depth.above(lanes.splat(grain.diameter.max(self.settings.min_depth)));
        let inverse = (discharge + TINY).recip().only_where(is_covered);
        [suspended * inverse, rolling * inverse]
    }

    /// Eqs. 4 and 5, semi-implicitly. Returns the depth (m) that the water gains.
    #[inline(always)]
    fn relax<R: Real>(&self, row: &mut Row, stored: &mut Strip, column: usize, depth: R, stream: Stream<R>) -> R {
        let (bed, lanes) = (self.bed, depth);
        let SedimentModel::Coupled { adaptation, length, .. } = bed.material.model else { return lanes.zero() };
        let ([shares, available], packing) = (bed.surface(lanes, stored, column), bed.material.packing);
        let (lost, is_wet) = (row.flows.get(lanes, LOST, column), depth.above(lanes.splat(FILM)));
        let (mut lifted, mut gains, mut gained) = ([[lanes.zero(); 2]; MAX_FRACTIONS], shares, lanes.zero());
        for (index, fraction) in bed.fractions.iter().enumerate() {
            let (capacity, lifted, mut carried) =
                (self.capacity(index, stream, &shares), &mut lifted[index], lanes.zero());
            for load in 0..2 {
                let mut rate = lanes.splat(adaptation[load] * fraction.grain.settling);
                if let Some(length) = length {
                    rate = rate.min(depth * stream.speed * (1.0 / length));
                }
                let (reach, now) = (rate * self.dt, stored.get(lanes, fraction.loads[load], column));
                let relaxed = (reach / (stream.depth + reach)).min(lanes.splat(MOST_RELAXED));
                lifted[load] = ((capacity[load] * shares[index] - now) * depth * relaxed).only_where(is_wet);
                carried = carried + now;
            }
            let wanted = lifted[0].positive_part() + lifted[1].positive_part();
            let share = (available[index] * packing / (wanted + TINY)).min(lanes.splat(1.0));
            for load in lifted.iter_mut() {
                *load = load.negative_part() + load.positive_part() * share;
            }
            let eroded = (lifted[0] + lifted[1]) * (1.0 / packing);
            // Water that soaks away leaves its sediment on the bed.
            (gains[index], gained) = (lost * carried * (1.0 / packing) - eroded, gained + eroded);
        }
        let inverse = (depth + gained).max(depth * 0.05 + TINY).recip();
        for (fraction, lifted) in bed.fractions.iter().zip(lifted) {
            for (plane, lifted) in fraction.loads.into_iter().zip(lifted) {
                stored.add(plane, column, (lifted - stored.get(lanes, plane, column) * gained) * inverse, 0.0);
            }
        }
        bed.raise(row, stored, column, &gains);
        gained
    }

    /// The last two terms of eqs. 2 and 3, and the right side of eq. 1.
    #[inline(always)]
    fn act_on_water<R: Real>(&self, row: &mut Row, column: usize, gradient: &Strip, carried: R, gained: R) {
        let (lanes, block, at) = (gained, &mut row.blocks[column / BLOCK], column % BLOCK);
        let (buoyant, least) = (self.bed.fractions[0].grain.buoyant, lanes.splat(self.settings.min_depth));
        // Densities are over clear water's.
        let (density, bed_density) = (carried * buoyant + 1.0, 1.0 + self.bed.material.packing * buoyant);
        let mass = density * lanes.load(&block.depth[at..]) + TINY;
        // Eroded ground starts from rest. A deposit takes its momentum with it, where the paper would speed up the rest.
        let kept = mass / (mass + gained.positive_part() * bed_density);
        let push = density.recip() * (0.5 * GRAVITY * buoyant * self.dt / self.settings.cell_size);
        let depth = block.deepen(at, gained);
        for (axis, velocity) in [&mut block.u, &mut block.v].into_iter().enumerate() {
            let next = lanes.load(&velocity[at..]) * kept - push * gradient.get(lanes, axis, column);
            next.only_where(depth.above(least)).store(&mut velocity[at..]);
        }
        let drag = friction::drag(lanes.load(&block.roughness[at..]), depth.max(least));
        R::select(gained.abs().above(lanes.zero()), drag, lanes.load(&block.drag[at..])).store(&mut block.drag[at..]);
    }
}

/// The sums are of the depth (m) that the water gained.
impl Pass<(&mut Row, &mut Strip, Sums)> for Exchange<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, own: &mut (&mut Row, &mut Strip, Sums)) {
        let ((row, stored, sums), bed) = (own, self.bed);
        for column in columns::<R>(span) {
            let (block, at) = (&row.blocks[column / BLOCK], column % BLOCK);
            let (depth, mut gained) = (lanes.load(&block.depth[at..]), lanes.zero());
            bed.note_level(lanes, row, stored, column);
            stored.set(bed.load, column, lanes.zero());
            if R::any((depth + row.flows.get(lanes, LOST, column)).above(lanes.zero())) {
                let (u, v) = (lanes.load(&block.u[at..]), lanes.load(&block.v[at..]));
                let (roughness, [shares, _]) = (lanes.load(&block.roughness[at..]), bed.surface(lanes, stored, column));
                let thick = depth.max(lanes.splat(self.settings.min_depth));
                let w = if let Some(plane) = self.rising { stored.get(lanes, plane, column) } else { lanes.zero() };
                let (speed, drag) = ((u * u + v * v + w * w).sqrt(), friction::drag(roughness, thick));
                let stream = Stream::new(thick, speed, roughness, drag, bed.log_diameter(&shares));
                if bed.material.model == SedimentModel::Exner {
                    stored.set(bed.load, column, total(&self.capacity(0, stream, &shares)));
                } else {
                    let carried = bed.concentration(lanes, stored, column);
                    gained = self.relax(row, stored, column, depth, stream);
                    self.act_on_water(row, column, &self.gradients[index], carried, gained);
                    sums.add(column, gained * row.weight(lanes, column));
                }
            }
            row.flows.set(GAINED, column, gained);
            row.flows.set(BED, column, lanes.load(&row.blocks[column / BLOCK].bed[at..]));
        }
    }
}
