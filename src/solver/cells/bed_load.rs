//! The cell model's bed load. As in Riccardi's paper it is uncoupled: each link carries what the step's flow can, and
//! then the cells' beds rise or fall by the difference.

use crate::model::network::NodeKind;
use crate::model::transport::Sediment;
use crate::physics::friction;
use crate::physics::links::Wetted;
use crate::physics::sediment::Stream;
use crate::solver::network::StorageArea;
use crate::solver::{Drainage, Forcing, Rows, Surface, Transport};

/// The grains (m³/s) that a `discharge` (m³/s) can carry through a section.
fn capacity(bed: &Sediment, Wetted { area, width, conveyance, .. }: Wetted, discharge: f64) -> f64 {
    let (depth, grain) = (area / width, bed.grains[0].0);
    let roughness = friction::roughness((area * libm::cbrt(depth * depth) / conveyance) as f32);
    let (depth, speed) = (depth.max(1e-6) as f32, (discharge / area) as f32);
    let stream = Stream::new(depth, speed, roughness, friction::drag(roughness, depth), grain.log_diameter);
    let load = f64::from(grain.capacity(bed.material.formula, stream, 1.0).iter().sum::<f32>()) * width;
    load.min(f64::from(bed.material.most_concentration()) * discharge)
}

/// Water, and the grains in it (m³).
#[derive(Clone, Copy, Default)]
struct Load([f64; 2]);

impl Load {
    fn add(&mut self, water: f64, grains: f64) {
        self.0 = [self.0[0] + water, self.0[1] + grains];
    }

    fn concentration(self) -> f64 {
        if self.0[0] > 0.0 { self.0[1] / self.0[0] } else { 0.0 }
    }
}

/// Lays these `grains` (m³) evenly under a storage area's water, or takes what it has of them. Returns what it gained.
fn lay(rows: &mut Rows, transport: &mut Transport, area: &StorageArea, grains: f64, packing: f64) -> f64 {
    let is_wet = |&&cell: &&usize| cell == area.lowest() || rows.cell(cell).depth > 0.0;
    let wet: Vec<_> = area.members.iter().filter(is_wet).copied().collect();
    let solids = rows.unit_area * packing;
    let thickness = (grains / (solids * wet.len() as f64)) as f32;
    wet.into_iter().map(|cell| f64::from(transport.raise(rows, cell, thickness)) * solids).sum()
}

pub fn move_bed_load(forcing: Forcing, rows: &mut Rows, drainage: &mut Drainage, transport: &mut Transport) {
    let Some(bed) = forcing.model.sediment() else { return };
    let (Drainage { network, state, areas }, nodes) = (drainage, &forcing.network().nodes);
    // The sediment has one fraction, which is the last substance.
    let (index, dt) = (forcing.model.substances().len() - 1, forcing.dt());
    let substance = &forcing.model.substances()[index];
    let (cells, packing) = (network.cells.len(), f64::from(bed.material.packing));
    let (mut entering, mut leaving) = (vec![Load::default(); cells], vec![Load::default(); cells]);
    // Each link that flows, with the cells that it leaves and enters, its water, and its grains if it has a bed.
    let mut moves = Vec::new();
    for (link, &flow) in state.water.flows.iter().enumerate().filter(|(_, flow)| **flow != 0.0) {
        let ([from, to], water) =
            ([flow < 0.0, flow > 0.0].map(|end| network.links[link].ends[usize::from(end)]), flow.abs() * dt);
        let grains = network.wetted(&state.water, link).map(|wetted| capacity(bed, wetted, flow.abs()) * dt);
        if let Some(grains) = grains {
            leaving[from].add(water, grains);
            entering[to].add(water, grains);
        }
        moves.extend(
            (nodes[network.links[link].ends[1]].kind != NodeKind::Outline).then_some((link, from, to, water, grains)),
        );
    }
    // Weirs and the outline pass what the cell's channels bring. Water from the outline brings what those take on.
    let (mut wanted, mut exported, mut gains) = (vec![0.0; cells], vec![0.0; cells], vec![0.0; cells]);
    forcing.each_supply(rows, substance, |supply| {
        let (cell, water) = (supply.cell, supply.volume);
        let usual = if supply.crossed_outline { leaving[cell].concentration() } else { 0.0 };
        gains[cell] += water.max(0.0) * supply.concentration.unwrap_or(usual);
        exported[cell] -= water.min(0.0) * entering[cell].concentration();
    });
    let mut came: f64 = gains.iter().sum();
    let grains = |from: usize, water: f64, own: Option<f64>| own.unwrap_or(water * entering[from].concentration());
    moves.iter().for_each(|&(_, from, _, water, own)| wanted[from] += grains(from, water, own));
    wanted.iter_mut().zip(&exported).for_each(|(wanted, exported)| *wanted += exported);

    // What each cell gives. A pipe has no bed but what has settled in it.
    let (mut given, mut area_of) = (wanted.clone(), vec![None; cells]);
    areas.iter().for_each(|area| area_of[area.cell] = Some(area));
    for cell in (0..cells).filter(|&cell| wanted[cell] > 0.0) {
        match area_of[cell] {
            Some(area) => given[cell] = -lay(rows, transport, area, -wanted[cell], packing),
            None if network.cells[cell].is_held => came += wanted[cell],
            None => {
                let has = if nodes[cell].crown.is_some() { state.deposits[cell].max(0.0) } else { f64::MAX };
                given[cell] = wanted[cell].min(has);
                state.deposits[cell] -= given[cell];
            }
        }
    }
    let share = |cell: usize| if wanted[cell] > 0.0 { given[cell] / wanted[cell] } else { 0.0 };
    for (link, from, to, water, own) in moves {
        let moved = grains(from, water, own) * share(from);
        gains[to] += moved;
        state.bed_loads[link] += moved.copysign(state.water.flows[link]);
    }
    let mut went: f64 = (0..cells).map(|cell| exported[cell] * share(cell)).sum();
    for cell in (0..cells).filter(|&cell| gains[cell] > 0.0) {
        match area_of[cell] {
            Some(area) => drop(lay(rows, transport, area, gains[cell], packing)),
            None if network.cells[cell].is_held => went += gains[cell],
            None => state.deposits[cell] += gains[cell],
        }
    }
    let (account, density) = (&mut transport.ledger.accounts[index], substance.density);
    (account.inflow, account.outflow) = (account.inflow + came * density, account.outflow + went * density);
}
