//! Recognises points that are the centres of a raster's cells, as portals and GDAL write them.

use super::SurveyPoint;
use crate::formats::input::reserve;
use crate::formats::raster_source::{Pixels, RasterSource, RowSink, Window};
use crate::geo::{Affine, Bounds};
use crate::{Diagnostic, Result};

/// Rounded coordinates may miss their cell's centre by this share of a cell.
const TOLERANCE: f64 = 0.05;
/// Scattered points also lie on a lattice, that of their coordinates' last digit, but it has far more cells than this.
const MAX_CELLS_PER_POINT: f64 = 20.0;

struct Cells {
    values: Vec<f32>,
    width: usize,
}

/// The spacing and the number of the lines along one axis, if the points lie on evenly spaced ones.
fn lines(points: &[SurveyPoint], axis: usize) -> Option<(f64, f64)> {
    let mut places: Vec<f64> = points.iter().map(|point| point.at[axis]).collect();
    places.sort_unstable_by(f64::total_cmp);
    places.dedup();
    let mut gaps: Vec<f64> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let middle = (gaps.len() - 1) / 2;
    let usual = *gaps.select_nth_unstable_by(middle, f64::total_cmp).1;
    let steps: f64 = gaps.iter().map(|gap| (gap / usual).round()).sum();
    let spacing = (places[places.len() - 1] - places[0]) / steps;
    let is_on_line = |place: &f64| ((place - places[0]) / spacing + TOLERANCE).fract() <= 2.0 * TOLERANCE;
    places.iter().all(is_on_line).then_some((spacing, steps + 1.0))
}

pub(super) fn open<'a>(name: &str, points: &[SurveyPoint], bounds: Bounds) -> Result<Option<RasterSource<'a>>> {
    let Some(((dx, width), (dy, height))) = lines(points, 0).zip(lines(points, 1)) else { return Ok(None) };
    if width * height > MAX_CELLS_PER_POINT * points.len() as f64 || dx.max(dy) > 4.0 * dx.min(dy) {
        return Ok(None);
    }
    let mut values = reserve(name, (width * height) as u64)?;
    values.resize((width * height) as usize, f32::NAN);
    let (mut is_given, columns) = (vec![false; values.len()], width as usize);
    for SurveyPoint { at: [x, y], height } in points {
        let cell = ((bounds.north - y) / dy).round() as usize * columns + ((x - bounds.west) / dx).round() as usize;
        (values[cell], is_given[cell]) = (*height, true);
    }
    // In a true raster, rows break only at the outline and at holes, and cells repeat only along the seams of tiles.
    let given = is_given.iter().filter(|&&is_given| is_given).count();
    let runs = is_given.windows(2).filter(|pair| pair[1] && !pair[0]).count();
    if runs * 5 > given || given * 20 < points.len() * 19 {
        return Ok(None);
    }
    let placement = Affine::north_up([bounds.west - 0.5 * dx, bounds.north + 0.5 * dy], [dx, dy]);
    let source = RasterSource::new(name, "XYZ points", [width, height], placement, Cells { values, width: columns })?;
    Ok(Some(RasterSource {
        notes: vec![Diagnostic::note(format!("Its {} points lie on a lattice, and are taken as cells.", points.len()))],
        ..source
    }))
}

impl Pixels for Cells {
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()> {
        window.rows.clone().for_each(|row| sink(row, 0, &mut self.values[row * self.width..][..self.width].to_vec()));
        Ok(())
    }
}
