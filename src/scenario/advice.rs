//! Advice on the usual slips in writing TOML.

use crate::formats::quoted;

/// For a `line` that is not TOML.
pub fn on_syntax(complaint: &str, line: &str) -> String {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    let after_digits = value.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == '-');
    // The `toml` crate gives its errors no kind, so a repeated key is known only by its message.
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
