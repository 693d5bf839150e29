//! Sediment and pollutants: what they are, where they start, and what brings them in.

mod materials;
mod spills;

pub use materials::{Dike, MAX_FRACTIONS, Material, Materials, Pollutant, Sediment, SedimentModel};
pub use spills::{Spill, Trigger};

use super::domain::Domain;
use super::ground::Ground;
use super::site::{Item, Site};
use super::{InitialState, Inputs, Window};
use crate::error::nearest;
use crate::scenario::{self, Limits, Spread, Timed};
use crate::{Code, Result};

const CONCENTRATION: Limits = Limits(0.0, 1e6, "kg/m³");
/// m. It stands for no limit.
const DEEPEST: f64 = 10_000.0;

pub struct Transport {
    pub materials: Materials,
    /// The pollutants, then the fractions of the sediment.
    pub substances: Vec<Substance>,
    pub spills: Vec<Spill>,
}

pub struct Substance {
    pub name: String,
    /// kg/m³ for a concentration of one.
    pub density: f64,
    supplies: Vec<Supply>,
}

struct Supply {
    /// The name of the water that brings it.
    water: String,
    concentration: f32,
    window: Window,
}

impl Substance {
    /// Its concentration in the water of this name, if the scenario gives one.
    pub fn supplied(&self, water: &str, time: f64) -> Option<f32> {
        let given = self.supplies.iter().filter(|supply| supply.water == water);
        given.map(|supply| if supply.window.holds(time) { supply.concentration } else { 0.0 }).reduce(|a, b| a + b)
    }
}

impl Transport {
    /// None for clear water. `waters` are the names under which water enters. It completes the `initial` state.
    pub(super) fn new(
        materials: Materials,
        site: &Site,
        domain: &Domain,
        ground: &Ground,
        waters: &[String],
        initial: &mut InitialState,
    ) -> Result<Option<Self>> {
        let (inputs, spills, mut substances) = (site.inputs, spills::spills(site)?, Vec::new());
        for (index, given) in inputs.scenario.pollutant.iter().enumerate() {
            let item = Item::new("pollutant", index, &Some(given.name.clone()));
            initial.concentrations.push(concentrations(site, &item, given)?);
            let supplies = supplies(inputs, waters, &item.key, &given.source, CONCENTRATION, 1.0)?;
            substances.push(Substance { name: item.name, density: 1.0, supplies });
        }
        if let Some(sediment) = &materials.sediment {
            let (given, density) = (inputs.scenario.sediment.clone().unwrap_or_default(), sediment.density());
            initial.erodible = erodible_thickness(site, domain, ground, &given)?;
            let limits = Limits(0.0, (f64::from(sediment.material.most_concentration()) * density).floor(), "kg/m³");
            for &(grain, share) in &sediment.grains {
                let name = format!("sediment of {} mm", (grain.diameter * 1e6).round() / 1e3);
                let supplies = supplies(inputs, waters, "sediment", &given.source, limits, f64::from(share) / density)?;
                substances.push(Substance { name, density, supplies });
            }
        }
        Ok((!materials.is_empty()).then_some(Self { materials, substances, spills }))
    }

    /// The next time at which a spill or a supply begins, or a supply ends.
    pub fn next_time(&self, time: f64) -> f64 {
        let windows = self.substances.iter().flat_map(|substance| &substance.supplies).map(|supply| supply.window);
        let ends = windows.flat_map(|window| [window.from, window.until]).filter(|&end| end > time);
        ends.chain(self.spills.iter().map(|spill| spill.next_time(time))).fold(f64::INFINITY, f64::min)
    }
}

/// Their concentrations are multiplied by `scale`.
fn supplies(
    inputs: &Inputs,
    waters: &[String],
    key: &str,
    given: &[scenario::Supply],
    limits: Limits,
    scale: f64,
) -> Result<Vec<Supply>> {
    if given.len() > 100 {
        return Err(inputs.error(&format!("{key}.source"), "the limit is 100. Give fewer."));
    }
    let supplies = given.iter().enumerate().map(|(index, given)| {
        let (key, window) = (|setting: &str| format!("{key}.source[{index}].{setting}"), given.window());
        if !waters.contains(&given.water) {
            let problem = format!("no water is called `{}`, so this brings nothing.", given.water);
            inputs.warn(Code::UnknownName, &key("water"), format!("{problem} {}", nearest(&given.water, waters)));
        }
        inputs.number(&key("time"), window.from, Limits::TIME)?;
        inputs.optional(&key("until"), given.until.map(|time| time.0), Limits(window.from, 1e9, "s"))?;
        let concentration = (inputs.number(&key("concentration"), given.concentration, limits)? * scale) as f32;
        Ok(Supply { water: given.water.clone(), concentration, window })
    });
    supplies.collect()
}

/// A pollutant's concentration (kg/m³) in each cell at the start; none if the water is clean.
fn concentrations(site: &Site, item: &Item, given: &scenario::Pollutant) -> Result<Vec<f32>> {
    let Some(initial) = &given.initial else {
        let problem = || site.inputs.error(&item.key("polygon"), "it needs a concentration. Add `initial`, in kg/m³.");
        return if given.polygon.is_some() { Err(problem()) } else { Ok(Vec::new()) };
    };
    let values = site.spread(&item.key("initial"), initial, CONCENTRATION)?;
    let Some(polygon) = &given.polygon else { return Ok(values) };
    let mut inside = vec![0.0; values.len()];
    site.some_cells_inside(item, polygon)?.into_iter().for_each(|cell| inside[cell] = values[cell]);
    Ok(inside)
}

/// The loose ground (m) in each cell: the natural layer and any embankment, but none under paving or buildings.
fn erodible_thickness(site: &Site, domain: &Domain, ground: &Ground, given: &scenario::Sediment) -> Result<Vec<f32>> {
    let (scenario, land_use) = (site.inputs.scenario, domain.land_use.as_ref());
    let is_all_loose = scenario.sediment.is_some() && scenario.dike.is_none();
    let thickness = given.thickness.clone().unwrap_or(Spread::Uniform(if is_all_loose { DEEPEST } else { 0.0 }));
    let thickness = site.spread("sediment.thickness", &thickness, Limits(0.0, DEEPEST, "m"))?;
    let classes: Vec<_> = land_use.iter().flat_map(|map| &map.classes).map(|class| &class.info.name).collect();
    if let Some(name) = given.hard.iter().flatten().find(|name| !classes.contains(name)) {
        let problem = format!("there is no class of land use `{name}`. {}", nearest(name, &classes));
        return Err(site.inputs.error("sediment.hard", problem).with_code(Code::UnknownName));
    }
    let hard = given.hard.clone().unwrap_or_else(|| vec!["building".into(), "road".into()]);
    let each = thickness.into_iter().enumerate().map(|(cell, thickness)| {
        let class = land_use.and_then(|map| map.class(site.cells.under(cell)));
        // A gap in the raster is rock.
        let is_hard = class.is_some_and(|class| hard.contains(&class.info.name)) || thickness.is_nan();
        let fill = ground.floors.get(&cell).map_or(0.0, |floor| (site.beds[cell] - floor).max(0.0));
        let is_bare = site.is_terrain(cell) && !ground.footprints.covers(cell);
        if is_bare { fill + if is_hard { 0.0 } else { thickness } } else { 0.0 }
    });
    Ok(each.collect())
}
