//! Detects a raster in undeclared degrees, and a picture given as a terrain. The thresholds are our assumptions.

use crate::formats::raster_source::{RasterSource, Storage, Window, is_impossible};
use crate::geo::Bounds;
use crate::{Code, Error, Result};

/// Cells along a side of the patch that is looked at.
const PATCH: usize = 512;

/// Degrees that are read as metres show in two ways: slopes are 100,000 times too steep, and the cell size is a round
/// number of arc-seconds but not of metres.
pub fn refuse_degrees(source: &RasterSource) -> Result<()> {
    let size = source.placement.across[0].hypot(source.placement.across[1]);
    let Some(bounds) = source.bounds(Some).filter(|bounds| bounds.fits_the_globe() && size <= 0.1) else {
        return Ok(());
    };
    let middle = |cells: usize| cells.saturating_sub(PATCH) / 2..(cells + PATCH).min(2 * cells) / 2;
    let window = Window { columns: middle(source.width), rows: middle(source.height) };
    let (mut all, mut cliffs, mut above) = (0usize, 0usize, vec![f32::NAN; source.width]);
    source.pixels.read(&window, &mut |_, first, values| {
        values.iter_mut().filter(|value| is_impossible(**value, 1.0)).for_each(|value| *value = f32::NAN);
        let pairs = values.iter().zip(values.iter().skip(1)).chain(values.iter().zip(&above[first..]));
        for step in pairs.map(|(a, b)| f64::from((a - b).abs())).filter(|step| !step.is_nan()) {
            (all, cliffs) = (all + 1, cliffs + usize::from(step > 10.0 * size));
        }
        above[first..][..values.len()].copy_from_slice(values);
    })?;
    let is_whole = |number: f64| number > 0.5 && (number / number.round() - 1.0).abs() < 1e-3;
    let arc_seconds = is_whole(size * 3600.0 * 90.0) && !is_whole(size * 1e4);
    // A raster near the origin is probably a flume, since in degrees it would be at sea. A flume has a few cliffs.
    let is_degrees = match bounds.meets(Bounds::new([-4.0, -4.0, 4.0, 4.0])) {
        true => size < 0.001 && cliffs > all / 2,
        false => cliffs > all / 10 || (arc_seconds && size < 0.01),
    };
    if is_degrees {
        let problem = format!(
            "it names no coordinate system, and its corner and its cell size of {size} look like degrees. If they are, \
             set the terrain's crs = \"EPSG:4326\", or put its .prj file beside it. If they are metres, set \
             horizontal_unit = \"m\"."
        );
        return Err(Error::at(&source.name, problem).with_code(Code::LooksLikeDegrees).with_setting("crs"));
    }
    Ok(())
}

/// Statistics that tell a picture from heights. They are kept only while all values are whole numbers from 0 to 255.
#[derive(Clone)]
pub struct ByteStatistics {
    histogram: Option<Box<[u64; 256]>>,
    /// The number and the sum of the steps between neighbours.
    steps: (f64, f64),
}

impl Default for ByteStatistics {
    fn default() -> Self {
        Self { histogram: Some(Box::new([0; 256])), steps: (0.0, 0.0) }
    }
}

impl ByteStatistics {
    pub fn add(&mut self, values: &[f32]) {
        let known = || values.iter().filter(|value| !value.is_nan());
        self.histogram.take_if(|_| known().any(|&value| f32::from(value as u8) != value));
        let Some(histogram) = &mut self.histogram else { return };
        known().for_each(|&value| histogram[value as u8 as usize] += 1);
        for step in values.windows(2).map(|pair| f64::from((pair[1] - pair[0]).abs())).filter(|step| !step.is_nan()) {
            self.steps = (self.steps.0 + 1.0, self.steps.1 + step);
        }
    }

    /// A picture uses many of the 256 shades, unlike a map of classes, and is far rougher than ground.
    pub fn refuse_picture(&self, source: &RasterSource, cell_size: f64) -> Result<()> {
        let Some(histogram) = self.histogram.as_ref().filter(|_| source.storage != Storage::Other) else {
            return Ok(());
        };
        let mean_step = self.steps.1 / self.steps.0;
        // Under the usual sun, 45° high, level ground is shade 255 sin 45° = 180.
        let commonest = (1..255).max_by_key(|&shade| histogram[shade]).unwrap_or(0);
        let peaks_at_level_ground =
            (178..=183).contains(&commonest) && histogram[commonest] > histogram.iter().sum::<u64>() / 64;
        let too_steep = source.storage == Storage::Bytes && mean_step > 0.7 * cell_size;
        let has_many_shades = histogram.iter().filter(|&&cells| cells > 0).count() > 64;
        if has_many_shades && (too_steep || (mean_step > 1.0 && peaks_at_level_ground)) {
            let problem = "this looks like a hillshade or a photograph: shades from 0 to 255, not heights. Use the elevation \
                           model (DEM or DTM) that it was made from. If they are heights, set the terrain's vertical_unit = \"m\".";
            return Err(Error::at(&source.name, problem)
                .with_code(Code::LooksLikePicture)
                .with_setting("vertical_unit"));
        }
        Ok(())
    }
}
