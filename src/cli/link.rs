//! `floodstep link`

use std::path::PathBuf;

use floodstep::Result;
use floodstep::scenario::Link;

use super::flood::Flood;
use super::print;

/// Print a share link, which carries a scenario and its files to the app
#[derive(clap::Args)]
pub struct MakeLink {
    /// A TOML scenario, or a project file
    scenario: PathBuf,
    /// The address at which the app is hosted
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:5173/")]
    app: String,
}

impl MakeLink {
    pub fn execute(self) -> Result<()> {
        let flood = Flood::open_with_seeds(&self.scenario)?;
        let link = Link::gather(&flood.name, &flood.text, None, flood.files())?.with_example()?;
        print(format_args!("{}#{}", self.app, link.to_fragment()?))
    }
}
