//! Routes from cell to cell, over ground that closes as time goes on and never opens again.
//!
//! A traveller goes from centre to centre, and is in each cell for half of the leg. A diagonal leg also touches the two
//! cells beside it, at its middle. Since ground only closes, it never pays to wait, and Dijkstra's search is exact.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::model::receptors::{DIRECTIONS, Ways};

/// The greatest comes first out of a heap.
struct Entry(f64, u32);

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0).then(other.1.cmp(&self.1))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}

/// Each leg from a cell: its far cell, its time, and when the ground beside it closes.
fn legs(ways: &Ways, cell: usize, closing: &[f32]) -> impl Iterator<Item = (usize, f64, f32)> {
    let open = DIRECTIONS.iter().enumerate().filter(move |(bit, _)| ways.moves[cell] >> bit & 1 == 1);
    open.map(move |(_, &[down, across])| {
        let [below, beside] = [down * ways.width as isize, across].map(|shift| cell.wrapping_add_signed(shift));
        match down == 0 || across == 0 {
            true => (below + beside - cell, ways.time_per_cell, f32::INFINITY),
            false => (
                below + beside - cell,
                ways.time_per_cell * std::f64::consts::SQRT_2,
                closing[below].min(closing[beside]),
            ),
        }
    })
}

/// The last time (s) at which one can leave each cell and reach a refuge: infinite if some way has not closed, and
/// minus infinity if there never was one.
pub fn last_departures(ways: &Ways, closing: &[f32], refuges: impl Iterator<Item = usize>) -> Vec<f64> {
    let (mut last, mut heap) = (vec![f64::NEG_INFINITY; ways.moves.len()], BinaryHeap::new());
    for cell in refuges {
        last[cell] = closing[cell].into();
        heap.push(Entry(last[cell], cell as u32));
    }
    while let Some(Entry(by, cell)) = heap.pop() {
        if by < last[cell as usize] {
            continue;
        }
        for (from, span, beside) in legs(ways, cell as usize, closing) {
            let leave = (by - span).min(f64::from(closing[from].min(beside)) - span / 2.0);
            if leave > last[from] {
                last[from] = leave;
                heap.push(Entry(leave, from as u32));
            }
        }
    }
    last
}

/// The quickest way from a cell at a time (s), as cells and the times at their centres. `last` is from
/// [`last_departures`], and keeps the search to the cells that still lead somewhere.
pub fn quickest(
    ways: &Ways,
    closing: &[f32],
    last: &[f64],
    is_refuge: impl Fn(usize) -> bool,
    from: usize,
    time: f64,
) -> Vec<(usize, f64)> {
    // Times are summed forwards here, and backwards there.
    let slack = 1e-9 * (1.0 + time);
    let mut reached = std::collections::BTreeMap::from([(from, (time, from))]);
    let mut heap = BinaryHeap::from_iter((time <= last[from] + slack).then_some(Entry(-time, from as u32)));
    while let Some(Entry(negated, cell)) = heap.pop() {
        let (now, cell) = (-negated, cell as usize);
        if now > reached[&cell].0 {
            continue;
        }
        if is_refuge(cell) && now <= f64::from(closing[cell]) + slack {
            let back = std::iter::successors(Some(cell), |&cell| (cell != from).then(|| reached[&cell].1));
            let mut way: Vec<_> = back.map(|cell| (cell, reached[&cell].0)).collect();
            way.reverse();
            return way;
        }
        for (to, span, beside) in legs(ways, cell, closing) {
            let is_in_time =
                now + span / 2.0 <= f64::from(closing[cell].min(beside)) + slack && now + span <= last[to] + slack;
            if is_in_time && reached.get(&to).is_none_or(|&(earlier, _)| now + span < earlier) {
                reached.insert(to, (now + span, cell));
                heap.push(Entry(-(now + span), to as u32));
            }
        }
    }
    Vec::new()
}
