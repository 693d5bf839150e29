//! The maps that can be read from a simulation, all on the terrain's grid.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Simulation;
use super::impact::CUT_OFF_CLASSES;
use super::land_use::LandClassInfo;
use super::spot::Spot;
use crate::error::nearest;
use crate::geo::Point;
use crate::hazard::{self, Need, USUAL};
use crate::physics::friction;
use crate::{Error, Result};

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct LayerInfo {
    pub name: String,
    pub label: String,
    pub unit: &'static str,
    /// What its values stand for, if they are fixed codes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<LandClassInfo>,
}

/// Less than a micron is rounding, and reads as dry.
pub fn shown_depth(depth: f32) -> f32 {
    if depth < 1e-6 { 0.0 } else { depth }
}

/// A name, a label, a unit, whether a run writes it unasked, and its value.
type Definition = (&'static str, &'static str, &'static str, bool, fn(Spot) -> f32);

const PLAIN: &[Definition] = &[
    ("bed", "Ground", "m", false, |spot| spot.bed()),
    ("terrain", "Ground, in the terrain's detail", "m", false, |spot| spot.bed() + spot.simulation.relief[spot.cell]),
    ("depth", "Depth", "m", false, |spot| spot.depth()),
    ("level", "Water level", "m", false, |spot| spot.bed() + spot.depth()),
    ("speed", "Speed", "m/s", false, |spot| spot.speed()),
    ("u", "Velocity east", "m/s", false, |spot| spot.water.u[spot.at]),
    ("v", "Velocity north", "m/s", false, |spot| spot.water.v[spot.at]),
    ("unit_discharge", "Flow per metre", "m²/s", false, |spot| spot.depth() * spot.speed()),
    ("manning", "Roughness", "s/m^(1/3)", false, |spot| friction::manning(spot.water.roughness[spot.at])),
    ("rain", "Rain", "mm/h", false, |spot| spot.rain()),
    ("land_use", "Land use", "", false, |spot| spot.land_use()),
    ("storage_cell", "Storage cell", "", false, |spot| spot.storage_cell()),
    ("final_depth", "Final depth", "m", true, |spot| spot.depth()),
];

const RECORDED: &[Definition] = &[
    ("max_depth", "Greatest depth", "m", true, |spot| spot.max_depth()),
    ("max_level", "Highest water level", "m", true, |spot| spot.max_level()),
    ("max_speed", "Greatest speed", "m/s", true, |spot| spot.max_speed()),
    ("max_unit_discharge", "Greatest flow per metre", "m²/s", true, |spot| {
        spot.peaks().discharge_squared[spot.at].sqrt().max(spot.depth() * spot.speed())
    }),
    ("arrival_time", "Arrival time", "s", true, |spot| spot.history().arrival[spot.at]),
    ("peak_time", "Time of peak", "s", true, |spot| spot.if_reached(spot.peaks().peak_time[spot.at])),
    ("wet_duration", "Time under water", "s", true, |spot| spot.wet_duration()),
    ("max_rise_rate", "Fastest rise", "m/h", true, |spot| spot.history().rise_rate[spot.at] * 3600.0),
];

const EVACUATION: &[Definition] = &[
    ("danger_time", "When danger comes", "s", true, |spot| spot.danger_time()),
    ("leave_by", "Last moment to leave", "s", true, |spot| spot.leave_by()),
    ("cut_off", "Ways out", "", true, |spot| spot.cut_off()),
];

const DAMAGE: Definition = ("damage", "Money lost a square metre", "", true, |spot| spot.damage() as f32);

pub(super) type Value<'a> = Box<dyn Fn(Spot) -> f32 + 'a>;

pub(super) struct Layer<'a> {
    pub info: LayerInfo,
    /// Whether a run writes it unasked.
    pub is_usual: bool,
    /// The danger by most criteria can be read, but would crowd a list.
    pub is_listed: bool,
    /// A snapshot has none until its time.
    pub has_data: bool,
    value: Value<'a>,
}

/// The water in the solver's own cells, at one of the times that the scenario asked for.
pub struct Snapshot {
    pub time: f64,
    pub depth: Vec<f32>,
    pub speed: Vec<f32>,
}

impl Snapshot {
    pub fn of(simulation: &Simulation) -> Self {
        Self {
            time: simulation.state.time,
            depth: simulation.own_map(|spot| spot.depth()),
            speed: simulation.own_map(|spot| spot.speed()),
        }
    }
}

