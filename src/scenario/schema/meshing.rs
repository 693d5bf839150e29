//! How the triangles of `[solver] mesh = "triangles"` are made.

use super::{Point, tables};

tables! {
    pub struct Meshing {
        /// A Selafin, Gmsh or 2dm file, whose triangles are laid on the terrain. @title File of triangles @file
        pub file: Option<String>,
        pub crs: Option<String>,
        /// @title Most triangles
        pub cells: Option<u32>,
        /// @title Longest side @unit m
        pub size: Option<f64>,
        /// By default, the terrain's cell size. @title Shortest side @unit m
        pub min_size: Option<f64>,
        /// @title Least angle (degrees)
        pub min_angle: Option<f64>,
        /// It applies to solid buildings that stand throughout the run. @title Leave buildings out, as holes
        pub holes: Option<bool>,
        /// @title Small triangles take shorter steps
        pub local_steps: Option<bool>,
        pub zone: Vec<MeshZone>,
        pub breakline: Vec<Breakline>,
    }

    /// An area with small triangles.
    pub struct MeshZone {
        pub name: Option<String>,
        /// @required
        pub polygon: Vec<Point>,
        /// @title Longest side @unit m
        pub size: Option<f64>,
    }

    /// A line that the sides of triangles follow, such as a river's bank.
    pub struct Breakline {
        pub name: Option<String>,
        pub line: Vec<Point>,
        pub file: Option<String>,
        pub crs: Option<String>,
    }
}
