//! Sediment and pollutants in a run: where they start, what brings and takes them, and their ledger.
//!
//! What only they need is never inlined, so that it stays out of a first visit's download.

mod balance;
mod bed_load;
mod cargo;
mod in_network;
mod layers;
mod spills;
mod start;

use std::collections::BTreeMap;

pub use balance::Balance;
pub use cargo::cargo;
use serde::{Deserialize, Serialize};
use spills::{Release, Spill};
pub use start::Start;

use super::Simulation;
use crate::physics::WATER_DENSITY;
use crate::scenario::Window;
use crate::solver::Solver;
use crate::solver::transport::{Bed, Model, Settled, Transport};

/// The name in the water's ledger for what erosion adds to the flow, grains and pore water alike.
const BED: &str = "the bed";

/// The kilograms of one substance that have come and gone.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
struct Account {
    initial: f64,
    inflow: f64,
    outflow: f64,
    decayed: f64,
}

/// What a run has gathered, other than maps.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tally {
    /// One for each substance.
    accounts: Vec<Account>,
    /// By the spill's name.
    releases: BTreeMap<String, Release>,
}

impl Tally {
    pub fn is_empty(&self) -> bool {
        self.accounts.is_empty()
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.accounts.len() == other.accounts.len()
    }
}

/// A pollutant, or a fraction of the sediment.
struct Substance {
    name: String,
    /// Its concentrations. Exner's sediment has none: it is in the bed or nowhere.
    planes: Vec<usize>,
    /// kg/m³ for a concentration of one.
    density: f64,
    /// For a fraction, the plane of its part in the bed's change. Sediment also comes in over an edge unasked.
    bed_change: Option<usize>,
    supplies: Vec<Supply>,
}

struct Supply {
    /// The name of the water that brings it.
    water: String,
    /// In the planes' own unit.
    concentration: f32,
    window: Window,
}

impl Substance {
    fn supplied(&self, water: &str, time: f64) -> Option<f32> {
        let given = self.supplies.iter().filter(|supply| supply.water == water);
        given.map(|supply| if supply.window.holds(time) { supply.concentration } else { 0.0 }).reduce(|a, b| a + b)
    }
}

pub struct Carried {
    pub transport: Transport,
    /// The pollutants, then the fractions.
    substances: Vec<Substance>,
    spills: Vec<Spill>,
}

/// Something that entered or left a cell with water, in this step.
struct Delivery {
    substance: usize,
    /// None for Exner's sediment.
    plane: Option<usize>,
    cell: usize,
    /// The water's depth (m) times its concentration, inwards.
    amount: f32,
}

impl Carried {
    pub fn moves_ground(&self) -> bool {
        self.transport.cargo.bed.is_some()
    }

    /// The next time at which a spill or a supply begins, or a supply ends.
    #[inline(never)]
    pub fn next_time(&self, time: f64) -> f64 {
        let windows = self.substances.iter().flat_map(|substance| &substance.supplies).map(|supply| supply.window);
        let ends = windows.flat_map(|window| [window.from, window.until]).filter(|&end| end > time);
        ends.chain(self.spills.iter().map(|spill| spill.next_time(time))).fold(f64::INFINITY, f64::min)
    }

    /// Follows a `depth` (m) of water that has just been taken from one cell, and given to another or to none.
    /// `unit_area` (m²) is that of a cell of weight one.
    #[inline(never)]
    pub fn follow(
        &mut self,
        tally: &mut Tally,
        solver: &Solver,
        from: usize,
        to: Option<usize>,
        depth: f32,
        unit_area: f64,
    ) {
        let area = unit_area * f64::from(solver.weight(from));
        for (substance, account) in self.substances.iter().zip(&mut tally.accounts) {
            for &plane in &substance.planes {
                let taken = self.transport.get(plane, from);
                match to {
                    Some(to) => {
                        let given = depth * (solver.weight(from) / solver.weight(to));
                        let rise = (taken - self.transport.get(plane, to)) * given / solver.cell(to).depth.max(given);
                        self.transport.add(plane, to, rise);
                    }
                    None => account.outflow += f64::from(taken * depth) * area * substance.density,
                }
            }
        }
    }
}

/// kg/m³
fn grain_density(transport: &Transport) -> f64 {
    let buoyant = transport.cargo.bed.as_ref().map_or(0.0, |bed| bed.fractions[0].grain.buoyant);
    f64::from((1.0 + buoyant) * WATER_DENSITY)
}

