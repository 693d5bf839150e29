//! Errors, warnings and notes. Each has a message for people, and a code with named values for programs.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

/// An error, a warning or a note. Programs should read `code` and `values`, because `message` may be reworded.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Diagnostic {
    /// Says where, what is wrong, and what to do.
    pub message: String,
    pub code: Code,
    /// A file, a line of it, or a setting. The message begins with it. It is empty for a note or a crash.
    pub place: String,
    /// The figures and names that go with the code. `key` is the scenario's key that is at fault, such as
    /// `inflow[0].at`. `setting` is a setting of the file's table that may put it right, such as `crs`.
    pub values: BTreeMap<&'static str, DiagnosticValue>,
}

pub type Error = Diagnostic;

/// Something that is allowed, but may not be what was meant.
pub type Warning = Diagnostic;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kind of an error, a warning or a note. A code keeps its name and meaning; later releases may add others.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Code {
    /// Any that has no code of its own. A later release may give it one.
    #[default]
    General,

    /// The text is not TOML. Values: `line`.
    Syntax,
    /// The scenario, study or checkpoint is of a version that this release does not read.
    UnsupportedVersion,
    /// There is no such key. Values: `given`, `choices`.
    UnknownKey,
    /// A word or a name is not among those allowed. Values: `given`, `choices`.
    UnknownName,
    /// A key is needed. Values: `choices`, of which one must be given.
    MissingKey,
    /// Two keys contradict each other. Values: `keys`.
    ConflictingKeys,
    /// A value has the wrong type or form.
    InvalidValue,
    /// A number is outside its limits. Values: `value`, `min`, `max`, `unit`.
    OutOfRange,
    /// A point or a shape is not on the terrain.
    OffMap,
    /// The chosen solver cannot do this, or this kind of file cannot be read.
    Unsupported,
    /// A list or a file is beyond a stated limit. Values: `limit`.
    TooLarge,
    /// The grid has too many cells. Values: `cell_size`, the least (m) that fits.
    GridTooLarge,
    /// The device has too little memory.
    OutOfMemory,

    /// A file that the scenario names was not given. Values: `file`.
    MissingFile,
    /// A file is cut short or corrupt.
    DamagedFile,
    /// A coordinate system is not known, or cannot be converted to the terrain's.
    UnknownCrs,
    /// A file names no coordinate system, and its coordinates look like longitude and latitude.
    LooksLikeDegrees,
    /// A raster looks like a hillshade or a photograph, and not like heights.
    LooksLikePicture,
    /// A file does not say which unit it is in.
    UnknownUnit,
    /// Cells have no data, or are taken to have none.
    NoData,
    /// A service on the internet did not answer.
    ServiceFailed,

    /// The change cannot be made to a running flood. Start a new run with it.
    NeedsRestart,
    /// The checkpoint is of another scenario, or of other files.
    CheckpointMismatch,
    /// The run went wrong and has stopped. Its results so far can be read.
    UnstableRun,
    /// The engine crashed, and the simulation cannot be used again.
    Crashed,

    /// Part of the input is not used.
    LeftOut,
    /// A series or an event lies partly or wholly outside the time of the run.
    OutsideRun,
    /// A value was not given, so one is assumed.
    Assumed,
    /// A value is allowed, but is unlikely or has no effect.
    Implausible,
    /// The terrain is converted to another coordinate system, and so are the results.
    Reprojected,
    /// Scattered points are interpolated to a grid.
    ScatteredPoints,
}

/// A number, a name or a list of names.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged)]
pub enum DiagnosticValue {
    Number(f64),
    Text(String),
    List(Vec<String>),
}

impl Diagnostic {
    /// `place` is a file, a line of it, or a setting; `problem` says what is wrong there and what to do.
    pub fn at(place: impl fmt::Display, problem: impl fmt::Display) -> Self {
        Self { place: place.to_string(), ..Self::note(format!("{place}: {problem}")) }
    }

    /// A sentence on how a file was read.
    pub fn note(message: impl Into<String>) -> Self {
        Self { message: message.into(), code: Code::General, place: String::new(), values: BTreeMap::new() }
    }

    pub fn with_code(self, code: Code) -> Self {
        Self { code, ..self }
    }

    pub fn with_value(mut self, name: &'static str, value: impl Into<DiagnosticValue>) -> Self {
        self.values.insert(name, value.into());
        self
    }

    /// Names the setting of a file's table, such as `crs`, that may put the problem right.
    pub fn with_setting(self, setting: &str) -> Self {
        self.with_value("setting", setting)
    }

    /// Puts a wider place in front, such as the key that names the file. The code and the values are kept.
    pub fn within(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), place: place.to_string(), ..self }
    }

    pub fn messages(all: &[Self]) -> Vec<String> {
        all.iter().map(|each| each.message.clone()).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

impl From<f64> for DiagnosticValue {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for DiagnosticValue {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

impl From<&str> for DiagnosticValue {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: AsRef<str>> From<&[T]> for DiagnosticValue {
    fn from(names: &[T]) -> Self {
        Self::List(names.iter().map(|name| name.as_ref().into()).collect())
    }
}

/// The most like `given` of the `valid` names.
pub(crate) fn most_like<'a>(given: &str, valid: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Comparing takes time in proportion to both lengths, and only the start of a long name can match.
    let given: String = given.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness =
        |name: &str| strsim::jaro_winkler(&given, name) + strsim::normalized_damerau_levenshtein(&given, name);
    valid.max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

/// Advice for a name that is not among the `valid` ones: the nearest of them, then all.
pub(crate) fn nearest(given: &str, valid: &[impl AsRef<str>]) -> String {
    let names: Vec<&str> = valid.iter().map(AsRef::as_ref).collect();
    match most_like(given, names.iter().copied()) {
        Some(best) if names.len() > 1 => format!("Did you mean `{best}`? The choices are {}.", names.join(", ")),
        Some(only) => format!("Did you mean `{only}`?"),
        None => "There are none to choose from.".into(),
    }
}
