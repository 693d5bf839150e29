//! Dams, levees and dikes of loose earth. They are part of the ground, so that the water can cut them.

use std::collections::BTreeMap;

use super::Inputs;
use super::site::{Item, Site};
use crate::Result;
use crate::geo::{Point, Raster, nearest_point};
use crate::scenario::{Dike, Levee, Limits};

/// Horizontal metres for each vertical one, and the crest's length over the height: as in Schmocker's (2011) dikes.
const SIDE_SLOPE: f64 = 2.0;
const CREST_LENGTH: f64 = 0.5;

/// The level (m) of the firm ground under each cell of an embankment.
pub type Floors = BTreeMap<usize, f32>;

/// A cell, the level of the embankment's top there, and of its floor.
type Fill = (usize, f64, f64);

pub fn build(inputs: &Inputs, terrain: &mut Raster) -> Result<Floors> {
    let mut fills = Vec::new();
    for (item, levee) in
        inputs.scenario.erodible_levees().map(|(list, index, levee)| (Item::new(list, index, &levee.name), levee))
    {
        fills.extend(embankment(&Site::on_terrain(inputs, terrain), &item, levee)?);
    }
    if let Some(given) = &inputs.scenario.dike {
        fills.extend(dike(inputs, terrain, given)?);
    }
    let mut floors = Floors::new();
    for (cell, top, floor) in fills {
        terrain.values[cell] = terrain.values[cell].max(top as f32);
        floors.entry(cell).and_modify(|lowest| *lowest = lowest.min(floor as f32)).or_insert(floor as f32);
    }
    Ok(floors)
}

fn embankment(site: &Site, item: &Item, given: &Levee) -> Result<Vec<Fill>> {
    let (inputs, grid) = (site.inputs, site.grid);
    site.line(item, &given.line)?;
    inputs.exactly_one(&item.key, &[("crest", given.crest.is_some()), ("height", given.height.is_some())])?;
    if given.time.or(given.until).is_some() {
        let problem = "an erodible one stands for the whole run. Remove its `time` and `until`.";
        return Err(inputs.error(&item.key("erodible"), problem));
    }
    inputs.at_most_one(&item.key, &[("erodible", true), ("weir_coefficient", given.weir_coefficient.is_some())])?;
    let level = inputs.optional(&item.key("crest"), given.crest, Limits::LEVEL)?;
    let height = inputs.optional(&item.key("height"), given.height, Limits(0.0, 500.0, "m"))?.unwrap_or(0.0);
    let thickness = inputs.optional(&item.key("thickness"), given.thickness, Limits(0.0, 5000.0, "m"))?.unwrap_or(0.0);

    let ground_at = |point: Point| site.terrain(grid.cell_at(point)).map(|cell| site.bed(cell));
    let crossed = grid.crossings(&given.line).into_iter().flat_map(|crossing| grid.beside(crossing.face));
    let crossed: Vec<_> = crossed.filter_map(|cell| site.terrain(cell)).collect();
    let lowest =
        crossed.iter().map(|&cell| site.bed(cell)).reduce(f64::min).ok_or_else(|| site.missed(item, "line"))?;
    let tallest = level.map_or(height, |level| level - lowest);
    if !(-thickness..=500.0).contains(&tallest) {
        let problem = format!("the ground's lowest point along the line is {} m.", lowest as f32);
        return Err(
            inputs.error(&item.key("crest"), problem + " Give a level up to 500 m above that, or use `height`.")
        );
    }
    // A crest of a little over a cell's width leaves no gap, whichever way it runs.
    let half_crest = (0.55 * grid.cell_size).max(if thickness > 0.0 { 0.0 } else { 0.5 * CREST_LENGTH * tallest });
    let reach = if thickness > 0.0 { half_crest.max(0.5 * thickness) } else { half_crest + 2.0 * SIDE_SLOPE * tallest };
    let cells = site.cells_around(crossed.into_iter().map(|cell| grid.centre(cell)), reach);

    let fill = |cell: usize| {
        let (centre, ground) = (grid.centre(cell), site.bed(cell));
        let foot = Some(nearest_point(&given.line, centre)).filter(|foot| foot.offset <= reach)?;
        let crest = level.unwrap_or_else(|| {
            ground_at(foot.point).unwrap_or(ground).max(if foot.offset <= half_crest { ground } else { f64::MIN })
                + height
        });
        let top = crest - (foot.offset - half_crest).max(0.0) / SIDE_SLOPE;
        if thickness == 0.0 {
            return (top > ground).then_some((cell, top, ground));
        }
        // The embankment is in the terrain already. Its floor is a straight line from toe to toe.
        let beyond = reach + grid.cell_size;
        let toe = |sign: f64| {
            ground_at([0, 1].map(|axis| foot.point[axis] + sign * beyond * foot.right[axis])).unwrap_or(ground)
        };
        let across =
            ((centre[0] - foot.point[0]) * foot.right[0] + (centre[1] - foot.point[1]) * foot.right[1]) / beyond;
        let floor = 0.5 * ((1.0 + across) * toe(1.0) + (1.0 - across) * toe(-1.0));
        Some((cell, if foot.offset <= half_crest { top } else { ground }, floor.min(ground)))
    };
    Ok(cells.into_iter().filter_map(fill).collect())
}

fn dike(inputs: &Inputs, terrain: &Raster, given: &Dike) -> Result<Vec<Fill>> {
    let (grid, profile) = (&terrain.grid, &terrain.values[..terrain.grid.width]);
    if terrain.values.chunks(grid.width).any(|row| row != profile) {
        let problem = "its models have one dimension, from west to east. Give a terrain whose rows are all alike and have no \
                       gaps, or mark a [[dam]] as erodible.";
        return Err(inputs.error("dike", problem));
    }
    let (length, ground) = (grid.width as f64 * grid.cell_size, |cell: usize| f64::from(terrain.values[cell]));
    let Some(height) = inputs.optional("dike.height", given.height, Limits(1e-3, 500.0, "m"))? else {
        if given.distance.or(given.crest_length).or(given.side_slope).is_some() {
            return Err(inputs.error("dike", "a dike that is built on the terrain needs a `height`. Add one."));
        }
        let lowest = (0..grid.width).map(ground).fold(f64::MAX, f64::min);
        return Ok((0..grid.cells()).map(|cell| (cell, ground(cell), lowest)).collect());
    };
    let crest =
        inputs.optional("dike.crest_length", given.crest_length, Limits::LENGTH)?.unwrap_or(CREST_LENGTH * height);
    let slope = inputs.optional("dike.side_slope", given.side_slope, Limits(0.1, 100.0, ""))?.unwrap_or(SIDE_SLOPE);
    let base = crest + 2.0 * slope * height;
    let toe =
        inputs.optional("dike.distance", given.distance, Limits::LENGTH)?.unwrap_or((length - base).max(0.0) / 2.0);
    if toe + base > length {
        let problem =
            format!("it would end {:.2} m from the west edge, and the terrain is {length} m long.", toe + base);
        return Err(inputs.error("dike", problem + " Make it smaller, or move it west."));
    }
    let fill = |cell: usize| {
        let along = grid.centre(cell)[0] - grid.west - toe;
        (cell, ground(cell) + (along.min(base - along) / slope).clamp(0.0, height), ground(cell))
    };
    Ok((0..grid.cells()).map(fill).collect())
}
