//! The first half of a MUSCL-Hancock step: each cell's water, reconstructed at its faces and moved on by half a step.

use crate::physics::GRAVITY;
use crate::physics::flux::Side;
use crate::physics::lanes::{Real, lanewise};
use crate::physics::limiter::{Limiter, minmod};
use crate::solver::row::cells_in;
use crate::solver::update::{Force, WALL_SHARE, half_step, rise, stress};
use crate::solver::{BLOCK, Block, Cell, Numerics, Row};

/// A cell and its four neighbours.
#[derive(Clone, Copy)]
pub struct Stencil<R> {
    pub centre: Cell<R>,
    pub west: Cell<R>,
    pub east: Cell<R>,
    pub south: Cell<R>,
    pub north: Cell<R>,
}

/// The three rows are sliced to one length, so that one bounds check serves them all.
#[inline(always)]
pub fn blocks_of([north, row, south]: [&Row; 3]) -> [&[Block]; 3] {
    [&north.blocks[..row.blocks.len()], &row.blocks, &south.blocks[..row.blocks.len()]]
}

#[inline(always)]
pub fn stencil<R: Real>(lanes: R, [north, row, south]: [&[Block]; 3], vector: usize) -> Stencil<R> {
    // A row's first and last cells are walls, so what they see beyond the row does not matter.
    let (previous, next) = (vector.saturating_sub(1), (vector + 1).min(row.len() * BLOCK / R::LANES - 1));
    let centre = cells_in(lanes, row, vector);
    let (west, east) = (centre.preceding(cells_in(lanes, row, previous)), centre.following(cells_in(lanes, row, next)));
    Stencil { centre, west, east, south: cells_in(lanes, south, vector), north: cells_in(lanes, north, vector) }
}

/// Each side's level is measured from the mean of the two cells' levels at the start of the step, so it stays small.
pub struct Prediction<R> {
    pub west: Side<R>,
    pub east: Side<R>,
    pub south: Side<R>,
    pub north: Side<R>,
    pub force: Force<R>,
}

lanewise! {
    /// The constants of a step, spread over the lanes once.
    pub struct StepConstants {
        /// s
        pub dt,
        /// dt / cell size (s/m)
        pub ratio,
        /// m
        pub cell_size,
        pub min_depth,
        /// See `Numerics::wave_gravity`.
        pub wave_gravity,
    }
}

impl<R: Real> StepConstants<R> {
    #[inline(always)]
    pub fn new(lanes: R, dt: f32, settings: &Numerics) -> Self {
        let (cell_size, min_depth) = (lanes.splat(settings.cell_size), lanes.splat(settings.min_depth));
        Self {
            dt: lanes.splat(dt),
            ratio: lanes.splat(dt / settings.cell_size),
            cell_size,
            min_depth,
            wave_gravity: lanes.splat(settings.wave_gravity()),
        }
    }
}

/// Three cells along one axis, with `u` along it and `v` across.
#[derive(Clone, Copy)]
struct Line<R> {
    low: Cell<R>,
    centre: Cell<R>,
    high: Cell<R>,
}

lanewise! {
    /// What the predictor finds along one axis.
    pub struct Slopes {
        /// Changes from the cell's centre to its high face.
        pub level,
        pub depth,
        pub normal,
        pub tangential,
        /// The surface's rise across the low and high faces.
        pub behind,
        pub ahead,
        /// Half of what those changes miss of the water that leaves along this axis (m²/s).
        pub unseen_outflow,
    }
}

/// `depth` is the centre's, or zero if that is too thin to move.
#[inline(always)]
fn slopes<R: Real>(limiter: Option<Limiter>, Line { low, centre, high }: Line<R>, depth: R) -> Slopes<R> {
    let (behind, ahead) = (rise(low, centre), rise(centre, high));
    let Some(limiter) = limiter else { return Slopes { behind, ahead, ..Slopes::zero(depth) } };
    // Minmod is the one limiter whose faces never overlap, so it builds no false dams in the bed. The surface may be
    // steeper than minmod allows only where the water is deep enough to flow over what that builds.
    let bed = minmod(centre.bed - low.bed, high.bed - centre.bed) * 0.5;
    let shallowest = low.depth.min(high.depth).min(depth);
    let room = (shallowest * 0.5 - bed.abs()).positive_part();
    let (least, most) =
        (behind.max(ahead).negative_part() * 0.5 - room, behind.min(ahead).positive_part() * 0.5 + room);
    let level = limiter.half_slope(behind, ahead).between(least, most);
    // Each face keeps half the depth. Where that binds, the surface may flatten but never tilt: a lake stays level.
    let depth_slope = (level - bed).between(depth * -0.5, depth * 0.5);

    // A wall mirrors the flow. Taking its velocity for zero would feed a basin's seiches.
    let (wall_behind, wall_ahead) = (low.depth.below(depth * WALL_SHARE), high.depth.below(depth * WALL_SHARE));
    let gain_behind = (centre.u - low.u) + centre.u.only_where(wall_behind);
    let gain_ahead = (high.u - centre.u) - centre.u.only_where(wall_ahead);
    let normal = limiter.half_slope(gain_behind, gain_ahead);
    let tangential =
        limiter.half_slope((centre.v - low.v).zero_where(wall_behind), (high.v - centre.v).zero_where(wall_ahead));

    // The part of the current's spreading that the limiter cut, and the waves that run from a crest. Only the water
    // above the higher bed makes a wave.
    let spreading = (gain_behind + gain_ahead) * 0.25 - normal;
    let curvature = ahead.between(-depth, high.depth) - behind.between(-low.depth, depth);
    let unseen_outflow = shallowest * spreading - (depth * (GRAVITY / 16.0)).sqrt() * curvature;
    Slopes {
        level: minmod(level, bed + depth_slope),
        depth: depth_slope,
        normal,
        tangential,
        behind,
        ahead,
        unseen_outflow,
    }
}

