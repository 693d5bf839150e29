//! Takes water out of each cell as its ground soaks it up.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::row::weight;
use super::{BLOCK, Field, Place, Row, RowLayout};
use crate::physics::infiltration::Soil;
use crate::physics::lanes::{InLanes, Real};

#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct SoilBlock {
    /// The depth (m) lost so far or, under a curve number, the rain so far.
    pub memory: Field,
    /// This step's rain (m).
    rain: Field,
    initial: Field,
    rate: Field,
    suction: Field,
    retention: Field,
}

/// The soil under a row's blocks. It has none where nothing is lost.
#[derive(Debug, Clone, Default)]
pub struct SoilRow {
    pub blocks: Vec<SoilBlock>,
    /// The sum of the depths (m) lost in the last step, each times its cell's weight.
    pub lost: f64,
}

impl SoilRow {
    pub fn set(&mut self, layout: RowLayout, Place { batch, lane, .. }: Place, soil: Soil<f32>) {
        self.blocks.resize(layout.batches(), SoilBlock::zeroed());
        let block = &mut self.blocks[batch];
        (block.initial[lane], block.rate[lane], block.suction[lane], block.retention[lane]) =
            (soil.initial, soil.rate, soil.suction, soil.retention);
    }

    pub fn note_rain(&mut self, columns: Range<usize>, depth: f32) {
        if !self.blocks.is_empty() {
            columns.for_each(|column| self.blocks[column / BLOCK].rain[column % BLOCK] += depth);
        }
    }
}

/// One step's losses from one row.
pub struct Soak<'a> {
    pub row: &'a mut Row,
    pub dt: f32,
    pub min_depth: f32,
}

impl InLanes for Soak<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, lanes: R) {
        // Summed place by place, so that the order of the sum is the same at any lane width.
        let (mut total, zero) = ([0.0; BLOCK], lanes.zero());
        for (index, (water, block)) in self.row.blocks.iter_mut().zip(&mut self.row.soil.blocks).enumerate() {
            for at in (0..BLOCK).step_by(R::LANES) {
                let (depth, rain) = (lanes.load(&water.depth[at..]), lanes.load(&block.rain[at..]));
                if !R::any(depth.max(rain).above(zero)) {
                    continue;
                }
                let (initial, rate) = (lanes.load(&block.initial[at..]), lanes.load(&block.rate[at..]));
                let soil = Soil {
                    initial,
                    rate,
                    suction: lanes.load(&block.suction[at..]),
                    retention: lanes.load(&block.retention[at..]),
                };
                let (memory, has_curve) = (lanes.load(&block.memory[at..]), soil.retention.above(zero));
                let lost =
                    R::select(has_curve, soil.retained(memory, rain), soil.capacity(memory, lanes.splat(self.dt)))
                        .min(depth);
                (memory + R::select(has_curve, rain, lost)).store(&mut block.memory[at..]);
                zero.store(&mut block.rain[at..]);
                (lanes.load(&total[at..]) + lost * weight(&self.row.mesh, lanes, index * BLOCK + at))
                    .store(&mut total[at..]);
                Row::note_loss(&mut self.row.flows, index * BLOCK + at, lost);
                // What stays keeps its velocity: the lost water takes its momentum with it.
                let wet = water.deepen(at, -lost).above(lanes.splat(self.min_depth));
                lanes.load(&water.u[at..]).only_where(wet).store(&mut water.u[at..]);
                lanes.load(&water.v[at..]).only_where(wet).store(&mut water.v[at..]);
            }
        }
        self.row.soil.lost = total.iter().map(|&depth| f64::from(depth)).sum();
    }
}
