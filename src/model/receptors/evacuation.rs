//! The refuges and starting points of an evacuation, on the ways that lead between them.

use std::collections::BTreeMap;

use super::Setting;
use super::ways::{Ways, ways};
use crate::geo::{Grid, Point, distance};
use crate::hazard::{Criterion, Group};
use crate::model::Barriers;
use crate::model::site::Item;
use crate::scenario::{Limits, Refuge};
use crate::{Code, Result};

/// A point off the ways, such as in a house, is moved this far (m) to reach them, or two cells if that is more.
const REACH: f64 = 100.0;

pub struct Evacuation {
    /// The name of the criterion for those who leave.
    pub subject: String,
    pub ways: Ways,
    pub refuge_names: Vec<String>,
    /// Each cell of a refuge, with its place among the names.
    pub refuges: BTreeMap<usize, usize>,
    pub starts: Vec<Start>,
}

pub struct Start {
    pub name: String,
    pub at: Point,
    /// s
    pub time: Option<f64>,
}

/// The nearest cell within reach of a point that `accept` allows.
pub fn nearest_cell(grid: &Grid, at: Point, accept: impl Fn(usize) -> bool) -> Option<usize> {
    grid.cell_at(at).filter(|&cell| accept(cell)).or_else(|| {
        let near = grid.cells_within(at, REACH.max(2.0 * grid.cell_size)).into_iter().filter(|&cell| accept(cell));
        near.min_by(|&a, &b| distance(grid.centre(a), at).total_cmp(&distance(grid.centre(b), at)))
    })
}

fn refuge_cells(setting: &Setting, ways: &Ways, item: &Item, given: &Refuge) -> Result<Vec<usize>> {
    let (site, inputs) = (setting.site, setting.site.inputs);
    inputs.exactly_one(&item.key, &[("at", given.at.is_some()), ("polygon", given.polygon.is_some())])?;
    inputs.at_most_one(&item.key, &[("radius", given.radius.is_some()), ("polygon", given.polygon.is_some())])?;
    let radius = inputs.optional(&item.key("radius"), given.radius, Limits(0.0, 10_000.0, "m"))?.unwrap_or(0.0);
    let mut cells = match (given.at, &given.polygon) {
        (Some(at), _) => [vec![site.cell(item, "at", at)?], site.grid.cells_within(at, radius)].concat(),
        (_, polygon) => site.some_cells_inside(item, polygon.as_deref().unwrap_or_default())?,
    };
    let (middle, is_on_way) = (site.grid.centre(cells[0]), |cell: usize| ways.moves[cell] != 0);
    cells.retain(|&cell| is_on_way(cell));
    if cells.is_empty() {
        let problem = || format!("\"{}\" is over {REACH} m from any road or open ground. Move it nearer.", item.name);
        cells.push(nearest_cell(site.grid, middle, is_on_way).ok_or_else(|| inputs.error(&item.key, problem()))?);
    }
    Ok(cells)
}

impl Evacuation {
    pub(super) fn new(setting: &Setting, barriers: &Barriers, subject: &Criterion) -> Result<Self> {
        let (site, inputs) = (setting.site, setting.site.inputs);
        let given = inputs.scenario.evacuation.clone().unwrap_or_default();
        // Our assumptions: a slow walk up a steep bank; and 30 km/h up a steep street.
        let (usual_speed, usual_slope) = if subject.info.group == Group::People { (1.0, 0.5) } else { (8.3, 0.25) };
        let speed = inputs.optional("evacuation.speed", given.speed, Limits(0.01, 60.0, "m/s"))?.unwrap_or(usual_speed);
        let ways = ways(setting, barriers, &given, speed, usual_slope)?;
        let (mut names, mut refuges) = (Vec::new(), BTreeMap::new());
        for (index, refuge) in given.refuge.iter().enumerate() {
            let item = Item {
                name: Item::new("refuge", index, &refuge.name).name,
                ..Item::new("evacuation.refuge", index, &None)
            };
            refuges.extend(refuge_cells(setting, &ways, &item, refuge)?.into_iter().map(|cell| (cell, index)));
            names.push(item.name);
        }
        if refuges.is_empty() {
            inputs.warn(Code::MissingKey, "evacuation", "there is no refuge yet, so no way out is found. Add one.");
        }
        let mut starts = Vec::<Start>::new();
        for (index, start) in given.start.iter().enumerate() {
            let item = Item {
                name: Item::new("start", index, &start.name).name,
                ..Item::new("evacuation.start", index, &None)
            };
            let item = site.distinct(item, starts.iter().map(|other| &other.name))?;
            site.cell(&item, "at", start.at)?;
            let time = inputs.optional(&item.key("time"), start.time.map(|time| time.0), Limits::TIME)?;
            starts.push(Start { name: item.name, at: start.at, time });
        }
        Ok(Self { subject: subject.info.name.clone(), ways, refuge_names: names, refuges, starts })
    }
}
