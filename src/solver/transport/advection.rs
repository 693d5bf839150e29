//! Carries a concentration with the water's own fluxes, and spreads it.
//!
//! Each new value is a mean of old ones, weighted by the water that they came in. So it is never negative, never
//! overshoots, and stays uniform if it was, however thin the water. Faces take limited slopes, half a step on.

use std::ops::Range;

use super::flows::{BEFORE, DEPTH, Moves, contacts, sum};
use super::passes::{Pass, columns};
use super::stencil::{Near, Stencil};
use crate::physics::TINY;
use crate::physics::lanes::Real;
use crate::solver::Row;
use crate::solver::strip::Strip;

/// The scratch planes: a copy of the concentration, then how much each face's differs from it.
pub const COPY: usize = 0;
const AT_FACE: usize = 1;
pub const SCRATCH_PLANES: usize = 5;

/// The most that D Δt / Δx² may be in one pass of `Diffuse`.
pub const MOST_DIFFUSION: f32 = 0.2;

pub struct Reconstruct<'a> {
    pub stencil: Stencil<'a>,
    pub rows: &'a [Row],
    pub stored: &'a [Strip],
    pub plane: usize,
}

impl Pass<Strip> for Reconstruct<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, scratch: &mut Strip) {
        let (flows, stored) = (self.stencil.flows(self.rows, index), self.stencil.near(self.stored, index));
        for column in columns::<R>(span) {
            let own = stored.own().get(lanes, self.plane, column);
            let (mut rises, before) = (stored.around(lanes, self.plane, column), flows.around(lanes, BEFORE, column));
            let (mut low, mut high) = (lanes.zero(), lanes.zero());
            for face in 0..4 {
                rises[face] = (rises[face] - own).only_where(before[face].above(lanes.zero()));
                (low, high) = (low.min(rises[face]), high.max(rises[face]));
            }
            let Moves { leaving, entering, kept, .. } = Moves::at(lanes, self.stencil, flows.own(), column);
            let (mut faces, mut taken) = (stored.at_faces(rises, column), leaving);
            for face in 0..4 {
                taken[face] = leaving[face] - entering[face];
            }
            let drift = stored.drift(taken, faces) * 0.5 / (kept + sum(leaving) + 1e-12);
            for face in 0..4 {
                faces[face] = (faces[face] - drift).between(low, high).only_where(before[face].above(lanes.zero()));
                taken[face] = leaving[face] * faces[face];
            }
            // The slopes are limited so that the concentration of the water left in the cell also stays within bounds.
            let taken = sum(taken);
            let room = R::select(taken.above(lanes.zero()), -low, high);
            let share = (kept * room / (taken.abs() + TINY * TINY)).min(lanes.splat(1.0));
            scratch.set(COPY, column, own);
            for (face, difference) in faces.into_iter().enumerate() {
                scratch.set(AT_FACE + face, column, difference * share);
            }
        }
    }
}

pub struct Advect<'a> {
    pub stencil: Stencil<'a>,
    pub rows: &'a [Row],
    pub scratch: &'a [Strip],
    pub plane: usize,
    /// Zero, for all but a velocity.
    pub least: f32,
}

impl Pass<Strip> for Advect<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, stored: &mut Strip) {
        let (flows, scratch) = (&self.rows[index].flows, self.stencil.near(self.scratch, index));
        for column in columns::<R>(span) {
            let Moves { leaving, entering, poured, kept } = Moves::at(lanes, self.stencil, flows, column);
            let (own, mut gains) = (scratch.own().get(lanes, COPY, column), scratch.around(lanes, COPY, column));
            let facing = scratch.facing(lanes, AT_FACE, column);
            for face in 0..4 {
                gains[face] = entering[face] * ((gains[face] - own) + facing[face])
                    - leaving[face] * scratch.own().get(lanes, AT_FACE + face, column);
            }
            let change = (sum(gains) - poured * own) / (kept + (sum(entering) + poured) + TINY);
            stored.add(
                self.plane,
                column,
                change.only_where(flows.get(lanes, DEPTH, column).above(lanes.zero())),
                self.least,
            );
        }
    }
}

/// Puts the sum of some concentrations in `COPY`.
pub struct Total<'a> {
    pub stored: &'a [Strip],
    pub planes: &'a [usize],
}

impl Pass<Strip> for Total<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, scratch: &mut Strip) {
        for column in columns::<R>(span) {
            let mut total = lanes.zero();
            for &plane in self.planes {
                total = total + self.stored[index].get(lanes, plane, column);
            }
            scratch.set(COPY, column, total);
        }
    }
}

/// For each face, the depth of contact (m) times how much `COPY` rises across it.
#[inline(always)]
pub fn contrasts<R: Real>(lanes: R, contacts: [R; 4], scratch: &Near, column: usize) -> [R; 4] {
    let (own, mut rises) = (scratch.own().get(lanes, COPY, column), scratch.around(lanes, COPY, column));
    for face in 0..4 {
        rises[face] = contacts[face] * (rises[face] - own);
    }
    rises
}

pub struct Diffuse<'a> {
    pub stencil: Stencil<'a>,
    pub rows: &'a [Row],
    pub scratch: &'a [Strip],
    pub plane: usize,
    /// D Δt / Δx²
    pub number: f32,
}

impl Pass<Strip> for Diffuse<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, stored: &mut Strip) {
        let (flows, scratch) = (self.stencil.flows(self.rows, index), self.stencil.near(self.scratch, index));
        for column in columns::<R>(span) {
            let contrasts = contrasts(lanes, contacts(lanes, &flows, column), &scratch, column);
            let gain = scratch.diffused(contrasts, column) * self.number;
            stored.add(self.plane, column, gain / (flows.own().get(lanes, DEPTH, column) + TINY), 0.0);
        }
    }
}
