//! The shallow-water equations on triangles, by finite volumes of second order, after Falconer & Xia and Xia et al. (2018).
//!
//! A step is MUSCL-Hancock's, as on the raster, and with the same laws. Triangles are kept in compact blocks, each of which
//! takes steps of its own length by the `clock`. The `predictor` begins a block's step, `fluxes` are found whenever
//! either side has begun one, and the `corrector` ends it. No cell's result depends on the lanes or the threads.

mod clock;
mod corrector;
mod fluxes;
mod passes;
mod predictor;
mod shape;

use bytemuck::Zeroable;
pub(super) use clock::Clock;
use corrector::Correct;
use fluxes::{Fluxes, SpecialSide};
use passes::BlockState;
use predictor::Predict;
pub(super) use shape::Shape;
use shape::locate;

use super::transport::{Stencil, flows};
use super::{
    BLOCK, FASTEST_SIGNAL, FaceLaw, LEAST_WORK, Numerics, Row, RowRecorder, RowWork, Rows, Shared, SpecialFace,
};
use super::{Coupled, Processor, Solver, Started, Step, StepLimit, Surface, Taken};
use crate::Result;
use crate::geo::Mesh;
use crate::model::{InitialState, Model};
use crate::physics::GRAVITY;
use crate::physics::boundary::Condition;
use crate::physics::lanes::Record;
use crate::small::full_engine;

pub(super) const ROW_BLOCKS: usize = 16;
/// The triangles in a row, which has a wall at each end.
pub const WIDTH: usize = ROW_BLOCKS * BLOCK - 2;
/// A whole step has this many ticks.
const LEVELS: usize = 16;
const TICKS: u32 = 1 << LEVELS;
/// See [`StepLimit::substeps`].
const SUBSTEPS: f32 = 8.0;

/// Whether the triangle at this place in a mesh's order is the first of a block.
pub fn begins_block(cell: usize) -> bool {
    cell.is_multiple_of(WIDTH) || locate(cell).1 == 0
}

struct Triangles {
    rows: Rows,
    blocks: Blocks,
}

pub fn start(model: &Model, initial: &InitialState) -> Result<Started> {
    full_engine()?;
    let (mesh, mut rows) = (model.triangles().expect("a model of triangles has a mesh"), Rows::new(model, initial));
    // Transport follows the water a whole step at a time, so the water must not pass through a cell within one.
    let blocks = Blocks::new(mesh, &rows, model.numerics.local_steps && model.transport.is_none());
    rows.settings.cell_size = blocks.diffusion_size();
    let coupled = Coupled::new(model, initial, &mut rows)?;
    Ok((Box::new(Triangles { rows, blocks }), coupled))
}

impl Solver for Triangles {
    fn surface(&self) -> &dyn Surface {
        &self.rows
    }

    fn surface_mut(&mut self) -> &mut dyn Surface {
        &mut self.rows
    }

    fn step(&mut self, step: &mut Step) -> Result<Taken> {
        let Self { rows, blocks } = self;
        rows.changed_faces.drain(..).for_each(|face| blocks.note_law(face, rows.specials[face].law));
        let (work, dt, size) = (RowWork::new(rows, step), step.forcing.dt() as f32, rows.settings.cell_size);
        let shared = &mut rows.shared(step.processor);
        each_row(shared, step.recorders, |index, row, _| work.pour(index, row));
        blocks.begin(shared, dt);
        let taken = blocks.advance(shared, dt);
        blocks.finish(shared, dt);
        each_row(shared, step.recorders, |_, row, recorder| work.soak_and_record(row, recorder));
        let failure = step.finish(rows, Stencil::Triangles(&blocks.shapes, size, &blocks.clock), taken.applied).err();
        Ok(Taken { drained: rows.drained(), failure, ..taken })
    }

