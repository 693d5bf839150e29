//! The cell model's bed load. As in Riccardi's paper it is uncoupled: each link carries what the step's flow can, and
//! then the cells' beds rise or fall by the difference.

use super::Carried;
use crate::physics::friction;
use crate::physics::links::Wetted;
use crate::physics::sediment::Stream;
use crate::simulation::Simulation;
use crate::simulation::network::{Drainage, Kind, Pool, Tally};
use crate::solver::transport::Bed;

/// The grains (m³/s) that a `discharge` (m³/s) can carry through a section.
fn capacity(bed: &Bed, Wetted { area, width, conveyance, .. }: Wetted, discharge: f64) -> f64 {
    let (depth, grain) = (area / width, bed.fractions[0].grain);
    let roughness = friction::roughness((area * libm::cbrt(depth * depth) / conveyance) as f32);
    let (depth, speed) = (depth.max(1e-6) as f32, (discharge / area) as f32);
    let stream = Stream::new(depth, speed, roughness, friction::drag(roughness, depth), grain.log_diameter);
    let load = f64::from(grain.capacity(bed.material.formula, stream, 1.0).iter().sum::<f32>()) * width;
    load.min(f64::from(bed.most_concentration()) * discharge)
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

impl Simulation {
    /// Lays these `grains` (m³) evenly under a pool's water, or takes what it has of them. Returns what it gained.
    fn lay(&mut self, carried: &mut Carried, pool: &Pool, grains: f64, packing: f64) -> f64 {
        let is_wet = |&&cell: &&usize| cell == pool.lowest() || self.solver.cell(cell).depth > 0.0;
        let wet: Vec<_> = pool.members.iter().filter(is_wet).copied().collect();
        let solids = self.grid.cell_area() * packing;
        let thickness = (grains / (solids * wet.len() as f64)) as f32;
        wet.into_iter().map(|cell| f64::from(carried.transport.raise(&mut self.solver, cell, thickness)) * solids).sum()
    }

    pub(super) fn move_bed_load(
        &mut self,
        carried: &mut Carried,
        drainage: &Drainage,
        tally: &mut Tally,
        span: [f64; 2],
    ) {
        let Some(bed) = carried.transport.cargo.bed.clone() else { return };
        let (network, index, dt) = (&drainage.network, carried.substances.len() - 1, span[1] - span[0]);
        let (cells, packing) = (network.cells.len(), f64::from(bed.material.packing));
        let (mut entering, mut leaving) = (vec![Load::default(); cells], vec![Load::default(); cells]);
        // Each link that flows, with the cells that it leaves and enters, its water, and its grains if it has a bed.
        let mut moves = Vec::new();
        for (link, &flow) in tally.water.flows.iter().enumerate().filter(|(_, flow)| **flow != 0.0) {
            let ([from, to], water) =
                ([flow < 0.0, flow > 0.0].map(|end| network.links[link].ends[usize::from(end)]), flow.abs() * dt);
            let grains = network.wetted(&tally.water, link).map(|wetted| capacity(&bed, wetted, flow.abs()) * dt);
            if let Some(grains) = grains {
                leaving[from].add(water, grains);
                entering[to].add(water, grains);
            }
            moves.extend(
                (drainage.places[network.links[link].ends[1]].kind != Kind::Outline)
                    .then_some((link, from, to, water, grains)),
            );
        }
        // Weirs and the outline pass what the cell's channels bring. Water from the outline brings what those take on.
        let (mut wanted, mut exported, mut gains) = (vec![0.0; cells], vec![0.0; cells], vec![0.0; cells]);
        self.each_supply(drainage, &carried.substances[index], span, |cell, water, given, is_outline| {
            let concentration = given.unwrap_or(if is_outline { leaving[cell].concentration() } else { 0.0 });
            gains[cell] += water.max(0.0) * concentration;
            exported[cell] -= water.min(0.0) * entering[cell].concentration();
        });
        let mut came: f64 = gains.iter().sum();
        let grains = |from: usize, water: f64, own: Option<f64>| own.unwrap_or(water * entering[from].concentration());
        moves.iter().for_each(|&(_, from, _, water, own)| wanted[from] += grains(from, water, own));
        wanted.iter_mut().zip(&exported).for_each(|(wanted, exported)| *wanted += exported);

        // What each cell gives. A pipe has no bed but what has settled in it.
        let (mut given, mut pools) = (wanted.clone(), vec![None; cells]);
        drainage.pools.iter().for_each(|pool| pools[pool.cell] = Some(pool));
        for cell in (0..cells).filter(|&cell| wanted[cell] > 0.0) {
            match pools[cell] {
                Some(pool) => given[cell] = -self.lay(carried, pool, -wanted[cell], packing),
                None if network.cells[cell].is_held => came += wanted[cell],
                None => {
                    let has =
                        if drainage.places[cell].crown.is_some() { tally.deposits[cell].max(0.0) } else { f64::MAX };
                    given[cell] = wanted[cell].min(has);
                    tally.deposits[cell] -= given[cell];
                }
            }
        }
        let share = |cell: usize| if wanted[cell] > 0.0 { given[cell] / wanted[cell] } else { 0.0 };
        for (link, from, to, water, own) in moves {
            let moved = grains(from, water, own) * share(from);
            gains[to] += moved;
            tally.passed[link].bed_load += moved.copysign(tally.water.flows[link]);
        }
        let mut went: f64 = (0..cells).map(|cell| exported[cell] * share(cell)).sum();
        for cell in (0..cells).filter(|&cell| gains[cell] > 0.0) {
            match pools[cell] {
                Some(pool) => drop(self.lay(carried, pool, gains[cell], packing)),
                None if network.cells[cell].is_held => went += gains[cell],
                None => tally.deposits[cell] += gains[cell],
            }
        }
        let (account, density) = (&mut self.state.carried.accounts[index], carried.substances[index].density);
        (account.inflow, account.outflow) = (account.inflow + came * density, account.outflow + went * density);
    }
}
