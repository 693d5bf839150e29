//! A city quarter built over a stream. A boulevard follows the buried valley, and dips under a railway.

use super::buildings::{Building, Frontage};
use super::landscape::{Cell, Cover, Landscape, Road};
use super::noise::{Random, fractal, mix, ramp, wander};
use super::path::{Frame, Offset, Path, norm};
use crate::geo::Point;
use crate::scenario::chance;

const STREET: Road = Road { width: 8.0, pavement: 2.2, sunk: 0.2 };
const AVENUE: Road = Road { width: 14.0, pavement: 3.5, sunk: 0.3 };
const UNDERPASS: Point = [500., 148.];
/// From the front of a block's buildings to its courtyard (m).
const BLOCK_DEPTH: f64 = 13.0;

pub fn generate() -> Landscape {
    let boulevard = Path::new(&[[-20., 420.], [120., 385.], [235., 280.], [390., 235.], UNDERPASS, [690., 50.]]);
    let railway = Path::new(&[[360., -20.], [470., 100.], [560., 240.], [625., 520.]]);
    let plan = Frame::new([330., 250.], [1.0, 0.2]);
    let mut land = terrain(&boulevard);
    let mut random = Random::new(3);

    let mut streets = street_grid(plan);
    streets.push((boulevard, AVENUE));
    land.lay_roads(&streets.iter().map(|(path, road)| (path, *road)).collect::<Vec<_>>());
    lay_railway(&mut land, &railway, &streets[streets.len() - 1].0);
    lay_park(&mut land, &mut random, plan.moved(-2.0, 104.0));
    lay_landmarks(&mut land, plan);

    let suburb = |at| plan.measure(at)[0] < -168.0 && plan.measure(at)[1] < 30.0;
    raise_blocks(&mut land, &streets, |at| !suburb(at));
    let villas = Frontage { setback: 8.0..10.0, gap: 4.0..8.0, scale: 1.2 };
    for (street, _) in &streets {
        land.line_with_houses(&mut random, street, 0.0..street.length, &villas);
    }
    land.scatter_trees(&mut random, 2500, |_| 0.6);
    land
}

fn terrain(valley: &Path) -> Landscape {
    Landscape::new(330, 250, 2.0, |at| {
        let downhill = 0.87 * at[0] + 0.5 * (500.0 - at[1]);
        let side = ramp(-10.0, 300.0, valley.offset(at).distance);
        let level = 31.0 - 0.011 * downhill + side * (9.0 + 3.0 * fractal(at, 280.0, 2)) + 0.2 * fractal(at, 110.0, 3);
        [level, 0.0]
    })
}

fn street_grid(plan: Frame) -> Vec<(Path, Road)> {
    let line = |frame: Frame, left: f64, road| {
        let guide = [-440., -300., -150., 0., 150., 300., 440.].map(|ahead| frame.point(ahead, left));
        (Path::new(&guide.map(|point| wander(point, 300.0, 16.0))), road)
    };
    let across = [-262., -190., -112., -42., 104., 178., 250.].map(|left| line(plan, left, STREET));
    let up = [-340., -262., -176., 0., 168., 250., 330.].map(|left| line(plan.turned(), left, STREET));
    let avenues = [line(plan, 32.0, STREET), line(plan.turned(), 84.0, AVENUE), line(plan.turned(), -88.0, STREET)];
    across.into_iter().chain(up).chain(avenues).collect()
}

/// An embankment that cuts off every street but the boulevard, which dips below its missing deck.
fn lay_railway(land: &mut Landscape, railway: &Path, boulevard: &Path) {
    let crossing = boulevard.offset(UNDERPASS).along;
    let before = land.cells.clone();
    for (cell, offset) in land.beside(railway, 16.0) {
        let top = 28.0 + 0.000_1 * (offset.along - 190.0) * (offset.along - 190.0);
        let level = mix(top, before[cell].level, ramp(5.0, 16.0, offset.distance));
        land.cells[cell] = Cell::taken(level, if offset.distance < 5.0 { Cover::Town } else { Cover::Forest });
    }
    for (cell, offset) in land.beside(boulevard, AVENUE.half_width()) {
        let dip = 2.8 * ramp(70.0, 5.0, (offset.along - crossing).abs());
        land.cells[cell] = Cell { level: before[cell].level - dip, ..before[cell] };
    }
}

