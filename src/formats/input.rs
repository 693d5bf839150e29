//! A named file that is read when and where it is needed, so that a large one is never held whole.

use std::borrow::Cow;
use std::io::{self, BufRead, Cursor, Read, Seek};
use std::rc::Rc;

use crate::{Code, Error, Result};

/// The extensions of files that say more about the file of the same name.
pub const COMPANIONS: [&str; 8] = ["prj", "tfw", "tifw", "wld", "shx", "dbf", "cpg", "qpj"];

/// How much of a file's start is read to tell its format.
pub const HEAD_BYTES: u64 = 1 << 14;

pub trait Reader: BufRead + Seek {}
impl<T: BufRead + Seek> Reader for T {}

/// Opens the file. No more than the given number of bytes will be read, which spares unpacking the rest.
type Opener<'a> = dyn Fn(u64) -> Result<Box<dyn Reader + 'a>> + 'a;

#[derive(Clone)]
pub struct Input<'a> {
    pub name: String,
    /// In bytes.
    pub size: u64,
    opener: Rc<Opener<'a>>,
}

struct Shared<'a>(Rc<Cow<'a, [u8]>>);

impl AsRef<[u8]> for Shared<'_> {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl<'a> Input<'a> {
    pub fn new(name: &str, size: u64, opener: impl Fn(u64) -> Result<Box<dyn Reader + 'a>> + 'a) -> Self {
        Self { name: name.into(), size, opener: Rc::new(opener) }
    }

    pub fn from_bytes(name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        let bytes = Rc::new(bytes.into());
        Self::new(name, bytes.len() as u64, move |_| Ok(Box::new(Cursor::new(Shared(bytes.clone())))))
    }

    pub fn open(&self) -> Result<Box<dyn Reader + 'a>> {
        (self.opener)(u64::MAX)
    }

    /// Its first bytes, up to `most`.
    pub fn head(&self, most: u64) -> Result<Vec<u8>> {
        let mut bytes = reserve(&self.name, most.min(self.size))?;
        (self.opener)(most)?.take(most).read_to_end(&mut bytes).map_err(|error| self.unreadable(error))?;
        Ok(bytes)
    }

    /// All of it, if it has no more than `limit` bytes.
    pub fn whole(&self, limit: u64) -> Result<Vec<u8>> {
        super::check_size_within(&self.name, self.size, limit)?;
        self.head(limit)
    }

    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::at(&self.name, problem)
    }

    pub fn cut_short(&self) -> Error {
        self.error("the file is cut short. Copy or download it again.").with_code(Code::DamagedFile)
    }

    pub fn unreadable(&self, error: io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => self.cut_short(),
            _ => self
                .error(format!("it is damaged, or cannot be read ({error}). Copy or export it again."))
                .with_code(Code::DamagedFile),
        }
    }

    /// In lower case, without the dot.
    pub fn extension(&self) -> String {
        split_extension(&self.name).1.to_ascii_lowercase()
    }

    /// The file among `others` that has this one's name, but for its extension.
    pub fn companion<'b, 'c>(&self, others: &'b [Input<'c>], extension: &str) -> Option<&'b Input<'c>> {
        let stem = split_extension(&self.name).0;
        others
            .iter()
            .find(|other| other.extension() == extension && split_extension(&other.name).0.eq_ignore_ascii_case(stem))
    }
}

/// A name before and after its last dot.
pub fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').filter(|(_, end)| !end.contains(['/', '\\'])).unwrap_or((name, ""))
}

/// An empty vector with room for `count` values. A failed allocation is an error, and does not abort a running flood.
pub(crate) fn reserve<T>(name: &str, count: u64) -> Result<Vec<T>> {
    let mut room = Vec::new();
    usize::try_from(count).ok().and_then(|count| room.try_reserve_exact(count).ok()).ok_or_else(|| {
        let size = (count.saturating_mul(size_of::<T>() as u64)).div_ceil(1_000_000);
        Error::at(name, format!("{size} MB will not fit in this device's memory. Crop or coarsen it."))
    })?;
    Ok(room)
}
