//! Something that is replaced at set times of the run. It stands in for the version that holds now.

use std::ops::{Deref, DerefMut};

use crate::Result;

pub struct Stages<T> {
    /// Each with the time (s) from which it holds. The first is zero.
    all: Vec<(f64, T)>,
    now: usize,
}

impl<T> Stages<T> {
    pub fn new(times: Vec<f64>, mut make: impl FnMut(f64) -> Result<T>) -> Result<Self> {
        Ok(Self { all: times.into_iter().map(|time| Ok((time, make(time)?))).collect::<Result<_>>()?, now: 0 })
    }

    pub fn index(&self) -> usize {
        self.now
    }

    /// The stage that holds at `time`.
    pub fn index_at(&self, time: f64) -> usize {
        self.all[1..].partition_point(|(from, _)| *from <= time)
    }

    /// The stage that held up to `time`.
    pub fn index_before(&self, time: f64) -> usize {
        self.all[1..].partition_point(|(from, _)| *from < time)
    }

    pub fn go_to(&mut self, index: usize) {
        self.now = index;
    }

    /// When the present stage ends (s).
    pub fn next_stage(&self) -> f64 {
        self.all.get(self.now + 1).map_or(f64::INFINITY, |(from, _)| *from)
    }

    pub fn get(&self, index: usize) -> &T {
        &self.all[index].1
    }

    pub fn all(&self) -> impl Iterator<Item = &T> {
        self.all.iter().map(|(_, stage)| stage)
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.all.iter_mut().map(|(_, stage)| stage)
    }
}

impl<T> Deref for Stages<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.get(self.now)
    }
}

impl<T> DerefMut for Stages<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.all[self.now].1
    }
}
