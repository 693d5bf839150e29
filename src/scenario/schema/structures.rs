//! What stands in the water's way, or moves it.

use super::{Point, tables};
use crate::scenario::values::{Seconds, Varying};

tables! {
    /// A levee, a wall or a dam.
    pub struct Levee {
        pub name: Option<String>,
        pub line: Vec<Point>,
        /// @title Level of the crest @unit m
        pub crest: Option<f64>,
        /// Above the ground. @unit m
        pub height: Option<f64>,
        /// From toe to toe of an embankment that is part of the terrain, which a breach then cuts. @unit m
        pub thickness: Option<f64>,
        /// C in q = C H^1.5, in m^½/s.
        pub weir_coefficient: Option<f64>,
        /// It is of loose earth, which the water that overtops it cuts.
        pub erodible: Option<bool>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
        pub crest_field: Option<String>,
        pub height_field: Option<String>,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Breach {
        pub name: Option<String>,
        pub at: Point,
        /// @title Begins at
        pub time: Option<Seconds>,
        /// @title Or when the water reaches @unit m
        pub level: Option<f64>,
        /// At half its height; Froehlich's by default. @unit m
        pub width: Option<f64>,
        /// @title Level of its floor @unit m
        pub bottom: Option<f64>,
        /// Horizontal metres for each vertical one.
        pub side_slope: Option<f64>,
        /// Froehlich's by default. @title Time to form
        pub duration: Option<Seconds>,
    }

    /// A sluice gate in a levee or a dam.
    pub struct Gate {
        pub name: Option<String>,
        pub at: Point,
        /// @unit m
        pub width: f64,
        /// @title Level of its sill @unit m
        pub sill: Option<f64>,
        /// The height of the gap. @unit m
        pub opening: Option<Varying>,
        /// @unit m
        pub open_level: Option<f64>,
        /// @unit m
        pub close_level: Option<f64>,
        /// Where those levels are read.
        pub sensor: Option<Point>,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Pump {
        pub name: Option<String>,
        /// @title Intake
        pub from: Point,
        /// Without it, the water leaves the model. @title Outlet
        pub to: Option<Point>,
        /// @unit m³/s
        pub discharge: Varying,
        /// @unit m
        pub start_level: Option<f64>,
        /// @unit m
        pub stop_level: Option<f64>,
        pub sensor: Option<Point>,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }
}
