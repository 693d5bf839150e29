//! Series through time: the water at gauges, and the flow through sections.

use serde::{Deserialize, Serialize};

use super::layers::shown_depth;
use super::network::Drainage;
use super::site::{Item, Site};
use crate::Result;
use crate::geo::{Cells, FaceId, Point};
use crate::solver::Solver;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct GaugeRow {
    pub gauge: String,
    pub time_s: f64,
    pub depth_m: f32,
    pub level_m: f32,
    pub u_m_s: f32,
    pub v_m_s: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SectionRow {
    pub section: String,
    pub time_s: f64,
    /// Positive towards the right of someone who walks along the line.
    pub discharge_m3_s: f64,
    /// The net volume that has crossed so far.
    pub volume_m3: f64,
    /// What passes under the line in pipes, if there is a network. The discharge above does not count it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pipes_m3_s: Option<f64>,
}

pub struct Gauge {
    pub name: String,
    pub cell: usize,
}

/// An item of a list whose rows are told apart by name.
pub fn distinct<'a>(site: &Site, item: Item, mut earlier: impl Iterator<Item = &'a String>) -> Result<Item> {
    if earlier.any(|name| *name == item.name) {
        return Err(site
            .inputs
            .error(&item.key("name"), format!("two are called \"{}\". Give each its own name.", item.name)));
    }
    Ok(item)
}

pub fn gauges(site: &Site) -> Result<Vec<Gauge>> {
    let mut gauges: Vec<Gauge> = Vec::new();
    for (index, given) in site.inputs.scenario.gauge.iter().enumerate() {
        let item = distinct(site, Item::new("gauge", index, &given.name), gauges.iter().map(|gauge| &gauge.name))?;
        gauges.push(Gauge { cell: site.cell(&item, "at", given.at.unwrap_or([f64::NAN; 2]))?, name: item.name });
    }
    Ok(gauges)
}

impl Gauge {
    pub fn read(&self, solver: &Solver, time_s: f64) -> GaugeRow {
        let water = solver.cell(self.cell);
        let depth_m = shown_depth(water.depth);
        GaugeRow {
            gauge: self.name.clone(),
            time_s,
            depth_m,
            level_m: solver.height(water.bed) + depth_m,
            u_m_s: water.u,
            v_m_s: water.v,
        }
    }
}

pub struct Section {
    /// Each with its index among the solver's special faces, and the width (m) to count, signed for the line's right.
    faces: Vec<(FaceId, usize, f64)>,
    line: Vec<Point>,
    /// The network's links that cross it, each with that sign, and whether it is a pipe.
    links: Vec<(usize, f64, bool)>,
    pub latest: SectionRow,
}

pub fn sections(site: &Site) -> Result<Vec<Section>> {
    let mut sections: Vec<Section> = Vec::new();
    let scenario = site.inputs.scenario;
    let given = scenario
        .section
        .iter()
        .enumerate()
        .map(|(index, given)| (Item::new("section", index, &given.name), &given.line));
    // What passes an erodible dam is its outflow hydrograph.
    let dams = scenario.erodible_levees().map(|(list, index, dam)| (Item::new(list, index, &dam.name), &dam.line));
    for (item, line) in given.chain(dams) {
        let item = distinct(site, item, sections.iter().map(|other| &other.latest.section))?;
        site.line(&item, line)?;
        let crossings = site.cells.cuts(line).into_iter();
        let crossings =
            crossings.filter(|at| site.cells.pair(at.face).iter().any(|&cell| site.terrain(cell).is_some()));
        let faces: Vec<_> =
            crossings.map(|at| (at.face, 0, site.cells.frame(at.face).length.copysign(at.alignment))).collect();
        if faces.is_empty() {
            return Err(site.missed(&item, "line"));
        }
        sections.push(Section {
            faces,
            line: line.clone(),
            links: Vec::new(),
            latest: SectionRow {
                section: item.name,
                time_s: 0.0,
                discharge_m3_s: 0.0,
                volume_m3: 0.0,
                pipes_m3_s: None,
            },
        });
    }
    Ok(sections)
}

impl Section {
    pub fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.faces.iter().map(|&(face, ..)| face)
    }

    pub fn attach(&mut self, solver: &Solver) {
        self.faces.iter_mut().for_each(|(face, index, _)| *index = solver.special_index(*face));
    }

    /// In the cell model, water crosses by links, and by faces only on the outline.
    #[inline(never)]
    pub fn attach_links(&mut self, drainage: &Drainage, cells: &dyn Cells) {
        let is_inside = |face| cells.pair(face).iter().all(|cell| cell.and_then(|cell| drainage.owner(cell)).is_some());
        self.faces.retain(|&(face, ..)| !is_inside(face));
        (self.links, self.latest.pipes_m3_s) = (drainage.across(&self.line), Some(0.0));
    }

    /// Sums the solver's own fluxes, and the discharges of the network's `links`, in the step of `dt` that ended at `time`.
    pub fn measure(&mut self, solver: &Solver, links: &[f64], dt: f64, time: f64) {
        let flows = self.faces.iter().map(|&(_, index, width)| f64::from(solver.flow(index)) * width);
        let mut sums = [flows.fold(0.0, |sum, flow| sum + flow), 0.0];
        self.links.iter().for_each(|&(link, sign, is_pipe)| sums[usize::from(is_pipe)] += sign * links[link]);
        (self.latest.discharge_m3_s, self.latest.pipes_m3_s) = (sums[0], self.latest.pipes_m3_s.and(Some(sums[1])));
        self.latest.volume_m3 += self.latest.discharge_m3_s * dt;
        self.latest.time_s = time;
    }
}
