//! Finds the levels at the end of a step. The paper's eq. 7 is one iteration of Newton's method on each cell's balance,
//!
//! ```text
//! V(z) − (what it had, and was given) − dt Σ Q(z, neighbours' z) = 0,
//! ```
//!
//! and we repeat it until that holds.

use super::{Network, Unsolved, Water};

const MOST_ITERATIONS: usize = 40;
const MOST_CUTS: usize = 6;
/// A cell is in balance when its error would change its level by less than this (m).
const TOLERANCE: f64 = 1e-5;
/// The change of level (m) over which a link's slopes are taken.
const NUDGE: f64 = 1e-6;

/// Levels (m), with each link's discharge (m³/s) and each cell's excess (m³) at them.
pub(super) struct Trial {
    pub levels: Vec<f64>,
    pub flows: Vec<f64>,
    excess: Vec<f64>,
    total: f64,
}

impl Network {
    fn try_levels(&self, levels: Vec<f64>, water: &Water, stored: &[f64], dt: f64) -> Trial {
        let cells = self.cells.iter().zip(&levels).zip(stored);
        let mut excess: Vec<_> = cells.map(|((cell, &level), stored)| cell.storage.at(level) - stored).collect();
        let flows = self.links.iter().zip(&water.critical).map(|(link, &critical)| {
            let flow = self.discharge(link, link.ends.map(|cell| levels[cell]), critical);
            excess[link.ends[0]] += flow * dt;
            excess[link.ends[1]] -= flow * dt;
            flow
        });
        let flows = flows.collect();
        excess.iter_mut().zip(&self.cells).filter(|(_, cell)| cell.is_held).for_each(|(excess, _)| *excess = 0.0);
        Trial { total: excess.iter().map(|excess| excess.abs()).sum(), levels, flows, excess }
    }

    /// The cell that is furthest from its balance, if any is too far.
    fn worst(&self, trial: &Trial, dt: f64) -> Option<usize> {
        // Rounding a level moves a wide link's flow by more than a small cell's tolerance.
        let mut allowed: Vec<_> =
            self.cells.iter().zip(&trial.levels).map(|(cell, &level)| TOLERANCE * cell.storage.slope(level)).collect();
        for (link, flow) in self.links.iter().zip(&trial.flows) {
            link.ends.iter().for_each(|&cell| allowed[cell] += 1e-8 * flow.abs() * dt);
        }
        let errors = trial.excess.iter().zip(allowed).map(|(excess, allowed)| (excess / allowed).abs()).enumerate();
        let errors = errors.filter(|&(cell, error)| !self.cells[cell].is_held && (error > 1.0 || error.is_nan()));
        errors.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(cell, _)| cell)
    }

    /// The change of each level that eq. 7 asks for. `before` is the trial before this one.
    fn correction(&mut self, now: &Trial, before: Option<&Trial>, water: &Water, dt: f64) -> Vec<f64> {
        self.matrix.clear();
        for (index, (cell, &level)) in self.cells.iter().zip(&now.levels).enumerate() {
            *self.matrix.diagonal(index) = if cell.is_held { 1.0 } else { cell.storage.slope(level) };
        }
        for (index, link) in self.links.iter().enumerate() {
            let (levels, flow) = (link.ends.map(|cell| now.levels[cell]), now.flows[index]);
            let mut slopes = [0, 1].map(|end| {
                if self.cells[link.ends[end]].is_held {
                    return 0.0;
                }
                // Away from the kink at no flow.
                let is_lower = if end == 0 { flow < 0.0 } else { flow > 0.0 || link.has_flap };
                let (nudge, mut nudged) = (if is_lower { -NUDGE } else { NUDGE }, levels);
                nudged[end] += nudge;
                let change = self.discharge(link, nudged, water.critical[index]) - flow;
                (if end == 0 { change } else { -change } / nudge).max(0.0)
            });
            // On a square root, Newton's method leaps from a head to its opposite for ever. The chord lands between them.
            let has_turned =
                |earlier: f64| earlier * flow < 0.0 || (link.has_flap && (earlier == 0.0) != (flow == 0.0));
            if let Some(before) = before.filter(|before| has_turned(before.flows[index])) {
                let swing = (levels[0] - levels[1]) - (before.levels[link.ends[0]] - before.levels[link.ends[1]]);
                let chord = (flow - before.flows[index]).abs() / swing.abs().max(NUDGE);
                slopes = slopes.map(|slope| slope.max(chord));
            }
            self.matrix.exchange(index, link.ends, slopes.map(|slope| slope * dt));
        }
        let mut change: Vec<_> = now.excess.iter().map(|excess| -excess).collect();
        self.matrix.solve(&mut change);
        change
    }

    /// The levels at which each cell holds what it has `stored` (m³), and what its links bring in `dt` (s).
    pub(super) fn balance(
        &mut self,
        water: &Water,
        stored: &[f64],
        dt: f64,
        count: &mut u64,
    ) -> Result<Trial, Unsolved> {
        let (mut now, mut before) = (self.try_levels(water.levels.clone(), water, stored, dt), None);
        for _ in 0..MOST_ITERATIONS {
            if self.worst(&now, dt).is_none() {
                return Ok(now);
            }
            *count += 1;
            let change = self.correction(&now, before.as_ref(), water, dt);
            let go = |share: f64| {
                let levels = now.levels.iter().zip(&change).map(|(level, change)| level + share * change);
                self.try_levels(levels.collect(), water, stored, dt)
            };
            let mut next = go(1.0);
            for cut in 1..=MOST_CUTS {
                if next.total < now.total {
                    break;
                }
                next = go(1.0 / f64::from(1 << (2 * cut - 1)));
            }
            before = Some(std::mem::replace(&mut now, next));
        }
        self.worst(&now, dt).map_or(Ok(now), |cell| Err(Unsolved(cell)))
    }
}
