//! Resamples a buffer that is rotated against the grid, or is in another coordinate system.

use super::grid_axis::GridAxis;
use super::group::SourceGroup;
use crate::geo::{Bounds, Grid, Point, Resampling, Transform};

/// Points are projected exactly at most this many cells and metres apart, and interpolated in between. Over 4 km the
/// error is about 0.3 m. Only cells of 250 m or more have so long a stride, so that is under a hundredth of a cell.
const MAX_STRIDE: (f64, f64) = (16.0, 4000.0);

pub struct Warp<'a> {
    grid: &'a Grid,
    /// The frame's coordinates of every `stride`th corner of the grid, in rows of `across`; NaN where there are none.
    lattice: Vec<Point>,
    across: usize,
    stride: f64,
    /// What the grid covers in the frame, and how far one of its cells reaches along each of the frame's axes.
    pub bounds: Bounds,
    pub cell: [f64; 2],
}

impl<'a> Warp<'a> {
    /// `transform` goes from the grid's system to the group's.
    pub fn new(grid: &'a Grid, transform: &Transform, group: &SourceGroup) -> Option<Self> {
        let stride = (MAX_STRIDE.1 / grid.cell_size).clamp(1.0, MAX_STRIDE.0).floor();
        let [across, down] = [grid.width, grid.height].map(|cells| (cells as f64 / stride).ceil() as usize + 1);
        let (pixels, is_degrees) = (group.pixels(), group.sources[0].crs.is_degrees);
        let middle = group.to_frame.inverse().apply(group.bounds().centre())[0];
        let corner = |index: usize| {
            let [right, below] = [index % across, index / across].map(|steps| steps as f64 * stride * grid.cell_size);
            let [x, y] = transform.apply([grid.west + right, grid.north - below].map(|value| value / grid.crs.unit))?;
            // A source's longitudes may run past 180°.
            let point =
                group.to_frame.apply([if is_degrees { x + ((middle - x) / 360.0).round() * 360.0 } else { x }, y]);
            // Rounded, so that the last bits of the platform's sines make no difference.
            Some([0, 1].map(|axis| (point[axis] / pixels[axis].step * 4096.0).round() / 4096.0 * pixels[axis].step))
        };
        let lattice: Vec<_> = (0..across * down).map(|index| corner(index).unwrap_or([f64::NAN; 2])).collect();
        let bounds = Bounds::around(lattice.iter().copied().filter(|point| !point[0].is_nan()))?;
        let at = (down - 1) / 2 * across + (across - 1) / 2;
        let cell = [0, 1].map(|axis| {
            let [right, below] = [at + 1, at + across].map(|next| lattice[next][axis] - lattice[at][axis]);
            (right * right + below * below).sqrt() / stride
        });
        Some(Self { grid, lattice, across, stride, bounds, cell })
    }

    /// The frame's coordinates of a column and a row.
    fn locate(&self, column: f64, row: f64) -> Point {
        let (x, y) = (column / self.stride, row / self.stride);
        let at = y as usize * self.across + x as usize;
        let mix = |a: Point, b: Point, share: f64| [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share);
        let along = |at: usize| mix(self.lattice[at], self.lattice[at + 1], x.fract());
        mix(along(at), along(at + self.across), y.fract())
    }

    pub fn resample(&self, values: &[f32], axes: [GridAxis; 2], method: Resampling) -> Vec<f32> {
        let is_coarser = (0..2).any(|axis| self.cell[axis] > 1.25 * axes[axis].step.abs());
        let cell = |cell: usize| {
            let (column, row) = ((cell % self.grid.width) as f64, (cell / self.grid.width) as f64);
            let at = |[x, y]: Point| sample(values, axes, self.locate(column + x, row + y), method);
            let Some(centre) = at([0.5, 0.5]) else { return f32::NAN };
            if method == Resampling::Class || !is_coarser {
                return centre as f32;
            }
            let quarters = [[0.25, 0.25], [0.75, 0.25], [0.25, 0.75], [0.75, 0.75]];
            (quarters.into_iter().map(|spot| at(spot).unwrap_or(centre)).sum::<f64>() / 4.0) as f32
        };
        (0..self.grid.cells()).map(cell).collect()
    }
}

/// Bilinear interpolation among the neighbours that have data. `None` if the cell under the point has no data.
fn sample(values: &[f32], [across, down]: [GridAxis; 2], point: Point, method: Resampling) -> Option<f64> {
    let value = |x: f64, y: f64| {
        let is_inside = (0.0..across.cells as f64).contains(&x) && (0.0..down.cells as f64).contains(&y);
        is_inside.then(|| f64::from(values[y as usize * across.cells + x as usize])).filter(|value| !value.is_nan())
    };
    let (x, y) = (across.position(point[0]), down.position(point[1]));
    let nearest = value(x, y)?;
    if method == Resampling::Class {
        return Some(nearest);
    }
    let (left, top, mut sum, mut total) = ((x - 0.5).floor(), (y - 0.5).floor(), 0.0, 0.0);
    for (column, row) in [(left, top), (left + 1.0, top), (left, top + 1.0), (left + 1.0, top + 1.0)] {
        let weight = (1.0 - (x - 0.5 - column).abs()) * (1.0 - (y - 0.5 - row).abs());
        if let Some(value) = value(column, row) {
            (sum, total) = (sum + value * weight, total + weight);
        }
    }
    Some(sum / total)
}
