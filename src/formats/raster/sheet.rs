//! One raster file, as its header describes it. Its values are read later, and only where they are wanted.

use std::ops::Range;
use std::rc::Rc;

use crate::formats::{Input, MeshFile, ascii_grid, decode_text, geotiff, hgt, mesh, xyz};
use crate::geo::{Affine, Bounds, Crs, Point, Rim, Unit, vertical_unit};
use crate::{Diagnostic, Error, Result};

/// The most cells in one raster file, and along one of its sides.
pub const MAX_SOURCE_CELLS: u64 = 4_000_000_000;
const MAX_SOURCE_SIDE: f64 = 1e6;
const MAX_COMPANION_BYTES: u64 = 1 << 16;

pub struct Sheet<'a> {
    pub name: String,
    pub format: &'static str,
    pub width: usize,
    pub height: usize,
    /// From a column and a row, counted from the first pixel's outer corner, to the system's own coordinates.
    pub placement: Affine,
    pub crs: Crs,
    /// Of its values, if it says.
    pub vertical_unit: Option<Unit>,
    pub storage: Storage,
    /// What an earlier import left in it.
    pub rim: Rim,
    /// What was assumed or changed in reading, as sentences.
    pub notes: Vec<Diagnostic>,
    /// The triangles that its values are taken from, if it is a mesh.
    pub mesh: Option<Rc<MeshFile>>,
    pub pixels: Box<dyn Pixels + 'a>,
}

/// How a file holds its values, as far as that hints at a picture.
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
    pub fn sample(&self, placement: Affine, sink: &mut Sink, height: impl Fn(Point) -> f32) -> Result<()> {
        for row in self.rows.clone() {
            let at = |column: usize| height(placement.apply([column as f64 + 0.5, row as f64 + 0.5]));
            sink(row, self.columns.start, &mut self.columns.clone().map(at).collect::<Vec<_>>());
        }
        Ok(())
    }
}

/// Takes a row, a first column, and the values from there on. Declared nodata is NaN.
pub type Sink<'a> = dyn FnMut(usize, usize, &mut [f32]) + 'a;

pub trait Pixels {
    /// Gives the sink every pixel of the window once, and perhaps others.
    fn read(&self, window: &Window, sink: &mut Sink) -> Result<()>;
}

impl<'a> Sheet<'a> {
    /// With no coordinate system, and nothing else said.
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
            rim: Rim::default(),
            notes: Vec::new(),
            mesh: None,
            pixels: Box::new(pixels),
        })
    }

    /// Its box, after its own coordinates have been moved.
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

/// What a file says of its system, in a `.prj` beside it.
#[derive(Default)]
pub struct Projection {
    pub crs: Crs,
    pub vertical_unit: Option<Unit>,
    pub note: Option<String>,
}

impl Projection {
    pub fn beside(file: &Input, others: &[Input]) -> Result<Self> {
        let Some(prj) = file.companion(others, "prj").filter(|prj| prj.size > 0) else { return Ok(Self::default()) };
        let bytes = prj.whole(MAX_COMPANION_BYTES)?;
        let text = decode_text(&prj.name, &bytes)?;
        if let Some(crs) = Crs::parse(&text) {
            return Ok(Self { crs, vertical_unit: vertical_unit(&text), note: None });
        }
        // Arc/Info's older form is lines of a key and a value.
        let value = |key: &str| {
            let pair = |line: &str| {
                line.trim()
                    .split_once(char::is_whitespace)
                    .map(|(key, value)| (key.to_owned(), value.trim().to_owned()))
            };
            text.lines().filter_map(pair).find(|pair| pair.0.eq_ignore_ascii_case(key)).map(|pair| pair.1)
        };
        let Some(method) = value("projection") else {
            return Err(prj.error("this is not a coordinate system's description. Export it again, or leave it out."));
        };
        let mut crs = if method.eq_ignore_ascii_case("geographic") { Crs::wgs84() } else { Crs::default() };
        crs.unit = value("units").and_then(|name| Unit::named(&name)).map_or(1.0, Unit::metres);
        let note = Some(format!("{} is in Arc/Info's old form, of which only the units are read.", prj.name));
        Ok(Self { crs, vertical_unit: value("zunits").and_then(|name| Unit::named(&name)), note })
    }

