//! `floodstep pack`

use std::collections::BTreeMap;
use std::path::PathBuf;

use floodstep::scenario::{Project, Scenario};
use floodstep::{Error, Result, Simulation};

use super::flood::{Flood, read_checkpoint};
use super::{disk, print};

/// Pack a scenario and all its files into one project file, for the app or for `run`
#[derive(clap::Args)]
pub struct Pack {
    /// A TOML scenario, or a zip of one and its files
    scenario: PathBuf,
    /// The project file to write, a zip
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// A checkpoint from `run --save`, at which the app opens the project
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
}

impl Pack {
    pub fn execute(self) -> Result<()> {
        let flood = Flood::open_with_seeds(&self.scenario)?;
        let mut project = Project::gather(&flood.name, &flood.text, flood.files())?;
        // The scenario is started once, to check that it will run for whoever receives it.
        let mut simulation = Simulation::new(Scenario::from_toml(&flood.name, &project.scenario)?, &project.files, 1)?;
        if let Some(path) = &self.checkpoint {
            let checkpoint = read_checkpoint(path, &simulation)?;
            simulation.restore(&path.to_string_lossy(), &checkpoint, &project.files)?;
            project.checkpoint = Some(checkpoint);
        }
        drop(simulation);
        if flood.has_read(&self.out) {
            return Err(Error::at(self.out.display(), "this is one of the files to pack. Write elsewhere."));
        }
        disk::check_writable(&self.out)?;
        disk::write(&self.out, &project.pack(&BTreeMap::new())?)?;
        let names: Vec<_> = project.files.keys().map(String::as_str).collect();
        print(format_args!("Packed the scenario with {} into {}", names.join(", "), self.out.display()))
    }
}
