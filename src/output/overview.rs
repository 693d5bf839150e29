//! A flood in a few figures, by which to tell of it or to compare it with another.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::record::{CellResults, Results};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Overview {
    pub time_s: f64,
    pub cell_size_m: f64,
    pub now: Extent,
    /// Absent if the run keeps no maxima.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worst: Option<Extent>,
    pub gauges: Vec<GaugePeak>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Extent {
    /// Deeper than the scenario's `flood_depth`.
    pub flooded_m2: f64,
    /// The greatest on that ground.
    pub depth_m: f32,
    pub speed_m_s: f32,
    /// For each recorded criterion, the ground in its gravest class.
    pub danger_m2: BTreeMap<String, f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct GaugePeak {
    pub gauge: String,
    pub depth_m: f32,
    /// Both are absent while it has stayed dry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub level_m: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arrival_s: Option<f32>,
}

pub fn overview(results: &Results) -> Overview {
    let recording = &results.model.recording;
    let now =
        extent(results, |spot| [spot.depth(), spot.speed()], |spot, index| spot.hazard(&recording.criteria[index]));
    let worst = || extent(results, |spot| [spot.max_depth(), spot.max_speed()], |spot, index| spot.max_hazard(index));
    let gauges = results.model.gauges.iter().filter(|_| recording.is_on).filter_map(|gauge| {
        let spot = results.of_own_cell(gauge.cell)?;
        let [level_m, arrival_s] =
            [spot.max_level(), spot.arrival_time()].map(|value| spot.has_flooded().then_some(value));
        Some(GaugePeak { gauge: gauge.name.clone(), depth_m: spot.max_depth(), level_m, arrival_s })
    });
    Overview {
        time_s: results.time,
        cell_size_m: results.model.grid.cell_size,
        now,
        worst: recording.is_on.then(worst),
        gauges: gauges.collect(),
    }
}

/// `water` gives a depth and a speed, and `hazard` takes the index of a recorded criterion.
fn extent(
    results: &Results,
    water: impl Fn(&CellResults) -> [f32; 2],
    hazard: impl Fn(&CellResults, usize) -> f32,
) -> Extent {
    let (recording, area) = (&results.model.recording, results.model.grid.cell_area());
    let (mut extent, mut danger) = (Extent::default(), vec![0.0; recording.criteria.len()]);
    results.each_cell(|spot| {
        let [depth, speed] = water(spot);
        if depth <= recording.flood_depth {
            return;
        }
        extent.flooded_m2 += area;
        (extent.depth_m, extent.speed_m_s) = (extent.depth_m.max(depth), extent.speed_m_s.max(speed));
        for (index, criterion) in recording.criteria.iter().enumerate() {
            let is_gravest = criterion.info.classes.last().is_some_and(|class| hazard(spot, index) >= class.from);
            danger[index] += if is_gravest { area } else { 0.0 };
        }
    });
    let names = recording.criteria.iter().map(|criterion| criterion.info.name.clone());
    Extent { danger_m2: names.zip(danger).collect(), ..extent }
}