/// Lawns, a pond and groves over four blocks.
fn lay_park(land: &mut Landscape, random: &mut Random, site: Frame) {
    let in_park = |at| {
        let [ahead, left] = site.measure(at).map(f64::abs);
        ahead < 72.0 && left < 60.0
    };
    for (cell, _) in land.around(site.origin, 100.0).into_iter().filter(|&(_, at)| in_park(at)) {
        land.cells[cell].taken = false;
    }
    let pond = site.point(-15.0, -20.0);
    let pond_bed = land.at(pond).level - 1.3;
    for cell in land.region(site.origin, |cell| !cell.taken) {
        let [x, y] = wander(land.grid.centre(cell), 45.0, 11.0);
        let from_pond = norm([0.65 * (x - pond[0]), y - pond[1]]);
        let level = mix(pond_bed, land.cells[cell].level, ramp(6.0, 30.0, from_pond));
        land.cells[cell] = Cell::taken(level, if from_pond < 17.0 { Cover::Lake } else { Cover::Grass });
    }
    land.scatter_trees(random, 5000, |at| if in_park(at) { 0.1 + fractal(at, 50.0, 1) } else { 0.0 });
}

/// A church, office towers and sheds, each on a paved block of its own.
fn lay_landmarks(land: &mut Landscape, plan: Frame) {
    let church = plan.moved(-40.0, -77.0);
    let towers = [(46.0, -150.0, 34.0), (132.0, 68.0, 42.0), (222.0, -226.0, 9.0), (302.0, -76.0, 11.0)];
    let pave_block = |land: &mut Landscape, site: Frame| {
        for cell in land.region(site.origin, |cell| !cell.taken) {
            land.cells[cell] = Cell::taken(land.cells[cell].level, Cover::Town);
        }
    };
    pave_block(land, church);
    land.build_church(church, 1.6);
    for (ahead, left, eaves) in towers {
        let site = plan.moved(ahead, left);
        let floor = land.at(site.origin).level;
        pave_block(land, site);
        land.build(site, floor, Building { length: 54.0, width: 34.0, eaves: 7.0, pitch: 0.0 });
        land.build(site.moved(-10.0, 3.0), floor, Building { length: 24.0, width: 18.0, eaves, pitch: 0.0 });
    }
}

/// Walls each block with buildings of differing heights, round a courtyard.
fn raise_blocks(land: &mut Landscape, streets: &[(Path, Road)], is_dense: impl Fn(Point) -> bool) {
    // Each cell's nearest street, and how far behind that street's pavement it lies.
    let mut fronts: Vec<Option<(usize, Offset)>> = vec![None; land.cells.len()];
    for (street, (path, road)) in streets.iter().enumerate() {
        for (cell, offset) in land.beside(path, road.half_width() + BLOCK_DEPTH + 4.0) {
            let distance = offset.distance - road.half_width();
            if fronts[cell].is_none_or(|(_, known)| distance < known.distance) {
                fronts[cell] = Some((street, Offset { distance, ..offset }));
            }
        }
    }
    for (index, cell) in land.cells.iter_mut().enumerate() {
        if cell.taken || !is_dense(land.grid.centre(index)) {
            continue;
        }
        cell.taken = true;
        let Some((street, front)) = fronts[index] else { continue };
        let lot = |aspect| chance(&[street as i64, i64::from(front.on_left), (front.along / 19.0) as i64, aspect]);
        let depth = BLOCK_DEPTH + mix(-3.0, 2.0, lot(0));
        if front.distance > depth || lot(1) < 0.1 {
            cell.cover = Cover::Town;
        } else {
            let pitch = if lot(2) < 0.3 { 0.0 } else { 0.6 };
            cell.level += mix(10.0, 19.0, lot(3)) + pitch * front.distance.min(depth - front.distance);
            cell.cover = Cover::Building;
        }
    }
}
