//! The scenario's sediment and pollutants, checked and with their defaults filled in. docs/sediment.md says which are ours.

use crate::model::Inputs;
use crate::physics::WATER_DENSITY;
use crate::physics::sediment::{Formula, Grain};
use crate::scenario::{self, DikeModel, Limits};
use crate::{Code, Result};

pub const MAX_FRACTIONS: usize = 8;

/// m. A grain this large is a boulder (ISO 14688), or was given in millimetres.
const LARGEST_GRAIN: f64 = 0.2;
const DIFFUSION: Limits = Limits(0.0, 10_000.0, "m²/s");
const FACTOR: Limits = Limits(1e-4, 100.0, "");
const ANGLE: Limits = Limits(1.0, 60.0, "degrees");

/// What the water can carry.
#[derive(Debug, Clone, Default)]
pub struct Materials {
    pub pollutants: Vec<Pollutant>,
    pub sediment: Option<Sediment>,
    pub dike: Option<Dike>,
}

#[derive(Debug, Clone)]
pub struct Pollutant {
    pub name: String,
    /// m²/s
    pub diffusion: f32,
    /// 1/s
    pub decay: f64,
    /// m/s
    pub settling: f32,
    /// The concentration (kg/m³) at which it counts as having arrived.
    pub threshold: f32,
}

