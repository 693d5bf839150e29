//! Turns a checkpoint of version 1 into one of today's. All that only version 1 needs belongs in this file.
//!
//! Version 1 is a dump of the solver's blocks. It holds no mesh and no storage cells, and knows its inputs by a checksum of
//! the bed, roughness and water at the start. So it can be read only beside the model that version 1 built from those
//! inputs, which [`as_released`] gives. The tests resume checkpoints that version 1 made, on every solver.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::file::{Opened, damaged, floats};
use super::{Checkpoint, Header, Simulation, State, mismatch};
use crate::Result;
use crate::model::Model;
use crate::model::transport::{Dike, SedimentModel};
use crate::scenario::{Files, without_folders};
use crate::solver::{self, Fields, Started};

/// Cells were stored in blocks of this many, in rows with a wall at each end. A wall had this bed (m).
const BLOCK: usize = 16;
const WALL: f32 = 1e6;
const TRIANGLES_A_ROW: usize = 254;

/// The fields of each kind of block, in the order of the file, by today's names.
const WATER: &str = "depth u v friction_drag depth_residual bed";
const PEAKS: &str = "peak_depth peak_time peak_speed_squared peak_discharge_squared";
const THRESHOLDS: &str = "threshold_depth threshold_speed_squared";
const WETTING: &str = "arrival_time wet_time rise_rate window_depth";
/// The transport's planes, for each pollutant, for each fraction, and for the bed.
const POLLUTANT: &str = "concentration concentration_residual deposited deposited_residual peak arrival";
const FRACTION: &str = "suspended_load suspended_load_residual bed_load bed_load_residual bed_change bed_change_residual \
                        layer_0 layer_1 layer_2 layer_3";
const BED: &str = "erodible change change_residual peak_level load residual";

/// The model that version 1 built from a simulation's inputs, and its solver at the start.
///
/// Today's code still builds the same. A change to the starting bed, roughness or water, to the mesher, or to the division
/// into storage cells must keep version 1's way within reach of this function. The run then goes on with the corrected
/// model, on the cells and the bed that were saved.
fn as_released(simulation: &Simulation, files: &dyn Files) -> Result<(Model, Started)> {
    let (model, initial) = simulation.model.rebuilt(files, solver::platform(simulation.options.most_cells), None)?;
    let started = solver::for_method(model.method).1(&model, &initial)?;
    Ok((model, started))
}

pub fn migrate(name: &str, opened: &Opened, simulation: &Simulation, files: &dyn Files) -> Result<Checkpoint<'static>> {
    let old: Value = serde_json::from_slice(opened.header).map_err(|_| damaged(name))?;
    let (model, start) = as_released(simulation, files)?;
    if !fingerprints(&model, &start).iter().any(|&fingerprint| old["fingerprint"] == fingerprint) {
        return Err(mismatch(name, None));
    }
    let state = state(&old, &model).ok_or_else(|| damaged(name))?;
    let mut saved =
        fields(&old, opened.body, &model, simulation, state.snapshots.len()).ok_or_else(|| damaged(name))?;
    saved.insert("datum".into(), vec![start.0.surface().datum()]);
    let fields = saved.iter().map(|(name, values)| (name.clone(), values.len())).collect();
    let body: Vec<_> = saved.into_values().flatten().flat_map(f32::to_le_bytes).collect();
    let header = Header { inputs: simulation.model.fingerprint(), geometry: model.geometry(), state, fields };
    Ok(Checkpoint { header, body: body.into() })
}

/// The cells in a row, the rows, and the blocks in a row.
fn layout(model: &Model) -> [usize; 3] {
    let width = if model.mesh.is_some() { TRIANGLES_A_ROW } else { model.grid.width };
    [width, model.cells.count().div_ceil(width), (width + 2).div_ceil(BLOCK)]
}

/// The cell at a column of a row; none for a wall.
fn cell_at(model: &Model, row: usize, column: usize) -> Option<usize> {
    let width = layout(model)[0];
    (1..=width).contains(&column).then(|| row * width + column - 1).filter(|&cell| cell < model.cells.count())
}

fn names(prefix: &str, list: &str) -> Vec<String> {
    list.split_whitespace().map(|name| format!("{prefix}{name}")).collect()
}

