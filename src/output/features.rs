//! What a scenario has put on the map, and what each thing is doing now.

use serde::Serialize;

use super::{CellRow, network};
use crate::geo::Point;
use crate::model::{Bridge, Drawing, Phrase, PhrasePart, Shape};
use crate::record::{Results, read_force, read_gauge};
use crate::solver::boundary_flows;

/// Something that the scenario puts on the map, and its present state.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Feature {
    /// @enum inflow boundary levee dam breach gate pump culvert bridge cell link inlet profile spill tank building
    /// earthwork mesh_zone breakline land_use rain_zone initial_water gauge section force road refuge start
    pub kind: &'static str,
    pub name: String,
    pub shape: Shape,
    pub points: Vec<Point>,
    /// In plain words, such as "open 0.50 m". It may be empty.
    pub status: String,
    /// The same status in parts, if it has quantities, so that they can be shown in other units.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub status_parts: Vec<PhrasePart>,
    /// It is a building that does not stand at present. Buildings are always listed, to keep the order of their rows.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub absent: bool,
    /// Whether it is passing water.
    pub active: bool,
    /// Whether the water stands above its crown or its soffit, or an inlet spills.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub surcharged: bool,
    /// m³/s along a link or a culvert, from its first point to its last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discharge: Option<f64>,
}

/// The part of a feature that changes.
#[derive(Default)]
struct Status {
    text: Phrase,
    active: bool,
    surcharged: bool,
    discharge: Option<f64>,
}

fn status(text: impl Into<Phrase>, active: bool) -> Status {
    Status { text: text.into(), active, ..Status::default() }
}

/// To three figures, or to the unit.
fn figure(value: f64) -> String {
    let decimals = [100.0, 10.0, 1.0].iter().position(|&least| value.abs() >= least).unwrap_or(3);
    if value.abs() < 5e-4 { "0".to_owned() } else { format!("{value:.decimals$}") }
}

fn quantity(value: f64, unit: &'static str) -> Phrase {
    Phrase::quantity(value, figure(value), unit)
}

/// A length (m), to the nearest centimetre.
fn length(metres: f64) -> Phrase {
    Phrase::quantity(metres, format_args!("{metres:.2}"), "m")
}

fn flow(discharge: f64, suffix: &str) -> Status {
    status(quantity(discharge, "m³/s") + suffix, discharge != 0.0)
}

fn depth(metres: f64, suffix: impl Into<Phrase>) -> Status {
    if metres >= 0.005 { status(length(metres) + " deep" + suffix, true) } else { status("dry", false) }
}

/// In the order in which they are drawn.
pub fn features(results: &Results) -> Vec<Feature> {
    let cells = network(results).cells;
    let features = results.model.drawings(results.time).into_iter().map(|drawing| {
        let Status { text, active, surcharged, discharge } = status_of(results, &drawing, &cells);
        let Drawing { kind, name, shape, points, absent, .. } = drawing;
        Feature {
            kind,
            name,
            shape,
            points,
            status: text.text(),
            status_parts: text.into_parts(),
            absent,
            active,
            surcharged,
            discharge,
        }
    });
    features.collect()
}

