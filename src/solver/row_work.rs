//! The sources, losses and recorders, applied to one row at a time.

use super::losses::Soak;
use super::{Forcing, Row, RowLayout, RowRecorder, RowView, Rows, Step};
use crate::physics::lanes::Simd;

/// What is done to a row just before and just after it is advanced, while it is in the cache.
pub struct RowWork<'a> {
    forcing: Forcing<'a>,
    layout: RowLayout,
    simd: Simd,
    min_depth: f32,
}

impl<'a> RowWork<'a> {
    pub fn new(rows: &Rows, step: &Step<'a>) -> Self {
        Self {
            forcing: step.forcing,
            layout: rows.layout,
            simd: step.processor.simd,
            min_depth: rows.settings.min_depth,
        }
    }

    /// Pours the step's rain and inflows on the layout's row of this `index`.
    pub fn pour(&self, index: usize, row: &mut Row) {
        let (Forcing { sources, depths, .. }, own) = (self.forcing, self.layout.cells_in(index));
        let columns = |cells: std::ops::Range<usize>| cells.start - own.start + 1..cells.end - own.start + 1;
        for (cells, source, factor) in sources.rain_in(own.clone()).filter(|span| depths[span.1] > 0.0) {
            row.pour(columns(cells.clone()), depths[source] * factor);
            row.soil.note_rain(columns(cells), depths[source] * factor);
        }
        for (cells, source, factor) in sources.inflows_in(own.clone()).filter(|span| depths[span.1] > 0.0) {
            row.pour(columns(cells), depths[source] * factor);
        }
    }

    pub fn soak(&self, row: &mut Row) {
        if !row.soil.blocks.is_empty() {
            self.simd.run(Soak { row, dt: self.forcing.dt() as f32, min_depth: self.min_depth });
        }
    }

    pub fn soak_and_record(&self, row: &mut Row, recorder: &mut dyn RowRecorder) {
        self.soak(row);
        recorder.record(RowView { row, has_changed: row.work > 0 });
    }
}
