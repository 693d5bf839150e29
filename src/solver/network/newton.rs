//! Finds the levels at the end of a step. The paper's eq. 7 is one iteration of Newton's method on each cell's balance,
//!
//! ```text
//! V(z) − (what it had, and was given) − dt Σ Q(z, neighbours' z) = 0,
//! ```
//!
//! and we repeat it until that holds. Later iterations move only the few cells that are still out of balance, and only
//! those cells' links are worked out again.

use super::{Network, Unsolved, Water};

const MOST_ITERATIONS: usize = 40;
const MOST_CUTS: usize = 6;
/// A cell is in balance when its error would change its level by less than this (m).
const TOLERANCE: f64 = 1e-5;
/// As shares of the tolerance: the least error that is corrected, and the least correction that is applied.
const SETTLED: [f64; 2] = [0.5, 0.02];
/// After this many iterations, every cell is corrected, however small its error.
const QUICK_ITERATIONS: usize = 4;
/// A coupling that is this share of a cell's area is left to the next iteration.
const NEGLIGIBLE: f64 = 1e-3;
/// The change of level (m) over which a link's slopes are taken.
const NUDGE: f64 = 1e-6;

/// Levels (m), and what follows from them.
#[derive(Clone)]
pub(super) struct Trial {
    pub levels: Vec<f64>,
    /// Of each link: m³/s; and once they are known, how fast each end's level would take water from that end (m²/s).
    pub flows: Vec<f64>,
    slopes: Vec<Option<[f64; 2]>>,
    /// Of each cell: m³, and m².
    volumes: Vec<f64>,
    areas: Vec<f64>,
    /// Each cell's residual volume (m³), and the residual that is tolerated.
    excess: Vec<f64>,
    allowed: Vec<f64>,
    total: f64,
}

impl Trial {
    /// The cell that is furthest from its balance, if any is too far.
    fn worst(&self) -> Option<usize> {
        let errors =
            self.excess.iter().zip(&self.allowed).map(|(excess, allowed)| (excess / allowed).abs()).enumerate();
        errors
            .filter(|(_, error)| *error > 1.0 || error.is_nan())
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(cell, _)| cell)
    }
}

/// What a step is to balance.
#[derive(Clone, Copy)]
struct Problem<'a> {
    /// Each cell's water before its links act (m³), and each link's critical depth (m).
    stored: &'a [f64],
    critical: &'a [f64],
    dt: f64,
}

impl Network {
    /// Brings a trial up to date with the levels of the cells that `have_moved`.
    fn update(&self, trial: &mut Trial, have_moved: impl Fn(usize) -> bool, Problem { stored, critical, dt }: Problem) {
        for (index, cell) in self.cells.iter().enumerate() {
            if have_moved(index) {
                let level = trial.levels[index];
                (trial.volumes[index], trial.areas[index]) = (cell.storage.at(level), cell.storage.slope(level));
            }
            (trial.excess[index], trial.allowed[index]) =
                (trial.volumes[index] - stored[index], TOLERANCE * trial.areas[index]);
        }
        for (index, link) in self.links.iter().enumerate() {
            if link.ends.into_iter().any(&have_moved) {
                let flow = self.discharge(link, link.ends.map(|cell| trial.levels[cell]), critical[index]);
                (trial.flows[index], trial.slopes[index]) = (flow, None);
            }
            let moved = trial.flows[index] * dt;
            trial.excess[link.ends[0]] += moved;
            trial.excess[link.ends[1]] -= moved;
            // Rounding a level moves a wide link's flow by more than a small cell's tolerance.
            link.ends.iter().for_each(|&cell| trial.allowed[cell] += 1e-8 * moved.abs());
        }
        for index in (0..self.cells.len()).filter(|&index| self.cells[index].is_held) {
            (trial.excess[index], trial.allowed[index]) = (0.0, 1.0);
        }
        trial.total = trial.excess.iter().map(|excess| excess.abs()).sum();
    }

