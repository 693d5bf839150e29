//! Points, archives, holes and settings. `tests/api` has the forms that GDAL writes.

use std::collections::BTreeMap;
use std::io::Write;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use floodstep::formats::archive::write_zip;
use floodstep::formats::{FileKind, Import, Input, import_terrain, read_raster, sniff, write_terrain};
use floodstep::geo::Raster;
use floodstep::place::{self, Pending, Replies, Reply, Request};
use floodstep::{Scenario, Simulation};

const GRID: &str = "ncols 3\nnrows 2\nxllcorner 500\nyllcorner 200\ncellsize 2\n1.5 2 3\n4 5 6.25\n";
const POINTS: &str = "501 203 1.5\n503 203 2\n505 203 3\n501 201 4\n503 201 5\n505 201 6.25\n";

#[track_caller]
fn assert_refused(name: &str, bytes: &[u8], words: &[&str]) {
    let message = read_raster(name, bytes).expect_err(words[0]).to_string();
    assert!(message.starts_with(name) && words.iter().all(|word| message.contains(word)), "{message}");
}

fn flood(text: &str, files: &[(&str, &[u8])]) -> floodstep::Result<Simulation> {
    let files: BTreeMap<_, _> = files.iter().map(|(name, bytes)| (name.to_string(), bytes.to_vec())).collect();
    let mut flood = Simulation::new(Scenario::from_toml("a.toml", &format!("version = 1\n{text}"))?, &files, 1)?;
    flood.advance(f64::INFINITY, |_| true).map(|_| flood)
}

/// An ASCII grid of 40 × 40 cells.
fn ascii([x, y]: [f64; 2], cell_size: f64, value: impl Fn(f64, f64) -> f64) -> Vec<u8> {
    let values: Vec<_> = (0..1600).map(|cell| value(f64::from(cell % 40), f64::from(cell / 40)).to_string()).collect();
    format!("ncols 40\nnrows 40\nxllcorner {x}\nyllcorner {y}\ncellsize {cell_size}\n{}", values.join(" ")).into()
}

#[test]
fn points_on_a_lattice_are_its_cells_however_they_were_saved() {
    let numbered: String = POINTS.lines().rev().enumerate().map(|(index, line)| format!("{index} {line}\n")).collect();
    let swapped = |line: &str| {
        let words: Vec<_> = line.split(' ').collect();
        format!("{},{},{}\n", words[1], words[0], words[2])
    };
    for text in [
        POINTS.to_owned(),
        format!("\u{feff}X,Y,Z\r\n{}", POINTS.replace(' ', ",").replace('\n', "\r\n")),
        format!(
            "Survey of the yard\n\nEasting (m);Northing (m);Height (m)\n{};;\n",
            POINTS.replace(' ', ";").replace('.', ",")
        ),
        format!("# x y z\n{}", POINTS.replace(' ', "\t")),
        format!("node x y z\n{numbered}"),
        format!("northing,easting,level\n{}", POINTS.lines().map(swapped).collect::<String>()),
    ] {
        assert_eq!(read_raster("a.xyz", text.as_bytes()), read_raster("a.asc", GRID.as_bytes()), "{text}");
    }
    assert_refused("a.xyz", numbered.as_bytes(), &["4 columns", "header"]);
    assert_refused("a.xyz", POINTS.replace("5 201 6.25\n", "5 20").as_bytes(), &["line 6", "cut short"]);
    assert_refused("a.xyz", POINTS.replace("503 201", "503 2O1").as_bytes(), &["line 5", "2O1"]);
    assert_refused("a.xyz", POINTS.replacen("501", "n/a", 1).as_bytes(), &["line 1", "n/a"]);
    assert_refused("a.xyz", POINTS.replacen("501", "#REF!", 1).as_bytes(), &["line 1", "#REF!"]);
    assert_refused("a.xyz", b"x;y;z\n1.040;2.007;14\n1.013;2.090;15,75\n", &["line 3", "thousands"]);
    assert_refused("a.xyz", b"0 0 1\n0 1 1\n0 2 1\n", &["no area"]);
}

#[test]
fn a_table_of_three_columns_is_told_from_points() {
    let kind = |text: &str| sniff(&Input::from_bytes("a.csv", text.as_bytes())).unwrap();
    assert_eq!([POINTS, "x,y,z\n0,0,1\n1,5,2\n2,3,1\n"].map(kind), [FileKind::Terrain; 2]);
    assert_eq!(["0,0,1\n60,5,2\n120,3,1\n", "t,low,high\n0,0,1\n60,5,2\n"].map(kind), [FileKind::Series; 2]);
}

