//! The law of each `[[link]]` and `[[culvert]]`, from its keys.

use crate::model::Inputs;
use crate::model::site::Item;
use crate::physics::culvert::{Culvert, Entrance};
use crate::physics::curve::Curve;
use crate::physics::links::{LinkLaw, ORIFICE, Passage, Reach, Sill, WEIR};
use crate::physics::section::Section;
use crate::scenario::{self, CellLink, Limits, LinkKind, Pair};
use crate::{Code, Result};

/// Manning's n for concrete and corrugated metal pipes, and for a channel that winds a little (Chow 1959).
const CONCRETE: f64 = 0.013;
const METAL: f64 = 0.024;
const CHANNEL: f64 = 0.035;
/// Velocity heads, in a sudden contraction from a wide section.
const CONTRACTION_LOSS: f64 = 0.5;

/// A link's entry in the scenario, with the defaults that follow from its two ends.
pub(super) struct Span<'a> {
    pub inputs: &'a Inputs<'a>,
    pub item: &'a Item,
    /// m
    pub distance: f64,
    /// The level (m) of the floor at each end.
    pub floors: [f64; 2],
}

impl CellLink {
    /// Without a `type`, the kind follows from the keys that are given.
    pub(super) fn kind(&self) -> LinkKind {
        self.kind.unwrap_or(match (self.crest, self.diameter.or(self.height)) {
            (None, None) => LinkKind::River,
            (None, Some(_)) => LinkKind::Conduit,
            (Some(_), None) => LinkKind::Weir,
            (Some(_), Some(_)) => LinkKind::Orifice,
        })
    }
}

impl LinkKind {
    /// Its name, and the keys that it reads, besides those that any link may have.
    pub(super) fn describe(self) -> (&'static str, &'static str) {
        match self {
            Self::River => ("river", "length manning width side_slope inverts loss"),
            Self::Inertial => ("inertial", "length manning width side_slope inverts loss"),
            Self::Kinematic => ("kinematic", "length manning width side_slope diameter height inverts rating"),
            Self::Conduit => ("conduit", "length manning width diameter height inverts loss"),
            Self::Weir => ("weir", "width crest coefficient"),
            Self::Orifice => ("orifice", "width diameter height crest coefficient"),
            Self::Loss => ("loss", "width end_width crest loss"),
        }
    }
}

