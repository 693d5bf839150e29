//! Where water enters and leaves.

use std::fmt;

use serde::de::{self, IntoDeserializer, value::MapAccessDeserializer};
use serde::{Deserialize, Serialize};

use super::{Point, tables};
use crate::scenario::values::{Seconds, Varying};

tables! {
    pub struct Rain {
        /// For ground in no zone. @unit mm/h
        pub intensity: Option<Varying>,
        /// A raster that multiplies the intensity. @file
        pub factor: Option<String>,
        /// A raster of zone codes. @file
        pub zones: Option<String>,
        pub zone: Vec<RainZone>,
    }

    pub struct RainZone {
        pub name: Option<String>,
        pub polygon: Option<Vec<Point>>,
        pub code: Option<u16>,
        /// @unit mm/h
        pub intensity: Varying,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    /// Water that wells up `at` a point, or enters with momentum along a `line`.
    pub struct Inflow {
        pub name: Option<String>,
        pub at: Option<Point>,
        /// @unit m
        pub radius: Option<f64>,
        pub line: Option<Vec<Point>>,
        /// A point on the side of the line that the water heads for.
        pub towards: Option<Point>,
        /// @unit m³/s
        pub discharge: Varying,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }

    pub struct Edges {
        pub all: Option<Edge>,
        pub north: Option<Edge>,
        pub south: Option<Edge>,
        pub east: Option<Edge>,
        pub west: Option<Edge>,
        /// @title Where the data ends
        pub no_data: Option<Plain>,
    }

    /// One condition, on a side of the map or along a `line` on its outline.
    pub struct Boundary {
        pub name: Option<String>,
        pub line: Option<Vec<Point>>,
        #[serde(rename = "type")]
        pub plain: Option<Plain>,
        /// Held exactly, so waves reflect. @unit m
        pub level: Option<Varying>,
        /// Inwards. @unit m³/s
        pub discharge: Option<Varying>,
        /// A file's name, or rows of level (m) and outward discharge (m³/s). @title Rating curve
        pub rating: Option<Varying>,
        /// Of the water's surface, for outflow at normal depth.
        pub slope: Option<f64>,
        /// The level of the sea outside. @unit m
        pub tide: Option<Varying>,
        /// The level of an incoming wave. @unit m
        pub wave: Option<Varying>,
        pub time: Option<Seconds>,
        pub until: Option<Seconds>,
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Plain {
    Open,
    Wall,
}

/// "open" lets water leave, and never enter.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Edge {
    Plain(Plain),
    Condition(Box<Boundary>),
}

impl Edge {
    pub fn to_boundary(&self) -> Boundary {
        match self {
            Self::Plain(plain) => Boundary { plain: Some(*plain), ..Boundary::default() },
            Self::Condition(boundary) => (**boundary).clone(),
        }
    }
}

// By hand, because an untagged enum would lose the name of a misspelt key.
impl<'de> Deserialize<'de> for Edge {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> de::Visitor<'de> for Either {
            type Value = Edge;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str(r#""open", "wall" or a table such as { level = 2.5 }"#)
            }

            fn visit_str<E: de::Error>(self, word: &str) -> Result<Edge, E> {
                if word.contains('.') {
                    return Err(E::custom(r#"say what this gives, as in { level = "tide.csv" } or { discharge = 5 }"#));
                }
                Plain::deserialize(word.into_deserializer()).map(Edge::Plain)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Edge, A::Error> {
                Deserialize::deserialize(MapAccessDeserializer::new(table)).map(Edge::Condition)
            }
        }
        from.deserialize_any(Either)
    }
}
