//! The cells that a solver works on, whatever their shape. Points, lines and polygons are mapped to cells and faces here.

use super::{Axis, Face, Grid, Point};

/// A side of a cell, which it shares with its neighbour.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FaceId(pub usize);

/// A face whose two cells' centres lie on opposite sides of a line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FaceCrossing {
    pub face: FaceId,
    /// Distance (m) along the line.
    pub chainage: f64,
    /// The length of line that the face stands for, as a share of its own. It is positive if the face's high side is
    /// on the line's right.
    pub alignment: f64,
}

/// A face's position, length and directions.
#[derive(Debug, Clone, Copy)]
pub struct FaceGeometry {
    pub middle: Point,
    /// m
    pub length: f64,
    /// Unit vectors: from its low side to its high side, and along it.
    pub normal: Point,
    pub tangent: Point,
}

/// A cell's ground (m); NaN outside the terrain.
pub type Beds<'a> = &'a dyn Fn(usize) -> f64;

pub trait Cells: Send + Sync {
    fn count(&self) -> usize;
    /// The number of sides of each cell.
    fn sides(&self) -> usize;
    fn centre(&self, cell: usize) -> Point;
    /// m²
    fn area(&self, cell: usize) -> f64;
    /// The length (m) of a typical side.
    fn size(&self, cell: usize) -> f64;
    /// One of a cell's faces, with the cell beyond it.
    fn across(&self, cell: usize, side: usize) -> (FaceId, Option<usize>);
    /// The cells on a face's low and high sides.
    fn pair(&self, face: FaceId) -> [Option<usize>; 2];
    fn face_geometry(&self, face: FaceId) -> FaceGeometry;

    fn at(&self, point: Point) -> Option<usize>;
    /// The cells whose centres are inside a polygon.
    fn inside(&self, polygon: &[Point]) -> Vec<usize>;
    /// The cells whose centres are within `radius` (m) of a point.
    fn within(&self, centre: Point, radius: f64) -> Vec<usize>;
    /// The faces that a line cuts, in order along it. No path from cell to cell can cross the line without using one.
    fn cuts(&self, line: &[Point]) -> Vec<FaceCrossing>;
    /// The side by which to leave a cell for a point; none if the point is in it.
    fn exit(&self, cell: usize, towards: Point) -> Option<usize>;

    /// The cells and their sides along the grid's west (0), east, south or north (3) edge.
    fn on_edge(&self, edge: usize) -> Vec<(usize, usize)>;
    /// The cells of the outline that lie within `reach` (m) of a line. Other cells may be included.
    fn near_outline(&self, line: &[Point], reach: f64) -> Vec<usize>;
    /// For a side on the outline: the next cell inwards, and how far (m) the ground falls over the face's length outwards.
    fn inland(&self, cell: usize, side: usize, bed: Beds) -> (Option<usize>, f32);
    /// Whether it is the wall of a building that was left out as a hole.
    fn is_on_hole(&self, face: FaceId) -> bool;

    /// The terrain grid's cell under a cell's centre.
    fn under(&self, cell: usize) -> usize;
    /// The cell whose value a cell of the terrain grid shows in a map.
    fn over(&self, grid_cell: usize) -> Option<usize>;
    /// The faces of the grid that lie along a face.
    fn on_grid(&self, face: FaceId) -> Vec<FaceId>;
    /// Each cell's mean of values on the grid. NaN is no data.
    fn means(&self, values: Vec<f32>) -> Vec<f32>;
    /// The same for depths (m) on the grid's `ground`, so that a level lake is level on the cells' own `bed`.
    fn depths(&self, depths: Vec<f32>, ground: Beds, bed: Beds) -> Vec<f32>;
}

impl Face {
    /// On a grid of this `width`. Ids sort in the same order as faces.
    pub fn id(self, width: usize) -> FaceId {
        FaceId((2 * self.row + self.axis as usize) * (width + 1) + self.column)
    }

    pub fn of(FaceId(id): FaceId, width: usize) -> Self {
        let line = id / (width + 1);
        Self { row: line / 2, axis: [Axis::X, Axis::Y][line % 2], column: id % (width + 1) }
    }
}

impl Cells for Grid {
    fn count(&self) -> usize {
        self.cells()
    }

    fn sides(&self) -> usize {
        4
    }