    fn step_limit(&mut self, processor: &mut Processor, shortest: f64) -> StepLimit {
        let Self { rows, blocks } = self;
        let wet = marked(&rows.stored);
        blocks.survey(&mut rows.shared(processor), &wet);
        let step_rates = wet.iter().map(|&block| blocks.states[block as usize].report.step_rate / blocks.courant);
        let step_rates: Vec<_> = step_rates.filter(|&step_rate| step_rate > 0.0).collect();
        let least = f64::from(step_rates.iter().copied().fold(0.0, f32::max)).recip();
        StepLimit {
            step: if blocks.has_local_steps && !step_rates.is_empty() { clock::whole_step(&step_rates) } else { least },
            substeps: if blocks.has_local_steps { SUBSTEPS } else { 1.0 },
            tightest: (least < shortest).then(|| (least, blocks.tightest_cell(&rows.stored, &rows.settings))),
        }
    }

    fn reach(&self, cell: usize) -> f32 {
        let (block, lane) = locate(cell);
        self.blocks.shapes[block].reach[lane]
    }
}

/// What the scheme keeps for each block of triangles.
struct Blocks {
    has_local_steps: bool,
    courant: f32,
    shapes: Vec<Shape>,
    clock: Clock,
    states: Vec<BlockState>,
    /// What each block shows the others: its cells, and its water at each side.
    cells: Vec<[Record; BLOCK]>,
    sides: Vec<[[Record; BLOCK]; 3]>,
    /// In order; where each block's begin; and the one or two of each special face.
    special_sides: Vec<SpecialSide>,
    first_specials: Vec<u32>,
    sides_by_face: Vec<[Option<SpecialSide>; 2]>,
}

impl Blocks {
    fn new(mesh: &Mesh, rows: &Rows, has_local_steps: bool) -> Self {
        let blocks = rows.stored.len() * ROW_BLOCKS;
        let shapes = Shape::all(mesh, blocks);
        let sides_by_face: Vec<_> = (rows.specials.iter().enumerate())
            .map(|(index, special): (_, &SpecialFace)| {
                let low = (special.face.0 / 3, special.face.0 % 3);
                let twin = mesh.twin(low.0, low.1);
                [Some(low), twin].map(|own| {
                    let ((block, lane), side) = (locate(own?.0), own?.1);
                    Some(SpecialSide {
                        block,
                        lane,
                        side,
                        index,
                        is_low: own == Some(low),
                        is_on_outline: twin.is_none(),
                    })
                })
            })
            .collect();
        let mut special_sides: Vec<_> = sides_by_face.iter().flatten().flatten().copied().collect();
        special_sides.sort_unstable();
        Self {
            has_local_steps,
            courant: rows.settings.courant as f32,
            clock: Clock::new(&shapes),
            shapes,
            states: vec![BlockState::zeroed(); blocks],
            cells: vec![Zeroable::zeroed(); blocks],
            sides: vec![Zeroable::zeroed(); blocks],
            first_specials: (0..=blocks)
                .map(|block| special_sides.partition_point(|special| special.block < block) as u32)
                .collect(),
            special_sides,
            sides_by_face,
        }
    }

    /// The side (m) of a square through which things diffuse as fast as through the finest triangle.
    fn diffusion_size(&self) -> f32 {
        let conductance = |shape: &Shape, lane: usize| {
            shape.edges.iter().map(|edge| edge.length[lane] / edge.distance[lane]).sum::<f32>()
                * shape.inverse_area[lane]
        };
        let all = self.shapes.iter().flat_map(|shape| (0..BLOCK).map(move |lane| conductance(shape, lane)));
        (4.0 / all.fold(0.0, f32::max)).sqrt()
    }

