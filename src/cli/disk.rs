//! The file system, with errors that name the file.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use floodstep::formats::{Input, MAX_FILE_BYTES, check_file_size};
use floodstep::scenario::Files;
use floodstep::{Error, Result};

/// A whole file, unless its size already rules it out.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_within(path, MAX_FILE_BYTES, check_file_size)
}

/// As [`read`], for a file with a `limit` of its own. `refuse` gives the error for a larger one.
pub fn read_within(path: &Path, limit: u64, refuse: fn(&str, u64) -> Result<()>) -> Result<Vec<u8>> {
    let name = path.to_string_lossy();
    let unreadable = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => Error::at(&name, "there is no such file. Check its name and its folder."),
        _ => Error::at(&name, format!("it cannot be read: {error}.")),
    };
    let metadata = path.metadata().map_err(unreadable)?;
    if metadata.is_dir() {
        return Err(Error::at(name, "this is a folder. Name a file in it."));
    }
    let check_size = |size| match size {
        0 => check_file_size(&name, size),
        _ if size > limit => refuse(&name, size),
        _ => Ok(()),
    };
    // A pipe has no size until it is read.
    if metadata.is_file() {
        check_size(metadata.len())?;
    }
    let mut bytes = Vec::with_capacity(metadata.len().min(limit) as usize);
    File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)).map_err(unreadable)?;
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

pub fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path)
        .map_err(|error| Error::at(path.display(), format!("this folder cannot be made: {error}. Choose another.")))
}

/// Writes beside the file and then renames, so that a full disk or a crash leaves the old file whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let draft = draft_of(path);
    fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path)).map_err(|error| {
        let _ = fs::remove_file(&draft);
        unwritable(path, error)
    })
}

/// Whether [`write`] would work now, found without touching the file.
pub fn check_writable(path: &Path) -> Result<()> {
    match path.metadata() {
        Ok(present) if !present.is_file() => return Err(unwritable(path, "it is a folder or a device")),
        Ok(present) if present.permissions().readonly() => return Err(unwritable(path, "it is read-only")),
        _ => {}
    }
    let draft = draft_of(path);
    File::create(&draft).map(drop).and_then(|()| fs::remove_file(&draft)).map_err(|error| unwritable(path, error))
}

pub fn draft_of(path: &Path) -> PathBuf {
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.part", std::process::id()));
    draft.into()
}

pub fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::at(path.display(), format!("it cannot be written: {cause}. Choose another place."))
}

/// The files that a scenario names, found relative to it.
pub struct ScenarioFolder {
    folder: PathBuf,
    /// The scenario and all that was read for it, as canonical paths.
    inputs: RefCell<Vec<PathBuf>>,
}

impl ScenarioFolder {
    pub fn of(scenario: &Path) -> Self {
        let folder = scenario.parent().map(PathBuf::from).unwrap_or_default();
        Self { folder, inputs: RefCell::new(Vec::from_iter(scenario.canonicalize())) }
    }

    /// For names on the command line.
    pub fn here() -> Self {
        Self { folder: PathBuf::new(), inputs: RefCell::default() }
    }

    pub fn has_read(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.inputs.borrow().contains(&path))
    }
}

impl Files for ScenarioFolder {
    fn read(&self, name: &str) -> Result<Cow<'_, [u8]>> {
        let path = self.folder.join(name);
        self.inputs.borrow_mut().extend(path.canonicalize());
        read(&path).map(Cow::Owned)
    }

    fn open(&self, name: &str) -> Result<Input<'_>> {
        let path = self.folder.join(name);
        let shown = path.to_string_lossy().into_owned();
        // A pipe can be read only once. Anything else that is not a file fails here, with the reading's error.
        let Some(metadata) = path.metadata().ok().filter(|metadata| metadata.is_file() && metadata.len() > 0) else {
            return Ok(Input::from_bytes(&shown, self.read(name)?));
        };
        self.inputs.borrow_mut().extend(path.canonicalize());
        Ok(Input::new(&shown, metadata.len(), move |_| {
            let file =
                File::open(&path).map_err(|error| Error::at(path.display(), format!("it cannot be read: {error}.")))?;
            Ok(Box::new(BufReader::with_capacity(1 << 16, file)))
        }))
    }
}
