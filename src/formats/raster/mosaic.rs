//! Brings any number of sources on to one grid.
//!
//! The sources of a group are read into one buffer in their own coordinate system, so they join with no seam. If that
//! buffer's cells are not the grid's, it is then resampled or warped.

use super::buffer::ResamplingBuffer;
use super::grid_axis::GridAxis;
use super::group::SourceGroup;
use super::nodata::NodataStatistics;
use super::warp::Warp;
use crate::formats::raster_source::RasterSource;
use crate::geo::{Grid, Raster, Resampling, Transform};
use crate::{Code, Error, Result};

pub struct Mosaic<'a> {
    pub grid: &'a Grid,
    pub method: Resampling,
    /// Whether the values are lengths, to be turned into metres.
    pub has_lengths: bool,
    pub statistics: NodataStatistics,
    /// Called with the share of the work that is done.
    pub progress: &'a mut dyn FnMut(f64),
}

/// The most source cells that one import reads.
const MAX_READ_CELLS: u64 = 2_000_000_000;

impl Mosaic<'_> {
    /// The grid's values, or `None` if no source overlaps the grid.
    pub fn read(&mut self, groups: &[SourceGroup]) -> Result<Option<Vec<f32>>> {
        let values = self.read_once(groups)?;
        let Some(statistics) = self.statistics.for_second_pass() else { return Ok(values) };
        self.statistics = statistics;
        self.read_once(groups)
    }

    fn read_once(&mut self, groups: &[SourceGroup]) -> Result<Option<Vec<f32>>> {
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

    fn read_group(&mut self, group: &SourceGroup, shares: [f64; 2]) -> Result<Option<Vec<f32>>> {
        let (grid, first, pixels) = (self.grid, group.sources[0], group.pixels());
        let transform = Transform::new(&grid.crs, &first.crs).ok_or_else(|| unrelated(first, grid))?;
        if !group.is_aligned(&transform) {
            let Some(warp) = Warp::new(grid, &transform, group) else { return Ok(None) };
            // Buffer cells two thirds as wide as the grid's lose little detail, and take only a few times its memory.
            let sizes =
                [0, 1].map(|axis| ((warp.cell[axis] / pixels[axis].step.abs() / 1.5 * 16.0).round() / 16.0).max(1.0));
            let axes = group.axes(warp.bounds, sizes);
            return Ok(self
                .read_into_buffer(group, axes, shares)?
                .map(|values| warp.resample(&values, axes, self.method)));
        }
        let own = [
            GridAxis { start: grid.west, step: grid.cell_size, cells: grid.width },
            GridAxis { start: grid.north, step: -grid.cell_size, cells: grid.height },
        ];
        let ratios = pixels.map(|pixels| grid.cell_size / pixels.step.abs());
        // A cell's class is the commonest among up to three samples along each axis.
        let fine = group.axes(grid.bounds(), ratios.map(|ratio| (ratio / 3.0).max(1.0)));
        let axes = [0, 1].map(|axis| {
            if self.method == Resampling::Mean && ratios[axis] > 1.0 - 1e-9 { own[axis] } else { fine[axis] }
        });
        Ok(self.read_into_buffer(group, axes, shares)?.map(|values| {
            if axes == own {
                return values;
            }
            let [across, down] = axes;
            let (west, north, cell_size) = (across.start, down.start, across.step);
            let buffer = Raster {
                grid: Grid { width: across.cells, height: down.cells, cell_size, west, north, crs: Default::default() },
                values,
            };
            buffer.resampled_from_rows_of(-down.step, grid, self.method).values
        }))
    }

    fn read_into_buffer(
        &mut self,
        group: &SourceGroup,
        axes: [GridAxis; 2],
        [from, to]: [f64; 2],
    ) -> Result<Option<Vec<f32>>> {
        let name = &group.sources[0].name;
        let mut buffer = ResamplingBuffer::new(name, axes, self.method)?;
        let overlap = |buffer: &ResamplingBuffer, source: &RasterSource| {
            buffer.overlap(&group.placement(source), [source.width, source.height])
        };
        let windows = group.sources.iter().map(|source| overlap(&buffer, source).window());
        let total: u64 = windows.map(|window| window.columns.len() as u64 * window.rows.len() as u64).sum();
        if total > MAX_READ_CELLS {
            let problem = format!(
                "it is too large: {total} cells would be read, and the limit is {MAX_READ_CELLS}. Set a smaller crop."
            );
            let error = Error::at(name, problem).with_code(Code::TooLarge).with_setting("crop");
            return Err(error.with_value("limit", MAX_READ_CELLS as f64));
        }
        let (mut done, mut reported) = (0, 0);
        for source in &group.sources {
            let overlap = overlap(&buffer, source);
            let (window, unit) =
                (overlap.window(), source.vertical_unit.filter(|_| self.has_lengths).map_or(1.0, |unit| unit.metres()));
            if window.columns.is_empty() || window.rows.is_empty() {
                continue;
            }
            source.pixels.read(&window, &mut |row, first, values| {
                let columns = first.max(window.columns.start)..(first + values.len()).min(window.columns.end);
                if columns.is_empty() || !window.rows.contains(&row) {
                    return;
                }
                let values = &mut values[columns.start - first..columns.end - first];
                self.statistics.mask_and_convert(values, unit);
                buffer.add_row(&overlap, row, columns.start, values);
                done += values.len() as u64;
                if done - reported > total / 200 {
                    reported = done;
                    (self.progress)(from + (to - from) * done as f64 / total as f64);
                }
            })?;
        }
        Ok((total > 0).then(|| buffer.finish()))
    }
}

fn unrelated(source: &RasterSource, grid: &Grid) -> Error {
    let [own, other] = [&source.crs, &grid.crs].map(|crs| crs.name().unwrap_or("an unknown system".into()));
    let problem = format!(
        "it is in {own} and the terrain in {other}, and one cannot be turned into the other. Set the terrain's crs, or \
         give all the files in one coordinate system."
    );
    Error::at(&source.name, problem).with_code(Code::UnknownCrs).with_setting("crs")
}
