//! The few faces that are not plain ground: the outline, levees and gates, and faces whose flow is measured.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::geo::FaceId;
use crate::physics::boundary::Condition;
use crate::physics::flux::{Flux, Scheme, Side};
use crate::physics::weir::{self, Opening};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FaceLaw {
    /// As any other face: open between two cells of the terrain, and a wall on its outline.
    Natural,
    Edge {
        condition: Condition,
        /// Whether the terrain is on the face's low side.
        inside_is_low: bool,
        /// How far (m) the ground would fall outwards, over the face's own length.
        fall: f32,
    },
    Wall {
        /// The crest, a gap or gate in it, and a breach's sloping side. Heights are measured from the higher bed.
        openings: [Opening; 3],
        /// The height (m) of the high cell's bed above the low cell's.
        step: f32,
    },
}

impl FaceLaw {
    /// Whether water can enter a dry cell from outside.
    pub fn can_fill(&self) -> bool {
        matches!(self, Self::Edge { condition, .. } if condition.can_fill())
    }

    /// The flux, for sides whose levels are measured from their own cells' beds.
    pub fn flux(&self, scheme: Scheme, low: Side<f32>, high: Side<f32>) -> Option<Flux<f32>> {
        match *self {
            Self::Natural => None,
            Self::Wall { openings, step } => {
                let low = Side { level: low.level - step.max(0.0), ..low };
                Some(weir::flux(&openings, low, Side { level: high.level + step.min(0.0), ..high }))
            }
            Self::Edge { condition, inside_is_low: true, .. } => Some(condition.flux(scheme, low)),
            Self::Edge { condition, .. } => {
                let out = condition.flux(scheme, Side { normal: -high.normal, ..high });
                Some(Flux { mass: -out.mass, low: 0.0, high: out.low, tangential: -out.tangential })
            }
        }
    }
}

pub struct SpecialFace {
    pub face: FaceId,
    /// On the raster, its place in a stored row.
    pub(super) column: usize,
    pub law: FaceLaw,
    /// The bits of the last step's mass flux (m²/s). Atomic only so that any thread may write its own rows' faces.
    flow: AtomicU32,
}

impl SpecialFace {
    pub fn new(face: FaceId) -> Self {
        Self { face, column: 0, law: FaceLaw::Natural, flow: AtomicU32::new(0) }
    }

    pub fn record(&self, flow: f32) {
        self.flow.store(flow.to_bits(), Ordering::Relaxed);
    }

    /// m²/s, from its low side to its high.
    pub fn flow(&self) -> f32 {
        f32::from_bits(self.flow.load(Ordering::Relaxed))
    }
}
