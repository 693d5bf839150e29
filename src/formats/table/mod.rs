//! Tables of numbers as spreadsheets and loggers save them: the separator, the header and the cells.

mod number;
mod time;
mod units;

pub(super) use time::read_times;
pub(super) use units::{Heading, Measure, Unit};

use super::series_settings::Refusal;
use super::text::{decode_text, is_comment, quoted};
use super::{check_file_size, error_on_line, raster, wrong_format};
use crate::small::full_engine;
use crate::{Error, Result};

/// Enough for a year of rows a minute apart.
const MAX_BYTES: usize = 16 << 20;
/// The separator and the header are looked for in this many rows.
const OPENING_ROWS: usize = 200;
const MAX_COLUMNS: usize = 1000;

pub(super) struct Table<'a> {
    pub name: &'a str,
    /// One for each column; blank where the file has no header.
    pub headings: Vec<Heading>,
    /// There is at least one row.
    pub rows: Vec<Row>,
    separator: u8,
}

pub(super) struct Row {
    pub line: usize,
    /// The cells, each ended by a NUL, which text cannot hold: one allocation a row.
    cells: String,
}

impl Row {
    fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.split_terminator('\0')
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells().nth(column).unwrap_or("")
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// The number of cells up to the last that is filled.
    fn width(&self) -> usize {
        self.cells.trim_end_matches('\0').split('\0').count()
    }

    fn is_data(&self) -> bool {
        self.filled().filter(|cell| is_value(cell)).nth(1).is_some()
    }
}

fn is_value(cell: &str) -> bool {
    number::is_number(cell) || time::is_time(cell)
}

impl<'a> Table<'a> {
    pub fn read(name: &'a str, bytes: &[u8]) -> Result<Self> {
        full_engine()?;
        check_file_size(name, bytes.len() as u64)?;
        if raster::is_raster(bytes) {
            return Err(Error::at(name, "this is a raster, where a table of two columns is needed."));
        }
        if let Some(advice) = wrong_format::advice(bytes) {
            return Err(Error::at(name, advice));
        }
        if bytes.len() > MAX_BYTES {
            let problem = format!("the file is too large for a table: the limit is {} MiB.", MAX_BYTES >> 20);
            return Err(Error::at(name, format!("{problem} Keep only the rows and columns that the flood needs.")));
        }
        let text = decode_text(name, bytes)?.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
        let separator = find_separator(&text);
        let mut rows = split(&text, separator).peekable();
        let mut above = Vec::new();
        while let Some(row) = rows.next_if(|row| above.len() < OPENING_ROWS && !row.is_data()) {
            above.push(row);
        }
        let no_rows =
            || Error::at(name, "no row holds two numbers. Write a time and a value on each, such as 600,12.5.");
        if !rows.peek().is_some_and(Row::is_data) {
            return Err(no_rows());
        }
        let mut table = Self { name, headings: Vec::new(), rows: rows.collect(), separator };
        table.check_quotes()?;
        // A spreadsheet's last row may sum the others.
        table.rows.pop_if(|row| ["total", "sum"].contains(&row.cell(0).to_lowercase().trim_end_matches(':')));
        if table.rows.is_empty() {
            return Err(no_rows());
        }
        table.read_header(&above)?;
        Ok(table)
    }

    /// An unclosed quotation mark in a remark would make the rows below it part of that cell.
    fn check_quotes(&self) -> Result<()> {
        let runs_on = |row: &&Row| row.cells.lines().skip(1).any(|line| line.contains(char::from(self.separator)));
        let problem = "a quoted cell runs on into the next rows. Close or remove its quotation mark.";
        self.rows.iter().find(runs_on).map_or(Ok(()), |row| Err(self.error(row, problem)))
    }

    /// Takes the headings from the rows above the data: the last, or the last two where units have a row of their own.
    fn read_header(&mut self, above: &[Row]) -> Result<()> {
        let width = self.rows.iter().map(Row::width).max().unwrap_or(0);
        if width > MAX_COLUMNS {
            return Err(Error::at(
                self.name,
                format!("it has over {MAX_COLUMNS} columns. Put each time on its own row."),
            ));
        }
        // A mistyped first row must not be mistaken for a header or a title.
        let is_mistyped = |row: &&Row| row.filled().any(is_value) && !Heading::new(row.cell(0).into()).is_time();
        if let Some(row) = above.last().filter(is_mistyped) {
            let cell = row.filled().find(|cell| !is_value(cell)).unwrap_or("");
            return Err(self.error(row, not_a_number(cell)));
        }
        let header = match above {
            [.., names, units] if names.width() > 1 && units.filled().all(units::is_unit) => vec![names, units],
            [.., names] if names.width() > 1 => vec![names],
            [.., title] if Heading::new(title.cell(0).into()).hides_a_unit() => {
                let problem = "this line names a unit, but is not split into columns as the rows are. Give each column a heading, such as time_min,rain_mm_per_h.";
                return Err(self.error(title, problem));
            }
            _ => vec![],
        };
        let named = header.iter().map(|row| row.width()).max().unwrap_or(self.rows[0].width());
        if let Some(row) = self.rows.iter().find(|row| row.width() > named) {
            let problem = format!(
                "this row has {} cells, but the first has {named}. If a comma is a decimal mark, separate the columns \
                 with semicolons.",
                row.width()
            );
            return Err(self.error(row, problem));
        }
        self.headings = (0..named.min(MAX_COLUMNS))
            .map(|column| match header[..] {
                [names, units] if !units.cell(column).is_empty() => {
                    format!("{} ({})", names.cell(column), units.cell(column).trim_matches(['(', ')', '[', ']']))
                }
                [names, ..] => names.cell(column).to_string(),
                [] => String::new(),
            })
            .map(Heading::new)
            .collect();
        Ok(())
    }

