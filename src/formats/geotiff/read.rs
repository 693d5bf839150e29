//! Reads the tags of a GeoTIFF's first image: where it lies, and what its numbers mean.

use tiff::decoder::Decoder;
use tiff::tags::{ByteOrder, Tag};
use tiff::{TiffError, TiffResult};

use super::codecs::Codec;
use super::pixels::{Chunks, FLOAT, SIGNED, Scaling, UNSIGNED};
use super::{GDAL_METADATA, RIM_ITEM};
use crate::formats::Input;
use crate::formats::input::Reader;
use crate::formats::lines::{number, words};
use crate::formats::raster_source::{RasterSource, Storage, check_size};
use crate::geo::{Affine, GeoKeys, Unit};
use crate::{Diagnostic, Error, Result};

type Tiff<'a> = Decoder<Box<dyn Reader + 'a>>;

const LONGEST_TEXT: u64 = 1 << 24;
/// A tile may be wider than a narrow image, but not by more than this many pixels.
const WIDEST_TILE: usize = 1 << 16;

/// A world file among the `others` places a plain TIFF.
pub fn open<'a>(file: &Input<'a>, others: &[Input<'a>]) -> Result<RasterSource<'a>> {
    let (name, explain) = (&file.name, |error| explain(file, error));
    let mut tiff = Decoder::new(file.open()?).map_err(explain)?;
    let size = <[u32; 2]>::from(tiff.dimensions().map_err(explain)?).map(f64::from);
    let [width, height] = check_size(name, size)?;
    let tags = Tags::read(&mut tiff).map_err(explain)?;
    if tags.extents.iter().any(|&(start, length)| start.saturating_add(length) > file.size) {
        return Err(file.cut_short());
    }
    let (codec, scaling) = (tags.codec(name)?, tags.scaling(name)?);
    let chunk = <[u32; 2]>::from(tiff.chunk_dimensions()).map(|pixels| pixels as usize);
    let chunk = [chunk[0], chunk[1].min(height)];
    if chunk.contains(&0) || chunk[0] > width.max(WIDEST_TILE) {
        return Err(explain(TiffError::LimitsExceeded));
    }
    let is_big_endian = matches!(tiff.byte_order(), ByteOrder::BigEndian);
    if scaling.nodata.is_none() && has_mask(&mut tiff) {
        let problem = "it marks missing cells with a mask, which cannot be read. Turn that into nodata";
        return Err(Error::at(name, format!("{problem}: {}", mask_to_nodata(name))));
    }

    let placement = tags.placement(file, others)?;
    let vertical_unit = tags.item("role=\"unittype\"").and_then(Unit::named).or(tags.keys.vertical_unit());
    let rim =
        tags.item(RIM_ITEM).and_then(|text| serde_json::from_str(&text.replace('\'', "\"")).ok()).unwrap_or_default();
    let scaled = (scaling.scale, scaling.offset) != (1.0, 0.0);
    let notes =
        scaled.then(|| format!("Stored values are multiplied by {} and offset by {}.", scaling.scale, scaling.offset));
    let Tags { extents, predictor, format, bits, keys, .. } = tags;
    let chunks = Chunks {
        file: file.clone(),
        width,
        chunk,
        extents,
        codec,
        predictor,
        is_big_endian,
        format,
        size: usize::from(bits / 8),
        scaling,
    };
    Ok(RasterSource {
        crs: keys.into_crs(),
        vertical_unit,
        storage: if bits == 8 && !scaled { Storage::Bytes } else { Storage::Other },
        rim,
        notes: Vec::from_iter(notes.map(Diagnostic::note)),
        ..RasterSource::new(name, "GeoTIFF", size, placement, chunks)?
    })
}

fn rewrite(name: &str) -> String {
    format!("gdal_translate -ot Float32 -co COMPRESS=DEFLATE -co TILED=YES \"{name}\" out.tif")
}

fn mask_to_nodata(name: &str) -> String {
    format!("gdalwarp -ot Float32 -dstnodata -9999 \"{name}\" out.tif")
}

fn explain(file: &Input, error: TiffError) -> Error {
    match error {
        TiffError::IoError(error) => file.unreadable(error),
        TiffError::UnsupportedError(_) | TiffError::LimitsExceeded => {
            file.error(format!("this kind of TIFF cannot be read ({error}). Rewrite it: {}", rewrite(&file.name)))
        }
        _ => file.error(format!("the TIFF is damaged ({error}). Copy or export it again.")),
    }
}

/// Whether a later image is a transparency mask (bit 2 of NewSubfileType), as GDAL writes them.
fn has_mask(tiff: &mut Tiff) -> bool {
    let mut next = tiff.image_ifd().directory().next();
    // A mask comes first or second among them; the rest are overviews.
    (0..32).any(|_| {
        let Some(image) = next.take().and_then(|pointer| tiff.read_directory(pointer).ok()) else { return false };
        next = image.next();
        tiff.read_directory_tags(&image).get_tag_u32(Tag::NewSubfileType).is_ok_and(|kind| kind & 0b100 != 0)
    })
}

struct Tags {
    bands: u16,
    has_alpha: bool,
    bits: u16,
    format: u16,
    compression: u16,
    predictor: u16,
    /// The start and length in the file of each strip or tile.
    extents: Vec<(u64, u64)>,
    pixel_scale: Vec<f64>,
    tiepoints: Vec<f64>,
    transformation: Vec<f64>,
    keys: GeoKeys,
    nodata: String,
    metadata: String,
}

impl Tags {
    fn read(tiff: &mut Tiff) -> TiffResult<Self> {
        let mut doubles = |tag| tiff.find_tag(tag)?.map_or(Ok(Vec::new()), |value| value.into_f64_vec());
        let pixel_scale = doubles(Tag::ModelPixelScaleTag)?;
        let tiepoints = doubles(Tag::ModelTiepointTag)?;
        let transformation = doubles(Tag::ModelTransformationTag)?;
        let doubles = doubles(Tag::GeoDoubleParamsTag)?;
        let directory = tiff.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default();
        let mut either = |strips, tiles| tiff.get_tag_u64_vec(strips).or_else(|_| tiff.get_tag_u64_vec(tiles));
        let starts = either(Tag::StripOffsets, Tag::TileOffsets)?;
        let lengths = either(Tag::StripByteCounts, Tag::TileByteCounts)?;
        let mut first = |tag| -> TiffResult<u16> {
            Ok(tiff.find_tag_unsigned_vec(tag)?.and_then(|values| values.first().copied()).unwrap_or(1))
        };
        Ok(Self {
            bands: first(Tag::SamplesPerPixel)?,
            bits: first(Tag::BitsPerSample)?,
            format: first(Tag::SampleFormat)?,
            compression: first(Tag::Compression)?,
            predictor: first(Tag::Predictor)?,
            has_alpha: tiff.get_tag_u32(Tag::ExtraSamples).is_ok_and(|meaning| meaning != 0),
            extents: starts.into_iter().zip(lengths).collect(),
            pixel_scale,
            tiepoints,
            transformation,
            keys: GeoKeys { directory, doubles, text: ascii(tiff, Tag::GeoAsciiParamsTag)? },
            nodata: ascii(tiff, Tag::GdalNodata)?,
            metadata: ascii(tiff, GDAL_METADATA)?,
        })
    }

    /// Refuses pixels that are not one number each.
    fn codec(&self, name: &str) -> Result<Codec> {
        let problem = match (self.bands, self.format, self.bits) {
            (3 | 4, _, 8) => {
                "this is a colour picture, not heights. Use the elevation model (DEM or DTM) of the place.".into()
            }
            (2, ..) if self.has_alpha => format!(
                "it marks missing cells with an alpha band. Turn that into nodata: {} && gdal_translate -b 1 out.tif heights.tif",
                mask_to_nodata(name)
            ),
            (bands @ 2.., ..) => {
                format!("it has {bands} bands, and one is needed. Pick it: gdal_translate -b 1 \"{name}\" out.tif")
            }
            (_, UNSIGNED | SIGNED, 8 | 16 | 32 | 64) | (_, FLOAT, 32 | 64) => match Codec::of(self.compression) {
                Ok(codec) => return Ok(codec),
                Err(method) => format!("its {method} compression cannot be read. Rewrite it: {}", rewrite(name)),
            },
            (_, _, bits) => format!("its {bits}-bit values cannot be read. Rewrite it: {}", rewrite(name)),
        };
        Err(Error::at(name, problem))
    }

    fn placement(&self, file: &Input, others: &[Input]) -> Result<Affine> {
        let from_centres = |placement: Affine| Affine { origin: placement.apply([-0.5; 2]), ..placement };
        let placement = match (&self.pixel_scale[..], &self.tiepoints[..], &self.transformation[..]) {
            (&[dx, dy, ..], &[column, row, _, x, y, ..], _) => {
                Affine::north_up([x - column * dx, y + row * dy], [dx, dy])
            }
            (_, _, &[a, b, _, x, c, d, _, y, ..]) => Affine { origin: [x, y], across: [a, c], down: [b, d] },
            (_, [_, ..], _) => {
                let line = format!("gdalwarp -r bilinear -dstnodata -9999 \"{}\" out.tif", file.name);
                return Err(file.error(format!("it is placed by control points. Straighten it: {line}")));
            }
            _ => return world_file(file, others).map(from_centres),
        };
        Ok(if self.keys.pixel_is_point() { from_centres(placement) } else { placement })
    }

    /// The text of the item with this attribute, as in GDAL's `<Item name="SCALE" sample="0" role="scale">0.01</Item>`.
    fn item(&self, attribute: &str) -> Option<&str> {
        Some(self.metadata.split_once(attribute)?.1.split_once('>')?.1.split_once('<')?.0)
    }

    fn scaling(&self, name: &str) -> Result<Scaling> {
        let parsed = |what: &str, text: Option<&str>| {
            let problem = || Error::at(name, format!("its {what} is not a number. Export the raster again."));
            text.map(|text| number(text.trim().as_bytes()).ok_or_else(problem)).transpose()
        };
        Ok(Scaling {
            nodata: parsed("nodata value", Some(self.nodata.as_str()).filter(|text| !text.trim().is_empty()))?,
            scale: parsed("scale", self.item("role=\"scale\""))?.unwrap_or(1.0),
            offset: parsed("offset", self.item("role=\"offset\""))?.unwrap_or(0.0),
        })
    }
}

/// Six numbers, which place the first pixel's centre.
fn world_file(file: &Input, others: &[Input]) -> Result<Affine> {
    let Some(world) = ["tfw", "tifw", "wld"].iter().find_map(|extension| file.companion(others, extension)) else {
        return Err(file.error(format!(
            "this TIFF does not say where it lies, nor how large its cells are. Give its .tfw file too, or its edges: \
             gdal_translate -a_ullr WEST NORTH EAST SOUTH \"{}\" out.tif",
            file.name
        )));
    };
    let bytes = world.head(1024)?;
    match words(crate::formats::text::decode(&bytes).as_bytes()).map(number).collect::<Vec<_>>()[..] {
        [Some(a), Some(b), Some(c), Some(d), Some(x), Some(y)] => {
            Ok(Affine { origin: [x, y], across: [a, b], down: [c, d] })
        }
        _ => Err(world.error("a world file is six numbers, one a line. Export it again.")),
    }
}

/// A tag's text, or none. Bytes beyond ASCII become question marks, so the keys' offsets into the text still hold.
fn ascii(tiff: &mut Tiff, tag: Tag) -> TiffResult<String> {
    let length = tiff.image_ifd().find_entry(tag).map_or(0, |entry| entry.count());
    let mut bytes = vec![0; length.min(LONGEST_TEXT) as usize];
    tiff.image_ifd().find_tag_bytes(tag, &mut bytes, 0)?;
    Ok(bytes
        .iter()
        .take_while(|&&byte| byte != 0)
        .map(|&byte| if byte.is_ascii() { byte.into() } else { '?' })
        .collect())
}
