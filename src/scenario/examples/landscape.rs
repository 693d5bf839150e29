//! Ground and its cover, and the earthworks that shape them: roads and channels.

use std::collections::BTreeMap;

use super::noise::{mix, ramp};
use super::path::{Offset, Path};
use crate::Result;
use crate::formats::write_geotiff;
use crate::geo::{Crs, Grid, Point, Raster};

/// Height of a kerb (m).
const KERB: f64 = 0.14;

/// The codes of land_use.tif, which each scenario.toml names.
#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    Grass = 1,
    Farmland,
    Forest,
    Town,
    Road,
    Building,
    River,
    Lake,
}

#[derive(Clone, Copy)]
pub struct Cell {
    /// The level (m) of the ground, or of the roof on it.
    pub level: f64,
    pub cover: Cover,
    /// Nothing more may be built or planted here.
    pub taken: bool,
    /// The depth (m) of water at the start.
    pub water: f64,
}

impl Cell {
    pub fn new(level: f64, cover: Cover) -> Self {
        Self { level, cover, taken: false, water: 0.0 }
    }

    pub fn taken(level: f64, cover: Cover) -> Self {
        Self { level, cover, taken: true, water: 0.0 }
    }
}

/// A road's cross-section (m).
#[derive(Clone, Copy)]
pub struct Road {
    pub width: f64,
    /// The width of the pavement on each side. It is one kerb's height above the carriageway.
    pub pavement: f64,
    /// How far the road has worn below the land beside it.
    pub sunk: f64,
}

impl Road {
    pub const LANE: Self = Self { width: 4.5, pavement: 0.0, sunk: 0.2 };

    /// From the centre line to the back of the pavement.
    pub fn half_width(&self) -> f64 {
        self.width / 2.0 + self.pavement
    }
}

/// A map whose south-west corner is at (0, 0).
pub struct Landscape {
    pub grid: Grid,
    pub cells: Vec<Cell>,
}

impl Landscape {
    /// Grass and woods. `nature` gives the ground's level (m), and a figure that is positive in woods. Both are smooth
    /// and slow to work out, so they are taken at every other cell and interpolated.
    pub fn new(width: usize, height: usize, cell_size: f64, nature: impl Fn(Point) -> [f64; 2]) -> Self {
        const STRIDE: usize = 2;
        let grid = Grid { width, height, cell_size, west: 0.0, north: height as f64 * cell_size, crs: Crs::default() };
        let knots = Grid {
            width: width / STRIDE + 2,
            height: height / STRIDE + 2,
            cell_size: STRIDE as f64 * cell_size,
            ..grid.clone()
        };
        let samples: Vec<_> = (0..knots.cells()).map(|knot| nature(knots.centre(knot))).collect();
        let interpolate = |cell: usize| {
            let (row, column) = (cell / width, cell % width);
            let [south, east] = [row, column].map(|index| (index % STRIDE) as f64 / STRIDE as f64);
            let knot = row / STRIDE * knots.width + column / STRIDE;
            let [level, woods] = [0, 1].map(|part| {
                let along_row = |knot: usize| mix(samples[knot][part], samples[knot + 1][part], east);
                mix(along_row(knot), along_row(knot + knots.width), south)
            });
            Cell::new(level, if woods > 0.0 { Cover::Forest } else { Cover::Grass })
        };
        Self { cells: (0..grid.cells()).map(interpolate).collect(), grid }
    }

    pub fn files(&self) -> Result<BTreeMap<String, Vec<u8>>> {
        let geotiff = |value: fn(&Cell) -> f32| {
            write_geotiff(&Raster { grid: self.grid.clone(), values: self.cells.iter().map(value).collect() })
        };
        let mut files = BTreeMap::from([
            ("terrain.tif".to_owned(), geotiff(|cell| cell.level as f32)?),
            ("land_use.tif".to_owned(), geotiff(|cell| f32::from(cell.cover as u8))?),
        ]);
        if self.cells.iter().any(|cell| cell.water > 0.0) {
            files.insert("depth.tif".to_owned(), geotiff(|cell| cell.water as f32)?);
        }
        Ok(files)
    }

    /// The cell under a point, or the nearest one on the map.
    pub fn at(&self, [x, y]: Point) -> Cell {
        self.cells[self.row(y) * self.grid.width + self.column(x)]
    }

    fn row(&self, y: f64) -> usize {
        (((self.grid.north - y) / self.grid.cell_size) as usize).min(self.grid.height - 1)
    }

    fn column(&self, x: f64) -> usize {
        ((x / self.grid.cell_size) as usize).min(self.grid.width - 1)
    }

