//! Says what a file holds, and how it was understood.

use std::fmt;

use serde::Serialize;

use super::input::HEAD_BYTES;
use super::raster::{Format, MESH_EXTENSIONS};
use super::series_info::{SeriesInfo, inspect_series};
use super::{
    COMPANIONS, Import, Input, MAX_FILE_BYTES, Purpose, RasterInfo, VectorInfo, archive, import_terrain, read_vectors,
    vectors, xyz,
};
use crate::Result;

/// A description of a larger raster comes from a coarser copy.
pub const DESCRIBED_CELLS: usize = 4_200_000;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum FileInfo {
    Raster(RasterInfo),
    Series(SeriesInfo),
    Vector(VectorInfo),
}

/// What a file holds. A companion says more about another file of the same name, as a .prj does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub enum FileKind {
    Project,
    Scenario,
    Checkpoint,
    Terrain,
    Vector,
    Series,
    /// An EPA SWMM model.
    Swmm,
    /// It says more about another file of the same name.
    Companion,
    Unknown,
}

/// Tells what a file is by its name and its first bytes. An archive is the first of these kinds that it holds.
pub fn sniff(file: &Input) -> Result<FileKind> {
    let files = archive::unpacked(vec![file.clone()])?;
    let is_archive = files.first().is_none_or(|first| first.name != file.name);
    let mut kinds = files.iter().map(|file| Ok(kind_of(file, &file.head(HEAD_BYTES)?))).collect::<Result<Vec<_>>>()?;
    kinds.sort_unstable();
    Ok(match kinds.first() {
        Some(FileKind::Scenario) if is_archive => FileKind::Project,
        kind => kind.copied().unwrap_or(FileKind::Unknown),
    })
}

fn kind_of(file: &Input, head: &[u8]) -> FileKind {
    match file.extension().as_str() {
        "toml" => FileKind::Scenario,
        "inp" => FileKind::Swmm,
        "xml" | "ovr" | "sbn" | "sbx" | "qix" | "qml" | "qmd" => FileKind::Companion,
        extension if COMPANIONS.contains(&extension) => FileKind::Companion,
        _ if head.starts_with(b"FLOODSTEP RUN") => FileKind::Checkpoint,
        _ if vectors::is_vectors(file, head) => FileKind::Vector,
        _ if Format::of(file, head).is_some_and(|format| format != Format::Points || !xyz::may_be_series(head)) => {
            FileKind::Terrain
        }
        // A file that is named as a raster gets the raster reader's advice.
        "asc" | "tif" | "tiff" | "img" | "dem" | "grd" | "hgt" | "nc" | "xyz" | "las" | "laz" => FileKind::Terrain,
        extension if MESH_EXTENSIONS.contains(&extension) => FileKind::Terrain,
        "csv" | "tsv" | "txt" | "dat" | "tab" => FileKind::Series,
        _ => FileKind::Unknown,
    }
}

/// Reads a raster, vectors or a series, whichever the bytes hold.
pub fn inspect(name: &str, bytes: &[u8]) -> Result<FileInfo> {
    inspect_files(vec![Input::from_bytes(name, bytes)], Import::default())
}

/// The same, for a file with its companions or a terrain's tiles, and what the user says of a terrain.
pub fn inspect_files(files: Vec<Input>, import: Import) -> Result<FileInfo> {
    let kinds = files.iter().map(sniff).collect::<Result<Vec<_>>>()?;
    match (kinds.iter().min(), &files[..]) {
        (Some(FileKind::Vector), _) => Ok(FileInfo::Vector(read_vectors(files)?.info())),
        (Some(FileKind::Terrain), _) | (_, []) => {
            let import = Import { most_cells: DESCRIBED_CELLS, purpose: Purpose::Describe, ..import };
            Ok(FileInfo::Raster(RasterInfo::as_asked(&import_terrain(files, &import, &mut |_| {})?)))
        }
        (Some(FileKind::Project), [file, ..]) => {
            Err(file.error("this is a project file. Run it or open it in the app, or unpack it to look at its files."))
        }
        (Some(FileKind::Swmm), [file, ..]) => {
            Err(file.error("this is a SWMM model. Import it, as with `floodstep swmm`."))
        }
        (_, [file, ..]) => {
            inspect_series(&file.name, &file.whole(MAX_FILE_BYTES)?, None, &Default::default()).map(FileInfo::Series)
        }
    }
}

impl fmt::Display for FileInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notes = match self {
            Self::Raster(raster) => raster.describe(f).map(|()| &raster.notes)?,
            Self::Series(series) => series.describe(f).map(|()| &series.notes)?,
            Self::Vector(vectors) => vectors.describe(f).map(|()| &vectors.notes)?,
        };
        notes.iter().try_for_each(|note| write!(f, "\n{note}"))
    }
}
