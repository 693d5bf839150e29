//! One raster file, as its header describes it. Its values are read later, and only where they are wanted.

use std::ops::Range;
use std::rc::Rc;

use crate::geo::{Affine, Bounds, ClipBoundary, Crs, Mesh, Point, Unit};
use crate::{Diagnostic, Error, Result};

/// The most cells in one raster file, and along one of its sides.
pub const MAX_SOURCE_CELLS: u64 = 4_000_000_000;
const MAX_SOURCE_SIDE: f64 = 1e6;

pub struct RasterSource<'a> {
    pub name: String,
    pub format: &'static str,
    pub width: usize,
    pub height: usize,
    /// From a column and a row, counted from the first pixel's outer corner, to the system's own coordinates.
    pub placement: Affine,
    pub crs: Crs,
    /// The unit of its values, if the file gives one.
    pub vertical_unit: Option<Unit>,
    pub storage: Storage,
    /// Where the terrain was clipped, if an earlier import stored that in the file.
    pub rim: ClipBoundary,
    /// What was assumed or changed in reading, as sentences.
    pub notes: Vec<Diagnostic>,
    /// The triangles that its values are taken from, if it is a mesh.
    pub mesh: Option<Rc<MeshFile>>,
    pub pixels: Box<dyn Pixels + 'a>,
}

pub struct MeshFile {
    /// In the file's own coordinates. It has no heights if the file has none.
    pub mesh: Mesh,
    pub format: &'static str,
    /// What was corrected or left out, as sentences.
    pub notes: Vec<String>,
    /// Problems that may change a flood, as sentences.
    pub warnings: Vec<String>,
}

/// How a file stores its values. Bytes and text could be a picture's shades.
#[derive(Clone, Copy, PartialEq)]
pub enum Storage {
    Bytes,
    Text,
    Other,
}

pub struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Window {
    /// Gives the sink a `height` for the centre of each pixel.
    pub fn sample(&self, placement: Affine, sink: &mut RowSink, height: impl Fn(Point) -> f32) -> Result<()> {
        for row in self.rows.clone() {
            let at = |column: usize| height(placement.apply([column as f64 + 0.5, row as f64 + 0.5]));
            sink(row, self.columns.start, &mut self.columns.clone().map(at).collect::<Vec<_>>());
        }
        Ok(())
    }
}

/// Takes a row, a first column, and the values from there on. Declared nodata is NaN.
pub type RowSink<'a> = dyn FnMut(usize, usize, &mut [f32]) + 'a;

pub trait Pixels {
    /// Gives the sink every pixel of the window once. It may also give pixels outside the window.
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()>;
}

impl<'a> RasterSource<'a> {
    /// A source with no coordinate system, units or notes.
    pub fn new(
        name: &str,
        format: &'static str,
        size: [f64; 2],
        placement: Affine,
        pixels: impl Pixels + 'a,
    ) -> Result<Self> {
        let [width, height] = check_size(name, size)?;
        // Bounds far beyond the Earth's and any flume's, within which cell positions keep their precision.
        let sides = [placement.across, placement.down].map(|[x, y]| x.hypot(y));
        let is_sized = sides.iter().all(|side| (1e-9..1e7).contains(side));
        let is_flat = placement.determinant().abs() < 1e-3 * sides[0] * sides[1];
        if !is_sized || is_flat || !placement.origin.iter().all(|value| value.abs() < 1e9) {
            return Err(Error::at(name, "its corner or its cell size is impossible. Export the raster again."));
        }
        Ok(Self {
            name: name.into(),
            format,
            width,
            height,
            placement,
            crs: Crs::default(),
            vertical_unit: None,
            storage: Storage::Other,
            rim: ClipBoundary::default(),
            notes: Vec::new(),
            mesh: None,
            pixels: Box::new(pixels),
        })
    }

    /// Its bounding box, after `moving` has transformed its coordinates.
    pub fn bounds(&self, mut moving: impl FnMut(Point) -> Option<Point>) -> Option<Bounds> {
        Bounds::new([0.0, 0.0, self.width as f64, self.height as f64])
            .moved(|corner| moving(self.placement.apply(corner)))
    }
}

pub fn check_size(name: &str, [width, height]: [f64; 2]) -> Result<[usize; 2]> {
    if !(width * height <= MAX_SOURCE_CELLS as f64 && width.max(height) <= MAX_SOURCE_SIDE) {
        let problem = format!(
            "the raster is too large: {width} × {height} cells, and the limit is {MAX_SOURCE_CELLS}, or {MAX_SOURCE_SIDE} \
             a side. If it really is that large, crop it: gdal_translate -projwin WEST NORTH EAST SOUTH \"{name}\" out.tif"
        );
        return Err(Error::at(name, problem));
    }
    if width.min(height) < 1.0 {
        return Err(Error::at(name, "the raster has no cells. Export it again."));
    }
    Ok([width as usize, height as usize])
}

/// Whether a value can only be a mark of nodata. No sea is 12 km deep, which rules out -99999 and -3.4e38.
/// `unit` is the metres in one of the value's units.
pub fn is_impossible(value: f32, unit: f32) -> bool {
    value == -9999.0 || value == -32768.0 || value * unit <= -12_000.0 || value >= 1e9
}

/// The cell sizes (m) that are proposed, in rising order.
pub fn round_sizes() -> impl Iterator<Item = f64> {
    (-4..8)
        .flat_map(|power| [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 7.5].map(|digit| format!("{digit}e{power}").parse()))
        .flatten()
}
