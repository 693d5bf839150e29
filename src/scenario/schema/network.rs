//! Storage cells and their links, and the culverts, inlets and bridges that every solver can have.

use serde::de::{self, Error as _};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::tables;
use crate::geo::Point;
use crate::physics::culvert::Entrance;
use crate::scenario::values::{Seconds, Varying, brief};

tables! {
    pub struct Network {
        /// About how many cells the whole terrain is divided into, where no polygon covers it.
        pub cells: Option<u32>,
        /// The longest.
        pub step: Option<Seconds>,
    }

    /// A junction, manhole, tank or reservoir `at` a point; or a part of the ground.
    pub struct StorageCell {
        pub name: Option<String>,
        pub at: Option<Point>,
        pub polygon: Vec<Point>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
        /// A level, and the area (m²) in plan; or rows of level and volume (m³).
        pub bottom: Option<f64>,
        pub area: Option<f64>,
        pub volumes: Vec<[f64; 2]>,
        pub initial_level: Option<f64>,
        /// It is held at this.
        pub level: Option<Varying>,
        /// m³/s, inwards.
        pub discharge: Option<Varying>,
        /// Rows of level and outward discharge.
        pub rating: Option<Varying>,
        /// Water that reaches it falls freely out of the model.
        pub outfall: Option<bool>,
        /// The area (m²) whose rain it takes.
        pub catchment: Option<f64>,
        /// It is open to the ground above it.
        pub manhole: Option<bool>,
        /// The level above which its water is lost.
        pub top: Option<f64>,
    }

    pub struct CellLink {
        pub name: Option<String>,
        pub from: End,
        pub to: End,
        #[serde(rename = "type")]
        pub kind: Option<LinkKind>,
        pub length: Option<f64>,
        pub manning: Option<f64>,
        pub diameter: Option<f64>,
        pub width: Option<f64>,
        pub height: Option<f64>,
        /// Horizontal metres for each vertical one.
        pub side_slope: Option<f64>,
        /// For a `loss`: the width at `to`.
        pub end_width: Option<f64>,
        /// The levels of its floor, at `from` and at `to`.
        pub inverts: Option<[f64; 2]>,
        /// The level of a weir's crest, or of the floor of an orifice or a `loss`.
        pub crest: Option<f64>,
        pub coefficient: Option<f64>,
        /// Velocity heads.
        pub loss: Option<f64>,
        pub rating: Option<Varying>,
        pub barrels: Option<u32>,
        pub flap: Option<bool>,
        /// The share of it that is blocked.
        pub blockage: Option<f64>,
    }

    pub struct Culvert {
        pub name: Option<String>,
        pub from: Point,
        pub to: Point,
        pub diameter: Option<f64>,
        pub width: Option<f64>,
        pub height: Option<f64>,
        pub inlet: Option<Entrance>,
        pub length: Option<f64>,
        pub manning: Option<f64>,
        pub inverts: Option<[f64; 2]>,
        pub barrels: Option<u32>,
        pub flap: Option<bool>,
        pub blockage: Option<f64>,
    }

    /// A grate in the street.
    pub struct Inlet {
        pub name: Option<String>,
        pub at: Point,
        /// The name of the cell that it drains to.
        pub to: Option<String>,
        pub length: Option<f64>,
        pub width: Option<f64>,
        pub blockage: Option<f64>,
    }

    pub struct Bridge {
        pub name: Option<String>,
        pub line: Vec<Point>,
        /// The levels of its underside, and of its top.
        pub soffit: f64,
        pub deck: Option<f64>,
        /// The share of its span that piers and debris take.
        pub blockage: Option<f64>,
    }

    /// A line along which peak levels are plotted.
    pub struct Profile {
        pub name: Option<String>,
        pub line: Vec<Point>,
    }

    /// Factors on the whole scenario, with which a study varies it.
    pub struct Adjust {
        pub rain: Option<f64>,
        pub discharge: Option<f64>,
        pub roughness: Option<f64>,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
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
