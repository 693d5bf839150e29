//! The part of a run's summary that tells of people and property.

use std::collections::BTreeMap;

use serde::Serialize;

use super::evacuation::{self, EvacuationSummary};
use super::traces::usual_criteria;
use super::{building_rows, exposure_now};
use crate::record::{ExposureRow, ForceRow, ObjectState, Results};

/// What a scenario has none of is left out.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ImpactSummary {
    pub criteria: Vec<CriterionUse>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub buildings: Option<BuildingCounts>,
    /// Each structure, at the instant of its greatest total force.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forces: Vec<ForceRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objects: Option<ObjectCounts>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exposure: Vec<ExposureRow>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evacuation: Option<EvacuationSummary>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct CriterionUse {
    pub name: String,
    pub range: String,
    /// The ground whose water has been deeper or faster than that.
    pub beyond_range_m2: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct BuildingCounts {
    pub count: usize,
    /// Of those that are flooded, by the criterion `building`. @enum some severe irreparable
    pub classes: BTreeMap<String, usize>,
    /// The same by the criterion `collapse`. @enum wetting partial collapse
    pub collapse: BTreeMap<String, usize>,
    pub beyond_range: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub damage: Option<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct ObjectCounts {
    pub count: usize,
    pub standing: usize,
    pub carried: usize,
    pub grounded: usize,
    pub stopped: usize,
    pub gone: usize,
}

pub fn summary(results: &Results) -> ImpactSummary {
    ImpactSummary {
        criteria: criteria_in_use(results),
        buildings: Some(building_counts(results)).filter(|counts| counts.count > 0),
        forces: results.records.logs.force_peaks.clone(),
        objects: Some(object_counts(results)).filter(|counts| counts.count > 0),
        exposure: exposure_now(results),
        evacuation: evacuation::summary(results),
    }
}

fn criteria_in_use(results: &Results) -> Vec<CriterionUse> {
    let criteria = usual_criteria(results.model);
    let mut beyond = vec![0_u32; criteria.len()];
    results.each_cell(|spot| {
        for (cells, criterion) in beyond.iter_mut().zip(&criteria).filter(|_| spot.has_flooded()) {
            let tested = criterion.info.tested;
            *cells += u32::from(tested.is_some_and(|tested| tested.is_exceeded(spot.max_depth(), spot.max_speed())));
        }
    });
    let uses = criteria.iter().zip(beyond).map(|(criterion, cells)| CriterionUse {
        name: criterion.info.name.clone(),
        range: criterion.info.range.clone(),
        beyond_range_m2: f64::from(cells) * results.model.grid.cell_area(),
        caveat: criterion.info.caveat.clone(),
    });
    uses.collect()
}

fn building_counts(results: &Results) -> BuildingCounts {
    let mut counts = BuildingCounts::default();
    for row in building_rows(results) {
        counts.count += 1;
        counts.beyond_range += usize::from(row.beyond_range);
        counts.damage = row.damage.map(|damage| damage + counts.damage.unwrap_or(0.0)).or(counts.damage);
        for (class, by_class) in [(row.class, &mut counts.classes), (row.collapse, &mut counts.collapse)] {
            class.into_iter().for_each(|class| *by_class.entry(class).or_default() += 1);
        }
    }
    counts
}

fn object_counts(results: &Results) -> ObjectCounts {
    use ObjectState::{Carried, Gone, Grounded, Standing, Stopped};
    let rows = results.object_rows();
    let [standing, carried, grounded, stopped, gone] =
        [Standing, Carried, Grounded, Stopped, Gone].map(|state| rows.iter().filter(|row| row.state == state).count());
    ObjectCounts { count: rows.len(), standing, carried, grounded, stopped, gone }
}
