//! Gives the faces on the terrain's outline their conditions.

use crate::formats::Series;
use crate::model::{BoundaryFace, BoundaryKind, Model, Structures};
use crate::physics::boundary::Condition;
use crate::physics::{GRAVITY, friction};
use crate::solver::{FaceLaw, Solver, Surface};

/// Ground that falls less than this towards an open edge is taken as flat: our assumption.
const LEAST_SLOPE: f32 = 1e-4;

/// A boundary's face, with the bed and the depth (m) of its cell.
struct Inside<'a> {
    face: &'a BoundaryFace,
    bed: f64,
    depth: f32,
}

fn set(surface: &mut dyn Surface, face: &BoundaryFace, condition: Condition) {
    surface.set_face(face.index, FaceLaw::Edge { condition, inside_is_low: face.inside_is_low, fall: face.fall });
}

/// Opens the faces whose condition never changes.
pub fn open(model: &Model, structures: &Structures, surface: &mut dyn Surface) {
    let open = structures.boundaries.iter().filter(|boundary| matches!(boundary.kind, BoundaryKind::Open));
    for face in open.flat_map(|boundary| &boundary.faces) {
        let (slope, roughness) =
            (face.fall / (model.grid.cell_size * face.width) as f32, surface.cell(face.cell).roughness);
        if face.still == 0.0 && slope > LEAST_SLOPE && roughness > 0.0 {
            set(surface, face, Condition::NormalFlow { slope, roughness });
        } else {
            set(surface, face, Condition::Outfall { level: face.still });
        }
    }
}

/// Sets the other faces' conditions, with `value` choosing the number from each series. Returns the longest step (s)
/// that the water outside allows, at a Courant number of one.
pub fn impose(model: &Model, structures: &Structures, solver: &mut dyn Solver, value: impl Fn(&Series) -> f64) -> f64 {
    let (cell_size, mut longest) = (model.grid.cell_size, f64::INFINITY);
    for boundary in structures.boundaries.iter().filter(|boundary| !matches!(boundary.kind, BoundaryKind::Open)) {
        let inside = boundary.faces.iter().map(|face| {
            let water = solver.surface().cell(face.cell);
            // Levels are measured from a bed that erodes as it is now.
            Inside {
                face,
                bed: if model.sediment().is_some() { water.bed.into() } else { face.bed },
                depth: water.depth,
            }
        });
        let (inside, given) = (inside.collect::<Vec<_>>(), boundary.series().map_or(0.0, &value));
        let mut each = |condition: &dyn Fn(&Inside, &dyn Surface) -> Condition| {
            for one in &inside {
                let condition = condition(one, solver.surface());
                longest = longest.min(f64::from(solver.reach(one.face.cell)) / f64::from(condition.signal_speed()));
                set(solver.surface_mut(), one.face, condition);
            }
        };
        let level = |one: &Inside| (given - one.bed) as f32;
        match &boundary.kind {
            BoundaryKind::Wall | BoundaryKind::Open => {}
            BoundaryKind::Level(_) => each(&|one, _| Condition::Level { level: level(one) }),
            BoundaryKind::Tide(_) => each(&|one, _| Condition::Wave { level: level(one), still: level(one) }),
            BoundaryKind::Wave(_) => each(&|one, _| Condition::Wave { level: level(one), still: one.face.still }),
            BoundaryKind::Discharge(_) => {
                // Shared as Chézy's law would share it under one level, so a river keeps to its channel.
                let per_width = given / cell_size;
                let level = mean_level(&inside).max(critical_level(&inside, per_width));
                let total = conveyance(&inside, level).max(f64::MIN_POSITIVE);
                let share = |one: &Inside| conveyance(std::slice::from_ref(one), level) / total / one.face.width;
                each(&|one, _| Condition::Inflow { discharge: (per_width * share(one)) as f32, skew: one.face.skew });
            }
            BoundaryKind::Rating(curve) => {
                let area = inside.iter().map(|one| f64::from(one.depth) * one.face.span()).sum::<f64>() * cell_size;
                let speed = if area > 0.0 { curve.at(mean_level(&inside)).max(0.0) / area } else { 0.0 };
                each(&|one, _| Condition::Outflow { speed: (speed * one.face.alignment) as f32 });
            }
            BoundaryKind::NormalDepth(slope) => each(&|one, surface| {
                let (roughness, depth) =
                    (surface.cell(one.face.cell).roughness, one.depth.max(model.numerics.min_depth));
                Condition::Outflow {
                    speed: friction::normal_speed(roughness, depth, *slope) * one.face.alignment as f32,
                }
            }),
        }
    }
    longest
}

/// The level (m) inside a boundary, weighted by depth so that films on the banks do not count.
fn mean_level(inside: &[Inside]) -> f64 {
    let (mut sum, mut total) = (0.0, 0.0);
    for one in inside {
        let depth = f64::from(one.depth);
        let weight = depth * depth * one.face.width;
        (sum, total) = (sum + weight * (one.bed + depth), total + weight);
    }
    if total > 0.0 { sum / total } else { f64::MIN }
}

/// The sum of depth^1.5 over the faces, under this level.
fn conveyance(inside: &[Inside], level: f64) -> f64 {
    let depths = inside.iter().map(|one| ((level - one.bed).max(0.0), one.face.span()));
    depths.map(|(depth, span)| span * depth * depth.sqrt()).sum()
}

/// The level at which critical flow would carry this sum of unit discharges (m²/s): the least that an inflow needs.
fn critical_level(inside: &[Inside], discharge: f64) -> f64 {
    let wanted = discharge / f64::from(GRAVITY).sqrt();
    let Some(lowest) = inside.iter().min_by(|a, b| a.bed.total_cmp(&b.bed)) else { return f64::MIN };
    let span = lowest.face.span();
    let (mut low, mut high) = (lowest.bed, lowest.bed + libm::cbrt(wanted * wanted / (span * span)) + 1e-9);
    for _ in 0..12 {
        let middle = 0.5 * (low + high);
        *(if conveyance(inside, middle) < wanted { &mut low } else { &mut high }) = middle;
    }
    high
}
