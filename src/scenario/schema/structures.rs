//! What stands in the water's way, or moves it.

use super::tables;
use crate::geo::Point;
use crate::scenario::values::{Seconds, Varying};

tables! {
    /// A levee, wall or dam.
    pub struct Levee {
        pub name: Option<String>,
        pub line: Vec<Point>,
        /// A level.
        pub crest: Option<f64>,
        /// Above the ground.
        pub height: Option<f64>,
        /// From toe to toe of an embankment that is part of the terrain, which a breach then cuts.
        pub thickness: Option<f64>,
        /// C in q = C H^1.5 (m^0.5/s).
        pub weir_coefficient: Option<f64>,
        /// It is of loose earth, which the water that overtops it cuts.
        pub erodible: Option<bool>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
        pub crest_field: Option<String>,
        pub height_field: Option<String>,
        /// It stands from this time, and until that.
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Breach {
        pub name: Option<String>,
        pub at: Point,
        /// It begins at this time, or when the water beside it reaches this level, whichever comes first.
        pub time: Option<Seconds>,
        pub level: Option<f64>,
        /// At half its height.
        pub width: Option<f64>,
        /// The level of its floor.
        pub bottom: Option<f64>,
        /// Horizontal metres for each vertical one.
        pub side_slope: Option<f64>,
        pub duration: Option<Seconds>,
    }

    pub struct Gate {
        pub name: Option<String>,
        pub at: Point,
        pub width: f64,
        /// A level.
        pub sill: Option<f64>,
        /// The height of the gap under the gate.
        pub opening: Option<Varying>,
        pub open_level: Option<f64>,
        pub close_level: Option<f64>,
        /// Where those levels are measured.
        pub sensor: Option<Point>,
        /// It stands from this time, and until that.
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Pump {
        pub name: Option<String>,
        pub from: Point,
        /// Without it, the water leaves the model.
        pub to: Option<Point>,
        /// m³/s
        pub discharge: Varying,
        pub start_level: Option<f64>,
        pub stop_level: Option<f64>,
        pub sensor: Option<Point>,
        /// It stands from this time, and until that.
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }
}
