//! Points, vectors and polylines in the plane.
//!
//! These are ours and not the `geo` crate's, which uses the platform's `hypot`: results must have the same bits
//! everywhere.

/// East and north (m), in the terrain's own coordinate system.
pub type Point = [f64; 2];

pub fn distance(a: Point, b: Point) -> f64 {
    let (east, north) = (b[0] - a[0], b[1] - a[1]);
    (east * east + north * north).sqrt()
}

/// The vector from one point to another.
pub fn offset(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Twice the area (m²) of a triangle; positive if it runs anticlockwise.
pub(super) fn double_area(a: Point, b: Point, c: Point) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// The point this `share` of the way from `a` to `b`.
pub(super) fn between(a: Point, b: Point, share: f64) -> Point {
    [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

/// By the even-odd rule.
pub(super) fn encloses(polygon: &[Point], point: Point) -> bool {
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let level = sides.filter(|(a, b)| (a[1] > point[1]) != (b[1] > point[1]));
    level.filter(|(a, b)| (double_area(**a, **b, point) > 0.0) == (b[1] > a[1])).count() % 2 == 1
}

pub fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|ends| distance(ends[0], ends[1])).sum()
}

/// The point of a line that is nearest to some other point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NearestPoint {
    pub point: Point,
    /// Distance (m) along the line.
    pub chainage: f64,
    /// Distance (m) from the line.
    pub offset: f64,
    /// Distance (m) past the line's end, in the line's direction; zero beside the line.
    pub overshoot: f64,
    /// The line's right-hand unit normal there.
    pub right: Point,
}

pub fn nearest_point(line: &[Point], point: Point) -> NearestPoint {
    let mut best = NearestPoint { point, chainage: 0.0, offset: f64::INFINITY, overshoot: 0.0, right: [1.0, 0.0] };
    let (mut start, total) = (0.0, length(line));
    for ends in line.windows(2).filter(|ends| ends[0] != ends[1]) {
        let (a, span) = (ends[0], distance(ends[0], ends[1]));
        let unit = [(ends[1][0] - a[0]) / span, (ends[1][1] - a[1]) / span];
        let along = (point[0] - a[0]) * unit[0] + (point[1] - a[1]) * unit[1];
        let within = along.clamp(0.0, span);
        let nearest = [a[0] + within * unit[0], a[1] + within * unit[1]];
        let offset = distance(nearest, point);
        if offset < best.offset {
            let at_end = start + within <= 0.0 || start + within >= total;
            let overshoot = if at_end { (along - within).abs() } else { 0.0 };
            best = NearestPoint {
                point: nearest,
                chainage: start + within,
                offset,
                overshoot,
                right: [unit[1], -unit[0]],
            };
        }
        start += span;
    }
    best
}
