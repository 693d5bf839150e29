//! Further values for one stored row, as planes of a number a cell. Unlike blocks, planes let a lane read its neighbours.

use super::row::BLOCK;
use crate::physics::lanes::Real;

/// Smaller values are taken as zero, before they become subnormal and stall the processor.
const NEGLIGIBLE: f32 = 1e-15;

#[derive(Debug, Clone, Default)]
pub struct Strip {
    /// The planes, with a block of padding at each end.
    pub values: Vec<f32>,
    stride: usize,
}

impl Strip {
    pub fn new(planes: usize, blocks: usize) -> Self {
        let stride = blocks * BLOCK;
        Self { values: vec![0.0; planes * stride + 2 * BLOCK], stride }
    }

    #[inline(always)]
    pub fn is_used(&self) -> bool {
        self.stride > 0
    }

    #[inline(always)]
    pub fn plane_mut(&mut self, plane: usize) -> &mut [f32] {
        &mut self.values[BLOCK + plane * self.stride..][..self.stride]
    }

    pub fn block(&self, plane: usize, block: usize) -> &[f32] {
        &self.values[BLOCK + plane * self.stride + block * BLOCK..][..BLOCK]
    }

    #[inline(always)]
    pub fn get<R: Real>(&self, lanes: R, plane: usize, column: usize) -> R {
        self.shifted(lanes, plane, column, 0)
    }

    /// The values so many cells to the east. Beyond the ring of walls they mean nothing.
    #[inline(always)]
    pub fn shifted<R: Real>(&self, lanes: R, plane: usize, column: usize, east: isize) -> R {
        lanes.load(&self.values[(BLOCK + plane * self.stride + column).wrapping_add_signed(east)..])
    }

    #[inline(always)]
    pub fn set<R: Real>(&mut self, plane: usize, column: usize, value: R) {
        value.store(&mut self.values[BLOCK + plane * self.stride + column..]);
    }

    /// Adds to a plane whose next plane keeps what rounding leaves over, so that no small `change` is lost.
    /// The sum is never below `least`.
    #[inline(always)]
    pub fn add<R: Real>(&mut self, plane: usize, column: usize, change: R, least: f32) {
        let (sum, rest) = two_sum(self.get(change, plane, column), change + self.get(change, plane + 1, column));
        let is_nil = sum.below(change.splat(least)) | sum.abs().below(change.splat(NEGLIGIBLE));
        self.set(plane, column, sum.zero_where(is_nil));
        self.set(plane + 1, column, rest.zero_where(is_nil));
    }
}

/// The rounded sum, and exactly what rounding left out of it (Knuth).
#[inline(always)]
pub fn two_sum<R: Real>(a: R, b: R) -> (R, R) {
    let sum = a + b;
    let taken = sum - a;
    (sum, (a - (sum - taken)) + (b - taken))
}
