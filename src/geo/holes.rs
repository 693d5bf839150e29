//! Fills small patches of missing data.

use super::Raster;

impl Raster {
    /// Fills each hole of at most `most_cells` that has data all round it. Returns the number of cells filled.
    ///
    /// A cell is interpolated linearly across the hole, along its row and along its column. The two values are
    /// weighted by the inverse of their spans. A plane is restored exactly.
    pub fn fill_holes(&mut self, most_cells: usize) -> usize {
        let (mut seen, mut hole, mut filled) = (vec![false; self.values.len()], Vec::new(), 0);
        for start in 0..self.values.len() {
            if seen[start] || !self.values[start].is_nan() {
                continue;
            }
            if self.explore(start, &mut seen, &mut hole) && hole.len() <= most_cells {
                filled += hole.len();
                self.fill(&mut hole);
            }
        }
        filled
    }

    /// Lists the missing cells that join `start`. Returns whether none of them is at the grid's edge.
    fn explore(&self, start: usize, seen: &mut [bool], hole: &mut Vec<usize>) -> bool {
        hole.clear();
        hole.push(start);
        seen[start] = true;
        let (mut next, mut is_enclosed) = (0, true);
        while let Some(&cell) = hole.get(next) {
            next += 1;
            for (_, beyond) in self.grid.around(cell) {
                is_enclosed &= beyond.is_some();
                hole.extend(
                    beyond.filter(|&cell| self.values[cell].is_nan() && !std::mem::replace(&mut seen[cell], true)),
                );
            }
        }
        is_enclosed
    }

    fn fill(&mut self, hole: &mut [usize]) {
        let (width, mut sums) = (self.grid.width, std::collections::BTreeMap::<usize, [f64; 2]>::new());
        for stride in [1, width] {
            hole.sort_unstable_by_key(|&cell| (cell % stride, cell));
            for run in hole.chunk_by(|a, b| b.checked_sub(*a) == Some(stride)) {
                let [before, after] =
                    [run[0] - stride, run[run.len() - 1] + stride].map(|cell| f64::from(self.values[cell]));
                let span = (run.len() + 1) as f64;
                for (place, &cell) in run.iter().enumerate() {
                    let [sum, weight] = sums.entry(cell).or_default();
                    *sum += (before + (after - before) * (place + 1) as f64 / span) / span;
                    *weight += 1.0 / span;
                }
            }
        }
        sums.into_iter().for_each(|(cell, [sum, weight])| self.values[cell] = (sum / weight) as f32);
    }
}
