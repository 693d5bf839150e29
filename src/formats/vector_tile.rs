//! The polygons of one layer of a Mapbox Vector Tile (version 2.1). `prost` decodes its protocol buffer.
//!
//! The geometry is decoded here. `mvt-reader` reserves a whole feature's length for each of its rings, so a small tile
//! can take gigabytes, and `geozero` needs a protocol-buffer compiler crate at build time.

use std::io::Read;
use std::rc::Rc;

use flate2::read::GzDecoder;
use prost::Message;

use super::archive::is_gzip;
use crate::geo::Point;
use crate::{Error, Result};

const MAX_UNPACKED_BYTES: u64 = 64 << 20;
/// A feature's further numeric tags, and tags with longer keys, are ignored.
const MAX_TAGS: usize = 64;
const MAX_KEY_BYTES: usize = 64;

const DEFAULT_EXTENT: u32 = 4096;
const POLYGON: u32 = 3;
const MOVE_TO: u32 = 1;
const LINE_TO: u32 = 2;

// The fields of the specification's vector_tile.proto that are needed. Layers and features stay encoded until their
// turn, so that only one of each is in memory.

#[derive(Message)]
struct Tile {
    #[prost(bytes, repeated, tag = 3)]
    layers: Vec<Vec<u8>>,
}

#[derive(Message)]
struct Layer {
    #[prost(bytes, tag = 1)]
    name: Vec<u8>,
    #[prost(bytes, repeated, tag = 2)]
    features: Vec<Vec<u8>>,
    #[prost(bytes, repeated, tag = 3)]
    keys: Vec<Vec<u8>>,
    #[prost(bytes, repeated, tag = 4)]
    values: Vec<Vec<u8>>,
    /// The tile's side, in the units of its geometry.
    #[prost(uint32, optional, tag = 5)]
    extent: Option<u32>,
}

#[derive(Message)]
struct Feature {
    /// Pairs of indices into the layer's keys and values.
    #[prost(uint32, repeated, tag = 2)]
    tags: Vec<u32>,
    #[prost(uint32, tag = 3)]
    kind: u32,
    #[prost(uint32, repeated, tag = 4)]
    geometry: Vec<u32>,
}

#[derive(Message)]
struct Value {
    #[prost(float, optional, tag = 2)]
    float: Option<f32>,
    #[prost(double, optional, tag = 3)]
    double: Option<f64>,
    #[prost(int64, optional, tag = 4)]
    int: Option<i64>,
    #[prost(uint64, optional, tag = 5)]
    uint: Option<u64>,
    #[prost(sint64, optional, tag = 6)]
    sint: Option<i64>,
}

impl Value {
    fn number(&self) -> Option<f64> {
        let whole = self.int.or(self.uint.map(u64::cast_signed)).or(self.sint);
        self.float.map(f64::from).or(self.double).or(whole.map(|whole| whole as f64))
    }
}

pub struct Polygon {
    /// An outer ring and its holes, in shares of the tile's side from its north-west corner.
    pub rings: Vec<Vec<Point>>,
    numbers: Rc<[(String, f64)]>,
}

impl Polygon {
    pub fn number(&self, key: &str) -> Option<f64> {
        self.numbers.iter().find(|(name, _)| name == key).map(|(_, number)| *number)
    }
}

pub fn read_polygons(name: &str, bytes: &[u8], layer: &str) -> Result<Vec<Polygon>> {
    let (damaged, mut unpacked) = (|| Error::at(name, "this is not a vector tile, or it is damaged."), Vec::new());
    // Some servers send a tile as it is stored, and do not say that it is compressed.
    if is_gzip(bytes) {
        GzDecoder::new(bytes).take(MAX_UNPACKED_BYTES).read_to_end(&mut unpacked).map_err(|_| damaged())?;
    }
    let bytes = if is_gzip(bytes) { &unpacked } else { bytes };
    for encoded in Tile::decode(bytes).map_err(|_| damaged())?.layers {
        let candidate = Layer::decode(&encoded[..]).map_err(|_| damaged())?;
        if candidate.name == layer.as_bytes() {
            return polygons(&candidate).ok_or_else(damaged);
        }
    }
    Ok(Vec::new())
}

