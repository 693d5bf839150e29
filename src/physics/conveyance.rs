//! The conveyance of the open ground between two storage cells: strips side by side, each with its own height and roughness.

use super::links::{Heads, WEIR, Wetted, root};

/// The depths (m) of the table's rows. Between them, straight lines err by under 0.3%.
const LADDER: [f64; 84] = {
    let (mut depths, mut rung) = ([0.0; 84], 1);
    while rung < depths.len() {
        depths[rung] = if rung == 1 { 1e-3 } else { depths[rung - 1] * 1.15 };
        rung += 1;
    }
    depths
};

#[derive(Debug, Clone, Copy)]
pub struct Strip {
    /// A level (m).
    pub bed: f64,
    pub width: f64,
    pub manning: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ConveyanceTable {
    /// Its lowest level, and the distance (m) between its cells' centres.
    pub sill: f64,
    pub length: f64,
    /// For each depth: the sums over the strips of b h^(5/3) / n, of b h^1.5, of b h, and of the wet b.
    sums: Box<[[f32; 4]; LADDER.len()]>,
}

const CONVEYANCE: usize = 0;
const CRITICAL: usize = 1;
const AREA: usize = 2;
const WIDTH: usize = 3;

impl ConveyanceTable {
    pub fn new(strips: &[Strip], length: f64) -> Self {
        let sill = strips.iter().map(|strip| strip.bed).fold(f64::INFINITY, f64::min);
        let sums = LADDER.map(|depth| {
            let mut sums = [0.0; 4];
            for Strip { bed, width, manning } in strips.iter().filter(|strip| strip.bed < sill + depth) {
                let depth = sill + depth - bed;
                // Without friction, only critical flow limits it.
                let parts = [depth * libm::cbrt(depth * depth) / manning.max(1e-3), depth * depth.sqrt(), depth, 1.0];
                sums = std::array::from_fn(|sum| sums[sum] + width * parts[sum]);
            }
            sums.map(|sum| sum as f32)
        });
        Self { sill, length, sums: Box::new(sums) }
    }

    fn sum(&self, which: usize, depth: f64) -> f64 {
        let next = LADDER.partition_point(|&rung| rung < depth).clamp(1, LADDER.len() - 1);
        let [least, most] = [next - 1, next].map(|rung| f64::from(self.sums[rung][which]));
        least + (most - least) * (depth - LADDER[next - 1]) / (LADDER[next] - LADDER[next - 1])
    }

    /// A river link (eq. 2), which passes at most critical flow, as over a bank or a road.
    pub(super) fn discharge(&self, heads: Heads) -> f64 {
        let river = self.sum(CONVEYANCE, heads.mean_depth()) * root(heads.drop()) / self.length.sqrt();
        river.min(WEIR * self.sum(CRITICAL, heads.depths[0]))
    }

    pub(super) fn wetted(&self, heads: Heads) -> Wetted {
        let [conveyance, area, width] = [CONVEYANCE, AREA, WIDTH].map(|which| self.sum(which, heads.mean_depth()));
        Wetted { area, width, conveyance, length: self.length }
    }
}
