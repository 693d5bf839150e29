//! A reservoir in the hills, whose valley opens on to a town beside a river.

use super::buildings::{Building, Frontage};
use super::landscape::{Cell, Cover, Landscape, Road};
use super::noise::{Random, fractal, ramp, soft_min, wander};
use super::path::{Frame, Path, norm};
use crate::geo::Point;

// The dam's line and levels (m) are also in scenarios/dam/scenario.toml.
const DAM: [Point; 2] = [[340., 490.], [500., 690.]];
const CREST: f64 = 68.0;
const RESERVOIR_LEVEL: f64 = 66.5;

const TOWN_CENTRE: Point = [830., 360.];

#[rustfmt::skip]
const RIVER: [Point; 11] = [
    [1290., 640.], [1220., 560.], [1160., 560.], [1080., 480.], [1090., 340.], [1010., 220.], [880., 200.],
    [800., 90.], [660., 110.], [570., 40.], [540., -20.],
];

#[rustfmt::skip]
const BROOK: [Point; 12] = [
    [445., 570.], [490., 548.], [510., 505.], [570., 500.], [600., 450.], [665., 440.], [700., 375.], [765., 345.],
    [790., 290.], [860., 275.], [885., 235.], [905., 200.],
];

pub fn generate() -> Landscape {
    let mut land = terrain();
    raise_embankment(&mut land);
    fill_reservoir(&mut land);
    build_town(&mut land);
    land.roughen_woods();
    land
}

fn terrain() -> Landscape {
    let valley = Path::new(&[[-40., 880.], [130., 760.], [290., 700.], [420., 590.], [600., 465.], [900., 300.]]);
    let side_valleys = [
        Path::new(&[[270., 700.], [310., 810.], [410., 960.]]),
        Path::new(&[[280., 690.], [170., 590.], [-20., 520.]]),
        Path::new(&[[620., 330.], [400., 290.], [160., 180.]]),
        Path::new(&[[800., 540.], [760., 730.], [660., 960.]]),
    ];
    Landscape::new(400, 300, 3.0, |at| {
        let downhill = 0.8 * at[0] + 0.6 * (900.0 - at[1]);
        let from_river = Frame::new([1010., 270.], [-0.7, -0.72]).measure(at)[1];
        let knoll = 5.0 * ramp(240.0, 0.0, norm([at[0] - 930.0, at[1] - 510.0]));
        let plain = 42.0 + 0.022 * (norm([from_river, 90.0]) - 90.0).min(480.0) + 0.0015 * (at[0] + at[1] - 1280.0);
        let floor = plain + knoll + 24.0 * ramp(380.0, -120.0, downhill);
        let warped = wander(wander(at, 210.0, 30.0), 70.0, 11.0);
        let from_axis = valley.offset(warped).distance;
        let floor_width = 20.0 + 45.0 * ramp(500.0, 330.0, downhill) + 150.0 * ramp(600.0, 1000.0, downhill);
        let upland =
            ramp(1000.0, 480.0, downhill + 60.0 * fractal(at, 330.0, 2)) + 0.4 * ramp(1280.0, 1650.0, downhill);
        let mut rise = 85.0 * upland * (1.0 + 0.36 * fractal(at, 220.0, 5));
        rise *= ramp(floor_width - 40.0, floor_width + 210.0, from_axis);
        for side_valley in &side_valleys {
            let offset = side_valley.offset(warped);
            let notch = ramp(150.0, -5.0, offset.distance) * ramp(620.0, 0.0, offset.along);
            rise *= 1.0 - 0.9 * notch;
        }
        let level = floor + rise + 0.004 * soft_min(from_axis, 250.0, 60.0) + 0.45 * fractal(at, 120.0, 4);
        let woodedness = rise + 16.0 * fractal(at, 130.0, 4) + 8.0 * ramp(700.0, 500.0, downhill);
        [level, (woodedness - 9.0).min(62.0 - woodedness)]
    })
}

fn raise_embankment(land: &mut Landscape) {
    for (cell, offset) in land.beside(&Path::new(&DAM), 50.0) {
        let level = CREST - (offset.distance - 4.5).max(0.0) / 2.2;
        if level > land.cells[cell].level {
            land.cells[cell] = Cell::taken(level, if level == CREST { Cover::Road } else { Cover::Grass });
        }
    }
}

fn fill_reservoir(land: &mut Landscape) {
    for cell in land.region([330., 660.], |cell| cell.level < RESERVOIR_LEVEL) {
        land.cells[cell] = Cell::taken(land.cells[cell].level, Cover::Lake);
    }
}

fn build_town(land: &mut Landscape) {
    let mut random = Random::new(2);
    let plan = Frame::new(TOWN_CENTRE, [0.72, 0.69]);
    let street = |from: Point, to: Point| {
        let point = |share: f64| plan.point(from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]));
        Path::new(&[0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|share| wander(point(share), 300.0, 24.0)))
    };
    let main_roads = [street([-640., 10.], [720., -10.]), street([60., 212.], [20., -560.])];
    let streets = [
        street([-215., 72.], [215., 72.]),
        street([-145., 140.], [145., 140.]),
        street([-215., -66.], [215., -72.]),
        street([-25., -130.], [140., -130.]),
        street([-212., 75.], [-212., -68.]),
        street([-140., 145.], [-135., -68.]),
        street([-15., 200.], [-22., -132.]),
        street([142., 145.], [136., -132.]),
        street([212., 75.], [212., -74.]),
    ];
    let roads = main_roads.iter().map(|path| (path, Road { width: 10.0, pavement: 0.0, sunk: 0.2 }));
    let lanes = streets.iter().map(|path| (path, Road { width: 7.0, pavement: 0.0, sunk: 0.2 }));
    land.lay_roads(&roads.chain(lanes).collect::<Vec<_>>());
    land.cut_channel(&Path::new(&BROOK), 7.0, 1.4, 0.0);
    land.cut_channel(&Path::new(&RIVER), 30.0, 2.6, 0.9);

    land.build_church(plan.moved(92.0, 36.0), 1.4);
    for (ahead, left) in [(-110.0, -108.0), (-175.0, -104.0), (185.0, -108.0)] {
        let works = plan.moved(ahead, left);
        land.lay_yard(works, 66.0, 48.0, Cover::Town);
        land.build(works, land.at(works.origin).level, Building { length: 44.0, width: 22.0, eaves: 8.0, pitch: 0.2 });
    }
    let shops = Frontage { setback: 6.0..8.0, gap: 0.0..4.0, scale: 1.6 };
    let houses = Frontage { setback: 6.0..9.0, gap: 4.0..9.0, scale: 1.3 };
    land.line_with_houses(&mut random, &main_roads[0], 470.0..820.0, &shops);
    land.line_with_houses(&mut random, &main_roads[0], 320.0..990.0, &houses);
    land.line_with_houses(&mut random, &main_roads[1], 90.0..340.0, &shops);
    for street in streets.iter().chain(&main_roads[1..]) {
        land.line_with_houses(&mut random, street, 0.0..540.0, &houses);
    }

    let in_town = |at| {
        let [ahead, left] = plan.measure(at);
        norm([ahead / 275.0, left / 190.0]) < 1.0
    };
    land.enclose_fields(plan, 95.0, |at, level| !in_town(at) && level < 62.0);
    land.scatter_trees(&mut random, 4000, |at| if in_town(at) { 0.6 } else { 0.1 });
}
