//! A series from a table: what its numbers mean.

use super::series_columns::{Columns, START_WORDS, quantity_of};
use super::series_settings::Refusal;
use super::table::{Heading, Measure, Table, read_times};
use super::text::quoted;
use super::{Quantity, Series, SeriesSettings};
use crate::small::full_engine;
use crate::{Code, Diagnostic, Error, Result};

/// The latest time allowed, about 30,000 years. It keeps every sum finite.
const LATEST_S: f64 = 1e12;

/// Reads a table of time and value, in the units of its header, as seconds and mm/h, m³/s or m.
pub fn read_series(name: &str, bytes: &[u8], quantity: Quantity) -> Result<Series> {
    read_series_with(name, bytes, quantity, &SeriesSettings::default())
}

/// As [`read_series`], with `settings` that override the header.
pub fn read_series_with(name: &str, bytes: &[u8], quantity: Quantity, settings: &SeriesSettings) -> Result<Series> {
    full_engine()?;
    let reading = read(&Table::read(name, bytes)?, Some(quantity), settings).map_err(|refusal| refusal.error)?;
    Ok(Series { rows: reading.rows, quantity })
}

pub(super) struct Reading {
    pub rows: Vec<[f64; 2]>,
    pub quantity: Option<Quantity>,
    /// How the table was understood, as sentences.
    pub notes: Vec<Diagnostic>,
}

/// Reads the `wanted` quantity, or else the one that the unit or the header names.
pub(super) fn read(table: &Table, wanted: Option<Quantity>, settings: &SeriesSettings) -> Result<Reading, Refusal> {
    let columns = Columns::find(table, settings)?;
    let column = columns.value(table, wanted, settings.column.as_ref())?;
    let heading = &table.headings[column];
    let by_unit = || quantity_of(&Heading::new(settings.unit.clone()?));
    let quantity = wanted.or(quantity_of(heading)).or_else(by_unit);
    let measures: &[Measure] = match quantity {
        Some(Quantity::Rain) => &[Measure::Intensity, Measure::Length],
        Some(Quantity::Discharge) => &[Measure::Discharge],
        Some(Quantity::Level) | None => &[Measure::Length],
    };
    let unit = match (quantity, &settings.unit) {
        (None, None) => None,
        _ => table.unit_or_setting(column, measures, "unit", settings.unit.as_deref())?,
    };
    let mut values = table.numbers(column)?;
    check_values(table, column, &values, quantity)?;
    values.iter_mut().for_each(|value| *value *= unit.map_or(1.0, |unit| unit.factor));

    let mut times = read_times(table, &columns.time, settings)?;
    let origin = if times.from_first_row { times.seconds[0] } else { 0.0 };
    times.seconds.iter_mut().for_each(|time| *time -= origin);
    check_order(table, &columns.time, &times.seconds)?;
    let from = if times.from_first_row { ", counted from the first row" } else { "" };
    let code = if times.is_unit_assumed { Code::Assumed } else { Code::General };
    let mut notes = vec![Diagnostic::note(format!("Time is {}{from}.", times.form)).with_code(code)];
    let from = match heading.text.as_str() {
        "" => format!("column {}", column + 1),
        text => format!("the column {}", quoted(text)),
    };
    notes.push(match (&settings.unit, unit) {
        (Some(given), _) => {
            Diagnostic::note(format!("Values are from {from}, in {} as the setting says.", given.trim()))
        }
        (None, Some(_)) => Diagnostic::note(format!("Values are from {from}, in its unit.")),
        (None, None) => {
            let assumed = quantity.map_or("mm/h, m³/s or m", Quantity::unit);
            Diagnostic::note(format!("Values have no unit in the header, so they are taken as {assumed}."))
                .with_code(Code::Assumed)
        }
    });

    let times = times.seconds;
    let is_depth = quantity == Some(Quantity::Rain) && unit.is_some_and(|unit| unit.measure == Measure::Length);
    let per_interval = unit.is_some_and(|unit| unit.per_interval);
    let marks_starts = table.headings[columns.time[0]].has(START_WORDS);
    if times.len() == 1 && columns.end.is_none() && (marks_starts || quantity != Some(Quantity::Level)) {
        return Err(table.error(&table.rows[0], "one row lasts no time. Add a row for when it ends.").into());
    }
    if settings.cumulative == Some(true) && !is_depth {
        let problem = "only depths of rain can be `cumulative`. Remove that setting, or give the `unit` mm or in.";
        return Err(Error::at(table.name, problem).into());
    }
    let is_running_total = is_depth && is_running_total(table, heading, &values, settings.cumulative)?;
    if is_running_total {
        notes.push(Diagnostic::note("Values are a running total of rain."));
        values = std::iter::once(0.0).chain(values.windows(2).map(|pair| pair[1] - pair[0])).collect();
    }
    let intervals = if let Some(end) = columns.end {
        notes.push(Diagnostic::note("Each value holds from its start to its end."));
        let ends = read_times(table, &[end], settings)?.seconds;
        times.iter().zip(ends).map(|(&start, end)| [start, end - origin]).collect()
    } else if marks_starts && !is_running_total {
        notes.push(Diagnostic::note("Each value holds until the next row; the last, as long as the one before."));
        let last = 2.0 * times[times.len() - 1] - times[times.len() - 2];
        times.iter().zip(times[1..].iter().chain([&last])).map(|(&start, &end)| [start, end]).collect()
    } else if is_depth || (per_interval && times.len() > 1) {
        notes.push(Diagnostic::note("Each value is for the interval that ends at its row."));
        intervals_ending_at(&times, values[0] > 0.0, &mut notes)
    } else {
        let rows = times.into_iter().zip(values).map(<[f64; 2]>::from).collect();
        return Ok(Reading { rows, quantity, notes });
    };
    Ok(Reading { rows: blocks(table, &intervals, &values, is_depth, quantity)?, quantity, notes })
}

