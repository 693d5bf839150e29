//! The geometry of a block of triangles, worked out once.

use bytemuck::{Pod, Zeroable};

use super::{ROW_BLOCKS, WIDTH};
use crate::geo::{Mesh, distance, offset};
use crate::physics::lanes::Real;
use crate::solver::{BLOCK, Field};

/// One side of each triangle of a block. Lengths are metres, and vectors go east and north.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Edge {
    /// Outwards.
    pub normal: [Field; 2],
    pub length: Field,
    /// From the centre to its middle.
    pub middle: [Field; 2],
    /// What a rise across it adds to the gradient, by least squares (1/m).
    pub weight: [Field; 2],
    /// To the centre beyond it.
    pub distance: Field,
    /// One where slopes may be taken across it; zero on the outline and under a levee.
    pub open: Field,
    /// Where it is not open, how far the surface is taken to rise across it.
    pub ghost_rise: Field,
    /// The stored place of the triangle beyond it; a wall's on the outline.
    pub beyond: [u32; BLOCK],
    /// The place among all sides of the one that faces it. On the outline that is itself, which makes a mirror.
    pub slot: [u32; BLOCK],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Shape {
    pub area: Field,
    pub inverse_area: Field,
    /// How far a signal may go in a step: the inradius, or a smaller neighbour's, which the step may fill.
    pub reach: Field,
    pub edges: [Edge; 3],
}

/// A gradient, and the change that it makes from the centre to each side.
#[derive(Clone, Copy)]
pub struct Slope<R> {
    pub x: R,
    pub y: R,
    pub at_faces: [R; 3],
}

/// The block that holds a triangle, and its lane there.
pub fn locate(cell: usize) -> (usize, usize) {
    let column = cell % WIDTH + 1;
    ((cell / WIDTH + 1) * ROW_BLOCKS + column / BLOCK, column % BLOCK)
}

fn slot(cell: usize, side: usize) -> u32 {
    let (block, lane) = locate(cell);
    ((3 * block + side) * BLOCK + lane) as u32
}

impl Shape {
    /// The places that hold no triangle have no area, and meet only walls.
    pub fn all(mesh: &Mesh, blocks: usize) -> Vec<Self> {
        let edge = Edge { distance: [1.0; BLOCK], ..Edge::zeroed() };
        let mut shapes = vec![Self { reach: [f32::MAX.sqrt(); BLOCK], edges: [edge; 3], ..Self::zeroed() }; blocks];
        let radii: Vec<_> = (0..mesh.count()).map(|cell| mesh.inradius(cell) as f32).collect();
        for cell in 0..mesh.count() {
            let ((block, lane), centre) = (locate(cell), mesh.elements.centre(cell));
            let (shape, area) = (&mut shapes[block], mesh.elements.area(cell));
            (shape.area[lane], shape.inverse_area[lane], shape.reach[lane]) =
                (area as f32, area.recip() as f32, radii[cell]);
            let ways = [0, 1, 2].map(|side| offset(centre, mesh.centre_beyond(cell, side)));
            // Each neighbour counts by the inverse square of its distance.
            let moment =
                |a: usize, b: usize| ways.iter().map(|way| way[a] * way[b] / (way[0] * way[0] + way[1] * way[1])).sum();
            let [xx, xy, yy]: [f64; 3] = [moment(0, 0), moment(0, 1), moment(1, 1)];
            for (side, (edge, [x, y])) in shape.edges.iter_mut().zip(ways).enumerate() {
                let (frame, twin) = (mesh.face_geometry(cell, side), mesh.twin(cell, side));
                // The least determinant keeps a sliver's weights finite.
                let scale = (xx * yy - xy * xy).max(1e-6) * (x * x + y * y);
                let weight = [(yy * x - xy * y) / scale, (xx * y - xy * x) / scale];
                for axis in 0..2 {
                    edge.normal[axis][lane] = frame.normal[axis] as f32;
                    edge.middle[axis][lane] = (frame.middle[axis] - centre[axis]) as f32;
                    edge.weight[axis][lane] = weight[axis] as f32;
                }
                (edge.length[lane], edge.distance[lane]) = (frame.length as f32, distance([0.0; 2], [x, y]) as f32);
                edge.slot[lane] = twin.map_or(slot(cell, side), |(other, facing)| slot(other, facing));
                if let Some((other, _)) = twin {
                    let (block, at) = locate(other);
                    (edge.open[lane], edge.beyond[lane]) = (1.0, (block * BLOCK + at) as u32);
                    shape.reach[lane] = shape.reach[lane].min(radii[other]);
                }
            }
        }
        shapes
    }

    /// The unlimited slope of a value with these `rises` across the sides of the triangles at `at`.
    #[inline(always)]
    pub fn slope<R: Real>(&self, at: usize, rises: [R; 3]) -> Slope<R> {
        let (lanes, [a, b, c]) = (rises[0], &self.edges);
        let mut gradient = [lanes; 2];
        for (axis, part) in gradient.iter_mut().enumerate() {
            *part = rises[0] * lanes.load(&a.weight[axis][at..])
                + rises[1] * lanes.load(&b.weight[axis][at..])
                + rises[2] * lanes.load(&c.weight[axis][at..]);
        }
        let [x, y] = gradient;
        let first = x * lanes.load(&a.middle[0][at..]) + y * lanes.load(&a.middle[1][at..]);
        let second = x * lanes.load(&b.middle[0][at..]) + y * lanes.load(&b.middle[1][at..]);
        // The centre is the mean of the three middles.
        Slope { x, y, at_faces: [first, second, -(first + second)] }
    }
}
