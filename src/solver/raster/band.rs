//! One thread's share of the rows.

use std::ops::Range;

use crate::solver::{Row, RowRecorder, RowWork, Upcoming};

/// How many rows away a cell can affect another within a step.
pub const HALO: usize = 3;

/// Some rows to advance, with copies of the rows beyond them as they were before the step.
pub struct Band<'a> {
    /// The stored index of the first of `rows`.
    pub first: usize,
    pub rows: &'a mut [Row],
    pub above: &'a [Row],
    pub below: &'a [Row],
}

impl Band<'_> {
    pub fn own(&self) -> Range<usize> {
        self.first..self.first + self.rows.len()
    }

    /// Beyond the grid, the outermost row of walls repeats.
    pub fn row(&self, index: usize) -> &Row {
        match index.checked_sub(self.first) {
            None => &self.above[self.above.len() - (self.first - index)],
            Some(own) if own < self.rows.len() || self.below.is_empty() => &self.rows[own.min(self.rows.len() - 1)],
            Some(own) => &self.below[(own - self.rows.len()).min(self.below.len() - 1)],
        }
    }

    pub fn rows_around(&self, index: usize) -> [&Row; 3] {
        [self.row(index.saturating_sub(1)), self.row(index), self.row(index + 1)]
    }
}

/// The work on a band's rows, by their stored index. The rows of walls have no recorder, and are left out.
pub struct Visitor<'a, 'b> {
    pub work: &'a RowWork<'a>,
    /// The stored index of the first recorder's row.
    pub first: usize,
    pub recorders: &'a mut [&'b mut dyn RowRecorder],
}

impl Visitor<'_, '_> {
    pub fn before(&mut self, index: usize, row: &mut Row) -> Upcoming {
        let Some(recorder) = self.recorders.get(index.wrapping_sub(self.first)) else { return std::ptr::null() };
        self.work.pour(index - 1, row);
        recorder.upcoming()
    }

    pub fn after(&mut self, index: usize, row: &mut Row) {
        if let Some(recorder) = self.recorders.get_mut(index.wrapping_sub(self.first)) {
            self.work.soak_and_record(row, *recorder);
        }
    }
}
