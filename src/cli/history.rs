//! Writes a run's history as it is made, so that no more than a frame is held in memory.

use std::fs::{self, File};
use std::io::{Seek, SeekFrom, Write};
use std::path::PathBuf;

use floodstep::formats::NetCdf;
use floodstep::{Result, Simulation};

use super::disk::{draft_of, unwritable};

/// The history is written to a temporary file, which replaces an older one only once it is complete.
pub struct HistoryFile {
    path: PathBuf,
    draft: File,
    records: usize,
}

impl HistoryFile {
    pub fn start(path: PathBuf, simulation: &mut Simulation) -> Result<Self> {
        let draft = File::create(draft_of(&path)).map_err(|error| unwritable(&path, error))?;
        let mut file = Self { path, draft, records: 0 };
        file.write(&simulation.history_head(0)?)?;
        file.catch_up(simulation).map(|()| file)
    }

    pub fn catch_up(&mut self, simulation: &mut Simulation) -> Result<()> {
        simulation.take_records().into_iter().try_for_each(|record| self.add(&record))
    }

    pub fn finish(mut self, simulation: &Simulation) -> Result<()> {
        simulation.closing_record()?.map_or(Ok(()), |record| self.add(&record))?;
        let (place, count) = NetCdf::count(self.records);
        let counted = self.draft.seek(SeekFrom::Start(place)).and_then(|_| self.draft.write_all(&count));
        counted
            .and_then(|()| fs::rename(draft_of(&self.path), &self.path))
            .map_err(|error| unwritable(&self.path, error))
    }

    fn add(&mut self, record: &[u8]) -> Result<()> {
        self.records += 1;
        self.write(record)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.draft.write_all(bytes).map_err(|error| unwritable(&self.path, error))
    }
}

impl Drop for HistoryFile {
    fn drop(&mut self) {
        let _ = fs::remove_file(draft_of(&self.path));
    }
}
