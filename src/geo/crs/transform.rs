//! Moves points from one coordinate system to another.

use proj4rs::Proj;

use super::Crs;
use crate::geo::Point;
use crate::small::has_full_engine;

/// Takes and gives each system's own units; degrees are longitude, then latitude.
pub struct Transform {
    /// None between two names for one system.
    ends: Option<[End; 2]>,
    /// Where there are no ends: the units of the second system in one of the first.
    scale: f64,
}

struct End {
    proj: Proj,
    /// PROJ's units in one of ours.
    scale: f64,
}

impl End {
    fn new(crs: &Crs) -> Option<Self> {
        if !has_full_engine() {
            return None;
        }
        let proj = Proj::from_proj_string(crs.proj.as_deref()?).ok()?;
        Some(Self { scale: if crs.is_degrees { 1f64.to_radians() } else { crs.unit / proj.to_meter() }, proj })
    }
}

impl Transform {
    /// None if either system is unknown, unless they can only be meant as the same.
    pub fn new(from: &Crs, to: &Crs) -> Option<Self> {
        let is_plain = |crs: &Crs| !crs.needs_reprojecting();
        let one_is_silent = !(from.is_given() && to.is_given()) && is_plain(from) && is_plain(to);
        if from.is_same_as(to) || one_is_silent {
            return Some(Self { ends: None, scale: from.unit / to.unit });
        }
        Some(Self { ends: Some([End::new(from)?, End::new(to)?]), scale: 1.0 })
    }

    /// Whether it changes no more than the unit.
    pub fn keeps_places(&self) -> bool {
        self.ends.is_none()
    }

    /// None for a point that the other system cannot show.
    pub fn apply(&self, point: Point) -> Option<Point> {
        let Some([from, to]) = &self.ends else { return Some(point.map(|value| value * self.scale)) };
        if !has_full_engine() {
            return None;
        }
        let mut moved = (point[0] * from.scale, point[1] * from.scale, 0.0);
        proj4rs::transform::transform(&from.proj, &to.proj, &mut moved).ok()?;
        Some([moved.0 / to.scale, moved.1 / to.scale]).filter(|point| point.iter().all(|value| value.abs() < 1e9))
    }

    /// A point in the metres of a grid whose system is `to`. Platforms' sines differ in their last bits, and rounding
    /// to a tenth of a millimetre hides that.
    pub fn onto_grid(&self, point: Point, to: &Crs) -> Option<Point> {
        let metres = self.apply(point)?.map(|value| value * to.unit);
        Some(if self.keeps_places() { metres } else { metres.map(|value| (value * 1e4).round() / 1e4) })
    }
}

impl Crs {
    /// Whether it stands on an old ellipsoid with no known shift to WGS 84, so that points may be off by hundreds of metres.
    pub fn lacks_datum_shift(&self) -> bool {
        let is_modern = |end: End| (end.proj.ellipse_parameters().0 - 6_378_137.0).abs() < 1.0;
        let has_shift = |proj: &String| ["+towgs84=", "+datum="].iter().any(|key| proj.contains(key));
        self.is_known() && !self.proj.as_ref().is_some_and(has_shift) && !End::new(self).is_some_and(is_modern)
    }
}
