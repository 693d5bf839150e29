//! The envelope of a checkpoint, which is the same in every version.
//!
//! It is the text `FLOODSTEP RUN`, a newline, then little-endian: the format's version (u32), the CRC-32 of all that
//! follows it (u32), the length of a JSON header (u32), that header, and a body.

use crate::{Code, Error, Result};

const MAGIC: &[u8] = b"FLOODSTEP RUN\n";

pub struct Opened<'a> {
    pub version: u32,
    pub header: &'a [u8],
    pub body: &'a [u8],
}

/// `write_body` appends `body_bytes`.
pub fn write(version: u32, header: &[u8], body_bytes: usize, write_body: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut bytes = [MAGIC, &version.to_le_bytes(), &[0; 4], &(header.len() as u32).to_le_bytes(), header].concat();
    bytes.reserve_exact(body_bytes);
    write_body(&mut bytes);
    let checksum = crc32fast::hash(&bytes[MAGIC.len() + 8..]);
    bytes[MAGIC.len() + 4..][..4].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

pub fn damaged(name: &str) -> Error {
    Error::at(name, "this saved run is truncated or damaged. Copy it again, or start the run afresh.")
        .with_code(Code::DamagedFile)
}

/// For a file of any version up to the `newest`.
pub fn open<'a>(name: &str, bytes: &'a [u8], newest: u32) -> Result<Opened<'a>> {
    let other = || Error::at(name, "this is not a saved run. Choose a file that Floodstep saved.");
    let mut rest = bytes.strip_prefix(MAGIC).ok_or_else(other)?;
    let mut number = || Some(u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?));
    let [Some(version), Some(checksum), Some(length)] = [number(), number(), number()] else {
        return Err(damaged(name));
    };
    if !(1..=newest).contains(&version) {
        let problem = format!("this run was saved in version {version} of the format. Upgrade Floodstep to resume it.");
        return Err(Error::at(name, problem).with_code(Code::UnsupportedVersion));
    }
    let is_whole = crc32fast::hash(&bytes[MAGIC.len() + 8..]) == checksum;
    let (header, body) = rest.split_at_checked(length as usize).filter(|_| is_whole).ok_or_else(|| damaged(name))?;
    Ok(Opened { version, header, body })
}

pub fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
}
