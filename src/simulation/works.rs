//! The ground and the structures through the run, as things are built and taken away.

use super::barriers::{Barriers, Failure};
use super::boundaries::Boundaries;
use super::ground::{Ground, Layout};
use super::pumps::{Pump, pumps};
use super::stages::Stages;
use crate::Result;
use crate::geo::{FaceId, Rim};
use crate::scenario::Inputs;
use crate::solver::{Law, Solver};

/// A cell's height (m) and Manning's n, each before and after.
struct Regraded {
    cell: usize,
    bed: [f32; 2],
    manning: [f32; 2],
}

/// What stands in one stage.
pub struct Works {
    pub boundaries: Boundaries,
    pub barriers: Barriers,
    pub pumps: Vec<Pump>,
    /// Where the ground differs from that of the stage before.
    regraded: Vec<Regraded>,
}

/// What the structures are doing, by their names.
pub struct Positions {
    gates: Vec<(String, bool)>,
    pumps: Vec<(String, bool)>,
    breaches: Vec<(String, Option<Failure>)>,
}

/// Takes out the first value of this name.
fn take<T>(named: &mut Vec<(String, T)>, name: &str) -> Option<T> {
    Some(named.remove(named.iter().position(|(other, _)| other == name)?).1)
}

impl Works {
    /// The ground at the start, and every stage.
    pub fn stages(inputs: &Inputs, layout: Layout, natural: Ground, rim: &Rim) -> Result<(Ground, Stages<Self>)> {
        let times = inputs.scenario.works_times();
        let kept = (times.len() > 1).then(|| natural.clone());
        let (first, mut latest) = (natural.built_on(inputs, layout, 0.0)?, None);
        let stages = Stages::new(times, |time| {
            let Some(natural) = kept.as_ref().filter(|_| time > 0.0) else {
                return Self::new(inputs, layout, &first, rim, time, Vec::new());
            };
            let ground = natural.clone().built_on(inputs, layout, time)?;
            let regraded = differences(latest.as_ref().unwrap_or(&first), &ground);
            Self::new(inputs, layout, latest.insert(ground), rim, time, regraded)
        })?;
        Ok((first, stages))
    }

    fn new(
        inputs: &Inputs,
        layout: Layout,
        ground: &Ground,
        rim: &Rim,
        time: f64,
        regraded: Vec<Regraded>,
    ) -> Result<Self> {
        ground.site(inputs, layout, time, |site| {
            let (barriers, pumps) = (Barriers::new(site)?, pumps(site)?);
            Ok(Self { boundaries: Boundaries::new(site, rim, barriers.on_outline.clone())?, barriers, pumps, regraded })
        })
    }

    pub fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.boundaries.faces().chain(self.barriers.faces())
    }

    pub fn positions(&self) -> Positions {
        Positions {
            gates: self.barriers.gates.iter().map(|gate| (gate.name.clone(), gate.switch.is_on)).collect(),
            pumps: self.pumps.iter().map(|pump| (pump.name.clone(), pump.switch.is_on)).collect(),
            breaches: self.barriers.breaches.iter().map(|breach| (breach.name.clone(), breach.failure)).collect(),
        }
    }

    /// A structure goes on from where its namesake was.
    pub fn take_up(&mut self, mut earlier: Positions) {
        for gate in &mut self.barriers.gates {
            gate.switch.is_on = take(&mut earlier.gates, &gate.name).unwrap_or(gate.switch.is_on);
        }
        for pump in &mut self.pumps {
            pump.switch.is_on = take(&mut earlier.pumps, &pump.name).unwrap_or(pump.switch.is_on);
        }
        for breach in &mut self.barriers.breaches {
            breach.failure = take(&mut earlier.breaches, &breach.name).flatten();
        }
    }
}

fn differences(before: &Ground, after: &Ground) -> Vec<Regraded> {
    let cells = (0..before.manning.len()).filter(|&cell| !before.beds[cell].is_nan()).map(|cell| Regraded {
        cell,
        bed: [before, after].map(|ground| ground.beds[cell]),
        manning: [before, after].map(|ground| ground.manning[cell]),
    });
    cells.filter(|Regraded { bed, manning, .. }| bed[0] != bed[1] || manning[0] != manning[1]).collect()
}

impl Stages<Works> {
    /// Puts the stage `index` in the solver. Water keeps its depth, so it rises and falls with the ground under it.
    /// `before_cut` is told each cell, and its bed, before that is moved.
    pub fn move_to(&mut self, index: usize, solver: &mut Solver, before_cut: &mut dyn FnMut(usize, f64)) {
        let now = self.index();
        if index == now {
            return;
        }
        let (forwards, back) =
            ((now + 1..=index).map(|stage| (stage, 1)), (index + 1..=now).rev().map(|stage| (stage, 0)));
        for (stage, side) in forwards.chain(back) {
            for Regraded { cell, bed, manning } in &self.get(stage).regraded {
                if bed[0] != bed[1] {
                    before_cut(*cell, solver.bed(*cell));
                    solver.set_bed(*cell, bed[side].into());
                }
                if manning[0] != manning[1] {
                    solver.set_manning(*cell, manning[side]);
                }
            }
        }
        self.enter(index, self.positions(), solver);
    }

    /// The same, in a solver that has that stage's ground already.
    pub fn enter(&mut self, index: usize, positions: Positions, solver: &mut Solver) {
        for face in self.faces() {
            solver.set_law(solver.special_index(face), Law::Natural);
        }
        self.go_to(index);
        self.take_up(positions);
        self.barriers.renew();
        self.boundaries.open(solver);
    }
}
