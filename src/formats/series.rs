//! A value through time, linear between its rows.

use serde::{Deserialize, Serialize};

/// What a series measures, which settles its unit and what happens outside its rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum), value(rename_all = "snake_case"))]
#[serde(rename_all = "lowercase")]
pub enum Quantity {
    /// mm/h; zero outside the rows.
    Rain,
    /// m³/s; zero outside the rows.
    Discharge,
    /// m; the first and last values hold.
    Level,
}

impl Quantity {
    pub fn unit(self) -> &'static str {
        match self {
            Self::Rain => "mm/h",
            Self::Discharge => "m³/s",
            Self::Level => "m",
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    /// Time (s) and value, all finite. There is at least one row, and time never goes back. A repeated time is a jump.
    pub rows: Vec<[f64; 2]>,
    pub quantity: Quantity,
}

impl Series {
    pub fn constant(value: f64, quantity: Quantity) -> Self {
        Self { rows: vec![[0.0, value], [f64::MAX, value]], quantity }
    }

    /// The index of the first row later than `time`.
    fn next_row(&self, time: f64) -> usize {
        self.rows.partition_point(|row| row[0] <= time)
    }

    /// The value at `time` on the piece that ends at row `next`.
    fn on_piece(&self, next: usize, time: f64) -> f64 {
        match (next.checked_sub(1).map(|last| self.rows[last]), self.rows.get(next).copied()) {
            (Some([t0, v0]), Some([t1, v1])) => v0 + (v1 - v0) * ((time.min(t1) - t0) / (t1 - t0)),
            (Some([_, held]), None) | (None, Some([_, held])) if self.quantity == Quantity::Level => held,
            _ => 0.0,
        }
    }

    /// The value at `time`; at a jump, the value after it.
    pub fn at(&self, time: f64) -> f64 {
        self.on_piece(self.next_row(time), time)
    }

    /// The time of the first row later than `time`, or infinity.
    pub fn next_time(&self, time: f64) -> f64 {
        self.rows.get(self.next_row(time)).map_or(f64::INFINITY, |row| row[0])
    }

    /// The largest value from `time` until `horizon` or the next row, whichever comes first.
    pub fn peak_ahead(&self, time: f64, horizon: f64) -> f64 {
        let next = self.next_row(time);
        self.on_piece(next, time).max(self.on_piece(next, horizon))
    }

    /// The exact integral over time, in the value's unit times seconds.
    pub fn integral(&self, mut from: f64, to: f64) -> f64 {
        let mut sum = 0.0;
        while from < to {
            let end = self.next_time(from).min(to);
            sum += self.on_piece(self.next_row(from), 0.5 * (from + end)) * (end - from);
            from = end;
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_and_a_jump_integrate_to_their_areas() {
        let rows = vec![[10.0, 0.0], [20.0, 4.0], [40.0, 0.0], [40.0, 1.0], [50.0, 1.0]];
        let series = Series { rows, quantity: Quantity::Discharge };
        assert_eq!(series.integral(0.0, 100.0), 60.0 + 10.0);
        assert_eq!(series.integral(15.0, 30.0), 15.0 + 30.0);
    }

    #[test]
    fn outside_its_rows_a_level_holds_and_a_discharge_stops() {
        let rows = vec![[10.0, 2.0], [20.0, 4.0]];
        let level = Series { rows: rows.clone(), quantity: Quantity::Level };
        let discharge = Series { rows, quantity: Quantity::Discharge };
        assert_eq!([0.0, 15.0, 30.0].map(|time| level.at(time)), [2.0, 3.0, 4.0]);
        assert_eq!([0.0, 15.0, 30.0].map(|time| discharge.at(time)), [0.0, 3.0, 0.0]);
    }
}
