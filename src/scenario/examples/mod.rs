//! The bundled examples: invented places, whose rasters are generated when they are loaded.
//!
//! The generators use only arithmetic that IEEE 754 fixes to the bit (no `sin`, `exp` or `powf`) and fixed seeds, so
//! a place is the same on every platform.

mod basin;
mod buildings;
mod city;
mod countryside;
mod dam;
mod landscape;
mod noise;
mod path;
mod river;
mod village;

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{Error, Result};
use landscape::Landscape;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ExampleInfo {
    pub name: &'static str,
    pub title: String,
    pub description: String,
    /// The speed at which the app plays it, in simulated seconds per second.
    pub speed: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Example {
    /// The text of scenario.toml.
    pub scenario: String,
    /// The files that it names.
    pub files: BTreeMap<String, Vec<u8>>,
}

struct Place {
    name: &'static str,
    scenario: &'static str,
    speed: f64,
    generate: fn() -> Landscape,
}

const PLACES: [Place; 9] = [
    Place {
        name: "village",
        scenario: include_str!("../../../scenarios/village/scenario.toml"),
        speed: 20.0,
        generate: village::generate,
    },
    Place {
        name: "dam",
        scenario: include_str!("../../../scenarios/dam/scenario.toml"),
        speed: 30.0,
        generate: dam::generate,
    },
    Place {
        name: "city",
        scenario: include_str!("../../../scenarios/city/scenario.toml"),
        speed: 60.0,
        generate: city::generate,
    },
    Place {
        name: "basin",
        scenario: include_str!("../../../scenarios/basin/scenario.toml"),
        speed: 15_000.0,
        generate: basin::generate,
    },
    Place {
        name: "overtop",
        scenario: include_str!("../../../scenarios/overtop/scenario.toml"),
        speed: 60.0,
        generate: dam::generate,
    },
    Place {
        name: "scour",
        scenario: include_str!("../../../scenarios/scour/scenario.toml"),
        speed: 20.0,
        generate: village::generate,
    },
    Place {
        name: "plant",
        scenario: include_str!("../../../scenarios/plant/scenario.toml"),
        speed: 30.0,
        generate: dam::generate,
    },
    Place {
        name: "dike",
        scenario: include_str!("../../../scenarios/dike/scenario.toml"),
        speed: 1.0,
        generate: flume,
    },
    Place {
        name: "river",
        scenario: include_str!("../../../scenarios/river/scenario.toml"),
        speed: 3000.0,
        generate: river::generate,
    },
];

/// A level flume, 8 m long and 0.2 m wide.
fn flume() -> Landscape {
    Landscape::new(400, 10, 0.02, |_| [0.0, 0.0])
}

/// Every example. The first is the one to show a newcomer.
pub fn list() -> Vec<ExampleInfo> {
    let describe = |place: &Place| {
        let settings: toml::Table = place.scenario.parse().unwrap_or_default();
        let text = |key| settings.get(key).and_then(toml::Value::as_str).unwrap_or_default().to_owned();
        ExampleInfo { name: place.name, title: text("title"), description: text("description"), speed: place.speed }
    };
    PLACES.iter().map(describe).collect()
}

/// An example's scenario, with its rasters freshly generated.
pub fn load(name: &str) -> Result<Example> {
    let place = PLACES.iter().find(|place| place.name == name).ok_or_else(|| {
        let names = PLACES.map(|place| place.name).join(", ");
        Error::at(format!("example \"{name}\""), format!("there is no such example. Choose one of: {names}."))
    })?;
    let mut files = (place.generate)().files()?;
    if name == "river" {
        files.insert("cells.geojson".into(), river::cells());
        files.insert("study.toml".into(), include_bytes!("../../../scenarios/river/study.toml").into());
    }
    files.retain(|name, _| place.scenario.contains(name));
    Ok(Example { scenario: place.scenario.to_owned(), files })
}
