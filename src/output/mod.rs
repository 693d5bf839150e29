//! Results in, and out come layers, summaries, tables and files.

pub mod exports;
mod features;
pub mod history;
pub mod layers;
mod network;
mod overview;
mod palettes;
mod polygons;
mod profiles;
mod styles;
mod summary;
mod tables;
mod transport_layers;

pub use exports::{Export, ExportChoice};
pub use features::{Feature, features};
pub use layers::LayerInfo;
pub use network::{CellRow, LinkRow, NetworkReport, NetworkSummary, network, network_rows};
pub use overview::{Extent, GaugePeak, Overview, overview};
pub use palettes::{PALETTES, Palettes};
pub use profiles::{ProfileRow, profile_rows};
pub use summary::{MeshSummary, Summary, summary};

use crate::Result;
use crate::record::Results;

/// Refuses, before the run, a scenario whose outputs could not be written.
pub fn check(results: &Results) -> Result<()> {
    transport_layers::check_pollutant_names(results)?;
    exports::check(results)
}
