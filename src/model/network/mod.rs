//! A network of storage cells and links. It is either the whole model, with the ground divided into cells, or the culverts
//! and drains of a two-dimensional one, whose ends are ports on the ground.

mod builder;
mod cells;
mod division;
mod interfaces;
mod laws;
mod links;
mod ports;

use std::collections::BTreeSet;

pub use interfaces::{Crossing, Division, Interface};

use self::builder::Builder;
use super::site::Site;
use super::{Geometry, Method, Structures, Timeline};
use crate::Result;
use crate::formats::Series;
use crate::geo::{FaceId, Point, dot, offset};
use crate::physics::curve::Curve;
use crate::physics::links::LinkLaw;
use crate::scenario::Limits;
use crate::small::full_engine;

/// The level (m) of the outside, and of a free outfall: below any ground.
const FAR_BELOW: f64 = -1e5;

#[derive(Default)]
pub struct Network {
    /// The hydraulics of each cell, and what it is in the scenario.
    pub cells: Vec<Cell>,
    pub nodes: Vec<Node>,
    /// The same for each link.
    pub links: Vec<Link>,
    pub labels: Vec<LinkLabel>,
    /// The cells whose water lies on the ground. Their storage curves are left for the solver to find.
    pub areas: Vec<Area>,
    /// In the cell model.
    pub division: Option<Division>,
    /// The longest step (s), if the scenario gives one.
    step: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct Cell {
    /// Volume (m³) by level (m). It begins at the bottom, with none.
    pub storage: Curve,
    /// Its level is given, and it gains or loses whatever keeps it so.
    pub is_held: bool,
}

#[derive(Debug, Clone)]
pub struct Link {
    /// Two different cells.
    pub ends: [usize; 2],
    pub law: LinkLaw,
    /// The factor on the law's discharge: the number of barrels, less what is blocked.
    pub share: f64,
    /// Whether a flap gate stops any flow back.
    pub has_flap: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    /// One of the scenario's cells, at a point.
    Point,
    /// A part of the ground, in the cell model.
    Ground,
    /// The ground around the end of a link, in a two-dimensional model.
    Port,
    /// Where water goes that leaves by a rating, an overflow or a pump.
    Outside,
    /// What lies beyond the terrain. The boundaries account for its water.
    Outline,
}

pub struct Node {
    pub name: String,
    pub kind: NodeKind,
    pub at: Point,
    /// Its entry in `[[cell]]`.
    pub entry: Option<usize>,
    /// m
    pub initial_level: Option<f64>,
    /// The level (m) at which it is held, and the discharge (m³/s) that it is given.
    pub level: Option<Series>,
    pub discharge: Option<Series>,
    /// The model's cell whose rain it takes, and over what area (m²).
    pub catchment: Option<(usize, f64)>,
    /// The level (m) of the highest crown among its pipes.
    pub crown: Option<f64>,
}

pub struct LinkLabel {
    pub name: String,
    /// The scenario's list that it is in; empty if Floodstep added it.
    pub list: &'static str,
    /// Such as "weir".
    pub kind: &'static str,
    pub points: [Point; 2],
}

/// The model's cells that one of the network's covers.
pub struct Area {
    pub cell: usize,
    pub members: Vec<usize>,
}

impl Cell {
    pub fn bottom(&self) -> f64 {
        self.storage.0[0][0]
    }
}

impl Node {
    pub fn is_beyond(&self) -> bool {
        matches!(self.kind, NodeKind::Outside | NodeKind::Outline)
    }
}

impl LinkLabel {
    /// Whether its water is under the ground.
    pub fn is_pipe(&self) -> bool {
        ["conduit", "culvert", "orifice", "inlet", "manhole", "pump"].contains(&self.kind)
    }

    /// Whether it crosses a line towards the line's right (1), its left (−1), or not at all.
    pub(super) fn crossing(&self, line: &[Point]) -> f64 {
        let [from, to] = self.points;
        let is_right = |[a, b]: [Point; 2], point| dot([b[1] - a[1], a[0] - b[0]], offset(a, point)) >= 0.0;
        let pieces = line.windows(2).map(|ends| [ends[0], ends[1]]);
        let crossed = pieces.filter(|piece| is_right([from, to], piece[0]) != is_right([from, to], piece[1]));
        crossed.map(|piece| f64::from(is_right(piece, to)) - f64::from(is_right(piece, from))).sum()
    }
}

impl Network {
    pub(super) fn new(
        site: &Site,
        structures: &Timeline<Structures>,
        special_faces: &[FaceId],
        saved: Option<&Geometry>,
    ) -> Result<Option<Self>> {
        let (inputs, scenario) = (site.inputs, site.inputs.scenario);
        let is_divided = scenario.solver.as_ref().is_some_and(|solver| solver.mesh == Some(Method::Cells));
        let lists = [scenario.cell.len(), scenario.link.len(), scenario.culvert.len(), scenario.inlet.len()];
        if !is_divided && lists == [0; 4] {
            return Ok(None);
        }
        full_engine()?;
        let step = scenario.network.as_ref().and_then(|network| network.step).map(|step| step.0);
        let step = inputs.optional("network.step", step, Limits((scenario.duration.0 / 1e8).max(1e-3), 1e9, "s"))?;
        let walls: BTreeSet<_> = structures.all().flat_map(|structures| structures.barriers.faces()).collect();
        let mut builder = Builder::new(site);
        if is_divided {
            builder.divide(&walls, saved.map(|saved| &saved.storage_cells[..]))?;
        }
        builder.add_cells()?;
        builder.add_links()?;
        builder.grow_ports(&walls);
        let division = is_divided.then(|| builder.join_ground(structures, &walls, special_faces));
        Ok(Some(Self { division, step, ..builder.finish() }))
    }

    /// In the cell model: the storage cell that a cell of the grid is part of.
    pub fn owner(&self, cell: usize) -> Option<usize> {
        self.division.as_ref()?.owner(cell)
    }

    /// When a step from `time` must end (s), in a run of this `duration`.
    pub fn next_time(&self, time: f64, duration: f64) -> f64 {
        let series = self.nodes.iter().flat_map(|node| node.level.iter().chain(&node.discharge));
        let step = self.step.unwrap_or((duration / 1000.0).min(60.0).max(duration / 1e6));
        // On multiples of the step, so that rounding leaves no sliver before a row.
        let next = ((time / step + 1e-6).floor() + 1.0) * step;
        series.map(|series| series.next_time(time)).fold((next * 1e9).round() / 1e9, f64::min)
    }
}
