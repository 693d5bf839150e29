//! A trapezoidal breach, which deepens and widens at a steady rate.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Barriers, Gap, Panel, Position};
use crate::Result;
use crate::geo::{Cells, FaceId, foot};
use crate::physics::breach as froehlich;
use crate::scenario::{self, Limits};
use crate::simulation::initial::connected;
use crate::simulation::site::{Item, Site};
use crate::simulation::switch::highest_water;
use crate::solver::Solver;

/// What is settled when a breach begins.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Failure {
    /// s
    pub start: f64,
    pub duration: f64,
    /// Its final width (m) at half its height.
    pub width: f64,
}

pub struct Breach {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub(super) position: Position,
    given: scenario::Breach,
    /// Levels (m).
    top: f64,
    bottom: f64,
    side_slope: f64,
    /// The cells at either side, beyond any embankment.
    toes: [usize; 2],
    /// The embankment's cells, each with its distance (m) along the barrier from the breach's middle.
    embankment: Vec<(usize, f64)>,
    pub failure: Option<Failure>,
    /// From 0 to 1.
    pub progress: f64,
}

impl Breach {
    pub(super) fn new(site: &Site, index: usize, given: &scenario::Breach, barriers: &Barriers) -> Result<Self> {
        let item = &Item::new("breach", index, &given.name);
        let (inputs, cells, position) = (site.inputs, site.cells, barriers.position(site, item, given.at)?);
        if given.time.is_none() && given.level.is_none() {
            return Err(
                inputs.error(&item.key, "nothing sets it off. Give a `time`, or the water `level` at which it fails.")
            );
        }
        inputs.optional(&item.key("time"), given.time.map(|time| time.0), Limits::TIME)?;
        if given.level.is_none() && given.time.is_some_and(|time| time.0 >= inputs.scenario.duration.0) {
            inputs.warn(&item.key("time"), "the breach would begin after the run has ended.");
        }
        inputs.optional(&item.key("duration"), given.duration.map(|time| time.0), Limits::TIME)?;
        inputs.optional(&item.key("level"), given.level, Limits::LEVEL)?;
        inputs.optional(&item.key("width"), given.width, Limits::WIDTH)?;

        let (barrier, panel) = (&barriers.barriers[position.barrier], barriers.panel(&position));
        let (middle, reach) = (foot(&barrier.line, given.at), 0.5 * barrier.thickness);
        let toe = |sign: f64| {
            let point =
                [0, 1].map(|axis| middle.point[axis] + sign * (reach + site.grain(given.at)) * middle.right[axis]);
            site.terrain(cells.at(point)).filter(|_| reach > 0.0)
        };
        let toes = toe(-1.0).zip(toe(1.0)).map_or(panel.cells, Into::into);
        let (ground, lowest) = (toes.map(site.bed).into_iter())
            .fold((f64::MIN, f64::MAX), |(high, low), bed| (high.max(bed), low.min(bed)));
        let top = panel.cells.map(site.bed).into_iter().fold(panel.crest, f64::max);
        let bottom = inputs.optional(&item.key("bottom"), given.bottom, Limits::LEVEL)?.unwrap_or(ground);
        let advice = "If the embankment is part of the terrain, give its levee or dam a `thickness`, so that the breach cuts it.";
        if bottom >= top {
            let problem = format!(
                "the breach's floor, {bottom:.2} m, is no lower than the crest, {top:.2} m. Lower it. {advice}"
            );
            return Err(inputs.error(&item.key("bottom"), problem));
        }
        if bottom < ground - 0.01 && reach == 0.0 {
            inputs.warn(
                &item.key("bottom"),
                format!("the ground here is higher, at {ground:.2} m, and stays so. {advice}"),
            );
        }
        if let Some(level) = given.level.filter(|&level| level < lowest) {
            return Err(inputs.error(
                &item.key("level"),
                format!("{level} m is below the bed, which is at {lowest:.2} m here. Raise it."),
            ));
        }

        if bottom < lowest - (top - lowest).max(0.01) && reach > 0.0 {
            let problem =
                format!("{bottom} m is far below the bed, which is at {lowest:.2} m here. Give a level, not a depth.");
            return Err(inputs.error(&item.key("bottom"), problem));
        }

        let along = barrier.panels.iter().filter(|_| reach > 0.0).map(|panel| cells.frame(panel.face).middle);
        let feet =
            site.cells_around(along, reach).into_iter().map(|cell| (cell, foot(&barrier.line, cells.centre(cell))));
        let embankment =
            feet.filter(|(cell, foot)| foot.offset <= reach.max(cells.size(*cell)) && foot.overshoot == 0.0);
        let side_slope = inputs.optional(&item.key("side_slope"), given.side_slope, Limits(0.0, 100.0, ""))?;
        Ok(Self {
            index,
            name: item.name.clone(),
            position,
            given: given.clone(),
            top,
            bottom,
            side_slope: side_slope.unwrap_or(if given.width.is_some() { 0.0 } else { froehlich::SIDE_SLOPE }),
            toes,
            embankment: embankment.map(|(cell, foot)| (cell, foot.chainage - middle.chainage)).collect(),
            failure: None,
            progress: 0.0,
        })
    }

