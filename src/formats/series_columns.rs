//! Which columns of a table hold a series.

use super::series_settings::Refusal;
use super::table::{Heading, Measure, Table};
use super::text::quoted;
use super::{Column, Quantity, SeriesSettings};
use crate::{Error, Result};

pub(super) const START_WORDS: &str = "start from begin";
const END_WORDS: &str = "end to until";

/// What a heading's unit, or else its name, says that it measures.
pub(super) fn quantity_of(heading: &Heading) -> Option<Quantity> {
    match heading.any_unit().map(|unit| unit.measure) {
        Some(Measure::Discharge) => Some(Quantity::Discharge),
        Some(Measure::Intensity) => Some(Quantity::Rain),
        _ if heading.has("rain rainfall precip precipitation intensity niederschlag pluie lluvia") => {
            Some(Quantity::Rain)
        }
        _ if heading.has("discharge flow inflow q flux abfluss débit caudal") => Some(Quantity::Discharge),
        _ if heading.has("level stage tide elevation height wasserstand niveau nivel") => Some(Quantity::Level),
        Some(Measure::Length) if !heading.has("mm in inch inches") => Some(Quantity::Level),
        _ => None,
    }
}

pub(super) struct Columns {
    /// One column, or a date and a clock time.
    pub time: Vec<usize>,
    /// Where each row's interval ends.
    pub end: Option<usize>,
    /// All the others that hold numbers.
    pub values: Vec<usize>,
}

impl Columns {
    pub fn find(table: &Table, settings: &SeriesSettings) -> Result<Self> {
        let heading = |column: usize| &table.headings[column];
        let mut rest = table.value_columns();
        let is_time = |column: usize| heading(column).is_time() && quantity_of(heading(column)).is_none();
        let named = rest.iter().position(|&column| is_time(column));
        // Among several columns, the first could be a row number and not a time.
        let is_doubtful = rest.len() > 2
            && settings.time_unit.is_none()
            && !heading(rest[0]).text.is_empty()
            && !table.holds_dates_or_clocks(rest[0]);
        if named.is_none() && (quantity_of(heading(rest[0])).is_some() || is_doubtful) {
            return Err(Error::at(
                table.name,
                "no column is headed as the time. Put it first, and head it time_s, time_min or time_h.",
            ));
        }
        let mut time = vec![rest.remove(named.unwrap_or(0))];
        let clock = rest.extract_if(.., |&mut column| table.is_date_and_clock(time[0], column)).next();
        time.extend(clock);
        let is_end = |&mut column: &mut usize| heading(time[0]).has(START_WORDS) && heading(column).has(END_WORDS);
        let end = rest.extract_if(.., is_end).next();

        // Rows that differ only in a second column of time, such as the hour of a date, would be mistaken for jumps.
        let repeats = || table.rows.windows(2).any(|pair| time.iter().all(|&at| pair[0].cell(at) == pair[1].cell(at)));
        if rest.iter().any(|&column| is_time(column)) && repeats() {
            return Err(Error::at(
                table.name,
                "its time is spread over several columns. Join them, as 2024-01-31 14:30.",
            ));
        }
        if rest.is_empty() {
            return Err(Error::at(table.name, "it has times but no values. Add a column of them."));
        }
        Ok(Self { time, end, values: rest })
    }

    /// The `chosen` column; or else the one for the `wanted` quantity, and among several of those, the one headed "mean".
    pub fn value(&self, table: &Table, wanted: Option<Quantity>, chosen: Option<&Column>) -> Result<usize, Refusal> {
        let heading = |column: usize| &table.headings[column];
        let mut rest = self.values.clone();
        let mut narrow = |keep: &dyn Fn(usize) -> bool| {
            let is_found = rest.iter().any(|&column| keep(column));
            if is_found {
                rest.retain(|&column| keep(column));
            }
            is_found
        };
        let is_found = match chosen {
            Some(Column::Number(number)) => narrow(&|column| column + 1 == *number),
            Some(Column::Heading(text)) => {
                let text = text.trim().to_lowercase();
                let before_unit = |full: &str| full.split(['(', '[']).next().unwrap_or("").trim().to_lowercase();
                narrow(&|column| heading(column).text.to_lowercase() == text)
                    || narrow(&|column| before_unit(&heading(column).text) == text)
            }
            None => {
                let fits = |found| wanted.is_none_or(|wanted| wanted == found);
                narrow(&|column| quantity_of(heading(column)).is_some_and(fits));
                narrow(&|column| heading(column).has("mean average"));
                true
            }
        };
        let shown = |&column: &usize| match heading(column).text.as_str() {
            "" => (column + 1).to_string(),
            text => quoted(text),
        };
        let problem = match rest[..] {
            _ if !is_found => {
                let known: Vec<_> = rest.iter().take(8).map(shown).collect();
                format!("the setting `column` names none of its columns of values. Give one of {}.", known.join(", "))
            }
            [first, second, ..] => format!(
                "it has {} columns of values, such as {} and {}. Keep one, or choose with the setting `column`.{}",
                rest.len(),
                shown(&first),
                shown(&second),
                match heading(first).text.is_empty() {
                    true => " If a comma is a decimal mark, separate the columns with semicolons.",
                    false => "",
                }
            ),
            _ => return Ok(rest[0]),
        };
        Err(Refusal::asking("column", Error::at(table.name, problem)))
    }
}
