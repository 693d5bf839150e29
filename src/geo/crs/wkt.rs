//! Well-known text (OGC 01-009 and 18-010), read far enough to name a system, find its units and look it up.

use super::Unit;
use crate::small::has_full_engine;

const DEEPEST: usize = 16;
const LONGEST: usize = 1 << 16;

/// `KEYWORD["name", 1.5, CHILD[…]]`
pub(super) struct Node<'a> {
    /// From its keyword to its closing bracket.
    pub text: &'a str,
    keyword: &'a str,
    /// Texts without their quotes, numbers and bare words.
    values: Vec<&'a str>,
    children: Vec<Node<'a>>,
}

impl<'a> Node<'a> {
    /// The first node. Esri may put a vertical system after it.
    pub fn parse(text: &'a str) -> Option<Self> {
        if !has_full_engine() {
            return None;
        }
        Self::at(text.trim_start(), 0).filter(|_| text.len() <= LONGEST)
    }

    fn at(text: &'a str, depth: usize) -> Option<Self> {
        let (keyword, mut rest) = text.split_once('[').filter(|_| depth < DEEPEST)?;
        let mut node = Self { text, keyword: keyword.trim(), values: Vec::new(), children: Vec::new() };
        loop {
            rest = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
            if let Some(after) = rest.strip_prefix(']') {
                return Some(Self { text: &text[..text.len() - after.len()], ..node });
            }
            if let Some(quoted) = rest.strip_prefix('"') {
                let (value, after) = quoted.split_once('"')?;
                node.values.push(value);
                rest = after;
                continue;
            }
            let (word, after) = rest.split_at(rest.find([',', '[', ']'])?);
            if after.starts_with('[') {
                let child = Self::at(rest, depth + 1)?;
                rest = &rest[child.text.len()..];
                node.children.push(child);
            } else {
                node.values.push(word.trim());
                rest = after;
            }
        }
    }

    pub fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| self.keyword.eq_ignore_ascii_case(keyword))
    }

    pub fn name(&self) -> &'a str {
        self.values.first().copied().unwrap_or_default()
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        self.values.get(index)?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn all(&self, keywords: &[&str]) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(keywords))
    }

    /// This node or the first below it with one of these keywords.
    pub fn find(&self, keywords: &[&str]) -> Option<&Self> {
        if self.is(keywords) { Some(self) } else { self.children.iter().find_map(|child| child.find(keywords)) }
    }

    pub fn is_geographic(&self) -> bool {
        self.is(&["GEOGCS", "GEOGCRS", "GEODCRS"])
    }

    pub fn is_projected(&self) -> bool {
        self.is(&["PROJCS", "PROJCRS"])
    }

    /// The system on the map, out of one that also has heights or a datum shift.
    pub fn horizontal(&self) -> &Self {
        let is_wrapper = self.is(&["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"]);
        self.children.first().filter(|_| is_wrapper).map_or(self, Self::horizontal)
    }

    /// The size of its axes' unit, in metres for lengths.
    pub fn unit(&self) -> Option<f64> {
        const UNITS: &[&str] = &["UNIT", "LENGTHUNIT"];
        let unit = self.all(UNITS).next().or_else(|| self.all(&["AXIS"]).find_map(|axis| axis.find(UNITS)))?;
        unit.number(1).filter(|size| (1e-6..1e6).contains(size))
    }

    pub fn epsg(&self) -> Option<u32> {
        let id = self.all(&["AUTHORITY", "ID"]).find(|id| id.name().eq_ignore_ascii_case("EPSG"))?;
        id.values.get(1)?.parse().ok()
    }
}

/// The unit of heights, if the text has a vertical system.
pub(crate) fn vertical_unit(text: &str) -> Option<Unit> {
    let start = ["VERT_CS[", "VERTCS[", "VERTCRS["].iter().find_map(|keyword| text.find(keyword))?;
    Unit::from_metres(Node::parse(&text[start..])?.unit()?)
}

/// PROJ's parameters, for a system that is not in the table.
pub(super) fn to_proj(tree: &Node) -> Option<String> {
    let has_two_parallels = tree.text.to_ascii_lowercase().contains("standard_parallel_2");
    let conic = if has_two_parallels { "Lambert_Conformal_Conic_2SP" } else { "Lambert_Conformal_Conic_1SP" };
    let esri_methods = [
        ("Lambert_Conformal_Conic", conic),
        ("Gauss_Kruger", "Transverse_Mercator"),
        ("Albers", "Albers_Conic_Equal_Area"),
        ("Double_Stereographic", "Oblique_Stereographic"),
        ("Mercator", "Mercator_2SP"),
    ];
    let mut text = tree.text.to_owned();
    for (esri, ogc) in esri_methods {
        text = text.replace(&format!("PROJECTION[\"{esri}\"]"), &format!("PROJECTION[\"{ogc}\"]"));
    }
    // Left as they are, Esri's names for these methods' origin would be passed over, and the origin taken for zero.
    if ["Albers_Conic_Equal_Area", "Lambert_Azimuthal_Equal_Area"].iter().any(|method| text.contains(method)) {
        for (esri, ogc) in [("Central_Meridian", "longitude_of_center"), ("Latitude_Of_Origin", "latitude_of_center")] {
            text = text.replace(esri, ogc);
        }
    }
    proj4wkt::wkt_to_projstring(&text).ok().filter(|proj| proj4rs::Proj::from_proj_string(proj).is_ok())
}
