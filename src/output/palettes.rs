//! The colours of maps. QGIS's styles use them here, and the app gets them as the package's `palettes`.
//! Ramps darken steadily, so that their order survives any kind of colour blindness.

use serde::Serialize;

type Colours = &'static [&'static str];

/// The colours of the app's maps and of the exported QGIS styles, as text such as "#2b8ad6".
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Palettes {
    /// For each band of depth.
    pub depth: Colours,
    /// Where one band of depth ends and the next begins. The bands are our own choice. @unit m
    pub depth_breaks: &'static [f64],
    /// For each band of speed.
    pub speed: Colours,
    /// Where one band of speed ends and the next begins. @unit m/s
    pub speed_breaks: &'static [f64],
    /// A ramp from yellow to red, for the classes of danger above the lowest. The lowest has the first colour of `depth`.
    pub danger: Colours,
    /// The same ramp continued to purple, for a criterion with more than four classes.
    pub danger_wide: Colours,
    /// For each class of the layer `cut_off`.
    pub cut_off: Colours,
    /// A ramp for any other quantity: viridis (Smith and van der Walt), reversed.
    pub sequential: Colours,
    /// A ramp for a quantity on both sides of zero.
    pub diverging: Colours,
    /// For classes of land use: Paul Tol's muted colours.
    pub categories: Colours,
}

pub const PALETTES: Palettes = Palettes {
    depth: &["#a5d8f3", "#5fb4ea", "#2b8ad6", "#1662b4", "#10408a", "#0b2358"],
    depth_breaks: &[0.1, 0.5, 1.0, 2.0, 5.0],
    speed: &["#b4e2ea", "#7fb6e0", "#8478d0", "#8a35a3", "#4d0a52"],
    speed_breaks: &[0.5, 1.5, 3.0, 6.0],
    danger: &["#fccb3d", "#f9b538", "#f5a033", "#f28a2e", "#eb7330", "#e45b31", "#dd4433"],
    danger_wide: &["#fccb3d", "#f5a033", "#eb7330", "#dd4433", "#b6263b", "#8e1544", "#63104f"],
    cut_off: &["#e3e8e0", "#fccb3d", "#8a35a3", "#dd4433"],
    sequential: &["#fde725", "#5ec962", "#21918c", "#3b528b", "#440154"],
    diverging: &["#b35806", "#f1b664", "#e4eef2", "#9d94c8", "#542788"],
    categories: &["#999933", "#ddcc77", "#117733", "#cc6677", "#332288", "#882255", "#44aa99", "#88ccee", "#aa4499"],
};