    /// The columns that hold numbers or times, as opposed to remarks or nothing.
    pub fn value_columns(&self) -> Vec<usize> {
        let mut holds_values = vec![false; self.headings.len()];
        for row in &self.rows {
            for (holds, cell) in holds_values.iter_mut().zip(row.cells()) {
                *holds = *holds || is_value(cell);
            }
        }
        (0..holds_values.len()).filter(|&column| holds_values[column]).collect()
    }

    /// The unit that a column's heading gives, which must measure one of these things.
    pub fn unit(&self, column: usize, measures: &[Measure]) -> Result<Option<Unit>> {
        self.headings[column].unit(measures).map_err(|problem| Error::at(self.name, problem))
    }

    /// As [`Table::unit`], unless the user has `given` one as this `setting`.
    pub fn unit_or_setting(
        &self,
        column: usize,
        measures: &[Measure],
        setting: &'static str,
        given: Option<&str>,
    ) -> Result<Option<Unit>, Refusal> {
        let known = measures[0].spellings();
        let unit = match given {
            Some(text) => {
                units::parse(text).filter(|unit| measures.contains(&unit.measure)).map(Some).ok_or_else(|| {
                    format!(
                        "the setting `{setting}` is {}, which is no unit that fits here. Use {known}.",
                        quoted(text)
                    )
                })
            }
            None => self.headings[column]
                .unit(measures)
                .map_err(|problem| format!("{problem} The setting `{setting}` overrides a heading.")),
        };
        unit.map_err(|problem| Refusal::asking(setting, Error::at(self.name, problem)))
    }

    pub fn error(&self, row: &Row, problem: impl std::fmt::Display) -> Error {
        error_on_line(self.name, row.line, problem)
    }
}

fn not_a_number(cell: &str) -> String {
    match cell {
        "" => "a value is missing. Fill it in, or remove the row.".into(),
        _ => format!("{} is not a number. Mend it, or remove the row.", quoted(cell)),
    }
}

/// The separator that makes the most rows of numbers, with the fewest cells that are not values.
fn find_separator(text: &str) -> u8 {
    let opening = &text[..(0..=text.len().min(1 << 16)).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)];
    let rank = |&separator: &u8| {
        let rows = split(opening, separator).take(OPENING_ROWS).filter(Row::is_data);
        rows.fold((0, 0), |(rows, non_values), row| {
            (rows - 1, non_values + row.filled().filter(|cell| !is_value(cell)).count())
        })
    };
    // Commas and spaces also occur within a cell, so they come last.
    let plain = [b'\t', b';', b'|'].into_iter().min_by_key(rank).filter(|separator| rank(separator).0 < 0);
    plain.or([b',', b' '].into_iter().min_by_key(rank)).unwrap_or(b',')
}

/// The rows that hold anything, with trimmed cells. Comments, which start with #, are left out.
fn split(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    let mut records = reader.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut seen_data = false;
    let rows = std::iter::from_fn(move || {
        // Neither error can occur: the text is in memory and is UTF-8.
        records.read_record(&mut record).ok().filter(|&more| more)?;
        // The reader's position is before the empty lines that it skipped.
        let start = record.position()?;
        let line = start.line() as usize + text.bytes().skip(start.byte() as usize).take_while(|&b| b == b'\n').count();
        let mut cells = String::new();
        for cell in record.iter().map(|cell| cell.trim().trim_matches('"').trim()) {
            if separator == b' ' && cell.starts_with(['(', '[']) {
                // The unit in "time (s)" belongs to the word before it.
                cells.pop();
            }
            if separator != b' ' || !cell.is_empty() {
                cells.extend([cell, "\0"]);
            }
        }
        Some(Row { line, cells })
    });
    rows.filter_map(move |mut row| {
        if let Some(comment) = row.cells.strip_prefix('#').filter(|_| is_comment(row.cells.as_bytes())) {
            row.cells = comment.trim_start_matches(['#', ' ', '\0']).to_string();
            // Above the data a comment may be the header, as NumPy writes it.
            if seen_data || row.is_data() || row.filled().next().is_some_and(is_value) {
                return None;
            }
        }
        seen_data = seen_data || row.is_data();
        // Text pasted from a chat or a wiki comes with fences and rules.
        let is_filled = row.filled().any(|cell| !cell.starts_with("```") && !cell.chars().all(|c| "-=:".contains(c)));
        is_filled.then_some(row)
    })
}
