//! What the water carries, and the ground that it moves. Each step follows the water's, and uses its fluxes.
//!
//! `carry` advects every concentration. `settle` then spreads them, does what happens within a cell, and moves the bed.
//! A pass leaves a cell where nothing happens exactly as it was, so no result depends on which cells are visited.

mod advection;
mod bed;
mod creep;
mod exchange;
pub(super) mod flows;
mod granular;
mod passes;
mod pollutant;
mod pressure;
mod stencil;

use std::ops::Range;

use advection::{Advect, Diffuse, MOST_DIFFUSION, Reconstruct, SCRATCH_PLANES, Total};
pub use bed::{Bed, MAX_FRACTIONS, Material, Model};
use creep::{Creep, Demand, Ration};
use exchange::{Exchange, Gradient};
pub use granular::Granular;
use passes::{Pass, Passes};
pub use pollutant::Pollutant;
use pollutant::React;
pub use pressure::Pressure;
use stencil::Stencil;

use super::strip::Strip;
use super::{BLOCK, Field, Law, Method, Row, Settings, Solver, WALL};
use crate::physics::lanes::Real;

/// The most passes of diffusion in one step, so that a step stays short.
const MOST_DIFFUSIONS: f32 = 32.0;

/// Hands out the planes that are kept from step to step.
#[derive(Debug, Clone, Default)]
pub struct Layout(usize);

impl Layout {
    fn take(&mut self, planes: usize) -> usize {
        self.0 += planes;
        self.0 - planes
    }
}

/// A row's sum, kept place by place so that its order is the same at any lane width.
#[derive(Clone, Copy, Default)]
struct Sums(Field);

impl Sums {
    #[inline(always)]
    fn add<R: Real>(&mut self, column: usize, value: R) {
        let place = &mut self.0[column % BLOCK..];
        (value.load(place) + value).store(place);
    }

    fn total(&self) -> f64 {
        self.0.iter().map(|&part| f64::from(part)).sum()
    }
}

/// All that is carried.
#[derive(Debug, Clone, Default)]
pub struct Cargo {
    pub layout: Layout,
    pub pollutants: Vec<Pollutant>,
    pub bed: Option<Bed>,
    pub granular: Option<Granular>,
    pub pressure: Option<Pressure>,
}

impl Cargo {
    pub fn is_empty(&self) -> bool {
        self.layout.0 == 0
    }

    fn has_one_dimension(&self) -> bool {
        self.granular.is_some() || self.pressure.is_some()
    }

    fn spare_planes(&self) -> usize {
        self.bed.as_ref().map_or(0, |bed| bed.fractions.len().max(2))
    }

    pub fn bytes_a_cell(&self) -> usize {
        if self.is_empty() { 0 } else { 4 * (self.layout.0 + flows::PLANES + SCRATCH_PLANES + self.spare_planes()) }
    }

    /// The plane of each concentration, with its diffusion (m²/s).
    fn concentrations(&self) -> Vec<(usize, f32)> {
        let mut all: Vec<_> = self.pollutants.iter().map(|pollutant| (pollutant.water, pollutant.diffusion)).collect();
        if let Some(Bed { material: Material { model: Model::Coupled { diffusion, .. }, .. }, fractions, .. }) =
            &self.bed
        {
            all.extend(
                fractions.iter().flat_map(|fraction| [(fraction.loads[0], *diffusion), (fraction.loads[1], 0.0)]),
            );
        }
        all
    }
}

/// What a step moved within the cells, summed over them by their weights.
pub struct Settled {
    /// The depth (m) that the water gained from the bed.
    pub gained: f64,
    /// Of each pollutant (kg/m²).
    pub decayed: Vec<f64>,
}

pub struct Transport {
    pub cargo: Cargo,
    width: usize,
    /// A strip for each stored row. Only `held` outlasts a step.
    held: Vec<Strip>,
    scratch: Vec<Strip>,
    spare: Vec<Strip>,
    /// The blocks of each row that have had water or a change of bed; and those with their neighbours.
    reached: Vec<Range<usize>>,
    spans: Vec<Range<usize>>,
}

