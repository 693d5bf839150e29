//! What the transport knows of one cell. A quantity that the model lacks reads as zero.

use super::Transport;

pub struct PollutantReading {
    /// kg/m³: now, and the greatest so far.
    pub concentration: f32,
    pub peak: f32,
    /// When it first passed its threshold (s).
    pub arrival: Option<f32>,
    /// On the ground (kg/m²).
    pub deposited: f32,
}

impl Transport {
    pub fn pollutant(&self, index: usize, cell: usize) -> PollutantReading {
        let own = &self.scalars.pollutants[index];
        let [concentration, peak, arrival, deposited] =
            [own.water, own.peak, own.arrival, own.ground].map(|plane| self.get(plane, cell));
        PollutantReading { concentration, peak, arrival: (arrival >= 0.0).then_some(arrival), deposited }
    }

    /// m, since the start.
    pub fn bed_change(&self, cell: usize) -> f32 {
        self.scalars.bed.as_ref().map_or(0.0, |bed| self.get(bed.change, cell))
    }

    /// The share of the water's volume that is grains.
    pub fn sediment(&self, cell: usize) -> f32 {
        let (stored, column) = self.at(cell);
        self.scalars.bed.as_ref().map_or(0.0, |bed| bed.concentration(0f32, stored, column))
    }

    /// The geometric mean diameter (m) at the bed's surface, if any loose ground is left.
    pub fn grain_size(&self, cell: usize) -> Option<f32> {
        let (stored, column) = self.at(cell);
        let bed = self.scalars.bed.as_ref().filter(|bed| bed.loose(0f32, stored, column) > 0.0)?;
        Some(libm::exp2f(bed.log_diameter(&bed.surface(0f32, stored, column)[0])))
    }

    /// The pressure on the bed beyond the hydrostatic, as a head (m).
    pub fn excess_head(&self, cell: usize) -> f32 {
        self.scalars.pressure.map_or(0.0, |pressure| self.get(pressure.head, cell))
    }

    /// If the bed can move: the highest level (m) that the water has had, above the solver's datum.
    /// It is the lowest `f32` while the cell has stayed dry.
    pub fn peak_level(&self, cell: usize) -> Option<f32> {
        Some(self.get(self.scalars.bed.as_ref()?.peak_level, cell))
    }
}