#[derive(Debug, Clone)]
pub struct Sediment {
    pub material: Material,
    /// Each fraction's grain, with its share of the ground.
    pub grains: Vec<(Grain, f32)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Material {
    pub model: SedimentModel,
    pub formula: Formula,
    /// One less the porosity.
    pub packing: f32,
    /// m
    pub active_layer: f32,
    /// The tangent of the angle of repose, if banks slump.
    pub repose: Option<f32>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SedimentModel {
    /// The load is always the water's capacity, and does not act on the water.
    Exner,
    /// Suspended load and bed load each relax towards capacity at α ω, but within no less than `length` (m).
    Coupled { adaptation: [f32; 2], length: Option<f32>, diffusion: f32 },
}

/// The models of one dimension.
#[derive(Debug, Clone, Copy)]
pub enum Dike {
    Exner,
    /// With the internal and basal angles of friction (radians).
    Granular([f64; 2]),
    NonHydrostatic,
}

impl Material {
    /// The greatest share of the water's volume that may be grains: our assumption, since the formulae have no limit.
    pub fn most_concentration(&self) -> f32 {
        0.5 * self.packing
    }
}

impl Sediment {
    /// Of the grains (kg/m³).
    pub fn density(&self) -> f64 {
        f64::from((1.0 + self.grains[0].0.buoyant) * WATER_DENSITY)
    }
}

impl Materials {
    pub fn is_empty(&self) -> bool {
        self.pollutants.is_empty() && self.sediment.is_none() && self.dike.is_none()
    }

    pub(in crate::model) fn new(inputs: &Inputs) -> Result<Self> {
        let scenario = inputs.scenario;
        let pollutants = scenario.pollutant.iter().enumerate().map(|(index, given)| pollutant(inputs, index, given));
        let pollutants = pollutants.collect::<Result<_>>()?;
        let dike = scenario.dike.as_ref().map(|dike| dike.model);
        let is_loose =
            scenario.erodible_levees().next().is_some() || dike.is_some_and(|model| model != DikeModel::NonHydrostatic);
        let is_coupled =
            scenario.sediment.as_ref().and_then(|given| given.model) == Some(scenario::SedimentModel::Coupled);
        if scenario.is_cell_model() && (is_loose || is_coupled || dike.is_some()) {
            let problem = r#"the cell model carries bed load alone. For a [dike], an erodible levee or the coupled model, use "raster"."#;
            return Err(inputs.error("solver.mesh", problem).with_code(Code::Unsupported));
        }
        let given = scenario.sediment.clone().or(is_loose.then(scenario::Sediment::default));
        Ok(Self {
            pollutants,
            sediment: given.map(|given| sediment(inputs, &given, dike)).transpose()?,
            dike: scenario.dike.as_ref().map(|given| dike_model(inputs, given)).transpose()?,
        })
    }
}

fn dike_model(inputs: &Inputs, given: &scenario::Dike) -> Result<Dike> {
    let internal = inputs.optional("dike.internal_friction", given.internal_friction, ANGLE)?;
    let base = inputs.optional("dike.bed_friction", given.bed_friction, ANGLE)?.or(internal).unwrap_or(26.5);
    let internal = internal.unwrap_or(base);
    if base > internal {
        return Err(inputs.error("dike.bed_friction", "it is above `internal_friction`. Give at most that."));
    }
    Ok(match given.model {
        DikeModel::Exner => Dike::Exner,
        DikeModel::Granular => Dike::Granular([internal, base].map(f64::to_radians)),
        DikeModel::NonHydrostatic => Dike::NonHydrostatic,
    })
}

fn pollutant(inputs: &Inputs, index: usize, given: &scenario::Pollutant) -> Result<Pollutant> {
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
    let [diffusion, settling, threshold] = [diffusion, settling, threshold].map(|value| value as f32);
    Ok(Pollutant { name: name.clone(), diffusion, decay, settling, threshold })
}

fn diameter(inputs: &Inputs, key: &str, given: f64) -> Result<f64> {
    if (LARGEST_GRAIN..=1000.0 * LARGEST_GRAIN).contains(&given) {
        let problem = format!("{given} m is a boulder. If it is in millimetres, write {} for metres.", given / 1000.0);
        return Err(inputs.error(key, problem));
    }
    let diameter = inputs.number(key, given, Limits(1e-6, LARGEST_GRAIN, "m"))?;
    if diameter < 6e-5 {
        let problem = "silt and clay cling together, which no formula here allows for. Their erosion is overstated.";
        inputs.warn(Code::Implausible, key, problem);
    }
    if diameter > 0.064 {
        let problem = format!("{given} m is a cobble. If it is in millimetres, write {}.", given / 1000.0);
        inputs.warn(Code::Implausible, key, problem);
    }
    Ok(diameter)
}

/// Each diameter (m), with its share.
fn grading(inputs: &Inputs, given: &scenario::Sediment) -> Result<Vec<(f64, f64)>> {
    inputs.at_most_one(
        "sediment",
        &[("diameter", given.diameter.is_some()), ("fractions", !given.fractions.is_empty())],
    )?;
    if given.fractions.is_empty() {
        if given.diameter.is_none() {
            inputs.warn(
                Code::Assumed,
                "sediment",
                "no `diameter` is given, so the loose ground is taken as sand of 2 mm.",
            );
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

fn sediment(inputs: &Inputs, given: &scenario::Sediment, dike: Option<DikeModel>) -> Result<Sediment> {
    let number = |setting: &str, value, limits| {
        inputs.optional(&format!("sediment.{setting}"), value, limits).map(|value| value.map(|value| value as f32))
    };
    inputs.at_most_one("sediment", &[("model", given.model.is_some()), ("[dike]", dike.is_some())])?;
    let suspended = number("suspended_adaptation", given.suspended_adaptation, FACTOR)?.unwrap_or(1.0);
    let coupled = SedimentModel::Coupled {
        adaptation: [suspended, number("bed_load_adaptation", given.bed_load_adaptation, FACTOR)?.unwrap_or(suspended)],
        length: number("adaptation_length", given.adaptation_length, Limits(1e-4, 1e5, "m"))?,
        diffusion: number("diffusion", given.diffusion, DIFFUSION)?.unwrap_or(0.0),
    };
    let is_exner = given.model == Some(scenario::SedimentModel::Exner)
        || dike == Some(DikeModel::Exner)
        || inputs.scenario.is_cell_model();
    let mut grading = grading(inputs, given)?;
    if grading.len() > 1 && (is_exner || dike.is_some()) {
        let mean = libm::exp(grading.iter().map(|(diameter, share)| share * libm::log(*diameter)).sum());
        let problem = format!("this model moves all sizes as one, of their geometric mean: {mean:.5} m.");
        inputs.warn(Code::Assumed, "sediment.fractions", problem);
        grading = vec![(mean, 1.0)];
    }
    let coarsest = grading.iter().fold(0f64, |most, (diameter, _)| most.max(*diameter)) as f32;
    let usual_repose = if dike.is_some() { 90.0 } else { 32.0 };
    let repose = number("repose", given.repose, Limits(1.0, 90.0, "degrees"))?.unwrap_or(usual_repose);
    let material = Material {
        model: if is_exner { SedimentModel::Exner } else { coupled },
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
    Ok(Sediment { material, grains })
}
