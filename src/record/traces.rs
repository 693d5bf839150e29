//! A coarse memory of the flood, from which the app shows the past of any spot. It changes no result.

use super::Moment;
use crate::hazard::Water;

/// Over the scenario's duration, while there is room.
const FRAMES: f64 = 240.0;

/// A flooded cell of the grid, with its depth in mm and its speed in mm/s.
type Reading = (u32, u16, u16);

pub struct Frame {
    /// s
    pub time: f64,
    /// In the order of their cells.
    readings: Box<[Reading]>,
}

#[derive(Default)]
pub struct Traces {
    /// Zero keeps none.
    most_bytes: usize,
    /// s
    interval: f64,
    pub frames: Vec<Frame>,
}

fn water_of((_, depth, speed): Reading) -> Water {
    Water::flowing(f32::from(depth) / 1000.0, f32::from(speed) / 1000.0)
}

impl Frame {
    pub fn at(&self, cell: usize) -> Water {
        let found = self.readings.binary_search_by_key(&(cell as u32), |reading| reading.0);
        water_of(found.map(|index| self.readings[index]).unwrap_or_default())
    }

    pub fn flooded_cells(&self) -> impl Iterator<Item = (usize, Water)> {
        self.readings.iter().map(|&reading| (reading.0 as usize, water_of(reading)))
    }
}

impl Traces {
    /// Remembers the flood from `now` on, in at most so much memory.
    pub fn new(now: Moment, most_bytes: usize) -> Self {
        let mut traces = Self { most_bytes, interval: now.model.schedule.duration / FRAMES, frames: Vec::new() };
        traces.record(now);
        traces
    }

    /// Takes a frame, if one is due.
    pub(super) fn record(&mut self, now: Moment) {
        let count = |time: f64| (time / self.interval + 1e-6).floor();
        if self.most_bytes == 0 || self.frames.last().is_some_and(|latest| count(latest.time) == count(now.time)) {
            return;
        }
        let (mut readings, thousandths) = (Vec::new(), |value: f32| (value * 1000.0).round() as u16);
        now.each_cell(|cell, _, _, water| {
            if water.reported_depth() > now.model.recording.flood_depth && size_of_val(&*readings) <= self.most_bytes {
                readings.push((cell as u32, thousandths(water.depth), thousandths(water.speed())));
            }
        });
        self.frames.push(Frame { time: now.time, readings: readings.into() });
        while self.frames.iter().map(|frame| size_of_val(&*frame.readings)).sum::<usize>() > self.most_bytes {
            if self.frames.len() == 1 {
                // Not even one frame fits.
                return *self = Self::default();
            }
            self.frames = self.frames.drain(..).step_by(2).collect();
            self.interval *= 2.0;
        }
    }
}
