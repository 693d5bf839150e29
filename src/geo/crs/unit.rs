//! The lengths in which terrain comes.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub enum Unit {
    #[serde(rename = "m")]
    Metre,
    #[serde(rename = "cm")]
    Centimetre,
    #[serde(rename = "mm")]
    Millimetre,
    #[serde(rename = "ft")]
    Foot,
    #[serde(rename = "us-ft")]
    SurveyFoot,
}

impl Unit {
    pub const ALL: [Self; 5] = [Self::Metre, Self::Centimetre, Self::Millimetre, Self::Foot, Self::SurveyFoot];

    pub fn metres(self) -> f64 {
        [1.0, 0.01, 0.001, 0.3048, 1200.0 / 3937.0][self as usize]
    }

    pub fn symbol(self) -> &'static str {
        ["m", "cm", "mm", "ft", "us-ft"][self as usize]
    }

    pub fn from_metres(metres: f64) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| super::close(unit.metres(), metres))
    }

    /// From its name as a file may spell it.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let has = |wanted: &[&str]| name.split([' ', '_', '-']).any(|word| wanted.contains(&word));
        if has(&["ft", "ftus", "foot", "feet"]) {
            return Some(if has(&["us", "ftus", "survey"]) { Self::SurveyFoot } else { Self::Foot });
        }
        match name.replace("meter", "metre").trim_end_matches('s') {
            "m" | "metre" => Some(Self::Metre),
            "cm" | "centimetre" => Some(Self::Centimetre),
            "mm" | "millimetre" => Some(Self::Millimetre),
            _ => None,
        }
    }
}