/// `None` if the layer is damaged.
fn polygons(layer: &Layer) -> Option<Vec<Polygon>> {
    let values = layer.values.iter().map(|encoded| Value::decode(&encoded[..]).ok().map(|value| value.number()));
    let values: Vec<_> = values.collect::<Option<_>>()?;
    let numeric_tag = |&[key, value]: &[u32; 2]| {
        let key = layer.keys.get(key as usize).filter(|key| key.len() <= MAX_KEY_BYTES)?;
        Some((String::from_utf8_lossy(key).into_owned(), (*values.get(value as usize)?)?))
    };
    let extent = f64::from(layer.extent.unwrap_or(DEFAULT_EXTENT).max(1));
    let mut polygons = Vec::<Polygon>::new();
    for encoded in &layer.features {
        let feature = Feature::decode(&encoded[..]).ok()?;
        if feature.kind != POLYGON {
            continue;
        }
        let numbers: Rc<[_]> = feature.tags.as_chunks().0.iter().filter_map(numeric_tag).take(MAX_TAGS).collect();
        let first = polygons.len();
        for ring in rings(&feature.geometry, extent)? {
            // An outer ring has a positive area, and its holes follow it.
            let area: f64 = ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum();
            match polygons[first..].last_mut() {
                Some(polygon) if area < 0.0 => polygon.rings.push(ring),
                _ => polygons.push(Polygon { rings: vec![ring], numbers: numbers.clone() }),
            }
        }
    }
    Some(polygons)
}

/// Section 4.3 of the specification: each command has an id and a count, and is followed by that many steps.
fn rings(geometry: &[u32], extent: f64) -> Option<Vec<Vec<Point>>> {
    let from_zigzag = |number: u32| f64::from((number >> 1) as i32 ^ -((number & 1) as i32));
    let (mut rings, mut cursor, mut numbers) = (Vec::<Vec<Point>>::new(), [0.0; 2], geometry.iter().copied());
    while let Some(command) = numbers.next() {
        let (id, count) = (command & 7, command >> 3);
        if id != MOVE_TO && id != LINE_TO {
            continue;
        }
        for _ in 0..count {
            cursor = [cursor[0] + from_zigzag(numbers.next()?), cursor[1] + from_zigzag(numbers.next()?)];
            if id == MOVE_TO {
                rings.push(Vec::new());
            }
            rings.last_mut()?.push(cursor.map(|at| at / extent));
        }
    }
    Some(rings)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A field of a protocol buffer that holds under 128 bytes.
    fn field(number: u8, bytes: &[u8]) -> Vec<u8> {
        [&[number << 3 | 2, bytes.len() as u8], bytes].concat()
    }

    /// The geometry and its points are those of the specification's example of a multipolygon, section 4.3.5.6.
    #[test]
    fn two_polygons_with_a_hole_are_read_with_their_height() {
        let geometry = [
            9, 0, 0, 26, 20, 0, 0, 20, 19, 0, 15, 9, 22, 2, 26, 18, 0, 0, 18, 17, 0, 15, 9, 4, 13, 26, 0, 8, 8, 0, 0,
            7, 15,
        ];
        let feature = [field(2, &[0, 0]), vec![3 << 3, 3], field(4, &geometry)].concat();
        let (height_of_12, extent_of_1) = (field(4, &[5 << 3, 12]), vec![5 << 3, 1]);
        let layer = [field(1, b"building"), field(2, &feature), field(3, b"height"), height_of_12, extent_of_1];
        let tile = [field(3, &field(1, b"water")), field(3, &layer.concat())].concat();

        let polygons = read_polygons("a.pbf", &tile, "building").unwrap();
        assert_eq!(polygons.iter().map(|polygon| polygon.number("height")).collect::<Vec<_>>(), [Some(12.0); 2]);
        assert_eq!(polygons[0].rings, [[[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]]]);
        let outer = [[11.0, 11.0], [20.0, 11.0], [20.0, 20.0], [11.0, 20.0]];
        assert_eq!(polygons[1].rings, [outer, [[13.0, 13.0], [13.0, 17.0], [17.0, 17.0], [17.0, 13.0]]]);
        assert!(read_polygons("a.pbf", &tile, "roads").unwrap().is_empty());
        assert!(read_polygons("a.pbf", &tile[..tile.len() - 1], "building").is_err());
    }
}