impl Simulation {
    pub(super) fn all_layers<'a>(&'a self) -> Vec<Layer<'a>> {
        let mut layers = Vec::new();
        let recording = &self.recorder.recording;
        let mut add = |name: String, label: String, unit, is_usual, value: Option<Value<'a>>| {
            let (has_data, value) = (value.is_some(), value.unwrap_or(Box::new(|_| f32::NAN)));
            let is_listed = name.strip_prefix("hazard_").is_none_or(|criterion| {
                USUAL.contains(&criterion)
                    || hazard::find_exactly(&recording.criteria, criterion).is_some()
                    || hazard::find_exactly(hazard::built_in(), criterion).is_none()
            });
            let classes = (0..).zip(CUT_OFF_CLASSES).filter(|_| name == "cut_off");
            let classes = classes.map(|(code, name)| LandClassInfo { code, name: name.into() }).collect();
            layers.push(Layer { info: LayerInfo { name, label, unit, classes }, is_usual, is_listed, has_data, value });
        };
        let plain = PLAIN.iter().filter(|plain| plain.0 != "land_use" || self.land_use.is_some());
        let plain = plain.filter(|plain| plain.0 != "terrain" || self.mesh.is_some());
        let plain = plain.filter(|plain| plain.0 != "storage_cell" || self.scenario.is_cell_model());
        let recorded = RECORDED.iter().filter(|_| recording.is_on);
        let evacuation = EVACUATION.iter().filter(|_| self.impact.evacuation.is_some());
        let damage = Some(&DAMAGE).filter(|_| self.impact.exposures.iter().any(|exposure| exposure.is_money()));
        for &(name, label, unit, is_usual, value) in plain.chain(recorded).chain(evacuation).chain(damage) {
            add(name.into(), label.into(), unit, is_usual, Some(Box::new(value)));
        }
        for (name, label, unit, is_usual, value) in self.carried.iter().flat_map(|carried| self.carried_layers(carried))
        {
            add(name, label, unit, is_usual, Some(value));
        }
        for criterion in &self.criteria {
            let is_known = match criterion.info.needs {
                Some(Need::Duration) => recording.is_on,
                Some(Need::RiseRate) => self.recorder.onset.is_some(),
                None => true,
            };
            if is_known {
                let (name, label) = (format!("hazard_{}", criterion.info.name), criterion.info.title.clone());
                add(name, label, "", false, Some(Box::new(move |spot| spot.hazard(criterion))));
            }
        }
        for (index, criterion) in recording.criteria.iter().enumerate() {
            let title = &criterion.info.title;
            let label = title
                .strip_prefix("Danger to")
                .map_or(format!("{title}, at worst"), |whom| format!("Greatest danger to{whom}"));
            add(
                format!("max_hazard_{}", criterion.info.name),
                label,
                "",
                true,
                Some(Box::new(move |spot| spot.max_hazard(index))),
            );
        }
        // A snapshot is listed from the start, and has no data until its time.
        for &time in &self.schedule.snapshots {
            let snapshot = self.snapshots.iter().find(|snapshot| snapshot.time == time);
            let maps = [
                ("depth", "Depth", "m", snapshot.map(|taken| &taken.depth)),
                ("speed", "Speed", "m/s", snapshot.map(|taken| &taken.speed)),
            ];
            for (name, label, unit, values) in maps {
                let value = values.map(|values| Box::new(move |spot: Spot| values[spot.own]) as _);
                add(format!("{name}_{time}s"), format!("{label} at {time} s"), unit, true, value);
            }
        }
        layers
    }

    pub fn layers(&self) -> Vec<LayerInfo> {
        self.all_layers().into_iter().filter(|layer| layer.is_listed).map(|layer| layer.info).collect()
    }

    /// A layer's values, north row first. NaN is outside the terrain, or never reached.
    pub fn read(&self, name: &str) -> Result<Vec<f32>> {
        Ok(self.map(&self.layer(name)?.value))
    }

    /// A layer's value in each triangle of [`Simulation::mesh`]; or without one, in each cell of the grid.
    pub fn read_cells(&self, name: &str) -> Result<Vec<f32>> {
        Ok(self.own_map(&self.layer(name)?.value))
    }

    pub(super) fn layer(&self, name: &str) -> Result<Layer<'_>> {
        let mut layers = self.all_layers();
        if let Some(index) = layers.iter().position(|layer| layer.info.name == name) {
            return Ok(layers.swap_remove(index));
        }
        let criterion =
            name.trim_start_matches("max_").strip_prefix("hazard_").map(|name| hazard::find(&self.criteria, name));
        let is_off = !self.recorder.recording.is_on;
        let advice = match criterion {
            Some(Err(problem)) => {
                return Err(Error::at(format!("layer `{}`", name.chars().take(80).collect::<String>()), problem));
            }
            Some(Ok(_)) if !is_off => "Add the criterion to `hazards` under [output].",
            _ if criterion.is_some() || RECORDED.iter().any(|known| known.0 == name) => {
                "Remove `maxima = false` from [output]."
            }
            _ if EVACUATION.iter().any(|known| known.0 == name) => "Add an [evacuation].",
            _ if name == "bed_change" || name == "sediment" => "Add a [sediment].",
            _ => {
                let names: Vec<_> =
                    layers.iter().filter(|layer| layer.is_listed).map(|layer| &layer.info.name).collect();
                return Err(Error::at("layer", format!("there is no layer `{name}`. {}", nearest(name, &names))));
            }
        };
        Err(Error::at(name, format!("this run does not record it. {advice}")))
    }

    /// Every layer's value at a point on the terrain.
    pub fn sample(&self, at: Point) -> Option<BTreeMap<String, f32>> {
        let spot = self.spot_on(self.grid.cell_at(at)?, self.cells.at(at)?)?;
        Some(self.all_layers().into_iter().map(|layer| (layer.info.name, (layer.value)(spot))).collect())
    }
}
