//! How QGIS is to colour each layer.

use super::{PALETTES, layers};
use crate::Result;
use crate::formats::{Shading, Swatch, write_raster_style};
use crate::hazard::{self, ClassInfo, Criterion, Water};
use crate::model::LandClassInfo;
use crate::record::Results;

pub const FLOODED: &str = PALETTES.depth[2];

/// The lowest class looks like plain water, and the others run from yellow to red.
pub fn danger_colours(criterion: &Criterion) -> impl Iterator<Item = (&ClassInfo, &'static str)> {
    let classes = &criterion.info.classes;
    let alarms = if classes.len() > 4 { PALETTES.danger_wide } else { PALETTES.danger };
    classes.iter().enumerate().map(move |(index, class)| match index {
        0 => (class, PALETTES.depth[0]),
        _ => (class, alarms[(6 * (index - 1)).checked_div(classes.len() - 2).unwrap_or(6)]),
    })
}

pub(super) fn raster_style(results: &Results, layer: &str) -> Result<Vec<u8>> {
    let (info, flood_depth) = (layers::layer(results, layer)?.info, results.model.recording.flood_depth);
    let (unit, name) = (info.unit, layer.trim_start_matches("max_").strip_prefix("hazard_"));
    let criterion = name.and_then(|name| hazard::find_exactly(&results.model.criteria, name));
    let (shading, swatches) = match criterion {
        Some(criterion) => (Shading::Bands, danger_classes(results, criterion)),
        None if unit == "m" && layer.contains("depth") => {
            (Shading::Bands, bands(flood_depth, PALETTES.depth_breaks, PALETTES.depth, unit))
        }
        None if unit == "m/s" && layer.contains("speed") => {
            (Shading::Bands, bands(0.0, PALETTES.speed_breaks, PALETTES.speed, unit))
        }
        None if layer == "land_use" => {
            (Shading::Codes, code_swatches(results.model.land_classes(), PALETTES.categories))
        }
        None if !info.classes.is_empty() => (Shading::Codes, code_swatches(info.classes, PALETTES.cut_off)),
        None => {
            (Shading::Blend, fitted(&layers::read(results, layer)?, matches!(layer, "u" | "v" | "bed_change"), unit))
        }
    };
    Ok(write_raster_style(shading, &swatches))
}

fn danger_classes(results: &Results, criterion: &Criterion) -> Vec<Swatch> {
    // A class includes its start, and QGIS's band its end.
    const JUST_BELOW: f32 = 1e-6;
    let (recording, classes) = (&results.model.recording, &criterion.info.classes);
    // Rain wets every cell. So little danger can only be that of a film, thinner than counts as flooded.
    let film = match criterion.can_move() {
        true => criterion.law.rate(Water::flowing(recording.flood_depth, 0.0), recording.depth_limit),
        false => 0.0,
    };
    let ends = classes[1..].iter().map(|next| next.from - JUST_BELOW).chain([f32::INFINITY]);
    let shown = danger_colours(criterion).zip(ends);
    let shown =
        shown.map(|((class, colour), value)| Swatch { value, colour: Some(colour), label: class.label.clone() });
    let value = film.min(classes[1].from - 2.0 * JUST_BELOW);
    [Swatch { value, colour: None, label: "Not flooded".into() }].into_iter().chain(shown).collect()
}

fn code_swatches(mut classes: Vec<LandClassInfo>, colours: &[&'static str]) -> Vec<Swatch> {
    classes.sort_by_key(|class| class.code);
    let classes = classes.into_iter().zip(colours.iter().copied().cycle());
    classes
        .map(|(class, colour)| Swatch { value: class.code.into(), colour: Some(colour), label: class.name })
        .collect()
}

/// Nothing is drawn up to the `least` value.
fn bands(least: f32, ends: &[f64], colours: &[&'static str], unit: &str) -> Vec<Swatch> {
    let mut swatches = vec![Swatch { value: least, colour: None, label: format!("Up to {least} {unit}") }];
    let ends = ends.iter().map(|&end| end as f32).chain([f32::INFINITY]);
    for (value, &colour) in ends.zip(colours).filter(|(end, _)| *end > least) {
        let start = swatches[swatches.len() - 1].value;
        let label =
            if value.is_finite() { format!("{start} to {value} {unit}") } else { format!("Over {start} {unit}") };
        swatches.push(Swatch { value, colour: Some(colour), label });
    }
    swatches
}

/// Colours that span the values; about zero, if they are `signed`.
fn fitted(values: &[f32], signed: bool, unit: &str) -> Vec<Swatch> {
    let known = || values.iter().copied().filter(|value| value.is_finite());
    let (low, high) = (known().reduce(f32::min).unwrap_or(0.0), known().reduce(f32::max).unwrap_or(0.0));
    let (low, high) = if signed { (low.min(-high), high.max(-low)) } else { (low, high) };
    let step = if high > low { (high - low) / 4.0 } else { 0.25 };
    let decimals = (1.0 - libm::log10f(step)).ceil().clamp(0.0, 9.0) as usize;
    let swatch = |(index, colour): (usize, &'static str)| {
        let value = low + index as f32 * step;
        Swatch { value, colour: Some(colour), label: format!("{value:.decimals$} {unit}").trim_end().into() }
    };
    if signed { PALETTES.diverging } else { PALETTES.sequential }.iter().copied().enumerate().map(swatch).collect()
}
