//! Finds the format of each file, and opens it with that format's reader.

use crate::formats::input::HEAD_BYTES;
use crate::formats::raster_source::RasterSource;
use crate::formats::{COMPANIONS, Input, Projection, ascii_grid, geotiff, hgt, mesh, wrong_format, xyz};
use crate::geo::Crs;
use crate::{Diagnostic, Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    GeoTiff,
    AsciiGrid,
    Hgt,
    Mesh,
    Points,
}

pub const MESH_EXTENSIONS: [&str; 4] = ["slf", "ser", "msh", "2dm"];

impl Format {
    /// From a file's name and first bytes.
    pub fn of(file: &Input, head: &[u8]) -> Option<Self> {
        match file.extension().as_str() {
            _ if geotiff::is_tiff(head) => Some(Self::GeoTiff),
            _ if !crate::small::has_full_engine() => None,
            _ if ascii_grid::is_ascii_grid(head) => Some(Self::AsciiGrid),
            _ if mesh::is_mesh(head) => Some(Self::Mesh),
            "hgt" if wrong_format::advice(head).is_none() => Some(Self::Hgt),
            _ => xyz::is_points(head).then_some(Self::Points),
        }
    }
}

/// Opens the rasters among some files, after archives are unpacked. `cell_size` (m) guides the gridding of points.
pub fn sources<'a>(files: &[Input<'a>], crs: Option<&Crs>, cell_size: Option<f64>) -> Result<Vec<RasterSource<'a>>> {
    let (mut sources, mut points, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    // Overviews (.ovr) and masks (.msk) are TIFFs too, but are not tiles.
    for file in
        files.iter().filter(|file| !["ovr", "msk"].iter().chain(&COMPANIONS).any(|&end| end == file.extension()))
    {
        let head = file.head(HEAD_BYTES)?;
        let mut source = match Format::of(file, &head) {
            Some(Format::GeoTiff) => geotiff::open(file, files)?,
            Some(Format::AsciiGrid) => ascii_grid::open(file)?,
            Some(Format::Hgt) => hgt::open(file)?,
            Some(Format::Mesh) => mesh::open(file, crs.unwrap_or(&Projection::beside(file, files)?.crs), cell_size)?,
            Some(Format::Points) => {
                points.push(file.clone());
                continue;
            }
            None => {
                unknown.push((file, head));
                continue;
            }
        };
        complete(&mut source, Projection::beside(file, files)?);
        sources.push(source);
    }
    // A tile that failed to download must not become a hole in the terrain. Read-me files and metadata are ignored.
    let is_named_as_raster = |file: &Input| ["tif", "tiff", "asc", "hgt", "xyz"].contains(&&*file.extension());
    let is_alone = sources.is_empty() && points.is_empty() && unknown.len() == 1;
    if let Some((file, head)) = unknown.iter().find(|(file, _)| is_alone || is_named_as_raster(file)) {
        return Err(not_a_raster(file, head));
    }
    // Tables beside rasters are more likely an index or check points than the terrain.
    points.retain(|file| sources.is_empty() || is_named_as_raster(file));
    if let Some(first) = points.first() {
        let projection = Projection::beside(first, files)?;
        let mut source = xyz::open(&points, crs.unwrap_or(&projection.crs), cell_size)?;
        complete(&mut source, projection);
        sources.push(source);
    }
    if sources.is_empty() {
        let names: Vec<_> = files.iter().take(3).map(|file| file.name.as_str()).collect();
        let problem =
            "there is no terrain among these. Give a GeoTIFF, an ESRI ASCII grid, an SRTM .hgt file, points or a mesh.";
        return Err(Error::at(if names.is_empty() { "the files".into() } else { names.join(", ") }, problem));
    }
    Ok(sources)
}

fn not_a_raster(file: &Input, head: &[u8]) -> Error {
    if ["zip", "gz"].contains(&&*file.extension()) && wrong_format::advice(head).is_none() {
        return file.error("it is named as an archive, but is none, or is damaged. Download or copy it again.");
    }
    if MESH_EXTENSIONS.contains(&&*file.extension())
        && wrong_format::advice(head).is_none()
        && let Err(error) = mesh::read_mesh(file)
    {
        return error;
    }
    let advice = format!(
        "this is neither a GeoTIFF nor an ESRI ASCII grid, which begins with ncols and nrows, nor rows of x, y and z. If \
         it is another kind of raster, convert it: gdal_translate \"{}\" out.tif",
        file.name
    );
    file.error(wrong_format::advice(head).unwrap_or(&advice))
}

/// Fills in what the file does not say itself from its `.prj`.
fn complete(source: &mut RasterSource, prj: Projection) {
    if !source.crs.is_given() && (prj.crs.is_given() || prj.crs.unit != 1.0) {
        source.crs = prj.crs;
    }
    source.vertical_unit = source.vertical_unit.or(prj.vertical_unit);
    source.notes.extend(prj.note.map(Diagnostic::note));
}
