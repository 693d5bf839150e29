//! GeoTIFF (OGC 19-008r4), with GDAL's tags for nodata, scale and offset. The `tiff` crate reads and writes the tags.

mod codecs;
mod keys;
mod own_system;
mod pixels;
mod read;
mod write;

pub(super) use read::open;
use tiff::tags::Tag;
pub use write::{write_geotiff, write_terrain};

const GDAL_METADATA: Tag = Tag::Unknown(42112);
/// The item of that metadata in which an imported terrain keeps its `ClipBoundary`, as JSON with single quotes. Version 1.
const RIM_ITEM: &str = "name=\"FLOODSTEP_RIM_1\"";

/// Whether the file begins as a TIFF or a BigTIFF, in either byte order.
pub(super) fn is_tiff(bytes: &[u8]) -> bool {
    matches!(bytes, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}
