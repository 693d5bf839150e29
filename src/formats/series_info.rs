//! Says how a series was understood.

use std::fmt;

use serde::Serialize;

use super::series_columns::Columns;
use super::series_csv::{Reading, read};
use super::series_settings::Refusal;
use super::table::Table;
use super::text::rounded;
use super::{Quantity, Series, SeriesSettings};
use crate::{Diagnostic, Result};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "SeriesFields"))]
pub struct SeriesInfo {
    /// Rain is in mm/h, discharge in m³/s and level in m. Absent unless the caller, the unit or the header says.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<Quantity>,
    pub rows: usize,
    pub start_s: f64,
    pub end_s: f64,
    pub min: f64,
    pub max: f64,
    /// The depth of rain (mm), or the volume of a discharge (m³).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total: Option<f64>,
    /// How the table was understood, as sentences.
    pub notes: Vec<String>,
    /// The same notes, with their codes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub note_details: Vec<Diagnostic>,
    /// Time (s) and value, as a run would use them: linear between these.
    pub points: Vec<[f64; 2]>,
}

/// A series as far as it can be read, for a form that helps its user to settle the rest. It has `info` or a `problem`.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SeriesPreview {
    /// The columns that could hold the values.
    pub columns: Vec<ColumnInfo>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub info: Option<SeriesInfo>,
    /// Why there is no `info`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub problem: Option<String>,
    /// The setting that would settle the problem. @enum column unit time_unit dates cumulative
    #[serde(skip_serializing_if = "Option::is_none")]
    pub asks: Option<&'static str>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct ColumnInfo {
    /// From 1.
    pub number: usize,
    pub heading: String,
}

/// Reads the `wanted` quantity, or else the one that the unit or the header names.
pub fn inspect_series(
    name: &str,
    bytes: &[u8],
    wanted: Option<Quantity>,
    settings: &SeriesSettings,
) -> Result<SeriesInfo> {
    let table = Table::read(name, bytes)?;
    Ok(SeriesInfo::new(table.rows.len(), read(&table, wanted, settings).map_err(|refusal| refusal.error)?))
}

impl SeriesPreview {
    pub fn of_file(name: &str, bytes: &[u8], wanted: Option<Quantity>, settings: &SeriesSettings) -> Self {
        let mut columns = Vec::new();
        let outcome = Table::read(name, bytes).map_err(Refusal::from).and_then(|table| {
            let describe =
                |column: usize| ColumnInfo { number: column + 1, heading: table.headings[column].text.clone() };
            columns.extend(Columns::find(&table, settings)?.values.into_iter().map(describe));
            Ok(SeriesInfo::new(table.rows.len(), read(&table, wanted, settings)?))
        });
        match outcome {
            Ok(info) => Self { columns, info: Some(info), ..Self::default() },
            Err(Refusal { error, asks }) => Self { columns, info: None, problem: Some(error.to_string()), asks },
        }
    }

    pub fn of_series(series: Result<Series>) -> Self {
        match series {
            Ok(Series { rows, quantity }) => {
                let info = SeriesInfo::new(rows.len(), Reading { rows, quantity: Some(quantity), notes: Vec::new() });
                Self { info: Some(info), ..Self::default() }
            }
            Err(error) => Self { problem: Some(error.to_string()), ..Self::default() },
        }
    }
}

impl SeriesInfo {
    fn new(rows: usize, Reading { rows: points, quantity, notes }: Reading) -> Self {
        let (start_s, end_s) = (points[0][0], points[points.len() - 1][0]);
        let values = || points.iter().map(|point| point[1]);
        let (min, max) = (values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max));
        let series = Series { rows: points, quantity: Quantity::Discharge };
        let total = match quantity {
            Some(Quantity::Rain) => Some(series.integral(start_s, end_s) / 3600.0),
            Some(Quantity::Discharge) => Some(series.integral(start_s, end_s)),
            Some(Quantity::Level) | None => None,
        };
        Self {
            quantity,
            rows,
            start_s,
            end_s,
            min,
            max,
            total,
            notes: Diagnostic::messages(&notes),
            note_details: notes,
            points: series.rows,
        }
    }

    pub(super) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, total_unit, outside) = match self.quantity {
            Some(Quantity::Rain) => ("rain", "mm", "it is zero"),
            Some(Quantity::Discharge) => ("discharge", "m³", "it is zero"),
            Some(Quantity::Level) => ("level", "", "the nearest level holds"),
            None => ("values", "", "rain and discharge are zero, and a level holds"),
        };
        writeln!(f, "Series of {name}")?;
        writeln!(f, "  rows     {}", self.rows)?;
        writeln!(f, "  time     {} to {} s; before and after, {outside}", rounded(self.start_s), rounded(self.end_s))?;
        write!(f, "  values   {} to {}", rounded(self.min), rounded(self.max))?;
        self.quantity.map_or(Ok(()), |quantity| write!(f, " {}", quantity.unit()))?;
        self.total.map_or(Ok(()), |total| write!(f, "\n  total    {} {total_unit}", rounded(total)))
    }
}
