//! The planes of `Row::flows`: what the water did in the last step, as depths (m) over one cell.

use super::passes::{Pass, columns};
use super::stencil::{Near, Stencil};
use crate::physics::lanes::Real;
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Row};

/// What crossed three of the cell's faces, east or north. The fourth is its neighbour's `WEST`.
/// On a mesh, they are what left by a triangle's three sides.
pub const WEST: usize = 0;
pub const SOUTH: usize = 1;
pub const NORTH: usize = 2;
/// Rain and inflows, and losses.
pub const POURED: usize = 3;
pub const LOST: usize = 4;
/// The water before those losses.
pub const DEPTH: usize = 5;
/// The water before the step; zero if it was too little to have a concentration worth reading.
pub const BEFORE: usize = 6;
/// One where a levee stands on that face.
pub const SHUT_WEST: usize = 7;
pub const SHUT_NORTH: usize = 8;
/// What the bed gave the water, and the bed's height afterwards.
pub const GAINED: usize = 9;
pub const BED: usize = 10;
pub const PLANES: usize = 11;

#[inline(always)]
pub fn sum<R: Real>([west, east, south, north]: [R; 4]) -> R {
    (west + east) + (south + north)
}

/// A cell's water, by where it came from and went.
pub struct Moves<R> {
    pub leaving: [R; 4],
    pub entering: [R; 4],
    pub poured: R,
    /// What was there before the step, and stayed.
    pub kept: R,
}

impl<R: Real> Moves<R> {
    #[inline(always)]
    pub fn at(lanes: R, stencil: Stencil, flows: &Strip, column: usize) -> Self {
        let outwards = stencil.outwards(lanes, flows, column);
        let (mut leaving, mut entering) = (outwards, outwards);
        for face in 0..4 {
            (leaving[face], entering[face]) = (outwards[face].positive_part(), (-outwards[face]).positive_part());
        }
        let poured = flows.get(lanes, POURED, column);
        let kept = (flows.get(lanes, DEPTH, column) - (sum(entering) + poured)).positive_part();
        Self { leaving, entering, poured, kept }
    }
}

/// The depth (m) in which a cell's water touches each neighbour's.
#[inline(always)]
pub fn contacts<R: Real>(lanes: R, flows: &Near, column: usize) -> [R; 4] {
    let (mut depths, shut) = (flows.around(lanes, DEPTH, column), flows.shut(lanes, column));
    for face in 0..4 {
        depths[face] = depths[face].min(flows.own().get(lanes, DEPTH, column)).zero_where(shut[face]);
    }
    depths
}

/// Fills in `DEPTH` and `BEFORE`.
pub struct Gather<'a>(pub Stencil<'a>);

impl Pass<Row> for Gather<'_> {
    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, _: usize, span: std::ops::Range<usize>, row: &mut Row) {
        for column in columns::<R>(span) {
            let left = lanes.load(&row.blocks[column / BLOCK].depth[column % BLOCK..]);
            let depth = left + row.flows.get(lanes, LOST, column);
            row.flows.set(DEPTH, column, depth);
            let moves = Moves::at(lanes, self.0, &row.flows, column);
            let before = moves.kept + sum(moves.leaving);
            row.flows.set(BEFORE, column, before.only_where(before.above(depth * 1e-4 + 1e-9)));
        }
    }
}
