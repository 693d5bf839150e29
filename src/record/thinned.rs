//! Rows through time in bounded memory: when there are too many, every other one is dropped.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Thinned<T> {
    pub rows: Vec<T>,
    /// How many rows have been offered. One in 2^`halvings` of them is kept.
    offered: u64,
    halvings: u32,
}

impl<T> Default for Thinned<T> {
    fn default() -> Self {
        Self { rows: Vec::new(), offered: 0, halvings: 0 }
    }
}

impl<T> Thinned<T> {
    /// There is room for `most` rows.
    pub fn offer(&mut self, most: usize, row: impl FnOnce() -> T) {
        if self.offered.trailing_zeros() >= self.halvings {
            self.rows.push(row());
        }
        self.offered = self.offered.saturating_add(1);
        if self.rows.len() > most {
            self.rows = self.rows.drain(..).step_by(2).collect();
            self.halvings = self.halvings.saturating_add(1);
        }
    }
}
