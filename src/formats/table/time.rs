//! Columns of time: numbers with a unit, clock times, or dates.
//!
//! `chrono` supplies the calendar. Its parsers need the format in advance, so the recognition of formats is ours.

use chrono::{Datelike, NaiveDate};

use super::number::{is_number, parse_either};
use super::units::{Measure, unit_named};
use super::{Table, quoted};
use crate::Result;
use crate::formats::series_settings::{DateOrder, Refusal, SeriesSettings};

const DAY: f64 = 86400.0;

pub struct Times {
    /// Seconds. For clock times and dates, only their differences mean anything.
    pub seconds: Vec<f64>,
    /// Whether they are clock times or dates, so that the run starts at the first.
    pub from_first_row: bool,
    /// How they were read: words that complete the sentence "Time is …".
    pub form: String,
    /// Whether plain numbers are taken as seconds, because no unit is given.
    pub is_unit_assumed: bool,
}

pub(super) fn is_time(cell: &str) -> bool {
    cell.len() < 64 && (clock(cell).is_some() || with_unit(cell).is_some() || Timestamp::parse(cell).is_some())
}

/// Seconds in "90min" or "2 h".
fn with_unit(cell: &str) -> Option<f64> {
    let (number, unit) = cell.split_at(cell.find(char::is_alphabetic)?);
    let unit = unit_named(&unit.to_lowercase()).filter(|unit| unit.measure == Measure::Time)?;
    Some(parse_either(number.trim())? * unit.factor)
}

/// Seconds in "hh:mm" or "hh:mm:ss", perhaps with AM or PM. Hours may pass 24.
fn clock(cell: &str) -> Option<f64> {
    let lower = cell.to_ascii_lowercase();
    let half_day = [("am", 0), ("pm", 12)].into_iter().find_map(|(mark, add)| Some((lower.strip_suffix(mark)?, add)));
    let mut parts = half_day.map_or(lower.as_str(), |(digits, _)| digits).trim().splitn(3, ':');
    let hours: u32 = parts.next()?.parse().ok()?;
    let minutes = parts.next().filter(|part| part.len() == 2)?.parse::<u32>().ok().filter(|&minutes| minutes < 60)?;
    let seconds: f64 = parts.next().map_or(Some(0.0), |part| part.replace(',', ".").parse().ok())?;
    let hours = half_day.map_or(hours, |(_, add)| hours % 12 + add);
    (0.0..=60.0).contains(&seconds).then(|| f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds)
}

/// A date as written, and the seconds into it in UTC if it gives a zone.
struct Timestamp {
    year: i32,
    /// The month and the day. If their order is ambiguous, they are in the order written.
    parts: [u32; 2],
    order_is_ambiguous: bool,
    seconds: f64,
}

impl Timestamp {
    fn parse(cell: &str) -> Option<Self> {
        const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
        let cell = cell.to_ascii_lowercase();
        let (date, seconds) = match cell.find(':') {
            Some(colon) => {
                let gap = cell[..colon].rfind([' ', 't'])?;
                (&cell[..gap], zoned_clock(&cell[gap + 1..])?)
            }
            None => (cell.as_str(), 0.0),
        };
        let words: Vec<&str> = date.split(['-', '/', '.', ' ', ',']).filter(|word| !word.is_empty()).collect();
        let [a, b, c] = words[..] else { return None };
        let named = |word: &str| (1..).zip(MONTHS).find(|(_, month)| word.starts_with(month)).map(|(number, _)| number);
        let number = |word: &str| word.parse::<u32>().ok().filter(|_| word.len() <= 2);
        let (year, parts, order_is_ambiguous) = match (named(a), named(b)) {
            (_, month) if a.len() == 4 && named(a).is_none() => (a, [month.or(number(b))?, number(c)?], false),
            (Some(month), _) => (c, [month, number(b)?], false),
            (_, Some(month)) => (c, [month, number(a)?], false),
            // Wherever dates are written with dots, the day comes first.
            _ if date.matches('.').count() == 2 => (c, [number(b)?, number(a)?], false),
            _ if date.matches(['/', '-']).count() == 2 => (c, [number(a)?, number(b)?], true),
            _ => return None,
        };
        let century = [(2, 2000), (4, 0)].into_iter().find(|&(digits, _)| digits == year.len())?.1;
        Some(Self { year: century + year.parse::<i32>().ok()?, parts, order_is_ambiguous, seconds })
    }

    fn in_seconds(&self, day_first: bool) -> Option<f64> {
        let [a, b] = self.parts;
        let (month, day) = if self.order_is_ambiguous && day_first { (b, a) } else { (a, b) };
        Some(
            f64::from(NaiveDate::from_ymd_opt(self.year, month, day)?.num_days_from_ce() - 730_000) * DAY
                + self.seconds,
        )
    }
}

/// Seconds in a lower-case clock time, converted to UTC by its zone: "z", "utc", "gmt", "+01:00" or "-0500".
fn zoned_clock(text: &str) -> Option<f64> {
    let Some(sign) = text.find(['+', '-']) else {
        return clock(["z", "utc", "gmt"].iter().find_map(|zone| text.strip_suffix(zone)).unwrap_or(text));
    };
    let digits = text[sign + 1..].replace(':', "");
    let offset: u16 = format!("{digits:0<4}").parse().ok()?;
    let offset = f64::from(offset / 100) * 3600.0 + f64::from(offset % 100) * 60.0;
    Some(clock(&text[..sign])? + if text[sign..].starts_with('+') { -offset } else { offset })
}

