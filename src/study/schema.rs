//! The keys of a study's file. `docs/studies.md` explains each.

use serde_json::{Map, Value};

use crate::Result;
use crate::scenario::{Origin, read_document, tables};

/// The version of the study format that this release reads.
const VERSION: u32 = 1;

/// Some of a scenario's keys, in its own shape.
pub type Keys = Map<String, Value>;

tables! {
    pub struct Study {
        /// Of this format: 1.
        pub version: u32,
        pub title: Option<String>,
        /// The file of the scenario to vary, for the command line.
        pub scenario: Option<String>,
        /// @required
        pub event: Vec<Event>,
        /// If the first changes anything, one called "baseline" goes before it.
        pub option: Vec<Alternative>,
        pub uncertain: Vec<Uncertain>,
        pub zones: Option<Zones>,
        /// The return period (years) of the greatest flood that does no damage.
        pub harmless: Option<f64>,
        #[serde(skip)]
        pub origin: Origin,
    }

    #[cfg_attr(test, schemars(inline))]
    pub struct Event {
        /// @unit years
        pub return_period: f64,
        /// On the scenario's rain and inflows.
        pub factor: Option<f64>,
        /// Some of a scenario's keys, in its own shape. An entry of a list is found by its name, or its number from 1.
        pub set: Option<Keys>,
    }

    /// Works, or any other change that might be made.
    #[cfg_attr(test, schemars(inline))]
    pub struct Alternative {
        pub name: String,
        pub set: Option<Keys>,
        pub add: Option<Keys>,
        /// Such as "levee.Old bank".
        pub remove: Vec<String>,
    }

    #[cfg_attr(test, schemars(inline))]
    pub struct Uncertain {
        pub name: Option<String>,
        /// Such as "adjust.roughness".
        pub key: String,
        pub low: f64,
        pub high: f64,
    }

    pub struct Zones {
        /// The return period of the flood that marks the severe zone: by default, 100. @unit years
        pub severe: Option<f64>,
        /// The same for the outer zone: by default, 500. @unit years
        pub outer: Option<f64>,
        /// Between those, from the mildest up: the most that the water may reach in each.
        pub grade: Vec<Grade>,
        /// The depth (m) above which ground counts as flooded.
        pub flood_depth: Option<f64>,
        /// A criterion, and the value at which it counts as danger.
        pub danger: Option<String>,
        pub danger_limit: Option<f64>,
    }

    /// The most that its water may reach: m, m/s and m²/s.
    #[cfg_attr(test, schemars(inline))]
    pub struct Grade {
        pub name: String,
        pub depth: Option<f64>,
        pub speed: Option<f64>,
        pub unit_discharge: Option<f64>,
    }
}

impl Study {
    /// `name` is the file's, for messages.
    pub fn from_toml(name: &str, text: &str) -> Result<Self> {
        let (value, origin) = Origin::of_toml(name, text)?;
        Ok(read_document::<Self>(value, &origin, VERSION)?.with_origin(origin))
    }

    pub fn from_value(value: Value) -> Result<Self> {
        let origin = Origin::named("study");
        Ok(read_document::<Self>(value, &origin, VERSION)?.with_origin(origin))
    }

    fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }
}
