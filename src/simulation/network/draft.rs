//! A network while it is being put together.

use std::collections::BTreeMap;

use super::ports::Port;
use super::surface::Surface;
use super::{Drainage, FAR_BELOW, Kind, Place, Pool, Tally, Way};
use crate::Result;
use crate::geo::Point;
use crate::physics::curve::Curve;
use crate::physics::links::Law;
use crate::physics::section::Section;
use crate::simulation::site::Site;
use crate::solver::Solver;
use crate::solver::network::{Cell, Link, Network};

pub(super) struct Draft<'a> {
    pub site: &'a Site<'a>,
    pub cells: Vec<Cell>,
    pub places: Vec<Place>,
    /// Each cell's first level (m), if it is given.
    pub levels: Vec<Option<f64>>,
    pub links: Vec<Link>,
    pub ways: Vec<Way>,
    pub pools: Vec<Pool>,
    /// The scenario's own cells.
    pub named: BTreeMap<String, usize>,
    /// In the cell model: the cell that each of the grid's belongs to.
    pub owners: Vec<u32>,
    /// Otherwise: by the solver's cell at its middle.
    pub ports: BTreeMap<usize, Port>,
}

/// A cell that holds nothing.
pub(super) fn no_storage(bottom: f64) -> Curve {
    Curve(vec![[bottom, 0.0], [bottom + 1.0, 0.0]])
}

impl<'a> Draft<'a> {
    pub fn new(site: &'a Site) -> Self {
        let (cells, places, levels, links, ways, pools, named, owners, ports) = Default::default();
        Self { site, cells, places, levels, links, ways, pools, named, owners, ports }
    }

    pub fn add_cell(&mut self, name: String, kind: Kind, at: Point, storage: Curve) -> usize {
        let (entry, level, discharge, catchment, crown) = Default::default();
        let place = Place { name, kind, at, entry, level, discharge, catchment, crown };
        self.cells.push(Cell { storage, is_held: place.is_beyond() });
        self.levels.push(place.is_beyond().then_some(FAR_BELOW));
        self.places.push(place);
        self.cells.len() - 1
    }

    /// A cell whose water is that of these `members` of the solver's.
    pub fn add_pool(&mut self, name: String, kind: Kind, at: Point, members: Vec<usize>) -> usize {
        let bottom = members.iter().map(|&cell| (self.site.bed)(cell)).fold(f64::INFINITY, f64::min);
        self.pools.push(Pool::new(self.cells.len(), members));
        self.add_cell(name, kind, at, no_storage(bottom))
    }

    pub fn add_link(&mut self, link: Link, way: Way) -> usize {
        self.links.push(link);
        self.ways.push(way);
        self.links.len() - 1
    }

    /// A link that nothing in the scenario's lists stands for.
    pub fn join(&mut self, ends: [usize; 2], law: Law, kind: &'static str) -> usize {
        let [from, to] = ends.map(|cell| &self.places[cell]);
        let name = if to.is_beyond() { format!("{} out", from.name) } else { format!("{} to {}", from.name, to.name) };
        let way = Way { name, list: "", kind, points: [from.at, to.at] };
        self.add_link(Link { ends, law, share: 1.0, has_flap: false }, way)
    }

    /// A way out of the model. The ledger books it under this `name`.
    pub fn add_exit(&mut self, cell: usize, name: String, law: Law, kind: &'static str) -> usize {
        let beyond = if kind == "edge" { Kind::Outline } else { Kind::Outside };
        let outside = self.add_cell(name, beyond, self.places[cell].at, no_storage(FAR_BELOW));
        self.join([cell, outside], law, kind)
    }

    /// Each cell at a point also holds the nearer half of its channels and pipes, as if their water were level with its own.
    fn share_out_reaches(&mut self) {
        let mut halves: BTreeMap<usize, Vec<(Section, f64, f64)>> = BTreeMap::new();
        for (link, reach) in self.links.iter().filter_map(|link| Some((link, link.law.reach()?))) {
            for (&cell, invert) in link.ends.iter().zip(reach.inverts) {
                let (place, crown) = (&mut self.places[cell], invert + reach.section.height());
                if place.kind == Kind::Point && crown.is_finite() {
                    place.crown = Some(place.crown.map_or(crown, |highest| highest.max(crown)));
                }
                if place.kind == Kind::Point && !self.cells[cell].is_held {
                    let invert = invert.max(self.cells[cell].bottom());
                    halves.entry(cell).or_default().push((reach.section, invert, 0.5 * reach.length * link.share));
                }
            }
        }
        for (cell, halves) in halves {
            let own = &self.cells[cell].storage;
            let mut levels: Vec<_> = own.0.iter().map(|row| row[0]).collect();
            for &(section, invert, _) in &halves {
                let depth = |step: u32| match section.height() {
                    f64::INFINITY => 0.05 * f64::from(step * step),
                    height => height * f64::from(step) / 16.0,
                };
                levels.extend((0..=17).map(|step| invert + depth(step)));
            }
            levels.sort_by(f64::total_cmp);
            levels.dedup_by(|next, kept| *next - *kept < 1e-6);
            let held = |level: f64| {
                halves.iter().map(|(section, invert, length)| length * section.area(level - invert)).sum::<f64>()
            };
            self.cells[cell].storage =
                Curve(levels.into_iter().map(|level| [level, own.at(level) + held(level)]).collect());
        }
    }

    pub fn finish(
        mut self,
        surface: Option<Surface>,
        step: Option<f64>,
        solver: &mut Solver,
    ) -> Result<(Box<Drainage>, Box<Tally>)> {
        self.share_out_reaches();
        let unit_area = self.site.grid.cell_area();
        for pool in &mut self.pools {
            let cell = &mut self.cells[pool.cell];
            cell.storage = pool.survey(solver, unit_area);
            if let Some(level) = self.levels[pool.cell] {
                pool.gather(solver, unit_area);
                pool.paint(solver, cell.storage.at(level).max(0.0), &cell.storage, unit_area, None);
            }
            let level = cell.storage.inverse(pool.gather(solver, unit_area).volume);
            self.levels[pool.cell].get_or_insert(level);
        }
        let levels = self.levels.iter().zip(&self.cells).map(|(level, cell)| level.unwrap_or(cell.bottom())).collect();
        let Self { site, cells, links, places, ways, pools, .. } = self;
        let network = Network::new(cells, links).ok_or_else(|| {
            site.inputs
                .error("link", "the links join too many distant cells to be solved. Join each cell to its neighbours.")
        })?;
        let water = network.filled(levels);
        let drainage = Drainage { network, places, ways, pools, surface, step, unit_area };
        let tally = Tally::new(&drainage, water);
        Ok((Box::new(drainage), Box::new(tally)))
    }
}
