//! The addresses of the open services, and the replies that a shell has fetched from them.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// The most bytes in one reply. Shells stop reading there.
pub const MAX_REPLY_BYTES: usize = 16 << 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Services {
    /// Terrarium tiles, by `{z}`, `{x}` and `{y}`.
    pub terrain: String,
    pub fallback_terrain: String,
    /// The TileJSON of OpenMapTiles' vector tiles.
    pub vector_tiles: String,
    /// A Photon geocoder.
    pub search: String,
}

impl Default for Services {
    fn default() -> Self {
        Self {
            terrain: "https://tiles.mapterhorn.com/{z}/{x}/{y}.webp".into(),
            fallback_terrain: "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png".into(),
            vector_tiles: "https://tiles.openfreemap.org/planet".into(),
            search: "https://photon.komoot.io/api/".into(),
        }
    }
}

pub enum Reply {
    Bytes(Vec<u8>),
    /// The service has nothing there: 404 or 204.
    Missing,
    /// Why there was no answer.
    Failed(String),
}

/// What has been fetched so far, by address.
pub type Replies = BTreeMap<String, Reply>;

/// Why a call did not finish.
pub enum Pending {
    /// Fetch these addresses, and call again. The numbers are the progress, from 0 to 1, before and after the fetch.
    Wants(Vec<String>, [f64; 2]),
    Error(Error),
}

impl From<Error> for Pending {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

/// The replies to these addresses, or `Pending::Wants` with those that have not been fetched yet.
pub fn ask<'a>(replies: &'a Replies, addresses: &[String], shares: [f64; 2]) -> Result<Vec<&'a Reply>, Pending> {
    if let Some(odd) =
        addresses.iter().find(|address| !(address.starts_with("https://") || address.starts_with("http://")))
    {
        return Err(Error::at(odd, "a service's address must begin with https:// or http://. Mend the setting.").into());
    }
    let wanted: BTreeSet<_> = addresses.iter().filter(|&address| !replies.contains_key(address)).cloned().collect();
    if wanted.is_empty() {
        Ok(addresses.iter().map(|address| &replies[address]).collect())
    } else {
        Err(Pending::Wants(Vec::from_iter(wanted), shares))
    }
}
