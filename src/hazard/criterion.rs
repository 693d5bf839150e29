//! A criterion: a law, with what its user must be told of it.

use serde::Serialize;

use super::{FilledVehicle, HazardLaw, Person, Vehicle, Water};
use crate::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Group {
    People,
    Vehicles,
    Schemes,
    Losses,
}

/// What a criterion needs to know of the water's past.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Need {
    Duration,
    RiseRate,
}

/// A subject whose figures a user may change.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Body {
    Person(Person),
    Vehicle(Vehicle),
    Filled(FilledVehicle),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct ClassInfo {
    /// The value at which it begins.
    pub from: f32,
    pub name: String,
    pub label: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct Tested {
    pub depth_m: [f32; 2],
    pub speed_m_s: f32,
}

impl Tested {
    pub fn is_exceeded(&self, depth: f32, speed: f32) -> bool {
        depth > self.depth_m[1] || speed > self.speed_m_s
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct Size {
    pub height_m: f32,
    /// Along the flow.
    pub length_m: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct CriterionInfo {
    pub name: String,
    /// Such as "A child".
    pub label: String,
    /// Of its map, such as "Danger to a child".
    pub title: String,
    pub group: Group,
    pub subject: String,
    pub source: String,
    pub limits: String,
    /// Its range of validity, in words.
    pub range: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tested: Option<Tested>,
    /// A caution to show beside every result, because the subject itself is outside the range of validity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub caveat: Option<String>,
    /// From the least danger up.
    pub classes: Vec<ClassInfo>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub needs: Option<Need>,
    /// Of a person or a vehicle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Size>,
    /// Present if it can be the `like` of a criterion of your own. @enum person watertight filled
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<&'static str>,
    /// Depths (m) and their critical speeds (m/s), up to the depth limit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub curve: Vec<[f32; 2]>,
}

#[derive(Debug, Clone)]
pub struct Criterion {
    pub info: CriterionInfo,
    pub law: HazardLaw,
    pub body: Option<Body>,
}

/// Water to be rated, as a user gives it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Query {
    pub depth: f64,
    pub speed: f64,
    /// s
    pub duration: Option<f64>,
    /// m/h
    pub rise_rate: Option<f64>,
    /// Rates by speed alone, as the papers do.
    pub no_depth_limit: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Assessment {
    pub value: f32,
    /// Absent on dry ground, as is all that follows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub critical_speed_m_s: Option<f32>,
    /// Present if the criterion is used outside its tested range. Show it beside the result.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

impl Criterion {
    pub fn class(&self, value: f32) -> Option<&ClassInfo> {
        self.info.classes.iter().rfind(|class| value >= class.from)
    }

    /// Whether it rates a person or a vehicle on a scale from 0 to 1, where 1 means that they are swept away.
    pub fn can_move(&self) -> bool {
        self.info.size.is_some()
    }

    /// Whether its value is a share, from 0 to 1, that can be averaged.
    pub fn is_share(&self) -> bool {
        self.can_move() || matches!(self.law, HazardLaw::Building | HazardLaw::Crop(_) | HazardLaw::Mortality)
    }

    fn note(&self, Water { depth, speed, duration, .. }: Water) -> Option<String> {
        let is_outside =
            self.info.tested.is_some_and(|range| depth < range.depth_m[0] || range.is_exceeded(depth, speed))
                || self.info.needs == Some(Need::Duration) && duration < 86_400.0;
        let outside = is_outside.then(|| format!("This is outside the tested range. {}", self.info.range));
        let notes: Vec<_> = outside.into_iter().chain(self.info.caveat.clone()).collect();
        (!notes.is_empty()).then(|| notes.join(" "))
    }

    pub fn assess(&self, query: Query) -> Result<Assessment> {
        let checked = |name: &str, value: Option<f64>, most: f64, unit: &str| match value.unwrap_or(0.0) {
            value if (0.0..=most).contains(&value) => Ok(value as f32),
            value => Err(Error::at(name, format!("{value} is out of range. Give {unit}, from 0 to {most}."))),
        };
        let water = Water {
            depth: checked("depth", Some(query.depth), 20_000.0, "metres")?,
            speed: checked("speed", Some(query.speed), 20_000.0, "metres a second")?,
            duration: checked("duration", query.duration, 1e9, "seconds")?,
            rise_rate: checked("rise rate", query.rise_rate, 1e6, "metres an hour")?,
        };
        let missing = match self.info.needs {
            Some(Need::Duration) if query.duration.is_none() => Some(("duration", "the time under water")),
            Some(Need::RiseRate) if query.rise_rate.is_none() => Some(("rise rate", "how fast the water rose, in m/h")),
            _ => None,
        };
        if let Some((name, what)) = missing {
            return Err(Error::at(name, format!("`{}` depends on {what}. Give it.", self.info.name)));
        }
        let (value, is_wet) = (self.law.rate(water, !query.no_depth_limit), water.depth > 0.0);
        Ok(Assessment {
            value,
            class: self.class(value).filter(|_| is_wet).map(|class| class.name.clone()),
            critical_speed_m_s: self.law.critical_speed(water.depth).filter(|_| is_wet),
            note: self.note(water).filter(|_| is_wet),
        })
    }
}
