//! One step: choose its length, apply the forcing, advance the solver, and feed the recorders.

use super::layers::Snapshot;
use super::losses::Soak;
use super::maxima::{MaximaRow, Observe, Recorder};
use super::sources::Sources;
use super::step_report::{Limit, Tightest};
use super::{RowNotes, Simulation, ratings};
use crate::physics::GRAVITY;
use crate::physics::lanes::Simd;
use crate::solver::{Allowance, FASTEST_SIGNAL, Row, RowWork, Taken, Upcoming};
use crate::{Error, Result};

impl Simulation {
    pub(super) fn step(&mut self) -> Result<()> {
        let start = self.state.time;
        let (end, limit) = self.choose_end()?;
        let dt = end - start;

        self.works.boundaries.impose(&mut self.solver, |series| series.at(start + 0.5 * dt));
        self.sources.prepare(start, end, &mut self.state.ledger);
        let window = end - self.state.window_start;
        let ends_window = window >= self.schedule.rise_window || end >= self.schedule.duration;
        let window = ends_window.then_some(window.max(self.schedule.rise_window) as f32);
        let is_cell_model = self.scenario.is_cell_model();
        if is_cell_model {
            self.step_network([start, end])?;
        }
        let work = StepWork {
            sources: &self.sources,
            recorder: &self.recorder,
            simd: self.simd,
            dt: dt as f32,
            start: start as f32,
            end: end as f32,
            min_depth: self.solver.settings.min_depth,
            window,
        };
        let taken = match is_cell_model {
            true => work.record_all(self.solver.rows(), &mut self.notes, dt),
            false => self.solver.step(dt, self.grid.cell_size, &work, &mut self.notes),
        };

        let state = &mut self.state;
        (state.time, state.steps) = (end, state.steps + 1);
        state.window_start = if ends_window { end } else { state.window_start };
        state.step_log.rationed += u64::from(self.solver.drained());
        state.step_log.updates += taken.updates;
        state.step_log.add(dt, taken.courant, limit);
        self.works.boundaries.book(&self.solver, taken.applied, &mut state.ledger);
        state
            .ledger
            .book("losses", -self.notes.iter().map(|notes| notes.soil.lost).sum::<f64>() * self.grid.cell_area());
        if !is_cell_model {
            if let Some(carried) = self.carried.take() {
                self.carry(carried, start, end);
            }
            self.sources.push(dt, &mut self.solver);
            self.run_pumps(start, end);
            if self.drainage.is_some() {
                self.step_network([start, end])?;
            }
        }
        let links = self.state.network.as_ref().map_or(&[][..], |tally| &tally.water.flows);
        self.sections.iter_mut().for_each(|section| section.measure(&self.solver, links, taken.applied, end));
        self.impact.forget_plan();
        self.check_flow()?;
        self.move_objects(start, dt);
        self.settle(end == self.schedule.next_row(start));
        self.record_history()
    }

    fn run_pumps(&mut self, start: f64, end: f64) {
        for pump in &mut self.works.pumps {
            let depth = pump.run(&mut self.solver, start, end, &mut self.state.ledger);
            if let Some(carried) = self.carried.as_mut().filter(|_| depth > 0.0) {
                carried.follow(&mut self.state.carried, &self.solver, pump.from, pump.to, depth, self.grid.cell_area());
            }
        }
    }

    pub(super) fn moves_ground(&self) -> bool {
        self.carried.as_ref().is_some_and(|carried| carried.moves_ground())
    }

    /// Moves the structures and takes the readings that are due at the present time.
    pub(super) fn settle(&mut self, is_row: bool) {
        let time = self.state.time;
        self.move_structures();
        self.tally_impact(is_row);
        if is_row {
            self.state.gauge_rows.extend(self.gauges.iter().map(|gauge| gauge.read(&self.solver, time)));
            self.state.section_rows.extend(self.sections.iter().map(|section| section.latest.clone()));
            self.state.ledger.keep_page(time);
            if let Some((tally, drainage)) = self.state.network.as_mut().zip(self.drainage.as_ref()) {
                tally.keep_page(drainage, time);
            }
        }
        if self.schedule.snapshots.contains(&time) {
            self.snapshots.push(Snapshot::of(self));
        }
    }

    pub(super) fn move_structures(&mut self) {
        self.sources.go_to(self.sources.index_at(self.state.time));
        let moves_ground = self.moves_ground();
        let (notes, width, cut_levels) = (&self.notes, self.solver.width(), &mut self.state.cut_levels);
        // Elsewhere the greatest level follows from the greatest depth. Where the ground is lowered, it would not.
        let mut keep_level = |cell: usize, bed: f64| {
            let depth = notes[cell / width].maxima.peak_depth(cell % width + 1);
            if depth > 0.0 {
                let level = cut_levels.entry(cell).or_insert(f32::MIN);
                *level = level.max(bed as f32 + depth);
            }
        };
        self.works.move_to(self.works.index_at(self.state.time), &mut self.solver, &mut keep_level);
        if moves_ground {
            self.works.barriers.follow_ground();
        }
        self.works.barriers.update(&*self.cells, &mut self.solver, self.state.time, &mut keep_level);
        if moves_ground {
            self.works.boundaries.follow_ground(&self.solver);
        }
        self.works.pumps.iter_mut().for_each(|pump| pump.switch.watch(&self.solver));
    }