    fn slopes(&self, index: usize, now: &Trial, critical: f64) -> [f64; 2] {
        let (link, flow) = (&self.links[index], now.flows[index]);
        [0, 1].map(|end| {
            if self.cells[link.ends[end]].is_held {
                return 0.0;
            }
            // The level is perturbed away from the discontinuity of slope at zero flow.
            let is_lower = if end == 0 { flow < 0.0 } else { flow > 0.0 || link.has_flap };
            let (nudge, mut nudged) = (if is_lower { -NUDGE } else { NUDGE }, link.ends.map(|cell| now.levels[cell]));
            nudged[end] += nudge;
            let change = self.discharge(link, nudged, critical) - flow;
            (if end == 0 { change } else { -change } / nudge).max(0.0)
        })
    }

    /// The change of each level that eq. 7 asks for. `before` is the trial before this one.
    fn correction(
        &mut self,
        now: &mut Trial,
        before: Option<&Trial>,
        settled: [f64; 2],
        Problem { critical, dt, .. }: Problem,
    ) -> Vec<f64> {
        self.matrix.clear();
        for (index, (cell, &area)) in self.cells.iter().zip(&now.areas).enumerate() {
            *self.matrix.diagonal(index) = if cell.is_held { 1.0 } else { area };
        }
        for (index, link) in self.links.iter().enumerate() {
            let mut slopes = now.slopes[index].unwrap_or_else(|| self.slopes(index, now, critical[index]));
            now.slopes[index] = Some(slopes);
            // On a square root, Newton's method oscillates between a head and its negative. The secant's slope avoids that.
            let flow = now.flows[index];
            let has_turned =
                |earlier: f64| earlier * flow < 0.0 || (link.has_flap && (earlier == 0.0) != (flow == 0.0));
            if let Some(before) = before.filter(|before| has_turned(before.flows[index])) {
                let head = |trial: &Trial| trial.levels[link.ends[0]] - trial.levels[link.ends[1]];
                let chord = (flow - before.flows[index]).abs() / (head(now) - head(before)).abs().max(NUDGE);
                slopes = slopes.map(|slope| slope.max(chord));
            }
            self.matrix.exchange(index, link.ends, slopes.map(|slope| slope * dt));
        }
        let least: Vec<_> =
            (0..self.cells.len()).map(|cell| settled[1] * now.allowed[cell] / *self.matrix.diagonal(cell)).collect();
        let errors = now.excess.iter().zip(&now.allowed);
        let mut change: Vec<_> =
            errors.map(|(&excess, allowed)| if excess.abs() < settled[0] * allowed { 0.0 } else { -excess }).collect();
        self.matrix.solve(&mut change, |cell| NEGLIGIBLE * now.areas[cell]);
        change.into_iter().zip(least).map(|(change, least)| if change.abs() < least { 0.0 } else { change }).collect()
    }

    /// The levels at which each cell holds what it has `stored` (m³), and what its links bring in `dt` (s).
    pub(super) fn balance(
        &mut self,
        water: &Water,
        stored: &[f64],
        dt: f64,
        count: &mut u64,
    ) -> Result<Trial, Unsolved> {
        let (problem, links) = (Problem { stored, critical: &water.critical, dt }, self.links.len());
        let [volumes, areas, excess, allowed] = [(); 4].map(|()| vec![0.0; self.cells.len()]);
        let (levels, flows, slopes) = (water.levels.clone(), vec![0.0; links], vec![None; links]);
        let (mut now, mut before) =
            (Trial { levels, flows, slopes, volumes, areas, excess, allowed, total: 0.0 }, None);
        self.update(&mut now, |_| true, problem);
        for iteration in 0..MOST_ITERATIONS {
            if now.worst().is_none() {
                return Ok(now);
            }
            *count += 1;
            let settled = if iteration < QUICK_ITERATIONS { SETTLED } else { [0.0; 2] };
            let (change, mut next) = (self.correction(&mut now, before.as_ref(), settled, problem), now.clone());
            for share in [1.0].into_iter().chain((0..MOST_CUTS).map(|cut| 0.5 / f64::from(1 << (2 * cut)))) {
                for ((level, from), change) in next.levels.iter_mut().zip(&now.levels).zip(&change) {
                    *level = from + share * change;
                }
                self.update(&mut next, |cell| change[cell] != 0.0, problem);
                if next.total < now.total || next.worst().is_none() {
                    break;
                }
            }
            before = Some(std::mem::replace(&mut now, next));
        }
        now.worst().map_or(Ok(now), |cell| Err(Unsolved(cell)))
    }
}
