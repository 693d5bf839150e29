//! Where the files that a scenario names come from.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::formats::{COMPANIONS, Input, split_extension};
use crate::{Error, Result};

pub trait Files {
    /// The whole file.
    fn read(&self, name: &str) -> Result<Cow<'_, [u8]>>;

    /// Opens the file to be read in parts. Override this where files may be too large to hold in memory.
    fn open(&self, name: &str) -> Result<Input<'_>> {
        Ok(Input::from_bytes(name, self.read(name)?))
    }

    /// The file's companions, such as its `.prj`.
    fn beside(&self, name: &str) -> Vec<Input<'_>> {
        let stem = split_extension(name).0;
        let spellings = |end: &str| [format!("{stem}.{end}"), format!("{stem}.{}", end.to_uppercase())];
        COMPANIONS.iter().filter_map(|end| spellings(end).iter().find_map(|name| self.open(name).ok())).collect()
    }
}

impl Files for BTreeMap<String, Vec<u8>> {
    fn read(&self, name: &str) -> Result<Cow<'_, [u8]>> {
        let bytes = self.get(name).or_else(|| self.get(name.trim_start_matches("./")));
        bytes.map(Cow::from).ok_or_else(|| missing(name, self.keys().cloned()))
    }
}

/// The error for a file that is not among those `given`.
pub fn missing(name: &str, given: impl Iterator<Item = String>) -> Error {
    let given: Vec<_> = given.take(10).collect();
    let given = if given.is_empty() { "none".to_owned() } else { given.join(", ") };
    Error::at(name, format!("the scenario names this file, but it is missing. Supply it too. Files given: {given}."))
}
