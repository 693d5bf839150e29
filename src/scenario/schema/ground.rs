//! The ground, what covers it, and the water on it at the start.

use serde::de::{self, Error as _};
use serde::{Deserialize, Serialize};

use super::tables;
use crate::geo::{Point, Unit};
use crate::scenario::values::{Seconds, Spread};

tables! {
    pub struct Terrain {
        pub file: FileNames,
        /// These override what the files say.
        pub crs: Option<String>,
        pub horizontal_unit: Option<Unit>,
        pub vertical_unit: Option<Unit>,
        pub nodata: Option<f64>,
        pub cell_size: Option<f64>,
        /// West, south, east and north, in the files' own coordinates or those of `crop_crs`.
        pub crop: Option<[f64; 4]>,
        pub crop_crs: Option<String>,
        /// A vector file of the polygons to model.
        pub area: Option<String>,
        /// The most cells in a hole that is filled.
        pub fill_holes: Option<u32>,
    }

    pub struct Roughness {
        pub manning: Spread,
    }

    pub struct LandUse {
        /// A raster of class codes.
        pub file: Option<String>,
        pub class: Vec<LandClass>,
        pub area: Vec<LandArea>,
    }

    pub struct LandClass {
        pub name: String,
        pub code: Option<u16>,
        pub manning: Option<f64>,
        pub losses: Option<Losses>,
    }

    pub struct LandArea {
        pub name: Option<String>,
        pub polygon: Vec<Point>,
        pub class: Option<String>,
        /// A vector file in place of the polygon, its system, and the field that has each feature's class.
        pub file: Option<String>,
        pub crs: Option<String>,
        pub class_field: Option<String>,
    }

    pub struct Losses {
        /// mm
        pub initial: Option<f64>,
        /// mm/h
        pub rate: Option<f64>,
        pub curve_number: Option<f64>,
        pub green_ampt: Option<GreenAmpt>,
    }

    pub struct GreenAmpt {
        /// mm/h
        pub conductivity: f64,
        /// mm
        pub suction: f64,
        /// The share of the soil's volume that can still take water.
        pub deficit: f64,
    }

    pub struct Earthwork {
        pub name: Option<String>,
        pub polygon: Vec<Point>,
        /// Negative to dig.
        pub raise: Option<f64>,
        pub level: Option<f64>,
        pub manning: Option<f64>,
        /// It stands from this time, and until that.
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Building {
        pub name: Option<String>,
        pub polygon: Vec<Point>,
        pub height: Option<f64>,
        pub manning: Option<f64>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
        pub height_field: Option<String>,
        /// Money, of which a depth-damage curve gives the share that is lost.
        pub value: Option<f64>,
        pub value_field: Option<String>,
        pub curve: Option<String>,
        /// It stands from this time, and until that.
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Initial {
        pub depth: Option<Spread>,
        pub level: Option<Spread>,
        /// m/s, east and north.
        pub u: Option<Spread>,
        pub v: Option<Spread>,
        pub water: Vec<InitialWater>,
    }

    pub struct InitialWater {
        pub name: Option<String>,
        pub level: f64,
        pub polygon: Option<Vec<Point>>,
        /// Fills all that the water would reach from here.
        pub at: Option<Point>,
    }
}

/// One file's name, or those of several tiles.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum FileNames {
    One(String),
    Many(Vec<String>),
}

impl Default for FileNames {
    fn default() -> Self {
        Self::Many(Vec::new())
    }
}

impl FileNames {
    pub fn names(&self) -> &[String] {
        match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Many(names) => names,
        }
    }
}

impl<'de> Deserialize<'de> for FileNames {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match serde_json::Value::deserialize(from)? {
            serde_json::Value::String(name) => Ok(Self::One(name)),
            other => (Vec::deserialize(other).ok().filter(|names| !names.is_empty()).map(Self::Many))
                .ok_or_else(|| D::Error::custom("give a file's name in quotes, or a list of names")),
        }
    }
}
