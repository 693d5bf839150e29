//! Finds a place by its name, with a Photon geocoder.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::Value;

use super::services::{Pending, Replies, Reply, Services, ask};
use crate::geo::Point;
use crate::{Code, Error, Result};

const MOST_FOUND: usize = 6;
const LONGEST_NAME: usize = 200;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "FoundPlace"))]
pub struct Found {
    /// With its region and country.
    pub name: String,
    /// Longitude and latitude.
    pub at: Point,
    /// West, south, east and north.
    #[serde(rename = "box", skip_serializing_if = "Option::is_none")]
    pub degrees: Option<[f64; 4]>,
}

/// The likeliest first.
pub fn find(name: &str, services: &Services, replies: &Replies) -> Result<Vec<Found>, Pending> {
    if !(1..=LONGEST_NAME).contains(&name.trim().chars().count()) {
        return Err(Error::at("the place's name", format!("give from 1 to {LONGEST_NAME} letters.")).into());
    }
    let (search, query) = (&services.search, utf8_percent_encode(name.trim(), NON_ALPHANUMERIC));
    let address = format!("{search}{}q={query}&limit={MOST_FOUND}", if search.contains('?') { '&' } else { '?' });
    let why = match ask(replies, &[address], [0.0, 1.0])?[0] {
        Reply::Bytes(bytes) => {
            match serde_json::from_slice::<Value>(bytes).unwrap_or_default()["features"].as_array() {
                Some(features) => return Ok(features.iter().filter_map(found).take(MOST_FOUND).collect()),
                None => "its answer is no list of places",
            }
        }
        Reply::Missing => "there is no search service here",
        Reply::Failed(why) => why,
    };
    Err(Error::at(search, format!("{why}. Try again later, or find the place by its coordinates."))
        .with_code(Code::ServiceFailed)
        .into())
}

fn found(feature: &Value) -> Option<Found> {
    let (at, properties) = (&feature["geometry"]["coordinates"], &feature["properties"]);
    let mut words: Vec<_> =
        ["name", "street", "city", "state", "country"].iter().filter_map(|key| properties[key].as_str()).collect();
    words.dedup();
    let degrees = serde_json::from_value::<[f64; 4]>(properties["extent"].clone())
        .ok()
        .map(|[west, a, east, b]| [west, a.min(b), east, a.max(b)]);
    let at = Some([at[0].as_f64()?, at[1].as_f64()?])
        .filter(|[longitude, latitude]| longitude.abs() <= 180.0 && latitude.abs() <= 90.0)?;
    Some(Found { name: words.join(", "), at, degrees })
}
