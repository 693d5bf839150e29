//! The first half of a block's step: each triangle's water, reconstructed at its sides and moved on by half a step.

use super::ROW_BLOCKS;
use super::fluxes::most_outflow;
use super::passes::{BlockState, Pass};
use super::shape::{Shape, Slope};
use crate::physics::lanes::{Real, Record};
use crate::physics::limiter::Limiter;
use crate::physics::positivity::draining_share;
use crate::physics::{GRAVITY, TINY, friction};
use crate::solver::row::cells_in;
use crate::solver::update::{WALL_SHARE, half_step, stress};
use crate::solver::{BLOCK, Cell, Numerics, Row};

/// Slopes of velocity are halved at a Froude number of the first times the bed's step over the depth, plus the second.
/// Our own figures.
const CALM_FROUDE: [f32; 2] = [0.5, 0.0001];

pub struct Predict<'a> {
    pub settings: &'a Numerics,
    pub shapes: &'a [Shape],
    /// Each triangle's depth, velocity and bed when its own step began.
    pub cells: &'a [Record],
    /// s
    pub tick: f32,
}

/// A slope that takes no side beyond the neighbours' values, nor more than `most_fall` below the centre's.
#[inline(always)]
fn limited<R: Real>(limiter: Limiter, shape: &Shape, at: usize, rises: [R; 3], most_fall: Option<R>) -> Slope<R> {
    let Slope { x, y, at_faces: [a, b, c] } = shape.slope(at, rises);
    let above = rises[0].max(rises[1]).max(rises[2]).positive_part();
    let mut below = -rises[0].min(rises[1]).min(rises[2]).negative_part();
    if let Some(most) = most_fall {
        below = below.min(most);
    }
    let (up, down) = (a.max(b).max(c), -a.min(b).min(c));
    let share = limiter.share((above * down).min(below * up) / (up * down + TINY * TINY));
    Slope { x: x * share, y: y * share, at_faces: [a * share, b * share, c * share] }
}

/// The slopes of level, depth, u and v.
#[inline(always)]
fn slopes<R: Real>(
    limiter: Limiter,
    shape: &Shape,
    at: usize,
    own: Cell<R>,
    around: &[[R; 4]; 3],
    depth: R,
) -> [Slope<R>; 4] {
    let (zero, mut drop, mut unevenness) = (depth.zero(), depth.zero(), depth.zero());
    let [mut levels, mut depths, mut us, mut vs, mut rises] = [[zero; 3]; 5];
    for (side, (edge, &[beyond, u, v, bed])) in shape.edges.iter().zip(around).enumerate() {
        let (is_open, ghost) = (zero.load(&edge.open[at..]).above(zero), zero.load(&edge.ghost_rise[at..]));
        let (step, deeper) = (bed - own.bed, beyond - own.depth);
        // A dry bank or a wall is left out of the surface's slope, and a thin film out of the velocity's slope.
        let has_water = (depth * WALL_SHARE).at_most(beyond);
        let counts = is_open & (has_water | (step + deeper).below(zero));
        levels[side] = (step + deeper).only_where(counts) + ghost;
        unevenness = unevenness.max(step.abs().only_where(is_open));
        rises[side] = (step + deeper).only_where(is_open);
        depths[side] = deeper.only_where(counts);
        (us[side], vs[side]) =
            ((u - own.u).only_where(is_open & has_water), (v - own.v).only_where(is_open & has_water));
        drop = drop.max(-(step.only_where(is_open) + ghost));
    }
    // Over uneven ground, slopes of velocity slowly feed eddies in still water. So they fade out at low Froude numbers.
    let (calm, moving) =
        (unevenness * CALM_FROUDE[0] + depth * CALM_FROUDE[1], (own.u * own.u + own.v * own.v) * depth);
    let share = moving / (moving + (calm * calm * GRAVITY + TINY));
    for side in 0..3 {
        (us[side], vs[side]) = (us[side] * share, vs[side] * share);
    }
    // Each side keeps half the depth.
    let (half, is_wet) = (depth * 0.5, depth.above(zero));
    let mut level = limited(limiter, shape, at, levels, Some((drop + half).only_where(is_wet)));
    // A film must not be driven against higher ground. It could not leave, and would speed up for ever.
    for (change, rise) in level.at_faces.iter_mut().zip(rises) {
        *change = R::select(rise.above(zero), change.max(-half), *change);
    }
    [
        level,
        limited(limiter, shape, at, depths, Some(half)),
        limited(limiter, shape, at, us, None),
        limited(limiter, shape, at, vs, None),
    ]
}

