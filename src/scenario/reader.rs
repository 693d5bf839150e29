//! Reads a parsed document into the scenario's types, and says what does not fit in a user's words.
//!
//! `serde_json` can do the reading, but it reports only a sentence, and it would fill a table from a list by position.

use std::fmt;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, Error as _, Expected, IntoDeserializer, Unexpected, Visitor};
use serde_json::Value;

use crate::error::nearest;
use crate::{Code, Error};

/// Keys that TOML gives to a table if they are written below its heading.
const TOP_KEYS: [&str; 6] = ["version", "title", "description", "credits", "coordinates", "duration"];

/// Why a value does not fit its type.
#[derive(Debug)]
pub enum Mismatch {
    UnknownKey(String, &'static [&'static str]),
    UnknownName(String, &'static [&'static str]),
    MissingKey(&'static str),
    Invalid(String),
}

/// On failure, it also gives the path of the key, such as `inflow[0].at`.
pub fn read<T: DeserializeOwned>(value: Value) -> Result<T, (String, Mismatch)> {
    serde_path_to_error::deserialize(Reader(value))
        .map_err(|error| (error.path().to_string().trim_start_matches('.').into(), error.into_inner()))
}

impl Mismatch {
    pub fn at(self, place: &str) -> Error {
        let error = Error::at(place, format!("{self}"));
        let (code, given, choices) = match &self {
            Self::UnknownKey(given, choices) => (Code::UnknownKey, given, *choices),
            Self::UnknownName(given, choices) => (Code::UnknownName, given, *choices),
            Self::MissingKey(key) => return error.with_code(Code::MissingKey).with_value("choices", &[key][..]),
            Self::Invalid(_) => return error.with_code(Code::InvalidValue),
        };
        error.with_code(code).with_value("given", shortened(given).as_str()).with_value("choices", choices)
    }

    /// Passes it on from a table that was read on its own, in which it is at `key`.
    pub fn raise<E: de::Error>(self, key: &str) -> E {
        match self {
            Self::UnknownKey(given, choices) => E::unknown_field(&given, choices),
            Self::UnknownName(given, choices) => E::unknown_variant(&given, choices),
            Self::MissingKey(key) => E::missing_field(key),
            Self::Invalid(problem) => E::custom(format!("in `{key}`, {problem}")),
        }
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnknownKey(given, _) if TOP_KEYS.contains(&given.as_str()) => {
                write!(f, "unknown key `{given}` in this table. Move it to the top, above the first [table].")
            }
            Self::UnknownKey(given, keys) => write!(f, "unknown key `{}`. {}", shortened(given), nearest(given, keys)),
            Self::UnknownName(given, names) => {
                write!(f, "unknown value `{}`. {}", shortened(given), nearest(given, names))
            }
            Self::MissingKey(key) => write!(f, "the key `{key}` is missing. Add it."),
            Self::Invalid(problem) => write!(f, "{}.", shortened(problem)),
        }
    }
}

impl std::error::Error for Mismatch {}

impl de::Error for Mismatch {
    fn custom<T: fmt::Display>(problem: T) -> Self {
        Self::Invalid(problem.to_string())
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Bool(flag) => format!("`{flag}`"),
            Unexpected::Unsigned(number) => format!("the number `{number}`"),
            Unexpected::Signed(number) => format!("the number `{number}`"),
            Unexpected::Float(number) => format!("the number `{number:?}`"),
            Unexpected::Str(text) => format!("the text {text:?}"),
            Unexpected::Seq => "a list".into(),
            Unexpected::Map => "a table".into(),
            _ => "null".into(),
        };
        Self::Invalid(format!("found {found}, expected {expected}"))
    }

    fn unknown_field(given: &str, choices: &'static [&'static str]) -> Self {
        Self::UnknownKey(given.into(), choices)
    }

    fn unknown_variant(given: &str, choices: &'static [&'static str]) -> Self {
        Self::UnknownName(given.into(), choices)
    }

    fn missing_field(key: &'static str) -> Self {
        Self::MissingKey(key)
    }
}

