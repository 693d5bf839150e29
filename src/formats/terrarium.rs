//! Terrarium tiles: a PNG or a lossless WebP whose colours are heights, 256 R + G + B / 256 − 32768 m.
//! They are decoded here and never by a canvas, to which a browser's privacy mode adds noise.

use std::io::Cursor;

use super::raster_source::{Pixels, RasterSource, RowSink, Window};
use crate::geo::{Affine, Crs, Unit};
use crate::{Error, Result};

const MOST_PIXELS: u32 = 1024;

struct Picture<'a> {
    name: String,
    bytes: &'a [u8],
    /// Pixels along a side.
    size: usize,
    /// From the source's pixels to the picture's.
    cut: Affine,
}

/// The square `wanted` out of a picture that covers the square `whole`, with as many pixels as the picture has.
/// Each maps the unit square to Web Mercator.
pub fn open<'a>(name: &str, bytes: &'a [u8], whole: Affine, wanted: Affine) -> Result<RasterSource<'a>> {
    let size = size_of_picture(bytes).filter(|&(width, height)| width == height && (1..=MOST_PIXELS).contains(&width));
    let size = size.ok_or_else(|| Error::at(name, "this is not a terrain tile."))?.0;
    let pixel = Affine::scale(1.0 / f64::from(size));
    let placement = pixel.then(&wanted);
    let cut = if whole == wanted { Affine::scale(1.0) } else { placement.then(&pixel.then(&whole).inverse()) };
    let source = RasterSource::new(
        name,
        "Terrarium",
        [size.into(); 2],
        placement,
        Picture { name: name.into(), bytes, size: size as usize, cut },
    )?;
    Ok(RasterSource { crs: Crs::web_mercator(), vertical_unit: Some(Unit::Metre), ..source })
}

fn size_of_picture(bytes: &[u8]) -> Option<(u32, u32)> {
    if bytes.starts_with(b"RIFF") {
        let mut decoder = image_webp::WebPDecoder::new(Cursor::new(bytes)).ok()?;
        // Lossy compression would move the ground by metres.
        return (!decoder.is_lossy()).then(|| decoder.dimensions());
    }
    png::Decoder::new(Cursor::new(bytes)).read_header_info().ok().map(|info| info.size())
}

impl Picture<'_> {
    /// Three or four bytes a pixel.
    fn colours(&self) -> Option<Vec<u8>> {
        if self.bytes.starts_with(b"RIFF") {
            let mut decoder = image_webp::WebPDecoder::new(Cursor::new(self.bytes)).ok()?;
            let mut colours = vec![0; decoder.output_buffer_size()?];
            return decoder.read_image(&mut colours).ok().map(|()| colours);
        }
        let mut decoder = png::Decoder::new(Cursor::new(self.bytes));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().ok()?;
        let mut colours = vec![0; reader.output_buffer_size()?];
        reader.next_frame(&mut colours).ok().filter(|frame| frame.bit_depth == png::BitDepth::Eight).map(|_| colours)
    }
}

impl Pixels for Picture<'_> {
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()> {
        let (size, pixels) = (self.size, self.size * self.size);
        let colours = self.colours().filter(|colours| [3 * pixels, 4 * pixels].contains(&colours.len()));
        let colours = colours.ok_or_else(|| Error::at(&self.name, "this terrain tile is damaged. Try again."))?;
        let height = |colour: &[u8]| match *colour {
            [_, _, _, 0] => f64::NAN,
            _ => 256.0 * f64::from(colour[0]) + f64::from(colour[1]) + f64::from(colour[2]) / 256.0 - 32768.0,
        };
        let heights: Vec<f64> = colours.chunks(colours.len() / pixels).map(height).collect();
        for row in window.rows.clone() {
            let bilinear = |column: usize| {
                let [x, y] = self
                    .cut
                    .apply([column as f64 + 0.5, row as f64 + 0.5])
                    .map(|at| (at - 0.5).clamp(0.0, (size - 1) as f64));
                let along = |row: f64| {
                    let [left, right] =
                        [x.floor(), x.ceil()].map(|column| heights[row as usize * size + column as usize]);
                    left + (right - left) * x.fract()
                };
                (along(y.floor()) + (along(y.ceil()) - along(y.floor())) * y.fract()) as f32
            };
            sink(row, 0, &mut (0..size).map(bilinear).collect::<Vec<_>>());
        }
        Ok(())
    }
}
