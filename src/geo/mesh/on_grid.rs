//! A mesh laid over the terrain's grid, from which it takes its values and on which it is shown.

use std::collections::BTreeSet;

use super::{Mesh, NONE};
use crate::geo::cells::minmod;
use crate::geo::geometry::double_area;
use crate::geo::{Beds, Bounds, Cells, FaceCrossing, FaceGeometry, FaceId, Grid, Point, distance, dot, offset};

/// The most points along each side of a triangle at which the grid is read.
const MOST_SAMPLES: f64 = 16.0;

#[derive(Debug, PartialEq)]
pub struct MeshOnGrid {
    pub mesh: Mesh,
    grid: Grid,
    /// For each cell of the grid, the triangle that it shows.
    owners: Vec<u32>,
    /// The faces around holes.
    holes: BTreeSet<FaceId>,
    outline: Vec<(usize, usize)>,
}

impl MeshOnGrid {
    /// A cell that `is_ground` shows the triangle under its centre, or else one that a neighbour shows.
    /// `is_hole` says whether a point is in a building that was left out of the mesh.
    pub fn new(mesh: Mesh, grid: &Grid, is_ground: impl Fn(usize) -> bool, is_hole: impl Fn(Point) -> bool) -> Self {
        let mut owners = vec![NONE; grid.cells()];
        let mut last = 0;
        for cell in (0..grid.cells()).filter(|&cell| is_ground(cell)) {
            let centre = grid.centre(cell);
            if let Some(owner) = mesh.exit(last, centre).map_or(Some(last), |_| mesh.at(centre)) {
                (owners[cell], last) = (owner as u32, owner);
            }
        }
        // The mesh's straight outline misses some cells of the grid's stepped one. Each shows a neighbour's triangle.
        let missed = (0..grid.cells()).filter(|&cell| owners[cell] == NONE && is_ground(cell));
        let missed = missed.filter(|&cell| !is_hole(grid.centre(cell)));
        let shown = |cell: usize| grid.around(cell).into_iter().filter_map(|(_, next)| Some(owners[next?])).min();
        for (cell, owner) in missed.filter_map(|cell| Some((cell, shown(cell)?))).collect::<Vec<_>>() {
            owners[cell] = owner;
        }
        let outline: Vec<_> = mesh.outline().collect();
        let around_holes = outline.iter().filter(|&&(cell, side)| {
            let FaceGeometry { middle, normal, length, .. } = mesh.face_geometry(cell, side);
            is_hole([0, 1].map(|axis| middle[axis] + 1e-3 * length * normal[axis]))
        });
        let holes = around_holes.map(|&(cell, side)| FaceId(3 * cell + side)).collect();
        Self { mesh, grid: grid.clone(), owners, holes, outline }
    }

    /// Gives `take` the grid's cells around evenly spread points of a triangle, with their bilinear weights.
    fn samples(&self, cell: usize, mut take: impl FnMut(usize, f64)) {
        let (grid, [a, b, c]) = (&self.grid, self.mesh.elements.points(cell));
        let count = (self.mesh.size(cell) / grid.cell_size).ceil().clamp(2.0, MOST_SAMPLES);
        let places = (0..count as usize).flat_map(|i| (0..count as usize - i).map(move |j| (i as f64, j as f64)));
        // The centres of count² smaller triangles, of which some point the other way.
        for (i, j) in places.flat_map(|(i, j)| [1.0, 2.0].map(|thirds| (i + thirds / 3.0, j + thirds / 3.0))) {
            if i + j > count {
                continue;
            }
            let [x, y] = [0, 1].map(|axis| a[axis] + (i * (b[axis] - a[axis]) + j * (c[axis] - a[axis])) / count);
            let around = |metres: f64, cells: usize| {
                let place = (metres / grid.cell_size - 0.5).clamp(0.0, (cells - 1) as f64);
                [(place as usize, 1.0 - place.fract()), (place.ceil() as usize, place.fract())]
            };
            for (row, down) in around(grid.north - y, grid.height) {
                for (column, across) in around(x - grid.west, grid.width) {
                    let sample = row * grid.width + column;
                    if self.owners[sample] != NONE && down * across > 0.0 {
                        take(sample, down * across);
                    }
                }
            }
        }
    }

