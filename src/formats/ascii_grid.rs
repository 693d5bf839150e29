//! The ESRI ASCII grid: lines of keys and values, then every cell from the north-west corner, row by row.
//!
//! We know of no crate that streams a grid, takes decimal commas and names the line of a fault.

use std::collections::BTreeMap;

use super::lines::{Lines, number, shown, words};
use super::raster_source::{Pixels, RasterSource, RowSink, Storage, Window, check_size};
use super::text::{decode, quoted};
use super::{Input, error_on_line};
use crate::geo::Affine;
use crate::small::full_engine;
use crate::{Error, Result};

const KEYS: [&str; 10] =
    ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

/// The key that a word spells, in either case and with either spelling of centre.
fn key_of(word: &str) -> Option<&'static str> {
    let word = word.get(..word.len().min(16))?.to_ascii_lowercase().replace("centre", "center");
    KEYS.into_iter().find(|&key| key == word || (key, word.as_str()) == ("nodata_value", "nodata"))
}

pub(super) fn is_ascii_grid(bytes: &[u8]) -> bool {
    decode(&bytes[..bytes.len().min(1024)]).split_whitespace().next().and_then(key_of).is_some()
}

pub(super) fn open<'a>(file: &Input<'a>) -> Result<RasterSource<'a>> {
    full_engine()?;
    let (mut header, mut lines) = (Header { name: &file.name, values: BTreeMap::new() }, Lines::new(file)?);
    let starts_with_a_word =
        |line: &[u8]| words(line).next().is_some_and(|word| word[0].is_ascii_alphabetic() && number(word).is_none());
    let mut header_end = 0;
    while let Some((number, line)) = lines.next()?.filter(|(_, line)| starts_with_a_word(line)) {
        header.add(number, &decode(line))?;
        header_end = number;
    }
    let size = [header.require(&["ncols"])?, header.require(&["nrows"])?];
    let [width, height] = check_size(&file.name, size)?;
    let nodata = header.values.get("nodata_value").map_or(f32::NAN, |&value| value as f32);
    let cells = Cells { file: file.clone(), header_end, width, height, nodata };
    // A value and its space take two bytes, so a header that claims too much is found out at once.
    if 2.0 * size[0] * size[1] > file.size as f64 {
        cells.read(&Window { columns: 0..0, rows: 0..0 }, &mut |_, _, _| {})?;
    }
    Ok(RasterSource {
        storage: Storage::Text,
        ..RasterSource::new(&file.name, "ESRI ASCII grid", size, header.placement(size[1])?, cells)?
    })
}

struct Header<'a> {
    name: &'a str,
    values: BTreeMap<&'static str, f64>,
}

impl Header<'_> {
    fn add(&mut self, line_number: usize, line: &str) -> Result<()> {
        let fail = |problem: String| error_on_line(self.name, line_number, problem);
        let (word, value) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        let key = key_of(word).ok_or_else(|| {
            fail(format!("{} is not a number, nor one of the keys {}.", quoted(word), KEYS.join(", ")))
        })?;
        let value = number(value.trim().as_bytes())
            .filter(|value| value.is_finite() || key == "nodata_value")
            .ok_or_else(|| fail(format!("{key} needs one number, not {}.", quoted(value.trim()))))?;
        let is_count = matches!(key, "ncols" | "nrows");
        if (is_count || matches!(key, "cellsize" | "dx" | "dy")) && value <= 0.0 || is_count && value.fract() != 0.0 {
            return Err(fail(format!(
                "{key} must be a {}number above 0, not {value}.",
                if is_count { "whole " } else { "" }
            )));
        }
        match self.values.insert(key, value) {
            Some(_) => Err(fail(format!("{key} is given twice. Remove one."))),
            None => Ok(()),
        }
    }

    /// The value of the first of these keys that is present.
    fn require(&self, keys: &[&str]) -> Result<f64> {
        keys.iter().find_map(|&key| self.values.get(key).copied()).ok_or_else(|| {
            Error::at(self.name, format!("the header has no {}. Add it, or copy the whole file again.", keys[0]))
        })
    }

    fn placement(&self, height: f64) -> Result<Affine> {
        let (dx, dy) = (self.require(&["cellsize", "dx"])?, self.require(&["cellsize", "dy"])?);
        let edge = |corner: &str, centre: &str, side: f64| {
            let inset = if self.values.contains_key(corner) { 0.0 } else { 0.5 * side };
            self.require(&[corner, centre]).map(|position| position - inset)
        };
        let west = edge("xllcorner", "xllcenter", dx)?;
        Ok(Affine::north_up([west, edge("yllcorner", "yllcenter", dy)? + height * dy], [dx, dy]))
    }
}

struct Cells<'a> {
    file: Input<'a>,
    /// The number of the header's last line.
    header_end: usize,
    width: usize,
    height: usize,
    nodata: f32,
}

impl Pixels for Cells<'_> {
    /// Reads the whole file, whatever the window, since a missing or extra value shows only at its end.
    fn read(&self, _: &Window, sink: &mut RowSink) -> Result<()> {
        let (name, mut lines) = (&self.file.name, Lines::new(&self.file)?);
        let (mut row, mut values) = (0, Vec::with_capacity(self.width));
        // The number of the present line and of its values; how many lines there were; and the first of an odd length.
        let (mut present, mut line_count, mut first_odd) = ((0, self.width), 0, None);
        let (mut has_points, mut first_comma) = (false, None);
        while let Some((at, line)) = lines.next()? {
            if at <= self.header_end {
                continue;
            }
            if at != present.0 {
                first_odd = first_odd.or(Some(present).filter(|&(_, count)| count != self.width));
                (present, line_count) = ((at, 0), line_count + 1);
            }
            for word in words(line) {
                let problem =
                    || error_on_line(name, at, format!("{} is not a number. Put spaces between values.", shown(word)));
                let value = number(word).ok_or_else(problem)? as f32;
                values.push(if value == self.nodata { f32::NAN } else { value });
                present.1 += 1;
                if values.len() == self.width {
                    if row < self.height {
                        sink(row, 0, &mut values);
                    }
                    values.clear();
                    row += 1;
                }
            }
            has_points = has_points || line.contains(&b'.');
            first_comma = first_comma.or_else(|| line.contains(&b',').then_some(at));
        }

        let shape = format!("the header promises {} rows of {}", self.height, self.width);
        if let Some(at) = first_comma.filter(|_| has_points) {
            let problem =
                "the values mix commas with decimal points. Use one decimal mark, and no thousands separator.";
            return Err(error_on_line(name, at, problem));
        }
        // Rows may wrap. But with a line for each row, a line of another length would shift all that follow it.
        if let Some((at, count)) = first_odd.filter(|_| line_count == self.height) {
            return Err(error_on_line(name, at, format!("this row has {count} values, but {shape}. Export it again.")));
        }
        let found = row as u64 * self.width as u64 + values.len() as u64;
        if row < self.height {
            let problem =
                format!("the file is cut short: it ends after {found} values, but {shape}. Copy or export it again.");
            return Err(Error::at(name, problem));
        }
        if row > self.height || !values.is_empty() {
            return Err(Error::at(name, format!("there are {found} values, but {shape}. Check ncols and nrows.")));
        }
        Ok(())
    }
}
