//! A box with sides along the axes.

use std::fmt;

use super::Point;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

/// A side is transformed in this many pieces, since reprojection bends it.
const PIECES: u32 = 16;

impl Bounds {
    pub fn new([west, south, east, north]: [f64; 4]) -> Self {
        Self { west, south, east, north }
    }

    /// The smallest box that holds these points, or `None` if there are no points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        points.into_iter().map(|[x, y]| Self::new([x, y, x, y])).reduce(Self::with)
    }

    pub fn with(self, other: Self) -> Self {
        let (west, east) = (self.west.min(other.west), self.east.max(other.east));
        Self { west, east, south: self.south.min(other.south), north: self.north.max(other.north) }
    }

    /// Whether the two overlap or touch.
    pub fn meets(self, other: Self) -> bool {
        self.west <= other.east && other.west <= self.east && self.south <= other.north && other.south <= self.north
    }

    /// With this `margin` on every side.
    pub fn widened(self, margin: f64) -> Self {
        Self::new([self.west - margin, self.south - margin, self.east + margin, self.north + margin])
    }

    /// The area that both cover, if any.
    pub fn within(self, other: Self) -> Option<Self> {
        let (west, east) = (self.west.max(other.west), self.east.min(other.east));
        Some(Self { west, east, south: self.south.max(other.south), north: self.north.min(other.north) })
            .filter(|common| common.width() > 0.0 && common.height() > 0.0)
    }

    pub fn width(self) -> f64 {
        self.east - self.west
    }

    pub fn height(self) -> f64 {
        self.north - self.south
    }

    pub fn centre(self) -> Point {
        [0.5 * (self.west + self.east), 0.5 * (self.south + self.north)]
    }

    /// Whether it could be longitude and latitude.
    pub fn fits_the_globe(self) -> bool {
        self.west > -181.0 && self.east < 361.0 && self.south > -91.0 && self.north < 91.0
    }

    /// Points along its west, east, south and north sides.
    pub fn sides(self) -> [Vec<Point>; 4] {
        let shares = || (0..=PIECES).map(|piece| f64::from(piece) / f64::from(PIECES));
        let between = |low: f64, high: f64, share: f64| low * (1.0 - share) + high * share;
        let up = |x: f64| shares().map(|share| [x, between(self.south, self.north, share)]).collect();
        let across = |y: f64| shares().map(|share| [between(self.west, self.east, share), y]).collect();
        [up(self.west), up(self.east), across(self.south), across(self.north)]
    }

    /// The box around this one's outline, after `moving` has transformed it. Points that fail are left out.
    pub fn moved(self, moving: impl FnMut(Point) -> Option<Point>) -> Option<Self> {
        Self::around(self.sides().into_iter().flatten().filter_map(moving))
    }
}

/// For messages.
impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = if self.width().max(self.height()) < 5.0 { 1e5 } else { 100.0 };
        let [west, east, south, north] =
            [self.west, self.east, self.south, self.north].map(|value| (value * precision).round() / precision + 0.0);
        write!(f, "x = {west} to {east}, y = {south} to {north}")
    }
}
