//! How the triangles of `[solver] mesh = "triangles"` are made.

use super::tables;
use crate::geo::Point;

tables! {
    pub struct Meshing {
        /// Triangles from elsewhere, to lay on the terrain, and their system.
        pub file: Option<String>,
        pub crs: Option<String>,
        /// The most triangles.
        pub cells: Option<u32>,
        /// The longest side, and the shortest that bends in the ground may ask for.
        pub size: Option<f64>,
        pub min_size: Option<f64>,
        /// Degrees.
        pub min_angle: Option<f64>,
        /// Solid buildings that stand throughout are left out of the mesh.
        pub holes: Option<bool>,
        /// False gives every triangle the same time step.
        pub local_steps: Option<bool>,
        pub zone: Vec<MeshZone>,
        pub breakline: Vec<Breakline>,
    }

    pub struct MeshZone {
        pub name: Option<String>,
        pub polygon: Vec<Point>,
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
