//! What boundaries, sources, spills and pumps bring to the transport and take from it.

use super::balance::Release;
use super::bed::Bed;
use super::{Stencil, Transport, flows};
use crate::model::transport::{SedimentModel, Spill, Trigger};
use crate::model::{Model, Pump};
use crate::solver::{Forcing, Processor, Rows, Surface};

/// A spill lies where it is until there is this much water (m) to take it up: our assumption.
const LEAST_WATER: f32 = 1e-3;

/// Something that entered or left a cell with water, in this step.
struct Delivery {
    substance: usize,
    /// None for Exner's sediment.
    plane: Option<usize>,
    cell: usize,
    /// The water's depth (m) times its concentration, inwards.
    amount: f32,
}

impl Transport {
    /// Follows the step that the water has just taken. Returns the volume (m³) that the flow gained from the bed.
    pub(in crate::solver) fn step(
        &mut self,
        forcing: Forcing,
        rows: &mut Rows,
        stencil: Stencil,
        processor: &mut Processor,
    ) -> f64 {
        let deliveries = self.deliveries(forcing, rows);
        self.advect(rows, stencil, processor);
        let packing = self.scalars.bed.as_ref().map_or(1.0, |bed| bed.material.packing);
        for Delivery { substance, plane, cell, mut amount } in deliveries.into_iter().filter(|one| one.amount != 0.0) {
            let (row, column) = rows.locate(cell);
            match plane {
                // What left has gone with the water already.
                Some(_) if amount < 0.0 => {}
                Some(plane) => {
                    let mixing_depth = rows.stored[row].flows.get(0f32, flows::DEPTH, column);
                    self.add(plane, cell, amount / mixing_depth.max(1e-12));
                }
                None => amount = self.raise(rows, cell, amount / packing) * packing,
            }
            let density = forcing.model.substances()[substance].density;
            let mass = f64::from(amount * rows.weight(cell)) * rows.unit_area * density;
            self.ledger.accounts[substance].inflow += mass.max(0.0);
            self.ledger.accounts[substance].outflow -= mass.min(0.0);
        }
        let settled = self.settle(forcing, rows, stencil, processor);
        self.finish_step(forcing, rows, settled.decayed);
        settled.gained * rows.unit_area
    }

    /// What the boundaries, the inflows and the rain brought and took.
    fn deliveries(&self, forcing: Forcing, rows: &Rows) -> Vec<Delivery> {
        let exner = self.scalars.bed.as_ref().filter(|bed| bed.material.model == SedimentModel::Exner);
        let mut all = Vec::new();
        for (index, substance) in forcing.model.substances().iter().enumerate() {
            let mut deliver = |plane, cell, amount| all.push(Delivery { substance: index, plane, cell, amount });
            let (first, is_sediment) = (self.scalars.planes_of(index).next(), index >= self.scalars.pollutants.len());
            for (water, face, depth) in forcing.boundary_depths(rows) {
                let cell = face.cell;
                if let Some(concentration) = substance.supplied(water, forcing.start).filter(|_| depth > 0.0) {
                    deliver(first, cell, depth * concentration);
                } else if let Some(bed) = exner.filter(|_| is_sediment) {
                    deliver(None, cell, self.load_over_edge(bed, [cell, face.inner.unwrap_or(cell)], depth));
                } else if depth < 0.0 || is_sediment {
                    // Unless the scenario says otherwise, entering water has as much sediment as the water that it meets.
                    let planes = self.scalars.planes_of(index);
                    planes.for_each(|plane| deliver(Some(plane), cell, depth * self.get(plane, cell)));
                }
            }
            forcing.each_poured(
                |water| substance.supplied(water, forcing.start),
                |cell, amount| deliver(first, cell, amount),
            );
        }
        all
    }

    /// Exner's load (m of solids) that comes into a `cell` with a `depth` (m) of water from outside, or leaves with it.
    fn load_over_edge(&self, bed: &Bed, [cell, inner]: [usize; 2], depth: f32) -> f32 {
        let ([own, next], (stored, column)) = ([cell, inner].map(|cell| self.get(bed.load, cell)), self.at(cell));
        if depth > 0.0 || cell == inner {
            // As much as the water can carry, but none over bare rock.
            return if bed.loose(0f32, stored, column) > 0.0 { depth * own } else { 0.0 };
        }
        // In supercritical flow a bed wave travels upstream, so an outlet needs a condition: its bed follows the next cell's.
        let excess = (self.get(bed.change, cell) - self.get(bed.change, inner)) * bed.material.packing;
        (-excess).max(2.0 * depth * own.max(next)).min(0.0)
    }

    /// Books what has `decayed` of each pollutant (kg/m², summed over the cells), and releases the spills that are due.
    pub(super) fn finish_step(&mut self, forcing: Forcing, rows: &Rows, decayed: Vec<f64>) {
        for (account, decayed) in self.ledger.accounts.iter_mut().zip(decayed) {
            account.decayed += decayed * rows.unit_area;
        }
        for spill in forcing.model.transport.iter().flat_map(|transport| &transport.spills) {
            let release = self.ledger.releases.entry(spill.name.clone()).or_default();
            let before = release.mass;
            let (cells, rise) = release_until(spill, release, rows, forcing.end);
            self.ledger.accounts[spill.pollutant].inflow += release.mass - before;
            cells.into_iter().for_each(|cell| self.add(self.scalars.pollutants[spill.pollutant].water, cell, rise));
        }
    }

    /// Follows the `depth` (m) of water that a pump has just taken.
    pub(in crate::solver) fn follow_pump(&mut self, model: &Model, rows: &Rows, pump: &Pump, depth: f32) {
        for concentration in self.scalars.concentrations.clone() {
            let (plane, substance) = (concentration.plane, concentration.substance);
            let taken = self.get(plane, pump.from);
            if let Some(to) = pump.to {
                let given = depth * (rows.weight(pump.from) / rows.weight(to));
                self.add(plane, to, (taken - self.get(plane, to)) * given / rows.cell(to).depth.max(given));
            } else {
                self.ledger.accounts[substance].outflow +=
                    f64::from(taken * depth) * rows.area(pump.from) * model.substances()[substance].density;
            }
        }
    }
}

/// The cells that take up what a spill has due by `time` (s), and how much their concentration (kg/m³) rises.
fn release_until(spill: &Spill, release: &mut Release, rows: &Rows, time: f64) -> (Vec<usize>, f32) {
    if release.mass >= spill.mass {
        return (Vec::new(), 0.0);
    }
    let wet: Vec<_> = spill.cells.iter().copied().filter(|&cell| rows.cell(cell).depth > LEAST_WATER).collect();
    release.start = release.start.or_else(|| match spill.trigger {
        Trigger::Time(start) => (time > start).then_some(start),
        Trigger::Limits(limits) => {
            let mut loads = wet
                .iter()
                .map(|&cell| rows.cell(cell))
                .flat_map(|water| [water.depth, water.speed(), water.depth * water.speed()].into_iter().zip(limits));
            loads.any(|(load, limit)| limit.is_some_and(|limit| f64::from(load) >= limit)).then_some(time)
        }
    });
    let Some(start) = release.start.filter(|_| !wet.is_empty()) else { return (Vec::new(), 0.0) };
    let due = if time >= start + spill.duration { spill.mass } else { spill.mass * (time - start) / spill.duration };
    let depths = wet.iter().map(|&cell| f64::from(rows.cell(cell).depth) * f64::from(rows.weight(cell)));
    let volume = depths.sum::<f64>() * rows.unit_area;
    (wet, ((due - std::mem::replace(&mut release.mass, due)) / volume) as f32)
}
