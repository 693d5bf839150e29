//! What identifies a model's inputs, so that a checkpoint is resumed only with the scenario and files that made it.

use std::collections::BTreeMap;
use std::io::{Read, Seek, SeekFrom};

use serde::{Deserialize, Serialize};

use super::Model;
use crate::Result;
use crate::formats::Input;
use crate::scenario::{Scenario, split_folder, without_folders};

/// A file of up to 1 GiB is read whole. A larger one, of which a run crops a part, is known by samples and its size.
const SAMPLES: u64 = 2048;
const SAMPLE_BYTES: u64 = 1 << 19;

/// By the name that the scenario gives a file: the CRC-32 of that file, then of each companion such as its `.prj`.
pub type Checksums = BTreeMap<String, Vec<u32>>;

pub fn checksum(file: &Input) -> Result<u32> {
    let (mut reader, mut hasher, mut sample) = (file.open()?, crc32fast::Hasher::new(), Vec::new());
    hasher.update(&file.size.to_le_bytes());
    for start in (0..SAMPLES).map(|index| index * SAMPLE_BYTES.max(file.size / SAMPLES)) {
        sample.clear();
        if start < file.size {
            let read = reader.seek(SeekFrom::Start(start));
            read.and_then(|_| reader.by_ref().take(SAMPLE_BYTES).read_to_end(&mut sample))
                .map_err(|error| file.unreadable(error))?;
        }
        hasher.update(&sample);
    }
    Ok(hasher.finalize())
}

/// The inputs that cannot change during a run. Folders are left out, so it stays the same inside a project file.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Fingerprint {
    /// As TOML.
    scenario: String,
    /// Each file's name, with its [`Checksums`].
    files: Vec<(String, Vec<u32>)>,
}

impl Model {
    pub fn fingerprint(&self) -> Fingerprint {
        let fixed = self.scenario().fixed_part().without_exports();
        let file = |name: String| Some((split_folder(&name).1.to_owned(), self.origin.checksums.get(&name)?.clone()));
        let mut files: Vec<_> = fixed.file_names().into_iter().filter_map(file).collect();
        files.sort();
        Fingerprint { scenario: without_folders(&fixed.to_toml()), files }
    }
}

impl Fingerprint {
    /// The first key or file in which the `present` inputs differ from these.
    pub fn first_difference(&self, present: &Self) -> Option<String> {
        let scenarios = [self, present].map(|inputs| Scenario::from_toml("", &inputs.scenario).unwrap_or_default());
        // A later release may read more companions than were noted here.
        let is_same = |(name, checksums): &(String, Vec<u32>)| {
            present.files.iter().any(|other| other.0 == *name && checksums.iter().all(|sum| other.1.contains(sum)))
        };
        let changed_file = || self.files.iter().find(|file| !is_same(file)).map(|(name, _)| name.clone());
        scenarios[0].first_difference(&scenarios[1]).or_else(changed_file)
    }
}
