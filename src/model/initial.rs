//! The ground and the water at the start.

use super::barriers::Barriers;
use super::site::{Item, Site};
use crate::geo::{Beds, Cells, FaceId};
use crate::scenario::{Edge, Initial, Limits, Plain, Spread};
use crate::{Code, Result};

/// What a solver starts from. Each list has a value for each cell, or is empty if all of them are zero.
#[derive(Default)]
pub struct InitialState {
    /// m; NaN outside the terrain.
    pub beds: Vec<f32>,
    pub manning: Vec<f32>,
    /// m
    pub depths: Vec<f32>,
    /// m/s, east and north.
    pub velocities: Vec<[f32; 2]>,
    /// For each pollutant (kg/m³).
    pub concentrations: Vec<Vec<f32>>,
    /// The thickness (m) of erodible ground.
    pub erodible: Vec<f32>,
}

impl InitialState {
    /// The water alone. `grid_site` has the ground on the grid's cells.
    pub(super) fn new(site: &Site, grid_site: &Site, barriers: &Barriers) -> Result<Self> {
        let Some(given) = &site.inputs.scenario.initial else { return Ok(Self::default()) };
        let depths = depths(site, &|cell| grid_site.bed(cell), given, barriers)?.into_iter().enumerate();
        let depths = depths.map(|(cell, depth)| if depth > 0.0 && site.is_terrain(cell) { depth } else { 0.0 });
        let mut state = Self { depths: depths.collect(), ..Self::default() };
        if given.u.is_some() || given.v.is_some() {
            if given.depth.is_none() && given.level.is_none() && given.water.is_empty() {
                let problem = "there is a velocity, but no water. Add a `depth` or a `level`.";
                return Err(site.inputs.error("initial", problem));
            }
            let read =
                |key, speed: &Option<Spread>| site.spread(key, &speed.clone().unwrap_or_default(), Limits::SPEED);
            let pairs = read("initial.u", &given.u)?.into_iter().zip(read("initial.v", &given.v)?);
            state.velocities =
                pairs.map(|(u, v)| [u, v].map(|speed| if speed.is_nan() { 0.0 } else { speed })).collect();
        }
        Ok(state)
    }

    pub fn depth(&self, cell: usize) -> f32 {
        self.depths.get(cell).copied().unwrap_or(0.0)
    }
}

/// Dry cells may be negative or NaN.
fn depths(site: &Site, ground: Beds, given: &Initial, barriers: &Barriers) -> Result<Vec<f32>> {
    let (inputs, grid, count) = (site.inputs, site.grid, site.cells.count());
    inputs.at_most_one("initial", &[("depth", given.depth.is_some()), ("level", given.level.is_some())])?;
    let bed = &|cell| site.bed(cell);
    let below = |level: f64, cell: usize| (level - site.bed(cell)) as f32;
    let too_low = |key: &str, cells: &mut dyn Iterator<Item = usize>| {
        let lowest = cells.map(bed).fold(f64::INFINITY, f64::min) as f32;
        inputs.error(
            key,
            format!(
                "this level is below the bed, whose lowest point there is {lowest} m. Raise it, or check its datum."
            ),
        )
    };
    let is_too_low = |depths: &[f32]| !depths.iter().any(|&depth| depth >= 0.0);
    let mut depths: Vec<f32> = match (&given.level, given.depth.clone().unwrap_or_default()) {
        (None, uniform @ Spread::Uniform(_)) => site.spread("initial.depth", &uniform, Limits::DEPTH)?,
        (None, raster) => site.cells.depths(inputs.spread("initial.depth", &raster, grid, Limits::DEPTH)?, ground, bed),
        (Some(Spread::Uniform(level)), _) => {
            inputs.number("initial.level", *level, Limits::LEVEL)?;
            (0..count).map(|cell| below(*level, cell)).collect()
        }
        (Some(raster), _) => {
            let levels = inputs.spread("initial.level", raster, grid, Limits::LEVEL)?.into_iter().enumerate();
            let depths: Vec<_> = levels.map(|(cell, level)| (f64::from(level) - ground(cell)) as f32).collect();
            if is_too_low(&depths) { depths } else { site.cells.depths(depths, ground, bed) }
        }
    };
    if given.level.is_some() && is_too_low(&depths) {
        return Err(too_low("initial.level", &mut (0..count)));
    }
    for (index, water) in given.water.iter().enumerate() {
        let item = Item::new("initial.water", index, &water.name);
        let level = inputs.number(&item.key("level"), water.level, Limits::LEVEL)?;
        inputs.exactly_one(&item.key, &[("polygon", water.polygon.is_some()), ("at", water.at.is_some())])?;
        let cells = match water.at {
            Some(point) => {
                let start = site.cell(&item, "at", point)?;
                let is_open =
                    |face, cell| below(level, start) > 0.0 && below(level, cell) > 0.0 && barriers.crest(face) < level;
                connected(site.cells, start, is_open)
            }
            None => site.some_cells_inside(&item, water.polygon.as_deref().unwrap_or_default())?,
        };
        if cells.iter().all(|&cell| below(level, cell) <= 0.0) {
            return Err(too_low(&item.key("level"), &mut cells.into_iter()));
        }
        if let Some(side) = water.at.and_then(|_| open_side_reached(site, &cells)) {
            let problem = format!(
                "\"{}\" reaches the map's open {side} edge. If it should not, it has escaped: lower it, or give a `polygon`.",
                item.name
            );
            inputs.warn(Code::Implausible, &item.key("level"), problem);
        }
        cells.into_iter().for_each(|cell| depths[cell] = below(level, cell));
    }
    Ok(depths)
}

/// An open side of the grid that these cells touch. A scenario with boundaries may have meant them to.
fn open_side_reached(site: &Site, cells: &[usize]) -> Option<&'static str> {
    let scenario = site.inputs.scenario;
    let edges = scenario.edges.clone().unwrap_or_default();
    let is_open = |own: &Option<Edge>| {
        own.as_ref().or(edges.all.as_ref()).is_none_or(|edge| edge.to_boundary().plain == Some(Plain::Open))
    };
    let mut is_filled = vec![false; site.cells.count()];
    cells.iter().for_each(|&cell| is_filled[cell] = true);
    let is_reached = |edge: usize| site.cells.on_edge(edge).into_iter().any(|(cell, _)| is_filled[cell]);
    let sides = [("west", &edges.west), ("east", &edges.east), ("south", &edges.south), ("north", &edges.north)];
    let mut sides = sides.into_iter().enumerate().filter(|_| scenario.boundary.is_empty());
    sides.find(|(side, (_, own))| is_open(own) && is_reached(*side)).map(|(_, (name, _))| name)
}

/// `start` and every cell that can be reached from it. `is_open` takes a face and the cell beyond it.
pub fn connected(all: &dyn Cells, start: usize, is_open: impl Fn(FaceId, usize) -> bool) -> Vec<usize> {
    let (mut cells, mut seen, mut next) = (vec![start], vec![false; all.count()], 0);
    seen[start] = true;
    while let Some(&cell) = cells.get(next) {
        for (face, beyond) in (0..all.sides()).map(|side| all.across(cell, side)) {
            if let Some(beyond) = beyond.filter(|&beyond| !seen[beyond] && is_open(face, beyond)) {
                seen[beyond] = true;
                cells.push(beyond);
            }
        }
        next += 1;
    }
    cells
}
