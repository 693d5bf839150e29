//! The passes of one step over the grid.
//!
//! `advect` moves every concentration with the water. `settle` then spreads them, does what happens within a cell, and
//! moves the bed. A pass leaves a cell where nothing happens exactly as it was, so no result depends on which are visited.

use std::ops::Range;

use super::advection::{Advect, Diffuse, MOST_DIFFUSION, Reconstruct, Total};
use super::bed_load::{Demand, MoveBed, Supply};
use super::exchange::{Exchange, Gradient};
use super::passes::{Pass, Passes};
use super::pollutant::{Pollutant, React};
use super::{Concentration, Scalars, Stencil, Sums, Transport, flows};
use crate::model::transport::SedimentModel;
use crate::physics::lanes::Real;
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Forcing, Numerics, Processor, Row, Rows};

/// What a step moved within the cells, summed over them by their weights.
pub struct Settled {
    /// The depth (m) that the water gained from the bed.
    pub gained: f64,
    /// Of each pollutant (kg/m²).
    pub decayed: Vec<f64>,
}

fn hull(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

/// The models of one dimension.
struct AlongRow<'a>(&'a Scalars, &'a Numerics, f32);

impl Pass<(&mut Row, &mut Strip)> for AlongRow<'_> {
    fn run<R: Real>(&self, _: R, _: usize, _: Range<usize>, (row, stored): &mut (&mut Row, &mut Strip)) {
        let Self(Scalars { bed, granular, pressure, .. }, settings, dt) = *self;
        if let Some((granular, bed)) = granular.as_ref().zip(bed.as_ref()) {
            granular.slide(bed, row, stored, settings, dt);
        }
        if let Some(pressure) = pressure {
            let solids = bed.as_ref().map_or(0.0, |bed| bed.fractions[0].grain.buoyant * bed.material.packing);
            pressure.correct(row, stored, settings, dt, 1.0 + f64::from(solids));
        }
    }
}

impl Transport {
    fn widen_spans(&mut self, rows: &[Row], stencil: Stencil) {
        let (blocks, is_one_dimension) = (rows[0].blocks.len(), self.scalars.has_one_dimension());
        for ((row, stored), reached) in rows.iter().zip(&self.stored).zip(&mut self.reached) {
            let is_used = |strip: &Strip, plane, block| strip.block(plane, block).iter().any(|&value| value != 0.0);
            let is_live = |&block: &usize| {
                is_one_dimension
                    || row.blocks[block].depth.iter().any(|&depth| depth > 0.0)
                    || [flows::LOST, flows::WEST, flows::SOUTH, flows::NORTH]
                        .into_iter()
                        .any(|plane| is_used(&row.flows, plane, block))
                    || self.scalars.bed.as_ref().is_some_and(|bed| is_used(stored, bed.change, block))
            };
            let (west, east) =
                if Range::is_empty(reached) { (0..blocks, 0..blocks) } else { (0..reached.start, reached.end..blocks) };
            for block in [{ west }.find(is_live), { east }.rfind(is_live)].into_iter().flatten() {
                *reached = hull(reached.clone(), block..block + 1);
            }
        }
        if let Stencil::Triangles(.., clock) = stencil {
            let reached =
                self.reached.iter().enumerate().flat_map(|(row, span)| span.clone().map(move |at| row * blocks + at));
            for near in reached.flat_map(|block| clock.beside(block).chain([block])) {
                self.spans[near / blocks] = hull(self.spans[near / blocks].clone(), near % blocks..near % blocks + 1);
            }
            return;
        }
        for (span, near) in self.spans[1..].iter_mut().zip(self.reached.windows(3)) {
            let near = near.iter().cloned().fold(0..0, hull);
            *span = if near.is_empty() { near } else { near.start.saturating_sub(1)..blocks.min(near.end + 1) };
        }
    }

    /// Moves each concentration with the water's last step. Water that entered the terrain counts as clean.
    pub(super) fn advect(&mut self, Rows { stored: rows, .. }: &mut Rows, stencil: Stencil, processor: &mut Processor) {
        self.widen_spans(rows, stencil);
        let mut passes = Passes { processor, spans: &self.spans };
        passes.run(&flows::Gather(stencil), rows);
        let (stored, scratch) = (&mut self.stored, &mut self.scratch);
        let concentrations = self.scalars.concentrations.iter().map(|concentration| (concentration.plane, 0.0));
        for (plane, least) in concentrations.chain(self.scalars.pressure.map(|pressure| (pressure.rising, f32::MIN))) {
            passes.run(&Reconstruct { stencil, rows, stored, plane }, scratch);
            passes.run(&Advect { stencil, rows, scratch, plane, least }, stored);
        }
    }

