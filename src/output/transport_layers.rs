//! The maps of sediment and pollutants.

use super::layers::{self, Layer};
use crate::record::{CellResults, Results};
use crate::{Error, Result};

fn if_wet(spot: &CellResults, value: f32) -> f32 {
    if spot.depth() > 0.0 { value } else { 0.0 }
}

pub(super) fn all<'a>(results: &Results<'a>) -> Vec<Layer<'a>> {
    let (model, mut layers) = (results.model, Vec::new());
    let Some((given, transport)) = model.transport.as_ref().zip(results.coupled.transport.as_ref()) else {
        return layers;
    };
    if let Some(sediment) = model.sediment() {
        let density = sediment.density() as f32;
        let concentration = move |spot: &CellResults| if_wet(spot, density * transport.sediment(spot.own));
        layers.push(Layer::new("bed_change", "Change of the ground", "m", |spot| transport.bed_change(spot.own)));
        layers.push(Layer::new("sediment", "Sediment in the water", "kg/m³", concentration));
        if sediment.grains.len() > 1 {
            let size = |spot: &CellResults| transport.grain_size(spot.own).map_or(f32::NAN, |metres| 1000.0 * metres);
            layers.push(Layer::new("grain_size", "Grain size at the surface", "mm", size));
        }
    }
    if given.materials.dike.is_some() {
        let head = |spot: &CellResults| spot.depth() + transport.excess_head(spot.own);
        layers.push(Layer::new("bed_pressure", "Pressure on the bed, as a head", "m", head));
    }
    for (index, name) in model.pollutants().iter().map(|pollutant| &pollutant.name).enumerate() {
        let at = move |spot: &CellResults| transport.pollutant(index, spot.own);
        let now = move |spot: &CellResults| if_wet(spot, at(spot).concentration);
        let is_flooded = |spot: &CellResults| spot.depth() > model.recording.flood_depth;
        let peak = move |spot: &CellResults| at(spot).peak.max(if is_flooded(spot) { now(spot) } else { 0.0 });
        let arrival = move |spot: &CellResults| at(spot).arrival.unwrap_or(f32::NAN);
        let left = move |spot: &CellResults| {
            at(spot).deposited + if is_flooded(spot) { 0.0 } else { now(spot) * spot.depth() }
        };
        layers.extend([
            Layer::new(format!("final_{name}"), format!("{name}: in the water"), "kg/m³", now),
            Layer::new(format!("max_{name}"), format!("{name}: greatest so far"), "kg/m³", peak),
            Layer::new(format!("arrival_{name}"), format!("{name}: arrival time"), "s", arrival),
            Layer::new(format!("ground_{name}"), format!("{name}: left on the ground"), "kg/m²", left),
        ]);
    }
    layers
}

/// A pollutant's name must not give it the name of another layer, even on a disk that ignores capitals.
pub(super) fn check_pollutant_names(results: &Results) -> Result<()> {
    let names: Vec<_> = layers::all(results).into_iter().map(|layer| layer.info.name.to_lowercase()).collect();
    let is_taken =
        |own: &String| own.starts_with("max_hazard_") || names.iter().filter(|name| *name == own).count() > 1;
    for (index, name) in results.model.pollutants().iter().map(|pollutant| &pollutant.name).enumerate().rev() {
        if ["final", "max", "arrival"].map(|start| format!("{start}_{}", name.to_lowercase())).iter().any(is_taken) {
            let error = Error::note(format!("other maps are named after `{name}`. Choose another name."));
            return Err(results.model.error_at(&format!("pollutant[{index}].name"), error));
        }
    }
    Ok(())
}
