//! One step: choose its length, apply the forcing, advance the solver, and feed the recorders.

use super::{Simulation, boundaries};
use crate::output::{history, layers};
use crate::physics::GRAVITY;
use crate::record::{HistoryKind, Limit, Moment, Tightest};
use crate::solver::{Forcing, RowRecorder, Step, Taken};
use crate::{Code, Error, Result, impact};

impl Simulation {
    pub(super) fn step(&mut self) -> Result<()> {
        let (start, (end, limit)) = (self.time, self.choose_end()?);
        let taken = self.advance_solver(start, end)?;
        self.time = end;
        self.step_log.add(end - start, &taken, limit);
        if let Some(failure) = taken.failure {
            return Err(failure);
        }
        let now = Moment { model: &self.model, surface: self.solver.surface(), coupled: &self.coupled, time: end };
        self.records.end_step(now, start, &taken);
        self.operate_structures();
        self.take_readings(end == self.model.schedule.next_row(start))
    }

    fn advance_solver(&mut self, start: f64, end: f64) -> Result<Taken> {
        let Self { model, processor, solver, coupled, operation, ledger, records, .. } = self;
        let (sources, structures) = (model.sources.at(start), model.structures.at(start));
        boundaries::impose(model, structures, &mut **solver, |series| series.at(start + 0.5 * (end - start)));
        let depths = sources.all.iter().map(|source| {
            let depth = (source.series.integral(start, end) * source.scale) as f32;
            ledger.book(&source.name, f64::from(depth) * source.total_factor * model.grid.cell_area());
            depth
        });
        let depths: Vec<_> = depths.collect();
        let times = Some(records.begin_step(model, start, end)).filter(|_| model.recording.is_on);
        let mut rows = records.maxima.recorders(times, processor.simd);
        solver.step(&mut Step {
            forcing: Forcing { model, start, end, sources, depths: &depths, structures },
            pumps: &mut operation.states.pumps,
            coupled,
            recorders: &mut Vec::from_iter(rows.iter_mut().map(|row| row as &mut dyn RowRecorder)),
            processor,
            book: &mut |name, volume| ledger.book(name, volume),
        })
    }

    /// Brings the ground, gates, breaches and pumps up to the present time.
    pub(super) fn operate_structures(&mut self) {
        let keep_level = &mut |cell, bed| self.records.keep_level(cell, bed);
        self.operation.update(&self.model, self.solver.surface_mut(), self.time, keep_level);
    }

    /// Takes the readings that are due now. `is_row` if the tables get a row.
    pub(super) fn take_readings(&mut self, is_row: bool) -> Result<()> {
        let now =
            Moment { model: &self.model, surface: self.solver.surface(), coupled: &self.coupled, time: self.time };
        self.records.take_readings(now, self.step_log.steps(), is_row);
        if is_row {
            self.ledger.add_row(self.time);
        }
        if is_row && self.records.logs.is_exposure_due(&self.model, self.time) {
            let rows = impact::exposure_now(&self.results());
            self.records.logs.exposure_rows.extend(rows);
        }
        self.take_frames()
    }

    /// Adds to each history whose next frame is due.
    pub(super) fn take_frames(&mut self) -> Result<()> {
        for index in 0..self.records.histories.len() {
            if self.records.histories[index].make_room(&self.model, self.time) {
                let kind = self.records.histories[index].kind;
                if kind == HistoryKind::OnGrid && self.records.histories[index].bed.is_empty() {
                    self.records.histories[index].bed = layers::read(&self.results(), "bed")?;
                }
                let record = history::record(&self.results(), kind)?;
                self.records.histories[index].add(self.time, record);
            }
        }
        Ok(())
    }

