//! A cell's neighbours, for the passes that need them. Faces come in fours: a square's west, east, south and north, or a
//! triangle's three sides and one across which nothing happens.

use super::flows::{NORTH, SHUT_NORTH, SHUT_WEST, SOUTH, WEST, sum};
use crate::physics::lanes::Real;
use crate::physics::limiter::Limiter;
use crate::solver::mesh::{Clock, ROW_BLOCKS, Shape};
use crate::solver::strip::Strip;
use crate::solver::{BLOCK, Row};

#[derive(Clone, Copy)]
pub enum Stencil<'a> {
    Squares,
    /// With the length (m) by which gradients and diffusion are scaled. The clock knows which blocks touch.
    Triangles(&'a [Shape], f32, &'a Clock),
}

#[derive(Clone, Copy)]
enum Strips<'a> {
    Plain(&'a [Strip]),
    Flows(&'a [Row]),
}

/// One row's view of a strip for each row.
pub struct Near<'a> {
    stencil: Stencil<'a>,
    index: usize,
    all: Strips<'a>,
    /// The rows above, here and below.
    pub three: [&'a Strip; 3],
}

impl<'a> Strips<'a> {
    #[inline(always)]
    fn row(self, index: usize) -> &'a Strip {
        match self {
            Self::Plain(strips) => &strips[index],
            Self::Flows(rows) => &rows[index].flows,
        }
    }

    /// For each lane: the value at a stored place, in a plane that is so many after `first`.
    #[inline(never)]
    fn pick(self, first: usize, places: &[u32], further: &[u32], values: &mut [f32]) {
        for ((value, &place), &further) in values.iter_mut().zip(places).zip(further) {
            let (row, column) = (place as usize / (ROW_BLOCKS * BLOCK), place as usize % (ROW_BLOCKS * BLOCK));
            *value = self.row(row).get(0f32, first + further as usize / BLOCK % 3, column);
        }
    }
}

