//! What a solver is given for one step, and what it gives back.

use super::{Coupled, Processor, RowLayout, RowRecorder, Surface};
use crate::Error;
use crate::model::{Boundary, BoundaryFace, Model, PumpState, Sources, Structures};

pub struct StepLimit {
    /// The longest stable step (s).
    pub step: f64,
    /// How many shorter steps of its own a cell can take within that, with no great cost.
    pub substeps: f32,
    /// The step (s) that the most demanding cell needs, and that cell, if the step is the shortest so far.
    pub tightest: Option<(f64, usize)>,
}

/// What acts on the water in one step. The boundaries and barriers have been set on their faces already.
#[derive(Clone, Copy)]
pub struct Forcing<'a> {
    pub model: &'a Model,
    /// s
    pub start: f64,
    pub end: f64,
    pub sources: &'a Sources,
    /// For each source: the depth (m) that it gives a cell whose factor is one. The ledger has booked this water.
    pub depths: &'a [f32],
    pub structures: &'a Structures,
}

pub struct Step<'a> {
    pub forcing: Forcing<'a>,
    /// The solver sets their discharges.
    pub pumps: &'a mut [PumpState],
    pub coupled: &'a mut Coupled,
    /// One for each row of the model's [`RowLayout`].
    pub recorders: &'a mut [&'a mut dyn RowRecorder],
    pub processor: &'a mut Processor,
    /// Books a volume (m³) in the ledger under a name: positive into the model, and negative out of it.
    pub book: &'a mut dyn FnMut(&str, f64),
}

#[derive(Debug, Clone, Default)]
pub struct Taken {
    /// The time (s) by which each face's flow was multiplied, after rounding.
    pub applied: f64,
    /// The greatest Courant number of any cell.
    pub courant: f64,
    /// With local time steps: the steps that cells took, summed over the cells.
    pub cell_steps: u64,
    /// Whether the positivity limiter acted, since a cell ran dry.
    pub drained: bool,
    /// Why the run cannot go on after this step.
    pub failure: Option<Error>,
}

impl<'a> Forcing<'a> {
    /// s
    pub fn dt(&self) -> f64 {
        self.end - self.start
    }

    /// Calls `take` with each cell that a source feeds, and that depth (m) times the `factor` for the source's name.
    pub fn each_poured(&self, factor: impl Fn(&str) -> Option<f32>, mut take: impl FnMut(usize, f32)) {
        let sources = self.sources.all.iter().zip(self.depths);
        let factors: Vec<_> = sources.map(|(source, &depth)| factor(&source.name).filter(|_| depth > 0.0)).collect();
        let layout = RowLayout::of(self.model);
        for row in (0..layout.rows()).take_while(|_| factors.iter().any(Option::is_some)) {
            let mut inflows: Vec<_> = self.sources.inflows_in(layout.cells_in(row)).collect();
            inflows.sort_by_key(|(_, source, _)| *source);
            for (cells, source, share) in self.sources.rain_in(layout.cells_in(row)).chain(inflows) {
                let Some(factor) = factors[source] else { continue };
                cells.for_each(|cell| take(cell, self.depths[source] * share * factor));
            }
        }
    }

    /// For each face of a boundary, once the step is taken: the boundary's name, the face, and the depth (m) that it let
    /// into its cell.
    pub(super) fn boundary_depths(
        self,
        surface: &impl Surface,
    ) -> impl Iterator<Item = (&'a str, &'a BoundaryFace, f32)> {
        let ratio = self.dt() as f32 / self.model.grid.cell_size as f32;
        let faces = self.structures.boundaries.iter().flat_map(|one| one.faces.iter().map(move |face| (one, face)));
        faces.map(move |(boundary, face)| {
            let depth = inflow(face, surface) * ratio * (face.width as f32 / self.model.weight(face.cell));
            (&boundary.name[..], face, depth)
        })
    }
}

impl Step<'_> {
    /// Books what crossed the boundaries' faces. `applied` is [`Taken::applied`].
    pub fn book_boundaries(&mut self, surface: &impl Surface, applied: f64) {
        for boundary in &self.forcing.structures.boundaries {
            for flow in boundary_flows(self.forcing.model, boundary, surface) {
                (self.book)(&boundary.name, flow * applied);
            }
        }
    }
}

/// m²/s inwards, in the last step.
fn inflow(face: &BoundaryFace, surface: &(impl Surface + ?Sized)) -> f32 {
    if face.inside_is_low { -surface.face_flow(face.index) } else { surface.face_flow(face.index) }
}

/// The discharges (m³/s) that entered and that left by a boundary in the last step. The second is negative.
pub fn boundary_flows(model: &Model, boundary: &Boundary, surface: &(impl Surface + ?Sized)) -> [f64; 2] {
    let flows =
        boundary.faces.iter().map(|face| f64::from(inflow(face, surface)) * (model.grid.cell_size * face.width));
    flows.fold([0.0; 2], |[entering, leaving], flow| [entering + flow.max(0.0), leaving + flow.min(0.0)])
}
