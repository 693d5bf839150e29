//! Where one can go when nothing is flooded: over open ground, or along roads.

use super::Setting;
use crate::Result;
use crate::geo::Cells;
use crate::model::barriers::Barriers;
use crate::model::land_use::of_classes;
use crate::model::site::Item;
use crate::scenario::{Evacuation, Limits};

/// Our assumptions: the kerb (m) that anyone can mount, and the wall (m) that they cannot.
const KERB: f64 = 0.2;
const WALL: f64 = 0.5;

/// In rows and columns.
pub const DIRECTIONS: [[isize; 2]; 8] = [[0, 1], [1, 0], [1, 1], [1, -1], [0, -1], [-1, 0], [-1, -1], [-1, 1]];

pub struct Ways {
    pub width: usize,
    /// For each cell, a bit for each of the [`DIRECTIONS`] in which one can go, and come back.
    pub moves: Vec<u8>,
    /// The time (s) from one centre to the next along a row.
    pub time_per_cell: f64,
}

/// The cells of the road network, if there is one.
fn roads(setting: &Setting, given: &Evacuation) -> Result<Option<Vec<bool>>> {
    let (site, grid) = (setting.site, setting.site.grid);
    if given.land_use.is_empty() && given.road.is_empty() {
        return Ok(None);
    }
    let is_chosen = of_classes(site.inputs, setting.land_use, "evacuation.land_use", &given.land_use)?;
    let mut roads: Vec<_> = (0..grid.cells()).map(|cell| !given.land_use.is_empty() && is_chosen(cell)).collect();
    for (index, road) in given.road.iter().enumerate() {
        site.line(&Item::new("evacuation.road", index, &road.name), &road.line)?;
        // Half a cell at a time, so that each cell touches the last, at least at a corner.
        for ends in road.line.windows(2) {
            let steps = 2.0 * crate::geo::distance(ends[0], ends[1]) / grid.cell_size;
            let steps = steps.ceil().clamp(1.0, 8.0 * (grid.width + grid.height) as f64);
            let points = (0..=steps as usize)
                .map(|step| [0, 1].map(|i| ends[0][i] + (ends[1][i] - ends[0][i]) * step as f64 / steps));
            points.filter_map(|point| grid.cell_at(point)).for_each(|cell| roads[cell] = true);
        }
    }
    match roads.contains(&true) {
        true => Ok(Some(roads)),
        false => Err(site.inputs.error("evacuation", "no road lies on the terrain. Check its `road` or `land_use`.")),
    }
}

/// `speed` is in m/s.
pub(super) fn ways(
    setting: &Setting,
    barriers: &Barriers,
    given: &Evacuation,
    speed: f64,
    usual_slope: f64,
) -> Result<Ways> {
    let (site, grid, roads) = (setting.site, setting.site.grid, roads(setting, given)?);
    let slope = site.inputs.optional("evacuation.max_slope", given.max_slope, Limits(0.0, 100.0, ""))?;
    // A road is graded, whatever coarse terrain shows under it.
    let climb = KERB + grid.cell_size * slope.unwrap_or(if roads.is_some() { f64::INFINITY } else { usual_slope });
    let is_on_way = |cell: usize| roads.as_ref().map_or(!setting.footprints.covers(cell), |roads| roads[cell]);
    let crests = barriers.crests_on_grid(setting.cells);
    let step = |cell: usize, [down, across]: [isize; 2]| {
        let side = match (across, down) {
            (0, 0) => return Some(cell),
            (0, _) => 2 + usize::from(down < 0),
            _ => usize::from(across > 0),
        };
        let (face, beyond) = grid.across(cell, side);
        let beyond = site.terrain(beyond).filter(|&beyond| roads.is_some() || is_on_way(beyond))?;
        let (here, there) = (site.bed(cell), site.bed(beyond));
        ((here - there).abs() <= climb && crests.get(&face).is_none_or(|&crest| crest <= here.max(there) + WALL))
            .then_some(beyond)
    };
    // A diagonal cuts no corner: both ways round must be passable.
    let can_go = |cell: usize, [down, across]: [isize; 2]| {
        let round = |first, second| step(step(cell, first)?, second);
        round([down, 0], [0, across]).and(round([0, across], [down, 0])).is_some_and(is_on_way)
    };
    let moves = |cell: usize| match site.is_terrain(cell) && is_on_way(cell) {
        true => DIRECTIONS.iter().rfold(0, |bits, &direction| bits << 1 | u8::from(can_go(cell, direction))),
        false => 0,
    };
    Ok(Ways { width: grid.width, moves: (0..grid.cells()).map(moves).collect(), time_per_cell: grid.cell_size / speed })
}
