//! The ledger of each pollutant and each fraction of the sediment. What is on the map is measured afresh.

use serde::Serialize;

use super::{Carried, Substance};
use crate::geo::Grid;
use crate::simulation::Simulation;
use crate::solver::Solver;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Balance {
    pub name: String,
    pub initial_kg: f64,
    /// With spills.
    pub inflow_kg: f64,
    /// From the cells whose bed now has less of it than at the start.
    pub eroded_kg: f64,
    pub outflow_kg: f64,
    pub decayed_kg: f64,
    /// On the ground: for sediment, in the cells that now have more of it.
    pub deposited_kg: f64,
    pub in_water_kg: f64,
    /// What is unaccounted for, as a share of the first three.
    pub relative_error: f64,
}

impl Carried {
    /// Each cell's value in a plane, with what rounding left over, times its weight.
    fn exactly(&self, plane: usize, solver: &Solver) -> impl Iterator<Item = f64> {
        (0..solver.count()).map(move |cell| self.transport.exactly(plane, cell) * f64::from(solver.weight(cell)))
    }

    /// kg
    #[inline(never)]
    pub(super) fn in_water(&self, substance: &Substance, solver: &Solver, grid: &Grid) -> f64 {
        let cells = substance.planes.iter().flat_map(|&plane| self.exactly(plane, solver).enumerate());
        cells.fold(0.0, |sum, (cell, value)| sum + value * f64::from(solver.cell(cell).depth))
            * grid.cell_area()
            * substance.density
    }
}

impl Simulation {
    #[inline(never)]
    pub(in crate::simulation) fn balances(&self, carried: &Carried) -> Vec<Balance> {
        let grid = &self.grid;
        let cargo = &carried.transport.cargo;
        let packing = cargo.bed.as_ref().map_or(1.0, |bed| f64::from(bed.material.packing));
        let substances = carried.substances.iter().zip(&self.state.carried.accounts).enumerate();
        let balances = substances.map(|(index, (substance, account))| {
            let (plane, scale) = match substance.bed_change {
                Some(plane) => (plane, packing * substance.density * grid.cell_area()),
                None => (cargo.pollutants[index].ground, grid.cell_area()),
            };
            let (network, density) = (self.state.network.as_deref(), substance.density);
            let in_cells =
                network.filter(|_| substance.bed_change.is_some()).into_iter().flat_map(|tally| &tally.deposits);
            let gains = carried
                .exactly(plane, &self.solver)
                .map(|value| value * scale)
                .chain(in_cells.map(|grains| grains * density));
            let (eroded_kg, deposited_kg) =
                gains.fold((0.0, 0.0), |sums, gain| (sums.0 + (-gain).max(0.0), sums.1 + gain.max(0.0)));
            let in_cells = substance.planes.iter().filter_map(|plane| network?.masses.get(plane)).flatten();
            let in_water_kg =
                in_cells.fold(carried.in_water(substance, &self.solver, grid), |sum, mass| sum + mass * density);
            let supplied = account.initial + account.inflow + eroded_kg;
            let found = account.outflow + account.decayed + deposited_kg + in_water_kg;
            Balance {
                name: substance.name.clone(),
                initial_kg: account.initial,
                inflow_kg: account.inflow,
                eroded_kg,
                outflow_kg: account.outflow,
                decayed_kg: account.decayed,
                deposited_kg,
                in_water_kg,
                relative_error: if supplied > 0.0 { (found - supplied).abs() / supplied } else { 0.0 },
            }
        });
        balances.collect()
    }
}
