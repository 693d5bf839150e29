//! A network joined to the ground. Each step gathers the water of its storage areas, solves, and gives the water back.

use serde::{Deserialize, Serialize};

use super::{Network, StorageArea, Unsolved, Water};
use crate::model::network::{self, NodeKind};
use crate::model::{MM_PER_HOUR, Model};
use crate::physics::links::LinkLaw;
use crate::solver::{Forcing, Rows, Transport};
use crate::{Code, Error, Result};

/// The ledger's name for the rain on cells' catchments.
const RAIN: &str = "rain";
/// With more cells than this that let water in or out, they share one account in the ledger.
const MOST_ACCOUNTS: usize = 100;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct NetworkState {
    pub water: Water,
    /// For each transported concentration: what each cell holds. A storage area's is on the ground between steps.
    pub masses: Vec<Vec<f64>>,
    /// The grains (m³) that each cell at a point has gained, and that each link has carried.
    pub deposits: Vec<f64>,
    pub bed_loads: Vec<f64>,
    /// Of Newton's method, in all; and the times that a step was halved.
    pub iterations: u64,
    pub halvings: u64,
}

impl NetworkState {
    pub(in crate::solver) fn sizes(&self) -> Vec<usize> {
        let Self { water: Water { levels, volumes, rises, flows, critical }, masses, deposits, bed_loads, .. } = self;
        [levels, volumes, rises, flows, critical, deposits, bed_loads].into_iter().chain(masses).map(Vec::len).collect()
    }
}

pub struct Drainage {
    pub state: NetworkState,
    pub(in crate::solver) network: Network,
    pub(in crate::solver) areas: Vec<StorageArea>,
}

impl<'a> Forcing<'a> {
    pub(in crate::solver) fn network(&self) -> &'a network::Network {
        self.model.network.as_ref().expect("only a model with a network has a drainage")
    }

    /// Calls `take` with each of the network's cells that is given water, that water's name, and its volume (m³).
    pub(super) fn each_network_inflow(&self, mut take: impl FnMut(usize, &str, f64)) {
        for (cell, node) in self.network().nodes.iter().enumerate() {
            if let Some(series) = &node.discharge {
                take(cell, &node.name, series.integral(self.start, self.end));
            }
            if let Some((under, area)) = node.catchment {
                let intensity = self.sources.rain_on(under, 0.5 * (self.start + self.end));
                take(cell, RAIN, intensity * MM_PER_HOUR * area * self.dt());
            }
        }
    }
}

impl Drainage {
    pub(in crate::solver) fn new(model: &Model, given: &network::Network, rows: &mut Rows) -> Result<Self> {
        let mut cells = given.cells.clone();
        let mut levels: Vec<_> = given.nodes.iter().map(|node| node.initial_level).collect();
        let mut areas: Vec<_> =
            given.areas.iter().map(|area| StorageArea::new(area.cell, area.members.clone())).collect();
        for area in &mut areas {
            let storage = area.survey(rows);
            if let Some(level) = levels[area.cell] {
                area.gather(rows);
                area.spread(rows, storage.at(level).max(0.0), &storage, None);
            }
            levels[area.cell].get_or_insert(storage.inverse(area.gather(rows).volume));
            cells[area.cell].storage = storage;
        }
        let levels = levels.iter().zip(&cells).map(|(level, cell)| level.unwrap_or(cell.bottom())).collect();
        let network = Network::new(cells, given.links.clone()).ok_or_else(|| {
            let problem = "the links join too many distant cells to be solved. Join each cell to its neighbours.";
            model.error_at("link", Error::note(problem).with_code(Code::TooLarge))
        })?;
        let (deposits, bed_loads) = (vec![0.0; given.cells.len()], vec![0.0; given.links.len()]);
        let state = NetworkState { water: network.filled(levels), deposits, bed_loads, ..NetworkState::default() };
        Ok(Self { state, network, areas })
    }

    /// The level (m) of a cell's lowest point.
    pub fn bottom(&self, cell: usize) -> f64 {
        self.network.cells[cell].bottom()
    }

    /// A cell's level (m), which is never below its bottom.
    pub fn level(&self, cell: usize) -> f64 {
        self.state.water.levels[cell].max(self.bottom(cell))
    }

    /// The depth at a pipe's deeper end, over its height; none for an open link.
    pub fn fullness(&self, index: usize) -> Option<f64> {
        let link = &self.network.links[index];
        let (section, inverts) = match link.law {
            LinkLaw::Orifice { section, invert, .. } => (section, [invert; 2]),
            ref law => law.reach().map(|reach| (reach.section, reach.inverts))?,
        };
        let depths = link.ends.iter().zip(inverts).map(|(&cell, invert)| self.state.water.levels[cell] - invert);
        section.height().is_finite().then(|| depths.fold(0.0, f64::max) / section.height())
    }

