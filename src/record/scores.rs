//! Hazard scores: each criterion's greatest danger in each cell.
//!
//! The criteria of stability, for people and vehicles, are worked out in SIMD lanes. The others are worked out a cell at
//! a time, and cost only the runs that ask for them.

use std::sync::Arc;

use super::maxima::{MaximaRow, Peaks, StepTimes, Thresholds};
use crate::hazard::mortality::{BREACH_SPEED, RISE_DEPTH, is_breach_zone};
use crate::hazard::{Criterion, HazardLaw, Stability, Water, log_depth};
use crate::model::Recording;
use crate::physics::lanes::Real;
use crate::solver::{BATCH, Batch, CellState, Lanes, RowView};

/// Danger grows with depth and speed, so it is worked out again only when one of them has grown by this factor since
/// the last time. That spares most of the work, and leaves the greatest danger low by about as much.
const GROWTH: f32 = 1.005;

/// Slow water is not scored at all while its speed can add less than this to the danger of its depth.
const NEGLIGIBLE: f32 = 0.005;

/// What `Score::Onset` holds for a cell that has been in the zone of a breach.
pub const BREACH_ZONE: f32 = f32::MAX;

/// One number a cell.
pub enum Score {
    Greatest(Arc<Criterion>),
    /// For mortality: the mean rate (m/h) at which the first of the depth came, or zero until it has.
    Onset,
    /// The last time (s) before the hazard first reached this limit. It is negative if it had at the start.
    Closing(Arc<Criterion>, f32),
}

impl Score {
    pub fn at_first(&self) -> f32 {
        if matches!(self, Self::Closing(..)) { f32::INFINITY } else { 0.0 }
    }
}

/// Where a criterion's greatest value is kept.
#[derive(Clone, Copy)]
pub enum Slot {
    /// At this place among the stabilities, or the scores.
    Degree(usize),
    Score(usize),
    /// The criterion's value never drops, so the present one is the greatest.
    None,
}

pub struct Scoring {
    /// For each recorded criterion.
    pub slots: Vec<Slot>,
    pub scores: Vec<Score>,
    /// The place of `Onset` among the scores. `Closing` is the last.
    pub onset: Option<usize>,
    pub stabilities: Vec<Stability>,
    /// For each of those: where the water has been this deep (m), its hazard is already 1.
    saturating_depths: Vec<f32>,
    pub screen: Screen,
    /// m
    pub flood_depth: f32,
    depth_limit: bool,
}

/// Picks out the water whose danger can be more than its greatest depth shows.
#[derive(Clone, Copy)]
pub struct Screen {
    /// m; the greatest of the saturating depths.
    depth: f32,
    /// m²/s²; the least of the criteria's calm speeds, squared.
    speed_squared: f32,
}

impl Screen {
    #[inline(always)]
    pub fn passes<R: Real>(self, deepest: R, speed_squared: R) -> R::Mask {
        deepest.below(deepest.splat(self.depth)) & deepest.splat(self.speed_squared).at_most(speed_squared)
    }
}

