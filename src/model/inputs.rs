//! Turns a scenario's settings and file names into checked numbers, series and rasters.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt::Display;

use super::fingerprint::{Checksums, checksum};
use crate::formats::{self, Input, Quantity, Series};
use crate::geo::{Crs, Grid, Point, Resampling};
use crate::scenario::{Files, Limits, Scenario, Spread, Varying};
use crate::{Code, Error, Result, Warning};

/// Every method takes the `key` of the setting, such as `inflow[0].at`, to say where a problem is.
pub struct Inputs<'a> {
    pub scenario: &'a Scenario,
    files: &'a dyn Files,
    /// The system of the terrain's files, which any other file that names none is taken to share.
    pub own_crs: Crs,
    warnings: RefCell<Vec<Warning>>,
    /// Of every file that has been read.
    checksums: RefCell<Checksums>,
}

impl<'a> Inputs<'a> {
    pub fn new(scenario: &'a Scenario, files: &'a dyn Files) -> Self {
        Self { scenario, files, own_crs: Crs::default(), warnings: RefCell::default(), checksums: RefCell::default() }
    }

    /// The same files, system and warnings, for another form of the scenario.
    pub fn with<'b>(self, scenario: &'b Scenario) -> Inputs<'b>
    where
        'a: 'b,
    {
        Inputs {
            scenario,
            files: self.files,
            own_crs: self.own_crs,
            warnings: self.warnings,
            checksums: self.checksums,
        }
    }

    pub fn error(&self, key: &str, problem: impl Display) -> Error {
        Error::at(self.scenario.origin.place(key), problem).with_value("key", key)
    }

    /// An error from the file that `key` names. It keeps its code and values.
    pub fn error_within(&self, key: &str, error: Error) -> Error {
        error.within(self.scenario.origin.place(key)).with_value("key", key)
    }

    pub fn warn(&self, code: Code, key: &str, problem: impl Display) {
        let (warning, mut warnings) = (self.error(key, problem).with_code(code), self.warnings.borrow_mut());
        // Each period of a flood reads the same settings again.
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    pub(super) fn finish(self) -> (Vec<Warning>, Checksums) {
        (self.warnings.into_inner(), self.checksums.into_inner())
    }

    pub fn check_factors(&self) -> Result<()> {
        let factors = self.scenario.adjusted();
        self.number("adjust.rain", factors.rain, Limits(0.0, 1000.0, ""))?;
        self.number("adjust.discharge", factors.discharge, Limits(0.0, 1000.0, ""))?;
        self.number("adjust.roughness", factors.roughness, Limits(0.1, 10.0, "")).map(drop)
    }

    pub fn number(&self, key: &str, value: f64, limits: Limits) -> Result<f64> {
        self.check(key, None, value, limits).map(|()| value)
    }

    /// Checks a value that the scenario gives, or that is in a `file`.
    fn check(&self, key: &str, file: Option<&str>, value: f64, limits @ Limits(min, max, unit): Limits) -> Result<()> {
        let Some(problem) = limits.complaint(value) else { return Ok(()) };
        let error = self.error(key, in_file(file, problem)).with_code(Code::OutOfRange).with_value("value", value);
        Err(error.with_value("min", min).with_value("max", max).with_value("unit", unit))
    }

    pub fn optional(&self, key: &str, value: Option<f64>, limits: Limits) -> Result<Option<f64>> {
        value.map(|value| self.number(key, value, limits)).transpose()
    }

    /// Refuses a table that gives more than one of these keys.
    pub fn at_most_one(&self, key: &str, choices: &[(&str, bool)]) -> Result<()> {
        match choices.iter().filter(|(_, given)| *given).collect::<Vec<_>>()[..] {
            [(first, _), (second, _), ..] => {
                let error = self.error(key, format!("`{first}` and `{second}` contradict each other. Keep one."));
                Err(error.with_code(Code::ConflictingKeys).with_value("keys", &[first, second][..]))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a table that does not give exactly one of these keys.
    pub fn exactly_one(&self, key: &str, choices: &[(&str, bool)]) -> Result<()> {
        if choices.iter().all(|(_, given)| !given) {
            let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
            let error = self.error(key, format!("something is missing. Give one of `{}`.", names.join("`, `")));
            return Err(error.with_code(Code::MissingKey).with_value("choices", &names[..]));
        }
        self.at_most_one(key, choices)
    }

    /// Checks a line (`least` is 2) or a polygon (3).
    pub fn shape(&self, key: &str, points: &[Point], least: usize) -> Result<()> {
        if points.len() < least || points.iter().all(|point| *point == points[0]) {
            return Err(self.error(
                key,
                format!("it needs at least {least} different points, such as [[0, 0], [10, 0], [10, 5]]."),
            ));
        }
        points.iter().try_for_each(|&point| self.point(key, point))
    }

    pub fn point(&self, key: &str, point: Point) -> Result<()> {
        point.into_iter().try_for_each(|value| self.number(key, value, Limits::COORDINATE).map(drop))
    }

    fn file(&self, key: &str, name: &str) -> Result<Cow<'a, [u8]>> {
        let bytes = self.find(key, name, |name| self.files.read(name))?;
        self.note_checksums(name, &[Input::from_bytes(name, &*bytes)])?;
        Ok(bytes)
    }

    /// A file with its companions.
    pub(super) fn open(&self, key: &str, name: &str) -> Result<Vec<Input<'a>>> {
        let files = [vec![self.find(key, name, |name| self.files.open(name))?], self.files.beside(name)].concat();
        self.note_checksums(name, &files).map_err(|error| self.error_within(key, error))?;
        Ok(files)
    }

    fn note_checksums(&self, name: &str, files: &[Input]) -> Result<()> {
        if !self.checksums.borrow().contains_key(name) {
            self.checksums.borrow_mut().insert(name.into(), files.iter().map(checksum).collect::<Result<_>>()?);
        }
        Ok(())
    }

    fn find<T>(&self, key: &str, name: &str, fetch: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        if name.trim().is_empty() {
            return Err(self.error(key, "the file's name is empty. Give one."));
        }
        fetch(name).map_err(|error| match name.split(' ').next().is_some_and(|word| word.parse::<f64>().is_ok()) {
            true => self.error(key, format!("{error} If you meant a number, write it without quotes or a unit.")),
            false => self.error_within(key, error),
        })
    }

    pub fn series(&self, key: &str, given: &Varying, quantity: Quantity, limits: Limits) -> Result<Series> {
        let mut series = match given {
            Varying::Constant(value) => Series::constant(*value, quantity),
            Varying::File(name) => formats::read_series(name, &self.file(key, name)?, quantity)?,
            Varying::FileWith(given) => {
                formats::read_series_with(&given.file, &self.file(key, &given.file)?, quantity, &given.settings())?
            }
            Varying::Storm(storm) if quantity == Quantity::Rain => {
                storm.series().map_err(|(setting, problem)| self.error(&format!("{key}.{setting}"), problem))?
            }
            Varying::Storm(_) => {
                return Err(self.error(key, "only rain can be a design storm. Give a number, a file or rows."));
            }
            Varying::Rows(rows) => {
                rows.iter().try_for_each(|row| self.number(key, row[0], Limits(-1e9, 1e9, "s")).map(drop))?;
                Series { rows: rows.clone(), quantity }
            }
        };
        if let Some(pair) = series.rows.windows(2).find(|pair| pair[1][0] < pair[0][0]) {
            return Err(self
                .error(key, format!("the time goes back from {} s to {} s. Sort the rows.", pair[0][0], pair[1][0])));
        }
        let within = |text: String| in_file(given.file(), text);
        series.rows.iter().try_for_each(|row| self.check(key, given.file(), row[1], limits))?;
        let factor = match quantity {
            Quantity::Rain => self.scenario.adjusted().rain,
            Quantity::Discharge if !key.starts_with("pump") => self.scenario.adjusted().discharge,
            _ => 1.0,
        };
        series.rows.iter_mut().for_each(|row| row[1] *= factor);
        let ([start, _], [end, last]) = (series.rows[0], series.rows[series.rows.len() - 1]);
        let stops = quantity != Quantity::Level;
        if stops && start == end {
            return Err(
                self.error(key, within("the rows span no time, so no water would come. Add a later row.".into()))
            );
        }
        if (stops || start < end) && start >= self.scenario.duration.0 {
            self.warn(
                Code::OutsideRun,
                key,
                within(format!("the first row is at {start} s, after the run has ended.")),
            );
        } else if stops && end <= 0.0 {
            self.warn(Code::OutsideRun, key, within(format!("the last row is at {end} s, before the run begins.")));
        } else if given.file().is_some() && end < self.scenario.duration.0 && (last != 0.0 || !stops) {
            let after = if stops { "it is zero" } else { "the last value holds" };
            self.warn(
                Code::OutsideRun,
                key,
                within(format!("the rows end at {end} s, before the run does. After that {after}.")),
            );
        } else if matches!(given, Varying::Storm(_)) && end > self.scenario.duration.0 {
            self.warn(
                Code::OutsideRun,
                key,
                format!("the storm ends at {end} s, after the run does, so not all of its rain falls."),
            );
        }
        Ok(series)
    }

    /// Rows of level (m) and discharge (m³/s), both rising.
    pub fn rating(&self, key: &str, given: &Varying) -> Result<Vec<[f64; 2]>> {
        let rows = match given {
            Varying::Constant(_) | Varying::Storm(_) => Vec::new(),
            Varying::FileWith(_) => {
                return Err(self.error(key, "a rating takes its units from its header. Give only the file's name."));
            }
            Varying::File(name) => formats::read_rating(name, &self.file(key, name)?)?,
            Varying::Rows(rows) => rows.clone(),
        };
        if rows.len() < 2 || rows.windows(2).any(|pair| pair[1][0] <= pair[0][0] || pair[1][1] < pair[0][1]) {
            return Err(
                self.error(key, "a rating curve needs two or more rows of level and discharge, with both rising.")
            );
        }
        for &[level, discharge] in &rows {
            self.number(key, level, Limits::LEVEL)?;
            self.number(key, discharge, Limits::DISCHARGE)?;
        }
        Ok(rows)
    }

    /// Checks the least and greatest of a raster's values.
    pub(super) fn check_range(&self, key: &str, name: &str, range: [f32; 2], limits: Limits) -> Result<()> {
        let mut ends = range.iter().filter(|_| range[0] <= range[1]);
        ends.try_for_each(|&value| self.check(key, Some(name), value.into(), limits))
    }

    /// A raster's values on the terrain's grid; NaN where it has none.
    pub fn raster_on(
        &self,
        key: &str,
        name: &str,
        grid: &Grid,
        method: Resampling,
        limits: Limits,
    ) -> Result<Vec<f32>> {
        let overlay = formats::read_overlay(self.open(key, name)?, grid, &self.own_crs, method, limits.2 == "m");
        let overlay = overlay.map_err(|error| self.error_within(key, error))?;
        self.check_range(key, name, overlay.range, limits).map(|()| overlay.values)
    }

    pub fn spread(&self, key: &str, given: &Spread, grid: &Grid, limits: Limits) -> Result<Vec<f32>> {
        match given {
            Spread::Uniform(value) => Ok(vec![self.number(key, *value, limits)? as f32; grid.cells()]),
            Spread::File(name) => self.raster_on(key, name, grid, Resampling::Mean, limits),
        }
    }
}

fn in_file(file: Option<&str>, problem: String) -> String {
    if let Some(name) = file { format!("in {name}, {problem}") } else { problem }
}
