//! The typed description of a flood: its schema, parsing, input files and bundled examples.

mod adjust;
mod advice;
mod criteria;
pub mod examples;
mod file_names;
mod files;
mod limits;
mod link;
mod parse;
mod points;
mod preview;
mod project;
pub(crate) mod reader;
mod schema;
mod seeds;
mod storm;
mod swmm;
mod timing;
mod values;

pub use file_names::{names_in, renamed};
pub(crate) use file_names::{split_folder, without_folders};
pub use files::{Files, missing};
pub(crate) use limits::check_lists;
pub use limits::{Limits, MAX_STORAGE_CELLS};
pub use link::Link;
pub(crate) use parse::read_document;
pub use parse::{Origin, options_from_json};
pub(crate) use points::HasPoints;
pub use preview::preview_series;
pub use project::Project;
pub use schema::*;
pub use seeds::with_seeds;
pub(crate) use seeds::{chance, fresh_seed};
pub use storm::{STORM_PROFILES, StormProfile};
pub use swmm::{ImportedSwmm, import_swmm};
pub use timing::{Timed, Window, standing};
pub use values::{Seconds, Spread, Varying};

/// The version of the scenario format that this release writes.
pub const VERSION: u32 = 1;
