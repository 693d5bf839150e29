//! The losses of the ground: `[losses]`, and those of a land-use class.

use super::Inputs;
use crate::Result;
use crate::physics::infiltration::{Soil, retention};
use crate::scenario::{Limits, Losses};

const MM: f64 = 1e-3;
pub const MM_PER_HOUR: f64 = MM / 3600.0;

pub fn soil(inputs: &Inputs, key: &str, given: &Losses) -> Result<Soil<f32>> {
    let (green_ampt, curve) =
        (("green_ampt", given.green_ampt.is_some()), ("curve_number", given.curve_number.is_some()));
    inputs.at_most_one(key, &[("rate", given.rate.is_some()), green_ampt, curve])?;
    inputs.at_most_one(key, &[("initial", given.initial.is_some()), curve])?;
    let number = |setting: &str, value, limits| inputs.optional(&format!("{key}.{setting}"), value, limits);
    let millimetres = Limits(0.0, 10_000.0, "mm");
    let (mut rate, mut suction) = (number("rate", given.rate, Limits::RAIN)?, 0.0);
    if let Some(soil) = &given.green_ampt {
        rate = number("green_ampt.conductivity", Some(soil.conductivity), Limits::RAIN)?;
        number("green_ampt.suction", Some(soil.suction), millimetres)?;
        number("green_ampt.deficit", Some(soil.deficit), Limits(0.0, 1.0, ""))?;
        suction = soil.suction * soil.deficit * MM;
    }
    Ok(Soil {
        initial: (number("initial", given.initial, millimetres)?.unwrap_or(0.0) * MM) as f32,
        rate: (rate.unwrap_or(0.0) * MM_PER_HOUR) as f32,
        suction: suction as f32,
        retention: number("curve_number", given.curve_number, Limits(1.0, 100.0, ""))?.map_or(0.0, retention) as f32,
    })
}
