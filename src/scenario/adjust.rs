//! The factors of `[adjust]`.

use super::{Adjust, Scenario};

pub struct Factors {
    pub rain: f64,
    /// On all the water that enters as a discharge. Pumps and ratings stay as they are.
    pub discharge: f64,
    /// On Manning's n, of the ground and of links.
    pub roughness: f64,
}

impl Scenario {
    pub fn adjusted(&self) -> Factors {
        let Adjust { rain, discharge, roughness } = self.adjust.clone().unwrap_or_default();
        Factors { rain: rain.unwrap_or(1.0), discharge: discharge.unwrap_or(1.0), roughness: roughness.unwrap_or(1.0) }
    }
}