fn planes(model: &Model) -> Vec<String> {
    let pollutants = (0..model.pollutants().len()).flat_map(|index| names(&format!("pollutant_{index}."), POLLUTANT));
    let fractions = 0..model.sediment().map_or(0, |sediment| sediment.grains.len());
    let fractions = fractions.flat_map(|index| names(&format!("fraction_{index}."), FRACTION));
    let dike = match model.transport.as_ref().and_then(|transport| transport.materials.dike) {
        Some(Dike::Granular(_)) => "sliding",
        Some(Dike::NonHydrostatic) => "vertical_velocity vertical_velocity_residual pressure_head",
        _ => "",
    };
    let bed = names("bed.", if model.sediment().is_some() { BED } else { "" });
    pollutants.chain(fractions).chain(bed).chain(names("dike.", dike)).collect()
}

fn field(part: &dyn Fields, name: &str) -> Vec<f32> {
    part.fields().iter().position(|field| field.0 == name).map_or(Vec::new(), |index| part.field(index))
}

/// The checksums of the scenario's text and the start. The first leaves out the folders of files; the earliest
/// checkpoints have the second.
fn fingerprints(model: &Model, (solver, coupled): &Started) -> [u32; 2] {
    let ([_, rows, blocks], surface, mut start) = (layout(model), solver.surface(), crc32fast::Hasher::new());
    let mut hash = |row: Option<usize>, columns: std::ops::Range<usize>, values: &[f32], wall: f32| {
        let cells = columns.map(|column| values.get(cell_at(model, row?, column)?));
        start.update(&Vec::from_iter(cells.flat_map(|value| value.unwrap_or(&wall).to_le_bytes())));
    };
    let roughness = (0..model.cells.count()).map(|cell| surface.cell(cell).roughness).collect();
    let ground = [(field(surface, "bed"), WALL), (roughness, 0.0), (field(surface, "depth"), 0.0)];
    for (row, block) in (0..rows).flat_map(|row| (0..blocks).map(move |block| (row, block))) {
        ground.iter().for_each(|(values, wall)| hash(Some(row), block * BLOCK..(block + 1) * BLOCK, values, *wall));
    }
    if let Some(transport) = &coupled.transport {
        let wall =
            |name: &str| [("arrival", -1.0), ("peak_level", f32::MIN)].into_iter().find(|(end, _)| name.ends_with(end));
        let planes = Vec::from_iter(
            planes(model).iter().map(|name| (field(transport, name), wall(name).map_or(0.0, |one| one.1))),
        );
        // There was also a row of walls at each end, and a block of padding at each end of every row.
        for row in (0..rows + 2).map(|row| row.checked_sub(1)) {
            hash(None, 0..BLOCK, &[], 0.0);
            planes.iter().for_each(|(values, wall)| hash(row, 0..blocks * BLOCK, values, *wall));
            hash(None, 0..BLOCK, &[], 0.0);
        }
    }
    let text = model.scenario().fixed_part().without_exports().to_toml();
    [&without_folders(&text), &text].map(|text| {
        let mut whole = crc32fast::Hasher::new();
        whole.update(text.as_bytes());
        whole.combine(&start);
        whole.finalize()
    })
}

/// The body's values by today's names, cell by cell.
fn fields(
    old: &Value,
    mut body: &[u8],
    model: &Model,
    simulation: &Simulation,
    snapshots: usize,
) -> Option<BTreeMap<String, Vec<f32>>> {
    let ([width, rows, blocks], count) = (layout(model), model.cells.count());
    let mut fields = BTreeMap::<String, Vec<f32>>::new();
    let mut put = |name: &str, row: Option<usize>, first_column: usize, values: Vec<f32>| {
        let field = fields.entry(name.into()).or_insert_with(|| vec![0.0; count]);
        let cells = (first_column..).map(|column| cell_at(model, row?, column));
        cells.zip(values).for_each(|(cell, value)| cell.into_iter().for_each(|cell| field[cell] = value));
    };
    let hazards = |kind: &str| {
        let all = simulation.records.maxima.fields().into_iter().map(|(name, _)| name);
        all.filter(|name| name.starts_with(kind)).collect()
    };
    let kinds = [WATER, PEAKS, THRESHOLDS, WETTING].map(|list| names("", list)).into_iter();
    let kinds: Vec<Vec<String>> = kinds.chain([hazards("degree_"), hazards("score_")]).collect();
    for row in 0..rows {
        let has_soil =
            (0..=width).filter_map(|column| cell_at(model, row, column)).any(|cell| model.soil(cell).is_some());
        for kind in kinds.iter().chain(&has_soil.then(|| names("", "infiltrated"))) {
            for (block, name) in (0..blocks).flat_map(|block| kind.iter().map(move |name| (block, name))) {
                put(name, Some(row), block * BLOCK, floats(body.split_off(..4 * BLOCK)?));
            }
        }
        let bits =
            body.split_off(..2 * blocks)?.iter().flat_map(|byte| (0..8).map(move |bit| f32::from(byte >> bit & 1)));
        put("is_flooded", Some(row), 0, bits.collect());
    }
    let maps = (0..snapshots).flat_map(|index| names(&format!("snapshot_{index}."), "depth speed"));
    let maps: Vec<_> = maps.map(|name| Some((name, floats(body.split_off(..4 * count)?)))).collect::<Option<_>>()?;
    for row in (0..rows + 2).map(|row| row.checked_sub(1)).filter(|_| model.transport.is_some()) {
        body.split_off(..4 * BLOCK)?;
        for name in planes(model) {
            put(&name, row, 0, floats(body.split_off(..4 * BLOCK * blocks)?));
        }
        body.split_off(..4 * BLOCK)?;
    }
    let speeds: Vec<u32> = serde_json::from_value(old["signal_speeds"].clone()).ok()?;
    let (row, speed) = speeds.into_iter().map(f32::from_bits).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    fields.extend(maps.into_iter().chain([("fastest_signal".into(), vec![speed, (row * width) as f32])]));
    body.is_empty().then_some(fields)
}

