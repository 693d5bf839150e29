//! Solvers advance the water by one step. They know no files and no wall clock.
//!
//! The `raster` and the `mesh` keep their water alike, in rows of cells. So all that acts on one cell at a time is
//! written once: rain, losses, recorders and most of `transport`. The `network` of storage cells works beside either, or
//! alone, when the rows only hold its water between steps.

mod crew;
pub mod mesh;
pub mod network;
pub mod raster;
mod row;
mod settings;
mod special;
mod strip;
pub mod transport;
mod update;

use std::collections::BTreeSet;

pub use crew::Crew;
pub use row::{BLOCK, Block, Cell, Field, Row, WALL, weight};
pub use settings::Settings;
pub use special::{Law, Special};

use crate::geo::{FaceId, Grid, Mesh};
use crate::physics::friction;
use crate::physics::lanes::{Real, Simd};

/// A faster signal (m/s) means that the run has gone wrong: the deepest ocean's is 660.
pub const FASTEST_SIGNAL: f32 = 2000.0;

/// A thread with fewer cells than this to visit costs more than it saves.
const LEAST_WORK: usize = 2_500;

/// The address of what is kept beside each block of a row. It is never read, only brought into the cache.
pub type Upcoming = *const [Field; 4];

/// Work on a row that is best done while the row is in the cache, such as adding rain and keeping maxima.
/// Rows are numbered from zero, and each has notes of its own.
pub trait RowWork: Sync {
    type Notes: Send;
    fn before(&self, index: usize, row: &mut Row, notes: &mut Self::Notes) -> Upcoming;
    fn after(&self, index: usize, row: &mut Row, notes: &mut Self::Notes);
}

/// The cells to solve on, and their dry ground.
pub struct Domain<'a> {
    pub grid: &'a Grid,
    /// With whether each part of it may take steps of its own length. Without one, the cells are the grid's.
    pub mesh: Option<(&'a Mesh, bool)>,
    /// Each cell's height (m), or NaN outside the terrain, and its Manning's n.
    pub beds: &'a [f32],
    pub manning: &'a [f32],
    /// Only these faces can be given a law, or measured.
    pub special: BTreeSet<FaceId>,
}

/// How long the coming step may be (s).
pub struct Allowance {
    pub step: f64,
    /// What the tightest cell needs. On a mesh it may take several steps of its own within the whole.
    pub tightest: f64,
}

enum Method {
    Raster(raster::Sweeps),
    Mesh(Box<mesh::Triangles>),
}

pub struct Solver {
    pub settings: Settings,
    /// Sorted by face.
    specials: Vec<Special>,
    width: usize,
    count: usize,
    /// The height (m) from which beds are measured.
    datum: f32,
    rows: Vec<Row>,
    simd: Simd,
    crew: Crew,
    method: Method,
}

/// What either method steps with.
struct Shared<'a> {
    settings: &'a Settings,
    specials: &'a [Special],
    rows: &'a mut [Row],
    simd: Simd,
    crew: &'a mut Crew,
}

impl Solver {
    pub fn new(domain: Domain, mut settings: Settings, simd: Simd, crew: Crew) -> Self {
        let Domain { grid, mesh, beds, manning, special } = domain;
        let (width, count) = (if mesh.is_some() { mesh::WIDTH } else { grid.width }, beds.len());
        let lowest = beds.iter().copied().fold(f32::INFINITY, f32::min);
        // Subtracting a datum between zero and every bed is exact, so the beds read back as they were given.
        let datum = (lowest / 64.0).floor().max(0.0) * 64.0;
        let mut rows = vec![Row::walls(width); count.div_ceil(width) + 2];
        for (cell, (&bed, &manning)) in beds.iter().zip(manning).enumerate().filter(|(_, (bed, _))| !bed.is_nan()) {
            let (block, place) = block_of(&mut rows, width, cell);
            (block.bed[place], block.roughness[place]) = (bed - datum, friction::roughness(manning));
        }
        let mut specials: Vec<_> = special.into_iter().map(Special::new).collect();
        let method = match mesh {
            None => Method::Raster(raster::Sweeps::new(raster::SpecialRows::new(&mut specials, &rows, width))),
            Some((mesh, has_local_steps)) => {
                let triangles = mesh::Triangles::new(mesh, grid.cell_area(), has_local_steps, &specials, &mut rows);
                settings.cell_size = triangles.diffusion_size();
                Method::Mesh(triangles)
            }
        };
        Self { settings, specials, width, count, datum, rows, simd, crew, method }
    }

