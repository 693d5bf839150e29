//! The load on a wall, a building or a tank, through time.

use serde::{Deserialize, Serialize};

use super::Setting;
use super::walls::Walls;
use crate::Result;
use crate::geo::Point;
use crate::scenario::{Force, Limits};
use crate::simulation::Shape;
use crate::simulation::gauges::distinct;
use crate::simulation::site::Item;
use crate::solver::Solver;

/// Our assumptions: the usual coefficients of a flat face and of a cylinder.
pub const FLAT_DRAG: f64 = 2.0;
const ROUND_DRAG: f64 = 1.2;
const TANK_SIDES: u32 = 64;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ForceRow {
    pub structure: String,
    pub time_s: f64,
    /// The deepest water against it.
    pub depth_m: f32,
    /// Each is the size of a sum of vectors, so the first two need not add up to the third.
    pub hydrostatic_n: f64,
    pub drag_n: f64,
    pub total_n: f64,
    /// About its foot.
    pub moment_n_m: f64,
    /// The greatest on one metre of one face.
    pub load_n_per_m: f64,
}

pub struct Structure {
    pub name: String,
    pub shape: Shape,
    pub points: Vec<Point>,
    walls: Walls,
}

pub fn structures(setting: &Setting) -> Result<Vec<Structure>> {
    let mut all: Vec<Structure> = Vec::new();
    for (index, given) in setting.site.inputs.scenario.force.iter().enumerate() {
        let item = distinct(setting.site, Item::new("force", index, &given.name), all.iter().map(|other| &other.name))?;
        all.push(Structure::new(setting, item, given)?);
    }
    Ok(all)
}

impl Structure {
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
        if walls.is_empty() {
            let problem = format!("\"{}\" has no open ground beside it. Move it on to the terrain.", item.name);
            return Err(inputs.error(&item.key(key), problem));
        }
        Ok(Self { name: item.name, shape, points, walls })
    }

    pub fn read(&self, solver: &Solver, time_s: f64) -> ForceRow {
        let load = self.walls.load(solver, solver.settings.min_depth, |_, _| {});
        ForceRow {
            structure: self.name.clone(),
            time_s,
            depth_m: load.depth,
            hydrostatic_n: load.hydrostatic,
            drag_n: load.drag,
            total_n: load.total,
            moment_n_m: load.moment,
            load_n_per_m: load.per_metre,
        }
    }
}
