//! `floodstep swmm`

use std::path::PathBuf;

use floodstep::scenario::import_swmm;
use floodstep::{Result, Scenario};

use super::example::write_scenario;
use super::{disk, print};

/// Turn an EPA SWMM model into a scenario, and list what that leaves out
#[derive(clap::Args)]
pub struct Swmm {
    /// The model's .inp file
    model: PathBuf,
    /// The folder to write the scenario to, made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A terrain in the model's coordinates, on to which its manholes spill [default: none, and what overflows is lost]
    #[arg(long, value_name = "FILE")]
    terrain: Option<PathBuf>,
}

impl Swmm {
    pub fn execute(self) -> Result<()> {
        let bytes = disk::read_within(&self.model, Scenario::MAX_BYTES, Scenario::check_size)?;
        let terrain =
            self.terrain.map(|path| std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned());
        let imported = import_swmm(&self.model.to_string_lossy(), &bytes, terrain.as_deref())?;
        if !imported.left_out.is_empty() {
            print(format_args!("Left out or changed:\n  {}", imported.left_out.join("\n  ")))?;
        }
        write_scenario(&self.out, imported.scenario, imported.files)
    }
}
