//! What a scenario has put on the map, and what each thing is doing now.

mod network;

use serde::Serialize;

use super::Simulation;
use super::site::Item;
use crate::geo::Point;
use crate::scenario::{Edge, Plain, Timed, standing};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    Point,
    Line,
    Polygon,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Feature {
    pub kind: &'static str,
    pub name: String,
    pub shape: Shape,
    pub points: Vec<Point>,
    /// In plain words; may be empty.
    pub status: String,
    /// Whether it is passing water.
    pub active: bool,
    /// Whether the water stands above its crown or soffit.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub surcharged: bool,
    /// m³/s along a link, from its first point to its last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discharge: Option<f64>,
}

/// Buildings are always listed, to keep the order of their rows.
const NOT_STANDING: &str = "not standing";

/// To three figures, or to the unit.
fn figure(value: f64) -> String {
    let decimals = [100.0, 10.0, 1.0].iter().position(|&least| value.abs() >= least).unwrap_or(3);
    if value.abs() < 5e-4 { "0".to_owned() } else { format!("{value:.decimals$}") }
}

fn flow(discharge: f64) -> (String, bool) {
    (format!("{} m³/s", figure(discharge)), discharge != 0.0)
}

fn inert(status: impl Into<String>) -> (String, bool) {
    (status.into(), false)
}

/// Features in the order that they are drawn.
#[derive(Default)]
struct List(Vec<Feature>);

impl List {
    fn add(
        &mut self,
        kind: &'static str,
        name: String,
        shape: Shape,
        points: &[Point],
        (status, active): (String, bool),
    ) {
        self.0.push(Feature {
            kind,
            name,
            shape,
            points: points.to_vec(),
            status,
            active,
            surcharged: false,
            discharge: None,
        });
    }

    fn mark_last(&mut self, surcharged: bool, discharge: Option<f64>) {
        self.0.last_mut().into_iter().for_each(|last| (last.surcharged, last.discharge) = (surcharged, discharge));
    }
}

fn named(list: &str, index: usize, name: &Option<String>) -> String {
    Item::new(list, index, name).name
}

fn point_or_polygon<'a>(at: &'a Option<Point>, polygon: &'a Option<Vec<Point>>) -> (Shape, &'a [Point]) {
    polygon.as_ref().map_or((Shape::Point, at.as_slice()), |polygon| (Shape::Polygon, polygon))
}

impl Simulation {
    pub fn features(&self) -> Vec<Feature> {
        let mut list = List::default();
        self.list_areas(&mut list);
        self.list_flows(&mut list);
        self.list_structures(&mut list);
        if self.drainage.is_some() || !self.placed.bridge.is_empty() || !self.placed.profile.is_empty() {
            self.list_network(&mut list);
        }
        self.list_impact(&mut list);
        for (given, section) in self.placed.section.iter().zip(&self.sections) {
            list.add(
                "section",
                section.latest.section.clone(),
                Shape::Line,
                &given.line,
                flow(section.latest.discharge_m3_s),
            );
        }
        for (given, gauge) in self.placed.gauge.iter().zip(&self.gauges) {
            let row = gauge.read(&self.solver, self.state.time);
            let status = if row.depth_m >= 0.005 { (format!("{:.2} m deep", row.depth_m), true) } else { inert("dry") };
            list.add("gauge", row.gauge, Shape::Point, given.at.as_slice(), status);
        }
        list.0
    }

