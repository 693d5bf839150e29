//! Takes what the water carries through the network's cells and links.

use super::{Carried, Substance};
use crate::simulation::Simulation;
use crate::simulation::network::{Drainage, Kind, Place, Tally};
use crate::solver::network::Mixture;

impl Simulation {
    /// Notes what each pool holds, before its water moves.
    pub(in crate::simulation) fn gather_cargo(&self, drainage: &Drainage, tally: &mut Tally) {
        let Some(Carried { transport, substances, .. }) = self.carried.as_deref() else { return };
        for &plane in substances.iter().flat_map(|substance| &substance.planes) {
            let masses = tally.masses.entry(plane).or_insert_with(|| vec![0.0; drainage.places.len()]);
            for pool in &drainage.pools {
                let members = pool.areas(&self.solver, self.grid.cell_area());
                let held = members.map(|(cell, area)| {
                    transport.exactly(plane, cell) * f64::from(self.solver.cell(cell).depth) * area
                });
                masses[pool.cell] = held.sum();
            }
        }
    }

    /// Calls `take` with each cell that the step's water entered from outside, that water's volume (m³), and the
    /// concentration that the scenario gives it. `take` is also told of what left over the outline, and which water crossed that.
    pub(super) fn each_supply(
        &self,
        drainage: &Drainage,
        substance: &Substance,
        span @ [start, end]: [f64; 2],
        mut take: impl FnMut(usize, f64, Option<f64>, bool),
    ) {
        let given = |water: &str| substance.supplied(water, start);
        drainage.each_inflow(&self.sources, span, |cell, water, volume| {
            take(cell, volume, given(water).map(f64::from), false)
        });
        if !drainage.is_cell_model() {
            return;
        }
        let (area, owner) = (self.grid.cell_area(), |cell| drainage.owner(cell).unwrap_or_default());
        for (water, cell, _, depth) in self.works.boundaries.depths(&self.solver, (end - start) as f32) {
            take(owner(cell), f64::from(depth) * area, given(water).map(f64::from), true);
        }
        // These come as a depth times a concentration.
        self.sources.each_poured(given, |cell, amount| take(owner(cell), area, Some(amount.into()), false));
    }

    /// Follows the step that the network's water has just taken over this `span` (s).
    #[inline(never)]
    pub(in crate::simulation) fn route_cargo(&mut self, drainage: &mut Drainage, tally: &mut Tally, span: [f64; 2]) {
        let Some(mut carried) = self.carried.take() else { return };
        for index in 0..carried.substances.len() {
            for plane in carried.substances[index].planes.clone() {
                self.mix(&mut carried, drainage, tally, [index, plane], span);
            }
        }
        if drainage.is_cell_model() {
            self.move_bed_load(&mut carried, drainage, tally, span);
            let (dt, flood_depth) = ((span[1] - span[0]) as f32, self.recorder.recording.flood_depth);
            let settled = carried.transport.stand(&mut self.solver, dt, span[1] as f32, flood_depth);
            self.finish_carrying(&mut carried, settled, span[1]);
        }
        self.carried = Some(carried);
    }

    /// For the substance with this `index`, one `plane`.
    fn mix(
        &mut self,
        carried: &mut Carried,
        drainage: &mut Drainage,
        tally: &mut Tally,
        [index, plane]: [usize; 2],
        span: [f64; 2],
    ) {
        let (Carried { transport, substances, .. }, dt, area) = (carried, span[1] - span[0], self.grid.cell_area());
        let (substance, pollutant, cells) =
            (&substances[index], transport.cargo.pollutants.get(index).copied(), drainage.places.len());
        let (is_supplied, mut account) = (plane == substance.planes[0], self.state.carried.accounts[index]);
        let held = |place: &Place| substance.supplied(&place.name, span[0]).filter(|_| is_supplied);
        let mut mixture = Mixture {
            masses: tally.masses.remove(&plane).unwrap_or_default(),
            drained: vec![0.0; cells],
            concentrations: drainage.places.iter().map(|place| held(place).map_or(0.0, f64::from)).collect(),
            dispersion: pollutant.map_or(0.0, |pollutant| pollutant.diffusion.into()),
        };
        self.each_supply(drainage, substance, span, |cell, volume, concentration, _| {
            let mass = volume.max(0.0) * concentration.filter(|_| is_supplied).unwrap_or(0.0);
            mixture.masses[cell] += mass;
            mixture.drained[cell] -= volume.min(0.0);
            account.inflow += mass * substance.density;
        });
        // What soaks away leaves its load on the ground, which is no outflow.
        let (over_outline, mut is_stirred) = (mixture.drained.clone(), vec![drainage.is_cell_model(); cells]);
        for pool in drainage.pools.iter().filter(|_| drainage.is_cell_model()) {
            mixture.drained[pool.cell] +=
                pool.members.iter().map(|&cell| f64::from(transport.lost(&self.solver, cell))).sum::<f64>() * area;
        }
        let moved = drainage.network.links.iter().zip(&tally.water.flows).map(|(link, flow)| {
            link.ends.iter().for_each(|&cell| is_stirred[cell] |= *flow != 0.0);
            if drainage.places[link.ends[1]].kind == Kind::Outline { 0.0 } else { flow * dt }
        });
        let moved: Vec<_> = moved.collect();
        let supplied = drainage.network.mix(&tally.water, &moved, &mut mixture, dt);

        let decayed = pollutant.map_or(0.0, |pollutant| -libm::expm1(-pollutant.decay * dt));
        for (cell, place) in drainage.places.iter().enumerate() {
            let lost = mixture.concentrations[cell] * over_outline[cell] - supplied[cell].min(0.0);
            account.inflow += supplied[cell].max(0.0) * substance.density;
            account.outflow += lost * substance.density;
            if place.kind == Kind::Point {
                account.decayed += decayed * mixture.masses[cell];
                mixture.masses[cell] *= 1.0 - decayed;
            }
        }
        for pool in &drainage.pools {
            mixture.masses[pool.cell] = 0.0;
            if is_stirred[pool.cell] {
                pool.members
                    .iter()
                    .for_each(|&cell| transport.set_exactly(plane, cell, mixture.concentrations[pool.cell]));
            }
        }
        self.state.carried.accounts[index] = account;
        tally.masses.insert(plane, mixture.masses);
    }
}
