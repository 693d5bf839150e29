//! The flood's outline and its classes of danger, as polygons.

use std::sync::Arc;

use serde_json::json;

use super::layers;
use super::styles::{FLOODED, danger_colours};
use crate::Result;
use crate::formats::{PolygonWriter, write_polygon_style};
use crate::geo::Patches;
use crate::hazard::Criterion;
use crate::record::Results;

#[derive(Debug, Clone)]
pub enum Areas {
    Flooded,
    Danger(Arc<Criterion>),
}

impl Areas {
    pub fn name(&self) -> String {
        match self {
            Self::Flooded => "flood_outline".into(),
            Self::Danger(criterion) => format!("danger_{}", criterion.info.name),
        }
    }

    pub fn style(&self) -> Vec<u8> {
        match self {
            Self::Flooded => write_polygon_style(&[("flooded", FLOODED, "Flooded")]),
            Self::Danger(criterion) => {
                let classes = danger_colours(criterion).map(|(class, colour)| (&*class.name, colour, &*class.label));
                write_polygon_style(&classes.collect::<Vec<_>>())
            }
        }
    }
}

pub(super) fn areas(results: &Results) -> impl Iterator<Item = Areas> {
    [Areas::Flooded].into_iter().chain(results.model.recording.criteria.iter().cloned().map(Areas::Danger))
}

/// The worst so far. A run that keeps no maxima has only the present outline.
pub(super) fn polygons(results: &Results, name: &str, areas: &Areas, in_degrees: bool) -> Result<Vec<u8>> {
    let (recording, width) = (&results.model.recording, results.model.grid.width);
    let depths = layers::read(results, if recording.is_on { "max_depth" } else { "depth" })?;
    let flooded = || depths.iter().map(|&depth| depth > recording.flood_depth);
    let mut writer = PolygonWriter::new(name, &results.model.grid, in_degrees)?;
    match areas {
        Areas::Flooded => writer.add(json!({ "class": "flooded" }), Patches::new(flooded(), width))?,
        Areas::Danger(criterion) => {
            let (classes, hazards) =
                (&criterion.info.classes, layers::read(results, &format!("max_hazard_{}", criterion.info.name))?);
            for (index, class) in classes.iter().enumerate() {
                let band = class.from..classes.get(index + 1).map_or(f32::INFINITY, |next| next.from);
                let inside = flooded().zip(&hazards).map(|(is_flooded, hazard)| is_flooded && band.contains(hazard));
                writer.add(json!({ "class": class.name, "label": class.label }), Patches::new(inside, width))?;
            }
        }
    }
    Ok(writer.finish())
}
