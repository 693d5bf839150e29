//! The conditions on the terrain's outline: its four edges, and lines along it.

mod outline;

use std::collections::BTreeSet;

pub use outline::{BoundaryFace, outline_along};

use super::InitialState;
use super::site::{Item, Site};
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::geo::{ClipBoundary, FaceId};
use crate::physics::curve::Curve;
use crate::scenario::{self, Edge, Limits, Plain};

pub enum BoundaryKind {
    Wall,
    Open,
    Level(Series),
    Tide(Series),
    Wave(Series),
    Discharge(Series),
    /// Rows of level and discharge.
    Rating(Curve),
    /// With the slope of the water surface.
    NormalDepth(f32),
}

pub struct Boundary {
    pub name: String,
    /// In the scenario, for messages.
    key: String,
    pub kind: BoundaryKind,
    pub faces: Vec<BoundaryFace>,
}

/// All but the walls. Faces that a levee stands on stay `closed`.
pub fn boundaries(site: &Site, rim: &ClipBoundary, mut closed: BTreeSet<FaceId>) -> Result<Vec<Boundary>> {
    let (inputs, scenario) = (site.inputs, site.inputs.scenario);
    let mut boundaries = Vec::new();
    // A face belongs to the first to claim it, so lines override the edges that they lie on.
    let mut add = |item: Item, given: &scenario::Boundary, mut faces: Vec<BoundaryFace>, is_default: bool| {
        faces.retain(|face| closed.insert(face.id));
        let kind = kind(site, &item, given, &faces)?;
        if faces.is_empty() && !is_default && !matches!(kind, BoundaryKind::Wall | BoundaryKind::Open) {
            let problem = "no water can cross here: the terrain has no data along it, or a levee or another line has taken \
                               its place. Use a [[boundary]] whose line follows the terrain's outline.";
            return Err(inputs.error(&item.key, problem));
        }
        if !matches!(kind, BoundaryKind::Wall) {
            boundaries.push(Boundary { name: item.name, key: item.key, kind, faces });
        }
        Ok(())
    };
    for (index, inflow) in site.standing(&scenario.inflow) {
        let item = Item::new("inflow", index, &inflow.name);
        let faces = inflow.line.as_ref().map(|line| outline_along(site, &item, line)).transpose()?.unwrap_or_default();
        if !faces.is_empty() {
            let given = scenario::Boundary { discharge: Some(inflow.discharge.clone()), ..Default::default() };
            add(item, &given, faces, false)?;
        }
    }
    for (index, given) in site.standing(&scenario.boundary) {
        let item = Item::new("boundary", index, &given.name);
        let faces = outline::near(site, &item, given.line.as_deref().unwrap_or_default())?;
        add(item, given, faces, false)?;
    }
    let edges = scenario.edges.clone().unwrap_or_default();
    let sides = [("west", &edges.west), ("east", &edges.east), ("south", &edges.south), ("north", &edges.north)];
    for (side, (name, own)) in sides.into_iter().enumerate() {
        let given = own.as_ref().or(edges.all.as_ref()).unwrap_or(&Edge::Plain(Plain::Open)).to_boundary();
        let key = format!("edges.{}", if own.is_some() { name } else { "all" });
        if given.line.is_some() {
            return Err(inputs.error(&key, "an edge is a whole side, so it takes no `line`. Use a [[boundary]]."));
        }
        if given.time.or(given.until).is_some() {
            return Err(inputs.error(&key, "an edge holds for the whole run. For a part of it, use a [[boundary]]."));
        }
        let item = Item { key, name: given.name.clone().unwrap_or_else(|| format!("{name} edge")) };
        add(item, &given, outline::edge(site, rim, side), own.is_none())?;
    }
    // An area's outline has no sides, so it takes `all`, if that suits any outline.
    let all = edges.all.as_ref().unwrap_or(&Edge::Plain(Plain::Open)).to_boundary();
    if all.discharge.is_none() && all.rating.is_none() {
        let item = Item { key: "edges.all".into(), name: "the area's outline".into() };
        add(item, &all, outline::around_area(site, rim), true)?;
    }
    if edges.no_data == Some(Plain::Open) {
        let item = Item { key: "edges.no_data".into(), name: "the edge of the data".into() };
        add(item, &Edge::Plain(Plain::Open).to_boundary(), outline::all(site), true)?;
    }
    boundaries.retain(|boundary| !boundary.faces.is_empty());
    Ok(boundaries)
}

