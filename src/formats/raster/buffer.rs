//! Sums the rows of one or more sources, as they are read, into cells no finer than the result needs.

use std::ops::Range;

use super::grid_axis::GridAxis;
use crate::Result;
use crate::formats::input::reserve;
use crate::formats::raster_source::Window;
use crate::geo::{Affine, Resampling, snap};

pub struct ResamplingBuffer {
    pub axes: [GridAxis; 2],
    method: Resampling,
    cells: Vec<CellSum>,
}

/// For a mean: the sum of value times area, and the areas with and without data, as shares of the cell.
/// For a class: `sum` is the code at the cell's centre.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
struct CellSum {
    sum: f64,
    data: f64,
    missing: f32,
}

/// How a source's pixels overlap the buffer's cells, along one axis.
struct AxisOverlap {
    pixels: Range<usize>,
    /// The index in `shares` at which each pixel's entries begin, and then the length of `shares`.
    starts: Vec<usize>,
    /// A cell, and the length of it that the pixel covers.
    shares: Vec<(usize, f64)>,
}

impl AxisOverlap {
    fn new(pixels: GridAxis, cells: GridAxis, method: Resampling) -> Self {
        let [a, b] = [cells.start, cells.end()].map(|edge| snap(pixels.position(edge)).clamp(0.0, pixels.cells as f64));
        let mut overlap =
            Self { pixels: a.min(b) as usize..a.max(b).ceil() as usize, starts: vec![0], shares: Vec::new() };
        for pixel in overlap.pixels.clone() {
            let [a, b] = [pixel, pixel + 1].map(|edge| snap(cells.position(pixels.start + edge as f64 * pixels.step)));
            let (low, high) = (a.min(b), a.max(b));
            let share = |cell: usize| match method {
                Resampling::Mean => high.min(cell as f64 + 1.0) - low.max(cell as f64),
                Resampling::Class => f64::from(u8::from((low..high).contains(&(cell as f64 + 0.5)))),
            };
            let touched = low as usize..cells.cells.min(high.ceil() as usize);
            overlap.shares.extend(touched.map(|cell| (cell, share(cell))).filter(|share| share.1 > 0.0));
            overlap.starts.push(overlap.shares.len());
        }
        overlap
    }

    fn of(&self, pixel: usize) -> &[(usize, f64)] {
        let index = pixel - self.pixels.start;
        &self.shares[self.starts[index]..self.starts[index + 1]]
    }
}

/// How a source's pixels overlap the buffer's cells, along both axes.
pub struct SourceOverlap {
    axes: [AxisOverlap; 2],
}

impl SourceOverlap {
    pub fn window(&self) -> Window {
        Window { columns: self.axes[0].pixels.clone(), rows: self.axes[1].pixels.clone() }
    }
}

impl ResamplingBuffer {
    pub fn new(name: &str, axes: [GridAxis; 2], method: Resampling) -> Result<Self> {
        let mut cells = reserve(name, axes[0].cells as u64 * axes[1].cells as u64)?;
        cells.resize(axes[0].cells * axes[1].cells, CellSum::default());
        Ok(Self { axes, method, cells })
    }

    /// For a source of `size` pixels. Its `placement` must be unrotated, and in the buffer's coordinates.
    pub fn overlap(&self, placement: &Affine, size: [usize; 2]) -> SourceOverlap {
        let steps = [placement.across[0], placement.down[1]];
        let pixels = |axis: usize| GridAxis { start: placement.origin[axis], step: steps[axis], cells: size[axis] };
        SourceOverlap { axes: [0, 1].map(|axis| AxisOverlap::new(pixels(axis), self.axes[axis], self.method)) }
    }

    /// Adds a piece of a row, which lies within the overlap's window.
    pub fn add_row(
        &mut self,
        SourceOverlap { axes: [columns, rows] }: &SourceOverlap,
        row: usize,
        first: usize,
        values: &[f32],
    ) {
        let width = self.axes[0].cells;
        for &(row, down) in rows.of(row) {
            let cells = &mut self.cells[row * width..][..width];
            for (pixel, &value) in (first..).zip(values) {
                for &(column, across) in columns.of(pixel) {
                    let (cell, area) = (&mut cells[column], across * down);
                    match self.method {
                        _ if value.is_nan() => cell.missing += area as f32,
                        Resampling::Mean => {
                            (cell.sum, cell.data) = (cell.sum + f64::from(value) * area, cell.data + area)
                        }
                        Resampling::Class => (cell.sum, cell.data) = (value.into(), 1.0),
                    }
                }
            }
        }
    }

    /// A cell has data when at least half of the source under it does. One tile's blank margin may overlap the next.
    pub fn finish(self) -> Vec<f32> {
        let value = |&CellSum { sum, data, missing }: &CellSum| {
            if data > 0.0 && data >= f64::from(missing.min(0.5)) - 1e-6 { (sum / data) as f32 } else { f32::NAN }
        };
        self.cells.iter().map(value).collect()
    }
}
