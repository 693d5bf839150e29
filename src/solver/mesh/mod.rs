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
use clock::Clock;
use corrector::Correct;
use fluxes::{Cross, Post};
use passes::Passage;
use predictor::Predict;
pub(super) use shape::Shape;
use shape::locate;

use super::row::Uneven;
use super::transport::flows;
use super::{Allowance, BLOCK, FASTEST_SIGNAL, LEAST_WORK, Law, Row, RowWork, Settings, Shared, Special, Taken};
use crate::geo::Mesh;
use crate::physics::GRAVITY;
use crate::physics::boundary::Condition;
use crate::physics::lanes::Record;

pub(super) const ROW_BLOCKS: usize = 16;
/// The triangles in a row, which has a wall at each end.
pub const WIDTH: usize = ROW_BLOCKS * BLOCK - 2;
/// A whole step has this many ticks.
const LEVELS: usize = 16;
const TICKS: u32 = 1 << LEVELS;
/// See `Solver::local_steps`.
pub(super) const SPARE_STEPS: f32 = 8.0;

/// Whether the triangle at this place in a mesh's order is the first of a block.
pub fn begins_block(cell: usize) -> bool {
    cell.is_multiple_of(WIDTH) || locate(cell).1 == 0
}

pub(super) struct Triangles {
    pub has_local_steps: bool,
    courant: f32,
    shapes: Vec<Shape>,
    clock: Clock,
    passages: Vec<Passage>,
    /// What each block shows the others: its cells, and its water at each side.
    cells: Vec<[Record; BLOCK]>,
    sides: Vec<[[Record; BLOCK]; 3]>,
    /// In order; where each block's begin; and the one or two of each special face.
    posts: Vec<Post>,
    first_posts: Vec<u32>,
    posts_by_face: Vec<[Option<Post>; 2]>,
}

