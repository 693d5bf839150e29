//! Whom and what the water endangers: depth and speed in, danger out. Nothing here knows of a grid.

mod catalogue;
mod criterion;
pub mod damage;
mod families;
mod law;
pub mod mortality;
mod person;
pub mod property;
mod schemes;
mod stability;
mod vehicle;

use std::sync::Arc;

pub use catalogue::built_in;
pub use criterion::{Assessment, Body, ClassInfo, Criterion, CriterionInfo, Group, Need, Query};
pub use law::{HazardLaw, Water};
pub use person::{Build, Fit, Person};
pub use schemes::Band;
pub use stability::{Stability, log_depth};
pub use vehicle::{FilledVehicle, Vehicle};

use crate::error::most_like;

/// The criteria that a run records unasked.
pub const USUAL: [&str; 4] = ["adult", "child", "car", "suv"];

pub fn find_exactly<'a>(criteria: &'a [Arc<Criterion>], name: &str) -> Option<&'a Arc<Criterion>> {
    criteria.iter().find(|criterion| criterion.info.name == name)
}

/// The criterion of this name, or a sentence that says which there are.
pub fn find<'a>(criteria: &'a [Arc<Criterion>], name: &str) -> Result<&'a Arc<Criterion>, String> {
    find_exactly(criteria, name).ok_or_else(|| {
        let guess = most_like(name, criteria.iter().map(|criterion| &*criterion.info.name)).unwrap_or(USUAL[0]);
        let name: String = name.chars().take(64).collect();
        format!(
            "there is no criterion `{name}`. Did you mean `{guess}`? Among the choices are {}, cox, defra and aidr.",
            USUAL.join(", ")
        )
    })
}

/// Each criterion's source, limits and legend.
pub fn describe(criteria: &[Arc<Criterion>]) -> Vec<&CriterionInfo> {
    criteria.iter().map(|criterion| &criterion.info).collect()
}
