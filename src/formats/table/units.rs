//! What a column's heading says: its name and its unit.

use super::quoted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// s
    Time,
    /// m
    Length,
    /// mm/h
    Intensity,
    /// m³/s
    Discharge,
}

impl Measure {
    /// The commonest units, for a message.
    pub(super) fn spellings(self) -> &'static str {
        match self {
            Self::Time => "s, min, h or d",
            Self::Length => "m, cm, mm, ft or in",
            Self::Intensity => "mm/h or in/h, or mm or in for the depth in each interval",
            Self::Discharge => "m3/s, l/s or cfs",
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Unit {
    pub symbol: &'static str,
    pub measure: Measure,
    /// Converts a value in this unit to the measure's standard unit.
    pub factor: f64,
    /// Whether it is an amount in a stated interval, such as mm/5min, rather than a reading at an instant.
    pub per_interval: bool,
}

const FOOT: f64 = 0.3048;
const CUBIC_FOOT: f64 = FOOT * FOOT * FOOT;

/// The symbol, the measure, the factor and the spellings of each unit that has one word.
const UNITS: &[(&str, Measure, f64, &str)] = &[
    ("ms", Measure::Time, 0.001, "ms msec milliseconds"),
    ("s", Measure::Time, 1.0, "s sec secs second seconds sek sekunden secondes segundos"),
    ("min", Measure::Time, 60.0, "min mins minute minutes minuten minutos"),
    ("h", Measure::Time, 3600.0, "h hr hrs hour hours std stunden heures horas"),
    ("d", Measure::Time, 86400.0, "d day days tage jours"),
    ("m", Measure::Length, 1.0, "m metre metres meter meters maod mahd masl mod"),
    ("cm", Measure::Length, 0.01, "cm centimetres centimeters"),
    ("mm", Measure::Length, 0.001, "mm millimetres millimeters"),
    ("ft", Measure::Length, FOOT, "ft feet foot"),
    ("in", Measure::Length, 0.0254, "in inch inches"),
    ("mm/h", Measure::Intensity, 1.0, "mmh mmhr mmph"),
    ("in/h", Measure::Intensity, 25.4, "inhr iph"),
    ("m³/s", Measure::Discharge, 1.0, "m3s m3ps cms cumec cumecs"),
    ("l/s", Measure::Discharge, 0.001, "ls lps"),
    ("cfs", Measure::Discharge, CUBIC_FOOT, "cfs ft3s cusec cusecs"),
    ("kcfs", Measure::Discharge, 1000.0 * CUBIC_FOOT, "kcfs"),
    ("US gal/min", Measure::Discharge, 0.003_785_411_784 / 60.0, "gpm"),
    ("US Mgal/d", Measure::Discharge, 3_785.411_784 / 86400.0, "mgd"),
];

/// The m³ in each volume that a discharge may be written with, and its spellings.
const VOLUMES: [(f64, &str); 3] = [(1.0, "m3"), (0.001, "l litre litres liter liters"), (CUBIC_FOOT, "ft3 cf")];

fn spells(spellings: &str, word: &str) -> bool {
    spellings.split(' ').any(|spelling| spelling == word)
}

pub(super) fn unit_named(word: &str) -> Option<Unit> {
    UNITS.iter().find(|unit| spells(unit.3, word)).map(|&(symbol, measure, factor, _)| Unit {
        symbol,
        measure,
        factor,
        per_interval: false,
    })
}

/// An amount over a time, such as `mm h`, `l s` or `mm 5min`, at the start of these words.
fn rate(words: &[&str]) -> Option<Unit> {
    let [amount, rest @ ..] = words else { return None };
    let span = rest.iter().take(2).filter(|word| **word != "1").copied().collect::<Vec<_>>();
    let span = if span.first()?.parse::<u32>().is_ok() { span.concat() } else { span[0].to_string() };
    let (count, time) = span.split_at(span.find(char::is_alphabetic)?);
    let seconds = unit_named(time).filter(|unit| unit.measure == Measure::Time)?.factor * count.parse().unwrap_or(1.0);
    let (measure, factor) = match VOLUMES.iter().find(|volume| spells(volume.1, amount)) {
        Some((volume, _)) => (Measure::Discharge, volume / seconds),
        None => {
            let length = unit_named(amount).filter(|unit| unit.measure == Measure::Length)?;
            (Measure::Intensity, length.factor * 1000.0 * 3600.0 / seconds)
        }
    };
    factor.is_finite().then_some(Unit { symbol: "", measure, factor, per_interval: !count.is_empty() })
}

/// A unit that stands alone, such as "cfs" or "mm/5min".
pub(super) fn parse(text: &str) -> Option<Unit> {
    match Heading::new(text.into()).words()[..] {
        [word] => unit_named(word),
        // A third word can only belong to the time, as in "mm 5 min" and "l s 1".
        ref words @ ([_, _] | [_, _, "1"]) => rate(words),
        ref words @ [_, count, _] if count.parse::<u32>().is_ok() => rate(words),
        _ => None,
    }
}

/// Whether a cell holds a unit and nothing else.
pub(super) fn is_unit(cell: &str) -> bool {
    let heading = Heading::new(cell.into());
    let words = heading.words();
    cell.starts_with(['(', '[']) || rate(&words).is_some() || words.iter().all(|word| unit_named(word).is_some())
}

pub struct Heading {
    pub text: String,
    /// In lower case, with spaces for all punctuation and for "per".
    plain: String,
}

impl Heading {
    pub fn new(text: String) -> Self {
        let lower = text.to_lowercase().replace('³', "3").replace("^3", "3").replace("**3", "3").replace('¹', "1");
        let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !["", "per"].contains(word));
        let plain = words.take(64).collect::<Vec<_>>().join(" ");
        let plain = plain.replace("cubic feet", "ft3").replace("cubic metres", "m3").replace("cubic meters", "m3");
        Self { text, plain }
    }

    fn words(&self) -> Vec<&str> {
        self.plain.split_whitespace().collect()
    }

    /// Whether the heading has one of these space-separated words.
    pub fn has(&self, words: &str) -> bool {
        self.plain.split(' ').any(|word| spells(words, word))
    }

    /// Whether it names a time, by a word or by its unit.
    pub fn is_time(&self) -> bool {
        let only_a_unit = matches!(self.words()[..], [word] if word.len() > 1);
        self.has("time t date datetime timestamp elapsed start from zeit datum temps tiempo fecha")
            || only_a_unit && self.any_unit().is_some_and(|unit| unit.measure == Measure::Time)
    }

    /// Whether a unit would be lost if this line were ignored as a title. The "6 h" in a storm's name does not count.
    pub(super) fn hides_a_unit(&self) -> bool {
        let matters = |unit: Unit| unit.factor != 1.0 && (unit.measure != Measure::Time || self.has("time"));
        self.any_unit()
            .into_iter()
            .chain(self.words().into_iter().filter_map(unit_named).filter(|unit| unit.measure == Measure::Time))
            .any(matters)
    }

    /// The unit that the heading names: a rate if there is one, or else its last unit word. A unit of time is taken
    /// only if there is no other.
    pub fn any_unit(&self) -> Option<Unit> {
        let words = self.words();
        // In "Q_in" and "level in river" the word "in" does not mean inches.
        let is_inch = self.text.contains(['(', '[']) && words.last() == Some(&"in")
            || self.has("rain rainfall precip precipitation depth") && words.last() == Some(&"in");
        let named = words.iter().rev().filter(|&&word| word != "in" || is_inch).filter_map(|word| unit_named(word));
        let single = || named.min_by_key(|unit| unit.measure == Measure::Time);
        (0..words.len()).rev().find_map(|start| rate(&words[start..])).or_else(single)
    }

    /// The unit, if it gives one. It is an error if the unit is unknown, or is of none of these `measures`.
    pub(super) fn unit(&self, measures: &[Measure]) -> Result<Option<Unit>, String> {
        let lower = self.text.to_lowercase();
        let is_rate = lower.contains('/') || lower.split(|c: char| !c.is_alphanumeric()).any(|word| word == "per");
        // In "h" and "d_max" the letter names a depth.
        let is_symbol =
            |unit: &Unit| unit.measure == Measure::Time && matches!(self.words()[..], ["h" | "d" | "s", ..]);
        let over_unknown_time =
            |unit: &Unit| unit.measure == Measure::Length && is_rate && self.has("y yr year a week month");
        match self.any_unit() {
            Some(unit) if measures.contains(&unit.measure) && !over_unknown_time(&unit) => Ok(Some(unit)),
            Some(unit) if is_symbol(&unit) => Ok(None),
            None if !is_rate && !lower.contains(['(', '[']) => Ok(None),
            _ => {
                let known = measures[0].spellings();
                Err(format!("the column {} is not in a unit that fits here. Use {known}.", quoted(&self.text)))
            }
        }
    }
}
