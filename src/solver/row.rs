//! The water and the ground, stored a row at a time in blocks that suit any lane width.
//!
//! A ring of walls surrounds the cells, so the one at (row, column) is stored at (row + 1, column + 1). A mesh's triangles
//! are cut into rows too.

use bytemuck::{Pod, Zeroable};

use super::losses::SoilRow;
use super::strip::Strip;
use super::transport::flows;
use crate::physics::lanes::{MAX_LANES, Real, lanewise};

/// Cells in a block.
pub const BLOCK: usize = MAX_LANES;

/// The bed (m) of a cell outside the terrain: no water reaches it, so it acts as a wall with no code of its own.
pub const WALL: f32 = 1e6;

/// One value for each cell of a block.
pub type Field = [f32; BLOCK];

/// A checkpoint's names for these fields are in `row_fields`, in this order.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block {
    /// m
    pub depth: Field,
    /// Velocity east and north (m/s).
    pub u: Field,
    pub v: Field,
    /// Friction's drag (1/m) at this depth.
    pub drag: Field,
    /// Water (m) that the cell owns but `depth` does not show yet: this step's rain, and what rounding left over.
    pub residual: Field,
    /// m above the solver's datum.
    pub bed: Field,
    /// g n²
    pub roughness: Field,
}

lanewise! {
    /// What a cell's neighbours need to know of it.
    pub struct Cell { pub depth, pub u, pub v, pub drag, pub bed }
}

impl<R> Cell<R> {
    /// With east and north exchanged, so that one piece of code serves both axes.
    #[inline(always)]
    pub fn turned(self) -> Self {
        Self { u: self.v, v: self.u, ..self }
    }
}

#[derive(Debug, Clone)]
pub struct Row {
    pub blocks: Vec<Block>,
    /// A bit for each cell that may hold water deep enough to move, or is about to be given some.
    pub wet: Vec<u64>,
    /// The fastest of its cells' signals (m/s). Not finite if the row has gone wrong.
    pub signal_speed: f32,
    /// Cells visited in the last step, for sharing the rows among threads.
    pub work: usize,
    /// Whether a cell ran dry within the last step.
    pub drained: bool,
    /// What the water did in the last step. It is kept only if the water carries something.
    pub flows: Strip,
    pub soil: SoilRow,
    /// For each block of a mesh. A raster has none.
    pub mesh: Vec<MeshBlock>,
}

/// What cells need if they differ in size, and in the length of their steps.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct MeshBlock {
    /// The area, as a multiple of that of a cell of the grid.
    pub weight: Field,
    /// The depth (m) that is poured on in the coming step, and shared among the cell's own steps.
    pub pouring: Field,
}

/// The block, and the place in it, of the `vector`th group of lanes in a row.
#[inline(always)]
pub fn locate<R: Real>(vector: usize) -> (usize, usize) {
    let per_block = BLOCK / R::LANES;
    (vector / per_block, vector % per_block * R::LANES)
}

#[inline(always)]
pub fn cells_in<R: Real>(lanes: R, blocks: &[Block], vector: usize) -> Cell<R> {
    let (block, at) = locate::<R>(vector);
    let block = &blocks[block];
    Cell {
        depth: lanes.load(&block.depth[at..]),
        u: lanes.load(&block.u[at..]),
        v: lanes.load(&block.v[at..]),
        drag: lanes.load(&block.drag[at..]),
        bed: lanes.load(&block.bed[at..]),
    }
}

impl Block {
    /// Adds `change` (m) and the residual to the depth at `place`. What `f32` cannot hold stays in the residual
    /// (Knuth's two-sum), so drizzle still fills a deep lake. Returns the new depth.
    #[inline(always)]
    pub fn deepen<R: Real>(&mut self, place: usize, change: R) -> R {
        let before = change.load(&self.depth[place..]);
        let gain = change + change.load(&self.residual[place..]);
        let after = (before + gain).positive_part();
        after.store(&mut self.depth[place..]);
        let taken = after - before;
        ((before - (after - taken)) + (gain - taken)).store(&mut self.residual[place..]);
        after
    }
}

#[inline(always)]
pub fn weight<R: Real>(mesh: &[MeshBlock], lanes: R, column: usize) -> R {
    match mesh.get(column / BLOCK) {
        Some(block) => lanes.load(&block.weight[column % BLOCK..]),
        None => lanes.splat(1.0),
    }
}

impl Row {
    /// A row of walls, with room for `width` cells of terrain.
    pub fn walls(width: usize) -> Self {
        let block = Block { bed: [WALL; BLOCK], ..Block::zeroed() };
        let (blocks, wet) = (vec![block; (width + 2).div_ceil(BLOCK)], vec![0; (width + 2).div_ceil(64)]);
        let (signal_speed, work, drained, flows, soil, mesh) = Default::default();
        Self { blocks, wet, signal_speed, work, drained, flows, soil, mesh }
    }

    /// The areas of some cells, as multiples of that of a cell of the grid.
    #[inline(always)]
    pub fn weight<R: Real>(&self, lanes: R, column: usize) -> R {
        weight(&self.mesh, lanes, column)
    }

    pub fn cell(&self, column: usize) -> Cell<f32> {
        cells_in(0.0, &self.blocks, column)
    }

    pub fn mark_wet(&mut self, column: usize) {
        self.wet[column / 64] |= 1 << (column % 64);
    }

    /// The `wet` bits of a block.
    #[inline(always)]
    pub fn wet_in(&self, block: usize) -> u16 {
        (self.wet[block / 4] >> (block % 4 * BLOCK)) as u16
    }

    /// Gives each of these cells `depth` (m) of water with no momentum, during the coming step.
    pub fn pour(&mut self, columns: std::ops::Range<usize>, depth: f32) {
        if self.flows.is_used() {
            self.flows.plane_mut(flows::POURED)[columns.clone()].iter_mut().for_each(|poured| *poured += depth);
        }
        for block in columns.start / BLOCK..columns.end.div_ceil(BLOCK) {
            let kept = self.mesh.get_mut(block).map_or(&mut self.blocks[block].residual, |mesh| &mut mesh.pouring);
            if block * BLOCK >= columns.start && (block + 1) * BLOCK <= columns.end {
                *kept = kept.map(|before| before + depth);
                self.wet[block / 4] |= 0xffff << (block % 4 * BLOCK);
                continue;
            }
            let (from, to) = (columns.start.saturating_sub(block * BLOCK), (columns.end - block * BLOCK).min(BLOCK));
            kept[from..to].iter_mut().for_each(|kept| *kept += depth);
            self.wet[block / 4] |= ((1 << to) - (1 << from)) << (block % 4 * BLOCK);
        }
    }

    /// Notes the depth (m) that has soaked away from some cells in this step.
    #[inline(always)]
    pub fn note_loss<R: Real>(flows: &mut Strip, column: usize, lost: R) {
        if flows.is_used() {
            flows.set(flows::LOST, column, lost);
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.blocks.copy_from_slice(&other.blocks);
        self.wet.copy_from_slice(&other.wet);
    }
}
