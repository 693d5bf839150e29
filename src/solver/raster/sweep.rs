//! One thread's pass down a band of rows. Every stage of a step is done on a row while it is still in the cache:
//!
//! | row | stage |
//! |---|---|
//! | j | predict, then find the fluxes between its cells and to the row above |
//! | j - 1 | limit the outflow of cells that would run dry |
//! | j - 2 | correct, in place |

use super::activity::Activity;
use super::band::{Band, Visitor};
use super::corrector::{self, Faces};
use super::predictor::{Prediction, StepConstants, add_mixing_and_rotation, blocks_of, predict, stencil};
use super::special::SpecialRows;
use crate::physics::flux::{Flux, Scheme, Side, across};
use crate::physics::lanes::{InLanes, Real, prefetch};
use crate::physics::limiter::Limiter;
use crate::physics::positivity::draining_share;
use crate::solver::row::{cells_in, locate};
use crate::solver::strip::Strip;
use crate::solver::transport::flows;
use crate::solver::update::Force;
use crate::solver::{BLOCK, Numerics, Row, SpecialFace, Upcoming, WALL};

/// What the whole step shares.
pub struct SweepStep<'a> {
    pub dt: f32,
    pub settings: &'a Numerics,
    pub specials: &'a [SpecialFace],
    pub faces: &'a SpecialRows,
}

/// A [`Sweep`] of any lane width.
pub trait Sweeper: Send {
    fn sweep(&mut self, step: &SweepStep, band: &mut Band, visitor: &mut Visitor);
}

/// Makes a sweeper for rows like this one.
pub struct NewSweeper<'a>(pub &'a Row);

impl InLanes for NewSweeper<'_> {
    type Output = Box<dyn Sweeper>;

    fn run<R: Real>(self, lanes: R) -> Self::Output {
        let (vectors, activity) = (self.0.blocks.len() * BLOCK / R::LANES, Activity::none(self.0.wet.len()));
        let (sides, fluxes) = (vec![Side::zero(lanes); vectors], vec![Flux::zero(lanes); vectors + 1]);
        let force = vec![Force::zero(lanes); vectors];
        let row = Pending { activity: activity.clone(), force, west: fluxes.clone(), north: fluxes };
        let sides = Sides { west: sides.clone(), east: sides.clone(), south: sides.clone(), north: sides };
        Box::new(Sweep {
            lanes,
            rows: [row.clone(), row.clone(), row],
            south_above: sides.south.clone(),
            sides,
            shared: activity,
        })
    }
}

/// A row that is on its way through the stages.
#[derive(Clone)]
struct Pending<R> {
    activity: Activity,
    force: Vec<Force<R>>,
    /// The fluxes over each cell's west and north faces.
    west: Vec<Flux<R>>,
    north: Vec<Flux<R>>,
}

/// The newest row's water at its faces.
struct Sides<R> {
    west: Vec<Side<R>>,
    east: Vec<Side<R>>,
    south: Vec<Side<R>>,
    north: Vec<Side<R>>,
}

struct Sweep<R> {
    lanes: R,
    /// Rows j - 2, j - 1 and j.
    rows: [Pending<R>; 3],
    sides: Sides<R>,
    south_above: Vec<Side<R>>,
    shared: Activity,
}

impl<R: Real> Sweeper for Sweep<R> {
    fn sweep(&mut self, step: &SweepStep, band: &mut Band, visitor: &mut Visitor) {
        let (own, lanes) = (band.own(), self.lanes);
        self.rows.iter_mut().for_each(|row| row.activity.clear());
        let mut notes = Upcoming::default();
        for index in own.start.saturating_sub(2)..own.end + 2 {
            self.rows.swap(0, 1);
            self.rows.swap(1, 2);
            std::mem::swap(&mut self.sides.south, &mut self.south_above);
            if own.contains(&index) {
                notes = visitor.before(index, &mut band.rows[index - own.start]);
            }
            match step.faces.rows.get(index) {
                Some(faces) => {
                    self.rows[2].activity.find(R::LANES, band.rows_around(index).map(|row| &row.wet[..]), &faces.forced)
                }
                None => self.rows[2].activity.clear(),
            }
            if !self.rows[2].activity.runs.is_empty() {
                lanes.enter(
                    #[inline(always)]
                    || self.predict_row(step, band.rows_around(index), index, (band.row(index + 2), notes)),
                );
                lanes.enter(
                    #[inline(always)]
                    || self.flux_within_row(step, index),
                );
            }
            if !self.rows[1].activity.runs.is_empty() || !self.rows[2].activity.runs.is_empty() {
                lanes.enter(
                    #[inline(always)]
                    || self.flux_between_rows(step, index),
                );
            }

            if index >= own.start.max(1) {
                let drained = !self.rows[1].activity.runs.is_empty()
                    && lanes.enter(
                        #[inline(always)]
                        || self.limit_draining(step, band.row(index - 1)),
                    );
                if own.contains(&(index - 1)) {
                    band.rows[index - 1 - own.start].drained = drained;
                }
            }
            if index >= own.start + 2 {
                let row = &mut band.rows[index - 2 - own.start];
                self.record_flows(step, index - 2);
                lanes.enter(
                    #[inline(always)]
                    || self.correct(step, row),
                );
                if row.flows.is_used() {
                    lanes.enter(
                        #[inline(always)]
                        || self.keep_flows(step, &mut row.flows),
                    );
                }
                visitor.after(index - 2, row);
            }
        }
    }
}