/// With no limiter the scheme is of first order, in time too.
#[inline(always)]
pub fn predict<R: Real>(limiter: Option<Limiter>, constants: &StepConstants<R>, cells: Stencil<R>) -> Prediction<R> {
    let Cell { mut u, mut v, drag, .. } = cells.centre;
    let wet = cells.centre.depth.above(constants.min_depth);
    let depth = cells.centre.depth.only_where(wet);
    let x = slopes(limiter, Line { low: cells.west, centre: cells.centre, high: cells.east }, depth);
    let y = slopes(
        limiter,
        Line { low: cells.south.turned(), centre: cells.centre.turned(), high: cells.north.turned() },
        depth,
    );

    let (mut swell_x, mut swell_y) = (depth.zero(), depth.zero());
    if limiter.is_some() {
        let rate = -constants.ratio;
        let outflow = (u * x.depth + v * y.depth) + depth * (x.normal + y.normal);
        // Each face allows for all that leaves along the other axis, as in corner transport upwind (Colella 1990), but
        // only in its depth. That is stable up to (|u| + |v| + √(g h)) dt = dx, where plain Hancock needs 2 √(g h).
        (swell_x, swell_y) = (rate * (outflow + y.unseen_outflow), rate * (outflow + x.unseen_outflow));
        let du = rate * ((u * x.normal + v * y.tangential) + x.level * GRAVITY);
        let dv = rate * ((u * x.tangential + v * y.normal) + y.level * GRAVITY);
        [u, v] = half_step([u, v], [du, dv], drag * constants.dt, wet);
    }

    let (x_low, x_high) = (x.behind * 0.5 - x.level, x.level - x.ahead * 0.5);
    let (y_low, y_high) = (y.behind * 0.5 - y.level, y.level - y.ahead * 0.5);
    // No slope takes more than half the depth, so no face falls below zero.
    let (depth_x, depth_y) = ((depth + swell_x).max(depth * 0.5), (depth + swell_y).max(depth * 0.5));
    Prediction {
        west: Side {
            depth: depth_x - x.depth,
            level: swell_x + x_low,
            normal: u - x.normal,
            tangential: v - x.tangential,
        },
        east: Side {
            depth: depth_x + x.depth,
            level: swell_x + x_high,
            normal: u + x.normal,
            tangential: v + x.tangential,
        },
        south: Side {
            depth: depth_y - y.depth,
            level: swell_y + y_low,
            normal: v - y.normal,
            tangential: u - y.tangential,
        },
        north: Side {
            depth: depth_y + y.depth,
            level: swell_y + y_high,
            normal: v + y.normal,
            tangential: u + y.tangential,
        },
        force: Force { x: depth_x * (x.level * GRAVITY) * -2.0, y: depth_y * (y.level * GRAVITY) * -2.0 },
    }
}

/// Adds turbulent stress, h ν ∂u/∂n on each face, and the Coriolis force on the half-step's flow.
#[inline(always)]
pub fn add_mixing_and_rotation<R: Real>(settings: &Numerics, cells: Stencil<R>, prediction: &mut Prediction<R>) {
    let Prediction { west, east, south, north, force } = prediction;
    let turning = 0.5 * settings.coriolis * settings.cell_size;
    force.x = force.x + (south.depth * south.normal + north.depth * north.normal) * turning;
    force.y = force.y - (west.depth * west.normal + east.depth * east.normal) * turning;
    if !settings.viscosity.is_zero() {
        let nearness = force.x.splat(1.0 / settings.cell_size);
        let (w, e) = (
            stress(settings, cells.centre, cells.west, nearness),
            stress(settings, cells.centre, cells.east, nearness),
        );
        let (s, n) = (
            stress(settings, cells.centre, cells.south, nearness),
            stress(settings, cells.centre, cells.north, nearness),
        );
        force.x = force.x + ((w.x + e.x) + (s.x + n.x));
        force.y = force.y + ((w.y + e.y) + (s.y + n.y));
    }
}
