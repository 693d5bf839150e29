//! Buildings' outlines and heights, from OpenMapTiles' vector tiles.

use serde_json::{Value, json};

use super::services::{Pending, Replies, Reply, Services, ask};
use super::tiles::Tile;
use crate::formats::vector_tile;
use crate::formats::vectors::Part;
use crate::geo::{Bounds, Crs, Point, Raster, Transform};
use crate::{Code, Error, Result, Warning};

pub const CREDIT: &str = "Buildings: OpenFreeMap, © OpenMapTiles, © OpenStreetMap contributors";
/// The one zoom at which every building is present.
const ZOOM: u32 = 14;
const MOST_TILES: u64 = 64;
/// The most buildings that a scenario may have.
const MOST_BUILDINGS: usize = 100_000;

pub struct Footprint {
    /// In degrees.
    rings: Vec<Vec<Point>>,
    /// m
    height: Option<f64>,
}

/// The terrain is useful without buildings, so a failure is only a warning.
pub fn fetch(
    services: &Services,
    degrees: Bounds,
    replies: &Replies,
    warnings: &mut Vec<Warning>,
) -> Result<Option<Vec<Footprint>>, Pending> {
    match footprints(services, degrees, replies) {
        Ok(footprints) => {
            warnings.extend(footprints.is_empty().then(|| Warning::note("The map has no buildings here.")));
            Ok(Some(footprints))
        }
        Err(Pending::Error(why)) => {
            let warning = Warning::note(format!("Buildings are left out, because they could not be fetched. {why}"));
            warnings.push(warning.with_code(Code::LeftOut));
            Ok(None)
        }
        Err(wants) => Err(wants),
    }
}

fn footprints(services: &Services, degrees: Bounds, replies: &Replies) -> Result<Vec<Footprint>, Pending> {
    let too_many = || Error::at("box", "it holds too many of them. Draw a smaller one.");
    let tiles = Tile::covering(degrees, ZOOM, MOST_TILES).ok_or_else(too_many)?;
    let template = template(&services.vector_tiles, replies)?;
    let addresses: Vec<_> = tiles.iter().map(|tile| tile.address(&template)).collect();
    let mut footprints = Vec::new();
    for ((tile, address), reply) in tiles.iter().zip(&addresses).zip(ask(replies, &addresses, [0.8, 0.95])?) {
        let polygons = match reply {
            Reply::Bytes(bytes) => vector_tile::read_polygons(address, bytes, "building")?,
            Reply::Missing => continue,
            Reply::Failed(why) => return Err(Error::at(address, format!("{why}.")).into()),
        };
        // Water passes under what is raised off the ground, such as a canopy.
        for polygon in polygons.iter().filter(|polygon| polygon.number("render_min_height").is_none_or(|gap| gap < 2.0))
        {
            let ring = |ring: &Vec<Point>| {
                ring.iter()
                    .chain(ring.first())
                    .map(|&point| tile.degrees(point).map(|angle| (angle * 1e7).round() / 1e7))
                    .collect()
            };
            let rings: Vec<Vec<Point>> = polygon.rings.iter().map(ring).collect();
            if Bounds::around(rings.iter().flatten().copied()).is_some_and(|own| own.meets(degrees)) {
                footprints.push(Footprint {
                    rings,
                    height: polygon.number("render_height").filter(|height| (1.0..=1000.0).contains(height)),
                });
            }
        }
        if footprints.len() > MOST_BUILDINGS {
            return Err(too_many().into());
        }
    }
    Ok(footprints)
}

/// The tiles' address changes with each release of the map, so it is read from the TileJSON.
fn template(address: &str, replies: &Replies) -> Result<String, Pending> {
    let template = match ask(replies, &[address.to_owned()], [0.75, 0.8])?[0] {
        Reply::Bytes(bytes) => {
            serde_json::from_slice::<Value>(bytes).ok().and_then(|json| Some(json["tiles"][0].as_str()?.to_owned()))
        }
        Reply::Missing => None,
        Reply::Failed(why) => return Err(Error::at(address, format!("{why}.")).into()),
    };
    Ok(template.ok_or_else(|| Error::at(address, "there is no TileJSON here."))?)
}

/// The footprints that cover a cell of the terrain, or `None` if there are none.
pub fn to_geojson(footprints: &[Footprint], Raster { grid, values }: &Raster) -> Option<Vec<u8>> {
    let transform = Transform::new(&Crs::wgs84(), &grid.crs)?;
    let is_on_ground = |footprint: &&Footprint| {
        let ring = |ring: &Vec<Point>| ring.iter().filter_map(|&point| transform.onto_grid(point, &grid.crs)).collect();
        let outline = Part::Polygon(footprint.rings.iter().map(ring).collect()).polygon().unwrap_or_default();
        grid.cells_inside(&outline).iter().any(|&cell| !values[cell].is_nan())
    };
    let feature = |Footprint { rings, height }: &Footprint| {
        json!({ "type": "Feature", "properties": { "height": height }, "geometry": { "type": "Polygon", "coordinates": rings } }).to_string()
    };
    let features: Vec<_> = footprints.iter().filter(is_on_ground).map(feature).collect();
    (!features.is_empty()).then(|| {
        format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n")).into_bytes()
    })
}
