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
mod row;
mod special;
mod strip;
mod sweep;
pub mod transport;

use std::collections::BTreeSet;

pub use band::Upcoming;
use band::{Band, HALO, Visitor};
use predictor::Pace;
pub use row::{BLOCK, Block, Cell, Field, Row, WALL};
pub use special::{Law, SpecialFaces};
use sweep::{NewSweeper, Step, Sweeper};

use super::Crew;
use crate::geo::{Face, Raster};
use crate::physics::flux::Scheme;
use crate::physics::lanes::{Real, Simd};
use crate::physics::limiter::Limiter;
use crate::physics::turbulence::EddyViscosity;
use crate::physics::{GRAVITY, friction};

/// A thread with fewer cells than this to visit costs more than it saves.
const LEAST_WORK: usize = 2_500;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Settings {
    /// m
    pub cell_size: f32,
    pub scheme: Scheme,
    /// None for first order.
    pub limiter: Option<Limiter>,
    /// Thinner water (m) stays where it is.
    pub min_depth: f32,
    pub viscosity: EddyViscosity,
    /// 1/s
    pub coriolis: f32,
}

impl Settings {
    fn mixes_or_turns(&self) -> bool {
        self.coriolis != 0.0 || !self.viscosity.is_zero()
    }

    /// What viscosity adds to the signal speed (m/s): explicit diffusion needs ν dt / dx² ≤ 1/4.
    #[inline(always)]
    fn mixing_speed<R: Real>(&self, cell: Cell<R>) -> R {
        self.viscosity.at(cell.depth, cell.u * cell.u + cell.v * cell.v, cell.drag) * (4.0 / self.cell_size)
    }

    /// A wave counts in the signal speed as the root of this times the depth. With no predictor, it counts for both axes.
    fn wave_gravity(&self) -> f32 {
        if self.limiter.is_some() { GRAVITY } else { 4.0 * GRAVITY }
    }

    /// The `corrector`'s signal speed (m/s), and more for viscosity. A step may last the cell size over this.
    fn signal_speed(&self, cell: Cell<f32>) -> f32 {
        let pace = Pace::new(0.0, 0.0, self);
        let speed = corrector::signal_speed(&pace, cell.depth, cell.u.abs() + cell.v.abs(), cell.drag);
        if cell.depth <= self.min_depth { 0.0 } else { speed + self.mixing_speed(cell) }
    }
}

/// Work on a row that is best done while the row is in the cache, such as adding rain and keeping maxima.
/// Rows are numbered as on the terrain, and each has notes of its own.
pub trait RowWork: Sync {
    type Notes: Send;
    fn before(&self, index: usize, row: &mut Row, notes: &mut Self::Notes) -> Upcoming;
    fn after(&self, index: usize, row: &mut Row, notes: &mut Self::Notes);
}

/// What one thread keeps from step to step.
struct Workplace {
    sweeper: Box<dyn Sweeper>,
    above: Vec<Row>,
    below: Vec<Row>,
}

pub struct RasterSolver {
    pub settings: Settings,
    pub faces: SpecialFaces,
    width: usize,
    /// The height (m) from which beds are measured.
    datum: f32,
    rows: Vec<Row>,
    simd: Simd,
    crew: Crew,
    workplaces: Vec<Workplace>,
}

impl RasterSolver {
    /// Dry ground, with Manning's n for each cell. Only the `special` faces can be given a law, or measured.
    pub fn new(
        terrain: &Raster,
        manning: &[f32],
        special: BTreeSet<Face>,
        settings: Settings,
        simd: Simd,
        crew: Crew,
    ) -> Self {
        let width = terrain.grid.width;
        let lowest = terrain.values.iter().copied().fold(f32::INFINITY, f32::min);
        // Subtracting a datum between zero and every bed is exact, so the beds read back as they were given.
        let datum = (lowest / 64.0).floor().max(0.0) * 64.0;
        let mut rows = vec![Row::walls(width); terrain.grid.height + 2];
        for (cell, (&bed, &manning)) in
            terrain.values.iter().zip(manning).enumerate().filter(|(_, (bed, _))| !bed.is_nan())
        {
            let (block, place) = block_of(&mut rows, width, cell);
            (block.bed[place], block.roughness[place]) = (bed - datum, friction::roughness(manning));
        }
        let faces =
            SpecialFaces::new(special, rows.len(), rows[0].wet.len(), |row, column| rows[row].cell(column).bed < WALL);
        Self { settings, faces, width, datum, rows, simd, crew, workplaces: Vec::new() }
    }