fn hull(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    match (a.is_empty(), b.is_empty()) {
        (true, _) => b,
        (_, true) => a,
        _ => a.start.min(b.start)..a.end.max(b.end),
    }
}

/// The models of one dimension.
struct AlongRow<'a>(&'a Cargo, &'a Settings, f32);

impl Pass<(&mut Row, &mut Strip)> for AlongRow<'_> {
    fn run<R: Real>(&self, _: R, _: usize, _: Range<usize>, (row, held): &mut (&mut Row, &mut Strip)) {
        let Self(Cargo { bed, granular, pressure, .. }, settings, dt) = *self;
        if let Some((granular, bed)) = granular.as_ref().zip(bed.as_ref()) {
            granular.slide(bed, row, held, settings, dt);
        }
        if let Some(pressure) = pressure {
            let solids = bed.as_ref().map_or(0.0, |bed| bed.fractions[0].grain.buoyant * bed.material.packing);
            pressure.correct(row, held, settings, dt, 1.0 + f64::from(solids));
        }
    }
}

impl Transport {
    /// With clean water, and no loose ground. It has the solver keep its fluxes.
    #[inline(never)]
    pub fn new(cargo: Cargo, solver: &mut Solver) -> Self {
        let (rows, blocks) = (solver.rows.len(), solver.rows[0].blocks.len());
        let mut first = Strip::new(cargo.layout.0, blocks);
        cargo.pollutants.iter().for_each(|pollutant| first.plane_mut(pollutant.arrival).fill(-1.0));
        let mut held = vec![first; rows];
        for (row, held) in solver.rows.iter_mut().zip(&mut held) {
            row.flows = Strip::new(flows::PLANES, blocks);
            row.flows.plane_mut(flows::BED).fill(WALL);
            if let Some(bed) = &cargo.bed {
                held.plane_mut(bed.peak_level).fill(f32::MIN);
                (0..blocks * BLOCK).for_each(|column| bed.note_level(0f32, row, held, column));
            }
            cargo.pressure.iter().for_each(|pressure| pressure.start(row, held, &solver.settings));
        }
        let strips = |planes| vec![Strip::new(planes, blocks); rows];
        let (scratch, spare, none) = (strips(SCRATCH_PLANES), strips(cargo.spare_planes()), vec![0..0; rows]);
        Self { cargo, width: solver.width, held, scratch, spare, reached: none.clone(), spans: none }
    }

    /// The strip and column of a cell of the terrain.
    pub fn at(&self, cell: usize) -> (&Strip, usize) {
        (&self.held[cell / self.width + 1], cell % self.width + 1)
    }

    pub fn at_mut(&mut self, cell: usize) -> (&mut Strip, usize) {
        (&mut self.held[cell / self.width + 1], cell % self.width + 1)
    }

    pub fn get(&self, plane: usize, cell: usize) -> f32 {
        let (held, column) = self.at(cell);
        held.get(0f32, plane, column)
    }

    pub fn add(&mut self, plane: usize, cell: usize, change: f32) {
        let (held, column) = self.at_mut(cell);
        held.add(plane, column, change, 0.0);
    }

    /// With what rounding left over, for a plane that keeps that.
    pub fn exactly(&self, plane: usize, cell: usize) -> f64 {
        f64::from(self.get(plane, cell)) + f64::from(self.get(plane + 1, cell))
    }

    pub fn set_exactly(&mut self, plane: usize, cell: usize, value: f64) {
        let (held, column) = self.at_mut(cell);
        held.set(plane, column, value as f32);
        held.set(plane + 1, column, (value - f64::from(value as f32)) as f32);
    }

    /// The depth (m) that has soaked away from a cell in this step.
    pub fn lost(&self, solver: &Solver, cell: usize) -> f32 {
        solver.rows[cell / self.width + 1].flows.get(0f32, flows::LOST, cell % self.width + 1)
    }

    /// The depth (m) into which what entered a cell in this step was mixed, between `carry` and `settle`.
    pub fn mixing_depth(&self, solver: &Solver, cell: usize) -> f32 {
        solver.rows[cell / self.width + 1].flows.get(0f32, flows::DEPTH, cell % self.width + 1)
    }