    /// The weighted mean over a triangle's samples, where `value` gives a sample's value and an extra weight.
    fn mean(&self, cell: usize, value: impl Fn(usize) -> Option<(f64, f64)>) -> Option<f64> {
        let (mut sum, mut total) = (0.0, 0.0);
        self.samples(cell, |sample, weight| {
            if let Some((value, further)) = value(sample).filter(|(value, _)| !value.is_nan()) {
                (sum, total) = (sum + weight * further * value, total + weight * further);
            }
        });
        (total > 0.0).then(|| sum / total)
    }

    /// The slope of the plane that best fits a triangle's bed and its neighbours', out to two sides away.
    fn slope(&self, cell: usize, bed: Beds) -> Point {
        let next = |cell: usize| (0..3).filter_map(move |side| Some(self.mesh.twin(cell, side)?.0));
        let (mut spread, mut rises) = ([0.0; 3], [0.0; 2]);
        for other in next(cell).flat_map(|near| next(near).chain([near])) {
            let ([x, y], rise) = (offset(self.centre(cell), self.centre(other)), bed(other) - bed(cell));
            spread = [spread[0] + x * x, spread[1] + x * y, spread[2] + y * y];
            rises = [rises[0] + x * rise, rises[1] + y * rise];
        }
        // A chain of single triangles has no width, and the small term leaves it level across.
        let small = 1e-6 * (spread[0] + spread[2]) + f64::MIN_POSITIVE.sqrt();
        let [xx, xy, yy] = [spread[0] + small, spread[1], spread[2] + small];
        [yy * rises[0] - xy * rises[1], xx * rises[1] - xy * rises[0]].map(|part| part / (xx * yy - xy * xy))
    }
}

impl Cells for MeshOnGrid {
    fn count(&self) -> usize {
        self.mesh.count()
    }

    fn sides(&self) -> usize {
        3
    }

    fn centre(&self, cell: usize) -> Point {
        self.mesh.elements.centre(cell)
    }

    fn area(&self, cell: usize) -> f64 {
        self.mesh.elements.area(cell)
    }

    fn size(&self, cell: usize) -> f64 {
        self.mesh.size(cell)
    }

    /// A face is numbered as a side of its low cell, which is the earlier of the two.
    fn across(&self, cell: usize, side: usize) -> (FaceId, Option<usize>) {
        let twin = self.mesh.twin(cell, side);
        let (low, low_side) = twin.map_or((cell, side), |twin| twin.min((cell, side)));
        (FaceId(3 * low + low_side), twin.map(|(beyond, _)| beyond))
    }

    fn pair(&self, FaceId(id): FaceId) -> [Option<usize>; 2] {
        [Some(id / 3), self.mesh.twin(id / 3, id % 3).map(|(beyond, _)| beyond)]
    }

    fn face_geometry(&self, FaceId(id): FaceId) -> FaceGeometry {
        self.mesh.face_geometry(id / 3, id % 3)
    }

    fn at(&self, point: Point) -> Option<usize> {
        self.mesh.at(point).or_else(|| self.over(self.grid.cell_at(point)?))
    }

    fn inside(&self, polygon: &[Point]) -> Vec<usize> {
        self.mesh.inside(polygon)
    }

    fn within(&self, centre: Point, radius: f64) -> Vec<usize> {
        let area = Bounds::new([centre[0], centre[1], centre[0], centre[1]]).widened(radius);
        self.mesh.centred(area, |own| distance(own, centre) <= radius)
    }

    fn cuts(&self, line: &[Point]) -> Vec<FaceCrossing> {
        let (mut cuts, mut start) = (Vec::new(), 0.0);
        for ends in line.windows(2).filter(|ends| ends[0] != ends[1]) {
            let (a, b, length) = (ends[0], ends[1], distance(ends[0], ends[1]));
            let right = [(b[1] - a[1]) / length, (a[0] - b[0]) / length];
            let span = Bounds::new([a[0].min(b[0]), a[1].min(b[1]), a[0].max(b[0]), a[1].max(b[1])]);
            // A neighbour's centre may lie well outside a triangle's box.
            let is_near = |bounds: Bounds| {
                let reach = 3.0 * bounds.width().max(bounds.height());
                span.meets(bounds.widened(reach)) && dot(offset(a, bounds.centre()), right).abs() <= 2.0 * reach
            };
            self.mesh.search(&is_near, |cell| {
                for side in (0..3).filter(|&side| self.across(cell, side).0 == FaceId(3 * cell + side)) {
                    let (low, high) = (self.centre(cell), self.mesh.centre_beyond(cell, side));
                    let ([from, to], is_high_right) =
                        ([a, b].map(|end| double_area(low, high, end)), double_area(a, b, high) < 0.0);
                    if (double_area(a, b, low) < 0.0) != is_high_right && (from < 0.0) != (to < 0.0) {
                        let share = dot(self.mesh.face_geometry(cell, side).normal, right).abs().max(1e-6);
                        let (face, chainage) = (FaceId(3 * cell + side), start + length * from / (from - to));
                        cuts.push(FaceCrossing {
                            face,
                            chainage,
                            alignment: if is_high_right { share } else { -share },
                        });
                    }
                }
            });
            start += length;
        }
        cuts.sort_by(|a, b| a.chainage.total_cmp(&b.chainage));
        cuts
    }

