//! The storage that the raster, the mesh and the cell model share. All that acts on one cell at a time is written here once.

use bytemuck::Zeroable;

use super::row::MeshBlock;
use super::{BLOCK, Block, Cell, FASTEST_SIGNAL, Numerics, Row, SpecialFace, ThreadPool, WALL};
use super::{CellState, FaceLaw, Forcing, Place, Processor, RowLayout, RowRecorder, RowView, Surface};
use crate::model::{InitialState, Model};
use crate::physics::friction;
use crate::physics::lanes::{Real, Simd};
use crate::{Code, Error, Result};

pub struct Rows {
    pub settings: Numerics,
    pub layout: RowLayout,
    /// The layout's rows, between two rows of walls.
    pub stored: Vec<Row>,
    pub specials: Vec<SpecialFace>,
    /// The special faces whose law has changed since a solver last emptied this list.
    pub changed_faces: Vec<usize>,
    /// The height (m) from which beds are measured.
    pub datum: f32,
    /// Of a cell of the grid (m²).
    pub unit_area: f64,
}

/// What the passes of a step work on.
pub struct Shared<'a> {
    pub settings: &'a Numerics,
    pub specials: &'a [SpecialFace],
    pub rows: &'a mut [Row],
    pub simd: Simd,
    pub pool: &'a mut ThreadPool,
}

impl Rows {
    pub fn new(model: &Model, initial: &InitialState) -> Self {
        let (layout, lowest) = (RowLayout::of(model), initial.beds.iter().copied().fold(f32::INFINITY, f32::min));
        let mut rows = Self {
            settings: model.numerics,
            layout,
            stored: vec![Row::walls(layout.width); layout.rows() + 2],
            specials: model.special_faces.iter().map(|&face| SpecialFace::new(face)).collect(),
            changed_faces: Vec::new(),
            // Subtracting a datum between zero and every bed is exact, so the beds read back as they were given.
            datum: (lowest / 64.0).floor().max(0.0) * 64.0,
            unit_area: model.grid.cell_area(),
        };
        if model.mesh.is_some() {
            rows.stored.iter_mut().for_each(|row| row.mesh = vec![MeshBlock::zeroed(); layout.batches()]);
        }
        for (cell, place @ Place { row, batch, lane }) in layout.places().enumerate() {
            let (row, bed) = (&mut rows.stored[row + 1], initial.beds[cell]);
            if !bed.is_nan() {
                row.blocks[batch].bed[lane] = bed - rows.datum;
                row.blocks[batch].roughness[lane] = friction::roughness(initial.manning[cell]);
            }
            row.mesh.get_mut(batch).into_iter().for_each(|block| block.weight[lane] = model.weight(cell));
            model.soil(cell).into_iter().for_each(|soil| row.soil.set(layout, place, soil));
        }
        for (cell, &depth) in initial.depths.iter().enumerate().filter(|(_, depth)| **depth > 0.0) {
            rows.deepen(cell, depth);
        }
        initial.velocities.iter().enumerate().for_each(|(cell, &[u, v])| rows.set_velocity(cell, u, v));
        rows
    }

    pub fn shared<'a>(&'a mut self, Processor { simd, pool }: &'a mut Processor) -> Shared<'a> {
        Shared { settings: &self.settings, specials: &self.specials, rows: &mut self.stored, simd: *simd, pool }
    }

    /// A cell's stored row, and its column there.
    pub fn locate(&self, cell: usize) -> (usize, usize) {
        (cell / self.layout.width + 1, cell % self.layout.width + 1)
    }

    pub fn block(&self, Place { row, batch, .. }: Place) -> &Block {
        &self.stored[row + 1].blocks[batch]
    }

    /// The block that holds a cell, and the cell's lane there.
    fn block_mut(&mut self, cell: usize) -> (&mut Block, usize) {
        let Place { row, batch, lane } = self.layout.place(cell);
        (&mut self.stored[row + 1].blocks[batch], lane)
    }