impl Span<'_> {
    fn number(&self, key: &str, value: Option<f64>, limits: Limits) -> Result<Option<f64>> {
        self.inputs.optional(&self.item.key(key), value, limits)
    }

    /// A size (m) that the link must have.
    pub fn size(&self, key: &str, value: Option<f64>, most: f64) -> Result<f64> {
        match value {
            Some(size) if size >= 1e-3 => self.inputs.number(&self.item.key(key), size, Limits(1e-3, most, "m")),
            _ => {
                let problem =
                    format!("\"{}\" has no size. Give it a `{key}` of at least 0.001, in metres.", self.item.name);
                Err(self.inputs.error(&self.item.key(key), problem))
            }
        }
    }

    fn pipe(&self, diameter: Option<f64>, width: Option<f64>, height: Option<f64>) -> Result<Section> {
        for side in [("width", width.is_some()), ("height", height.is_some())] {
            self.inputs.at_most_one(&self.item.key, &[("diameter", diameter.is_some()), side])?;
        }
        Ok(match width.or(height) {
            Some(_) => {
                Section::Box { width: self.size("width", width, 1000.0)?, height: self.size("height", height, 50.0)? }
            }
            None => Section::Round { diameter: self.size("diameter", diameter, 50.0)? },
        })
    }

    fn channel(&self, given: &CellLink) -> Result<Section> {
        let side_slope = self.number("side_slope", given.side_slope, Limits(0.0, 1000.0, ""))?.unwrap_or(0.0);
        // A triangle has no floor.
        let is_triangle = side_slope > 0.0 && given.width == Some(0.0);
        Ok(Section::Open { width: if is_triangle { 0.0 } else { self.size("width", given.width, 1e5)? }, side_slope })
    }

    fn reach(&self, section: Section, length: Option<f64>, manning: f64, inverts: Option<Pair>) -> Result<Reach> {
        let manning = self.inputs.number(&self.item.key("manning"), manning, Limits(1e-3, 2.0, Limits::MANNING.2))?;
        let (inverts, height) = (inverts.map_or(self.floors, |pair| pair.0), section.height());
        for (invert, floor) in inverts.into_iter().zip(self.floors) {
            self.number("inverts", Some(invert), Limits::LEVEL)?;
            if invert + height.min(1.0) <= floor {
                let problem =
                    format!("\"{}\" lies well below the floor at its end, {} m.", self.item.name, floor as f32);
                self.inputs.warn(Code::Implausible, &self.item.key("inverts"), problem + " Give levels, not depths.");
            }
        }
        let (length, manning) = (
            self.size("length", length.or(Some(self.distance)), 1e6)?,
            manning * self.inputs.scenario.adjusted().roughness,
        );
        Ok(Reach { section, length, manning, inverts, loss: 0.0 })
    }

    /// The number of barrels, less what is blocked.
    pub fn share(&self, barrels: Option<u32>, blockage: Option<f64>) -> Result<f64> {
        let barrels = self.number("barrels", barrels.map(f64::from), Limits(1.0, 1000.0, ""))?.unwrap_or(1.0);
        Ok(barrels * (1.0 - self.number("blockage", blockage, Limits(0.0, 1.0, ""))?.unwrap_or(0.0)))
    }

    pub fn culvert(&self, given: &scenario::Culvert) -> Result<LinkLaw> {
        let (section, entrance) =
            (self.pipe(given.diameter, given.width, given.height)?, given.inlet.unwrap_or(Entrance::SquareEdge));
        let manning = given.manning.unwrap_or(if entrance.is_metal() { METAL } else { CONCRETE });
        let culvert = Culvert::new(self.reach(section, given.length, manning, given.inverts)?, entrance);
        let problem = "a box has `square_edge`, `flared_wingwalls` or `parallel_wingwalls`, and a pipe has no wingwalls. \
                       Choose an inlet for this shape.";
        Ok(LinkLaw::Culvert(Box::new(culvert.ok_or_else(|| self.inputs.error(&self.item.key("inlet"), problem))?)))
    }

    /// Refuses a key that the link's kind would pass over.
    fn check_keys(&self, given: &CellLink) -> Result<()> {
        let ((name, keys), shared) = (given.kind().describe(), "name from to type barrels flap blockage");
        let written = serde_json::to_value(given).unwrap_or_default();
        let is_read = |key: &&String| keys.split(' ').chain(shared.split(' ')).any(|known| known == *key);
        match written.as_object().and_then(|table| table.keys().find(|key| !is_read(key))) {
            Some(key) => {
                let problem =
                    format!("a link of the type \"{name}\" has no use for this. Remove it, or change its `type`.");
                Err(self.inputs.error(&self.item.key(key), problem))
            }
            None => Ok(()),
        }
    }

    pub fn link(&self, given: &CellLink) -> Result<LinkLaw> {
        self.check_keys(given)?;
        let (kind, inputs) = (given.kind(), self.inputs);
        let crest = self.number("crest", given.crest, Limits::LEVEL)?.unwrap_or(self.floors[0].max(self.floors[1]));
        let loss = self.number("loss", given.loss, Limits(0.0, 1000.0, ""))?;
        let reach = || {
            let is_pipe = kind == LinkKind::Conduit || given.diameter.or(given.height).is_some();
            let (section, manning) = match is_pipe {
                true => (self.pipe(given.diameter, given.width, given.height)?, CONCRETE),
                false => (self.channel(given)?, CHANNEL),
            };
            let reach = self.reach(section, given.length, given.manning.unwrap_or(manning), given.inverts)?;
            Result::Ok(Reach { loss: loss.unwrap_or(0.0), ..reach })
        };
        Ok(match (kind, &given.rating) {
            (_, Some(rows)) => {
                inputs.at_most_one(
                    &self.item.key,
                    &[("rating", true), ("width", given.width.or(given.diameter).is_some())],
                )?;
                LinkLaw::Rating(Curve(inputs.rating(&self.item.key("rating"), rows)?))
            }
            (LinkKind::River | LinkKind::Conduit, _) => LinkLaw::Friction(reach()?),
            (LinkKind::Inertial, _) => LinkLaw::Inertial(reach()?),
            (LinkKind::Kinematic, _) => match reach()? {
                reach if reach.inverts[0] > reach.inverts[1] => LinkLaw::Kinematic(reach),
                _ => {
                    let problem = format!(
                        "\"{}\" is kinematic, so it must fall. Turn it round, or make it a river.",
                        self.item.name
                    );
                    return Err(inputs.error(&self.item.key("inverts"), problem));
                }
            },
            (LinkKind::Weir, _) => {
                let coefficient = self.number("coefficient", given.coefficient, Limits(0.1, 2.5, "m^0.5/s"))?;
                let passage = Passage::Weir(coefficient.unwrap_or(WEIR));
                LinkLaw::Sills(vec![Sill { crest, width: self.size("width", given.width, 1e5)?, passage }])
            }
            (LinkKind::Orifice, _) => LinkLaw::Orifice {
                section: self.pipe(given.diameter, given.width, given.height)?,
                invert: crest,
                coefficient: self.number("coefficient", given.coefficient, Limits(0.01, 1.0, ""))?.unwrap_or(ORIFICE),
            },
            (LinkKind::Loss, _) => {
                let widths = [
                    self.size("width", given.width, 1e5)?,
                    self.size("end_width", given.end_width.or(given.width), 1e5)?,
                ];
                let loss = self.number("loss", loss, Limits(0.01, 1000.0, ""))?.unwrap_or(CONTRACTION_LOSS);
                LinkLaw::Loss {
                    sections: widths.map(|width| Section::Open { width, side_slope: 0.0 }),
                    invert: crest,
                    loss,
                }
            }
        })
    }
}
