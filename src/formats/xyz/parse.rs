//! Finds the columns of x, y and z in a table, and reads them.

use super::SurveyPoint;
use crate::formats::lines::{Lines, number, shown};
use crate::formats::text::is_comment;
use crate::formats::{Input, error_on_line};
use crate::{Error, Result};

pub const MAX_POINTS: usize = 30_000_000;
/// Lines of titles and remarks that may stand above the points.
const LONGEST_PREAMBLE: usize = 30;

const NAMES: [&[&str]; 3] = [
    &["x", "e", "east", "easting", "lon", "long", "lng", "longitude", "rechtswert"],
    &["y", "n", "north", "northing", "lat", "latitude", "hochwert"],
    &["z", "h", "elev", "elevation", "height", "level", "bed", "ground", "alt", "altitude", "value", "band"],
];

#[derive(Clone, Copy)]
struct Dialect {
    /// A space stands for any run of white space.
    separator: u8,
    columns: usize,
}

impl Dialect {
    /// The first separator that splits this line into three fields or more, of which `least_numbers` are numbers.
    fn of(line: &[u8], least_numbers: usize) -> Option<Self> {
        Self::all(line).find(|dialect| dialect.fields(line).filter_map(number).count() >= least_numbers)
    }

    /// A comma comes last, since it may be the decimal mark.
    fn all(line: &[u8]) -> impl Iterator<Item = Self> {
        let counted =
            |&separator: &u8| Self { separator, columns: Self { separator, columns: 0 }.fields(line).count() };
        b";\t| ,".iter().map(counted).filter(|dialect| dialect.columns >= 3)
    }

    fn fields(self, line: &[u8]) -> impl Iterator<Item = &[u8]> {
        let is_spaced = self.separator == b' ';
        let line = if is_spaced || self.separator == b'\t' { line } else { line.trim_ascii() };
        let fields =
            line.split(move |&byte| if is_spaced { byte.is_ascii_whitespace() } else { byte == self.separator });
        let fields = fields.map(<[u8]>::trim_ascii).filter(move |field| !(is_spaced && field.is_empty()));
        fields.map(|field| field.strip_prefix(b"\"").and_then(|field| field.strip_suffix(b"\"")).unwrap_or(field))
    }

    /// Where a header names x, y and z, as in `Easting (m)` or `POINT_X`.
    fn named(self, header: &[u8]) -> [Option<usize>; 3] {
        let header = header.trim_ascii_start().strip_prefix(b"#").unwrap_or(header).to_ascii_lowercase();
        NAMES.map(|names| {
            let is_name = |word: &[u8]| names.iter().any(|name| name.as_bytes() == word);
            let units_apart = self.fields(&header).filter(|field| !field.starts_with(b"(") && !field.starts_with(b"["));
            units_apart.into_iter().position(|field| field.split(|byte| !byte.is_ascii_alphabetic()).any(is_name))
        })
    }
}

fn is_ignored(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    is_comment(line) || line.starts_with(b"//") || line.iter().all(|byte| b",;| \t\"".contains(byte))
}

/// The first line of points, and the last line above it that could be their header.
struct Start {
    line: usize,
    dialect: Dialect,
    header: Vec<u8>,
}

fn find_start(file: &Input) -> Result<Option<Start>> {
    let (mut lines, mut header) = (Lines::new(file)?, Vec::new());
    for _ in 0..LONGEST_PREAMBLE {
        let Some((line, text)) = lines.next()? else { break };
        // A damaged first row must be refused, and not be mistaken for a title.
        let named =
            Dialect::all(&header).find(|dialect| matches!(dialect.named(&header), [Some(x), Some(y), _] if x != y));
        let damaged = || {
            Dialect::of(text, 2)
                .filter(|dialect| dialect.columns == 3)
                .or(named.filter(|_| text.iter().any(u8::is_ascii_digit)))
        };
        let is_prose = |dialect: &Dialect| {
            dialect.separator == b' ' && dialect.fields(text).filter(|field| number(field).is_none()).count() > 2
        };
        match Dialect::of(text, 3).filter(|dialect| !is_prose(dialect)).or_else(damaged).filter(|_| !is_ignored(text)) {
            Some(dialect) => return Ok(Some(Start { line, dialect, header })),
            None if named.is_none() && text.iter().any(u8::is_ascii_alphabetic) => header = text.to_vec(),
            None => {}
        }
    }
    Ok(None)
}

