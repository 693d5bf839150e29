//! A run, saved so that it can go on with the same bits as an unbroken one.
//!
//! The file is the text `FLOODSTEP RUN`, a newline, then little-endian: the format's version (u32), the CRC-32 of all
//! that follows it (u32), the length of a JSON header (u32), that header, and the `f32`s of each row and snapshot,
//! then of what the water carries.

use serde::{Deserialize, Serialize};

use super::barriers::Failure;
use super::gauges::SectionRow;
use super::impact::{Group, carry_over};
use super::layers::Snapshot;
use super::{History, RowNotes, Simulation, State};
use crate::scenario::without_folders;
use crate::solver::{BLOCK, Field, Row};
use crate::{Error, Result};

const MAGIC: &[u8] = b"FLOODSTEP RUN\n";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Header {
    fingerprint: u32,
    state: State,
    /// Bit patterns, since JSON has no infinity.
    signal_speeds: Vec<u32>,
    gates_on: Vec<bool>,
    pumps_on: Vec<bool>,
    failures: Vec<Option<Failure>>,
    sections: Vec<SectionRow>,
    snapshots: Vec<f64>,
    #[serde(default)]
    objects: Vec<Group>,
}

/// Every field of a row that is saved, a block of cells at a time, in the file's order.
macro_rules! fields {
    ($row:expr, $notes:expr, $iter:ident, $($borrow:tt)+) => {
        ($row.blocks.$iter().flat_map(|b| [$($borrow)+ b.depth, $($borrow)+ b.u, $($borrow)+ b.v, $($borrow)+ b.drag, $($borrow)+ b.carry, $($borrow)+ b.bed]))
            .chain($notes.maxima.peaks.$iter().flat_map(|b| {
                [$($borrow)+ b.depth, $($borrow)+ b.peak_time, $($borrow)+ b.speed_squared, $($borrow)+ b.discharge_squared]
            }))
            .chain($notes.maxima.judged.$iter().flat_map(|b| [$($borrow)+ b.depth, $($borrow)+ b.speed_squared]))
            .chain($notes.maxima.history.$iter().flat_map(|b| [$($borrow)+ b.arrival, $($borrow)+ b.wet_time, $($borrow)+ b.rise_rate, $($borrow)+ b.window_depth]))
            .chain($notes.maxima.degrees.$iter())
            .chain($notes.maxima.ratings.$iter())
            .chain($notes.soil.blocks.$iter().map(|b| $($borrow)+ b.memory))
    };
}

fn fields<'a>(row: &'a Row, notes: &'a RowNotes) -> impl Iterator<Item = &'a Field> {
    fields!(row, notes, iter, &)
}

impl Simulation {
    /// Of the ground and the water. Take it before the first step.
    pub(super) fn checksum(&self) -> crc32fast::Hasher {
        let mut hasher = crc32fast::Hasher::new();
        for block in self.solver.rows().iter().flat_map(|row| &row.blocks) {
            [&block.bed, &block.roughness, &block.depth]
                .into_iter()
                .for_each(|field| hasher.update(bytemuck::bytes_of(field)));
        }
        self.carried_values().for_each(|value| hasher.update(&value.to_le_bytes()));
        hasher
    }

    fn carried_values(&self) -> impl Iterator<Item = &f32> {
        self.carried.iter().flat_map(|carried| carried.transport.values())
    }

    /// Identifies the ground, the initial water and the scenario's fixed part. The first, which is saved, leaves out
    /// the folders of files, so that it holds in a project file. Older checkpoints have the second.
    fn fingerprints(&self) -> [u32; 2] {
        let text = self.scenario.fixed_part().without_exports().to_toml();
        [&without_folders(&text), &text].map(|text| {
            let mut whole = crc32fast::Hasher::new();
            whole.update(text.as_bytes());
            whole.combine(&self.start_checksum);
            whole.finalize()
        })
    }

    /// The size of a checkpoint's rows and snapshots.
    fn stored_bytes(&self, snapshots: usize) -> usize {
        let rows = self.solver.rows().iter().zip(&self.notes);
        let rows: usize =
            rows.map(|(row, notes)| 4 * BLOCK * fields(row, notes).count() + 2 * notes.maxima.flooded.len()).sum();
        rows + snapshots * 8 * self.cells.count() + 4 * self.carried_values().count()
    }

    /// The length of a checkpoint, but for its header.
    pub fn saved_bytes(&self) -> usize {
        self.stored_bytes(self.snapshots.len())
    }

