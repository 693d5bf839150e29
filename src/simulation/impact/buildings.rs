//! Each building, judged by the water at its walls.

use serde::{Deserialize, Serialize};

use super::Setting;
use super::exposure::{Curve, Curves};
use super::forces::FLAT_DRAG;
use super::walls::Walls;
use crate::Result;
use crate::geo::{Bounds, Point};
use crate::hazard::damage::interpolate;
use crate::hazard::{self, property};
use crate::scenario::{Limits, Timed, Window};
use crate::simulation::Simulation;
use crate::simulation::ground::DEFAULT_HEIGHT;
use crate::simulation::site::Item;
use crate::solver::Solver;

/// The worst that a building has met so far.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct BuildingRow {
    pub building: String,
    pub at: Point,
    pub depth_m: f32,
    pub speed_m_s: f32,
    /// By the criteria `building` and `collapse`. The classes are absent while it is dry.
    pub hazard: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub collapse: Option<String>,
    /// Whether the water has been beyond the range of the criterion `building`.
    pub beyond_range: bool,
    pub force_n: f32,
    pub moment_n_m: f32,
    /// Money, if it has a value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub damage: Option<f64>,
}

/// Depth, speed, damage, class of collapse, force and moment.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Worst([f32; 6]);

pub struct Building {
    pub window: Window,
    walls: Walls,
    worth: Option<(f64, Curve)>,
}

pub fn buildings(setting: &Setting, curves: &Curves) -> Result<Vec<Building>> {
    let inputs = setting.site.inputs;
    let each = inputs.scenario.building.iter().enumerate().map(|(index, given)| {
        let item = Item::new("building", index, &None);
        let value = inputs.optional(&item.key("value"), given.value, Limits::MONEY)?;
        let walls = Walls::new(setting, &given.polygon, true, given.height.unwrap_or(DEFAULT_HEIGHT), FLAT_DRAG);
        Ok(Building {
            window: given.window(),
            walls,
            worth: value.zip(curves.find(inputs, &item, value.is_some(), &given.curve)?),
        })
    });
    each.collect()
}

impl Building {
    /// Water no deeper than `least` (m) does nothing.
    pub fn judge(&self, solver: &Solver, least: f32, Worst(worst): &mut Worst) {
        let mut raise = |place: usize, value: f32| worst[place] = worst[place].max(value);
        let load = self.walls.load(solver, least, |depth, speed| {
            let now = [depth, speed, property::building_damage(depth, speed), property::collapse_class(depth, speed)];
            now.into_iter().enumerate().for_each(|(place, value)| raise(place, value));
        });
        raise(4, load.total as f32);
        raise(5, load.moment as f32);
    }
}

impl Simulation {
    /// In the order of the scenario's buildings.
    pub fn building_rows(&self) -> Vec<BuildingRow> {
        let [by_damage, by_collapse] = ["building", "collapse"].map(|name| hazard::find_exactly(&self.criteria, name));
        let each = self.placed.building.iter().zip(&self.impact.buildings).enumerate();
        let row = each.map(|(index, (given, building))| {
            let Worst([depth_m, speed_m_s, hazard, collapse, force_n, moment_n_m]) =
                self.state.impact.buildings.get(index).copied().unwrap_or_default();
            let [class, collapse] = [(by_damage, hazard), (by_collapse, collapse)]
                .map(|(criterion, value)| Some(criterion?.class(value).filter(|_| depth_m > 0.0)?.name.clone()));
            let tested = by_damage.and_then(|criterion| criterion.info.tested);
            let share = |curve: &Curve| if depth_m > 0.0 { f64::from(interpolate(curve, depth_m)) } else { 0.0 };
            BuildingRow {
                building: Item::new("building", index, &given.name).name,
                at: Bounds::around(given.polygon.iter().copied()).map_or([0.0; 2], |bounds| bounds.centre()),
                depth_m,
                speed_m_s,
                hazard,
                class,
                collapse,
                beyond_range: tested.is_some_and(|tested| tested.is_exceeded(depth_m, speed_m_s)),
                force_n,
                moment_n_m,
                damage: building.worth.as_ref().map(|(value, curve)| value * share(curve)),
            }
        });
        row.collect()
    }
}
