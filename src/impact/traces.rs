//! The danger through time: at gauges, and from the remembered frames at any spot.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;

use crate::geo::Point;
use crate::hazard::mortality::{RISE_DEPTH, is_breach_zone};
use crate::hazard::{self, Criterion, HazardLaw, Water};
use crate::model::Model;
use crate::record::Results;
use crate::{Error, Result};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct TraceRow {
    pub time_s: f64,
    pub depth_m: f32,
    pub speed_m_s: f32,
    pub hazards: BTreeMap<String, f32>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct GaugeHazardRow {
    pub gauge: String,
    pub time_s: f64,
    pub criterion: String,
    pub value: f32,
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

    fn rate(&self, law: &HazardLaw, now: Water, depth_limit: bool) -> f32 {
        law.rate(if matches!(law, HazardLaw::Crop(_) | HazardLaw::Mortality) { self.so_far } else { now }, depth_limit)
    }
}

/// The criteria that are recorded, and those whose losses are counted.
pub(super) fn usual_criteria(model: &Model) -> Vec<Arc<Criterion>> {
    let mut usual = model.recording.criteria.clone();
    for subject in model.receptors.exposures.iter().filter_map(|exposure| exposure.subject()) {
        if hazard::find_exactly(&usual, &subject.info.name).is_none() {
            usual.push(subject.clone());
        }
    }
    usual
}

/// The criteria of these names, or else the usual ones.
fn chosen_criteria(model: &Model, names: Option<&[String]>) -> Result<Vec<Arc<Criterion>>> {
    let find =
        |name: &String| hazard::find(&model.criteria, name).cloned().map_err(|problem| Error::at("criteria", problem));
    names.map_or_else(|| Ok(usual_criteria(model)), |names| names.iter().map(find).collect())
}

/// The water at a point in each frame that is remembered, and now. It is empty off the terrain.
pub fn trace(results: &Results, at: Point, criteria: Option<&[String]>) -> Result<Vec<TraceRow>> {
    let (model, recording, criteria) =
        (results.model, &results.model.recording, chosen_criteria(results.model, criteria)?);
    let Some(spot) = model.grid.cell_at(at).and_then(|cell| results.of_cell(cell, model.cells.over(cell)?)) else {
        return Ok(Vec::new());
    };
    let earlier = results.records.traces.frames.iter().filter(|frame| frame.time < results.time);
    let earlier = earlier.map(|frame| (frame.time, frame.at(spot.cell)));
    let mut past = Past::default();
    let rows = earlier.chain([(results.time, Water::flowing(spot.depth(), spot.speed()))]).map(|(time_s, water)| {
        past.add(time_s, water, recording.flood_depth);
        let hazards = criteria
            .iter()
            .map(|criterion| (criterion.info.name.clone(), past.rate(&criterion.law, water, recording.depth_limit)));
        TraceRow { time_s, depth_m: water.depth, speed_m_s: water.speed, hazards: hazards.collect() }
    });
    Ok(rows.collect())
}

/// The gauges' rows, rated by each criterion.
pub fn gauge_hazard_rows(results: &Results, criteria: Option<&[String]>) -> Result<Vec<GaugeHazardRow>> {
    const MAX_ROWS: usize = 2_000_000;
    let (criteria, recording) = (chosen_criteria(results.model, criteria)?, &results.model.recording);
    if criteria.len().saturating_mul(results.records.logs.gauge_rows.len()) > MAX_ROWS {
        let problem =
            format!("there would be over {MAX_ROWS} rows. Use fewer criteria or gauges, or a longer `interval`.");
        return Err(Error::at("gauge_hazards", problem));
    }
    let (mut rows, mut pasts) = (Vec::new(), BTreeMap::<&str, Past>::new());
    for row in &results.records.logs.gauge_rows {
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
