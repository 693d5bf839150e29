//! Hands bytes to each parser as a user's file would reach it. `tests/usage/fuzzed.rs` replays what fuzzing has found.

use floodstep::formats::{self, Import, Input, Purpose, Quantity, import_terrain, read_vectors, vector_tile};
use floodstep::geo::{Crs, Grid, Transform};
use floodstep::place::{self, Pending, Replies, Reply, Request};
use floodstep::scenario::Project;
use floodstep::study::{Plan, Study};

/// Parts the files of a format that has several.
const BETWEEN: &[u8] = b"\n--next--\n";

fn files<'a>(names: &[&str], mut bytes: &'a [u8]) -> Vec<Input<'a>> {
    let next = |name: &&str| {
        let end = bytes.windows(BETWEEN.len()).position(|mark| mark == BETWEEN).unwrap_or(bytes.len());
        let file = &bytes[..end];
        bytes = bytes.get(end + BETWEEN.len()..).unwrap_or_default();
        Input::from_bytes(name, file)
    };
    names.iter().map(next).filter(|file| file.size > 0).collect()
}

fn terrain(files: Vec<Input>) {
    let import = Import { most_cells: 2000, purpose: Purpose::Describe, fill_holes: 9, ..Import::default() };
    if let Ok(imported) = import_terrain(files, &import, &mut |_| {}) {
        assert_eq!(imported.raster.values.len(), imported.raster.grid.cells());
        formats::write_terrain(&imported.raster, &imported.rim).unwrap();
    }
}

fn vectors(files: Vec<Input>) {
    let grid = Grid { width: 50, height: 50, cell_size: 2.0, west: 0.0, north: 100.0, crs: Crs::default() };
    let Ok(layer) = read_vectors(files) else { return };
    layer.info();
    for placed in layer.on(&grid, &grid.crs).unwrap_or_default() {
        grid.cells_inside(&placed.part.polygon().unwrap_or_default());
    }
}

/// Every tile of a small place is these bytes.
fn terrarium(bytes: &[u8]) {
    let request = Request { degrees: [10.0, 46.0, 10.0007, 46.0005], cell_size: Some(10.0), ..Request::default() };
    let mut replies = Replies::new();
    while let Err(Pending::Wants(addresses, _)) = place::fetch(&request, &replies) {
        replies.extend(addresses.into_iter().map(|address| (address, Reply::Bytes(bytes.to_vec()))));
    }
}

pub fn feed(target: &str, bytes: &[u8]) {
    let text = || String::from_utf8_lossy(bytes);
    match target {
        "geotiff" => terrain(files(&["a.tif", "a.tfw"], bytes)),
        "ascii_grid" => terrain(files(&["a.asc", "a.prj"], bytes)),
        "points" => {
            drop(formats::sniff(&Input::from_bytes("a.csv", bytes)));
            terrain(files(&["a.xyz"], bytes));
        }
        // Its content cannot be wrong, but for its length.
        "hgt" => terrain(vec![Input::new(&format!("{}.hgt", text()), 2 * 1201 * 1201, |_| {
            Ok(Box::new(std::io::Cursor::new([0; 4096])))
        })]),
        "selafin" => terrain(files(&["a.slf"], bytes)),
        "gmsh" => terrain(files(&["a.msh"], bytes)),
        "sms" => terrain(files(&["a.2dm"], bytes)),
        "archive" => drop((formats::inspect("a.zip", bytes), Project::open(&Input::from_bytes("a.zip", bytes)))),
        "prj" => {
            let transform =
                Crs::parse(&text()).inspect(|crs| drop(crs.name())).and_then(|crs| Transform::new(&crs, &Crs::wgs84()));
            transform.map(|transform| transform.apply([1000.0, 50.0]));
        }
        "geojson" => vectors(files(&["a.geojson"], bytes)),
        "shapefile" => vectors(files(&["a.shp", "a.dbf", "a.cpg"], bytes)),
        "vector_tile" => drop(vector_tile::read_polygons("a.pbf", bytes, "building")),
        "terrarium" => terrarium(bytes),
        "series" => drop((
            formats::inspect("a.csv", bytes),
            formats::read_series("a.csv", bytes, Quantity::Rain),
            formats::read_rating("a.csv", bytes),
        )),
        "scenario" => drop(floodstep::Scenario::from_toml("a.toml", &text()).map(|scenario| scenario.to_toml())),
        "swmm" => {
            if let Ok(imported) = floodstep::scenario::import_swmm("a.inp", bytes, None) {
                floodstep::Scenario::from_toml("a.toml", &imported.scenario).unwrap();
            }
        }
        "study" => {
            let scenario =
                floodstep::Scenario::from_toml("a.toml", include_str!("../../fixtures/study-1/scenario.toml")).unwrap();
            drop(Study::from_toml("a.toml", &text()).and_then(|study| Plan::new(study, &scenario)));
        }
        "link" => drop(floodstep::scenario::Link::open(&text())),
        _ => panic!("there is no fuzz target {target}"),
    }
}
