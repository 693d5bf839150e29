//! A rising curve through rows of two numbers: a rating, or a cell's volume by its level.

/// There are at least two rows. The first column rises, and the second never falls. Beyond its ends it goes on straight.
#[derive(Debug, Clone, PartialEq)]
pub struct Curve(pub Vec<[f64; 2]>);

impl Curve {
    /// The rows on either side of `value` in a `column`.
    fn piece(&self, column: usize, value: f64) -> [[f64; 2]; 2] {
        let next = self.0.partition_point(|row| row[column] < value).clamp(1, self.0.len() - 1);
        [self.0[next - 1], self.0[next]]
    }

    pub fn at(&self, x: f64) -> f64 {
        let [[low, least], [high, most]] = self.piece(0, x);
        least + (most - least) * (x - low) / (high - low)
    }

    pub fn slope(&self, x: f64) -> f64 {
        let [[low, least], [high, most]] = self.piece(0, x);
        (most - least) / (high - low)
    }

    /// Where it reaches `y`, if its second column always rises.
    pub fn inverse(&self, y: f64) -> f64 {
        let [[low, least], [high, most]] = self.piece(1, y);
        low + (high - low) * (y - least) / (most - least)
    }
}
