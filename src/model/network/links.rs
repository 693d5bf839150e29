//! Joins the cells by the scenario's links, culverts, inlets and manholes.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::Link;
use super::builder::Builder;
use super::laws::Span;
use super::{LinkLabel, NodeKind};
use crate::Result;
use crate::error::most_like;
use crate::geo::{Point, distance};
use crate::model::site::Item;
use crate::physics::links::LinkLaw;
use crate::scenario::End;

/// The side (m) of a grate and the share of it that is open, and the diameter (m) of a manhole's mouth. Our assumptions.
const GRATE: f64 = 0.6;
const OPEN_SHARE: f64 = 0.5;
const MOUTH: f64 = 0.6;

/// An end of a link.
struct Terminal {
    cell: usize,
    at: Point,
    /// A level (m).
    floor: f64,
}

impl Builder<'_> {
    fn terminal(&mut self, item: &Item, key: &str, end: &End) -> Result<Terminal> {
        let site = self.site;
        match end {
            End::Cell(name) => {
                let &cell = self.named.get(name).ok_or_else(|| {
                    let advice = most_like(name, self.named.keys().map(String::as_str))
                        .map_or("Add a [[cell]].".into(), |like| format!("Did you mean \"{like}\"?"));
                    let name: String = name.chars().take(80).collect();
                    site.inputs.error(
                        &item.key(key),
                        format!("\"{}\" leads to \"{name}\", which is no cell. {advice}", item.name),
                    )
                })?;
                Ok(Terminal { cell, at: self.nodes[cell].at, floor: self.cells[cell].bottom() })
            }
            &End::Ground(at) => {
                let under = site.cell(item, key, at)?;
                let cell = self.owners.get(under).map(|&owner| owner as usize).unwrap_or_else(|| self.port(under, at));
                Ok(Terminal { cell, at, floor: site.bed(under) })
            }
        }
    }

    /// `make` gives the law and the share. Each end is under its own key.
    fn connect(
        &mut self,
        item: Item,
        [list, kind]: [&'static str; 2],
        ends: [(&str, &End); 2],
        has_flap: Option<bool>,
        make: impl FnOnce(&Span) -> Result<(LinkLaw, f64)>,
    ) -> Result<()> {
        let (inputs, [from, to]) = (self.site.inputs, ends);
        let both = [self.terminal(&item, from.0, from.1)?, self.terminal(&item, to.0, to.1)?];
        let (cells, points) = (both.each_ref().map(|end| end.cell), both.each_ref().map(|end| end.at));
        if cells[0] == cells[1] {
            let problem = format!("both ends of \"{}\" are in one cell. Move one, or use smaller cells.", item.name);
            return Err(inputs.error(&item.key(to.0), problem));
        }
        let span =
            Span { inputs, item: &item, distance: distance(points[0], points[1]), floors: both.map(|end| end.floor) };
        let (law, share) = make(&span)?;
        let link = Link { ends: cells, law, share, has_flap: has_flap == Some(true) };
        self.widen_ports(&link, points);
        self.add_link(link, LinkLabel { name: item.name, list, kind, points });
        Ok(())
    }

    pub fn add_links(&mut self) -> Result<()> {
        let (inputs, scenario, mut names) = (self.site.inputs, self.site.inputs.scenario, BTreeSet::new());
        let mut distinct = |list, index, name: &Option<String>| {
            let item = Item::new(list, index, name);
            let problem =
                || format!("two links, culverts or inlets are called \"{}\". Give each its own name.", item.name);
            if names.insert(item.name.clone()) { Ok(item) } else { Err(inputs.error(&item.key("name"), problem())) }
        };
        for (index, given) in scenario.link.iter().enumerate() {
            let (item, ends) = (distinct("link", index, &given.name)?, [("from", &given.from), ("to", &given.to)]);
            self.connect(item, ["link", given.kind().describe().0], ends, given.flap, |span| {
                Ok((span.link(given)?, span.share(given.barrels, given.blockage)?))
            })?;
        }
        for (index, given) in scenario.culvert.iter().enumerate() {
            let ends = [("from", &End::Ground(given.from)), ("to", &End::Ground(given.to))];
            self.connect(distinct("culvert", index, &given.name)?, ["culvert"; 2], ends, given.flap, |span| {
                Ok((span.culvert(given)?, span.share(given.barrels, given.blockage)?))
            })?;
        }
        for (index, given) in scenario.inlet.iter().enumerate() {
            let item = distinct("inlet", index, &given.name)?;
            let to = given.to.clone().or_else(|| self.nearest_cell(given.at)).ok_or_else(|| {
                inputs.error(
                    &item.key,
                    format!("\"{}\" has nothing to drain to. Add a [[cell]] `at` a point.", item.name),
                )
            })?;
            self.connect(item, ["inlet"; 2], [("at", &End::Ground(given.at)), ("to", &End::Cell(to))], None, |span| {
                let side = |key, size: Option<f64>| span.size(key, size.or(Some(GRATE)), 1000.0);
                let (length, width) = (side("length", given.length)?, side("width", given.width)?);
                let law = LinkLaw::Inlet {
                    rim: span.floors[0],
                    perimeter: 2.0 * (length + width),
                    area: OPEN_SHARE * length * width,
                };
                Ok((law, span.share(None, given.blockage)?))
            })?;
        }
        for (index, given) in scenario.cell.iter().enumerate().filter(|(_, cell)| cell.manhole == Some(true)) {
            let item = Item::new("cell", index, &given.name);
            let ends = [("at", &End::Ground(given.at.unwrap_or_default())), ("at", &End::Cell(item.name.clone()))];
            let item = Item { name: format!("mouth of {}", item.name), ..item };
            self.connect(item, ["", "manhole"], ends, None, |span| {
                Ok((
                    LinkLaw::Inlet { rim: span.floors[0], perimeter: PI * MOUTH, area: 0.25 * PI * MOUTH * MOUTH },
                    1.0,
                ))
            })?;
        }
        Ok(())
    }

    fn nearest_cell(&self, point: Point) -> Option<String> {
        let cells = self.nodes.iter().filter(|node| node.kind == NodeKind::Point);
        Some(cells.min_by(|a, b| distance(a.at, point).total_cmp(&distance(b.at, point)))?.name.clone())
    }
}
