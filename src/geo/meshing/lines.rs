//! Merges the outline and the breaklines into one planar graph. Lines are split where they cross, and joined where they
//! nearly touch, since a sliver between them would need very short time steps.

use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, FloatTriangulation, Point2, Triangulation};

use super::{MeshSpec, outline};
use crate::geo::geometry::between;
use crate::geo::{Bounds, MAX_TRIANGLES, Point, distance, nearest_point, offset};

pub type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// The search for vertices near a line goes in pieces that are this many tolerances long.
const STRIDE: f64 = 200.0;

/// Points are measured from `origin`, which keeps their precision.
pub struct LineGraph {
    pub origin: Point,
    /// The first four are the corners of a frame, far outside the terrain.
    pub points: Vec<Point>,
    pub segments: Vec<[usize; 2]>,
}

pub const FRAME: usize = 4;

/// Coordinates under 1e-12 m become zero, since `spade` refuses numbers that are nearly zero.
pub fn position(point: Point) -> Point2<f64> {
    point.map(|value| if value.abs() < 1e-12 { 0.0 } else { value }).into()
}

struct LineMerger {
    delaunay: Delaunay,
    /// m
    tolerance: f64,
}

impl LineGraph {
    /// If the lines need too many triangles, the error is an estimate of their number.
    pub fn new(plan: &MeshSpec, tolerance: f64) -> Result<Self, usize> {
        let (grid, mut lines) = (&plan.terrain.grid, outline::rings(plan.terrain));
        let (bounds, origin) = (grid.bounds(), [grid.west, grid.south()]);
        for line in &plan.breaklines {
            let free: Vec<_> = line.iter().map(|&point| (point, false)).collect();
            lines.push(outline::simplified(&free, tolerance));
        }
        let needed = 4 * lines.iter().map(Vec::len).sum::<usize>();
        if needed > MAX_TRIANGLES {
            return Err(needed);
        }
        let mut merger = LineMerger { delaunay: Delaunay::new(), tolerance };
        let Bounds { west, south, east, north } = bounds.widened(bounds.width().max(bounds.height()));
        for corner in [[west, south], [east, south], [east, north], [west, north]] {
            merger.place(offset(origin, corner));
        }
        for ends in lines.iter().flat_map(|line| line.windows(2)) {
            if let Some(ends) = clipped([ends[0], ends[1]], bounds) {
                merger.join(ends.map(|end| offset(origin, end)));
            }
            // Each crossing is a point, so a few lines can make very many.
            if 2 * merger.delaunay.num_vertices() > MAX_TRIANGLES {
                return Err(4 * merger.delaunay.num_vertices());
            }
        }
        let constraints = merger.delaunay.undirected_edges().filter(|edge| edge.is_constraint_edge());
        Ok(Self {
            origin,
            points: merger.delaunay.vertices().map(|vertex| vertex.position().into()).collect(),
            segments: constraints.map(|edge| edge.vertices().map(|vertex| vertex.fix().index())).collect(),
        })
    }
}

/// The part of a segment that is in a box (Liang & Barsky 1984).
fn clipped([a, b]: [Point; 2], bounds: Bounds) -> Option<[Point; 2]> {
    let (mut from, mut to) = (0f64, 1f64);
    for (axis, low, high) in [(0, bounds.west, bounds.east), (1, bounds.south, bounds.north)] {
        let run = b[axis] - a[axis];
        if run == 0.0 && !(low..=high).contains(&a[axis]) {
            return None;
        } else if run != 0.0 {
            let [enters, leaves] = [low, high].map(|limit| (limit - a[axis]) / run);
            (from, to) = (from.max(enters.min(leaves)), to.min(enters.max(leaves)));
        }
    }
    (from < to).then(|| [between(a, b, from), if to == 1.0 { b } else { between(a, b, to) }])
}

impl LineMerger {
    fn at(&self, vertex: FixedVertexHandle) -> Point {
        self.delaunay.vertex(vertex).position().into()
    }

    fn near(&self, point: Point, radius: f64) -> Vec<FixedVertexHandle> {
        self.delaunay.get_vertices_in_circle(position(point), radius * radius).map(|vertex| vertex.fix()).collect()
    }

    /// The vertex for a point: one that is near, or a new one on a line that is near, or a new one.
    fn place(&mut self, point: Point) -> Option<FixedVertexHandle> {
        let nearer = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        let nearest = |merger: &Self, point: Point| {
            let ranked = |vertex: &FixedVertexHandle| (distance(merger.at(*vertex), point), vertex.index());
            merger.near(point, merger.tolerance).into_iter().min_by(|a, b| nearer(&ranked(a), &ranked(b)))
        };
        if let Some(vertex) = nearest(self, point) {
            return Some(vertex);
        }
        let lines = self.delaunay.get_edges_in_circle(position(point), self.tolerance * self.tolerance);
        let feet = lines.filter(|edge| edge.is_constraint_edge()).map(|edge| {
            let ends = edge.vertices().map(|vertex| vertex.fix());
            (nearest_point(&ends.map(|end| self.at(end)), point), edge.fix(), ends)
        });
        let Some((foot, edge, ends)) =
            feet.min_by(|a, b| nearer(&(a.0.offset, a.1.index()), &(b.0.offset, b.1.index())))
        else {
            return self.delaunay.insert(position(point)).ok();
        };
        if let Some(vertex) = nearest(self, foot.point) {
            return Some(vertex);
        }
        self.delaunay.remove_constraint_edge(edge);
        let vertex = self.delaunay.insert(position(foot.point)).ok()?;
        ends.into_iter().for_each(|end| self.link(end, vertex));
        Some(vertex)
    }

    fn link(&mut self, from: FixedVertexHandle, to: FixedVertexHandle) {
        if from != to {
            self.delaunay.add_constraint_and_split(from, to, |point| position(point.into()));
        }
    }

    /// Adds a segment, by way of each vertex that is near it.
    fn join(&mut self, ends: [Point; 2]) {
        let [Some(from), Some(to)] = ends.map(|end| self.place(end)) else { return };
        let (line, mut stops) = ([self.at(from), self.at(to)], Vec::new());
        let length = distance(line[0], line[1]);
        let pieces = (length / (STRIDE * self.tolerance)).ceil();
        for piece in 0..pieces as usize {
            let middle = between(line[0], line[1], (piece as f64 + 0.5) / pieces);
            for vertex in self.near(middle, 0.5 * length / pieces + self.tolerance) {
                let foot = nearest_point(&line, self.at(vertex));
                if foot.offset < self.tolerance && foot.overshoot == 0.0 && vertex != from && vertex != to {
                    stops.push((foot.chainage, vertex));
                }
            }
        }
        stops.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut last = from;
        for next in stops.into_iter().map(|(_, vertex)| vertex).chain([to]) {
            self.link(std::mem::replace(&mut last, next), next);
        }
    }
}
