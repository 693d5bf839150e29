//! The scenario's `[[cell]]`s, checked and with their defaults filled in.

use super::builder::{Builder, no_storage};
use super::{FAR_BELOW, NodeKind};
use crate::Result;
use crate::formats::Quantity;
use crate::model::site::Item;
use crate::physics::curve::Curve;
use crate::physics::links::{LinkLaw, Passage, Sill, WEIR};
use crate::scenario::{Limits, StorageCell};

/// m²: a manhole 1.22 m across, as in EPA SWMM.
const MANHOLE_AREA: f64 = 1.167;
const AREA: Limits = Limits(1e-3, 1e12, "m²");
/// The length (m) of the crest over which a cell's `top` spills: so long that 1 m³/s stands 7 mm above it.
const SPILLWAY: f64 = 1000.0;

impl Builder<'_> {
    /// Gives a cell the name of this `entry` of the scenario's list.
    pub(super) fn name(&mut self, item: &Item, entry: usize, cell: usize) -> Result<()> {
        self.nodes[cell].entry = Some(entry);
        match self.named.insert(item.name.clone(), cell) {
            Some(_) => {
                let problem = format!("two cells are called \"{}\". Give each its own name.", item.name);
                Err(self.site.inputs.error(&item.key("name"), problem))
            }
            None => Ok(()),
        }
    }

    pub fn add_cells(&mut self) -> Result<()> {
        let inputs = self.site.inputs;
        for (index, given) in inputs.scenario.cell.iter().enumerate() {
            let item = Item::new("cell", index, &given.name);
            inputs.exactly_one(&item.key, &[("at", given.at.is_some()), ("polygon", !given.polygon.is_empty())])?;
            let cell = match given.at {
                Some(at) => {
                    inputs.point(&item.key("at"), at)?;
                    let cell = self.add_cell(item.name.clone(), NodeKind::Point, at, self.storage(&item, given)?);
                    self.name(&item, index, cell).map(|()| cell)?
                }
                None => self.on_ground(&item, given)?,
            };
            self.add_boundary(&item, given, cell)?;
        }
        Ok(())
    }

    /// The cell that the ground's division made for a polygon.
    fn on_ground(&self, item: &Item, given: &StorageCell) -> Result<usize> {
        let inputs = self.site.inputs;
        let own = [
            ("bottom", given.bottom.is_some()),
            ("area", given.area.is_some()),
            ("volumes", !given.volumes.is_empty()),
            ("catchment", given.catchment.is_some()),
            ("manhole", given.manhole.is_some()),
        ];
        if let Some((key, _)) = own.iter().find(|(_, is_given)| *is_given) {
            return Err(inputs.error(&item.key(key), "a polygon takes this from the ground. Remove it, or give `at`."));
        }
        let problem = r#"only the cell model divides the ground. Write mesh = "cells" under [solver], or give `at`."#;
        self.named.get(&item.name).copied().ok_or_else(|| inputs.error(&item.key("polygon"), problem))
    }

    fn storage(&self, item: &Item, given: &StorageCell) -> Result<Curve> {
        let (site, inputs, rows) = (self.site, self.site.inputs, Vec::from_iter(given.volumes.iter().map(|row| row.0)));
        for other in [("bottom", given.bottom.is_some()), ("area", given.area.is_some())] {
            inputs.at_most_one(&item.key, &[("volumes", !rows.is_empty()), other])?;
        }
        if !rows.is_empty() {
            for &[level, volume] in &rows {
                inputs.number(&item.key("volumes"), level, Limits::LEVEL)?;
                inputs.number(&item.key("volumes"), volume, Limits(0.0, 1e14, "m³"))?;
            }
            let rises = |pair: &[[f64; 2]]| pair[1][0] > pair[0][0] + 1e-6 && pair[1][1] > pair[0][1] + 1e-9;
            if rows.len() < 2 || rows[0][1] != 0.0 || !rows.windows(2).all(rises) {
                let problem = "it needs two or more rows of level and volume, both rising, from a volume of zero.";
                return Err(inputs.error(&item.key("volumes"), problem));
            }
            return Ok(Curve(rows));
        }
        let bottom = match inputs.optional(&item.key("bottom"), given.bottom, Limits::LEVEL)? {
            Some(bottom) => bottom,
            None => site.bed(site.cell(item, "at", given.at.unwrap_or_default())?),
        };
        let is_held = given.level.is_some() || given.outfall == Some(true);
        Ok(match inputs.optional(&item.key("area"), given.area, AREA)? {
            None if is_held => no_storage(bottom),
            area => Curve(vec![[bottom, 0.0], [bottom + 1.0, area.unwrap_or(MANHOLE_AREA)]]),
        })
    }

    /// Its first water, and what enters and leaves it other than by links.
    fn add_boundary(&mut self, item: &Item, given: &StorageCell, cell: usize) -> Result<()> {
        let (site, inputs, bottom) = (self.site, self.site.inputs, self.cells[cell].bottom());
        let (is_outfall, is_held) = (("outfall", given.outfall == Some(true)), ("level", given.level.is_some()));
        inputs.at_most_one(&item.key, &[is_held, is_outfall, ("rating", given.rating.is_some())])?;
        inputs.at_most_one(&item.key, &[is_held, is_outfall, ("initial_level", given.initial_level.is_some())])?;
        inputs.at_most_one(&item.key, &[("manhole", given.manhole == Some(true)), ("top", given.top.is_some())])?;
        let above_bottom =
            |key: &str, level: Option<f64>| match inputs.optional(&item.key(key), level, Limits::LEVEL)? {
                Some(level) if level < bottom - 1e-3 => {
                    let problem =
                        format!("{level} m is below the bottom of \"{}\", at {} m.", item.name, bottom as f32);
                    Err(inputs.error(&item.key(key), problem + " Give a level, not a depth."))
                }
                level => Ok(level),
            };
        let series = |key: &str, given: &Option<_>, quantity, limits| {
            given.as_ref().map(|given| inputs.series(&item.key(key), given, quantity, limits)).transpose()
        };
        let node = &mut self.nodes[cell];
        node.level = series("level", &given.level, Quantity::Level, Limits::LEVEL)?;
        node.discharge = series("discharge", &given.discharge, Quantity::Discharge, Limits::DISCHARGE)?;
        if let Some(area) = inputs.optional(&item.key("catchment"), given.catchment, Limits(0.0, 1e12, "m²"))? {
            node.catchment = Some((site.cell(item, "at", node.at)?, area));
        }
        let held = node.level.as_ref().map(|series| series.at(0.0)).or(is_outfall.1.then_some(FAR_BELOW));
        self.cells[cell].is_held = held.is_some();
        node.initial_level = held.or(above_bottom("initial_level", given.initial_level)?);
        if let Some(rows) = &given.rating {
            let law = LinkLaw::Rating(Curve(inputs.rating(&item.key("rating"), rows)?));
            self.add_exit(cell, item.name.clone(), law, "rating");
        }
        if let Some(crest) = above_bottom("top", given.top)? {
            let law = LinkLaw::Sills(vec![Sill { crest, width: SPILLWAY, passage: Passage::Weir(WEIR) }]);
            self.add_exit(cell, "overflow from cells".into(), law, "overflow");
        }
        Ok(())
    }
}
