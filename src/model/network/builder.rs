//! A network while it is being put together.

use std::collections::BTreeMap;

use super::ports::Port;
use super::{Area, Cell, FAR_BELOW, Link, LinkLabel, Network, Node, NodeKind};
use crate::geo::Point;
use crate::model::site::Site;
use crate::physics::curve::Curve;
use crate::physics::links::LinkLaw;
use crate::physics::section::Section;

pub(super) struct Builder<'a> {
    pub site: &'a Site<'a>,
    pub cells: Vec<Cell>,
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub labels: Vec<LinkLabel>,
    pub areas: Vec<Area>,
    /// The scenario's own cells.
    pub named: BTreeMap<String, usize>,
    /// In the cell model: the cell that each of the grid's belongs to.
    pub owners: Vec<u32>,
    /// In a two-dimensional model: each port, by the cell at its middle.
    pub ports: BTreeMap<usize, Port>,
}

/// A cell that holds nothing.
pub(super) fn no_storage(bottom: f64) -> Curve {
    Curve(vec![[bottom, 0.0], [bottom + 1.0, 0.0]])
}

impl<'a> Builder<'a> {
    pub fn new(site: &'a Site) -> Self {
        let (cells, nodes, links, labels, areas, named, owners, ports) = Default::default();
        Self { site, cells, nodes, links, labels, areas, named, owners, ports }
    }

    pub fn add_cell(&mut self, name: String, kind: NodeKind, at: Point, storage: Curve) -> usize {
        let (entry, initial_level, level, discharge, catchment, crown) = Default::default();
        let node = Node { name, kind, at, entry, initial_level, level, discharge, catchment, crown };
        self.cells.push(Cell { storage, is_held: node.is_beyond() });
        self.nodes.push(Node { initial_level: node.is_beyond().then_some(FAR_BELOW), ..node });
        self.cells.len() - 1
    }

    /// A cell whose water is that of these `members` of the model's cells.
    pub fn add_area(&mut self, name: String, kind: NodeKind, at: Point, members: Vec<usize>) -> usize {
        let bottom = members.iter().map(|&cell| self.site.bed(cell)).fold(f64::INFINITY, f64::min);
        self.areas.push(Area { cell: self.cells.len(), members });
        self.add_cell(name, kind, at, no_storage(bottom))
    }

    pub fn add_link(&mut self, link: Link, label: LinkLabel) -> usize {
        self.links.push(link);
        self.labels.push(label);
        self.links.len() - 1
    }

    /// A link that nothing in the scenario's lists stands for.
    pub fn join(&mut self, ends: [usize; 2], law: LinkLaw, kind: &'static str) -> usize {
        let [from, to] = ends.map(|cell| &self.nodes[cell]);
        let name = if to.is_beyond() { format!("{} out", from.name) } else { format!("{} to {}", from.name, to.name) };
        let label = LinkLabel { name, list: "", kind, points: [from.at, to.at] };
        self.add_link(Link { ends, law, share: 1.0, has_flap: false }, label)
    }

    /// A way out of the model. The ledger books it under this `name`.
    pub fn add_exit(&mut self, cell: usize, name: String, law: LinkLaw, kind: &'static str) -> usize {
        let beyond = if kind == "edge" { NodeKind::Outline } else { NodeKind::Outside };
        let outside = self.add_cell(name, beyond, self.nodes[cell].at, no_storage(FAR_BELOW));
        self.join([cell, outside], law, kind)
    }

    /// Each cell at a point also holds the nearer half of its channels and pipes, as if their water were level with its own.
    fn add_link_storage(&mut self) {
        let mut halves: BTreeMap<usize, Vec<(Section, f64, f64)>> = BTreeMap::new();
        for (link, reach) in self.links.iter().filter_map(|link| Some((link, link.law.reach()?))) {
            for (&cell, invert) in link.ends.iter().zip(reach.inverts) {
                let (node, crown) = (&mut self.nodes[cell], invert + reach.section.height());
                if node.kind == NodeKind::Point && crown.is_finite() {
                    node.crown = Some(node.crown.map_or(crown, |highest| highest.max(crown)));
                }
                if node.kind == NodeKind::Point && !self.cells[cell].is_held {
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

    pub fn finish(mut self) -> Network {
        self.add_link_storage();
        let Self { cells, nodes, links, labels, areas, .. } = self;
        Network { cells, nodes, links, labels, areas, ..Network::default() }
    }
}
