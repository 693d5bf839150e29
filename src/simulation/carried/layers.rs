//! The maps of sediment and pollutants.

use super::{Carried, grain_density};
use crate::Result;
use crate::simulation::Simulation;
use crate::simulation::layers::Value;
use crate::simulation::spot::Spot;

/// A name, a label, a unit, whether a run writes it unasked, and its value.
type Definition<'a> = (String, String, &'static str, bool, Value<'a>);

impl Simulation {
    #[inline(never)]
    pub(in crate::simulation) fn carried_layers<'a>(&'a self, carried: &'a Carried) -> Vec<Definition<'a>> {
        let (mut layers, transport) = (Vec::new(), &carried.transport);
        let mut add = |name: &str, label: &str, unit, is_usual, value: Value<'a>| {
            layers.push((name.to_owned(), label.to_owned(), unit, is_usual, value));
        };
        let plane = move |plane: usize| move |spot: Spot| transport.get(plane, spot.own);
        let if_wet = |spot: Spot, value: f32| if spot.depth() > 0.0 { value } else { 0.0 };
        if let Some(bed) = &transport.cargo.bed {
            add("bed_change", "Change of the ground", "m", true, Box::new(plane(bed.change)));
            let density = grain_density(transport) as f32;
            let concentration = move |spot: Spot| {
                let (held, column) = transport.at(spot.own);
                if_wet(spot, density * bed.concentration(0f32, held, column))
            };
            add("sediment", "Sediment in the water", "kg/m³", true, Box::new(concentration));
            let diameter = move |spot: Spot| {
                let (held, column) = transport.at(spot.own);
                let mean = 1000.0 * libm::exp2f(bed.log_diameter(&bed.surface(0f32, held, column)[0]));
                if bed.loose(0f32, held, column) > 0.0 { mean } else { f32::NAN }
            };
            if bed.fractions.len() > 1 {
                add("grain_size", "Grain size at the surface", "mm", true, Box::new(diameter));
            }
        }
        if self.scenario.dike.is_some() {
            let excess = transport.cargo.pressure.map(|pressure| plane(pressure.head));
            let head = move |spot: Spot| spot.depth() + excess.map_or(0.0, |excess| excess(spot));
            add("bed_pressure", "Pressure on the bed, as a head", "m", true, Box::new(head));
        }
        let flood_depth = self.recorder.recording.flood_depth;
        for (own, name) in
            transport.cargo.pollutants.iter().zip(self.scenario.pollutant.iter().map(|given| &given.name))
        {
            let now = move |spot: Spot| if_wet(spot, plane(own.water)(spot));
            let is_flooded = move |spot: Spot| spot.depth() > flood_depth;
            let peak = move |spot: Spot| plane(own.peak)(spot).max(if is_flooded(spot) { now(spot) } else { 0.0 });
            let arrival =
                move |spot: Spot| Some(plane(own.arrival)(spot)).filter(|time| *time >= 0.0).unwrap_or(f32::NAN);
            let left = move |spot: Spot| {
                plane(own.ground)(spot) + if is_flooded(spot) { 0.0 } else { now(spot) * spot.depth() }
            };
            add(&format!("final_{name}"), &format!("{name}: in the water"), "kg/m³", true, Box::new(now));
            add(&format!("max_{name}"), &format!("{name}: greatest so far"), "kg/m³", true, Box::new(peak));
            add(&format!("arrival_{name}"), &format!("{name}: arrival time"), "s", true, Box::new(arrival));
            add(&format!("ground_{name}"), &format!("{name}: left on the ground"), "kg/m²", true, Box::new(left));
        }
        layers
    }

    /// A pollutant's name must not give it the name of another layer, even on a disk that ignores capitals.
    pub(in crate::simulation) fn check_pollutant_names(&self) -> Result<()> {
        let names: Vec<_> = self.all_layers().into_iter().map(|layer| layer.info.name.to_lowercase()).collect();
        for (index, given) in self.scenario.pollutant.iter().enumerate().rev() {
            let own = ["final", "max", "arrival"].map(|start| format!("{start}_{}", given.name.to_lowercase()));
            if own
                .iter()
                .any(|own| own.starts_with("max_hazard_") || names.iter().filter(|name| *name == own).count() > 1)
            {
                let place = self.scenario.origin.place(&format!("pollutant[{index}].name"));
                return Err(crate::Error::at(
                    place,
                    format!("other maps are named after `{}`. Choose another name.", given.name),
                ));
            }
        }
        Ok(())
    }

    /// The highest that the water has stood in a cell (m), if the ground can move.
    pub(in crate::simulation) fn peak_over_moving_bed(&self, cell: usize) -> Option<f32> {
        let transport = &self.carried.as_ref()?.transport;
        Some(self.solver.height(transport.get(transport.cargo.bed.as_ref()?.peak_level, cell)))
    }
}
