//! A trapezoidal breach, which deepens and widens at a steady rate.

use super::barriers::Gap;
use super::operation::{BeforeMove, highest_water};
use crate::model::{Barriers, Breach, BreachState, Failure, Model, Panel, connected};
use crate::physics::breach as froehlich;
use crate::solver::Surface;

/// The failure that begins at `time` (s), if the breach's time or level has come. Froehlich's figures use the water
/// that is then behind it.
pub fn failure(
    model: &Model,
    barriers: &Barriers,
    breach: &Breach,
    surface: &dyn Surface,
    time: f64,
) -> Option<Failure> {
    let [first, second] = breach.toes.map(|cell| highest_water(model, surface, &[cell]));
    let (start, level) = (breach.toes[usize::from(second > first)], first.max(second));
    if !breach.time.is_some_and(|due| time >= due) && !breach.level.is_some_and(|due| level >= due) {
        return None;
    }
    // Rain films that join the reservoir from the hills are no part of it.
    let held =
        |cell: usize| f64::from(surface.cell(cell).depth).min(surface.cell(cell).level() - breach.bottom).max(0.0);
    let reservoir = connected(&*model.cells, start, |face, cell| {
        held(cell) > 0.0 && f64::from(surface.cell(cell).bed) < level && !barriers.stands_on(face)
    });
    let volume: f64 = reservoir.into_iter().map(|cell| held(cell) * model.cells.area(cell)).sum();
    let height = breach.top - breach.bottom;
    Some(Failure {
        start: time,
        duration: breach.duration.unwrap_or_else(|| froehlich::formation_time(volume, height)),
        // With no water behind it the regression gives no breach at all.
        width: breach.width.unwrap_or_else(|| froehlich::mean_width(volume, height).max(breach.side_slope * height)),
    })
}

pub fn progress_at(state: &BreachState, time: f64) -> f64 {
    let Some(Failure { start, duration, .. }) = state.failure else { return 0.0 };
    if time >= start + duration { 1.0 } else { (time - start) / duration }
}

/// Cuts the embankment to the breach's size at `time` (s). Returns whether that size has changed.
pub fn grow(
    model: &Model,
    breach: &Breach,
    state: &mut BreachState,
    surface: &mut dyn Surface,
    time: f64,
    before_move: BeforeMove,
) -> bool {
    let progress = progress_at(state, time);
    if std::mem::replace(&mut state.progress, progress) == progress {
        return false;
    }
    for &(cell, along) in &breach.embankment {
        // A cell is cut as deep as its nearest part, and the crest on its face keeps the breach's true width.
        let floor = floor(breach, state, (along.abs() - 0.5 * model.cells.size(cell)).max(0.0));
        if floor < breach.top && (floor as f32) < surface.cell(cell).bed {
            before_move(cell, surface.cell(cell).bed);
            surface.set_bed(cell, floor);
        }
    }
    true
}

/// Half the present width (m) of the breach's floor.
fn half_base(breach: &Breach, state: &BreachState) -> f64 {
    let width = state.failure.map_or(0.0, |failure| failure.width);
    0.5 * state.progress * (width - breach.side_slope * (breach.top - breach.bottom)).max(0.0)
}

/// The level (m) of the breach's floor or side at this distance (m) from its middle.
fn floor(breach: &Breach, state: &BreachState, distance: f64) -> f64 {
    let beyond = distance - half_base(breach, state);
    breach.top - state.progress * (breach.top - breach.bottom)
        + if beyond > 0.0 { beyond / breach.side_slope } else { 0.0 }
}

/// The breach's floor and its two sides, as far as they lie in this panel.
pub fn gaps(breach: &Breach, state: &BreachState, panel: &Panel) -> [Gap; 3] {
    let (middle, half_base) = (breach.position.middle, half_base(breach, state));
    let half_top = half_base + breach.side_slope * state.progress * (breach.top - breach.bottom);
    let ([start, end], sill_at) =
        (panel.reach.map(|reach| reach - middle), |at| floor(breach, state, at).min(panel.crest));
    let side = |near: f64, far: f64| {
        let (near, far) = (near.clamp(half_base, half_top), far.clamp(half_base, half_top));
        let [sill, top] = [near, far].map(sill_at);
        Gap { share: (far - near) / (end - start), sill, rise: top - sill, height: f64::INFINITY }
    };
    let base = Gap { share: panel.overlap(middle, half_base), sill: sill_at(0.0), rise: 0.0, height: f64::INFINITY };
    [base, side(start, end), side(-end, -start)]
}
