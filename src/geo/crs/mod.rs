//! Coordinate systems: what a file's numbers mean on the Earth, kept so that results land in the same place in a GIS.

mod epsg;
mod export;
mod local;
mod non_metric;
mod transform;
mod unit;
mod wkt;

pub use transform::Transform;
pub use unit::Unit;
use wkt::Node;

#[derive(Debug, Clone, PartialEq)]
pub struct Crs {
    pub epsg: Option<u32>,
    /// The metres in one of its own units. A grid is always in metres: its system's coordinates times this.
    pub unit: f64,
    /// Whether its coordinates are longitude and latitude. No grid's are.
    pub is_degrees: bool,
    wkt: Option<String>,
    /// PROJ's parameters. Without them the system cannot be related to any other.
    proj: Option<String>,
    /// The source GeoTIFF's own keys, which also describe systems that we do not understand.
    pub(crate) keys: Option<GeoKeys>,
}

/// The three tags that hold a GeoTIFF's keys (OGC GeoTIFF 1.1, section 7.1).
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct GeoKeys {
    /// A header, then a key in every four numbers: its id, the tag that holds its value (0 for here), a count, the value.
    pub directory: Vec<u16>,
    pub doubles: Vec<f64>,
    pub text: String,
}

/// Metres, from an unknown origin.
impl Default for Crs {
    fn default() -> Self {
        Self { epsg: None, unit: 1.0, is_degrees: false, wkt: None, proj: None, keys: None }
    }
}

const WGS84: u32 = 4326;
const WEB_MERCATOR: u32 = 3857;

impl Crs {
    /// The length (m) of one of its units; for a degree, along a meridian.
    pub fn metres_in_unit(&self) -> f64 {
        if self.is_degrees { 111_200.0 } else { self.unit }
    }

    pub fn wgs84() -> Self {
        Self::from_epsg(WGS84)
    }

    pub fn web_mercator() -> Self {
        Self::from_epsg(WEB_MERCATOR)
    }

    /// A code that is not in our table is kept for exports, and nothing more is known of it.
    pub fn from_epsg(code: u32) -> Self {
        let code = if [900_913, 102_100, 102_113, 3785].contains(&code) { WEB_MERCATOR } else { code };
        let known = epsg::by_code(code)
            .and_then(|entry| Some(Self::described(Node::parse(&entry.wkt)?.horizontal(), Some(entry.proj))));
        Self { epsg: Some(code), ..known.unwrap_or_default() }
    }

    /// From well-known text in OGC's or Esri's dialect, as a `.prj` file holds it.
    pub fn from_wkt(text: &str) -> Option<Self> {
        let whole = Node::parse(text)?;
        let tree = whole.horizontal();
        if tree.is(&["LOCAL_CS", "ENGCRS"]) {
            return Some(Self { unit: tree.unit().unwrap_or(1.0), ..Self::default() });
        }
        if !(tree.is_geographic() || tree.is_projected()) {
            return None;
        }
        let code = is_web_mercator(tree.text).then_some(WEB_MERCATOR).or_else(|| tree.epsg());
        let listed = code.or_else(|| epsg::identify(tree)).map(Self::from_epsg).filter(Self::is_known);
        let own = || Self { epsg: code, ..Self::described(tree, wkt::to_proj(tree)) };
        // Some writers keep a code beside a unit that they have changed.
        Some(
            listed
                .filter(|crs| crs.is_degrees || tree.unit().is_none_or(|unit| close(unit, crs.unit)))
                .unwrap_or_else(own),
        )
    }

    /// From what a user types or GeoJSON names: `27700`, `EPSG:27700`, an OGC URN or address, or well-known text.
    pub fn parse(text: &str) -> Option<Self> {
        let name = text.trim().to_ascii_uppercase();
        if name.contains('[') {
            return Self::from_wkt(text);
        }
        if name.ends_with("CRS84") || name.replace(' ', "") == "WGS84" {
            return Some(Self::wgs84());
        }
        let code = name.rsplit([':', '/', ' ']).next()?;
        (code == name || name.contains("EPSG")).then(|| code.parse().ok().map(Self::from_epsg))?
    }

    fn described(tree: &Node, proj: Option<String>) -> Self {
        let is_degrees = tree.is_geographic();
        let unit = tree.unit().filter(|_| !is_degrees).unwrap_or(1.0);
        Self { epsg: None, unit, is_degrees, wkt: Some(tree.text.to_owned()), proj, keys: None }
    }

    /// Whether its points can be placed on the Earth.
    pub fn is_known(&self) -> bool {
        self.proj.is_some()
    }

    /// Whether the file said anything of it.
    pub fn is_given(&self) -> bool {
        self.epsg.is_some() || self.wkt.is_some() || self.is_degrees
    }

    /// Whether a point has the same coordinates in both, as far as either says.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let alike =
            (self.epsg.is_some() && self.epsg == other.epsg) || (self.proj == other.proj && self.wkt == other.wkt);
        alike && close(self.unit, other.unit) && self.is_degrees == other.is_degrees
    }

    /// Whether it is degrees, or a map of the world such as Web Mercator, whose metres are not those on the ground.
    pub fn needs_reprojecting(&self) -> bool {
        const WORLD_MAPS: [&str; 9] = ["merc", "webmerc", "eqc", "cea", "mill", "moll", "robin", "sinu", "eqearth"];
        let method = self.proj.as_deref().and_then(|proj| proj.split(' ').find_map(|word| word.strip_prefix("+proj=")));
        self.is_degrees || method.is_some_and(|method| WORLD_MAPS.contains(&method))
    }

    /// Whether its code stands for feet or the like, though we have no definition that says which.
    pub fn has_unknown_unit(&self) -> bool {
        self.wkt.is_none() && self.unit == 1.0 && self.epsg.is_some_and(is_not_in_metres)
    }

    /// Well-known text, in version 1 unless the source had another.
    pub fn wkt(&self) -> Option<String> {
        self.wkt.clone()
    }

    /// Such as "OSGB 1936 / British National Grid (EPSG:27700)".
    pub fn name(&self) -> Option<String> {
        let title = self.wkt.as_deref().and_then(Node::parse).map(|tree| tree.name().replace('_', " "));
        match (title, self.epsg) {
            (Some(title), Some(code)) => Some(format!("{title} (EPSG:{code})")),
            (title, code) => title.or(code.map(|code| format!("EPSG:{code}"))),
        }
    }
}

pub(crate) use non_metric::is_not_in_metres;
pub(crate) use wkt::vertical_unit;

pub(crate) fn is_web_mercator(description: &str) -> bool {
    let words = description.to_ascii_lowercase().replace(['_', '-'], " ");
    ["web mercator", "pseudo mercator", "mercator auxiliary sphere"].iter().any(|name| words.contains(name))
}

/// Equal, but for the digits that writers round away. The two kinds of foot differ by 2e-6.
fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * a.abs().max(b.abs())
}
