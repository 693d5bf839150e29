//! Transport in a network. Each cell is well mixed, and the links advect and disperse between cells, implicitly.

use super::{Network, Water};

/// One substance, through the step that the water has just taken.
pub struct Mixture {
    /// Each cell's mass at the start of the step, plus its sources. The solve replaces that with the mass at the end.
    pub masses: Vec<f64>,
    /// The water (m³) that left each cell other than by a link.
    pub drained: Vec<f64>,
    /// An input for the water that a fixed-level cell takes from outside, and an output for every other cell.
    pub concentrations: Vec<f64>,
    /// m²/s
    pub dispersion: f64,
}

impl Network {
    /// `moved` is the water (m³) that each link carried in `dt` (s). Returns the mass that each fixed-level cell took from outside.
    pub fn mix(&mut self, water: &Water, moved: &[f64], mixture: &mut Mixture, dt: f64) -> Vec<f64> {
        let Mixture { masses, drained, concentrations, dispersion } = mixture;
        let mut sides = masses.clone();
        self.matrix.clear();
        let rates: Vec<_> = (0..self.links.len())
            .map(|index| {
                let is_open =
                    !self.links[index].ends.iter().any(|&cell| self.cells[cell].is_held) && !self.links[index].has_flap;
                let wetted = self.wetted(water, index).filter(|_| is_open);
                // Taking the upstream cell's value disperses by itself, as much as half the flow would (Spalding 1972).
                let spread = wetted.map_or(0.0, |wetted| *dispersion * wetted.area / wetted.length * dt);
                [moved[index], -moved[index]].map(|moved| moved.max(0.0) + (spread - 0.5 * moved.abs()).max(0.0))
            })
            .collect();
        for (index, (link, &rates)) in self.links.iter().zip(&rates).enumerate() {
            self.matrix.exchange(index, link.ends, rates);
            for end in (0..2).filter(|&end| self.cells[link.ends[end]].is_held) {
                sides[link.ends[1 - end]] += rates[end] * concentrations[link.ends[end]];
            }
        }
        for (index, drained) in drained.iter().enumerate() {
            *self.matrix.diagonal(index) += water.volumes[index].max(0.0) + drained + 1e-12;
        }
        self.matrix.solve(&mut sides, |_| 0.0);
        let free = concentrations.iter_mut().zip(sides).zip(&self.cells).filter(|(_, cell)| !cell.is_held);
        free.for_each(|((concentration, found), _)| *concentration = found);

        for (link, rates) in self.links.iter().zip(rates) {
            let carried = rates[0] * concentrations[link.ends[0]] - rates[1] * concentrations[link.ends[1]];
            masses[link.ends[0]] -= carried;
            masses[link.ends[1]] += carried;
        }
        let supplied = self.cells.iter().enumerate().map(|(index, cell)| {
            let mass = concentrations[index] * water.volumes[index].max(0.0);
            let unexplained =
                mass + concentrations[index] * drained[index] - std::mem::replace(&mut masses[index], mass);
            if cell.is_held { unexplained } else { 0.0 }
        });
        supplied.collect()
    }
}
