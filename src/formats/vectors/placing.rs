//! Brings a layer's shapes on to a terrain.

use super::{Feature, Part, Vectors};
use crate::geo::{Bounds, Crs, Grid, Point, Transform};
use crate::{Code, Error, Result};

/// A part of a feature that reaches the terrain, in the grid's metres.
pub struct Placed<'a> {
    /// Counted from 1 in the file.
    pub number: usize,
    pub feature: &'a Feature,
    pub part: Part,
}

impl Vectors {
    /// The layer's coordinate system. If it names none, it may be in the terrain's `own` system, in which the terrain
    /// has the bounds `covered`.
    fn system(&self, own: &Crs, covered: Option<Bounds>) -> Result<Crs> {
        let Some(bounds) = self.bounds().filter(|_| !self.crs.is_given()) else { return Ok(self.crs.clone()) };
        if !bounds.fits_the_globe() || covered.is_some_and(|covered| covered.meets(bounds)) {
            return Ok(own.clone());
        }
        if self.format == "GeoJSON" {
            return Ok(Crs::wgs84());
        }
        let problem = "it has no .prj file, and its coordinates look like degrees. Add that file, or set crs = \"EPSG:4326\" beside its name.";
        Err(Error::at(&self.name, problem).with_code(Code::LooksLikeDegrees).with_setting("crs"))
    }

    fn transform(&self, from: &Crs, to: &Crs) -> Result<Transform> {
        Transform::new(from, to).ok_or_else(|| {
            let [from, to] = [from, to].map(|crs| crs.name().unwrap_or("no known system".into()));
            let advice = "Set the terrain's crs, such as \"EPSG:27700\", or give both in the same coordinates.";
            Error::at(&self.name, format!("it is in {from}, and the terrain in {to}. {advice}"))
                .with_code(Code::UnknownCrs)
                .with_setting("crs")
        })
    }

    /// The box around its polygons, in a terrain's `own` coordinates.
    pub(in crate::formats) fn bounds_in(&self, own: &Crs, covered: Option<Bounds>) -> Result<Option<Bounds>> {
        let transform = self.transform(&self.system(own, covered)?, own)?;
        let polygons = self.parts().filter(|part| matches!(part, Part::Polygon(_)));
        Ok(Bounds::around(polygons.flat_map(Part::points).filter_map(|point| transform.apply(point))))
    }

    /// The parts that reach a grid, whose terrain's files are in `own`. It is an error if none does.
    pub fn on(&self, grid: &Grid, own: &Crs) -> Result<Vec<Placed<'_>>> {
        let back = Transform::new(&grid.crs, own);
        let covered =
            back.and_then(|back| grid.bounds().moved(|point| back.apply(point.map(|value| value / grid.crs.unit))));
        let transform = self.transform(&self.system(own, covered)?, &grid.crs)?;
        let point = |point: &Point| transform.onto_grid(*point, &grid.crs);
        let line = |line: &Vec<Point>| line.iter().map(point).collect::<Option<Vec<_>>>();
        let moved = |part: &Part| match part {
            Part::Point(at) => point(at).map(Part::Point),
            Part::Line(points) => line(points).map(Part::Line),
            Part::Polygon(rings) => rings.iter().map(line).collect::<Option<_>>().map(Part::Polygon),
        };
        let parts = (1..).zip(&self.features).flat_map(|(number, feature)| {
            feature.parts.iter().filter_map(moved).map(move |part| Placed { number, feature, part })
        });
        let placed: Vec<_> = parts
            .filter(|placed| Bounds::around(placed.part.points()).is_some_and(|own| own.meets(grid.bounds())))
            .collect();
        if placed.is_empty() {
            let problem = match self.bounds() {
                None => "it holds no shapes. Export it again.".into(),
                Some(bounds) => format!(
                    "none of it lies on the terrain: it covers {bounds}, and the terrain {}. Check both coordinate systems, \
                     and that x comes before y.",
                    covered.unwrap_or(grid.bounds())
                ),
            };
            return Err(Error::at(&self.name, problem));
        }
        Ok(placed)
    }

    pub(in crate::formats) fn polygons_on(&self, grid: &Grid, own: &Crs) -> Result<Vec<Vec<Point>>> {
        let polygons: Vec<_> = self.on(grid, own)?.iter().filter_map(|placed| placed.part.polygon()).collect();
        Some(polygons)
            .filter(|all| !all.is_empty())
            .ok_or_else(|| Error::at(&self.name, "it has no polygon on the terrain. Give the area as one."))
    }
}

impl Part {
    /// One outline for a polygon's rings. Each further ring is reached from the first point and left the same way, so
    /// the joins cancel under the even-odd rule.
    pub fn polygon(&self) -> Option<Vec<Point>> {
        let Self::Polygon(rings) = self else { return None };
        let mut outline: Vec<Point> = Vec::new();
        for ring in rings.iter().filter(|ring| ring.len() >= 3 && ring.iter().any(|point| *point != ring[0])) {
            outline.extend(ring.iter().copied().chain([ring[0]]));
            outline.push(outline[0]);
        }
        outline.dedup();
        outline.pop();
        Some(outline).filter(|outline| outline.len() >= 3)
    }

    /// A line, or a polygon's rings as lines.
    pub fn lines(&self) -> impl Iterator<Item = &Vec<Point>> {
        let lines = match self {
            Self::Point(_) => &[],
            Self::Line(line) => std::slice::from_ref(line),
            Self::Polygon(rings) => &rings[..],
        };
        lines.iter().filter(|line| line.iter().any(|point| *point != line[0]))
    }
}
