//! What a user can say about a table of time and value, where the table itself does not.

use serde::de::{self, Error as _};
use serde::{Deserialize, Serialize};

use crate::Error;

/// Each overrides the table's header.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SeriesSettings {
    pub column: Option<Column>,
    /// Of the values, such as "cfs". Rain in "mm" is a depth, and in "mm/h" an intensity.
    pub unit: Option<String>,
    /// Of times that are plain numbers.
    pub time_unit: Option<String>,
    pub dates: Option<DateOrder>,
    /// Whether depths of rain are the total so far.
    pub cumulative: Option<bool>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged)]
pub enum Column {
    /// From 1.
    Number(usize),
    Heading(String),
}

impl<'de> Deserialize<'de> for Column {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match serde_json::Value::deserialize(from)? {
            serde_json::Value::String(heading) => Ok(Self::Heading(heading)),
            other => other
                .as_u64()
                .and_then(|number| usize::try_from(number).ok().filter(|&number| number > 0))
                .map(Self::Number)
                .ok_or_else(|| D::Error::custom("give a heading in quotes, or a column's number, from 1")),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum), value(rename_all = "snake_case"))]
#[serde(rename_all = "snake_case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Why a table was not read, and the setting that would settle it, if one would.
pub(super) struct Refusal {
    pub error: Error,
    pub asks: Option<&'static str>,
}

impl Refusal {
    pub fn asking(setting: &'static str, error: Error) -> Self {
        Self { error, asks: Some(setting) }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self { error, asks: None }
    }
}
