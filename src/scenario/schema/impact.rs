//! Who and what is in the water's way.

use super::{Pair, Point, tables};
use crate::hazard::Build;
use crate::scenario::values::{Seconds, Spread};

tables! {
    /// A person or a vehicle that is `like` a built-in one, with other figures; or a table of `classes`.
    pub struct OwnCriterion {
        pub name: Option<String>,
        pub label: Option<String>,
        /// @title By the formula for
        pub like: Option<String>,
        /// @unit m
        pub height: Option<f64>,
        /// @unit kg
        pub mass: Option<f64>,
        pub build: Option<Build>,
        /// The deepest still water that a person can stand in. @title Greatest depth @unit m
        pub max_depth: Option<f64>,
        /// @unit m
        pub length: Option<f64>,
        /// @unit m
        pub width: Option<f64>,
        /// @unit m
        pub floating_depth: Option<f64>,
        pub alpha: Option<f64>,
        pub beta: Option<f64>,
        /// The most that each allows, from the least danger up. The last has no limits.
        pub classes: Vec<OwnClass>,
    }

    /// The most that a class allows.
    pub struct OwnClass {
        pub name: String,
        /// @unit m
        pub depth: Option<f64>,
        /// @unit m/s
        pub speed: Option<f64>,
        /// @title Depth × speed @unit m²/s
        pub product: Option<f64>,
    }

    /// A wall, a building or a tank whose load is recorded.
    pub struct Force {
        pub name: Option<String>,
        pub line: Option<Vec<Point>>,
        pub polygon: Option<Vec<Point>>,
        pub at: Option<Point>,
        /// @unit m
        pub radius: Option<f64>,
        /// @unit m
        pub height: Option<f64>,
        pub drag_coefficient: Option<f64>,
    }

    /// A person or a vehicle `at` a point, or a scatter of `count`.
    #[cfg_attr(test, schemars(rename = "MovingObject"))]
    pub struct Object {
        pub name: Option<String>,
        /// The name of a criterion.
        pub subject: String,
        pub at: Option<Point>,
        pub count: Option<u32>,
        pub polygon: Option<Vec<Point>>,
        pub land_use: Vec<String>,
        /// If absent it is drawn once, and `Simulation.scenario` has it.
        pub seed: Option<u32>,
        /// When it is put down. @title There from
        pub time: Option<Seconds>,
    }

    /// Something to lose: a `subject`, a `value` or a `population`.
    pub struct Exposure {
        pub name: Option<String>,
        pub land_use: Vec<String>,
        pub subject: Option<String>,
        /// Money. @title Value of a square metre
        pub value: Option<Spread>,
        /// @title Depth-damage curve
        pub curve: Option<String>,
        /// @title People a square kilometre
        pub population: Option<Spread>,
    }

    pub struct DamageCurve {
        pub name: String,
        /// Each is a depth (m), and the share of a value that it destroys.
        /// @title Depth in metres, and share lost @required
        pub points: Vec<Pair>,
    }

    pub struct Evacuation {
        /// @title Who leaves
        pub subject: Option<String>,
        /// @unit m/s
        pub speed: Option<f64>,
        /// @title Hazard at which ground closes
        pub limit: Option<f64>,
        /// Rise over run. @title Steepest slope
        pub max_slope: Option<f64>,
        /// The classes of land that count as roads.
        pub land_use: Vec<String>,
        pub road: Vec<Road>,
        pub refuge: Vec<Refuge>,
        pub start: Vec<Start>,
    }

    pub struct Road {
        pub name: Option<String>,
        pub line: Vec<Point>,
        pub file: Option<String>,
        pub crs: Option<String>,
    }

    pub struct Refuge {
        pub name: Option<String>,
        pub at: Option<Point>,
        /// @unit m
        pub radius: Option<f64>,
        pub polygon: Option<Vec<Point>>,
    }

    /// A route to write.
    pub struct Start {
        pub name: Option<String>,
        pub at: Point,
        /// By default, the last moment. @title Leaves at
        pub time: Option<Seconds>,
    }
}
