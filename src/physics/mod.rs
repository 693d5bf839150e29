//! Point-wise laws, written once for a number and for SIMD lanes. Nothing here knows of a grid.

pub mod boundary;
pub mod breach;
pub mod conveyance;
pub mod culvert;
pub mod curve;
pub mod flux;
pub mod friction;
pub mod infiltration;
pub mod lanes;
pub mod limiter;
pub mod links;
pub mod loads;
pub mod positivity;
pub mod powers;
pub mod section;
pub mod sediment;
pub mod turbulence;
pub mod weir;

/// m/s²
pub const GRAVITY: f32 = 9.81;

/// kg/m³
pub const WATER_DENSITY: f32 = 1000.0;

/// Added to a divisor that is zero on dry ground. Its products with depths and speeds stay clear of subnormals.
pub const TINY: f32 = 1e-18;
