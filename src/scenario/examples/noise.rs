//! Repeatable randomness, and the smooth ramps that blend one landform into the next.

use crate::geo::Point;
use crate::scenario::chance;

/// A repeatable sequence of random numbers for each seed.
pub struct Random {
    seed: i64,
    throws: i64,
}

impl Random {
    pub fn new(seed: i64) -> Self {
        Self { seed, throws: 0 }
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        self.throws += 1;
        mix(low, high, chance(&[self.seed, self.throws]))
    }

    pub fn hits(&mut self, probability: f64) -> bool {
        self.between(0.0, 1.0) < probability
    }
}

/// Rolling relief within about ±1, whose largest features are `size` (m) across. Each octave adds finer detail.
pub fn fractal([x, y]: Point, size: f64, octaves: i64) -> f64 {
    let (mut at, mut weight, mut sum) = ([x / size, y / size], 1.6, 0.0);
    for octave in 0..octaves {
        // Rotating each octave hides the noise's square lattice.
        at = [0.8 * at[0] - 0.6 * at[1], 0.6 * at[0] + 0.8 * at[1]];
        sum += weight * gradient_noise(at, size as i64 * 16 + octave);
        at = at.map(|coordinate| 2.0 * coordinate);
        weight *= 0.45;
    }
    sum
}

/// Domain warping: the point, displaced by smooth noise of up to about `reach` (m). It makes straight features wind.
pub fn wander([x, y]: Point, size: f64, reach: f64) -> Point {
    [x + reach * fractal([x, y], size, 2), y + reach * fractal([x, y], size + 1.0, 2)]
}

/// Perlin's noise on a unit lattice.
fn gradient_noise([x, y]: Point, seed: i64) -> f64 {
    const DIRECTIONS: [Point; 8] =
        [[1.0, 0.0], [0.7, 0.7], [0.0, 1.0], [-0.7, 0.7], [-1.0, 0.0], [-0.7, -0.7], [0.0, -1.0], [0.7, -0.7]];
    let (west, south) = (x.floor(), y.floor());
    let corner = |i: f64, j: f64| {
        let key = (seed << 40) + ((i as i64) << 20) + j as i64;
        let [east, north] = DIRECTIONS[(8.0 * chance(&[key])) as usize];
        east * (x - i) + north * (y - j)
    };
    let row = |j: f64| mix(corner(west, j), corner(west + 1.0, j), ramp(0.0, 1.0, x - west));
    mix(row(south), row(south + 1.0), ramp(0.0, 1.0, y - south))
}

pub fn mix(from: f64, to: f64, share: f64) -> f64 {
    from + (to - from) * share
}

/// Rises smoothly from 0 where `value` is `start` to 1 where it is `end`.
pub fn ramp(start: f64, end: f64, value: f64) -> f64 {
    let t = ((value - start) / (end - start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The lower of two heights, with the crease rounded off where they are within `rounding` of each other.
pub fn soft_min(a: f64, b: f64, rounding: f64) -> f64 {
    let overlap = (rounding - (a - b).abs()).max(0.0);
    a.min(b) - overlap * overlap / (4.0 * rounding)
}
