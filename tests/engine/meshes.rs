//! The meshes that Floodstep makes, and those that it reads.

use std::fmt::Write;

use approx::assert_relative_eq;
use floodstep::Simulation;
use floodstep::formats::{Input, read_mesh};
use floodstep::geo::{Mesh, Point, distance, nearest_point};

use crate::support::*;

/// A 2dm file for a rectangle: squares of about this `side`, with their nodes moved and cut along either diagonal.
pub fn irregular(extent: [f64; 2], side: f64, seed: u64) -> String {
    let ([columns, rows], mut random) =
        (extent.map(|length| (length / side).round() as usize), fastrand::Rng::with_seed(seed));
    let (mut text, node) = ("MESH2D\n".to_owned(), |column: usize, row: usize| row * (columns + 1) + column + 1);
    for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
        let [x, y] = [(column, columns, extent[0]), (row, rows, extent[1])].map(|(place, count, length)| {
            (place as f64 + if place % count == 0 { 0.0 } else { 0.44 * (random.f64() - 0.5) }) * length / count as f64
        });
        writeln!(text, "ND {} {x} {y} {}", node(column, row), 0.01 * x).unwrap();
        if row < rows && column < columns {
            let mut corners =
                [node(column, row), node(column + 1, row), node(column + 1, row + 1), node(column, row + 1)];
            corners.rotate_left(random.usize(0..2));
            let ([a, b, c, d], number) = (corners, 2 * (row * columns + column));
            writeln!(text, "E3T {} {a} {b} {c} 1\nE3T {} {a} {c} {d} 1", number + 1, number + 2).unwrap();
        }
    }
    text
}

fn area(mesh: &Mesh) -> f64 {
    (0..mesh.count()).map(|cell| mesh.elements.area(cell)).sum()
}

/// The length of the sides that lie along a line.
fn followed(mesh: &Mesh, line: &[Point]) -> f64 {
    let sides = (0..mesh.count()).flat_map(|cell| (0..3).map(move |side| (cell, side)));
    let once = sides.filter(|&(cell, side)| mesh.twin(cell, side).is_none_or(|(other, _)| cell < other));
    let ends = once.map(|(cell, side)| mesh.ends(cell, side));
    let is_on = |[a, b]: &[Point; 2]| {
        [*a, *b, [0.5 * (a[0] + b[0]), 0.5 * (a[1] + b[1])]].iter().all(|&at| nearest_point(line, at).offset < 1e-6)
    };
    ends.filter(is_on).map(|[a, b]| distance(a, b)).sum()
}

fn size_at(flood: &Simulation, point: Point) -> f64 {
    flood.mesh().map(|mesh| mesh.size(mesh.at(point).unwrap())).unwrap()
}

#[test]
fn a_mesh_keeps_to_its_budget_and_its_angle_and_is_fine_in_a_channel_and_a_zone() {
    let place = Place::new(300, 200, 1.0, |x, _| 0.001 * x - 2.0 * (-((x - 100.0) / 4.0).powi(2)).exp());
    for (cells, angle) in [(3000, 25), (8000, 30)] {
        let zone = "zone = [{ polygon = [[200, 20], [230, 20], [230, 50], [200, 50]], size = 2 }]";
        let flood = place.start(1.0, &format!("mesh = {{ cells = {cells}, min_angle = {angle}, {zone} }}"));
        let summary = flood.summary(0.0).mesh.unwrap();
        assert!(
            (cells * 8 / 10..=cells).contains(&summary.triangles) && summary.least_angle_deg >= f64::from(angle),
            "{summary:?}"
        );
        assert_relative_eq!(area(flood.mesh().unwrap()), 60_000.0, max_relative = 1e-9);
        assert!(size_at(&flood, [100.0, 100.0]) < 0.5 * size_at(&flood, [230.0, 150.0]));
        assert!((1.2..2.6).contains(&size_at(&flood, [215.0, 35.0])));
    }
    assert!(
        place
            .refusal("mesh = { cells = 100, size = 3 }")
            .contains("triangles, and the limit is 100. Allow more `cells`")
    );
    assert!(place.refusal("mesh.size = 0.01").contains("the limit is 2000000"));
}

