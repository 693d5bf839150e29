//! What a scenario puts on the map, in the order in which it is drawn.

use serde::Serialize;

use super::site::Item;
use super::{Model, Phrase};
use crate::geo::Point;
use crate::scenario::{Edge, Plain, standing};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    Point,
    Line,
    Polygon,
}

pub struct Drawing {
    /// Such as "levee".
    pub kind: &'static str,
    pub name: String,
    /// Its place in the model's list of that kind.
    pub index: usize,
    pub shape: Shape,
    pub points: Vec<Point>,
    /// A description, for a kind whose state does not depend on the water.
    pub note: Phrase,
    /// It is a building that does not stand at this time.
    pub absent: bool,
}

type Outline<'a> = (Shape, &'a [Point]);

fn point_or_polygon<'a>(at: &'a Option<Point>, polygon: &'a Option<Vec<Point>>) -> Outline<'a> {
    polygon.as_ref().map_or((Shape::Point, at.as_slice()), |polygon| (Shape::Polygon, polygon))
}

#[derive(Default)]
struct List(Vec<Drawing>);

impl List {
    /// Returns the new drawing's note, which is empty.
    fn add(&mut self, kind: &'static str, index: usize, name: &str, (shape, points): Outline) -> &mut Phrase {
        let (name, points) = (name.into(), points.to_vec());
        self.0.push(Drawing { kind, name, index, shape, points, note: Phrase::default(), absent: false });
        let last = self.0.len() - 1;
        &mut self.0[last].note
    }

    /// For an entry of the scenario's list that is called after its kind.
    fn entry(&mut self, kind: &'static str, index: usize, name: &Option<String>, outline: Outline) -> &mut Phrase {
        let list = if kind == "land_use" { "land_use.area" } else { kind };
        self.add(kind, index, &Item::new(list, index, name).name, outline)
    }
}

impl Model {
    /// What stands at `time` (s). Buildings are always listed, to keep the order of their rows.
    pub fn drawings(&self, time: f64) -> Vec<Drawing> {
        let mut list = List::default();
        self.draw_areas(&mut list, time);
        self.draw_flows(&mut list, time);
        self.draw_structures(&mut list, time);
        self.draw_network(&mut list);
        self.draw_instruments(&mut list);
        list.0
    }

    fn draw_areas(&self, list: &mut List, time: f64) {
        let scenario = &self.origin.expanded;
        for (index, area) in scenario.land_use.iter().flat_map(|land_use| &land_use.area).enumerate() {
            *list.entry("land_use", index, &area.name, (Shape::Polygon, &area.polygon)) =
                area.class.as_deref().unwrap_or_default().into();
        }
        for (index, zone) in scenario.rain.iter().flat_map(|rain| standing(&rain.zone, time)) {
            if let Some(polygon) = &zone.polygon {
                list.entry("rain_zone", index, &zone.name, (Shape::Polygon, polygon));
            }
        }
        for (index, water) in scenario.initial.iter().flat_map(|initial| &initial.water).enumerate() {
            *list.entry("initial_water", index, &water.name, point_or_polygon(&water.at, &water.polygon)) =
                Phrase::words("filled to ") + Phrase::metres(water.level) + " at the start";
        }
        for (index, work) in standing(&scenario.earthwork, time) {
            let note = match (work.level, work.raise) {
                (Some(level), _) => Phrase::words("levelled at ") + Phrase::metres(level),
                (_, Some(raise)) => {
                    Phrase::words(if raise < 0.0 { "lowered by " } else { "raised by " }) + Phrase::metres(raise.abs())
                }
                _ => Phrase::words(format!("roughness n = {}", work.manning.unwrap_or_default())),
            };
            *list.entry("earthwork", index, &work.name, (Shape::Polygon, &work.polygon)) = note;
        }
        if let Some(mesh) = scenario.mesh.as_ref().filter(|_| self.mesh.is_some()) {
            for (index, zone) in mesh.zone.iter().enumerate() {
                *list.entry("mesh_zone", index, &zone.name, (Shape::Polygon, &zone.polygon)) =
                    zone.size.map_or(Phrase::default(), |size| Phrase::words("sides of ") + Phrase::metres(size));
            }
            for (index, given) in mesh.breakline.iter().enumerate() {
                list.entry("breakline", index, &given.name, (Shape::Line, &given.line));
            }
        }
        for (index, (given, building)) in scenario.building.iter().zip(&self.receptors.buildings).enumerate() {
            let absent = !building.window.holds(time);
            *list.add("building", index, &building.name, (Shape::Polygon, &given.polygon)) = match given.manning {
                _ if absent => "not standing".into(),
                Some(manning) => Phrase::words(format!("roughness n = {manning}")),
                None => "a solid block".into(),
            };
            let last = list.0.len() - 1;
            list.0[last].absent = absent;
        }
    }

