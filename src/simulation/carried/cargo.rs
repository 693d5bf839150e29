//! The scenario's sediment and pollutants, checked and with their defaults filled in. docs/sediment.md says which are ours.

use crate::Result;
use crate::physics::WATER_DENSITY;
use crate::physics::sediment::{Formula, Grain};
use crate::scenario::{self, DikeModel, Inputs, Limits, Sediment, SedimentModel};
use crate::solver::transport::{Bed, Cargo, Granular, Layout, MAX_FRACTIONS, Material, Model, Pollutant, Pressure};

/// m. A grain this large is a boulder (ISO 14688), or was given in millimetres.
const LARGEST_GRAIN: f64 = 0.2;
const DIFFUSION: Limits = Limits(0.0, 10_000.0, "m²/s");
const FACTOR: Limits = Limits(1e-4, 100.0, "");
const ANGLE: Limits = Limits(1.0, 60.0, "degrees");

pub fn cargo(inputs: &Inputs) -> Result<Cargo> {
    let (scenario, mut cargo) = (inputs.scenario, Cargo::default());
    for (index, given) in scenario.pollutant.iter().enumerate() {
        let pollutant = pollutant(inputs, &mut cargo.layout, index, given)?;
        cargo.pollutants.push(pollutant);
    }
    let dike = scenario.dike.as_ref().map(|dike| dike.model);
    let is_loose =
        scenario.erodible_levees().next().is_some() || dike.is_some_and(|model| model != DikeModel::NonHydrostatic);
    let is_coupled = scenario.sediment.as_ref().is_some_and(|given| given.model == Some(SedimentModel::Coupled));
    if scenario.is_cell_model() && (is_loose || is_coupled || dike.is_some()) {
        let problem = r#"the cell model carries bed load alone. For a [dike], an erodible levee or the coupled model, use "raster"."#;
        return Err(inputs.error("solver.mesh", problem));
    }
    if scenario.sediment.is_some() || is_loose {
        cargo.bed = Some(bed(inputs, &mut cargo.layout, &scenario.sediment.clone().unwrap_or_default(), dike)?);
    }
    if let Some(given) = &scenario.dike {
        let internal = inputs.optional("dike.internal_friction", given.internal_friction, ANGLE)?;
        let base = inputs.optional("dike.bed_friction", given.bed_friction, ANGLE)?.or(internal).unwrap_or(26.5);
        let internal = internal.unwrap_or(base);
        if base > internal {
            return Err(inputs.error("dike.bed_friction", "it is above `internal_friction`. Give at most that."));
        }
        let layout = &mut cargo.layout;
        match given.model {
            DikeModel::Exner => {}
            DikeModel::Granular => {
                cargo.granular = Some(Granular::new(layout, internal.to_radians(), base.to_radians()))
            }
            DikeModel::NonHydrostatic => cargo.pressure = Some(Pressure::new(layout)),
        }
    }
    Ok(cargo)
}

#[inline(never)]
fn pollutant(inputs: &Inputs, layout: &mut Layout, index: usize, given: &scenario::Pollutant) -> Result<Pollutant> {
    let (key, name) = (|setting: &str| format!("pollutant[{index}].{setting}"), &given.name);
    if name.is_empty()
        || name.len() > 60
        || !name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter))
    {
        let problem = "it becomes part of the names of files. Use up to 60 letters, digits, `_` and `-`.";
        return Err(inputs.error(&key("name"), problem));
    }
    let diffusion = inputs.optional(&key("diffusion"), given.diffusion, DIFFUSION)?.unwrap_or(0.0);
    let half_life = inputs.optional(&key("half_life"), given.half_life.map(|time| time.0), Limits(1e-3, 1e15, "s"))?;
    let settling = inputs.optional(&key("settling"), given.settling, Limits(0.0, 1.0, "m/s"))?.unwrap_or(0.0);
    let threshold = inputs.optional(&key("threshold"), given.threshold, Limits(1e-12, 1e4, "kg/m³"))?.unwrap_or(1e-3);
    let decay = half_life.map_or(0.0, |time| std::f64::consts::LN_2 / time);
    Ok(Pollutant::new(layout, diffusion as f32, decay, settling as f32, threshold as f32))
}

fn diameter(inputs: &Inputs, key: &str, given: f64) -> Result<f64> {
    if (LARGEST_GRAIN..=1000.0 * LARGEST_GRAIN).contains(&given) {
        let problem = format!("{given} m is a boulder. If it is in millimetres, write {} for metres.", given / 1000.0);
        return Err(inputs.error(key, problem));
    }
    let diameter = inputs.number(key, given, Limits(1e-6, LARGEST_GRAIN, "m"))?;
    if diameter < 6e-5 {
        inputs
            .warn(key, "silt and clay cling together, which no formula here allows for. Their erosion is overstated.");
    }
    if diameter > 0.064 {
        inputs.warn(key, format!("{given} m is a cobble. If it is in millimetres, write {}.", given / 1000.0));
    }
    Ok(diameter)
}

