//! Transported scalars, and the bed that they move. Each step follows the water's, and uses its fluxes.

mod advection;
mod balance;
mod bed;
mod bed_load;
mod exchange;
pub(super) mod flows;
mod granular;
mod passes;
mod pollutant;
mod pressure;
mod readings;
mod scalars;
mod stencil;
mod step;
mod supply;

use std::ops::Range;

use advection::{MOST_DIFFUSION, SCRATCH_PLANES};
pub use balance::{Balance, MassAccount, MassLedger};
pub use scalars::{Concentration, bytes_a_cell};
use scalars::{PlaneNames, Scalars};
pub use stencil::Stencil;

use super::strip::Strip;
use super::{BLOCK, Field, Fields, Place, RowLayout, Rows, Surface, WALL};
use crate::model::transport::{self, MAX_FRACTIONS};
use crate::model::{InitialState, Model};
use crate::physics::lanes::Real;

/// The most passes of diffusion in one step, so that a step stays short.
const MOST_DIFFUSIONS: f32 = 32.0;

/// A row's sum, kept lane by lane so that its order is the same at any lane width.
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

pub struct Transport {
    pub ledger: MassLedger,
    /// The longest step (s) that diffusion allows.
    pub longest_step: f64,
    scalars: Scalars,
    layout: RowLayout,
    /// A strip for each stored row. Only `stored` outlasts a step.
    stored: Vec<Strip>,
    scratch: Vec<Strip>,
    spare: Vec<Strip>,
    /// The blocks of each row that have had water or a change of bed; and those with their neighbours.
    reached: Vec<Range<usize>>,
    spans: Vec<Range<usize>>,
}

impl Transport {
    /// It also has the `rows` keep their fluxes.
    pub(super) fn new(model: &Model, given: &transport::Transport, initial: &InitialState, rows: &mut Rows) -> Self {
        let (scalars, count, blocks) = (Scalars::new(&given.materials), rows.stored.len(), rows.layout.batches());
        let mut first = Strip::new(scalars.names.0.len(), blocks);
        scalars.pollutants.iter().for_each(|pollutant| first.plane_mut(pollutant.arrival).fill(-1.0));
        let mut stored = vec![first; count];
        for (row, stored) in rows.stored.iter_mut().zip(&mut stored) {
            row.flows = Strip::new(flows::PLANES, blocks);
            row.flows.plane_mut(flows::BED).fill(WALL);
            if let Some(bed) = &scalars.bed {
                stored.plane_mut(bed.peak_level).fill(f32::MIN);
                (0..blocks * BLOCK).for_each(|column| bed.note_level(0f32, row, stored, column));
            }
            scalars.pressure.iter().for_each(|pressure| pressure.start(row, stored, &rows.settings));
        }
        for (pollutant, values) in scalars.pollutants.iter().zip(&initial.concentrations) {
            for (cell, &value) in
                values.iter().enumerate().filter(|&(cell, value)| *value > 0.0 && rows.cell(cell).depth > 0.0)
            {
                let (row, column) = rows.locate(cell);
                stored[row].set(pollutant.water, column, value);
                pollutant.record(&mut stored[row], column, rows.cell(cell).depth, model.recording.flood_depth, 0.0);
            }
        }
        for (bed, (cell, &thickness)) in scalars.bed.iter().cycle().zip(initial.erodible.iter().enumerate()) {
            let (row, column) = rows.locate(cell);
            bed.lay(&mut stored[row], column, thickness);
        }

        let (size, strips) = (rows.settings.cell_size, |planes| vec![Strip::new(planes, blocks); count]);
        let diffusion = scalars.concentrations.iter().fold(0f32, |most, one| most.max(one.diffusion));
        let mut transport = Self {
            ledger: MassLedger::default(),
            longest_step: (MOST_DIFFUSIONS * MOST_DIFFUSION * size * size / diffusion).into(),
            scratch: strips(SCRATCH_PLANES),
            spare: strips(scalars.spare_planes()),
            reached: vec![0..0; count],
            spans: vec![0..0; count],
            layout: rows.layout,
            scalars,
            stored,
        };
        let account = |index| MassAccount { initial: transport.in_water(model, rows, index), ..MassAccount::default() };
        transport.ledger.accounts = (0..given.substances.len()).map(account).collect();
        transport
    }

    pub(super) fn concentrations(&self) -> &[Concentration] {
        &self.scalars.concentrations
    }

    /// The strip and column of a cell of the terrain.
    fn at(&self, cell: usize) -> (&Strip, usize) {
        (&self.stored[cell / self.layout.width + 1], cell % self.layout.width + 1)
    }

    fn at_mut(&mut self, cell: usize) -> (&mut Strip, usize) {
        (&mut self.stored[cell / self.layout.width + 1], cell % self.layout.width + 1)
    }

    fn get(&self, plane: usize, cell: usize) -> f32 {
        let (stored, column) = self.at(cell);
        stored.get(0f32, plane, column)
    }

    fn add(&mut self, plane: usize, cell: usize, change: f32) {
        let (stored, column) = self.at_mut(cell);
        stored.add(plane, column, change, 0.0);
    }

    /// The value with its residual, for a plane that has one.
    pub(super) fn exactly(&self, plane: usize, cell: usize) -> f64 {
        f64::from(self.get(plane, cell)) + f64::from(self.get(plane + 1, cell))
    }

    pub(super) fn set_exactly(&mut self, plane: usize, cell: usize, value: f64) {
        let (stored, column) = self.at_mut(cell);
        stored.set(plane, column, value as f32);
        stored.set(plane + 1, column, (value - f64::from(value as f32)) as f32);
    }

    /// Adds a `thickness` (m) to a bed of one fraction, or takes what it has of that. Returns what it gained.
    pub(super) fn raise(&mut self, rows: &mut Rows, cell: usize, thickness: f32) -> f32 {
        let (Some(bed), (row, column)) = (&self.scalars.bed, rows.locate(cell)) else { return 0.0 };
        let gain = thickness.max(-bed.surface(0f32, &self.stored[row], column)[1][0]);
        bed.raise(&mut rows.stored[row], &mut self.stored[row], column, &[gain; MAX_FRACTIONS]);
        gain
    }
}

impl Fields for Transport {
    fn fields(&self) -> Vec<(String, usize)> {
        self.scalars.names.0.iter().map(|name| (name.clone(), self.layout.count)).collect()
    }

    fn field(&self, plane: usize) -> Vec<f32> {
        let value = |Place { row, batch, lane }| self.stored[row + 1].block(plane, batch)[lane];
        self.layout.places().map(value).collect()
    }

    fn set_field(&mut self, plane: usize, values: &[f32]) {
        for (Place { row, batch, lane }, &value) in self.layout.places().zip(values) {
            self.stored[row + 1].set(plane, batch * BLOCK + lane, value);
        }
    }
}
