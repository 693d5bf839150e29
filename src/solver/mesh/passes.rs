//! Shares a pass over some blocks among the threads. A pass writes only its own block, and reads what no thread is writing.

use bytemuck::{Pod, Zeroable};

use super::ROW_BLOCKS;
use crate::physics::lanes::{InLanes, Real};
use crate::solver::{BLOCK, Field, LEAST_WORK, Row, Shared};

/// What a block keeps for itself through a step.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct BlockState {
    /// The water at each side, half way through the step: the fields of a `Side`.
    pub sides: [[Field; 4]; 3],
    /// How far (m) the bed rises across each side.
    pub steps: [Field; 3],
    /// Within each cell (m⁴/s²).
    pub force: [Field; 2],
    /// What is now leaving by each side (m³/s), and the push east and north (m⁴/s²).
    pub rates: [Field; 5],
    /// The same, summed through the block's own step as far as `summed`.
    pub sums: [Field; 5],
    /// What has left by each side (m³) in the whole step.
    pub crossed: [Field; 3],
    pub report: Report,
}

/// What the clock must know of a block.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Report {
    /// The greatest of signal speed over reach (1/s), and of signal speed (m/s). Infinite if the water is not numbers.
    pub step_rate: f32,
    pub speed: f32,
    /// A bit for each wet cell.
    pub wet: u32,
    /// Whether the draining-time limiter acted during the whole step.
    pub drained: u32,
    /// In ticks: when its own step began, how long that is, and how far `sums` go.
    pub start: u32,
    pub length: u32,
    pub summed: u32,
    padding: [u32; 9],
}

pub trait Pass: Sync {
    /// What each block writes for the others to read.
    type Output: Send;
    fn run<R: Real>(&self, lanes: R, block: usize, row: &mut Row, own: &mut BlockState, output: &mut Self::Output);
}

/// Some whole rows, and the blocks to visit in them.
struct Part<'a, P: Pass> {
    pass: &'a P,
    blocks: &'a [u32],
    first_row: usize,
    rows: &'a mut [Row],
    states: &'a mut [BlockState],
    outputs: &'a mut [P::Output],
}

impl<P: Pass> InLanes for &mut Part<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, lanes: R) {
        for &block in self.blocks {
            let own = block as usize - self.first_row * ROW_BLOCKS;
            let row = &mut self.rows[own / ROW_BLOCKS];
            self.pass.run(lanes, block as usize, row, &mut self.states[own], &mut self.outputs[own]);
        }
    }
}

/// `blocks` are in order.
pub fn run<P: Pass>(
    shared: &mut Shared,
    pass: &P,
    blocks: &[u32],
    states: &mut [BlockState],
    outputs: &mut [P::Output],
) {
    // A triangle is about four times the work of a square.
    let (simd, threads) = (shared.simd, (4 * blocks.len() * BLOCK / LEAST_WORK).clamp(1, shared.pool.threads()));
    let mut rest = Part { pass, blocks, first_row: 0, rows: shared.rows, states, outputs };
    if threads == 1 {
        return simd.run(&mut rest);
    }
    let mut parts = Vec::with_capacity(threads);
    for thread in 1..threads {
        let Part { blocks: left, first_row, rows, states, outputs, .. } = rest;
        let row = blocks[blocks.len() * thread / threads] as usize / ROW_BLOCKS;
        let (own, left) = left.split_at(left.partition_point(|&block| (block as usize) < row * ROW_BLOCKS));
        let (count, rows) = ((row - first_row) * ROW_BLOCKS, rows.split_at_mut(row - first_row));
        let (states, outputs) = (states.split_at_mut(count), outputs.split_at_mut(count));
        parts.push(Part { pass, blocks: own, first_row, rows: rows.0, states: states.0, outputs: outputs.0 });
        rest = Part { pass, blocks: left, first_row: row, rows: rows.1, states: states.1, outputs: outputs.1 };
    }
    parts.push(rest);
    shared.pool.share(&mut parts, |part| simd.run(part));
}
