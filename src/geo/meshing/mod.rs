//! Makes a mesh for a terrain: constrained Delaunay triangles that follow its outline and some lines, and are fine where
//! the ground bends.
//!
//! The `lines` are joined into one network. `sizes` shares out the budget. `fill` then spreads points at those sizes.

mod fill;
mod lines;
mod outline;
mod sizes;

use super::{Elements, MAX_TRIANGLES, Point, Raster};

/// A first try aims this far below the budget, since mending angles adds triangles.
const MARGIN: f64 = 0.93;
const TRIES: usize = 5;

/// What is wanted of a mesh. Lengths are metres.
pub struct Plan<'a> {
    /// NaN is outside.
    pub terrain: &'a Raster,
    /// The sides of triangles must run along these.
    pub breaklines: Vec<Vec<Point>>,
    /// Cells of the grid, with the longest side that is wanted in them.
    pub zones: Vec<(Vec<usize>, f64)>,
    /// Cells of the grid that deserve more triangles than most, and cells that need none.
    pub focus: Vec<usize>,
    pub holes: Vec<usize>,
    pub budget: usize,
    /// Whether the budget holds even if the lines and zones need more.
    pub is_firm: bool,
    /// Outside the zones, no side need be shorter than the first, or may be longer than the second.
    pub sides: [f64; 2],
    /// Degrees.
    pub least_angle: f64,
}

/// The error is about how many triangles the lines and zones need, if that is too many.
pub fn triangulate(plan: &Plan) -> Result<Elements, usize> {
    let tolerance = 0.3 * plan.sides[0].min(plan.terrain.grid.cell_size);
    let network = lines::Network::new(plan, tolerance)?;
    let mut sizes = sizes::Sizes::new(plan, &network);
    let fewest = sizes.share_out(0.0);
    let limit = if plan.is_firm { plan.budget } else { MAX_TRIANGLES };
    if fewest > (2 * limit).min(MAX_TRIANGLES) as f64 {
        return Err(fewest as usize);
    }
    let mut aim = MARGIN * plan.budget as f64;
    for attempt in 1.. {
        sizes.aim_at(if attempt < TRIES { aim } else { 0.0 });
        let elements = fill::fill(plan, &network, &sizes, tolerance);
        let count = elements.corners.len();
        if count <= plan.budget || aim <= fewest || attempt == TRIES {
            return if count > limit { Err(count) } else { Ok(elements) };
        }
        aim -= (count - plan.budget) as f64 * attempt as f64 + 0.03 * aim;
    }
    Err(0)
}
