//! EPA SWMM's input file, as sections of rows of words (Rossman & Simon 2022, User's Manual 5.2, appendix D).
//!
//! We know of no well-kept crate for this format.

use std::collections::BTreeMap;

use super::{check_size_within, decode_text, error_on_line, quoted};
use crate::{Error, Result};

const MAX_BYTES: u64 = 20 << 20;

pub struct Row<'a> {
    file: &'a str,
    pub line: usize,
    /// There is at least one.
    pub words: Vec<String>,
}

/// By their names in capitals, without brackets.
pub type Sections<'a> = BTreeMap<String, Vec<Row<'a>>>;

/// A semicolon starts a comment, and quotes hold a word with spaces.
fn words(line: &str) -> Vec<String> {
    let parts = line.split(';').next().unwrap_or_default().split('"').enumerate();
    let words =
        parts.flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    words.map(str::to_owned).collect()
}

pub fn read<'a>(name: &'a str, bytes: &[u8]) -> Result<Sections<'a>> {
    check_size_within(name, bytes.len() as u64, MAX_BYTES)?;
    let (mut sections, mut heading) = (Sections::new(), None);
    for (index, line) in decode_text(name, bytes)?.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        let row = Row { file: name, line: index + 1, words: words(line.trim_end_matches('\u{1a}')) };
        match (row.words.first().map(|first| first.strip_prefix('[')), &heading) {
            (None, _) => {}
            (Some(Some(rest)), _) => {
                let broken =
                    || row.error("this heading has no closing bracket. The file may be cut short: copy it again.");
                heading = Some(rest.strip_suffix(']').ok_or_else(broken)?.to_uppercase());
            }
            (_, Some(heading)) => sections.entry(heading.clone()).or_default().push(row),
            (_, None) => {
                return Err(row.error(
                    "this is not a SWMM model, which begins with a heading such as [TITLE]. Choose its .inp file.",
                ));
            }
        }
    }
    Ok(sections)
}

impl Row<'_> {
    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        error_on_line(self.file, self.line, problem)
    }

    pub fn name(&self) -> &str {
        &self.words[0]
    }

    /// In capitals, since SWMM ignores case; empty if the row is shorter.
    pub fn key(&self, index: usize) -> String {
        self.words.get(index).map(|word| word.to_uppercase()).unwrap_or_default()
    }

    /// A number that may be absent, or written as `*`.
    pub fn optional(&self, index: usize) -> Result<Option<f64>> {
        let parse = |word: &String| {
            let number = word.parse().ok().filter(|number: &f64| number.abs() < 1e15);
            number.ok_or_else(|| {
                self.error(format!("{} in the row of {} is not a number. Mend it.", quoted(word), quoted(self.name())))
            })
        };
        self.words.get(index).filter(|word| *word != "*").map(parse).transpose()
    }

    pub fn or_zero(&self, index: usize) -> Result<f64> {
        Ok(self.optional(index)?.unwrap_or(0.0))
    }

    pub fn number(&self, index: usize) -> Result<f64> {
        self.optional(index)?.ok_or_else(|| {
            self.error(format!("the row of {} lacks its value number {index}. Complete it.", quoted(self.name())))
        })
    }
}
