//! Floodstep's engine. Data goes one way: files → scenario → model → solver → results → impacts and outputs.
//! `docs/architecture.md` describes each module.

mod error;
pub mod formats;
pub mod geo;
pub mod hazard;
pub mod impact;
pub mod model;
pub mod output;
pub mod physics;
pub mod place;
pub mod record;
pub mod scenario;
pub mod simulation;
mod small;
pub mod solver;
pub mod study;
mod tables;
#[cfg(test)]
mod type_schema;
#[cfg(target_arch = "wasm32")]
mod wasm;

pub use error::{Code, Diagnostic, DiagnosticValue, Error, Result, Warning};
pub use scenario::Scenario;
pub use simulation::Simulation;