    /// Fills in what the sheet does not say itself.
    fn complete(self, sheet: &mut Sheet) {
        if !sheet.crs.is_given() && (self.crs.is_given() || self.crs.unit != 1.0) {
            sheet.crs = self.crs;
        }
        sheet.vertical_unit = sheet.vertical_unit.or(self.vertical_unit);
        sheet.notes.extend(self.note.map(Diagnostic::note));
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    GeoTiff,
    AsciiGrid,
    Hgt,
    Mesh,
    Points,
}

/// The extensions of files that say more about the file of the same name.
pub const COMPANIONS: [&str; 8] = ["prj", "tfw", "tifw", "wld", "shx", "dbf", "cpg", "qpj"];

pub const MESH_EXTENSIONS: [&str; 4] = ["slf", "ser", "msh", "2dm"];

pub const HEAD_BYTES: u64 = 1 << 14;

impl Format {
    /// From a file's name and first bytes.
    pub fn of(file: &Input, head: &[u8]) -> Option<Self> {
        match file.extension().as_str() {
            _ if geotiff::is_tiff(head) => Some(Self::GeoTiff),
            _ if ascii_grid::is_ascii_grid(head) => Some(Self::AsciiGrid),
            _ if mesh::is_mesh(head) => Some(Self::Mesh),
            "hgt" if other_format(head).is_none() => Some(Self::Hgt),
            _ => xyz::is_points(head).then_some(Self::Points),
        }
    }
}

/// The rasters among some files, whose archives are already opened. `cell_size` (m) guides the gridding of points.
pub fn open<'a>(files: &[Input<'a>], crs: Option<&Crs>, cell_size: Option<f64>) -> Result<Vec<Sheet<'a>>> {
    let (mut sheets, mut points, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    // Overviews are TIFFs too.
    for file in
        files.iter().filter(|file| !["ovr", "msk"].iter().chain(&COMPANIONS).any(|&end| end == file.extension()))
    {
        let head = file.head(HEAD_BYTES)?;
        let mut sheet = match Format::of(file, &head) {
            Some(Format::GeoTiff) => geotiff::open(file, files)?,
            Some(Format::AsciiGrid) => ascii_grid::open(file)?,
            Some(Format::Hgt) => hgt::open(file)?,
            Some(Format::Mesh) => mesh::sheet(file, crs.unwrap_or(&Projection::beside(file, files)?.crs), cell_size)?,
            Some(Format::Points) => {
                points.push(file.clone());
                continue;
            }
            None => {
                unknown.push((file, head));
                continue;
            }
        };
        Projection::beside(file, files)?.complete(&mut sheet);
        sheets.push(sheet);
    }
    // A tile that failed to download must not become a hole in the terrain. Read-me files and metadata may be passed over.
    let is_named_as_raster = |file: &Input| ["tif", "tiff", "asc", "hgt", "xyz"].contains(&&*file.extension());
    let is_alone = sheets.is_empty() && points.is_empty() && unknown.len() == 1;
    if let Some((file, head)) = unknown.iter().find(|(file, _)| is_alone || is_named_as_raster(file)) {
        return Err(not_a_raster(file, head));
    }
    // Tables beside rasters are more likely an index or check points than the terrain.
    points.retain(|file| sheets.is_empty() || is_named_as_raster(file));
    if let Some(first) = points.first() {
        let projection = Projection::beside(first, files)?;
        let mut sheet = xyz::open(&points, crs.unwrap_or(&projection.crs), cell_size)?;
        projection.complete(&mut sheet);
        sheets.push(sheet);
    }
    if sheets.is_empty() {
        let names: Vec<_> = files.iter().take(3).map(|file| file.name.as_str()).collect();
        let problem =
            "there is no terrain among these. Give a GeoTIFF, an ESRI ASCII grid, an SRTM .hgt file, points or a mesh.";
        return Err(Error::at(if names.is_empty() { "the files".into() } else { names.join(", ") }, problem));
    }
    Ok(sheets)
}

pub fn not_a_raster(file: &Input, head: &[u8]) -> Error {
    if ["zip", "gz"].contains(&&*file.extension()) && other_format(head).is_none() {
        return file.error("it is named as an archive, but is none, or is damaged. Download or copy it again.");
    }
    if MESH_EXTENSIONS.contains(&&*file.extension())
        && other_format(head).is_none()
        && let Err(error) = mesh::read_mesh(file)
    {
        return error;
    }
    let advice = format!(
        "this is neither a GeoTIFF nor an ESRI ASCII grid, which begins with ncols and nrows, nor rows of x, y and z. If \
         it is another kind of raster, convert it: gdal_translate \"{}\" out.tif",
        file.name
    );
    file.error(other_format(head).unwrap_or(&advice))
}

/// Advice for the files that people most often bring in place of a raster or a series.
pub fn other_format(bytes: &[u8]) -> Option<&'static str> {
    let start = crate::formats::text::decode(&bytes[..bytes.len().min(256)]).trim_start().to_ascii_lowercase();
    Some(match bytes {
        [] => "the file is empty. Copy or export it again.",
        [0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..] | [b'G', b'I', b'F', b'8', ..] => {
            "this is a picture, which holds colours and not heights. Use the elevation model (DEM or DTM) of the place, \
             as a GeoTIFF or an ESRI ASCII grid."
        }
        [b'P', b'K', 3, 4, ..]
        | [0x1f, 0x8b, ..]
        | [0xd0, 0xcf, 0x11, 0xe0, ..]
        | [b'7', b'z', 0xbc, ..]
        | [b'R', b'a', b'r', b'!', ..] => "this is an archive or a workbook. Unpack it, or save the sheet as CSV.",
        [b'L', b'A', b'S', b'F', ..] => "this is a lidar point cloud. Grid its ground points into a GeoTIFF first.",
        _ if ["<!doctype", "<html", "<head", "<body", "<?xml", "<!--"].iter().any(|tag| start.starts_with(tag)) => {
            "this is a web page or a server's message (HTML or XML), not data. The download may have needed a login: \
             fetch it again."
        }
        _ => return None,
    })
}
