//! The discharge between two storage cells, from their levels. Equations are numbered as in Riccardi's paper.

use super::conveyance::ConveyanceTable;
use super::culvert::Culvert;
use super::curve::Curve;
use super::section::Section;
use super::weir::{BROAD_CRESTED, lip_contraction, over_crest};

/// m/s²
pub const G: f64 = 9.81;

/// C in Q = C b H^1.5 (m^0.5/s) on a broad crest. It is μ₁ √(2g), with μ₁ = 0.385.
pub const WEIR: f64 = BROAD_CRESTED as f64;

/// The discharge coefficient of a sharp-edged orifice, or a gate.
pub const ORIFICE: f64 = 0.61;

/// A grate in a sag, as a weir (m^0.5/s) and as an orifice (FHWA 2009, HEC-22, eqs. 4-26 and 4-27).
const GRATE: [f64; 2] = [1.66, 0.67];

/// Below this difference of head (m), its root gives way to a parabola, whose slope at zero is finite. Our own figure.
const LEAST_HEAD: f64 = 2e-4;

/// The root of a difference of head (m); zero if that is negative.
pub(super) fn root(head: f64) -> f64 {
    let share = head.max(0.0) / LEAST_HEAD;
    if share < 1.0 { LEAST_HEAD.sqrt() * share * (1.5 - 0.5 * share) } else { head.sqrt() }
}

/// A length of channel or pipe.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reach {
    pub section: Section,
    /// m
    pub length: f64,
    pub manning: f64,
    /// The level (m) of its floor at each end.
    pub inverts: [f64; 2],
    /// The velocity heads that are lost at its ends and bends.
    pub loss: f64,
}

/// A level crest, or a length of the terrain's outline.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sill {
    /// m
    pub crest: f64,
    pub width: f64,
    pub passage: Passage,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Passage {
    /// A weir, with its coefficient C (m^0.5/s).
    Weir(f64),
    /// A gate, with the height (m) of its gap.
    Gate(f64),
    /// Out to water at this `level`, which may come back if it `returns`.
    Sea { level: f64, returns: bool },
    /// Out in uniform flow, which would have this speed (m/s) at a depth of 1 m.
    Uniform(f64),
}

#[derive(Debug, Clone, PartialEq)]
pub enum LinkLaw {
    /// A river or a conduit (eq. 2).
    Friction(Reach),
    /// With the change of velocity head (eq. 5).
    Inertial(Reach),
    /// Uniform flow at the first cell's depth.
    Kinematic(Reach),
    /// A sudden change of section (eq. 6).
    Loss {
        sections: [Section; 2],
        invert: f64,
        loss: f64,
    },
    /// Weirs side by side (eqs. 3 and 4).
    Sills(Vec<Sill>),
    Orifice {
        section: Section,
        invert: f64,
        coefficient: f64,
    },
    Culvert(Box<Culvert>),
    /// A grate or a manhole's mouth, at the level `rim`.
    Inlet {
        rim: f64,
        perimeter: f64,
        area: f64,
    },
    /// A curve of discharge against the first cell's level.
    Rating(Curve),
    /// m³/s, while the first cell's water is above the `intake`.
    Pump {
        intake: f64,
        discharge: f64,
    },
    Ground(ConveyanceTable),
}

/// The water at the two ends of a link, the higher first.
#[derive(Debug, Clone, Copy)]
pub(super) struct Heads {
    /// m, above each end's floor.
    pub depths: [f64; 2],
    /// How much lower (m) the second floor is.
    pub fall: f64,
    /// The least depth (m) at which the water can leave.
    pub critical: f64,
}

impl Heads {
    /// `critical` is the critical depth of the link's last flow.
    fn new(levels: [f64; 2], inverts: [f64; 2], critical: f64) -> Self {
        let (high, low) = if levels[0] >= levels[1] { (0, 1) } else { (1, 0) };
        let (depths, fall) = ([levels[high] - inverts[high], levels[low] - inverts[low]], inverts[high] - inverts[low]);
        let critical = critical.min(depths[0]).min((depths[0] + fall) * (2.0 / 3.0)).max(0.0);
        Self { depths, fall, critical }
    }

