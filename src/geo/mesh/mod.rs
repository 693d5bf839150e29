//! Triangles that meet side to side, in an order that keeps neighbours near each other in memory.

mod flaws;
mod on_grid;
mod search;

pub use flaws::Flaw;
pub use on_grid::MeshOnGrid;
use search::BoxTree;

use super::geometry::{between, double_area};
use super::{Bounds, FaceGeometry, Point, distance, dot, offset};

/// At about 600 bytes each, with the terrain they fill a browser's memory.
pub const MAX_TRIANGLES: usize = 2_000_000;

const NONE: u32 = u32::MAX;

/// Triangles as they are given: in any order, and clockwise or anticlockwise.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Elements {
    pub nodes: Vec<Point>,
    /// Of each node (m), if they are known.
    pub heights: Vec<f32>,
    /// Indices of `nodes`.
    pub corners: Vec<[u32; 3]>,
    /// The number by which the user knows each triangle.
    pub labels: Vec<u64>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh {
    /// Anticlockwise, and with no unused node. A triangle's side `k` runs from its corner `k` to the next.
    pub elements: Elements,
    /// For each side, the same side of the triangle beyond it, as 3 × triangle + side.
    twins: Vec<[u32; 3]>,
    boxes: BoxTree,
}

impl Elements {
    pub fn points(&self, triangle: usize) -> [Point; 3] {
        self.corners[triangle].map(|node| self.nodes[node as usize])
    }

    pub fn centre(&self, triangle: usize) -> Point {
        let [a, b, c] = self.points(triangle);
        [0, 1].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0)
    }

    /// m²; negative if it runs clockwise.
    pub fn area(&self, triangle: usize) -> f64 {
        let [a, b, c] = self.points(triangle);
        0.5 * double_area(a, b, c)
    }

    /// Only these triangles, in this order, with the nodes that they use.
    pub fn picked(&self, triangles: impl Iterator<Item = usize>) -> Self {
        let (mut picked, mut renumbered) = (Self::default(), vec![NONE; self.nodes.len()]);
        for triangle in triangles {
            let corners = self.corners[triangle].map(|node| {
                let node = node as usize;
                if renumbered[node] == NONE {
                    renumbered[node] = picked.nodes.len() as u32;
                    picked.nodes.push(self.nodes[node]);
                    picked.heights.extend(self.heights.get(node));
                }
                renumbered[node]
            });
            picked.corners.push(corners);
            picked.labels.push(self.labels[triangle]);
        }
        picked
    }
}

