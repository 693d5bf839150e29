//! A culvert passes the lesser of what its inlet lets in and what its barrel lets through (FHWA 2012, HDS-5, chapter 3).

use serde::{Deserialize, Serialize};

use super::curve::Curve;
use super::links::{G, Heads, Reach, root};
use super::section::Section;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Entrance {
    SquareEdge,
    Groove,
    GrooveProjecting,
    MetalHeadwall,
    MetalMitred,
    MetalProjecting,
    FlaredWingwalls,
    ParallelWingwalls,
}

/// K, M, c and Y of table A.1, for equations A.1 and A.3, and the entrance loss of table C.2.
type Constants = [f64; 5];

impl Entrance {
    pub fn is_metal(self) -> bool {
        matches!(self, Self::MetalHeadwall | Self::MetalMitred | Self::MetalProjecting)
    }

    /// None where HDS-5 has no such entrance for the shape.
    fn constants(self, section: Section) -> Option<Constants> {
        Some(match (section, self) {
            (Section::Round { .. }, Self::SquareEdge) => [0.0098, 2.0, 0.0398, 0.67, 0.5],
            (Section::Round { .. }, Self::Groove) => [0.0018, 2.0, 0.0292, 0.74, 0.2],
            (Section::Round { .. }, Self::GrooveProjecting) => [0.0045, 2.0, 0.0317, 0.69, 0.2],
            (Section::Round { .. }, Self::MetalHeadwall) => [0.0078, 2.0, 0.0379, 0.69, 0.5],
            (Section::Round { .. }, Self::MetalMitred) => [0.021, 1.33, 0.0463, 0.75, 0.7],
            (Section::Round { .. }, Self::MetalProjecting) => [0.034, 1.5, 0.0553, 0.54, 0.9],
            (Section::Box { .. }, Self::SquareEdge) => [0.061, 0.75, 0.04, 0.8, 0.5],
            (Section::Box { .. }, Self::FlaredWingwalls) => [0.026, 1.0, 0.0347, 0.81, 0.4],
            (Section::Box { .. }, Self::ParallelWingwalls) => [0.061, 0.75, 0.0423, 0.82, 0.7],
            _ => return None,
        })
    }
}

/// Turns Q / (A √D) from metres into the feet that the constants are for.
const UNITS: f64 = 1.811;
/// The inlet is free below the first of these values of that, and submerged above the second.
const TRANSITION: [f64; 2] = [3.5, 4.0];

#[derive(Debug, Clone, PartialEq)]
pub struct Culvert {
    pub barrel: Reach,
    constants: Constants,
    /// Ks: the headwater's rise, in heights, for a unit of slope.
    slope_factor: f64,
    /// Q / (A √D), in feet, by the headwater in heights, until the inlet is submerged.
    unsubmerged: Curve,
}

impl Culvert {
    pub fn new(barrel: Reach, entrance: Entrance) -> Option<Self> {
        let (section, height) = (barrel.section, barrel.section.height());
        let constants @ [k, m, c, y, _] = entrance.constants(section)?;
        let rows = (1..=50).map(|step| {
            let depth = height * f64::from(step) / 50.0;
            let flow = UNITS * section.critical_flow(depth) / (section.area(height) * height.sqrt());
            let energy = depth + 0.5 * section.area(depth) / section.top_width(depth);
            [energy / height + k * libm::pow(flow, m), flow]
        });
        let submerged = [c * TRANSITION[1] * TRANSITION[1] + y, TRANSITION[1]];
        let rows = rows.take_while(|&[headwater, flow]| flow <= TRANSITION[0] && headwater < submerged[0]);
        let unsubmerged = Curve([[0.0; 2]].into_iter().chain(rows).chain([submerged]).collect());
        let slope_factor = if entrance == Entrance::MetalMitred { 0.7 } else { -0.5 };
        Some(Self { barrel, constants, slope_factor, unsubmerged })
    }

    /// m³/s through one barrel.
    pub(super) fn discharge(&self, heads: Heads) -> f64 {
        self.inlet_control(heads).min(self.outlet_control(heads))
    }

    fn inlet_control(&self, Heads { depths, fall, .. }: Heads) -> f64 {
        let (section, height, [_, _, c, y, _]) = (self.barrel.section, self.barrel.section.height(), self.constants);
        // The slope's term fades out with the depth, so that the discharge is zero at zero head.
        let slope = (fall / self.barrel.length).clamp(-0.3, 0.3);
        let headwater = depths[0] / height - self.slope_factor * slope * (depths[0] / height).min(1.0);
        let flow = ((headwater - y).max(0.0) / c).sqrt();
        let flow = if flow >= TRANSITION[1] { flow } else { self.unsubmerged.at(headwater) };
        flow * section.area(height) * height.sqrt() / UNITS
    }

    fn outlet_control(&self, heads: Heads) -> f64 {
        let (Reach { section, length, manning, loss, .. }, height) = (self.barrel, self.barrel.section.height());
        // A full barrel's grade line leaves half way between the critical depth and the crown. That holds from a headwater
        // of 1.2 heights, and not below 0.75. The blend between them is ours.
        let fullness = ((heads.depths[0] / height - 0.75) / 0.45).clamp(0.0, 1.0);
        let least = heads.critical + 0.5 * fullness * (height - heads.critical);
        let heads = heads.with_tailwater(least);
        let [area, conveyance] = section.area_and_conveyance(heads.mean_depth());
        let friction = length * (manning / conveyance) * (manning / conveyance);
        root(heads.drop()) / (friction + (1.0 + self.constants[4] + loss) / (2.0 * G * area * area)).sqrt()
    }
}