/// Each diameter (m), with its share.
fn grading(inputs: &Inputs, given: &Sediment) -> Result<Vec<(f64, f64)>> {
    inputs.at_most_one(
        "sediment",
        &[("diameter", given.diameter.is_some()), ("fractions", !given.fractions.is_empty())],
    )?;
    if given.fractions.is_empty() {
        if given.diameter.is_none() {
            inputs.warn("sediment", "no `diameter` is given, so the loose ground is taken as sand of 2 mm.");
        }
        return Ok(vec![(diameter(inputs, "sediment.diameter", given.diameter.unwrap_or(0.002))?, 1.0)]);
    }
    if given.fractions.len() > MAX_FRACTIONS {
        return Err(inputs.error("sediment.fractions", format!("the limit is {MAX_FRACTIONS}. Join some.")));
    }
    let sum: f64 = given.fractions.iter().map(|fraction| fraction.share).sum();
    if sum.is_nan() || (sum - 1.0).abs() > 1e-3 {
        return Err(
            inputs.error("sediment.fractions", format!("their shares sum to {}. Make them sum to 1.", sum as f32))
        );
    }
    let fractions = given.fractions.iter().enumerate().map(|(index, fraction)| {
        let key = |setting: &str| format!("sediment.fractions[{index}].{setting}");
        let share = inputs.number(&key("share"), fraction.share, Limits(0.0, 1.0, ""))?;
        Ok((diameter(inputs, &key("diameter"), fraction.diameter)?, share / sum))
    });
    fractions.collect()
}

#[inline(never)]
fn bed(inputs: &Inputs, layout: &mut Layout, given: &Sediment, dike: Option<DikeModel>) -> Result<Bed> {
    let number = |setting: &str, value, limits| {
        inputs.optional(&format!("sediment.{setting}"), value, limits).map(|value| value.map(|value| value as f32))
    };
    inputs.at_most_one("sediment", &[("model", given.model.is_some()), ("[dike]", dike.is_some())])?;
    let suspended = number("suspended_adaptation", given.suspended_adaptation, FACTOR)?.unwrap_or(1.0);
    let coupled = Model::Coupled {
        adaptation: [suspended, number("bed_load_adaptation", given.bed_load_adaptation, FACTOR)?.unwrap_or(suspended)],
        length: number("adaptation_length", given.adaptation_length, Limits(1e-4, 1e5, "m"))?,
        diffusion: number("diffusion", given.diffusion, DIFFUSION)?.unwrap_or(0.0),
    };
    let is_exner =
        given.model == Some(SedimentModel::Exner) || dike == Some(DikeModel::Exner) || inputs.scenario.is_cell_model();
    let mut grading = grading(inputs, given)?;
    if grading.len() > 1 && (is_exner || dike.is_some()) {
        let mean = libm::exp(grading.iter().map(|(diameter, share)| share * libm::log(*diameter)).sum());
        inputs.warn(
            "sediment.fractions",
            format!("this model moves all sizes as one, of their geometric mean: {mean:.5} m."),
        );
        grading = vec![(mean, 1.0)];
    }
    let coarsest = grading.iter().fold(0f64, |most, (diameter, _)| most.max(*diameter)) as f32;
    let repose = number("repose", given.repose, Limits(1.0, 90.0, "degrees"))?.unwrap_or(if dike.is_some() {
        90.0
    } else {
        32.0
    });
    let material = Material {
        model: if is_exner { Model::Exner } else { coupled },
        formula: given.formula.unwrap_or(if is_exner { Formula::MeyerPeterMuller } else { Formula::Wu }),
        packing: 1.0 - number("porosity", given.porosity, Limits(0.0, 0.95, ""))?.unwrap_or(0.4),
        active_layer: number("active_layer", given.active_layer, Limits(1e-4, 100.0, "m"))?
            .unwrap_or((2.0 * coarsest).max(0.1)),
        repose: (repose < 90.0).then(|| libm::tanf(repose.to_radians())),
    };
    let buoyant =
        number("density", given.density, Limits(1010.0, 20_000.0, "kg/m³"))?.unwrap_or(2650.0) / WATER_DENSITY - 1.0;
    let grains: Vec<_> =
        grading.into_iter().map(|(diameter, share)| (Grain::new(diameter as f32, buoyant), share as f32)).collect();
    Ok(Bed::new(layout, material, &grains))
}
