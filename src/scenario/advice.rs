//! The parsers' complaints, in a user's words.

use crate::error::nearest;
use crate::formats::quoted;

/// Keys that TOML gives to a table if they are written below its heading.
const TOP_KEYS: [&str; 6] = ["version", "title", "description", "credits", "coordinates", "duration"];

/// For a `line` that is not TOML.
pub fn on_syntax(complaint: &str, line: &str) -> String {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let after_digits = value.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '-');
    let advice = if complaint.contains("duplicate") {
        "Keep one, or write [[…]] in double brackets for a list of things."
    } else if line.contains('\r') {
        "Save the file again with Unix or Windows line endings."
    } else if line.contains('\u{a0}') {
        "It holds a non-breaking space. Type its spaces again."
    } else if value.contains(['“', '”', '„', '‘', '’']) {
        r#"Use straight quotes, ", in place of curly ones."#
    } else if value.contains('\\') {
        "Write / between folders, or put the name in single quotes."
    } else if after_digits.len() < value.len() && after_digits.starts_with(',') {
        "Write a decimal point, and no commas within a number."
    } else if !after_digits.is_empty() && !value.starts_with(['"', '\'', '[', '{']) {
        r#"Put names and times in quotes, as in "90min", and write other numbers without a unit."#
    } else {
        "Mend that line."
    };
    format!("{} is not valid TOML: {complaint}. {advice}", quoted(line.trim()))
}

/// For what serde found.
pub fn on_shape(complaint: &str) -> String {
    let quoted = |text: &'_ str| text.split('`').skip(1).step_by(2).map(str::to_owned).collect::<Vec<_>>();
    for (opening, what) in [("unknown field `", "key"), ("unknown variant `", "value")] {
        if let Some((given, valid)) = complaint.strip_prefix(opening).and_then(|rest| rest.rsplit_once("`, expected")) {
            return match what == "key" && TOP_KEYS.contains(&given) {
                true => format!("unknown key `{given}` in this table. Move it to the top, above the first [table]."),
                false => format!("unknown {what} `{}`. {}", shortened(given), nearest(given, &quoted(valid))),
            };
        }
    }
    if let Some(key) = complaint.strip_prefix("missing field ") {
        return format!("the key {key} is missing. Add it.");
    }
    let words = [
        ("invalid type: map, expected a sequence", "found one table, expected a list: write [[…]] in double brackets"),
        ("invalid type:", "found"),
        ("invalid value:", "found"),
        ("invalid length", "found a list of length"),
        ("an array of length 2", "a point, [x, y]"),
        ("fewer elements in array", "a point, [x, y]"),
        ("a sequence", "a list"),
        ("sequence", "a list"),
        ("floating point", "the number"),
        ("found integer", "found the number"),
        ("found map", "found a table"),
        ("found string", "found the text"),
        ("found boolean", "found"),
        ("found unit value", "found null"),
        ("a boolean", "true or false"),
        ("string or map", "text in quotes"),
        ("a string", "text in quotes"),
        ("f64", "a number"),
        ("u32", "a whole number"),
        ("u16", "a whole number from 0 to 65535"),
    ];
    words.iter().fold(shortened(complaint), |text, (serde, plain)| text.replace(serde, plain)) + "."
}

/// Without its middle, if it is too long for a message.
fn shortened(text: &str) -> String {
    match (text.char_indices().nth(100), text.char_indices().nth_back(100)) {
        (Some((start, _)), Some((end, _))) if start < end => format!("{}…{}", &text[..start], &text[end..]),
        _ => text.to_owned(),
    }
}
