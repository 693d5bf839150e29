//! Values that a scenario may write in more than one way.

use serde::de::{self, Error as _};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{SeriesFile, Storm, reader};

/// Seconds, or text such as "90min".
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Time", extend("type" = ["number", "string"])))]
pub struct Seconds(pub f64);

/// One number for the whole terrain, or a raster's name.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged)]
pub enum Spread {
    Uniform(f64),
    File(String),
}

/// One number for the whole run, a file's name, rows of time and value, a file with settings, or a design storm.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "Series"))]
#[serde(untagged)]
pub enum Varying {
    Constant(f64),
    File(String),
    Rows(#[cfg_attr(test, schemars(with = "Vec<Vec<Seconds>>"))] Vec<[f64; 2]>),
    FileWith(Box<SeriesFile>),
    Storm(Box<Storm>),
}

impl Default for Spread {
    fn default() -> Self {
        Self::Uniform(0.0)
    }
}

impl Default for Varying {
    fn default() -> Self {
        Self::Constant(0.0)
    }
}

impl Varying {
    pub fn file(&self) -> Option<&str> {
        match self {
            Self::File(name) => Some(name),
            Self::FileWith(given) => Some(&given.file),
            _ => None,
        }
    }
}

impl Seconds {
    pub fn parse(text: &str) -> Option<Self> {
        parse_time(text).filter(|time| time.is_finite()).map(Self)
    }
}

fn parse_time(text: &str) -> Option<f64> {
    let (mut rest, mut total) = (text.trim(), None);
    if let Ok(seconds) = rest.parse() {
        return Some(seconds);
    }
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        // A sign would apply to its own part alone, and "-1h 30min" be read as half an hour.
        if number.contains(['-', '+']) {
            return None;
        }
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let factor = match unit.to_lowercase().as_str() {
            "s" | "sec" | "second" | "seconds" => 1.0,
            "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
            "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
            "d" | "day" | "days" => 86_400.0,
            _ => return None,
        };
        (rest, total) = (after, Some(total.unwrap_or(0.0) + number.trim().parse::<f64>().ok()? * factor));
    }
    total
}

fn seconds(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| parse_time(value.as_str()?)).filter(|time| time.is_finite())
}

/// A value as an error message shows it: not at full length.
pub(super) fn brief(value: &Value) -> String {
    let text = value.to_string();
    text.char_indices().nth(40).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let value = Value::deserialize(from)?;
        let advice = r#"Write seconds, or a number and a unit such as "90min" or "2h""#;
        seconds(&value).map(Self).ok_or_else(|| D::Error::custom(format!("{} is not a time. {advice}", brief(&value))))
    }
}

impl<'de> Deserialize<'de> for Spread {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match Value::deserialize(from)? {
            Value::String(name) => Ok(Self::File(name)),
            other => other.as_f64().map(Self::Uniform).ok_or_else(|| {
                D::Error::custom(format!(
                    "{} cannot be used here. Give a number, or a raster's name in quotes",
                    brief(&other)
                ))
            }),
        }
    }
}

impl<'de> Deserialize<'de> for Varying {
    fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let refuse = |value: &Value| {
            let advice = "Give a number, a file's name in quotes, or rows such as [[0, 0], [600, 20]]";
            D::Error::custom(format!("{} cannot be used here. {advice}", brief(value)))
        };
        let row = |row: &Value| match row.as_array()?.as_slice() {
            [time, value] => Some([seconds(time)?, value.as_f64()?]),
            _ => None,
        };
        match Value::deserialize(from)? {
            Value::String(name) => Ok(Self::File(name)),
            Value::Array(rows) if !rows.is_empty() => rows
                .iter()
                .map(|value| row(value).ok_or_else(|| refuse(value)))
                .collect::<Result<_, _>>()
                .map(Self::Rows),
            Value::Object(keys) => {
                let is_storm = !keys.contains_key("file")
                    && ["depth", "duration", "profile"].iter().any(|key| keys.contains_key(*key));
                if is_storm { table(keys).map(Self::Storm) } else { table(keys).map(Self::FileWith) }
            }
            other => other.as_f64().map(Self::Constant).ok_or_else(|| refuse(&other)),
        }
    }
}

/// Reads a table that has already been taken in, so that an error must name its own key.
fn table<T: de::DeserializeOwned, E: de::Error>(keys: serde_json::Map<String, Value>) -> Result<T, E> {
    reader::read(Value::Object(keys)).map_err(|(key, mismatch)| mismatch.raise(&key))
}

#[cfg(test)]
mod tests {
    use super::parse_time;

    #[test]
    fn times_are_read_with_their_units() {
        for (text, seconds) in
            [("90min", 5400.0), ("2h", 7200.0), ("1h 30 min", 5400.0), ("1.5 days", 129_600.0), ("45", 45.0)]
        {
            assert_eq!(parse_time(text), Some(seconds), "{text}");
        }
        for text in ["", "h", "2 fortnights", "1h30", "1,5h", "1h-30min"] {
            assert_eq!(parse_time(text), None, "{text}");
        }
    }
}