/// The header, by today's names. The earliest checkpoints lack some parts, which then take their defaults.
fn state(old: &Value, model: &Model) -> Option<State> {
    let (state, log, impact) = (&old["state"], &old["state"]["step_log"], &old["state"]["impact"]);
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let thinned = |old: &Value, halvings: &str| json!({ "rows": list(&old["pages"]), "offered": old["rows"].as_u64().unwrap_or(0), "halvings": old[halvings].as_u64().unwrap_or(0) });
    // The structures were listed by their order, and are now known by their names.
    let mut structures = json!(model.structures.at(state["time"].as_f64()?).states_after(Default::default()));
    for (kind, key, values) in
        [("gates", "is_on", "gates_on"), ("pumps", "is_on", "pumps_on"), ("breaches", "failure", "failures")]
    {
        structures[kind].as_array_mut()?.iter_mut().zip(list(&old[values])).for_each(|(one, value)| one[key] = value);
    }
    let transport = model.transport.as_ref().map(|_| {
        let releases = state["carried"]["releases"].as_object().cloned().unwrap_or_default();
        json!({ "accounts": list(&state["carried"]["accounts"]), "releases": releases })
    });
    let network = state.get("network").map(|old| {
        let masses: BTreeMap<usize, Value> = serde_json::from_value(old["masses"].clone()).unwrap_or_default();
        // They were added in the first step.
        let coupled = model.sediment().filter(|sediment| sediment.material.model != SedimentModel::Exner);
        let count = model.pollutants().len() + coupled.map_or(0, |sediment| 2 * sediment.grains.len());
        let none = json!(vec![0.0; list(&old["deposits"]).len()]);
        json!({
            "water": old["water"], "deposits": old["deposits"], "iterations": old["iterations"], "halvings": old["halvings"],
            "masses": Vec::from_iter(masses.into_values().chain(std::iter::repeat(none)).take(count)),
            "bed_loads": Vec::from_iter(list(&old["passed"]).iter().map(|link| link["bed_load"].clone())),
        })
    });
    let objects =
        list(&old["objects"]).into_iter().map(|group| json!({ "entry": group["given"], "members": group["members"] }));
    let network_log = state
        .get("network")
        .map(|old| json!({ "levels": old["levels"], "links": old["passed"], "past": thinned(old, "thinnings") }));
    let ledger = &state["ledger"];
    let new = json!({
        "time": state["time"],
        "step_log": {
            "lengths": log["steps"], "courants": log["courants"], "limited_by": log["limited_by"],
            "drained": log["rationed"], "tightest": log["tightest"], "cell_steps": log["updates"].as_u64().unwrap_or(0),
        },
        "ledger": { "initial": ledger["initial"], "accounts": ledger["accounts"], "past": thinned(&ledger["past"], "halvings") },
        "structures": structures,
        "coupled": { "transport": transport, "network": network },
        "logs": {
            "window_start": state["window_start"], "earlier_levels": state["cut_levels"],
            "gauge_rows": state["gauge_rows"], "section_rows": state["section_rows"], "sections": old["sections"],
            "force_rows": list(&impact["force_rows"]), "force_peaks": list(&impact["force_peaks"]),
            "buildings": list(&impact["buildings"]), "exposure_rows": list(&impact["exposure_rows"]),
            "objects": Vec::from_iter(objects), "network": network_log,
        },
        "snapshots": old["snapshots"],
    });
    // By way of text, as version 2 is read. A second route would be compiled for every type in the state.
    serde_json::from_slice(new.to_string().as_bytes()).ok()
}