impl Triangles {
    /// Gives the `rows` each triangle's weight, for a grid whose cells have this area (m²).
    #[inline(never)]
    pub fn new(
        mesh: &Mesh,
        unit_area: f64,
        has_local_steps: bool,
        specials: &[Special],
        rows: &mut [Row],
    ) -> Box<Self> {
        let blocks = rows.len() * ROW_BLOCKS;
        let shapes = Shape::all(mesh, blocks);
        rows.iter_mut().for_each(|row| row.uneven = vec![Uneven::zeroed(); ROW_BLOCKS]);
        for (cell, (block, lane)) in (0..mesh.count()).map(locate).enumerate() {
            rows[block / ROW_BLOCKS].uneven[block % ROW_BLOCKS].weight[lane] =
                (mesh.elements.area(cell) / unit_area) as f32;
        }
        let posts_by_face: Vec<_> = (specials.iter().enumerate())
            .map(|(index, special)| {
                let low = (special.face.0 / 3, special.face.0 % 3);
                let twin = mesh.twin(low.0, low.1);
                [Some(low), twin].map(|own| {
                    let ((block, lane), side) = (locate(own?.0), own?.1);
                    Some(Post { block, lane, side, index, is_low: own == Some(low), is_on_outline: twin.is_none() })
                })
            })
            .collect();
        let mut posts: Vec<_> = posts_by_face.iter().flatten().flatten().copied().collect();
        posts.sort_unstable();
        Box::new(Self {
            has_local_steps,
            courant: 1.0,
            clock: Clock::new(&shapes),
            shapes,
            passages: vec![Passage::zeroed(); blocks],
            cells: vec![Zeroable::zeroed(); blocks],
            sides: vec![Zeroable::zeroed(); blocks],
            first_posts: (0..=blocks).map(|block| posts.partition_point(|post| post.block < block) as u32).collect(),
            posts,
            posts_by_face,
        })
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    pub fn blocks_beside(&self, block: usize) -> impl Iterator<Item = usize> {
        self.clock.links(block as u32).iter().map(|link| link.other as usize)
    }

    /// See `Settings::cell_size`.
    #[inline(never)]
    pub fn diffusion_size(&self) -> f32 {
        let conductance = |shape: &Shape, lane: usize| {
            shape.edges.iter().map(|edge| edge.length[lane] / edge.distance[lane]).sum::<f32>()
                * shape.inverse_area[lane]
        };
        let all = self.shapes.iter().flat_map(|shape| (0..BLOCK).map(move |lane| conductance(shape, lane)));
        (4.0 / all.fold(0.0, f32::max)).sqrt()
    }

    pub fn reach(&self, cell: usize) -> f32 {
        let (block, lane) = locate(cell);
        self.shapes[block].reach[lane]
    }

    #[inline(never)]
    pub fn note_law(&mut self, index: usize, law: Law) {
        for &Post { block, lane, side, is_on_outline, .. } in self.posts_by_face[index].iter().flatten() {
            let edge = &mut self.shapes[block].edges[side];
            edge.open[lane] = f32::from(!is_on_outline && law == Law::Natural);
            // Where no level is held, the surface goes on as the ground does.
            let fall = match law {
                Law::Edge { condition: Condition::NormalFlow { .. } | Condition::Outflow { .. }, fall, .. } => fall,
                Law::Edge { condition: Condition::Inflow { discharge, .. }, fall, .. } if discharge > 0.0 => fall,
                _ => 0.0,
            };
            edge.ghost_rise[lane] = -fall * edge.distance[lane] / edge.length[lane];
        }
    }

    /// Has each of some blocks report its water as it is.
    fn survey(&mut self, shared: &mut Shared, blocks: &[u32]) {
        let pass = Correct { settings: shared.settings, shapes: &self.shapes, tick: None };
        passes::run(shared, &pass, blocks, &mut self.passages, &mut self.cells);
    }

    #[inline(never)]
    pub fn allowance(&mut self, mut shared: Shared, courant: f32) -> Allowance {
        let blocks = marked(shared.rows);
        self.survey(&mut shared, &blocks);
        self.courant = courant;
        let paces = blocks.iter().map(|&block| self.passages[block as usize].report.pace / courant);
        let paces: Vec<_> = paces.filter(|&pace| pace > 0.0).collect();
        let tightest = f64::from(paces.iter().copied().fold(0.0, f32::max)).recip();
        Allowance {
            tightest,
            step: if self.has_local_steps && !paces.is_empty() { clock::whole_step(&paces) } else { tightest },
        }
    }

    #[inline(never)]
    pub fn tightest_cell(&self, rows: &[Row], settings: &Settings) -> usize {
        let pace = |block: u32| self.passages[block as usize].report.pace;
        let Some(block) = marked(rows).into_iter().max_by(|&a, &b| pace(a).total_cmp(&pace(b))) else { return 0 };
        let (row, first, reach) =
            (block as usize / ROW_BLOCKS, block as usize % ROW_BLOCKS * BLOCK, self.shapes[block as usize].reach);
        let pace = |lane: usize| corrector::signal(settings, rows[row].cell(first + lane), reach[lane]) / reach[lane];
        let lane = (0..BLOCK).max_by(|&a, &b| pace(a).total_cmp(&pace(b))).unwrap_or(0);
        ((row - 1) * WIDTH + first + lane).saturating_sub(1)
    }

    #[inline(never)]
    pub fn step<W: RowWork>(&mut self, mut shared: Shared, dt: f32, work: &W, notes: &mut [W::Notes]) -> Taken {
        each_row(&mut shared, notes, |index, row, notes| {
            work.before(index, row, notes);
        });
        self.begin(&mut shared, dt);
        let taken = self.advance(&mut shared, dt);
        self.finish(&mut shared, dt);
        each_row(&mut shared, notes, |index, row, notes| work.after(index, row, notes));
        taken
    }

    /// Makes due the blocks that have water, or will be given some.
    fn begin(&mut self, shared: &mut Shared, dt: f32) {
        for &block in &self.clock.visited {
            let passage = &mut self.passages[block as usize];
            (passage.crossed, passage.sums, passage.report.drained) = (Zeroable::zeroed(), Zeroable::zeroed(), 0);
            self.sides[block as usize] = Zeroable::zeroed();
        }
        self.clock.reset();
        let mut blocks = marked(shared.rows);
        for &block in &blocks {
            let pouring = &shared.rows[block as usize / ROW_BLOCKS].uneven[block as usize % ROW_BLOCKS].pouring;
            // Water added to dry ground must itself obey the Courant limit: 2 √(g rise dt) dt ≤ reach.
            let cells = pouring.iter().zip(&self.shapes[block as usize].reach);
            let most = cells.map(|(depth, reach)| depth / (reach * reach)).fold(0.0, f32::max);
            if most > 0.0 {
                self.clock.feed(block, libm::cbrtf(4.0 * GRAVITY * most / dt));
            }
        }
        for post in &self.posts {
            if let Law::Edge { condition, .. } = shared.specials[post.index].law
                && condition.can_fill()
            {
                self.clock.feed(post.block as u32, condition.signal_speed() / self.shapes[post.block].reach[post.lane]);
                blocks.push(post.block as u32);
            }
        }
        blocks.sort_unstable();
        blocks.dedup();
        self.survey(shared, &blocks);
        self.clock.due = blocks;
    }

    fn advance(&mut self, shared: &mut Shared, dt: f32) -> Taken {
        let (tick, settings) = (dt / TICKS as f32, shared.settings);
        let (mut taken, mut nothing) =
            (Taken { courant: 0.0, applied: dt.into(), updates: 0 }, vec![(); self.shapes.len()]);
        while self.clock.now < TICKS {
            self.clock.wake(&self.passages);
            let woken = std::mem::take(&mut self.clock.woken);
            self.survey(shared, &woken);
            self.clock.woken = woken;
            let Self { clock, shapes, passages, cells, sides, posts, first_posts, .. } = self;
            let greatest = clock.begin(self.has_local_steps.then_some(self.courant / tick), passages);
            taken.courant = taken.courant.max((greatest * tick).into());
            taken.updates += (clock.due.len() * BLOCK) as u64;

            passes::run(
                shared,
                &Predict { settings, shapes, cells: cells.as_flattened(), tick },
                &clock.due,
                passages,
                sides,
            );
            let (sides, specials) = (sides.as_flattened().as_flattened(), shared.specials);
            let cross =
                Cross { scheme: settings.scheme, shapes, sides, specials, posts, first_posts, now: clock.now, tick };
            passes::run(shared, &cross, &clock.touched, passages, &mut nothing);
            clock.advance();
            passes::run(shared, &Correct { settings, shapes, tick: Some(tick) }, &clock.due, passages, cells);
            if clock.due.iter().any(|&block| passages[block as usize].report.speed > FASTEST_SIGNAL) {
                break;
            }
        }
        taken
    }

    /// Leaves in the rows and the special faces what others read there.
    fn finish(&mut self, shared: &mut Shared, dt: f32) {
        for row in shared.rows.iter_mut() {
            (row.signal_speed, row.drained, row.work) = (0.0, false, 1);
            if row.flows.is_used() {
                (flows::WEST..=flows::NORTH).for_each(|plane| row.flows.plane_mut(plane).fill(0.0));
            }
        }
        for block in self.clock.visited.iter().map(|&block| block as usize) {
            let (row, place, passage) =
                (&mut shared.rows[block / ROW_BLOCKS], block % ROW_BLOCKS, &self.passages[block]);
            (row.signal_speed, row.work) = (row.signal_speed.max(passage.report.speed), row.work + BLOCK);
            (row.drained, row.uneven[place].pouring) = (row.drained || passage.report.drained == 1, [0.0; BLOCK]);
            if row.flows.is_used() {
                for (plane, crossed) in (flows::WEST..).zip(&passage.crossed) {
                    let depths =
                        crossed.iter().zip(&self.shapes[block].inverse_area).map(|(volume, inverse)| volume * inverse);
                    row.flows.plane_mut(plane)[place * BLOCK..]
                        .iter_mut()
                        .zip(depths)
                        .for_each(|(kept, depth)| *kept = depth);
                }
            }
        }
        for &Post { block, lane, side, index, .. } in self.posts.iter().filter(|post| post.is_low) {
            let length = self.shapes[block].edges[side].length[lane];
            shared.specials[index].record(self.passages[block].crossed[side][lane] / (length * dt));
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
fn each_row<N: Send>(shared: &mut Shared, notes: &mut [N], work: impl Fn(usize, &mut Row, &mut N) + Sync) {
    let total: usize = shared.rows.iter().map(|row| row.work).sum();
    let length = notes.len().div_ceil((total / (4 * LEAST_WORK)).clamp(1, shared.crew.threads()));
    let mut bands: Vec<_> =
        (0..).step_by(length).zip(shared.rows[1..].chunks_mut(length).zip(notes.chunks_mut(length))).collect();
    shared.crew.share(&mut bands, |(first, (rows, notes))| {
        (*first..).zip(rows.iter_mut().zip(notes.iter_mut())).for_each(|(index, (row, notes))| work(index, row, notes));
    });
}