    /// When the coming step ends, and why then. Only the scenario's own times cut a step, so how a caller slices the
    /// run changes nothing.
    fn choose_end(&mut self) -> Result<(f64, Limit)> {
        let (time, courant) = (self.state.time, self.schedule.courant);
        let snapshot = self.schedule.snapshots.iter().copied().find(|&next| next > time);
        let times = [
            self.sources.next_stage(),
            self.works.next_stage(),
            self.sources.next_time(time),
            self.works.boundaries.next_time(time),
            self.works.barriers.next_time(time),
            self.carried.as_ref().map_or(f64::INFINITY, |carried| carried.next_time(time)),
            self.drainage.as_ref().map_or(f64::INFINITY, |drainage| drainage.next_time(time, self.schedule.duration)),
        ];
        let pumps = self.works.pumps.iter().map(|pump| pump.next_time(time));
        let scheduled = times.into_iter().chain(pumps).chain(snapshot).fold(self.schedule.next_row(time), f64::min);

        let mut best = (scheduled, Limit::Schedule);
        // It is implicit, so no wave limits it.
        if self.scenario.is_cell_model() {
            return Ok(best);
        }
        // Steps are whole `f32`s, so that the clock and the solver agree.
        let allow = |best: &mut (f64, Limit), dt: f64, limit: Limit| {
            if time + f64::from(dt as f32) < best.0 {
                *best = (time + f64::from(dt as f32), limit);
            }
        };
        let Allowance { step, tightest: step_s } = self.solver.allowance(courant, self.grid.cell_size);
        allow(&mut best, step, Limit::Courant);
        if let Some(carried) = &self.carried {
            allow(&mut best, carried.transport.longest_step(self.solver.settings.cell_size).into(), Limit::Courant);
        }
        if step_s < self.state.step_log.tightest.map_or(f64::INFINITY, |tightest| tightest.step_s) {
            self.state.step_log.tightest =
                Some(Tightest { step_s, time_s: time, at: self.cells.centre(self.solver.tightest_cell()) });
        }

        let horizon = best.0;
        let outside = self.works.boundaries.impose(&mut self.solver, |series| series.peak_ahead(time, horizon));
        allow(&mut best, courant * outside, Limit::Boundary);
        // Water added to dry ground in this step must itself obey the Courant limit: 2 √(g rise dt) dt ≤ reach.
        // What is done at once, between steps, cannot be shared among a cell's own.
        let pumps = self.works.pumps.iter().flat_map(|pump| pump.peak_rises(&self.solver, time, horizon));
        let ports = self.drained().map_or(Vec::new(), |(drainage, tally)| drainage.rises(tally, &self.solver));
        for (cell, rise, is_at_once) in
            pumps.chain(ports).map(|(cell, rise)| (cell, rise, true)).chain(self.sources.peak_rises(time, horizon))
        {
            let reach =
                courant * f64::from(self.solver.reach(cell) * if is_at_once { 1.0 } else { self.solver.local_steps() });
            allow(&mut best, libm::cbrt(reach * reach / (4.0 * f64::from(GRAVITY) * rise)), Limit::Source);
        }

        if best.0 <= time {
            let problem = "the time step has collapsed to nothing. Use larger cells, a shorter run or smaller inflows.";
            return Err(Error::at(format!("the run at {time} s"), problem));
        }
        Ok(best)
    }

    fn check_flow(&self) -> Result<()> {
        if self.solver.signal_speed() <= FASTEST_SIGNAL {
            return Ok(());
        }
        let cell = self.solver.fastest_cell();
        let ([x, y], water) = (self.cells.centre(cell), self.solver.cell(cell));
        let problem = format!(
            "the time step has collapsed, under water {:.3e} m deep that moves at {:.3e} m/s. The likely cause is an inflow \
             far too large for its cells, or a cliff in ground without friction. Check the units, spread the inflow, or \
             add roughness. The results so far are kept.",
            water.depth,
            libm::hypotf(water.u, water.v),
        );
        Err(Error::at(format!("the run at {:.2} s, near ({x:.1}, {y:.1})", self.state.time), problem))
    }
}

/// What is done to each row as the solver passes it.
struct StepWork<'a> {
    sources: &'a Sources,
    recorder: &'a Recorder,
    simd: Simd,
    /// s
    dt: f32,
    start: f32,
    end: f32,
    min_depth: f32,
    /// The length (s) of the window for the rate of rise, if one ends with this step.
    window: Option<f32>,
}

impl RowWork for StepWork<'_> {
    type Notes = RowNotes;

    fn before(&self, index: usize, row: &mut Row, notes: &mut RowNotes) -> Upcoming {
        self.sources.pour(index, row, &mut notes.soil);
        notes.maxima.peaks.as_ptr().cast()
    }

    fn after(&self, _: usize, water: &mut Row, RowNotes { soil, maxima }: &mut RowNotes) {
        if !soil.blocks.is_empty() {
            self.simd.run(Soak { water, soil, dt: self.dt, min_depth: self.min_depth });
        }
        self.record(water, maxima, water.work > 0);
    }
}

impl StepWork<'_> {
    #[inline(always)]
    fn record(&self, water: &Row, maxima: &mut MaximaRow, may_have_changed: bool) {
        if !self.recorder.recording.is_on {
            return;
        }
        if may_have_changed {
            self.simd.run(Observe { recorder: self.recorder, water, maxima, time: self.end });
            let Recorder { ratings, recording, .. } = self.recorder;
            ratings::note(ratings, recording.depth_limit, water, maxima, [self.start, self.end]);
        }
        if let Some(length) = self.window {
            maxima.end_window(water, length);
        }
    }

    /// After a step of the cell model, which passes no rows.
    #[inline(never)]
    fn record_all(&self, rows: &[Row], notes: &mut [RowNotes], dt: f64) -> Taken {
        rows.iter().zip(notes).for_each(|(water, notes)| self.record(water, &mut notes.maxima, true));
        Taken { courant: 0.0, applied: dt, updates: 0 }
    }
}
