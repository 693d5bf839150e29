//! Storage cells and their links, and the culverts, inlets and bridges that every solver can have.

use serde::de::{self, Error as _};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Pair, Point, tables};
use crate::physics::culvert::Entrance;
use crate::scenario::values::{Seconds, Varying, brief};

tables! {
    pub struct Network {
        /// About how many the whole terrain is divided into, where no polygon covers it. @title Storage cells
        pub cells: Option<u32>,
        /// @title Longest step
        pub step: Option<Seconds>,
    }

    /// A junction, manhole, tank or reservoir `at` a point; or, in the cell model, a part of the ground.
    pub struct StorageCell {
        pub name: Option<String>,
        pub at: Option<Point>,
        pub polygon: Vec<Point>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
        /// A level. By default, the ground's. @unit m
        pub bottom: Option<f64>,
        /// In plan. @unit m²
        pub area: Option<f64>,
        /// Rows of level (m) and volume (m³), from a volume of zero. @title Level and volume
        pub volumes: Vec<Pair>,
        /// @unit m
        pub initial_level: Option<f64>,
        /// @title Held at the level @unit m
        pub level: Option<Varying>,
        /// @title Inflow @unit m³/s
        pub discharge: Option<Varying>,
        /// Rows of level and outward discharge. @title Rating curve
        pub rating: Option<Varying>,
        /// Water that reaches it falls freely out of the model.
        pub outfall: Option<bool>,
        /// The area whose rain it takes. @unit m²
        pub catchment: Option<f64>,
        /// @title Open to the street
        pub manhole: Option<bool>,
        /// @title Overflows and is lost above @unit m
        pub top: Option<f64>,
    }

    pub struct CellLink {
        pub name: Option<String>,
        pub from: End,
        pub to: End,
        /// By default, its keys tell.
        #[serde(rename = "type")]
        pub kind: Option<LinkKind>,
        /// By default, the distance between its ends. @unit m
        pub length: Option<f64>,
        /// @title Manning's n
        pub manning: Option<f64>,
        /// @unit m
        pub diameter: Option<f64>,
        /// @unit m
        pub width: Option<f64>,
        /// @unit m
        pub height: Option<f64>,
        /// Horizontal metres for each vertical one.
        pub side_slope: Option<f64>,
        /// For a loss: the width at `to`. @unit m
        pub end_width: Option<f64>,
        /// The levels (m) of its floor at its two ends. @title Floor levels (m) @unit m
        pub inverts: Option<Pair>,
        /// The level of a weir's crest, or of the floor of an orifice or a loss. @unit m
        pub crest: Option<f64>,
        pub coefficient: Option<f64>,
        /// @title Velocity heads lost
        pub loss: Option<f64>,
        /// For a kinematic link: rows of level and discharge. @title Rating curve
        pub rating: Option<Varying>,
        pub barrels: Option<u32>,
        /// It stops any flow back. @title Flap gate
        pub flap: Option<bool>,
        /// From 0 to 1. @title Share blocked
        pub blockage: Option<f64>,
    }

    pub struct Culvert {
        pub name: Option<String>,
        pub from: Point,
        pub to: Point,
        /// @unit m
        pub diameter: Option<f64>,
        /// @unit m
        pub width: Option<f64>,
        /// @unit m
        pub height: Option<f64>,
        /// @title Entrance
        pub inlet: Option<Entrance>,
        /// By default, the distance between its ends. @unit m
        pub length: Option<f64>,
        /// @title Manning's n
        pub manning: Option<f64>,
        /// The levels (m) of its floor at its two ends. @title Floor levels (m) @unit m
        pub inverts: Option<Pair>,
        pub barrels: Option<u32>,
        /// It stops any flow back. @title Flap gate
        pub flap: Option<bool>,
        /// From 0 to 1. @title Share blocked
        pub blockage: Option<f64>,
    }

    /// A grate in the street, which both swallows and spills.
    pub struct Inlet {
        pub name: Option<String>,
        pub at: Point,
        /// A cell's name. By default, the nearest. @title Drains to
        pub to: Option<String>,
        /// @unit m
        pub length: Option<f64>,
        /// @unit m
        pub width: Option<f64>,
        /// From 0 to 1. @title Share blocked
        pub blockage: Option<f64>,
    }

    pub struct Bridge {
        pub name: Option<String>,
        /// Along the deck, across the flow. @required
        pub line: Vec<Point>,
        /// @title Level of its underside @unit m
        pub soffit: f64,
        /// @title Level of its top @unit m
        pub deck: Option<f64>,
        /// By piers and debris, from 0 to 1. @title Share blocked
        pub blockage: Option<f64>,
    }

    /// A line along which peak levels are plotted.
    pub struct Profile {
        pub name: Option<String>,
        /// @required
        pub line: Vec<Point>,
    }

    /// Factors on the whole scenario.
    pub struct Adjust {
        pub rain: Option<f64>,
        /// @title Inflows
        pub discharge: Option<f64>,
        pub roughness: Option<f64>,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum LinkKind {
    River,
    Kinematic,
    Weir,
    Inertial,
    Loss,
    Conduit,
    Orifice,
}

/// A cell's name, or a point on the ground.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum End {
    Cell(String),
    Ground(Point),
}

impl Default for End {
    fn default() -> Self {
        Self::Cell(String::new())
    }
}

impl<'de> Deserialize<'de> for End {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(from)?;
        let advice = "Give a cell's name in quotes, or a point on the ground, [x, y]";
        match &value {
            Value::String(name) => Ok(Self::Cell(name.clone())),
            _ => Point::deserialize(&value)
                .map(Self::Ground)
                .map_err(|_| D::Error::custom(format!("{} cannot be used here. {advice}", brief(&value)))),
        }
    }
}
