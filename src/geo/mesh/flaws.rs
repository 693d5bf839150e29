//! The defects of an imported mesh.

use std::fmt;

use super::Mesh;
use crate::geo::{Bounds, FaceGeometry, dot, offset};

/// Triangles that overlap by less than this share of a side only touch: files round their coordinates.
const ROUNDING: f64 = 1e-3;

/// Each names triangles by their labels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Flaw {
    Flat(u64),
    Overlap([u64; 2]),
    /// So many long slivers surround this triangle that checking them for overlaps would take too long.
    Tangle(u64),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Flat(label) => write!(f, "element {label} has no area: its corners lie on one line. Remove it."),
            Self::Overlap([a, b]) => {
                write!(f, "elements {} and {} overlap. Remove one, or move their nodes.", a.min(b), a.max(b))
            }
            Self::Tangle(label) => write!(f, "element {label} lies among too many slivers. Make the mesh again."),
        }
    }
}

impl Mesh {
    /// Whether a side of the triangle `own` has all of the `other` outside it: the separating-axis test.
    fn is_separated_from(&self, own: usize, other: usize) -> bool {
        let (points, tolerance) =
            (self.elements.points(other), ROUNDING * self.inradius(own).min(self.inradius(other)));
        (0..3).map(|side| self.face_geometry(own, side)).any(|FaceGeometry { middle, normal, .. }| {
            points.iter().all(|&point| dot(offset(middle, point), normal) > -tolerance)
        })
    }

    /// Refuses triangles that overlap. Returns the labels of those that lie against another without sharing its nodes.
    ///
    /// The number of triangles over a point changes only at the outline, so every overlap involves a triangle there.
    pub fn check(&self) -> Result<Vec<u64>, Flaw> {
        let (labels, mut unjoined, mut comparisons_left) =
            (&self.elements.labels, Vec::new(), 40 * self.count() + 1_000_000);
        for (own, side) in self.outline() {
            let Some(area) = Bounds::around(self.elements.points(own)) else { continue };
            let FaceGeometry { middle, normal, length, .. } = self.face_geometry(own, side);
            let (mut overlap, mut touches_another) = (None, false);
            let beyond = [0, 1].map(|axis| middle[axis] + (ROUNDING * length).max(1e-5) * normal[axis]);
            self.search(&|bounds| bounds.meets(area.widened(ROUNDING * length)), |other| {
                comparisons_left = comparisons_left.saturating_sub(1);
                if other != own && overlap.is_none() {
                    overlap =
                        (!self.is_separated_from(own, other) && !self.is_separated_from(other, own)).then_some(other);
                    touches_another |= self.exit(other, beyond).is_none();
                }
            });
            if let Some(other) = overlap {
                return Err(Flaw::Overlap([labels[own], labels[other]]));
            }
            if comparisons_left == 0 {
                return Err(Flaw::Tangle(labels[own]));
            }
            unjoined.extend(touches_another.then_some(labels[own]));
        }
        unjoined.sort_unstable();
        Ok(unjoined)
    }
}
