//! A river that crosses a flat plain, passes under a city in conduits, and leaves by a gorge: after the Ludueña at Rosario.

use serde_json::json;

use super::landscape::{Cell, Cover, Landscape};
use super::noise::{fractal, ramp};
use super::path::Frame;

// These (m) are also in scenarios/river/scenario.toml.
const CELL: f64 = 25.0;
const REACH: f64 = 200.0;
const REACHES: u32 = 58;
const WIDTH: f64 = 3000.0;
/// The conduits' two ends, from the west.
const CONDUITS: [f64; 2] = [9200.0, 10_800.0];

/// The channel's south bank. It winds by steps of one cell, so that it stays one cell wide.
fn bank(reach: u32) -> f64 {
    1500.0
        + CELL
            * [0.0, 1.0, 2.0, 3.0, 3.0, 2.0, 1.0, 0.0, -1.0, -2.0, -2.0, -1.0]
                [if reach < 36 { reach as usize % 12 } else { 0 }]
}

/// The channel's south and north sides, in a column of cells. It is two cells wide where it steps aside.
fn channel(x: f64) -> [f64; 2] {
    let [own, next] = [x, x + CELL].map(|x| bank((x / REACH) as u32));
    [own.min(next), own.max(next) + CELL]
}

pub fn generate() -> Landscape {
    let mut land =
        Landscape::new((f64::from(REACHES) * REACH / CELL) as usize, (WIDTH / CELL) as usize, CELL, |[x, y]| {
            let across = (y - 1512.0).abs() * (1.0 + 0.35 * fractal([x, y], 1700.0, 2));
            let level = 30.0 - 0.0012 * x + 0.0022 * across + 9.0 * ramp(950.0, 1700.0, across);
            [level + 0.25 * ramp(50.0, 400.0, across) * fractal([x, y], 420.0, 3), fractal([x, y], 500.0, 3) - 0.45]
        });
    let is_town = |[x, y]: [f64; 2]| x > 7900.0 + 700.0 * fractal([x, y], 900.0, 2) + 0.9 * (y - 1500.0).abs();
    for (index, cell) in land.cells.iter_mut().enumerate() {
        let at @ [x, y] = land.grid.centre(index);
        let ([south, north], is_street) = (channel(x), [x, y].iter().any(|along| along % 150.0 < CELL));
        if (south..north).contains(&y) && !(CONDUITS[0]..CONDUITS[1]).contains(&x) {
            // It deepens towards the conduits' mouths, and below them it is a gorge.
            let depth =
                if x < CONDUITS[0] { 2.0 + 2.0 * ramp(8200.0, 9000.0, x) } else { 8.2 + 0.006 * (x - CONDUITS[1]) };
            *cell = Cell::taken(30.0 - 0.0012 * x - depth, Cover::River);
        } else if is_town(at) {
            *cell = Cell::taken(cell.level, if is_street { Cover::Road } else { Cover::Town });
        }
    }
    land.enclose_fields(Frame::new([0.0, 0.0], [0.96, 0.28]), 420.0, |at, _| !is_town(at));
    land
}

/// The storage cells, as GeoJSON: in each reach the channel, and then the plain on either side.
pub fn cells() -> Vec<u8> {
    let strips =
        ["Channel", "North", "South"].into_iter().flat_map(|strip| (0..REACHES).map(move |reach| (strip, reach)));
    let features = strips.map(|(strip, reach)| {
        let [west, step, east] = [0.0, REACH - CELL, REACH].map(|along| f64::from(reach) * REACH + along);
        let [own, last] = [west, step].map(|x| channel(x + 0.5 * CELL));
        let side = |side: usize| [[west, own[side]], [step, own[side]], [step, last[side]], [east, last[side]]];
        let mut ring: Vec<_> = match strip {
            "Channel" => side(0).into_iter().chain(side(1).into_iter().rev()).collect(),
            "North" => side(1).into_iter().chain([[east, WIDTH], [west, WIDTH]]).collect(),
            _ => side(0).into_iter().chain([[east, 0.0], [west, 0.0]]).collect(),
        };
        ring.dedup();
        ring.push(ring[0]);
        let geometry = json!({ "type": "Polygon", "coordinates": [ring] });
        json!({ "type": "Feature", "properties": { "name": format!("{strip} {}", reach + 1) }, "geometry": geometry })
    });
    json!({ "type": "FeatureCollection", "features": features.collect::<Vec<_>>() }).to_string().into_bytes()
}
