//! Lays the loose ground, and puts the pollutants in the first water.

use super::spills::spills;
use super::{Account, Carried, Substance, Supply, Tally, grain_density};
use crate::Result;
use crate::error::nearest;
use crate::scenario::{self, Limits, Spread, Timed};
use crate::simulation::embankments::Floors;
use crate::simulation::ground::Footprints;
use crate::simulation::land_use::LandUseMap;
use crate::simulation::site::{Item, Site};
use crate::solver::Solver;
use crate::solver::transport::{Cargo, Model, Transport};

const CONCENTRATION: Limits = Limits(0.0, 1e6, "kg/m³");
/// m. It stands for no limit.
const DEEPEST: f64 = 10_000.0;

pub struct Start<'a> {
    pub site: &'a Site<'a>,
    pub land_use: Option<&'a LandUseMap>,
    pub footprints: &'a Footprints,
    pub floors: &'a Floors,
    /// The names of all the water that enters.
    pub waters: Vec<String>,
    /// m
    pub flood_depth: f32,
}

impl Start<'_> {
    /// Clear water carries nothing, and pays for nothing.
    pub fn load(&self, cargo: Cargo, solver: &mut Solver) -> Result<(Option<Box<Carried>>, Tally)> {
        let spills = spills(self.site)?;
        if cargo.is_empty() {
            return Ok((None, Tally::default()));
        }
        let mut transport = Transport::new(cargo, solver);
        let mut substances = self.pollute(&mut transport, solver)?;
        substances.extend(self.lay_bed(&mut transport)?);
        let carried = Carried { transport, substances, spills };
        let account =
            |substance| Account { initial: carried.in_water(substance, solver, self.site.grid), ..Account::default() };
        let tally = Tally { accounts: carried.substances.iter().map(account).collect(), ..Tally::default() };
        Ok((Some(Box::new(carried)), tally))
    }

    /// Their concentrations are multiplied by `scale`.
    fn supplies(&self, key: &str, given: &[scenario::Supply], limits: Limits, scale: f64) -> Result<Vec<Supply>> {
        let inputs = self.site.inputs;
        if given.len() > 100 {
            return Err(inputs.error(&format!("{key}.source"), "the limit is 100. Give fewer."));
        }
        let supplies = given.iter().enumerate().map(|(index, given)| {
            let (key, window) = (|setting: &str| format!("{key}.source[{index}].{setting}"), given.window());
            if !self.waters.contains(&given.water) {
                let problem = format!("no water is called `{}`, so this brings nothing.", given.water);
                inputs.warn(&key("water"), format!("{problem} {}", nearest(&given.water, &self.waters)));
            }
            inputs.number(&key("time"), window.from, Limits::TIME)?;
            inputs.optional(&key("until"), given.until.map(|time| time.0), Limits(window.from, 1e9, "s"))?;
            let concentration = (inputs.number(&key("concentration"), given.concentration, limits)? * scale) as f32;
            Ok(Supply { water: given.water.clone(), concentration, window })
        });
        supplies.collect()
    }

    #[inline(never)]
    fn pollute(&self, transport: &mut Transport, solver: &Solver) -> Result<Vec<Substance>> {
        let (site, inputs, mut substances) = (self.site, self.site.inputs, Vec::new());
        for (index, (given, own)) in
            inputs.scenario.pollutant.iter().zip(transport.cargo.pollutants.clone()).enumerate()
        {
            let item = Item::new("pollutant", index, &Some(given.name.clone()));
            if let Some(initial) = &given.initial {
                let values = site.spread(&item.key("initial"), initial, CONCENTRATION)?;
                let patch = given.polygon.as_ref().map(|polygon| site.some_cells_inside(&item, polygon)).transpose()?;
                for cell in patch.unwrap_or_else(|| (0..values.len()).collect()) {
                    let (depth, (held, column)) = (solver.cell(cell).depth, transport.at_mut(cell));
                    if depth > 0.0 && values[cell] > 0.0 {
                        held.set(own.water, column, values[cell]);
                        own.record(held, column, depth, self.flood_depth, 0.0);
                    }
                }
            } else if given.polygon.is_some() {
                return Err(inputs.error(&item.key("polygon"), "it needs a concentration. Add `initial`, in kg/m³."));
            }
            let supplies = self.supplies(&item.key, &given.source, CONCENTRATION, 1.0)?;
            substances.push(Substance {
                name: item.name,
                planes: vec![own.water],
                density: 1.0,
                bed_change: None,
                supplies,
            });
        }
        Ok(substances)
    }

    #[inline(never)]
    fn lay_bed(&self, transport: &mut Transport) -> Result<Vec<Substance>> {
        let Some(bed) = transport.cargo.bed.clone() else { return Ok(Vec::new()) };
        let (site, inputs, scenario) = (self.site, self.site.inputs, self.site.inputs.scenario);
        let given = scenario.sediment.clone().unwrap_or_default();
        let is_all_loose = scenario.sediment.is_some() && scenario.dike.is_none();
        let thickness = given.thickness.unwrap_or(Spread::Uniform(if is_all_loose { DEEPEST } else { 0.0 }));
        let thickness = site.spread("sediment.thickness", &thickness, Limits(0.0, DEEPEST, "m"))?;
        let classes: Vec<_> = self.land_use.iter().flat_map(|map| &map.classes).map(|class| &class.info.name).collect();
        if let Some(name) = given.hard.iter().flatten().find(|name| !classes.contains(name)) {
            let problem = format!("there is no class of land use `{name}`. {}", nearest(name, &classes));
            return Err(inputs.error("sediment.hard", problem));
        }
        let hard = given.hard.unwrap_or_else(|| vec!["building".into(), "road".into()]);
        for cell in (0..site.cells.count()).filter(|&cell| site.is_terrain(cell)) {
            let is_paved = self
                .land_use
                .and_then(|map| map.class(site.cells.under(cell)))
                .is_some_and(|class| hard.contains(&class.info.name));
            // A gap in the raster is rock.
            let natural = if is_paved || thickness[cell].is_nan() { 0.0 } else { thickness[cell] };
            let fill = self.floors.get(&cell).map_or(0.0, |floor| ((site.bed)(cell) as f32 - floor).max(0.0));
            let (held, column) = transport.at_mut(cell);
            bed.lay(held, column, if self.footprints.covers(cell) { 0.0 } else { natural + fill });
        }

        let density = grain_density(transport);
        let limits = Limits(0.0, (f64::from(bed.most_concentration()) * density).floor(), "kg/m³");
        let substances = bed.fractions.iter().map(|fraction| {
            Ok(Substance {
                name: format!("sediment of {} mm", (fraction.grain.diameter * 1e6).round() / 1e3),
                planes: if bed.material.model == Model::Exner { Vec::new() } else { fraction.loads.into() },
                density,
                bed_change: Some(fraction.change),
                supplies: self.supplies("sediment", &given.source, limits, f64::from(fraction.share) / density)?,
            })
        });
        substances.collect()
    }
}
