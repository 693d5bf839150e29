//! A part of the model that is replaced at set times, as things are built and taken away.

use std::ops::Index;

use super::Inputs;
use crate::scenario::{Limits, Window};
use crate::{Code, Result};

/// The model is built afresh for each time at which something comes or goes, so their number is limited.
const MAX_CHANGES: usize = 500;
const MAX_CHANGES_TIMES_CELLS: usize = 200_000_000;

/// Each period, with the time (s) at which it begins. The first begins at zero.
pub struct Timeline<T>(Vec<(f64, T)>);

impl<T> Timeline<T> {
    pub(super) fn new(times: Vec<f64>, mut make: impl FnMut(f64) -> Result<T>) -> Result<Self> {
        times.into_iter().map(|time| Ok((time, make(time)?))).collect::<Result<_>>().map(Self)
    }

    /// The period that holds at `time`.
    pub fn index_at(&self, time: f64) -> usize {
        self.0[1..].partition_point(|(from, _)| *from <= time)
    }

    /// The period that held up to `time`.
    pub fn index_before(&self, time: f64) -> usize {
        self.0[1..].partition_point(|(from, _)| *from < time)
    }

    pub fn at(&self, time: f64) -> &T {
        &self[self.index_at(time)]
    }

    /// When the period that holds at `time` ends (s).
    pub fn next_time(&self, time: f64) -> f64 {
        self.0.get(self.index_at(time) + 1).map_or(f64::INFINITY, |(from, _)| *from)
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, period)| period)
    }

    pub(super) fn all_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().map(|(_, period)| period)
    }
}

impl<T> Index<usize> for Timeline<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.0[index].1
    }
}

impl Inputs<'_> {
    /// Checks every `time` and `until`, for a grid of so many `cells`.
    pub fn check_times(&self, cells: usize) -> Result<()> {
        let scenario = self.scenario;
        for (list, windows) in scenario.source_windows().into_iter().chain(scenario.works_windows()) {
            let timed = windows.into_iter().enumerate().filter(|(_, one)| one.from != 0.0 || one.until.is_finite());
            for (index, Window { from, until }) in timed {
                let key = |setting: &str| format!("{list}[{index}].{setting}");
                self.number(&key("time"), from, Limits::TIME)?;
                self.optional(&key("until"), Some(until).filter(|until| until.is_finite()), Limits::TIME)?;
                if until <= from {
                    return Err(self
                        .error(&key("until"), format!("{until} s is not after its `time`, {from} s. Make it later.")));
                }
                if from >= scenario.duration.0 {
                    self.warn(Code::OutsideRun, &key("time"), "it would come after the run has ended.");
                }
            }
        }
        let (changes, most) = (
            scenario.source_times().len() + scenario.works_times().len() - 2,
            MAX_CHANGES.min(MAX_CHANGES_TIMES_CELLS / cells),
        );
        if changes > most {
            let problem = format!(
                "things come or go at {changes} different times, and this grid allows {most}. Let some share a `time`."
            );
            return Err(self.error("", problem));
        }
        Ok(())
    }
}
