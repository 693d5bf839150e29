//! The `.prj` file beside a raster or a shapefile, which gives its coordinate system.

use super::{Input, decode_text};
use crate::Result;
use crate::geo::{Crs, Unit, vertical_unit};

const MAX_BYTES: u64 = 1 << 16;

#[derive(Default)]
pub struct Projection {
    pub crs: Crs,
    pub vertical_unit: Option<Unit>,
    pub note: Option<String>,
}

impl Projection {
    pub fn beside(file: &Input, others: &[Input]) -> Result<Self> {
        let Some(prj) = file.companion(others, "prj").filter(|prj| prj.size > 0) else { return Ok(Self::default()) };
        let bytes = prj.whole(MAX_BYTES)?;
        let text = decode_text(&prj.name, &bytes)?;
        if let Some(crs) = Crs::parse(&text) {
            return Ok(Self { crs, vertical_unit: vertical_unit(&text), note: None });
        }
        // Arc/Info's older form is lines of a key and a value.
        let value = |key: &str| {
            let pair = |line: &str| {
                line.trim()
                    .split_once(char::is_whitespace)
                    .map(|(key, value)| (key.to_owned(), value.trim().to_owned()))
            };
            text.lines().filter_map(pair).find(|pair| pair.0.eq_ignore_ascii_case(key)).map(|pair| pair.1)
        };
        let Some(method) = value("projection") else {
            return Err(prj.error("this is not a coordinate system's description. Export it again, or leave it out."));
        };
        let mut crs = if method.eq_ignore_ascii_case("geographic") { Crs::wgs84() } else { Crs::default() };
        crs.unit = value("units").and_then(|name| Unit::named(&name)).map_or(1.0, Unit::metres);
        let note = Some(format!("{} is in Arc/Info's old form, of which only the units are read.", prj.name));
        Ok(Self { crs, vertical_unit: value("zunits").and_then(|name| Unit::named(&name)), note })
    }
}
