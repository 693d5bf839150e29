//! The length of side that is wanted at each cell of the grid. The constants are our own choices.

use super::MeshSpec;
use super::lines::LineGraph;
use crate::geo::geometry::between;
use crate::geo::{Grid, Point, distance};

/// The triangles that are placed by the ground's curvature, for each one that is spread evenly.
const CURVATURE_SHARE: f32 = 2.0;
/// A smaller second difference (m) is rounding or noise.
const LEAST_CURVATURE: f32 = 0.002;
/// The density in a focus: four times the mean, so half the side.
const FOCUS: f32 = 4.0 * (1.0 + CURVATURE_SHARE);
/// How much the side may grow for each metre.
const GRADING: f64 = 0.3;
/// The area of an equilateral triangle with a side of 1.
const AREA: f32 = 0.433;

pub struct SizeField<'a> {
    plan: &'a MeshSpec<'a>,
    /// Each cell's relative density of triangles; zero where none are needed.
    densities: Vec<f32>,
    /// The longest sides (m) that are allowed, and those that are chosen.
    longest: Vec<f32>,
    sides: Vec<f32>,
}

/// The sum of a cell's absolute second differences (m). A flat triangle's error is proportional to this and its area.
fn curvature(grid: &Grid, beds: &[f32], cell: usize) -> f32 {
    let (row, column, width) = (cell / grid.width, cell % grid.width, grid.width);
    let (has_sides, has_ends) = (column > 0 && column + 1 < width, row > 0 && row + 1 < grid.height);
    let steps =
        [(has_sides, 1), (has_ends, width), (has_sides && has_ends, width + 1), (has_sides && has_ends, width - 1)];
    let bends = steps.into_iter().filter(|&(fits, _)| fits);
    // Beside a gap it is NaN, which counts as nothing.
    bends.map(|(_, step)| ((beds[cell - step] - beds[cell]) + (beds[cell + step] - beds[cell])).abs().max(0.0)).sum()
}

impl<'a> SizeField<'a> {
    pub fn new(plan: &'a MeshSpec, graph: &LineGraph) -> Self {
        let (grid, beds) = (&plan.terrain.grid, &plan.terrain.values);
        let mut densities: Vec<_> = (0..grid.cells()).map(|cell| curvature(grid, beds, cell)).collect();
        let ground = beds.iter().filter(|bed| !bed.is_nan()).count().max(1);
        let mean = (densities.iter().map(|&curvature| f64::from(curvature)).sum::<f64>() / ground as f64) as f32
            + LEAST_CURVATURE;
        densities.iter_mut().for_each(|density| *density = 1.0 + CURVATURE_SHARE * *density / mean);
        plan.focus.iter().for_each(|&cell| densities[cell] = densities[cell].max(FOCUS));
        let gaps = (0..grid.cells()).filter(|&cell| beds[cell].is_nan());
        gaps.chain(plan.holes.iter().copied()).for_each(|cell| densities[cell] = 0.0);

        let mut longest = vec![plan.sides[1] as f32; grid.cells()];
        let mut shorten = |cell: usize, side: f64| longest[cell] = longest[cell].min(side as f32);
        plan.zones.iter().for_each(|(cells, side)| cells.iter().for_each(|&cell| shorten(cell, *side)));
        // A short segment forces a small triangle, so the sizes around it must be graded down to that.
        for [a, b] in graph.segments.iter().map(|ends| ends.map(|end| graph.points[end])) {
            shorten(cell_at(grid, between(a, b, 0.5)), (2.0 * distance(a, b)).max(plan.sides[0]));
        }
        Self { plan, densities, sides: longest.clone(), longest }
    }

    /// Chooses the sides for `rate` triangles per m² at a relative density of 1. Returns an estimate of the count.
    pub fn set_density(&mut self, rate: f64) -> f64 {
        let (grid, least) = (&self.plan.terrain.grid, self.plan.sides[0] as f32);
        for ((side, &density), &longest) in self.sides.iter_mut().zip(&self.densities).zip(&self.longest) {
            *side = (AREA * rate as f32 * density).sqrt().recip().max(least).min(longest);
        }
        // Limit the growth of the sides, in one sweep from the north-west and one from the south-east.
        let (width, growth) = (grid.width, (GRADING * grid.cell_size) as f32);
        for _ in 0..2 {
            for cell in 1..self.sides.len() {
                let (has_west, has_east, has_north) = (cell % width > 0, (cell + 1) % width > 0, cell >= width);
                let from = |fits: bool, back: usize, growth: f32| {
                    if fits { self.sides[cell - back] + growth } else { f32::MAX }
                };
                let square = from(has_west, 1, growth).min(from(has_north, width, growth));
                let slanting = from(has_west && has_north, width + 1, 1.4 * growth).min(from(
                    has_east && has_north,
                    width - 1,
                    1.4 * growth,
                ));
                self.sides[cell] = self.sides[cell].min(square).min(slanting);
            }
            self.sides.reverse();
        }
        let needed = self.sides.iter().zip(&self.densities).filter(|(_, density)| **density > 0.0);
        needed.map(|(&side, _)| grid.cell_area() / f64::from(AREA * side * side)).sum()
    }

    /// Chooses the sides that make about `count` triangles, or as near as their limits allow.
    pub fn fit_to_count(&mut self, count: f64) {
        let total_density = self.densities.iter().map(|&density| f64::from(density)).sum::<f64>();
        let mut rate = count / (total_density * self.plan.terrain.grid.cell_area()).max(f64::MIN_POSITIVE);
        for _ in 0..12 {
            let excess = self.set_density(rate) / count;
            if count <= 0.0 || (excess - 1.0).abs() < 0.01 {
                break;
            }
            rate /= excess;
        }
    }

    /// The side (m) at a point that is measured from the grid's south-west corner.
    pub fn at(&self, point: Point) -> f64 {
        self.sides[cell_at(&self.plan.terrain.grid, point)].into()
    }

    pub fn is_needed(&self, point: Point) -> bool {
        let grid = &self.plan.terrain.grid;
        grid.cell_at([grid.west + point[0], grid.south() + point[1]]).is_some_and(|cell| self.densities[cell] > 0.0)
    }
}

/// The nearest cell to a point that is measured from the grid's south-west corner.
fn cell_at(grid: &Grid, [x, y]: Point) -> usize {
    let up = ((y / grid.cell_size) as usize).min(grid.height - 1);
    (grid.height - 1 - up) * grid.width + ((x / grid.cell_size) as usize).min(grid.width - 1)
}