    pub fn with_tailwater(self, least: f64) -> Self {
        Self { depths: [self.depths[0], self.depths[1].max(least)], ..self }
    }

    pub fn drop(self) -> f64 {
        self.depths[0] + self.fall - self.depths[1]
    }

    /// The mean of the two, but nearer the first where the drop is large beside it. With the plain mean, a falling
    /// tailwater would choke the flow, and Newton's method would have two roots to choose from.
    pub fn mean_depth(self) -> f64 {
        let weight = (0.25 * self.depths[0] / self.drop().max(f64::MIN_POSITIVE)).min(0.5);
        self.depths[0] + weight * (self.depths[1] - self.depths[0])
    }
}

/// The flow's section in a link that has friction.
#[derive(Debug, Clone, Copy)]
pub struct Wetted {
    /// m²
    pub area: f64,
    /// Of its surface (m).
    pub width: f64,
    /// K in Q = K √S (m³/s).
    pub conveyance: f64,
    pub length: f64,
}

impl Reach {
    fn uniform(&self, Heads { depths, fall, .. }: Heads) -> f64 {
        self.section.area_and_conveyance(depths[0])[1] / self.manning * (fall.max(0.0) / self.length).sqrt()
    }

    fn discharge(&self, heads: Heads, has_inertia: bool) -> f64 {
        // Without inertia, a free fall is at the critical depth of the last flow. With it, that follows from the energy.
        let least = if has_inertia { heads.depths[0].min(heads.depths[0] + heads.fall) * 2.0 / 3.0 } else { 0.0 };
        let heads = heads.with_tailwater(heads.critical.max(least).max(0.0));
        if heads.drop() <= 0.0 {
            return 0.0;
        }
        let [area, conveyance] = self.section.area_and_conveyance(heads.mean_depth());
        let mut resistance = self.length * (self.manning / conveyance) * (self.manning / conveyance);
        resistance += self.loss / (2.0 * G * area * area);
        if has_inertia {
            // In a slowing flow the paper takes the absolute value, which passes through a pole. We let the water win back
            // at most three quarters of what friction takes.
            let [high, low] = heads.depths.map(|depth| self.section.area(depth));
            resistance += ((1.0 / (low * low) - 1.0 / (high * high)) / (2.0 * G)).max(-0.75 * resistance);
        }
        let discharge = root(heads.drop()) / resistance.sqrt();
        // A backwater cannot draw more than the upper end would carry without it.
        if heads.depths[1] > heads.depths[0] { discharge.min(self.uniform(heads)) } else { discharge }
    }
}

/// Over a crest, for each metre of it. A storage cell's water has no velocity head. The factor is μ₂ √(2g) of eq. 4.
fn weir(coefficient: f64, [head, tailwater]: [f64; 2]) -> f64 {
    over_crest(coefficient * 1.5 * 3f64.sqrt(), [head, head, tailwater], root)
}

/// The head is measured to the middle of the wet opening, or to the tailwater if that is higher.
fn orifice(section: Section, coefficient: f64, [head, tailwater]: [f64; 2]) -> f64 {
    let filled = head.clamp(0.0, section.height());
    coefficient * section.area(filled) * (2.0 * G).sqrt() * root(head - tailwater.max(0.5 * filled))
}

/// The flow from the first level to the second, by a `law` that takes the heads above `floor`, the higher first.
fn either_way([first, second]: [f64; 2], floor: f64, law: impl FnOnce([f64; 2]) -> f64) -> f64 {
    let heads = [first.max(second) - floor, first.min(second) - floor];
    if heads[0] > 0.0 { law(heads).copysign(first - second) } else { 0.0 }
}

impl Sill {
    /// m³/s from the first level to the second.
    pub fn discharge(&self, levels: [f64; 2]) -> f64 {
        let Self { crest, width, passage } = *self;
        let over = |coefficient, levels| width * either_way(levels, crest, |heads| weir(coefficient, heads));
        match passage {
            Passage::Weir(coefficient) => over(coefficient, levels),
            // This is an orifice's law, where a gate on a face has a jet's: see `Opening::discharge`.
            Passage::Gate(height) => either_way(levels, crest, |heads| {
                let contraction = lip_contraction(ORIFICE, height, heads[0]);
                orifice(Section::Box { width, height }, contraction, heads).min(width * weir(WEIR, heads))
            }),
            Passage::Sea { level, returns } => over(WEIR, [levels[0], level]).max(if returns { f64::MIN } else { 0.0 }),
            Passage::Uniform(speed) => {
                let depth = (levels[0] - crest).max(0.0);
                width * speed * depth * libm::cbrt(depth * depth)
            }
        }
    }
}