    fn centre(&self, cell: usize) -> Point {
        Grid::centre(self, cell)
    }

    fn area(&self, _: usize) -> f64 {
        self.cell_area()
    }

    fn size(&self, _: usize) -> f64 {
        self.cell_size
    }

    fn across(&self, cell: usize, side: usize) -> (FaceId, Option<usize>) {
        let (face, beyond) = self.around(cell)[side];
        (face.id(self.width), beyond)
    }

    fn pair(&self, face: FaceId) -> [Option<usize>; 2] {
        self.beside(Face::of(face, self.width))
    }

    fn face_geometry(&self, face: FaceId) -> FaceGeometry {
        let face = Face::of(face, self.width);
        let (normal, tangent) = if face.axis == Axis::X { ([1.0, 0.0], [0.0, 1.0]) } else { ([0.0, 1.0], [1.0, 0.0]) };
        FaceGeometry { middle: self.midpoint(face), length: self.cell_size, normal, tangent }
    }

    fn at(&self, point: Point) -> Option<usize> {
        self.cell_at(point)
    }

    fn inside(&self, polygon: &[Point]) -> Vec<usize> {
        self.cells_inside(polygon)
    }

    fn within(&self, centre: Point, radius: f64) -> Vec<usize> {
        self.cells_within(centre, radius)
    }

    fn cuts(&self, line: &[Point]) -> Vec<FaceCrossing> {
        let all = self.crossings(line).into_iter();
        all.map(|at| FaceCrossing { face: at.face.id(self.width), chainage: at.chainage, alignment: at.alignment })
            .collect()
    }

    fn exit(&self, cell: usize, towards: Point) -> Option<usize> {
        let centre = Grid::centre(self, cell);
        let offset = [0, 1].map(|axis| towards[axis] - centre[axis]);
        let axis = usize::from(offset[1].abs() > offset[0].abs());
        (self.cell_at(towards) != Some(cell)).then_some(2 * axis + usize::from(offset[axis] > 0.0))
    }

    fn on_edge(&self, edge: usize) -> Vec<(usize, usize)> {
        let (width, height) = (self.width, self.height);
        let (first, stride, count) =
            [(0, width, height), (width - 1, width, height), (width * (height - 1), 1, width), (0, 1, width)][edge];
        (0..count).map(|step| (first + step * stride, edge)).collect()
    }

    fn near_outline(&self, line: &[Point], reach: f64) -> Vec<usize> {
        let ends = line.iter().flat_map(|&point| self.cells_within(point, reach + self.cell_size));
        let along = self.crossings(line).into_iter().map(|crossing| self.midpoint(crossing.face));
        let mut cells: Vec<_> =
            along.flat_map(|point| self.cells_within(point, reach + 2.0 * self.cell_size)).chain(ends).collect();
        // A line just outside the grid crosses none of its faces.
        cells.extend((0..4).flat_map(|edge| self.on_edge(edge)).map(|(cell, _)| cell));
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    fn inland(&self, cell: usize, side: usize, bed: Beds) -> (Option<usize>, f32) {
        let inwards = |cell: usize| self.around(cell)[side ^ 1].1.filter(|&next| !bed(next).is_nan());
        // The gentler of the last two steps, so that a wall or kerb is not mistaken for the general slope.
        let beds = inwards(cell).and_then(|inner| Some((bed(inner), bed(inwards(inner)?))));
        (inwards(cell), beds.map_or(0.0, |(near, far)| minmod(near - bed(cell), far - near)))
    }

    fn is_on_hole(&self, _: FaceId) -> bool {
        false
    }

    fn under(&self, cell: usize) -> usize {
        cell
    }

    fn over(&self, grid_cell: usize) -> Option<usize> {
        Some(grid_cell)
    }

    fn on_grid(&self, face: FaceId) -> Vec<FaceId> {
        vec![face]
    }

    fn means(&self, values: Vec<f32>) -> Vec<f32> {
        values
    }

    fn depths(&self, depths: Vec<f32>, _: Beds, _: Beds) -> Vec<f32> {
        depths
    }
}

/// Whichever is nearer zero, or zero if their signs differ.
pub(super) fn minmod(a: f64, b: f64) -> f32 {
    a.min(b).max(a.max(b).min(0.0)) as f32
}