    /// The cells of a square that stretches `reach` (m) each way from a point, with their centres.
    pub fn around(&self, [x, y]: Point, reach: f64) -> Vec<(usize, Point)> {
        let (columns, width) = (self.column(x - reach)..=self.column(x + reach), self.grid.width);
        (self.row(y + reach)..=self.row(y - reach))
            .flat_map(|row| columns.clone().map(move |column| row * width + column))
            .map(|cell| (cell, self.grid.centre(cell)))
            .collect()
    }

    /// The cells that can be reached from a point without leaving those that `belong`.
    pub fn region(&self, from: Point, belong: impl Fn(&Cell) -> bool) -> Vec<usize> {
        let (mut found, mut seen) = (Vec::new(), vec![false; self.cells.len()]);
        let (mut frontier, step) = (vec![from], self.grid.cell_size);
        while let Some([x, y]) = frontier.pop() {
            if let Some(cell) = self.grid.cell_at([x, y]).filter(|&cell| !seen[cell] && belong(&self.cells[cell])) {
                seen[cell] = true;
                found.push(cell);
                frontier.extend([[x - step, y], [x + step, y], [x, y - step], [x, y + step]]);
            }
        }
        found
    }

    /// The cells within `reach` (m) of a path.
    pub fn beside(&self, path: &Path, reach: f64) -> BTreeMap<usize, Offset> {
        let mut found = BTreeMap::<usize, Offset>::new();
        for leg in &path.legs {
            for (cell, centre) in self.around(leg.start.point(leg.length / 2.0, 0.0), leg.length / 2.0 + reach) {
                let offset = leg.offset(centre);
                if offset.distance < reach && found.get(&cell).is_none_or(|known| offset.distance < known.distance) {
                    found.insert(cell, offset);
                }
            }
        }
        found
    }

    /// The ground's level under a path, a cell apart, with its bumps averaged out.
    fn profile(&self, path: &Path) -> Vec<f64> {
        let step = self.grid.cell_size;
        let level = |along: f64| self.at(path.at(along).origin).level;
        let smoothed = |along: f64| (-6..=6).map(|i| level(along + f64::from(i) * step)).sum::<f64>() / 13.0;
        path.stations(step).map(smoothed).collect()
    }

    fn level_on(&self, profile: &[f64], along: f64) -> f64 {
        let station = along / self.grid.cell_size;
        let level = |station: usize| profile[station.min(profile.len() - 1)];
        mix(level(station as usize), level(station as usize + 1), station.fract())
    }

    /// Grades cambered roads into the ground. Where they meet, the nearest carriageway wins.
    pub fn lay_roads(&mut self, roads: &[(&Path, Road)]) {
        let verge = 3.0 + self.grid.cell_size;
        let mut nearest = vec![f64::INFINITY; self.cells.len()];
        let mut graded = self.cells.clone();
        for (path, road) in roads {
            let profile = self.profile(path);
            for (cell, offset) in self.beside(path, road.half_width() + verge) {
                let past_kerb = offset.distance - road.width / 2.0;
                if past_kerb >= nearest[cell] {
                    continue;
                }
                nearest[cell] = past_kerb;
                let (level, ground) = (self.level_on(&profile, offset.along) - road.sunk, self.cells[cell]);
                graded[cell] = if past_kerb < 0.0 {
                    Cell::taken(level - 0.02 * past_kerb, Cover::Road)
                } else if past_kerb < road.pavement {
                    Cell::taken(level + KERB, Cover::Town)
                } else {
                    let share = ramp(0.0, verge, past_kerb - road.pavement);
                    Cell { level: mix(level + KERB, ground.level, share), ..ground }
                };
            }
        }
        self.cells = graded;
    }

    /// Cuts a stream of this `width` and `depth` (m), whose bed never climbs on its way along the path. It starts with
    /// this much `water` (m) over its deepest part.
    pub fn cut_channel(&mut self, path: &Path, width: f64, depth: f64, water: f64) {
        let mut profile = self.profile(path);
        for station in 1..profile.len() {
            profile[station] = profile[station].min(profile[station - 1]);
        }
        let bank_top = width / 2.0 + 2.0 * depth.max(self.grid.cell_size);
        for (cell, offset) in self.beside(path, bank_top) {
            let (bed, ground) = (self.level_on(&profile, offset.along) - depth, self.cells[cell]);
            let level = mix(bed, ground.level, ramp(width / 4.0, bank_top, offset.distance)).min(ground.level);
            let cover = match ground.cover {
                Cover::Road | Cover::Lake => ground.cover,
                _ if offset.distance < width / 2.0 => Cover::River,
                _ => ground.cover,
            };
            let water = (bed + water - level).clamp(0.0, water);
            self.cells[cell] = Cell { water, ..Cell::taken(level, cover) };
        }
    }
}
