//! Brings any number of sheets on to one grid.
//!
//! Sheets whose rows run alike are read on to one canvas in their own system, so they join with no seam. Where that
//! canvas is not already the grid, it is then resampled or warped.

use super::canvas::{Canvas, Ruler};
use super::nodata::Census;
use super::sheet::Sheet;
use super::warp::Warp;
use crate::geo::{Affine, Bounds, Grid, Raster, Resampling, Transform, snap};
use crate::{Code, Error, Result};

/// Sheets in one system whose rows run the same way.
pub struct Group<'a> {
    pub sheets: Vec<&'a Sheet<'a>>,
    /// From their system's own coordinates to a frame in which they are upright: metres, where they already were.
    pub to_frame: Affine,
}

impl<'a> Group<'a> {
    /// The finest sheet comes first in each.
    pub fn all(sheets: &'a [Sheet<'a>]) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        for sheet in sheets {
            let fits =
                |group: &&mut Self| group.sheets[0].crs.is_same_as(&sheet.crs) && group.placement(sheet).is_upright();
            match groups.iter_mut().find(fits) {
                Some(group) => group.sheets.push(sheet),
                None => {
                    let to_frame = match sheet.placement.is_upright() {
                        true => Affine::scale(sheet.crs.unit),
                        false => sheet.placement.inverse().then(&Affine::north_up([0.0; 2], [1.0; 2])),
                    };
                    groups.push(Self { sheets: vec![sheet], to_frame });
                }
            }
        }
        let area = |sheet: &Sheet| sheet.placement.determinant().abs();
        groups.iter_mut().for_each(|group| group.sheets.sort_by(|a, b| area(a).total_cmp(&area(b))));
        groups
    }

    pub fn placement(&self, sheet: &Sheet) -> Affine {
        sheet.placement.then(&self.to_frame)
    }

    /// In the frame.
    pub fn bounds(&self) -> Bounds {
        let each = self.sheets.iter().filter_map(|sheet| sheet.bounds(|point| Some(self.to_frame.apply(point))));
        each.reduce(Bounds::with).expect("a group has a sheet")
    }

    /// The finest sheet's pixels, as rulers that run east and south.
    pub fn pixels(&self) -> [Ruler; 2] {
        let Affine { origin, across, down } = self.placement(self.sheets[0]);
        [
            Ruler { start: origin[0], step: across[0].abs(), cells: 0 },
            Ruler { start: origin[1], step: -down[1].abs(), cells: 0 },
        ]
    }

    /// Whether its frame is a grid's own metres, by way of this transform.
    pub fn lies_square(&self, transform: &Transform) -> bool {
        transform.keeps_places() && self.sheets[0].placement.is_upright()
    }

    /// Rulers of cells `sizes` pixels wide over `wanted` and a cell more, as far as the sheets go.
    fn rulers(&self, wanted: Bounds, sizes: [f64; 2]) -> [Ruler; 2] {
        let (own, pixels) = (self.bounds(), self.pixels());
        let spans = [
            ([wanted.west, wanted.east], [own.west, own.east]),
            ([wanted.north, wanted.south], [own.north, own.south]),
        ];
        [0, 1].map(|axis| {
            let (pixels, size, (wanted, own)) = (pixels[axis], sizes[axis], spans[axis]);
            let first = (snap(pixels.place(wanted[0])) - size).max(snap(pixels.place(own[0]))).floor();
            let last = (snap(pixels.place(wanted[1])) + size).min(snap(pixels.place(own[1]))).ceil();
            Ruler {
                start: pixels.start + first * pixels.step,
                step: pixels.step * size,
                cells: ((last - first) / size).ceil() as usize,
            }
        })
    }
}

pub struct Mosaic<'a> {
    pub grid: &'a Grid,
    pub method: Resampling,
    /// Whether the values are lengths, to be turned into metres.
    pub has_lengths: bool,
    pub census: Census,
    /// Is told the share of the work that is done.
    pub progress: &'a mut dyn FnMut(f64),
}

/// The most source cells that one import reads.
const MAX_READ_CELLS: u64 = 2_000_000_000;

