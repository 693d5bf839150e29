//! Rows of x, y and z. Points that lie on a lattice are its cells; any others are gridded by inverse distance.

mod lattice;
mod parse;
mod scatter;

pub(super) use parse::{is_points, may_be_series};

use super::Input;
use super::raster_source::RasterSource;
use crate::Result;
use crate::geo::{Bounds, Crs, Point};
use crate::small::full_engine;

#[derive(Clone, Copy)]
struct SurveyPoint {
    at: Point,
    height: f32,
}

/// One source for all the files. `cell_size` (m) is that of the result, if it has been chosen.
pub(super) fn open<'a>(files: &[Input], crs: &Crs, cell_size: Option<f64>) -> Result<RasterSource<'a>> {
    full_engine()?;
    let mut points = Vec::new();
    files.iter().try_for_each(|file| parse::read(file, &mut points))?;
    let bounds =
        Bounds::around(points.iter().map(|point| point.at)).filter(|bounds| bounds.width().min(bounds.height()) > 0.0);
    let bounds = bounds.filter(|_| points.len() >= 3).ok_or_else(|| {
        files[0].error("its points cover no area. A terrain needs at least three, which do not lie along x or y.")
    })?;
    match lattice::open(&files[0].name, &points, bounds)? {
        Some(source) => Ok(source),
        None => scatter::open(&files[0].name, points, bounds, crs, cell_size),
    }
}
