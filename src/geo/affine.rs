//! An affine transform of the plane, such as a raster's geotransform from pixels to coordinates.

use super::Point;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Affine {
    /// Where (0, 0) goes.
    pub origin: Point,
    /// The steps for one along the first axis, and along the second: a raster's columns and rows.
    pub across: Point,
    pub down: Point,
}

impl Affine {
    pub fn north_up(origin: Point, [dx, dy]: [f64; 2]) -> Self {
        Self { origin, across: [dx, 0.0], down: [0.0, -dy] }
    }

    pub fn scale(factor: f64) -> Self {
        Self::north_up([0.0; 2], [factor, -factor])
    }

    pub fn apply(&self, point: Point) -> Point {
        let [x, y] = self.step(point);
        [self.origin[0] + x, self.origin[1] + y]
    }

    fn step(&self, [a, b]: Point) -> Point {
        [0, 1].map(|axis| a * self.across[axis] + b * self.down[axis])
    }

    /// This map, and then the other.
    pub fn then(&self, other: &Self) -> Self {
        Self { origin: other.apply(self.origin), across: other.step(self.across), down: other.step(self.down) }
    }

    pub fn determinant(&self) -> f64 {
        self.across[0] * self.down[1] - self.across[1] * self.down[0]
    }

    pub fn inverse(&self) -> Self {
        let ([a, b], [c, d], size) = (self.across, self.down, self.determinant());
        let turn = Self { origin: [0.0; 2], across: [d / size, -b / size], down: [-c / size, a / size] };
        Self { origin: turn.step(self.origin.map(|value| -value)), ..turn }
    }

    /// Whether its first axis stays along x, and its second along y.
    pub fn is_upright(&self) -> bool {
        self.across[1].abs() <= 1e-9 * self.across[0].abs() && self.down[0].abs() <= 1e-9 * self.down[1].abs()
    }
}
