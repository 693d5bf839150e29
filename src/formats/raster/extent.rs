//! Chooses the grid for a terrain: its coordinate system, its extent and its cells.

use super::group::SourceGroup;
use crate::formats::round_sizes;
use crate::geo::{Bounds, Crs, Grid, Point, Transform, distance, snap};
use crate::{Code, Error, Result};

/// One projection distorts shapes too much over more degrees than this.
const WIDEST_DEGREES: f64 = 120.0;

/// The ground to cover, before a cell size is chosen.
pub struct TargetExtent {
    /// In metres.
    pub crs: Crs,
    pub bounds: Bounds,
    /// The cell size (m) that keeps the source's detail.
    pub cell_size: f64,
    /// Whether the source's pixels are aligned with the grid: unrotated, and in the same coordinate system.
    pub is_aligned: bool,
    /// The source's west, east, south and north sides, if it is not aligned.
    pub sides: [Vec<Point>; 4],
}

/// A box to keep, in some system's own coordinates.
pub struct Crop {
    pub bounds: Bounds,
    pub crs: Crs,
}

impl TargetExtent {
    pub fn new(name: &str, groups: &[SourceGroup], crop: Option<&Crop>) -> Result<Self> {
        let (first, own) = (&groups[0], &groups[0].sources[0].crs);
        let crs = if own.needs_reprojecting() { local_system(name, groups, crop)? } else { own.clone() };
        let onto_grid =
            |group: &SourceGroup| {
                let (transform, from_frame) =
                    (transform_between(name, &group.sources[0].crs, &crs)?, group.to_frame.inverse());
                let (is_aligned, crs) = (group.is_aligned(&transform), crs.clone());
                Ok((is_aligned, move |point: Point| {
                    if is_aligned { Some(point) } else { transform.onto_grid(from_frame.apply(point), &crs) }
                }))
            };
        let kept = crop.map(|crop| crop.on(name, &crs)).transpose()?;
        let mut extents = Vec::new();
        for group in groups {
            // Only the part near the crop is projected, since the projection may fail far from it.
            let near = crop.and_then(|crop| crop.in_frame(group)).map(|near| grown(near).within(group.bounds()));
            extents.extend(
                near.unwrap_or(Some(group.bounds()))
                    .map(|part| Ok::<_, Error>((part, part.moved(onto_grid(group)?.1))))
                    .transpose()?,
            );
        }
        let whole = extents.iter().filter_map(|extent| extent.1).reduce(Bounds::with);
        let Some(mut bounds) = whole.and_then(|whole| kept.map_or(Some(whole), |kept| kept.within(whole))) else {
            let covered = first.bounds().moved(|point| Some(first.to_frame.inverse().apply(point)));
            let problem = format!(
                "the crop or the area lies outside the terrain, which covers {} in its own coordinates. Give a crop as \
                 [west, south, east, north].",
                covered.unwrap_or(first.bounds())
            );
            return Err(Error::at(name, problem).with_code(Code::OffMap).with_setting("crop"));
        };

        let ((is_aligned, moving), pixels) = (onto_grid(first)?, first.pixels());
        if is_aligned {
            // The crop is widened to whole pixels, so that cropping alone needs no resampling.
            let edge = |axis: usize, at: f64, round: fn(f64) -> f64| {
                let place = snap(pixels[axis].position(at));
                if kept.is_some() { pixels[axis].start + round(place) * pixels[axis].step } else { at }
            };
            let (west, east) = (edge(0, bounds.west, f64::floor), edge(0, bounds.east, f64::ceil));
            bounds = Bounds {
                west,
                east,
                north: edge(1, bounds.north, f64::floor),
                south: edge(1, bounds.south, f64::ceil),
            };
            let (dx, dy) = (pixels[0].step, -pixels[1].step);
            // Files round their cell sizes. Sides that differ by under a hundredth of a cell over all rows are equal.
            let is_oblong = (dy / dx - 1.0).abs() * bounds.height() / dy >= 0.01;
            let cell_size = if is_oblong { dx.min(dy) } else { dx };
            bounds.south = if is_oblong { bounds.south } else { bounds.north - bounds.height() / dy * dx };
            return Ok(Self { crs, bounds, cell_size, is_aligned, sides: Default::default() });
        }
        let (part, [x, y]) = (extents[0].0, extents[0].0.centre());
        let side = |next: Point| Some(distance(moving([x, y])?, moving(next)?));
        let sides = side([x + pixels[0].step, y]).zip(side([x, y + pixels[1].step]));
        let (a, b) = sides.filter(|(a, b)| a.max(*b) > 0.0).ok_or_else(|| off_the_globe(name))?;
        // Pixels of longitude get narrow towards the poles without gaining detail, so the ratio of sides is limited.
        let cell_size = two_figures(a.min(b).max(a.max(b) / 3.0));
        let mut lines = part.sides().map(|line| line.into_iter().filter_map(&moving).collect::<Vec<_>>());
        // If the source is rotated by over 45°, its first pair of sides faces north and south.
        let middle = |line: &Vec<Point>| Bounds::around(line.iter().copied()).map_or([0.0; 2], Bounds::centre);
        let apart = |axis: usize, pair: usize| (middle(&lines[pair])[axis] - middle(&lines[pair + 1])[axis]).abs();
        if apart(0, 0) < apart(1, 0) {
            lines.rotate_left(2);
        }
        for (axis, pair) in lines.chunks_mut(2).enumerate() {
            pair.sort_by(|a, b| middle(a)[axis].total_cmp(&middle(b)[axis]));
        }
        Ok(Self {
            crs,
            bounds,
            cell_size,
            is_aligned,
            sides: if groups.len() == 1 { lines } else { Default::default() },
        })
    }

