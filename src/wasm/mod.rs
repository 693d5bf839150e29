//! The WebAssembly shell, which only forwards. Its one caller is the npm package's worker.
//!
//! A refusal is thrown as a plain object, and leaves the engine usable. Anything else that is thrown means a crash.

mod files;
mod impact;
mod import;
mod project;
mod scenario;
mod series;
mod study;

use files::Given;
use js_sys::{Map, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;
#[cfg(feature = "threads")]
use wasm_bindgen_rayon as _;

use crate::geo::Grid;
use crate::physics::lanes::Simd;
use crate::scenario::{Scenario, examples, options_from_json};
use crate::simulation::Simulation;
use crate::small::full_engine;
use crate::{Error, Result};

/// The most that a whole run takes, with its outputs. `npm run bench -- memory` measures it.
const BYTES_PER_CELL: f64 = 120.0;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: web_sys::Performance;
}

fn now_ms() -> f64 {
    PERFORMANCE.with(web_sys::Performance::now)
}

/// A panic throws its own message, so that a bare trap is left to mean that memory ran out.
#[wasm_bindgen(js_name = reportPanics)]
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        wasm_bindgen::throw_str(&panic.to_string());
    }));
}

#[wasm_bindgen(js_name = supplyTables)]
pub fn supply_tables(bytes: Vec<u8>) -> bool {
    crate::tables::supply(bytes)
}

#[wasm_bindgen(js_name = neededFullEngine)]
pub fn needed_full_engine() -> bool {
    crate::small::needed_full_engine()
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(error)
    }
}

fn to_js(value: impl Serialize) -> JsValue {
    let plain_objects = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&plain_objects).expect("the engine's types fit JavaScript's")
}

fn parse_scenario(text: &str, is_json: bool) -> Result<Scenario> {
    if is_json {
        Scenario::from_value(serde_json::from_str(text).map_err(|problem| Error::at("scenario", problem))?)
    } else {
        Scenario::from_toml("scenario", text)
    }
}

/// Refuses what memory cannot hold, where a plain allocation would crash and lose the flood.
fn reserve(name: &str, length: usize) -> Result<Vec<u8>> {
    let mut room = Vec::new();
    room.try_reserve_exact(length).map_err(|_| {
        let advice = "Use a smaller terrain or larger cells, or the command line.";
        Error::at(name, format!("{} MB will not fit in this device's memory. {advice}", length.div_ceil(1_000_000)))
    })?;
    Ok(room)
}

fn copy_in(name: &str, bytes: &Uint8Array) -> Result<Vec<u8>> {
    let length = bytes.length() as usize;
    let mut copy = reserve(name, length)?;
    copy.resize(length, 0);
    bytes.copy_to(&mut copy);
    Ok(copy)
}

