//! The ground and the structures through the run, as things are built and taken away.

use super::barriers::{Barriers, Failure};
use super::boundaries::Boundaries;
use super::ground::Ground;
use super::pumps::{Pump, pumps};
use super::site::Site;
use super::stages::Stages;
use crate::Result;
use crate::geo::{Face, Rim};
use crate::scenario::Inputs;
use crate::solver::raster::{Law, RasterSolver};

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
    pub fn stages(inputs: &Inputs, natural: Ground, rim: &Rim) -> Result<(Ground, Stages<Self>)> {
        let times = inputs.scenario.works_times();
        let kept = (times.len() > 1).then(|| natural.clone());
        let (first, mut latest) = (natural.built_on(inputs, 0.0)?, None);
        let stages = Stages::new(times, |time| {
            let Some(natural) = kept.as_ref().filter(|_| time > 0.0) else {
                return Self::new(inputs, &first, rim, time, Vec::new());
            };
            let ground = natural.clone().built_on(inputs, time)?;
            let regraded = differences(latest.as_ref().unwrap_or(&first), &ground);
            Self::new(inputs, latest.insert(ground), rim, time, regraded)
        })?;
        Ok((first, stages))
    }

    fn new(inputs: &Inputs, ground: &Ground, rim: &Rim, time: f64, regraded: Vec<Regraded>) -> Result<Self> {
        let site = Site { inputs, grid: &ground.terrain.grid, bed: &|cell| ground.terrain.values[cell].into(), time };
        let (barriers, pumps) = (Barriers::new(&site)?, pumps(&site)?);
        Ok(Self { boundaries: Boundaries::new(&site, rim, barriers.on_outline.clone())?, barriers, pumps, regraded })
    }

    pub fn faces(&self) -> impl Iterator<Item = Face> {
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
    let cells = (0..before.manning.len()).filter(|&cell| !before.terrain.values[cell].is_nan()).map(|cell| Regraded {
        cell,
        bed: [before, after].map(|ground| ground.terrain.values[cell]),
        manning: [before, after].map(|ground| ground.manning[cell]),
    });
    cells.filter(|Regraded { bed, manning, .. }| bed[0] != bed[1] || manning[0] != manning[1]).collect()
}

impl Stages<Works> {
    /// Puts the stage `index` in the solver. Water keeps its depth, so it rises and falls with the ground under it.
    /// `before_cut` is told each cell, and its bed, before that is moved.
    pub fn move_to(&mut self, index: usize, solver: &mut RasterSolver, before_cut: &mut dyn FnMut(usize, f64)) {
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
    pub fn enter(&mut self, index: usize, positions: Positions, solver: &mut RasterSolver) {
        for face in self.faces() {
            solver.faces.set_law(solver.faces.index(face), Law::Natural);
        }
        self.go_to(index);
        self.take_up(positions);
        self.barriers.renew();
        self.boundaries.open(solver);
    }
}
