//! Which way to get out, and by when. Ground closes for good when it first turns dangerous for the subject.

use std::collections::BTreeMap;

use serde::Serialize;

use super::search::{last_departures, quickest};
use crate::geo::{Point, distance, length};
use crate::model::receptors::{Evacuation, nearest_cell};
use crate::record::{CellResults, Results};
use crate::{Error, Result};

const EVACUATION_NOTICE: &str =
    "For planning and teaching, and not for use in an emergency. In a real flood, follow your emergency services.";

/// The codes of the layer `cut_off`, from 0.
pub const CUT_OFF_CLASSES: [&str; 4] =
    ["A way out stays open", "Leave before the danger comes", "Cut off, on an island", "Too late from the start"];

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Route {
    /// "open" if some way has not closed, and "no_way" if there is none even on dry ground.
    /// @enum open closes too_late no_way
    pub status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub leave_by_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refuge: Option<String>,
    /// East, north and time (s), at each cell's centre.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<[f64; 3]>,
    pub length_m: f64,
    pub duration_s: f64,
    /// How far (m) the point was moved to reach a way. That is neither timed nor checked.
    pub offset_m: f64,
    /// Danger that comes after this time is not known.
    pub known_until_s: f64,
    /// Show it with the route.
    pub notice: &'static str,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct EvacuationSummary {
    pub notice: &'static str,
    pub subject: String,
    pub speed_m_s: f64,
    /// This and the next two are the areas of the last three classes of the layer `cut_off`.
    pub must_leave_m2: f64,
    pub cut_off_m2: f64,
    pub too_late_m2: f64,
    /// The refuges that the danger reaches.
    pub flooded_refuges: Vec<String>,
    /// From each of the scenario's starts, without their points.
    pub routes: BTreeMap<String, Route>,
}

/// For the flood so far: when each cell closed, and the last time (s) to leave it.
fn departures<'a>(results: &Results<'a>, evacuation: &Evacuation) -> &'a (Vec<f32>, Vec<f64>) {
    results.records.departures.get_or_init(|| {
        let closing = results.map(&|spot| spot.closing_time());
        let last = last_departures(&evacuation.ways, &closing, evacuation.refuges.keys().copied());
        (closing, last)
    })
}

fn last_departure(spot: &CellResults) -> f64 {
    let evacuation = spot.results.model.receptors.evacuation.as_ref();
    evacuation.map_or(f64::NEG_INFINITY, |evacuation| departures(spot.results, evacuation).1[spot.cell])
}

/// s; NaN if the ground has not turned dangerous.
pub fn danger_time(spot: &CellResults) -> f32 {
    if spot.closing_time().is_finite() { spot.closing_time().max(0.0) } else { f32::NAN }
}

/// s; NaN if a way is still open, or there never was one.
pub fn leave_by(spot: &CellResults) -> f32 {
    Some(last_departure(spot)).filter(|last| last.is_finite()).map_or(f32::NAN, |last| last.max(0.0) as f32)
}

/// The code of one of the [`CUT_OFF_CLASSES`].
pub fn cut_off(spot: &CellResults) -> f32 {
    match last_departure(spot) {
        f64::NEG_INFINITY => f32::NAN,
        f64::INFINITY => 0.0,
        _ if spot.closing_time().is_infinite() => 2.0,
        last if last < 0.0 => 3.0,
        _ => 1.0,
    }
}

/// The quickest way to a refuge for one who leaves at this `time` (s). By default they leave at the last moment,
/// or now if a way is still open, which gives a way that also holds for any earlier one.
pub fn route(results: &Results, from: Point, time: Option<f64>) -> Result<Route> {
    let none = || Error::at("route", "this scenario plans no way out. Add an [evacuation] with a refuge.");
    let (grid, evacuation) = (&results.model.grid, results.model.receptors.evacuation.as_ref().ok_or_else(none)?);
    let (closing, last) = departures(results, evacuation);
    let start = nearest_cell(grid, from, |cell| last[cell] > f64::NEG_INFINITY);
    let leave_by = start.map(|cell| last[cell]).filter(|last| last.is_finite());
    let time = time.or(leave_by).unwrap_or(results.time).max(0.0);
    let is_refuge = |cell: usize| evacuation.refuges.contains_key(&cell);
    let way = start.map_or(Vec::new(), |cell| quickest(&evacuation.ways, closing, last, is_refuge, cell, time));
    let line: Vec<_> = way.iter().map(|&(cell, _)| grid.centre(cell)).collect();
    Ok(Route {
        status: match (start, leave_by) {
            (None, _) => "no_way",
            _ if way.is_empty() => "too_late",
            (_, None) => "open",
            _ => "closes",
        },
        leave_by_s: leave_by.filter(|&last| last >= 0.0),
        refuge: way.last().map(|(cell, _)| evacuation.refuge_names[evacuation.refuges[cell]].clone()),
        points: line.iter().zip(&way).map(|(&[x, y], &(_, time))| [x, y, time]).collect(),
        length_m: length(&line) + 0.0,
        duration_s: way.last().map_or(0.0, |&(_, arrival)| arrival - time),
        offset_m: start.filter(|_| start != grid.cell_at(from)).map_or(0.0, |cell| distance(grid.centre(cell), from)),
        known_until_s: results.time,
        notice: EVACUATION_NOTICE,
    })
}

/// From each of the scenario's starts, by its name.
pub fn routes(results: &Results) -> Vec<(String, Route)> {
    let starts = results.model.receptors.evacuation.iter().flat_map(|evacuation| &evacuation.starts);
    starts.filter_map(|start| Some((start.name.clone(), route(results, start.at, start.time).ok()?))).collect()
}

pub(super) fn summary(results: &Results) -> Option<EvacuationSummary> {
    let (grid, evacuation) = (&results.model.grid, results.model.receptors.evacuation.as_ref()?);
    let (closing, mut areas) = (&departures(results, evacuation).0, [0.0; 4]);
    for class in results.map(&cut_off).into_iter().filter(|class| !class.is_nan()) {
        areas[class as usize] += grid.cell_area();
    }
    let without_points = |(name, route)| (name, Route { points: Vec::new(), ..route });
    let mut has_dry_ground = vec![false; evacuation.refuge_names.len()];
    evacuation.refuges.iter().for_each(|(&cell, &index)| has_dry_ground[index] |= closing[cell].is_infinite());
    let flooded = evacuation.refuge_names.iter().zip(has_dry_ground).filter(|(_, is_dry)| !is_dry);
    Some(EvacuationSummary {
        notice: EVACUATION_NOTICE,
        subject: evacuation.subject.clone(),
        speed_m_s: grid.cell_size / evacuation.ways.time_per_cell,
        must_leave_m2: areas[1],
        cut_off_m2: areas[2],
        too_late_m2: areas[3],
        flooded_refuges: flooded.map(|(name, _)| name.clone()).collect(),
        routes: routes(results).into_iter().map(without_points).collect(),
    })
}
