//! From a user's files and settings to the ground that is simulated.

use std::rc::Rc;

use serde::Serialize;

use super::extent::{Crop, TargetExtent};
use super::group::SourceGroup;
use super::mosaic::Mosaic;
use super::nodata::NodataStatistics;
use super::plausibility::refuse_degrees;
use crate::formats::raster_source::RasterSource;
use crate::formats::{MeshFile, Vectors};
use crate::geo::{Bounds, ClipBoundary, Crs, Grid, MAX_CELLS, Raster, Resampling, Unit};
use crate::{Code, Diagnostic, Error, Result};

/// The user's settings for an import.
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
    /// A grid of more than `most_cells` is refused.
    Run,
    /// Such a grid is coarsened to fit.
    Preview,
    /// As `Preview`, and an unknown unit of height gives a note in place of an error.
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
    pub rim: ClipBoundary,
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
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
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
    /// `name` stands for all the sources in messages.
    pub(crate) fn read(
        &self,
        name: &str,
        mut sources: Vec<RasterSource>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Imported> {
        let mut notes = self.assign_systems(&mut sources)?;
        let groups = SourceGroup::all(&sources);
        let (first, own_crs) = (groups[0].sources[0], groups[0].sources[0].crs.clone());
        let extent = self.extent(name, &groups, &own_crs)?;
        let asked = self.cell_size.unwrap_or(extent.cell_size);
        let grid = extent.grid(self.cell_size_that_fits(name, &extent, asked)?);

        let statistics = NodataStatistics::new(self.nodata);
        let mut mosaic = Mosaic { grid: &grid, method: Resampling::Mean, has_lengths: true, statistics, progress };
        let values = mosaic.read(&groups)?.unwrap_or_default();
        let statistics = mosaic.statistics;
        if statistics.missing == statistics.cells {
            return Err(Error::at(
                name,
                "no cell has data. Check the area and the nodata value that it was exported with.",
            )
            .with_code(Code::NoData)
            .with_setting("nodata"));
        }
        if self.vertical_unit.is_none() {
            statistics.shades.refuse_picture(first, extent.cell_size)?;
        }
        let mut raster = Raster { grid, values };
        notes.extend(describe(&groups, &extent, &statistics).into_iter().map(Diagnostic::note));
        let filled = if self.fill_holes > 0 { raster.fill_holes(self.fill_holes) } else { 0 };
        notes.extend(
            (filled > 0)
                .then(|| Diagnostic::note(format!("{filled} cells in holes are filled from the ground around them."))),
        );

        let mut rim = if extent.is_aligned { first.rim.clone() } else { ClipBoundary::default() };
        if !extent.is_aligned && raster.values.iter().any(|bed| bed.is_nan()) {
            rim.sides = extent.sides.clone();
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
        let description = Source {
            files: sources.len(),
            width: (bounds.width() / pixels[0].step).round() as usize,
            height: (bounds.height() / -pixels[1].step).round() as usize,
            cell_size: extent.cell_size,
            crs_name: own_crs.name(),
            epsg: own_crs.epsg,
            horizontal_unit: unit_name(&own_crs),
            vertical_unit: first.vertical_unit.unwrap_or(Unit::Metre).symbol(),
        };
        Ok(Imported {
            raster,
            rim,
            own_crs,
            asked: extent.grid(asked),
            mesh: first
                .mesh
                .clone()
                .filter(|_| sources.len() == 1)
                .zip(Some(first.vertical_unit.map_or(1.0, Unit::metres))),
            format: first.format,
            source: description,
            range: statistics.range,
            notes,
        })
    }

    /// Gives each source its coordinate system and units, from the settings or from the other sources. Returns notes.
    fn assign_systems(&self, sources: &mut [RasterSource]) -> Result<Vec<Diagnostic>> {
        let mut notes = Vec::new();
        let common = sources.iter().find(|source| source.crs.is_given()).map(|source| source.crs.clone());
        let common_unit = sources.iter().find_map(|source| source.vertical_unit);
        for (index, source) in sources.iter_mut().enumerate() {
            if let Some(crs) = self.crs.as_ref().or(common.as_ref().filter(|_| !source.crs.is_given())) {
                source.crs = crs.clone();
            }
            source.vertical_unit = self.vertical_unit.or(source.vertical_unit).or(common_unit);
            let refuse = |code, setting, problem: &str| {
                Err(Error::at(&source.name, problem).with_code(code).with_setting(setting))
            };
            match self.horizontal_unit {
                Some(_) if source.crs.is_degrees => {
                    return refuse(
                        Code::ConflictingKeys,
                        "horizontal_unit",
                        "its coordinates are degrees, so horizontal_unit cannot apply. Leave that out, or set crs too.",
                    );
                }
                Some(unit) => source.crs.unit = unit.metres(),
                None if source.crs.has_unknown_unit() => {
                    return refuse(
                        Code::UnknownUnit,
                        "horizontal_unit",
                        "its coordinates are in feet or the like, and it does not say which. Set horizontal_unit.",
                    );
                }
                None if !source.crs.is_given() && source.crs.unit == 1.0 && index == 0 => refuse_degrees(source)?,
                None => {}
            }
            if source.crs.unit != 1.0 && source.vertical_unit.is_none() {
                let unit = unit_name(&source.crs);
                let question = format!(
                    "coordinates are in feet or the like ({unit}), and it does not say whether its heights are too. Set \
                     the terrain's vertical_unit to \"ft\", \"us-ft\" or \"m\"."
                );
                if self.purpose != Purpose::Describe {
                    return refuse(Code::UnknownUnit, "vertical_unit", &format!("its {question}"));
                }
                let note = Diagnostic::note(format!("Its {question}"));
                source.notes.push(note.with_code(Code::UnknownUnit).with_setting("vertical_unit"));
            }
            for note in source.notes.drain(..) {
                notes.extend((!notes.contains(&note) && notes.len() < 10).then_some(note));
            }
        }
        Ok(notes)
    }

    fn extent(&self, name: &str, groups: &[SourceGroup], own_crs: &Crs) -> Result<TargetExtent> {
        let mut crop = match &self.crop {
            None => None,
            Some((bounds, CropSystem::Own)) => Some(Crop { bounds: *bounds, crs: own_crs.clone() }),
            Some((bounds, CropSystem::Other(crs))) => Some(Crop { bounds: *bounds, crs: crs.clone() }),
            Some((bounds, CropSystem::Grid)) => {
                let crs = TargetExtent::new(name, groups, None)?.crs;
                bounds.moved(|point| Some(point.map(|value| value / crs.unit))).map(|bounds| Crop { bounds, crs })
            }
        };
        let Some(area) = &self.area else { return TargetExtent::new(name, groups, crop.as_ref()) };
        let covered = groups[0].sources.iter().filter_map(|source| source.bounds(Some)).reduce(Bounds::with);
        if let Some(around) = area.bounds_in(own_crs, covered)?.filter(|_| crop.is_none()) {
            crop = Some(Crop { bounds: around, crs: own_crs.clone() });
        }
        TargetExtent::new(name, groups, crop.as_ref())
    }

    fn cell_size_that_fits(&self, name: &str, extent: &TargetExtent, asked: f64) -> Result<f64> {
        if asked > extent.bounds.width().max(extent.bounds.height()) * 1.001 && self.cell_size.is_some() {
            let problem = format!(
                "a cell_size of {asked} m is larger than the terrain, which covers {}. Give metres.",
                extent.bounds
            );
            return Err(Error::at(name, problem).with_code(Code::InvalidValue).with_setting("cell_size"));
        }
        let (cells, most) = (extent.cells(asked), self.most_cells.min(MAX_CELLS));
        match self.purpose {
            _ if cells <= most as f64 * 1.005 => Ok(asked),
            Purpose::Preview | Purpose::Describe => Ok(extent.fitting(most)),
            Purpose::Run => {
                let problem = format!(
                    "it has too many cells at {asked} m: {} million, where {} million fit. Set cell_size = {} or more, or a crop.",
                    (cells / 1e5).ceil() / 10.0,
                    (most / 100_000) as f64 / 10.0,
                    extent.fitting(most)
                );
                let error = Error::at(name, problem).with_code(Code::GridTooLarge).with_setting("cell_size");
                Err(error.with_value("cell_size", extent.fitting(most)))
            }
        }
    }
}

fn unit_name(crs: &Crs) -> String {
    let length = || Unit::from_metres(crs.unit).map_or(format!("{} m", crs.unit), |unit| unit.symbol().into());
    if crs.is_degrees { "degree".into() } else { length() }
}

/// What was done to the source, in sentences.
fn describe(groups: &[SourceGroup], extent: &TargetExtent, statistics: &NodataStatistics) -> Vec<String> {
    let (first, pixels, mut notes) = (groups[0].sources[0], groups[0].pixels(), Vec::new());
    let count: usize = groups.iter().map(|group| group.sources.len()).sum();
    notes.extend((count > 1).then(|| format!("{count} tiles are joined; where they overlap, their mean is taken.")));
    if first.crs.needs_reprojecting() {
        let from = if first.crs.is_degrees { "Degrees are" } else { "A world map's metres are not true, so it is" };
        notes.push(format!("{from} reprojected to {}.", extent.crs.name().unwrap_or_default()));
    } else if !extent.is_aligned {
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
    if let (masked @ 1.., example) = statistics.masked {
        notes.push(format!("Undeclared nodata, such as {example:?}, is masked in {masked} of the cells."));
    }
    notes
}
