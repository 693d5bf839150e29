//! What a checkpoint depends on, and what it does not. `same_bits.rs` resumes every kind of flood.

use floodstep::Simulation;
use serde_json::Value;

use crate::support::{Place, Readings};

/// The text that begins the file, then the version, the checksum and the header's length.
const ENVELOPE: usize = 14 + 3 * 4;

fn valley() -> Place {
    Place::new(40, 20, 2.0, |x, y| 0.1 * (y - 20.0).abs() - 0.01 * x)
}

fn parts(checkpoint: &[u8]) -> (Value, &[u8]) {
    let length = u32::from_le_bytes(checkpoint[ENVELOPE - 4..ENVELOPE].try_into().unwrap());
    let (header, body) = checkpoint[ENVELOPE..].split_at(length as usize);
    (serde_json::from_slice(header).unwrap(), body)
}

fn edited(checkpoint: &[u8], edit: impl FnOnce(&mut Value)) -> Vec<u8> {
    let (mut header, body) = parts(checkpoint);
    edit(&mut header);
    let header = serde_json::to_vec(&header).unwrap();
    let rest = [&(header.len() as u32).to_le_bytes()[..], &header, body].concat();
    [&checkpoint[..ENVELOPE - 8], &crc32fast::hash(&rest).to_le_bytes(), &rest].concat()
}

fn bits(flood: &Simulation, layer: &str) -> Vec<u32> {
    flood.read(layer).unwrap().into_iter().map(f32::to_bits).collect()
}

/// A later release may divide the same terrain in another way. Another budget of cells stands in for that here.
#[test]
fn a_run_goes_on_with_the_triangles_or_storage_cells_that_it_was_saved_with() {
    let place = valley();
    for budget in ["mesh.cells", "solver.mesh = 'cells'\nnetwork.cells"] {
        let start =
            |cells| place.start(60.0, &format!("{budget} = {cells}\ninflow = [{{ at = [9, 20], discharge = 2 }}]"));
        let (mut earlier, mut later) = (start(200), start(80));
        let (header, other) = (parts(&earlier.save()).0, parts(&later.save()).0);
        assert_ne!(header["geometry"], other["geometry"]);
        earlier.until(20.0);
        let saved = edited(&earlier.save(), |header| header["inputs"] = other["inputs"].clone());
        later.restore("saved", &saved, &place.files).unwrap();
        earlier.until(60.0);
        later.until(60.0);
        for layer in ["depth", "max_speed", "arrival_time"] {
            assert!(bits(&later, layer) == bits(&earlier, layer), "{budget}: {layer}");
        }
        assert_eq!(parts(&later.save()).0["geometry"], header["geometry"]);
    }
}

#[test]
fn the_water_is_stored_cell_by_cell_under_its_name() {
    let place = valley();
    let saved = place.start(1.0, "initial.level = 0.5").save();
    let (header, mut body) = parts(&saved);
    let fields: Vec<(String, usize)> = serde_json::from_value(header["fields"].clone()).unwrap();
    let mut values = fields.iter().map(|(name, length)| (name, body.split_off(..4 * length).unwrap()));
    let depths = values.find(|(name, _)| *name == "depth").unwrap().1.as_chunks().0;
    let exact = place.map(|x, y| (0.5 - 0.1 * (y - 20.0).abs() + 0.01 * x).max(0.0));
    assert_eq!(depths.len(), exact.len());
    assert!(
        depths.iter().zip(exact).all(|(&bytes, exact)| (f64::from(f32::from_le_bytes(bytes)) - exact).abs() < 1e-6)
    );
}

#[test]
fn a_changed_file_or_key_is_named() {
    let with_tide = |level: f64| {
        let mut place = valley();
        place.files.insert("tide.csv".into(), format!("time_s,level_m\n0,0\n60,{level}\n").into());
        place
    };
    let keys = "edges.east = { level = 'tide.csv' }";
    let saved = with_tide(1.0).start(60.0, keys).save();
    let refusal =
        |place: Place, keys: &str| place.start(60.0, keys).restore("saved", &saved, &place.files).unwrap_err();
    assert!(refusal(with_tide(2.0), keys).to_string().contains("`tide.csv` differs"));
    assert!(
        refusal(with_tide(1.0).with("terrain.tif", |_, _| 0.0), keys).to_string().contains("`terrain.tif` differs")
    );
    assert!(refusal(with_tide(1.0), &format!("roughness.manning = 0.1\n{keys}")).to_string().contains("`roughness"));
}

#[test]
fn a_mesh_that_makes_no_sense_is_refused() {
    let place = valley();
    let mut flood = place.start(1.0, "mesh.cells = 100");
    let saved =
        edited(&flood.save(), |header| header["geometry"]["mesh"]["triangles"]["corners"][0][0] = 99_999.into());
    assert!(flood.restore("saved", &saved, &place.files).unwrap_err().to_string().contains("mesh is damaged"));
}