    /// The grid's north-west corner, and its columns and rows.
    fn shape(&self, cell_size: f64) -> (Point, [f64; 2]) {
        let Bounds { mut west, mut north, east, south } = self.bounds;
        if !self.is_aligned {
            (west, north) = ((west / cell_size).round() * cell_size, (north / cell_size).round() * cell_size);
        }
        let count =
            |length: f64| if self.is_aligned { snap(length / cell_size).ceil() } else { (length / cell_size).round() };
        ([west, north], [count(east - west).max(1.0), count(north - south).max(1.0)])
    }

    /// The cells that a simulation would hold. Rows are padded to whole blocks, which counts in a narrow grid.
    pub fn cells(&self, cell_size: f64) -> f64 {
        let [width, height] = self.shape(cell_size).1;
        (width + 17.0) * height
    }

    /// The least round cell size that gives no more cells than this.
    pub fn fitting(&self, most_cells: usize) -> f64 {
        // A whole multiple of the pixel size blurs least.
        let is_whole = |size: &f64| !self.is_aligned || snap(size / self.cell_size).fract() == 0.0;
        let mut fitting = round_sizes().filter(|&size| self.cells(size) <= most_cells as f64);
        let least = fitting.next().unwrap_or(1e7);
        [least].into_iter().chain(fitting.take(2)).find(is_whole).unwrap_or(least)
    }

    pub fn grid(&self, cell_size: f64) -> Grid {
        let ([west, north], [width, height]) = self.shape(cell_size);
        Grid { width: width as usize, height: height as usize, cell_size, west, north, crs: self.crs.clone() }
    }
}

impl Crop {
    /// In the metres of a grid.
    fn on(&self, name: &str, crs: &Crs) -> Result<Bounds> {
        let transform = transform_between(name, &self.crs, crs)?;
        self.bounds.moved(|point| transform.onto_grid(point, crs)).ok_or_else(|| off_the_globe(name))
    }

    fn in_frame(&self, group: &SourceGroup) -> Option<Bounds> {
        let crs = &group.sources[0].crs;
        let transform = Transform::new(&self.crs, crs).filter(|_| crs.needs_reprojecting())?;
        self.bounds.moved(|point| Some(group.to_frame.apply(transform.apply(point)?)))
    }
}

/// The box, with a margin as wide as its longer side.
fn grown(bounds: Bounds) -> Bounds {
    bounds.widened(bounds.width().max(bounds.height()))
}

fn local_system(name: &str, groups: &[SourceGroup], crop: Option<&Crop>) -> Result<Crs> {
    let (wgs84, mut all) = (Crs::wgs84(), Vec::new());
    for group in groups {
        let (transform, from_frame) =
            (transform_between(name, &group.sources[0].crs, &wgs84)?, group.to_frame.inverse());
        let part = crop.and_then(|crop| crop.in_frame(group)?.within(group.bounds())).unwrap_or(group.bounds());
        all.extend(part.moved(|point| transform.apply(from_frame.apply(point))));
    }
    let degrees =
        all.into_iter().reduce(Bounds::with).filter(|all| all.fits_the_globe()).ok_or_else(|| off_the_globe(name))?;
    let is_polar = degrees.south > 60.0 || degrees.north < -60.0;
    if degrees.height() > WIDEST_DEGREES || (degrees.width() > WIDEST_DEGREES && !is_polar) {
        return Err(Error::at(
            name,
            format!("it spans over {WIDEST_DEGREES}°, too much for one flat map. Set a crop."),
        )
        .with_code(Code::TooLarge)
        .with_value("limit", WIDEST_DEGREES)
        .with_setting("crop"));
    }
    Ok(Crs::local(degrees))
}

fn transform_between(name: &str, from: &Crs, to: &Crs) -> Result<Transform> {
    Transform::new(from, to).ok_or_else(|| {
        let [from, to] = [from, to].map(|crs| crs.name().unwrap_or("an unknown system".into()));
        let advice =
            "Set the terrain's crs to an EPSG code that is known, or give all the files in one coordinate system.";
        Error::at(name, format!("{from} cannot be turned into {to}. {advice}"))
            .with_code(Code::UnknownCrs)
            .with_setting("crs")
    })
}

fn off_the_globe(name: &str) -> Error {
    Error::at(
        name,
        "its coordinates, or the crop's, are not on the Earth in their system. Check them, or set the right crs.",
    )
    .with_code(Code::UnknownCrs)
    .with_setting("crs")
}

fn two_figures(length: f64) -> f64 {
    format!("{length:.1e}").parse().unwrap_or(length)
}
