//! A sluice gate in a barrier, which moves on a schedule or by a water level.

use super::{Barriers, Position};
use crate::formats::{Quantity, Series};
use crate::model::site::{Item, Site};
use crate::model::switch::Switch;
use crate::scenario::{self, Limits, Varying};
use crate::{Code, Result};

pub struct Gate {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub position: Position,
    /// m
    pub width: f64,
    /// A level (m).
    pub sill: f64,
    /// The height (m) of the gap while the switch is on.
    pub opening: Series,
    pub switch: Switch,
}

impl Gate {
    pub(super) fn new(site: &Site, index: usize, given: &scenario::Gate, barriers: &Barriers) -> Result<Self> {
        let item = &Item::new("gate", index, &given.name);
        let (inputs, position) = (site.inputs, barriers.position(site, item, given.at)?);
        let panel = barriers.panel(&position);
        let ground = site.bed(panel.cells[0]).max(site.bed(panel.cells[1]));
        let sill = inputs.optional(&item.key("sill"), given.sill, Limits::LEVEL)?.unwrap_or(ground);
        if sill >= panel.crest || ground >= panel.crest {
            let problem = format!(
                "the sill or the ground is no lower than the crest, {:.2} m, so the gate could pass nothing.",
                panel.crest
            );
            return Err(inputs.error(&item.key("sill"), problem + " Lower it, or dig a channel with an [[earthwork]]."));
        }
        if sill < ground - 0.01 {
            let problem = format!("the ground here is higher, at {ground:.2} m, and blocks the gate below that.");
            inputs.warn(Code::Implausible, &item.key("sill"), problem);
        }
        let schedule = given.opening.clone().unwrap_or(Varying::Constant(panel.crest - sill));
        let levels = [("open_level", given.open_level), ("close_level", given.close_level)];
        Ok(Self {
            index,
            name: item.name.clone(),
            width: inputs.number(&item.key("width"), given.width, Limits::WIDTH)?,
            sill,
            opening: inputs.series(&item.key("opening"), &schedule, Quantity::Level, Limits::DEPTH)?,
            switch: Switch::new(site, item, levels, given.sensor, &panel.cells)?,
            position,
        })
    }
}
