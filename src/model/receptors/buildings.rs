//! Each building, with its walls and its value.

use super::Setting;
use super::exposure::{Curves, DamageCurve};
use super::forces::FLAT_DRAG;
use super::walls::Walls;
use crate::Result;
use crate::geo::{Bounds, Point};
use crate::model::ground::DEFAULT_HEIGHT;
use crate::model::site::Item;
use crate::scenario::{Limits, Timed, Window};

pub struct Building {
    pub name: String,
    pub at: Point,
    pub window: Window,
    pub walls: Walls,
    /// Money, and the share of it that each depth destroys.
    pub value: Option<(f64, DamageCurve)>,
}

pub(super) fn buildings(setting: &Setting, curves: &Curves) -> Result<Vec<Building>> {
    let inputs = setting.site.inputs;
    let each = inputs.scenario.building.iter().enumerate().map(|(index, given)| {
        let item = Item::new("building", index, &given.name);
        let value = inputs.optional(&item.key("value"), given.value, Limits::MONEY)?;
        Ok(Building {
            at: Bounds::around(given.polygon.iter().copied()).map_or([0.0; 2], |bounds| bounds.centre()),
            window: given.window(),
            walls: Walls::new(setting, &given.polygon, true, given.height.unwrap_or(DEFAULT_HEIGHT), FLAT_DRAG),
            value: value.zip(curves.find(inputs, &item, value.is_some(), &given.curve)?),
            name: item.name,
        })
    });
    each.collect()
}
