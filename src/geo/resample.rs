//! Moves values from one grid to another. Only arithmetic that IEEE 754 fixes is used, so every platform agrees.

use super::{Grid, MAX_CELLS, Raster};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Resampling {
    /// For heights, depths and roughness: the mean by area when coarsening, bilinear when refining.
    Mean,
    /// For codes: the value that covers most of the cell.
    Class,
}

/// Cell edges closer than this share of a cell coincide: files round their corners and cell sizes.
const SAME_EDGE: f64 = 1e-5;

impl Grid {
    /// The grid with the same north-west corner that covers this one, in cells of another size (m).
    pub fn with_cell_size(&self, cell_size: f64) -> Result<Grid> {
        if !(cell_size.is_finite() && cell_size > 0.0) {
            return Err(Error::at("cell_size", format!("{cell_size} is not a length. Give a number above 0.")));
        }
        let count = |cells: usize| snap(cells as f64 * self.cell_size / cell_size).ceil().max(1.0);
        let (width, height) = (count(self.width), count(self.height));
        if width * height > MAX_CELLS as f64 {
            let problem = format!(
                "cells of {cell_size} m make a grid of {width} × {height}, and at most {MAX_CELLS} cells can be \
                 simulated. Choose a larger cell_size, or crop the terrain."
            );
            return Err(Error::at("cell_size", problem));
        }
        Ok(Grid { width: width as usize, height: height as usize, cell_size, ..self.clone() })
    }
}

impl Raster {
    /// These values on another grid in the same coordinate system.
    ///
    /// A cell has data when at least half of the source under it does. So a cell beyond the source has none, but one
    /// that overhangs it does: as a wall it would close the terrain's open edge.
    pub fn resampled(&self, onto: &Grid, method: Resampling) -> Raster {
        self.resampled_from_rows_of(self.grid.cell_size, onto, method)
    }

    /// As [`Raster::resampled`], for oblong cells: `row_height` (m) from north to south.
    pub(crate) fn resampled_from_rows_of(&self, row_height: f64, onto: &Grid, method: Resampling) -> Raster {
        let from = &self.grid;
        let axis = |shift: f64, size: f64, source_cells: usize, cells: usize| -> Vec<Footprint> {
            let edge = |cell: usize| snap((shift + cell as f64 * onto.cell_size) / size);
            (0..cells).map(|cell| Footprint::new(edge(cell), edge(cell + 1), source_cells)).collect()
        };
        let columns = axis(onto.west - from.west, from.cell_size, from.width, onto.width);
        let rows = axis(from.north - onto.north, row_height, from.height, onto.height);

        let mut values = Vec::with_capacity(onto.cells());
        let mut scratch = Vec::new();
        for row in &rows {
            values.extend(columns.iter().map(|column| {
                let under = || self.weighted(&row.areas, &column.areas);
                let balance: f64 = under().map(|(value, area)| if value.is_nan() { -area } else { area }).sum();
                if row.areas.is_empty() || column.areas.is_empty() || balance < -1e-9 {
                    return f32::NAN;
                }
                match method {
                    Resampling::Mean => mean(self.weighted(&row.blend, &column.blend)),
                    Resampling::Class => commonest(under(), &mut scratch),
                }
            }));
        }
        Raster { grid: onto.clone(), values }
    }

    fn weighted<'a>(&'a self, rows: &'a Weights, columns: &'a Weights) -> impl Iterator<Item = (f32, f64)> + 'a {
        rows.iter().flat_map(move |&(row, down)| {
            columns.iter().map(move |&(column, across)| (self.values[row * self.grid.width + column], down * across))
        })
    }
}

/// Source cells along one axis, each with a positive weight.
type Weights = Vec<(usize, f64)>;

/// The source cells that contribute to a new cell, along one axis.
struct Footprint {
    /// The length of each source cell that it covers.
    areas: Weights,
    /// The same, or for a cell finer than the source's, the linear weights of the centres either side of its own.
    blend: Weights,
}

impl Footprint {
    /// The new cell runs from `start` to `end`, counted in source cells, of which there are `cells`.
    fn new(start: f64, end: f64, cells: usize) -> Self {
        let overlaps = |start: f64, end: f64| -> Weights {
            (start as usize..cells.min(end.ceil() as usize))
                .map(|cell| (cell, end.min(cell as f64 + 1.0) - start.max(cell as f64)))
                .filter(|&(_, length)| length > 0.0)
                .collect()
        };
        let centre = 0.5 * (start + end);
        // A window one source cell wide overlaps its two cells by exactly the linear weights.
        Self { areas: overlaps(start, end), blend: overlaps(start.min(centre - 0.5), end.max(centre + 0.5)) }
    }
}

/// A position, in cells, rounded to a cell's edge if it is within `SAME_EDGE` of one.
pub(crate) fn snap(position: f64) -> f64 {
    if (position - position.round()).abs() < SAME_EDGE { position.round() } else { position }
}

fn mean(cells: impl Iterator<Item = (f32, f64)>) -> f32 {
    let (sum, total) = cells
        .filter(|(value, _)| !value.is_nan())
        .fold((-0.0, 0.0), |(sum, total), (value, weight)| (sum + f64::from(value) * weight, total + weight));
    if total > 0.0 { (sum / total) as f32 } else { f32::NAN }
}

/// The value with the largest area; of equals, the lowest. `scratch` is reused between calls.
fn commonest(cells: impl Iterator<Item = (f32, f64)>, scratch: &mut Vec<(f32, f64)>) -> f32 {
    scratch.clear();
    scratch.extend(cells.filter(|(value, _)| !value.is_nan()));
    scratch.sort_by(|a, b| a.0.total_cmp(&b.0));
    let classes = scratch.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|cell| cell.1).sum()));
    classes.fold((f32::NAN, 0.0), |best, class: (f32, f64)| if class.1 > best.1 { class } else { best }).0
}