impl Start {
    fn columns(&self) -> Option<[usize; 3]> {
        match self.dialect.named(&self.header) {
            [Some(x), Some(y), Some(z)] if x != y && y != z && x != z => Some([x, y, z]),
            [Some(x), Some(y), _] if x + y == 1 && self.dialect.columns == 3 => Some([x, y, 2]),
            _ => None,
        }
    }
}

/// Whether a file with this beginning could be read as points.
pub fn is_points(head: &[u8]) -> bool {
    !head.trim_ascii_start().starts_with(b"{")
        && !head.contains(&b'<')
        && matches!(find_start(&Input::from_bytes("", head)), Ok(Some(_)))
}

/// Whether the file could also be a time series: its header does not name x and y, and it has either another header
/// or a first column that only rises.
pub fn may_be_series(head: &[u8]) -> bool {
    let file = Input::from_bytes("", head);
    let (Ok(Some(start)), Ok(mut lines)) = (find_start(&file), Lines::new(&file)) else { return true };
    let mut rows: Vec<Vec<_>> = Vec::new();
    while let Ok(Some((_, line))) = lines.next() {
        rows.push(start.dialect.fields(line).take(2).map(number).collect());
    }
    // The last line may be cut off. x also rises along a lattice's first row, but y is then constant.
    let pairs = || rows[..rows.len() - 1].windows(2);
    let is_timeline = pairs().all(|pair| pair[0].first() < pair[1].first() || pair[1].first() == Some(&None))
        && pairs().any(|pair| pair[0].get(1) != pair[1].get(1));
    start.columns().is_none() && (!start.header.is_empty() || is_timeline)
}

pub(super) fn read(file: &Input, points: &mut Vec<SurveyPoint>) -> Result<()> {
    let start = find_start(file)?.ok_or_else(|| file.error("it has no rows of x, y and z. Export it again."))?;
    let (dialect, mut lines) = (start.dialect, Lines::new(file)?);
    let columns = start.columns().or((dialect.columns == 3).then_some([0, 1, 2])).ok_or_else(|| {
        let problem = format!("there are {} columns. Put a header above them that names x, y and z.", dialect.columns);
        error_on_line(&file.name, start.line, problem)
    })?;
    let (mut has_point, mut has_comma) = (false, false);
    while let Some((at, line)) = lines.next()? {
        if at < start.line || is_ignored(line) {
            continue;
        }
        let (mut values, mut count) = ([f64::NAN; 3], 0);
        for field in dialect.fields(line) {
            if let Some(axis) = columns.iter().position(|&column| column == count) {
                (has_point, has_comma) = (has_point || field.contains(&b'.'), has_comma || field.contains(&b','));
                if has_point && has_comma {
                    let problem =
                        "the values mix commas with points. Use one decimal mark, and no thousands separator.";
                    return Err(error_on_line(&file.name, at, problem));
                }
                let is_blank_height = axis == 2 && field.is_empty();
                let value = number(field)
                    .or(is_blank_height.then_some(f64::NAN))
                    .filter(|value| axis == 2 || value.abs() < 1e9);
                let problem = || {
                    error_on_line(
                        &file.name,
                        at,
                        format!("{} is not a coordinate. Mend or remove the row.", shown(field)),
                    )
                };
                values[axis] = value.ok_or_else(problem)?;
            }
            count += 1;
        }
        if count != dialect.columns {
            let problem = format!(
                "this row has {count} values, and the first had {}. If it is the last, the file is cut short: copy it again.",
                dialect.columns
            );
            return Err(error_on_line(&file.name, at, problem));
        }
        if points.len() == MAX_POINTS || points.try_reserve(1).is_err() {
            return Err(Error::at(
                &file.name,
                format!("there are too many points: {} fit. Thin them, or grid them first.", points.len()),
            ));
        }
        points.push(SurveyPoint { at: [values[0], values[1]], height: values[2] as f32 });
    }
    Ok(())
}
