//! What each cell has been through: its greatest depth, speed and danger, and when and how long it was flooded.

use bytemuck::{Pod, Zeroable};

use super::ratings::Rating;
use super::settings::Recording;
use crate::hazard::{Law, Stability, log_depth};
use crate::physics::lanes::{InLanes, Real};
use crate::solver::{BLOCK, Block, Field, Row};

/// Danger grows with depth and speed, so it is worked out again only when one of them has grown by this factor since
/// the last time. That spares most of the work, and leaves the greatest danger low by about as much.
const GROWTH: f32 = 1.005;

/// Slow water is not judged at all while its speed can add less than this to the danger of its depth.
const NEGLIGIBLE: f32 = 0.005;

#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Peaks {
    /// m, and when (s) it was reached.
    pub depth: Field,
    pub peak_time: Field,
    /// Squares, which spare two roots a step: m²/s² and m⁴/s².
    pub speed_squared: Field,
    pub discharge_squared: Field,
}

/// The depth and squared speed beyond which the danger must be worked out again.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Judged {
    pub depth: Field,
    pub speed_squared: Field,
}

/// Changed only when a cell is flooded or drained, or a window ends.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct History {
    /// s; NaN until then.
    pub arrival: Field,
    /// The time (s) under water, less the present time while it still is.
    pub wet_time: Field,
    /// m/s, and the depth (m) when the window began.
    pub rise_rate: Field,
    pub window_depth: Field,
}

/// Laid out like the solver's row.
pub struct MaximaRow {
    pub peaks: Vec<Peaks>,
    pub judged: Vec<Judged>,
    pub history: Vec<History>,
    /// For each block, each criterion's greatest U / U_c.
    pub degrees: Vec<Field>,
    /// For each block, each of the recorder's ratings.
    pub ratings: Vec<Field>,
    /// For each block, a bit for each cell that is flooded now.
    pub flooded: Vec<u16>,
}

impl MaximaRow {
    pub fn new(water: &Row, recorder: &Recorder) -> Self {
        let history =
            |block: &Block| History { arrival: [f32::NAN; BLOCK], window_depth: block.depth, ..History::zeroed() };
        let blocks = water.blocks.len();
        Self {
            peaks: vec![Peaks::zeroed(); blocks],
            judged: vec![Judged::zeroed(); blocks],
            history: water.blocks.iter().map(history).collect(),
            degrees: vec![[0.0; BLOCK]; blocks * recorder.stabilities.len()],
            ratings: recorder
                .ratings
                .iter()
                .map(|rating| [rating.at_first(); BLOCK])
                .collect::<Vec<_>>()
                .repeat(blocks),
            flooded: vec![0; blocks],
        }
    }

    /// The greatest depth (m) at a place in the solver's row.
    pub fn peak_depth(&self, column: usize) -> f32 {
        self.peaks[column / BLOCK].depth[column % BLOCK]
    }

    /// Ends a window, of this length (s), over which the rate of rise is taken.
    pub fn end_window(&mut self, water: &Row, length: f32) {
        for (history, block) in self.history.iter_mut().zip(&water.blocks) {
            history.rise_rate = std::array::from_fn(|at| {
                Real::max(history.rise_rate[at], (block.depth[at] - history.window_depth[at]) / length)
            });
            history.window_depth = block.depth;
        }
    }
}

/// Where a criterion's greatest value is kept.
#[derive(Clone, Copy)]
pub enum Record {
    /// At this place among the stabilities, or the ratings.
    Degree(usize),
    Rating(usize),
    /// Nowhere, since it never falls.
    SoFar,
}

pub struct Recorder {
    pub recording: Recording,
    /// For each of its criteria.
    pub records: Vec<Record>,
    pub ratings: Vec<Rating>,
    /// The place of `Onset` among the ratings. `Closing` is the last.
    pub onset: Option<usize>,
    pub stabilities: Vec<Stability>,
    /// For each of those: where the water has been this deep (m), its hazard is already 1.
    saturating_depths: Vec<f32>,
    screen: Screen,
}

/// Picks out the water whose danger can be more than its greatest depth shows.
#[derive(Clone, Copy)]
struct Screen {
    /// m; the greatest of the saturating depths.
    depth: f32,
    /// m²/s²; the least of the criteria's calm speeds, squared.
    speed_squared: f32,
}

impl Screen {
    #[inline(always)]
    fn passes<R: Real>(self, deepest: R, speed_squared: R) -> R::Mask {
        deepest.below(deepest.splat(self.depth)) & deepest.splat(self.speed_squared).at_most(speed_squared)
    }
}

