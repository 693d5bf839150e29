//! The second half of a step: each cell takes in what crossed its faces, and friction acts.

use super::predictor::StepConstants;
use crate::physics::flux::Flux;
use crate::physics::lanes::Real;
use crate::solver::update::{Force, signal_speed};
use crate::solver::{Block, WALL};

/// The fluxes over a cell's faces.
#[derive(Clone, Copy)]
pub struct Faces<R> {
    pub west: Flux<R>,
    pub east: Flux<R>,
    pub south: Flux<R>,
    pub north: Flux<R>,
}

impl<R: Real> Faces<R> {
    /// m²/s
    #[inline(always)]
    pub fn outflow(&self) -> R {
        (self.east.mass.positive_part() - self.west.mass.negative_part())
            + (self.north.mass.positive_part() - self.south.mass.negative_part())
    }
}

/// Moves the water at `place` in a block on by a step, but for friction.
#[inline(always)]
pub fn exchange<R: Real>(
    constants: &StepConstants<R>,
    block: &mut Block,
    place: usize,
    faces: Faces<R>,
    force: Force<R>,
) {
    let (lanes, Faces { west, east, south, north }) = (constants.dt, faces);
    let inside = lanes.load(&block.bed[place..]).below(lanes.splat(WALL));
    let inflow = (((west.mass - east.mass) + (south.mass - north.mass)) * constants.ratio).only_where(inside);
    let push_x = (((west.high - east.low) + (south.tangential - north.tangential)) + force.x) * constants.ratio;
    let push_y = (((south.high - north.low) + (west.tangential - east.tangential)) + force.y) * constants.ratio;
    block.take_in(place, inflow, [push_x, push_y], constants.min_depth);
}

/// Applies friction at `place`. Returns which cells are wet, and their signal speeds: |u| + |v| + √(g h).
#[inline(always)]
pub fn slow_down<R: Real>(constants: &StepConstants<R>, block: &mut Block, place: usize) -> (R::Mask, R) {
    let (wet, cell) = block.slow_down(place, constants.dt, constants.min_depth);
    (wet, signal_speed(cell, cell.u.abs() + cell.v.abs(), constants.cell_size, constants.wave_gravity))
}
