//! The tables that may stand for a series.

use super::tables;
use crate::formats::{Column, DateOrder, SeriesSettings};
use crate::scenario::values::Seconds;

tables! {
    /// A table of time and value. Each setting overrides its header: see docs/series.md.
    pub struct SeriesFile {
        /// @file
        pub file: String,
        /// A heading, or a number from 1.
        pub column: Option<Column>,
        /// Such as "cfs". Rain in "mm" is a depth, and in "mm/h" an intensity.
        pub unit: Option<String>,
        /// @examples s min h d
        pub time_unit: Option<String>,
        pub dates: Option<DateOrder>,
        /// Whether depths of rain are the total so far. @title A running total
        pub cumulative: Option<bool>,
    }

    /// A design storm.
    pub struct Storm {
        /// @unit mm
        pub depth: f64,
        pub duration: Seconds,
        #[cfg_attr(test, schemars(extend("enum" = profile_names())))]
        pub profile: Option<String>,
        pub start: Option<Seconds>,
    }
}

impl SeriesFile {
    pub fn settings(&self) -> SeriesSettings {
        let Self { column, unit, time_unit, dates, cumulative, .. } = self.clone();
        SeriesSettings { column, unit, time_unit, dates, cumulative }
    }
}

#[cfg(test)]
fn profile_names() -> Vec<&'static str> {
    crate::scenario::STORM_PROFILES.iter().map(|profile| profile.name).collect()
}
