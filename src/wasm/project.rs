//! Project files and share links.

use std::collections::BTreeMap;

use js_sys::{Map, Uint8Array};
use wasm_bindgen::prelude::*;

use super::files::{Given, input};
use super::{copy_file_out, copy_in, parse_scenario};
use crate::Result;
use crate::formats::MAX_FILE_BYTES;
use crate::formats::archive::write_zip;
use crate::scenario::{Files, Link, Project};
use crate::small::full_engine;

#[wasm_bindgen(js_name = packProject)]
pub fn pack_project(
    scenario: &str,
    is_json: bool,
    files: &Map,
    checkpoint: Option<Uint8Array>,
    results: &Map,
) -> Result<Vec<u8>> {
    full_engine()?;
    let text = if is_json { parse_scenario(scenario, true)?.to_toml() } else { scenario.into() };
    let mut project = Project::gather("scenario", &text, &Given(files))?;
    project.checkpoint = checkpoint.map(|bytes| copy_in("checkpoint", &bytes)).transpose()?;
    project.pack(&copy_all(&Given(results))?)
}

fn copy_all(files: &Given) -> Result<BTreeMap<String, Vec<u8>>> {
    files.names().map(|name| files.open(&name)?.head(MAX_FILE_BYTES).map(|bytes| (name, bytes))).collect()
}

#[wasm_bindgen]
pub fn zip(files: &Map) -> Result<Vec<u8>> {
    full_engine()?;
    write_zip(copy_all(&Given(files))?.iter().map(|(name, bytes)| (&name[..], &bytes[..])))
}

/// Puts the project's files into `files`, and returns its scenario and its checkpoint.
#[wasm_bindgen(js_name = openProject)]
pub fn open_project(name: &str, bytes: &Uint8Array, files: &Map) -> Result<Vec<JsValue>> {
    full_engine()?;
    let project = Project::open(&input(name, bytes.into()))?;
    for (name, bytes) in &project.files {
        copy_file_out(files, name, bytes);
    }
    Ok(vec![project.scenario.into(), project.checkpoint.as_deref().map(Uint8Array::from).into()])
}

/// The scenarios are TOML.
#[wasm_bindgen(js_name = packLink)]
pub fn pack_link(scenario: &str, before: Option<String>, files: &Map, example: Option<String>) -> Result<String> {
    full_engine()?;
    Link { example, ..Link::gather("scenario", scenario, before.as_deref(), &Given(files))? }.to_fragment()
}

/// Puts the link's files into `files`, and returns its scenario, the one before that, and its example.
#[wasm_bindgen(js_name = openLink)]
pub fn open_link(link: &str, files: &Map) -> Result<Vec<JsValue>> {
    let link = Link::open(link)?;
    for (name, bytes) in &link.files {
        copy_file_out(files, name, bytes);
    }
    Ok(vec![link.scenario.into(), link.before.into(), link.example.into()])
}