    /// Diffusion, the exchange with the bed, bed load and slumping, and then decay and settling.
    pub(super) fn settle(
        &mut self,
        forcing: Forcing,
        rows: &mut Rows,
        stencil: Stencil,
        processor: &mut Processor,
    ) -> Settled {
        let (Rows { stored: rows, settings, .. }, dt) = (rows, forcing.dt() as f32);
        let Self { scalars, stored, scratch, spare, spans, .. } = self;
        let (mut passes, cell_size) = (Passes { processor, spans }, settings.cell_size);
        for &Concentration { plane, diffusion, .. } in &scalars.concentrations {
            let number = diffusion * dt / (cell_size * cell_size);
            let count = (number / MOST_DIFFUSION).ceil();
            for _ in 0..count as usize {
                passes.run(&Total { stored, planes: &[plane] }, scratch);
                passes.run(&Diffuse { stencil, rows, scratch, plane, number: number / count }, stored);
            }
        }

        let mut settled = Settled { gained: 0.0, decayed: Vec::new() };
        if let Some(bed) = &scalars.bed {
            if bed.material.model != SedimentModel::Exner {
                let planes: Vec<_> = bed.fractions.iter().flat_map(|fraction| fraction.loads).collect();
                passes.run(&Total { stored, planes: &planes }, scratch);
                passes.run(&Gradient { stencil, rows, scratch }, spare);
            }
            let mut own: Vec<_> =
                rows.iter_mut().zip(stored.iter_mut()).map(|(row, stored)| (row, stored, Sums::default())).collect();
            let rising = scalars.pressure.map(|pressure| pressure.rising);
            passes.run(&Exchange { bed, settings, gradients: spare, rising, dt }, &mut own);
            settled.gained = own.iter().map(|(.., sums)| sums.total()).sum();
            if bed.material.model == SedimentModel::Exner || bed.material.repose.is_some() {
                passes.run(&Demand { stencil, bed, rows, stored, cell_size, dt }, scratch);
                passes.run(&Supply { stencil, bed, stored, scratch }, spare);
                passes.run(
                    &MoveBed { stencil, bed, scratch, supplies: spare },
                    &mut rows.iter_mut().zip(stored.iter_mut()).collect::<Vec<_>>(),
                );
            }
        }
        settled.decayed = react(&scalars.pollutants, &mut passes, rows, stored, forcing);
        if scalars.has_one_dimension() {
            passes
                .run(&AlongRow(scalars, settings, dt), &mut rows.iter_mut().zip(stored.iter_mut()).collect::<Vec<_>>());
        }
        settled
    }

    /// For the cell model, in place of `advect` and `settle`: only what happens within a cell.
    pub(in crate::solver) fn step_in_place(&mut self, forcing: Forcing, water: &mut Rows, processor: &mut Processor) {
        let rows = &mut water.stored;
        self.widen_spans(rows, Stencil::Squares);
        let Self { scalars, stored, spans, .. } = self;
        for (bed, ((row, stored), span)) in
            scalars.bed.iter().cycle().zip(rows.iter().zip(stored.iter_mut()).zip(spans.iter()))
        {
            (span.start * BLOCK..span.end * BLOCK).for_each(|column| bed.note_level(0f32, row, stored, column));
        }
        let decayed = react(&scalars.pollutants, &mut Passes { processor, spans }, rows, stored, forcing);
        self.finish_step(forcing, water, decayed);
    }
}

/// Returns how much of each pollutant decayed, and clears the step's notes of what was poured and lost.
fn react(
    pollutants: &[Pollutant],
    passes: &mut Passes,
    rows: &mut [Row],
    stored: &mut [Strip],
    forcing: Forcing,
) -> Vec<f64> {
    let (dt, time, flood_depth) = (forcing.dt() as f32, forcing.end as f32, forcing.model.recording.flood_depth);
    let decayed = pollutants.iter().map(|pollutant| {
        let (decayed, fall) = (-libm::expm1(-pollutant.decay * f64::from(dt)) as f32, pollutant.settling * dt);
        let mut own: Vec<_> = stored.iter_mut().map(|stored| (stored, Sums::default())).collect();
        passes.run(&React { pollutant, rows, decayed, fall, flood_depth, time }, &mut own);
        own.iter().map(|(_, sums)| sums.total()).sum()
    });
    let decayed = decayed.collect();
    for (row, span) in rows.iter_mut().zip(passes.spans) {
        for plane in [flows::POURED, flows::LOST] {
            row.flows.plane_mut(plane)[span.start * BLOCK..span.end * BLOCK].fill(0.0);
        }
    }
    decayed
}