    /// The next of the scenario's own times (s). Only these cut a step, so how a caller slices the run changes nothing.
    fn next_scheduled(&self) -> f64 {
        let (model, time) = (&self.model, self.time);
        let times = [
            Some(model.sources.next_time(time)),
            Some(model.sources.at(time).next_time(time)),
            Some(self.operation.next_time(model, time)),
            model.transport.as_ref().map(|transport| transport.next_time(time)),
            model.network.as_ref().map(|network| network.next_time(time, model.schedule.duration)),
            model.schedule.snapshots.iter().copied().find(|&next| next > time),
        ];
        times.into_iter().flatten().fold(model.schedule.next_row(time), f64::min)
    }

    /// When the coming step ends (s), and why then.
    fn choose_end(&mut self) -> Result<(f64, Limit)> {
        let (mut best, model, time) = ((self.next_scheduled(), Limit::Schedule), &self.model, self.time);
        // Steps are whole `f32`s, so that the clock and the solver agree.
        let allow = |best: &mut (f64, Limit), dt: f64, limit: Limit| {
            if time + f64::from(dt as f32) < best.0 {
                *best = (time + f64::from(dt as f32), limit);
            }
        };
        let shortest = self.step_log.tightest.map_or(f64::INFINITY, |tightest| tightest.step_s);
        let stable = self.solver.step_limit(&mut self.processor, shortest);
        if let Some((step_s, cell)) = stable.tightest {
            self.step_log.tightest = Some(Tightest { step_s, time_s: time, at: model.cells.centre(cell) });
        }
        allow(&mut best, stable.step, Limit::Courant);
        self.coupled.transport.iter().for_each(|transport| allow(&mut best, transport.longest_step, Limit::Courant));

        let (horizon, courant) = (best.0, model.numerics.courant);
        let peak = |series: &crate::formats::Series| series.peak_ahead(time, horizon);
        let outside = boundaries::impose(model, model.structures.at(time), &mut *self.solver, peak);
        allow(&mut best, courant * (outside * f64::from(stable.substeps)), Limit::Boundary);
        // Water added to dry ground in this step must itself obey the Courant limit: 2 √(g rise dt) dt ≤ reach.
        for (cell, rise, substeps) in self.peak_rises(horizon, stable.substeps) {
            let reach = courant * f64::from(self.solver.reach(cell) * substeps);
            allow(&mut best, libm::cbrt(reach * reach / (4.0 * f64::from(GRAVITY) * rise)), Limit::Source);
        }

        if best.0 <= time {
            let problem = "the time step has collapsed to nothing. Use larger cells, a shorter run or smaller inflows.";
            return Err(Error::at(format!("the run at {time} s"), problem)
                .with_code(Code::UnstableRun)
                .with_value("time", time));
        }
        Ok(best)
    }

    /// The cells that sources, pumps and drains fill or empty, each with the fastest (m/s) that they may do so before
    /// `horizon` (s). Only water that is poured during the step can be shared among a cell's `substeps`.
    fn peak_rises(&self, horizon: f64, substeps: f32) -> Vec<(usize, f64, f32)> {
        let (model, time, mut rises) = (&self.model, self.time, Vec::new());
        for source in &model.sources.at(time).all {
            let rise = source.series.peak_ahead(time, horizon) * source.scale * source.peak_factor;
            rises.push((source.smallest_cell, rise, if source.jets.is_empty() { substeps } else { 1.0 }));
        }
        for (pump, state) in model.structures.at(time).pumps.iter().zip(&self.operation.states.pumps) {
            if state.is_on && self.solver.surface().cell(pump.from).depth > model.numerics.min_depth {
                let (ends, peak) = ([pump.from].into_iter().chain(pump.to), pump.capacity.peak_ahead(time, horizon));
                rises.extend(ends.map(|cell| (cell, peak / model.area(cell), 1.0)));
            }
        }
        if let Some((drainage, network)) = self.coupled.drainage.as_ref().zip(model.network.as_ref()) {
            rises.extend(drainage.port_rises(model, network).into_iter().map(|(cell, rise)| (cell, rise, 1.0)));
        }
        rises
    }
}