    fn stored_cell(&self, cell: usize) -> Cell<f32> {
        let (row, column) = self.locate(cell);
        self.stored[row].cell(column)
    }

    #[inline]
    fn state(&self, block: &Block, lane: usize) -> CellState {
        let bed = if block.bed[lane] < WALL { block.bed[lane] + self.datum } else { f32::NAN };
        CellState {
            bed,
            depth: block.depth[lane],
            u: block.u[lane],
            v: block.v[lane],
            roughness: block.roughness[lane],
        }
    }

    /// The height (m) of a cell's ground.
    pub fn bed(&self, cell: usize) -> f64 {
        self.cell(cell).bed.into()
    }

    /// A cell's area, as a multiple of a grid cell's.
    pub fn weight(&self, cell: usize) -> f32 {
        let (row, column) = self.locate(cell);
        self.stored[row].weight(0f32, column)
    }

    /// m²
    pub fn area(&self, cell: usize) -> f64 {
        self.unit_area * f64::from(self.weight(cell))
    }

    /// Changes a cell's depth (m) at once, and keeps its velocity: water that is taken out takes its momentum with it.
    pub fn deepen(&mut self, cell: usize, change: f32) {
        let min_depth = self.settings.min_depth;
        let (block, lane) = self.block_mut(cell);
        let depth = block.deepen(lane, change);
        block.drag[lane] = friction::drag(block.roughness[lane], depth.max(min_depth));
        let (u, v) = (block.u[lane], block.v[lane]);
        self.set_velocity(cell, u, v);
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
        let (min_depth, (row, column)) = (self.settings.min_depth, self.locate(cell));
        let (block, lane) = self.block_mut(cell);
        let is_wet = block.depth[lane] > min_depth;
        (block.u[lane], block.v[lane]) = if is_wet { (u, v) } else { (0.0, 0.0) };
        if is_wet {
            let row = &mut self.stored[row];
            row.mark_wet(column);
            row.signal_speed = row.signal_speed.max(self.settings.signal_speed(row.cell(column)));
        }
    }

    /// A cell's depth (m) with its residual, times its weight; and the bits of its bed and roughness.
    pub fn contents(&self, cell: usize) -> (f64, u64) {
        let place @ Place { row, batch, lane } = self.layout.place(cell);
        let (block, weight) = (self.block(place), self.stored[row + 1].weight(0f32, batch * BLOCK + lane));
        let depth = (f64::from(block.depth[lane]) + f64::from(block.residual[lane])) * f64::from(weight);
        (depth, u64::from(block.bed[lane].to_bits()) << 32 | u64::from(block.roughness[lane].to_bits()))
    }

    /// Replaces a cell's water, for the cell model. A negative `depth` (m) is kept in the residual.
    pub fn set_water(&mut self, cell: usize, depth: f64, [u, v]: [f32; 2]) {
        let (Place { row, batch, lane }, shown) = (self.layout.place(cell), depth.max(0.0) as f32);
        let block = &mut self.stored[row + 1].blocks[batch];
        (block.depth[lane], block.residual[lane]) = (shown, (depth - f64::from(shown)) as f32);
        (block.u[lane], block.v[lane]) = (u, v);
        if shown > 0.0 {
            self.stored[row + 1].mark_wet(batch * BLOCK + lane);
        }
    }

    /// What soaked into the ground in the last step (m³).
    pub fn lost_volume(&self) -> f64 {
        self.stored.iter().map(|row| row.soil.lost).sum::<f64>() * self.unit_area
    }

    /// Whether a cell ran dry within the last step.
    pub fn drained(&self) -> bool {
        self.stored.iter().any(|row| row.drained)
    }

    /// The fastest signal (m/s) anywhere; infinite if the water has stopped being numbers.
    pub fn signal_speed(&self) -> f32 {
        self.stored.iter().fold(0.0, |fastest, row| Real::max(fastest, row.signal_speed))
    }

