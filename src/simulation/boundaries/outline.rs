//! The faces between the terrain and what is outside it: beyond the grid, or without data.

use crate::Result;
use crate::geo::{FaceId, Frame, Point, Rim, dot, foot, length};
use crate::simulation::site::{Item, Site};

/// A face on the outline.
pub struct Port {
    pub face: FaceId,
    /// Among the solver's special faces.
    pub index: usize,
    /// The cell inside, its bed (m), and the next cell inwards.
    pub cell: usize,
    pub bed: f64,
    pub inner: Option<usize>,
    pub inside_is_low: bool,
    /// Its length, over that of a side of the grid's cells.
    pub width: f64,
    /// How far (m) the ground would fall outwards, over its own length.
    pub fall: f32,
    /// The cosine between the face's normal and the boundary's.
    pub alignment: f64,
    /// How far the boundary's inward normal goes along the face's tangent, for each metre that it goes in.
    pub skew: f32,
    /// The depth (m) of the still water outside.
    pub still: f32,
}

impl Port {
    /// The length of boundary that it stands for, in sides of the grid's cells.
    pub fn span(&self) -> f64 {
        self.alignment * self.width
    }
}

/// The port on a cell's side, if that is on the outline.
fn port(site: &Site, cell: usize, side: usize) -> Option<Port> {
    let (face, beyond) = site.cells.across(cell, side);
    if !site.is_terrain(cell) || site.terrain(beyond).is_some() || site.cells.is_on_hole(face) {
        return None;
    }
    let (inner, fall) = site.cells.inland(cell, side, site.bed);
    Some(Port {
        face,
        index: 0,
        cell,
        bed: (site.bed)(cell),
        inner,
        inside_is_low: site.cells.pair(face)[0] == Some(cell),
        width: site.width(face),
        fall,
        alignment: 1.0,
        skew: 0.0,
        still: 0.0,
    })
}

fn ports_of(site: &Site, cells: impl Iterator<Item = usize>) -> impl Iterator<Item = Port> {
    cells.flat_map(move |cell| (0..site.cells.sides()).filter_map(move |side| port(site, cell, side)))
}

/// The ports on the grid's west (0), east, south or north (3) edge, and along that side of a source that lies askew on it.
pub fn edge(site: &Site, rim: &Rim, edge: usize) -> Vec<Port> {
    let line = &rim.sides[edge];
    let mut ports = if line.len() >= 2 { beside(site, line, 1.0) } else { Vec::new() };
    ports.extend(site.cells.on_edge(edge).into_iter().filter_map(|(cell, side)| port(site, cell, side)));
    ports
}

pub fn all(site: &Site) -> Vec<Port> {
    ports_of(site, 0..site.cells.count()).collect()
}

/// The ports where the area to model ends inside the grid.
pub fn around_area(site: &Site, rim: &Rim) -> Vec<Port> {
    let Some(inside) = rim.area_on(site.grid) else { return Vec::new() };
    let leaves = |port: &Port| {
        let Frame { middle, normal, .. } = site.cells.frame(port.face);
        let outwards = 0.9 * site.grid.cell_size * if port.inside_is_low { 1.0 } else { -1.0 };
        site.grid
            .cell_at([0, 1].map(|axis| middle[axis] + outwards * normal[axis]))
            .is_some_and(|beyond| !inside[beyond])
    };
    ports_of(site, 0..site.cells.count()).filter(leaves).collect()
}

/// The ports that face a line and lie beside it, within `reach` cells. A line shorter than a cell gets the nearest.
fn beside(site: &Site, line: &[Point], reach: f64) -> Vec<Port> {
    let (grid, reach) = (site.grid, reach * site.grid.cell_size);
    let mut ports: Vec<_> = ports_of(site, site.cells.near_outline(line, reach).into_iter())
        .map(|port| {
            let frame = site.cells.frame(port.face);
            let foot = foot(line, frame.middle);
            let (across, along) = (dot(foot.right, frame.normal), dot(foot.right, frame.tangent));
            let skew = if port.inside_is_low { -along / across } else { along / across };
            (foot, Port { alignment: across.abs(), skew: skew as f32, ..port })
        })
        .filter(|(foot, port)| foot.offset <= reach * (0.5 * port.width).max(1.0) && port.alignment > 0.05)
        .collect();
    ports.sort_by(|a, b| a.0.overshoot.total_cmp(&b.0.overshoot));
    let count = ports.partition_point(|(foot, _)| foot.overshoot <= 1e-6 * grid.cell_size).max(1);
    ports.into_iter().take(count).map(|(_, port)| port).collect()
}

/// The ports for a boundary's line, which may be drawn up to two cells from the outline.
pub fn near(site: &Site, item: &Item, line: &[Point]) -> Result<Vec<Port>> {
    site.line(item, line)?;
    Some(beside(site, line, 2.0)).filter(|ports| !ports.is_empty()).ok_or_else(|| {
        let problem = format!(
            "\"{}\" is not on the terrain's outline. Draw it along an edge, or where the data ends.",
            item.name
        );
        site.inputs.error(&item.key("line"), problem)
    })
}

/// The ports for an inflow's line; none if that lies mostly inside the terrain.
pub fn outline_along(site: &Site, item: &Item, line: &[Point]) -> Result<Vec<Port>> {
    site.line(item, line)?;
    let (cells, ports) = (site.cells, beside(site, line, 1.0));
    let cuts =
        cells.cuts(line).into_iter().filter(|at| cells.pair(at.face).iter().all(|&cell| site.terrain(cell).is_some()));
    let inside: f64 = cuts.map(|at| at.alignment.abs() * site.width(at.face)).sum();
    let covered: f64 = ports.iter().map(Port::span).sum();
    Ok(if covered >= 0.5 * inside.min(length(line) / site.grid.cell_size) { ports } else { Vec::new() })
}