    pub fn threads(&self) -> usize {
        self.crew.threads()
    }

    /// The terrain's rows. A cell's place in its row is its column plus one.
    pub fn rows(&self) -> &[Row] {
        &self.rows[1..self.rows.len() - 1]
    }

    /// For restoring a saved run.
    pub fn rows_mut(&mut self) -> &mut [Row] {
        let end = self.rows.len() - 1;
        &mut self.rows[1..end]
    }

    /// The cell with this index on the terrain. Its bed is measured from the solver's datum.
    pub fn cell(&self, cell: usize) -> Cell<f32> {
        self.rows[cell / self.width + 1].cell(cell % self.width + 1)
    }

    /// The true height (m) of a stored bed; NaN outside the terrain.
    pub fn height(&self, bed: f32) -> f32 {
        if bed < WALL { bed + self.datum } else { f32::NAN }
    }

    /// The height (m) of a cell's ground.
    pub fn bed(&self, cell: usize) -> f64 {
        self.height(self.cell(cell).bed).into()
    }

    /// The height (m) of a cell's water surface, or of its ground if it is dry.
    pub fn level(&self, cell: usize) -> f64 {
        self.bed(cell) + f64::from(self.cell(cell).depth)
    }

    /// g n² of a cell.
    pub fn roughness(&self, cell: usize) -> f32 {
        let column = cell % self.width + 1;
        self.rows[cell / self.width + 1].blocks[column / BLOCK].roughness[column % BLOCK]
    }

    /// Moves a cell's ground, and the water on it, to this `height` (m).
    pub fn set_bed(&mut self, cell: usize, height: f64) {
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        block.bed[place] = height as f32 - self.datum;
    }

    /// Gives a cell another Manning's n.
    pub fn set_manning(&mut self, cell: usize, manning: f32) {
        let min_depth = self.settings.min_depth;
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        block.roughness[place] = friction::roughness(manning);
        block.drag[place] = friction::drag(block.roughness[place], block.depth[place].max(min_depth));
    }

    /// Changes a cell's depth (m) at once, and keeps its velocity: water that is taken out takes its momentum with it.
    pub fn deepen(&mut self, cell: usize, change: f32) {
        let min_depth = self.settings.min_depth;
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        let depth = block.deepen(place, change);
        block.drag[place] = friction::drag(block.roughness[place], depth.max(min_depth));
        self.set_velocity(cell, self.cell(cell).u, self.cell(cell).v);
    }

    /// Sets the velocity (m/s) of a cell's water, if it has any that can move.
    pub fn set_velocity(&mut self, cell: usize, u: f32, v: f32) {
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        let is_wet = block.depth[place] > self.settings.min_depth;
        (block.u[place], block.v[place]) = if is_wet { (u, v) } else { (0.0, 0.0) };
        let (row, column) = (&mut self.rows[cell / self.width + 1], cell % self.width + 1);
        if is_wet {
            row.mark_wet(column);
            row.signal_speed = row.signal_speed.max(self.settings.signal_speed(row.cell(column)));
        }
    }

    /// The sum of all depths (m), with what is carried.
    pub fn total_depth(&self) -> f64 {
        let blocks = self.rows.iter().flat_map(|row| &row.blocks);
        blocks.flat_map(|block| block.depth.iter().chain(&block.carry)).map(|&depth| f64::from(depth)).sum()
    }

