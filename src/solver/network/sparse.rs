//! Solves a network's linear equations by Gaussian elimination, in an order that keeps them sparse.
//!
//! Each column's diagonal outweighs the rest of it, because a link takes from one cell what it gives another. So no
//! pivoting is needed, and the pattern is found once.

use std::collections::BTreeSet;

/// The limit on the matrix's fill. Only links that join distant cells at random would need more.
const MAX_ENTRIES: usize = 4_000_000;

#[derive(Debug, Clone)]
pub struct Matrix {
    /// The cells in the order of elimination, and each cell's place in that.
    order: Vec<u32>,
    places: Vec<u32>,
    /// Where each row begins, and its diagonal, among the entries. Rows and columns are places.
    starts: Vec<usize>,
    diagonals: Vec<usize>,
    columns: Vec<u32>,
    /// For each link: the entry of its first cell's row in its second's column, and the reverse.
    across: Vec<Option<[usize; 2]>>,
    values: Vec<f64>,
    work: Vec<f64>,
}

/// Takes the cell with the fewest neighbours first (Tinney & Walker 1967). Each comes with the neighbours that it then had.
fn least_degree(mut neighbours: Vec<Vec<u32>>) -> Option<Vec<(u32, Vec<u32>)>> {
    let tidy = |list: &mut Vec<u32>| {
        list.sort();
        list.dedup();
    };
    neighbours.iter_mut().for_each(tidy);
    let mut waiting: BTreeSet<_> = neighbours.iter().zip(0u32..).map(|(own, cell)| (own.len(), cell)).collect();
    let (mut eliminated, mut work) = (Vec::new(), 0);
    while let Some((degree, cell)) = waiting.pop_first() {
        work += degree * degree;
        if work > 50 * MAX_ENTRIES {
            return None;
        }
        let own = std::mem::take(&mut neighbours[cell as usize]);
        for &other in &own {
            let theirs = &mut neighbours[other as usize];
            waiting.remove(&(theirs.len(), other));
            theirs.extend(&own);
            theirs.retain(|&next| next != cell && next != other);
            tidy(theirs);
            waiting.insert((theirs.len(), other));
        }
        eliminated.push((cell, own));
    }
    (eliminated.iter().map(|(_, own)| 2 * own.len()).sum::<usize>() <= MAX_ENTRIES).then_some(eliminated)
}

impl Matrix {
    /// For so many cells, and links that each couple two or none. None if they are too tangled.
    pub fn new(cells: usize, links: &[Option<[usize; 2]>]) -> Option<Self> {
        let mut neighbours = vec![Vec::new(); cells];
        for &[first, second] in links.iter().flatten() {
            neighbours[first].push(second as u32);
            neighbours[second].push(first as u32);
        }
        let (eliminated, mut places) = (least_degree(neighbours)?, vec![0; cells]);
        eliminated.iter().zip(0..).for_each(|((cell, _), place)| places[*cell as usize] = place);
        let (mut rows, mut starts, mut diagonals, mut columns) =
            (vec![Vec::new(); cells], vec![0], Vec::new(), Vec::new());
        for ((_, later), place) in eliminated.iter().zip(0..) {
            let mut later: Vec<u32> = later.iter().map(|&cell| places[cell as usize]).collect();
            later.sort();
            later.iter().for_each(|&row| rows[row as usize].push(place));
            columns.append(&mut rows[place as usize]);
            diagonals.push(columns.len());
            columns.extend([place].into_iter().chain(later));
            starts.push(columns.len());
        }
        let entry = |row: usize, column: usize| {
            let row = places[row] as usize;
            starts[row] + columns[starts[row]..starts[row + 1]].partition_point(|&other| other < places[column])
        };
        let across = links.iter().map(|ends| ends.map(|[a, b]| [entry(a, b), entry(b, a)])).collect();
        let (order, values) = (eliminated.into_iter().map(|(cell, _)| cell).collect(), vec![0.0; columns.len()]);
        Some(Self { order, places, starts, diagonals, columns, across, values, work: vec![0.0; cells] })
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    pub fn diagonal(&mut self, cell: usize) -> &mut f64 {
        &mut self.values[self.diagonals[self.places[cell] as usize]]
    }

    /// Adds a `link` to the matrix. It moves each end's rate, times that end's unknown, to the other end.
    pub fn exchange(&mut self, link: usize, ends: [usize; 2], rates: [f64; 2]) {
        *self.diagonal(ends[0]) += rates[0];
        *self.diagonal(ends[1]) += rates[1];
        if let Some([first, second]) = self.across[link] {
            self.values[first] -= rates[1];
            self.values[second] -= rates[0];
        }
    }

    /// Turns each cell's right-hand side into its unknown. The matrix is used up. Couplings that are at most
    /// `negligible` for a cell are left out of its row.
    pub fn solve(&mut self, sides: &mut [f64], negligible: impl Fn(usize) -> f64) {
        let Self { order, starts, diagonals, columns, values, work, .. } = self;
        let mut unknowns: Vec<_> = order.iter().map(|&cell| sides[cell as usize]).collect();
        for row in 0..order.len() {
            let (own, least) = (starts[row]..starts[row + 1], negligible(order[row] as usize));
            own.clone().for_each(|entry| work[columns[entry] as usize] = values[entry]);
            for earlier in columns[starts[row]..diagonals[row]].iter().map(|&column| column as usize) {
                // Most of the fill couples distant or dry cells, and is negligible.
                if work[earlier].abs() > least {
                    let (factor, later) =
                        (work[earlier] / values[diagonals[earlier]], diagonals[earlier] + 1..starts[earlier + 1]);
                    for (&column, value) in columns[later.clone()].iter().zip(&values[later]) {
                        work[column as usize] -= factor * value;
                    }
                    unknowns[row] -= factor * unknowns[earlier];
                }
            }
            (diagonals[row]..own.end).for_each(|entry| values[entry] = work[columns[entry] as usize]);
        }
        for row in (0..order.len()).rev() {
            let later =
                (diagonals[row] + 1..starts[row + 1]).map(|entry| values[entry] * unknowns[columns[entry] as usize]);
            unknowns[row] = (unknowns[row] - later.sum::<f64>()) / values[diagonals[row]];
            sides[order[row] as usize] = unknowns[row];
        }
    }
}
