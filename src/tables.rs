//! The large tables that `build.rs` packs: coordinate systems, and code pages.
//!
//! A native build has them built in. In WebAssembly they are a file of their own, so that a flood that needs neither
//! can start without them. There a table reads as empty until it is supplied, and the miss is noted. The worker then
//! discards the call's result, fetches the tables and repeats the call (`pkg/src/worker/tables.ts`).

use std::io::{BufRead, BufReader};

use flate2::read::DeflateDecoder;

pub enum Table {
    CoordinateSystems,
    CodePages,
}

/// The lines of a table, whose fields are separated by tabs. `None` if the tables have not been supplied yet.
pub fn lines(table: Table) -> Option<impl Iterator<Item = String>> {
    let (length, both) = packed()?.split_first_chunk()?;
    let (systems, code_pages) = both.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    let deflated = match table {
        Table::CoordinateSystems => systems,
        Table::CodePages => code_pages,
    };
    Some(BufReader::new(DeflateDecoder::new(deflated)).lines().map_while(Result::ok))
}

#[cfg(not(target_arch = "wasm32"))]
fn packed() -> Option<&'static [u8]> {
    Some(include_bytes!(concat!(env!("OUT_DIR"), "/tables.bin")))
}

#[cfg(target_arch = "wasm32")]
use fetched::packed;
#[cfg(target_arch = "wasm32")]
pub use fetched::{supply, take_miss};

#[cfg(target_arch = "wasm32")]
mod fetched {
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    static PACKED: OnceLock<Vec<u8>> = OnceLock::new();
    static WAS_MISSED: AtomicBool = AtomicBool::new(false);

    pub fn packed() -> Option<&'static [u8]> {
        WAS_MISSED.fetch_or(PACKED.get().is_none(), SeqCst);
        PACKED.get().map(Vec::as_slice)
    }

    /// False if these are not the bytes that this build packed. A host may answer with a page, or with another release's.
    pub fn supply(bytes: Vec<u8>) -> bool {
        let is_right = env!("TABLES_CRC32").parse() == Ok(crc32fast::hash(&bytes));
        if is_right {
            PACKED.get_or_init(|| bytes);
        }
        is_right
    }

    /// Whether a table was missed since this was last asked.
    pub fn take_miss() -> bool {
        WAS_MISSED.swap(false, SeqCst)
    }
}
