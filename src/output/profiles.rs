//! Long profiles: the ground, the water and its peak along a line, with the network's cells that lie on it.

use serde::Serialize;

use super::network;
use crate::geo::{Point, distance, length, nearest_point};
use crate::record::Results;

const MAX_POINTS: f64 = 2000.0;

/// A point on the ground, or one of the network's cells. Levels are missing where there is no water.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ProfileRow {
    pub profile: String,
    pub distance_m: f64,
    pub cell: Option<String>,
    /// The ground, or the cell's bottom.
    pub bottom_m: f64,
    /// Of the cell's highest pipe.
    pub crown_m: Option<f64>,
    pub level_m: Option<f64>,
    pub peak_level_m: Option<f64>,
}

/// Points at most `spacing` (m) apart, each with its distance along the line.
fn stations(line: &[Point], spacing: f64) -> Vec<(f64, Point)> {
    let mut stations = vec![(0.0, line[0])];
    for ends in line.windows(2) {
        let (start, piece) = (stations[stations.len() - 1].0, distance(ends[0], ends[1]));
        let count = (piece / spacing).ceil();
        stations.extend((1..=count as u32).map(|step| f64::from(step) / count).map(|share| {
            (start + share * piece, [0, 1].map(|axis| ends[0][axis] + share * (ends[1][axis] - ends[0][axis])))
        }));
    }
    stations
}

/// For each profile: the ground in order, and then the cells in order.
pub fn profile_rows(results: &Results) -> Vec<ProfileRow> {
    let (cells, mut rows) = (network(results).cells, Vec::new());
    for given in &results.model.profiles {
        let (profile, size) = (&given.name, results.model.grid.cell_size);
        for (distance_m, at) in stations(&given.line, size.max(length(&given.line) / MAX_POINTS)) {
            rows.extend(results.at_point(at).map(|spot| ProfileRow {
                profile: profile.clone(),
                distance_m,
                cell: None,
                bottom_m: spot.water.bed.into(),
                crown_m: None,
                level_m: (spot.depth() > 0.0).then(|| (spot.water.bed + spot.depth()).into()),
                peak_level_m: (spot.max_depth() > 0.0).then(|| spot.max_level().into()),
            }));
        }
        let near =
            cells.iter().filter(|cell| cell.kind == "point").map(|cell| (nearest_point(&given.line, cell.at), cell));
        let mut near: Vec<_> = near.filter(|(foot, _)| foot.offset <= 2.0 * size).collect();
        near.sort_by(|a, b| a.0.chainage.total_cmp(&b.0.chainage));
        rows.extend(near.into_iter().map(|(foot, cell)| ProfileRow {
            profile: profile.clone(),
            distance_m: foot.chainage,
            cell: Some(cell.cell.clone()),
            bottom_m: cell.bottom_m,
            crown_m: cell.crown_m,
            level_m: Some(cell.level_m),
            peak_level_m: Some(cell.peak_level_m),
        }));
    }
    rows
}
