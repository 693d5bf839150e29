//! SWMM's dates, times and time series.

use chrono::{Datelike, NaiveDate};

use super::{Model, rounded};
use crate::Result;
use crate::formats::quoted;
use crate::formats::swmm::Row;

const DAY: f64 = 86_400.0;

/// Seconds, from decimal hours or from hours, minutes and seconds.
pub fn clock(row: &Row, index: usize) -> Result<f64> {
    let word = row.key(index);
    let parts = word.split(':').map(|part| part.parse::<f64>().ok().filter(|part| (0.0..1e7).contains(part)));
    let seconds: Option<f64> = parts.zip([3600.0, 60.0, 1.0, f64::NAN]).map(|(part, unit)| Some(part? * unit)).sum();
    seconds
        .filter(|seconds| seconds.is_finite())
        .ok_or_else(|| row.error(format!("{} is not a time. Write such as 1:30 or 1.5.", quoted(&word))))
}

/// The start of a day, written with its month first, in seconds from the start of the calendar.
fn date(word: &str) -> Option<f64> {
    let parts: Vec<_> = word.split(['/', '-']).collect();
    let [month, day, year] = parts[..] else { return None };
    let named =
        || "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(' ').zip(1..).find(|(name, _)| *name == month);
    let month = month.parse().ok().or_else(|| named().map(|(_, number)| number))?;
    Some(f64::from(NaiveDate::from_ymd_opt(year.parse().ok()?, month, day.parse().ok()?)?.num_days_from_ce()) * DAY)
}

impl Model<'_> {
    /// The "START" or the "END". One without a date is on the same day as `otherwise`.
    pub fn moment(&self, which: &str, otherwise: f64) -> Result<f64> {
        let day = self.option(&format!("{which}_DATE")).map(|row| {
            date(&row.key(1))
                .ok_or_else(|| row.error("this is not a date. Write the month, day and year, as in 01/31/2024."))
        });
        let time = self.option(&format!("{which}_TIME")).map(|row| clock(row, 1));
        Ok(day.transpose()?.unwrap_or((otherwise / DAY).floor() * DAY) + time.transpose()?.unwrap_or(0.0))
    }

    /// A series' rows of seconds from the start, and of values times `scale`. None if it is kept in a file of its own.
    pub fn series(&self, lines: &[&Row], scale: f64) -> Result<Option<Vec<[f64; 2]>>> {
        let (mut rows, mut origin): (Vec<[f64; 2]>, _) = (Vec::new(), self.start);
        for line in lines {
            if line.key(1) == "FILE" {
                return Ok(None);
            }
            let mut index = 1;
            while index < line.words.len() {
                if let Some(day) = date(&line.key(index)) {
                    (origin, index) = (day, index + 1);
                }
                let time = origin - self.start + clock(line, index)?;
                if rows.last().is_some_and(|last| time < last[0]) {
                    return Err(line.error("the time goes back. Sort the series' rows."));
                }
                rows.push([time, rounded(line.number(index + 1)? * scale)]);
                index += 2;
            }
        }
        Ok(Some(rows).filter(|rows| !rows.is_empty()))
    }
}