    /// The cell that sends the fastest signal, or has stopped being numbers.
    pub fn fastest_cell(&self) -> usize {
        let row_speed = |row: usize| self.stored[row + 1].signal_speed;
        let row = (0..self.layout.rows()).max_by(|&a, &b| row_speed(a).total_cmp(&row_speed(b))).unwrap_or(0);
        let speed = |cell: usize| self.settings.signal_speed(self.stored_cell(cell)).abs();
        self.layout.cells_in(row).max_by(|&a, &b| speed(a).total_cmp(&speed(b))).unwrap_or(0)
    }

    pub fn check_stability(&self, forcing: Forcing) -> Result<()> {
        if self.signal_speed() <= FASTEST_SIGNAL {
            return Ok(());
        }
        let cell = self.fastest_cell();
        let ([x, y], water) = (forcing.model.cells.centre(cell), self.cell(cell));
        let problem = format!(
            "the time step has collapsed, under water {:.3e} m deep that moves at {:.3e} m/s. The likely cause is an inflow \
             far too large for its cells, or a cliff in ground without friction. Check the units, spread the inflow, or \
             add roughness. The results so far are kept.",
            water.depth,
            libm::hypotf(water.u, water.v),
        );
        let error = Error::at(format!("the run at {:.2} s, near ({x:.1}, {y:.1})", forcing.end), problem);
        Err(error.with_code(Code::UnstableRun).with_value("time", forcing.end).with_value("x", x).with_value("y", y))
    }
}

impl Surface for Rows {
    fn cell(&self, cell: usize) -> CellState {
        let place = self.layout.place(cell);
        self.state(self.block(place), place.lane)
    }

    fn cells(&self, first: usize, states: &mut [CellState]) {
        let (row, column) = self.locate(first);
        let (own, later) = states.split_at_mut(states.len().min(self.layout.width + 1 - column));
        for (column, state) in (column..).zip(&mut *own) {
            *state = self.state(&self.stored[row].blocks[column / BLOCK], column % BLOCK);
        }
        (first + own.len()..).zip(later).for_each(|(cell, state)| *state = self.cell(cell));
    }

    fn set_bed(&mut self, cell: usize, height: f64) {
        let datum = self.datum;
        let (block, lane) = self.block_mut(cell);
        block.bed[lane] = height as f32 - datum;
    }

    fn set_manning(&mut self, cell: usize, manning: f32) {
        let min_depth = self.settings.min_depth;
        let (block, lane) = self.block_mut(cell);
        block.roughness[lane] = friction::roughness(manning);
        block.drag[lane] = friction::drag(block.roughness[lane], block.depth[lane].max(min_depth));
    }

    fn set_face(&mut self, face: usize, law: FaceLaw) {
        self.specials[face].law = law;
        self.changed_faces.push(face);
    }

    fn face_flow(&self, face: usize) -> f32 {
        self.specials[face].flow()
    }

    fn volume(&self) -> f64 {
        let blocks = self.stored.iter().flat_map(|row| row.blocks.iter().enumerate().map(move |block| (row, block)));
        let depths = blocks.flat_map(|(row, (index, block))| {
            let weights = (0..BLOCK).cycle().map(move |at| f64::from(row.weight(0f32, index * BLOCK + at)));
            block.depth.iter().chain(&block.residual).zip(weights).map(|(&depth, weight)| f64::from(depth) * weight)
        });
        depths.sum::<f64>() * self.unit_area
    }

    fn record(&self, _: RowLayout, recorders: &mut [&mut dyn RowRecorder]) {
        for (row, recorder) in self.stored[1..].iter().zip(recorders) {
            recorder.record(RowView { row, has_changed: true });
        }
    }

    fn datum(&self) -> f32 {
        self.datum
    }
}
