//! Bytes in, values out, and back: one file a format.

pub mod archive;
mod ascii_grid;
mod ascii_writer;
mod csv_writer;
mod geojson_writer;
mod geotiff;
mod hgt;
mod info;
mod input;
mod lines;
mod mesh;
mod netcdf;
mod prj;
mod qgis_style;
mod raster;
mod raster_source;
mod rating_csv;
mod series;
mod series_columns;
mod series_csv;
mod series_info;
mod series_settings;
pub(crate) mod swmm;
mod table;
pub(crate) mod terrarium;
mod text;
mod ugrid;
pub mod vector_tile;
pub mod vectors;
mod wrong_format;
mod xyz;

pub use ascii_writer::write_ascii_grid;
pub use csv_writer::{CsvCell, write_csv};
pub use geojson_writer::PolygonWriter;
pub use geotiff::{write_geotiff, write_terrain};
pub use info::{FileInfo, FileKind, inspect, inspect_files, sniff};
pub use input::{COMPANIONS, Input, Reader, split_extension};
pub use mesh::read_mesh;
pub use netcdf::{MapVariable, NetCdf};
pub(crate) use prj::Projection;
pub use qgis_style::{Shading, Swatch, write_polygon_style, write_raster_style};
pub use raster::{
    CropSystem, Import, Imported, Purpose, RasterInfo, Source, import_terrain, read_overlay, read_raster,
};
pub use raster_source::MeshFile;
pub(crate) use raster_source::{RasterSource, round_sizes};
pub use rating_csv::read_rating;
pub use series::{Quantity, Series};
pub use series_csv::{read_series, read_series_with};
pub use series_info::{ColumnInfo, SeriesInfo, SeriesPreview, inspect_series};
pub use series_settings::{Column, DateOrder, SeriesSettings};
pub use text::decode_text;
pub(crate) use text::quoted;
pub use ugrid::Ugrid;
pub use vectors::{VectorInfo, Vectors, read_vectors};

use crate::{Error, Result};

/// The largest file that is held whole: half of a browser's 2 GiB of WebAssembly memory.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// What stands for no data in the maps that are written.
const NODATA: f32 = -9999.0;

/// Refuses a file by its size alone, so that a caller can ask before it reads the bytes.
pub fn check_file_size(name: &str, bytes: u64) -> Result<()> {
    check_size_within(name, bytes, MAX_FILE_BYTES)
}

fn check_size_within(name: &str, bytes: u64, limit: u64) -> Result<()> {
    match bytes {
        0 => Err(Error::at(name, "the file is empty. Copy or export it again.")),
        _ if bytes <= limit => Ok(()),
        _ => {
            let (size, limit) = (bytes.div_ceil(1 << 20), limit as f64 / f64::from(1 << 20));
            Err(Error::at(
                name,
                format!("the file is too large: {size} MiB, and the limit is {limit} MiB. Crop or coarsen it."),
            ))
        }
    }
}

fn error_on_line(name: &str, line: usize, problem: impl std::fmt::Display) -> Error {
    Error::at(format_args!("{name}, line {line}"), problem)
}