fn copy_file_out(files: &Map, name: &str, bytes: &[u8]) {
    files.set(&name.into(), &Uint8Array::from(bytes));
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct GridInfo {
    width: usize,
    height: usize,
    cell_size: f64,
    west: f64,
    north: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    epsg: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<f64>,
}

#[wasm_bindgen]
pub struct Flood {
    simulation: Simulation,
    /// Time spent stepping.
    wall_s: f64,
}

#[wasm_bindgen]
impl Flood {
    /// `memory_bytes` is as much as the device can spare.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, is_json: bool, files: &Map, threads: usize, memory_bytes: f64) -> Result<Flood> {
        let (scenario, most_cells) = (parse_scenario(scenario, is_json)?, (memory_bytes / BYTES_PER_CELL) as usize);
        let simulation = Simulation::within(scenario, &Given(files), threads, Simd::widest(), most_cells)?;
        Ok(Flood { simulation, wall_s: 0.0 })
    }

    /// Steps to the simulated time `until`, for at most about `wall_ms`.
    pub fn advance(&mut self, until: f64, wall_ms: f64) -> Result<JsValue> {
        let start = now_ms();
        let progress = self.simulation.advance(until, |_| now_ms() - start < wall_ms);
        self.wall_s += (now_ms() - start) / 1000.0;
        progress.map(to_js)
    }

    pub fn progress(&self) -> JsValue {
        to_js(self.simulation.progress())
    }

    pub fn threads(&self) -> usize {
        self.simulation.threads()
    }

    pub fn grid(&self) -> JsValue {
        let &Grid { width, height, cell_size, west, north, ref crs } = self.simulation.grid();
        to_js(GridInfo {
            width,
            height,
            cell_size,
            west,
            north,
            epsg: crs.epsg,
            unit: Some(crs.unit).filter(|&unit| unit != 1.0),
        })
    }

    pub fn scenario(&self) -> JsValue {
        to_js(self.simulation.scenario())
    }

    pub fn warnings(&self) -> JsValue {
        to_js(self.simulation.warning_details())
    }

    pub fn layers(&self) -> JsValue {
        to_js(self.simulation.layers())
    }

    #[wasm_bindgen(js_name = landClasses)]
    pub fn land_classes(&self) -> JsValue {
        to_js(self.simulation.land_classes())
    }

    /// A copy, because a view of the engine's memory would go stale when that grows.
    pub fn read(&self, layer: &str) -> Result<Vec<f32>> {
        self.simulation.read(layer)
    }

    /// The values, and the time of the frame that they are from.
    pub fn recall(&self, layer: &str, time: f64) -> Result<Vec<JsValue>> {
        let (values, time) = self.simulation.recall(layer, time)?;
        Ok(vec![js_sys::Float32Array::from(&values[..]).into(), time.into()])
    }

    pub fn solver(&self) -> String {
        self.simulation.solver_name().into()
    }

    /// The nodes and the triangles, or nothing.
    pub fn mesh(&self) -> Vec<JsValue> {
        let Some(elements) = self.simulation.mesh().map(|mesh| &mesh.elements) else { return Vec::new() };
        let nodes = js_sys::Float64Array::from(elements.nodes.as_flattened());
        vec![nodes.into(), js_sys::Uint32Array::from(elements.corners.as_flattened()).into()]
    }

    #[wasm_bindgen(js_name = readCells)]
    pub fn read_cells(&self, layer: &str) -> Result<Vec<f32>> {
        self.simulation.read_cells(layer)
    }

    pub fn overview(&self) -> JsValue {
        to_js(self.simulation.overview())
    }

    pub fn sample(&self, x: f64, y: f64) -> JsValue {
        to_js(self.simulation.sample([x, y]))
    }

    pub fn summary(&self) -> JsValue {
        to_js(self.simulation.summary(self.wall_s))
    }

    pub fn features(&self) -> JsValue {
        to_js(self.simulation.features())
    }

    pub fn gauges(&self) -> JsValue {
        to_js(self.simulation.gauge_rows())
    }

    pub fn sections(&self) -> JsValue {
        to_js(self.simulation.section_rows())
    }

    /// `choice` is JSON.
    pub fn outputs(&self, choice: &str) -> Result<Map> {
        full_engine()?;
        let files = Map::new();
        for export in self.simulation.exports(&options_from_json("outputs", choice)?)? {
            let parts = self.simulation.export(&export, self.wall_s)?;
            let (file, mut filled) = (Uint8Array::new_with_length(parts.iter().map(|part| part.len() as u32).sum()), 0);
            for part in parts {
                file.subarray(filled, filled + part.len() as u32).copy_from(&part);
                filled += part.len() as u32;
            }
            files.set(&export.name.into(), &file);
        }
        Ok(files)
    }

    pub fn update(&mut self, scenario: &str, is_json: bool, files: &Map) -> Result<()> {
        self.simulation.update(parse_scenario(scenario, is_json)?, &Given(files))
    }

    pub fn save(&self) -> Result<Vec<u8>> {
        full_engine()?;
        // Taken and given back, as a trial. The compiler would otherwise leave it out.
        drop(std::hint::black_box(reserve("checkpoint", self.simulation.saved_bytes())?));
        Ok(self.simulation.save())
    }

    pub fn restore(&mut self, checkpoint: &Uint8Array, files: &Map) -> Result<()> {
        full_engine()?;
        self.simulation.restore("checkpoint", &copy_in("checkpoint", checkpoint)?, &Given(files))
    }
}

#[wasm_bindgen]
pub fn examples() -> JsValue {
    to_js(examples::list())
}

/// Puts the example's files into `files`, and returns its scenario.
#[wasm_bindgen(js_name = loadExample)]
pub fn load_example(name: &str, files: &Map) -> Result<String> {
    let example = examples::load(name)?;
    for (name, bytes) in &example.files {
        copy_file_out(files, name, bytes);
    }
    Ok(example.scenario)
}

#[wasm_bindgen(js_name = scenarioToToml)]
pub fn scenario_to_toml(scenario: &str, is_json: bool) -> Result<String> {
    Ok(parse_scenario(scenario, is_json)?.to_toml())
}
