//! The faces between the terrain and what is outside it: beyond the grid, or without data.

use crate::Result;
use crate::geo::{ClipBoundary, FaceGeometry, FaceId, Point, dot, length, nearest_point};
use crate::model::site::{Item, Site};

/// A face on the outline.
pub struct BoundaryFace {
    pub id: FaceId,
    /// Among the model's special faces.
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

impl BoundaryFace {
    /// The length of boundary that it stands for, in sides of the grid's cells.
    pub fn span(&self) -> f64 {
        self.alignment * self.width
    }
}

/// The face on a cell's side, if that is on the outline.
fn boundary_face(site: &Site, cell: usize, side: usize) -> Option<BoundaryFace> {
    let (face, beyond) = site.cells.across(cell, side);
    if !site.is_terrain(cell) || site.terrain(beyond).is_some() || site.cells.is_on_hole(face) {
        return None;
    }
    let (inner, fall) = site.cells.inland(cell, side, &|cell| site.bed(cell));
    Some(BoundaryFace {
        id: face,
        index: 0,
        cell,
        bed: site.bed(cell),
        inner,
        inside_is_low: site.cells.pair(face)[0] == Some(cell),
        width: site.width(face),
        fall,
        alignment: 1.0,
        skew: 0.0,
        still: 0.0,
    })
}

fn faces_of(site: &Site, cells: impl Iterator<Item = usize>) -> impl Iterator<Item = BoundaryFace> {
    cells.flat_map(move |cell| (0..site.cells.sides()).filter_map(move |side| boundary_face(site, cell, side)))
}

/// The faces on the grid's west (0), east, south or north (3) edge, and along that side of a source that lies askew on it.
pub fn edge(site: &Site, rim: &ClipBoundary, edge: usize) -> Vec<BoundaryFace> {
    let line = &rim.sides[edge];
    let mut faces = if line.len() >= 2 { beside(site, line, 1.0) } else { Vec::new() };
    faces.extend(site.cells.on_edge(edge).into_iter().filter_map(|(cell, side)| boundary_face(site, cell, side)));
    faces
}

pub fn all(site: &Site) -> Vec<BoundaryFace> {
    faces_of(site, 0..site.cells.count()).collect()
}

/// The faces where the area to model ends inside the grid.
pub fn around_area(site: &Site, rim: &ClipBoundary) -> Vec<BoundaryFace> {
    let Some(inside) = rim.area_on(site.grid) else { return Vec::new() };
    let leaves = |face: &BoundaryFace| {
        let FaceGeometry { middle, normal, .. } = site.cells.face_geometry(face.id);
        let outwards = 0.9 * site.grid.cell_size * if face.inside_is_low { 1.0 } else { -1.0 };
        site.grid
            .cell_at([0, 1].map(|axis| middle[axis] + outwards * normal[axis]))
            .is_some_and(|beyond| !inside[beyond])
    };
    faces_of(site, 0..site.cells.count()).filter(leaves).collect()
}

/// The faces that face a line and lie beside it, within `reach` cells. A line shorter than a cell gets the nearest.
fn beside(site: &Site, line: &[Point], reach: f64) -> Vec<BoundaryFace> {
    let (grid, reach) = (site.grid, reach * site.grid.cell_size);
    let mut faces: Vec<_> = faces_of(site, site.cells.near_outline(line, reach).into_iter())
        .map(|face| {
            let frame = site.cells.face_geometry(face.id);
            let foot = nearest_point(line, frame.middle);
            let (across, along) = (dot(foot.right, frame.normal), dot(foot.right, frame.tangent));
            let skew = if face.inside_is_low { -along / across } else { along / across };
            (foot, BoundaryFace { alignment: across.abs(), skew: skew as f32, ..face })
        })
        .filter(|(foot, face)| foot.offset <= reach * (0.5 * face.width).max(1.0) && face.alignment > 0.05)
        .collect();
    faces.sort_by(|a, b| a.0.overshoot.total_cmp(&b.0.overshoot));
    let count = faces.partition_point(|(foot, _)| foot.overshoot <= 1e-6 * grid.cell_size).max(1);
    faces.into_iter().take(count).map(|(_, face)| face).collect()
}

/// The faces for a boundary's line, which may be drawn up to two cells from the outline.
pub fn near(site: &Site, item: &Item, line: &[Point]) -> Result<Vec<BoundaryFace>> {
    site.line(item, line)?;
    Some(beside(site, line, 2.0)).filter(|faces| !faces.is_empty()).ok_or_else(|| {
        let problem = format!(
            "\"{}\" is not on the terrain's outline. Draw it along an edge, or where the data ends.",
            item.name
        );
        site.inputs.error(&item.key("line"), problem)
    })
}

/// The faces for an inflow's line; none if that lies mostly inside the terrain.
pub fn outline_along(site: &Site, item: &Item, line: &[Point]) -> Result<Vec<BoundaryFace>> {
    site.line(item, line)?;
    let (cells, faces) = (site.cells, beside(site, line, 1.0));
    let cuts =
        cells.cuts(line).into_iter().filter(|at| cells.pair(at.face).iter().all(|&cell| site.terrain(cell).is_some()));
    let inside: f64 = cuts.map(|at| at.alignment.abs() * site.width(at.face)).sum();
    let covered: f64 = faces.iter().map(BoundaryFace::span).sum();
    Ok(if covered >= 0.5 * inside.min(length(line) / site.grid.cell_size) { faces } else { Vec::new() })
}