#[test]
fn scattered_points_are_gridded_by_inverse_distance() {
    let mut random = fastrand::Rng::with_seed(5);
    let points: Vec<_> = (0..900).map(|_| [random.f64() * 300.0, random.f64() * 200.0, random.f64() * 9.0]).collect();
    let text: String = points.iter().map(|[x, y, z]| format!("{x} {y} {z}\n")).collect();
    let Raster { grid, values } = read_raster("a.xyz", text.as_bytes()).unwrap();
    assert_relative_eq!(grid.cell_size, (300.0 * 200.0 / 900f64).sqrt(), max_relative = 0.02);
    for (cell, &value) in values.iter().enumerate() {
        // Shepard's formula over the eight nearest, found by looking at all.
        let [x, y] = grid.centre(cell);
        let mut weights: Vec<_> =
            points.iter().map(|point| (1.0 / ((point[0] - x).powi(2) + (point[1] - y).powi(2)), point[2])).collect();
        weights.sort_by(|a, b| b.0.total_cmp(&a.0));
        let sum = |term: fn(&(f64, f64)) -> f64| weights[..8].iter().map(term).sum::<f64>();
        assert_abs_diff_eq!(f64::from(value), sum(|near| near.0 * near.1) / sum(|near| near.0), epsilon = 1e-5);
    }
}

#[test]
fn small_holes_in_a_plane_are_restored_and_others_are_left() {
    let plane = |x: f64, y: f64| 0.5 * x - 0.25 * y;
    let is_large = |x: f64, y: f64| (20.0..25.0).contains(&x) && (20.0..25.0).contains(&y);
    let is_small = |x: f64, y: f64| ((5.0..9.0).contains(&x) && y == 7.0) || (x == 6.0 && y < 11.0 && y > 7.0);
    let bytes =
        ascii(
            [0.0; 2],
            1.0,
            |x, y| if is_small(x, y) || is_large(x, y) || x + y == 0.0 { -9999.0 } else { plane(x, y) },
        );
    let import = Import { fill_holes: 24, ..Import::default() };
    let filled = import_terrain(vec![Input::from_bytes("a.asc", bytes)], &import, &mut |_| {}).unwrap();
    for (cell, &value) in filled.raster.values.iter().enumerate() {
        let (x, y) = ((cell % 40) as f64, (cell / 40) as f64);
        assert!(if is_large(x, y) || cell == 0 { value.is_nan() } else { f64::from(value) == plane(x, y) }, "{x}, {y}");
    }
}

#[test]
fn a_doubtful_mark_is_ground_only_among_heights_like_it() {
    let with = |height: f64| {
        read_raster("a.asc", &ascii([0.0; 2], 1.0, |x, _| if x == 0.0 { -999.0 } else { height })).unwrap()
    };
    assert!(with(12.0).values[0].is_nan());
    assert_eq!(with(-1100.0).values[0], -999.0);
}

#[test]
fn archives_that_are_vast_false_nested_or_cut_off_are_refused() {
    let zip = |name, bytes: &[u8]| write_zip([(name, bytes)]).unwrap();
    let honest = zip("a.asc", GRID.as_bytes());
    assert_eq!(read_raster("a.zip", &zip("inner.zip", &honest)), read_raster("a.asc", GRID.as_bytes()));
    assert_refused("a.zip", &zip("b.zip", &zip("c.zip", &honest)), &["nested"]);
    for length in 4..honest.len() {
        assert_refused("a.zip", &honest[..length], &["cut short"]);
    }
    // The unpacked size is 24 bytes into an entry of the central directory.
    let claiming = |size: u32| {
        let (mut bytes, at) = (honest.clone(), honest.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap() + 24);
        bytes[at..at + 4].copy_from_slice(&size.to_le_bytes());
        bytes
    };
    assert_refused("a.zip", &claiming(4_000_000_000), &["unpacks to 4.0 GB"]);
    assert_refused("a.zip", &claiming(60), &["larger than its declared"]);

    let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    packed.write_all(GRID.as_bytes()).unwrap();
    let packed = packed.finish().unwrap();
    assert!((4..packed.len()).all(|length| read_raster("a.asc.gz", &packed[..length]).is_err()));
}

#[test]
fn an_srtm_tile_needs_its_name_and_its_whole_size() {
    assert_refused("N54W002.hgt", &[0; 100_000], &["cut short"]);
    assert_refused("tile.hgt", &vec![0; 2 * 1201 * 1201], &["N54W002.hgt"]);
}