    /// The entries of a list that stand now, with their indices.
    fn standing<'a, T: Timed>(&self, list: &'a [T]) -> impl Iterator<Item = (usize, &'a T)> + use<'a, T> {
        standing(list, self.state.time)
    }

    fn list_areas(&self, list: &mut List) {
        let scenario = &self.placed;
        for (index, area) in scenario.land_use.iter().flat_map(|land_use| &land_use.area).enumerate() {
            list.add(
                "land_use",
                named("land_use.area", index, &area.name),
                Shape::Polygon,
                &area.polygon,
                inert(area.class.clone().unwrap_or_default()),
            );
        }
        for (index, zone) in scenario.rain.iter().flat_map(|rain| self.standing(&rain.zone)) {
            let name = named("rain.zone", index, &zone.name);
            if let Some((polygon, rate)) = zone.polygon.as_ref().zip(self.sources.rate(&name, self.state.time)) {
                list.add("rain_zone", name, Shape::Polygon, polygon, (format!("{} mm/h", figure(rate)), rate > 0.0));
            }
        }
        for (index, water) in scenario.initial.iter().flat_map(|initial| &initial.water).enumerate() {
            let (shape, points) = point_or_polygon(&water.at, &water.polygon);
            let status = inert(format!("filled to {} m at the start", water.level));
            list.add("initial_water", named("initial.water", index, &water.name), shape, points, status);
        }
        for (index, work) in self.standing(&scenario.earthwork) {
            let status = match (work.level, work.raise, work.manning) {
                (Some(level), ..) => format!("levelled at {level} m"),
                (_, Some(raise), _) => {
                    format!("{} by {} m", if raise < 0.0 { "lowered" } else { "raised" }, raise.abs())
                }
                (.., manning) => format!("roughness n = {}", manning.unwrap_or_default()),
            };
            list.add("earthwork", named("earthwork", index, &work.name), Shape::Polygon, &work.polygon, inert(status));
        }
        if let Some(mesh) = scenario.mesh.as_ref().filter(|_| self.mesh.is_some()) {
            for (index, zone) in mesh.zone.iter().enumerate() {
                let status = zone.size.map_or(String::new(), |size| format!("sides of {size} m"));
                list.add(
                    "mesh_zone",
                    named("mesh.zone", index, &zone.name),
                    Shape::Polygon,
                    &zone.polygon,
                    inert(status),
                );
            }
            for (index, given) in mesh.breakline.iter().enumerate() {
                list.add("breakline", named("breakline", index, &given.name), Shape::Line, &given.line, inert(""));
            }
        }
        for (index, building) in scenario.building.iter().enumerate() {
            let status =
                building.manning.map_or("a solid block".to_owned(), |manning| format!("roughness n = {manning}"));
            list.add(
                "building",
                named("building", index, &building.name),
                Shape::Polygon,
                &building.polygon,
                inert(if building.window().holds(self.state.time) { status } else { NOT_STANDING.into() }),
            );
        }
    }

    fn list_impact(&self, list: &mut List) {
        for (index, structure) in self.impact.structures.iter().enumerate() {
            let (shape, now) = (structure.shape, structure.read(&self.solver, self.state.time));
            let peak = self.state.impact.force_peaks.get(index).map_or(0.0, |peak| peak.total_n);
            let [now, peak] = [now.total_n, peak].map(|force| figure(force / 1000.0));
            let status = (format!("{now} kN now, and {peak} kN at most"), now != "0");
            list.add("force", structure.name.clone(), shape, &structure.points, status);
        }
        let Some(plan) = &self.placed.evacuation else { return };
        for (index, road) in plan.road.iter().enumerate() {
            list.add("road", named("road", index, &road.name), Shape::Line, &road.line, inert(""));
        }
        for (index, refuge) in plan.refuge.iter().enumerate() {
            let (shape, points) = point_or_polygon(&refuge.at, &refuge.polygon);
            list.add("refuge", named("refuge", index, &refuge.name), shape, points, (String::new(), true));
        }
        for (index, start) in plan.start.iter().enumerate() {
            list.add("start", named("start", index, &start.name), Shape::Point, &[start.at], inert(""));
        }
    }

    fn list_flows(&self, list: &mut List) {
        let (scenario, grid) = (&self.placed, &self.grid);
        let crossing = |name: &str| match self.works.boundaries.discharge(name) {
            Some(discharge) => (
                format!("{} {}", flow(discharge.abs()).0, if discharge > 0.0 { "in" } else { "out" }),
                discharge != 0.0,
            ),
            None => inert("a wall"),
        };
        let edges = scenario.edges.clone().unwrap_or_default();
        let ([west, east], [south, north]) = ([grid.west, grid.east()], [grid.south(), grid.north]);
        for (side, own, line) in [
            ("west", &edges.west, [[west, south], [west, north]]),
            ("east", &edges.east, [[east, south], [east, north]]),
            ("south", &edges.south, [[west, south], [east, south]]),
            ("north", &edges.north, [[west, north], [east, north]]),
        ] {
            // Plain edges are the map's own outline, and need no drawing.
            if let Some(Edge::Condition(given)) = own.as_ref().or(edges.all.as_ref())
                && !matches!(given.plain, Some(Plain::Open | Plain::Wall))
            {
                let name = given.name.clone().unwrap_or_else(|| format!("{side} edge"));
                list.add("boundary", name.clone(), Shape::Line, &line, crossing(&name));
            }
        }
        for (index, given) in self.standing(&scenario.boundary) {
            let name = named("boundary", index, &given.name);
            list.add("boundary", name.clone(), Shape::Line, given.line.as_deref().unwrap_or_default(), crossing(&name));
        }
        for (index, inflow) in self.standing(&scenario.inflow) {
            let name = named("inflow", index, &inflow.name);
            let discharge =
                self.sources.rate(&name, self.state.time).or(self.works.boundaries.discharge(&name)).unwrap_or(0.0);
            let (shape, points) =
                inflow.line.as_ref().map_or((Shape::Point, inflow.at.as_slice()), |line| (Shape::Line, line));
            list.add("inflow", name, shape, points, flow(discharge));
        }
    }

    fn list_structures(&self, list: &mut List) {
        let scenario = &self.placed;
        for (kind, levees) in [("levee", &scenario.levee), ("dam", &scenario.dam)] {
            for (index, levee) in self.standing(levees) {
                let status = levee
                    .crest
                    .map_or(format!("{} m high", levee.height.unwrap_or(0.0)), |crest| format!("crest at {crest} m"));
                let status = if levee.erodible == Some(true) { format!("erodible; at first {status}") } else { status };
                list.add(kind, named(kind, index, &levee.name), Shape::Line, &levee.line, inert(status));
            }
        }
        for breach in &self.works.barriers.breaches {
            let status = breach.failure.map_or(inert("still holding"), |failure| {
                let (now, full) = (figure(failure.width * breach.progress), figure(failure.width));
                let size = if breach.progress < 1.0 {
                    format!("{now} m wide and growing to {full} m")
                } else {
                    format!("{full} m wide")
                };
                (format!("failed at {:.0} s; {size}", failure.start), true)
            });
            list.add("breach", breach.name.clone(), Shape::Point, &[scenario.breach[breach.index].at], status);
        }
        for (spill, release) in self.spills() {
            let status = release.start.map_or(inert(format!("holds {} kg", figure(spill.mass))), |start| {
                (format!("let go at {start:.0} s; {} of {} kg is out", figure(release.mass), figure(spill.mass)), true)
            });
            list.add(spill.kind, spill.name.clone(), Shape::Point, &[spill.at], status);
        }
        for gate in &self.works.barriers.gates {
            let status =
                if gate.opening > 0.0 { (format!("open {:.2} m", gate.opening), true) } else { inert("closed") };
            list.add("gate", gate.name.clone(), Shape::Point, &[scenario.gate[gate.index].at], status);
        }
        for pump in &self.works.pumps {
            let given = &scenario.pump[pump.index];
            let points: Vec<_> = [given.from].into_iter().chain(given.to).collect();
            let (shape, status) = (if given.to.is_some() { Shape::Line } else { Shape::Point }, flow(pump.discharge));
            list.add("pump", pump.name.clone(), shape, &points, if status.1 { status } else { inert("stopped") });
        }
    }
}
