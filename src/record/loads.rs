//! The load of the water on walls: on the structures that are watched through time, and the worst on each building.

use serde::{Deserialize, Serialize};

use super::Moment;
use crate::geo::distance;
use crate::hazard::property;
use crate::model::receptors::{LoadedStructure, Walls};
use crate::physics::loads::{drag, hydrostatic};
use crate::solver::Surface;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct ForceRow {
    pub structure: String,
    pub time_s: f64,
    /// The deepest water against it.
    pub depth_m: f32,
    /// Each is the size of a sum of vectors, so the first two need not add up to the third.
    pub hydrostatic_n: f64,
    pub drag_n: f64,
    pub total_n: f64,
    /// About its foot.
    pub moment_n_m: f64,
    /// The greatest on one metre of one face.
    pub load_n_per_m: f64,
}

/// The greatest at a building's walls: depth, speed, damage, class of collapse, force and moment.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct BuildingPeaks(pub [f32; 6]);

pub fn read_force(now: Moment, structure: &LoadedStructure) -> ForceRow {
    let load = load(&structure.walls, now.surface, now.model.numerics.min_depth, |_, _| {});
    ForceRow { structure: structure.name.clone(), time_s: now.time, ..load }
}

/// Raises each structure's peak, and adds to the `rows` if they are given.
pub fn record_forces(now: Moment, peaks: &mut Vec<ForceRow>, mut rows: Option<&mut Vec<ForceRow>>) {
    peaks.resize(now.model.receptors.loaded.len(), ForceRow::default());
    for (structure, peak) in now.model.receptors.loaded.iter().zip(peaks) {
        let row = read_force(now, structure);
        rows.iter_mut().for_each(|rows| rows.push(row.clone()));
        if now.time == 0.0 || (row.total_n, row.depth_m) > (peak.total_n, peak.depth_m) {
            *peak = row;
        }
    }
}

pub fn record_buildings(now: Moment, peaks: &mut Vec<BuildingPeaks>) {
    peaks.resize(now.model.receptors.buildings.len(), BuildingPeaks::default());
    let buildings = now.model.receptors.buildings.iter().zip(peaks);
    for (building, BuildingPeaks(peaks)) in buildings.filter(|(building, _)| building.window.holds(now.time)) {
        let mut raise = |place: usize, value: f32| peaks[place] = peaks[place].max(value);
        let load = load(&building.walls, now.surface, now.model.recording.flood_depth, |depth, speed| {
            let now = [depth, speed, property::building_damage(depth, speed), property::collapse_class(depth, speed)];
            now.into_iter().enumerate().for_each(|(place, value)| raise(place, value));
        });
        raise(4, load.total_n as f32);
        raise(5, load.moment_n_m as f32);
    }
}

/// The load of the water that is deeper than `least` (m). `meet` is told each such depth and its speed (m/s).
fn load(walls: &Walls, surface: &dyn Surface, least: f32, mut meet: impl FnMut(f32, f32)) -> ForceRow {
    let (mut row, [mut pressing, mut dragging, mut turning]) = (ForceRow::default(), [[0.0; 2]; 3]);
    for piece in &walls.pieces {
        let water = surface.cell(piece.cell as usize);
        if water.depth <= least {
            continue;
        }
        meet(water.depth, water.speed());
        let (depth, length, inwards) = (f64::from(water.depth), f64::from(piece.length), piece.inwards.map(f64::from));
        let (wetted, (force, moment)) = (depth.min(walls.height), hydrostatic(depth, walls.height));
        let drag = drag(walls.drag_coefficient, wetted, [water.u.into(), water.v.into()], inwards);
        for axis in 0..2 {
            pressing[axis] += length * force * inwards[axis];
            dragging[axis] += length * drag[axis];
            turning[axis] += length * (moment * inwards[axis] + drag[axis] * wetted / 2.0);
        }
        row.depth_m = row.depth_m.max(water.depth);
        row.load_n_per_m = row.load_n_per_m.max(force + drag[0] * inwards[0] + drag[1] * inwards[1]);
    }
    let total = [pressing[0] + dragging[0], pressing[1] + dragging[1]];
    let [hydrostatic_n, drag_n, total_n, moment_n_m] =
        [pressing, dragging, total, turning].map(|sum| distance([0.0; 2], sum));
    ForceRow { hydrostatic_n, drag_n, total_n, moment_n_m, ..row }
}
