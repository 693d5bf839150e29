//! What becomes of a pollutant within a cell: it decays, settles, and is left behind by water that soaks away.

use std::ops::Range;

use super::flows::{GAINED, LOST};
use super::passes::{Pass, columns};
use super::{PlaneNames, Sums};
use crate::model::transport;
use crate::physics::TINY;
use crate::physics::lanes::Real;
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Row};

#[derive(Debug, Clone, Copy)]
pub struct Pollutant {
    /// m²/s
    pub diffusion: f32,
    /// 1/s
    pub decay: f64,
    /// m/s
    pub settling: f32,
    /// The concentration (kg/m³) at which it has arrived.
    pub threshold: f32,
    /// Its planes: in the water (kg/m³), on the ground (kg/m²), its peak (kg/m³), and its arrival (s; else negative).
    pub water: usize,
    pub ground: usize,
    pub peak: usize,
    pub arrival: usize,
}

impl Pollutant {
    pub fn new(names: &mut PlaneNames, index: usize, given: &transport::Pollutant) -> Self {
        let name = |part: &str| format!("pollutant_{index}.{part}");
        let transport::Pollutant { diffusion, decay, settling, threshold, .. } = *given;
        let (water, ground) =
            (names.add_with_residual(name("concentration")), names.add_with_residual(name("deposited")));
        let (peak, arrival) = (names.add(name("peak")), names.add(name("arrival")));
        Self { diffusion, decay, settling, threshold, water, ground, peak, arrival }
    }

    /// Thinner water than `flood_depth` (m) is not recorded.
    #[inline(always)]
    pub fn record<R: Real>(&self, stored: &mut Strip, column: usize, depth: R, flood_depth: f32, time: f32) {
        let now = stored.get(depth, self.water, column).only_where(depth.above(depth.splat(flood_depth)));
        stored.set(self.peak, column, stored.get(depth, self.peak, column).max(now));
        let arrival = stored.get(depth, self.arrival, column);
        let arrives = arrival.below(depth.zero()) & depth.splat(self.threshold).at_most(now);
        stored.set(self.arrival, column, R::select(arrives, depth.splat(time), arrival));
    }
}

pub struct React<'a> {
    pub pollutant: &'a Pollutant,
    pub rows: &'a [Row],
    /// The share that decays in this step, and how far (m) it settles.
    pub decayed: f32,
    pub fall: f32,
    pub flood_depth: f32,
    /// s
    pub time: f32,
}

/// The sums are of what decayed (kg/m²).
impl Pass<(&mut Strip, Sums)> for React<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, index: usize, span: Range<usize>, (stored, sums): &mut (&mut Strip, Sums)) {
        let (row, Pollutant { water, ground, .. }) = (&self.rows[index], *self.pollutant);
        for column in columns::<R>(span) {
            let depth = lanes.load(&row.blocks[column / BLOCK].depth[column % BLOCK..]);
            let (gained, before) = (row.flows.get(lanes, GAINED, column), stored.get(lanes, water, column));
            // Clean water comes out of an eroding bed, and the water that a deposit traps is lost as if it had soaked in.
            let left_behind = before * (row.flows.get(lanes, LOST, column) - gained.negative_part());
            let diluted = before * gained.positive_part() / (depth + TINY);
            let wet = (before - diluted).only_where(depth.above(lanes.zero()));
            let settled = wet * self.fall / (depth + (self.fall + TINY));
            let decayed = (wet - settled) * self.decayed;
            stored.add(water, column, -(diluted + settled + decayed), 0.0);
            stored.add(ground, column, left_behind + settled * depth, 0.0);
            sums.add(column, decayed * depth * row.weight(lanes, column));
            self.pollutant.record(stored, column, depth, self.flood_depth, self.time);
        }
    }
}