    pub fn save(&self) -> Vec<u8> {
        let header = Header {
            fingerprint: self.fingerprints()[0],
            state: self.state.clone(),
            signal_speeds: self.solver.rows().iter().map(|row| row.signal_speed.to_bits()).collect(),
            gates_on: self.works.barriers.gates.iter().map(|gate| gate.switch.is_on).collect(),
            pumps_on: self.works.pumps.iter().map(|pump| pump.switch.is_on).collect(),
            failures: self.works.barriers.breaches.iter().map(|breach| breach.failure).collect(),
            sections: self.sections.iter().map(|section| section.latest.clone()).collect(),
            snapshots: self.snapshots.iter().map(|snapshot| snapshot.time).collect(),
            objects: self.impact.objects.clone(),
        };
        let header = serde_json::to_vec(&header).expect("the header holds only what JSON can write");
        let mut bytes =
            [MAGIC, &VERSION.to_le_bytes(), &[0; 4], &(header.len() as u32).to_le_bytes(), &header].concat();
        bytes.reserve_exact(self.saved_bytes());
        for (row, notes) in self.solver.rows().iter().zip(&self.notes) {
            bytes.extend(fields(row, notes).flatten().flat_map(|value| value.to_le_bytes()));
            bytes.extend(notes.maxima.flooded.iter().flat_map(|bits| bits.to_le_bytes()));
        }
        bytes.extend(
            self.snapshots
                .iter()
                .flat_map(|taken| taken.depth.iter().chain(&taken.speed))
                .chain(self.carried_values())
                .flat_map(|value| value.to_le_bytes()),
        );
        let checksum = crc32fast::hash(&bytes[MAGIC.len() + 8..]);
        bytes[MAGIC.len() + 4..][..4].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// Takes up a saved run of the same scenario, whose duration, rain, point inflows, gauges and objects may differ.
    /// `name` is the file's, for messages. After an error nothing has changed.
    pub fn restore(&mut self, name: &str, checkpoint: &[u8]) -> Result<()> {
        let (header, mut body) = open(name, checkpoint)?;
        let counts = [
            header.signal_speeds.len(),
            header.gates_on.len(),
            header.pumps_on.len(),
            header.failures.len(),
            header.sections.len(),
        ];
        let stage = self.works.index_at(header.state.time);
        let works = self.works.get(stage);
        let expected = [
            self.notes.len(),
            works.barriers.gates.len(),
            works.pumps.len(),
            works.barriers.breaches.len(),
            self.sections.len(),
        ];
        let fits = counts == expected
            && header.state.carried.is_like(&self.state.carried)
            && match (&header.state.network, &self.state.network) {
                (Some(saved), Some(own)) => saved.is_like(own),
                (saved, own) => saved.is_none() && own.is_none(),
            }
            && header.snapshots.len() <= self.schedule.snapshots.len();
        if !self.fingerprints().contains(&header.fingerprint)
            || !fits
            || body.len() != self.stored_bytes(header.snapshots.len())
        {
            return Err(Error::at(
                name,
                "this run was saved from another scenario or terrain. Resume it with the ones that it came from.",
            ));
        }
        if !(0.0..=self.schedule.duration).contains(&header.state.time) {
            return Err(Error::at(
                name,
                format!("this run was saved at {} s, after the scenario ends. Lengthen `duration`.", header.state.time),
            ));
        }

        self.works.move_to(stage, &mut self.solver, &mut |_, _| {});
        let width = self.solver.width();
        let mut take = |count: usize| body.split_off(..count).unwrap_or_default();
        let floats =
            |bytes: &[u8]| bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect::<Vec<_>>();
        for ((row, notes), signal) in self.solver.rows_mut().iter_mut().zip(&mut self.notes).zip(header.signal_speeds) {
            for field in fields!(row, notes, iter_mut, &mut) {
                field
                    .iter_mut()
                    .zip(take(4 * BLOCK).as_chunks().0)
                    .for_each(|(value, &bytes)| *value = f32::from_le_bytes(bytes));
            }
            notes.maxima.flooded =
                take(2 * row.blocks.len()).as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes)).collect();
            // Marking every cell wet costs one slow step, which then finds the true ones.
            (1..=width).for_each(|column| row.mark_wet(column));
            row.signal_speed = f32::from_bits(signal);
        }
        let mut map = || floats(take(4 * self.cells.count()));
        self.snapshots =
            header.snapshots.into_iter().map(|time| Snapshot { time, depth: map(), speed: map() }).collect();
        let carried = self.carried.iter_mut().flat_map(|carried| carried.transport.values_mut());
        carried.zip(body.as_chunks().0).for_each(|(value, &bytes)| *value = f32::from_le_bytes(bytes));
        self.works.barriers.gates.iter_mut().zip(header.gates_on).for_each(|(gate, is_on)| gate.switch.is_on = is_on);
        self.works.pumps.iter_mut().zip(header.pumps_on).for_each(|(pump, is_on)| pump.switch.is_on = is_on);
        self.works
            .barriers
            .breaches
            .iter_mut()
            .zip(header.failures)
            .for_each(|(breach, failure)| breach.failure = failure);
        self.sections.iter_mut().zip(header.sections).for_each(|(section, latest)| section.latest = latest);
        (self.state, self.failure) = (header.state, None);
        if self.moves_ground() {
            self.works.barriers.assume_cut(self.state.time);
        }
        self.move_structures();
        carry_over(&mut self.impact.objects, header.objects);
        self.store_seeds();
        self.impact.forget_plan();
        self.impact.traces.forget();
        self.histories.iter_mut().flatten().for_each(History::forget);
        self.record_history()
    }
}

fn open<'a>(name: &str, checkpoint: &'a [u8]) -> Result<(Header, &'a [u8])> {
    let mut rest = checkpoint
        .strip_prefix(MAGIC)
        .ok_or_else(|| Error::at(name, "this is not a saved run. Choose a file that Floodstep saved."))?;
    let damaged = || Error::at(name, "this saved run is truncated or damaged. Copy it again, or start the run afresh.");
    let mut number =
        || rest.split_off(..4).and_then(|bytes| bytes.try_into().ok()).map(u32::from_le_bytes).ok_or_else(damaged);
    let (version, checksum, length) = (number()?, number()?, number()?);
    if version != VERSION {
        return Err(Error::at(
            name,
            format!("this run was saved in version {version} of the format. Upgrade Floodstep to resume it."),
        ));
    }
    if crc32fast::hash(&checkpoint[MAGIC.len() + 8..]) != checksum {
        return Err(damaged());
    }
    let (header, body) = rest.split_at_checked(length as usize).ok_or_else(damaged)?;
    Ok((serde_json::from_slice(header).map_err(|_| damaged())?, body))
}
