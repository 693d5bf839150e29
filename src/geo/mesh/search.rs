//! Finds the triangles at a place, with a tree of bounding boxes around consecutive triangles.
//!
//! The mesh is already sorted spatially, so this tree needs no index of its own, as an R-tree from `rstar` would.

use super::{Elements, Mesh};
use crate::geo::geometry::{double_area, encloses};
use crate::geo::{Bounds, Point, distance};

/// The number of triangles, or of smaller boxes, in each box.
const BRANCHING: usize = 4;

/// The smallest boxes come first, and the last level has one.
#[derive(Debug, Clone, PartialEq)]
pub struct BoxTree(Vec<Vec<Bounds>>);

impl BoxTree {
    pub fn new(elements: &Elements) -> Self {
        let around = |run: &[[u32; 3]]| Bounds::around(run.iter().flatten().map(|&node| elements.nodes[node as usize]));
        let mut levels: Vec<Vec<_>> = vec![elements.corners.chunks(BRANCHING).filter_map(around).collect()];
        while let Some(last) = levels.last().filter(|last| last.len() > 1) {
            levels.push(last.chunks(BRANCHING).filter_map(|run| run.iter().copied().reduce(Bounds::with)).collect());
        }
        Self(levels)
    }

    fn visit(&self, level: usize, index: usize, is_near: &dyn Fn(Bounds) -> bool, take: &mut dyn FnMut(usize)) {
        if self.0[level].get(index).is_some_and(|&bounds| is_near(bounds)) {
            for inner in index * BRANCHING..(index + 1) * BRANCHING {
                if level == 0 { take(inner) } else { self.visit(level - 1, inner, is_near, take) }
            }
        }
    }
}

impl Mesh {
    /// Gives `take`, in order, each triangle of every box that `is_near`.
    pub(super) fn search(&self, is_near: &dyn Fn(Bounds) -> bool, mut take: impl FnMut(usize)) {
        self.boxes.visit(self.boxes.0.len() - 1, 0, is_near, &mut |triangle| {
            if triangle < self.count() {
                take(triangle);
            }
        });
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.boxes.0.last()?.first().copied()
    }

    /// The side beyond which a point lies furthest; none if it is in the triangle, or within a micron of it.
    pub(super) fn exit(&self, triangle: usize, point: Point) -> Option<usize> {
        let beyond = |side: usize| {
            let [a, b] = self.ends(triangle, side);
            let outside = -double_area(a, b, point);
            (side, if outside > 0.0 { outside / distance(a, b) } else { 0.0 })
        };
        let furthest = (0..3).map(beyond).max_by(|a, b| a.1.total_cmp(&b.1));
        furthest.filter(|&(_, gap)| gap > 1e-6).map(|(side, _)| side)
    }

    pub fn at(&self, point: Point) -> Option<usize> {
        let (spot, mut found) = (Bounds::new([point[0], point[1], point[0], point[1]]).widened(1e-6), None);
        self.search(&|bounds| bounds.meets(spot), |triangle| {
            found = found.or_else(|| self.exit(triangle, point).is_none().then_some(triangle));
        });
        found.filter(|_| !point[0].is_nan())
    }

    /// The triangles whose centres are in a box, and pass a test.
    pub(super) fn centred(&self, area: Bounds, is_chosen: impl Fn(Point) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        self.search(&|bounds| bounds.meets(area), |triangle| {
            found.extend(is_chosen(self.elements.centre(triangle)).then_some(triangle));
        });
        found
    }

    /// The triangles whose centres are inside a polygon.
    pub fn inside(&self, polygon: &[Point]) -> Vec<usize> {
        let area = Bounds::around(polygon.iter().copied());
        area.map_or(Vec::new(), |area| self.centred(area, |centre| encloses(polygon, centre)))
    }
}
