//! Records, a cell at a time, the criteria that have no SIMD form. They cost only the runs that ask for them.

use std::sync::Arc;

use super::layers::shown_depth;
use super::maxima::MaximaRow;
use crate::hazard::mortality::{BREACH_SPEED, RISE_DEPTH, is_breach_zone};
use crate::hazard::{Criterion, Water};
use crate::solver::{BLOCK, Row};

/// What `Onset` holds for a cell that has been in the zone of a breach.
pub const BREACH_ZONE: f32 = f32::MAX;

/// One number a cell.
pub enum Rating {
    Greatest(Arc<Criterion>),
    /// For mortality: the mean rate (m/h) at which the first of the depth came, or zero until it has.
    Onset,
    /// The last time (s) before the hazard first reached this limit. It is negative if it had at the start.
    Closing(Arc<Criterion>, f32),
}

impl Rating {
    pub fn at_first(&self) -> f32 {
        if matches!(self, Self::Closing(..)) { f32::INFINITY } else { 0.0 }
    }
}

/// Takes note of a row's water at the end of a step, which `span`s these times (s).
pub fn note(ratings: &[Rating], depth_limit: bool, row: &Row, maxima: &mut MaximaRow, [start, end]: [f32; 2]) {
    if ratings.is_empty() {
        return;
    }
    let blocks = row.blocks.iter().zip(maxima.ratings.chunks_exact_mut(ratings.len())).zip(&maxima.history);
    for (_, ((block, fields), history)) in blocks.enumerate().filter(|&(index, _)| row.wet_in(index) != 0) {
        let squared = |at: usize| block.u[at] * block.u[at] + block.v[at] * block.v[at];
        let water = |at: usize| Water::flowing(shown_depth(block.depth[at]), squared(at).sqrt());
        for (rating, field) in ratings.iter().zip(fields) {
            // Nearly always, no cell is fast and none has just become deep. Asking so takes no root and no branch.
            let is_news = |at: usize| {
                (squared(at) > 0.99 * BREACH_SPEED * BREACH_SPEED)
                    | (field[at] == 0.0) & (block.depth[at] >= RISE_DEPTH)
            };
            if matches!(rating, Rating::Onset) && !(0..BLOCK).fold(false, |any, at| any | is_news(at)) {
                continue;
            }
            let cells = field.iter_mut().enumerate();
            match rating {
                Rating::Greatest(criterion) => {
                    cells.for_each(|(at, value)| *value = value.max(criterion.law.rate(water(at), depth_limit)));
                }
                Rating::Onset => cells.for_each(|(at, value)| {
                    if is_breach_zone(block.depth[at], squared(at).sqrt()) {
                        *value = BREACH_ZONE;
                    } else if *value == 0.0 && block.depth[at] >= RISE_DEPTH {
                        // Water that was there at the start has not risen.
                        let taken = if start < 0.0 { 1e9 } else { (end - history.arrival[at]).max(end - start) };
                        *value = 3600.0 * RISE_DEPTH / taken.max(1e-6);
                    }
                }),
                Rating::Closing(criterion, limit) => cells.for_each(|(at, value)| {
                    if *value == f32::INFINITY && criterion.law.rate(water(at), depth_limit) >= *limit {
                        *value = start;
                    }
                }),
            }
        }
    }
}
