//! The tables that the worker fetches for the engine.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = supplyTables)]
pub fn supply_tables(bytes: Vec<u8>) -> bool {
    crate::tables::supply(bytes)
}

#[wasm_bindgen(js_name = missedTables)]
pub fn missed_tables() -> bool {
    crate::tables::take_miss()
}
