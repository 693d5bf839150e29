//! Moves a scenario's points from the system in which they are written to the grid's metres.

use super::Inputs;
use crate::geo::{Grid, Point, Transform};
use crate::scenario::{HasPoints, Scenario};
use crate::{Code, Result};

const GRID: &str = "grid";
const TERRAIN: &str = "terrain";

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
        let mut points = Vec::new();
        scenario.collect_points(&mut points);
        let moved: Vec<_> = points.iter().map(|point| transform.onto_grid(**point, &grid.crs)).collect();
        let lands = |point: &Point| grid.cell_at(*point).is_some();
        if !points.is_empty() && !moved.iter().flatten().any(lands) {
            if self.scenario.coordinates.is_none() && points.iter().any(|point| lands(point)) {
                let problem = "the points miss the terrain in its file's own coordinates, so they are taken as the grid's \
                               metres. Write coordinates = \"grid\" at the top to confirm that.";
                self.warn(Code::Assumed, "coordinates", problem);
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
                return Err(self.error("coordinates", problem).with_code(Code::OffMap));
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
