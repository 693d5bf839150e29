//! What users bring and type: files, scenarios and commands. One binary, because each costs a link.

mod command_line;
mod examples;
mod exports;
mod fuzzed;
mod import;
mod links;
mod projects;
mod rasters;
mod refusals;
mod released;
mod resampling;
mod rooms;
mod series;
mod series_settings;
mod studies;
mod swmm;
mod version_1;
