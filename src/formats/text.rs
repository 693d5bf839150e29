//! Text as editors and spreadsheets save it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::small::has_full_engine;
use crate::{Error, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
pub fn decode_text<'a>(name: &str, bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    super::check_file_size(name, bytes.len() as u64)?;
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(Error::at(name, "this is not a text file, or it is damaged. Save it again as UTF-8 text."));
    }
    Ok(text)
}

/// The same decoding, unchecked: for a look at how a file begins.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = encoding_of(bytes);
    if encoding == UTF_8 || !has_full_engine() {
        return String::from_utf8_lossy(&bytes[mark..]);
    }
    encoding.decode_without_bom_handling(&bytes[mark..]).0
}

/// The encoding, and the length of the byte-order mark.
pub(super) fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=255, 0, 1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, 0, 1..=255, ..] => (UTF_16BE, 0),
        _ if Encoding::utf8_valid_up_to(bytes) == bytes.len() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    })
}

/// A piece of the user's file, quoted and short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// Whether a line starts with `#`, and not with a spreadsheet's error in place of a value.
pub(super) fn is_comment(line: &[u8]) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    line.starts_with(b"#") && !ERRORS.iter().any(|error| line.starts_with(error.as_bytes()))
}

/// To ten figures, so that 0.1 + 0.2 is shown as 0.3.
pub(super) fn rounded(number: f64) -> f64 {
    format!("{number:.9e}").parse::<f64>().unwrap_or(number) + 0.0
}