/// The vector and lane of a stored column.
#[inline(always)]
fn lane_of<R: Real>(column: usize) -> (usize, usize) {
    (column / R::LANES, column % R::LANES)
}

/// Lets a special face's law replace the flux at its place in `fluxes`.
#[inline(always)]
fn overrule<R: Real>(special: &SpecialFace, scheme: Scheme, sides: [Side<f32>; 2], fluxes: &mut [Flux<R>]) {
    if let Some(flux) = special.law.flux(scheme, sides[0], sides[1]) {
        let (vector, lane) = lane_of::<R>(special.column);
        fluxes[vector].set_lane(lane, flux);
    }
}

/// Runs `$body` with `$name` bound to a constant, so that each choice gets a function of its own with no branch inside.
macro_rules! specialise {
    ($lanes:expr, $choice:expr, [$($($case:ident)::+ $(($($inner:ident)::+))?),+], |$name:ident| $body:expr) => {
        match $choice { $($($case)::+ $(($($inner)::+))? => $lanes.enter(#[inline(always)] || {
            let $name = $($case)::+ $(($($inner)::+))?;
            $body
        }),)+ }
    };
}

impl<R: Real> Sweep<R> {
    #[inline(always)]
    fn predict_row(&mut self, step: &SweepStep, rows: [&Row; 3], index: usize, (coming, notes): (&Row, Upcoming)) {
        let (lanes, settings) = (self.lanes, step.settings);
        let (sides, pending) = (&mut self.sides, &mut self.rows[2]);
        specialise!(
            lanes,
            settings.limiter,
            [Some(Limiter::Mc), Some(Limiter::Minmod), Some(Limiter::VanLeer), None],
            |limiter| {
                let (constants, blocks) = (StepConstants::new(lanes, step.dt, settings), blocks_of(rows));
                for run in &pending.activity.runs {
                    let (west, east) = (&mut sides.west[run.clone()], &mut sides.east[run.clone()]);
                    let (south, north) = (&mut sides.south[run.clone()], &mut sides.north[run.clone()]);
                    for (at, force) in pending.force[run.clone()].iter_mut().enumerate() {
                        // Later rows are prefetched during this long loop, to hide the memory's latency.
                        if let (block, 0) = locate::<R>(run.start + at) {
                            prefetch(coming.blocks.as_ptr().wrapping_add(block));
                            prefetch(notes.wrapping_add(block));
                        }
                        let half = predict(limiter, &constants, stencil(lanes, blocks, run.start + at));
                        (west[at], east[at], south[at], north[at], *force) =
                            (half.west, half.east, half.south, half.north, half.force);
                    }
                }
            }
        );
        if settings.mixes_or_turns() {
            for run in &pending.activity.runs {
                for at in run.clone() {
                    let (west, east, south, north) = (sides.west[at], sides.east[at], sides.south[at], sides.north[at]);
                    let mut half = Prediction { west, east, south, north, force: pending.force[at] };
                    add_mixing_and_rotation(settings, stencil(lanes, blocks_of(rows), at), &mut half);
                    pending.force[at] = half.force;
                }
            }
        }

        // Cells beside special faces are predicted again, one by one, with what those faces let them see.
        for neighbour in step.faces.rows[index].neighbours.iter().filter(|cell| pending.activity.contains(cell.column))
        {
            let Some(half) = SpecialRows::predict(step.specials, settings, step.dt, rows, neighbour) else { continue };
            let (vector, lane) = lane_of::<R>(neighbour.column);
            sides.west[vector].set_lane(lane, half.west);
            sides.east[vector].set_lane(lane, half.east);
            sides.south[vector].set_lane(lane, half.south);
            sides.north[vector].set_lane(lane, half.north);
            pending.force[vector].set_lane(lane, half.force);
        }
    }

