//! How a solver shows its water to the recorders: in rows that threads can share, and in batches that suit SIMD.
//!
//! A solver can then show each row just after it has advanced it, while the row is still in the cache.

use std::ops::Range;

use super::{BLOCK, CellState, Row, mesh};
use crate::model::Model;

/// The cells in a batch.
pub const BATCH: usize = BLOCK;

/// One value for each cell of a batch.
pub type Lanes = [f32; BATCH];

/// The address of what a recorder keeps for a row's batches. It is never read, only brought into the cache.
pub type Upcoming = *const [Lanes; 4];

/// Where a cell is shown.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub row: usize,
    pub batch: usize,
    pub lane: usize,
}

/// The division of a model's cells into rows and batches. Lanes that hold no cell are always dry.
#[derive(Debug, Clone, Copy)]
pub struct RowLayout {
    pub(super) width: usize,
    pub(super) count: usize,
}

impl RowLayout {
    pub fn of(model: &Model) -> Self {
        Self { width: if model.mesh.is_some() { mesh::WIDTH } else { model.grid.width }, count: model.cells.count() }
    }

    pub fn rows(self) -> usize {
        self.count.div_ceil(self.width)
    }

    /// In each row.
    pub fn batches(self) -> usize {
        (self.width + 2).div_ceil(BATCH)
    }

    pub fn cells_in(self, row: usize) -> Range<usize> {
        row * self.width..self.count.min((row + 1) * self.width)
    }

    pub fn place(self, cell: usize) -> Place {
        Self::place_in(cell / self.width, cell % self.width)
    }

    /// The place of each of [`RowLayout::cells_in`].
    #[inline]
    pub fn places_in(self, row: usize) -> impl Iterator<Item = Place> {
        (0..self.cells_in(row).len()).map(move |column| Self::place_in(row, column))
    }

    /// The place of every cell, in order.
    pub fn places(self) -> impl Iterator<Item = Place> {
        (0..self.rows()).flat_map(move |row| self.places_in(row))
    }

    /// A row begins with a wall.
    #[inline]
    fn place_in(row: usize, column: usize) -> Place {
        Place { row, batch: (column + 1) / BATCH, lane: (column + 1) % BATCH }
    }
}

pub trait RowRecorder: Send {
    fn record(&mut self, row: RowView);

    fn upcoming(&self) -> Upcoming {
        std::ptr::null()
    }
}

#[derive(Clone, Copy)]
pub struct RowView<'a> {
    pub(super) row: &'a Row,
    /// False if the step passed the row by, since it was dry.
    pub has_changed: bool,
}

#[derive(Clone, Copy)]
pub struct Batch<'a> {
    /// m
    pub depth: &'a Lanes,
    /// m/s, east and north.
    pub u: &'a Lanes,
    pub v: &'a Lanes,
    /// False if no cell has water that is deep enough to move.
    pub may_be_wet: bool,
}

impl<'a> RowView<'a> {
    #[inline(always)]
    pub fn batch(self, index: usize) -> Batch<'a> {
        let block = &self.row.blocks[index];
        Batch { depth: &block.depth, u: &block.u, v: &block.v, may_be_wet: self.row.wet_in(index) != 0 }
    }

    pub fn batches(self) -> impl Iterator<Item = Batch<'a>> {
        (0..self.row.blocks.len()).map(move |index| self.batch(index))
    }
}

/// For a solver that does not store its water in rows.
pub(super) fn record_copies(
    layout: RowLayout,
    state: impl Fn(usize) -> CellState,
    recorders: &mut [&mut dyn RowRecorder],
) {
    for (index, recorder) in recorders.iter_mut().enumerate() {
        let mut row = Row::walls(layout.width);
        row.wet.fill(u64::MAX);
        for (cell, Place { batch, lane, .. }) in layout.cells_in(index).zip(layout.places_in(index)) {
            let (CellState { depth, u, v, .. }, block) = (state(cell), &mut row.blocks[batch]);
            (block.depth[lane], block.u[lane], block.v[lane]) = (depth, u, v);
        }
        recorder.record(RowView { row: &row, has_changed: true });
    }
}