fn status_of(
    results: &Results,
    &Drawing { kind, ref name, index, ref note, .. }: &Drawing,
    cells: &[CellRow],
) -> Status {
    let (model, logs, states) = (results.model, &results.records.logs, results.structures);
    let (sources, structures) = (model.sources.at(results.time), model.structures.at(results.time));
    let boundary_flow = || {
        let boundary = structures.boundaries.iter().find(|boundary| boundary.name == *name)?;
        let [entering, leaving] = boundary_flows(model, boundary, results.surface);
        Some(entering + leaving)
    };
    match kind {
        "rain_zone" => {
            let rate = sources.rate(name, results.time).unwrap_or(0.0);
            status(quantity(rate, "mm/h"), rate > 0.0)
        }
        "boundary" => boundary_flow()
            .map_or(status("a wall", false), |net| flow(net.abs(), if net > 0.0 { " in" } else { " out" })),
        "inflow" => flow(sources.rate(name, results.time).or_else(boundary_flow).unwrap_or(0.0), ""),
        "breach" => states.breaches[index].failure.map_or(status("still holding", false), |failure| {
            let progress = states.breaches[index].progress;
            let (now, full) = (quantity(failure.width * progress, "m"), quantity(failure.width, "m"));
            let size = if progress < 1.0 { now + " wide and growing to " + full } else { full + " wide" };
            status(Phrase::words(format!("failed at {:.0} s; ", failure.start)) + size, true)
        }),
        "spill" | "tank" => spill(results, index).unwrap_or_default(),
        "gate" if states.gates[index].opening > 0.0 => {
            status(Phrase::words("open ") + length(states.gates[index].opening), true)
        }
        "gate" => status("closed", false),
        "pump" if states.pumps[index].discharge != 0.0 => flow(states.pumps[index].discharge, ""),
        "pump" => status("stopped", false),
        "bridge" => bridge(results, &structures.barriers.bridges[index]),
        "link" | "culvert" | "inlet" => link(results, index, kind == "inlet").unwrap_or_default(),
        "cell" => storage_cell(&cells[cells.partition_point(|cell| cell.index < index)]),
        "force" => {
            let now = read_force(results.now(), &model.receptors.loaded[index]).total_n;
            let peak = logs.force_peaks.get(index).map_or(0.0, |peak| peak.total_n);
            let [now, peak] = [now, peak].map(|force| force / 1000.0);
            status(quantity(now, "kN") + " now, and " + quantity(peak, "kN") + " at most", figure(now) != "0")
        }
        "section" => flow(logs.sections[index].discharge_m3_s, ""),
        "gauge" => depth(read_gauge(results.now(), &model.gauges[index]).depth_m.into(), ""),
        _ => status(note.clone(), kind == "refuge"),
    }
}

fn spill(results: &Results, index: usize) -> Option<Status> {
    let spill = &results.model.transport.as_ref()?.spills[index];
    let release = results.coupled.transport.as_ref()?.ledger.releases.get(&spill.name).copied().unwrap_or_default();
    Some(release.start.map_or(status(Phrase::words(format!("holds {} kg", figure(spill.mass))), false), |start| {
        let text = format!("let go at {start:.0} s; {} of {} kg is out", figure(release.mass), figure(spill.mass));
        status(Phrase::words(text), true)
    }))
}

fn bridge(results: &Results, bridge: &Bridge) -> Status {
    let beside = bridge.panels.iter().flat_map(|panel| panel.cells).map(|cell| results.surface.cell(cell));
    match beside.filter(|water| water.depth > 1e-3).map(|water| water.level() - bridge.soffit).reduce(f64::max) {
        None => status("dry", false),
        Some(height @ ..=0.0) => status(Phrase::words("the water is ") + length(-height) + " below the soffit", true),
        Some(height) => Status {
            surcharged: true,
            ..status(Phrase::words("the water is ") + length(height) + " above the soffit", true)
        },
    }
}

fn link(results: &Results, index: usize, is_inlet: bool) -> Option<Status> {
    let drainage = results.coupled.drainage.as_ref()?;
    let (discharge, fullness) = (drainage.state.water.flows[index], drainage.fullness(index));
    let (active, is_full) = (discharge.abs() >= 5e-4, fullness.is_some_and(|fullness| fullness > 1.0));
    let suffix = match fullness {
        _ if !active => String::new(),
        _ if is_inlet => if discharge > 0.0 { ", swallowed" } else { ", spilling" }.into(),
        _ if is_full => ", surcharged".into(),
        Some(fullness) => format!(", {:.0}% full", 100.0 * fullness),
        None => String::new(),
    };
    let surcharged = is_full || (is_inlet && active && discharge < 0.0);
    Some(Status { active, surcharged, discharge: Some(discharge), ..flow(discharge.abs(), &suffix) })
}

fn storage_cell(cell: &CellRow) -> Status {
    let surcharged = cell.crown_m.is_some_and(|crown| cell.level_m > crown);
    let suffix = match cell.spill_m3_s {
        5e-4.. => Phrase::words(", spilling ") + quantity(cell.spill_m3_s, "m³/s"),
        _ if surcharged => ", surcharged".into(),
        _ => Phrase::default(),
    };
    Status { surcharged, ..depth(cell.level_m - cell.bottom_m, suffix) }
}
