//! Takes the transported scalars through the network's cells and links.

use super::Drainage;
use super::mixing::Mixture;
use crate::model::network::{Node, NodeKind};
use crate::model::transport::Substance;
use crate::solver::transport::{Concentration, flows};
use crate::solver::{Forcing, Rows, Surface, Transport};

/// Water that entered one of the network's cells from outside in a step, or that left it over the outline.
pub struct Supply {
    pub cell: usize,
    /// m³, inwards.
    pub volume: f64,
    /// Of a substance, if the scenario gives one.
    pub concentration: Option<f64>,
    pub crossed_outline: bool,
}

impl Forcing<'_> {
    pub(in crate::solver) fn each_supply(&self, rows: &Rows, substance: &Substance, mut take: impl FnMut(Supply)) {
        let given = |water: &str| substance.supplied(water, self.start);
        let mut supply = |cell, volume, concentration: Option<f32>, crossed_outline| {
            take(Supply { cell, volume, concentration: concentration.map(f64::from), crossed_outline })
        };
        self.each_network_inflow(|cell, water, volume| supply(cell, volume, given(water), false));
        // In the cell model, all that reaches the ground reaches the network.
        let Some(division) = &self.network().division else { return };
        let owner = |cell| division.owner(cell).unwrap_or_default();
        for (water, face, depth) in self.boundary_depths(rows) {
            supply(owner(face.cell), f64::from(depth) * rows.unit_area, given(water), true);
        }
        // These come as a depth times a concentration.
        self.each_poured(given, |cell, amount| supply(owner(cell), rows.unit_area, Some(amount), false));
    }
}

impl Drainage {
    /// Notes what each storage area holds, before its water moves.
    pub(in crate::solver) fn gather_scalars(&mut self, rows: &Rows, transport: &Transport) {
        for (masses, &Concentration { plane, .. }) in self.state.masses.iter_mut().zip(transport.concentrations()) {
            let mass =
                |&cell: &usize| transport.exactly(plane, cell) * f64::from(rows.cell(cell).depth) * rows.area(cell);
            self.areas.iter().for_each(|area| masses[area.cell] = area.members.iter().map(mass).sum());
        }
    }

    /// Follows the step that the network's water has just taken.
    pub(in crate::solver) fn route_scalars(&mut self, forcing: Forcing, rows: &Rows, transport: &mut Transport) {
        (0..transport.concentrations().len()).for_each(|index| self.mix(forcing, rows, transport, index));
    }

    /// For the concentration with this `index`.
    fn mix(&mut self, forcing: Forcing, rows: &Rows, transport: &mut Transport, index: usize) {
        let Concentration { substance: which, plane, is_supplied, .. } = transport.concentrations()[index];
        let (substance, pollutant) = (&forcing.model.substances()[which], forcing.model.pollutants().get(which));
        let (nodes, water, dt) = (&forcing.network().nodes, &self.state.water, forcing.dt());
        let account = &mut transport.ledger.accounts[which];
        let supplied = |node: &Node| substance.supplied(&node.name, forcing.start).filter(|_| is_supplied);
        let mut mixture = Mixture {
            masses: std::mem::take(&mut self.state.masses[index]),
            drained: vec![0.0; nodes.len()],
            concentrations: nodes.iter().map(|node| supplied(node).map_or(0.0, f64::from)).collect(),
            dispersion: pollutant.map_or(0.0, |pollutant| pollutant.diffusion.into()),
        };
        forcing.each_supply(rows, substance, |Supply { cell, volume, concentration, .. }| {
            let mass = volume.max(0.0) * concentration.filter(|_| is_supplied).unwrap_or(0.0);
            mixture.masses[cell] += mass;
            mixture.drained[cell] -= volume.min(0.0);
            account.inflow += mass * substance.density;
        });
        // What soaks away leaves its load on the ground, which is no outflow.
        let over_outline = mixture.drained.clone();
        let mut is_mixed: Vec<_> = nodes.iter().map(|node| node.kind == NodeKind::Ground).collect();
        for area in self.areas.iter().filter(|area| is_mixed[area.cell]) {
            let places = area.members.iter().map(|&cell| rows.locate(cell));
            let lost = places.map(|(row, column)| f64::from(rows.stored[row].flows.get(0f32, flows::LOST, column)));
            mixture.drained[area.cell] += lost.sum::<f64>() * rows.unit_area;
        }
        let moved = self.network.links.iter().zip(&water.flows).map(|(link, flow)| {
            link.ends.iter().for_each(|&cell| is_mixed[cell] |= *flow != 0.0);
            if nodes[link.ends[1]].kind == NodeKind::Outline { 0.0 } else { flow * dt }
        });
        let moved: Vec<_> = moved.collect();
        let supplied = self.network.mix(water, &moved, &mut mixture, dt);

        let decayed = pollutant.map_or(0.0, |pollutant| -libm::expm1(-pollutant.decay * dt));
        for (cell, node) in nodes.iter().enumerate() {
            let lost = mixture.concentrations[cell] * over_outline[cell] - supplied[cell].min(0.0);
            account.inflow += supplied[cell].max(0.0) * substance.density;
            account.outflow += lost * substance.density;
            if node.kind == NodeKind::Point {
                account.decayed += decayed * mixture.masses[cell];
                mixture.masses[cell] *= 1.0 - decayed;
            }
        }
        for area in &self.areas {
            mixture.masses[area.cell] = 0.0;
            for &cell in area.members.iter().filter(|_| is_mixed[area.cell]) {
                transport.set_exactly(plane, cell, mixture.concentrations[area.cell]);
            }
        }
        self.state.masses[index] = mixture.masses;
    }
}