    fn note_law(&mut self, index: usize, law: FaceLaw) {
        for &SpecialSide { block, lane, side, is_on_outline, .. } in self.sides_by_face[index].iter().flatten() {
            let edge = &mut self.shapes[block].edges[side];
            edge.open[lane] = f32::from(!is_on_outline && law == FaceLaw::Natural);
            // At a boundary with no fixed level, the water's surface is extrapolated with the slope of the bed.
            let fall = match law {
                FaceLaw::Edge { condition: Condition::NormalFlow { .. } | Condition::Outflow { .. }, fall, .. } => fall,
                FaceLaw::Edge { condition: Condition::Inflow { discharge, .. }, fall, .. } if discharge > 0.0 => fall,
                _ => 0.0,
            };
            edge.ghost_rise[lane] = -fall * edge.distance[lane] / edge.length[lane];
        }
    }

    /// Makes these blocks report their present water, without stepping.
    fn survey(&mut self, shared: &mut Shared, blocks: &[u32]) {
        let pass = Correct { settings: shared.settings, shapes: &self.shapes, tick: None };
        passes::run(shared, &pass, blocks, &mut self.states, &mut self.cells);
    }

    fn tightest_cell(&self, rows: &[Row], settings: &Numerics) -> usize {
        let step_rate = |block: u32| self.states[block as usize].report.step_rate;
        let Some(block) = marked(rows).into_iter().max_by(|&a, &b| step_rate(a).total_cmp(&step_rate(b))) else {
            return 0;
        };
        let (row, first, reach) =
            (block as usize / ROW_BLOCKS, block as usize % ROW_BLOCKS * BLOCK, self.shapes[block as usize].reach);
        let step_rate =
            |lane: usize| corrector::signal(settings, rows[row].cell(first + lane), reach[lane]) / reach[lane];
        let lane = (0..BLOCK).max_by(|&a, &b| step_rate(a).total_cmp(&step_rate(b))).unwrap_or(0);
        ((row - 1) * WIDTH + first + lane).saturating_sub(1)
    }

    /// Schedules the blocks that have water, or will be given some.
    fn begin(&mut self, shared: &mut Shared, dt: f32) {
        for &block in &self.clock.visited {
            let state = &mut self.states[block as usize];
            (state.crossed, state.sums, state.report.drained) = (Zeroable::zeroed(), Zeroable::zeroed(), 0);
            self.sides[block as usize] = Zeroable::zeroed();
        }
        self.clock.reset();
        let mut blocks = marked(shared.rows);
        for &block in &blocks {
            let pouring = &shared.rows[block as usize / ROW_BLOCKS].mesh[block as usize % ROW_BLOCKS].pouring;
            // Water added to dry ground must itself obey the Courant limit: 2 √(g rise dt) dt ≤ reach.
            let cells = pouring.iter().zip(&self.shapes[block as usize].reach);
            let most = cells.map(|(depth, reach)| depth / (reach * reach)).fold(0.0, f32::max);
            if most > 0.0 {
                self.clock.feed(block, libm::cbrtf(4.0 * GRAVITY * most / dt));
            }
        }
        for special in &self.special_sides {
            if let FaceLaw::Edge { condition, .. } = shared.specials[special.index].law
                && condition.can_fill()
            {
                self.clock.feed(
                    special.block as u32,
                    condition.signal_speed() / self.shapes[special.block].reach[special.lane],
                );
                blocks.push(special.block as u32);
            }
        }
        blocks.sort_unstable();
        blocks.dedup();
        self.survey(shared, &blocks);
        self.clock.due = blocks;
    }

