//! What covers each cell, and the roughness and losses that follow.

use serde::Serialize;

use super::Inputs;
use super::site::{Item, Site};
use super::soil::soil;
use crate::error::nearest;
use crate::geo::Resampling;
use crate::physics::infiltration::Soil;
use crate::scenario::{LandUse, Limits};
use crate::{Code, Result};

/// Names that bring a Manning's n of their own. Their codes count from 1.
const BUILT_IN: [(&str, f32); 8] = [
    // Xia et al. (2018), section 3.2.
    ("farmland", 0.055),
    ("forest", 0.065),
    ("lake", 0.025),
    ("town", 0.1),
    // The UK Environment Agency's benchmark 8A (Néelz & Pender 2013).
    ("road", 0.02),
    // Chow (1959): high grass, and a clean straight stream.
    ("grass", 0.035),
    ("river", 0.03),
    // Our assumption: a roof is as smooth as a road.
    ("building", 0.02),
];

const UNCLASSED: u8 = u8::MAX;
const MAX_CLASSES: usize = 240;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "LandClass"))]
pub struct LandClassInfo {
    pub code: u16,
    pub name: String,
}

pub struct Class {
    pub info: LandClassInfo,
    pub manning: Option<f32>,
    pub soil: Option<Soil<f32>>,
}

pub struct LandUseMap {
    pub classes: Vec<Class>,
    /// An index into `classes` for each cell.
    cells: Vec<u8>,
}

impl LandUseMap {
    pub(super) fn new(site: &Site) -> Result<Option<Self>> {
        let (inputs, Some(given)) = (site.inputs, &site.inputs.scenario.land_use) else { return Ok(None) };
        if given.file.is_none() && given.area.is_empty() {
            return Err(inputs.error("land_use", "no ground is given a class. Add a `file`, or a [[land_use.area]]."));
        }
        let (classes, coded) = classes(inputs, given)?;
        let mut cells = vec![UNCLASSED; site.grid.cells()];
        if let Some(name) = &given.file {
            let codes = inputs.raster_on("land_use.file", name, site.grid, Resampling::Class, Limits::CODE)?;
            for (cell, &code) in
                codes.iter().enumerate().filter(|&(cell, code)| !code.is_nan() && site.is_terrain(cell))
            {
                let class = classes[..coded].iter().position(|class| f32::from(class.info.code) == code);
                let problem = || {
                    format!(
                        "{name} holds the code {code}, which has no class. Add a [[land_use.class]] with that code."
                    )
                };
                cells[cell] = class.ok_or_else(|| inputs.error("land_use.file", problem()))? as u8;
            }
        }
        for (index, area) in given.area.iter().enumerate() {
            let item = Item::new("land_use.area", index, &area.name);
            let names: Vec<_> = classes.iter().map(|class| class.info.name.as_str()).collect();
            let wanted =
                area.class.as_deref().ok_or_else(|| inputs.error(&item.key, "it has no `class`. Give one."))?;
            let problem = || format!("there is no class `{wanted}`. {}", nearest(wanted, &names));
            // A vector file's field may have a class's code, or its name in capitals.
            let class = (names.iter().position(|name| *name == wanted))
                .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
                .or_else(|| classes[..coded].iter().position(|class| wanted.parse() == Ok(class.info.code)))
                .ok_or_else(|| inputs.error(&item.key("class"), problem()))?;
            site.some_cells_inside(&item, &area.polygon)?.into_iter().for_each(|cell| cells[cell] = class as u8);
        }
        Ok(Some(Self { classes, cells }))
    }

    pub fn class(&self, cell: usize) -> Option<&Class> {
        self.classes.get(self.index(cell))
    }

    /// The place of a cell's class among `classes`; beyond them if it has none.
    pub fn index(&self, cell: usize) -> usize {
        self.cells[cell].into()
    }
}

/// A test of whether a cell has one of the classes that a setting `names`. With no names, every cell passes.
pub fn of_classes<'a>(
    inputs: &Inputs,
    map: Option<&'a LandUseMap>,
    key: &str,
    names: &[String],
) -> Result<impl Fn(usize) -> bool + use<'a>> {
    let known: Vec<_> = map.iter().flat_map(|map| &map.classes).map(|class| &class.info.name).collect();
    if let Some(name) = names.iter().find(|name| !known.contains(name)) {
        let advice = if map.is_some() { nearest(name, &known) } else { "Add a [land_use].".into() };
        return Err(inputs.error(key, format!("there is no class {}. {advice}", crate::formats::quoted(name))));
    }
    let (chosen, takes_all): (Vec<_>, _) = (known.iter().map(|name| names.contains(name)).collect(), names.is_empty());
    Ok(move |cell: usize| takes_all || map.is_some_and(|map| chosen.get(map.index(cell)) == Some(&true)))
}

/// Every class, and how many of the first of them a raster may use. A scenario that gives codes of its own gives all
/// of them, so that a forgotten one is not taken for a built-in class.
fn classes(inputs: &Inputs, given: &LandUse) -> Result<(Vec<Class>, usize)> {
    if given.class.len() > MAX_CLASSES {
        return Err(inputs.error("land_use.class", format!("there may be at most {MAX_CLASSES} classes. Merge some.")));
    }
    let mut listed = Vec::new();
    for (index, class) in given.class.iter().enumerate() {
        let item = Item::new("land_use.class", index, &None);
        if let Some(code) =
            class.code.filter(|&code| given.class[..index].iter().any(|earlier| earlier.code == Some(code)))
        {
            return Err(
                inputs.error(&item.key("code"), format!("two classes have the code {code}. Give each its own."))
            );
        }
        let built_in = BUILT_IN.iter().find(|(name, _)| *name == class.name).map(|&(_, manning)| manning);
        let manning =
            inputs.optional(&item.key("manning"), class.manning, Limits::MANNING)?.map(|n| n as f32).or(built_in);
        let soil = class.losses.as_ref().map(|losses| soil(inputs, &item.key("losses"), losses)).transpose()?;
        if manning.is_none() && soil.is_none() {
            let advice = nearest(&class.name, &BUILT_IN.map(|(name, _)| name));
            inputs.warn(
                Code::Implausible,
                &item.key("name"),
                format!("this class sets no roughness or losses, and is not built in. {advice}"),
            );
        }
        listed.push((class.code, class.name.as_str(), manning, soil));
    }
    let has_own_codes = listed.iter().any(|(code, ..)| code.is_some());
    for (code, (name, manning)) in (1..).zip(BUILT_IN) {
        let code = (!has_own_codes).then_some(code);
        match listed.iter_mut().find(|class| class.1 == name) {
            Some(class) => class.0 = class.0.or(code),
            None => listed.push((code, name, Some(manning), None)),
        }
    }
    listed.sort_by_key(|(code, ..)| (code.is_none(), *code));
    let taken: Vec<_> = listed.iter().filter_map(|(code, ..)| *code).collect();
    let mut free = (1..u16::MAX).filter(|code| !taken.contains(code));
    let class = |(code, name, manning, soil): (Option<u16>, &str, _, _)| Class {
        info: LandClassInfo { code: code.or_else(|| free.next()).unwrap_or(0), name: name.to_owned() },
        manning,
        soil,
    };
    Ok((listed.into_iter().map(class).collect(), taken.len()))
}
