//! GeoJSON (RFC 7946), with the `crs` member of its 2008 form, which GIS programs still write.
//!
//! This uses `serde_json` and not the `geojson` crate, so that it can refuse too many vertices while it reads them.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, SeqAccess};
use serde_json::{Map, Value};

use super::{Feature, MAX_VECTOR_BYTES, Part, Vectors, check_counts};
use crate::Result;
use crate::formats::{Input, decode_text, error_on_line, quoted, text};
use crate::geo::{Crs, Point};

/// Any of GeoJSON's objects. `serde_json` refuses nesting beyond 128.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object {
    #[serde(rename = "type")]
    kind: String,
    crs: Option<Box<Value>>,
    features: Option<Vec<Object>>,
    geometry: Option<Box<Object>>,
    geometries: Option<Vec<Object>>,
    coordinates: Option<Coordinates>,
    properties: Option<Map<String, Value>>,
}

/// Coordinates to any depth, in far less memory than as JSON values.
enum Coordinates {
    Number(f64),
    Position(Point),
    List(Box<[Coordinates]>),
}

impl<'de> Deserialize<'de> for Coordinates {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Coordinates;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("coordinates as numbers")
            }

            fn visit_f64<E: de::Error>(self, number: f64) -> Result<Coordinates, E> {
                Ok(Coordinates::Number(number))
            }

            fn visit_i64<E: de::Error>(self, number: i64) -> Result<Coordinates, E> {
                Ok(Coordinates::Number(number as f64))
            }

            fn visit_u64<E: de::Error>(self, number: u64) -> Result<Coordinates, E> {
                Ok(Coordinates::Number(number as f64))
            }

            fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Coordinates, A::Error> {
                let mut list = Vec::new();
                while let Some(item) = items.next_element()? {
                    if list.len() > super::MAX_VERTICES {
                        return Err(de::Error::custom("there are too many vertices"));
                    }
                    list.push(item);
                }
                Ok(match list[..] {
                    [Coordinates::Number(x), Coordinates::Number(y), ..] => Coordinates::Position([x, y]),
                    _ => Coordinates::List(list.into()),
                })
            }
        }
        from.deserialize_any(Visitor)
    }
}

impl Coordinates {
    fn point(&self) -> Option<Point> {
        if let Self::Position(point) = self {
            Some(*point).filter(|point| point.iter().all(|value| value.abs() < 1e9))
        } else {
            None
        }
    }

    fn each<T>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<Vec<T>> {
        if let Self::List(items) = self { items.iter().map(read).collect() } else { None }
    }

    fn line(&self) -> Option<Vec<Point>> {
        self.each(Self::point)
    }
}

impl Object {
    /// None if the coordinates do not suit the type.
    fn parts(&self) -> Option<Vec<Part>> {
        let Some(coordinates) = self
            .coordinates
            .as_ref()
            .filter(|coordinates| !matches!(coordinates, Coordinates::List(items) if items.is_empty()))
        else {
            let members = self.geometries.iter().flatten().map(Self::parts);
            return members.collect::<Option<Vec<_>>>().map(|parts| parts.concat());
        };
        let part = |coordinates: &Coordinates| match self.kind.trim_start_matches("Multi") {
            "Point" => coordinates.point().map(Part::Point),
            "LineString" => coordinates.line().map(Part::Line),
            "Polygon" => coordinates.each(Coordinates::line).map(Part::Polygon),
            _ => None,
        };
        if self.kind.starts_with("Multi") { coordinates.each(part) } else { part(coordinates).map(|part| vec![part]) }
    }
}

pub(super) fn read(file: &Input) -> Result<Vectors> {
    let bytes = file.whole(MAX_VECTOR_BYTES)?;
    let text = decode_text(&file.name, &bytes)?;
    let mut root: Object = serde_json::from_str(&text).map_err(|error| match error.is_eof() {
        true => file.cut_short(),
        false => {
            let cause: String = error.to_string().chars().take(160).collect();
            error_on_line(&file.name, error.line(), format!("this is not valid GeoJSON: {cause}. Export it again."))
        }
    })?;
    let system = root
        .crs
        .take()
        .map(|crs| crs["properties"]["name"].as_str().map_or(crs["properties"]["code"].to_string(), String::from));
    let unknown =
        |name: &str| file.error(format!("its coordinate system {} is not known. Export it in WGS 84.", quoted(name)));
    let crs = system.map(|name| Crs::parse(&name).ok_or_else(|| unknown(&name))).transpose()?.unwrap_or_default();

    let (mut features, mut vertices) = (Vec::new(), 0);
    for (index, object) in root.features.take().unwrap_or_else(|| vec![root]).into_iter().enumerate() {
        let geometry = object.geometry.as_deref().unwrap_or(&object);
        let parts = geometry.parts().ok_or_else(|| {
            file.error(format!("feature {} is no valid {}. Mend it, or remove it.", index + 1, quoted(&geometry.kind)))
        })?;
        vertices += parts.iter().flat_map(Part::points).count();
        check_counts(&file.name, index + 1, vertices)?;
        features.push(Feature { parts, fields: object.properties.unwrap_or_default() });
    }
    let note = "It names no system: degrees are taken as WGS 84, and other coordinates as the terrain's own.";
    let mut notes = Vec::from_iter((!crs.is_given()).then(|| note.to_owned()));
    if text::encoding_of(&bytes).0 == encoding_rs::WINDOWS_1252 {
        notes.push("It is not UTF-8, so accents in names may be misread. Save it as UTF-8.".into());
    }
    Ok(Vectors { name: file.name.clone(), format: "GeoJSON", crs, features, notes })
}
