//! What the flood does to people and property: results in, consequences out.

mod buildings;
pub mod evacuation;
mod exposure;
mod search;
mod summary;
mod traces;

pub use buildings::{BuildingRow, building_rows};
pub use evacuation::Route;
pub use exposure::{damage, exposure_now, exposure_rows};
pub use summary::{ImpactSummary, summary};
pub use traces::{GaugeHazardRow, TraceRow, gauge_hazard_rows, trace};
