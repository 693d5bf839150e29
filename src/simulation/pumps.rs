//! Pumps lift water from one cell to another, or out of the model.

use super::ledger::Ledger;
use super::site::{Item, Site};
use super::switch::Switch;
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::scenario::Limits;
use crate::solver::raster::RasterSolver;

pub struct Pump {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub from: usize,
    pub to: Option<usize>,
    capacity: Series,
    pub switch: Switch,
    cell_area: f64,
    /// m³/s in the last step, which is less than the capacity when the water runs short.
    pub discharge: f64,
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
            cell_area: site.grid.cell_area(),
            discharge: 0.0,
            name: item.name,
        })
    });
    pumps.collect()
}

impl Pump {
    pub fn next_time(&self, time: f64) -> f64 {
        self.capacity.next_time(time)
    }

    /// The fastest (m/s) that it could fill or empty a cell between `time` and `horizon`.
    pub fn peak_rise(&self, solver: &RasterSolver, time: f64, horizon: f64) -> f64 {
        let has_work = self.switch.is_on && solver.cell(self.from).depth > solver.settings.min_depth;
        if has_work { self.capacity.peak_ahead(time, horizon) / self.cell_area } else { 0.0 }
    }

    /// Does the pumping of the step from `start` to `end`. Returns the depth (m) that it took.
    pub fn run(&mut self, solver: &mut RasterSolver, start: f64, end: f64, ledger: &mut Ledger) -> f32 {
        let wanted = if self.switch.is_on { self.capacity.integral(start, end) / self.cell_area } else { 0.0 };
        let depth = (wanted as f32).min(solver.cell(self.from).depth);
        self.discharge = f64::from(depth) * self.cell_area / (end - start);
        if depth <= 0.0 {
            return 0.0;
        }
        solver.deepen(self.from, -depth);
        match self.to {
            Some(to) => {
                // It arrives with no momentum.
                let water = solver.cell(to);
                let share = water.depth / (water.depth + depth);
                solver.set_velocity(to, water.u * share, water.v * share);
                solver.deepen(to, depth);
            }
            None => ledger.book(&self.name, -f64::from(depth) * self.cell_area),
        }
        depth
    }
}