impl Table<'_> {
    pub fn holds_dates_or_clocks(&self, column: usize) -> bool {
        let cell = self.rows[0].cell(column);
        cell.contains(':') || !is_number(cell) && Timestamp::parse(cell).is_some()
    }

    /// Whether one column holds dates and the other their clock times.
    pub fn is_date_and_clock(&self, date: usize, time: usize) -> bool {
        let (date, time) = (self.rows[0].cell(date), self.rows[0].cell(time));
        !date.contains(':') && Timestamp::parse(date).is_some() && zoned_clock(&time.to_ascii_lowercase()).is_some()
    }
}

/// Reads one column of times, or a column of dates and one of clock times. The first row settles their form.
pub fn read_times(table: &Table, columns: &[usize], settings: &SeriesSettings) -> Result<Times, Refusal> {
    let heading = &table.headings[columns[0]];
    let cells: Vec<String> =
        table.rows.iter().map(|row| columns.iter().map(|&at| row.cell(at)).collect::<Vec<_>>().join(" ")).collect();
    let each = |parse: &dyn Fn(&str) -> Option<f64>| -> Result<Vec<f64>> {
        let problem =
            |cell: &str| format!("{} is not a time like the first row's. Mend it, or remove the row.", quoted(cell));
        table
            .rows
            .iter()
            .zip(&cells)
            .map(|(row, cell)| parse(cell).ok_or_else(|| table.error(row, problem(cell))))
            .collect()
    };

    if clock(&cells[0]).is_some() {
        let in_minutes = heading.has("ss") && !heading.has("h hh") && cells[0].matches(':').count() == 1;
        let seconds = each(&|cell| Some(clock(cell)? / if in_minutes { 60.0 } else { 1.0 }))?;
        let form = if in_minutes { "in minutes and seconds" } else { "in hours and minutes" };
        return Ok(Times {
            seconds,
            from_first_row: !heading.has("elapsed"),
            form: form.into(),
            is_unit_assumed: false,
        });
    }
    if !is_number(&cells[0]) && Timestamp::parse(&cells[0]).is_some() {
        let read = |day_first| each(&|cell| Timestamp::parse(cell)?.in_seconds(day_first));
        let elapsed = |times: &[f64]| times.iter().map(|time| time - times[0]).collect::<Vec<_>>();
        let pattern = heading.text.to_lowercase().replace('-', "/");
        let headed = [("dd/mm", DateOrder::DayFirst), ("mm/dd", DateOrder::MonthFirst)]
            .into_iter()
            .find_map(|(written, order)| pattern.contains(written).then_some(order));
        let (seconds, order) = match (settings.dates.or(headed), read(true), read(false)) {
            (None, Ok(day_first), Ok(month_first)) if elapsed(&day_first) != elapsed(&month_first) => {
                let problem = format!(
                    "in {} it is unclear which is the day and which the month. Set `dates` to \"day_first\" or \
                     \"month_first\", put dd/mm or mm/dd in the column's heading, or write dates as 2024-01-31.",
                    quoted(&cells[0])
                );
                return Err(Refusal::asking("dates", table.error(&table.rows[0], problem)));
            }
            (None, Ok(either), Ok(_)) => (either, ""),
            (Some(DateOrder::DayFirst), day_first, _) | (None, day_first, Err(_)) => (day_first?, ", day first"),
            (_, _, month_first) => (month_first?, ", month first"),
        };
        let is_ambiguous = Timestamp::parse(&cells[0]).is_some_and(|stamp| stamp.order_is_ambiguous);
        let form = format!("in dates{}", if is_ambiguous { order } else { "" });
        return Ok(Times { seconds, from_first_row: true, form, is_unit_assumed: false });
    }

    let unit = table.unit_or_setting(columns[0], &[Measure::Time], "time_unit", settings.time_unit.as_deref())?;
    let factor = unit.map_or(1.0, |unit| unit.factor);
    if cells.iter().any(|cell| with_unit(cell).is_some()) {
        let seconds = each(&|cell| with_unit(cell).or(parse_either(cell).filter(|&number| number == 0.0)))?;
        return Ok(Times {
            seconds,
            from_first_row: false,
            form: "in the unit on each row".into(),
            is_unit_assumed: false,
        });
    }
    let seconds: Vec<f64> = table.numbers(columns[0])?.iter().map(|number| number * factor).collect();
    // A spreadsheet's numbers for the days of 1927 to 2173, where the user has said that they are days.
    if settings.time_unit.is_some() && factor == DAY && (1e4..1e5).contains(&(seconds[0] / DAY)) {
        let seconds = seconds.iter().map(|time| time.round()).collect();
        return Ok(Times {
            seconds,
            from_first_row: true,
            form: "in a spreadsheet's day numbers".into(),
            is_unit_assumed: false,
        });
    }
    // Unix time, 20240131 or a spreadsheet's day number would put the whole series long after the run.
    if seconds[0] > 1e7 || (unit.is_none() && seconds[0] > 2e4) {
        let problem = "looks like a date written as a number. Write dates as 2024-01-31 14:30, or count time from 0 and put its unit in the heading. For a spreadsheet's day numbers, set `time_unit` to \"d\".";
        return Err(table.error(&table.rows[0], format!("{} {problem}", quoted(&cells[0]))).into());
    }
    let form = unit.map_or("taken to be in seconds, as no unit is given".into(), |unit| format!("in {}", unit.symbol));
    Ok(Times { seconds, from_first_row: false, form, is_unit_assumed: unit.is_none() })
}