fn check_values(table: &Table, column: usize, values: &[f64], quantity: Option<Quantity>) -> Result<()> {
    for (row, &value) in table.rows.iter().zip(values) {
        let cell = row.cell(column);
        if [-999.0, -999.9, -9999.0, -99999.0].contains(&value) || value.abs() > 1e9 {
            return Err(
                table.error(row, format!("{} marks a missing value. Fill it in, or remove the row.", quoted(cell)))
            );
        }
        if value < 0.0 && quantity == Some(Quantity::Rain) {
            return Err(table.error(row, format!("rain cannot be negative, but is {cell}. Write 0 for a dry spell.")));
        }
    }
    Ok(())
}

fn check_order(table: &Table, columns: &[usize], times: &[f64]) -> Result<()> {
    let written = |row: usize| columns.iter().map(|&at| table.rows[row].cell(at)).collect::<Vec<_>>().join(" ");
    if let Some(row) = times.iter().position(|time| time.abs() > LATEST_S) {
        return Err(table.error(&table.rows[row], format!("{} is too far off to be a time.", quoted(&written(row)))));
    }
    match times.windows(2).position(|pair| pair[1] < pair[0]) {
        Some(row) => {
            let (from, to) = (written(row), written(row + 1));
            let advice = "Sort the rows, or add a date column if the storm passes midnight.";
            Err(table.error(&table.rows[row + 1], format!("the time goes back from {from} to {to}. {advice}")))
        }
        None => Ok(()),
    }
}

/// Whether depths of rain are the total so far. Depths that only ever grow could be either, unless the heading says.
fn is_running_total(table: &Table, heading: &Heading, depths: &[f64], given: Option<bool>) -> Result<bool, Refusal> {
    let falls = depths.windows(2).position(|pair| pair[1] < pair[0]);
    if given.unwrap_or(heading.has("cum cumul cumulative accum accumulated")) {
        let problem = "the running total of rain falls. Mend it, or give the depth in each interval.";
        return falls.map_or(Ok(true), |row| Err(table.error(&table.rows[row + 1], problem).into()));
    }
    let rises = depths.windows(2).filter(|pair| pair[1] > pair[0]).count();
    if given.is_none() && falls.is_none() && rises >= 3 && !heading.has("interval incremental") {
        let problem = "its depths of rain never fall, so they may be a running total. Set `cumulative` to true or \
                       false, or add \"cumulative\" or \"per interval\" to their heading.";
        return Err(Refusal::asking("cumulative", Error::at(table.name, problem)));
    }
    Ok(false)
}

/// A rain gauge reports what fell since its last report. The first interval is as long as the second.
fn intervals_ending_at(times: &[f64], first_is_wet: bool, notes: &mut Vec<Diagnostic>) -> Vec<[f64; 2]> {
    let start = if first_is_wet { 2.0 * times[0] - times[1] } else { times[0] };
    let delay = if start < 0.0 && times[0] >= 0.0 { -start } else { 0.0 };
    if delay > 0.0 {
        notes.push(Diagnostic::note(format!(
            "Times are put back by {delay} s, so that the first interval starts with the run."
        )));
    }
    std::iter::once(&start).chain(times).zip(times).map(|(start, end)| [start + delay, end + delay]).collect()
}

/// Rows that hold each value over its interval. Between intervals, rain and discharge are zero and a level is linear.
fn blocks(
    table: &Table,
    intervals: &[[f64; 2]],
    values: &[f64],
    is_depth: bool,
    quantity: Option<Quantity>,
) -> Result<Vec<[f64; 2]>> {
    let mut rows: Vec<[f64; 2]> = Vec::new();
    for ((row, &[start, end]), &value) in table.rows.iter().zip(intervals).zip(values) {
        let last_end = rows.last().map_or(start, |last| last[0]);
        if start < last_end || !(start..=LATEST_S).contains(&end) || (end - start < 1e-6 && is_depth && value > 0.0) {
            return Err(table.error(row, "this interval overlaps the one before, or lasts no time. Mend its times."));
        }
        if start > last_end && quantity != Some(Quantity::Level) {
            rows.extend([[last_end, 0.0], [start, 0.0]]);
        }
        // Metres in the interval, as mm/h.
        let value = if is_depth && value > 0.0 { value * 1000.0 * 3600.0 / (end - start) } else { value };
        rows.extend([[start, value], [end, value]]);
    }
    rows.dedup();
    Ok(rows)
}
