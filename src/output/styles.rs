//! How QGIS is to colour each layer. The colours are the app's.

use super::layers;
use crate::Result;
use crate::formats::{Shading, Swatch, write_raster_style};
use crate::hazard::{self, ClassInfo, Criterion, Water};
use crate::model::LandClassInfo;
use crate::record::Results;

pub const FLOODED: &str = "#2b8ad6";
const ALARMS: [&str; 7] = ["#fccb3d", "#f9b538", "#f5a033", "#f28a2e", "#eb7330", "#e45b31", "#dd4433"];
/// For a scheme with more classes than those keep apart.
const GRAVER: [&str; 7] = ["#fccb3d", "#f5a033", "#eb7330", "#dd4433", "#b6263b", "#8e1544", "#63104f"];
const WAYS_OUT: [&str; 4] = ["#e3e8e0", ALARMS[0], PURPLES[3], ALARMS[6]];
const BLUES: [&str; 6] = ["#a5d8f3", "#5fb4ea", "#2b8ad6", "#1662b4", "#10408a", "#0b2358"];
const PURPLES: [&str; 5] = ["#b4e2ea", "#7fb6e0", "#8478d0", "#8a35a3", "#4d0a52"];
/// Viridis (Smith and van der Walt), reversed.
const VIRIDIS: [&str; 5] = ["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"];
const DIVERGING: [&str; 5] = ["#b35806", "#f1b664", "#e4eef2", "#9d94c8", "#542788"];
/// Paul Tol's muted colours.
const KINDS: [&str; 9] =
    ["#999933", "#ddcc77", "#117733", "#cc6677", "#332288", "#882255", "#44aa99", "#88ccee", "#aa4499"];

/// Where one band ends and the next begins, in m and m/s. They are our own.
const DEPTHS: [f32; 5] = [0.1, 0.5, 1.0, 2.0, 5.0];
const SPEEDS: [f32; 4] = [0.5, 1.5, 3.0, 6.0];

/// The lowest class looks like plain water, and the others run from yellow to red.
pub fn danger_colours(criterion: &Criterion) -> impl Iterator<Item = (&ClassInfo, &'static str)> {
    let classes = &criterion.info.classes;
    let alarms = if classes.len() > 4 { GRAVER } else { ALARMS };
    classes.iter().enumerate().map(move |(index, class)| match index {
        0 => (class, BLUES[0]),
        _ => (class, alarms[(6 * (index - 1)).checked_div(classes.len() - 2).unwrap_or(6)]),
    })
}

pub(super) fn raster_style(results: &Results, layer: &str) -> Result<Vec<u8>> {
    let (info, flood_depth) = (layers::layer(results, layer)?.info, results.model.recording.flood_depth);
    let (unit, name) = (info.unit, layer.trim_start_matches("max_").strip_prefix("hazard_"));
    let criterion = name.and_then(|name| hazard::find_exactly(&results.model.criteria, name));
    let (shading, swatches) = match criterion {
        Some(criterion) => (Shading::Bands, danger_classes(results, criterion)),
        None if unit == "m" && layer.contains("depth") => (Shading::Bands, bands(flood_depth, &DEPTHS, &BLUES, unit)),
        None if unit == "m/s" && layer.contains("speed") => (Shading::Bands, bands(0.0, &SPEEDS, &PURPLES, unit)),
        None if layer == "land_use" => (Shading::Codes, code_swatches(results.model.land_classes(), &KINDS)),
        None if !info.classes.is_empty() => (Shading::Codes, code_swatches(info.classes, &WAYS_OUT)),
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
fn bands(least: f32, ends: &[f32], colours: &[&'static str], unit: &str) -> Vec<Swatch> {
    let mut swatches = vec![Swatch { value: least, colour: None, label: format!("Up to {least} {unit}") }];
    for (&value, &colour) in ends.iter().chain(&[f32::INFINITY]).zip(colours).filter(|(end, _)| **end > least) {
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
    if signed { DIVERGING } else { VIRIDIS }.into_iter().enumerate().map(swatch).collect()
}
