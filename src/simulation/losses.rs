//! Takes water out of each cell as its ground soaks it up.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::land_use::LandUseMap;
use crate::Result;
use crate::geo::Cells;
use crate::physics::infiltration::{Soil, retention};
use crate::physics::lanes::{InLanes, Real};
use crate::scenario::{Inputs, Limits, Losses};
use crate::solver::{BLOCK, Field, Row, weight};

const MM: f64 = 1e-3;
pub const MM_PER_HOUR: f64 = MM / 3600.0;

pub fn soil(inputs: &Inputs, key: &str, given: &Losses) -> Result<Soil<f32>> {
    let (green_ampt, curve) =
        (("green_ampt", given.green_ampt.is_some()), ("curve_number", given.curve_number.is_some()));
    inputs.at_most_one(key, &[("rate", given.rate.is_some()), green_ampt, curve])?;
    inputs.at_most_one(key, &[("initial", given.initial.is_some()), curve])?;
    let number = |setting: &str, value, limits| inputs.optional(&format!("{key}.{setting}"), value, limits);
    let millimetres = Limits(0.0, 10_000.0, "mm");
    let (mut rate, mut suction) = (number("rate", given.rate, Limits::RAIN)?, 0.0);
    if let Some(soil) = &given.green_ampt {
        rate = number("green_ampt.conductivity", Some(soil.conductivity), Limits::RAIN)?;
        number("green_ampt.suction", Some(soil.suction), millimetres)?;
        number("green_ampt.deficit", Some(soil.deficit), Limits(0.0, 1.0, ""))?;
        suction = soil.suction * soil.deficit * MM;
    }
    Ok(Soil {
        initial: (number("initial", given.initial, millimetres)?.unwrap_or(0.0) * MM) as f32,
        rate: (rate.unwrap_or(0.0) * MM_PER_HOUR) as f32,
        suction: suction as f32,
        retention: number("curve_number", given.curve_number, Limits(1.0, 100.0, ""))?.map_or(0.0, retention) as f32,
    })
}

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

/// Laid out like the solver's row. Empty where nothing is lost.
#[derive(Default)]
pub struct SoilRow {
    pub blocks: Vec<SoilBlock>,
    /// The sum of the depths (m) lost in the last step, each times its cell's weight.
    pub lost: f64,
}

/// For rows of this `width`.
pub fn soil_rows(
    inputs: &Inputs,
    cells: &dyn Cells,
    width: usize,
    land_use: Option<&LandUseMap>,
) -> Result<Vec<SoilRow>> {
    let everywhere = inputs.scenario.losses.as_ref().map(|losses| soil(inputs, "losses", losses)).transpose()?;
    let mut rows: Vec<_> = (0..cells.count().div_ceil(width)).map(|_| SoilRow::default()).collect();
    for cell in 0..cells.count() {
        let Some(soil) = land_use.and_then(|map| map.class(cells.under(cell))?.soil).or(everywhere) else { continue };
        let (row, column) = (&mut rows[cell / width], cell % width + 1);
        row.blocks.resize((width + 2).div_ceil(BLOCK), SoilBlock::zeroed());
        let (block, at) = (&mut row.blocks[column / BLOCK], column % BLOCK);
        (block.initial[at], block.rate[at], block.suction[at], block.retention[at]) =
            (soil.initial, soil.rate, soil.suction, soil.retention);
    }
    Ok(rows)
}

impl SoilRow {
    pub fn note_rain(&mut self, columns: Range<usize>, depth: f32) {
        if !self.blocks.is_empty() {
            columns.for_each(|column| self.blocks[column / BLOCK].rain[column % BLOCK] += depth);
        }
    }
}

/// One step's losses from one row.
pub struct Soak<'a> {
    pub water: &'a mut Row,
    pub soil: &'a mut SoilRow,
    pub dt: f32,
    pub min_depth: f32,
}

impl InLanes for Soak<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, lanes: R) {
        // Summed place by place, so that the order of the sum is the same at any lane width.
        let (mut total, zero) = ([0.0; BLOCK], lanes.zero());
        for (index, (water, block)) in self.water.blocks.iter_mut().zip(&mut self.soil.blocks).enumerate() {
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
                (lanes.load(&total[at..]) + lost * weight(&self.water.uneven, lanes, index * BLOCK + at))
                    .store(&mut total[at..]);
                Row::note_loss(&mut self.water.flows, index * BLOCK + at, lost);
                // What stays keeps its velocity: the lost water takes its momentum with it.
                let wet = water.deepen(at, -lost).above(lanes.splat(self.min_depth));
                lanes.load(&water.u[at..]).only_where(wet).store(&mut water.u[at..]);
                lanes.load(&water.v[at..]).only_where(wet).store(&mut water.v[at..]);
            }
        }
        self.soil.lost = total.iter().map(|&depth| f64::from(depth)).sum();
    }
}
