//! One step of the network: take the ground's water, solve, and give it back.

use super::{Drainage, Kind, Tally};
use crate::geo::Cells;
use crate::simulation::Simulation;
use crate::simulation::ledger::Ledger;
use crate::simulation::losses::{MM_PER_HOUR, Soak};
use crate::simulation::sources::Sources;
use crate::solver::network::Unsolved;
use crate::solver::{BLOCK, Solver};
use crate::{Error, Result};

/// The ledger's name for the rain on cells' catchments.
const RAIN: &str = "rain";
/// With more cells than this that let water in or out, they share one account in the ledger.
const MOST_ACCOUNTS: usize = 100;

impl Drainage {
    /// Calls `take` with each cell that is given water in a step over this `span` (s), that water's name, and its volume (m³).
    pub(in crate::simulation) fn each_inflow(
        &self,
        sources: &Sources,
        [start, end]: [f64; 2],
        mut take: impl FnMut(usize, &str, f64),
    ) {
        for (cell, place) in self.places.iter().enumerate() {
            if let Some(series) = &place.discharge {
                take(cell, &place.name, series.integral(start, end));
            }
            if let Some((under, area)) = place.catchment {
                take(cell, RAIN, sources.rain_on(under, 0.5 * (start + end)) * MM_PER_HOUR * area * (end - start));
            }
        }
    }

    /// Takes each pool's water from the solver, and its shape if the ground has moved.
    fn gather(&mut self, tally: &mut Tally, cells: &dyn Cells, solver: &Solver) {
        let mut have_moved = vec![false; self.places.len()];
        for pool in &mut self.pools {
            let (mut found, cell) = (pool.gather(solver, self.unit_area), &mut self.network.cells[pool.cell]);
            if found.has_moved {
                (cell.storage, have_moved[pool.cell]) = (pool.survey(solver, self.unit_area), true);
                found = pool.gather(solver, self.unit_area);
            }
            tally.water.volumes[pool.cell] = found.volume;
            if self.surface.is_none() {
                tally.water.levels[pool.cell] = cell.storage.inverse(found.volume);
            }
        }
        if let Some(surface) = self.surface.as_mut().filter(|_| have_moved.contains(&true)) {
            surface.resurvey(&mut self.network.links, &have_moved, cells, solver);
        }
    }

    /// Gives each pool's water back. `before` has each cell's volume (m³) as it was gathered.
    fn scatter(&self, tally: &Tally, before: &[f64], cells: &dyn Cells, solver: &mut Solver) {
        let (network, volumes) = (&self.network, &tally.water.volumes);
        let Some(surface) = &self.surface else {
            for pool in self.pools.iter().filter(|pool| volumes[pool.cell] != before[pool.cell]) {
                pool.exchange(
                    solver,
                    [before[pool.cell], volumes[pool.cell]],
                    &network.cells[pool.cell].storage,
                    self.unit_area,
                );
            }
            return;
        };
        let mut leaving = surface.leaving(self, tally);
        for crossing in &surface.crossings {
            crossing.record(&network.links[crossing.link], &tally.water, cells, solver, &mut leaving);
        }
        for pool in self.pools.iter().filter(|pool| volumes[pool.cell] != 0.0 || before[pool.cell] != 0.0) {
            let storage = &network.cells[pool.cell].storage;
            pool.paint(solver, volumes[pool.cell], storage, self.unit_area, Some((cells, leaving[pool.cell])));
        }
    }

    /// `supplied` is what each held cell took from outside (m³).
    fn book(&self, sources: &Sources, span: [f64; 2], supplied: &[f64], ledger: &mut Ledger) {
        let cells = self.places.iter().zip(&self.network.cells).filter(|(place, _)| place.entry.is_some());
        let is_crowded =
            cells.filter(|(place, cell)| cell.is_held || place.discharge.is_some()).nth(MOST_ACCOUNTS).is_some();
        let mut book =
            |name: &str, volume| ledger.book(if is_crowded && name != RAIN { "cells" } else { name }, volume);
        self.each_inflow(sources, span, |_, name, volume| book(name, volume));
        for (place, &volume) in self.places.iter().zip(supplied).filter(|(place, _)| place.kind != Kind::Outline) {
            book(&place.name, volume);
        }
    }