impl Recorder {
    pub fn new(recording: Recording) -> Self {
        let (mut stabilities, mut ratings, mut records) = (Vec::new(), Vec::new(), Vec::new());
        for criterion in &recording.criteria {
            let (record, rating) = match criterion.law {
                Law::Stability(stability) => {
                    stabilities.push(stability);
                    (Record::Degree(stabilities.len() - 1), None)
                }
                Law::Crop(_) => (Record::SoFar, None),
                Law::Mortality => (Record::SoFar, Some(Rating::Onset)),
                _ => (Record::Rating(ratings.len()), Some(Rating::Greatest(criterion.clone()))),
            };
            records.push(record);
            ratings.extend(rating);
        }
        ratings.extend(recording.closing.clone().map(|(subject, limit)| Rating::Closing(subject, limit)));
        let limit = |stability: &Stability| if recording.depth_limit { stability.depth_limit } else { f32::INFINITY };
        let calm = |stability: &Stability| if recording.depth_limit { stability.calm_speed(NEGLIGIBLE) } else { 0.0 };
        Self {
            saturating_depths: stabilities.iter().map(limit).collect(),
            screen: Screen {
                depth: stabilities.iter().map(limit).fold(0.0, f32::max),
                speed_squared: stabilities.iter().map(calm).map(|speed| speed * speed).fold(f32::INFINITY, f32::min),
            },
            onset: ratings.iter().position(|rating| matches!(rating, Rating::Onset)),
            stabilities,
            ratings,
            records,
            recording,
        }
    }

    /// Works out the danger in those of a block's cells where it may have grown.
    #[inline(always)]
    fn judge<R: Real>(&self, lanes: R, block: &Block, peaks: &Peaks, judged: &mut Judged, degrees: &mut [Field]) {
        for at in (0..BLOCK).step_by(R::LANES) {
            let (depth, speed_squared) = depth_and_speed_squared(lanes, block, at);
            let (judged_depth, judged_speed) =
                (lanes.load(&judged.depth[at..]), lanes.load(&judged.speed_squared[at..]));
            let deepest = lanes.load(&peaks.depth[at..]);
            let grown = (depth.above(judged_depth) | speed_squared.above(judged_speed))
                & self.screen.passes(deepest, speed_squared);
            if !R::any(grown) {
                continue;
            }
            let (log_depth, speed) = (log_depth(depth), speed_squared.sqrt());
            for ((stability, &limit), greatest) in
                self.stabilities.iter().zip(&self.saturating_depths).zip(&mut *degrees)
            {
                let wanted = grown & deepest.below(lanes.splat(limit));
                if R::any(wanted) {
                    raise(&mut greatest[at..], stability.degree(depth, log_depth, speed).only_where(wanted));
                }
            }
            R::select(grown, depth * GROWTH, judged_depth).store(&mut judged.depth[at..]);
            R::select(grown, speed_squared * (GROWTH * GROWTH), judged_speed).store(&mut judged.speed_squared[at..]);
        }
    }
}

/// Takes note of one row's water at `time` (s).
pub struct Observe<'a> {
    pub recorder: &'a Recorder,
    pub water: &'a Row,
    pub maxima: &'a mut MaximaRow,
    pub time: f32,
}

impl InLanes for Observe<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Real>(self, lanes: R) {
        let Self { recorder, water, maxima, time } = self;
        let (now, flood_depth) = (lanes.splat(time), lanes.splat(recorder.recording.flood_depth));
        let (screen, criteria) = (recorder.screen, recorder.stabilities.len());
        let blocks = water.blocks.iter().zip(&mut maxima.peaks).zip(&mut maxima.flooded);
        for (index, ((block, peaks), was_flooded)) in blocks.enumerate() {
            if water.wet_in(index) | *was_flooded == 0 {
                continue;
            }
            let (mut flooded, mut matters) = (0, false);
            for vector in 0..BLOCK / R::LANES {
                let at = vector * R::LANES;
                let (depth, speed_squared) = depth_and_speed_squared(lanes, block, at);
                let deepest = lanes.load(&peaks.depth[at..]);
                raise(&mut peaks.peak_time[at..], now.only_where(depth.above(deepest)));
                raise(&mut peaks.depth[at..], depth);
                raise(&mut peaks.speed_squared[at..], speed_squared);
                raise(&mut peaks.discharge_squared[at..], speed_squared * (depth * depth));
                flooded |= R::bits(depth.above(flood_depth)) << at;
                matters |= R::any(screen.passes(deepest.max(depth), speed_squared));
            }
            if matters {
                let degrees = &mut maxima.degrees[index * criteria..][..criteria];
                recorder.judge(lanes, block, peaks, &mut maxima.judged[index], degrees);
            }
            if flooded as u16 != *was_flooded {
                maxima.history[index].note_changes(
                    std::mem::replace(was_flooded, flooded as u16),
                    flooded as u16,
                    time,
                );
            }
        }
    }
}

#[inline(always)]
fn depth_and_speed_squared<R: Real>(lanes: R, block: &Block, at: usize) -> (R, R) {
    let (u, v) = (lanes.load(&block.u[at..]), lanes.load(&block.v[at..]));
    (lanes.load(&block.depth[at..]), u * u + v * v)
}

#[inline(always)]
fn raise<R: Real>(greatest: &mut [f32], value: R) {
    value.max(value.load(greatest)).store(greatest);
}

impl History {
    fn note_changes(&mut self, before: u16, after: u16, time: f32) {
        for at in (0..BLOCK).filter(|at| (before ^ after) >> at & 1 == 1) {
            self.arrival[at] = self.arrival[at].min(time);
            self.wet_time[at] += if after >> at & 1 == 1 { -time } else { time };
        }
    }
}
