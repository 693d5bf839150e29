//! The small engine: a build without the Cargo feature `full`, which a first visit downloads.
//!
//! It runs clear water on the raster, from a GeoTIFF. Every other part begins with [`full_engine`], and so the compiler
//! leaves that part out. A part that lacks the check only makes the download larger, which a test measures.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crate::{Error, Result};

#[cfg(not(any(feature = "full", target_arch = "wasm32")))]
compile_error!("only WebAssembly has a small engine. Build with the default features.");

static NEEDS_FULL_ENGINE: AtomicBool = AtomicBool::new(false);

/// False in the small engine, which notes that it was asked. The package then discards the call's outcome, whatever that
/// is, and repeats the call in the full engine (`pkg/src/small-engine.ts`).
#[inline(always)]
pub fn has_full_engine() -> bool {
    if !cfg!(feature = "full") {
        NEEDS_FULL_ENGINE.store(true, SeqCst);
    }
    cfg!(feature = "full")
}

/// The same check, for a function that can fail. No user sees the error.
#[inline(always)]
pub fn full_engine() -> Result<()> {
    if has_full_engine() {
        return Ok(());
    }
    // With a message, the error would be made by a call, and the compiler could not see that this is never `Ok`.
    Err(Error { message: String::new(), code: crate::Code::General, place: String::new(), values: Default::default() })
}

/// Whether the full engine has been needed since this was last asked.
#[cfg(target_arch = "wasm32")]
pub fn needed_full_engine() -> bool {
    NEEDS_FULL_ENGINE.swap(false, SeqCst)
}
