//! The cell model's links over the ground: open interfaces, the faces of levees and of the outline, and pumps.

use std::collections::{BTreeMap, BTreeSet};

use super::Link;
use super::builder::Builder;
use super::division::NONE;
use crate::Code;
use crate::geo::{Cells, FaceId, Point, distance, dot, offset};
use crate::model::{Structures, Timeline};
use crate::physics::links::LinkLaw;

/// The ground, divided into storage cells.
pub struct Division {
    /// The storage cell that each cell of the grid belongs to.
    pub(in crate::model) owners: Vec<u32>,
    pub interfaces: Vec<Interface>,
    pub crossings: Vec<Crossing>,
    /// Each pump's link, by the pump's place in the scenario's list.
    pub pumps: BTreeMap<usize, usize>,
}

/// The open ground between two storage cells. The solver finds its link's law from the ground.
pub struct Interface {
    pub link: usize,
    /// The grid's cells on both sides of each face, and the width (m) that the face stands for.
    pub faces: Vec<([usize; 2], f64)>,
    /// The distance (m) that water travels between the two cells.
    pub length: f64,
}

/// The special faces between two storage cells, or between one and the outside.
pub struct Crossing {
    pub link: usize,
    /// Each with its index among the special faces, and a sign that is positive if the link's first cell is on its low side.
    pub faces: Vec<(FaceId, usize, f64)>,
}

impl Division {
    pub fn owner(&self, cell: usize) -> Option<usize> {
        Some(self.owners[cell]).filter(|&owner| owner != NONE).map(|owner| owner as usize)
    }
}

impl Interface {
    /// `faces` each have a sign, which is positive if the first cell is on their low side.
    fn new(cells: &dyn Cells, link: usize, faces: &[(FaceId, f64)], [from, to]: [Point; 2]) -> Self {
        let normal = |&(face, sign): &(FaceId, f64)| cells.face_geometry(face).normal.map(|part| part * sign);
        let sum = faces.iter().map(normal).fold([0.0; 2], |sum, one| [sum[0] + one[0], sum[1] + one[1]]);
        let size = distance([0.0; 2], sum);
        // A slanting border is a staircase of faces, and is no wider for that. One that wraps round has no one way.
        let way = (size > 0.5 * faces.len() as f64).then(|| sum.map(|part| part / size));
        let faces = faces.iter().map(|face| {
            let share = way.map_or(1.0, |way| dot(normal(face), way).max(0.1));
            (cells.pair(face.0).map(Option::unwrap_or_default), share * cells.face_geometry(face.0).length)
        });
        let (apart, faces) = (distance(from, to), faces.collect::<Vec<_>>());
        let length =
            way.map_or(apart, |way| dot(offset(from, to), way).max(0.5 * apart)).max(cells.size(faces[0].0[0]));
        Self { link, faces, length }
    }
}

impl Builder<'_> {
    /// Links the storage cells that touch, those on a boundary to the outside, and those that a pump joins.
    pub fn join_ground(
        &mut self,
        structures: &Timeline<Structures>,
        walls: &BTreeSet<FaceId>,
        special: &[FaceId],
    ) -> Division {
        let (cells, owners) = (self.site.cells, std::mem::take(&mut self.owners));
        let crossing = |link, faces: Vec<(FaceId, f64)>| {
            let index = |face| special.partition_point(|&other| other < face);
            Crossing { link, faces: faces.into_iter().map(|(face, sign)| (face, index(face), sign)).collect() }
        };
        let owner = |cell: Option<usize>| {
            cell.map(|cell| owners[cell]).filter(|&owner| owner != NONE).map(|owner| owner as usize)
        };
        // By the cells that they join, the lesser first, and by whether they are a wall's.
        let mut shared: BTreeMap<_, Vec<(FaceId, f64)>> = BTreeMap::new();
        for cell in (0..cells.count()).filter(|&cell| owners[cell] != NONE) {
            for (face, beyond) in (0..cells.sides()).map(|side| cells.across(cell, side)) {
                if let Some(other) = owner(beyond).filter(|&other| other > owners[cell] as usize) {
                    let sign = if cells.pair(face)[0] == Some(cell) { 1.0 } else { -1.0 };
                    shared
                        .entry(([owners[cell] as usize, other], walls.contains(&face)))
                        .or_default()
                        .push((face, sign));
                }
            }
        }
        // The scenario's own open link stands in place of the ground's.
        let open = self.links.iter().zip(&self.labels).filter(|(_, way)| !way.is_pipe());
        let replaced: BTreeSet<_> = open.map(|(Link { ends: [a, b], .. }, _)| [*a.min(b), *a.max(b)]).collect();
        let (mut interfaces, mut crossings) = (Vec::new(), Vec::new());
        for ((ends, is_wall), faces) in shared.into_iter().filter(|((ends, _), _)| !replaced.contains(ends)) {
            let link = self.join(ends, LinkLaw::Sills(Vec::new()), if is_wall { "wall" } else { "ground" });
            if is_wall {
                crossings.push(crossing(link, faces));
            } else {
                interfaces.push(Interface::new(cells, link, &faces, self.labels[link].points));
            }
        }

        let mut outline: BTreeMap<usize, Vec<(FaceId, f64)>> = BTreeMap::new();
        for face in structures.all().flat_map(Structures::boundary_faces).collect::<BTreeSet<_>>() {
            let [low, high] = cells.pair(face).map(owner);
            let sign = if low.is_some() { 1.0 } else { -1.0 };
            low.or(high).into_iter().for_each(|cell| outline.entry(cell).or_default().push((face, sign)));
        }
        for (cell, faces) in outline {
            let link = self.add_exit(cell, String::new(), LinkLaw::Sills(Vec::new()), "edge");
            crossings.push(crossing(link, faces));
        }

        let mut pumps = BTreeMap::new();
        for pump in structures.all().flat_map(|structures| &structures.pumps) {
            let (from, to, idle) =
                (owners[pump.from] as usize, owner(pump.to), LinkLaw::Pump { intake: 0.0, discharge: 0.0 });
            if to != Some(from) && !pumps.contains_key(&pump.index) {
                let link = match to {
                    Some(to) => self.join([from, to], idle, "pump"),
                    None => self.add_exit(from, pump.name.clone(), idle, "pump"),
                };
                self.labels[link].name = pump.name.clone();
                pumps.insert(pump.index, link);
            } else if to == Some(from) {
                let problem = "both its ends are in one storage cell, so it does nothing. Use smaller cells.";
                self.site.inputs.warn(Code::Implausible, &format!("pump[{}]", pump.index), problem);
            }
        }
        Division { owners, interfaces, crossings, pumps }
    }
}