    /// Adds a `thickness` (m) to a bed of one fraction, or takes what it has of that. Returns what it gained.
    pub fn raise(&mut self, solver: &mut Solver, cell: usize, thickness: f32) -> f32 {
        let (Some(bed), row, column) = (&self.cargo.bed, cell / self.width + 1, cell % self.width + 1) else {
            return 0.0;
        };
        let gain = thickness.max(-bed.surface(0f32, &self.held[row], column)[1][0]);
        bed.raise(&mut solver.rows[row], &mut self.held[row], column, &[gain; MAX_FRACTIONS]);
        gain
    }

    /// All that a saved run needs.
    pub fn values(&self) -> impl Iterator<Item = &f32> {
        self.held.iter().flat_map(|strip| &strip.values)
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut f32> {
        self.held.iter_mut().flat_map(|strip| &mut strip.values)
    }

    /// The longest step (s) that diffusion allows.
    #[inline(never)]
    pub fn longest_step(&self, cell_size: f32) -> f32 {
        let most = self.cargo.concentrations().into_iter().fold(0f32, |most, (_, diffusion)| most.max(diffusion));
        MOST_DIFFUSIONS * MOST_DIFFUSION * cell_size * cell_size / most
    }

    fn widen_spans(&mut self, rows: &[Row], method: &Method) {
        let (blocks, is_one_dimension) = (rows[0].blocks.len(), self.cargo.has_one_dimension());
        for ((row, held), reached) in rows.iter().zip(&self.held).zip(&mut self.reached) {
            let is_used = |strip: &Strip, plane, block| strip.block(plane, block).iter().any(|&value| value != 0.0);
            let is_live = |&block: &usize| {
                is_one_dimension
                    || row.blocks[block].depth.iter().any(|&depth| depth > 0.0)
                    || [flows::LOST, flows::WEST, flows::SOUTH, flows::NORTH]
                        .into_iter()
                        .any(|plane| is_used(&row.flows, plane, block))
                    || self.cargo.bed.as_ref().is_some_and(|bed| is_used(held, bed.change, block))
            };
            let (west, east) =
                if Range::is_empty(reached) { (0..blocks, 0..blocks) } else { (0..reached.start, reached.end..blocks) };
            for block in [{ west }.find(is_live), { east }.rfind(is_live)].into_iter().flatten() {
                *reached = hull(reached.clone(), block..block + 1);
            }
        }
        if let Method::Mesh(triangles) = method {
            let reached =
                self.reached.iter().enumerate().flat_map(|(row, span)| span.clone().map(move |at| row * blocks + at));
            for near in reached.flat_map(|block| triangles.blocks_beside(block).chain([block])) {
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
    pub fn carry(&mut self, solver: &mut Solver) {
        let Solver { rows, crew, simd, settings, method, specials, .. } = solver;
        self.widen_spans(rows, method);
        if let Method::Raster(sweeps) = method {
            for (row, faces) in rows.iter_mut().zip(&sweeps.special.rows) {
                for (plane, range) in [(flows::SHUT_WEST, &faces.x), (flows::SHUT_NORTH, &faces.y)] {
                    for special in &specials[range.clone()] {
                        row.flows.set(plane, special.column, f32::from(matches!(special.law, Law::Wall { .. })));
                    }
                }
            }
        }
        let stencil = Stencil::of(method, settings);
        let mut passes = Passes { crew, simd: *simd, spans: &self.spans };
        passes.run(&flows::Gather(stencil), rows);
        let (held, scratch) = (&mut self.held, &mut self.scratch);
        let concentrations = self.cargo.concentrations().into_iter().map(|(plane, _)| (plane, 0.0));
        for (plane, least) in concentrations.chain(self.cargo.pressure.map(|pressure| (pressure.rising, f32::MIN))) {
            passes.run(&Reconstruct { stencil, rows, held, plane }, scratch);
            passes.run(&Advect { stencil, rows, scratch, plane, least }, held);
        }
    }

    /// The rest of a step of `dt` that ends at `time` (s). Pollutants are recorded in water deeper than `flood_depth` (m).
    pub fn settle(&mut self, solver: &mut Solver, dt: f32, time: f32, flood_depth: f32) -> Settled {
        let Solver { rows, crew, simd, settings, method, .. } = solver;
        let stencil = Stencil::of(method, settings);
        let Self { cargo, held, scratch, spare, spans, .. } = self;
        let (mut passes, cell_size) = (Passes { crew, simd: *simd, spans }, settings.cell_size);
        for (plane, diffusion) in cargo.concentrations() {
            let number = diffusion * dt / (cell_size * cell_size);
            let count = (number / MOST_DIFFUSION).ceil();
            for _ in 0..count as usize {
                passes.run(&Total { held, planes: &[plane] }, scratch);
                passes.run(&Diffuse { stencil, rows, scratch, plane, number: number / count }, held);
            }
        }

        let mut settled = Settled { gained: 0.0, decayed: Vec::new() };
        if let Some(bed) = &cargo.bed {
            if bed.material.model != Model::Exner {
                let planes: Vec<_> = bed.fractions.iter().flat_map(|fraction| fraction.loads).collect();
                passes.run(&Total { held, planes: &planes }, scratch);
                passes.run(&Gradient { stencil, rows, scratch }, spare);
            }
            let mut own: Vec<_> =
                rows.iter_mut().zip(held.iter_mut()).map(|(row, held)| (row, held, Sums::default())).collect();
            let rising = cargo.pressure.map(|pressure| pressure.rising);
            passes.run(&Exchange { bed, settings, gradients: spare, rising, dt }, &mut own);
            settled.gained = own.iter().map(|(.., sums)| sums.total()).sum();
            if bed.material.model == Model::Exner || bed.material.repose.is_some() {
                passes.run(&Demand { stencil, bed, rows, held, cell_size, dt }, scratch);
                passes.run(&Ration { stencil, bed, held, scratch }, spare);
                passes.run(
                    &Creep { stencil, bed, scratch, rations: spare },
                    &mut rows.iter_mut().zip(held.iter_mut()).collect::<Vec<_>>(),
                );
            }
        }
        settled.decayed = react(&cargo.pollutants, &mut passes, rows, held, [dt, time, flood_depth]);
        if cargo.has_one_dimension() {
            passes.run(&AlongRow(cargo, settings, dt), &mut rows.iter_mut().zip(held.iter_mut()).collect::<Vec<_>>());
        }
        settled
    }

    /// For the cell model, in place of `carry` and `settle`: only what happens within a cell.
    #[inline(never)]
    pub fn stand(&mut self, solver: &mut Solver, dt: f32, time: f32, flood_depth: f32) -> Settled {
        let Solver { rows, crew, simd, method, .. } = solver;
        self.widen_spans(rows, method);
        let Self { cargo, held, spans, .. } = self;
        for (bed, ((row, held), span)) in
            cargo.bed.iter().cycle().zip(rows.iter().zip(held.iter_mut()).zip(spans.iter()))
        {
            (span.start * BLOCK..span.end * BLOCK).for_each(|column| bed.note_level(0f32, row, held, column));
        }
        let decayed =
            react(&cargo.pollutants, &mut Passes { crew, simd: *simd, spans }, rows, held, [dt, time, flood_depth]);
        Settled { gained: 0.0, decayed }
    }
}

/// Returns how much of each pollutant decayed, and clears the step's notes of what was poured and lost.
fn react(
    pollutants: &[Pollutant],
    passes: &mut Passes,
    rows: &mut [Row],
    held: &mut [Strip],
    [dt, time, flood_depth]: [f32; 3],
) -> Vec<f64> {
    let decayed = pollutants.iter().map(|pollutant| {
        let (decayed, fall) = (-libm::expm1(-pollutant.decay * f64::from(dt)) as f32, pollutant.settling * dt);
        let mut own: Vec<_> = held.iter_mut().map(|held| (held, Sums::default())).collect();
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
