//! Randomness that can be repeated: seeds, and the numbers that follow from them.

use toml::de::DeTable;

use super::Scenario;
use crate::small::full_engine;
use crate::{Error, Result};

/// A number from 0 to 1 that depends on the keys alone: SplitMix64's mixing, applied to each key in turn.
pub fn chance(keys: &[i64]) -> f64 {
    let mixed = keys.iter().fold(0_u64, |state, &key| {
        let z = (state ^ key as u64).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    });
    (mixed >> 11) as f64 / (1_u64 << 53) as f64
}

pub fn fresh_seed() -> Result<u32> {
    full_engine()?;
    getrandom::u32()
        .map_err(|problem| Error::at("seed", format!("this device gives no random number ({problem}). Give one.")))
}

/// A scenario's text with a seed for each scatter that has none, and all else as it was. None if no seed is missing.
pub fn with_seeds(name: &str, text: &str) -> Result<Option<String>> {
    let body = text.trim_start_matches('\u{feff}');
    let Ok(top) = DeTable::parse(body) else { return Ok(None) };
    let entries = top.get_ref().get("object").and_then(|list| list.get_ref().as_array());
    let mut seeded = text.to_owned();
    for entry in entries.iter().flat_map(|list| list.iter().rev()) {
        let Some(table) = entry.get_ref().as_table().filter(|table| !table.contains_key("seed")) else { continue };
        let Some((count, _)) = table.get_key_value("count") else { continue };
        let is_inline = body[entry.span().start..].starts_with('{');
        let parting = if is_inline {
            ", "
        } else if text.contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        seeded.insert_str(text.len() - body.len() + count.span().start, &format!("seed = {}{parting}", fresh_seed()?));
    }
    if seeded == text {
        return Ok(None);
    }
    Scenario::from_toml(name, text).map(|_| Some(seeded))
}
