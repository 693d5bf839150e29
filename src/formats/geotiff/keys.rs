//! A GeoTIFF's keys as a coordinate system, and back. Ids and codes are those of OGC GeoTIFF 1.1.

use crate::geo::{Crs, GeoKeys, Unit, is_not_in_metres, is_web_mercator, vertical_unit};

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
pub(super) const GEOGRAPHIC_CRS: u16 = 2048;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;

/// The tags that hold a key's numbers, and its text.
const DOUBLES: u16 = 34736;
const TEXT: u16 = 34737;

const PROJECTED: u16 = 1;
const GEOGRAPHIC: u16 = 2;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;
const UNITS: [(u16, Unit); 5] = [
    (9001, Unit::Metre),
    (9002, Unit::Foot),
    (9003, Unit::SurveyFoot),
    (1033, Unit::Centimetre),
    (1025, Unit::Millimetre),
];

/// How Esri and GDAL store a system that the keys cannot describe.
const WKT_CITATION: &str = "ESRI PE String = ";

impl GeoKeys {
    fn keys(&self) -> impl Iterator<Item = &[u16; 4]> {
        self.directory.as_chunks().0.iter().skip(1)
    }

    /// A key's code, unless it says that the file defines its own.
    pub(super) fn code(&self, id: u16) -> Option<u16> {
        self.keys().find(|key| key[..2] == [id, 0]).map(|key| key[3]).filter(|code| ![0, USER_DEFINED].contains(code))
    }

    pub(super) fn numbers(&self, id: u16) -> &[f64] {
        let key = self.keys().find(|key| key[..2] == [id, DOUBLES]);
        key.and_then(|key| self.doubles.get(key[3].into()..)?.get(..key[2].into())).unwrap_or_default()
    }

    /// Whether the file places the centres of its pixels, not their corners.
    pub(super) fn pixel_is_point(&self) -> bool {
        self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    fn unit(&self, id: u16) -> Option<Unit> {
        UNITS.iter().find(|(code, _)| self.code(id) == Some(*code)).map(|(_, unit)| *unit)
    }

    pub(super) fn vertical_unit(&self) -> Option<Unit> {
        // Of the vertical systems in feet, these are in international ones: NAVD88, mean sea level and Poolbeg.
        let of_system = |code: u16| match code {
            8228 | 8050 | 8051 | 5754 => Unit::Foot,
            _ if is_not_in_metres(code.into()) => Unit::SurveyFoot,
            _ => Unit::Metre,
        };
        self.unit(VERTICAL_UNIT).or(self.code(VERTICAL_CRS).map(of_system)).or_else(|| vertical_unit(&self.text))
    }

    pub(super) fn into_crs(self) -> Crs {
        let size = self.numbers(LINEAR_UNIT_SIZE).first().copied().filter(|size| (1e-6..1e6).contains(size));
        let unit = self.unit(LINEAR_UNIT).map(Unit::metres).or(size);
        let only_geographic = self.code(GEOGRAPHIC_CRS).is_some() && self.keys().all(|key| key[0] != PROJECTED_CRS);
        let is_degrees = self.code(MODEL_TYPE).map_or(only_geographic, |model| model == GEOGRAPHIC);
        let code = self.code(if is_degrees { GEOGRAPHIC_CRS } else { PROJECTED_CRS });
        let cited = || Crs::from_wkt(self.text.split_once(WKT_CITATION)?.1);
        let defined = || Crs::from_wkt(&self.describe(is_degrees, unit.unwrap_or(1.0))?);
        let mercator = || is_web_mercator(&self.text).then(Crs::web_mercator);
        let mut crs = code
            .map(|code| Crs::from_epsg(code.into()))
            .or_else(mercator)
            .or_else(cited)
            .or_else(defined)
            .unwrap_or_default();
        if is_degrees {
            // Every datum of recent years lies within metres of WGS 84.
            return if crs.is_degrees && crs.is_known() { crs } else { Crs::wgs84() };
        }
        crs.unit = unit.unwrap_or(crs.unit);
        crs.keys = (self.directory.len() > 4).then_some(self);
        crs
    }

    /// The keys to export: the source's own, or else those of its code or its text. Whatever the source used, the
    /// keys say that values are in metres and that a pixel is an area.
    pub(super) fn of(crs: &Crs) -> Option<GeoKeys> {
        let code = crs.epsg.and_then(|code| u16::try_from(code).ok());
        let mut keys = match (&crs.keys, code, crs.wkt()) {
            (Some(keys), ..) => keys.clone(),
            (_, Some(code), _) => Self::default().with(MODEL_TYPE, PROJECTED).with(PROJECTED_CRS, code),
            (.., Some(wkt)) => {
                let text = format!("{WKT_CITATION}{}|", wkt.replace(|c: char| !c.is_ascii() || c == '|', "?"));
                let citation = [PROJECTED_CITATION, TEXT, u16::try_from(text.len()).ok()?, 0];
                Self { text, ..Self::default() }.with_key(citation).with(MODEL_TYPE, USER_DEFINED)
            }
            _ if crs.unit != 1.0 => Self::default(),
            _ => return None,
        };
        let unit = UNITS.iter().find(|(_, unit)| Some(*unit) == Unit::from_metres(crs.unit));
        if let Some(&(code, _)) = unit.filter(|_| keys.clone().into_crs().unit != crs.unit || crs.keys.is_none()) {
            keys = keys.with(LINEAR_UNIT, code);
        }
        if keys.vertical_unit().is_some_and(|unit| unit != Unit::Metre) {
            keys = keys.keeping(|id| id < VERTICAL_CRS, None);
        }
        Some(keys.with(RASTER_TYPE, PIXEL_IS_AREA))
    }

    fn with(self, id: u16, code: u16) -> Self {
        self.with_key([id, 0, 1, code])
    }

    fn with_key(self, key: [u16; 4]) -> Self {
        self.keeping(|id| id != key[0], Some(key))
    }

    fn keeping(self, is_kept: impl Fn(u16) -> bool, added: Option<[u16; 4]>) -> Self {
        let mut keys: Vec<_> = self.keys().copied().filter(|key| is_kept(key[0])).chain(added).collect();
        keys.sort_unstable();
        keys.insert(0, [1, 1, self.directory.get(2).copied().unwrap_or(0), keys.len() as u16]);
        Self { directory: keys.concat(), ..self }
    }
}
