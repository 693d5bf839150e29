//! The names of files in a scenario's text, which can be changed without disturbing its comments.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Scenario;

/// In any table, text under one of these keys is a file's name.
const FILE_KEYS: &str = "file area manning depth level u v intensity factor zones discharge rating tide wave opening value population \
                         thickness initial";

fn collect(key: &str, value: &Spanned<DeValue>, found: &mut Vec<(Range<usize>, String)>) {
    match value.get_ref() {
        DeValue::String(name) if FILE_KEYS.split(' ').any(|known| known == key) => {
            found.push((value.span(), name.to_string()));
        }
        DeValue::Table(table) => table.iter().for_each(|(key, value)| collect(key.get_ref(), value, found)),
        // The rows of a series may hold text too, as in ["10min", 80].
        DeValue::Array(items) => {
            items.iter().for_each(|item| collect(if key == "file" { key } else { "" }, item, found));
        }
        _ => {}
    }
}

/// Each file name with its span of bytes, in the order of the text.
fn places(text: &str) -> Vec<(Range<usize>, String)> {
    let mut found = Vec::new();
    for (key, value) in DeTable::parse(text).iter().flat_map(Spanned::get_ref) {
        collect(key.get_ref(), value, &mut found);
    }
    found.sort_by_key(|(span, _)| span.start);
    found
}

/// The file names in a scenario's text, sorted and without repeats.
pub fn names_in(text: &str) -> Vec<String> {
    let mut names: Vec<_> = places(text).into_iter().map(|(_, name)| name).collect();
    names.sort();
    names.dedup();
    names
}

pub fn renamed(text: &str, rename: impl Fn(&str) -> String) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for (span, name) in places(text) {
        let new = rename(&name);
        if new != name {
            result += &text[copied..span.start];
            result += &toml::Value::String(new).to_string();
            copied = span.end;
        }
    }
    result + &text[copied..]
}

/// A path before and after its last folder or drive, on any system.
pub(crate) fn split_folder(path: &str) -> (&str, &str) {
    path.split_at(path.rfind(['/', '\\', ':']).map_or(0, |end| end + 1))
}

/// A scenario's text in a form that stays the same wherever its files are moved.
pub(crate) fn without_folders(text: &str) -> String {
    if text.contains(['/', '\\', ':']) { renamed(text, |name| split_folder(name).1.into()) } else { text.into() }
}

impl Scenario {
    /// Every file that the scenario names, once. Their companions, such as a `.prj`, are not among them.
    pub fn file_names(&self) -> Vec<String> {
        names_in(&self.to_toml())
    }
}