    pub(super) fn next_time(&self, time: f64) -> f64 {
        let next =
            self.failure.map(|failure| failure.start + failure.duration).or(self.given.time.map(|start| start.0));
        next.filter(|&next| next > time).unwrap_or(f64::INFINITY)
    }

    /// Begins the breach when its time or level has come. Froehlich's figures use the water that is then behind it.
    pub(super) fn watch(&mut self, cells: &dyn Cells, solver: &Solver, time: f64, crests: &BTreeMap<FaceId, f64>) {
        let is_due = self.given.time.is_some_and(|start| time >= start.0)
            || self.given.level.is_some_and(|level| highest_water(solver, &self.toes) >= level);
        if self.failure.is_some() || !is_due {
            return;
        }
        let [first, second] = self.toes.map(|cell| highest_water(solver, &[cell]));
        let (start, surface) = (self.toes[usize::from(second > first)], first.max(second));
        // Rain films that join the reservoir from the hills are no part of it.
        let held = |cell: usize| f64::from(solver.cell(cell).depth).min(solver.level(cell) - self.bottom).max(0.0);
        let reservoir = connected(cells, start, |face, cell| {
            held(cell) > 0.0 && solver.bed(cell) < surface && !crests.contains_key(&face)
        });
        let (volume, height) =
            (reservoir.into_iter().map(|cell| held(cell) * cells.area(cell)).sum::<f64>(), self.top - self.bottom);
        self.failure = Some(Failure {
            start: time,
            duration: self
                .given
                .duration
                .map_or_else(|| froehlich::formation_time(volume, height), |duration| duration.0),
            // With no water behind it the regression gives no breach at all.
            width: self
                .given
                .width
                .unwrap_or_else(|| froehlich::mean_width(volume, height).max(self.side_slope * height)),
        });
    }

    pub(super) fn progress_at(&self, time: f64) -> f64 {
        let Some(Failure { start, duration, .. }) = self.failure else { return 0.0 };
        if time >= start + duration { 1.0 } else { (time - start) / duration }
    }

    /// Grows it to its size at `time`, and says whether that changed anything.
    pub(super) fn grow(
        &mut self,
        cells: &dyn Cells,
        solver: &mut Solver,
        time: f64,
        before_cut: &mut dyn FnMut(usize, f64),
    ) -> bool {
        let progress = self.progress_at(time);
        if std::mem::replace(&mut self.progress, progress) == progress {
            return false;
        }
        for &(cell, along) in &self.embankment {
            // A cell is cut as deep as its nearest part, and the crest on its face keeps the breach's true width.
            let floor = self.floor((along.abs() - 0.5 * cells.size(cell)).max(0.0));
            if floor < self.top && (floor as f32) < solver.bed(cell) as f32 {
                before_cut(cell, solver.bed(cell));
                solver.set_bed(cell, floor);
            }
        }
        true
    }

    /// Half the width (m) of its floor now.
    fn half_base(&self) -> f64 {
        let width = self.failure.map_or(0.0, |failure| failure.width);
        0.5 * self.progress * (width - self.side_slope * (self.top - self.bottom)).max(0.0)
    }

    /// The level (m) of its floor or side at this distance from its middle.
    fn floor(&self, distance: f64) -> f64 {
        let beyond = distance - self.half_base();
        self.top - self.progress * (self.top - self.bottom) + if beyond > 0.0 { beyond / self.side_slope } else { 0.0 }
    }

    /// Its floor and its two sides, as far as they lie in this panel.
    pub(super) fn gaps(&self, panel: &Panel) -> [Gap; 3] {
        let (middle, half_base) = (self.position.middle, self.half_base());
        let half_top = half_base + self.side_slope * self.progress * (self.top - self.bottom);
        let [start, end] = panel.reach.map(|reach| reach - middle);
        let side = |near: f64, far: f64| {
            let (near, far) = (near.clamp(half_base, half_top), far.clamp(half_base, half_top));
            let [sill, top] = [near, far].map(|distance| self.floor(distance).min(panel.crest));
            Gap { share: (far - near) / (end - start), sill, rise: top - sill, height: f64::INFINITY }
        };
        let sill = self.floor(0.0).min(panel.crest);
        let base = Gap { share: panel.overlap(middle, half_base), sill, rise: 0.0, height: f64::INFINITY };
        [base, side(start, end), side(-end, -start)]
    }
}
