//! Levees, walls and dams. Their crests stand on cell faces, so they survive any cell size.

mod breach;
mod bridge;
mod gate;

use std::collections::{BTreeMap, BTreeSet};

pub use breach::Breach;
pub use bridge::Bridge;
pub use gate::Gate;

use super::site::{Item, Site};
use crate::Result;
use crate::geo::{Cells, FaceId, Point, nearest_point};
use crate::physics::weir::BROAD_CRESTED;
use crate::scenario::{Levee, Limits, Timed};

/// The part of a barrier that stands on one face.
pub struct Panel {
    pub face: FaceId,
    /// On the face's low and high sides.
    pub cells: [usize; 2],
    /// A level (m).
    pub crest: f64,
    /// The length of barrier that it stands for, as a share of its face's.
    pub share: f64,
    /// Where that length begins and ends (m), counted over the panels before it.
    pub reach: [f64; 2],
    /// The distance (m) along the drawn line at which it crosses the face.
    chainage: f64,
}

impl Panel {
    /// The share of it that lies within `half_width` of `middle`.
    pub fn overlap(&self, middle: f64, half_width: f64) -> f64 {
        let [start, end] = self.reach;
        ((end.min(middle + half_width) - start.max(middle - half_width)) / (end - start)).max(0.0)
    }
}

pub struct Barrier {
    line: Vec<Point>,
    thickness: f64,
    /// C in q = C H^1.5 (m^0.5/s).
    pub coefficient: f32,
    pub panels: Vec<Panel>,
}

/// Where a gate or breach is.
pub struct Position {
    pub barrier: usize,
    /// The nearest panel.
    panel: usize,
    /// The distance (m) of its middle along the barrier, measured as [`Panel::reach`] is.
    pub middle: f64,
}

#[derive(Default)]
pub struct Barriers {
    pub barriers: Vec<Barrier>,
    /// The level of the crest on each face.
    crests: BTreeMap<FaceId, f64>,
    /// Faces of the terrain's outline that a barrier runs along.
    pub on_outline: BTreeSet<FaceId>,
    pub gates: Vec<Gate>,
    pub breaches: Vec<Breach>,
    pub bridges: Vec<Bridge>,
}

impl Barriers {
    pub(super) fn new(site: &Site) -> Result<Self> {
        let (scenario, mut all) = (site.inputs.scenario, Self::default());
        for (list, levees) in [("levee", &scenario.levee), ("dam", &scenario.dam)] {
            for (index, levee) in site.standing(levees).filter(|(_, levee)| levee.erodible != Some(true)) {
                all.add(site, &Item::new(list, index, &levee.name), levee)?;
            }
        }
        // Where barriers share a face, the highest has it.
        let mut taken = BTreeSet::new();
        for barrier in &mut all.barriers {
            barrier.panels.retain(|panel| panel.crest == all.crests[&panel.face] && taken.insert(panel.face));
        }
        // A gate or a breach comes and goes with its levee.
        let is_absent = |at: Point| {
            let all = scenario.levee.iter().chain(&scenario.dam);
            let near = all.filter(|levee| {
                levee.line.len() > 1
                    && nearest_point(&levee.line, at).offset <= reach(site, at, levee.thickness.unwrap_or(0.0))
            });
            near.map(|levee| levee.window().holds(site.time)).reduce(|a, b| a || b) == Some(false)
        };
        for (index, given) in site.standing(&scenario.gate).filter(|(_, gate)| !is_absent(gate.at)) {
            all.gates.push(Gate::new(site, index, given, &all)?);
        }
        for (index, given) in scenario.breach.iter().enumerate().filter(|(_, breach)| !is_absent(breach.at)) {
            all.breaches.push(Breach::new(site, index, given, &all)?);
        }
        for (index, given) in scenario.bridge.iter().enumerate() {
            all.bridges.push(Bridge::new(site, index, given, |face| all.crests.contains_key(&face))?);
        }
        Ok(all)
    }

