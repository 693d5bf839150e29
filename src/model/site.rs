//! Finds the scenario's points and shapes on the terrain, and says so when they miss it.

use super::Inputs;
use crate::geo::{Cells, FaceId, Grid, Point, Raster, distance};
use crate::scenario::{Limits, Spread, Timed, standing};
use crate::{Code, Result};

const MAX_LINE_POINTS: usize = 10_000;
const MAX_LINE_CELLS: f64 = 200_000.0;

/// An entry in one of the scenario's lists.
pub struct Item {
    /// Such as `inflow[0]`.
    pub key: String,
    /// The name that the scenario gives it, or else such as "inflow 1".
    pub name: String,
}

impl Item {
    pub fn new(list: &str, index: usize, name: &Option<String>) -> Self {
        let name = name.clone().unwrap_or_else(|| format!("{} {}", list.replace(['.', '_'], " "), index + 1));
        Self { key: format!("{list}[{index}]"), name }
    }

    pub fn key(&self, setting: &str) -> String {
        format!("{}.{setting}", self.key)
    }
}

/// The ground at one moment, on which a scenario's items are placed.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub inputs: &'a Inputs<'a>,
    /// The terrain's grid, on which rasters are read.
    pub grid: &'a Grid,
    /// The cells that items are placed on: the grid's own, or a mesh's.
    pub cells: &'a dyn Cells,
    /// The height (m) of each of those cells; NaN outside the terrain.
    pub beds: &'a [f32],
    /// s
    pub time: f64,
}

impl<'s> Site<'s> {
    pub fn on_terrain(inputs: &'s Inputs, terrain: &'s Raster) -> Self {
        Self { inputs, grid: &terrain.grid, cells: &terrain.grid, beds: &terrain.values, time: 0.0 }
    }

    pub fn bed(&self, cell: usize) -> f64 {
        self.beds[cell].into()
    }

    /// Refuses an item whose name is among the `earlier` ones of its list.
    pub fn distinct<'a>(&self, item: Item, mut earlier: impl Iterator<Item = &'a String>) -> Result<Item> {
        if earlier.any(|name| *name == item.name) {
            let problem = format!("two are called \"{}\". Give each its own name.", item.name);
            return Err(self.inputs.error(&item.key("name"), problem));
        }
        Ok(item)
    }

    /// The entries of a list that stand at this moment, with their indices.
    pub fn standing<'a, T: Timed>(&self, list: &'a [T]) -> impl Iterator<Item = (usize, &'a T)> + use<'a, T> {
        standing(list, self.time)
    }

    pub fn is_terrain(&self, cell: usize) -> bool {
        !self.beds[cell].is_nan()
    }

    pub fn terrain(&self, cell: Option<usize>) -> Option<usize> {
        cell.filter(|&cell| self.is_terrain(cell))
    }

    /// The cell under an item's point.
    pub fn cell(&self, item: &Item, setting: &str, point: Point) -> Result<usize> {
        self.inputs.point(&item.key(setting), point)?;
        self.terrain(self.cells.at(point)).ok_or_else(|| {
            let cell = self.grid.cell_at(point);
            let problem = match cell {
                Some(_) => "on a cell where the terrain has no data".to_owned(),
                None => format!("off the map, which covers {}", self.grid.bounds()),
            };
            let [x, y] = point;
            let advice = match (cell, self.grid.cell_at([y, x])) {
                (None, Some(_)) => "Move it on to the terrain, or check the order: east, then north.",
                (None, None) => "Move it on to the terrain, in the terrain's own coordinates.",
                (Some(_), _) => "Move it on to the terrain.",
            };
            let problem = format!("\"{}\" at ({x}, {y}) is {problem}. {advice}", item.name);
            self.inputs.error(&item.key(setting), problem).with_code(Code::OffMap)
        })
    }

    /// Checks an item's line.
    pub fn line(&self, item: &Item, line: &[Point]) -> Result<()> {
        self.inputs.shape(&item.key("line"), line, 2)?;
        let across = (self.grid.width + self.grid.height) as f64;
        let cells: f64 =
            line.windows(2).map(|ends| (distance(ends[0], ends[1]) / self.grid.cell_size).min(across)).sum();
        if line.len() > MAX_LINE_POINTS || cells > MAX_LINE_CELLS {
            let problem = format!(
                "a line may have {MAX_LINE_POINTS} points, and be {MAX_LINE_CELLS} cells long. Simplify it, or split it."
            );
            return Err(self.inputs.error(&item.key("line"), problem));
        }
        Ok(())
    }

    /// The terrain's cells inside an item's polygon, of which there may be none.
    pub fn cells_inside(&self, item: &Item, polygon: &[Point]) -> Result<Vec<usize>> {
        self.inputs.shape(&item.key("polygon"), polygon, 3)?;
        Ok(self.cells.inside(polygon).into_iter().filter(|&cell| self.is_terrain(cell)).collect())
    }

    /// As [`Site::cells_inside`], but a polygon that covers no cell is an error.
    pub fn some_cells_inside(&self, item: &Item, polygon: &[Point]) -> Result<Vec<usize>> {
        // One that is smaller than a triangle takes the triangle that it lies in.
        let within = || self.terrain(self.cells.over(*self.grid.cells_inside(polygon).first()?));
        Some(self.cells_inside(item, polygon)?)
            .filter(|cells| !cells.is_empty())
            .or_else(|| within().map(|cell| vec![cell]))
            .ok_or_else(|| self.missed(item, "polygon"))
    }

    /// The terrain's cells within `reach` (m) of a line that has these close `points`, and some further off.
    pub fn cells_around(&self, points: impl Iterator<Item = Point>, reach: f64) -> Vec<usize> {
        // A few wide circles cover it. One for each point would hold each cell many times over.
        let mut centres: Vec<_> = points.collect();
        centres.dedup_by(|next, kept| distance(*next, *kept) < reach);
        let circles = centres.into_iter().flat_map(|at| self.cells.within(at, 2.0 * reach + self.cell_size_at(at)));
        let mut cells: Vec<_> = circles.filter(|&cell| self.is_terrain(cell)).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    /// A number, or a raster's mean, for each cell.
    pub fn spread(&self, key: &str, given: &Spread, limits: Limits) -> Result<Vec<f32>> {
        match given {
            Spread::Uniform(value) => Ok(vec![self.inputs.number(key, *value, limits)? as f32; self.cells.count()]),
            Spread::File(_) => Ok(self.cells.means(self.inputs.spread(key, given, self.grid, limits)?)),
        }
    }

    /// The length (m) of a face, over that of a side of the grid's cells.
    pub fn width(&self, face: FaceId) -> f64 {
        self.cells.face_geometry(face).length / self.grid.cell_size
    }

    /// The size (m) of the cell at a point. An item may be drawn about this far from the face or cell that is meant.
    pub fn cell_size_at(&self, point: Point) -> f64 {
        self.cells.at(point).map_or(0.0, |cell| self.cells.size(cell)).max(self.grid.cell_size)
    }

    /// The error for a line or polygon that touches no cell.
    pub fn missed(&self, item: &Item, setting: &str) -> crate::Error {
        let (size, extent) = (self.grid.cell_size, self.grid.bounds());
        let problem = format!(
            "\"{}\" is off the map, or smaller than a cell of {size} m. The terrain covers {extent}.",
            item.name
        );
        self.inputs.error(&item.key(setting), problem).with_code(Code::OffMap)
    }
}