    fn draw_flows(&self, list: &mut List, time: f64) {
        let (scenario, grid) = (&self.origin.expanded, &self.grid);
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
                list.add("boundary", 0, &name, (Shape::Line, &line));
            }
        }
        for (index, given) in standing(&scenario.boundary, time) {
            list.entry("boundary", index, &given.name, (Shape::Line, given.line.as_deref().unwrap_or_default()));
        }
        for (index, inflow) in standing(&scenario.inflow, time) {
            let outline =
                inflow.line.as_deref().map_or((Shape::Point, inflow.at.as_slice()), |line| (Shape::Line, line));
            list.entry("inflow", index, &inflow.name, outline);
        }
    }

    fn draw_structures(&self, list: &mut List, time: f64) {
        let (scenario, structures) = (&self.origin.expanded, self.structures.at(time));
        for (kind, levees) in [("levee", &scenario.levee), ("dam", &scenario.dam)] {
            for (index, levee) in standing(levees, time) {
                let height = Phrase::metres(levee.height.unwrap_or(0.0)) + " high";
                let note = levee.crest.map_or(height, |crest| Phrase::words("crest at ") + Phrase::metres(crest));
                *list.entry(kind, index, &levee.name, (Shape::Line, &levee.line)) =
                    if levee.erodible == Some(true) { Phrase::words("erodible; at first ") + note } else { note };
            }
        }
        for (index, breach) in structures.barriers.breaches.iter().enumerate() {
            list.add("breach", index, &breach.name, (Shape::Point, &[scenario.breach[breach.index].at]));
        }
        for (index, spill) in self.transport.iter().flat_map(|transport| &transport.spills).enumerate() {
            list.add(spill.kind, index, &spill.name, (Shape::Point, &[spill.at]));
        }
        for (index, gate) in structures.barriers.gates.iter().enumerate() {
            list.add("gate", index, &gate.name, (Shape::Point, &[scenario.gate[gate.index].at]));
        }
        for (index, pump) in structures.pumps.iter().enumerate() {
            match &scenario.pump[pump.index] {
                &crate::scenario::Pump { from, to: Some(to), .. } => {
                    list.add("pump", index, &pump.name, (Shape::Line, &[from, to]))
                }
                given => list.add("pump", index, &pump.name, (Shape::Point, &[given.from])),
            };
        }
        for (index, profile) in self.profiles.iter().enumerate() {
            list.add("profile", index, &profile.name, (Shape::Line, &profile.line));
        }
        for (index, given) in scenario.bridge.iter().enumerate() {
            list.entry("bridge", index, &given.name, (Shape::Line, &given.line));
        }
    }

    fn draw_network(&self, list: &mut List) {
        let Some(network) = &self.network else { return };
        for (index, link) in network.labels.iter().enumerate().filter(|(_, link)| !link.list.is_empty()) {
            let outline =
                if link.list == "inlet" { (Shape::Point, &link.points[..1]) } else { (Shape::Line, &link.points[..]) };
            list.add(link.list, index, &link.name, outline);
        }
        for (index, node) in network.nodes.iter().enumerate() {
            match node.entry.map(|entry| &self.origin.expanded.cell[entry]) {
                Some(given) if given.at.is_some() => list.add("cell", index, &node.name, (Shape::Point, &[node.at])),
                Some(given) => list.add("cell", index, &node.name, (Shape::Polygon, &given.polygon)),
                None => continue,
            };
        }
    }

    fn draw_instruments(&self, list: &mut List) {
        let scenario = &self.origin.expanded;
        for (index, structure) in self.receptors.loaded.iter().enumerate() {
            list.add("force", index, &structure.name, (structure.shape, &structure.points));
        }
        if let Some(plan) = &scenario.evacuation {
            for (index, road) in plan.road.iter().enumerate() {
                list.entry("road", index, &road.name, (Shape::Line, &road.line));
            }
            for (index, refuge) in plan.refuge.iter().enumerate() {
                list.entry("refuge", index, &refuge.name, point_or_polygon(&refuge.at, &refuge.polygon));
            }
            for (index, start) in plan.start.iter().enumerate() {
                list.entry("start", index, &start.name, (Shape::Point, &[start.at]));
            }
        }
        for (index, given) in scenario.section.iter().enumerate() {
            list.entry("section", index, &given.name, (Shape::Line, &given.line));
        }
        for (index, given) in scenario.gauge.iter().enumerate() {
            list.entry("gauge", index, &given.name, (Shape::Point, given.at.as_slice()));
        }
    }
}
