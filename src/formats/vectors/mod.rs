//! Points, lines and polygons with their fields, from GeoJSON or a shapefile.

mod dbase;
mod geojson;
mod placing;
mod shapefile;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

pub use placing::Placed;
use serde::Serialize;
use serde_json::{Map, Value};

use super::input::HEAD_BYTES;
use super::{COMPANIONS, Input, archive, text, wrong_format};
use crate::geo::{Bounds, Crs, Point};
use crate::small::full_engine;
use crate::{Error, Result};

pub const MAX_VECTOR_BYTES: u64 = 256 << 20;
pub const MAX_FEATURES: usize = 1_000_000;
pub const MAX_VERTICES: usize = 20_000_000;
/// The most land-use classes that a scenario may have.
const MOST_CLASSES: usize = 240;

#[derive(Debug, Clone, PartialEq)]
pub enum Part {
    Point(Point),
    Line(Vec<Point>),
    /// Rings. A point is inside if an odd number of them surround it.
    Polygon(Vec<Vec<Point>>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Feature {
    pub parts: Vec<Part>,
    pub fields: Map<String, Value>,
}

pub struct Vectors {
    pub name: String,
    pub format: &'static str,
    /// As given by the file or the user. It may be unknown.
    pub crs: Crs,
    pub features: Vec<Feature>,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "VectorFields"))]
pub struct VectorInfo {
    pub format: &'static str,
    pub points: usize,
    pub lines: usize,
    pub polygons: usize,
    pub fields: Vec<String>,
    /// The values of each field that has at most 240 different ones.
    pub values: BTreeMap<String, BTreeSet<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs_name: Option<String>,
    pub notes: Vec<String>,
}

pub(super) fn is_vectors(file: &Input, head: &[u8]) -> bool {
    let start = text::decode(head);
    let is_json = start.trim_start().starts_with('{')
        && ["\"features\"", "\"coordinates\"", "\"Feature"].iter().any(|key| start.contains(key));
    is_json || ["geojson", "shp"].contains(&&*file.extension())
}

/// Reads the one layer among some files, which may be zipped.
pub fn read_vectors(files: Vec<Input>) -> Result<Vectors> {
    full_engine()?;
    let name = files
        .iter()
        .find(|file| !COMPANIONS.contains(&&*file.extension()))
        .map_or("the files".into(), |file| file.name.clone());
    let (files, mut layers, mut advice) = (archive::unpacked(files)?, Vec::new(), None);
    for file in &files {
        let head = file.head(HEAD_BYTES)?;
        advice = wrong_format::advice(&head).filter(|_| files.len() == 1);
        layers.extend((is_vectors(file, &head) && advice.is_none()).then_some(file));
    }
    match layers[..] {
        [layer] if layer.extension() == "shp" => shapefile::read(layer, &files),
        [layer] => geojson::read(layer),
        [] => Err(Error::at(
            name,
            advice.unwrap_or("this is neither GeoJSON nor a shapefile. Convert it: ogr2ogr out.geojson FILE"),
        )),
        [first, second, ..] => {
            let problem = format!(
                "it holds {} layers, among them {} and {}. Give one at a time.",
                layers.len(),
                first.name,
                second.name
            );
            Err(Error::at(name, problem))
        }
    }
}

/// Refuses a layer as it is read, once it passes the limits.
fn check_counts(name: &str, features: usize, vertices: usize) -> Result<()> {
    if features > MAX_FEATURES || vertices > MAX_VERTICES {
        let problem = format!(
            "it is too large: the limits are {MAX_FEATURES} features and {MAX_VERTICES} vertices. Clip it to the terrain."
        );
        return Err(Error::at(name, problem));
    }
    Ok(())
}

impl Part {
    pub fn points(&self) -> impl Iterator<Item = Point> {
        let (line, rings): (&[Point], &[Vec<Point>]) = match self {
            Self::Point(point) => (std::slice::from_ref(point), &[]),
            Self::Line(line) => (line, &[]),
            Self::Polygon(rings) => (&[], rings),
        };
        line.iter().chain(rings.iter().flatten()).copied()
    }
}

impl Feature {
    /// A field's value, whatever the case of its name. `None` if it is blank.
    pub fn text(&self, field: &str) -> Option<String> {
        let loosely = || self.fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(field)).map(|(_, value)| value);
        match self.fields.get(field).or_else(loosely)? {
            Value::Null => None,
            Value::String(text) => Some(text.trim().to_owned()).filter(|text| !text.is_empty()),
            // A dBASE table stores the code 3 as 3.0.
            other => Some(other.as_f64().map_or_else(|| other.to_string(), |number| number.to_string())),
        }
    }
}

impl Vectors {
    fn parts(&self) -> impl Iterator<Item = &Part> {
        self.features.iter().flat_map(|feature| &feature.parts)
    }

    /// In the file's own coordinates.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::around(self.parts().flat_map(Part::points))
    }

    pub fn fields(&self) -> Vec<String> {
        self.features
            .iter()
            .flat_map(|feature| feature.fields.keys())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .take(1000)
            .cloned()
            .collect()
    }

    fn classes(&self, field: &str) -> Option<BTreeSet<String>> {
        let mut classes = BTreeSet::new();
        for value in self
            .features
            .iter()
            .filter(|feature| feature.fields.contains_key(field))
            .filter_map(|feature| feature.text(field))
        {
            if classes.insert(value) && classes.len() > MOST_CLASSES {
                return None;
            }
        }
        Some(classes)
    }

    pub fn info(&self) -> VectorInfo {
        let count = |is_kind: fn(&&Part) -> bool| self.parts().filter(is_kind).count();
        VectorInfo {
            format: self.format,
            points: count(|part| matches!(part, Part::Point(_))),
            lines: count(|part| matches!(part, Part::Line(_))),
            polygons: count(|part| matches!(part, Part::Polygon(_))),
            fields: self.fields(),
            values: self
                .fields()
                .into_iter()
                .filter_map(|field| Some((field.clone(), self.classes(&field)?)))
                .collect(),
            crs_name: self.crs.name(),
            notes: self.notes.clone(),
        }
    }
}

impl VectorInfo {
    pub(super) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {} points, {} lines, {} polygons", self.format, self.points, self.lines, self.polygons)?;
        writeln!(f, "  system   {}", self.crs_name.as_deref().unwrap_or("none given"))?;
        write!(f, "  fields   {}", if self.fields.is_empty() { "none".into() } else { self.fields.join(", ") })
    }
}
