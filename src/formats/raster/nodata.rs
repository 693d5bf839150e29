//! Converts a file's values to metres, masks nodata that the file did not declare, and keeps statistics of both.

use super::plausibility::ByteStatistics;
use crate::formats::raster_source::is_impossible;

/// Common marks of nodata that could also be real values. They are masked only if `FAR` from every other value.
const AMBIGUOUS: [f32; 5] = [-999.0, 9999.0, 32767.0, 65535.0, 99999.0];
const FAR: f32 = 500.0;

#[derive(Clone)]
pub struct NodataStatistics {
    /// The user's own mark for missing data.
    nodata: f32,
    /// Which of the ambiguous values are taken as real, and which have occurred.
    trusted: [bool; AMBIGUOUS.len()],
    met: [bool; AMBIGUOUS.len()],
    /// The least and greatest values, as stored and in metres.
    stored: [f32; 2],
    pub range: [f32; 2],
    pub cells: u64,
    pub missing: u64,
    /// How many cells held undeclared nodata, and the value of the last.
    pub masked: (u64, f32),
    pub shades: ByteStatistics,
}

const EMPTY: [f32; 2] = [f32::INFINITY, f32::NEG_INFINITY];

impl NodataStatistics {
    pub fn new(nodata: Option<f64>) -> Self {
        Self {
            nodata: nodata.map_or(f32::NAN, |value| value as f32),
            trusted: Default::default(),
            met: Default::default(),
            stored: EMPTY,
            range: EMPTY,
            cells: 0,
            missing: 0,
            masked: (0, 0.0),
            shades: ByteStatistics::default(),
        }
    }

    /// Replaces nodata with NaN, and multiplies the rest by `unit`, the metres in one of their units.
    pub fn mask_and_convert(&mut self, values: &mut [f32], unit: f64) {
        let [mut low, mut high] = EMPTY;
        for value in values.iter_mut() {
            let is_ordinary = *value > AMBIGUOUS[0] && *value < AMBIGUOUS[1] && *value != self.nodata;
            if is_ordinary || self.is_data(*value, unit as f32) {
                (low, high) = (if *value < low { *value } else { low }, if *value > high { *value } else { high });
            } else {
                (*value, self.missing) = (f32::NAN, self.missing + 1);
            }
        }
        let in_metres = |value: f32| (f64::from(value) * unit) as f32;
        self.cells += values.len() as u64;
        self.stored = [self.stored[0].min(low), self.stored[1].max(high)];
        self.range = [self.range[0].min(in_metres(low)), self.range[1].max(in_metres(high))];
        self.shades.add(values);
        if unit != 1.0 {
            values.iter_mut().for_each(|value| *value = in_metres(*value));
        }
    }

    fn is_data(&mut self, value: f32, unit: f32) -> bool {
        if value.is_nan() || value == self.nodata {
            return false;
        }
        let ambiguous = AMBIGUOUS.iter().position(|&mark| mark == value).filter(|&index| !self.trusted[index]);
        ambiguous.into_iter().for_each(|index| self.met[index] = true);
        let is_mask = ambiguous.is_some() || is_impossible(value, unit);
        self.masked = if is_mask { (self.masked.0 + 1, value) } else { self.masked };
        !is_mask
    }

    /// If a masked value proved to be near the other values, the files must be read again with that value trusted.
    /// Returns fresh statistics for that pass.
    pub fn for_second_pass(&self) -> Option<Self> {
        let [low, high] = self.stored;
        let is_near = |mark: f32| low > high || (low - FAR..=high + FAR).contains(&mark);
        let trusted = std::array::from_fn(|index| self.met[index] && is_near(AMBIGUOUS[index]));
        trusted.contains(&true).then(|| Self { trusted, nodata: self.nodata, ..Self::new(None) })
    }
}
