//! Each building's damage, from the worst water at its walls.

use serde::Serialize;

use crate::geo::Point;
use crate::hazard::{self, damage::interpolate};
use crate::record::{BuildingPeaks, Results};

/// The worst that a building has met at its walls so far.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct BuildingRow {
    pub building: String,
    pub at: Point,
    pub depth_m: f32,
    pub speed_m_s: f32,
    /// By the criterion `building`.
    pub hazard: f32,
    /// By the same criterion. Absent while it is dry. @enum some severe irreparable
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<String>,
    /// By the criterion `collapse`. Absent while it is dry. @enum wetting partial collapse
    #[serde(skip_serializing_if = "Option::is_none")]
    pub collapse: Option<String>,
    /// Whether the water has been beyond the range of the criterion `building`.
    pub beyond_range: bool,
    pub force_n: f32,
    pub moment_n_m: f32,
    /// Money, if it has a value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub damage: Option<f64>,
}

/// In the order of the scenario's buildings.
pub fn building_rows(results: &Results) -> Vec<BuildingRow> {
    let [by_damage, by_collapse] =
        ["building", "collapse"].map(|name| hazard::find_exactly(&results.model.criteria, name));
    let rows = results.model.receptors.buildings.iter().enumerate().map(|(index, building)| {
        let BuildingPeaks([depth_m, speed_m_s, hazard, collapse, force_n, moment_n_m]) =
            results.records.logs.buildings.get(index).copied().unwrap_or_default();
        let [class, collapse] = [(by_damage, hazard), (by_collapse, collapse)]
            .map(|(criterion, value)| Some(criterion?.class(value).filter(|_| depth_m > 0.0)?.name.clone()));
        let tested = by_damage.and_then(|criterion| criterion.info.tested);
        let share = |curve| if depth_m > 0.0 { f64::from(interpolate(curve, depth_m)) } else { 0.0 };
        BuildingRow {
            building: building.name.clone(),
            at: building.at,
            depth_m,
            speed_m_s,
            hazard,
            class,
            collapse,
            beyond_range: tested.is_some_and(|tested| tested.is_exceeded(depth_m, speed_m_s)),
            force_n,
            moment_n_m,
            damage: building.value.as_ref().map(|(value, curve)| value * share(&curve[..])),
        }
    });
    rows.collect()
}