/// Without its middle, if it is too long for a message.
fn shortened(text: &str) -> String {
    match (text.char_indices().nth(100), text.char_indices().nth_back(100)) {
        (Some((start, _)), Some((end, _))) if start < end => format!("{}…{}", &text[..start], &text[end..]),
        _ => text.to_owned(),
    }
}

struct Reader(Value);

impl Reader {
    fn refuse(&self, expected: &str) -> Mismatch {
        let found = match &self.0 {
            Value::Null => Unexpected::Unit,
            Value::Bool(flag) => Unexpected::Bool(*flag),
            Value::Number(number) => {
                number.as_i64().map_or(Unexpected::Float(number.as_f64().unwrap_or_default()), Unexpected::Signed)
            }
            Value::String(text) => Unexpected::Str(text),
            Value::Array(_) => Unexpected::Seq,
            Value::Object(_) => Unexpected::Map,
        };
        Mismatch::invalid_type(found, &expected)
    }

    fn whole<T: TryFrom<u64>>(&self, expected: &str) -> Result<T, Mismatch> {
        self.0.as_u64().and_then(|number| number.try_into().ok()).ok_or_else(|| self.refuse(expected))
    }
}

impl IntoDeserializer<'_, Mismatch> for Reader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

// Inlined, these methods would be copied for every key of every table, which slows the build and swells the download.
impl<'de> de::Deserializer<'de> for Reader {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Bool(flag) => visitor.visit_bool(flag),
            Value::Number(number) => match number.as_i64() {
                Some(whole) => visitor.visit_i64(whole),
                None => visitor.visit_f64(number.as_f64().unwrap_or_default()),
            },
            Value::String(text) => visitor.visit_string(text),
            Value::Array(_) => self.deserialize_seq(visitor),
            Value::Object(_) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_bool(self.0.as_bool().ok_or_else(|| self.refuse("true or false"))?)
    }

    #[inline(never)]
    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_f64(self.0.as_f64().ok_or_else(|| self.refuse("a number"))?)
    }

    fn deserialize_u16<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_u16(self.whole("a whole number from 0 to 65535")?)
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_u32(self.whole("a whole number")?)
    }

    #[inline(never)]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_str(self.0.as_str().ok_or_else(|| self.refuse("text in quotes"))?)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_enum(self.0.as_str().ok_or_else(|| self.refuse("text in quotes"))?.into_deserializer())
    }

    #[inline(never)]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    #[inline(never)]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        match self.0 {
            Value::Array(items) => visitor.visit_seq(SeqDeserializer::new(items.into_iter().map(Reader))),
            Value::Object(_) => {
                Err(Mismatch::custom("found one table, expected a list: write [[…]] in double brackets"))
            }
            _ => Err(self.refuse("a list")),
        }
    }

    #[inline(never)]
    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Mismatch> {
        let expected = || if length == 2 { "a point, [x, y]".into() } else { format!("an array of length {length}") };
        match self.0.as_array().map(Vec::len) {
            Some(found) if found == length => self.deserialize_seq(visitor),
            Some(found) => Err(Mismatch::custom(format!("found a list of length {found}, expected {}", expected()))),
            None => Err(self.refuse(&expected())),
        }
    }

    #[inline(never)]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        let Value::Object(keys) = self.0 else { return Err(self.refuse("a table")) };
        visitor.visit_map(MapDeserializer::new(keys.into_iter().map(|(key, value)| (key, Reader(value)))))
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Mismatch> {
        self.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u64 f32 char str bytes byte_buf unit unit_struct tuple_struct identifier ignored_any
    }
}

/// A table's keys, in the order in which they are declared.
#[cfg(test)]
pub fn keys_of<T: DeserializeOwned>() -> &'static [&'static str] {
    match read::<T>(serde_json::json!({ "": 0 })) {
        Err((_, Mismatch::UnknownKey(_, keys))) => keys,
        _ => panic!("a table refuses an unknown key"),
    }
}
