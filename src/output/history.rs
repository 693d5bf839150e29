//! The water through time, as NetCDF: CF on the grid, and UGRID on a mesh.
//!
//! A file on the grid is its [`head`], the history's records, and the [`closing_record`].

use std::borrow::Cow;

use super::layers::{self, LayerInfo};
use crate::formats::{MapVariable, NetCdf, Ugrid};
use crate::record::{History, HistoryKind, Results};
use crate::{Code, Error, Result};

pub fn history<'a>(results: &Results<'a>, kind: HistoryKind) -> Option<&'a History> {
    results.records.histories.iter().find(|history| history.kind == kind)
}

fn layer_names<'a>(results: &Results<'a>, kind: HistoryKind) -> Vec<&'a str> {
    let chosen = results.model.exports.history_layers.iter().map(String::as_str);
    if history(results, kind).is_some() { chosen.collect() } else { vec!["depth", "u", "v"] }
}

fn title<'a>(results: &Results<'a>) -> &'a str {
    results.model.title.as_deref().unwrap_or("A flood")
}

/// The present water, as a frame.
pub fn record(results: &Results, kind: HistoryKind) -> Result<Vec<u8>> {
    let (names, mut record) = (layer_names(results, kind), Vec::new());
    record.try_reserve_exact(NetCdf::record_size(kind.cells(results.model), names.len())).map_err(|_| {
        let problem = "its frames will not fit in this device's memory. Give a longer `history_interval`.";
        Error::at("history.nc", problem).with_code(Code::OutOfMemory)
    })?;
    NetCdf::start_record(&mut record, results.time);
    let read = if kind == HistoryKind::OnMesh { layers::read_cells } else { layers::read };
    for name in names {
        NetCdf::add_map(&mut record, &read(results, name)?);
    }
    Ok(record)
}

/// The present water on the grid, unless the latest frame is of that.
pub fn closing_record(results: &Results) -> Result<Option<Vec<u8>>> {
    let behind = history(results, HistoryKind::OnGrid).filter(|history| history.is_behind(results.time));
    behind.map(|history| record(results, history.kind)).transpose()
}

/// The start of a file on the grid that has so many `records`.
pub fn head(results: &Results, records: usize) -> Result<Vec<u8>> {
    let Some(history) = history(results, HistoryKind::OnGrid) else { return Ok(Vec::new()) };
    let about = |name: &str| layers::layer(results, name).map(|layer| variable(layer.info));
    let (names, bed) = (layer_names(results, history.kind), about("bed")?);
    let changing = names.iter().map(|name| about(name)).collect::<Result<Vec<_>>>()?;
    let fixed = (!names.contains(&"bed")).then_some((&bed, &history.bed[..]));
    Ok(NetCdf { title: title(results), grid: &results.model.grid, fixed, changing: &changing }.head(records))
}

pub(super) fn netcdf_parts<'a>(results: &Results<'a>) -> Result<Vec<Cow<'a, [u8]>>> {
    let kept = history(results, HistoryKind::OnGrid).into_iter().flat_map(|history| &history.records).map(Cow::from);
    let mut parts: Vec<_> = kept.chain(closing_record(results)?.map(Cow::from)).collect();
    parts.insert(0, head(results, parts.len())?.into());
    Ok(parts)
}

/// The mesh, these `fixed` layers on it, and its frames: those that were kept, and the present.
pub(super) fn ugrid_parts<'a>(results: &Results<'a>, fixed: &[String]) -> Result<Vec<Cow<'a, [u8]>>> {
    let (Some(mesh), kept) = (results.model.triangles(), history(results, HistoryKind::OnMesh)) else {
        return Ok(Vec::new());
    };
    let mut parts: Vec<_> = kept.into_iter().flat_map(|history| &history.records).map(Cow::from).collect();
    if kept.is_none_or(|history| history.is_behind(results.time)) {
        parts.push(record(results, HistoryKind::OnMesh)?.into());
    }
    // On a mesh, QGIS wants the words for a vector's parts without their hyphen.
    let spaced =
        |about: MapVariable| MapVariable { long_name: about.long_name.replace("-component", " component"), ..about };
    let about = |name: &str| layers::layer(results, name).map(|layer| spaced(variable(layer.info)));
    let names = layer_names(results, HistoryKind::OnMesh);
    let changing = names.iter().map(|name| about(name)).collect::<Result<Vec<_>>>()?;
    let fixed = fixed.iter().map(String::as_str).filter(|&name| name != "bed").chain(["bed"]);
    let fixed =
        fixed.filter(|name| !names.contains(name)).map(|name| Ok((about(name)?, layers::read_cells(results, name)?)));
    let (fixed, crs) = (fixed.collect::<Result<Vec<_>>>()?, &results.model.grid.crs);
    let head = Ugrid { title: title(results), mesh, crs, fixed: &fixed, changing: &changing }.head(parts.len());
    parts.insert(0, head.into());
    Ok(parts)
}

fn variable(LayerInfo { name, label, unit, .. }: LayerInfo) -> MapVariable {
    let units = match unit {
        "" => "1",
        "m/s" => "m s-1",
        "m²/s" => "m2 s-1",
        "mm/h" => "mm h-1",
        "m/h" => "m h-1",
        "kg/m³" => "kg m-3",
        "kg/m²" => "kg m-2",
        other => other,
    };
    // QGIS joins two variables into arrows by these words.
    let long_name = if matches!(&*name, "u" | "v") { format!("{name}-component of velocity") } else { label };
    MapVariable { name: name.replace('.', "_"), long_name, units: units.into() }
}
