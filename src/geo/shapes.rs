//! Which cells and faces of a grid a drawn shape covers.

use super::{Grid, Point, distance};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Axis {
    /// A face crossed by going east.
    X,
    /// A face crossed by going north.
    Y,
}

/// The west face (`X`) or north face (`Y`) of the cell at `row` and `column`, which may be one beyond the grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Face {
    pub row: usize,
    pub axis: Axis,
    pub column: usize,
}

/// A face whose two cells' centres lie on opposite sides of a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crossing {
    pub face: Face,
    /// Distance (m) along the line.
    pub chainage: f64,
    /// The cosine between the face's normal and the line's right-hand normal. Its size is the length of line that the
    /// face stands for, in cells: a slanting line's staircase of faces is longer than the line.
    pub alignment: f64,
}

impl Grid {
    /// The cells on the low (west or south) and high (east or north) sides of a face.
    pub fn beside(&self, Face { row, axis, column }: Face) -> [Option<usize>; 2] {
        let cell =
            |row: usize, column: usize| (row < self.height && column < self.width).then(|| row * self.width + column);
        match axis {
            Axis::X => [cell(row, column.wrapping_sub(1)), cell(row, column)],
            Axis::Y => [cell(row, column), cell(row.wrapping_sub(1), column)],
        }
    }

    /// A cell's west, east, south and north faces, each with the cell beyond it.
    pub fn around(&self, cell: usize) -> [(Face, Option<usize>); 4] {
        let (row, column) = (cell / self.width, cell % self.width);
        [
            (row, Axis::X, column, 0),
            (row, Axis::X, column + 1, 1),
            (row + 1, Axis::Y, column, 0),
            (row, Axis::Y, column, 1),
        ]
        .map(|(row, axis, column, side)| (Face { row, axis, column }, self.beside(Face { row, axis, column })[side]))
    }

    pub fn midpoint(&self, face: Face) -> Point {
        let (across, down) = if face.axis == Axis::X { (0.0, 0.5) } else { (0.5, 0.0) };
        [
            self.west + (face.column as f64 + across) * self.cell_size,
            self.north - (face.row as f64 + down) * self.cell_size,
        ]
    }

    /// Column and row, with whole numbers at the cells' centres. The small offsets keep a line from passing exactly
    /// through a centre, so all its segments agree on which side each centre lies.
    fn fractional(&self, [x, y]: Point) -> Point {
        [(x - self.west) / self.cell_size - 0.5 + 1.1e-7, (self.north - y) / self.cell_size - 0.5 + 1.7e-7]
    }

    /// The faces that a line cuts, in order along it. No path from cell to cell can cross the line without using one.
    /// A face that is cut twice appears twice.
    pub fn crossings(&self, line: &[Point]) -> Vec<Crossing> {
        let mut crossings = Vec::new();
        let mut start = 0.0;
        for ends in line.windows(2) {
            let (a, b, length) = (self.fractional(ends[0]), self.fractional(ends[1]), distance(ends[0], ends[1]));
            let right = [(ends[1][1] - ends[0][1]) / length, (ends[0][0] - ends[1][0]) / length];
            for (row, share, column) in passes([a[1], a[0]], [b[1], b[0]], self.height) {
                if (0.0..=self.width as f64).contains(&column.ceil()) {
                    let face = Face { row, axis: Axis::X, column: column.ceil() as usize };
                    crossings.push(Crossing { face, chainage: start + share * length, alignment: right[0] });
                }
            }
            for (column, share, row) in passes(a, b, self.width) {
                if (0.0..=self.height as f64).contains(&row.ceil()) {
                    let face = Face { row: row.ceil() as usize, axis: Axis::Y, column };
                    crossings.push(Crossing { face, chainage: start + share * length, alignment: right[1] });
                }
            }
            start += length;
        }
        crossings.sort_by(|a, b| a.chainage.total_cmp(&b.chainage));
        crossings
    }

    /// The cells whose centres are inside a polygon, by the even-odd rule.
    pub fn cells_inside(&self, polygon: &[Point]) -> Vec<usize> {
        let mut cuts = Vec::new();
        for (index, &corner) in polygon.iter().enumerate() {
            let (a, b) = (self.fractional(corner), self.fractional(polygon[(index + 1) % polygon.len()]));
            let column = |x: f64| x.ceil().clamp(0.0, self.width as f64) as usize;
            cuts.extend(passes([a[1], a[0]], [b[1], b[0]], self.height).map(|(row, _, x)| (row, column(x))));
        }
        cuts.sort_unstable();
        cuts.chunks_exact(2)
            .flat_map(|cut| cut[0].0 * self.width + cut[0].1..cut[0].0 * self.width + cut[1].1)
            .collect()
    }

    /// The cells whose centres are within `radius` (m) of a point.
    pub fn cells_within(&self, centre: Point, radius: f64) -> Vec<usize> {
        let ([column, row], reach) = (self.fractional(centre), radius / self.cell_size + 1.0);
        let span = |middle: f64, count: usize| (middle - reach) as usize..((middle + reach + 1.0) as usize).min(count);
        span(row, self.height)
            .flat_map(|row| span(column, self.width).map(move |column| row * self.width + column))
            .filter(|&cell| distance(self.centre(cell), centre) <= radius)
            .collect()
    }
}

/// Where the segment from `a` to `b` passes each whole first coordinate below `count`: that number, the share of the
/// way along, and the second coordinate.
fn passes(a: Point, b: Point, count: usize) -> impl Iterator<Item = (usize, f64, f64)> {
    (a[0].min(b[0]).ceil() as usize..(a[0].max(b[0]).ceil() as usize).min(count)).map(move |whole| {
        let share = (whole as f64 - a[0]) / (b[0] - a[0]);
        (whole, share, a[1] + share * (b[1] - a[1]))
    })
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::geo::Crs;

    fn grid() -> Grid {
        Grid { width: 100, height: 80, cell_size: 2.0, west: 1000.0, north: 160.0, crs: Crs::default() }
    }

    #[test]
    fn the_faces_of_a_slanting_line_stand_for_its_length() {
        let crossings = grid().crossings(&[[1010.0, 10.0], [1170.0, 130.0]]);
        let covered: f64 = crossings.iter().map(|crossing| 2.0 * crossing.alignment.abs()).sum();
        assert_relative_eq!(covered, 200.0, max_relative = 1e-9);
    }

    #[test]
    fn a_triangle_and_a_circle_cover_their_areas() {
        // No side runs through a line of centres, which would all fall on one side of it.
        let triangle = grid().cells_inside(&[[1010.0, 10.0], [1170.0, 10.0], [1057.3, 130.0]]);
        assert_relative_eq!(4.0 * triangle.len() as f64, 0.5 * 160.0 * 120.0, max_relative = 0.01);
        let quarter = grid().cells_within([1000.0, 0.0], 100.0);
        assert_relative_eq!(4.0 * quarter.len() as f64, 0.25 * std::f64::consts::PI * 1e4, max_relative = 0.01);
    }
}
