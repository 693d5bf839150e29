//! Terrain from files, and from open services.

use js_sys::{Float32Array, Function, Map, Object, Reflect, Uint8Array};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::files::{Given, input};
use super::{copy_file_out, copy_in, to_js};
use crate::formats::{self, COMPANIONS, FileInfo, Import, Purpose, RasterInfo, split_extension};
use crate::place::{self, Pending, Replies, Reply};
use crate::scenario::{FileNames, Scenario};
use crate::small::full_engine;
use crate::{Error, Result, Warning};

fn object<const N: usize>(entries: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (key, value) in entries {
        Reflect::set(&object, &key.into(), &value).expect("a new object takes any key");
    }
    object.into()
}

#[wasm_bindgen]
pub fn inspect(name: &str, content: JsValue) -> Result<JsValue> {
    full_engine()?;
    formats::inspect_files(vec![input(name, content)], Import::default()).map(to_js)
}

#[wasm_bindgen]
pub fn sniff(name: &str, content: JsValue) -> Result<JsValue> {
    full_engine()?;
    formats::sniff(&input(name, content)).map(to_js)
}

/// `settings` is `[terrain]` as JSON, without its `file`. With `coarsens`, a grid of over `most_cells` is made to fit.
#[wasm_bindgen(js_name = importTerrain)]
pub fn import_terrain(
    files: &Map,
    settings: &str,
    most_cells: f64,
    coarsens: bool,
    progress: &Function,
) -> Result<JsValue> {
    full_engine()?;
    let (files, mut settings) = (Given(files), parse::<serde_json::Map<_, _>>("settings", settings)?);
    settings.insert("file".into(), "".into());
    let mut terrain =
        Scenario::from_value(serde_json::json!({ "version": 1, "duration": 1, "terrain": settings }))?.terrain;
    let is_terrain = |name: &String| {
        terrain.area.as_ref() != Some(name) && !COMPANIONS.contains(&&*split_extension(name).1.to_lowercase())
    };
    terrain.file = FileNames::Many(files.names().filter(is_terrain).collect());
    let (inputs, import) = terrain.open(&files)?;
    let import = Import {
        most_cells: most_cells as usize,
        purpose: if coarsens { Purpose::Preview } else { Purpose::Run },
        ..import
    };
    let imported =
        formats::import_terrain(inputs, &import, &mut |share| drop(progress.call1(&JsValue::NULL, &share.into())))?;
    Ok(object([
        ("info", to_js(FileInfo::Raster(RasterInfo::of(&imported)))),
        ("values", Float32Array::from(&imported.raster.values[..]).into()),
        ("geotiff", Uint8Array::from(&formats::write_terrain(&imported.raster, &imported.rim)?[..]).into()),
    ]))
}

fn parse<T: DeserializeOwned>(name: &str, json: &str) -> Result<T> {
    let value = serde_json::from_str::<serde_json::Value>(json).map_err(|error| Error::at(name, error))?;
    serde_json::from_value(value).map_err(|error| Error::at(name, error))
}

/// `replies` maps an address to bytes, to null if there is nothing there, or to why it failed.
fn attempt(replies: &Map, call: impl FnOnce(&Replies) -> Result<JsValue, Pending>) -> Result<JsValue> {
    let reply = |address: String| {
        let reply = replies.get(&address.as_str().into());
        let reply = match reply.dyn_ref() {
            Some(bytes) => Reply::Bytes(copy_in(&address, bytes)?),
            None => reply.as_string().map_or(Reply::Missing, Reply::Failed),
        };
        Ok((address, reply))
    };
    match call(&Given(replies).names().map(reply).collect::<Result<_>>()?) {
        Ok(done) => Ok(object([("done", done)])),
        Err(Pending::Wants(addresses, shares)) => Ok(object([("wants", to_js(addresses)), ("shares", to_js(shares))])),
        Err(Pending::Error(error)) => Err(error),
    }
}

#[wasm_bindgen(js_name = placeServices)]
pub fn place_services() -> JsValue {
    to_js(place::Services::default())
}

#[wasm_bindgen(js_name = findPlace)]
pub fn find_place(name: &str, services: &str, replies: &Map) -> Result<JsValue> {
    full_engine()?;
    let services = parse("findPlace: services", services)?;
    attempt(replies, |replies| place::find(name, &services, replies).map(to_js))
}

#[wasm_bindgen(js_name = fetchPlace)]
pub fn fetch_place(request: &str, replies: &Map) -> Result<JsValue> {
    full_engine()?;
    let request = parse("fetchPlace", request)?;
    attempt(replies, |replies| {
        let (place, files) = (place::fetch(&request, replies)?, Map::new());
        place.files.iter().for_each(|(name, bytes)| copy_file_out(&files, name, bytes));
        let (scenario, credits) = (to_js(&place.scenario), to_js(&place.scenario.credits));
        Ok(object([
            ("scenario", scenario),
            ("files", files.into()),
            ("credits", credits),
            ("warnings", to_js(Warning::messages(&place.warnings))),
            ("warningDetails", to_js(place.warnings)),
        ]))
    })
}
