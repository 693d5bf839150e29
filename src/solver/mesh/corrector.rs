//! The end of a block's step: each triangle takes in what crossed its sides, friction acts, and the block reports.

use super::passes::{BlockState, Pass};
use super::shape::Shape;
use super::{ROW_BLOCKS, TICKS};
use crate::physics::GRAVITY;
use crate::physics::lanes::{Real, Record};
use crate::solver::row::cells_in;
use crate::solver::update::signal_speed;
use crate::solver::{BLOCK, Cell, Numerics, Row};

/// Ends each block's step, if a `tick` (s) is given. Then publishes the block's water for its neighbours and the clock.
pub struct Correct<'a> {
    pub settings: &'a Numerics,
    pub shapes: &'a [Shape],
    pub tick: Option<f32>,
}

/// |U| + √(g h) (m/s), and more for friction and viscosity. A step may last the `reach` (m) over this.
#[inline(always)]
pub fn signal<R: Real>(settings: &Numerics, cell: Cell<R>, reach: R) -> R {
    let current = (cell.u * cell.u + cell.v * cell.v).sqrt();
    let speed = signal_speed(cell, current, reach + reach, reach.splat(GRAVITY));
    let speed = if settings.viscosity.is_zero() { speed } else { speed + settings.mixing_speed(cell, reach + reach) };
    speed.only_where(cell.depth.above(reach.splat(settings.min_depth)))
}

impl Correct<'_> {
    #[inline(always)]
    fn end_step<R: Real>(&self, tick: R, block: usize, row: &mut Row, at: usize, state: &mut BlockState) {
        let (lanes, report, place) = (tick, state.report, block % ROW_BLOCKS);
        state.accrue(at, tick * (report.start + report.length - report.summed) as f32);
        let mut sums = [lanes; 5];
        for (sum, kept) in sums.iter_mut().zip(&mut state.sums) {
            *sum = lanes.load(&kept[at..]);
            lanes.zero().store(&mut kept[at..]);
        }
        for (crossed, sum) in state.crossed.iter_mut().zip(sums) {
            (lanes.load(&crossed[at..]) + sum).store(&mut crossed[at..]);
        }
        let (inverse_area, min_depth) =
            (lanes.load(&self.shapes[block].inverse_area[at..]), lanes.splat(self.settings.min_depth));
        let poured = lanes.load(&row.mesh[place].pouring[at..]) * (report.length as f32 / TICKS as f32);
        // The residual keeps a drizzle that is too small to be added to the flows.
        (lanes.load(&row.blocks[place].residual[at..]) + poured).store(&mut row.blocks[place].residual[at..]);
        let inflow = -(sums[0] + sums[1] + sums[2]) * inverse_area;
        row.blocks[place].take_in(at, inflow, [sums[3] * inverse_area, sums[4] * inverse_area], min_depth);
        row.blocks[place].slow_down(at, tick * report.length as f32, min_depth);
    }
}

impl Pass for Correct<'_> {
    type Output = [Record; BLOCK];

    #[inline(always)]
    fn run<R: Real>(&self, lanes: R, block: usize, row: &mut Row, state: &mut BlockState, cells: &mut Self::Output) {
        let place = block % ROW_BLOCKS;
        if let Some(tick) = self.tick {
            for vector in 0..BLOCK / R::LANES {
                self.end_step(lanes.splat(tick), block, row, vector * R::LANES, state);
            }
        }
        let (mut wet, [mut step_rate, mut speed, mut total]) = (0, [lanes.zero(); 3]);
        for vector in 0..BLOCK / R::LANES {
            let (at, cell) = (vector * R::LANES, cells_in(lanes, &row.blocks[place..], vector));
            R::scatter([cell.depth, cell.u, cell.v, cell.bed], &mut cells[at..]);
            let reach = lanes.load(&self.shapes[block].reach[at..]);
            let own = signal(self.settings, cell, reach);
            (step_rate, speed, total) = (step_rate.max(own / reach), speed.max(own), total + (own + cell.depth));
            wet |= R::bits(cell.depth.above(lanes.splat(self.settings.min_depth))) << at;
        }
        // The sum shows a NaN, which the maximum can hide.
        let is_sound = R::bits(total.below(lanes.splat(f32::INFINITY))).count_ones() as usize == R::LANES;
        let report = &mut state.report;
        (report.step_rate, report.speed, report.wet) =
            (greatest(step_rate), if is_sound { greatest(speed) } else { f32::INFINITY }, wet as u32);
        row.wet[place / 4] = row.wet[place / 4] & !(0xffff << (place % 4 * BLOCK)) | wet << (place % 4 * BLOCK);
    }
}

/// Of numbers that are not negative, whose bit patterns are then in order too.
#[inline(always)]
fn greatest<R: Real>(values: R) -> f32 {
    f32::from_bits(values.to_array()[..R::LANES].iter().fold(0, |most, value| most.max(value.to_bits())))
}