/// Orders triangles by recursive coordinate bisection, so that each group is compact.
/// `starts` has the index at which each group begins, and then the end of the last.
fn sort_spatially(triangles: &mut [(Point, usize)], starts: &[usize]) {
    let Some(bounds) = Bounds::around(triangles.iter().map(|triangle| triangle.0)).filter(|_| starts.len() > 2) else {
        return triangles.sort_unstable_by_key(|triangle| triangle.1);
    };
    let (axis, middle) = (usize::from(bounds.height() > bounds.width()), starts.len() / 2);
    let split = starts[middle] - starts[0];
    triangles.select_nth_unstable_by(split, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    let (low, high) = triangles.split_at_mut(split);
    sort_spatially(low, &starts[..=middle]);
    sort_spatially(high, &starts[middle..]);
}

impl Mesh {
    /// The triangles are reordered into compact groups. `begins_group` says whether a group begins at an index.
    pub fn new(mut given: Elements, begins_group: fn(usize) -> bool) -> Result<Self, Flaw> {
        let count = given.corners.len();
        for triangle in 0..count {
            let ([a, b, c], area) = (given.points(triangle), given.area(triangle));
            let longest = distance(a, b).max(distance(b, c)).max(distance(c, a));
            if area.abs() <= 1e-7 * longest * longest {
                return Err(Flaw::Flat(given.labels[triangle]));
            }
            if area < 0.0 {
                given.corners[triangle].swap(1, 2);
            }
        }
        let mut order: Vec<_> = (0..count).map(|triangle| (given.centre(triangle), triangle)).collect();
        let starts: Vec<_> = (0..=count).filter(|&place| place % count.max(1) == 0 || begins_group(place)).collect();
        sort_spatially(&mut order, &starts);
        let elements = given.picked(order.into_iter().map(|(_, triangle)| triangle));
        Ok(Self { twins: twins(&elements)?, boxes: BoxTree::new(&elements), elements })
    }

    pub fn count(&self) -> usize {
        self.twins.len()
    }

    /// The triangle beyond a side, and which of its own sides that is.
    pub fn twin(&self, triangle: usize, side: usize) -> Option<(usize, usize)> {
        let twin = self.twins[triangle][side];
        (twin != NONE).then_some((twin as usize / 3, twin as usize % 3))
    }

    /// Each triangle and side on the outline.
    pub fn outline(&self) -> impl Iterator<Item = (usize, usize)> {
        let sides = (0..self.count()).flat_map(|triangle| (0..3).map(move |side| (triangle, side)));
        sides.filter(|&(triangle, side)| self.twins[triangle][side] == NONE)
    }

    pub fn ends(&self, triangle: usize, side: usize) -> [Point; 2] {
        let points = self.elements.points(triangle);
        [points[side], points[(side + 1) % 3]]
    }

    /// Its normal points out of this triangle.
    pub fn face_geometry(&self, triangle: usize, side: usize) -> FaceGeometry {
        let [a, b] = self.ends(triangle, side);
        let length = distance(a, b);
        let tangent = offset(a, b).map(|part| part / length);
        FaceGeometry { middle: between(a, b, 0.5), length, normal: [tangent[1], -tangent[0]], tangent }
    }

    /// The centre of the triangle beyond a side. Beyond the outline it is this triangle's own, mirrored.
    pub fn centre_beyond(&self, triangle: usize, side: usize) -> Point {
        self.twin(triangle, side).map_or_else(
            || {
                let (centre, FaceGeometry { middle, normal, .. }) =
                    (self.elements.centre(triangle), self.face_geometry(triangle, side));
                let gap = 2.0 * dot(offset(centre, middle), normal);
                [0, 1].map(|axis| centre[axis] + gap * normal[axis])
            },
            |(beyond, _)| self.elements.centre(beyond),
        )
    }

    /// The side (m) of an equilateral triangle of the same area.
    pub fn size(&self, triangle: usize) -> f64 {
        (self.elements.area(triangle) * 4.0 / 3f64.sqrt()).sqrt()
    }

    /// The radius (m) of the largest circle that fits in it.
    pub fn inradius(&self, triangle: usize) -> f64 {
        2.0 * self.elements.area(triangle) / (0..3).map(|side| self.face_geometry(triangle, side).length).sum::<f64>()
    }

    /// In degrees.
    pub fn least_angle(&self, triangle: usize) -> f64 {
        let tangents = [0, 1, 2].map(|side| self.face_geometry(triangle, side).tangent);
        let cosine = (0..3).map(|side| -dot(tangents[side], tangents[(side + 1) % 3])).fold(0.0, f64::max);
        libm::acos(cosine.min(1.0)).to_degrees()
    }

    /// The height at a point, linear within each triangle.
    pub fn height_at(&self, point: Point) -> Option<f32> {
        let triangle = self.at(point)?;
        let ([a, b, c], corners) = (self.elements.points(triangle), self.elements.corners[triangle]);
        let shares = [double_area(b, c, point), double_area(c, a, point), double_area(a, b, point)]
            .map(|part| part / double_area(a, b, c));
        let heights = corners.map(|node| self.elements.heights.get(node as usize).map_or(f64::NAN, |&z| z.into()));
        Some((0..3).map(|corner| shares[corner] * heights[corner]).sum::<f64>() as f32)
    }
}

fn twins(elements: &Elements) -> Result<Vec<[u32; 3]>, Flaw> {
    let mut sides = Vec::with_capacity(3 * elements.corners.len());
    for corners in &elements.corners {
        for side in 0..3 {
            let (from, to) = (corners[side], corners[(side + 1) % 3]);
            sides.push((from.min(to), from.max(to), from < to, sides.len() as u32));
        }
    }
    sides.sort_unstable();
    let mut twins = vec![[NONE; 3]; elements.corners.len()];
    for pair in sides.windows(2).filter(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
        let [a, b] = [pair[0].3, pair[1].3];
        // Two triangles that run the same way along a side lie on the same side of it.
        if pair[0].2 == pair[1].2 {
            return Err(Flaw::Overlap([a, b].map(|side| elements.labels[side as usize / 3])));
        }
        (twins.as_flattened_mut()[a as usize], twins.as_flattened_mut()[b as usize]) = (b, a);
    }
    Ok(twins)
}
