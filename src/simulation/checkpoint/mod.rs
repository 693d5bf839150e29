//! A run, saved so that it can go on with the same bits as an unbroken one.
//!
//! A checkpoint holds the physical state as named fields, cell by cell, so it does not depend on how a solver stores its
//! water. It holds its mesh and storage cells, so it does not depend on how those are made. It knows its inputs by the
//! scenario's text and the checksums of its files, so it does not depend on what is derived from them.

mod file;
mod version_1;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::Simulation;
use crate::model::{Fingerprint, Geometry, StructureStates};
use crate::record::{History, Ledger, Logs, Snapshots, StepLog};
use crate::scenario::Files;
use crate::solver::{self, CoupledState, Fields};
use crate::{Code, Error, Result};

const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
struct Header {
    inputs: Fingerprint,
    geometry: Geometry,
    state: State,
    /// The name and length of each list of `f32`s in the body, in order.
    fields: Vec<(String, usize)>,
}

/// All but the fields.
#[derive(Serialize, Deserialize)]
struct State {
    time: f64,
    step_log: StepLog,
    ledger: Ledger,
    structures: StructureStates,
    coupled: CoupledState,
    logs: Logs,
    /// The times (s) of those that have been taken.
    snapshots: Vec<f64>,
}

struct Checkpoint<'a> {
    header: Header,
    body: Cow<'a, [u8]>,
}

/// A field's bytes, if the body has it with this name and length.
fn find<'a>(fields: &[(String, usize)], body: &'a [u8], wanted: &(String, usize)) -> Option<&'a [u8]> {
    let before = &fields[..fields.iter().position(|field| field == wanted)?];
    let start = before.iter().try_fold(0_usize, |start, (_, length)| start.checked_add(length.checked_mul(4)?))?;
    body.get(start..)?.get(..4 * wanted.1)
}

fn mismatch(name: &str, difference: Option<String>) -> Error {
    let detail = difference.as_ref().map_or(String::new(), |what| format!(": `{what}` differs"));
    let problem = format!(
        "this run was saved from another scenario or terrain{detail}. Resume it with the ones that it came from."
    );
    Error::at(name, problem).with_code(Code::CheckpointMismatch)
}

impl Simulation {
    /// What has fields to save, with these `snapshots`.
    fn parts<'a>(&'a self, snapshots: &'a Snapshots) -> Vec<&'a dyn Fields> {
        let transport = self.coupled.transport.iter().map(|transport| transport as &dyn Fields);
        [self.solver.surface() as &dyn Fields, &self.records.maxima, snapshots].into_iter().chain(transport).collect()
    }

    fn fields(&self, snapshots: &Snapshots) -> Vec<(String, usize)> {
        self.parts(snapshots).into_iter().flat_map(Fields::fields).collect()
    }

    /// The length of a checkpoint, but for its header.
    pub fn saved_bytes(&self) -> usize {
        self.fields(&self.records.snapshots).iter().map(|(_, length)| 4 * length).sum()
    }

    pub fn save(&self) -> Vec<u8> {
        let (model, snapshots) = (&self.model, &self.records.snapshots);
        let state = State {
            time: self.time,
            step_log: self.step_log.clone(),
            ledger: self.ledger.clone(),
            structures: self.operation.states.clone(),
            coupled: self.coupled.state(),
            logs: self.records.logs.clone(),
            snapshots: snapshots.times(),
        };
        let header =
            Header { inputs: model.fingerprint(), geometry: model.geometry(), state, fields: self.fields(snapshots) };
        let header = serde_json::to_vec(&header).expect("the header holds only what JSON can write");
        file::write(VERSION, &header, self.saved_bytes(), |bytes| {
            for part in self.parts(snapshots) {
                let values = (0..part.fields().len()).flat_map(|index| part.field(index));
                values.for_each(|value| bytes.extend_from_slice(&value.to_le_bytes()));
            }
        })
    }

    /// Takes up a saved run of the same scenario and `files`. Its duration, rain, point inflows, gauges and objects may
    /// differ. `name` is the checkpoint's, for messages. After an error nothing has changed.
    pub fn restore(&mut self, name: &str, bytes: &[u8], files: &dyn Files) -> Result<()> {
        let opened = file::open(name, bytes, VERSION)?;
        let checkpoint = match opened.version {
            1 => version_1::migrate(name, &opened, self, files)?,
            _ => {
                let header = serde_json::from_slice(opened.header).map_err(|_| file::damaged(name))?;
                Checkpoint { header, body: opened.body.into() }
            }
        };
        let Header { inputs, geometry, state, .. } = &checkpoint.header;
        if let Some(difference) = inputs.first_difference(&self.model.fingerprint()) {
            return Err(mismatch(name, Some(difference)));
        }
        if !(0.0..=self.model.schedule.duration).contains(&state.time) {
            let problem =
                format!("this run was saved at {} s, after the scenario ends. Lengthen `duration`.", state.time);
            return Err(Error::at(name, problem).with_code(Code::CheckpointMismatch));
        }
        if *geometry == self.model.geometry() {
            return self.take_up(name, checkpoint);
        }
        // It was saved by a release that made other triangles or storage cells, so the run goes on with those.
        let model = self.model.rebuilt(files, solver::platform(self.options.most_cells), Some(geometry))?;
        let mut next = Self::start(model, self.options)?;
        next.take_up(name, checkpoint)?;
        next.records.traces = std::mem::take(&mut self.records.traces);
        next.records.traces.frames.clear();
        *self = next;
        Ok(())
    }

    /// For a checkpoint on this model's own cells.
    fn take_up(
        &mut self,
        name: &str,
        Checkpoint { header: Header { state, fields, .. }, body }: Checkpoint,
    ) -> Result<()> {
        let mut snapshots = Snapshots::blank(&self.model, &state.snapshots);
        let fits = state.snapshots.len() <= self.model.schedule.snapshots.len()
            && self.fields(&snapshots).iter().all(|field| find(&fields, &body, field).is_some())
            && self.coupled.fits(&state.coupled)
            && self.records.logs.fits(&state.logs);
        if !fits {
            return Err(mismatch(name, None));
        }

        let Self { model, solver, coupled, operation, records, .. } = self;
        operation.move_to(model, solver.surface_mut(), model.structures.index_at(state.time), &mut |_, _| {});
        let transport = coupled.transport.iter_mut().map(|transport| transport as &mut dyn Fields);
        for part in
            [solver.surface_mut() as &mut dyn Fields, &mut records.maxima, &mut snapshots].into_iter().chain(transport)
        {
            for (index, field) in part.fields().iter().enumerate() {
                part.set_field(index, &file::floats(find(&fields, &body, field).unwrap_or_default()));
            }
        }
        coupled.set_state(state.coupled);
        operation.resume(model, solver.surface_mut(), state.structures, state.time);
        (records.logs, records.snapshots) = (state.logs, snapshots);
        records.logs.adapt(model);
        // A checkpoint holds no frames, so the histories and traces start afresh.
        records.histories = History::asked_for(model);
        records.traces.frames.clear();
        records.departures.take();
        (self.time, self.step_log, self.ledger, self.failure) = (state.time, state.step_log, state.ledger, None);
        self.operate_structures();
        self.take_frames()
    }
}
