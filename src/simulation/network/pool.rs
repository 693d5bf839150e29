//! A storage cell whose water lies on some of the solver's cells.

use crate::geo::{Cells, Point};
use crate::physics::curve::Curve;
use crate::physics::powers::inverse_four_thirds;
use crate::solver::Solver;

pub struct Pool {
    /// In the network.
    pub cell: usize,
    /// In the solver, from the lowest up; and the height (m) of each.
    pub members: Vec<usize>,
    beds: Vec<f64>,
    /// The members beyond so many were dry when it was last gathered.
    reached: usize,
    /// Of the ground, when it was last surveyed.
    stamp: u64,
}

pub(super) struct Gathered {
    /// m³
    pub volume: f64,
    /// Whether the ground or its roughness has changed since the last survey.
    pub has_moved: bool,
}

/// What has left a cell over its borders, for its current.
#[derive(Clone, Copy, Default)]
pub(super) struct Leaving {
    /// The sum of the discharges (m³/s), and of each times the place where it left.
    discharge: f64,
    moment: Point,
    /// m/s
    fastest: f64,
}

impl Leaving {
    pub fn add(&mut self, discharge: f64, at: Point, speed: f64) {
        self.discharge += discharge;
        self.moment = [0, 1].map(|axis| self.moment[axis] + discharge * at[axis]);
        self.fastest = self.fastest.max(speed);
    }
}

/// The speed that Manning's law gives, against that of other water on the same slope.
fn swiftness(depth: f64, roughness: f32) -> f64 {
    f64::from((inverse_four_thirds(depth.max(1e-6) as f32) * roughness.max(1e-5)).sqrt().recip())
}

impl Pool {
    pub(super) fn new(cell: usize, members: Vec<usize>) -> Self {
        Self { cell, members, beds: Vec::new(), reached: 0, stamp: 0 }
    }

    pub fn lowest(&self) -> usize {
        self.members[0]
    }

    /// Each member, with its area (m²). `unit_area` is that of a cell of weight one.
    pub fn areas<'a>(&'a self, solver: &'a Solver, unit_area: f64) -> impl Iterator<Item = (usize, f64)> + 'a {
        self.members.iter().map(move |&cell| (cell, unit_area * f64::from(solver.weight(cell))))
    }

    /// It takes the ground as it finds it for surveyed.
    pub(super) fn gather(&mut self, solver: &Solver, unit_area: f64) -> Gathered {
        let (mut volume, mut stamp) = (0.0, 0_u64);
        self.reached = 0;
        for (index, &cell) in self.members.iter().enumerate() {
            let (depth, ground) = solver.holding(cell);
            (volume, stamp) = (volume + depth, (stamp ^ ground).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29));
            self.reached = if depth == 0.0 { self.reached } else { index + 1 };
        }
        Gathered { volume: volume * unit_area, has_moved: std::mem::replace(&mut self.stamp, stamp) != stamp }
    }

    /// Its volume by its level: exactly that of level water on its members. Gather it again afterwards.
    pub(super) fn survey(&mut self, solver: &Solver, unit_area: f64) -> Curve {
        let mut floors: Vec<_> =
            self.areas(solver, unit_area).map(|(cell, area)| (solver.bed(cell), area, cell)).collect();
        floors.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
        (self.beds, self.members) = floors.iter().map(|&(bed, _, cell)| (bed, cell)).unzip();
        let (mut rows, mut wet) = (vec![[floors[0].0, 0.0]], 0.0);
        for (bed, area, _) in floors.iter().copied().chain([(floors[floors.len() - 1].0 + 1.0, 0.0, 0)]) {
            let [level, volume] = rows[rows.len() - 1];
            rows.extend((bed > level + 1e-9).then_some([bed, volume + wet * (bed - level)]));
            wet += area;
        }
        Curve(rows)
    }

    /// Lays a `volume` (m³) level on its members, with the current that what is leaving implies.
    pub(super) fn paint(
        &self,
        solver: &mut Solver,
        volume: f64,
        storage: &Curve,
        unit_area: f64,
        flow: Option<(&dyn Cells, Leaving)>,
    ) {
        let level = storage.inverse(volume.max(0.0));
        let wet = || {
            self.members
                .iter()
                .zip(&self.beds)
                .map(|(&cell, bed)| (cell, level - bed))
                .take_while(|&(_, depth)| depth > 0.0)
        };
        let speeds: Vec<_> = wet().map(|(cell, depth)| swiftness(depth, solver.roughness(cell))).collect();
        let mut current = [0.0; 2];
        if let Some((cells, leaving)) = flow.filter(|(_, leaving)| leaving.fastest > 0.0 && volume > 0.0) {
            // The integral of the velocity over the water is that of what leaves times where (Perot 2000).
            let (mut centre, mut conveyed) = ([0.0; 2], 0.0);
            for ((cell, depth), speed) in wet().zip(&speeds) {
                let at = cells.centre(cell);
                centre = [0, 1].map(|axis| centre[axis] + at[axis] * depth * (unit_area / volume));
                conveyed += depth * unit_area * speed;
            }
            let [east, north] = [0, 1].map(|axis| leaving.moment[axis] - leaving.discharge * centre[axis]);
            // On a slope the water gathers in a corner, but is no faster for that.
            let share = (leaving.fastest * volume / (east * east + north * north).sqrt()).min(1.0);
            current = [east, north].map(|part| if conveyed > 0.0 { part * share / conveyed } else { 0.0 });
        }
        self.members
            .iter()
            .take(self.reached)
            .skip(speeds.len())
            .for_each(|&cell| solver.set_water(cell, 0.0, [0.0; 2]));
        wet().zip(speeds).for_each(|((cell, depth), speed)| {
            solver.set_water(cell, depth, current.map(|part| (part * speed) as f32))
        });
        // Rounding may leave a dry cell owing a little, or with too little to have a level.
        if wet().next().is_none() {
            solver.set_water(self.lowest(), volume / unit_area, [0.0; 2]);
        }
    }

    /// Changes its water from one volume (m³) to another, and leaves the rest as it is.
    pub(super) fn exchange(&self, solver: &mut Solver, [before, after]: [f64; 2], storage: &Curve, unit_area: f64) {
        let [low, high] = [before, after].map(|volume| storage.inverse(volume.max(0.0)));
        let mut left = after - before;
        let mut change = |solver: &mut Solver, cell: usize, depth: Option<f64>| {
            let area = unit_area * f64::from(solver.weight(cell));
            let depth = depth.unwrap_or(left / area) as f32;
            left -= f64::from(depth) * area;
            if depth > 0.0 { solver.pour_still(cell, depth) } else { solver.deepen(cell, depth) }
        };
        for &cell in &self.members[1..] {
            // Water is taken from wherever it is, and given where it would come to rest.
            let depth = match after < before {
                true => f64::from(solver.cell(cell).depth) * ((after - before) / before.max(1e-30)).max(-1.0),
                false => (high - low.max(solver.bed(cell))).max(0.0),
            };
            change(solver, cell, Some(depth));
        }
        change(solver, self.lowest(), None);
    }
}
