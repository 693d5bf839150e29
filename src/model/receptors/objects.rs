//! Where people and vehicles are put down, singly or scattered at random.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Setting;
use crate::Result;
use crate::geo::Point;
use crate::hazard::Criterion;
use crate::model::Model;
use crate::model::land_use::of_classes;
use crate::model::settings::movable;
use crate::model::site::Item;
use crate::scenario::{Limits, Object, chance, fresh_seed};

const MAX_OBJECTS: usize = 10_000;
const MAX_SCATTERS: usize = 100;
/// Unless a scatter names its classes, it leaves these out.
const NOT_STOOD_ON: [&str; 3] = ["building", "river", "lake"];

/// One of the scenario's entries, with its seed. A running flood knows its objects by this.
#[derive(Clone, Serialize, Deserialize)]
pub struct ObjectEntry(Object);

pub struct ObjectGroup {
    pub name: String,
    pub subject: Arc<Criterion>,
    /// When it is put down (s).
    pub time: f64,
    pub is_scatter: bool,
    pub points: Vec<Point>,
    pub entry: ObjectEntry,
    /// Whether the scenario gave no seed.
    pub(in crate::model) drew_seed: bool,
}

pub(in crate::model) fn object_groups(setting: &Setting) -> Result<Vec<ObjectGroup>> {
    let (inputs, given) = (setting.site.inputs, &setting.site.inputs.scenario.object);
    let total: u64 = given.iter().map(|object| u64::from(object.count.unwrap_or(1))).sum();
    if total > MAX_OBJECTS as u64 || given.iter().filter(|object| object.count.is_some()).count() > MAX_SCATTERS {
        let problem = format!("there may be {MAX_OBJECTS} in all, in up to {MAX_SCATTERS} scatters. Give fewer.");
        return Err(inputs.error("object", problem));
    }
    let items = given.iter().enumerate().map(|(index, object)| (Item::new("object", index, &object.name), object));
    items.map(|(item, object)| ObjectGroup::new(setting, &item, object)).collect()
}

impl Model {
    /// Writes the seeds that were drawn into the scenario.
    pub(in crate::model) fn store_seeds(&mut self) {
        self.origin.scenario.object = self.receptors.objects.iter().map(|group| group.entry.0.clone()).collect();
    }

    /// For each group of objects: the one of the `earlier` entries that it continues, if any.
    /// A scatter that gave no seed takes back the one that it drew before.
    pub fn match_objects(&mut self, earlier: &[&ObjectEntry]) -> Vec<Option<usize>> {
        let mut matches = Vec::new();
        for ObjectGroup { entry: ObjectEntry(given), drew_seed, .. } in &mut self.receptors.objects {
            let is_same = |ObjectEntry(old): &ObjectEntry| {
                let seed = if *drew_seed { old.seed } else { given.seed };
                old.subject == given.subject && *old == Object { seed, ..given.clone() }
            };
            let found = (0..earlier.len()).find(|&index| is_same(earlier[index]) && !matches.contains(&Some(index)));
            given.seed = found.map_or(given.seed, |index| earlier[index].0.seed);
            matches.push(found);
        }
        self.store_seeds();
        matches
    }
}

impl ObjectGroup {
    fn new(setting: &Setting, item: &Item, given: &Object) -> Result<Self> {
        let (site, inputs) = (setting.site, setting.site.inputs);
        let subject = movable(inputs, setting.criteria, &item.key("subject"), &given.subject)?;
        let time = inputs.optional(&item.key("time"), given.time.map(|time| time.0), Limits::TIME)?.unwrap_or(0.0);
        inputs.exactly_one(&item.key, &[("at", given.at.is_some()), ("count", given.count.is_some())])?;
        let (mut given, drew_seed) = (given.clone(), given.count.is_some() && given.seed.is_none());
        if drew_seed {
            given.seed = Some(fresh_seed()?);
        }
        let points = match given.at {
            Some(at) => {
                let others = [
                    ("polygon", given.polygon.is_some()),
                    ("land_use", !given.land_use.is_empty()),
                    ("seed", given.seed.is_some()),
                ];
                others.into_iter().try_for_each(|other| inputs.at_most_one(&item.key, &[("at", true), other]))?;
                site.cell(item, "at", at).map(|_| vec![at])?
            }
            None => scatter(setting, item, &given)?,
        };
        let (name, is_scatter) = (item.name.clone(), given.count.is_some());
        Ok(Self { name, subject, time, is_scatter, points, entry: ObjectEntry(given), drew_seed })
    }
}

/// Points spread evenly over the ground that an entry allows.
fn scatter(setting: &Setting, item: &Item, given: &Object) -> Result<Vec<Point>> {
    let (site, grid) = (setting.site, setting.site.grid);
    let count = given.count.unwrap_or(1);
    site.inputs.number(&item.key("count"), count.into(), Limits(1.0, MAX_OBJECTS as f64, ""))?;
    let is_chosen = of_classes(site.inputs, setting.land_use, &item.key("land_use"), &given.land_use)?;
    let is_avoided = |cell: usize| {
        let class = setting.land_use.and_then(|map| map.class(cell)).filter(|_| given.land_use.is_empty());
        setting.footprints.covers(cell) || class.is_some_and(|class| NOT_STOOD_ON.contains(&class.info.name.as_str()))
    };
    let mut cells = match &given.polygon {
        Some(polygon) => site.some_cells_inside(item, polygon)?,
        None => (0..grid.cells()).filter(|&cell| site.is_terrain(cell)).collect(),
    };
    cells.retain(|&cell| is_chosen(cell) && !is_avoided(cell));
    if cells.is_empty() {
        return Err(site
            .inputs
            .error(&item.key, "there is no ground here to stand on. Widen its `polygon` or `land_use`."));
    }
    let point = |index: u32| {
        let throw = |number: i64| chance(&[given.seed.unwrap_or(0).into(), index.into(), number]);
        let centre = grid.centre(cells[(throw(2) * cells.len() as f64) as usize]);
        [0, 1].map(|axis| centre[axis] + 0.98 * (throw(axis as i64) - 0.5) * grid.cell_size)
    };
    Ok((0..count).map(point).collect())
}
