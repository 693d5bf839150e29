//! Riccardi's cell model: storage cells, each with a level surface, joined by links whose discharge follows from the levels.
//!
//! A step is backward Euler, solved in `newton`. Volumes then change by exactly what the links carried, so no water is
//! lost, however the solve ended.

mod drainage;
mod mixing;
mod newton;
mod scalars;
mod sparse;
mod storage_area;

pub use drainage::{Drainage, NetworkState};
use serde::{Deserialize, Serialize};
pub use storage_area::{Outflows, StorageArea};

use self::sparse::Matrix;
use crate::model::network::{Cell, Link};
use crate::physics::links::{LinkLaw, Wetted};

/// A cell gives less than its links ask for once it is shallower than this (m), and nothing when it is empty.
const LAST_DEPTH: f64 = 0.002;

/// A step that fails is halved, at most so many times over.
const MOST_HALVINGS: u32 = 10;

/// The water in a network.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Water {
    /// Of each cell: m, m³, and how fast (m/s) it rose in the last step.
    pub levels: Vec<f64>,
    pub volumes: Vec<f64>,
    pub rises: Vec<f64>,
    /// Of each link: its mean discharge (m³/s) in the last step, and the critical depth (m) of that.
    pub flows: Vec<f64>,
    pub critical: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Network {
    pub cells: Vec<Cell>,
    pub links: Vec<Link>,
    matrix: Matrix,
}

/// What a step did.
pub struct Routed {
    /// The volume (m³) that each fixed-level cell took from outside.
    pub supplied: Vec<f64>,
    pub iterations: u64,
    pub halvings: u64,
}

/// The cell that was furthest from its balance when a step was given up.
pub struct Unsolved(pub usize);

impl Network {
    /// None if the links are too tangled to solve.
    pub fn new(cells: Vec<Cell>, links: Vec<Link>) -> Option<Self> {
        let is_free = |ends: &[usize; 2]| ends.iter().all(|&cell| !cells[cell].is_held);
        let coupled: Vec<_> = links.iter().map(|link| Some(link.ends).filter(is_free)).collect();
        Some(Self { matrix: Matrix::new(cells.len(), &coupled)?, cells, links })
    }

    /// Still water at these `levels` (m).
    pub fn filled(&self, levels: Vec<f64>) -> Water {
        let volumes = self.cells.iter().zip(&levels).map(|(cell, &level)| cell.storage.at(level).max(0.0)).collect();
        Water {
            rises: vec![0.0; levels.len()],
            levels,
            volumes,
            flows: vec![0.0; self.links.len()],
            critical: vec![0.0; self.links.len()],
        }
    }

    /// m³/s along a link, at these levels of its ends.
    fn discharge(&self, link: &Link, levels: [f64; 2], critical: f64) -> f64 {
        let flow = link.law.discharge(levels, critical);
        if flow == 0.0 || (flow < 0.0 && link.has_flap) {
            return 0.0;
        }
        flow * link.share * self.available_share(link, levels, flow)
    }

    /// The share of a `flow` along a link that the cell which it leaves can give.
    fn available_share(&self, link: &Link, levels: [f64; 2], flow: f64) -> f64 {
        let end = usize::from(flow < 0.0);
        let cell = &self.cells[link.ends[end]];
        let left = ((levels[end] - cell.bottom()) / LAST_DEPTH).clamp(0.0, 1.0);
        // A cell beyond the model's outline never runs dry.
        if cell.is_held && matches!(link.law, LinkLaw::Sills(_)) { 1.0 } else { left * (2.0 - left) }
    }

    /// The section of a link's flow, with all its barrels.
    pub fn wetted(&self, water: &Water, index: usize) -> Option<Wetted> {
        let Link { ends, ref law, share, .. } = self.links[index];
        let one = law.wetted(ends.map(|cell| water.levels[cell]), water.critical[index]).filter(|_| share > 0.0)?;
        Some(Wetted { area: one.area * share, width: one.width * share, conveyance: one.conveyance * share, ..one })
    }

    /// Advances the water by `dt` (s), in which each cell is given these `inflows` (m³). Fixed-level cells must have their new
    /// levels already. After an error, the volumes are as they were.
    pub fn step(&mut self, water: &mut Water, inflows: &[f64], dt: f64) -> Result<Routed, Unsolved> {
        let mut routed = Routed { supplied: vec![0.0; self.cells.len()], iterations: 0, halvings: 0 };
        let mut next = Water { flows: vec![0.0; self.links.len()], ..water.clone() };
        let (mut left, mut halvings) = (1.0, 0);
        // The first guess extrapolates the last step's change of level. That is often within one iteration of the answer.
        for ((level, rise), cell) in
            next.levels.iter_mut().zip(&water.rises).zip(&self.cells).filter(|(_, cell)| !cell.is_held)
        {
            *level = (*level + rise * dt).max(level.min(cell.bottom()));
        }
        while left > 0.0 {
            let share = 1.0 / f64::from(1 << halvings);
            let stored: Vec<_> = next.volumes.iter().zip(inflows).map(|(volume, more)| volume + share * more).collect();
            match self.balance(&next, &stored, share * dt, &mut routed.iterations) {
                Ok(solved) => {
                    (next.levels, next.volumes, left) = (solved.levels, stored, left - share);
                    self.move_water(&mut next, &solved.flows, share, dt);
                }
                Err(unsolved) if halvings == MOST_HALVINGS => return Err(unsolved),
                Err(_) => {
                    (halvings, routed.halvings) = (halvings + 1, routed.halvings + 1);
                    if left == 1.0 {
                        next.levels.clone_from(&water.levels);
                    }
                }
            }
        }
        for (index, cell) in self.cells.iter().enumerate().filter(|(_, cell)| cell.is_held) {
            let volume = cell.storage.at(next.levels[index]).max(0.0);
            routed.supplied[index] = volume - std::mem::replace(&mut next.volumes[index], volume);
        }
        next.rises = next.levels.iter().zip(&water.levels).map(|(now, before)| (now - before) / dt).collect();
        *water = next;
        Ok(routed)
    }

    /// Moves water along the links at these `flows` (m³/s), for a `share` of `dt` (s).
    fn move_water(&self, water: &mut Water, flows: &[f64], share: f64, dt: f64) {
        for (index, (link, &flow)) in self.links.iter().zip(flows).enumerate() {
            water.volumes[link.ends[0]] -= flow * share * dt;
            water.volumes[link.ends[1]] += flow * share * dt;
            water.flows[index] += flow * share;
            if let Some(reach) = link.law.reach().filter(|_| link.share > 0.0) {
                water.critical[index] = reach.section.nearer_critical(water.critical[index], flow.abs() / link.share);
            }
        }
    }
}
