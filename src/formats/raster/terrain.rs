//! From a user's files and settings to the ground that is simulated.

use std::rc::Rc;

use serde::Serialize;

use super::layout::{Crop, Layout};
use super::mosaic::{Group, Mosaic};
use super::nodata::Census;
use super::plausibility::refuse_degrees;
use super::sheet::Sheet;
use crate::formats::{MeshFile, Vectors};
use crate::geo::{Bounds, Crs, Grid, MAX_CELLS, Raster, Resampling, Rim, Unit};
use crate::{Code, Diagnostic, Error, Result};

/// What the user says of the files, and wants of the result.
pub struct Import {
    pub crs: Option<Crs>,
    pub horizontal_unit: Option<Unit>,
    pub vertical_unit: Option<Unit>,
    pub nodata: Option<f64>,
    /// m
    pub cell_size: Option<f64>,
    pub crop: Option<(Bounds, CropSystem)>,
    /// The polygons to model.
    pub area: Option<Vectors>,
    /// Holes of up to this many cells are filled.
    pub fill_holes: usize,
    pub most_cells: usize,
    pub purpose: Purpose,
}

pub enum CropSystem {
    Own,
    /// The metres of the grid that there would be with no crop.
    Grid,
    Other(Crs),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// More cells than the most are refused.
    Run,
    /// They are coarsened to fit.
    Preview,
    /// The same, and an open question about units is a note, not an error.
    Describe,
}

impl Default for Import {
    fn default() -> Self {
        Self {
            crs: None,
            horizontal_unit: None,
            vertical_unit: None,
            nodata: None,
            cell_size: None,
            crop: None,
            area: None,
            fill_holes: 0,
            most_cells: MAX_CELLS,
            purpose: Purpose::Run,
        }
    }
}

pub struct Imported {
    pub raster: Raster,
    pub rim: Rim,
    /// The system of the files themselves.
    pub own_crs: Crs,
    /// The grid that was asked for. The raster's is coarser if that had too many cells.
    pub asked: Grid,
    /// If the terrain is one mesh: its triangles in the files' own system, and the metres in a unit of its heights.
    pub mesh: Option<(Rc<MeshFile>, f64)>,
    pub format: &'static str,
    pub source: Source,
    /// The least and greatest heights (m) that were read, before any averaging.
    pub range: [f32; 2],
    /// What was assumed or changed, as sentences.
    pub notes: Vec<Diagnostic>,
}

/// What the files were understood to hold.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Source {
    pub files: usize,
    /// In pixels, over all the files.
    pub width: usize,
    pub height: usize,
    /// The cell size (m) that keeps their detail.
    pub cell_size: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crs_name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epsg: Option<u32>,
    /// A unit's symbol, or "degree".
    pub horizontal_unit: String,
    pub vertical_unit: &'static str,
}

