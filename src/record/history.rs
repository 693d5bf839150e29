//! The frames of a history of the water, kept as the records of a NetCDF file.
//!
//! A frame is taken at the end of the first step that reaches its time. It cuts no step, so it changes no result.

use crate::formats::NetCdf;
use crate::model::{Format, Model};

/// The most that frames may take in memory. A caller that takes them away as they come has no limit.
pub const MAX_HISTORY_BYTES: usize = 256_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HistoryKind {
    OnGrid,
    OnMesh,
}

pub struct History {
    pub kind: HistoryKind,
    /// s
    interval: f64,
    /// When the latest frame was taken (s), if any has been.
    latest: Option<f64>,
    /// Those that the caller has not taken away.
    pub records: Vec<Vec<u8>>,
    /// The ground at the first frame.
    pub bed: Vec<f32>,
}

impl HistoryKind {
    pub fn cells(self, model: &Model) -> usize {
        if self == Self::OnMesh { model.cells.count() } else { model.grid.cells() }
    }
}

impl History {
    /// Those that the scenario asks for, with no frames.
    pub fn asked_for(model: &Model) -> Vec<Self> {
        let kinds = [(Format::Netcdf, HistoryKind::OnGrid), (Format::Ugrid, HistoryKind::OnMesh)].into_iter();
        let interval = model.exports.history_interval;
        let history = |(_, kind)| Self { kind, interval, latest: None, records: Vec::new(), bed: Vec::new() };
        kinds.filter(|&(format, _)| model.exports.asks_for(format)).map(history).collect()
    }

    /// How many whole intervals there are in a time. The allowance is for sums of decimal times.
    fn intervals(&self, time: f64) -> f64 {
        (time / self.interval + 1e-6).floor()
    }

    /// When the frame after `time` is due (s).
    pub fn next_time(&self, time: f64) -> f64 {
        (self.intervals(time) + 1.0) * self.interval
    }

    /// Whether the latest frame is older than `time`.
    pub fn is_behind(&self, time: f64) -> bool {
        self.latest.is_none_or(|latest| latest < time)
    }

    /// Whether a frame is due at `time`. If memory is full, it first drops every other frame and takes them half as often.
    pub fn make_room(&mut self, model: &Model, time: f64) -> bool {
        let is_due =
            |history: &Self| history.latest.is_none_or(|latest| history.intervals(time) > history.intervals(latest));
        let size = NetCdf::record_size(self.kind.cells(model), model.exports.history_layers.len());
        if is_due(self) && self.records.len() >= (MAX_HISTORY_BYTES / size).max(2) {
            self.records = self.records.drain(..).step_by(2).collect();
            self.interval *= 2.0;
        }
        is_due(self)
    }

    pub fn add(&mut self, time: f64, record: Vec<u8>) {
        self.records.push(record);
        self.latest = Some(time);
    }
}