    /// The fastest signal (m/s) anywhere; infinite if the water has stopped being numbers.
    pub fn signal_speed(&self) -> f32 {
        self.rows.iter().fold(0.0, |fastest, row| Real::max(fastest, row.signal_speed))
    }

    /// The cell that sends the fastest signal, or has stopped being numbers.
    pub fn fastest_cell(&self) -> usize {
        let rows = self.rows().iter().enumerate();
        let row = rows.max_by(|a, b| a.1.signal_speed.total_cmp(&b.1.signal_speed)).map_or(0, |(index, _)| index);
        let speed = |cell: usize| self.settings.signal_speed(self.cell(cell)).abs();
        (row * self.width..(row + 1) * self.width).max_by(|&a, &b| speed(a).total_cmp(&speed(b))).unwrap_or(0)
    }

    /// Whether a cell ran dry within the last step.
    pub fn drained(&self) -> bool {
        self.rows.iter().any(|row| row.drained)
    }

    /// Advances the water by `dt` (s). `notes` has an entry for each of the terrain's rows.
    pub fn step<W: RowWork>(&mut self, dt: f32, work: &W, mut notes: &mut [W::Notes]) {
        let starts = self.band_starts();
        while self.workplaces.len() < starts.len() - 1 {
            let (sweeper, halo) = (self.simd.run(NewSweeper(&self.rows[0])), vec![self.rows[0].clone(); HALO]);
            self.workplaces.push(Workplace { sweeper, above: halo.clone(), below: halo });
        }
        let count = self.rows.len();
        for (workplace, band) in self.workplaces.iter_mut().zip(starts.windows(2)) {
            if band[0] > 0 {
                workplace
                    .above
                    .iter_mut()
                    .zip(&self.rows[band[0] - HALO..])
                    .for_each(|(copy, row)| copy.copy_from(row));
            }
            workplace.below.iter_mut().zip(&self.rows[band[1]..]).for_each(|(copy, row)| copy.copy_from(row));
        }

        let (mut rows, mut jobs) = (&mut self.rows[..], Vec::with_capacity(starts.len()));
        for (Workplace { sweeper, above, below }, band) in self.workplaces.iter_mut().zip(starts.windows(2)) {
            let terrain = band[0].max(1)..band[1].min(count - 1);
            let (own_rows, own_notes);
            (own_rows, rows) = rows.split_at_mut(band[1] - band[0]);
            (own_notes, notes) = notes.split_at_mut(terrain.len());
            let below = if band[1] < count { &below[..] } else { &[] };
            let visits = Visits { work, first: terrain.start, notes: own_notes };
            jobs.push((sweeper, Band { first: band[0], rows: own_rows, above, below }, visits));
        }
        let step = Step { dt, settings: &self.settings, faces: &self.faces };
        self.crew.share(&mut jobs, |(sweeper, band, visits)| sweeper.sweep(&step, band, visits));
    }

    /// Lets the threads sleep until the next step.
    pub fn rest(&mut self) {
        self.crew.rest();
    }

    /// Where each band begins, and the last ends, so that all have about as many cells to visit.
    fn band_starts(&self) -> Vec<usize> {
        let total: usize = self.rows.iter().map(|row| row.work).sum();
        let bands = (total / LEAST_WORK).clamp(1, self.crew.threads());
        let (mut starts, mut done) = (vec![0], 0);
        for (index, row) in self.rows.iter().enumerate().take_while(|_| bands > 1) {
            let has_room = index >= starts[starts.len() - 1] + 2 * HALO && index + 2 * HALO <= self.rows.len();
            if has_room && starts.len() < bands && done + row.work / 2 >= total / bands * starts.len() {
                starts.push(index);
            }
            done += row.work;
        }
        starts.push(self.rows.len());
        starts
    }
}

fn block_of(rows: &mut [Row], width: usize, cell: usize) -> (&mut Block, usize) {
    let column = cell % width + 1;
    (&mut rows[cell / width + 1].blocks[column / BLOCK], column % BLOCK)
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
