//! `floodstep example`

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use floodstep::scenario::examples;
use floodstep::{Error, Result};

use super::{disk, print};

const SCENARIO: &str = "scenario.toml";

/// List the examples, or write one's scenario and files
#[derive(clap::Args)]
pub struct Example {
    /// The example to write; without it, they are listed
    #[arg(requires = "out")]
    name: Option<String>,
    /// The folder to write it to, made if it is missing
    #[arg(long, value_name = "DIR", requires = "name")]
    out: Option<PathBuf>,
}

impl Example {
    pub fn execute(self) -> Result<()> {
        match self.name.zip(self.out) {
            Some((name, folder)) => {
                examples::load(&name).and_then(|example| write_scenario(&folder, example.scenario, example.files))
            }
            None => list(),
        }
    }
}

fn list() -> Result<()> {
    let examples = examples::list();
    let width = examples.iter().map(|example| example.name.len()).max().unwrap_or(0);
    for example in examples {
        print(format_args!("{:width$}  {}", example.name, example.title))?;
    }
    print("\nWrite one with: floodstep example NAME --out DIR")
}

/// Writes a scenario and its files, and replaces nothing that differs.
pub fn write_scenario(folder: &Path, scenario: String, mut files: BTreeMap<String, Vec<u8>>) -> Result<()> {
    files.insert(SCENARIO.into(), scenario.into_bytes());
    for (name, bytes) in &files {
        let path = folder.join(name);
        if path.exists() && !fs::read(&path).is_ok_and(|present| present == *bytes) {
            return Err(Error::at(path.display(), "another file has this name. Move it, or choose another folder."));
        }
    }
    disk::make_folder(folder)?;
    files.iter().try_for_each(|(name, bytes)| disk::write(&folder.join(name), bytes))?;
    let (scenario, results) = (folder.join(SCENARIO), folder.join("results"));
    print(format_args!("Run it with: floodstep run \"{}\" --out \"{}\"", scenario.display(), results.display()))
}
