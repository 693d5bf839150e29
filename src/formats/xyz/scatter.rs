//! Grids scattered points by inverse distance (Shepard 1968), as HyFlux2 does. The paper gives no figures, so the power
//! of two and the number of neighbours are ours.
//!
//! The k-d tree is ours because it sorts the points in place: a library's would add an index to as many as 30 million.

use super::SurveyPoint;
use crate::formats::raster_source::{Pixels, RasterSource, RowSink, Window, is_impossible};
use crate::geo::{Affine, Bounds, Crs, Point};
use crate::{Code, Diagnostic, Error, Result};

const NEIGHBOURS: usize = 8;

struct Scatter {
    /// A k-d tree: each slice's middle point divides the others, by x and y in turn. x is multiplied by `x_scale`.
    points: Vec<SurveyPoint>,
    /// The length of a unit of x, in units of y: below 1 for longitude and latitude.
    x_scale: f64,
    placement: Affine,
}

pub(super) fn open<'a>(
    name: &str,
    mut points: Vec<SurveyPoint>,
    bounds: Bounds,
    crs: &Crs,
    cell_size: Option<f64>,
) -> Result<RasterSource<'a>> {
    points.retain(|point| !point.height.is_nan() && !is_impossible(point.height, 1.0));
    if points.is_empty() {
        return Err(Error::at(name, "no point has a height. Export them again."));
    }
    let x_scale = if crs.is_degrees { libm::cos(bounds.centre()[1].to_radians()).max(0.01) } else { 1.0 };
    let unit = crs.metres_in_unit();
    let spacing = (bounds.width() * x_scale * bounds.height() / points.len() as f64).sqrt();
    let spacing: f64 = format!("{spacing:.1e}").parse().unwrap_or(spacing);
    // A cell much larger than the spacing is the mean of several pixels.
    let side = cell_size.map_or(spacing, |size| size / unit / (size / unit / spacing).round().clamp(1.0, 4.0));
    let (dx, count) = (side / x_scale, points.len());
    // The outermost points are centres of cells.
    let size = [(bounds.width() / dx).round() + 1.0, (bounds.height() / side).round() + 1.0];
    let placement = Affine::north_up([bounds.west - 0.5 * dx, bounds.north + 0.5 * side], [dx, side]);
    points.iter_mut().for_each(|point| point.at[0] *= x_scale);
    build(&mut points, 0);
    let note = format!(
        "Its {count} scattered points, about {} m apart, are gridded by inverse distance. Ground far from any point is a guess.",
        (spacing * unit) as f32
    );
    Ok(RasterSource {
        notes: vec![Diagnostic::note(note).with_code(Code::ScatteredPoints)],
        ..RasterSource::new(name, "XYZ points", size, placement, Scatter { points, x_scale, placement })?
    })
}

fn build(points: &mut [SurveyPoint], axis: usize) {
    if points.len() > 1 {
        let order = |a: &SurveyPoint, b: &SurveyPoint| {
            a.at[axis].total_cmp(&b.at[axis]).then(a.at[1 - axis].total_cmp(&b.at[1 - axis]))
        };
        let (low, _, high) = points.select_nth_unstable_by(points.len() / 2, order);
        build(low, 1 - axis);
        build(high, 1 - axis);
    }
}

/// Squared distances and heights, nearest first.
type Nearest = [(f64, f32); NEIGHBOURS];

fn search(points: &[SurveyPoint], axis: usize, at: Point, nearest: &mut Nearest) {
    let (low, [middle, high @ ..]) = points.split_at(points.len() / 2) else { return };
    let offsets = [at[0] - middle.at[0], at[1] - middle.at[1]];
    let (near, far) = if offsets[axis] < 0.0 { (low, high) } else { (high, low) };
    search(near, 1 - axis, at, nearest);
    if offsets[axis] * offsets[axis] < nearest[NEIGHBOURS - 1].0 {
        let squared = offsets[0] * offsets[0] + offsets[1] * offsets[1];
        if let Some(place) = nearest.iter().position(|other| squared < other.0) {
            nearest[place..].rotate_right(1);
            nearest[place] = (squared, middle.height);
        }
        search(far, 1 - axis, at, nearest);
    }
}

impl Scatter {
    fn height(&self, [x, y]: Point) -> f32 {
        let mut nearest = [(f64::INFINITY, 0.0); NEIGHBOURS];
        search(&self.points, 0, [x * self.x_scale, y], &mut nearest);
        let weighted = nearest.iter().map(|&(squared, height)| (1.0 / (squared + 1e-30), f64::from(height)));
        let (sum, total) =
            weighted.fold((0.0, 0.0), |(sum, total), (weight, height)| (sum + weight * height, total + weight));
        (sum / total) as f32
    }
}

impl Pixels for Scatter {
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()> {
        window.sample(self.placement, sink, |point| self.height(point))
    }
}
