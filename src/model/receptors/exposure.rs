//! What stands to be lost over an area: a kind of subject, money, or lives.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Setting;
use crate::Result;
use crate::error::nearest;
use crate::formats::quoted;
use crate::hazard::damage;
use crate::hazard::{self, Criterion};
use crate::model::Inputs;
use crate::model::land_use::of_classes;
use crate::model::site::Item;
use crate::scenario::{self, Limits, Spread};

/// Depths (m), and the shares of a value that they destroy.
pub type DamageCurve = Arc<[[f32; 2]]>;

pub struct Curves(BTreeMap<String, DamageCurve>);

impl Curves {
    pub fn new(inputs: &Inputs) -> Result<Self> {
        let mut all: BTreeMap<_, DamageCurve> =
            damage::curves().map(|(name, points)| (name.to_owned(), points.into())).collect();
        for (index, given) in inputs.scenario.damage_curve.iter().enumerate() {
            let key = format!("damage_curve[{index}].points");
            for [depth, share] in given.points.iter().map(|point| point.0) {
                inputs.number(&key, depth, Limits::DEPTH).and(inputs.number(&key, share, Limits(0.0, 1.0, "")))?;
            }
            let mut points: Vec<_> = given.points.iter().map(|point| point.0.map(|value| value as f32)).collect();
            if points.is_empty() || points.windows(2).any(|pair| pair[1][0] <= pair[0][0] || pair[1][1] < pair[0][1]) {
                return Err(
                    inputs.error(&key, "give rows of a depth and the share lost, both rising: [[0, 0], [2, 0.6]].")
                );
            }
            if points[0][0] > 0.0 {
                points.insert(0, [0.0; 2]);
            }
            if all.insert(given.name.clone(), points.into()).is_some() {
                let key = format!("damage_curve[{index}].name");
                return Err(inputs.error(&key, "there is already a curve of this name. Choose another."));
            }
        }
        Ok(Self(all))
    }

    /// The curve of an item, which needs one if it `has_value`, and only then.
    pub fn find(
        &self,
        inputs: &Inputs,
        item: &Item,
        has_value: bool,
        name: &Option<String>,
    ) -> Result<Option<DamageCurve>> {
        let names = || self.0.keys().collect::<Vec<_>>();
        let problem = match name {
            None if !has_value => return Ok(None),
            None => "a `value` needs a depth-damage `curve`. Name one, such as \"residential_europe\".".to_owned(),
            Some(_) if !has_value => "a `curve` needs a `value`. Give one, or remove this.".to_owned(),
            Some(name) if self.0.contains_key(name) => return Ok(self.0.get(name).cloned()),
            Some(name) => format!("there is no curve {}. {}", quoted(name), nearest(name, &names())),
        };
        Err(inputs.error(&item.key("curve"), problem))
    }
}

/// An amount for each square metre: one for all cells, or one for each.
pub struct Density(Vec<f32>, f64);

impl Density {
    pub fn at(&self, cell: usize) -> f64 {
        // A raster's gaps hold nothing.
        f64::from(self.0[cell.min(self.0.len() - 1)].max(0.0)) * self.1
    }
}

pub enum Asset {
    Subject(Arc<Criterion>),
    Money(Density, DamageCurve),
    People(Density, Arc<Criterion>),
}

pub struct Exposure {
    pub name: String,
    /// Whether it lies on each cell of the grid.
    pub cells: Vec<bool>,
    pub asset: Asset,
}

pub(super) fn exposures(setting: &Setting, curves: &Curves) -> Result<Vec<Exposure>> {
    let mut all: Vec<Exposure> = Vec::new();
    for (index, given) in setting.site.inputs.scenario.exposure.iter().enumerate() {
        let item = Item::new("exposure", index, &given.name.clone().or(given.subject.clone()));
        let item = setting.site.distinct(item, all.iter().map(|other| &other.name))?;
        all.push(Exposure::new(setting, item, given, curves)?);
    }
    Ok(all)
}

impl Exposure {
    fn new(setting: &Setting, item: Item, given: &scenario::Exposure, curves: &Curves) -> Result<Self> {
        let (site, inputs) = (setting.site, setting.site.inputs);
        let scenario::Exposure { subject, value, population, .. } = given;
        let kinds = [("subject", subject.is_some()), ("value", value.is_some()), ("population", population.is_some())];
        inputs.exactly_one(&item.key, &kinds)?;
        let density = |key: &str, given: &Spread, limits: Limits, factor: f64| {
            let values = match given {
                Spread::Uniform(value) => vec![inputs.number(&item.key(key), *value, limits)? as f32],
                raster => inputs.spread(&item.key(key), raster, site.grid, limits)?,
            };
            Ok::<_, crate::Error>(Density(values, factor))
        };
        let key = item.key("subject");
        let criterion = hazard::find(setting.criteria, subject.as_deref().unwrap_or("mortality"));
        let criterion = criterion.map_err(|problem| inputs.error(&key, problem))?.clone();
        let asset = match (value.as_ref().zip(curves.find(inputs, &item, value.is_some(), &given.curve)?), population) {
            (Some((value, curve)), _) => Asset::Money(density("value", value, Limits::MONEY, 1.0)?, curve),
            (_, Some(people)) => {
                Asset::People(density("population", people, Limits(0.0, 1e7, "a km²"), 1e-6)?, criterion)
            }
            _ if criterion.is_share() => Asset::Subject(criterion),
            _ => return Err(inputs.error(
                &key,
                "this criterion gives classes, which have no mean. Choose a person, a vehicle, a crop or `building`.",
            )),
        };
        let is_chosen = of_classes(inputs, setting.land_use, &item.key("land_use"), &given.land_use)?;
        let cells: Vec<_> = (0..site.grid.cells()).map(|cell| site.is_terrain(cell) && is_chosen(cell)).collect();
        if !cells.contains(&true) {
            return Err(inputs.error(&item.key("land_use"), "no cell has any of these classes. Choose others."));
        }
        Ok(Self { name: item.name, cells, asset })
    }

    pub fn is_money(&self) -> bool {
        matches!(self.asset, Asset::Money(..))
    }

    pub fn subject(&self) -> Option<&Arc<Criterion>> {
        if let Asset::Subject(subject) = &self.asset { Some(subject) } else { None }
    }
}
