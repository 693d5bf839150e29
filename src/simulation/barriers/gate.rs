//! A sluice gate in a barrier, which moves on a schedule or by a water level.

use super::{Barriers, Gap, Panel, Position};
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::scenario::{self, Limits, Varying};
use crate::simulation::site::{Item, Site};
use crate::simulation::switch::Switch;
use crate::solver::Solver;

pub struct Gate {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub(super) position: Position,
    width: f64,
    /// A level (m).
    sill: f64,
    schedule: Series,
    pub switch: Switch,
    /// The height (m) of the gap now.
    pub opening: f64,
}

impl Gate {
    pub(super) fn new(site: &Site, index: usize, given: &scenario::Gate, barriers: &Barriers) -> Result<Self> {
        let item = &Item::new("gate", index, &given.name);
        let (inputs, position) = (site.inputs, barriers.position(site, item, given.at)?);
        let panel = barriers.panel(&position);
        let ground = (site.bed)(panel.cells[0]).max((site.bed)(panel.cells[1]));
        let sill = inputs.optional(&item.key("sill"), given.sill, Limits::LEVEL)?.unwrap_or(ground);
        if sill >= panel.crest || ground >= panel.crest {
            let problem = format!(
                "the sill or the ground is no lower than the crest, {:.2} m, so the gate could pass nothing.",
                panel.crest
            );
            return Err(inputs.error(&item.key("sill"), problem + " Lower it, or dig a channel with an [[earthwork]]."));
        }
        if sill < ground - 0.01 {
            inputs.warn(
                &item.key("sill"),
                format!("the ground here is higher, at {ground:.2} m, and blocks the gate below that."),
            );
        }
        let schedule = given.opening.clone().unwrap_or(Varying::Constant(panel.crest - sill));
        let levels = [("open_level", given.open_level), ("close_level", given.close_level)];
        Ok(Self {
            index,
            name: item.name.clone(),
            width: inputs.number(&item.key("width"), given.width, Limits::WIDTH)?,
            sill,
            schedule: inputs.series(&item.key("opening"), &schedule, Quantity::Level, Limits::DEPTH)?,
            switch: Switch::new(site, item, levels, given.sensor, &panel.cells)?,
            opening: 0.0,
            position,
        })
    }

    pub(super) fn next_time(&self, time: f64) -> f64 {
        self.schedule.next_time(time)
    }

    /// Says whether it moved.
    pub(super) fn update(&mut self, solver: &Solver, time: f64) -> bool {
        self.switch.watch(solver);
        let opening = if self.switch.is_on { self.schedule.at(time) } else { 0.0 };
        std::mem::replace(&mut self.opening, opening) != opening
    }

    pub(super) fn gap(&self, panel: &Panel) -> Option<Gap> {
        let share = panel.overlap(self.position.middle, 0.5 * self.width);
        (self.opening > 0.0).then_some(Gap { share, sill: self.sill, rise: 0.0, height: self.opening })
    }
}
