//! The maps that can be read from a simulation, all on the terrain's grid.

use std::collections::BTreeMap;

use serde::Serialize;

use super::transport_layers;
use crate::error::nearest;
use crate::geo::Point;
use crate::hazard::{self, Need, USUAL, Water};
use crate::impact::{self, evacuation};
use crate::model::LandClassInfo;
use crate::physics::friction;
use crate::record::{CellResults, Results};
use crate::{Code, Error, Result};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct LayerInfo {
    pub name: String,
    pub label: String,
    pub unit: &'static str,
    /// What its values stand for, if they are fixed codes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<LandClassInfo>,
}

/// A name, a label, a unit, whether a run writes it by default, and its value.
type Definition = (&'static str, &'static str, &'static str, bool, fn(&CellResults) -> f32);

const PLAIN: &[Definition] = &[
    ("bed", "Ground", "m", false, |spot| spot.water.bed),
    ("terrain", "Ground, in the terrain's detail", "m", false, |spot| {
        spot.water.bed + spot.results.model.relief[spot.cell]
    }),
    ("depth", "Depth", "m", false, |spot| spot.depth()),
    ("level", "Water level", "m", false, |spot| spot.water.bed + spot.depth()),
    ("speed", "Speed", "m/s", false, |spot| spot.speed()),
    ("u", "Velocity east", "m/s", false, |spot| spot.water.u),
    ("v", "Velocity north", "m/s", false, |spot| spot.water.v),
    ("unit_discharge", "Flow per metre", "m²/s", false, |spot| spot.depth() * spot.speed()),
    ("manning", "Roughness", "s/m^(1/3)", false, |spot| friction::manning(spot.water.roughness)),
    ("rain", "Rain", "mm/h", false, rain),
    ("land_use", "Land use", "", false, land_use),
    ("storage_cell", "Storage cell", "", false, storage_cell),
    ("final_depth", "Final depth", "m", true, |spot| spot.depth()),
];

const RECORDED: &[Definition] = &[
    ("max_depth", "Greatest depth", "m", true, |spot| spot.max_depth()),
    ("max_level", "Highest water level", "m", true, |spot| spot.max_level()),
    ("max_speed", "Greatest speed", "m/s", true, |spot| spot.max_speed()),
    ("max_unit_discharge", "Greatest flow per metre", "m²/s", true, |spot| spot.max_unit_discharge()),
    ("arrival_time", "Arrival time", "s", true, |spot| spot.arrival_time()),
    ("peak_time", "Time of peak", "s", true, |spot| spot.peak_time()),
    ("wet_duration", "Time under water", "s", true, |spot| spot.wet_duration()),
    ("max_rise_rate", "Fastest rise", "m/h", true, |spot| spot.max_rise_rate() * 3600.0),
];

const EVACUATION: &[Definition] = &[
    ("danger_time", "When danger comes", "s", true, evacuation::danger_time),
    ("leave_by", "Last moment to leave", "s", true, evacuation::leave_by),
    ("cut_off", "Ways out", "", true, evacuation::cut_off),
];

const DAMAGE: Definition = ("damage", "Money lost a square metre", "", true, |spot| impact::damage(spot) as f32);

fn rain(spot: &CellResults) -> f32 {
    spot.results.model.sources.at(spot.results.time).rain_on(spot.own, spot.results.time) as f32
}

fn land_use(spot: &CellResults) -> f32 {
    let class = spot.results.model.land_use.as_ref().and_then(|map| map.class(spot.cell));
    class.map_or(f32::NAN, |class| class.info.code.into())
}

/// Its row among the network's cells, from zero.
fn storage_cell(spot: &CellResults) -> f32 {
    let owner = spot.results.model.network.as_ref().and_then(|network| network.owner(spot.own));
    owner.map_or(f32::NAN, |cell| cell as f32)
}

pub(super) struct Layer<'a> {
    pub info: LayerInfo,
    /// Whether a run writes it by default.
    pub is_usual: bool,
    /// The danger by most criteria can be read, but would crowd a list.
    pub is_listed: bool,
    /// A snapshot has none until its time.
    pub has_data: bool,
    value: Box<dyn Fn(&CellResults) -> f32 + 'a>,
}

impl<'a> Layer<'a> {
    /// One that is listed, and written by default.
    pub fn new(
        name: impl Into<String>,
        label: impl Into<String>,
        unit: &'static str,
        value: impl Fn(&CellResults) -> f32 + 'a,
    ) -> Self {
        let info = LayerInfo { name: name.into(), label: label.into(), unit, classes: Vec::new() };
        Self { info, is_usual: true, is_listed: true, has_data: true, value: Box::new(value) }
    }

    fn defined(&(name, label, unit, is_usual, value): &Definition) -> Self {
        let mut layer = Self { is_usual, ..Self::new(name, label, unit, value) };
        if name == "cut_off" {
            let classes = (0..).zip(evacuation::CUT_OFF_CLASSES);
            layer.info.classes = classes.map(|(code, name)| LandClassInfo { code, name: name.into() }).collect();
        }
        layer
    }
}

