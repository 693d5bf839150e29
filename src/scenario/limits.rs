//! How large a scenario's values and lists may be. These limits are all our own.

use super::Scenario;
use crate::{Code, Error, Result};

/// The most storage cells in a network.
pub const MAX_STORAGE_CELLS: usize = 20_000;

/// The values that a setting may take: wide enough for any real flood, and narrow enough to catch a wrong unit.
#[derive(Debug, Clone, Copy)]
pub struct Limits(pub f64, pub f64, pub &'static str);

impl Limits {
    pub const LEVEL: Self = Self(-12_000.0, 12_000.0, "m");
    pub const DEPTH: Self = Self(0.0, 12_000.0, "m");
    pub const LENGTH: Self = Self(0.0, 1e7, "m");
    pub const WIDTH: Self = Self(1e-4, 1e7, "m");
    pub const COORDINATE: Self = Self(-1e9, 1e9, "m");
    pub const TIME: Self = Self(0.0, 1e9, "s");
    pub const SPAN: Self = Self(1e-6, 1e9, "s");
    pub const SPEED: Self = Self(-200.0, 200.0, "m/s");
    pub const RAIN: Self = Self(0.0, 100_000.0, "mm/h");
    pub const DISCHARGE: Self = Self(0.0, 1e8, "m³/s");
    pub const CODE: Self = Self(0.0, 65_535.0, "");
    pub const MONEY: Self = Self(0.0, 1e15, "");
    pub const MANNING: Self = Self(0.0, 2.0, "s/m^(1/3)");

    pub(crate) fn complaint(self, value: f64) -> Option<String> {
        let Self(least, most, unit) = self;
        if (least..=most).contains(&value) {
            return None;
        }
        let shown = if value.abs() < 1e15 && (value == 0.0 || value.abs() > 1e-9) {
            (value as f32).to_string()
        } else {
            format!("{value:.1e}")
        };
        if unit == Self::MANNING.2 && (5.0..=200.0).contains(&value) {
            Some(format!(
                "{shown} looks like Strickler's coefficient. Give Manning's n, which is 1/{shown} = {:.4}.",
                1.0 / value
            ))
        } else {
            Some(format!(
                "{shown} is out of range. Give a value from {least} to {}.",
                format!("{most} {unit}").trim_end()
            ))
        }
    }
}

/// Refuses lists so long that setting up, or each step, would seem to hang.
pub(crate) fn check_lists(scenario: &Scenario) -> Result<()> {
    let Scenario { rain, initial, land_use, output, evacuation, mesh, .. } = scenario;
    let lists = [
        ("building", scenario.building.len(), 100_000),
        ("land_use.area", land_use.as_ref().map_or(0, |land_use| land_use.area.len()), 100_000),
        ("earthwork", scenario.earthwork.len(), 10_000),
        ("levee", scenario.levee.len(), 10_000),
        ("dam", scenario.dam.len(), 10_000),
        ("gauge", scenario.gauge.len(), 10_000),
        ("inflow", scenario.inflow.len(), 1000),
        ("boundary", scenario.boundary.len(), 1000),
        ("breach", scenario.breach.len(), 1000),
        ("gate", scenario.gate.len(), 1000),
        ("pump", scenario.pump.len(), 1000),
        ("culvert", scenario.culvert.len(), 10_000),
        ("bridge", scenario.bridge.len(), 1000),
        ("cell", scenario.cell.len(), MAX_STORAGE_CELLS),
        ("link", scenario.link.len(), 3 * MAX_STORAGE_CELLS),
        ("inlet", scenario.inlet.len(), 10_000),
        ("profile", scenario.profile.len(), 100),
        ("section", scenario.section.len(), 1000),
        ("force", scenario.force.len(), 1000),
        ("object", scenario.object.len(), 1000),
        ("pollutant", scenario.pollutant.len(), 8),
        ("spill", scenario.spill.len(), 1000),
        ("tank", scenario.tank.len(), 1000),
        ("criterion", scenario.criterion.len(), 100),
        ("exposure", scenario.exposure.len(), 20),
        ("damage_curve", scenario.damage_curve.len(), 100),
        ("evacuation.road", evacuation.as_ref().map_or(0, |plan| plan.road.len()), 100_000),
        ("evacuation.refuge", evacuation.as_ref().map_or(0, |plan| plan.refuge.len()), 1000),
        ("evacuation.start", evacuation.as_ref().map_or(0, |plan| plan.start.len()), 100),
        ("mesh.zone", mesh.as_ref().map_or(0, |mesh| mesh.zone.len()), 1000),
        ("mesh.breakline", mesh.as_ref().map_or(0, |mesh| mesh.breakline.len()), 100_000),
        ("rain.zone", rain.as_ref().map_or(0, |rain| rain.zone.len()), 1000),
        ("initial.water", initial.as_ref().map_or(0, |initial| initial.water.len()), 1000),
        ("output.snapshots", output.as_ref().map_or(0, |output| output.snapshots.len()), 1000),
    ];
    match lists.into_iter().find(|(_, count, most)| count > most) {
        Some((key, count, most)) => {
            let problem = format!("there are {count}, and the limit is {most}. Give fewer.");
            Err(Error::at(scenario.origin.place(key), problem).with_code(Code::TooLarge).with_value("limit", most))
        }
        None => Ok(()),
    }
}
