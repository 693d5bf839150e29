//! Gives the faces of levees, dams and bridges their laws, from the crests and the gaps in them.

use super::breach;
use crate::model::{Barriers, Bridge, Model, Panel, StructureStates};
use crate::physics::weir::{BROAD_CRESTED, Opening};
use crate::solver::{FaceLaw, Surface};

/// For the barrier with this `index`, with its breaches and gates as they are now.
pub fn set_barrier(
    model: &Model,
    barriers: &Barriers,
    index: usize,
    states: &StructureStates,
    surface: &mut dyn Surface,
) {
    let barrier = &barriers.barriers[index];
    for panel in &barrier.panels {
        let breaches =
            barriers.breaches.iter().zip(&states.breaches).filter(|(breach, _)| breach.position.barrier == index);
        let breaches = breaches.flat_map(|(breach, state)| breach::gaps(breach, state, panel));
        let gates = barriers.gates.iter().zip(&states.gates);
        let gates =
            gates.filter(|(gate, state)| gate.position.barrier == index && state.opening > 0.0).map(|(gate, state)| {
                let share = panel.overlap(gate.position.middle, 0.5 * gate.width);
                Gap { share, sill: gate.sill, rise: 0.0, height: state.opening }
            });
        let law = law(surface, panel, barrier.coefficient, breaches.chain(gates));
        model.special_face(panel.face).into_iter().for_each(|face| surface.set_face(face, law));
    }
}

pub fn set_bridge(model: &Model, bridge: &Bridge, surface: &mut dyn Surface) {
    for panel in &bridge.panels {
        let [low, high] = panel.cells.map(|cell| surface.cell(cell));
        let (ground, level) = (f64::from(low.bed.max(high.bed)), low.level().max(high.level()));
        let gap =
            Gap { share: 1.0 - bridge.blockage, sill: ground, rise: 0.0, height: (bridge.soffit - ground).max(0.0) };
        // Water that touches nothing flows as if there were no bridge.
        let is_clear = bridge.blockage == 0.0 && level < bridge.soffit;
        let law = if is_clear { FaceLaw::Natural } else { law(surface, panel, BROAD_CRESTED, [gap].into_iter()) };
        model.special_face(panel.face).into_iter().for_each(|face| surface.set_face(face, law));
    }
}

/// A gap through part of a panel.
pub struct Gap {
    /// Of the panel.
    pub share: f64,
    /// A level, how much higher (m) the floor is at its far side, and the height (m) of the opening above it.
    pub sill: f64,
    pub rise: f64,
    pub height: f64,
}

impl Gap {
    /// Several gaps in one panel act as one, of their mean sill, rise and height.
    fn merged<'a>(gaps: impl Iterator<Item = &'a Self>, crest: f64) -> Self {
        let (mut share, mut sill, mut rise, mut height) = (0.0, 0.0, 0.0, 0.0);
        for gap in gaps {
            (share, sill, rise) = (share + gap.share, sill + gap.share * gap.sill, rise + gap.share * gap.rise);
            height += gap.share * gap.height.min(crest - gap.sill);
        }
        if share > 0.0 {
            Self { share: share.min(1.0), sill: sill / share, rise: rise / share, height: height / share }
        } else {
            Self { share, sill: crest, rise, height }
        }
    }
}

/// The law of a panel with these gaps.
fn law(surface: &dyn Surface, panel: &Panel, coefficient: f32, gaps: impl Iterator<Item = Gap>) -> FaceLaw {
    let [low, high] = panel.cells.map(|cell| f64::from(surface.cell(cell).bed));
    let (ground, gaps) = (low.max(high), gaps.filter(|gap| gap.share > 0.0).collect::<Vec<_>>());
    let [level, slope] =
        [false, true].map(|slopes| Gap::merged(gaps.iter().filter(|gap| (gap.rise > 0.0) == slopes), panel.crest));
    let is_open_topped = level.sill + level.height >= panel.crest - 1e-6;
    // A millimetre allows for the rounding of beds.
    if panel.crest <= ground || (is_open_topped && level.share > 0.999 && level.sill <= ground + 1e-3) {
        return FaceLaw::Natural;
    }
    let above_floor = |gap: &Gap, height: f64| (gap.sill + height - gap.sill.max(ground)).max(0.0) as f32;
    let opening = |gap: &Gap, height: f64| Opening {
        share: (gap.share * panel.share) as f32,
        sill: (gap.sill - ground).max(0.0) as f32,
        rise: above_floor(gap, gap.rise),
        gap: above_floor(gap, height),
        coefficient,
    };
    // Water also spills over the top of a gate.
    let share = (1.0 - slope.share - if is_open_topped { level.share } else { 0.0 }).max(0.0);
    let crest = Gap { share, sill: panel.crest, rise: 0.0, height: f64::INFINITY };
    let level = opening(&level, if is_open_topped { f64::INFINITY } else { level.height });
    let openings = [opening(&crest, f64::INFINITY), level, opening(&slope, f64::INFINITY)];
    FaceLaw::Wall { openings, step: (high - low) as f32 }
}