    /// The water (m³) that is not on the ground.
    pub fn volume(&self, given: &network::Network) -> f64 {
        let cells = given.nodes.iter().zip(&self.state.water.volumes);
        cells.filter(|(node, _)| node.kind == NodeKind::Point).map(|(_, volume)| volume).sum()
    }

    /// For each port: its lowest cell, and how fast (m/s) the last step filled or emptied it.
    pub fn port_rises(&self, model: &Model, given: &network::Network) -> Vec<(usize, f64)> {
        let mut gains = vec![0.0; given.nodes.len()];
        for (link, flow) in self.network.links.iter().zip(&self.state.water.flows) {
            gains[link.ends[0]] -= flow;
            gains[link.ends[1]] += flow;
        }
        let ports =
            self.areas.iter().filter(|area| gains[area.cell] != 0.0 && given.nodes[area.cell].kind == NodeKind::Port);
        let size = |port: &StorageArea| port.members.iter().map(|&cell| model.area(cell)).sum::<f64>();
        ports.map(|port| (port.lowest(), gains[port.cell].abs() / size(port))).collect()
    }

    /// Takes each storage area's volume from the ground. Returns which cells needed a new storage curve, as their beds moved.
    pub(in crate::solver) fn gather(&mut self, rows: &Rows) -> Vec<bool> {
        let mut have_moved = vec![false; self.network.cells.len()];
        for area in &mut self.areas {
            let mut found = area.gather(rows);
            if found.has_moved {
                (self.network.cells[area.cell].storage, have_moved[area.cell]) = (area.survey(rows), true);
                found = area.gather(rows);
            }
            self.state.water.volumes[area.cell] = found.volume;
        }
        have_moved
    }

    /// Advances the water, and books what enters and leaves. `from_outline` has cells and the volumes (m³) that they are
    /// given by the boundaries.
    pub(in crate::solver) fn solve(
        &mut self,
        forcing: Forcing,
        from_outline: &[(usize, f64)],
        book: &mut dyn FnMut(&str, f64),
    ) -> Result<()> {
        let (nodes, state) = (&forcing.network().nodes, &mut self.state);
        let mut inflows = vec![0.0; nodes.len()];
        forcing.each_network_inflow(|cell, _, volume| inflows[cell] += volume);
        from_outline.iter().for_each(|&(cell, volume)| inflows[cell] += volume);
        for (level, node) in state.water.levels.iter_mut().zip(nodes) {
            *level = node.level.as_ref().map_or(*level, |series| series.at(forcing.end));
        }
        let routed = self.network.step(&mut state.water, &inflows, forcing.dt()).map_err(|Unsolved(cell)| {
            let problem = "no level balances its flows, even in a step a thousand times shorter. The likely cause is a link or an \
                           inflow far too large for the cell. Check the units, or give the cell an `area`. The results so far are kept.";
            let error = Error::at(format!("the run at {:.2} s, in \"{}\"", forcing.start, nodes[cell].name), problem);
            error.with_code(Code::UnstableRun).with_value("time", forcing.start)
        })?;
        (state.iterations, state.halvings) = (state.iterations + routed.iterations, state.halvings + routed.halvings);

        let own = nodes.iter().zip(&self.network.cells).filter(|(node, _)| node.entry.is_some());
        let is_crowded =
            own.filter(|(node, cell)| cell.is_held || node.discharge.is_some()).nth(MOST_ACCOUNTS).is_some();
        let mut book = |name: &str, volume| book(if is_crowded && name != RAIN { "cells" } else { name }, volume);
        forcing.each_network_inflow(|_, name, volume| book(name, volume));
        for (node, &volume) in nodes.iter().zip(&routed.supplied).filter(|(node, _)| node.kind != NodeKind::Outline) {
            book(&node.name, volume);
        }
        Ok(())
    }

    /// One step of the culverts and drains of a two-dimensional model.
    pub(in crate::solver) fn step_with_ports(
        &mut self,
        forcing: Forcing,
        rows: &mut Rows,
        transport: Option<&mut Transport>,
        book: &mut dyn FnMut(&str, f64),
    ) -> Result<()> {
        transport.iter().for_each(|transport| self.gather_scalars(rows, transport));
        self.gather(rows);
        let before = self.state.water.volumes.clone();
        for &StorageArea { cell, .. } in &self.areas {
            self.state.water.levels[cell] = self.network.cells[cell].storage.inverse(before[cell]);
        }
        self.solve(forcing, &[], book)?;
        let after = &self.state.water.volumes;
        for port in self.areas.iter().filter(|port| after[port.cell] != before[port.cell]) {
            port.exchange(rows, [before[port.cell], after[port.cell]], &self.network.cells[port.cell].storage);
        }
        transport.into_iter().for_each(|transport| self.route_scalars(forcing, rows, transport));
        Ok(())
    }
}
