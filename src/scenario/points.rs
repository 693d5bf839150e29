//! Finds every point in a scenario, so that all are reprojected together.
//!
//! `tables!` implements [`HasPoints`] for a table by visiting each of its keys. So a new key is found with no more work,
//! and a key of a new type does not compile until this file says what points that type holds.

use super::schema::{DikeModel, Edge, End, FileNames, Format, LinkKind, Mesh, Pair, Plain, SedimentModel};
use super::{Origin, Seconds, Spread, Varying};
use crate::geo::Point;
use crate::physics::{culvert::Entrance, flux::Scheme, limiter::Limiter, sediment::Formula};

pub trait HasPoints {
    fn collect_points<'a>(&'a mut self, _points: &mut Vec<&'a mut Point>) {}
}

/// Two numbers that are not a place must be a [`Pair`].
impl HasPoints for Point {
    fn collect_points<'a>(&'a mut self, points: &mut Vec<&'a mut Point>) {
        points.push(self);
    }
}

impl HasPoints for End {
    fn collect_points<'a>(&'a mut self, points: &mut Vec<&'a mut Point>) {
        match self {
            Self::Ground(point) => points.push(point),
            Self::Cell(_) => {}
        }
    }
}

impl<T: HasPoints> HasPoints for Option<T> {
    fn collect_points<'a>(&'a mut self, points: &mut Vec<&'a mut Point>) {
        self.iter_mut().for_each(|value| value.collect_points(points));
    }
}

impl<T: HasPoints> HasPoints for Vec<T> {
    fn collect_points<'a>(&'a mut self, points: &mut Vec<&'a mut Point>) {
        self.iter_mut().for_each(|value| value.collect_points(points));
    }
}

macro_rules! without_points {
    ($($kind:ty),+) => { $(impl HasPoints for $kind {})+ };
}

without_points!(bool, u16, u32, f64, String, Pair, Seconds, Spread, Varying, FileNames, Origin);
without_points!(DikeModel, Edge, Entrance, Format, Formula, Limiter, LinkKind, Mesh, Plain, Scheme, SedimentModel);
without_points!(crate::formats::Column, crate::formats::DateOrder, crate::geo::Unit, crate::hazard::Build);
// A crop's box is in its own system, `crop_crs`. A study's keys are put into a scenario before that is reprojected.
without_points!([f64; 4], serde_json::Map<String, serde_json::Value>);
