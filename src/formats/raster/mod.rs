//! Imports rasters of any format on to one grid.
//!
//! `open` makes a `RasterSource` of each file, `extent` chooses the grid, and `mosaic` reads the sources on to it.
//! They are read a row at a time, so the memory needed depends on the grid's size and not on the files'.

mod buffer;
mod extent;
mod grid_axis;
mod group;
mod info;
mod mosaic;
mod nodata;
mod open;
mod plausibility;
mod terrain;
mod warp;

use group::SourceGroup;
pub use info::RasterInfo;
use mosaic::Mosaic;
use nodata::NodataStatistics;
pub(super) use open::{Format, MESH_EXTENSIONS};
pub use terrain::{CropSystem, Import, Imported, Purpose, Source};

use super::{COMPANIONS, Input, archive};
use crate::geo::{Bounds, Crs, Grid, Raster, Resampling};
use crate::{Error, Result};

/// Reads one raster file, with its own cells and no settings.
pub fn read_raster(name: &str, bytes: &[u8]) -> Result<Raster> {
    Ok(import_terrain(vec![Input::from_bytes(name, bytes)], &Import::default(), &mut |_| {})?.raster)
}

/// Reads a terrain from rasters, points or archives of them, with their companions. `progress` gets the share done.
pub fn import_terrain(files: Vec<Input>, import: &Import, progress: &mut dyn FnMut(f64)) -> Result<Imported> {
    let name = name_of(&files);
    let mut crs = import.crs.clone();
    if let Some(unit) = import.horizontal_unit {
        crs.get_or_insert_default().unit = unit.metres();
    }
    import.read(&name, open::sources(&archive::unpacked(files)?, crs.as_ref(), import.cell_size)?, progress)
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
    let mut sources = open::sources(&archive::unpacked(files)?, None, None)?;
    for source in sources.iter_mut().filter(|source| !source.crs.is_given()) {
        // But a raster that was made from Floodstep's results is in the grid's system.
        let is_on_grid =
            own_crs.needs_reprojecting() && source.bounds(Some).is_some_and(|own| own.meets(grid.bounds()));
        source.crs = if is_on_grid { grid.crs.clone() } else { own_crs.clone() };
    }
    let mut mosaic =
        Mosaic { grid, method, has_lengths, statistics: NodataStatistics::new(None), progress: &mut |_| {} };
    let Some(values) = mosaic.read(&SourceGroup::all(&sources))? else {
        let covered =
            sources.iter().filter_map(|source| source.bounds(Some)).reduce(Bounds::with).unwrap_or(grid.bounds());
        let problem =
            format!("it covers {covered}, and the terrain {}. Give both in one coordinate system.", grid.bounds());
        return Err(Error::at(name, problem));
    };
    Ok(Overlay { values, range: mosaic.statistics.range })
}
