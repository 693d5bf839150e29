//! Words with quantities among them, kept apart so that a program can convert the units without reading the words.

use std::fmt::Display;
use std::ops::Add;

use serde::Serialize;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Phrase(Vec<PhrasePart>);

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct PhrasePart {
    pub text: String,
    /// If the text is a quantity, such as "3.20 m³/s": its value before rounding, and its unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<PhraseQuantity>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct PhraseQuantity {
    pub value: f64,
    pub unit: &'static str,
}

impl Phrase {
    pub fn words(text: impl Into<String>) -> Self {
        Self(vec![PhrasePart { text: text.into(), quantity: None }])
    }

    /// `figure` is the `value` as it is to be written.
    pub fn quantity(value: f64, figure: impl Display, unit: &'static str) -> Self {
        Self(vec![PhrasePart { text: format!("{figure} {unit}"), quantity: Some(PhraseQuantity { value, unit }) }])
    }

    /// A length with all of its digits, as a scenario gave it.
    pub fn metres(value: f64) -> Self {
        Self::quantity(value, value, "m")
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|part| part.text.as_str()).collect()
    }

    /// Its parts, or none if no part is a quantity.
    pub fn into_parts(self) -> Vec<PhrasePart> {
        if self.0.iter().any(|part| part.quantity.is_some()) { self.0 } else { Vec::new() }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        if text.is_empty() { Self::default() } else { Self::words(text) }
    }
}

impl<T: Into<Phrase>> Add<T> for Phrase {
    type Output = Self;

    fn add(mut self, next: T) -> Self {
        self.0.extend(next.into().0);
        self
    }
}
