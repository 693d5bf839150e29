//! Every kind of formula by which water is rated.

use super::property::{self, Crop};
use super::schemes::{Band, DangerZones, Debris, Product, class_among};
use super::{FilledVehicle, Stability, mortality};

/// What is known of the water at one place.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Water {
    /// m and m/s, at the same instant.
    pub depth: f32,
    pub speed: f32,
    /// The time (s) under water.
    pub duration: f32,
    /// m/h
    pub rise_rate: f32,
}

impl Water {
    pub fn flowing(depth: f32, speed: f32) -> Self {
        Self { depth, speed, ..Self::default() }
    }
}

#[derive(Debug, Clone)]
pub enum HazardLaw {
    Stability(Stability),
    Filled(FilledVehicle),
    Product(Product),
    Bands(Vec<Band>),
    Defra(Debris),
    Zones(Box<DangerZones>),
    Building,
    Collapse,
    Crop(Crop),
    Mortality,
}

impl HazardLaw {
    /// Zero on dry ground. `depth_limit` adds our depth term to the formulae that find no danger in still water.
    pub fn rate(&self, water: Water, depth_limit: bool) -> f32 {
        let Water { depth, speed, .. } = water;
        if depth <= 0.0 {
            return 0.0;
        }
        match self {
            Self::Stability(stability) => stability.hazard(depth, speed, depth_limit),
            Self::Filled(vehicle) => vehicle.hazard(depth, speed, depth_limit),
            Self::Product(product) => product.hazard(depth, speed),
            Self::Bands(bands) => class_among(bands, depth, speed),
            Self::Defra(debris) => debris.rating(depth, speed),
            Self::Zones(zones) => zones.class(depth, speed),
            Self::Building => property::building_damage(depth, speed),
            Self::Collapse => property::collapse_class(depth, speed),
            Self::Crop(crop) => crop.loss(depth, water.duration),
            Self::Mortality => mortality::mortality(water),
        }
    }

    /// The speed (m/s) at which water of this `depth` (m) moves a person or a vehicle.
    pub fn critical_speed(&self, depth: f32) -> Option<f32> {
        match self {
            Self::Stability(stability) => Some(stability.critical_speed(depth)),
            Self::Filled(vehicle) => Some(vehicle.critical_speed(depth)),
            Self::Product(product) => Some(product.critical_speed(depth)),
            _ => None,
        }
    }

    /// The depth (m) that is too much for a person or a vehicle, even in still water.
    pub fn deepest(&self) -> Option<f32> {
        match self {
            Self::Stability(stability) => Some(stability.depth_limit),
            Self::Filled(vehicle) => Some(vehicle.height),
            Self::Product(product) => Some(product.depth),
            _ => None,
        }
    }
}
