//! The ledger of each pollutant and each fraction of the sediment. What is on the map is measured afresh.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Transport;
use crate::model::Model;
use crate::solver::{Drainage, Surface};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct MassLedger {
    /// One for each substance.
    pub accounts: Vec<MassAccount>,
    /// By the spill's name.
    pub releases: BTreeMap<String, Release>,
}

/// The kilograms of one substance that have come and gone.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct MassAccount {
    pub initial: f64,
    pub inflow: f64,
    pub outflow: f64,
    pub decayed: f64,
}

/// How far a spill has gone.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Release {
    /// When it began (s).
    pub start: Option<f64>,
    /// What the water has taken up (kg).
    pub mass: f64,
}

/// The first three masses sum to the other four.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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

impl Transport {
    /// Each cell's value in a plane, with its residual, times the cell's weight.
    fn weighted(&self, plane: usize, model: &Model) -> impl Iterator<Item = f64> {
        (0..self.layout.count).map(move |cell| self.exactly(plane, cell) * f64::from(model.weight(cell)))
    }

    /// The mass (kg) of a substance in the water on the ground.
    pub(super) fn in_water(&self, model: &Model, surface: &dyn Surface, substance: usize) -> f64 {
        let cells = self.scalars.planes_of(substance).flat_map(|plane| self.weighted(plane, model).enumerate());
        let sum = cells.fold(0.0, |sum, (cell, value)| sum + value * f64::from(surface.cell(cell).depth));
        sum * model.grid.cell_area() * model.substances()[substance].density
    }

    pub fn balances(&self, model: &Model, surface: &dyn Surface, drainage: Option<&Drainage>) -> Vec<Balance> {
        let (scalars, area, network) =
            (&self.scalars, model.grid.cell_area(), drainage.map(|drainage| &drainage.state));
        let substances = model.substances().iter().zip(&self.ledger.accounts).enumerate();
        let balances = substances.map(|(index, (substance, account))| {
            let (density, fraction) = (substance.density, index.checked_sub(scalars.pollutants.len()));
            let (plane, scale) = match scalars.bed.as_ref().zip(fraction) {
                Some((bed, fraction)) => {
                    (bed.fractions[fraction].change, f64::from(bed.material.packing) * density * area)
                }
                None => (scalars.pollutants[index].ground, area),
            };
            let in_pipes = network.filter(|_| fraction.is_some()).into_iter().flat_map(|network| &network.deposits);
            let gains =
                self.weighted(plane, model).map(|value| value * scale).chain(in_pipes.map(|grains| grains * density));
            let (eroded_kg, deposited_kg) =
                gains.fold((0.0, 0.0), |sums, gain| (sums.0 + (-gain).max(0.0), sums.1 + gain.max(0.0)));
            let masses = network.iter().flat_map(|network| network.masses.iter().zip(&scalars.concentrations));
            let masses =
                masses.filter(|(_, concentration)| concentration.substance == index).flat_map(|(masses, _)| masses);
            let in_water_kg = masses.fold(self.in_water(model, surface, index), |sum, mass| sum + mass * density);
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
