//! What each cell has been through: its greatest depth, speed and danger, and when and how long it was flooded.

use bytemuck::{Pod, Zeroable, cast_mut, cast_ref};

use super::scores::{Scoring, depth_and_speed_squared, raise};
use crate::model::Model;
use crate::physics::lanes::{InLanes, Real, Simd};
use crate::solver::{BATCH, Fields, Lanes, Place, RowLayout, RowRecorder, RowView, Surface, Upcoming};

#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Peaks {
    /// m, and when (s) it was reached.
    pub depth: Lanes,
    pub time: Lanes,
    /// Squares, which spare two roots a step: m²/s² and m⁴/s².
    pub speed_squared: Lanes,
    pub discharge_squared: Lanes,
}

/// The depth and squared speed beyond which the danger must be worked out again.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Thresholds {
    pub depth: Lanes,
    pub speed_squared: Lanes,
}

/// Changed only when a cell is flooded or drained, or a window for the rate of rise ends.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Wetting {
    /// s; NaN until then.
    pub arrival: Lanes,
    /// The time (s) under water, less the present time while it still is.
    pub wet_time: Lanes,
    /// m/s, and the depth (m) when the window began.
    pub rise_rate: Lanes,
    pub window_depth: Lanes,
}

/// A checkpoint's names for the fields of those three, in their order, and for `MaximaRow::flooded`.
const NAMES: [&str; 11] = [
    "peak_depth",
    "peak_time",
    "peak_speed_squared",
    "peak_discharge_squared",
    "threshold_depth",
    "threshold_speed_squared",
    "arrival_time",
    "wet_time",
    "rise_rate",
    "window_depth",
    "is_flooded",
];
const IS_FLOODED: usize = 10;

/// Each list has an entry for each batch of the row.
#[derive(Clone)]
pub struct MaximaRow {
    pub peaks: Vec<Peaks>,
    pub thresholds: Vec<Thresholds>,
    pub wetting: Vec<Wetting>,
    /// A bit for each cell that is flooded now.
    pub flooded: Vec<u16>,
    /// These have several entries for each batch: each stability's greatest U / U_c, and each of the scores.
    pub degrees: Vec<Lanes>,
    pub scores: Vec<Lanes>,
}

pub struct Maxima {
    pub(super) scoring: Scoring,
    pub(super) layout: RowLayout,
    pub(super) rows: Vec<MaximaRow>,
}

/// A step's times (s).
#[derive(Clone, Copy)]
pub struct StepTimes {
    pub start: f32,
    pub end: f32,
    /// The length of the window for the rate of rise, if one ends with this step.
    pub window: Option<f32>,
}

impl Maxima {
    pub(super) fn new(model: &Model, surface: &dyn Surface, simd: Simd) -> Self {
        let (scoring, layout) = (Scoring::new(&model.recording), RowLayout::of(model));
        let (batches, scores) = (layout.batches(), scoring.scores.iter().map(|score| [score.at_first(); BATCH]));
        let row = MaximaRow {
            peaks: vec![Peaks::zeroed(); batches],
            thresholds: vec![Thresholds::zeroed(); batches],
            wetting: vec![Wetting { arrival: [f32::NAN; BATCH], ..Wetting::zeroed() }; batches],
            flooded: vec![0; batches],
            degrees: vec![[0.0; BATCH]; batches * scoring.stabilities.len()],
            scores: scores.collect::<Vec<_>>().repeat(batches),
        };
        let mut maxima = Self { scoring, layout, rows: vec![row; layout.rows()] };
        // Over an endless window, the water that is there at the start has not risen.
        let mut rows = maxima.recorders(Some(StepTimes { start: -1.0, end: 0.0, window: Some(f32::INFINITY) }), simd);
        surface.record(layout, &mut Vec::from_iter(rows.iter_mut().map(|row| row as &mut dyn RowRecorder)));
        drop(rows);
        maxima
    }

    /// A recorder for each row, for one step. With no `times`, they record nothing.
    pub fn recorders(&mut self, times: Option<StepTimes>, simd: Simd) -> Vec<impl RowRecorder> {
        self.rows.iter_mut().map(|maxima| Recorder { scoring: &self.scoring, maxima, times, simd }).collect()
    }

    /// m
    pub(super) fn peak_depth(&self, cell: usize) -> f32 {
        let Place { row, batch, lane } = self.layout.place(cell);
        self.rows[row].peaks[batch].depth[lane]
    }

    /// Whether the rate of rise that mortality needs is recorded.
    pub fn has_onset(&self) -> bool {
        self.scoring.onset.is_some()
    }
}

struct Recorder<'a> {
    scoring: &'a Scoring,
    maxima: &'a mut MaximaRow,
    times: Option<StepTimes>,
    simd: Simd,
}

impl RowRecorder for Recorder<'_> {
    fn record(&mut self, water: RowView) {
        let (Some(times), scoring) = (self.times, self.scoring) else { return };
        if water.has_changed {
            self.simd.run(RaisePeaks { scoring, water, maxima: self.maxima, time: times.end });
            scoring.record_scores(water, self.maxima, times);
        }
        let Some(length) = times.window else { return };
        for (wetting, batch) in self.maxima.wetting.iter_mut().zip(water.batches()) {
            let rise = |lane: usize| (batch.depth[lane] - wetting.window_depth[lane]) / length;
            wetting.rise_rate = std::array::from_fn(|lane| Real::max(wetting.rise_rate[lane], rise(lane)));
            wetting.window_depth = *batch.depth;
        }
    }

    fn upcoming(&self) -> Upcoming {
        self.maxima.peaks.as_ptr().cast()
    }
}

