//! Sources that can be read as one raster, because they share a coordinate system and their rows are parallel.

use super::grid_axis::GridAxis;
use crate::formats::raster_source::RasterSource;
use crate::geo::{Affine, Bounds, Transform, snap};

pub struct SourceGroup<'a> {
    pub sources: Vec<&'a RasterSource<'a>>,
    /// From the sources' coordinates to the group's frame, in which their rows run along x. The frame's unit is the
    /// metre for unrotated sources, and the pixel for rotated ones.
    pub to_frame: Affine,
}

impl<'a> SourceGroup<'a> {
    /// Sorts sources into groups. Within a group, the finest source comes first.
    pub fn all(sources: &'a [RasterSource<'a>]) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        for source in sources {
            let fits = |group: &&mut Self| {
                group.sources[0].crs.is_same_as(&source.crs) && group.placement(source).is_upright()
            };
            match groups.iter_mut().find(fits) {
                Some(group) => group.sources.push(source),
                None => {
                    let to_frame = match source.placement.is_upright() {
                        true => Affine::scale(source.crs.unit),
                        false => source.placement.inverse().then(&Affine::north_up([0.0; 2], [1.0; 2])),
                    };
                    groups.push(Self { sources: vec![source], to_frame });
                }
            }
        }
        let area = |source: &RasterSource| source.placement.determinant().abs();
        groups.iter_mut().for_each(|group| group.sources.sort_by(|a, b| area(a).total_cmp(&area(b))));
        groups
    }

    pub fn placement(&self, source: &RasterSource) -> Affine {
        source.placement.then(&self.to_frame)
    }

    /// In the group's frame.
    pub fn bounds(&self) -> Bounds {
        let each = self.sources.iter().filter_map(|source| source.bounds(|point| Some(self.to_frame.apply(point))));
        each.reduce(Bounds::with).expect("a group has a source")
    }

    /// The finest source's pixels, as axes that run east and south.
    pub fn pixels(&self) -> [GridAxis; 2] {
        let Affine { origin, across, down } = self.placement(self.sources[0]);
        [
            GridAxis { start: origin[0], step: across[0].abs(), cells: 0 },
            GridAxis { start: origin[1], step: -down[1].abs(), cells: 0 },
        ]
    }

    /// Whether the pixels are aligned with a grid: they are unrotated, and the `transform` to the grid moves no point.
    pub fn is_aligned(&self, transform: &Transform) -> bool {
        transform.keeps_places() && self.sources[0].placement.is_upright()
    }

    /// Axes whose cells are `sizes` pixels wide. They cover `wanted` with a margin of one cell, within the sources.
    pub fn axes(&self, wanted: Bounds, sizes: [f64; 2]) -> [GridAxis; 2] {
        let (own, pixels) = (self.bounds(), self.pixels());
        let spans = [
            ([wanted.west, wanted.east], [own.west, own.east]),
            ([wanted.north, wanted.south], [own.north, own.south]),
        ];
        [0, 1].map(|axis| {
            let (pixels, size, (wanted, own)) = (pixels[axis], sizes[axis], spans[axis]);
            let first = (snap(pixels.position(wanted[0])) - size).max(snap(pixels.position(own[0]))).floor();
            let last = (snap(pixels.position(wanted[1])) + size).min(snap(pixels.position(own[1]))).ceil();
            GridAxis {
                start: pixels.start + first * pixels.step,
                step: pixels.step * size,
                cells: ((last - first) / size).ceil() as usize,
            }
        })
    }
}
