//! People and vehicles, which stand until their criterion fails and are then carried off.

use serde::{Deserialize, Serialize};

use super::Setting;
use crate::Result;
use crate::geo::{Point, distance};
use crate::hazard::{Criterion, Water};
use crate::physics::loads::drift;
use crate::scenario::{Limits, Object, chance, fresh_seed};
use crate::simulation::Simulation;
use crate::simulation::land_use::of_classes;
use crate::simulation::layers::shown_depth;
use crate::simulation::settings::movable;
use crate::simulation::site::Item;

const MAX_OBJECTS: usize = 10_000;
/// The most cells that a thing passes in a step.
const MOST_CROSSINGS: usize = 1000;
const MAX_SCATTERS: usize = 100;
/// What is carried comes to rest where its hazard falls below this. Our assumption.
const GROUNDING: f32 = 0.5;
/// Unless a scatter names its classes, it leaves these out.
const NOT_STOOD_ON: [&str; 3] = ["building", "river", "lake"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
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

/// One of the scenario's entries.
#[derive(Clone, Serialize, Deserialize)]
pub struct Group {
    /// With its seed.
    given: Object,
    members: Vec<Member>,
    #[serde(skip)]
    drew_seed: bool,
    /// Its place among the simulation's criteria.
    #[serde(skip)]
    subject: usize,
}

pub fn groups(setting: &Setting) -> Result<Vec<Group>> {
    let (inputs, given) = (setting.site.inputs, &setting.site.inputs.scenario.object);
    let total: u64 = given.iter().map(|object| u64::from(object.count.unwrap_or(1))).sum();
    if total > MAX_OBJECTS as u64 || given.iter().filter(|object| object.count.is_some()).count() > MAX_SCATTERS {
        let problem = format!("there may be {MAX_OBJECTS} in all, in up to {MAX_SCATTERS} scatters. Give fewer.");
        return Err(inputs.error("object", problem));
    }
    given
        .iter()
        .enumerate()
        .map(|(index, object)| Group::new(setting, &Item::new("object", index, &object.name), object))
        .collect()
}

/// Lets each entry that has not changed go on as it was. One that gives no seed keeps the one that it drew.
pub fn carry_over(groups: &mut [Group], mut earlier: Vec<Group>) {
    for group in groups {
        let is_same = |old: &Group| {
            let seed = if group.drew_seed { old.given.seed } else { group.given.seed };
            old.given.subject == group.given.subject && old.given == Object { seed, ..group.given.clone() }
        };
        if let Some(old) = earlier.iter().position(is_same).map(|index| earlier.remove(index)) {
            (group.given, group.members) = (old.given, old.members);
        }
    }
}

impl Group {
    fn new(setting: &Setting, item: &Item, given: &Object) -> Result<Self> {
        let (site, inputs) = (setting.site, setting.site.inputs);
        movable(inputs, setting.criteria, &item.key("subject"), &given.subject)?;
        inputs.optional(&item.key("time"), given.time.map(|time| time.0), Limits::TIME)?;
        inputs.exactly_one(&item.key, &[("at", given.at.is_some()), ("count", given.count.is_some())])?;
        let (mut given, drew_seed) = (given.clone(), given.count.is_some() && given.seed.is_none());
        if drew_seed {
            given.seed = Some(fresh_seed()?);
        }
        let points = match given.at {
            Some(at) => {
                let others = [
                    ("polygon", given.polygon.is_some()),
                    ("land_use", !given.land_use.is_empty()),
                    ("seed", given.seed.is_some()),
                ];
                others.into_iter().try_for_each(|other| inputs.at_most_one(&item.key, &[("at", true), other]))?;
                site.cell(item, "at", at).map(|_| vec![at])?
            }
            None => scatter(setting, item, &given)?,
        };
        let member =
            |at| Member { state: ObjectState::Standing, from: at, at, velocity: [0.0; 2], travelled: 0.0, swept: None };
        let subject = setting.criteria.iter().position(|known| known.info.name == given.subject).unwrap_or(0);
        Ok(Self { given, members: points.into_iter().map(member).collect(), drew_seed, subject })
    }

    fn is_down(&self, time: f64) -> bool {
        self.given.time.is_none_or(|put_down| put_down.0 <= time)
    }
}

/// Points spread evenly over the ground that an entry allows.
fn scatter(setting: &Setting, item: &Item, given: &Object) -> Result<Vec<Point>> {
    let (site, grid) = (setting.site, setting.site.grid);
    let count = given.count.unwrap_or(1);
    site.inputs.number(&item.key("count"), count.into(), Limits(1.0, MAX_OBJECTS as f64, ""))?;
    let is_chosen = of_classes(site.inputs, setting.land_use, &item.key("land_use"), &given.land_use)?;
    let is_avoided = |cell: usize| {
        let class = setting.land_use.and_then(|map| map.class(cell)).filter(|_| given.land_use.is_empty());
        setting.footprints.covers(cell) || class.is_some_and(|class| NOT_STOOD_ON.contains(&class.info.name.as_str()))
    };
    let mut cells = match &given.polygon {
        Some(polygon) => site.some_cells_inside(item, polygon)?,
        None => (0..grid.cells()).filter(|&cell| site.is_terrain(cell)).collect(),
    };
    cells.retain(|&cell| is_chosen(cell) && !is_avoided(cell));
    if cells.is_empty() {
        return Err(site
            .inputs
            .error(&item.key, "there is no ground here to stand on. Widen its `polygon` or `land_use`."));
    }
    let point = |index: u32| {
        let throw = |number: i64| chance(&[given.seed.unwrap_or(0).into(), index.into(), number]);
        let centre = grid.centre(cells[(throw(2) * cells.len() as f64) as usize]);
        [0, 1].map(|axis| centre[axis] + 0.98 * (throw(axis as i64) - 0.5) * grid.cell_size)
    };
    Ok((0..count).map(point).collect())
}

impl Simulation {
    /// Writes the seeds that were drawn into the scenario.
    pub(in crate::simulation) fn store_seeds(&mut self) {
        self.scenario.object = self.impact.objects.iter().map(|group| group.given.clone()).collect();
    }

    /// After the water's step of `dt` from `start` (s).
    pub(in crate::simulation) fn move_objects(&mut self, start: f64, dt: f64) {
        let mut groups = std::mem::take(&mut self.impact.objects);
        for group in groups.iter_mut().filter(|group| group.is_down(start)) {
            let subject = &self.criteria[group.subject];
            group.members.iter_mut().for_each(|member| self.move_member(member, subject, dt));
        }
        self.impact.objects = groups;
    }

    fn move_member(&self, member: &mut Member, subject: &Criterion, dt: f64) {
        let is_free = !matches!(member.state, ObjectState::Stopped | ObjectState::Gone);
        let Some(mut cell) = self.cells.at(member.at).filter(|_| is_free) else { return };
        let water = self.solver.cell(cell);
        let flowing = Water::flowing(shown_depth(water.depth), water.speed());
        let hazard = subject.law.rate(flowing, self.recorder.recording.depth_limit);
        if hazard >= 1.0 {
            (member.state, member.swept) = (ObjectState::Carried, member.swept.or(Some(self.state.time)));
        } else if member.state == ObjectState::Carried && hazard < GROUNDING {
            member.state = ObjectState::Grounded;
        }
        if member.state == ObjectState::Carried {
            let length = subject.info.size.map_or(1.0, |size| size.length_m.into());
            member.velocity = drift(member.velocity, [water.u.into(), water.v.into()], length, dt);
            // Along each axis in turn, so that no face is jumped.
            let before = member.at;
            for axis in 0..2 {
                let mut next = member.at;
                next[axis] += member.velocity[axis] * dt;
                match self.walk(cell, next) {
                    Ok(reached) => (cell, member.at) = (reached, next),
                    Err(end) => {
                        member.state = end;
                        break;
                    }
                }
            }
            member.travelled += distance(before, member.at);
        }
        if member.state != ObjectState::Carried {
            member.velocity = [0.0; 2];
        }
    }

    /// The cell that holds a point, or what becomes of a thing that is carried towards it from `cell`.
    fn walk(&self, mut cell: usize, to: Point) -> Result<usize, ObjectState> {
        for _ in 0..MOST_CROSSINGS {
            let Some(side) = self.cells.exit(cell, to) else { return Ok(cell) };
            cell = self.cross(cell, side)?;
        }
        Err(ObjectState::Stopped)
    }

    /// The same, for the cell beyond one `side`.
    fn cross(&self, cell: usize, side: usize) -> Result<usize, ObjectState> {
        let ((face, beyond), level) = (self.cells.across(cell, side), self.solver.level(cell));
        let passes_water = self.solver.passes_water(face);
        match beyond.filter(|&beyond| !self.solver.bed(beyond).is_nan()) {
            None if passes_water => Err(ObjectState::Gone),
            Some(beyond)
                if self.solver.bed(beyond) < level && (passes_water || self.works.barriers.crest(face) < level) =>
            {
                Ok(beyond)
            }
            _ => Err(ObjectState::Stopped),
        }
    }

    /// Those that have been put down so far.
    pub fn object_rows(&self) -> Vec<ObjectRow> {
        let mut rows = Vec::new();
        for (index, group) in self.impact.objects.iter().enumerate().filter(|(_, group)| group.is_down(self.state.time))
        {
            let name = Item::new("object", index, &group.given.name).name;
            rows.extend((1..).zip(&group.members).map(|(number, member): (u32, _)| ObjectRow {
                object: if group.given.count.is_some() { format!("{name} #{number}") } else { name.clone() },
                subject: group.given.subject.clone(),
                state: member.state,
                from: member.from,
                at: member.at,
                speed_m_s: distance([0.0; 2], member.velocity),
                distance_m: member.travelled,
                swept_s: member.swept,
            }));
        }
        rows
    }
}
