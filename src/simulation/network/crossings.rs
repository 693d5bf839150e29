//! In the cell model, the solver's special faces become weirs and gates. So edges, levees, gates and breaches are
//! described once, for every solver.

use super::pool::Leaving;
use crate::geo::{Cells, FaceId};
use crate::physics::boundary::Condition;
use crate::physics::links::{self, G, Passage, Sill, WEIR};
use crate::physics::{GRAVITY, weir::Opening};
use crate::solver::network::{Link, Water};
use crate::solver::{Law, Solver};

/// The special faces between two cells, or between one and the outside.
pub(super) struct Crossing {
    pub link: usize,
    /// Each with its index in the solver, and a sign that is positive if the link's first cell is on its low side.
    faces: Vec<(FaceId, usize, f64)>,
    /// For each of the link's sills, its place among those.
    sills: Vec<usize>,
    /// What comes in at each, unasked (m³/s).
    inflows: Vec<f64>,
}

/// How water leaves over the outline, where the ground inside is at `bed` (m) and has this `depth` (m).
fn passage(condition: Condition, bed: f64, depth: f32) -> Option<Passage> {
    let sea = |level: f32, returns| Some(Passage::Sea { level: bed + f64::from(level), returns });
    match condition {
        Condition::Outfall { level } => sea(level, false),
        Condition::Level { level } | Condition::Wave { level, .. } => sea(level, true),
        Condition::NormalFlow { slope, roughness } => {
            Some(Passage::Uniform((GRAVITY * slope / roughness).sqrt().into()))
        }
        // The speed is for the last step's depth. Within this step, it follows the depth as uniform flow would.
        Condition::Outflow { speed } => Some(Passage::Uniform((speed / libm::cbrtf(depth * depth).max(1e-4)).into())),
        Condition::Inflow { .. } => None,
    }
}

impl Crossing {
    pub fn new(link: usize, faces: &[(FaceId, f64)], solver: &Solver) -> Self {
        let faces: Vec<_> = faces.iter().map(|&(face, sign)| (face, solver.special_index(face), sign)).collect();
        Self { link, inflows: vec![0.0; faces.len()], faces, sills: Vec::new() }
    }

    /// The link's law for the coming step, and the discharge (m³/s) that the outline brings to its first cell.
    pub fn prepare(&mut self, cells: &dyn Cells, solver: &Solver) -> (links::Law, f64) {
        let mut sills = Vec::new();
        self.sills.clear();
        for (place, &(face, index, _)) in self.faces.iter().enumerate() {
            let (pair, width) = (
                cells.pair(face).map(|cell| cell.filter(|&cell| !solver.bed(cell).is_nan())),
                cells.frame(face).length,
            );
            let crest = pair.iter().flatten().map(|&cell| solver.bed(cell)).fold(f64::MIN, f64::max);
            self.inflows[place] = 0.0;
            match (solver.law(index), pair) {
                (Law::Natural, [Some(_), Some(_)]) => sills.push(Sill { crest, width, passage: Passage::Weir(WEIR) }),
                (Law::Natural, _) => {}
                (Law::Edge { condition: Condition::Inflow { discharge, .. }, .. }, _) => {
                    self.inflows[place] = f64::from(discharge) * width;
                }
                (Law::Edge { condition, .. }, [low, high]) => {
                    let depth = low.or(high).map_or(0.0, |cell| solver.cell(cell).depth);
                    sills.extend(passage(condition, crest, depth).map(|passage| Sill { crest, width, passage }));
                }
                (Law::Wall { openings, .. }, _) => {
                    let open = openings.into_iter().filter(|opening| opening.share > 0.0 && opening.gap > 0.0);
                    sills.extend(open.map(|Opening { share, sill, rise, gap, coefficient }| Sill {
                        crest: crest + f64::from(sill + 0.5 * rise),
                        width: width * f64::from(share),
                        passage: if gap.is_finite() {
                            Passage::Gate(gap.into())
                        } else {
                            Passage::Weir(coefficient.into())
                        },
                    }));
                }
            }
            self.sills.resize(sills.len(), place);
        }
        (links::Law::Sills(sills), self.inflows.iter().sum())
    }

    /// Tells the solver what crossed each face in the last step.
    pub fn record(&self, link: &Link, water: &Water, cells: &dyn Cells, solver: &Solver, leaving: &mut [Leaving]) {
        let links::Law::Sills(sills) = &link.law else { return };
        let (levels, mut flows) = (link.ends.map(|cell| water.levels[cell]), vec![0.0; self.faces.len()]);
        sills.iter().zip(&self.sills).for_each(|(sill, &place)| flows[place] += sill.discharge(levels));
        // If the step was halved, or the cell ran dry, the last levels do not give the mean flow.
        let (missing, gross) =
            (water.flows[self.link] - flows.iter().sum::<f64>(), flows.iter().map(|flow| flow.abs()).sum::<f64>());
        for (place, (&(face, index, sign), flow)) in self.faces.iter().zip(flows).enumerate() {
            let share = if gross > 0.0 { flow.abs() / gross } else { f64::from(self.sills.first() == Some(&place)) };
            let (flow, frame) = (flow + missing * share - self.inflows[place], cells.frame(face));
            solver.record_flow(index, (sign * flow / frame.length) as f32);
            if flow == 0.0 {
                continue;
            }
            let unit_discharge = flow.abs() / frame.length;
            for (end, inside) in cells
                .pair(face)
                .into_iter()
                .enumerate()
                .filter_map(|(side, cell)| Some((side ^ usize::from(sign < 0.0), cell?)))
            {
                let depth = (levels[end] - solver.bed(inside)).max(libm::cbrt(unit_discharge * unit_discharge / G));
                leaving[link.ends[end]].add(if end == 0 { flow } else { -flow }, frame.middle, unit_discharge / depth);
            }
        }
    }
}
