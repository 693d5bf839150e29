//! The cell model's links over the ground: open borders, the faces of levees and of the outline, and pumps.

use std::collections::{BTreeMap, BTreeSet};

use super::crossings::Crossing;
use super::division::NONE;
use super::draft::Draft;
use super::pool::Leaving;
use super::{Drainage, Tally, Way};
use crate::geo::{Cells, FaceId, Point, distance, dot, offset};
use crate::physics::border::{Border, Strip};
use crate::physics::friction;
use crate::physics::links::Law;
use crate::simulation::pumps::Pump;
use crate::simulation::stages::Stages;
use crate::simulation::works::Works;
use crate::solver::Solver;
use crate::solver::network::Link;

/// The open ground between two cells.
struct Frontier {
    link: usize,
    /// The grid's cells on both sides of each face, and the width (m) that the face stands for.
    faces: Vec<([usize; 2], f64)>,
    length: f64,
    /// Where most of its water crosses.
    middle: Point,
}

pub(super) struct Surface {
    owners: Vec<u32>,
    frontiers: Vec<Frontier>,
    pub crossings: Vec<Crossing>,
    /// By the pump's place in the scenario's list, its link.
    pumps: BTreeMap<usize, usize>,
}

impl Frontier {
    /// `faces` each have a sign, which is positive if the first cell is on their low side.
    fn new(cells: &dyn Cells, link: usize, faces: &[(FaceId, f64)], [from, to]: [Point; 2]) -> Self {
        let normal = |&(face, sign): &(FaceId, f64)| cells.frame(face).normal.map(|part| part * sign);
        let sum = faces.iter().map(normal).fold([0.0; 2], |sum, one| [sum[0] + one[0], sum[1] + one[1]]);
        let size = distance([0.0; 2], sum);
        // A slanting border is a staircase of faces, and is no wider for that. One that wraps round has no one way.
        let way = (size > 0.5 * faces.len() as f64).then(|| sum.map(|part| part / size));
        let faces = faces.iter().map(|face| {
            let share = way.map_or(1.0, |way| dot(normal(face), way).max(0.1));
            (cells.pair(face.0).map(Option::unwrap_or_default), share * cells.frame(face.0).length)
        });
        let (apart, faces) = (distance(from, to), faces.collect::<Vec<_>>());
        let length =
            way.map_or(apart, |way| dot(offset(from, to), way).max(0.5 * apart)).max(cells.size(faces[0].0[0]));
        Self { link, faces, length, middle: from }
    }

    fn survey(&mut self, cells: &dyn Cells, solver: &Solver) -> Law {
        let strips = self.faces.iter().map(|&(pair, width)| Strip {
            bed: solver.bed(pair[0]).max(solver.bed(pair[1])),
            width,
            manning: pair.iter().map(|&cell| 0.5 * f64::from(friction::manning(solver.roughness(cell)))).sum(),
        });
        let strips: Vec<_> = strips.collect();
        let border = Border::new(&strips, self.length);
        let weights = strips.iter().map(|strip| strip.width * (border.sill + 1.0 - strip.bed).max(0.0));
        let total: f64 = weights.clone().sum();
        self.middle = weights.zip(&self.faces).fold([0.0; 2], |sum, (weight, (pair, _))| {
            let [low, high] = pair.map(|cell| cells.centre(cell));
            [0, 1].map(|axis| sum[axis] + 0.5 * (low[axis] + high[axis]) * weight / total)
        });
        Law::Ground(border)
    }
}

