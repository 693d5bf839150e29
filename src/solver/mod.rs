//! Solvers advance the water by one step. They know a model, but no files, no schedule and no wall clock.
//!
//! Callers see a solver only through [`Solver`] and [`Surface`]. How it stores its water is its own affair: the three here
//! share the private `rows`, and the sediment, pollutants and drains that are [`Coupled`] to those.

mod cells;
mod coupled;
mod faces;
mod losses;
mod mesh;
mod network;
mod numerics;
mod raster;
mod recording;
mod row;
mod row_fields;
mod row_work;
mod rows;
mod step;
mod strip;
mod surface;
mod threads;
mod transport;
mod update;

pub use coupled::{Coupled, CoupledState};
pub use faces::FaceLaw;
use faces::SpecialFace;
pub use network::Drainage;
pub use recording::{BATCH, Batch, Lanes, Place, RowLayout, RowRecorder, RowView, Upcoming};
use row::{BLOCK, Block, Cell, Field, Row, WALL};
use row_work::RowWork;
use rows::{Rows, Shared};
pub use step::{Forcing, Step, StepLimit, Taken, boundary_flows};
pub use surface::{CellState, Fields, Surface};
pub use threads::Processor;
use threads::ThreadPool;
pub use transport::{Balance, Transport};

use crate::Result;
use crate::model::{InitialState, Method, Model, Numerics, Platform};

/// A faster signal (m/s) means that the run has gone wrong: the deepest ocean's is 660.
const FASTEST_SIGNAL: f32 = 2000.0;

/// A thread with fewer cells than this to visit costs more than it saves.
const LEAST_WORK: usize = 2_500;

pub trait Solver {
    fn surface(&self) -> &dyn Surface;
    fn surface_mut(&mut self) -> &mut dyn Surface;

    /// Advances the water. The solver pours on the step's sources, applies the laws of the special faces, runs the pumps,
    /// books all other water that enters or leaves, and shows the result to the recorders. After an error the step
    /// does not count, and the run stops.
    fn step(&mut self, step: &mut Step) -> Result<Taken>;

    /// How long the coming step may be for stability. An implicit solver keeps this default, of no limit.
    /// `shortest` (s) is the shortest step that any cell has needed so far.
    fn step_limit(&mut self, _: &mut Processor, _shortest: f64) -> StepLimit {
        StepLimit { step: f64::INFINITY, substeps: 1.0, tightest: None }
    }

    /// How far (m) a wave may travel from a cell in one step, at a Courant number of one.
    fn reach(&self, _cell: usize) -> f32 {
        f32::INFINITY
    }
}

/// A solver in its initial state, with whatever of the model is coupled to it.
pub type Started = (Box<dyn Solver>, Coupled);

pub type Constructor = fn(&Model, &InitialState) -> Result<Started>;

/// Every solver, with the name that `[solver] mesh` gives it.
pub fn for_method(method: Method) -> (&'static str, Constructor) {
    match method {
        Method::Raster => ("raster", raster::start),
        Method::Triangles => ("triangles", mesh::start),
        Method::Cells => ("cells", cells::start),
    }
}

/// What a model must know of these solvers, on a device with memory for `most_cells`.
pub fn platform(most_cells: usize) -> Platform {
    Platform { most_cells, transport_bytes: transport::bytes_a_cell, begins_group: mesh::begins_block }
}
