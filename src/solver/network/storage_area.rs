//! A storage cell whose water lies on some of the model's cells.

use crate::geo::{Cells, Point};
use crate::physics::curve::Curve;
use crate::physics::powers::inverse_four_thirds;
use crate::solver::{Rows, Surface};

pub struct StorageArea {
    /// In the network.
    pub cell: usize,
    /// The model's cells, from the lowest up; and the height (m) of each.
    pub members: Vec<usize>,
    beds: Vec<f64>,
    /// The members beyond so many were dry when it was last gathered.
    reached: usize,
    /// A hash of the beds and roughness when it was last gathered.
    stamp: u64,
}

pub struct Gathered {
    /// m³
    pub volume: f64,
    /// Whether the beds or the roughness have changed since it was last gathered.
    pub has_moved: bool,
}

/// What has left a storage cell, from which its velocity follows.
#[derive(Clone, Copy, Default)]
pub struct Outflows {
    /// The sum of the discharges (m³/s), and of each times the place where it left.
    discharge: f64,
    moment: Point,
    /// m/s
    fastest: f64,
}

impl Outflows {
    pub fn add(&mut self, discharge: f64, at: Point, speed: f64) {
        self.discharge += discharge;
        self.moment = [0, 1].map(|axis| self.moment[axis] + discharge * at[axis]);
        self.fastest = self.fastest.max(speed);
    }
}

/// The speed that Manning's law gives on a slope of one.
fn relative_speed(depth: f64, roughness: f32) -> f64 {
    f64::from((inverse_four_thirds(depth.max(1e-6) as f32) * roughness.max(1e-5)).sqrt().recip())
}

impl StorageArea {
    pub fn new(cell: usize, members: Vec<usize>) -> Self {
        Self { cell, members, beds: Vec::new(), reached: 0, stamp: 0 }
    }

    pub fn lowest(&self) -> usize {
        self.members[0]
    }

    pub fn gather(&mut self, rows: &Rows) -> Gathered {
        let (mut volume, mut stamp) = (0.0, 0_u64);
        self.reached = 0;
        for (index, &cell) in self.members.iter().enumerate() {
            let (depth, ground) = rows.contents(cell);
            (volume, stamp) = (volume + depth, (stamp ^ ground).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29));
            self.reached = if depth == 0.0 { self.reached } else { index + 1 };
        }
        Gathered { volume: volume * rows.unit_area, has_moved: std::mem::replace(&mut self.stamp, stamp) != stamp }
    }

    /// Finds its storage curve from its members' present beds. Gather it again afterwards.
    pub fn survey(&mut self, rows: &Rows) -> Curve {
        let mut floors: Vec<_> = self.members.iter().map(|&cell| (rows.bed(cell), rows.area(cell), cell)).collect();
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

    /// Spreads a `volume` (m³) level over its members, with the velocity that its outflows imply.
    pub fn spread(&self, rows: &mut Rows, volume: f64, storage: &Curve, flow: Option<(&dyn Cells, Outflows)>) {
        let (level, unit_area) = (storage.inverse(volume.max(0.0)), rows.unit_area);
        let wet = || {
            self.members
                .iter()
                .zip(&self.beds)
                .map(|(&cell, bed)| (cell, level - bed))
                .take_while(|&(_, depth)| depth > 0.0)
        };
        let speeds: Vec<_> = wet().map(|(cell, depth)| relative_speed(depth, rows.cell(cell).roughness)).collect();
        let mut current = [0.0; 2];
        if let Some((cells, outflows)) = flow.filter(|(_, outflows)| outflows.fastest > 0.0 && volume > 0.0) {
            // The integral of the velocity over the water is that of what leaves times where (Perot 2000).
            let (mut centre, mut conveyed) = ([0.0; 2], 0.0);
            for ((cell, depth), speed) in wet().zip(&speeds) {
                let at = cells.centre(cell);
                centre = [0, 1].map(|axis| centre[axis] + at[axis] * depth * (unit_area / volume));
                conveyed += depth * unit_area * speed;
            }
            let [east, north] = [0, 1].map(|axis| outflows.moment[axis] - outflows.discharge * centre[axis]);
            // On a slope the water gathers in a corner, but is no faster for that.
            let share = (outflows.fastest * volume / (east * east + north * north).sqrt()).min(1.0);
            current = [east, north].map(|part| if conveyed > 0.0 { part * share / conveyed } else { 0.0 });
        }
        self.members.iter().take(self.reached).skip(speeds.len()).for_each(|&cell| rows.set_water(cell, 0.0, [0.0; 2]));
        wet()
            .zip(speeds)
            .for_each(|((cell, depth), speed)| rows.set_water(cell, depth, current.map(|part| (part * speed) as f32)));
        // Rounding may leave a dry cell owing a little, or with too little to have a level.
        if wet().next().is_none() {
            rows.set_water(self.lowest(), volume / unit_area, [0.0; 2]);
        }
    }

    /// Changes its water from one volume (m³) to another, and leaves the rest as it is.
    pub fn exchange(&self, rows: &mut Rows, [before, after]: [f64; 2], storage: &Curve) {
        let [low, high] = [before, after].map(|volume| storage.inverse(volume.max(0.0)));
        let mut left = after - before;
        let mut change = |rows: &mut Rows, cell: usize, depth: Option<f64>| {
            let area = rows.area(cell);
            let depth = depth.unwrap_or(left / area) as f32;
            left -= f64::from(depth) * area;
            if depth > 0.0 { rows.pour_still(cell, depth) } else { rows.deepen(cell, depth) }
        };
        for &cell in &self.members[1..] {
            // Water is taken from wherever it is, and given where it would come to rest.
            let depth = match after < before {
                true => f64::from(rows.cell(cell).depth) * ((after - before) / before.max(1e-30)).max(-1.0),
                false => (high - low.max(rows.bed(cell))).max(0.0),
            };
            change(rows, cell, Some(depth));
        }
        change(rows, self.lowest(), None);
    }
}
