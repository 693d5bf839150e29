//! Where a link meets a two-dimensional solver. The cells around its end act as one storage cell for each step, so that
//! a pipe wider than a cell is not choked by it, and the exchange is implicit.

use std::collections::{BTreeSet, VecDeque};

use super::Link;
use super::NodeKind;
use super::builder::Builder;
use crate::geo::{FaceId, Point, distance};
use crate::physics::links::LinkLaw;
use crate::physics::section::Section;

pub(super) struct Port {
    cell: usize,
    area: usize,
    /// How far (m) it reaches from its point, and above the ground there.
    radius: f64,
    height: f64,
    /// The far ends of its links. It keeps to its own side.
    far_ends: Vec<Point>,
}

/// The width and height (m) of a link's mouth.
fn mouth(law: &LinkLaw) -> [f64; 2] {
    let of = |section: Section| match section {
        Section::Open { width, side_slope } => [width + side_slope, 1.0],
        Section::Box { width, height } => [width, height],
        Section::Round { diameter } => [diameter; 2],
    };
    match law {
        LinkLaw::Orifice { section, .. } | LinkLaw::Loss { sections: [section, _], .. } => of(*section),
        LinkLaw::Sills(sills) => [sills.iter().map(|sill| sill.width).sum(), 1.0],
        LinkLaw::Inlet { perimeter, .. } => [0.25 * perimeter, 0.1],
        _ => law.reach().map_or([1.0; 2], |reach| of(reach.section)),
    }
}

impl Builder<'_> {
    /// The port whose middle is this cell of the model.
    pub(super) fn port(&mut self, middle: usize, at: Point) -> usize {
        if let Some(port) = self.ports.get(&middle) {
            return port.cell;
        }
        let name = format!("the ground at ({:.1}, {:.1})", at[0], at[1]);
        let (area, cell) = (self.areas.len(), self.add_area(name, NodeKind::Port, at, vec![middle]));
        self.ports.insert(middle, Port { cell, area, radius: 0.0, height: 0.0, far_ends: Vec::new() });
        cell
    }

    /// Makes room for a link whose ends are at these `points`.
    pub(super) fn widen_ports(&mut self, link: &Link, points: [Point; 2]) {
        let ([width, height], is_on_ground) =
            (mouth(&link.law), link.ends.map(|cell| self.nodes[cell].kind == NodeKind::Port));
        for end in (0..2).filter(|&end| is_on_ground[end]) {
            if let Some(port) = self.site.cells.at(points[end]).and_then(|middle| self.ports.get_mut(&middle)) {
                // Our own figures: by this far out, the water that approaches has next to no velocity head.
                port.radius = port.radius.max(0.75 * width * link.share.max(1.0) + 1.5 * height);
                port.height = port.height.max(height);
                port.far_ends.extend(is_on_ground[1 - end].then_some(points[1 - end]));
            }
        }
    }

    /// All ports grow at once, and none crosses a wall or takes another's cell.
    pub fn grow_ports(&mut self, walls: &BTreeSet<FaceId>) {
        let (site, cells) = (self.site, self.site.cells);
        let mut taken: BTreeSet<_> = self.ports.keys().copied().collect();
        let mut waiting: VecDeque<_> = taken.iter().map(|&middle| (middle, middle)).collect();
        while let Some((middle, cell)) = waiting.pop_front() {
            let (port, at) = (&self.ports[&middle], self.nodes[self.ports[&middle].cell].at);
            for (face, beyond) in (0..cells.sides()).map(|side| cells.across(cell, side)) {
                let Some(next) = site.terrain(beyond).filter(|_| !walls.contains(&face)) else { continue };
                let away = distance(cells.centre(next), at);
                let is_near =
                    away <= port.radius && port.far_ends.iter().all(|&far| away < distance(cells.centre(next), far));
                if is_near && site.bed(next) <= site.bed(middle) + port.height && taken.insert(next) {
                    self.areas[port.area].members.push(next);
                    waiting.push_back((middle, next));
                }
            }
        }
    }
}