    /// For each port: its lowest cell, and how fast (m/s) the last step filled or emptied it.
    #[inline(never)]
    pub(in crate::simulation) fn rises(&self, tally: &Tally, solver: &Solver) -> Vec<(usize, f64)> {
        let mut gains = vec![0.0; self.places.len()];
        for (link, flow) in self.network.links.iter().zip(&tally.water.flows) {
            gains[link.ends[0]] -= flow;
            gains[link.ends[1]] += flow;
        }
        let ports =
            self.pools.iter().filter(|pool| gains[pool.cell] != 0.0 && self.places[pool.cell].kind == Kind::Port);
        let area = |pool: &super::Pool| pool.areas(solver, self.unit_area).map(|(_, area)| area).sum::<f64>();
        ports.map(|pool| (pool.lowest(), gains[pool.cell].abs() / area(pool))).collect()
    }
}

impl Simulation {
    /// Does for the cell model what a solver does as it passes each row: the rain and inflows, and then the losses.
    fn pour_and_soak(&mut self, dt: f32) {
        let min_depth = self.solver.settings.min_depth;
        for (index, (water, notes)) in self.solver.rows_mut().iter_mut().zip(&mut self.notes).enumerate() {
            self.sources.pour(index, water, &mut notes.soil);
            if !notes.soil.blocks.is_empty() {
                for (block, place) in
                    (0..water.blocks.len()).flat_map(|block| (0..BLOCK).map(move |place| (block, place)))
                {
                    water.blocks[block].deepen(place, 0f32);
                }
                self.simd.run(Soak { water, soil: &mut notes.soil, dt, min_depth });
            }
        }
    }

    /// Advances the network, and all that it carries, over this `span` (s).
    #[inline(never)]
    pub(in crate::simulation) fn step_network(&mut self, span: [f64; 2]) -> Result<()> {
        let Some((mut drainage, mut tally)) = self.drainage.take().zip(self.state.network.take()) else {
            return Ok(());
        };
        let routed = self.route_through(&mut drainage, &mut tally, span);
        (self.drainage, self.state.network) = (Some(drainage), Some(tally));
        routed
    }

    fn route_through(
        &mut self,
        drainage: &mut Drainage,
        tally: &mut Tally,
        span @ [start, end]: [f64; 2],
    ) -> Result<()> {
        self.gather_cargo(drainage, tally);
        if drainage.is_cell_model() {
            self.pour_and_soak((end - start) as f32);
        }
        drainage.gather(tally, &*self.cells, &self.solver);
        let (before, mut inflows) = (tally.water.volumes.clone(), vec![0.0; drainage.places.len()]);
        drainage.each_inflow(&self.sources, span, |cell, _, volume| inflows[cell] += volume);
        for (level, place) in tally.water.levels.iter_mut().zip(&drainage.places) {
            *level = place.level.as_ref().map_or(*level, |series| series.at(end));
        }
        if let Some(surface) = &mut drainage.surface {
            surface.set_pumps(&mut drainage.network.links, &self.works.pumps, &self.solver, span);
            for crossing in &mut surface.crossings {
                let (link, (law, inflow)) =
                    (&mut drainage.network.links[crossing.link], crossing.prepare(&*self.cells, &self.solver));
                link.law = law;
                inflows[link.ends[0]] += inflow * (end - start);
            }
        }

        let routed = drainage.network.step(&mut tally.water, &inflows, end - start).map_err(|Unsolved(cell)| {
            let problem = "no level balances its flows, even in a step a thousand times shorter. The likely cause is a link or an \
                           inflow far too large for the cell. Check the units, or give the cell an `area`. The results so far are kept.";
            Error::at(format!("the run at {start:.2} s, in \"{}\"", drainage.places[cell].name), problem)
        })?;
        drainage.book(&self.sources, span, &routed.supplied, &mut self.state.ledger);
        drainage.scatter(tally, &before, &*self.cells, &mut self.solver);
        drainage.surface.iter().for_each(|surface| surface.read_pumps(&tally.water.flows, &mut self.works.pumps));
        tally.note(drainage, &routed, span);
        self.route_cargo(drainage, tally, span);
        Ok(())
    }
}
