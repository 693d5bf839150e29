//! What the raster formats share. Each describes a `Sheet`; `mosaic` reads sheets on to a grid, a row at a time, so
//! that memory follows the result and not the files; `terrain` chooses that grid.

mod canvas;
mod info;
mod layout;
mod mosaic;
mod nodata;
mod plausibility;
pub(crate) mod sheet;
mod terrain;
mod warp;

pub use info::RasterInfo;
pub(crate) use layout::round_sizes;
use mosaic::{Group, Mosaic};
use nodata::Census;
pub(super) use nodata::is_impossible;
pub use sheet::COMPANIONS;
pub(crate) use sheet::Sheet;
pub(super) use sheet::other_format;
pub use terrain::{CropSystem, Import, Imported, Purpose, Source};

use super::{Input, archive};
use crate::geo::{Bounds, Crs, Grid, Raster, Resampling};
use crate::{Error, Result};

/// Reads one raster file, with its own cells and no settings.
pub fn read_raster(name: &str, bytes: &[u8]) -> Result<Raster> {
    Ok(import_terrain(vec![Input::from_bytes(name, bytes)], &Import::default(), &mut |_| {})?.raster)
}

/// Reads a terrain from rasters, points or archives of them, with their companions. `progress` is told the share done.
pub fn import_terrain(files: Vec<Input>, import: &Import, progress: &mut dyn FnMut(f64)) -> Result<Imported> {
    let name = name_of(&files);
    let mut crs = import.crs.clone();
    if let Some(unit) = import.horizontal_unit {
        crs.get_or_insert_default().unit = unit.metres();
    }
    import.read(&name, sheet::open(&archive::unpacked(files)?, crs.as_ref(), import.cell_size)?, progress)
}

pub(super) fn is_raster(head: &[u8]) -> bool {
    super::geotiff::is_tiff(head) || super::ascii_grid::is_ascii_grid(head)
}

fn name_of(files: &[Input]) -> String {
    let mut names = files.iter().filter(|file| !COMPANIONS.contains(&&*file.extension())).map(|file| &file.name);
    match (names.next().or(files.first().map(|file| &file.name)), names.count()) {
        (None, _) => "the terrain".into(),
        (Some(first), 0) => first.clone(),
        (Some(first), others) => format!("{first} and {others} more"),
    }
}

/// A raster's values on a terrain's grid.
pub struct Overlay {
    /// NaN where it has none.
    pub values: Vec<f32>,
    /// The least and greatest that were read, before any averaging.
    pub range: [f32; 2],
}

/// Reads depths, roughness or classes on to a `grid`. A raster that names no system is taken to be in `own_crs`, that of
/// the terrain's files. `has_lengths` says whether a unit of height that it names applies to its values.
pub fn read_overlay(
    files: Vec<Input>,
    grid: &Grid,
    own_crs: &Crs,
    method: Resampling,
    has_lengths: bool,
) -> Result<Overlay> {
    let name = name_of(&files);
    let mut sheets = sheet::open(&archive::unpacked(files)?, None, None)?;
    for sheet in sheets.iter_mut().filter(|sheet| !sheet.crs.is_given()) {
        // One that was made from our own results is in the grid's system instead.
        let is_on_grid = own_crs.needs_reprojecting() && sheet.bounds(Some).is_some_and(|own| own.meets(grid.bounds()));
        sheet.crs = if is_on_grid { grid.crs.clone() } else { own_crs.clone() };
    }
    let mut mosaic = Mosaic { grid, method, has_lengths, census: Census::new(None), progress: &mut |_| {} };
    let Some(values) = mosaic.read(&Group::all(&sheets))? else {
        let covered =
            sheets.iter().filter_map(|sheet| sheet.bounds(Some)).reduce(Bounds::with).unwrap_or(grid.bounds());
        let problem =
            format!("it covers {covered}, and the terrain {}. Give both in one coordinate system.", grid.bounds());
        return Err(Error::at(name, problem));
    };
    Ok(Overlay { values, range: mosaic.census.range })
}
