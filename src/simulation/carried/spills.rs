//! Spills, and tanks that spill when the water at them passes a limit.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::error::nearest;
use crate::geo::Point;
use crate::scenario::{self, Limits, Seconds};
use crate::simulation::site::{Item, Site};
use crate::solver::Solver;

/// A spill lies where it is until there is this much water (m) to take it up: our assumption.
const LEAST_WATER: f32 = 1e-3;

/// How far a spill has gone.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Release {
    /// When it began (s).
    pub start: Option<f64>,
    /// What the water has taken up (kg).
    pub mass: f64,
}

enum Trigger {
    Time(f64),
    /// Of depth, speed, and their product.
    Limits([Option<f64>; 3]),
}

pub struct Spill {
    pub kind: &'static str,
    pub name: String,
    pub at: Point,
    pub pollutant: usize,
    /// kg
    pub mass: f64,
    cells: Vec<usize>,
    trigger: Trigger,
    /// s
    duration: f64,
}

struct Given<'a> {
    kind: &'static str,
    item: Item,
    pollutant: &'a Option<String>,
    at: Point,
    radius: Option<f64>,
    mass: f64,
    duration: Option<Seconds>,
    trigger: Trigger,
}

pub fn spills(site: &Site) -> Result<Vec<Spill>> {
    let (inputs, mut given) = (site.inputs, Vec::new());
    for (index, spill) in inputs.scenario.spill.iter().enumerate() {
        let (item, &scenario::Spill { ref pollutant, at, radius, mass, duration, .. }) =
            (Item::new("spill", index, &spill.name), spill);
        let time = inputs.optional(&item.key("time"), spill.time.map(|time| time.0), Limits::TIME)?.unwrap_or(0.0);
        given.push(Given { kind: "spill", item, pollutant, at, radius, mass, duration, trigger: Trigger::Time(time) });
    }
    for (index, tank) in inputs.scenario.tank.iter().enumerate() {
        let (item, &scenario::Tank { ref pollutant, at, radius, mass, duration, .. }) =
            (Item::new("tank", index, &tank.name), tank);
        let limits =
            [("depth", tank.depth, "m"), ("speed", tank.speed, "m/s"), ("unit_discharge", tank.unit_discharge, "m²/s")];
        for (setting, limit, unit) in limits {
            inputs.optional(&item.key(setting), limit, Limits(1e-3, 1000.0, unit))?;
        }
        if limits.iter().all(|(_, limit, _)| limit.is_none()) {
            return Err(
                inputs.error(&item.key, "nothing makes it fail. Give a `depth`, a `speed` or a `unit_discharge`.")
            );
        }
        let trigger = Trigger::Limits(limits.map(|(_, limit, _)| limit));
        given.push(Given { kind: "tank", item, pollutant, at, radius, mass, duration, trigger });
    }
    let mut spills: Vec<Spill> = Vec::new();
    for one in given {
        if spills.iter().any(|other| other.name == one.item.name) {
            return Err(inputs.error(&one.item.key("name"), "another spill or tank has this name. Give each its own."));
        }
        spills.push(Spill::new(site, one)?);
    }
    Ok(spills)
}

impl Spill {
    #[inline(never)]
    fn new(site: &Site, Given { kind, item, pollutant, at, radius, mass, duration, trigger }: Given) -> Result<Self> {
        let inputs = site.inputs;
        let names: Vec<_> = inputs.scenario.pollutant.iter().map(|pollutant| &pollutant.name).collect();
        let pollutant = match pollutant {
            _ if names.is_empty() => Err("there is nothing for it to hold. Add a [[pollutant]].".to_owned()),
            Some(name) => (names.iter().position(|&other| other == name))
                .ok_or_else(|| format!("there is no pollutant `{name}`. {}", nearest(name, &names))),
            None if names.len() == 1 => Ok(0),
            None => Err("there are several pollutants. Say which it holds.".to_owned()),
        };
        let pollutant = pollutant.map_err(|problem| inputs.error(&item.key("pollutant"), problem))?;
        let (centre, most) = (site.cell(&item, "at", at)?, Limits(0.0, 100.0 * site.grid.cell_size, "m"));
        let mut cells = site.cells.within(at, inputs.optional(&item.key("radius"), radius, most)?.unwrap_or(0.0));
        cells.retain(|&cell| cell != centre && site.is_terrain(cell));
        cells.push(centre);
        let mass = inputs.number(&item.key("mass"), mass, Limits(0.0, 1e10, "kg"))?;
        let duration =
            inputs.optional(&item.key("duration"), duration.map(|time| time.0), Limits::TIME)?.unwrap_or(0.0);
        Ok(Self { kind, name: item.name, at, pollutant, mass, cells, trigger, duration })
    }

    pub fn next_time(&self, time: f64) -> f64 {
        match self.trigger {
            Trigger::Time(start) if start > time => start,
            _ => f64::INFINITY,
        }
    }

    /// The cells that take up what is due by `time` (s), and how much their concentration (kg/m³) rises.
    pub fn release(&self, release: &mut Release, solver: &Solver, time: f64, area: f64) -> (Vec<usize>, f32) {
        if release.mass >= self.mass {
            return (Vec::new(), 0.0);
        }
        let wet: Vec<_> = self.cells.iter().copied().filter(|&cell| solver.cell(cell).depth > LEAST_WATER).collect();
        release.start = release.start.or_else(|| match self.trigger {
            Trigger::Time(start) => (time > start).then_some(start),
            Trigger::Limits(limits) => {
                let fails = wet.iter().map(|&cell| solver.cell(cell)).any(|water| {
                    let loads = [water.depth, water.speed(), water.depth * water.speed()];
                    loads
                        .into_iter()
                        .zip(limits)
                        .any(|(load, limit)| limit.is_some_and(|limit| f64::from(load) >= limit))
                });
                fails.then_some(time)
            }
        });
        let Some(start) = release.start.filter(|_| !wet.is_empty()) else { return (Vec::new(), 0.0) };
        let due = if time >= start + self.duration { self.mass } else { self.mass * (time - start) / self.duration };
        let volume =
            wet.iter().map(|&cell| f64::from(solver.cell(cell).depth) * f64::from(solver.weight(cell))).sum::<f64>()
                * area;
        (wet, ((due - std::mem::replace(&mut release.mass, due)) / volume) as f32)
    }
}