impl<'a> Stencil<'a> {
    #[inline(always)]
    fn view(self, all: Strips<'a>, index: usize) -> Near<'a> {
        Near { stencil: self, index, all, three: [all.row(index - 1), all.row(index), all.row(index + 1)] }
    }

    #[inline(always)]
    pub fn near(self, strips: &'a [Strip], index: usize) -> Near<'a> {
        self.view(Strips::Plain(strips), index)
    }

    #[inline(always)]
    pub fn flows(self, rows: &'a [Row], index: usize) -> Near<'a> {
        self.view(Strips::Flows(rows), index)
    }

    /// The depth (m) that left by each face.
    #[inline(always)]
    pub fn outwards<R: Real>(self, lanes: R, flows: &Strip, at: usize) -> [R; 4] {
        let (west, south, north) =
            (flows.get(lanes, WEST, at), flows.get(lanes, SOUTH, at), flows.get(lanes, NORTH, at));
        match self {
            Self::Squares => [-west, flows.shifted(lanes, WEST, at, 1), -south, north],
            Self::Triangles(..) => [west, south, north, lanes.zero()],
        }
    }
}

impl<'a> Near<'a> {
    #[inline(always)]
    pub fn own(&self) -> &'a Strip {
        self.three[1]
    }

    #[inline(always)]
    pub fn shape(&self, column: usize) -> Option<&'a Shape> {
        match self.stencil {
            Stencil::Squares => None,
            Stencil::Triangles(shapes, ..) => Some(&shapes[self.index * ROW_BLOCKS + column / BLOCK]),
        }
    }

    #[inline(always)]
    fn cell_size(&self) -> f32 {
        if let Stencil::Triangles(_, size, _) = self.stencil { size } else { 0.0 }
    }

    #[inline(always)]
    fn picked<R: Real>(&self, lanes: R, shape: &Shape, first: usize, at: usize, is_facing: bool) -> [R; 4] {
        let (mut found, mut values) = ([lanes.zero(); 4], [0.0; BLOCK]);
        for (found, edge) in found.iter_mut().zip(&shape.edges) {
            let further = if is_facing { &edge.slot[at..] } else { &[0; BLOCK][..] };
            self.all.pick(first, &edge.beyond[at..], further, &mut values[..R::LANES]);
            *found = lanes.load(&values);
        }
        found
    }

    /// A plane's value beyond each face.
    #[inline(always)]
    pub fn around<R: Real>(&self, lanes: R, plane: usize, column: usize) -> [R; 4] {
        match self.shape(column) {
            Some(shape) => self.picked(lanes, shape, plane, column % BLOCK, false),
            None => self.beside(lanes, [plane; 4], column),
        }
    }

    /// The neighbour's own value for each face, from a plane for each of its faces.
    #[inline(always)]
    pub fn facing<R: Real>(&self, lanes: R, first: usize, column: usize) -> [R; 4] {
        match self.shape(column) {
            Some(shape) => self.picked(lanes, shape, first, column % BLOCK, true),
            None => self.beside(lanes, [first + 1, first, first + 3, first + 2], column),
        }
    }

    #[inline(always)]
    fn beside<R: Real>(&self, lanes: R, planes: [usize; 4], column: usize) -> [R; 4] {
        let [above, own, below] = self.three;
        [
            own.shifted(lanes, planes[0], column, -1),
            own.shifted(lanes, planes[1], column, 1),
            below.get(lanes, planes[2], column),
            above.get(lanes, planes[3], column),
        ]
    }

    /// Which faces have a levee on them. This must be a view of the flows.
    #[inline(always)]
    pub fn shut<R: Real>(&self, lanes: R, column: usize) -> [R::Mask; 4] {
        let ([_, own, below], zero) = (self.three, lanes.zero());
        if let Some(shape) = self.shape(column) {
            let mut shut = [zero.at_most(zero); 4];
            for (shut, edge) in shut.iter_mut().zip(&shape.edges) {
                *shut = lanes.load(&edge.open[column % BLOCK..]).at_most(zero);
            }
            return shut;
        }
        [
            own.get(lanes, SHUT_WEST, column).above(zero),
            own.shifted(lanes, SHUT_WEST, column, 1).above(zero),
            below.get(lanes, SHUT_NORTH, column).above(zero),
            own.get(lanes, SHUT_NORTH, column).above(zero),
        ]
    }

    /// How much a value changes from the centre to each face, given its `rises` across them.
    #[inline(always)]
    pub fn at_faces<R: Real>(&self, rises: [R; 4], column: usize) -> [R; 4] {
        if let Some(shape) = self.shape(column) {
            let [a, b, c] = shape.slope(column % BLOCK, [rises[0], rises[1], rises[2]]).at_faces;
            return [a, b, c, a.zero()];
        }
        let (east, north) = (Limiter::Mc.half_slope(-rises[0], rises[1]), Limiter::Mc.half_slope(-rises[2], rises[3]));
        [-east, east, -north, north]
    }

    /// The sum over the faces of what goes `outwards` times those `changes`.
    #[inline(always)]
    pub fn drift<R: Real>(&self, outwards: [R; 4], changes: [R; 4]) -> R {
        match self.stencil {
            Stencil::Squares => (outwards[1] - outwards[0]) * changes[1] + (outwards[3] - outwards[2]) * changes[3],
            Stencil::Triangles(..) => outwards[0] * changes[0] + outwards[1] * changes[1] + outwards[2] * changes[2],
        }
    }

    /// How much it rises over `Numerics::cell_size` to the east and to the north.
    #[inline(always)]
    pub fn gradient<R: Real>(&self, rises: [R; 4], column: usize) -> [R; 2] {
        let Some(shape) = self.shape(column) else { return [(rises[1] - rises[0]) * 0.5, (rises[3] - rises[2]) * 0.5] };
        let slope = shape.slope(column % BLOCK, [rises[0], rises[1], rises[2]]);
        [slope.x * self.cell_size(), slope.y * self.cell_size()]
    }

    /// Its Laplacian, times the square of `Numerics::cell_size`.
    #[inline(always)]
    pub fn diffused<R: Real>(&self, mut rises: [R; 4], column: usize) -> R {
        let (Some(shape), at) = (self.shape(column), column % BLOCK) else { return sum(rises) };
        for (rise, edge) in rises.iter_mut().zip(&shape.edges) {
            *rise = *rise * rise.load(&edge.length[at..]) / rise.load(&edge.distance[at..]);
        }
        sum(rises) * rises[0].load(&shape.inverse_area[at..]) * (self.cell_size() * self.cell_size())
    }
}
