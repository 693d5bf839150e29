//! Fields, hedges and trees. The terrain is bare earth: woods show as hummocks, and hedges as the banks they grow on.

use super::landscape::{Cell, Cover, Landscape};
use super::noise::{Random, fractal, ramp, wander};
use super::path::{Frame, norm};
use crate::geo::Point;
use crate::scenario::chance;

/// Height of a hedge's bank (m).
const HEDGE_BANK: f64 = 0.45;

impl Landscape {
    /// Divides free grass into hedged fields, about `size` (m) across and in line with `frame`, at the places and
    /// levels that `is_farmed` accepts.
    pub fn enclose_fields(&mut self, frame: Frame, size: f64, is_farmed: impl Fn(Point, f64) -> bool) {
        let hedge_width = 1.5 * self.grid.cell_size / size;
        for (index, cell) in self.cells.iter_mut().enumerate() {
            let centre = self.grid.centre(index);
            if cell.taken || cell.cover != Cover::Grass || !is_farmed(centre, cell.level) {
                continue;
            }
            let [ahead, left] = frame.measure(wander(centre, 3.0 * size, 0.25 * size)).map(|metres| metres / size);
            // Each strip of fields has its own spacing and stagger.
            let strip = ahead.floor();
            let stretch = 0.6 + 0.6 * chance(&[strip as i64]);
            let across = left * stretch + chance(&[strip as i64, 1]);
            let field = across.floor();
            if ahead - strip < hedge_width || across - field < hedge_width * stretch {
                if fractal(centre, 0.3 * size, 1) > -0.55 {
                    *cell = Cell::new(cell.level + HEDGE_BANK, Cover::Forest);
                }
            } else if chance(&[strip as i64, field as i64, 2]) < 0.55 {
                cell.cover = Cover::Farmland;
            }
        }
    }

    /// Roughens the floor of the woods.
    pub fn roughen_woods(&mut self) {
        let size = 3.5 * self.grid.cell_size;
        for (index, cell) in self.cells.iter_mut().enumerate().filter(|(_, cell)| cell.cover == Cover::Forest) {
            cell.level += 0.07 * size * fractal(self.grid.centre(index), size, 1);
        }
    }

    /// Tries `count` spots over the map, and plants a tree on free grass with the probability that `density` gives.
    pub fn scatter_trees(&mut self, random: &mut Random, count: usize, density: impl Fn(Point) -> f64) {
        for _ in 0..count {
            let spot = [random.between(0.0, self.grid.east()), random.between(0.0, self.grid.north)];
            if self.at(spot).cover == Cover::Grass && random.hits(density(spot)) {
                self.plant_tree(spot, random.between(1.5, 3.5) + 0.6 * self.grid.cell_size);
            }
        }
    }

    pub fn plant_tree(&mut self, spot: Point, radius: f64) {
        for (index, [x, y]) in self.around(spot, radius) {
            let (cell, distance) = (&mut self.cells[index], norm([x - spot[0], y - spot[1]]));
            if distance < radius && matches!(cell.cover, Cover::Grass | Cover::Farmland) {
                *cell = Cell::taken(cell.level + 0.4 * ramp(radius, 0.0, distance), Cover::Forest);
            }
        }
    }
}
