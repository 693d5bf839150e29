//! A bridge: a deck across the flow, with a gap beneath it that piers and debris may narrow.

use super::Panel;
use crate::Result;
use crate::geo::FaceId;
use crate::model::site::{Item, Site};
use crate::scenario::{self, Limits};

/// From the soffit to the top of the deck (m): our assumption.
const DECK_DEPTH: f64 = 1.0;

pub struct Bridge {
    pub panels: Vec<Panel>,
    /// A level (m).
    pub soffit: f64,
    /// The share of the span that is blocked.
    pub blockage: f64,
}

impl Bridge {
    /// Faces that a levee has `taken` stay the levee's.
    pub(super) fn new(
        site: &Site,
        index: usize,
        given: &scenario::Bridge,
        is_taken: impl Fn(FaceId) -> bool,
    ) -> Result<Self> {
        let (inputs, item) = (site.inputs, Item::new("bridge", index, &given.name));
        site.line(&item, &given.line)?;
        let soffit = inputs.number(&item.key("soffit"), given.soffit, Limits::LEVEL)?;
        let crest = inputs.optional(&item.key("deck"), given.deck, Limits(soffit + 0.01, Limits::LEVEL.1, "m"))?;
        let blockage = inputs.optional(&item.key("blockage"), given.blockage, Limits(0.0, 1.0, ""))?.unwrap_or(0.0);
        let panels = site.cells.cuts(&given.line).into_iter().filter(|cut| !is_taken(cut.face)).filter_map(|cut| {
            let [low, high] = site.cells.pair(cut.face).map(|cell| site.terrain(cell));
            let (crest, share) = (crest.unwrap_or(soffit + DECK_DEPTH), cut.alignment.abs().max(1e-6));
            Some(Panel { face: cut.face, cells: [low?, high?], crest, share, reach: [0.0; 2], chainage: cut.chainage })
        });
        let bridge = Self { panels: panels.collect(), soffit, blockage };
        let ground = bridge.panels.iter().map(|panel| site.bed(panel.cells[0]).max(site.bed(panel.cells[1])));
        match ground.reduce(f64::min) {
            None => Err(site.missed(&item, "line")),
            Some(lowest) if soffit <= lowest => {
                let problem = format!(
                    "{soffit} m is not above the ground, whose lowest point along the line is {} m.",
                    lowest as f32
                );
                Err(inputs
                    .error(&item.key("soffit"), problem + " Give a level, or dig the channel with an [[earthwork]]."))
            }
            Some(_) => Ok(bridge),
        }
    }

    pub(super) fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.panels.iter().map(|panel| panel.face)
    }
}
