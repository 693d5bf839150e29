//! What the water carries: sediment and pollutants.

use serde::{Deserialize, Serialize};

use super::tables;
use crate::geo::Point;
use crate::physics::sediment::Formula;
use crate::scenario::values::{Seconds, Spread};

tables! {
    pub struct Sediment {
        pub model: Option<SedimentModel>,
        pub diameter: Option<f64>,
        pub fractions: Vec<SedimentFraction>,
        pub porosity: Option<f64>,
        /// Of the grains (kg/m³).
        pub density: Option<f64>,
        pub formula: Option<Formula>,
        /// Of the loose ground, over a floor that cannot be eroded.
        pub thickness: Option<Spread>,
        /// The classes of land use that do not erode.
        pub hard: Option<Vec<String>>,
        pub active_layer: Option<f64>,
        /// Degrees. At 90, banks do not slump.
        pub repose: Option<f64>,
        pub suspended_adaptation: Option<f64>,
        pub bed_load_adaptation: Option<f64>,
        pub adaptation_length: Option<f64>,
        /// Of the suspended load (m²/s).
        pub diffusion: Option<f64>,
        pub source: Vec<Supply>,
    }

    pub struct SedimentFraction {
        pub diameter: f64,
        pub share: f64,
    }

    /// What the water of an inflow, an edge or the rain brings with it.
    pub struct Supply {
        /// That water's name in the ledger.
        pub water: String,
        /// kg/m³
        pub concentration: f64,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    /// A dike in a flume, by one of Cantero 2019's models of one dimension.
    pub struct Dike {
        pub model: DikeModel,
        /// With this, a trapezoid is built on the terrain. Without it, the terrain is the dike.
        pub height: Option<f64>,
        /// From the west edge to its upstream toe.
        pub distance: Option<f64>,
        pub crest_length: Option<f64>,
        /// Horizontal metres for each vertical one.
        pub side_slope: Option<f64>,
        /// Degrees.
        pub bed_friction: Option<f64>,
        pub internal_friction: Option<f64>,
    }

    pub struct Pollutant {
        pub name: String,
        /// kg/m³, in the first water; within `polygon`, if that is given.
        pub initial: Option<Spread>,
        pub polygon: Option<Vec<Point>>,
        /// m²/s
        pub diffusion: Option<f64>,
        pub half_life: Option<Seconds>,
        /// m/s
        pub settling: Option<f64>,
        /// The concentration (kg/m³) at which it counts as having arrived.
        pub threshold: Option<f64>,
        pub source: Vec<Supply>,
    }

    pub struct Spill {
        pub name: Option<String>,
        pub pollutant: Option<String>,
        pub at: Point,
        pub radius: Option<f64>,
        /// kg
        pub mass: f64,
        pub time: Option<Seconds>,
        pub duration: Option<Seconds>,
    }

    /// A spill that begins when the water at it passes any of its limits.
    pub struct Tank {
        pub name: Option<String>,
        pub pollutant: Option<String>,
        pub at: Point,
        pub radius: Option<f64>,
        /// kg
        pub mass: f64,
        pub depth: Option<f64>,
        pub speed: Option<f64>,
        /// Depth times speed (m²/s).
        pub unit_discharge: Option<f64>,
        pub duration: Option<Seconds>,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SedimentModel {
    Coupled,
    Exner,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DikeModel {
    #[default]
    Exner,
    Granular,
    NonHydrostatic,
}
