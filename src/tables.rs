//! The table of EPSG's coordinate systems, which `build.rs` packs.
//!
//! A native build has it built in. In WebAssembly it is the file `tables.bin`, which the two full engines share and the
//! small engine does without.

use std::io::{BufRead, BufReader};

use flate2::read::DeflateDecoder;

/// A line for each system: its code, PROJ's parameters and its well-known text, with tabs between.
pub fn coordinate_systems() -> Option<impl Iterator<Item = String>> {
    if !crate::small::has_full_engine() {
        return None;
    }
    Some(BufReader::new(DeflateDecoder::new(packed()?)).lines().map_while(Result::ok))
}

#[cfg(not(target_arch = "wasm32"))]
fn packed() -> Option<&'static [u8]> {
    Some(include_bytes!(concat!(env!("OUT_DIR"), "/tables.bin")))
}

#[cfg(target_arch = "wasm32")]
static SUPPLIED: std::sync::OnceLock<Vec<u8>> = std::sync::OnceLock::new();

#[cfg(target_arch = "wasm32")]
fn packed() -> Option<&'static [u8]> {
    SUPPLIED.get().map(Vec::as_slice)
}

/// False if these are not the bytes that this build packed. A host may answer with a page, or with another release's.
#[cfg(target_arch = "wasm32")]
pub fn supply(bytes: Vec<u8>) -> bool {
    let is_right = env!("TABLES_CRC32").parse() == Ok(crc32fast::hash(&bytes));
    if is_right {
        SUPPLIED.get_or_init(|| bytes);
    }
    is_right
}