    #[inline(always)]
    fn flux_within_row(&mut self, step: &SweepStep, index: usize) {
        let (lanes, sides, pending) = (self.lanes, &self.sides, &mut self.rows[2]);
        specialise!(lanes, step.settings.scheme, [Scheme::Roe, Scheme::Hllc, Scheme::Fvs], |scheme| {
            let reach = lanes.splat(step.settings.cell_size);
            for run in &pending.activity.runs {
                // A run begins and ends on dry ground.
                let mut previous = Side::zero(lanes);
                let cells = sides.west[run.clone()].iter().zip(&sides.east[run.clone()]);
                for (flux, (west, east)) in pending.west[run.clone()].iter_mut().zip(cells) {
                    *flux = across(scheme, east.preceding(previous), *west, reach);
                    previous = *east;
                }
                pending.west[run.end] = Flux::zero(lanes);
            }
        });
        for special in &step.specials[step.faces.rows[index].x.clone()] {
            let column = special.column;
            if pending.activity.contains(column - 1) && pending.activity.contains(column) {
                let (low, high) = (lane_of::<R>(column - 1), lane_of::<R>(column));
                let sides = [sides.east[low.0].lane(low.1), sides.west[high.0].lane(high.1)];
                overrule(special, step.settings.scheme, sides, &mut pending.west);
            }
        }
    }

    #[inline(always)]
    fn flux_between_rows(&mut self, step: &SweepStep, index: usize) {
        let (lanes, [_, above, pending]) = (self.lanes, &mut self.rows);
        self.shared.combine(R::LANES, &above.activity, &pending.activity, |a, b| a ^ b);
        for run in &self.shared.runs {
            pending.north[run.clone()].fill(Flux::zero(lanes));
        }
        self.shared.combine(R::LANES, &above.activity, &pending.activity, |a, b| a & b);
        let (lows, highs, shared) = (&self.sides.north, &self.south_above, &self.shared);
        specialise!(lanes, step.settings.scheme, [Scheme::Roe, Scheme::Hllc, Scheme::Fvs], |scheme| {
            let reach = lanes.splat(step.settings.cell_size);
            for run in &shared.runs {
                let cells = lows[run.clone()].iter().zip(&highs[run.clone()]);
                for (flux, (low, high)) in pending.north[run.clone()].iter_mut().zip(cells) {
                    *flux = across(scheme, *low, *high, reach);
                }
            }
        });
        let Some(faces) = step.faces.rows.get(index) else { return };
        for special in step.specials[faces.y.clone()].iter().filter(|special| shared.contains(special.column)) {
            let (vector, lane) = lane_of::<R>(special.column);
            overrule(
                special,
                step.settings.scheme,
                [lows[vector].lane(lane), highs[vector].lane(lane)],
                &mut pending.north,
            );
        }
    }

    /// Applies the draining-time limiter to each cell's actual outflow. Returns whether any cell ran dry.
    #[inline(always)]
    fn limit_draining(&mut self, step: &SweepStep, row: &Row) -> bool {
        let (lanes, [_, pending, below]) = (self.lanes, &mut self.rows);
        let (constants, mut drained) = (StepConstants::new(lanes, step.dt, step.settings), false);
        for run in &pending.activity.runs {
            for vector in run.clone() {
                let demand = faces_of(&pending.west, &pending.north, &below.north, vector).outflow() * constants.ratio;
                let cells = cells_in(lanes, &row.blocks, vector);
                let mut short = R::bits(demand.above(cells.depth) & cells.bed.below(lanes.splat(WALL)));
                while short != 0 {
                    let lane = short.trailing_zeros() as usize;
                    let (share, column) =
                        (draining_share(cells.depth.lane(lane), demand.lane(lane)), vector * R::LANES + lane);
                    scale_outflow(&mut pending.west, column, -1.0, share);
                    scale_outflow(&mut pending.west, column + 1, 1.0, share);
                    scale_outflow(&mut below.north, column, -1.0, share);
                    scale_outflow(&mut pending.north, column, 1.0, share);
                    (short, drained) = (short & (short - 1), true);
                }
            }
        }
        drained
    }