impl LinkLaw {
    pub fn reach(&self) -> Option<&Reach> {
        match self {
            Self::Friction(reach) | Self::Inertial(reach) | Self::Kinematic(reach) => Some(reach),
            Self::Culvert(culvert) => Some(&culvert.barrel),
            _ => None,
        }
    }

    /// m³/s from the first cell to the second, at these `levels` (m). `critical` (m) is the critical depth of its last flow.
    pub fn discharge(&self, levels: [f64; 2], critical: f64) -> f64 {
        let along = |inverts, law: &dyn Fn(Heads) -> f64| {
            let heads = Heads::new(levels, inverts, critical);
            // Thinner water than this would underflow the laws.
            let flows = heads.depths[0].min(heads.depths[0] + heads.fall) > 1e-9;
            if flows { law(heads).copysign(levels[0] - levels[1]) } else { 0.0 }
        };
        match self {
            Self::Friction(reach) => along(reach.inverts, &|heads| reach.discharge(heads, false)),
            Self::Inertial(reach) => along(reach.inverts, &|heads| reach.discharge(heads, true)),
            Self::Kinematic(reach) => reach.uniform(Heads::new([levels[0], f64::MIN], reach.inverts, 0.0)),
            Self::Loss { sections, invert, loss } => along([*invert; 2], &|heads| {
                let (heads, first) = (heads.with_tailwater(heads.depths[0] * 2.0 / 3.0), levels[0] < levels[1]);
                let squares = [0, 1].map(|end| sections[end ^ usize::from(first)].area(heads.depths[end]));
                // An expansion loses its share of the narrow side's velocity head, and wins none back.
                let [high, low] = squares.map(|area| 1.0 / (area * area));
                root(heads.drop()) * (2.0 * G / (loss * high.max(low) + (low - high).max(0.0))).sqrt()
            }),
            Self::Sills(sills) => sills.iter().map(|sill| sill.discharge(levels)).sum(),
            Self::Orifice { section, invert, coefficient } => {
                either_way(levels, *invert, |heads| orifice(*section, *coefficient, heads))
            }
            Self::Culvert(culvert) => along(culvert.barrel.inverts, &|heads| culvert.discharge(heads)),
            Self::Inlet { rim, perimeter, area } => either_way(levels, *rim, |heads| {
                let jet = GRATE[1] * area * (2.0 * G).sqrt() * root(heads[0] - heads[1].max(0.0));
                jet.min(perimeter * weir(GRATE[0], heads))
            }),
            Self::Rating(curve) => curve.at(levels[0]).max(0.0),
            Self::Pump { intake, discharge } => discharge * ((levels[0] - intake) / 0.01).clamp(0.0, 1.0),
            Self::Ground(border) => along([border.sill; 2], &|heads| border.discharge(heads)),
        }
    }

    /// None if it is dry, or has no length.
    pub fn wetted(&self, levels: [f64; 2], critical: f64) -> Option<Wetted> {
        let wetted = match (self, self.reach()) {
            (Self::Ground(border), _) => {
                let heads = Heads::new(levels, [border.sill; 2], 0.0);
                (heads.depths[0] > 0.0).then(|| border.wetted(heads))?
            }
            (_, reach) => {
                let Reach { section, length, manning, inverts, .. } = *reach?;
                let levels = if matches!(self, Self::Kinematic(_)) {
                    [levels[0], levels[0] - (inverts[0] - inverts[1])]
                } else {
                    levels
                };
                let heads = Heads::new(levels, inverts, critical);
                let depth = (heads.depths[0] > 0.0).then(|| heads.with_tailwater(heads.critical).mean_depth())?;
                let [area, conveyance] = section.area_and_conveyance(depth);
                Wetted { area, width: section.top_width(depth), conveyance: conveyance / manning, length }
            }
        };
        (wetted.area > 1e-9).then_some(wetted)
    }
}
