//! Any place on Earth, from open services: its terrain and buildings as a scenario.
//!
//! Nothing here touches a network. A call returns the addresses that it needs. The shell fetches them, and calls again.

mod buildings;
mod heights;
mod search;
mod services;
mod tiles;

use std::collections::BTreeMap;

pub use search::{Found, find};
use serde::Deserialize;
pub use services::{MAX_REPLY_BYTES, Pending, Replies, Reply, Services};

use crate::formats::{CropSystem, Import, Purpose, write_terrain};
use crate::geo::{Bounds, Crs};
use crate::scenario::{Building, FileNames, Scenario, Seconds, Terrain, VERSION};
use crate::{Code, Error, Result, Warning};

/// Unless a cell size is asked for, the grid has about this many cells or fewer, which a phone can run: our choice.
const USUAL_CELLS: usize = 250_000;
/// The shortest and longest side (m) of a box.
const SIDES: [f64; 2] = [50.0, 500_000.0];
/// Web Mercator's square ends here.
const MOST_LATITUDE: f64 = 85.0;
const METRES_PER_DEGREE: f64 = 111_200.0;
/// Coarser cells (m) cannot show a street between buildings: our assumption.
const COARSEST_FOR_BUILDINGS: f64 = 10.0;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Request {
    /// West, south, east and north, in degrees.
    #[serde(rename = "box")]
    pub degrees: [f64; 4],
    pub title: Option<String>,
    /// m
    pub cell_size: Option<f64>,
    /// By default they are fetched.
    pub buildings: Option<bool>,
    pub services: Services,
}

pub struct Place {
    /// It lasts an hour and has no water: the user adds rain or an inflow.
    pub scenario: Scenario,
    pub files: BTreeMap<String, Vec<u8>>,
    pub warnings: Vec<Warning>,
}

pub fn fetch(request: &Request, replies: &Replies) -> Result<Place, Pending> {
    let degrees = Bounds::new(request.degrees);
    let sides = request.check(degrees)?;
    // The grid is turned a little against the meridians, so its corners reach beyond the box.
    let margin = 0.06 * sides[0].max(sides[1]);
    let [dx, dy] = [degrees.width() * margin / sides[0], degrees.height() * margin / sides[1]];
    let around = Bounds::new([degrees.west - dx, degrees.south - dy, degrees.east + dx, degrees.north + dy]);

    let heights = heights::fetch(&request.services, around, replies)?;
    let (mut warnings, mut credits) = (heights.warnings.clone(), vec![heights.credit.clone()]);
    let usual = (sides[0] * sides[1] / USUAL_CELLS as f64).sqrt().max(heights.pixel);
    let cell_size = request.cell_size.unwrap_or(round_up(usual));
    let mut footprints = None;
    if request.buildings != Some(false) && cell_size > COARSEST_FOR_BUILDINGS {
        let warning = format!(
            "Buildings are left out: they need cells of {COARSEST_FOR_BUILDINGS} m or less, and these are {cell_size} m."
        );
        warnings.push(Warning::note(warning).with_code(Code::LeftOut));
    } else if request.buildings != Some(false) {
        footprints = buildings::fetch(&request.services, around, replies, &mut warnings)?;
    }

    let crop = Some((degrees, CropSystem::Other(Crs::wgs84())));
    let import = Import { cell_size: Some(cell_size), crop, purpose: Purpose::Run, ..Import::default() };
    let imported = import.read("the terrain of this place", heights.sources, &mut |_| {})?;
    let caution = caution(heights.pixel, cell_size);
    let mut scenario = Scenario {
        version: VERSION,
        title: request.title.clone(),
        description: Some(caution.clone()),
        duration: Seconds(3600.0),
        terrain: Terrain { file: FileNames::One("terrain.tif".into()), ..Terrain::default() },
        ..Scenario::default()
    };
    let mut files = BTreeMap::from([("terrain.tif".to_owned(), write_terrain(&imported.raster, &imported.rim)?)]);
    if let Some(geojson) = footprints.and_then(|footprints| buildings::to_geojson(&footprints, &imported.raster)) {
        files.insert("buildings.geojson".into(), geojson);
        scenario.building.push(Building {
            file: Some("buildings.geojson".into()),
            height_field: Some("height".into()),
            ..Building::default()
        });
        credits.push(buildings::CREDIT.into());
    }
    warnings.insert(0, Warning::note(caution));
    Ok(Place { scenario: Scenario { credits, ..scenario }, files, warnings })
}

impl Request {
    /// The box's width and height (m).
    fn check(&self, degrees: Bounds) -> Result<[f64; 2]> {
        let is_on_map = degrees.west >= -180.0
            && degrees.east <= 180.0
            && degrees.south >= -MOST_LATITUDE
            && degrees.north <= MOST_LATITUDE;
        if !(is_on_map && degrees.width() > 0.0 && degrees.height() > 0.0) {
            let problem = format!(
                "give west, south, east and north in degrees, within 180° of longitude and {MOST_LATITUDE}° of latitude."
            );
            return Err(Error::at("box", problem));
        }
        let sides = [degrees.width() * libm::cos(degrees.centre()[1].to_radians()), degrees.height()]
            .map(|side| side * METRES_PER_DEGREE);
        if !sides.iter().all(|side| (SIDES[0]..=SIDES[1]).contains(side)) {
            let problem = format!(
                "it is {:.0} by {:.0} m. Give sides from {} m to {} km.",
                sides[0],
                sides[1],
                SIDES[0],
                SIDES[1] / 1000.0
            );
            return Err(Error::at("box", problem));
        }
        let least = (sides[0] * sides[1] / crate::geo::MAX_CELLS as f64).sqrt() * 1.1;
        if self.cell_size.is_some_and(|size| !(least..=sides[0].min(sides[1])).contains(&size)) {
            return Err(Error::at(
                "cell size",
                format!("for this box, give from {} to {:.0} m.", round_up(least), sides[0].min(sides[1])),
            ));
        }
        Ok(sides)
    }
}

fn round_up(length: f64) -> f64 {
    crate::formats::round_sizes().find(|&size| size >= length).unwrap_or(length)
}

fn caution(pixel: f64, cell_size: f64) -> String {
    format!(
        "This flood is only an illustration. Its ground comes from open tiles with a point every {} m, on cells of \
         {cell_size} m, and the survey behind them may be coarser: in much of the world it is 30 m, includes trees and \
         roofs, and lacks river beds. It cannot show kerbs, walls, levees, bridges, culverts or drains. Do not use it to \
         judge whether a home or a road will flood.",
        if pixel < 3.0 { format!("{pixel:.1}") } else { format!("{pixel:.0}") }
    )
}
