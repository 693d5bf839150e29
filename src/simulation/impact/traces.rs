//! The danger through time: at gauges, and from a coarse memory of the flood at any spot.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use crate::geo::Point;
use crate::hazard::mortality::{RISE_DEPTH, is_breach_zone};
use crate::hazard::{self, Criterion, Law, Water};
use crate::simulation::Simulation;
use crate::{Error, Result};

/// Over the scenario's duration, while there is room.
const FRAMES: f64 = 240.0;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct TraceRow {
    pub time_s: f64,
    pub depth_m: f32,
    pub speed_m_s: f32,
    pub hazards: BTreeMap<String, f32>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct GaugeHazardRow {
    pub gauge: String,
    pub time_s: f64,
    pub criterion: String,
    pub value: f32,
}

/// A flooded cell, with its depth in mm and its speed in mm/s.
type Reading = (u32, u16, u16);

fn water_of(depth: u16, speed: u16) -> Water {
    Water::flowing(f32::from(depth) / 1000.0, f32::from(speed) / 1000.0)
}

#[derive(Default)]
pub struct Traces {
    /// Zero keeps none.
    most_bytes: usize,
    /// s
    interval: f64,
    /// Each with its time (s), and its readings in the order of their cells.
    frames: Vec<(f64, Box<[Reading]>)>,
}

impl Traces {
    pub fn forget(&mut self) {
        self.frames.clear();
    }
}

/// What a place has been through, as far as its rows show.
#[derive(Default)]
struct Past {
    time: Option<f64>,
    /// The greatest depth, the time under water and the rate of rise; and a speed, once in the zone of a breach.
    so_far: Water,
}

impl Past {
    fn add(&mut self, time: f64, now: Water, flood_depth: f32) {
        let (span, so_far) = (time - self.time.replace(time).unwrap_or(time), &mut self.so_far);
        if now.depth > flood_depth {
            (so_far.depth, so_far.duration) = (so_far.depth.max(now.depth), so_far.duration + span as f32);
        }
        if so_far.rise_rate == 0.0 && now.depth >= RISE_DEPTH {
            so_far.rise_rate = 3600.0 * RISE_DEPTH / if so_far.duration > 0.0 { so_far.duration } else { 1e9 };
        }
        if is_breach_zone(now.depth, now.speed) {
            so_far.speed = so_far.speed.max(now.speed);
        }
    }

    fn rate(&self, law: &Law, now: Water, depth_limit: bool) -> f32 {
        law.rate(if matches!(law, Law::Crop(_) | Law::Mortality) { self.so_far } else { now }, depth_limit)
    }
}

impl Simulation {
    /// From now on, remembers the flood for [`Simulation::trace`], in at most so much memory. It changes no result.
    pub fn keep_traces(&mut self, most_bytes: usize) {
        self.impact.traces = Traces { most_bytes, interval: self.schedule.duration / FRAMES, frames: Vec::new() };
        self.keep_trace();
    }

    pub(super) fn keep_trace(&mut self) {
        let (traces, time) = (&self.impact.traces, self.state.time);
        let count = |time: f64| (time / traces.interval + 1e-6).floor();
        if traces.most_bytes == 0 || traces.frames.last().is_some_and(|&(latest, _)| count(latest) == count(time)) {
            return;
        }
        let thousandths = |value: f32| (value * 1000.0).round() as u16;
        let flooded = self.spots().filter(|spot| spot.depth() > self.recorder.recording.flood_depth);
        let readings = flooded.map(|spot| (spot.cell as u32, thousandths(spot.depth()), thousandths(spot.speed())));
        let readings = readings.take(traces.most_bytes / size_of::<Reading>() + 1).collect();
        let traces = &mut self.impact.traces;
        traces.frames.push((time, readings));
        while traces.frames.iter().map(|(_, readings)| size_of_val(&**readings)).sum::<usize>() > traces.most_bytes {
            let (mut index, is_last) = (0.., traces.frames.len() == 1);
            traces.frames.retain(|_| !is_last && index.next().is_some_and(|index| index % 2 == 0));
            traces.interval *= 2.0;
            // Not even one frame fits.
            traces.most_bytes *= usize::from(!is_last);
        }
    }

    /// The criteria of these names; by default those that are recorded, and those whose losses are counted.
    pub(super) fn chosen_criteria(&self, names: Option<&[String]>) -> Result<Vec<Arc<Criterion>>> {
        let Some(names) = names else {
            let mut usual = self.recorder.recording.criteria.clone();
            for subject in self.impact.exposures.iter().filter_map(|exposure| exposure.subject()) {
                if hazard::find_exactly(&usual, &subject.info.name).is_none() {
                    usual.push(subject.clone());
                }
            }
            return Ok(usual);
        };
        let find = |name: &String| {
            hazard::find(&self.criteria, name).cloned().map_err(|problem| Error::at("criteria", problem))
        };
        names.iter().map(find).collect()
    }

    /// The water at a point in each frame that is remembered, and now. It is empty off the terrain.
    pub fn trace(&self, at: Point, criteria: Option<&[String]>) -> Result<Vec<TraceRow>> {
        let (criteria, recording, width) = (self.chosen_criteria(criteria)?, &self.recorder.recording, self.grid.width);
        let Some(spot) = self.grid.cell_at(at).and_then(|cell| self.spot(cell / width, cell % width)) else {
            return Ok(Vec::new());
        };
        let earlier =
            self.impact.traces.frames.iter().filter(|(time, _)| *time < self.state.time).map(|(time, readings)| {
                let found = readings
                    .binary_search_by_key(&(spot.cell as u32), |reading| reading.0)
                    .map(|index| readings[index]);
                let (_, depth, speed) = found.unwrap_or_default();
                (*time, water_of(depth, speed))
            });
        let mut past = Past::default();
        let rows =
            earlier.chain([(self.state.time, Water::flowing(spot.depth(), spot.speed()))]).map(|(time_s, water)| {
                past.add(time_s, water, recording.flood_depth);
                let hazards = criteria.iter().map(|criterion| {
                    (criterion.info.name.clone(), past.rate(&criterion.law, water, recording.depth_limit))
                });
                TraceRow { time_s, depth_m: water.depth, speed_m_s: water.speed, hazards: hazards.collect() }
            });
        Ok(rows.collect())
    }

    /// A layer as it was in the last frame remembered at or before `time`, and that frame's time (s).
    pub fn recall(&self, layer: &str, time: f64) -> Result<(Vec<f32>, f64)> {
        self.layer(layer)?;
        let criterion = layer.strip_prefix("hazard_").and_then(|name| hazard::find(&self.criteria, name).ok());
        let value: &dyn Fn(Water) -> f32 = match (layer, criterion) {
            ("depth", _) => &|water| water.depth,
            ("speed", _) => &|water| water.speed,
            ("unit_discharge", _) => &|water| water.depth * water.speed,
            (_, Some(criterion)) if criterion.info.needs.is_none() => {
                &|water| criterion.law.rate(water, self.recorder.recording.depth_limit)
            }
            _ => {
                let problem = "its past is not remembered. That of depth, speed, unit_discharge and most hazards is.";
                return Err(Error::at(layer, problem));
            }
        };
        if time >= self.state.time {
            return Ok((self.read(layer)?, self.state.time));
        }
        let frames = &self.impact.traces.frames;
        let (taken, readings) = (frames.iter().rfind(|(taken, _)| *taken <= time).or(frames.first()))
            .ok_or_else(|| Error::at("time", "no frame of this flood is remembered. Give it more `traceBytes`."))?;
        let mut values = self.map(|_| 0.0);
        for &(cell, depth, speed) in readings {
            values[cell as usize] = value(water_of(depth, speed));
        }
        Ok((values, *taken))
    }

    /// The gauges' rows, rated by each criterion.
    pub fn gauge_hazard_rows(&self, criteria: Option<&[String]>) -> Result<Vec<GaugeHazardRow>> {
        const MAX_ROWS: usize = 2_000_000;
        let (criteria, recording) = (self.chosen_criteria(criteria)?, &self.recorder.recording);
        if criteria.len().saturating_mul(self.state.gauge_rows.len()) > MAX_ROWS {
            let problem =
                format!("there would be over {MAX_ROWS} rows. Use fewer criteria or gauges, or a longer `interval`.");
            return Err(Error::at("gauge_hazards", problem));
        }
        let (mut rows, mut pasts) = (Vec::new(), BTreeMap::<&str, Past>::new());
        for row in &self.state.gauge_rows {
            let water = Water::flowing(row.depth_m, (row.u_m_s * row.u_m_s + row.v_m_s * row.v_m_s).sqrt());
            let past = pasts.entry(&row.gauge).or_default();
            past.add(row.time_s, water, recording.flood_depth);
            rows.extend(criteria.iter().map(|criterion| GaugeHazardRow {
                gauge: row.gauge.clone(),
                time_s: row.time_s,
                criterion: criterion.info.name.clone(),
                value: past.rate(&criterion.law, water, recording.depth_limit),
            }));
        }
        Ok(rows)
    }
}