impl Predict<'_> {
    /// The pull of turbulent stress on the three sides (m⁴/s²).
    #[inline(always)]
    fn mixing<R: Real>(&self, shape: &Shape, at: usize, own: Cell<R>, around: &[[R; 4]; 3], roughness: R) -> [R; 2] {
        let (lanes, mut force) = (roughness, [roughness.zero(); 2]);
        for (edge, &[depth, u, v, bed]) in shape.edges.iter().zip(around) {
            let drag = friction::drag(roughness, depth.max(lanes.splat(self.settings.min_depth)));
            let nearness =
                lanes.load(&edge.open[at..]) * lanes.load(&edge.length[at..]) / lanes.load(&edge.distance[at..]);
            let pull = stress(self.settings, own, Cell { depth, u, v, drag, bed }, nearness);
            force = [force[0] + pull.x, force[1] + pull.y];
        }
        force
    }

    #[inline(always)]
    fn predict<R: Real>(&self, lanes: R, block: usize, row: &Row, at: usize, state: &mut BlockState) {
        let (shape, settings, zero) = (&self.shapes[block], self.settings, lanes.zero());
        let own = cells_in(lanes, &row.blocks[block % ROW_BLOCKS..], at / R::LANES);
        let wet = own.depth.above(lanes.splat(settings.min_depth));
        let (depth, dt) = (own.depth.only_where(wet), lanes.splat(state.report.length as f32 * self.tick));
        let mut around = [[zero; 4]; 3];
        for ((edge, beyond), step) in shape.edges.iter().zip(&mut around).zip(&mut state.steps) {
            *beyond = lanes.gather(self.cells, &edge.beyond[at..]);
            ((beyond[3] - own.bed) * lanes.load(&edge.open[at..])).store(&mut step[at..]);
        }

        let (mut velocity, mut swell) = ([own.u, own.v], zero);
        let mut all = [Slope { x: zero, y: zero, at_faces: [zero; 3] }; 4];
        if let Some(limiter) = settings.limiter.filter(|_| R::any(wet)) {
            all = slopes(limiter, shape, at, own, &around, depth);
            let ([level, deep, u, v], rate) = (&all, dt * -0.5);
            swell = (rate * ((own.u * deep.x + own.v * deep.y) + depth * (u.x + v.y))).max(depth * -0.5);
            let du = rate * ((own.u * u.x + own.v * u.y) + level.x * GRAVITY);
            let dv = rate * ((own.u * v.x + own.v * v.y) + level.y * GRAVITY);
            velocity = half_step(velocity, [du, dv], own.drag * dt, wet);
        }

        let ([level, deep, u, v], middle) = (&all, depth + swell);
        let (mut force, mut demand) = ([zero; 2], zero);
        for (side, (edge, kept)) in shape.edges.iter().zip(&mut state.sides).enumerate() {
            let ([x, y], length) = (
                [lanes.load(&edge.normal[0][at..]), lanes.load(&edge.normal[1][at..])],
                lanes.load(&edge.length[at..]),
            );
            let (east, north) =
                ((velocity[0] + u.at_faces[side]).only_where(wet), (velocity[1] + v.at_faces[side]).only_where(wet));
            let (there, outwards) = ((middle + deep.at_faces[side]).positive_part(), east * x + north * y);
            there.store(&mut kept[0][at..]);
            (own.depth + (swell + level.at_faces[side])).store(&mut kept[1][at..]);
            outwards.store(&mut kept[2][at..]);
            (north * x - east * y).store(&mut kept[3][at..]);
            // On a level bed this is the difference of the thrusts, so momentum is conserved.
            let thrust = (middle + there) * level.at_faces[side] * length * (-0.5 * GRAVITY);
            force = [force[0] + thrust * x, force[1] + thrust * y];
            demand = demand + most_outflow(there, outwards) * length;
        }
        // With local steps the actual outflow is not known yet, so the draining-time limiter acts on its bound.
        let demand = demand * dt * lanes.load(&shape.inverse_area[at..]);
        if R::any(demand.above(depth)) {
            let share = draining_share(depth, demand);
            for kept in &mut state.sides {
                (lanes.load(&kept[0][at..]) * share).store(&mut kept[0][at..]);
            }
            state.report.drained = 1;
        }
        if settings.mixes_or_turns() {
            let turning = middle * lanes.load(&shape.area[at..]) * settings.coriolis;
            let roughness = lanes.load(&row.blocks[block % ROW_BLOCKS].roughness[at..]);
            let pull = self.mixing(shape, at, own, &around, roughness);
            force = [force[0] + (pull[0] + turning * velocity[1]), force[1] + (pull[1] - turning * velocity[0])];
        }
        force[0].store(&mut state.force[0][at..]);
        force[1].store(&mut state.force[1][at..]);
    }
}

impl Pass for Predict<'_> {
    type Output = [[Record; BLOCK]; 3];

    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, block: usize, row: &mut Row, own: &mut BlockState, sides: &mut Self::Output) {
        for vector in 0..BLOCK / R::LANES {
            let at = vector * R::LANES;
            self.predict(lanes, block, row, at, own);
            for ([depth, level, normal, along], records) in own.sides.iter().zip(sides.iter_mut()) {
                let fields = [
                    lanes.load(&depth[at..]),
                    lanes.load(&level[at..]),
                    lanes.load(&normal[at..]),
                    lanes.load(&along[at..]),
                ];
                R::scatter(fields, &mut records[at..]);
            }
        }
    }
}
