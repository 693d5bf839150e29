//! A study's figures, and their tables.

use serde::Serialize;

use crate::formats::CsvCell::{self, F32, Text};
use crate::formats::write_csv;

/// As `study.json`.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "StudyReport"))]
pub struct Report {
    pub title: Option<String>,
    /// The zones' names from the mildest, whose codes count from 1. There are none without both of their floods.
    pub zones: Vec<String>,
    pub danger: String,
    pub runs: Vec<RunRow>,
    /// Those whose runs have all finished.
    pub options: Vec<OptionRow>,
    pub sensitivity: Vec<SensitivityRow>,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "StudyRun"))]
pub struct RunRow {
    pub run: String,
    pub option: String,
    pub return_period: f64,
    /// The uncertain value that it shifts, and to what.
    pub uncertain: Option<String>,
    pub value: Option<f64>,
    /// Why it has no result.
    pub error: Option<String>,
    pub flooded_m2: Option<f64>,
    pub danger_m2: Option<f64>,
    pub damage: Option<f64>,
    pub volume_error: Option<f64>,
}

/// What one option's floods add up to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "StudyFigures"))]
pub struct Figures {
    /// The severe zone, and all the zones.
    pub severe_m2: Option<f64>,
    pub outer_m2: Option<f64>,
    /// Expected in a year.
    pub annual_flooded_m2: f64,
    pub annual_danger_m2: f64,
    pub annual_damage: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct OptionRow {
    pub option: String,
    /// As its files have it.
    pub short_name: String,
    /// Of each zone.
    pub zones_m2: Vec<f64>,
    pub figures: Figures,
    /// Its figures, less the first option's.
    pub effect: Option<Figures>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct SensitivityRow {
    pub option: String,
    pub uncertain: String,
    pub value: f64,
    pub figures: Figures,
    /// Those, less the option's own.
    pub change: Option<Figures>,
}

const FIGURES: [&str; 5] = ["severe_m2", "outer_m2", "annual_flooded_m2", "annual_danger_m2", "annual_damage"];

impl Figures {
    pub(super) fn less(self, other: Self) -> Self {
        let less = |own: Option<f64>, other: Option<f64>| Some(own? - other?);
        Self {
            severe_m2: less(self.severe_m2, other.severe_m2),
            outer_m2: less(self.outer_m2, other.outer_m2),
            annual_flooded_m2: self.annual_flooded_m2 - other.annual_flooded_m2,
            annual_danger_m2: self.annual_danger_m2 - other.annual_danger_m2,
            annual_damage: less(self.annual_damage, other.annual_damage),
        }
    }

    fn values(self) -> [Option<f64>; 5] {
        [self.severe_m2, self.outer_m2, Some(self.annual_flooded_m2), Some(self.annual_danger_m2), self.annual_damage]
    }
}

fn number(value: Option<f64>) -> CsvCell {
    F32(value.unwrap_or(f64::NAN) as f32)
}

/// Each row has the first cells, and then figures and their changes.
fn table(first: &[&str], rows: impl Iterator<Item = (Vec<CsvCell>, Figures, Option<Figures>)>) -> Vec<u8> {
    let changes = FIGURES.map(|name| format!("change_{name}"));
    let header: Vec<_> = first.iter().copied().chain(FIGURES).chain(changes.iter().map(String::as_str)).collect();
    let rows = rows.map(|(first, own, change)| {
        first
            .into_iter()
            .chain(own.values().into_iter().chain(change.map_or([None; 5], Figures::values)).map(number))
            .collect()
    });
    write_csv(&header, rows)
}

impl Report {
    pub(super) fn files(&self) -> Vec<(String, Vec<u8>)> {
        let runs = self.runs.iter().cloned().map(|row| {
            let (uncertain, error) = (Text(row.uncertain.unwrap_or_default()), Text(row.error.unwrap_or_default()));
            let figures = [row.value, row.flooded_m2, row.danger_m2, row.damage, row.volume_error].map(number);
            [&[Text(row.run), Text(row.option), number(Some(row.return_period)), uncertain][..], &figures, &[error]]
                .concat()
        });
        let header: Vec<_> = "run option return_period uncertain value flooded_m2 danger_m2 damage volume_error error"
            .split(' ')
            .collect();
        let options = self.options.iter().map(|row| (vec![Text(row.option.clone())], row.figures, row.effect));
        let shifts = self.sensitivity.iter().map(|row| {
            (
                vec![Text(row.option.clone()), Text(row.uncertain.clone()), number(Some(row.value))],
                row.figures,
                row.change,
            )
        });
        let files = [
            ("study.json", serde_json::to_vec_pretty(self).unwrap_or_default()),
            ("runs.csv", write_csv(&header, runs)),
            ("options.csv", table(&["option"], options)),
            ("sensitivity.csv", table(&["option", "uncertain", "value"], shifts)),
        ];
        files.map(|(name, bytes)| (name.to_owned(), bytes)).into()
    }
}
