//! People and vehicles, which stand until their criterion fails and are then carried off.

use serde::{Deserialize, Serialize};

use super::Moment;
use crate::geo::{Point, distance};
use crate::hazard::{Criterion, Water};
use crate::model::Model;
use crate::model::receptors::ObjectEntry;
use crate::physics::loads;

/// The most cells that an object passes in a step.
const MOST_CROSSINGS: usize = 1000;
/// A carried object comes to rest where its hazard falls below this. Our assumption.
const GROUNDING: f32 = 0.5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum ObjectState {
    Standing,
    Carried,
    Grounded,
    /// Against a wall, or ground that is above the water.
    Stopped,
    /// Off the terrain.
    Gone,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ObjectRow {
    pub object: String,
    pub subject: String,
    pub state: ObjectState,
    pub from: Point,
    pub at: Point,
    pub speed_m_s: f64,
    pub distance_m: f64,
    /// When it first gave way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub swept_s: Option<f64>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Member {
    state: ObjectState,
    from: Point,
    at: Point,
    velocity: Point,
    travelled: f64,
    swept: Option<f64>,
}

/// The objects of one of the model's groups.
#[derive(Clone, Serialize, Deserialize)]
pub struct Group {
    entry: ObjectEntry,
    members: Vec<Member>,
}

/// Each of a model's groups: as it was among the `earlier`, if its entry has not changed, or else where it is put down.
pub fn continue_groups(model: &mut Model, earlier: &[Group]) -> Vec<Group> {
    let matches = model.match_objects(&Vec::from_iter(earlier.iter().map(|group| &group.entry)));
    let member =
        |&at| Member { state: ObjectState::Standing, from: at, at, velocity: [0.0; 2], travelled: 0.0, swept: None };
    let groups = model.receptors.objects.iter().zip(matches).map(|(given, found)| match found {
        Some(index) => earlier[index].clone(),
        None => Group { entry: given.entry.clone(), members: given.points.iter().map(member).collect() },
    });
    groups.collect()
}

/// Moves the objects through the step that began at `start` (s).
pub fn drift(now: Moment, groups: &mut [Group], start: f64) {
    for (given, group) in now.model.receptors.objects.iter().zip(groups).filter(|(given, _)| given.time <= start) {
        group.members.iter_mut().for_each(|member| member.drift(now, &given.subject, now.time - start));
    }
}

impl Member {
    fn drift(&mut self, now: Moment, subject: &Criterion, dt: f64) {
        let is_free = !matches!(self.state, ObjectState::Stopped | ObjectState::Gone);
        let Some(mut cell) = now.model.cells.at(self.at).filter(|_| is_free) else { return };
        let water = now.surface.cell(cell);
        let hazard =
            subject.law.rate(Water::flowing(water.reported_depth(), water.speed()), now.model.recording.depth_limit);
        if hazard >= 1.0 {
            (self.state, self.swept) = (ObjectState::Carried, self.swept.or(Some(now.time)));
        } else if self.state == ObjectState::Carried && hazard < GROUNDING {
            self.state = ObjectState::Grounded;
        }
        if self.state == ObjectState::Carried {
            let length = subject.info.size.map_or(1.0, |size| size.length_m.into());
            self.velocity = loads::drift(self.velocity, [water.u.into(), water.v.into()], length, dt);
            // Along each axis in turn, so that no face is jumped.
            let before = self.at;
            for axis in 0..2 {
                let mut next = self.at;
                next[axis] += self.velocity[axis] * dt;
                match walk(now, cell, next) {
                    Ok(reached) => (cell, self.at) = (reached, next),
                    Err(end) => {
                        self.state = end;
                        break;
                    }
                }
            }
            self.travelled += distance(before, self.at);
        }
        if self.state != ObjectState::Carried {
            self.velocity = [0.0; 2];
        }
    }
}

/// The cell that holds a point, or what becomes of an object that is carried towards it from `cell`.
fn walk(now: Moment, mut cell: usize, to: Point) -> Result<usize, ObjectState> {
    // The structures have not yet moved on to the present time.
    let (model, structures) = (now.model, &now.model.structures[now.model.structures.index_before(now.time)]);
    for _ in 0..MOST_CROSSINGS {
        let Some(side) = model.cells.exit(cell, to) else { return Ok(cell) };
        let ((face, beyond), level) = (model.cells.across(cell, side), now.surface.cell(cell).level());
        let passes_water = model.special_face(face).is_some_and(|index| now.surface.face_flow(index) != 0.0);
        let is_open = passes_water || structures.barriers.crest(face) < level;
        match beyond.map(|beyond| (beyond, now.surface.cell(beyond).bed)).filter(|(_, bed)| !bed.is_nan()) {
            None if passes_water => return Err(ObjectState::Gone),
            Some((beyond, bed)) if f64::from(bed) < level && is_open => cell = beyond,
            _ => break,
        }
    }
    Err(ObjectState::Stopped)
}

pub fn rows(now: Moment, groups: &[Group]) -> Vec<ObjectRow> {
    let groups = now.model.receptors.objects.iter().zip(groups).filter(|(given, _)| given.time <= now.time);
    let rows = groups.flat_map(|(given, group)| {
        (1..).zip(&group.members).map(|(number, member): (u32, _)| ObjectRow {
            object: if given.is_scatter { format!("{} #{number}", given.name) } else { given.name.clone() },
            subject: given.subject.info.name.clone(),
            state: member.state,
            from: member.from,
            at: member.at,
            speed_m_s: distance([0.0; 2], member.velocity),
            distance_m: member.travelled,
            swept_s: member.swept,
        })
    });
    rows.collect()
}
