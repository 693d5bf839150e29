//! What a run gathers of its network: peaks, totals, and rows through time.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Drainage, Way};
use crate::geo::{Point, dot, offset};
use crate::physics::links::Law;
use crate::solver::network::{Routed, Water};

/// Rows times what they record. Beyond this, every other row is dropped.
const MAX_VALUES: usize = 500_000;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Peak {
    pub value: f64,
    pub time: f64,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Passed {
    /// The discharge (m³/s) that was furthest from zero.
    pub peak: Peak,
    /// The net volumes (m³) of water, and of the bed's grains.
    pub volume: f64,
    pub bed_load: f64,
    pub fullness: f64,
    /// s
    pub surcharged: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Tally {
    pub water: Water,
    pub(super) levels: Vec<Peak>,
    pub passed: Vec<Passed>,
    /// By the plane of a concentration: what each cell holds. A pool's is in the solver between steps.
    pub masses: BTreeMap<usize, Vec<f64>>,
    /// The grains (m³) that each cell at a point has gained.
    pub deposits: Vec<f64>,
    pub(super) iterations: u64,
    pub(super) halvings: u64,
    /// Each time (s), with the levels of the scenario's own cells and then the discharges of its own links.
    pages: Vec<(f64, Vec<f32>)>,
    /// The rows that there have been, of which one in 2^`thinnings` has a page.
    rows: u64,
    thinnings: u32,
}

/// A cell's level or a link's discharge, at one time.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct NetworkRow {
    pub name: String,
    pub time_s: f64,
    pub level_m: Option<f32>,
    pub discharge_m3_s: Option<f32>,
}

impl Way {
    /// Whether its water is under the ground.
    pub(super) fn is_pipe(&self) -> bool {
        ["conduit", "culvert", "orifice", "inlet", "manhole", "pump"].contains(&self.kind)
    }
}

/// Whether a way crosses a line towards its right (1), its left (−1), or not at all.
fn crossing(line: &[Point], [from, to]: [Point; 2]) -> f64 {
    let is_right = |[a, b]: [Point; 2], point| dot([b[1] - a[1], a[0] - b[0]], offset(a, point)) >= 0.0;
    let pieces = line.windows(2).map(|ends| [ends[0], ends[1]]);
    let crossed = pieces.filter(|piece| is_right([from, to], piece[0]) != is_right([from, to], piece[1]));
    crossed.map(|piece| f64::from(is_right(piece, to)) - f64::from(is_right(piece, from))).sum()
}

impl Drainage {
    /// A cell's level (m), which is never below its bottom.
    pub(super) fn level(&self, water: &Water, cell: usize) -> f64 {
        water.levels[cell].max(self.network.cells[cell].bottom())
    }

    /// The depth at a pipe's deeper end, over its height; none for an open link.
    pub(super) fn fullness(&self, water: &Water, index: usize) -> Option<f64> {
        let link = &self.network.links[index];
        let (section, inverts) = match link.law {
            Law::Orifice { section, invert, .. } => (section, [invert; 2]),
            ref law => law.reach().map(|reach| (reach.section, reach.inverts))?,
        };
        let depths = link.ends.iter().zip(inverts).map(|(&cell, invert)| water.levels[cell] - invert);
        section.height().is_finite().then(|| depths.fold(0.0, f64::max) / section.height())
    }

    /// The links that cross a line, each with a sign for its right, and whether it is a pipe.
    #[inline(never)]
    pub(in crate::simulation) fn across(&self, line: &[Point]) -> Vec<(usize, f64, bool)> {
        let links = self.ways.iter().enumerate().map(|(link, way)| (link, crossing(line, way.points), way.is_pipe()));
        links.filter(|&(_, sign, _)| sign != 0.0).collect()
    }

    fn recorded(&self) -> (impl Iterator<Item = usize>, impl Iterator<Item = usize>) {
        let cells = (0..self.places.len()).filter(|&cell| self.places[cell].entry.is_some());
        (
            cells,
            (0..self.ways.len()).filter(|&link| !self.ways[link].list.is_empty() || self.ways[link].kind == "manhole"),
        )
    }

    pub(in crate::simulation) fn rows(&self, tally: &Tally) -> Vec<NetworkRow> {
        let rows = tally.pages.iter().flat_map(|(time, values)| {
            let (cells, links) = self.recorded();
            let names = cells
                .map(|cell| (&self.places[cell].name, true))
                .chain(links.map(|link| (&self.ways[link].name, false)));
            names.zip(values).map(|((name, is_cell), &value)| NetworkRow {
                name: name.clone(),
                time_s: *time,
                level_m: is_cell.then_some(value),
                discharge_m3_s: (!is_cell).then_some(value),
            })
        });
        rows.collect()
    }
}

impl Tally {
    pub(super) fn new(drainage: &Drainage, water: Water) -> Self {
        let (cells, links) = (water.levels.len(), water.flows.len());
        let levels = (0..cells).map(|cell| Peak { value: drainage.level(&water, cell), time: 0.0 }).collect();
        let (masses, iterations, halvings, pages, rows, thinnings) = Default::default();
        let (passed, deposits) = (vec![Passed::default(); links], vec![0.0; cells]);
        Self { water, levels, passed, masses, deposits, iterations, halvings, pages, rows, thinnings }
    }

    /// Whether it is of a network of the same size.
    #[inline(never)]
    pub fn is_like(&self, other: &Self) -> bool {
        let sizes = |Self { water, levels, passed, deposits, .. }: &Self| {
            [
                water.levels.len(),
                water.volumes.len(),
                water.rises.len(),
                levels.len(),
                deposits.len(),
                water.flows.len(),
                water.critical.len(),
                passed.len(),
            ]
        };
        sizes(self) == sizes(other) && self.masses.values().all(|masses| masses.len() == self.levels.len())
    }

    pub(super) fn note(&mut self, drainage: &Drainage, routed: &Routed, [start, end]: [f64; 2]) {
        (self.iterations, self.halvings) = (self.iterations + routed.iterations, self.halvings + routed.halvings);
        for (cell, peak) in self.levels.iter_mut().enumerate().filter(|&(cell, _)| !drainage.places[cell].is_beyond()) {
            if self.water.levels[cell] > peak.value {
                *peak = Peak { value: self.water.levels[cell], time: end };
            }
        }
        for (link, (passed, &flow)) in self.passed.iter_mut().zip(&self.water.flows).enumerate() {
            if flow.abs() > passed.peak.value.abs() {
                passed.peak = Peak { value: flow, time: end };
            }
            let fullness = drainage.fullness(&self.water, link).unwrap_or(0.0);
            passed.volume += flow * (end - start);
            passed.fullness = passed.fullness.max(fullness);
            passed.surcharged += if fullness > 1.0 { end - start } else { 0.0 };
        }
    }

    /// Takes a row at `time` (s).
    #[inline(never)]
    pub(in crate::simulation) fn keep_page(&mut self, drainage: &Drainage, time: f64) {
        if self.rows.trailing_zeros() >= self.thinnings {
            let (cells, links) = drainage.recorded();
            let values =
                cells.map(|cell| drainage.level(&self.water, cell)).chain(links.map(|link| self.water.flows[link]));
            self.pages.push((time, values.map(|value| value as f32).collect()));
        }
        self.rows = self.rows.saturating_add(1);
        if self.pages.len() * self.pages.first().map_or(0, |(_, values)| values.len() + 1) > MAX_VALUES {
            self.pages = self.pages.drain(..).step_by(2).collect();
            self.thinnings = self.thinnings.saturating_add(1);
        }
    }
}
