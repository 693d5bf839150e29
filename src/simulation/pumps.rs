//! Pumps lift water from one cell to another, or out of the model.

use super::ledger::Ledger;
use super::site::{Item, Site};
use super::switch::Switch;
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::scenario::Limits;
use crate::solver::Solver;

pub struct Pump {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub from: usize,
    pub to: Option<usize>,
    capacity: Series,
    pub switch: Switch,
    /// Of a cell of weight one (m²).
    unit_area: f64,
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
            unit_area: site.grid.cell_area(),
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

    fn area(&self, solver: &Solver, cell: usize) -> f64 {
        self.unit_area * f64::from(solver.weight(cell))
    }

    /// For each of its ends: the cell, and the fastest (m/s) that it could fill or empty that between `time` and `horizon`.
    pub fn peak_rises(&self, solver: &Solver, time: f64, horizon: f64) -> impl Iterator<Item = (usize, f64)> {
        let has_work = self.switch.is_on && solver.cell(self.from).depth > solver.settings.min_depth;
        let ends = [self.from].into_iter().chain(self.to).filter(move |_| has_work);
        ends.map(move |cell| (cell, self.capacity.peak_ahead(time, horizon) / self.area(solver, cell)))
    }

    /// What it would lift (m³) from `start` to `end`, if there were water enough.
    pub fn wanted(&self, start: f64, end: f64) -> f64 {
        if self.switch.is_on { self.capacity.integral(start, end) } else { 0.0 }
    }

    /// Does the pumping of the step from `start` to `end`. Returns the depth (m) that it took.
    pub fn run(&mut self, solver: &mut Solver, start: f64, end: f64, ledger: &mut Ledger) -> f32 {
        let area = self.area(solver, self.from);
        let depth = ((self.wanted(start, end) / area) as f32).min(solver.cell(self.from).depth);
        self.discharge = f64::from(depth) * area / (end - start);
        if depth <= 0.0 {
            return 0.0;
        }
        solver.deepen(self.from, -depth);
        match self.to {
            Some(to) => solver.pour_still(to, depth * (solver.weight(self.from) / solver.weight(to))),
            None => ledger.book(&self.name, -f64::from(depth) * area),
        }
        depth
    }
}
