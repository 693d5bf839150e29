//! The files that a run leaves: which there are, and their bytes.

mod history;
mod polygons;
mod styles;
mod tables;

use std::borrow::Cow;

pub(super) use history::History;
pub use history::MAX_HISTORY_BYTES;
use serde::Deserialize;

use self::polygons::Areas;
use super::Simulation;
use crate::formats::{PolygonWriter, write_ascii_grid, write_geotiff};
use crate::geo::Raster;
use crate::scenario::Format;
use crate::{Error, Result};

/// Among layers, this stands for every one.
const ALL: &str = "all";

/// What to write. Each part overrides the scenario's `[output]`.
#[derive(Debug, Clone, Default, Deserialize)]
pub struct ExportChoice {
    pub formats: Option<Vec<Format>>,
    pub layers: Option<Vec<String>>,
}

/// One file that can be written.
#[derive(Debug, Clone)]
pub struct Export {
    pub name: String,
    content: Content,
}

type TableWriter = fn(&Simulation) -> Vec<u8>;

#[derive(Debug, Clone)]
enum Content {
    GeoTiff(String),
    AsciiGrid(String),
    RasterStyle(String),
    Projection,
    Polygons {
        areas: Areas,
        in_degrees: bool,
    },
    PolygonStyle(Areas),
    History,
    /// With these layers.
    Ugrid(Vec<String>),
    Table(TableWriter),
    GaugeHazards,
    Summary,
}

impl Export {
    pub fn is_history(&self) -> bool {
        matches!(self.content, Content::History)
    }
}

impl Simulation {
    /// The files for the flood so far. The summary and the scenario's own tables are always among them.
    pub fn exports(&self, choice: &ExportChoice) -> Result<Vec<Export>> {
        let output = self.scenario.output.clone().unwrap_or_default();
        let formats = choice.formats.clone().or(output.formats);
        let usual = [Format::Geotiff].into_iter().chain(self.mesh().map(|_| Format::Ugrid));
        let formats = formats.unwrap_or(usual.collect());
        let has = |format| formats.contains(&format);
        let mut exports = Vec::new();
        let mut add = |is_wanted: bool, name: String, content| {
            exports.extend(is_wanted.then_some(Export { name, content }));
        };

        let (has_rasters, has_wkt) =
            (has(Format::Geotiff) || has(Format::Ascii), self.grid.crs.exported_wkt().is_some());
        let layers = self.chosen_layers(choice.layers.as_ref().or(output.layers.as_ref()))?;
        if has(Format::Ugrid) && self.mesh.is_none() {
            return Err(Error::at(
                "ugrid",
                r#"this run has no triangles. Write mesh = "triangles" under [solver], or use "netcdf"."#,
            ));
        }
        add(has(Format::Ugrid), "mesh.nc".into(), Content::Ugrid(layers.clone()));
        for layer in layers {
            add(has(Format::Geotiff), format!("{layer}.tif"), Content::GeoTiff(layer.clone()));
            add(has(Format::Ascii), format!("{layer}.asc"), Content::AsciiGrid(layer.clone()));
            add(has(Format::Ascii) && has_wkt, format!("{layer}.prj"), Content::Projection);
            add(has(Format::Qgis) && has_rasters, format!("{layer}.qml"), Content::RasterStyle(layer));
        }
        for (format, ending) in [(Format::Geojson, ""), (Format::GeojsonWgs84, "_wgs84")] {
            let in_degrees = format == Format::GeojsonWgs84;
            if has(format) {
                PolygonWriter::new(&format!("geojson{ending}"), &self.grid, in_degrees)?;
            }
            for areas in self.areas().filter(|_| has(format)) {
                let stem = areas.name() + ending;
                add(true, format!("{stem}.geojson"), Content::Polygons { areas: areas.clone(), in_degrees });
                add(has(Format::Qgis), format!("{stem}.qml"), Content::PolygonStyle(areas));
            }
        }
        if has(Format::Netcdf) && !self.has_history() {
            let problem =
                r#"this run has kept no history. Add "netcdf" to `formats` under [output], and run it again."#;
            return Err(Error::at("netcdf", problem));
        }
        add(has(Format::Netcdf), "history.nc".into(), Content::History);
        let scenario = &self.placed;
        let tables: [(bool, &str, TableWriter); 12] = [
            (true, "gauges", Self::gauges_csv),
            (!self.sections.is_empty(), "sections", Self::sections_csv),
            (self.drainage.is_some(), "cells", Self::cells_csv),
            (self.drainage.is_some(), "links", Self::links_csv),
            (self.drainage.is_some(), "network", Self::network_csv),
            (!scenario.profile.is_empty(), "profiles", Self::profiles_csv),
            (has(Format::Ledger), "ledger", Self::ledger_csv),
            (!scenario.building.is_empty(), "buildings", Self::buildings_csv),
            (!scenario.force.is_empty(), "forces", Self::forces_csv),
            (!self.impact.objects.is_empty(), "objects", Self::objects_csv),
            (!scenario.exposure.is_empty(), "exposure", Self::exposure_csv),
            (scenario.evacuation.as_ref().is_some_and(|plan| !plan.start.is_empty()), "routes", Self::routes_csv),
        ];
        for (is_wanted, name, write) in tables {
            add(is_wanted, format!("{name}.csv"), Content::Table(write));
        }
        add(has(Format::GaugeHazards), "gauge_hazards.csv".into(), Content::GaugeHazards);
        add(true, "summary.json".into(), Content::Summary);
        Ok(exports)
    }

