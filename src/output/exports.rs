//! The files that a run leaves: which there are, and their bytes.

use std::borrow::Cow;

use serde::Deserialize;

use super::polygons::{Areas, areas, polygons};
use super::{history, layers, styles, summary, tables};
use crate::formats::{PolygonWriter, write_ascii_grid, write_geotiff};
use crate::geo::Raster;
use crate::model::Format;
use crate::record::{HistoryKind, Results};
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

type TableWriter = fn(&Results) -> Vec<u8>;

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

/// The files for the flood so far. The summary and the scenario's own tables are always among them.
pub fn exports(results: &Results, choice: &ExportChoice) -> Result<Vec<Export>> {
    let (model, receptors) = (results.model, &results.model.receptors);
    let formats = choice.formats.clone().or(model.exports.formats.clone());
    let usual = [Format::Geotiff].into_iter().chain(results.model.triangles().map(|_| Format::Ugrid));
    let formats = formats.unwrap_or(usual.collect());
    let has = |format| formats.contains(&format);
    let mut exports = Vec::new();
    let mut add = |is_wanted: bool, name: String, content| {
        exports.extend(is_wanted.then_some(Export { name, content }));
    };

    let (has_rasters, has_wkt) =
        (has(Format::Geotiff) || has(Format::Ascii), results.model.grid.crs.exported_wkt().is_some());
    let layers = chosen_layers(results, choice.layers.as_ref().or(model.exports.layers.as_ref()))?;
    if has(Format::Ugrid) && results.model.mesh.is_none() {
        let problem = r#"this run has no triangles. Write mesh = "triangles" under [solver], or use "netcdf"."#;
        return Err(Error::at("ugrid", problem));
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
            PolygonWriter::new(&format!("geojson{ending}"), &results.model.grid, in_degrees)?;
        }
        for areas in areas(results).filter(|_| has(format)) {
            let stem = areas.name() + ending;
            add(true, format!("{stem}.geojson"), Content::Polygons { areas: areas.clone(), in_degrees });
            add(has(Format::Qgis), format!("{stem}.qml"), Content::PolygonStyle(areas));
        }
    }
    if has(Format::Netcdf) && history::history(results, HistoryKind::OnGrid).is_none() {
        let problem = r#"this run has kept no history. Add "netcdf" to `formats` under [output], and run it again."#;
        return Err(Error::at("netcdf", problem));
    }
    add(has(Format::Netcdf), "history.nc".into(), Content::History);
    let tables: [(bool, &str, TableWriter); 12] = [
        (true, "gauges", tables::gauges_csv),
        (!model.sections.is_empty(), "sections", tables::sections_csv),
        (model.network.is_some(), "cells", tables::cells_csv),
        (model.network.is_some(), "links", tables::links_csv),
        (model.network.is_some(), "network", tables::network_csv),
        (!model.profiles.is_empty(), "profiles", tables::profiles_csv),
        (has(Format::Ledger), "ledger", tables::ledger_csv),
        (!receptors.buildings.is_empty(), "buildings", tables::buildings_csv),
        (!receptors.loaded.is_empty(), "forces", tables::forces_csv),
        (!receptors.objects.is_empty(), "objects", tables::objects_csv),
        (!receptors.exposures.is_empty(), "exposure", tables::exposure_csv),
        (receptors.evacuation.as_ref().is_some_and(|plan| !plan.starts.is_empty()), "routes", tables::routes_csv),
    ];
    for (is_wanted, name, write) in tables {
        add(is_wanted, format!("{name}.csv"), Content::Table(write));
    }
    add(has(Format::GaugeHazards), "gauge_hazards.csv".into(), Content::GaugeHazards);
    add(true, "summary.json".into(), Content::Summary);
    Ok(exports)
}

/// Those that are named, or else the usual ones. A snapshot is left out until it is taken.
fn chosen_layers(results: &Results, names: Option<&Vec<String>>) -> Result<Vec<String>> {
    names
        .iter()
        .copied()
        .flatten()
        .filter(|name| *name != ALL)
        .try_for_each(|name| layers::layer(results, name).map(drop))?;
    let is_chosen = |layer: &layers::Layer| match names {
        Some(names) => {
            layer.has_data && names.iter().any(|name| name == ALL && layer.is_listed || *name == layer.info.name)
        }
        None => layer.has_data && layer.is_usual,
    };
    Ok(layers::all(results).into_iter().filter(is_chosen).map(|layer| layer.info.name).collect())
}

/// Refuses, before the run, what the scenario asks for and could not be written.
pub(super) fn check(results: &Results) -> Result<()> {
    let (exports, at) = (&results.model.exports, |key| move |error| results.model.error_at(key, error));
    chosen_layers(results, exports.layers.as_ref()).map_err(at("output.layers"))?;
    for name in exports.history_layers.iter().filter(|_| !results.records.histories.is_empty()) {
        layers::layer(results, name).map_err(at("output.history_layers"))?;
    }
    self::exports(results, &ExportChoice::default()).map(drop).map_err(at("output.formats"))
}

/// A file's bytes, in parts, so that a long history need not be copied. The summary needs the wall time.
pub fn export<'a>(results: &Results<'a>, export: &Export, wall_s: f64) -> Result<Vec<Cow<'a, [u8]>>> {
    let raster =
        |layer| Ok::<_, Error>(Raster { grid: results.model.grid.clone(), values: layers::read(results, layer)? });
    let bytes = match &export.content {
        Content::GeoTiff(layer) => write_geotiff(&raster(layer)?)?,
        Content::AsciiGrid(layer) => write_ascii_grid(&raster(layer)?),
        Content::RasterStyle(layer) => styles::raster_style(results, layer)?,
        Content::Projection => results.model.grid.crs.exported_wkt().unwrap_or_default().into_bytes(),
        Content::Polygons { areas, in_degrees } => polygons(results, &export.name, areas, *in_degrees)?,
        Content::PolygonStyle(areas) => areas.style(),
        Content::History => return history::netcdf_parts(results),
        Content::Ugrid(layers) => return history::ugrid_parts(results, layers),
        Content::Table(write) => write(results),
        Content::GaugeHazards => tables::gauge_hazards_csv(results)?,
        Content::Summary => {
            serde_json::to_vec_pretty(&summary(results, wall_s)).map_err(|error| Error::at(&export.name, error))?
        }
    };
    Ok(vec![bytes.into()])
}

/// The bytes of one of the files that the scenario asks for, or of any layer's GeoTIFF.
pub fn output(results: &Results, name: &str, wall_s: f64) -> Result<Vec<u8>> {
    let listed = exports(results, &ExportChoice::default())?.into_iter().find(|export| export.name == name);
    let layer = || Export { name: name.into(), content: Content::GeoTiff(name.trim_end_matches(".tif").into()) };
    Ok(export(results, &listed.unwrap_or_else(layer), wall_s)?.concat())
}
