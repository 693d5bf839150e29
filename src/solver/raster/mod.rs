//! The shallow-water equations on square cells, by finite volumes of second order:
//!
//! ```text
//! ∂h/∂t    + ∇·(h u)     = sources
//! ∂(hu)/∂t + ∇·(h u ⊗ u) = -g h ∇(z + h) - g n² |u| u / h^(1/3) + ∇·(h ν ∇u) - f k × h u
//! ```
//!
//! A step is MUSCL-Hancock's. The `predictor` gives each cell limited slopes and moves it on by half a step. A Riemann
//! solver finds the flux over each face. The `corrector` applies those fluxes, then friction. `sweep` runs these down
//! a band of rows, and this file shares the bands among threads. No cell's result depends on the lanes or the bands.

mod activity;
mod band;
mod corrector;
mod predictor;
mod special;
mod sweep;

use band::{Band, HALO, Visitor};
use special::SpecialRows;
use sweep::{NewSweeper, Sweeper};

use super::transport::Stencil;
use super::{
    Coupled, LEAST_WORK, Processor, Row, RowWork, Rows, Shared, Solver, Started, Step, StepLimit, Surface, Taken,
};
use crate::Result;
use crate::model::{InitialState, Model};

/// What one thread keeps from step to step.
struct Workspace {
    sweeper: Box<dyn Sweeper>,
    above: Vec<Row>,
    below: Vec<Row>,
}

struct Raster {
    rows: Rows,
    /// m
    cell_size: f64,
    special: SpecialRows,
    workspaces: Vec<Workspace>,
}

pub fn start(model: &Model, initial: &InitialState) -> Result<Started> {
    let mut rows = Rows::new(model, initial);
    let special = SpecialRows::new(&mut rows.specials, &rows.stored, model.grid.width);
    let coupled = Coupled::new(model, initial, &mut rows)?;
    Ok((Box::new(Raster { rows, cell_size: model.grid.cell_size, special, workspaces: Vec::new() }), coupled))
}

impl Solver for Raster {
    fn surface(&self) -> &dyn Surface {
        &self.rows
    }

    fn surface_mut(&mut self) -> &mut dyn Surface {
        &mut self.rows
    }

    fn step(&mut self, step: &mut Step) -> Result<Taken> {
        for face in self.rows.changed_faces.drain(..) {
            self.special.note_law(&self.rows.specials[face], self.rows.layout.width);
        }
        let dt = step.forcing.dt();
        let courant = dt * f64::from(self.rows.signal_speed()) / self.cell_size;
        let applied = f64::from(dt as f32 / self.rows.settings.cell_size) * self.cell_size;
        self.sweep(step);
        if step.coupled.transport.is_some() {
            self.special.mark_walls(&self.rows.specials, &mut self.rows.stored);
        }
        let failure = step.finish(&mut self.rows, Stencil::Squares, applied).err();
        Ok(Taken { applied, courant, cell_steps: 0, drained: self.rows.drained(), failure })
    }

    fn step_limit(&mut self, _: &mut Processor, shortest: f64) -> StepLimit {
        let step = self.rows.settings.courant * self.cell_size / f64::from(self.rows.signal_speed());
        StepLimit { step, substeps: 1.0, tightest: (step < shortest).then(|| (step, self.rows.fastest_cell())) }
    }

    fn reach(&self, _: usize) -> f32 {
        self.rows.settings.cell_size
    }
}

impl Raster {
    /// Cuts the rows into a band for each thread, and sweeps them all.
    fn sweep(&mut self, step: &mut Step) {
        let (work, dt, mut recorders) =
            (&RowWork::new(&self.rows, step), step.forcing.dt() as f32, &mut *step.recorders);
        let Shared { settings, specials, rows, simd, pool } = self.rows.shared(step.processor);
        let starts = band_starts(rows, pool.threads());
        while self.workspaces.len() < starts.len() - 1 {
            let (sweeper, halo) = (simd.run(NewSweeper(&rows[0])), vec![rows[0].clone(); HALO]);
            self.workspaces.push(Workspace { sweeper, above: halo.clone(), below: halo });
        }
        let count = rows.len();
        for (workspace, band) in self.workspaces.iter_mut().zip(starts.windows(2)) {
            if band[0] > 0 {
                workspace.above.iter_mut().zip(&rows[band[0] - HALO..]).for_each(|(copy, row)| copy.copy_from(row));
            }
            workspace.below.iter_mut().zip(&rows[band[1]..]).for_each(|(copy, row)| copy.copy_from(row));
        }

        let (mut rows, mut jobs) = (rows, Vec::with_capacity(starts.len()));
        for (Workspace { sweeper, above, below }, band) in self.workspaces.iter_mut().zip(starts.windows(2)) {
            let terrain = band[0].max(1)..band[1].min(count - 1);
            let (own_rows, own_recorders);
            (own_rows, rows) = rows.split_at_mut(band[1] - band[0]);
            (own_recorders, recorders) = recorders.split_at_mut(terrain.len());
            let below = if band[1] < count { &below[..] } else { &[] };
            let visits = Visitor { work, first: terrain.start, recorders: own_recorders };
            jobs.push((sweeper, Band { first: band[0], rows: own_rows, above, below }, visits));
        }
        let step = sweep::SweepStep { dt, settings, specials, faces: &self.special };
        pool.share(&mut jobs, |(sweeper, band, visits)| sweeper.sweep(&step, band, visits));
    }
}

/// Where each band begins, and the last ends, so that all have about as many cells to visit.
fn band_starts(rows: &[Row], threads: usize) -> Vec<usize> {
    let total: usize = rows.iter().map(|row| row.work).sum();
    let bands = (total / LEAST_WORK).clamp(1, threads);
    let (mut starts, mut done) = (vec![0], 0);
    for (index, row) in rows.iter().enumerate().take_while(|_| bands > 1) {
        let has_room = index >= starts[starts.len() - 1] + 2 * HALO && index + 2 * HALO <= rows.len();
        if has_room && starts.len() < bands && done + row.work / 2 >= total / bands * starts.len() {
            starts.push(index);
        }
        done += row.work;
    }
    starts.push(rows.len());
    starts
}
