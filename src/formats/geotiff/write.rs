//! Writes a raster as a float32 GeoTIFF.

use std::io::Cursor;

use tiff::TiffResult;
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;

use super::{GDAL_METADATA, RIM_ITEM};
use crate::formats::NODATA;
use crate::geo::{ClipBoundary, GeoKeys, Raster};
use crate::{Error, Result};

/// Deflated, with NaN written as the declared nodata value, -9999, and the coordinate system as it was read.
pub fn write_geotiff(raster: &Raster) -> Result<Vec<u8>> {
    encode(raster, None).map_err(unwritable)
}

/// The same for imported ground, which also says that its heights are metres and where it was cut off.
pub fn write_terrain(raster: &Raster, rim: &ClipBoundary) -> Result<Vec<u8>> {
    let mut items = "<Item name=\"UNITTYPE\" sample=\"0\" role=\"unittype\">metre</Item>".to_owned();
    if *rim != ClipBoundary::default() {
        items += &format!("<Item {RIM_ITEM}>{}</Item>", serde_json::json!(rim).to_string().replace('"', "'"));
    }
    encode(raster, Some(&format!("<GDALMetadata>{items}</GDALMetadata>"))).map_err(unwritable)
}

fn unwritable(error: tiff::TiffError) -> Error {
    Error::at("GeoTIFF", format!("it cannot be written ({error})."))
}

fn encode(Raster { grid, values }: &Raster, metadata: Option<&str>) -> TiffResult<Vec<u8>> {
    let mut file = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Deflate(DeflateLevel::Fast));
    let mut image = encoder.new_image::<Gray32Float>(grid.width.try_into()?, grid.height.try_into()?)?;
    let tags = image.encoder();
    let [side, west, north] = [grid.cell_size, grid.west, grid.north].map(|metres| metres / grid.crs.unit);
    tags.write_tag(Tag::ModelPixelScaleTag, &[side, side, 0.0][..])?;
    tags.write_tag(Tag::ModelTiepointTag, &[0.0, 0.0, 0.0, west, north, 0.0][..])?;
    metadata.map_or(Ok(()), |text| tags.write_tag(GDAL_METADATA, text))?;
    tags.write_tag(Tag::GdalNodata, NODATA.to_string().as_str())?;
    if let Some(keys) = GeoKeys::of(&grid.crs) {
        tags.write_tag(Tag::GeoKeyDirectoryTag, &keys.directory[..])?;
        if !keys.doubles.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &keys.doubles[..])?;
        }
        if !keys.text.is_empty() {
            tags.write_tag(Tag::GeoAsciiParamsTag, keys.text.as_str())?;
        }
    }
    let stored: Vec<f32> = values.iter().map(|&value| if value.is_nan() { NODATA } else { value }).collect();
    image.write_data(&stored)?;
    Ok(file.into_inner())
}
