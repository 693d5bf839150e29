//! Makes a mesh for a terrain: constrained Delaunay triangles that follow its outline and some lines, and are fine where
//! the ground bends.
//!
//! `lines` merges the outline and the breaklines into a planar graph, `sizes` turns the budget of triangles into a size
//! field, and `fill` places points at those sizes. The `spade` crate triangulates and refines.

mod fill;
mod lines;
mod outline;
mod sizes;

use super::{Elements, MAX_TRIANGLES, Point, Raster};

/// A first try aims this far below the budget, since refining sharp angles adds triangles.
const MARGIN: f64 = 0.93;
const TRIES: usize = 5;

/// What is wanted of a mesh. Lengths are metres.
pub struct MeshSpec<'a> {
    /// NaN is outside.
    pub terrain: &'a Raster,
    /// The sides of triangles must run along these.
    pub breaklines: Vec<Vec<Point>>,
    /// Cells of the grid, with the longest side that is wanted in them.
    pub zones: Vec<(Vec<usize>, f64)>,
    /// Cells of the grid that get smaller triangles.
    pub focus: Vec<usize>,
    /// Cells of the grid that get no triangles.
    pub holes: Vec<usize>,
    /// The most triangles wanted.
    pub budget: usize,
    /// Whether the budget holds even if the lines and zones need more.
    pub is_firm: bool,
    /// The shortest and the longest side of a triangle, outside the zones.
    pub sides: [f64; 2],
    /// Degrees.
    pub least_angle: f64,
}

/// If the lines and zones need too many triangles, the error is an estimate of their number.
pub fn triangulate(plan: &MeshSpec) -> Result<Elements, usize> {
    let tolerance = 0.3 * plan.sides[0].min(plan.terrain.grid.cell_size);
    let graph = lines::LineGraph::new(plan, tolerance)?;
    let mut sizes = sizes::SizeField::new(plan, &graph);
    let fewest = sizes.set_density(0.0);
    let limit = if plan.is_firm { plan.budget } else { MAX_TRIANGLES };
    if fewest > (2 * limit).min(MAX_TRIANGLES) as f64 {
        return Err(fewest as usize);
    }
    let mut aim = MARGIN * plan.budget as f64;
    for attempt in 1.. {
        sizes.fit_to_count(if attempt < TRIES { aim } else { 0.0 });
        let elements = fill::fill(plan, &graph, &sizes, tolerance);
        let count = elements.corners.len();
        if count <= plan.budget || aim <= fewest || attempt == TRIES {
            return if count > limit { Err(count) } else { Ok(elements) };
        }
        aim -= (count - plan.budget) as f64 * attempt as f64 + 0.03 * aim;
    }
    Err(0)
}
