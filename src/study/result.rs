//! The file that one run of a study leaves: a zip of its usual outputs, with two more entries for the merge.
//!
//! `result.json` has the format's version and the run's ticket. `maps.f32` has five maps, as little-endian `f32`s.

use serde::{Deserialize, Serialize};

use crate::formats::{Input, MAX_FILE_BYTES, archive};
use crate::simulation::{ExportChoice, Simulation};
use crate::{Error, Result};

const VERSION: u32 = 1;
const HEADER: &str = "result.json";
const MAPS: &str = "maps.f32";

/// Says which run a result is of.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Ticket {
    pub run: String,
    pub fingerprint: u32,
    /// The criterion whose map it holds.
    pub danger: String,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Header {
    version: u32,
    ticket: Ticket,
    pub cell_area_m2: f64,
    /// Of buildings and exposures together, if any has a value.
    pub damage: Option<f64>,
    pub volume_error: f64,
}

/// The worst in each cell. NaN is outside the terrain.
pub(super) struct Flooding {
    pub header: Header,
    pub depth: Vec<f32>,
    pub speed: Vec<f32>,
    pub unit_discharge: Vec<f32>,
    pub danger: Vec<f32>,
    /// For each square metre, of the exposures.
    pub damage: Vec<f32>,
}

impl Ticket {
    /// The result of a run that has ended. The same run always gives the same bytes.
    pub fn result(&self, simulation: &Simulation) -> Result<Vec<u8>> {
        let summary = simulation.summary(0.0);
        let exposed = summary.impact.exposure.iter().filter(|row| row.quantity == "damage" && row.land_use == "all");
        let damage = exposed
            .map(|row| row.value)
            .chain(summary.impact.buildings.and_then(|all| all.damage))
            .reduce(|a, b| a + b);
        let (cell_area_m2, volume_error) = (simulation.grid().cell_area(), summary.volume_m3.relative_error);
        let header = Header { version: VERSION, ticket: self.clone(), cell_area_m2, damage, volume_error };
        let mut files =
            vec![(HEADER.to_owned(), serde_json::to_vec(&header).map_err(|error| Error::at(HEADER, error))?)];
        let mut maps = Vec::new();
        for layer in ["max_depth", "max_speed", "max_unit_discharge", &format!("max_hazard_{}", self.danger)] {
            maps.extend(simulation.read(layer)?);
        }
        maps.extend(simulation.read("damage").unwrap_or(vec![0.0; simulation.grid().cells()]));
        files.push((MAPS.into(), maps.into_iter().flat_map(f32::to_le_bytes).collect()));
        for export in simulation.exports(&ExportChoice::default())? {
            files.push((export.name.clone(), simulation.export(&export, 0.0)?.concat()));
        }
        archive::write_zip(files.iter().map(|(name, bytes)| (&name[..], &bytes[..])))
    }

    /// Its header, and its maps as they are stored.
    fn open(&self, file: &Input) -> Result<(Header, Vec<u8>)> {
        let entries = archive::entries(file)?;
        let damaged = || file.error("this is not a whole result of a study. Remove it, and run the study again.");
        let read =
            |name: &str| entries.iter().find(|entry| entry.name == name).ok_or_else(damaged)?.whole(MAX_FILE_BYTES);
        let header: Header = serde_json::from_slice(&read(HEADER)?).map_err(|_| damaged())?;
        if header.version != VERSION || header.ticket != *self {
            return Err(
                file.error("it is from another scenario, other files or a later Floodstep. Run the study again.")
            );
        }
        Some(read(MAPS)?)
            .filter(|maps| !maps.is_empty() && maps.len() % 20 == 0)
            .map(|maps| (header, maps))
            .ok_or_else(damaged)
    }

    pub(super) fn read(&self, file: &Input) -> Result<Flooding> {
        let (header, maps) = self.open(file)?;
        let mut maps = maps
            .chunks(maps.len() / 5)
            .map(|map| map.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect());
        let [depth, speed, unit_discharge, danger, damage] = [(); 5].map(|()| maps.next().unwrap_or_default());
        Ok(Flooding { header, depth, speed, unit_discharge, danger, damage })
    }
}

/// Whether a file is whole, and is that run's, so that the run need not be made again.
pub fn is_result_of(file: &Input, ticket: &Ticket) -> bool {
    ticket.open(file).is_ok()
}
