//! What the water carries: sediment and pollutants.

use serde::{Deserialize, Serialize};

use super::{Point, tables};
use crate::physics::sediment::Formula;
use crate::scenario::values::{Seconds, Spread};

tables! {
    /// Ground that the water can move. docs/sediment.md has the models, and their limits.
    pub struct Sediment {
        pub model: Option<SedimentModel>,
        /// In metres: sand of 2 mm is 0.002. @title Diameter of the grains @unit m
        pub diameter: Option<f64>,
        /// Their shares sum to one.
        pub fractions: Vec<SedimentFraction>,
        pub porosity: Option<f64>,
        /// Of the grains. @unit kg/m³
        pub density: Option<f64>,
        pub formula: Option<Formula>,
        /// Over a floor that cannot be eroded. @title Thickness of the loose ground @unit m
        pub thickness: Option<Spread>,
        /// By default, buildings and roads. @title Land that does not erode
        pub hard: Option<Vec<String>>,
        /// @unit m
        pub active_layer: Option<f64>,
        /// At 90, banks do not slump. @title Angle of repose (degrees)
        pub repose: Option<f64>,
        pub suspended_adaptation: Option<f64>,
        pub bed_load_adaptation: Option<f64>,
        /// @unit m
        pub adaptation_length: Option<f64>,
        /// Of the suspended load. @unit m²/s
        pub diffusion: Option<f64>,
        pub source: Vec<Supply>,
    }

    #[cfg_attr(test, schemars(inline))]
    pub struct SedimentFraction {
        /// @title Diameter of the grains @unit m
        pub diameter: f64,
        pub share: f64,
    }

    /// What the water of an inflow, an edge or the rain brings with it.
    pub struct Supply {
        /// As in the ledger: an inflow's name, "rain", or such as "west edge". @title The water that brings it
        pub water: String,
        /// @unit kg/m³
        pub concentration: f64,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    /// A dike by one of Cantero 2019's models of one dimension, from west to east.
    pub struct Dike {
        pub model: DikeModel,
        /// With this, a trapezoid is built on the terrain. Without it, the terrain is the dike. @unit m
        pub height: Option<f64>,
        /// From the west edge to its upstream toe. @unit m
        pub distance: Option<f64>,
        /// @unit m
        pub crest_length: Option<f64>,
        /// Horizontal metres for each vertical one.
        pub side_slope: Option<f64>,
        /// @title Friction on the floor (degrees)
        pub bed_friction: Option<f64>,
        /// @title Internal friction (degrees)
        pub internal_friction: Option<f64>,
    }

    pub struct Pollutant {
        /// Letters, digits, `_` and `-`. Its maps are named after it.
        pub name: String,
        /// Within `polygon`, if that is given. @title In the first water @unit kg/m³
        pub initial: Option<Spread>,
        pub polygon: Option<Vec<Point>>,
        /// @unit m²/s
        pub diffusion: Option<f64>,
        pub half_life: Option<Seconds>,
        /// @title Settling speed @unit m/s
        pub settling: Option<f64>,
        /// The concentration at which it counts as having arrived. @unit kg/m³
        pub threshold: Option<f64>,
        pub source: Vec<Supply>,
    }

    pub struct Spill {
        pub name: Option<String>,
        /// Needed only if there are several.
        pub pollutant: Option<String>,
        pub at: Point,
        /// @unit m
        pub radius: Option<f64>,
        /// @unit kg
        pub mass: f64,
        /// @title Begins at
        pub time: Option<Seconds>,
        /// @title Time to empty
        pub duration: Option<Seconds>,
    }

    /// A spill that begins when the water at it passes any of its limits.
    pub struct Tank {
        pub name: Option<String>,
        /// Needed only if there are several.
        pub pollutant: Option<String>,
        pub at: Point,
        /// @unit m
        pub radius: Option<f64>,
        /// @unit kg
        pub mass: f64,
        /// @title Fails at this depth @unit m
        pub depth: Option<f64>,
        /// @title Fails at this speed @unit m/s
        pub speed: Option<f64>,
        /// @title Fails at this depth times speed @unit m²/s
        pub unit_discharge: Option<f64>,
        /// @title Time to empty
        pub duration: Option<Seconds>,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum SedimentModel {
    Coupled,
    Exner,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum DikeModel {
    #[default]
    Exner,
    Granular,
    NonHydrostatic,
}
