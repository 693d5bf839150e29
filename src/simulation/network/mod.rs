//! The scenario's network of storage cells. It is either the whole model, with the ground divided into cells, or the
//! culverts and drains of a two-dimensional one, whose ends are ports on the ground.
//!
//! Either way the solver's rows keep the ground's water between steps, so all that reads or adds to them works as ever.

mod cells;
mod crossings;
mod division;
mod draft;
mod laws;
mod links;
mod pool;
mod ports;
mod records;
mod report;
mod route;
mod surface;

use std::collections::BTreeSet;

pub use pool::Pool;
pub use records::{NetworkRow, Tally};
pub use report::{CellRow, LinkRow, NetworkReport, NetworkSummary};

use self::draft::Draft;
use self::surface::Surface;
use super::site::Site;
use super::stages::Stages;
use super::works::Works;
use crate::Result;
use crate::formats::Series;
use crate::geo::Point;
use crate::scenario::{Limits, Scenario};
use crate::solver::Solver;
use crate::solver::network::Network;

/// The level (m) of the outside, and of a free outfall: below any ground.
const FAR_BELOW: f64 = -1e5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// One of the scenario's, at a point.
    Point,
    /// A part of the ground, in the cell model.
    Ground,
    /// The ground around the end of a link, in a two-dimensional model.
    Port,
    /// Where water goes that leaves by a rating, an overflow or a pump.
    Outside,
    /// What lies beyond the terrain, whose water the boundaries book.
    Outline,
}

/// What a cell is in the scenario.
pub struct Place {
    pub name: String,
    pub kind: Kind,
    pub at: Point,
    /// Its entry in `[[cell]]`.
    entry: Option<usize>,
    level: Option<Series>,
    discharge: Option<Series>,
    /// The solver's cell whose rain it takes, and over what area (m²).
    catchment: Option<(usize, f64)>,
    /// The level (m) of the highest crown among its pipes.
    pub crown: Option<f64>,
}

impl Place {
    fn is_beyond(&self) -> bool {
        matches!(self.kind, Kind::Outside | Kind::Outline)
    }
}

/// What a link is in the scenario.
struct Way {
    name: String,
    /// The list that it is in, or else what made it.
    list: &'static str,
    /// Such as "weir".
    kind: &'static str,
    points: [Point; 2],
}

pub struct Drainage {
    pub network: Network,
    pub places: Vec<Place>,
    ways: Vec<Way>,
    /// The cells whose water is in the solver's rows.
    pub pools: Vec<Pool>,
    /// In the cell model.
    surface: Option<Surface>,
    /// The longest step (s), if the scenario gives one.
    step: Option<f64>,
    /// The area (m²) of a solver's cell of weight one.
    unit_area: f64,
}

impl Scenario {
    pub(super) fn has_network(&self) -> bool {
        let lists = [self.cell.len(), self.link.len(), self.culvert.len(), self.inlet.len()];
        self.is_cell_model() || lists != [0; 4]
    }
}

impl Drainage {
    /// Call it once the solver has its first water.
    #[inline(never)]
    pub(super) fn new(site: &Site, works: &Stages<Works>, solver: &mut Solver) -> Result<(Box<Self>, Box<Tally>)> {
        let (inputs, scenario) = (site.inputs, site.inputs.scenario);
        let step = scenario.network.as_ref().and_then(|network| network.step).map(|step| step.0);
        let step = inputs.optional("network.step", step, Limits((scenario.duration.0 / 1e8).max(1e-3), 1e9, "s"))?;
        let walls: BTreeSet<_> = works.all().flat_map(|works| works.barriers.faces()).collect();
        let mut draft = Draft::new(site);
        if scenario.is_cell_model() {
            draft.divide(&walls)?;
        }
        draft.add_cells()?;
        draft.add_links()?;
        let surface = scenario.is_cell_model().then(|| Surface::new(&mut draft, works, &walls, solver));
        if surface.is_none() {
            draft.grow_ports(&walls);
        }
        draft.finish(surface, step, solver)
    }

    pub fn is_cell_model(&self) -> bool {
        self.surface.is_some()
    }

    /// The cell that a cell of the grid is part of, in the cell model.
    pub fn owner(&self, cell: usize) -> Option<usize> {
        self.surface.as_ref()?.owner(cell)
    }

    /// The names of the cells through which water can enter.
    pub(super) fn waters(&self) -> impl Iterator<Item = &String> {
        let fed = self.places.iter().filter(|place| place.level.is_some() || place.discharge.is_some());
        fed.map(|place| &place.name)
    }

    /// When a step from `time` must end (s), in a run of this `duration`.
    #[inline(never)]
    pub(super) fn next_time(&self, time: f64, duration: f64) -> f64 {
        let series = self.places.iter().flat_map(|place| place.level.iter().chain(&place.discharge));
        let step = self.step.unwrap_or((duration / 1000.0).min(60.0).max(duration / 1e6));
        // On multiples of the step, so that rounding leaves no sliver before a row.
        let next = ((time / step + 1e-6).floor() + 1.0) * step;
        series.map(|series| series.next_time(time)).fold((next * 1e9).round() / 1e9, f64::min)
    }

    /// The water (m³) that is not in the solver's rows.
    #[inline(never)]
    pub(super) fn stored(&self, tally: &Tally) -> f64 {
        let cells = self.places.iter().zip(&tally.water.volumes);
        cells.filter(|(place, _)| place.kind == Kind::Point).map(|(_, volume)| volume).sum()
    }
}