#[test]
fn crossing_lines_are_split_and_each_is_followed() {
    let (levee, bank) = ([[10.0, 10.0], [90.0, 70.0]], [[10.0, 65.0], [50.0, 20.0], [95.0, 30.0]]);
    let house = [[60.0, 40.0], [75.0, 45.0], [70.0, 60.0], [55.0, 55.0], [60.0, 40.0]];
    let keys = format!(
        "levee = [{{ line = {levee:?}, height = 1 }}]\nbuilding = [{{ polygon = {house:?} }}]\nmesh = {{ cells = 1500, breakline = [{{ line = {bank:?} }}] }}"
    );
    let flood = Place::new(100, 80, 1.0, |_, _| 0.0).start(1.0, &keys);
    for line in [&levee[..], &bank, &house] {
        assert_relative_eq!(followed(flood.mesh().unwrap(), line), floodstep::geo::length(line), max_relative = 1e-6);
    }
    assert_eq!((flood.at("bed", 61.0, 41.0), flood.at("bed", 60.0, 39.0)), (6.0, 0.0));
}

#[test]
fn a_round_outline_is_drawn_smooth_and_a_wall_of_one_cell_holds() {
    let is_wall = |x: f64, y: f64| x.floor() == y.floor();
    let place =
        Place::new(
            120,
            120,
            1.0,
            |x, y| if (x - 60.0).hypot(y - 60.0) > 55.0 || is_wall(x, y) { f64::NAN } else { 0.0 },
        );
    let flood = place.run(20.0, "solver.mesh = 'triangles'\ninitial.water = [{ at = [80, 30], level = 1 }]");
    let (beds, terrain) = (flood.read("bed").unwrap(), place.start(1.0, "").read("bed").unwrap());
    assert!(beds.iter().zip(&terrain).all(|(a, b)| a.is_nan() == b.is_nan()));
    assert_relative_eq!(
        area(flood.mesh().unwrap()),
        terrain.iter().filter(|bed| !bed.is_nan()).count() as f64,
        max_relative = 0.005
    );
    assert_eq!((flood.at("depth", 80.0, 30.0), flood.at("max_depth", 30.0, 80.0)), (1.0, 0.0));
}

