//! Pumps lift water from one cell to another, or out of the model.

use super::site::{Item, Site};
use super::switch::Switch;
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::scenario::Limits;

pub struct Pump {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub from: usize,
    pub to: Option<usize>,
    /// m³/s
    pub capacity: Series,
    pub switch: Switch,
}

pub fn pumps(site: &Site) -> Result<Vec<Pump>> {
    let pumps = site.standing(&site.inputs.scenario.pump).map(|(index, given)| {
        let item = Item::new("pump", index, &given.name);
        let from = site.cell(&item, "from", given.from)?;
        let to = given.to.map(|point| site.cell(&item, "to", point)).transpose()?;
        if to == Some(from) {
            let problem = "the pump would empty into the cell that it draws from. Move it, or use smaller cells.";
            return Err(site.inputs.error(&item.key("to"), problem));
        }
        let levels = [("start_level", given.start_level), ("stop_level", given.stop_level)];
        Ok(Pump {
            index,
            from,
            to,
            capacity: site.inputs.series(
                &item.key("discharge"),
                &given.discharge,
                Quantity::Discharge,
                Limits::DISCHARGE,
            )?,
            switch: Switch::new(site, &item, levels, given.sensor, &[from])?,
            name: item.name,
        })
    });
    pumps.collect()
}

impl Pump {
    /// The volume (m³) that it would lift from `start` to `end` (s), if there were enough water.
    pub fn wanted(&self, is_on: bool, start: f64, end: f64) -> f64 {
        if is_on { self.capacity.integral(start, end) } else { 0.0 }
    }
}
