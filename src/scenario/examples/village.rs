//! A village in a steep wooded valley. Its stream swings aside at a bridge, and its street goes straight on.

use super::buildings::Frontage;
use super::landscape::{Landscape, Road};
use super::noise::{Random, fractal, ramp, soft_min, wander};
use super::path::{Frame, Path};

#[rustfmt::skip]
const STREAM: [[f64; 2]; 19] = [
    [-10., 335.], [25., 322.], [42., 296.], [76., 296.], [98., 272.], [104., 240.], [110., 205.], [146., 184.],
    [182., 188.], [200., 150.], [238., 128.], [276., 140.], [300., 104.], [338., 84.], [376., 98.], [404., 62.],
    [440., 44.], [474., 56.], [510., 22.],
];

pub fn generate() -> Landscape {
    let valley = Path::new(&[[-40., 355.], [70., 290.], [135., 228.], [270., 170.], [390., 105.], [560., 20.]]);
    let mut land = terrain(&valley);
    let mut random = Random::new(1);

    let street = Path::new(&[
        [-10., 215.],
        [40., 250.],
        [92., 256.],
        [140., 238.],
        [200., 206.],
        [262., 192.],
        [330., 146.],
        [420., 118.],
        [510., 84.],
    ]);
    let church_lane = Path::new(&[[248., 194.], [266., 236.], [318., 256.], [360., 310.], [440., 330.], [470., 385.]]);
    let back_lane = Path::new(&[[172., 221.], [196., 256.], [240., 250.], [268., 232.]]);
    let school_lane = Path::new(&[[300., 248.], [336., 204.], [384., 178.], [378., 131.]]);
    let mill_lane = Path::new(&[[276., 181.], [258., 146.], [244., 100.], [190., 76.], [150., 30.], [140., -10.]]);
    let lanes = [&church_lane, &back_lane, &school_lane, &mill_lane];

    // The stream is cut after the lanes, which ford it, and before the street, whose bridge is choked.
    land.lay_roads(&lanes.map(|lane| (lane, Road::LANE)));
    let uncut = land.cells.clone();
    land.cut_channel(&Path::new(&STREAM), 4.0, 1.1, 0.0);
    for cell in land.beside(&street, 7.0).into_keys() {
        land.cells[cell] = uncut[cell];
    }
    land.lay_roads(&[(&street, Road { width: 7.5, pavement: 1.8, sunk: 0.45 })]);

    land.build_church(Frame::new([298., 194.], [1.0, -0.6]), 1.0);
    land.line_with_houses(
        &mut random,
        &street,
        140.0..420.0,
        &Frontage { setback: 5.8..8.0, gap: -1.0..5.0, scale: 1.1 },
    );
    let cottages = Frontage { setback: 4.0..8.0, gap: 4.0..14.0, scale: 1.0 };
    land.line_with_houses(&mut random, &street, 420.0..490.0, &Frontage { setback: 7.0..12.0, ..cottages.clone() });
    for lane in lanes {
        land.line_with_houses(&mut random, lane, 12.0..135.0, &cottages);
    }

    let in_village = |at| land_near(&[&street, &back_lane, &school_lane], at) && (110.0..440.0).contains(&at[0]);
    land.enclose_fields(Frame::new([0., 0.], [1.0, -0.5]), 52.0, |at, _| !in_village(at));
    land.scatter_trees(&mut random, 1500, |at| if in_village(at) { 0.7 } else { 0.12 });
    land.roughen_woods();
    land
}

fn land_near(streets: &[&Path], at: [f64; 2]) -> bool {
    streets.iter().any(|street| street.offset(at).distance < 36.0)
}

fn terrain(valley: &Path) -> Landscape {
    let gullies = [
        Path::new(&[[165., 235.], [175., 310.], [230., 400.]]),
        Path::new(&[[125., 195.], [75., 130.], [10., 70.]]),
        Path::new(&[[270., 130.], [185., 70.], [140., -30.]]),
        Path::new(&[[290., 210.], [360., 300.], [480., 370.]]),
    ];
    Landscape::new(400, 300, 1.25, |at| {
        let downhill = 0.87 * at[0] + 0.5 * (375.0 - at[1]);
        let floor = 142.0 - 0.034 * downhill + 0.000_012 * downhill * downhill + 7.0 * ramp(170.0, -60.0, downhill);
        let warped = wander(at, 110.0, 16.0);
        let from_axis = valley.offset(warped).distance;
        let floor_width = 6.0 + 52.0 * ramp(70.0, 300.0, downhill);
        let side = ramp(floor_width - 15.0, floor_width + 170.0, from_axis);
        let hill = side * (62.0 - 34.0 * ramp(120.0, 520.0, downhill)) * (1.0 + 0.3 * fractal(at, 120.0, 5));
        let notch = |gully: &Path| 1.0 - 0.42 * ramp(62.0, -6.0, gully.offset(warped).distance);
        let rise = gullies.iter().map(notch).fold(hill, |rise, share| rise * share);
        let level = floor + rise + 0.012 * soft_min(from_axis, 80.0, 20.0) + 0.22 * fractal(at, 45.0, 3);
        let woodedness = rise + 11.0 * fractal(at, 60.0, 4) + 26.0 * ramp(190.0, 60.0, downhill);
        [level, woodedness - 7.0 - 26.0 * ramp(260.0, 520.0, downhill)]
    })
}
