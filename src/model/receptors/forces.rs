//! The walls, buildings and tanks whose load is recorded.

use super::Setting;
use super::walls::Walls;
use crate::Result;
use crate::geo::Point;
use crate::model::Shape;
use crate::model::site::Item;
use crate::scenario::{Force, Limits};

/// Our assumptions: the usual coefficients of a flat face and of a cylinder.
pub const FLAT_DRAG: f64 = 2.0;
const ROUND_DRAG: f64 = 1.2;
const TANK_SIDES: u32 = 64;

pub struct LoadedStructure {
    pub name: String,
    pub shape: Shape,
    pub points: Vec<Point>,
    pub walls: Walls,
}

pub(super) fn structures(setting: &Setting) -> Result<Vec<LoadedStructure>> {
    let mut all: Vec<LoadedStructure> = Vec::new();
    for (index, given) in setting.site.inputs.scenario.force.iter().enumerate() {
        let item =
            setting.site.distinct(Item::new("force", index, &given.name), all.iter().map(|other| &other.name))?;
        all.push(LoadedStructure::new(setting, item, given)?);
    }
    Ok(all)
}

impl LoadedStructure {
    fn new(setting: &Setting, item: Item, given: &Force) -> Result<Self> {
        let (site, inputs) = (setting.site, setting.site.inputs);
        let Force { line, polygon, at, .. } = given;
        inputs.exactly_one(
            &item.key,
            &[("line", line.is_some()), ("polygon", polygon.is_some()), ("at", at.is_some())],
        )?;
        let radius = inputs.optional(&item.key("radius"), given.radius, Limits(0.01, 1000.0, "m"))?;
        let (key, shape, points, usual_drag) = match (line, polygon, at.zip(radius)) {
            _ if at.is_some() != radius.is_some() => {
                return Err(inputs.error(&item.key, "a tank needs both `at` and `radius`. Give both, or neither."));
            }
            (Some(line), ..) => site.line(&item, line).map(|()| ("line", Shape::Line, line.clone(), FLAT_DRAG))?,
            (_, _, Some(([x, y], radius))) => {
                site.cell(&item, "at", [x, y])?;
                let angles =
                    (0..TANK_SIDES).map(|side| std::f64::consts::TAU * f64::from(side) / f64::from(TANK_SIDES));
                let rim = angles.map(libm::sincos).map(|(sin, cos)| [x + radius * cos, y + radius * sin]);
                ("at", Shape::Polygon, rim.collect(), ROUND_DRAG)
            }
            (_, polygon, _) => ("polygon", Shape::Polygon, polygon.clone().unwrap_or_default(), FLAT_DRAG),
        };
        inputs.shape(&item.key(key), &points, if shape == Shape::Line { 2 } else { 3 })?;
        let height = inputs.optional(&item.key("height"), given.height, Limits(0.0, 1000.0, "m"))?;
        let drag = inputs.optional(&item.key("drag_coefficient"), given.drag_coefficient, Limits(0.0, 10.0, ""))?;
        let walls = Walls::new(
            setting,
            &points,
            shape != Shape::Line,
            height.unwrap_or(f64::INFINITY),
            drag.unwrap_or(usual_drag),
        );
        if walls.pieces.is_empty() {
            let problem = format!("\"{}\" has no open ground beside it. Move it on to the terrain.", item.name);
            return Err(inputs.error(&item.key(key), problem));
        }
        Ok(Self { name: item.name, shape, points, walls })
    }
}
