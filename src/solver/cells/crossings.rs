//! In the cell model, the special faces become weirs and gates. So edges, levees, gates and breaches are
//! described once, for every rows.

use crate::geo::Cells;
use crate::model::network::Crossing;
use crate::physics::boundary::Condition;
use crate::physics::links::{G, LinkLaw, Passage, Sill, WEIR};
use crate::physics::{GRAVITY, weir::Opening};
use crate::solver::network::Outflows;
use crate::solver::{Drainage, FaceLaw, Rows, Surface};

/// How a crossing's link is made up in this step.
#[derive(Clone, Default)]
pub struct CrossingLaw {
    /// For each of the link's sills, its place among the crossing's faces.
    sills: Vec<usize>,
    /// What an inflow boundary brings in at each face (m³/s).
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

impl CrossingLaw {
    /// The link's law for the coming step, and the discharge (m³/s) that the outline brings to its first cell.
    pub fn prepare(&mut self, given: &Crossing, cells: &dyn Cells, rows: &Rows) -> (LinkLaw, f64) {
        let mut sills = Vec::new();
        self.sills.clear();
        self.inflows.resize(given.faces.len(), 0.0);
        for (place, &(face, index, _)) in given.faces.iter().enumerate() {
            let (pair, width) = (
                cells.pair(face).map(|cell| cell.filter(|&cell| !rows.bed(cell).is_nan())),
                cells.face_geometry(face).length,
            );
            let crest = pair.iter().flatten().map(|&cell| rows.bed(cell)).fold(f64::MIN, f64::max);
            self.inflows[place] = 0.0;
            match (rows.specials[index].law, pair) {
                (FaceLaw::Natural, [Some(_), Some(_)]) => {
                    sills.push(Sill { crest, width, passage: Passage::Weir(WEIR) })
                }
                (FaceLaw::Natural, _) => {}
                (FaceLaw::Edge { condition: Condition::Inflow { discharge, .. }, .. }, _) => {
                    self.inflows[place] = f64::from(discharge) * width;
                }
                (FaceLaw::Edge { condition, .. }, [low, high]) => {
                    let depth = low.or(high).map_or(0.0, |cell| rows.cell(cell).depth);
                    sills.extend(passage(condition, crest, depth).map(|passage| Sill { crest, width, passage }));
                }
                (FaceLaw::Wall { openings, .. }, _) => {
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
        (LinkLaw::Sills(sills), self.inflows.iter().sum())
    }

    /// Notes on each face what crossed it in the last step, and adds that to the cells' `outflows`.
    pub fn record(
        &self,
        given: &Crossing,
        drainage: &Drainage,
        cells: &dyn Cells,
        rows: &Rows,
        outflows: &mut [Outflows],
    ) {
        let (link, water) = (&drainage.network.links[given.link], &drainage.state.water);
        let LinkLaw::Sills(sills) = &link.law else { return };
        let (levels, mut flows) = (link.ends.map(|cell| water.levels[cell]), vec![0.0; given.faces.len()]);
        sills.iter().zip(&self.sills).for_each(|(sill, &place)| flows[place] += sill.discharge(levels));
        // If the step was halved, or the cell ran dry, the last levels do not give the mean flow.
        let (missing, gross) =
            (water.flows[given.link] - flows.iter().sum::<f64>(), flows.iter().map(|flow| flow.abs()).sum::<f64>());
        for (place, (&(face, index, sign), flow)) in given.faces.iter().zip(flows).enumerate() {
            let share = if gross > 0.0 { flow.abs() / gross } else { f64::from(self.sills.first() == Some(&place)) };
            let (flow, frame) = (flow + missing * share - self.inflows[place], cells.face_geometry(face));
            rows.specials[index].record((sign * flow / frame.length) as f32);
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
                let depth = (levels[end] - rows.bed(inside)).max(libm::cbrt(unit_discharge * unit_discharge / G));
                outflows[link.ends[end]].add(if end == 0 { flow } else { -flow }, frame.middle, unit_discharge / depth);
            }
        }
    }
}
