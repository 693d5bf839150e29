//! Operates the structures through the run: the changes between periods, and the gates, breaches and pumps within one.

use super::{barriers, boundaries, breach};
use crate::model::{Model, StructureStates, Switch};
use crate::solver::{FaceLaw, Surface};

/// Is told each cell, and its bed (m), before that is moved.
pub type BeforeMove<'a> = &'a mut dyn FnMut(usize, f32);

pub struct Operation {
    /// In the model's timeline of structures.
    period: usize,
    pub states: StructureStates,
    /// For each barrier: whether the laws of its faces are out of date.
    is_stale: Vec<bool>,
}

/// The highest surface (m) among those of these cells that are wet.
pub fn highest_water(model: &Model, surface: &dyn Surface, cells: &[usize]) -> f64 {
    let wet = cells.iter().map(|&cell| surface.cell(cell)).filter(|water| water.depth > model.numerics.min_depth);
    wet.map(|water| water.level()).fold(f64::MIN, f64::max)
}

impl Operation {
    pub fn new(model: &Model, surface: &mut dyn Surface) -> Self {
        let mut operation = Self { period: 0, states: StructureStates::default(), is_stale: Vec::new() };
        operation.enter(model, surface, 0, StructureStates::default());
        operation
    }

    /// Goes to a period, forwards or back. Water keeps its depth, so it rises and falls with the ground under it.
    pub fn move_to(&mut self, model: &Model, surface: &mut dyn Surface, period: usize, before_move: BeforeMove) {
        if period == self.period {
            return;
        }
        let forwards = (self.period + 1..=period).map(|period| (period, 1));
        for (period, side) in forwards.chain((period + 1..=self.period).rev().map(|period| (period, 0))) {
            for change in &model.structures[period].ground_changes {
                if change.bed[0] != change.bed[1] {
                    before_move(change.cell, surface.cell(change.cell).bed);
                    surface.set_bed(change.cell, change.bed[side].into());
                }
                if change.manning[0] != change.manning[1] {
                    surface.set_manning(change.cell, change.manning[side]);
                }
            }
        }
        let states = std::mem::take(&mut self.states);
        self.enter(model, surface, period, states);
    }

    /// Puts a period's structures on ground that is that period's already. They continue from the `earlier` states.
    fn enter(&mut self, model: &Model, surface: &mut dyn Surface, period: usize, earlier: StructureStates) {
        let faces = model.structures[self.period].faces().filter_map(|face| model.special_face(face));
        faces.for_each(|face| surface.set_face(face, FaceLaw::Natural));
        let structures = &model.structures[period];
        (self.period, self.states) = (period, structures.states_after(earlier));
        self.is_stale = vec![true; structures.barriers.barriers.len()];
        boundaries::open(model, structures, surface);
    }

    /// Continues from these states at `time` (s), on ground that has been restored to that time.
    pub fn resume(&mut self, model: &Model, surface: &mut dyn Surface, states: StructureStates, time: f64) {
        self.enter(model, surface, self.period, states);
        // What has settled in a breach since it was cut must not be cut again.
        for state in self.states.breaches.iter_mut().filter(|_| model.sediment().is_some()) {
            state.progress = breach::progress_at(state, time);
        }
    }

    /// The next time (s) at which a period ends, a series has a row, or a breach begins or ends.
    pub fn next_time(&self, model: &Model, time: f64) -> f64 {
        let structures = &model.structures[self.period];
        let breaches = structures.barriers.breaches.iter().zip(&self.states.breaches);
        let times =
            breaches.filter_map(|(breach, state)| state.failure.map(|one| one.start + one.duration).or(breach.time));
        times
            .filter(|&next| next > time)
            .fold(model.structures.next_time(time).min(structures.next_time(time)), f64::min)
    }

    /// Brings everything up to `time` (s).
    pub fn update(&mut self, model: &Model, surface: &mut dyn Surface, time: f64, before_move: BeforeMove) {
        self.move_to(model, surface, model.structures.index_at(time), before_move);
        let (structures, states) = (&model.structures[self.period], &mut self.states);
        let watch = |switch: &Switch, was_on, surface: &dyn Surface| {
            switch.is_on(was_on, highest_water(model, surface, &switch.sensors))
        };
        let mut has_ground_moved = model.sediment().is_some();
        for (gate, state) in structures.barriers.gates.iter().zip(&mut states.gates) {
            state.is_on = watch(&gate.switch, state.is_on, surface);
            let opening = if state.is_on { gate.opening.at(time) } else { 0.0 };
            self.is_stale[gate.position.barrier] |= std::mem::replace(&mut state.opening, opening) != opening;
        }
        for (breach, state) in structures.barriers.breaches.iter().zip(&mut states.breaches) {
            state.failure =
                state.failure.or_else(|| breach::failure(model, &structures.barriers, breach, surface, time));
            has_ground_moved |= breach::grow(model, breach, state, surface, time, before_move);
        }
        for (index, is_stale) in self.is_stale.iter_mut().enumerate() {
            if std::mem::take(is_stale) || has_ground_moved {
                barriers::set_barrier(model, &structures.barriers, index, states, surface);
            }
        }
        structures.barriers.bridges.iter().for_each(|bridge| barriers::set_bridge(model, bridge, surface));
        for (pump, state) in structures.pumps.iter().zip(&mut states.pumps) {
            state.is_on = watch(&pump.switch, state.is_on, surface);
        }
    }
}