    /// Those that are named, or else the usual ones. A snapshot is left out until it is taken.
    fn chosen_layers(&self, names: Option<&Vec<String>>) -> Result<Vec<String>> {
        names.iter().copied().flatten().filter(|name| *name != ALL).try_for_each(|name| self.layer(name).map(drop))?;
        let is_chosen = |layer: &super::layers::Layer| match names {
            Some(names) => {
                layer.has_data && names.iter().any(|name| name == ALL && layer.is_listed || *name == layer.info.name)
            }
            None => layer.has_data && layer.is_usual,
        };
        Ok(self.all_layers().into_iter().filter(is_chosen).map(|layer| layer.info.name).collect())
    }

    /// Refuses, before the run, what the scenario asks for and could not be written.
    pub(super) fn check_exports(&self) -> Result<()> {
        let place = |key| move |problem| Error::at(self.scenario.origin.place(key), problem);
        let layers = self.scenario.output.as_ref().and_then(|output| output.layers.as_ref());
        self.chosen_layers(layers).map_err(place("output.layers"))?;
        self.check_history()?;
        self.exports(&ExportChoice::default()).map(drop).map_err(place("output.formats"))
    }

    /// A file's bytes, in parts, so that a long history need not be copied. The summary needs the wall time.
    pub fn export(&self, export: &Export, wall_s: f64) -> Result<Vec<Cow<'_, [u8]>>> {
        let raster = |layer| Ok::<_, Error>(Raster { grid: self.grid.clone(), values: self.read(layer)? });
        let bytes = match &export.content {
            Content::GeoTiff(layer) => write_geotiff(&raster(layer)?)?,
            Content::AsciiGrid(layer) => write_ascii_grid(&raster(layer)?),
            Content::RasterStyle(layer) => self.raster_style(layer)?,
            Content::Projection => self.grid.crs.exported_wkt().unwrap_or_default().into_bytes(),
            Content::Polygons { areas, in_degrees } => self.polygons(&export.name, areas, *in_degrees)?,
            Content::PolygonStyle(areas) => areas.style(),
            Content::History => return self.history_parts(),
            Content::Ugrid(layers) => return self.ugrid_parts(layers),
            Content::Table(write) => write(self),
            Content::GaugeHazards => self.gauge_hazards_csv()?,
            Content::Summary => {
                serde_json::to_vec_pretty(&self.summary(wall_s)).map_err(|error| Error::at(&export.name, error))?
            }
        };
        Ok(vec![bytes.into()])
    }

    /// The names of the files that the scenario asks for.
    pub fn output_names(&self) -> Vec<String> {
        self.exports(&ExportChoice::default()).into_iter().flatten().map(|export| export.name).collect()
    }

    /// The bytes of one of [`Simulation::output_names`], or of any layer's GeoTIFF.
    pub fn output(&self, name: &str, wall_s: f64) -> Result<Vec<u8>> {
        let listed = self.exports(&ExportChoice::default())?.into_iter().find(|export| export.name == name);
        let layer = || Export { name: name.into(), content: Content::GeoTiff(name.trim_end_matches(".tif").into()) };
        Ok(self.export(&listed.unwrap_or_else(layer), wall_s)?.concat())
    }
}
