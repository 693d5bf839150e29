//! A share link: a scenario and its files in the fragment of an address, which a browser sends to no server.
//!
//! The fragment is `flood=`, the format's version, a dot, and a zlib stream in base64url. That holds a line of JSON,
//! then the bytes of the files in the order of their names.
//! A file that is the same as a bundled example's is not stored: it is generated again, and checked by its CRC-32.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use flate2::{Compression, read::ZlibDecoder, write::ZlibEncoder};
use serde::{Deserialize, Serialize};

use super::{Files, Project, examples};
use crate::{Error, Result};

const KEY: &str = "flood=";
const VERSION: u32 = 1;
/// Half of what Firefox takes in an address.
const MAX_CHARACTERS: usize = 500_000;
const MAX_UNPACKED_BYTES: usize = 20_000_000;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Link {
    /// TOML text.
    pub scenario: String,
    /// The scenario that it was changed from, to compare it with.
    pub before: Option<String>,
    pub files: BTreeMap<String, Vec<u8>>,
    /// The bundled example whose files it shares.
    pub example: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Header {
    scenario: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<String>,
    /// The lengths of the files that follow the header.
    files: BTreeMap<String, usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    example: Option<String>,
    /// The example's files, with their checksums.
    generated: BTreeMap<String, u32>,
}

fn refuse(problem: impl std::fmt::Display) -> Error {
    Error::at("the link", problem)
}

impl Link {
    /// The scenarios with the files that they name. `name` is for messages.
    pub fn gather(name: &str, scenario: &str, before: Option<&str>, files: &dyn Files) -> Result<Self> {
        let mut project = Project::gather(name, scenario, files)?;
        let before = before.map(|text| Project::gather(name, text, files)).transpose()?.map(|earlier| {
            project.files.extend(earlier.files);
            earlier.scenario
        });
        Ok(Self { scenario: project.scenario, before, files: project.files, example: None })
    }

    /// Sets `example` to the bundled example that has the same terrain, if there is one.
    pub fn with_example(self) -> Result<Self> {
        for info in examples::list() {
            if examples::load(info.name)?.files.get("terrain.tif") == self.files.get("terrain.tif") {
                return Ok(Self { example: Some(info.name.into()), ..self });
            }
        }
        Ok(self)
    }

    /// What follows the `#` of the app's address.
    pub fn to_fragment(&self) -> Result<String> {
        let known = self.example.as_deref().map(examples::load).transpose()?.map(|example| example.files);
        let (generated, own): (Vec<_>, Vec<_>) = self
            .files
            .iter()
            .partition(|&(name, bytes)| known.as_ref().and_then(|files| files.get(name)) == Some(bytes));
        let too_large = || {
            refuse(format!(
                "this flood and its files need more than the {MAX_CHARACTERS} characters that a link may have. Send its project file instead."
            ))
        };
        if own.iter().map(|(_, bytes)| bytes.len()).sum::<usize>() > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        let header = Header {
            scenario: self.scenario.clone(),
            before: self.before.clone(),
            files: own.iter().map(|&(name, bytes)| (name.clone(), bytes.len())).collect(),
            example: self.example.clone().filter(|_| !generated.is_empty()),
            generated: generated.into_iter().map(|(name, bytes)| (name.clone(), crc32fast::hash(bytes))).collect(),
        };
        let mut content = serde_json::to_vec(&header).map_err(refuse)?;
        content.push(b'\n');
        content.extend(own.into_iter().flat_map(|(_, bytes)| bytes));
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::default());
        let packed = packer.write_all(&content).and_then(|()| packer.finish()).map_err(refuse)?;
        let fragment = format!("{KEY}{VERSION}.{}", BASE64.encode(packed));
        if content.len() > MAX_UNPACKED_BYTES || fragment.len() > MAX_CHARACTERS {
            Err(too_large())
        } else {
            Ok(fragment)
        }
    }

    /// Whether an address, or its fragment alone, is a share link.
    pub fn is_in(address: &str) -> bool {
        fragment_of(address).is_some()
    }

    pub fn open(address: &str) -> Result<Self> {
        let fragment = fragment_of(address).ok_or_else(|| refuse("it has no `#flood=`. Copy the whole link."))?;
        let damaged = || refuse("it is cut short or damaged. Copy all of it again, or ask for the project file.");
        let too_large = || refuse("it holds more than a link may. Ask for the project file.");
        if KEY.len() + fragment.len() > MAX_CHARACTERS {
            return Err(too_large());
        }
        let (version, text) = fragment.split_once('.').ok_or_else(damaged)?;
        match version.parse::<u32>().map_err(|_| damaged())? {
            VERSION => {}
            other => return Err(refuse(format!("it is in version {other} of the format. Upgrade Floodstep."))),
        }
        let (packed, mut content) = (BASE64.decode(text).map_err(|_| damaged())?, Vec::new());
        let mut unpacker = ZlibDecoder::new(&packed[..]).take(MAX_UNPACKED_BYTES as u64 + 1);
        if unpacker.read_to_end(&mut content).map_err(|_| damaged())? > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        let (json, mut rest) =
            content.split_at(content.iter().position(|&byte| byte == b'\n').ok_or_else(damaged)? + 1);
        let Header { scenario, before, files, example, generated } =
            serde_json::from_slice(json).map_err(|_| damaged())?;
        let take = |(name, length)| Ok((name, rest.split_off(..length).ok_or_else(damaged)?.to_vec()));
        let mut files: BTreeMap<_, _> = files.into_iter().map(take).collect::<Result<_>>()?;
        let mut known =
            example.as_deref().map(examples::load).transpose()?.map(|example| example.files).unwrap_or_default();
        for (name, checksum) in generated {
            let bytes = known.remove(&name).filter(|bytes| crc32fast::hash(bytes) == checksum).ok_or_else(damaged)?;
            files.insert(name, bytes);
        }
        Ok(Self { scenario, before, files, example })
    }
}

impl From<Link> for Project {
    fn from(Link { scenario, files, .. }: Link) -> Self {
        Self { scenario, files, checkpoint: None }
    }
}

/// The part of an address after `flood=`.
fn fragment_of(address: &str) -> Option<&str> {
    address.split_once('#').map_or(address, |(_, fragment)| fragment).trim().strip_prefix(KEY)
}