#[test]
fn any_tangle_of_lines_and_gaps_makes_a_sound_mesh() {
    let mut random = fastrand::Rng::with_seed(4);
    for case in 0..60 {
        let (width, height, gaps) = (random.usize(1..40), random.usize(1..40), [0.0, 0.02, 0.3][case % 3]);
        let place =
            Place::new(
                width,
                height,
                2.0,
                |x, y| if x + y > 2.0 && random.f64() < gaps { f64::NAN } else { random.f64() },
            );
        // Points on a coarse lattice make lines that touch and overlap, and a nudge makes some all but do so.
        let mut point =
            || [0; 2].map(|_| f64::from(random.i32(-1..9)) * 10.0 + [0.0, 1e-9, 1e-3, 0.5][random.usize(..4)]);
        let lines: Vec<_> =
            (0..8).map(|_| format!("{{ line = {:?} }}", [point(), point(), point(), [33.0, 7.0]])).collect();
        let flood = place.start(1.0, &format!("mesh.breakline = [{}]", lines.join(", ")));
        let (mesh, cells) = (flood.mesh().unwrap(), place.start(1.0, "").read("bed").unwrap());
        assert!(mesh.check().is_ok(), "case {case}");
        assert_relative_eq!(
            area(mesh),
            4.0 * cells.iter().filter(|bed| !bed.is_nan()).count() as f64,
            max_relative = 0.1,
            epsilon = 16.0
        );
    }
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/meshes/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn files_from_gmsh_and_other_writers_hold_the_same_ground() {
    let names = [
        "gmsh-2.msh",
        "gmsh-2-binary.msh",
        "gmsh-4.msh",
        "gmsh-4-binary.msh",
        "gmsh-4-second-order.msh",
        "gmsh-4-quadrangles.msh",
    ];
    for name in names.into_iter().chain(["single-big.slf", "double-little.slf", "mixed.2dm"]) {
        let mesh = read_mesh(&Input::from_bytes(name, fixture(name))).unwrap_or_else(|error| panic!("{error}")).mesh;
        assert_relative_eq!(area(&mesh), 40.0 * 20.0, max_relative = 1e-6);
        assert_relative_eq!(mesh.height_at([1013.0, 2007.0]).unwrap(), 5.0 + 0.1 * 13.0, max_relative = 1e-5);
    }
}

#[test]
fn a_mesh_is_a_terrain_for_either_solver() {
    let files = std::collections::BTreeMap::from([("site.slf".to_owned(), fixture("single-big.slf"))]);
    for (keys, is_mesh) in [("", true), ("solver.mesh = 'raster'", false), ("mesh.cells = 500", true)] {
        let text = format!("version = 1\nduration = 5\nterrain.file = 'site.slf'\ninitial.level = 10\n{keys}");
        let mut flood = Simulation::new(floodstep::Scenario::from_toml("test", &text).unwrap(), &files, 1).unwrap();
        flood.until(5.0);
        assert_eq!(flood.mesh().is_some(), is_mesh);
        assert_relative_eq!(flood.summary(0.0).volume_m3.remaining, 800.0 * 3.0, max_relative = 0.01);
        assert!(flood.most("max_speed") < 1e-3 && flood.output_names().contains(&"mesh.nc".into()) == is_mesh);
    }
}

const SQUARE: &str = "MESH2D\nND 1 0 0 0\nND 2 10 0 0\nND 3 10 10 0\nND 4 0 10 0\nE3T 1 1 2 3 1\n";

fn read(more: &str) -> Result<floodstep::formats::MeshFile, String> {
    read_mesh(&Input::from_bytes("a.2dm", format!("{SQUARE}{more}").into_bytes())).map_err(|error| error.to_string())
}

#[test]
fn clockwise_triangles_and_unused_nodes_are_put_right() {
    let file = read("E3T 2 1 4 3 1\nND 9 50 50 0").unwrap();
    assert_eq!((area(&file.mesh), file.mesh.elements.nodes.len(), file.mesh.outline().count()), (100.0, 4, 4));
    assert!(
        file.notes.iter().any(|note| note == "Clockwise triangles that are turned over: 1.")
            && file.warnings.is_empty()
    );
    let unjoined = read("ND 5 0 0 0\nND 6 10 10 0\nE3T 2 5 6 4 1").unwrap();
    assert!(unjoined.warnings[0].starts_with("2 sides, first of element 1, lie against another"));
}

#[test]
fn a_broken_mesh_is_refused_by_its_element() {
    for (more, expected) in [
        ("E3T 7 1 3 5 1", "a.2dm: element 7 uses node 5, which does not exist."),
        ("E3T 7 2 3 1 1", "a.2dm: elements 1 and 7 overlap."),
        ("E3T 7 1 2 4 1", "a.2dm: elements 1 and 7 overlap."),
        ("ND 5 7 1 0\nND 6 9 1 0\nND 7 9 3 0\nE3T 8 5 6 7 1", "a.2dm: elements 1 and 8 overlap."),
        ("ND 5 20 0 0\nE3T 7 1 2 5 1", "a.2dm: element 7 has no area"),
        ("ND 4 5 5 0", "a.2dm: two nodes have the number 4."),
        ("E3T 7 1 x 3", "a.2dm, line 7: there is \"x\" where a node's number should be."),
    ] {
        let found = read(more).err().unwrap();
        assert!(found.starts_with(expected), "{found}");
    }
    let too_many = read(&"E4Q 5 1 2 3 4\n".repeat(1_000_000)).err().unwrap();
    assert!(too_many.contains("element 5 is beyond the limit of 2000000 triangles"), "{too_many}");
    let claim = b"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 900000000 1 900000000\n";
    assert!(
        read_mesh(&Input::from_bytes("a.msh", &claim[..]))
            .err()
            .unwrap()
            .to_string()
            .contains("900000000 nodes, and the limit")
    );
}
