//! Conduits, weirs and orifices become links.

use std::collections::BTreeSet;

use super::nodes::Nodes;
use super::{Model, rounded};
use crate::Result;
use crate::formats::quoted;
use crate::formats::swmm::Row;
use crate::scenario::{CellLink, End, LinkKind, Pair};

impl Model<'_> {
    /// The level (m) that an offset from a node's `invert` stands for. SWMM raises one that is below it.
    fn level(&self, row: &Row, index: usize, invert: f64) -> Result<f64> {
        let datum = if self.has_option("LINK_OFFSETS", "ELEVATION") { 0.0 } else { invert };
        Ok(row.optional(index)?.map_or(invert, |offset| rounded(datum + offset * self.metre).max(invert)))
    }

    /// A link with the sizes of a cross-section, if that has a shape that links can have.
    fn shaped(&mut self, row: &Row) -> Result<Option<CellLink>> {
        let (metre, blank) = (self.metre, CellLink::default());
        let size = |index| match row.number(index)? * metre {
            size @ 1e-3.. => Ok(Some(rounded(size))),
            _ => Err(row.error(format!("{} has no size. Give it one, in [XSECTIONS].", quoted(row.name())))),
        };
        let (open, pipe) = (
            CellLink { kind: Some(LinkKind::River), ..blank.clone() },
            CellLink { kind: Some(LinkKind::Conduit), ..blank },
        );
        Ok(Some(match row.key(1).as_str() {
            "CIRCULAR" => CellLink { diameter: size(2)?, ..pipe },
            "RECT_CLOSED" => CellLink { height: size(2)?, width: size(3)?, ..pipe },
            "RECT_OPEN" => CellLink { width: size(3)?, ..open },
            "TRAPEZOIDAL" => {
                let (width, side_slope) = (rounded(row.number(3)? * metre), 0.5 * (row.number(4)? + row.number(5)?));
                CellLink { width: Some(width), side_slope: Some(side_slope), ..open }
            }
            "TRIANGULAR" => {
                let slope = size(3)?.zip(size(2)?).map(|(top, height)| rounded(0.5 * top / height));
                CellLink { width: Some(0.0), side_slope: slope, ..open }
            }
            other => {
                self.note(format!("Links of the shape {} are left out", quoted(other)), row);
                return Ok(None);
            }
        }))
    }

    /// `shaped` has the sizes of the conduit's `section`. `inverts` are those of the nodes at its ends.
    fn conduit(
        &mut self,
        row: &Row,
        [section, losses]: [Option<&Row>; 2],
        shaped: CellLink,
        inverts: [f64; 2],
    ) -> Result<CellLink> {
        let [entry, exit, along, seepage] = [1, 2, 3, 5].map(|index| losses.map_or(Ok(0.0), |row| row.or_zero(index)));
        let [barrels, culvert] = [6, 7].map(|index| section.map_or(Ok(0.0), |row| row.or_zero(index)));
        for (value, change) in [
            (row.or_zero(8)?, "A conduit's greatest flow"),
            (seepage?, "Seepage"),
            (culvert?, "A conduit's inlet control"),
        ] {
            if value > 0.0 {
                self.note(format!("{change} is left out"), row);
            }
        }
        Ok(CellLink {
            length: Some(rounded(row.number(3)? * self.metre)),
            manning: Some(row.number(4)?),
            inverts: Some(Pair([self.level(row, 5, inverts[0])?, self.level(row, 6, inverts[1])?])),
            loss: Some(rounded(entry? + exit? + along?)).filter(|&loss| loss > 0.0),
            barrels: Some(barrels? as u32).filter(|&barrels| barrels > 1),
            flap: losses.map(|row| row.key(4) == "YES"),
            ..shaped
        })
    }

    /// A weir or an orifice.
    fn opening(&mut self, row: &Row, kind: LinkKind, shaped: CellLink, invert: f64) -> Result<Option<CellLink>> {
        let (form, is_weir) = (row.key(3), kind == LinkKind::Weir);
        if shaped.width == Some(0.0) || (is_weir == (shaped.kind == Some(LinkKind::Conduit))) {
            self.note("Weirs and orifices of other shapes than a rectangle or a circle are left out", row);
            return Ok(None);
        }
        if !["TRANSVERSE", "SIDE"].contains(&form.as_str()) {
            let taken = if is_weir { "a plain one across the flow" } else { "one in a wall" };
            self.note(format!("A weir or orifice of the type {} is {taken}", quoted(&form)), row);
        }
        if is_weir && row.or_zero(7)? > 0.0 {
            self.note("A weir's end contractions are left out", row);
        }
        // A weir's coefficient is in ft^½/s or m^½/s. An orifice's has no unit.
        let coefficient = Some(rounded(row.number(5)? * if is_weir { self.metre.sqrt() } else { 1.0 }));
        let (crest, flap) = (Some(self.level(row, 4, invert)?), Some(row.key(6) == "YES"));
        Ok(Some(CellLink { kind: Some(kind), crest, coefficient, flap, side_slope: None, ..shaped }))
    }

    pub fn links(&mut self, nodes: &mut Nodes) -> Result<Vec<CellLink>> {
        let (sections, losses, mut links, mut names) =
            (self.by_name("XSECTIONS"), self.by_name("LOSSES"), Vec::new(), BTreeSet::new());
        for (heading, kind) in
            [("CONDUITS", LinkKind::Conduit), ("WEIRS", LinkKind::Weir), ("ORIFICES", LinkKind::Orifice)]
        {
            for row in self.rows(heading) {
                let name = quoted(row.name());
                let node = |index| {
                    let missing = || {
                        row.error(format!(
                            "{name} leads to {}, which is no node. Mend its name.",
                            quoted(&row.key(index))
                        ))
                    };
                    nodes.get(&row.key(index)).ok_or_else(missing)
                };
                let (from, to) = (node(1)?, node(2)?);
                if !names.insert(row.key(0)) {
                    return Err(row.error(format!("two links are called {name}. Rename one.")));
                }
                let section = sections
                    .get(&row.key(0))
                    .ok_or_else(|| row.error(format!("{name} has no size. Add it to [XSECTIONS].")))?[0];
                let link = match self.shaped(section)? {
                    Some(shaped) if kind == LinkKind::Conduit => {
                        let own = [Some(section), losses.get(&row.key(0)).map(|rows| rows[0])];
                        Some(self.conduit(row, own, shaped, [from.invert, to.invert])?)
                    }
                    Some(shaped) => self.opening(row, kind, shaped, from.invert)?,
                    None => None,
                };
                let Some(link) = link else { continue };
                let flap = (link.flap == Some(true) || to.has_flap).then_some(true);
                let [from, to] = [from, to].map(|node| End::Cell(node.cell.name.clone().unwrap_or_default()));
                let height = section.number(2)? * self.metre;
                for (index, floor) in (1..).zip(link.inverts.into_iter().flat_map(|pair| pair.0).chain(link.crest)) {
                    nodes.entry(row.key(index)).and_modify(|node| node.rim = node.rim.max(floor + height));
                }
                links.push(CellLink { name: Some(row.name().into()), from, to, flap, ..link });
            }
        }
        Ok(links)
    }
}