impl Surface {
    pub fn new(draft: &mut Draft, works: &Stages<Works>, walls: &BTreeSet<FaceId>, solver: &Solver) -> Self {
        let (cells, owners) = (draft.site.cells, std::mem::take(&mut draft.owners));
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
        let open = draft.links.iter().zip(&draft.ways).filter(|(_, way)| !way.is_pipe());
        let replaced: BTreeSet<_> = open.map(|(Link { ends: [a, b], .. }, _)| [*a.min(b), *a.max(b)]).collect();
        let (mut frontiers, mut crossings) = (Vec::new(), Vec::new());
        for ((ends, is_wall), faces) in shared.into_iter().filter(|((ends, _), _)| !replaced.contains(ends)) {
            let link = draft.join(ends, Law::Sills(Vec::new()), if is_wall { "wall" } else { "ground" });
            if is_wall {
                crossings.push(Crossing::new(link, &faces, solver));
            } else {
                let mut frontier = Frontier::new(cells, link, &faces, draft.ways[link].points);
                draft.links[link].law = frontier.survey(cells, solver);
                frontiers.push(frontier);
            }
        }

        let mut outline: BTreeMap<usize, Vec<(FaceId, f64)>> = BTreeMap::new();
        for face in works.all().flat_map(|works| works.boundaries.faces()).collect::<BTreeSet<_>>() {
            let [low, high] = cells.pair(face).map(owner);
            let sign = if low.is_some() { 1.0 } else { -1.0 };
            low.or(high).into_iter().for_each(|cell| outline.entry(cell).or_default().push((face, sign)));
        }
        for (cell, faces) in outline {
            let link = draft.add_exit(cell, String::new(), Law::Sills(Vec::new()), "edge");
            crossings.push(Crossing::new(link, &faces, solver));
        }

        let mut pumps = BTreeMap::new();
        for pump in works.all().flat_map(|works| &works.pumps) {
            let (from, to, idle) =
                (owners[pump.from] as usize, owner(pump.to), Law::Pump { intake: 0.0, discharge: 0.0 });
            if to != Some(from) && !pumps.contains_key(&pump.index) {
                let link = match to {
                    Some(to) => draft.join([from, to], idle, "pump"),
                    None => draft.add_exit(from, pump.name.clone(), idle, "pump"),
                };
                draft.ways[link].name = pump.name.clone();
                pumps.insert(pump.index, link);
            } else if to == Some(from) {
                let problem = "both its ends are in one storage cell, so it does nothing. Use smaller cells.";
                draft.site.inputs.warn(&format!("pump[{}]", pump.index), problem);
            }
        }
        Self { owners, frontiers, crossings, pumps }
    }

    pub fn owner(&self, cell: usize) -> Option<usize> {
        Some(self.owners[cell]).filter(|&owner| owner != NONE).map(|owner| owner as usize)
    }

    /// Takes the borders of the cells that `have_moved` from the ground afresh.
    pub fn resurvey(&mut self, links: &mut [Link], have_moved: &[bool], cells: &dyn Cells, solver: &Solver) {
        for frontier in &mut self.frontiers {
            if links[frontier.link].ends.iter().any(|&cell| have_moved[cell]) {
                links[frontier.link].law = frontier.survey(cells, solver);
            }
        }
    }

    /// Sets each pump's discharge for the step from `start` to `end` (s).
    pub fn set_pumps(&self, links: &mut [Link], pumps: &[Pump], solver: &Solver, [start, end]: [f64; 2]) {
        self.pumps.values().for_each(|&link| links[link].law = Law::Pump { intake: 0.0, discharge: 0.0 });
        for (pump, &link) in pumps.iter().filter_map(|pump| Some((pump, self.pumps.get(&pump.index)?))) {
            links[link].law =
                Law::Pump { intake: solver.bed(pump.from), discharge: pump.wanted(start, end) / (end - start) };
        }
    }

    pub fn read_pumps(&self, flows: &[f64], pumps: &mut [Pump]) {
        pumps.iter_mut().for_each(|pump| pump.discharge = self.pumps.get(&pump.index).map_or(0.0, |&link| flows[link]));
    }

    /// What left each cell over its open borders in the last step.
    pub fn leaving(&self, drainage: &Drainage, tally: &Tally) -> Vec<Leaving> {
        let (network, water) = (&drainage.network, &tally.water);
        let mut leaving = vec![Leaving::default(); network.cells.len()];
        let own = drainage.ways.iter().enumerate().filter(|(_, way)| way.list == "link" && !way.is_pipe());
        let own = own.map(|(link, Way { points: [a, b], .. })| (link, [0, 1].map(|axis| 0.5 * (a[axis] + b[axis]))));
        for (link, middle) in self.frontiers.iter().map(|frontier| (frontier.link, frontier.middle)).chain(own) {
            let (flow, [from, to]) = (water.flows[link], network.links[link].ends);
            if flow != 0.0 {
                let speed = network.wetted(water, link).map_or(0.0, |wetted| flow.abs() / wetted.area);
                leaving[from].add(flow, middle, speed);
                leaving[to].add(-flow, middle, speed);
            }
        }
        leaving
    }
}
