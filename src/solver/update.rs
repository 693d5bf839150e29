//! The parts of a step that do not depend on a cell's shape.

use super::{Block, Cell, Numerics};
use crate::physics::friction;
use crate::physics::lanes::{Real, lanewise};

/// Slower water (m/s) is stopped, before its products become subnormal and stall the processor.
const STILL: f32 = 1e-9;

/// A neighbour with less than this share of a cell's depth is taken for a wall, when slopes of velocity are found.
pub const WALL_SHARE: f32 = 1.0 / 16.0;

lanewise! {
    /// Forces (m³/s²) that act inside a cell, in the units of a face's momentum flux.
    pub struct Force { pub x, pub y }
}

/// How far the surface rises from one cell to the next. Beds are subtracted first, so that height costs no precision.
#[inline(always)]
pub fn rise<R: Real>(from: Cell<R>, to: Cell<R>) -> R {
    (to.bed - from.bed) + (to.depth - from.depth)
}

/// The velocity half a step on, given its `change` without friction, and the drag times the whole step (s/m).
///
/// Where friction acts faster than a step, the water is already at the speed that the corrector balanced, with forces at
/// the faces that are not seen here. So the change fades out as friction gets stiff.
#[inline(always)]
pub fn half_step<R: Real>([u, v]: [R; 2], [du, dv]: [R; 2], drag: R, wet: R::Mask) -> [R; 2] {
    let speed = (u * u + v * v).sqrt();
    let stiffness = drag * (speed + (du.abs() + dv.abs())) + 1.0;
    let (slowing, share) = (drag * speed * 0.5, (stiffness * stiffness).recip().only_where(wet));
    [u + (du - u * slowing) * share, v + (dv - v * slowing) * share]
}

/// The pull of the `other` cell's water, over the depth that the two share. So walls and banks are free-slip.
/// `nearness` (1/m) is one over the distance between their centres.
#[inline(always)]
pub fn stress<R: Real>(settings: &Numerics, own: Cell<R>, other: Cell<R>, nearness: R) -> Force<R> {
    let step = other.bed - own.bed;
    let shared = (own.depth - step.positive_part()).min(other.depth + step.negative_part());
    let viscosity = settings.viscosity.at(own.depth, own.u * own.u + own.v * own.v, own.drag)
        + settings.viscosity.at(other.depth, other.u * other.u + other.v * other.v, other.drag);
    let grip = (shared * viscosity * (nearness * 0.5)).only_where(shared.above(step.splat(settings.min_depth)));
    Force { x: grip * (other.u - own.u), y: grip * (other.v - own.v) }
}

/// The `current` plus the root of `wave_gravity` times the depth (m/s). Where friction stops water within a cell, a flood
/// wave runs at 5/3 of the current (Lighthill & Whitham 1955), so up to two thirds of that are added.
#[inline(always)]
pub fn signal_speed<R: Real>(cell: Cell<R>, current: R, cell_size: R, wave_gravity: R) -> R {
    current * ((cell.drag * cell_size).min(current.splat(2.0 / 3.0)) + 1.0) + (cell.depth * wave_gravity).sqrt()
}

impl Block {
    /// Gives the cells at `place` a depth of water (m) and a `push` (m²/s).
    #[inline(always)]
    pub(super) fn take_in<R: Real>(&mut self, place: usize, inflow: R, push: [R; 2], min_depth: R) {
        let (lanes, before) = (inflow, inflow.load(&self.depth[place..]));
        let gain = inflow + lanes.load(&self.residual[place..]);
        let depth = self.deepen(place, inflow);
        // This is (h u + push) / h', written as a change of velocity. If a cell all but empties within a step, the momentum
        // left is mostly truncation error, and is not concentrated in the last drop.
        let inverse = depth.max(before * 0.25).max(min_depth).recip();
        let (u, v) = (lanes.load(&self.u[place..]), lanes.load(&self.v[place..]));
        (u + (push[0] - u * gain) * inverse).store(&mut self.u[place..]);
        (v + (push[1] - v * gain) * inverse).store(&mut self.v[place..]);
        friction::drag(lanes.load(&self.roughness[place..]), depth.max(min_depth)).store(&mut self.drag[place..]);
    }

    /// Applies friction at `place` for `dt` (s). Returns which cells are wet, and their water; the others have none.
    #[inline(always)]
    pub(super) fn slow_down<R: Real>(&mut self, place: usize, dt: R, min_depth: R) -> (R::Mask, Cell<R>) {
        let (depth, u, v) = (dt.load(&self.depth[place..]), dt.load(&self.u[place..]), dt.load(&self.v[place..]));
        let (wet, drag) = (depth.above(min_depth), dt.load(&self.drag[place..]));
        let kept = friction::kept_share(drag, (u * u + v * v).sqrt(), dt).only_where(wet);
        let (u, v) = (u * kept, v * kept);
        u.zero_where(u.abs().below(dt.splat(STILL))).store(&mut self.u[place..]);
        v.zero_where(v.abs().below(dt.splat(STILL))).store(&mut self.v[place..]);
        (wet, Cell { depth: depth.only_where(wet), u, v, drag, bed: dt.load(&self.bed[place..]) })
    }
}
