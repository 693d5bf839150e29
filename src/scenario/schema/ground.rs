//! The ground, what covers it, and the water on it at the start.

use serde::de::{self, Error as _};
use serde::{Deserialize, Serialize};

use super::{Point, tables};
use crate::geo::Unit;
use crate::scenario::values::{Seconds, Spread};

tables! {
    pub struct Terrain {
        /// A terrain file, or a list of tiles. Cells without data are walls. @file
        pub file: FileNames,
        /// Such as "EPSG:27700", or the text of a .prj file. Like the units, it overrides what the files say.
        /// @title Coordinate system
        pub crs: Option<String>,
        /// @title Unit of distances
        pub horizontal_unit: Option<Unit>,
        /// @title Unit of heights
        pub vertical_unit: Option<Unit>,
        /// A further value that means no data. @title Value that means no data
        pub nodata: Option<f64>,
        /// Resamples the terrain. @unit m
        pub cell_size: Option<f64>,
        /// West, south, east and north, in the files' own coordinates or those of `crop_crs`.
        /// @title Crop: west, south, east, north
        pub crop: Option<[f64; 4]>,
        /// "grid" is the metres of the terrain as it would be with no crop.
        /// @title Coordinate system of the crop @examples grid
        pub crop_crs: Option<String>,
        /// A vector file of the polygons to model. @title The area to model @file
        pub area: Option<String>,
        /// The most cells in a hole that is filled. @title Largest hole to fill (cells)
        pub fill_holes: Option<u32>,
    }

    #[cfg_attr(test, schemars(inline))]
    pub struct Roughness {
        /// @title Manning's n
        pub manning: Spread,
    }

    pub struct LandUse {
        /// A raster of class codes. @file
        pub file: Option<String>,
        pub class: Vec<LandClass>,
        pub area: Vec<LandArea>,
    }

    #[cfg_attr(test, schemars(rename = "LandUseClass"))]
    pub struct LandClass {
        /// A built-in name brings its roughness.
        pub name: String,
        /// Its value in the raster.
        pub code: Option<u16>,
        /// @title Manning's n
        pub manning: Option<f64>,
        /// @title Losses to soil and drains
        pub losses: Option<Losses>,
    }

    pub struct LandArea {
        pub name: Option<String>,
        pub polygon: Vec<Point>,
        /// The name of a class of land use.
        pub class: Option<String>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub class_field: Option<String>,
    }

    /// Water that is taken out for good. Choose one of `rate`, `green_ampt` and `curve_number`.
    pub struct Losses {
        /// What soaks in at once. @title Initial loss @unit mm
        pub initial: Option<f64>,
        /// @unit mm/h
        pub rate: Option<f64>,
        /// The NRCS method.
        pub curve_number: Option<f64>,
        /// @title Green and Ampt
        pub green_ampt: Option<GreenAmpt>,
    }

    #[cfg_attr(test, schemars(inline))]
    pub struct GreenAmpt {
        /// @unit mm/h
        pub conductivity: f64,
        /// @unit mm
        pub suction: f64,
        /// The share of the soil's volume that can still take water.
        pub deficit: f64,
    }

    pub struct Earthwork {
        pub name: Option<String>,
        /// @required
        pub polygon: Vec<Point>,
        /// Negative to dig. @title Raise by @unit m
        pub raise: Option<f64>,
        /// Flattens the ground to this. @unit m
        pub level: Option<f64>,
        /// @title Manning's n
        pub manning: Option<f64>,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Building {
        pub name: Option<String>,
        pub polygon: Vec<Point>,
        /// Of a solid block; 6 by default. @unit m
        pub height: Option<f64>,
        /// In place of a height: rough ground that water passes through. @title Manning's n
        pub manning: Option<f64>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
        pub height_field: Option<String>,
        /// Money, which is lost by a depth-damage `curve`.
        pub value: Option<f64>,
        pub value_field: Option<String>,
        /// @title Depth-damage curve
        pub curve: Option<String>,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Initial {
        /// @unit m
        pub depth: Option<Spread>,
        /// @unit m
        pub level: Option<Spread>,
        /// @title Velocity east @unit m/s
        pub u: Option<Spread>,
        /// @title Velocity north @unit m/s
        pub v: Option<Spread>,
        /// @title Lake
        pub water: Vec<InitialWater>,
    }

    /// Fills a polygon, or all that water would reach from a point.
    pub struct InitialWater {
        pub name: Option<String>,
        /// @unit m
        pub level: f64,
        pub polygon: Option<Vec<Point>>,
        pub at: Option<Point>,
    }
}

/// One file's name, or those of several tiles.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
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