    fn add(&mut self, site: &Site, item: &Item, given: &Levee) -> Result<()> {
        let (inputs, cells) = (site.inputs, site.cells);
        site.line(item, &given.line)?;
        inputs.exactly_one(&item.key, &[("crest", given.crest.is_some()), ("height", given.height.is_some())])?;
        let level = inputs.optional(&item.key("crest"), given.crest, Limits::LEVEL)?;
        let height = inputs.optional(&item.key("height"), given.height, Limits::DEPTH)?.unwrap_or(0.0);
        let thickness =
            inputs.optional(&item.key("thickness"), given.thickness, Limits(0.0, 5000.0, "m"))?.unwrap_or(0.0);
        let coefficient =
            inputs.optional(&item.key("weir_coefficient"), given.weir_coefficient, Limits(0.1, 2.5, "m^0.5/s"))?;

        let (mut panels, mut length, mut touches, mut lowest) = (Vec::new(), 0.0, false, f64::INFINITY);
        for crossing in cells.cuts(&given.line) {
            let (face, share) = (crossing.face, crossing.alignment.abs().max(1e-6));
            match cells.pair(face).map(|cell| site.terrain(cell)) {
                [Some(low), Some(high)] => {
                    let (beds, reach) = (
                        [low, high].map(|cell| site.bed(cell)),
                        [length, length + share * cells.face_geometry(face).length],
                    );
                    let crest = level.unwrap_or(beds[0].max(beds[1]) + height);
                    panels.push(Panel { face, cells: [low, high], crest, share, reach, chainage: crossing.chainage });
                    self.crests.entry(face).and_modify(|highest| *highest = highest.max(crest)).or_insert(crest);
                    (length, lowest) = (reach[1], lowest.min(beds[0]).min(beds[1]));
                }
                [None, None] => continue,
                _ => drop(self.on_outline.insert(face)),
            }
            touches = true;
        }
        if !touches {
            return Err(site.missed(item, "line"));
        }
        // An embankment in the terrain may stand above the crest that is drawn on it, but is lower than it is thick.
        if let Some(level) = level.filter(|&level| level < lowest - thickness && !panels.is_empty()) {
            let problem =
                format!("{level} m is below the ground, whose lowest point along the line is {} m.", lowest as f32);
            return Err(inputs
                .error(&item.key("crest"), problem + " Give a level, or use `height` for a height above the ground."));
        }
        let coefficient = coefficient.map_or(BROAD_CRESTED, |coefficient| coefficient as f32);
        self.barriers.push(Barrier { line: given.line.clone(), thickness, coefficient, panels });
        Ok(())
    }

    /// Finds the barrier under an item's point, which may be two cells from its line.
    fn position(&self, site: &Site, item: &Item, point: Point) -> Result<Position> {
        site.inputs.point(&item.key("at"), point)?;
        let feet = self.barriers.iter().enumerate().filter(|(_, barrier)| !barrier.panels.is_empty());
        let feet = feet.map(|(index, barrier)| (index, barrier, nearest_point(&barrier.line, point)));
        let near = feet.filter(|(_, barrier, foot)| foot.offset <= reach(site, point, barrier.thickness));
        let found = near.min_by(|a, b| a.2.offset.total_cmp(&b.2.offset)).and_then(
            |(barrier, Barrier { panels, .. }, foot)| {
                let away = |panel: &Panel| foot.chainage - panel.chainage;
                let (panel, nearest) =
                    panels.iter().enumerate().min_by(|a, b| away(a.1).abs().total_cmp(&away(b.1).abs()))?;
                let middle = 0.5 * (nearest.reach[0] + nearest.reach[1]) + away(nearest);
                (away(nearest).abs() <= 2.0 * site.cell_size_at(point)).then_some(Position { barrier, panel, middle })
            },
        );
        let problem = format!(
            "\"{}\" at ({}, {}) is on no levee or dam. Put it on the line of one.",
            item.name, point[0], point[1]
        );
        let is_erodible = site.inputs.scenario.erodible_levees().next().is_some();
        let problem = problem
            + if is_erodible { " An erodible one takes no gate or breach: dig an [[earthwork]] in it." } else { "" };
        found.ok_or_else(|| site.inputs.error(&item.key("at"), problem))
    }

    fn panel(&self, position: &Position) -> &Panel {
        &self.barriers[position.barrier].panels[position.panel]
    }

    pub fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.crests.keys().copied().chain(self.bridges.iter().flat_map(Bridge::faces))
    }

    /// The level of the crest on a face; lower than any ground if it has none.
    pub fn crest(&self, face: FaceId) -> f64 {
        self.crests.get(&face).copied().unwrap_or(f64::MIN)
    }

    pub fn stands_on(&self, face: FaceId) -> bool {
        self.crests.contains_key(&face)
    }

    /// The level of the crest on each face of the grid that has one along it.
    pub fn crests_on_grid(&self, cells: &dyn Cells) -> BTreeMap<FaceId, f64> {
        self.crests
            .iter()
            .flat_map(|(&face, &crest)| cells.on_grid(face).into_iter().map(move |own| (own, crest)))
            .collect()
    }
}

/// How far (m) a gate or a breach may be from the line of its barrier.
fn reach(site: &Site, at: Point, thickness: f64) -> f64 {
    (2.0 * site.cell_size_at(at)).max(0.5 * thickness)
}
