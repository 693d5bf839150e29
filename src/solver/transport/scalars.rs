//! Which planes of values the transport keeps for each cell.

use super::advection::SCRATCH_PLANES;
use super::bed::Bed;
use super::flows;
use super::granular::Granular;
use super::pollutant::Pollutant;
use super::pressure::Pressure;
use crate::model::transport::{Dike, Materials, SedimentModel};

/// The planes that are kept from step to step, by the names that a checkpoint gives them.
#[derive(Debug, Clone, Default)]
pub struct PlaneNames(pub Vec<String>);

impl PlaneNames {
    pub fn add(&mut self, name: impl Into<String>) -> usize {
        self.0.push(name.into());
        self.0.len() - 1
    }

    /// The plane after this one keeps what rounding leaves out of it.
    pub fn add_with_residual(&mut self, name: impl Into<String>) -> usize {
        let plane = self.add(name);
        self.add(format!("{}_residual", self.0[plane]));
        plane
    }
}

/// A concentration that the water carries. A pollutant has one, a fraction of the sediment has its suspended load and
/// its bed load, and Exner's sediment has none.
#[derive(Debug, Clone, Copy)]
pub struct Concentration {
    /// Among the model's substances.
    pub substance: usize,
    pub plane: usize,
    /// m²/s
    pub diffusion: f32,
    /// Whether the scenario's supplies of the substance go into it.
    pub is_supplied: bool,
}

#[derive(Debug, Clone)]
pub struct Scalars {
    pub names: PlaneNames,
    pub concentrations: Vec<Concentration>,
    pub pollutants: Vec<Pollutant>,
    pub bed: Option<Bed>,
    pub granular: Option<Granular>,
    pub pressure: Option<Pressure>,
}

impl Scalars {
    pub fn new(materials: &Materials) -> Self {
        let (mut names, mut concentrations) = (PlaneNames::default(), Vec::new());
        let mut add = |substance, plane, diffusion, is_supplied| {
            concentrations.push(Concentration { substance, plane, diffusion, is_supplied })
        };
        let given = materials.pollutants.iter().enumerate();
        let pollutants: Vec<_> = given.map(|(index, given)| Pollutant::new(&mut names, index, given)).collect();
        pollutants.iter().enumerate().for_each(|(index, own)| add(index, own.water, own.diffusion, true));
        let bed = materials.sediment.as_ref().map(|sediment| Bed::new(&mut names, sediment));
        if let Some(bed) = &bed
            && let SedimentModel::Coupled { diffusion, .. } = bed.material.model
        {
            for (substance, fraction) in (pollutants.len()..).zip(&bed.fractions) {
                add(substance, fraction.loads[0], diffusion, true);
                add(substance, fraction.loads[1], 0.0, false);
            }
        }
        let (granular, pressure) = match materials.dike {
            Some(Dike::Granular([internal, base])) => (Some(Granular::new(&mut names, internal, base)), None),
            Some(Dike::NonHydrostatic) => (None, Some(Pressure::new(&mut names))),
            Some(Dike::Exner) | None => (None, None),
        };
        Self { names, concentrations, pollutants, bed, granular, pressure }
    }

    /// The planes of a substance's concentrations.
    pub fn planes_of(&self, substance: usize) -> impl Iterator<Item = usize> {
        self.concentrations.iter().filter(move |one| one.substance == substance).map(|one| one.plane)
    }

    pub fn has_one_dimension(&self) -> bool {
        self.granular.is_some() || self.pressure.is_some()
    }

    pub fn spare_planes(&self) -> usize {
        self.bed.as_ref().map_or(0, |bed| bed.fractions.len().max(2))
    }
}

pub fn bytes_a_cell(materials: &Materials) -> usize {
    let scalars = Scalars::new(materials);
    if materials.is_empty() {
        0
    } else {
        4 * (scalars.names.0.len() + flows::PLANES + SCRATCH_PLANES + scalars.spare_planes())
    }
}