impl Import {
    /// `name` stands for all the sheets in messages.
    pub(crate) fn read(&self, name: &str, mut sheets: Vec<Sheet>, progress: &mut dyn FnMut(f64)) -> Result<Imported> {
        let mut notes = self.settle(&mut sheets)?;
        let groups = Group::all(&sheets);
        let (first, own_crs) = (groups[0].sheets[0], groups[0].sheets[0].crs.clone());
        let layout = self.layout(name, &groups, &own_crs)?;
        let asked = self.cell_size.unwrap_or(layout.cell_size);
        let grid = layout.grid(self.cell_size_that_fits(name, &layout, asked)?);

        let census = Census::new(self.nodata);
        let mut mosaic = Mosaic { grid: &grid, method: Resampling::Mean, has_lengths: true, census, progress };
        let values = mosaic.read(&groups)?.unwrap_or_default();
        let census = mosaic.census;
        if census.missing == census.cells {
            return Err(Error::at(
                name,
                "no cell has data. Check the area and the nodata value that it was exported with.",
            )
            .with_code(Code::NoData)
            .with_setting("nodata"));
        }
        if self.vertical_unit.is_none() {
            census.shades.refuse_picture(first, layout.cell_size)?;
        }
        let mut raster = Raster { grid, values };
        notes.extend(describe(&groups, &layout, &census).into_iter().map(Diagnostic::note));
        let filled = if self.fill_holes > 0 { raster.fill_holes(self.fill_holes) } else { 0 };
        notes.extend(
            (filled > 0)
                .then(|| Diagnostic::note(format!("{filled} cells in holes are filled from the ground around them."))),
        );

        let mut rim = if layout.is_square { first.rim.clone() } else { Rim::default() };
        if !layout.is_square && raster.values.iter().any(|bed| bed.is_nan()) {
            rim.sides = layout.sides.clone();
        }
        if let Some(area) = &self.area {
            rim.area = area.polygons_on(&raster.grid, &own_crs)?;
        }
        for (value, is_inside) in raster.values.iter_mut().zip(rim.area_on(&raster.grid).unwrap_or_default()) {
            *value = if is_inside { *value } else { f32::NAN };
        }
        if raster.values.iter().all(|bed| bed.is_nan()) {
            let size = raster.grid.cell_size;
            return Err(Error::at(
                name,
                format!("it has no heights on cells of {size} m. Check the area, or use a smaller cell_size."),
            )
            .with_code(Code::NoData)
            .with_setting("cell_size"));
        }
        let (pixels, bounds) = (groups[0].pixels(), groups[0].bounds());
        let source = Source {
            files: sheets.len(),
            width: (bounds.width() / pixels[0].step).round() as usize,
            height: (bounds.height() / -pixels[1].step).round() as usize,
            cell_size: layout.cell_size,
            crs_name: own_crs.name(),
            epsg: own_crs.epsg,
            horizontal_unit: unit_name(&own_crs),
            vertical_unit: first.vertical_unit.unwrap_or(Unit::Metre).symbol(),
        };
        Ok(Imported {
            raster,
            rim,
            own_crs,
            asked: layout.grid(asked),
            mesh: first
                .mesh
                .clone()
                .filter(|_| sheets.len() == 1)
                .zip(Some(first.vertical_unit.map_or(1.0, Unit::metres))),
            format: first.format,
            source,
            range: census.range,
            notes,
        })
    }

    /// Gives each sheet its system and units, from the settings or its neighbours.
    fn settle(&self, sheets: &mut [Sheet]) -> Result<Vec<Diagnostic>> {
        let mut notes = Vec::new();
        let common = sheets.iter().find(|sheet| sheet.crs.is_given()).map(|sheet| sheet.crs.clone());
        let common_unit = sheets.iter().find_map(|sheet| sheet.vertical_unit);
        for (index, sheet) in sheets.iter_mut().enumerate() {
            if let Some(crs) = self.crs.as_ref().or(common.as_ref().filter(|_| !sheet.crs.is_given())) {
                sheet.crs = crs.clone();
            }
            sheet.vertical_unit = self.vertical_unit.or(sheet.vertical_unit).or(common_unit);
            let refuse = |code, setting, problem: &str| {
                Err(Error::at(&sheet.name, problem).with_code(code).with_setting(setting))
            };
            match self.horizontal_unit {
                Some(_) if sheet.crs.is_degrees => {
                    return refuse(
                        Code::ConflictingKeys,
                        "horizontal_unit",
                        "its coordinates are degrees, so horizontal_unit cannot apply. Leave that out, or set crs too.",
                    );
                }
                Some(unit) => sheet.crs.unit = unit.metres(),
                None if sheet.crs.has_unknown_unit() => {
                    return refuse(
                        Code::UnknownUnit,
                        "horizontal_unit",
                        "its coordinates are in feet or the like, and it does not say which. Set horizontal_unit.",
                    );
                }
                None if !sheet.crs.is_given() && sheet.crs.unit == 1.0 && index == 0 => refuse_degrees(sheet)?,
                None => {}
            }
            if sheet.crs.unit != 1.0 && sheet.vertical_unit.is_none() {
                let unit = unit_name(&sheet.crs);
                let question = format!(
                    "coordinates are in feet or the like ({unit}), and it does not say whether its heights are too. Set \
                     the terrain's vertical_unit to \"ft\", \"us-ft\" or \"m\"."
                );
                if self.purpose != Purpose::Describe {
                    return refuse(Code::UnknownUnit, "vertical_unit", &format!("its {question}"));
                }
                let note = Diagnostic::note(format!("Its {question}"));
                sheet.notes.push(note.with_code(Code::UnknownUnit).with_setting("vertical_unit"));
            }
            for note in sheet.notes.drain(..) {
                notes.extend((!notes.contains(&note) && notes.len() < 10).then_some(note));
            }
        }
        Ok(notes)
    }

