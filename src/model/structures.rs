//! The boundaries, barriers and pumps of each period of the run, and the changes to the ground between periods.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::boundaries::boundaries;
use super::domain::Domain;
use super::ground::Ground;
use super::network::Network;
use super::pumps::pumps;
use super::site::Site;
use super::{Barriers, Boundary, InitialState, Inputs, Pump, Section, Sources, Timeline};
use crate::Result;
use crate::geo::FaceId;

/// A cell's bed (m) and Manning's n, each before and after a change.
pub struct GroundChange {
    pub cell: usize,
    pub bed: [f32; 2],
    pub manning: [f32; 2],
}

/// What stands in one period.
pub struct Structures {
    pub boundaries: Vec<Boundary>,
    pub barriers: Barriers,
    pub pumps: Vec<Pump>,
    /// Where the ground differs from that of the period before.
    pub ground_changes: Vec<GroundChange>,
}

/// What each gate, pump and breach of a period is doing, in the order of their lists.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct StructureStates {
    pub gates: Vec<GateState>,
    pub pumps: Vec<PumpState>,
    pub breaches: Vec<BreachState>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct GateState {
    pub name: String,
    pub is_on: bool,
    /// The height (m) of the gap.
    #[serde(skip)]
    pub opening: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PumpState {
    pub name: String,
    pub is_on: bool,
    /// m³/s in the last step. It is less than the capacity when the water runs short.
    #[serde(skip)]
    pub discharge: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct BreachState {
    pub name: String,
    pub failure: Option<Failure>,
    /// How far the ground has been cut, from 0 to 1.
    #[serde(skip)]
    pub progress: f64,
}

/// The figures that are fixed when a breach begins.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// s
    pub start: f64,
    pub duration: f64,
    /// The final width (m), at half the breach's height.
    pub width: f64,
}

impl Structures {
    /// Returns the ground at the start, and every period.
    pub(super) fn timeline(inputs: &Inputs, domain: &Domain, natural: Ground) -> Result<(Ground, Timeline<Self>)> {
        let times = inputs.scenario.works_times();
        let kept = (times.len() > 1).then(|| natural.clone());
        let bare = |time| Site { inputs, grid: &domain.grid, cells: &*domain.cells, beds: &[], time };
        let (first, mut latest) = (natural.built_on(bare(0.0), domain.mesh.is_some())?, None);
        let timeline = Timeline::new(times, |time| {
            let (mut ground, mut ground_changes) = (&first, Vec::new());
            if let Some(natural) = kept.as_ref().filter(|_| time > 0.0) {
                let next = natural.clone().built_on(bare(time), domain.mesh.is_some())?;
                ground_changes = differences(latest.as_ref().unwrap_or(&first), &next);
                ground = latest.insert(next);
            }
            let site = &Site { beds: &ground.beds, ..bare(time) };
            let (barriers, pumps) = (Barriers::new(site)?, pumps(site)?);
            let boundaries = boundaries(site, &domain.rim, barriers.on_outline.clone())?;
            Ok(Self { boundaries, barriers, pumps, ground_changes })
        })?;
        Ok((first, timeline))
    }

    pub fn boundary_faces(&self) -> impl Iterator<Item = FaceId> {
        self.boundaries.iter().flat_map(|boundary| &boundary.faces).map(|face| face.id)
    }

    pub fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.boundary_faces().chain(self.barriers.faces())
    }

    /// The next time (s) at which a series of a boundary, a gate or a pump has a row.
    pub fn next_time(&self, time: f64) -> f64 {
        let series = self.boundaries.iter().filter_map(Boundary::series);
        let series = series.chain(self.barriers.gates.iter().map(|gate| &gate.opening));
        let series = series.chain(self.pumps.iter().map(|pump| &pump.capacity));
        series.map(|series| series.next_time(time)).fold(f64::INFINITY, f64::min)
    }

    /// The states of these structures. Each continues from the one of the same name among the `earlier`, if there is one.
    pub fn states_after(&self, mut earlier: StructureStates) -> StructureStates {
        fn take<T>(states: &mut Vec<T>, is_wanted: impl Fn(&T) -> bool) -> Option<T> {
            Some(states.remove(states.iter().position(is_wanted)?))
        }
        let gates = self.barriers.gates.iter().map(|gate| {
            let state = take(&mut earlier.gates, |state| state.name == gate.name);
            let is_on = state.map_or(gate.switch.is_on_at_first(), |state| state.is_on);
            GateState { name: gate.name.clone(), is_on, opening: 0.0 }
        });
        let pumps = self.pumps.iter().map(|pump| {
            let state = take(&mut earlier.pumps, |state| state.name == pump.name);
            let is_on = state.map_or(pump.switch.is_on_at_first(), |state| state.is_on);
            PumpState { name: pump.name.clone(), is_on, discharge: 0.0 }
        });
        let breaches = self.barriers.breaches.iter().map(|breach| {
            let state = take(&mut earlier.breaches, |state| state.name == breach.name);
            BreachState { name: breach.name.clone(), failure: state.and_then(|state| state.failure), progress: 0.0 }
        });
        StructureStates { gates: gates.collect(), pumps: pumps.collect(), breaches: breaches.collect() }
    }
}

fn differences(before: &Ground, after: &Ground) -> Vec<GroundChange> {
    let cells = (0..before.manning.len()).filter(|&cell| !before.beds[cell].is_nan()).map(|cell| GroundChange {
        cell,
        bed: [before, after].map(|ground| ground.beds[cell]),
        manning: [before, after].map(|ground| ground.manning[cell]),
    });
    cells.filter(|GroundChange { bed, manning, .. }| bed[0] != bed[1] || manning[0] != manning[1]).collect()
}

/// Lists the special faces, and gives those of the boundaries and sections their index in the list.
pub(super) fn number_faces(timeline: &mut Timeline<Structures>, sections: &mut [Section]) -> Vec<FaceId> {
    let measured = sections.iter().flat_map(|section| &section.faces).map(|face| face.id);
    let all = Vec::from_iter(timeline.all().flat_map(Structures::faces).chain(measured).collect::<BTreeSet<_>>());
    let index_of = |id: FaceId| all.partition_point(|&other| other < id);
    let boundaries = timeline.all_mut().flat_map(|structures| &mut structures.boundaries);
    boundaries.flat_map(|boundary| &mut boundary.faces).for_each(|face| face.index = index_of(face.id));
    sections.iter_mut().flat_map(|section| &mut section.faces).for_each(|face| face.index = index_of(face.id));
    all
}

/// Finds the still water outside every boundary, from the ground and the water at the start.
pub(super) fn set_outside_water(
    timeline: &mut Timeline<Structures>,
    site: &Site,
    ground: &Ground,
    initial: &InitialState,
) -> Result<()> {
    let mut boundaries = timeline.all_mut().flat_map(|structures| &mut structures.boundaries);
    boundaries.try_for_each(|boundary| boundary.set_outside_water(site, &ground.manning, initial))
}

/// The names under which water enters the model.
pub(super) fn water_names(
    sources: &Timeline<Sources>,
    structures: &Timeline<Structures>,
    network: Option<&Network>,
) -> Vec<String> {
    let sources = sources.all().flat_map(|sources| &sources.all).map(|source| &source.name);
    let boundaries = structures.all().flat_map(|structures| &structures.boundaries).map(|boundary| &boundary.name);
    let nodes = network.iter().flat_map(|network| &network.nodes);
    let fed = nodes.filter(|node| node.level.is_some() || node.discharge.is_some()).map(|node| &node.name);
    sources.chain(boundaries).chain(fed).cloned().collect()
}
