//! The names of files in a scenario's text.

use std::collections::BTreeMap;

use wasm_bindgen::prelude::*;

use crate::Result;
use crate::scenario::{self, options_from_json};

#[wasm_bindgen(js_name = scenarioFiles)]
pub fn scenario_files(toml: &str) -> Vec<String> {
    scenario::names_in(toml)
}

/// `names` is JSON, from old to new.
#[wasm_bindgen(js_name = renameFiles)]
pub fn rename_files(toml: &str, names: &str) -> Result<String> {
    let names: BTreeMap<String, String> = options_from_json("renameFiles: names", names)?;
    Ok(scenario::renamed(toml, |name| names.get(name).map_or(name, String::as_str).into()))
}
