//! A look at a series before it is used.

use js_sys::Map;
use wasm_bindgen::prelude::*;

use super::files::Given;
use super::to_js;
use crate::Result;
use crate::scenario::{self, STORM_PROFILES, options_from_json};
use crate::small::full_engine;

/// `series` and `quantity` are JSON.
#[wasm_bindgen(js_name = previewSeries)]
pub fn preview_series(series: &str, files: &Map, quantity: &str) -> Result<JsValue> {
    full_engine()?;
    let (series, quantity) = (options_from_json("series", series)?, options_from_json("quantity", quantity)?);
    scenario::preview_series(&series, &Given(files), quantity).map(to_js)
}

#[wasm_bindgen(js_name = stormProfiles)]
pub fn storm_profiles() -> JsValue {
    to_js(STORM_PROFILES)
}