    fn exit(&self, cell: usize, towards: Point) -> Option<usize> {
        self.mesh.exit(cell, towards)
    }

    fn on_edge(&self, edge: usize) -> Vec<(usize, usize)> {
        let Bounds { west, south, east, north } = self.grid.bounds();
        let (axis, sign, place) = (edge / 2, if edge % 2 == 1 { 1.0 } else { -1.0 }, [west, east, south, north][edge]);
        let is_on = |&(cell, side): &(usize, usize)| {
            let FaceGeometry { middle, normal, .. } = self.mesh.face_geometry(cell, side);
            sign * (place - middle[axis]) <= 0.501 * self.grid.cell_size && sign * normal[axis] > 0.9
        };
        self.outline.iter().copied().filter(is_on).collect()
    }

    fn near_outline(&self, _: &[Point], _: f64) -> Vec<usize> {
        let mut cells: Vec<_> = self.outline.iter().map(|&(cell, _)| cell).collect();
        cells.dedup();
        cells
    }

    fn inland(&self, cell: usize, side: usize, bed: Beds) -> (Option<usize>, f32) {
        let FaceGeometry { normal, length, .. } = self.mesh.face_geometry(cell, side);
        let inwards = |from: usize| {
            let next = (0..3).filter_map(|side| Some(self.mesh.twin(from, side)?.0));
            next.min_by(|&a, &b| dot(self.centre(a), normal).total_cmp(&dot(self.centre(b), normal)))
        };
        // The gentler of two slopes, so that a wall or kerb is not mistaken for the general slope. Both are taken
        // several triangles inland, since the ground is flat over the grid's last half cell.
        let fall = |steps: usize| {
            (0..steps).try_fold(cell, |from, _| inwards(from)).map(|at| -dot(self.slope(at, bed), normal) * length)
        };
        (inwards(cell), fall(4).zip(fall(6)).map_or(0.0, |(near, far)| minmod(near, far)))
    }

    fn is_on_hole(&self, face: FaceId) -> bool {
        self.holes.contains(&face)
    }

    fn under(&self, cell: usize) -> usize {
        let ([x, y], bounds) = (self.centre(cell), self.grid.bounds());
        self.grid.cell_at([x.clamp(bounds.west, bounds.east), y.clamp(bounds.south, bounds.north)]).unwrap_or(0)
    }

    fn over(&self, grid_cell: usize) -> Option<usize> {
        Some(self.owners[grid_cell]).filter(|&owner| owner != NONE).map(|owner| owner as usize)
    }

    fn on_grid(&self, FaceId(id): FaceId) -> Vec<FaceId> {
        self.grid.cuts(&self.mesh.ends(id / 3, id % 3)).into_iter().map(|cut| cut.face).collect()
    }

    fn means(&self, values: Vec<f32>) -> Vec<f32> {
        let mean = |cell: usize| self.mean(cell, |sample| Some((values[sample].into(), 1.0)));
        (0..self.count()).map(|cell| mean(cell).map_or(values[self.under(cell)], |mean| mean as f32)).collect()
    }

    fn depths(&self, depths: Vec<f32>, ground: Beds, bed: Beds) -> Vec<f32> {
        let wet = |sample: usize| Some(f64::from(depths[sample])).filter(|&depth| depth > 0.0);
        let level = |cell: usize| {
            let surface = self.mean(cell, |sample| wet(sample).map(|depth| (ground(sample) + depth, depth)))?;
            // Dry ground above the water's surface does not change the mean level. Dry ground below it lowers the mean.
            let own = |sample: usize| wet(sample).map_or(ground(sample).min(surface), |depth| ground(sample) + depth);
            self.mean(cell, |sample| Some((own(sample), 1.0)))
        };
        (0..self.count()).map(|cell| level(cell).map_or(0.0, |level| (level - bed(cell)) as f32)).collect()
    }
}