/// Takes note of one row's water at `time` (s).
struct RaisePeaks<'a> {
    scoring: &'a Scoring,
    water: RowView<'a>,
    maxima: &'a mut MaximaRow,
    time: f32,
}

impl InLanes for RaisePeaks<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, lanes: R) {
        let Self { scoring, water, maxima, time } = self;
        let (now, flood_depth) = (lanes.splat(time), lanes.splat(scoring.flood_depth));
        let (screen, criteria) = (scoring.screen, scoring.stabilities.len());
        for (index, (peaks, was_flooded)) in maxima.peaks.iter_mut().zip(&mut maxima.flooded).enumerate() {
            let batch = water.batch(index);
            if !batch.may_be_wet && *was_flooded == 0 {
                continue;
            }
            let (mut flooded, mut matters) = (0, false);
            for vector in 0..BATCH / R::LANES {
                let at = vector * R::LANES;
                let (depth, speed_squared) = depth_and_speed_squared(lanes, batch, at);
                let deepest = lanes.load(&peaks.depth[at..]);
                raise(&mut peaks.time[at..], now.only_where(depth.above(deepest)));
                raise(&mut peaks.depth[at..], depth);
                raise(&mut peaks.speed_squared[at..], speed_squared);
                raise(&mut peaks.discharge_squared[at..], speed_squared * (depth * depth));
                flooded |= R::bits(depth.above(flood_depth)) << at;
                matters |= R::any(screen.passes(deepest.max(depth), speed_squared));
            }
            if matters {
                let degrees = &mut maxima.degrees[index * criteria..][..criteria];
                scoring.raise_degrees(lanes, batch, peaks, &mut maxima.thresholds[index], degrees);
            }
            if flooded as u16 != *was_flooded {
                let before = std::mem::replace(was_flooded, flooded as u16);
                maxima.wetting[index].note_changes(before, flooded as u16, time);
            }
        }
    }
}

impl Wetting {
    fn note_changes(&mut self, before: u16, after: u16, time: f32) {
        for lane in (0..BATCH).filter(|lane| (before ^ after) >> lane & 1 == 1) {
            self.arrival[lane] = self.arrival[lane].min(time);
            self.wet_time[lane] += if after >> lane & 1 == 1 { -time } else { time };
        }
    }
}

impl Fields for Maxima {
    fn fields(&self) -> Vec<(String, usize)> {
        let degrees = (0..self.scoring.stabilities.len()).map(|index| format!("degree_{index}"));
        let scores = (0..self.scoring.scores.len()).map(|index| format!("score_{index}"));
        let cells = self.layout.cells_in(self.rows.len() - 1).end;
        NAMES.map(String::from).into_iter().chain(degrees).chain(scores).map(|name| (name, cells)).collect()
    }

    fn field(&self, index: usize) -> Vec<f32> {
        let (degrees, scores) = (self.scoring.stabilities.len(), self.scoring.scores.len());
        let values = self.layout.places().map(|Place { row, batch, lane }| {
            let row = &self.rows[row];
            match index {
                0..4 => cast_ref::<_, [Lanes; 4]>(&row.peaks[batch])[index][lane],
                4..6 => cast_ref::<_, [Lanes; 2]>(&row.thresholds[batch])[index - 4][lane],
                6..IS_FLOODED => cast_ref::<_, [Lanes; 4]>(&row.wetting[batch])[index - 6][lane],
                IS_FLOODED => (row.flooded[batch] >> lane & 1).into(),
                _ if index < NAMES.len() + degrees => row.degrees[batch * degrees + index - NAMES.len()][lane],
                _ => row.scores[batch * scores + index - NAMES.len() - degrees][lane],
            }
        });
        values.collect()
    }

    fn set_field(&mut self, index: usize, values: &[f32]) {
        let (degrees, scores) = (self.scoring.stabilities.len(), self.scoring.scores.len());
        for (Place { row, batch, lane }, &value) in self.layout.places().zip(values) {
            let row = &mut self.rows[row];
            match index {
                0..4 => cast_mut::<_, [Lanes; 4]>(&mut row.peaks[batch])[index][lane] = value,
                4..6 => cast_mut::<_, [Lanes; 2]>(&mut row.thresholds[batch])[index - 4][lane] = value,
                6..IS_FLOODED => cast_mut::<_, [Lanes; 4]>(&mut row.wetting[batch])[index - 6][lane] = value,
                IS_FLOODED => row.flooded[batch] = row.flooded[batch] & !(1 << lane) | u16::from(value != 0.0) << lane,
                _ if index < NAMES.len() + degrees => row.degrees[batch * degrees + index - NAMES.len()][lane] = value,
                _ => row.scores[batch * scores + index - NAMES.len() - degrees][lane] = value,
            }
        }
    }
}
