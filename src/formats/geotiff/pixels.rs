//! Turns a TIFF's strips or tiles into values, a row at a time.
//!
//! The `tiff` crate decodes a whole strip at once, and a strip may be the whole of an image that does not fit in
//! memory.

use std::io::{self, Read, Seek, SeekFrom};

use super::codecs::Codec;
use crate::Result;
use crate::formats::Input;
use crate::formats::raster_source::{Pixels, RowSink, Window};

/// How stored numbers stand for values.
pub(super) struct Scaling {
    pub nodata: Option<f64>,
    pub scale: f64,
    pub offset: f64,
}

impl Scaling {
    fn value(&self, stored: f64) -> f32 {
        let missing = match self.nodata {
            // The tag is decimal text, so it matches a float32 pixel only after it is rounded to float32.
            Some(nodata) => stored == nodata || stored == f64::from(nodata as f32),
            // The usual marks of undeclared nodata could not be recognised after scaling.
            None => self.scale != 1.0 && (stored == -9999.0 || stored == -32768.0),
        };
        if missing { f32::NAN } else { (stored * self.scale + self.offset) as f32 }
    }
}

/// The values of the tags SampleFormat and Predictor.
pub(super) const UNSIGNED: u16 = 1;
pub(super) const SIGNED: u16 = 2;
pub(super) const FLOAT: u16 = 3;
const DIFFERENCES: u16 = 2;
const BYTE_DIFFERENCES: u16 = 3;

pub(super) struct Chunks<'a> {
    pub file: Input<'a>,
    /// The image's width, and the size of a strip or a tile, in pixels.
    pub width: usize,
    pub chunk: [usize; 2],
    /// The start and length in the file of each.
    pub extents: Vec<(u64, u64)>,
    pub codec: Codec,
    pub predictor: u16,
    pub is_big_endian: bool,
    pub format: u16,
    /// Of a sample, in bytes.
    pub size: usize,
    pub scaling: Scaling,
}

impl Pixels for Chunks<'_> {
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()> {
        let ([width, height], mut reader) = (self.chunk, self.file.open()?);
        let (mut bytes, mut values) = (vec![0; width * self.size], vec![0.0; width]);
        let mut read_chunk = |across: usize, down: usize| -> io::Result<()> {
            let (start, length) =
                *self.extents.get(down * self.width.div_ceil(width) + across).ok_or(io::ErrorKind::InvalidData)?;
            let (left, rows) = (across * width, down * height..window.rows.end.min((down + 1) * height));
            // A relative seek keeps the reader's buffer.
            let here = reader.stream_position()?;
            reader
                .seek_relative(start as i64 - here as i64)
                .or_else(|_| reader.seek(SeekFrom::Start(start)).map(drop))?;
            let mut stream = (length > 0).then(|| self.codec.unpack(reader.by_ref().take(length))).transpose()?;
            for row in rows {
                match &mut stream {
                    Some(stream) => stream.read_exact(&mut bytes).map(|()| self.decode(&mut bytes, &mut values))?,
                    // GDAL leaves out a tile that is all nodata, or all zero where there is no nodata value.
                    None => values.fill(self.scaling.value(self.scaling.nodata.unwrap_or(0.0))),
                }
                sink(row, left, &mut values[..width.min(self.width - left)]);
            }
            Ok(())
        };
        for down in window.rows.start / height..window.rows.end.div_ceil(height) {
            for across in window.columns.start / width..window.columns.end.div_ceil(width) {
                read_chunk(across, down).map_err(|error| self.file.unreadable(error))?;
            }
        }
        Ok(())
    }
}

impl Chunks<'_> {
    fn decode(&self, bytes: &mut [u8], values: &mut [f32]) {
        match self.size {
            1 => self.decode_samples::<1>(bytes, values),
            2 => self.decode_samples::<2>(bytes, values),
            4 => self.decode_samples::<4>(bytes, values),
            _ => self.decode_samples::<8>(bytes, values),
        }
    }

    /// Undoes the predictor: TIFF 6.0, section 14, or Adobe's technical note 3, which differences a row's bytes after
    /// sorting them by significance.
    fn decode_samples<const SIZE: usize>(&self, bytes: &mut [u8], values: &mut [f32]) {
        let (count, unused, mut previous) = (values.len(), 64 - 8 * SIZE as u32, 0u64);
        if self.predictor == BYTE_DIFFERENCES {
            bytes.iter_mut().fold(0u8, |sum, byte| {
                *byte = byte.wrapping_add(sum);
                *byte
            });
        }
        let push = |bits: u64, byte: u8| bits << 8 | u64::from(byte);
        for (index, (value, sample)) in values.iter_mut().zip(bytes.as_chunks::<SIZE>().0).enumerate() {
            let mut bits = match (self.predictor, self.is_big_endian) {
                (BYTE_DIFFERENCES, _) => (0..SIZE).map(|plane| bytes[plane * count + index]).fold(0, push),
                (_, true) => sample.iter().copied().fold(0, push),
                (_, false) => sample.iter().copied().rfold(0, push),
            };
            if self.predictor == DIFFERENCES {
                bits = bits.wrapping_add(previous) << unused >> unused;
                previous = bits;
            }
            *value = self.scaling.value(match (self.format, SIZE) {
                (FLOAT, 4) => f32::from_bits(bits as u32).into(),
                (FLOAT, _) => f64::from_bits(bits),
                (SIGNED, _) => ((bits << unused) as i64 >> unused) as f64,
                _ => bits as f64,
            });
        }
    }
}