    fn advance(&mut self, shared: &mut Shared, dt: f32) -> Taken {
        let (tick, settings) = (dt / TICKS as f32, shared.settings);
        let (mut taken, mut nothing) = (Taken { applied: dt.into(), ..Taken::default() }, vec![(); self.shapes.len()]);
        while self.clock.now < TICKS {
            self.clock.wake(&self.states);
            let woken = std::mem::take(&mut self.clock.woken);
            self.survey(shared, &woken);
            self.clock.woken = woken;
            let Self { clock, shapes, states, cells, sides, special_sides, first_specials, .. } = self;
            let greatest = clock.begin(self.has_local_steps.then_some(self.courant / tick), states);
            taken.courant = taken.courant.max((greatest * tick).into());
            taken.cell_steps += (clock.due.len() * BLOCK) as u64;

            passes::run(
                shared,
                &Predict { settings, shapes, cells: cells.as_flattened(), tick },
                &clock.due,
                states,
                sides,
            );
            let (sides, specials) = (sides.as_flattened().as_flattened(), shared.specials);
            let cross = Fluxes {
                scheme: settings.scheme,
                shapes,
                sides,
                specials,
                special_sides,
                first_specials,
                now: clock.now,
                tick,
            };
            passes::run(shared, &cross, &clock.touched, states, &mut nothing);
            clock.advance();
            passes::run(shared, &Correct { settings, shapes, tick: Some(tick) }, &clock.due, states, cells);
            if clock.due.iter().any(|&block| states[block as usize].report.speed > FASTEST_SIGNAL) {
                break;
            }
        }
        taken
    }

    /// Writes the step's signal speeds, wet cells and flows into the rows and the special faces, for other modules to read.
    fn finish(&mut self, shared: &mut Shared, dt: f32) {
        for row in shared.rows.iter_mut() {
            (row.signal_speed, row.drained, row.work) = (0.0, false, 1);
            if row.flows.is_used() {
                (flows::WEST..=flows::NORTH).for_each(|plane| row.flows.plane_mut(plane).fill(0.0));
            }
        }
        for block in self.clock.visited.iter().map(|&block| block as usize) {
            let (row, place, state) = (&mut shared.rows[block / ROW_BLOCKS], block % ROW_BLOCKS, &self.states[block]);
            (row.signal_speed, row.work) = (row.signal_speed.max(state.report.speed), row.work + BLOCK);
            (row.drained, row.mesh[place].pouring) = (row.drained || state.report.drained == 1, [0.0; BLOCK]);
            if row.flows.is_used() {
                for (plane, crossed) in (flows::WEST..).zip(&state.crossed) {
                    let depths =
                        crossed.iter().zip(&self.shapes[block].inverse_area).map(|(volume, inverse)| volume * inverse);
                    row.flows.plane_mut(plane)[place * BLOCK..]
                        .iter_mut()
                        .zip(depths)
                        .for_each(|(kept, depth)| *kept = depth);
                }
            }
        }
        for &SpecialSide { block, lane, side, index, .. } in self.special_sides.iter().filter(|special| special.is_low)
        {
            let length = self.shapes[block].edges[side].length[lane];
            shared.specials[index].record(self.states[block].crossed[side][lane] / (length * dt));
        }
    }
}

/// The blocks that may have a wet cell, or are about to be given water.
fn marked(rows: &[Row]) -> Vec<u32> {
    let rows = (0..).zip(rows).filter(|(_, row)| row.wet.iter().any(|&word| word != 0));
    let blocks = rows.flat_map(|(index, row)| {
        (0..ROW_BLOCKS).filter(|&at| row.wet_in(at) != 0).map(move |at| index * ROW_BLOCKS + at)
    });
    blocks.map(|block| block as u32).collect()
}

/// Shares some work on each row of triangles among the threads.
fn each_row(
    shared: &mut Shared,
    recorders: &mut [&mut dyn RowRecorder],
    work: impl Fn(usize, &mut Row, &mut dyn RowRecorder) + Sync,
) {
    let total: usize = shared.rows.iter().map(|row| row.work).sum();
    let length = recorders.len().div_ceil((total / (4 * LEAST_WORK)).clamp(1, shared.pool.threads()));
    let mut bands: Vec<_> =
        (0..).step_by(length).zip(shared.rows[1..].chunks_mut(length).zip(recorders.chunks_mut(length))).collect();
    shared.pool.share(&mut bands, |(first, (rows, recorders))| {
        for (index, (row, recorder)) in (*first..).zip(rows.iter_mut().zip(recorders.iter_mut())) {
            work(index, row, *recorder);
        }
    });
}
