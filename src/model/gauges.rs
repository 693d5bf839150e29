//! Where the flood is measured: gauges at points, sections across the flow, and profiles along it.

use super::network::Network;
use super::site::{Item, Site};
use crate::Result;
use crate::geo::{Cells, FaceId, Point};

pub struct Gauge {
    pub name: String,
    pub cell: usize,
}

pub struct Section {
    pub name: String,
    pub faces: Vec<SectionFace>,
    /// The network's links that cross it.
    pub links: Vec<SectionLink>,
    line: Vec<Point>,
}

pub struct SectionFace {
    pub id: FaceId,
    /// Among the model's special faces.
    pub index: usize,
    /// The face's length (m). It is negative if the face's high side is on the line's left.
    pub width: f64,
}

pub struct SectionLink {
    pub link: usize,
    /// Positive if the link runs towards the line's right.
    pub sign: f64,
    pub is_pipe: bool,
}

pub struct Profile {
    pub name: String,
    pub line: Vec<Point>,
}

pub fn gauges(site: &Site) -> Result<Vec<Gauge>> {
    let mut gauges: Vec<Gauge> = Vec::new();
    for (index, given) in site.inputs.scenario.gauge.iter().enumerate() {
        let item = site.distinct(Item::new("gauge", index, &given.name), gauges.iter().map(|gauge| &gauge.name))?;
        gauges.push(Gauge { cell: site.cell(&item, "at", given.at.unwrap_or([f64::NAN; 2]))?, name: item.name });
    }
    Ok(gauges)
}

/// The scenario's sections, then one along each erodible dam, for its outflow hydrograph.
pub fn sections(site: &Site) -> Result<Vec<Section>> {
    let (scenario, mut sections) = (site.inputs.scenario, Vec::<Section>::new());
    let given = scenario.section.iter().enumerate();
    let given = given.map(|(index, given)| (Item::new("section", index, &given.name), &given.line));
    let dams = scenario.erodible_levees().map(|(list, index, dam)| (Item::new(list, index, &dam.name), &dam.line));
    for (item, line) in given.chain(dams) {
        let item = site.distinct(item, sections.iter().map(|other| &other.name))?;
        site.line(&item, line)?;
        let mut cuts = site.cells.cuts(line);
        cuts.retain(|cut| site.cells.pair(cut.face).iter().any(|&cell| site.terrain(cell).is_some()));
        if cuts.is_empty() {
            return Err(site.missed(&item, "line"));
        }
        let faces = cuts.into_iter().map(|cut| SectionFace {
            id: cut.face,
            index: 0,
            width: site.cells.face_geometry(cut.face).length.copysign(cut.alignment),
        });
        sections.push(Section { name: item.name, faces: faces.collect(), links: Vec::new(), line: line.clone() });
    }
    Ok(sections)
}

impl Section {
    /// In the cell model, water crosses by links, and by faces only on the outline.
    pub(super) fn add_links(&mut self, network: &Network, cells: &dyn Cells) {
        let is_inside = |face| cells.pair(face).iter().all(|cell| cell.and_then(|cell| network.owner(cell)).is_some());
        self.faces.retain(|face| !is_inside(face.id));
        let links = network.labels.iter().enumerate();
        let links =
            links.map(|(link, label)| SectionLink { link, sign: label.crossing(&self.line), is_pipe: label.is_pipe() });
        self.links = links.filter(|link| link.sign != 0.0).collect();
    }
}

pub fn profiles(site: &Site) -> Result<Vec<Profile>> {
    let mut profiles: Vec<Profile> = Vec::new();
    for (index, given) in site.inputs.scenario.profile.iter().enumerate() {
        let item = site.distinct(Item::new("profile", index, &given.name), profiles.iter().map(|other| &other.name))?;
        site.line(&item, &given.line)?;
        if site.cells.cuts(&given.line).is_empty() {
            return Err(site.missed(&item, "line"));
        }
        profiles.push(Profile { name: item.name, line: given.line.clone() });
    }
    Ok(profiles)
}