impl Boundary {
    pub fn series(&self) -> Option<&Series> {
        match &self.kind {
            BoundaryKind::Level(series)
            | BoundaryKind::Tide(series)
            | BoundaryKind::Wave(series)
            | BoundaryKind::Discharge(series) => Some(series),
            _ => None,
        }
    }

    /// Finds the depth of the still water outside each face, from the state at the start.
    pub(super) fn set_outside_water(&mut self, site: &Site, manning: &[f32], initial: &InitialState) -> Result<()> {
        if matches!(self.kind, BoundaryKind::NormalDepth(_)) && self.faces.iter().any(|face| manning[face.cell] == 0.0)
        {
            let problem = "ground without friction has no normal depth. Give it a roughness.";
            return Err(site.inputs.error(&format!("{}.slope", self.key), problem));
        }
        let level = |cell: usize| site.bed(cell) + f64::from(initial.depth(cell));
        for face in &mut self.faces {
            let depth = initial.depth(face.cell);
            // Water that stands level against the outline is taken to go on beyond it.
            let is_level = |inner| (level(inner) - level(face.cell)).abs() < 1e-3 || initial.depth(inner) == 0.0;
            face.still = match &self.kind {
                BoundaryKind::Wave(_) if depth > 0.0 => depth,
                BoundaryKind::Wave(series) => (series.at(0.0) - face.bed) as f32,
                _ if face.inner.is_none_or(is_level) => depth,
                _ => 0.0,
            };
        }
        Ok(())
    }
}

fn kind(site: &Site, item: &Item, given: &scenario::Boundary, faces: &[BoundaryFace]) -> Result<BoundaryKind> {
    let inputs = site.inputs;
    let levels = [
        ("level", &given.level, BoundaryKind::Level as fn(_) -> _),
        ("tide", &given.tide, BoundaryKind::Tide),
        ("wave", &given.wave, BoundaryKind::Wave),
    ];
    let mut choices = levels.map(|(setting, series, _)| (setting, series.is_some())).to_vec();
    choices.extend([("discharge", given.discharge.is_some()), ("rating", given.rating.is_some())]);
    choices.extend([("slope", given.slope.is_some()), ("type", given.plain.is_some())]);
    inputs.exactly_one(&item.key, &choices)?;

    let check_height = |setting: &str, rows: &[[f64; 2]], column: usize| {
        let highest = rows.iter().map(|row| row[column]).fold(f64::MIN, f64::max);
        match faces.iter().map(|face| face.bed).reduce(f64::min).filter(|&lowest| highest < lowest) {
            Some(lowest) => {
                let problem = format!(
                    "the level, at most {highest} m, is below the bed, whose lowest point here is {} m.",
                    lowest as f32
                );
                Err(inputs
                    .error(&item.key(setting), problem + " Give a height above the terrain's datum, not a depth."))
            }
            None => Ok(()),
        }
    };
    for (setting, series, kind) in levels {
        if let Some(series) = series {
            let series = inputs.series(&item.key(setting), series, Quantity::Level, Limits::LEVEL)?;
            return check_height(setting, &series.rows, 1).map(|()| kind(series));
        }
    }
    Ok(if let Some(series) = &given.discharge {
        BoundaryKind::Discharge(inputs.series(
            &item.key("discharge"),
            series,
            Quantity::Discharge,
            Limits::DISCHARGE,
        )?)
    } else if let Some(curve) = &given.rating {
        let curve = inputs.rating(&item.key("rating"), curve)?;
        check_height("rating", &curve, 0)?;
        BoundaryKind::Rating(Curve(curve))
    } else if let Some(slope) = given.slope {
        BoundaryKind::NormalDepth(inputs.number(&item.key("slope"), slope, Limits(1e-7, 1.0, "m/m"))? as f32)
    } else if given.plain == Some(Plain::Wall) {
        BoundaryKind::Wall
    } else {
        BoundaryKind::Open
    })
}
