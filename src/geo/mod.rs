//! Grids, meshes, geometry, coordinate systems and resampling.

mod affine;
mod bounds;
mod cells;
mod crs;
mod geometry;
mod grid;
mod holes;
mod mesh;
pub mod meshing;
mod outline;
mod resample;
mod rim;
mod shapes;

pub use affine::Affine;
pub use bounds::Bounds;
pub use cells::{Beds, Cells, Cut, FaceId, Frame};
pub use crs::{Crs, Transform, Unit};
pub(crate) use crs::{GeoKeys, is_not_in_metres, is_web_mercator, vertical_unit};
pub use geometry::{Foot, Point, distance, dot, foot, length, offset};
pub use grid::{Grid, MAX_CELLS, Raster};
pub use mesh::{Elements, Flaw, MAX_TRIANGLES, Mesh, MeshOnGrid};
pub use outline::{Corner, Patch, Patches};
pub use resample::Resampling;
pub(crate) use resample::snap;
pub use rim::Rim;
pub use shapes::{Axis, Crossing, Face};
