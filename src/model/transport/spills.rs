//! Spills, and tanks that spill when the water at them passes a limit.

use crate::Result;
use crate::error::nearest;
use crate::geo::Point;
use crate::model::site::{Item, Site};
use crate::scenario::{self, Limits, Seconds};

pub enum Trigger {
    /// s
    Time(f64),
    /// Of depth (m), speed (m/s), and their product.
    Limits([Option<f64>; 3]),
}

pub struct Spill {
    pub kind: &'static str,
    pub name: String,
    pub at: Point,
    pub pollutant: usize,
    /// kg
    pub mass: f64,
    pub cells: Vec<usize>,
    pub trigger: Trigger,
    /// s
    pub duration: f64,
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
}