impl Scoring {
    pub fn new(recording: &Recording) -> Self {
        let (mut stabilities, mut scores, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        for criterion in &recording.criteria {
            let (slot, score) = match criterion.law {
                HazardLaw::Stability(stability) => {
                    stabilities.push(stability);
                    (Slot::Degree(stabilities.len() - 1), None)
                }
                HazardLaw::Crop(_) => (Slot::None, None),
                HazardLaw::Mortality => (Slot::None, Some(Score::Onset)),
                _ => (Slot::Score(scores.len()), Some(Score::Greatest(criterion.clone()))),
            };
            slots.push(slot);
            scores.extend(score);
        }
        scores.extend(recording.closing.clone().map(|(subject, limit)| Score::Closing(subject, limit)));
        let Recording { depth_limit, flood_depth, .. } = *recording;
        let limit = |stability: &Stability| if depth_limit { stability.depth_limit } else { f32::INFINITY };
        let calm = |stability: &Stability| if depth_limit { stability.calm_speed(NEGLIGIBLE) } else { 0.0 };
        Self {
            saturating_depths: stabilities.iter().map(limit).collect(),
            screen: Screen {
                depth: stabilities.iter().map(limit).fold(0.0, f32::max),
                speed_squared: stabilities.iter().map(calm).map(|speed| speed * speed).fold(f32::INFINITY, f32::min),
            },
            onset: scores.iter().position(|score| matches!(score, Score::Onset)),
            stabilities,
            scores,
            slots,
            flood_depth,
            depth_limit,
        }
    }

    /// Works out U / U_c in those of a batch's cells where it may have grown.
    #[inline(always)]
    pub fn raise_degrees<R: Real>(
        &self,
        lanes: R,
        batch: Batch,
        peaks: &Peaks,
        thresholds: &mut Thresholds,
        degrees: &mut [Lanes],
    ) {
        for at in (0..BATCH).step_by(R::LANES) {
            let (depth, speed_squared) = depth_and_speed_squared(lanes, batch, at);
            let (last_depth, last_speed) =
                (lanes.load(&thresholds.depth[at..]), lanes.load(&thresholds.speed_squared[at..]));
            let deepest = lanes.load(&peaks.depth[at..]);
            let grown = (depth.above(last_depth) | speed_squared.above(last_speed))
                & self.screen.passes(deepest, speed_squared);
            if !R::any(grown) {
                continue;
            }
            let (log_depth, speed) = (log_depth(depth), speed_squared.sqrt());
            for ((stability, &limit), greatest) in
                self.stabilities.iter().zip(&self.saturating_depths).zip(&mut *degrees)
            {
                let wanted = grown & deepest.below(lanes.splat(limit));
                if R::any(wanted) {
                    raise(&mut greatest[at..], stability.degree(depth, log_depth, speed).only_where(wanted));
                }
            }
            R::select(grown, depth * GROWTH, last_depth).store(&mut thresholds.depth[at..]);
            R::select(grown, speed_squared * (GROWTH * GROWTH), last_speed).store(&mut thresholds.speed_squared[at..]);
        }
    }

    /// Takes note of a row's water at the end of a step.
    pub fn record_scores(&self, row: RowView, maxima: &mut MaximaRow, StepTimes { start, end, .. }: StepTimes) {
        if self.scores.is_empty() {
            return;
        }
        let batches = row.batches().zip(maxima.scores.chunks_exact_mut(self.scores.len())).zip(&maxima.wetting);
        for ((batch, fields), wetting) in batches.filter(|((batch, _), _)| batch.may_be_wet) {
            let squared = |at: usize| batch.u[at] * batch.u[at] + batch.v[at] * batch.v[at];
            let water = |at: usize| Water::flowing(CellState::report(batch.depth[at]), squared(at).sqrt());
            for (score, field) in self.scores.iter().zip(fields) {
                // Nearly always, no cell is fast and none has just become deep. Asking so takes no root and no branch.
                let has_changed = |at: usize| {
                    (squared(at) > 0.99 * BREACH_SPEED * BREACH_SPEED)
                        | (field[at] == 0.0) & (batch.depth[at] >= RISE_DEPTH)
                };
                if matches!(score, Score::Onset) && !(0..BATCH).fold(false, |any, at| any | has_changed(at)) {
                    continue;
                }
                let cells = field.iter_mut().enumerate();
                match score {
                    Score::Greatest(criterion) => {
                        cells.for_each(|(at, value)| {
                            *value = value.max(criterion.law.rate(water(at), self.depth_limit))
                        });
                    }
                    Score::Onset => cells.for_each(|(at, value)| {
                        if is_breach_zone(batch.depth[at], squared(at).sqrt()) {
                            *value = BREACH_ZONE;
                        } else if *value == 0.0 && batch.depth[at] >= RISE_DEPTH {
                            // Water that was there at the start has not risen.
                            let taken = if start < 0.0 { 1e9 } else { (end - wetting.arrival[at]).max(end - start) };
                            *value = 3600.0 * RISE_DEPTH / taken.max(1e-6);
                        }
                    }),
                    Score::Closing(criterion, limit) => cells.for_each(|(at, value)| {
                        if *value == f32::INFINITY && criterion.law.rate(water(at), self.depth_limit) >= *limit {
                            *value = start;
                        }
                    }),
                }
            }
        }
    }
}

#[inline(always)]
pub fn depth_and_speed_squared<R: Real>(lanes: R, batch: Batch, at: usize) -> (R, R) {
    let (u, v) = (lanes.load(&batch.u[at..]), lanes.load(&batch.v[at..]));
    (lanes.load(&batch.depth[at..]), u * u + v * v)
}

#[inline(always)]
pub fn raise<R: Real>(greatest: &mut [f32], value: R) {
    value.max(value.load(greatest)).store(greatest);
}