    fn record_flows(&self, step: &SweepStep, index: usize) {
        let (pending, faces) = (&self.rows[0], &step.faces.rows[index]);
        for (specials, fluxes) in [(&faces.x, &pending.west), (&faces.y, &pending.north)] {
            for special in &step.specials[specials.clone()] {
                let (vector, lane) = lane_of::<R>(special.column);
                special.record(if pending.activity.contains(special.column) {
                    fluxes[vector].mass.lane(lane)
                } else {
                    0.0
                });
            }
        }
    }

    #[inline(always)]
    fn keep_flows(&self, step: &SweepStep, kept: &mut Strip) {
        let ([pending, below, _], ratio) = (&self.rows, step.dt / step.settings.cell_size);
        for (plane, fluxes) in
            [(flows::WEST, &pending.west), (flows::SOUTH, &below.north), (flows::NORTH, &pending.north)]
        {
            kept.plane_mut(plane).fill(0.0);
            for vector in pending.activity.runs.iter().cloned().flatten() {
                kept.set(plane, vector * R::LANES, fluxes[vector].mass * ratio);
            }
        }
    }

    #[inline(always)]
    fn correct(&mut self, step: &SweepStep, row: &mut Row) {
        let (lanes, [pending, below, _]) = (self.lanes, &self.rows);
        let (constants, blocks) = (StepConstants::new(lanes, step.dt, step.settings), &mut row.blocks[..]);
        for run in &pending.activity.runs {
            let west = pending.west[run.start..=run.end].windows(2);
            let across = pending.north[run.clone()].iter().zip(&below.north[run.clone()]);
            for (vector, ((west, (north, south)), force)) in
                run.clone().zip(west.zip(across).zip(&pending.force[run.clone()]))
            {
                let (block, place) = locate::<R>(vector);
                let faces = Faces { west: west[0], east: west[0].following(west[1]), south: *south, north: *north };
                corrector::exchange(&constants, &mut blocks[block], place, faces, *force);
            }
        }
        // A loop of its own: two short chains of roots and divisions overlap in the processor where one long one cannot.
        let wet_bits = &mut row.wet[..];
        wet_bits.fill(0);
        let (mut fastest, mut total, settings) = (lanes.zero(), lanes.zero(), *step.settings);
        let is_viscous = !settings.viscosity.is_zero();
        for run in &pending.activity.runs {
            for vector in run.clone() {
                let (block, place) = locate::<R>(vector);
                let (wet, mut signal) = corrector::slow_down(&constants, &mut blocks[block], place);
                wet_bits[vector * R::LANES / 64] |= R::bits(wet) << (vector * R::LANES % 64);
                if is_viscous {
                    signal = signal
                        + settings.mixing_speed(cells_in(lanes, blocks, vector), constants.cell_size).only_where(wet);
                }
                (fastest, total) = (fastest.max(signal), total + signal);
            }
        }
        // The sum shows a NaN, which the maximum can hide.
        let is_sound = total.to_array()[..R::LANES].iter().all(|sum| sum.is_finite());
        let fastest = fastest.to_array()[..R::LANES].iter().fold(0.0, |most, &speed| Real::max(most, speed));
        row.signal_speed = if is_sound { fastest } else { f32::INFINITY };
        row.work = pending.activity.runs.iter().map(|run| run.len() * R::LANES).sum();
    }
}

#[inline(always)]
fn faces_of<R: Real>(west: &[Flux<R>], north: &[Flux<R>], south: &[Flux<R>], vector: usize) -> Faces<R> {
    Faces {
        west: west[vector],
        east: west[vector].following(west[vector + 1]),
        south: south[vector],
        north: north[vector],
    }
}

/// Scales the flux at `column` if it runs in the direction whose sign is `outwards`.
#[cold]
fn scale_outflow<R: Real>(fluxes: &mut [Flux<R>], column: usize, outwards: f32, share: f32) {
    let (vector, lane) = lane_of::<R>(column);
    let flux = fluxes[vector].lane(lane);
    if flux.mass * outwards > 0.0 {
        fluxes[vector].set_lane(lane, flux.times(share));
    }
}
