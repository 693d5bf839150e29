//! SRTM's `.hgt`: a degree square of big-endian 16-bit metres, placed by its name. Its outer points lie on the square's sides.
//!
//! A tile is a bare array of numbers, so a library would save no code.

use std::io::{Read, Seek, SeekFrom};

use super::Input;
use super::raster_source::{Pixels, RasterSource, RowSink, Window};
use crate::geo::{Affine, Crs, Unit};
use crate::small::full_engine;
use crate::{Diagnostic, Result};

const VOID: i16 = -32768;
/// Columns and rows: three arc-seconds, one, and one by two as used beyond 50°.
const SHAPES: [[usize; 2]; 3] = [[1201, 1201], [3601, 3601], [1801, 3601]];

struct Heights<'a> {
    file: Input<'a>,
    width: usize,
}

pub(super) fn open<'a>(file: &Input<'a>) -> Result<RasterSource<'a>> {
    full_engine()?;
    let [width, height] = SHAPES.into_iter().find(|[width, height]| 2 * (width * height) as u64 == file.size).ok_or_else(|| {
        let problem = "is not the size of an SRTM tile of 1201 or 3601 points a side. It may be cut short: download it again.";
        file.error(format!("{} bytes {problem}", file.size))
    })?;
    let [west, south] = corner(&file.name)
        .ok_or_else(|| file.error("an SRTM tile is placed by its name. Give it back its own, such as N54W002.hgt."))?;
    let [dx, dy] = [width, height].map(|points| 1.0 / (points - 1) as f64);
    let placement = Affine::north_up([west - 0.5 * dx, south + 1.0 + 0.5 * dy], [dx, dy]);
    let source = RasterSource::new(
        &file.name,
        "SRTM",
        [width as f64, height as f64],
        placement,
        Heights { file: file.clone(), width },
    )?;
    let notes = vec![Diagnostic::note(
        "SRTM includes trees and roofs, and lacks river beds: a flood on it is only an illustration.",
    )];
    Ok(RasterSource { crs: Crs::wgs84(), vertical_unit: Some(Unit::Metre), notes, ..source })
}

/// The south-west corner, from such as `N54W002` in the name.
fn corner(name: &str) -> Option<[f64; 2]> {
    let angle = |text: &[u8], signs: &[u8; 2]| {
        let sign = [1.0, -1.0][signs.iter().position(|&sign| sign == text[0].to_ascii_uppercase())?];
        Some(sign * f64::from(str::from_utf8(&text[1..]).ok()?.parse::<u8>().ok()?))
    };
    name.as_bytes().windows(7).rev().find_map(|text| Some([angle(&text[3..], b"EW")?, angle(&text[..3], b"NS")?]))
}

impl Pixels for Heights<'_> {
    fn read(&self, window: &Window, sink: &mut RowSink) -> Result<()> {
        let (mut reader, mut bytes) = (self.file.open()?, vec![0; 2 * self.width]);
        reader
            .seek(SeekFrom::Start((window.rows.start * bytes.len()) as u64))
            .map_err(|error| self.file.unreadable(error))?;
        for row in window.rows.clone() {
            reader.read_exact(&mut bytes).map_err(|error| self.file.unreadable(error))?;
            let heights = bytes.as_chunks().0.iter().map(|&pair| i16::from_be_bytes(pair));
            sink(
                row,
                0,
                &mut heights.map(|height| if height == VOID { f32::NAN } else { height.into() }).collect::<Vec<_>>(),
            );
        }
        Ok(())
    }
}
