//! Buildings, raised in the terrain as a lidar survey would see them.

use std::ops::Range;

use super::landscape::{Cell, Cover, Landscape};
use super::noise::Random;
use super::path::{Frame, Path, norm};

/// A box under a roof whose ridge runs along its length (m).
#[derive(Clone, Copy)]
pub struct Building {
    pub length: f64,
    pub width: f64,
    pub eaves: f64,
    /// The roof's rise over run; 0 is flat.
    pub pitch: f64,
}

/// How houses stand along a street.
#[derive(Clone)]
pub struct Frontage {
    /// From the street's centre line to their fronts (m).
    pub setback: Range<f64>,
    /// Between neighbours (m).
    pub gap: Range<f64>,
    /// Their size, as a multiple of a cottage's.
    pub scale: f64,
}

impl Landscape {
    /// The cells of a rectangle centred on `site`, each with its distance (m) from the long axis.
    fn footprint(&self, site: Frame, length: f64, width: f64) -> Vec<(usize, f64)> {
        let inside = |(cell, centre)| {
            let [ahead, left] = site.measure(centre).map(f64::abs);
            (ahead < length / 2.0 && left < width / 2.0).then_some((cell, left))
        };
        self.around(site.origin, norm([length, width]) / 2.0).into_iter().filter_map(inside).collect()
    }

    /// Sets the land cover of the cells in a rectangle that are still free.
    pub fn lay_yard(&mut self, site: Frame, length: f64, width: f64, cover: Cover) {
        for (cell, _) in self.footprint(site, length, width) {
            if !self.cells[cell].taken {
                self.cells[cell].cover = cover;
            }
        }
    }

    /// Raises a building on the level `floor` (m). Where two overlap, the higher roof shows.
    pub fn build(&mut self, site: Frame, floor: f64, building: Building) {
        for (cell, from_ridge) in self.footprint(site, building.length, building.width) {
            let roof = floor + building.eaves + building.pitch * (building.width / 2.0 - from_ridge);
            self.cells[cell] = Cell::taken(roof.max(self.cells[cell].level), Cover::Building);
        }
    }

    /// A nave, transepts and a west tower in a churchyard. A village's has a `scale` of 1.
    pub fn build_church(&mut self, site: Frame, scale: f64) {
        let floor = self.at(site.origin).level;
        let part = |length: f64, width: f64, eaves: f64, pitch| Building {
            length: length * scale,
            width: width * scale,
            eaves: eaves * scale,
            pitch,
        };
        self.lay_yard(site, 42.0 * scale, 30.0 * scale, Cover::Grass);
        self.build(site, floor, part(26.0, 9.0, 7.0, 1.0));
        self.build(site.moved(5.0 * scale, 0.0).turned(), floor, part(19.0, 7.0, 7.0, 1.0));
        self.build(site.moved(-15.0 * scale, 0.0), floor, part(7.0, 7.0, 18.0, 0.0));
        for (cell, _) in self.footprint(site, 42.0 * scale, 30.0 * scale) {
            self.cells[cell].taken = true;
        }
    }

    /// Lines both sides of a `stretch` (m) of a street with houses, wherever there is room.
    pub fn line_with_houses(&mut self, random: &mut Random, street: &Path, stretch: Range<f64>, frontage: &Frontage) {
        for side in [-1.0, 1.0] {
            let mut along = stretch.start;
            while along < stretch.end.min(street.length) {
                let house = Building {
                    length: frontage.scale * random.between(8.5, 15.0),
                    width: frontage.scale * random.between(6.5, 8.5),
                    eaves: frontage.scale * random.between(3.5, 6.0),
                    pitch: random.between(0.6, 0.9),
                };
                let setback = random.between(frontage.setback.start, frontage.setback.end);
                let site = street.at(along + house.length / 2.0).moved(0.0, side * (setback + house.width / 2.0));
                along += if self.fits(site, house) {
                    self.build_house(random, site, side, house);
                    house.length + random.between(frontage.gap.start, frontage.gap.end)
                } else {
                    2.0
                };
            }
        }
    }

    fn fits(&self, site: Frame, building: Building) -> bool {
        self.grid.cell_at(site.origin).is_some()
            && self.footprint(site, building.length, building.width).iter().all(|&(cell, _)| !self.cells[cell].taken)
    }

    /// A house in its yard, some with a wing at the back, which is to the left if `back` is 1 and the right if -1.
    fn build_house(&mut self, random: &mut Random, site: Frame, back: f64, house: Building) {
        let floor = self.at(site.origin).level;
        let wing = Building { length: random.between(0.5, 0.9) * house.width, width: 0.7 * house.width, ..house };
        let end = if random.hits(0.5) { 0.5 } else { -0.5 };
        let wing_site =
            site.moved(end * (house.length - wing.width), back * (house.width + wing.length) / 2.0).turned();
        if random.hits(0.45) && self.fits(wing_site, wing) {
            self.build(wing_site, floor, wing);
        }
        self.lay_yard(site, house.length + 5.0, house.width + 6.0, Cover::Town);
        self.build(site, floor, house);
    }
}