pub(super) fn all<'a>(results: &Results<'a>) -> Vec<Layer<'a>> {
    let (model, recording) = (results.model, &results.model.recording);
    let plain = PLAIN.iter().filter(|plain| match plain.0 {
        "land_use" => model.land_use.is_some(),
        "terrain" => model.mesh.is_some(),
        "storage_cell" => model.network.as_ref().is_some_and(|network| network.division.is_some()),
        _ => true,
    });
    let recorded = RECORDED.iter().filter(|_| recording.is_on);
    let evacuation = EVACUATION.iter().filter(|_| model.receptors.evacuation.is_some());
    let damage = Some(&DAMAGE).filter(|_| model.receptors.exposures.iter().any(|exposure| exposure.is_money()));
    let mut layers: Vec<_> = plain.chain(recorded).chain(evacuation).chain(damage).map(Layer::defined).collect();
    layers.extend(transport_layers::all(results));

    let known = model.criteria.iter().filter(|criterion| match criterion.info.needs {
        Some(Need::Duration) => recording.is_on,
        Some(Need::RiseRate) => results.records.maxima.has_onset(),
        None => true,
    });
    for criterion in known {
        let (name, title) = (&*criterion.info.name, &criterion.info.title);
        let is_listed = USUAL.contains(&name)
            || hazard::find_exactly(&recording.criteria, name).is_some()
            || hazard::find_exactly(hazard::built_in(), name).is_none();
        let layer = Layer::new(format!("hazard_{name}"), title, "", move |spot| spot.hazard(criterion));
        layers.push(Layer { is_usual: false, is_listed, ..layer });
    }
    for (index, criterion) in recording.criteria.iter().enumerate() {
        let (name, title) = (&criterion.info.name, &criterion.info.title);
        let label = title
            .strip_prefix("Danger to")
            .map_or(format!("{title}, at worst"), |whom| format!("Greatest danger to{whom}"));
        layers.push(Layer::new(format!("max_hazard_{name}"), label, "", move |spot| spot.max_hazard(index)));
    }
    // A snapshot is listed from the start, and has no data until its time.
    for &time in &model.schedule.snapshots {
        let maps = results.records.snapshots.at(time);
        for (index, (name, label, unit)) in [("depth", "Depth", "m"), ("speed", "Speed", "m/s")].into_iter().enumerate()
        {
            let value = move |spot: &CellResults| maps.map_or(f32::NAN, |maps| maps[index][spot.own]);
            let layer = Layer::new(format!("{name}_{time}s"), format!("{label} at {time} s"), unit, value);
            layers.push(Layer { has_data: maps.is_some(), ..layer });
        }
    }
    layers
}

pub fn listed(results: &Results) -> Vec<LayerInfo> {
    all(results).into_iter().filter(|layer| layer.is_listed).map(|layer| layer.info).collect()
}

pub(super) fn layer<'a>(results: &Results<'a>, name: &str) -> Result<Layer<'a>> {
    if let Some(layer) = all(results).into_iter().find(|layer| layer.info.name == name) {
        return Ok(layer);
    }
    let criterion = name.trim_start_matches("max_").strip_prefix("hazard_");
    let advice = match criterion.map(|name| hazard::find(&results.model.criteria, name)) {
        Some(Err(problem)) => {
            let place = format!("layer `{}`", name.chars().take(80).collect::<String>());
            return Err(Error::at(place, problem).with_code(Code::UnknownName));
        }
        Some(Ok(_)) if results.model.recording.is_on => "Add the criterion to `hazards` under [output].",
        _ if criterion.is_some() || RECORDED.iter().any(|known| known.0 == name) => {
            "Remove `maxima = false` from [output]."
        }
        _ if EVACUATION.iter().any(|known| known.0 == name) => "Add an [evacuation].",
        _ if name == "bed_change" || name == "sediment" => "Add a [sediment].",
        _ => {
            let names: Vec<_> = listed(results).into_iter().map(|info| info.name).collect();
            let error = Error::at("layer", format!("there is no layer `{name}`. {}", nearest(name, &names)));
            return Err(error.with_code(Code::UnknownName).with_value("given", name).with_value("choices", &names[..]));
        }
    };
    Err(Error::at(name, format!("this run does not record it. {advice}")))
}

/// A layer's values, north row first. NaN is outside the terrain, or never reached.
pub fn read(results: &Results, name: &str) -> Result<Vec<f32>> {
    Ok(results.map(&*layer(results, name)?.value))
}

/// A layer's value in each triangle of the mesh; or without one, in each cell of the grid.
pub fn read_cells(results: &Results, name: &str) -> Result<Vec<f32>> {
    Ok(results.own_map(&*layer(results, name)?.value))
}

/// Every layer's value at a point on the terrain.
pub fn sample(results: &Results, at: Point) -> Option<BTreeMap<String, f32>> {
    let spot = results.at_point(at)?;
    Some(all(results).into_iter().map(|layer| (layer.info.name, (layer.value)(&spot))).collect())
}

/// A layer as it was in the last frame remembered at or before `time`, and that frame's time (s).
pub fn recall(results: &Results, name: &str, time: f64) -> Result<(Vec<f32>, f64)> {
    layer(results, name)?;
    let criterion = name.strip_prefix("hazard_").and_then(|name| hazard::find(&results.model.criteria, name).ok());
    let value: &dyn Fn(Water) -> f32 = match (name, criterion) {
        ("depth", _) => &|water| water.depth,
        ("speed", _) => &|water| water.speed,
        ("unit_discharge", _) => &|water| water.depth * water.speed,
        (_, Some(criterion)) if criterion.info.needs.is_none() => {
            &|water| criterion.law.rate(water, results.model.recording.depth_limit)
        }
        _ => {
            let problem = "its past is not remembered. That of depth, speed, unit_discharge and most hazards is.";
            return Err(Error::at(name, problem));
        }
    };
    if time >= results.time {
        return Ok((read(results, name)?, results.time));
    }
    let frames = &results.records.traces.frames;
    let frame = (frames.iter().rfind(|frame| frame.time <= time).or(frames.first()))
        .ok_or_else(|| Error::at("time", "no frame of this flood is remembered. Give it more `traceBytes`."))?;
    let mut values = results.map(&|_| 0.0);
    frame.flooded_cells().for_each(|(cell, water)| values[cell] = value(water));
    Ok((values, frame.time))
}
