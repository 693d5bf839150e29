//! Changing the scenario of a flood that is running.

use super::Simulation;
use crate::Result;
use crate::model::Edit;
use crate::scenario::{Files, Scenario};
use crate::solver::{self, Fields};

impl Simulation {
    /// Gives a running flood a new title, duration, rain, point inflows, gauges, sections or objects; and any change to
    /// the ground or the structures whose `time` or `until` has not passed. After an error nothing has changed.
    pub fn update(&mut self, scenario: Scenario, files: &dyn Files) -> Result<()> {
        let (surface, cells) = (self.solver.surface(), self.model.cells.count());
        let beds = || (0..cells).map(|cell| surface.cell(cell).bed).collect();
        match self.model.edit(&scenario, files, solver::platform(self.options.most_cells), self.time, beds)? {
            Edit::Applied => self.records.logs.adapt(&mut self.model),
            Edit::Rebuilt(model) => {
                let next = Self::start(*model, self.options)?;
                let earlier = std::mem::replace(self, next);
                self.take_over(earlier);
            }
        }
        Ok(())
    }

    /// Goes on with the water and the records of a flood that has had the same past.
    fn take_over(&mut self, mut earlier: Self) {
        let time = earlier.time;
        // What was built in this very instant may be what has changed.
        for Self { model, solver, operation, .. } in [&mut earlier, &mut *self] {
            operation.move_to(model, solver.surface_mut(), model.structures.index_before(time), &mut |_, _| {});
        }
        copy_fields(earlier.solver.surface(), self.solver.surface_mut());
        if let Some((from, to)) = earlier.coupled.transport.as_ref().zip(self.coupled.transport.as_mut()) {
            copy_fields(from, to);
        }
        self.coupled.set_state(earlier.coupled.state());
        self.operation.resume(&self.model, self.solver.surface_mut(), earlier.operation.states, time);
        (self.time, self.step_log, self.ledger) = (time, earlier.step_log, earlier.ledger);
        (self.records, self.failure) = (earlier.records, earlier.failure);
        self.records.departures.take();
        self.records.logs.renumber_buildings(&earlier.model, &self.model, time);
        self.records.logs.adapt(&mut self.model);
        self.operate_structures();
    }
}

fn copy_fields(from: &dyn Fields, to: &mut dyn Fields) {
    (0..from.fields().len()).for_each(|index| to.set_field(index, &from.field(index)));
}
