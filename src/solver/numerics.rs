//! The signal speeds that follow from the model's numerical settings.

use super::row::Cell;
use super::update;
use crate::model::Numerics;
use crate::physics::GRAVITY;
use crate::physics::lanes::Real;

impl Numerics {
    pub(super) fn mixes_or_turns(&self) -> bool {
        self.coriolis != 0.0 || !self.viscosity.is_zero()
    }

    /// What viscosity adds to the signal speed (m/s): explicit diffusion needs ν dt / dx² ≤ 1/4.
    #[inline(always)]
    pub(super) fn mixing_speed<R: Real>(&self, cell: Cell<R>, cell_size: R) -> R {
        self.viscosity.at(cell.depth, cell.u * cell.u + cell.v * cell.v, cell.drag) * (cell_size.splat(4.0) / cell_size)
    }

    /// The g in the signal speed's √(g h). It is larger with no predictor, since a wave then counts once for each axis.
    pub(super) fn wave_gravity(&self) -> f32 {
        if self.limiter.is_some() { GRAVITY } else { 4.0 * GRAVITY }
    }

    /// The raster's signal speed (m/s), and more for viscosity. A step may last the cell size over this.
    pub(super) fn signal_speed(&self, cell: Cell<f32>) -> f32 {
        let speed = update::signal_speed(cell, cell.u.abs() + cell.v.abs(), self.cell_size, self.wave_gravity());
        if cell.depth <= self.min_depth { 0.0 } else { speed + self.mixing_speed(cell, self.cell_size) }
    }
}
