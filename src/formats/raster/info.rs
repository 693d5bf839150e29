//! Says how a terrain was understood.

use std::fmt;

use serde::Serialize;

use super::{Imported, Source};
use crate::formats::text::rounded;
use crate::geo::{Grid, MAX_CELLS};
use crate::{Code, Diagnostic};

/// A terrain as it would be simulated, in metres.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "RasterFields"))]
pub struct RasterInfo {
    pub format: &'static str,
    pub width: usize,
    pub height: usize,
    pub cell_size: f64,
    pub west: f64,
    pub north: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epsg: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs_name: Option<String>,
    pub min: f32,
    pub max: f32,
    /// The number of cells without data.
    pub missing: u64,
    /// What the files held. All else describes the result.
    pub source: Source,
    /// If the terrain is one mesh: the number of its triangles, which a raster would lose.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub triangles: Option<usize>,
    /// What was assumed or changed in reading, as sentences.
    pub notes: Vec<String>,
    /// The same notes, with their codes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub note_details: Vec<Diagnostic>,
}

impl RasterInfo {
    pub fn of(imported: &Imported) -> Self {
        let values = &imported.raster.values;
        let range = values
            .iter()
            .fold([f32::INFINITY, f32::NEG_INFINITY], |[low, high], &value| [low.min(value), high.max(value)]);
        Self::on(imported, &imported.raster.grid, range)
    }

    /// Of the grid that was asked for, even if only a coarser one was made. Its missing cells are then an estimate.
    pub fn as_asked(imported: &Imported) -> Self {
        let asked = &imported.asked;
        let mut info =
            if *asked == imported.raster.grid { Self::of(imported) } else { Self::on(imported, asked, imported.range) };
        if asked.width as f64 * asked.height as f64 > MAX_CELLS as f64 {
            let note = format!("At most {MAX_CELLS} cells can be simulated: it needs a larger cell_size, or a crop.");
            info.note_details.push(Diagnostic::note(&note).with_code(Code::TooLarge).with_value("limit", MAX_CELLS));
            info.notes.push(note);
        }
        info
    }

    fn on(imported: &Imported, grid: &Grid, [min, max]: [f32; 2]) -> Self {
        let (values, &Grid { width, height, cell_size, west, north, ref crs }) = (&imported.raster.values, grid);
        let share = values.iter().filter(|value| value.is_nan()).count() as f64 / values.len() as f64;
        Self {
            format: imported.format,
            width,
            height,
            cell_size,
            west,
            north,
            epsg: crs.epsg,
            crs_name: crs.name(),
            min,
            max,
            missing: (share * width as f64 * height as f64).round() as u64,
            source: imported.source.clone(),
            triangles: imported.mesh.as_ref().map(|(file, _)| file.mesh.count()),
            notes: Diagnostic::messages(&imported.notes),
            note_details: imported.notes.clone(),
        }
    }

    pub(in crate::formats) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let east = self.west + self.width as f64 * self.cell_size;
        let south = self.north - self.height as f64 * self.cell_size;
        let share = 100.0 * self.missing as f64 / (self.width as f64 * self.height as f64);
        let Source { width, height, horizontal_unit, vertical_unit, crs_name, .. } = &self.source;
        writeln!(f, "{}, {} × {} cells of {} m", self.format, self.width, self.height, rounded(self.cell_size))?;
        writeln!(f, "  x        {} to {}", rounded(self.west), rounded(east))?;
        writeln!(f, "  y        {} to {}", rounded(south), rounded(self.north))?;
        writeln!(
            f,
            "  system   {}",
            self.crs_name.as_deref().unwrap_or("none given; results keep the file's coordinates")
        )?;
        if (*width, *height, crs_name) != (self.width, self.height, &self.crs_name) {
            let system = crs_name.as_ref().map_or(String::new(), |name| format!(" in {name}"));
            writeln!(f, "  source   {width} × {height} pixels{system}")?;
        }
        writeln!(f, "  units    the file's coordinates are in {horizontal_unit}, its heights in {vertical_unit}")?;
        writeln!(f, "  values   {} to {}", self.min, self.max)?;
        write!(f, "  no data  {} cells ({share:.1}%)", self.missing)
    }
}
