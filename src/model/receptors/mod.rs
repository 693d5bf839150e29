//! Receptors: the people and property that a flood may harm. None of them acts on the water.

mod buildings;
mod evacuation;
mod exposure;
mod forces;
mod objects;
mod walls;
mod ways;

use std::sync::Arc;

pub use buildings::Building;
pub use evacuation::{Evacuation, nearest_cell};
pub use exposure::{Asset, DamageCurve, Exposure};
pub use forces::LoadedStructure;
pub(super) use objects::object_groups;
pub use objects::{ObjectEntry, ObjectGroup};
pub use walls::Walls;
pub use ways::{DIRECTIONS, Ways};

use super::ground::Footprints;
use super::site::Site;
use super::{Barriers, LandUseMap, Recording, Schedule};
use crate::Result;
use crate::geo::Cells;
use crate::hazard::Criterion;

/// Each row of exposure is a pass over the grid, so there are at most about this many.
const EXPOSURE_ROWS: f64 = 140.0;

/// What receptors are placed with.
pub(super) struct Setting<'a> {
    /// On the terrain's grid.
    pub site: &'a Site<'a>,
    /// The cells that the water is solved on.
    pub cells: &'a dyn Cells,
    pub land_use: Option<&'a LandUseMap>,
    pub footprints: &'a Footprints,
    pub criteria: &'a [Arc<Criterion>],
}

pub struct Receptors {
    pub loaded: Vec<LoadedStructure>,
    pub buildings: Vec<Building>,
    pub objects: Vec<ObjectGroup>,
    pub exposures: Vec<Exposure>,
    /// The time (s) between rows of exposure.
    pub exposure_interval: f64,
    pub evacuation: Option<Evacuation>,
}

impl Receptors {
    pub(super) fn new(
        setting: &Setting,
        barriers: &Barriers,
        recording: &Recording,
        schedule: &Schedule,
    ) -> Result<Self> {
        let curves = exposure::Curves::new(setting.site.inputs)?;
        let subject = recording.closing.as_ref().map(|(subject, _)| subject);
        Ok(Self {
            loaded: forces::structures(setting)?,
            buildings: buildings::buildings(setting, &curves)?,
            objects: object_groups(setting)?,
            exposures: exposure::exposures(setting, &curves)?,
            exposure_interval: schedule.coarser_interval(EXPOSURE_ROWS),
            evacuation: subject.map(|subject| Evacuation::new(setting, barriers, subject)).transpose()?,
        })
    }
}