impl Mosaic<'_> {
    /// The grid's values; none if no sheet reaches it.
    pub fn read(&mut self, groups: &[Group]) -> Result<Option<Vec<f32>>> {
        let values = self.read_once(groups)?;
        let Some(census) = self.census.second_thoughts() else { return Ok(values) };
        self.census = census;
        self.read_once(groups)
    }

    fn read_once(&mut self, groups: &[Group]) -> Result<Option<Vec<f32>>> {
        let mut joined: Option<Vec<f32>> = None;
        for (index, group) in groups.iter().enumerate() {
            let shares = [index, index + 1].map(|done| done as f64 / groups.len() as f64);
            match (self.read_group(group, shares)?, &mut joined) {
                (Some(values), Some(joined)) => joined
                    .iter_mut()
                    .zip(values)
                    .filter(|(cell, _)| cell.is_nan())
                    .for_each(|(cell, value)| *cell = value),
                (values, _) => joined = joined.or(values),
            }
        }
        Ok(joined)
    }

    fn read_group(&mut self, group: &Group, shares: [f64; 2]) -> Result<Option<Vec<f32>>> {
        let (grid, first, pixels) = (self.grid, group.sheets[0], group.pixels());
        let transform = Transform::new(&grid.crs, &first.crs).ok_or_else(|| unrelated(first, grid))?;
        if !group.lies_square(&transform) {
            let Some(warp) = Warp::new(grid, &transform, group) else { return Ok(None) };
            // Cells of two thirds of the grid's lose little, and keep the canvas within a few times the result.
            let sizes =
                [0, 1].map(|axis| ((warp.cell[axis] / pixels[axis].step.abs() / 1.5 * 16.0).round() / 16.0).max(1.0));
            let rulers = group.rulers(warp.bounds, sizes);
            return Ok(self.paint(group, rulers, shares)?.map(|values| warp.gather(&values, rulers, self.method)));
        }
        let own = [
            Ruler { start: grid.west, step: grid.cell_size, cells: grid.width },
            Ruler { start: grid.north, step: -grid.cell_size, cells: grid.height },
        ];
        let ratios = pixels.map(|pixels| grid.cell_size / pixels.step.abs());
        // A class is voted on by up to three samples each way.
        let fine = group.rulers(grid.bounds(), ratios.map(|ratio| (ratio / 3.0).max(1.0)));
        let rulers = [0, 1].map(|axis| {
            if self.method == Resampling::Mean && ratios[axis] > 1.0 - 1e-9 { own[axis] } else { fine[axis] }
        });
        Ok(self.paint(group, rulers, shares)?.map(|values| {
            if rulers == own {
                return values;
            }
            let [across, down] = rulers;
            let (west, north, cell_size) = (across.start, down.start, across.step);
            let canvas = Raster {
                grid: Grid { width: across.cells, height: down.cells, cell_size, west, north, crs: Default::default() },
                values,
            };
            canvas.resampled_from_rows_of(-down.step, grid, self.method).values
        }))
    }

    fn paint(&mut self, group: &Group, rulers: [Ruler; 2], [from, to]: [f64; 2]) -> Result<Option<Vec<f32>>> {
        let name = &group.sheets[0].name;
        let mut canvas = Canvas::new(name, rulers, self.method)?;
        let brush = |canvas: &Canvas, sheet: &Sheet| canvas.brush(&group.placement(sheet), [sheet.width, sheet.height]);
        let windows = group.sheets.iter().map(|sheet| brush(&canvas, sheet).window());
        let total: u64 = windows.map(|window| window.columns.len() as u64 * window.rows.len() as u64).sum();
        if total > MAX_READ_CELLS {
            let problem = format!(
                "it is too large: {total} cells would be read, and the limit is {MAX_READ_CELLS}. Set a smaller crop."
            );
            let error = Error::at(name, problem).with_code(Code::TooLarge).with_setting("crop");
            return Err(error.with_value("limit", MAX_READ_CELLS as f64));
        }
        let (mut done, mut told) = (0, 0);
        for sheet in &group.sheets {
            let brush = brush(&canvas, sheet);
            let (window, unit) =
                (brush.window(), sheet.vertical_unit.filter(|_| self.has_lengths).map_or(1.0, |unit| unit.metres()));
            if window.columns.is_empty() || window.rows.is_empty() {
                continue;
            }
            sheet.pixels.read(&window, &mut |row, first, values| {
                let columns = first.max(window.columns.start)..(first + values.len()).min(window.columns.end);
                if columns.is_empty() || !window.rows.contains(&row) {
                    return;
                }
                let values = &mut values[columns.start - first..columns.end - first];
                self.census.take(values, unit);
                canvas.paint(&brush, row, columns.start, values);
                done += values.len() as u64;
                if done - told > total / 200 {
                    told = done;
                    (self.progress)(from + (to - from) * done as f64 / total as f64);
                }
            })?;
        }
        Ok((total > 0).then(|| canvas.finish()))
    }
}

pub fn unrelated(sheet: &Sheet, grid: &Grid) -> Error {
    let [own, other] = [&sheet.crs, &grid.crs].map(|crs| crs.name().unwrap_or("an unknown system".into()));
    let problem = format!(
        "it is in {own} and the terrain in {other}, and one cannot be turned into the other. Set the terrain's crs, or \
         give all the files in one coordinate system."
    );
    Error::at(&sheet.name, problem).with_code(Code::UnknownCrs).with_setting("crs")
}
