//! Where a flood comes from: a scenario in its folder, a project file or a share link.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use floodstep::formats::archive::is_zip;
use floodstep::formats::{MAX_FILE_BYTES, decode_text};
use floodstep::scenario::{Files, Link, Project, Scenario, with_seeds};
use floodstep::{Error, Result, Simulation};

use super::disk::{self, ScenarioFolder};
use super::tell;

pub struct Flood {
    /// The scenario's, for messages.
    pub name: String,
    pub text: String,
    pub has_checkpoint: bool,
    folder: ScenarioFolder,
    /// The text as its own file has it, if that is UTF-8 and so can be written back.
    as_stored: Option<String>,
    /// A project's files. It reads no others.
    packed: Option<BTreeMap<String, Vec<u8>>>,
}

impl Flood {
    pub fn open(path: &Path) -> Result<Self> {
        let (name, folder) = (path.to_string_lossy().into_owned(), ScenarioFolder::of(path));
        let is_link = Link::is_in(&name) && !path.exists();
        if is_link || is_project(path) {
            let (name, Project { scenario: text, files, checkpoint }) = match is_link {
                true => ("the link".to_owned(), Link::open(&name)?.into()),
                false => (name, open_project(path)?),
            };
            return Ok(Self {
                name,
                text,
                has_checkpoint: checkpoint.is_some(),
                folder,
                as_stored: None,
                packed: Some(files),
            });
        }
        let bytes = disk::read_within(path, Scenario::MAX_BYTES, Scenario::check_size)?;
        let text = decode_text(&name, &bytes)?.into_owned();
        // Text with zero bytes is UTF-16.
        if str::from_utf8(&bytes).is_err() && !bytes.contains(&0) {
            tell(format_args!(
                "warning: {name}: it is not UTF-8, so accents in names may be misread. Save it as UTF-8."
            ));
        }
        let as_stored = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
        Ok(Self { name, text, has_checkpoint: false, folder, as_stored, packed: None })
    }

    /// For a command whose result must be repeatable. It may write to the scenario's file.
    pub fn open_with_seeds(path: &Path) -> Result<Self> {
        let flood = Self::open(path)?;
        Ok(Self { text: store_seeds(path, flood.text, flood.as_stored.as_deref())?, ..flood })
    }

    pub fn files(&self) -> &dyn Files {
        self.packed.as_ref().map_or(&self.folder as &dyn Files, |files| files)
    }

    pub fn has_read(&self, path: &Path) -> bool {
        self.folder.has_read(path)
    }
}

/// Gives each scatter that has none a seed, and writes that into the file, whose text is `as_stored` if that is UTF-8.
fn store_seeds(path: &Path, text: String, as_stored: Option<&str>) -> Result<String> {
    let name = path.to_string_lossy();
    let Some(seeded) = with_seeds(&name, as_stored.unwrap_or(&text))? else { return Ok(text) };
    let target = path.canonicalize().ok().filter(|target| as_stored.is_some() && target.is_file());
    if target.is_some_and(|target| {
        disk::check_writable(&target).and_then(|()| disk::write(&target, seeded.as_bytes())).is_ok()
    }) {
        tell(format_args!("note: a seed for each scatter is now written in {name}, so that it can be repeated."));
    } else {
        let seeds: Vec<_> =
            Scenario::from_toml(&name, &seeded)?.object.iter().filter_map(|object| object.seed).collect();
        tell(format_args!("warning: {name} cannot be changed. To repeat its scatters, give them the seeds {seeds:?}."));
    }
    Ok(seeded)
}

/// False for a pipe, because reading its first bytes would consume them.
fn is_project(path: &Path) -> bool {
    let mut head = [0; 4];
    path.is_file()
        && (path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
            || File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok() && is_zip(&head))
}

fn open_project(path: &Path) -> Result<Project> {
    Project::open(&ScenarioFolder::here().open(&path.to_string_lossy())?)
}

/// Reads a checkpoint for this simulation, from a file of its own or from a project file.
pub fn read_checkpoint(path: &Path, simulation: &Simulation) -> Result<Vec<u8>> {
    if is_project(path) {
        let none = || Error::at(path.display(), "this project holds no checkpoint. Run it from the start.");
        return open_project(path)?.checkpoint.ok_or_else(none);
    }
    // A cell or a triangle takes 100 to 200 bytes, and 8 more for each snapshot.
    let limit = MAX_FILE_BYTES + 1000 * simulation.grid().cells() as u64 + 2 * simulation.saved_bytes() as u64;
    let refuse = |name: &str, _| {
        Err(Error::at(name, "the file is too large to be a saved run of this scenario. Choose another."))
    };
    disk::read_within(path, limit, refuse)
}
