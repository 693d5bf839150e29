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
pub use cells::{Beds, Cells, FaceCrossing, FaceGeometry, FaceId};
pub use crs::{Crs, Transform, Unit};
pub(crate) use crs::{GeoKeys, is_not_in_metres, is_web_mercator, vertical_unit};
pub use geometry::{NearestPoint, Point, distance, dot, length, nearest_point, offset};
pub use grid::{Grid, MAX_CELLS, Raster};
pub use mesh::{Elements, Flaw, MAX_TRIANGLES, Mesh, MeshOnGrid};
pub use outline::{Corner, Patch, Patches};
pub use resample::Resampling;
pub(crate) use resample::snap;
pub use rim::ClipBoundary;
pub use shapes::{Axis, Crossing, Face};