#[test]
fn points_are_in_the_terrains_own_feet_or_degrees_and_lengths_in_metres() {
    let feet = ascii([10_000.0, 20_000.0], 10.0, |x, _| 100.0 + x);
    let text = "duration = 1\nterrain = { file = 'a.asc', horizontal_unit = 'ft', vertical_unit = 'ft' }\n\
                initial.depth = 'depth.asc'\nedges.all = 'wall'\n[[gauge]]\nat = [10055, 20200]";
    let depth = ascii([10_000.0, 20_000.0], 10.0, |_, _| 0.5);
    let run = flood(text, &[("a.asc", &feet), ("depth.asc", &depth)]).unwrap();
    assert_relative_eq!(run.gauge_rows()[0].level_m, 105.0 * 0.3048 + 0.5);
    assert_relative_eq!(run.summary(0.0).volume_m3.initial, 0.5 * (400.0 * 0.3048f64).powi(2), max_relative = 1e-6);

    let degrees = ascii([-1.62, 54.97], 0.0005, |x, _| 100.0 + x);
    let at = |point: &str| {
        flood(
            &format!("duration = 1\nterrain = {{ file = 'a.asc', crs = 'EPSG:4326' }}\n[[gauge]]\nat = {point}"),
            &[("a.asc", &degrees)],
        )
    };
    let run = at("[-1.60975, 54.98]").unwrap();
    assert_abs_diff_eq!(run.gauge_rows()[0].level_m, 120.0, epsilon = 0.51);
    let in_metres = at(&format!("{:?}", run.scenario().gauge[0].at.unwrap())).unwrap();
    assert_eq!(in_metres.gauge_rows(), run.gauge_rows());
    assert!(at("[54.98, -1.61]").err().unwrap().to_string().contains("east, then north"));
}

#[test]
fn water_leaves_a_reprojected_terrain_by_its_own_sides_even_after_an_import() {
    let files = [("a.asc", &ascii([-0.5, 60.0], 0.0001, |x, _| 50.0 - 0.2 * x)[..])];
    let kept = |terrain: &str, edges: &str, files: &[(&str, &[u8])]| {
        let text =
            format!("duration = 1500\nterrain = {terrain}\nedges = {edges}\nrain.intensity = [[0, 100], [300, 100]]");
        let volumes = flood(&text, files).unwrap().summary(0.0).volume_m3;
        1.0 - volumes.outflow / volumes.inflow
    };
    let (terrain, east_only) = ("{ file = 'a.asc', crs = 'EPSG:4326' }", "{ all = 'wall', east = 'open' }");
    assert!(kept(terrain, east_only, &files) < 0.15);
    assert!(kept(terrain, "{ all = 'open', east = 'wall' }", &files) > 0.5);

    let import = Import { crs: Some(floodstep::geo::Crs::wgs84()), ..Import::default() };
    let imported = import_terrain(vec![Input::from_bytes("a.asc", files[0].1)], &import, &mut |_| {}).unwrap();
    let saved = write_terrain(&imported.raster, &imported.rim).unwrap();
    assert_eq!(kept("{ file = 'a.tif' }", east_only, &[("a.tif", &saved)]), kept(terrain, east_only, &files));

    let clipped = [("a.asc", &ascii([0.0; 2], 5.0, |x, _| if x > 35.0 { -9999.0 } else { 50.0 - 0.2 * x })[..])];
    assert_eq!(kept("{ file = 'a.asc' }", east_only, &clipped), 1.0);
    assert!(kept("{ file = 'a.asc' }", "{ all = 'wall', no_data = 'open' }", &clipped) < 0.15);
}

#[test]
fn a_webp_tile_gives_the_height_of_terrariums_formula() {
    let mut tile = Vec::new();
    image_webp::WebPEncoder::new(&mut tile)
        .encode(&[137, 219, 68].repeat(64 * 64), 64, 64, image_webp::ColorType::Rgb8)
        .unwrap();
    let request = Request { degrees: [10.0, 46.0, 10.01, 46.01], buildings: Some(false), ..Request::default() };
    let mut replies = Replies::new();
    let place = loop {
        match place::fetch(&request, &replies) {
            Ok(place) => break place,
            Err(Pending::Wants(addresses, _)) => {
                replies.extend(addresses.into_iter().map(|address| (address, Reply::Bytes(tile.clone()))))
            }
            Err(Pending::Error(error)) => panic!("{error}"),
        }
    };
    let heights = read_raster("terrain.tif", &place.files["terrain.tif"]).unwrap().values;
    assert!(heights.iter().all(|&height| height == 256.0 * 137.0 + 219.0 + 68.0 / 256.0 - 32768.0));
}