    fn layout(&self, name: &str, groups: &[Group], own_crs: &Crs) -> Result<Layout> {
        let mut crop = match &self.crop {
            None => None,
            Some((bounds, CropSystem::Own)) => Some(Crop { bounds: *bounds, crs: own_crs.clone() }),
            Some((bounds, CropSystem::Other(crs))) => Some(Crop { bounds: *bounds, crs: crs.clone() }),
            Some((bounds, CropSystem::Grid)) => {
                let crs = Layout::new(name, groups, None)?.crs;
                bounds.moved(|point| Some(point.map(|value| value / crs.unit))).map(|bounds| Crop { bounds, crs })
            }
        };
        let Some(area) = &self.area else { return Layout::new(name, groups, crop.as_ref()) };
        let covered = groups[0].sheets.iter().filter_map(|sheet| sheet.bounds(Some)).reduce(Bounds::with);
        if let Some(around) = area.bounds_in(own_crs, covered)?.filter(|_| crop.is_none()) {
            crop = Some(Crop { bounds: around, crs: own_crs.clone() });
        }
        Layout::new(name, groups, crop.as_ref())
    }

    fn cell_size_that_fits(&self, name: &str, layout: &Layout, asked: f64) -> Result<f64> {
        if asked > layout.bounds.width().max(layout.bounds.height()) * 1.001 && self.cell_size.is_some() {
            let problem = format!(
                "a cell_size of {asked} m is larger than the terrain, which covers {}. Give metres.",
                layout.bounds
            );
            return Err(Error::at(name, problem).with_code(Code::InvalidValue).with_setting("cell_size"));
        }
        let (cells, most) = (layout.cells(asked), self.most_cells.min(MAX_CELLS));
        match self.purpose {
            _ if cells <= most as f64 * 1.005 => Ok(asked),
            Purpose::Preview | Purpose::Describe => Ok(layout.fitting(most)),
            Purpose::Run => {
                let problem = format!(
                    "it has too many cells at {asked} m: {} million, where {} million fit. Set cell_size = {} or more, or a crop.",
                    (cells / 1e5).ceil() / 10.0,
                    (most / 100_000) as f64 / 10.0,
                    layout.fitting(most)
                );
                let error = Error::at(name, problem).with_code(Code::GridTooLarge).with_setting("cell_size");
                Err(error.with_value("cell_size", layout.fitting(most)))
            }
        }
    }
}

fn unit_name(crs: &Crs) -> String {
    let length = || Unit::from_metres(crs.unit).map_or(format!("{} m", crs.unit), |unit| unit.symbol().into());
    if crs.is_degrees { "degree".into() } else { length() }
}

/// What was done to the source, in sentences.
fn describe(groups: &[Group], layout: &Layout, census: &Census) -> Vec<String> {
    let (first, pixels, mut notes) = (groups[0].sheets[0], groups[0].pixels(), Vec::new());
    let count: usize = groups.iter().map(|group| group.sheets.len()).sum();
    notes.extend((count > 1).then(|| format!("{count} tiles are joined; where they overlap, their mean is taken.")));
    if first.crs.needs_reprojecting() {
        let from = if first.crs.is_degrees { "Degrees are" } else { "A world map's metres are not true, so it is" };
        notes.push(format!("{from} reprojected to {}.", layout.crs.name().unwrap_or_default()));
    } else if !layout.is_square {
        notes.push("Its rotated cells are resampled to squares that face north.".into());
    } else if (pixels[0].step + pixels[1].step).abs() > 1e-4 * pixels[0].step {
        notes.push(format!(
            "Its cells of {} × {} m are resampled to squares.",
            pixels[0].step as f32, -pixels[1].step as f32
        ));
    }
    if let Some(unit) = first.vertical_unit.filter(|&unit| unit != Unit::Metre) {
        notes.push(format!("Its heights are converted from {} to metres.", unit.symbol()));
    }
    if let (masked @ 1.., example) = census.masked {
        notes.push(format!("Undeclared nodata, such as {example:?}, is masked in {masked} of the cells."));
    }
    notes
}
