//! A trapezoidal breach, which deepens and widens at a steady rate.

use super::{Barriers, Position};
use crate::geo::nearest_point;
use crate::model::site::{Item, Site};
use crate::physics::breach as froehlich;
use crate::scenario::{self, Limits};
use crate::{Code, Result};

pub struct Breach {
    /// Its place in the scenario's list.
    pub index: usize,
    pub name: String,
    pub position: Position,
    /// It begins at this time (s), or when the water at a toe reaches this level (m), whichever comes first.
    pub time: Option<f64>,
    pub level: Option<f64>,
    /// The time (s) that it takes to form, and its final width (m). Froehlich's regressions stand in for either.
    pub duration: Option<f64>,
    pub width: Option<f64>,
    /// Levels (m).
    pub top: f64,
    pub bottom: f64,
    pub side_slope: f64,
    /// The cells at either side, beyond any embankment.
    pub toes: [usize; 2],
    /// The embankment's cells, each with its distance (m) along the barrier from the breach's middle.
    pub embankment: Vec<(usize, f64)>,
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
        let time = inputs.optional(&item.key("time"), given.time.map(|time| time.0), Limits::TIME)?;
        if given.level.is_none() && given.time.is_some_and(|time| time.0 >= inputs.scenario.duration.0) {
            inputs.warn(Code::OutsideRun, &item.key("time"), "the breach would begin after the run has ended.");
        }
        let duration = inputs.optional(&item.key("duration"), given.duration.map(|time| time.0), Limits::TIME)?;
        let level = inputs.optional(&item.key("level"), given.level, Limits::LEVEL)?;
        let width = inputs.optional(&item.key("width"), given.width, Limits::WIDTH)?;

        let (barrier, panel) = (&barriers.barriers[position.barrier], barriers.panel(&position));
        let (middle, reach) = (nearest_point(&barrier.line, given.at), 0.5 * barrier.thickness);
        let toe = |sign: f64| {
            let point = [0, 1]
                .map(|axis| middle.point[axis] + sign * (reach + site.cell_size_at(given.at)) * middle.right[axis]);
            site.terrain(cells.at(point)).filter(|_| reach > 0.0)
        };
        let toes = toe(-1.0).zip(toe(1.0)).map_or(panel.cells, Into::into);
        let (ground, lowest) = (toes.map(|cell| site.bed(cell)).into_iter())
            .fold((f64::MIN, f64::MAX), |(high, low), bed| (high.max(bed), low.min(bed)));
        let top = panel.cells.map(|cell| site.bed(cell)).into_iter().fold(panel.crest, f64::max);
        let bottom = inputs.optional(&item.key("bottom"), given.bottom, Limits::LEVEL)?.unwrap_or(ground);
        let advice = "If the embankment is part of the terrain, give its levee or dam a `thickness`, so that the breach cuts it.";
        if bottom >= top {
            let problem = format!(
                "the breach's floor, {bottom:.2} m, is no lower than the crest, {top:.2} m. Lower it. {advice}"
            );
            return Err(inputs.error(&item.key("bottom"), problem));
        }
        if bottom < ground - 0.01 && reach == 0.0 {
            let problem = format!("the ground here is higher, at {ground:.2} m, and stays so. {advice}");
            inputs.warn(Code::Implausible, &item.key("bottom"), problem);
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

        let along = barrier.panels.iter().filter(|_| reach > 0.0).map(|panel| cells.face_geometry(panel.face).middle);
        let feet = site
            .cells_around(along, reach)
            .into_iter()
            .map(|cell| (cell, nearest_point(&barrier.line, cells.centre(cell))));
        let embankment =
            feet.filter(|(cell, foot)| foot.offset <= reach.max(cells.size(*cell)) && foot.overshoot == 0.0);
        let side_slope = inputs.optional(&item.key("side_slope"), given.side_slope, Limits(0.0, 100.0, ""))?;
        Ok(Self {
            index,
            name: item.name.clone(),
            position,
            time,
            level,
            duration,
            width,
            top,
            bottom,
            side_slope: side_slope.unwrap_or(if given.width.is_some() { 0.0 } else { froehlich::SIDE_SLOPE }),
            toes,
            embankment: embankment.map(|(cell, foot)| (cell, foot.chainage - middle.chainage)).collect(),
        })
    }
}
