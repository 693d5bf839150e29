//! Polygons around a set of cells, along the cells' sides. They are valid as OGC's Simple Features define it: no ring
//! touches itself, and a polygon's inside is in one piece.
//!
//! Contouring crates interpolate between centres and hold all polygons at once, so the tracing is ours.

/// A corner of the cells: its column and its row, from the north-west.
pub type Corner = [u32; 2];

/// Cells that are joined by their sides.
#[derive(Debug, Clone, PartialEq)]
pub struct Patch {
    pub cells: usize,
    /// The outer ring, anticlockwise on a map, and then the holes, clockwise. A ring lists its corners, unclosed.
    pub rings: Vec<Vec<Corner>>,
}

/// East, north, west and south: each is a left turn from the one before.
const STEPS: [[i64; 2]; 4] = [[1, 0], [0, -1], [-1, 0], [0, 1]];
/// The cell on the left of each step, from the corner where the step starts.
const ON_LEFT: [[i64; 2]; 4] = [[0, -1], [-1, -1], [-1, 0], [0, 0]];
const WEST: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Outside,
    Waiting,
    /// In the patch that is being outlined.
    Found,
    /// In that patch, with its north side already on a ring.
    Traced,
}

/// Finds one patch at a time, so that the memory needed is that of the largest.
pub struct Patches {
    marks: Vec<Mark>,
    width: usize,
    next: usize,
}

impl Patches {
    /// `inside` has a flag for each cell, north row first.
    pub fn new(inside: impl Iterator<Item = bool>, width: usize) -> Self {
        let marks = inside.map(|inside| if inside { Mark::Waiting } else { Mark::Outside }).collect();
        Self { marks, width, next: 0 }
    }

    fn place(&self, cell: usize) -> [i64; 2] {
        [(cell % self.width) as i64, (cell / self.width) as i64]
    }

    fn cell(&self, [column, row]: [i64; 2], [across, down]: [i64; 2]) -> Option<usize> {
        let (column, row) = (usize::try_from(column + across).ok()?, usize::try_from(row + down).ok()?);
        Some(row * self.width + column).filter(|&cell| column < self.width && cell < self.marks.len())
    }

    fn in_patch(&self, place: [i64; 2], offset: [i64; 2]) -> Option<usize> {
        self.cell(place, offset).filter(|&cell| matches!(self.marks[cell], Mark::Found | Mark::Traced))
    }

    /// The ring along the north side of a cell, with the patch on its left.
    fn trace(&mut self, cell: usize) -> Vec<Corner> {
        let [column, row] = self.place(cell);
        let start = ([column + 1, row], WEST);
        let ((mut at, mut heading), mut ring) = (start, Vec::new());
        loop {
            if let Some(cell) = self.in_patch(at, ON_LEFT[WEST]).filter(|_| heading == WEST) {
                self.marks[cell] = Mark::Traced;
            }
            at = [at[0] + STEPS[heading][0], at[1] + STEPS[heading][1]];
            // Where the patch meets itself at a corner, turning right gives each of the two gaps a ring of its own.
            let right_or_ahead = [(heading + 3) % 4, heading].into_iter();
            let mut open = right_or_ahead.filter(|&next| self.in_patch(at, ON_LEFT[next]).is_some());
            let next = open.next().unwrap_or((heading + 1) % 4);
            if next != heading {
                ring.push(at.map(|index| index as u32));
            }
            heading = next;
            if (at, heading) == start {
                return ring;
            }
        }
    }
}

impl Iterator for Patches {
    type Item = Patch;

    fn next(&mut self) -> Option<Patch> {
        self.next += self.marks[self.next..].iter().position(|&mark| mark == Mark::Waiting)?;
        self.marks[self.next] = Mark::Found;
        let (mut cells, mut spread) = (vec![self.next], 0);
        while let Some(&cell) = cells.get(spread) {
            for step in STEPS {
                if let Some(next) = self.cell(self.place(cell), step).filter(|&next| self.marks[next] == Mark::Waiting)
                {
                    self.marks[next] = Mark::Found;
                    cells.push(next);
                }
            }
            spread += 1;
        }
        // The first cell is in the patch's north row, so the first ring is the outer one.
        let mut rings = Vec::new();
        for &cell in &cells {
            if self.marks[cell] == Mark::Found && self.in_patch(self.place(cell), [0, -1]).is_none() {
                rings.push(self.trace(cell));
            }
        }
        cells.iter().for_each(|&cell| self.marks[cell] = Mark::Outside);
        Some(Patch { cells: cells.len(), rings })
    }
}
