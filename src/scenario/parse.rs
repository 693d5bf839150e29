//! A scenario from TOML or from a JavaScript object, with errors that name the line and the nearest valid key.

use std::collections::BTreeMap;

use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::values::brief;
use super::{Scenario, VERSION, advice, limits, reader};
use crate::formats::quoted;
use crate::{Code, Error, Result};

const LONGEST_KEY: usize = 64;

/// Where a scenario came from, so that any later check can name the line of a key.
#[derive(Debug, Clone, Default)]
pub struct Origin {
    file: Option<String>,
    lines: BTreeMap<String, usize>,
    /// For a list whose vector files are written out: each entry's index as written, and the feature that it came from.
    sources: BTreeMap<&'static str, Vec<(usize, Option<String>)>>,
}

/// Two scenarios that say the same are equal, wherever they were written.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Origin {
    pub(crate) fn named(file: &str) -> Self {
        Self { file: Some(file.to_owned()), ..Self::default() }
    }

    pub(crate) fn renumber(&mut self, list: &'static str, sources: Vec<(usize, Option<String>)>) {
        self.sources.insert(list, sources);
    }

    /// Names a key such as `inflow[0].at`, with its line or that of the nearest table around it.
    pub fn place(&self, key: &str) -> String {
        let as_written = || {
            let (list, rest) = key.split_once('[')?;
            let (index, setting) = rest.split_once(']')?;
            let (index, feature) = self.sources.get(list)?.get(index.parse::<usize>().ok()?)?;
            let place = self.line_of(&format!("{list}[{index}]{setting}"));
            Some(feature.as_ref().map_or(place.clone(), |feature| format!("{place}, {feature}")))
        };
        as_written().unwrap_or_else(|| self.line_of(key))
    }

    fn line_of(&self, key: &str) -> String {
        let file = self.file.as_deref().unwrap_or("scenario");
        let mut around = std::iter::successors(Some(key), |key| key.rfind(['.', '[']).map(|end| &key[..end]));
        match around.find_map(|key| self.lines.get(key)) {
            Some(line) => format!("{file}, line {line}, {key}"),
            None if key.is_empty() => file.to_owned(),
            None => format!("{file}, {key}"),
        }
    }
}

/// Turns TOML into the shape of a JavaScript object, noting each key's line.
struct Converter {
    /// The offset of each line's end.
    line_ends: Vec<usize>,
    origin: Origin,
}

impl Converter {
    fn line(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset) + 1
    }

    fn table(&mut self, path: &str, table: &DeTable) -> Result<Value> {
        let entries = table.iter().map(|(key, value)| {
            if key.get_ref().len() > LONGEST_KEY {
                let problem = format!(
                    "line {} has the unknown key {}. Remove it.",
                    self.line(key.span().start),
                    quoted(key.get_ref())
                );
                return Err(Error::at(self.origin.place(""), problem).with_code(Code::UnknownKey));
            }
            let path = if path.is_empty() { key.get_ref().to_string() } else { format!("{path}.{}", key.get_ref()) };
            self.origin.lines.insert(path.clone(), self.line(key.span().start));
            Ok((key.get_ref().to_string(), self.value(&path, value)?))
        });
        entries.collect::<Result<_>>().map(Value::Object)
    }

    fn value(&mut self, path: &str, value: &Spanned<DeValue>) -> Result<Value> {
        let converted = match value.get_ref() {
            DeValue::String(text) => Some(text.as_ref().into()),
            DeValue::Boolean(flag) => Some((*flag).into()),
            DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(Value::from),
            DeValue::Float(number) => {
                number.as_str().parse().ok().and_then(serde_json::Number::from_f64).map(Value::from)
            }
            DeValue::Datetime(_) => None,
            DeValue::Table(table) => return self.table(path, table),
            DeValue::Array(items) => {
                let items = items.iter().enumerate().map(|(index, item)| {
                    if !item.get_ref().is_table() {
                        return self.value(path, item);
                    }
                    let path = format!("{path}[{index}]");
                    self.origin.lines.insert(path.clone(), self.line(item.span().start));
                    self.value(&path, item)
                });
                return items.collect();
            }
        };
        let problem = r#"this is not a finite number. Give a plain number, or a time such as "90min"."#;
        converted.ok_or_else(|| {
            Error::at(self.origin.place(path), problem).with_code(Code::InvalidValue).with_value("key", path)
        })
    }
}

impl Origin {
    /// TOML in the shape of a JavaScript object, with the lines of its keys. `name` is the file's.
    pub(crate) fn of_toml(name: &str, text: &str) -> Result<(Value, Self)> {
        Scenario::check_size(name, text.len() as u64)?;
        let text = text.trim_start_matches('\u{feff}');
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let mut converter = Converter { line_ends, origin: Origin::named(name) };
        let table = DeTable::parse(text).map_err(|error| {
            let line = converter.line(error.span().map_or(0, |span| span.start));
            let written = text.lines().nth(line - 1).unwrap_or_default();
            Error::at(format!("{name}, line {line}"), advice::on_syntax(error.message(), written))
                .with_code(Code::Syntax)
                .with_value("line", line)
        })?;
        Ok((converter.table("", table.get_ref())?, converter.origin))
    }
}

/// A scenario or a study, in the format of this `version`.
pub(crate) fn read_document<T: serde::de::DeserializeOwned>(value: Value, origin: &Origin, version: u32) -> Result<T> {
    // The version comes first, since a newer one explains any unknown key.
    if let Some(given) = value.get("version").filter(|given| given.as_u64() != Some(version.into())) {
        let problem = format!(
            "{} is not a version that this Floodstep reads. Write version = {version}, without quotes, or upgrade.",
            brief(given)
        );
        return Err(Error::at(origin.place("version"), problem).with_code(Code::UnsupportedVersion));
    }
    reader::read(value).map_err(|(key, mismatch)| mismatch.at(&origin.place(&key)).with_value("key", key.as_str()))
}

impl Scenario {
    pub const MAX_BYTES: u64 = 20_000_000;

    /// Refuses a scenario by its size alone, so that a caller can ask before it reads the bytes.
    pub fn check_size(name: &str, bytes: u64) -> Result<()> {
        let problem = "the file is too large for a scenario, which may have 20 MB. Move long series to CSV files.";
        let error = || Error::at(name, problem).with_code(Code::TooLarge).with_value("limit", Self::MAX_BYTES as f64);
        if bytes > Self::MAX_BYTES { Err(error()) } else { Ok(()) }
    }

    /// `name` is the file's, for messages.
    pub fn from_toml(name: &str, text: &str) -> Result<Self> {
        let (value, origin) = Origin::of_toml(name, text)?;
        Self::read(value, origin)
    }

    pub fn from_value(value: Value) -> Result<Self> {
        Self::read(value, Origin::default())
    }

    fn read(value: Value, origin: Origin) -> Result<Self> {
        let scenario = read_document(value, &origin, VERSION)?;
        let scenario = Self { origin, ..scenario };
        limits::check_lists(&scenario).map(|()| scenario)
    }

    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a scenario holds only what TOML can write")
    }
}

/// Options that have the shape of a part of a scenario, with the same advice on a slip. `place` names them.
pub fn options_from_json<T: serde::de::DeserializeOwned>(place: &str, json: &str) -> Result<T> {
    let value: Value = serde_json::from_str(json).map_err(|problem| Error::at(place, problem))?;
    reader::read(value).map_err(|(_, mismatch)| mismatch.at(place))
}
