//! Design storms: a depth of rain, spread over a duration by a profile.

use serde::Serialize;

use super::{Limits, Storm};
use crate::error::nearest;
use crate::formats::{Quantity, Series};

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct StormProfile {
    pub name: &'static str,
    pub label: &'static str,
    pub source: &'static str,
    /// The only duration for which it is defined.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration_s: Option<f64>,
    /// Rows of the share of the duration, and the intensity over its mean.
    #[serde(skip)]
    shape: fn() -> Vec<[f64; 2]>,
}

/// The first is the default.
pub const STORM_PROFILES: &[StormProfile] = &[
    StormProfile {
        name: "uniform",
        label: "Steady",
        source: "One intensity throughout.",
        duration_s: None,
        shape: || vec![[0.0, 1.0], [1.0, 1.0]],
    },
    StormProfile {
        name: "triangular",
        label: "Triangular",
        source: "It rises evenly to twice its mean, and falls again. The peak at half time is our assumption.",
        duration_s: None,
        shape: || vec![[0.0, 0.0], [0.5, 2.0], [1.0, 0.0]],
    },
    StormProfile {
        name: "summer",
        label: "UK summer",
        source: "The 50% summer profile of the Flood Estimation Handbook (1999). Its coefficients are unconfirmed.",
        duration_s: None,
        shape: || centred(0.100, 0.815),
    },
    StormProfile {
        name: "winter",
        label: "UK winter",
        source: "The 75% winter profile of the Flood Estimation Handbook (1999). Its coefficients are unconfirmed.",
        duration_s: None,
        shape: || centred(0.060, 1.026),
    },
    StormProfile {
        name: "scs_type_2",
        label: "US SCS type II",
        source: "The 24-hour type II storm of the US Soil Conservation Service. Its table is unconfirmed.",
        duration_s: Some(86_400.0),
        shape: || blocks(&SCS_TYPE_2.map(|(hour, share)| [hour / 24.0, share])),
    },
];

/// Hours, and the share of the depth that has fallen by then.
#[rustfmt::skip]
const SCS_TYPE_2: [(f64, f64); 22] = [
    (0.0, 0.0), (2.0, 0.022), (4.0, 0.048), (6.0, 0.080), (7.0, 0.098), (8.0, 0.120), (8.5, 0.133), (9.0, 0.147),
    (9.5, 0.163), (9.75, 0.172), (10.0, 0.181), (10.5, 0.204), (11.0, 0.235), (11.5, 0.283), (11.75, 0.357),
    (12.0, 0.663), (12.5, 0.735), (13.0, 0.772), (13.5, 0.799), (14.0, 0.820), (16.0, 0.880), (20.0, 0.952),
];

/// A symmetric profile: the central fraction x of the duration has the fraction (1 - a^(x^b)) / (1 - a) of the depth.
fn centred(a: f64, b: f64) -> Vec<[f64; 2]> {
    // The count is our choice. It is odd, so that one block holds the peak.
    const BLOCKS: u32 = 25;
    let fallen = |time: f64| {
        let within = (1.0 - libm::pow(a, libm::pow((2.0 * time - 1.0).abs(), b))) / (1.0 - a);
        [time, 0.5 + 0.5 * within.copysign(time - 0.5)]
    };
    blocks(&(0..BLOCKS).map(|block| fallen(f64::from(block) / f64::from(BLOCKS))).collect::<Vec<_>>())
}

/// Steady rain between the points of a mass curve, and on from its last to the storm's end.
fn blocks(curve: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let ends = curve[1..].iter().chain(&[[1.0, 1.0]]);
    let block = |(&[start, before], &[end, after]): (&[f64; 2], &[f64; 2])| {
        [start, end].map(|time| [time, (after - before) / (end - start)])
    };
    curve.iter().zip(ends).flat_map(block).collect()
}

impl Storm {
    /// The rain (mm/h); or the key that is wrong, and why.
    pub(crate) fn series(&self) -> Result<Series, (&'static str, String)> {
        let (start, duration) = (self.start.unwrap_or_default().0, self.duration.0);
        for (key, value, limits) in [
            ("depth", self.depth, Limits(0.0, 20_000.0, "mm")),
            ("duration", duration, Limits(1.0, 1e9, "s")),
            ("start", start, Limits::TIME),
        ] {
            limits.complaint(value).map_or(Ok(()), |problem| Err((key, problem)))?;
        }
        let name = self.profile.as_deref().unwrap_or(STORM_PROFILES[0].name);
        let profile = STORM_PROFILES.iter().find(|profile| profile.name == name).ok_or_else(|| {
            let names: Vec<_> = STORM_PROFILES.iter().map(|profile| profile.name).collect();
            ("profile", format!("there is no such profile. {}", nearest(name, &names)))
        })?;
        if let Some(hours) = profile.duration_s.filter(|&only| only != duration).map(|only| only / 3600.0) {
            return Err(("duration", format!("the profile {name} lasts \"{hours}h\". Give that, or another profile.")));
        }
        let mean = self.depth * 3600.0 / duration;
        let rows = (profile.shape)().into_iter().map(|[time, ratio]| [start + time * duration, ratio * mean]);
        Ok(Series { rows: rows.collect(), quantity: Quantity::Rain })
    }
}
