//! Moves a scenario's points from the system in which they are written to the grid's metres.

use super::{End, Evacuation, Inputs, Scenario};
use crate::Result;
use crate::geo::{Grid, Point, Transform};

const GRID: &str = "grid";
const TERRAIN: &str = "terrain";

impl Scenario {
    fn points_mut(&mut self) -> Vec<&mut Point> {
        let mut points: Vec<&mut Point> = Vec::new();
        points.extend(
            self.land_use.iter_mut().flat_map(|land_use| &mut land_use.area).flat_map(|area| &mut area.polygon),
        );
        points.extend(
            self.rain.iter_mut().flat_map(|rain| &mut rain.zone).flat_map(|zone| zone.polygon.iter_mut().flatten()),
        );
        for water in self.initial.iter_mut().flat_map(|initial| &mut initial.water) {
            points.extend(water.polygon.iter_mut().flatten().chain(&mut water.at));
        }
        for inflow in &mut self.inflow {
            points.extend(inflow.line.iter_mut().flatten().chain(&mut inflow.at).chain(&mut inflow.towards));
        }
        points.extend(self.boundary.iter_mut().flat_map(|boundary| boundary.line.iter_mut().flatten()));
        points.extend(self.earthwork.iter_mut().flat_map(|work| &mut work.polygon));
        points.extend(self.building.iter_mut().flat_map(|building| &mut building.polygon));
        points.extend(self.levee.iter_mut().chain(&mut self.dam).flat_map(|levee| &mut levee.line));
        points.extend(self.breach.iter_mut().map(|breach| &mut breach.at));
        points.extend(self.gate.iter_mut().flat_map(|gate| [&mut gate.at].into_iter().chain(&mut gate.sensor)));
        points.extend(
            self.pump
                .iter_mut()
                .flat_map(|pump| [&mut pump.from].into_iter().chain(&mut pump.to).chain(&mut pump.sensor)),
        );
        points.extend(self.gauge.iter_mut().flat_map(|gauge| &mut gauge.at));
        points.extend(self.section.iter_mut().flat_map(|section| &mut section.line));
        points.extend(self.profile.iter_mut().flat_map(|profile| &mut profile.line));
        points.extend(self.bridge.iter_mut().flat_map(|bridge| &mut bridge.line));
        points.extend(self.culvert.iter_mut().flat_map(|culvert| [&mut culvert.from, &mut culvert.to]));
        points.extend(self.inlet.iter_mut().map(|inlet| &mut inlet.at));
        points.extend(self.cell.iter_mut().flat_map(|cell| cell.polygon.iter_mut().chain(&mut cell.at)));
        for end in self.link.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]) {
            if let End::Ground(point) = end {
                points.push(point);
            }
        }
        for force in &mut self.force {
            points.extend(force.line.iter_mut().chain(&mut force.polygon).flatten().chain(&mut force.at));
        }
        for object in &mut self.object {
            points.extend(object.polygon.iter_mut().flatten().chain(&mut object.at));
        }
        points.extend(self.pollutant.iter_mut().flat_map(|pollutant| pollutant.polygon.iter_mut().flatten()));
        points.extend(
            self.spill.iter_mut().map(|spill| &mut spill.at).chain(self.tank.iter_mut().map(|tank| &mut tank.at)),
        );
        if let Some(mesh) = &mut self.mesh {
            points.extend(mesh.zone.iter_mut().flat_map(|zone| &mut zone.polygon));
            points.extend(mesh.breakline.iter_mut().flat_map(|breakline| &mut breakline.line));
        }
        if let Some(Evacuation { road, refuge, start, .. }) = &mut self.evacuation {
            points.extend(road.iter_mut().flat_map(|road| &mut road.line));
            points
                .extend(refuge.iter_mut().flat_map(|refuge| refuge.polygon.iter_mut().flatten().chain(&mut refuge.at)));
            points.extend(start.iter_mut().map(|start| &mut start.at));
        }
        points
    }
}

impl Inputs<'_> {
    /// The scenario with its points in the grid's metres, and saying so if they were not.
    pub fn on_grid(&self, grid: &Grid) -> Result<Scenario> {
        let (mut scenario, own) = (self.scenario.clone(), &self.own_crs);
        let from = match self.scenario.coordinates.as_deref() {
            Some(GRID) => return Ok(scenario),
            None | Some(TERRAIN) if own.unit == 1.0 && !own.needs_reprojecting() => return Ok(scenario),
            None | Some(TERRAIN) => own.clone(),
            Some(name) => self.crs("coordinates", name)?,
        };
        let transform =
            Transform::new(&from, &grid.crs).filter(|_| grid.crs.is_given() || !from.is_given()).ok_or_else(|| {
                self.error(
                    "coordinates",
                    r#"the terrain's own system is not known. Set its crs, such as "EPSG:27700"."#,
                )
            })?;
        scenario.coordinates = Some(GRID.into());
        let points = scenario.points_mut();
        let moved: Vec<_> = points.iter().map(|point| transform.onto_grid(**point, &grid.crs)).collect();
        let lands = |point: &Point| grid.cell_at(*point).is_some();
        if !points.is_empty() && !moved.iter().flatten().any(lands) {
            if self.scenario.coordinates.is_none() && points.iter().any(|point| lands(point)) {
                let problem = "the points miss the terrain in its file's own coordinates, so they are taken as the grid's \
                               metres. Write coordinates = \"grid\" at the top to confirm that.";
                self.warn("coordinates", problem);
                return Ok(scenario);
            }
            // A line may cross the map from outside, but a lone point may not.
            let back = Transform::new(&grid.crs, &from);
            let covered =
                back.and_then(|back| grid.bounds().moved(|point| back.apply(point.map(|value| value / grid.crs.unit))));
            let lone = self
                .scenario
                .gauge
                .iter()
                .filter_map(|gauge| gauge.at)
                .chain(self.scenario.inflow.iter().filter_map(|inflow| inflow.at));
            if let Some(([x, y], covered)) = lone.into_iter().next().zip(covered) {
                let problem = format!(
                    "({x}, {y}) is off the map, which covers {covered}. Give east, then north, or name the points' system in `coordinates`."
                );
                return Err(self.error("coordinates", problem));
            }
        }
        for (point, moved) in points.into_iter().zip(moved) {
            let [x, y] = *point;
            *point = moved.ok_or_else(|| {
                self.error("coordinates", format!("({x}, {y}) is not a place in the points' system. Mend it."))
            })?;
        }
        Ok(scenario)
    }
}
