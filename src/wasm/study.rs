//! Studies, networks and SWMM models.

use js_sys::{Array, Float32Array, Map};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::files::Given;
use super::{Flood, copy_file_out, parse_scenario, to_js};
use crate::scenario::{Files, Scenario, import_swmm, options_from_json};
use crate::small::full_engine;
use crate::study::{Plan, Study, Ticket, is_result_of};
use crate::{Error, Result};

#[wasm_bindgen]
impl Flood {
    pub fn network(&self) -> JsValue {
        to_js(self.simulation.network())
    }

    #[wasm_bindgen(js_name = networkRows)]
    pub fn network_rows(&self) -> JsValue {
        to_js(self.simulation.network_rows())
    }

    pub fn profiles(&self) -> JsValue {
        to_js(self.simulation.profile_rows())
    }

    /// `ticket` is JSON.
    #[wasm_bindgen(js_name = studyResult)]
    pub fn study_result(&self, ticket: &str) -> Result<Vec<u8>> {
        full_engine()?;
        options_from_json::<Ticket>("ticket", ticket)?.result(&self.simulation)
    }
}

#[wasm_bindgen]
pub struct StudyPlan(Plan);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Listed {
    ticket: Ticket,
    is_done: bool,
}

#[wasm_bindgen]
impl StudyPlan {
    #[wasm_bindgen(constructor)]
    pub fn new(study: &str, study_is_json: bool, scenario: &str, is_json: bool) -> Result<StudyPlan> {
        full_engine()?;
        let study = match study_is_json {
            true => Study::from_value(serde_json::from_str(study).map_err(|problem| Error::at("study", problem))?)?,
            false => Study::from_toml("study", study)?,
        };
        Plan::new(study, &parse_scenario(scenario, is_json)?).map(Self)
    }

    /// The study as it was understood, as TOML, and the names of its runs.
    pub fn study(&self) -> Vec<JsValue> {
        vec![
            to_js(self.0.study()),
            toml::to_string(self.0.study()).unwrap_or_default().into(),
            to_js(Vec::from_iter(self.0.runs.iter().map(|run| &run.name))),
        ]
    }

    /// `results` are by the runs' names.
    pub fn runs(&self, files: &Map, results: &Map) -> JsValue {
        let results = Given(results);
        let is_done = |ticket: &Ticket| results.open(&ticket.run).is_ok_and(|file| is_result_of(&file, ticket));
        let listed =
            self.0.tickets(&Given(files)).into_iter().map(|ticket| Listed { is_done: is_done(&ticket), ticket });
        to_js(listed.collect::<Vec<_>>())
    }

    /// A run's, as TOML.
    pub fn scenario(&self, index: usize) -> Result<String> {
        self.0.scenario(&self.0.runs[index]).map(|scenario| scenario.to_toml())
    }

    /// Puts the files into `made`, and each map's width, height and values into `maps`. Returns the report.
    pub fn merge(&self, files: &Map, results: &Map, errors: &Map, made: &Map, maps: &Map) -> Result<JsValue> {
        full_engine()?;
        let results = Given(results);
        let why = |ticket: &Ticket| {
            errors.get(&ticket.run.as_str().into()).as_string().unwrap_or("it has not been run.".into())
        };
        let merged = self.0.merge(&Given(files), &|ticket| results.open(&ticket.run).map_err(|_| why(ticket)))?;
        merged.files()?.iter().for_each(|(name, bytes)| copy_file_out(made, name, bytes));
        for (name, map) in &merged.maps {
            let [width, height] = [map.grid.width, map.grid.height].map(JsValue::from);
            maps.set(&name.into(), &Array::of3(&width, &height, &Float32Array::from(&map.values[..])));
        }
        Ok(to_js(merged.report))
    }
}

#[wasm_bindgen(js_name = readScenario)]
pub fn read_scenario(toml: &str) -> Result<JsValue> {
    Scenario::from_toml("scenario", toml).map(to_js)
}

/// Puts the scenario's files into `files`, and returns it, followed by what was left out.
#[wasm_bindgen(js_name = importSwmm)]
pub fn swmm(name: &str, bytes: &[u8], terrain: Option<String>, files: &Map) -> Result<Vec<String>> {
    full_engine()?;
    let imported = import_swmm(name, bytes, terrain.as_deref())?;
    imported.files.iter().for_each(|(name, bytes)| copy_file_out(files, name, bytes));
    Ok([vec![imported.scenario], imported.left_out].concat())
}
