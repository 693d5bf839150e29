//! The terrain's outline, with the grid's staircases drawn as straight lines.
//!
//! The simplification is ours because some points must stay, which the `geo` crate's cannot be told.

use crate::geo::geometry::{between, double_area};
use crate::geo::{Corner, Patches, Point, Raster, nearest_point};

/// The tolerance of simplification, in cells. It is under half a cell, so the two sides of a thin wall never cross.
const STRAIGHTNESS: f64 = 0.35;

/// The outline's rings, each closed.
pub fn rings(Raster { grid, values }: &Raster) -> Vec<Vec<Point>> {
    let has_data = |column: u32, row: u32| {
        let (column, row) = (column as usize, row as usize);
        column < grid.width && row < grid.height && !values[row * grid.width + column].is_nan()
    };
    // Cells without data that touch only at a corner form one wall, so that corner must not be cut off.
    let is_pinch = |[column, row]: Corner| {
        let (west, north) = (column.wrapping_sub(1), row.wrapping_sub(1));
        has_data(west, north) == has_data(column, row) && has_data(column, north) == has_data(west, row)
    };
    let is_on_edge = |[column, row]: Corner| {
        (column as usize).is_multiple_of(grid.width) || (row as usize).is_multiple_of(grid.height)
    };
    let point = |[column, row]: Corner| {
        [grid.west + f64::from(column) * grid.cell_size, grid.north - f64::from(row) * grid.cell_size]
    };
    let patches = Patches::new(values.iter().map(|bed| !bed.is_nan()), grid.width);
    let rings = patches.flat_map(|patch| patch.rings).map(|ring| {
        let corner = |index: usize| ring[index % ring.len()];
        let turns_left =
            |index: usize| double_area(point(corner(index - 1)), point(corner(index)), point(corner(index + 1))) > 0.0;
        let is_stair = |index: usize| {
            let ([a, b], [c, d]) = (corner(index), corner(index + 1));
            a.abs_diff(c) + b.abs_diff(d) == 1 && turns_left(index) != turns_left(index + 1)
        };
        // Each point, and whether it must stay.
        let mut line = Vec::new();
        for index in ring.len()..2 * ring.len() {
            let is_fixed = is_pinch(corner(index)) || is_on_edge(corner(index));
            if is_fixed || !(is_stair(index - 1) || is_stair(index)) {
                line.push((point(corner(index)), true));
            }
            if is_stair(index) {
                line.push((between(point(corner(index)), point(corner(index + 1)), 0.5), false));
            }
        }
        line.push((line[0].0, true));
        simplified(&line, STRAIGHTNESS * grid.cell_size)
    });
    rings.collect()
}

/// Without the points that lie within `tolerance` (m) of the rest (Douglas & Peucker 1973). Its ends always stay, and so
/// do the points that are marked.
pub fn simplified(line: &[(Point, bool)], tolerance: f64) -> Vec<Point> {
    let mut is_kept: Vec<_> = (0..line.len()).map(|at| line[at].1 || at == 0 || at + 1 == line.len()).collect();
    let kept: Vec<_> = (0..line.len()).filter(|&at| is_kept[at]).collect();
    let mut spans: Vec<_> = kept.windows(2).map(|ends| (ends[0], ends[1])).collect();
    while let Some((first, last)) = spans.pop() {
        // A ring's ends are one point, from which all others are infinitely far.
        let away = |at: usize| (at, nearest_point(&[line[first].0, line[last].0], line[at].0).offset);
        let furthest = (first + 1..last).map(away).max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((at, _)) = furthest.filter(|&(_, offset)| offset > tolerance) {
            is_kept[at] = true;
            spans.extend([(first, at), (at, last)]);
        }
    }
    line.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(point, _)| point.0).collect()
}
