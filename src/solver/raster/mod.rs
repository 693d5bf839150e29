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
pub(super) use special::SpecialRows;
use sweep::{NewSweeper, Step, Sweeper};

use super::{LEAST_WORK, Row, RowWork, Shared, Upcoming};

/// What one thread keeps from step to step.
struct Workplace {
    sweeper: Box<dyn Sweeper>,
    above: Vec<Row>,
    below: Vec<Row>,
}

pub(super) struct Sweeps {
    pub special: SpecialRows,
    workplaces: Vec<Workplace>,
}

impl Sweeps {
    pub fn new(special: SpecialRows) -> Self {
        Self { special, workplaces: Vec::new() }
    }

    /// Advances the water by `dt` (s). `notes` has an entry for each of the terrain's rows.
    pub fn step<W: RowWork>(&mut self, shared: Shared, dt: f32, work: &W, mut notes: &mut [W::Notes]) {
        let Shared { settings, specials, rows, simd, crew } = shared;
        let starts = band_starts(rows, crew.threads());
        while self.workplaces.len() < starts.len() - 1 {
            let (sweeper, halo) = (simd.run(NewSweeper(&rows[0])), vec![rows[0].clone(); HALO]);
            self.workplaces.push(Workplace { sweeper, above: halo.clone(), below: halo });
        }
        let count = rows.len();
        for (workplace, band) in self.workplaces.iter_mut().zip(starts.windows(2)) {
            if band[0] > 0 {
                workplace.above.iter_mut().zip(&rows[band[0] - HALO..]).for_each(|(copy, row)| copy.copy_from(row));
            }
            workplace.below.iter_mut().zip(&rows[band[1]..]).for_each(|(copy, row)| copy.copy_from(row));
        }

        let (mut rows, mut jobs) = (rows, Vec::with_capacity(starts.len()));
        for (Workplace { sweeper, above, below }, band) in self.workplaces.iter_mut().zip(starts.windows(2)) {
            let terrain = band[0].max(1)..band[1].min(count - 1);
            let (own_rows, own_notes);
            (own_rows, rows) = rows.split_at_mut(band[1] - band[0]);
            (own_notes, notes) = notes.split_at_mut(terrain.len());
            let below = if band[1] < count { &below[..] } else { &[] };
            let visits = Visits { work, first: terrain.start, notes: own_notes };
            jobs.push((sweeper, Band { first: band[0], rows: own_rows, above, below }, visits));
        }
        let step = Step { dt, settings, specials, faces: &self.special };
        crew.share(&mut jobs, |(sweeper, band, visits)| sweeper.sweep(&step, band, visits));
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

/// Hands a band's rows to the caller's work, leaving out the rows of walls.
struct Visits<'a, W: RowWork> {
    work: &'a W,
    /// The stored index of the row that the first notes belong to.
    first: usize,
    notes: &'a mut [W::Notes],
}

impl<W: RowWork> Visitor for Visits<'_, W> {
    fn before(&mut self, index: usize, row: &mut Row) -> Upcoming {
        let notes = self.notes.get_mut(index.wrapping_sub(self.first));
        notes.map(|notes| self.work.before(index - 1, row, notes)).unwrap_or_default()
    }

    fn after(&mut self, index: usize, row: &mut Row) {
        if let Some(notes) = self.notes.get_mut(index.wrapping_sub(self.first)) {
            self.work.after(index - 1, row, notes);
        }
    }
}