/// Exner's load (m of solids) that comes into a `cell` with a `depth` (m) of water from outside, or leaves with it.
fn over_edge(transport: &Transport, bed: &Bed, [cell, inner]: [usize; 2], depth: f32) -> f32 {
    let [own, next] = [cell, inner].map(|cell| transport.get(bed.load, cell));
    let (held, column) = transport.at(cell);
    if depth > 0.0 || cell == inner {
        // As much as the water can carry, but none over bare rock.
        return if bed.loose(0f32, held, column) > 0.0 { depth * own } else { 0.0 };
    }
    // In supercritical flow the bed takes its cue from downstream, where there is none. So it follows the cell inside.
    let proud = (transport.get(bed.change, cell) - transport.get(bed.change, inner)) * bed.material.packing;
    (-proud).max(2.0 * depth * own.max(next)).min(0.0)
}

impl Simulation {
    /// What the edges, the inflows and the rain brought and took in the step that began at `time` and lasted `dt` (s).
    fn deliveries(&self, Carried { transport, substances, .. }: &Carried, time: f64, dt: f32) -> Vec<Delivery> {
        let exner = transport.cargo.bed.as_ref().filter(|bed| bed.material.model == Model::Exner);
        let mut all = Vec::new();
        for (index, substance) in substances.iter().enumerate() {
            let mut deliver = |plane, cell, amount| all.push(Delivery { substance: index, plane, cell, amount });
            let first = substance.planes.first().copied();
            for (water, cell, inner, depth) in self.works.boundaries.depths(&self.solver, dt) {
                if let Some(concentration) = substance.supplied(water, time).filter(|_| depth > 0.0) {
                    deliver(first, cell, depth * concentration);
                } else if let Some(bed) = exner.filter(|_| substance.planes.is_empty()) {
                    deliver(None, cell, over_edge(transport, bed, [cell, inner.unwrap_or(cell)], depth));
                } else if depth < 0.0 || substance.bed_change.is_some() {
                    substance
                        .planes
                        .iter()
                        .for_each(|&plane| deliver(Some(plane), cell, depth * transport.get(plane, cell)));
                }
            }
            self.sources
                .each_poured(|water| substance.supplied(water, time), |cell, amount| deliver(first, cell, amount));
        }
        all
    }

    /// Carries everything through the step that the water has just taken, from `start` to `end` (s).
    #[inline(never)]
    pub(super) fn carry(&mut self, mut carried: Box<Carried>, start: f64, end: f64) {
        let (dt, area) = ((end - start) as f32, self.grid.cell_area());
        let deliveries = self.deliveries(&carried, start, dt);
        let (Carried { transport, substances, .. }, tally) = (&mut *carried, &mut self.state.carried);
        transport.carry(&mut self.solver);
        let packing = transport.cargo.bed.as_ref().map_or(1.0, |bed| bed.material.packing);
        for Delivery { substance, plane, cell, mut amount } in deliveries.into_iter().filter(|one| one.amount != 0.0) {
            match plane {
                // What left has gone with the water already.
                Some(_) if amount < 0.0 => {}
                Some(plane) => {
                    transport.add(plane, cell, amount / transport.mixing_depth(&self.solver, cell).max(1e-12))
                }
                None => amount = transport.raise(&mut self.solver, cell, amount / packing) * packing,
            }
            let (account, mass) = (
                &mut tally.accounts[substance],
                f64::from(amount * self.solver.weight(cell)) * area * substances[substance].density,
            );
            (account.inflow, account.outflow) = (account.inflow + mass.max(0.0), account.outflow - mass.min(0.0));
        }
        let settled = transport.settle(&mut self.solver, dt, end as f32, self.recorder.recording.flood_depth);
        self.finish_carrying(&mut carried, settled, end);
        self.carried = Some(carried);
    }

    /// Books what has `settled`, and lets go what spills are due by the step's `end` (s).
    fn finish_carrying(&mut self, Carried { transport, substances, spills }: &mut Carried, settled: Settled, end: f64) {
        let (tally, area) = (&mut self.state.carried, self.grid.cell_area());
        self.state.ledger.book(BED, settled.gained * area);
        tally.accounts.iter_mut().zip(settled.decayed).for_each(|(account, decayed)| account.decayed += decayed * area);
        for spill in spills.iter() {
            let release = tally.releases.entry(spill.name.clone()).or_default();
            let before = release.mass;
            let (cells, rise) = spill.release(release, &self.solver, end, area);
            tally.accounts[spill.pollutant].inflow += release.mass - before;
            cells.into_iter().for_each(|cell| transport.add(substances[spill.pollutant].planes[0], cell, rise));
        }
    }

    /// Each spill and tank, with what it has done.
    pub(super) fn spills(&self) -> impl Iterator<Item = (&Spill, Release)> {
        let spills = self.carried.iter().flat_map(|carried| &carried.spills);
        spills.map(|spill| (spill, self.state.carried.releases.get(&spill.name).copied().unwrap_or_default()))
    }
}
