//! The cross-sections of channels and pipes.

use super::links::G;

/// Sizes are in metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Section {
    /// A trapezoid, whose sides go out by `side_slope` for each metre up.
    Open {
        width: f64,
        side_slope: f64,
    },
    Box {
        width: f64,
        height: f64,
    },
    Round {
        diameter: f64,
    },
}

impl Section {
    /// Infinite where the top is open.
    pub fn height(self) -> f64 {
        match self {
            Self::Open { .. } => f64::INFINITY,
            Self::Box { height, .. } => height,
            Self::Round { diameter } => diameter,
        }
    }

    /// The area (m²) and the wetted perimeter (m) of water of this `depth` (m).
    fn wetted(self, depth: f64) -> [f64; 2] {
        let depth = depth.max(0.0);
        match self {
            Self::Open { width, side_slope } => {
                [(width + side_slope * depth) * depth, width + 2.0 * depth * (1.0 + side_slope * side_slope).sqrt()]
            }
            Self::Box { width, height } if depth >= height => [width * height, 2.0 * (width + height)],
            Self::Box { width, .. } => [width * depth, width + 2.0 * depth],
            Self::Round { diameter } => {
                let cosine = 1.0 - 2.0 * (depth / diameter).min(1.0);
                let (angle, sine) = (libm::acos(cosine), (1.0 - cosine * cosine).sqrt());
                [0.25 * diameter * diameter * (angle - sine * cosine).max(0.0), diameter * angle]
            }
        }
    }

    pub fn area(self, depth: f64) -> f64 {
        self.wetted(depth)[0]
    }

    /// The width (m) of the surface. A pipe's is kept from closing, so that its critical flow stays finite.
    pub fn top_width(self, depth: f64) -> f64 {
        match self {
            Self::Open { width, side_slope } => width + 2.0 * side_slope * depth,
            Self::Box { width, .. } => width,
            Self::Round { diameter } => {
                let depth = depth.clamp(0.0, 0.9 * diameter);
                2.0 * (depth * (diameter - depth)).sqrt()
            }
        }
    }

    /// The area, and A R^(2/3). The second is never more than a full pipe's, so that flow never falls as the water rises.
    pub fn area_and_conveyance(self, depth: f64) -> [f64; 2] {
        let conveyance = |[area, perimeter]: [f64; 2]| {
            let radius = area / perimeter.max(f64::MIN_POSITIVE);
            area * libm::cbrt(radius * radius)
        };
        let (wetted, height) = (self.wetted(depth), self.height());
        let most = if depth > 0.5 * height && depth < height { conveyance(self.wetted(height)) } else { f64::MAX };
        [wetted[0], conveyance(wetted).min(most)]
    }

    /// The discharge (m³/s) for which this depth is critical: Q² T = g A³.
    pub fn critical_flow(self, depth: f64) -> f64 {
        let area = self.area(depth);
        area * (G * area / self.top_width(depth).max(f64::MIN_POSITIVE)).sqrt()
    }

    /// A better `guess` at the critical depth (m) of a `discharge` (m³/s). Each goes most of the way, and none overshoots
    /// far, so a link that is given one a step follows its flow without ringing.
    pub fn nearer_critical(self, guess: f64, discharge: f64) -> f64 {
        let better = |depth: f64| {
            let depth = depth.max(1e-4);
            (depth * (discharge / self.critical_flow(depth)).sqrt().sqrt()).min(self.height())
        };
        if discharge > 0.0 { better(better(guess)) } else { 0.0 }
    }
}
