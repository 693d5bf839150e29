//! Places points along the lines, then by an advancing front, smooths them, and refines the sharp angles that are left.

use std::collections::VecDeque;

use spade::handles::FixedVertexHandle;
use spade::{AngleLimit, PositionInTriangulation, RefinementParameters, Triangulation};

use super::MeshSpec;
use super::lines::{Delaunay, FRAME, LineGraph, position};
use super::sizes::SizeField;
use crate::geo::geometry::between;
use crate::geo::{Elements, MAX_TRIANGLES, Point, distance, offset};

/// A new point must be at least this share of the wanted side away from all others.
const CLEARANCE: f64 = 0.72;
const SMOOTHINGS: usize = 3;
const SIN_60: f64 = 0.866_025_403_784_438_6;

pub fn fill(plan: &MeshSpec, graph: &LineGraph, sizes: &SizeField, tolerance: f64) -> Elements {
    let (points, segments) = divide(graph, sizes);
    let load = |points: &[Point]| {
        let points = points.iter().map(|&point| position(point)).collect();
        Delaunay::try_bulk_load_cdt(points, segments.clone(), drop).unwrap_or_default()
    };
    let mut delaunay = load(&points);
    advance_front(&mut delaunay, sizes);
    for _ in 0..SMOOTHINGS {
        delaunay = load(&smoothed(&delaunay, points.len()));
    }
    // Ruppert's (1995) refinement. It cannot widen an angle between two lines, so a least area makes it stop there.
    let angle = AngleLimit::from_radius_to_shortest_edge_ratio(0.5 / libm::sin(plan.least_angle.to_radians()));
    let parameters =
        RefinementParameters::new().with_angle_limit(angle).with_min_required_area(0.2 * tolerance * tolerance);
    delaunay.refine(parameters.with_max_additional_vertices(MAX_TRIANGLES));
    on_ground(&delaunay, plan, graph.origin)
}

/// The graph, with each segment cut into pieces of the wanted size.
fn divide(graph: &LineGraph, sizes: &SizeField) -> (Vec<Point>, Vec<[usize; 2]>) {
    let (mut points, mut segments) = (graph.points.clone(), Vec::new());
    for &[from, to] in &graph.segments {
        let (a, b) = (points[from], points[to]);
        // The share of the way along after each quarter of a side.
        let (length, mut shares, mut share) = (distance(a, b), vec![0.0], 0.0);
        while share < 1.0 {
            share += 0.25 * sizes.at(between(a, b, share)) / length;
            shares.push(share);
        }
        let before = shares[shares.len() - 2];
        let quarters = (shares.len() - 2) as f64 + (1.0 - before) / (share - before);
        let (pieces, mut last) = ((0.25 * quarters + 0.2).round(), from);
        for piece in 1..pieces as usize {
            let place = piece as f64 * quarters / pieces;
            let [low, high] = [shares[place as usize], shares[place as usize + 1]];
            points.push(between(a, b, low + place.fract() * (high - low)));
            segments.push([std::mem::replace(&mut last, points.len() - 1), points.len() - 1]);
        }
        segments.push([last, to]);
    }
    (points, segments)
}

/// Tries six new points in a hexagon around each point, so that uniform sizes give nearly equilateral triangles.
fn advance_front(delaunay: &mut Delaunay, sizes: &SizeField) {
    let mut front = VecDeque::new();
    for edge in delaunay.undirected_edges().filter(|edge| edge.is_constraint_edge()) {
        let [a, b]: [Point; 2] = edge.positions().map(Into::into);
        front.push_back((edge.vertices()[0].fix(), offset(a, b).map(|part| part / distance(a, b))));
    }
    while let Some((vertex, [mut x, mut y])) = front.pop_front() {
        let from: Point = delaunay.vertex(vertex).position().into();
        let side = sizes.at(from);
        for _ in 0..6 {
            (x, y) = (0.5 * x - SIN_60 * y, SIN_60 * x + 0.5 * y);
            let point = [from[0] + side * x, from[1] + side * y];
            if sizes.is_needed(point) && is_clear(delaunay, point, vertex, CLEARANCE * sizes.at(point).min(1.3 * side))
            {
                front.extend(delaunay.insert_with_hint(position(point), vertex).map(|added| (added, [x, y])));
            }
        }
    }
}

/// Whether no vertex is within `radius` (m) of a point, which is not far from the vertex `hint`.
fn is_clear(delaunay: &Delaunay, point: Point, hint: FixedVertexHandle, radius: f64) -> bool {
    let PositionInTriangulation::OnFace(face) = delaunay.locate_with_hint(position(point), hint) else { return false };
    let away = |vertex: &spade::handles::VertexHandle<_, _, _, _>| distance(vertex.position().into(), point);
    let mut choices = delaunay.face(face).vertices().to_vec();
    let mut least = f64::INFINITY;
    while let Some(nearest) =
        choices.iter().min_by(|a, b| away(a).total_cmp(&away(b))).filter(|best| away(best) < least)
    {
        least = away(nearest);
        if least < radius {
            return false;
        }
        choices = nearest.out_edges().map(|edge| edge.to()).collect();
    }
    true
}

/// Laplacian smoothing: each point moves to the mean of its neighbours. The first `fixed` points do not move.
fn smoothed(delaunay: &Delaunay, fixed: usize) -> Vec<Point> {
    let mut points: Vec<Point> = delaunay.vertices().map(|vertex| vertex.position().into()).collect();
    for vertex in (0..2).flat_map(|_| delaunay.vertices().skip(fixed)) {
        let around = || vertex.out_edges().map(|edge| edge.to().fix().index());
        if around().all(|other| other >= FRAME) {
            let mean = |axis: usize| around().map(|other| points[other][axis]).sum::<f64>() / around().count() as f64;
            points[vertex.fix().index()] = [mean(0), mean(1)];
        }
    }
    points
}

/// The triangles of each region between lines that lies mostly on the terrain.
fn on_ground(delaunay: &Delaunay, plan: &MeshSpec, origin: Point) -> Elements {
    let on_map = |point: Point| [origin[0] + point[0], origin[1] + point[1]];
    let is_ground =
        |point| plan.terrain.grid.cell_at(on_map(point)).is_some_and(|cell| !plan.terrain.values[cell].is_nan());
    let nodes = delaunay.vertices().map(|vertex| on_map(vertex.position().into())).collect();
    let (mut elements, mut is_seen) =
        (Elements { nodes, ..Elements::default() }, vec![false; delaunay.num_all_faces()]);
    for first in delaunay.inner_faces() {
        if std::mem::replace(&mut is_seen[first.fix().index()], true) {
            continue;
        }
        let (mut region, mut next, mut area_on_ground) = (vec![first], 0, 0.0);
        while let Some(&face) = region.get(next) {
            area_on_ground += if is_ground(face.center().into()) { face.area() } else { -face.area() };
            let open = face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
            let beyond = open.filter_map(|edge| edge.rev().face().as_inner());
            region.extend(beyond.filter(|face| !std::mem::replace(&mut is_seen[face.fix().index()], true)));
            next += 1;
        }
        let kept = region.iter().filter(|_| area_on_ground > 0.0);
        elements.corners.extend(kept.map(|face| face.vertices().map(|vertex| vertex.fix().index() as u32)));
    }
    elements.labels = (1..=elements.corners.len() as u64).collect();
    elements
}