    pub fn threads(&self) -> usize {
        self.crew.threads()
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The cells in a row: the grid's width, or a fixed number of a mesh's triangles.
    pub fn width(&self) -> usize {
        self.width
    }

    /// A cell's place in its row is its column plus one.
    pub fn rows(&self) -> &[Row] {
        &self.rows[1..self.rows.len() - 1]
    }

    /// For restoring a saved run.
    pub fn rows_mut(&mut self) -> &mut [Row] {
        let end = self.rows.len() - 1;
        &mut self.rows[1..end]
    }

    /// The cell with this index. Its bed is measured from the solver's datum.
    pub fn cell(&self, cell: usize) -> Cell<f32> {
        self.rows[cell / self.width + 1].cell(cell % self.width + 1)
    }

    /// The true height (m) of a stored bed; NaN outside the terrain.
    pub fn height(&self, bed: f32) -> f32 {
        if bed < WALL { bed + self.datum } else { f32::NAN }
    }

    /// The height (m) of a cell's ground.
    pub fn bed(&self, cell: usize) -> f64 {
        self.height(self.cell(cell).bed).into()
    }

    /// The height (m) of a cell's water surface, or of its ground if it is dry.
    pub fn level(&self, cell: usize) -> f64 {
        self.bed(cell) + f64::from(self.cell(cell).depth)
    }

    /// A cell's area, as a multiple of that of a cell of the grid.
    pub fn weight(&self, cell: usize) -> f32 {
        self.rows[cell / self.width + 1].weight(0f32, cell % self.width + 1)
    }

    /// g n² of a cell.
    pub fn roughness(&self, cell: usize) -> f32 {
        let column = cell % self.width + 1;
        self.rows[cell / self.width + 1].blocks[column / BLOCK].roughness[column % BLOCK]
    }

    /// Moves a cell's ground, and the water on it, to this `height` (m).
    pub fn set_bed(&mut self, cell: usize, height: f64) {
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        block.bed[place] = height as f32 - self.datum;
    }

    /// Gives a cell another Manning's n.
    pub fn set_manning(&mut self, cell: usize, manning: f32) {
        let min_depth = self.settings.min_depth;
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        block.roughness[place] = friction::roughness(manning);
        block.drag[place] = friction::drag(block.roughness[place], block.depth[place].max(min_depth));
    }

    /// Changes a cell's depth (m) at once, and keeps its velocity: water that is taken out takes its momentum with it.
    pub fn deepen(&mut self, cell: usize, change: f32) {
        let min_depth = self.settings.min_depth;
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        let depth = block.deepen(place, change);
        block.drag[place] = friction::drag(block.roughness[place], depth.max(min_depth));
        self.set_velocity(cell, self.cell(cell).u, self.cell(cell).v);
    }

    /// Gives a cell a `depth` (m) of water with no momentum, at once.
    pub fn pour_still(&mut self, cell: usize, depth: f32) {
        let water = self.cell(cell);
        let share = water.depth / (water.depth + depth);
        self.set_velocity(cell, water.u * share, water.v * share);
        self.deepen(cell, depth);
    }

    /// Sets the velocity (m/s) of a cell's water, if it has any that can move.
    pub fn set_velocity(&mut self, cell: usize, u: f32, v: f32) {
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        let is_wet = block.depth[place] > self.settings.min_depth;
        (block.u[place], block.v[place]) = if is_wet { (u, v) } else { (0.0, 0.0) };
        let (row, column) = (&mut self.rows[cell / self.width + 1], cell % self.width + 1);
        if is_wet {
            row.mark_wet(column);
            row.signal_speed = row.signal_speed.max(self.settings.signal_speed(row.cell(column)));
        }
    }

    /// A cell's depth (m) with what is carried, times its weight; and the bits of its ground's height and roughness.
    pub fn holding(&self, cell: usize) -> (f64, u64) {
        let (row, column) = (&self.rows[cell / self.width + 1], cell % self.width + 1);
        let (block, at) = (&row.blocks[column / BLOCK], column % BLOCK);
        let depth = (f64::from(block.depth[at]) + f64::from(block.carry[at])) * f64::from(row.weight(0f32, column));
        (depth, u64::from(block.bed[at].to_bits()) << 32 | u64::from(block.roughness[at].to_bits()))
    }

    /// Replaces a cell's water, for the cell model. A negative `depth` (m) is owed.
    pub fn set_water(&mut self, cell: usize, depth: f64, [u, v]: [f32; 2]) {
        let (block, place) = block_of(&mut self.rows, self.width, cell);
        let shown = depth.max(0.0) as f32;
        (block.depth[place], block.carry[place]) = (shown, (depth - f64::from(shown)) as f32);
        (block.u[place], block.v[place]) = (u, v);
        if shown > 0.0 {
            self.rows[cell / self.width + 1].mark_wet(cell % self.width + 1);
        }
    }

    /// The sum of all depths (m), with what is carried, each times its cell's weight.
    pub fn total_depth(&self) -> f64 {
        let blocks = self.rows.iter().flat_map(|row| row.blocks.iter().enumerate().map(move |block| (row, block)));
        let depths = blocks.flat_map(|(row, (index, block))| {
            let weights = (0..BLOCK).cycle().map(move |at| f64::from(row.weight(0f32, index * BLOCK + at)));
            block.depth.iter().chain(&block.carry).zip(weights).map(|(&depth, weight)| f64::from(depth) * weight)
        });
        depths.sum()
    }

    /// The fastest signal (m/s) anywhere; infinite if the water has stopped being numbers.
    pub fn signal_speed(&self) -> f32 {
        self.rows.iter().fold(0.0, |fastest, row| Real::max(fastest, row.signal_speed))
    }

    /// The cell that sends the fastest signal, or has stopped being numbers.
    pub fn fastest_cell(&self) -> usize {
        let rows = self.rows().iter().enumerate();
        let row = rows.max_by(|a, b| a.1.signal_speed.total_cmp(&b.1.signal_speed)).map_or(0, |(index, _)| index);
        let speed = |cell: usize| self.settings.signal_speed(self.cell(cell)).abs();
        (row * self.width..self.count.min((row + 1) * self.width))
            .max_by(|&a, &b| speed(a).total_cmp(&speed(b)))
            .unwrap_or(0)
    }

    /// Whether a cell ran dry within the last step.
    pub fn drained(&self) -> bool {
        self.rows.iter().any(|row| row.drained)
    }

    /// The index of a face that was declared special.
    pub fn special_index(&self, face: FaceId) -> usize {
        self.specials.partition_point(|special| special.face < face)
    }

    /// The last step's mean flow (m²/s) over a special face, from its low side to its high.
    pub fn flow(&self, index: usize) -> f32 {
        self.specials[index].flow()
    }

    /// The cell model works out the flow over special faces itself.
    pub fn record_flow(&self, index: usize, flow: f32) {
        self.specials[index].record(flow);
    }

    pub fn law(&self, index: usize) -> Law {
        self.specials[index].law
    }

    /// Whether a face is special, and water crossed it in the last step.
    pub fn passes_water(&self, face: FaceId) -> bool {
        self.specials.get(self.special_index(face)).is_some_and(|special| special.face == face && special.flow() != 0.0)
    }

    pub fn set_law(&mut self, index: usize, law: Law) {
        self.specials[index].law = law;
        match &mut self.method {
            Method::Raster(sweeps) => sweeps.special.note_law(&self.specials[index], self.width),
            Method::Mesh(triangles) => triangles.note_law(index, law),
        }
    }

    /// How far (m) a signal may go in one step of a cell's own, at a Courant number of one.
    pub fn reach(&self, cell: usize) -> f32 {
        match &self.method {
            Method::Raster(_) => self.settings.cell_size,
            Method::Mesh(triangles) => triangles.reach(cell),
        }
    }

    /// How many steps of its own a cell can well take within one of the whole.
    pub fn local_steps(&self) -> f32 {
        match &self.method {
            Method::Mesh(triangles) if triangles.has_local_steps => mesh::SPARE_STEPS,
            _ => 1.0,
        }
    }

    /// Call it before each step.
    pub fn allowance(&mut self, courant: f64, cell_size: f64) -> Allowance {
        let (step, (method, shared)) = (courant * cell_size / f64::from(self.signal_speed()), self.parts());
        match method {
            Method::Raster(_) => Allowance { step, tightest: step },
            Method::Mesh(triangles) => triangles.allowance(shared, courant as f32),
        }
    }

    /// The cell that needs the shortest step.
    pub fn tightest_cell(&self) -> usize {
        match &self.method {
            Method::Raster(_) => self.fastest_cell(),
            Method::Mesh(triangles) => triangles.tightest_cell(&self.rows, &self.settings),
        }
    }

    /// Advances the water by `dt` (s). `notes` has an entry for each row.
    pub fn step<W: RowWork>(&mut self, dt: f64, cell_size: f64, work: &W, notes: &mut [W::Notes]) -> Taken {
        let (speed, ratio) = (f64::from(self.signal_speed()), dt as f32 / self.settings.cell_size);
        match self.parts() {
            (Method::Raster(sweeps), shared) => {
                sweeps.step(shared, dt as f32, work, notes);
                Taken { courant: dt * speed / cell_size, applied: f64::from(ratio) * cell_size, updates: 0 }
            }
            (Method::Mesh(triangles), shared) => triangles.step(shared, dt as f32, work, notes),
        }
    }

    fn parts(&mut self) -> (&mut Method, Shared<'_>) {
        let Self { settings, specials, rows, simd, crew, method, .. } = self;
        (method, Shared { settings, specials, rows, simd: *simd, crew })
    }

    /// Lets the threads sleep until the next step.
    pub fn rest(&mut self) {
        self.crew.rest();
    }
}

/// What a step was.
pub struct Taken {
    /// The greatest in any cell.
    pub courant: f64,
    /// The time (s) by which each flow was multiplied, after rounding. The ledger must book the same.
    pub applied: f64,
    /// On a mesh, the steps that were taken by triangles, summed over them.
    pub updates: u64,
}

fn block_of(rows: &mut [Row], width: usize, cell: usize) -> (&mut Block, usize) {
    let column = cell % width + 1;
    (&mut rows[cell / width + 1].blocks[column / BLOCK], column % BLOCK)
}
