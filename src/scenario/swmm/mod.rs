//! Turns an EPA SWMM model's nodes, links and inflows into a scenario, and lists what it cannot convert.

mod backdrop;
mod links;
mod nodes;
mod times;

use std::collections::BTreeMap;

use super::{FileNames, Mesh, Network, Output, Scenario, Seconds, Solver, Terrain, VERSION, limits};
use crate::formats::quoted;
use crate::formats::swmm::{self, Row, Sections};
use crate::{Error, Result};

const FOOT: f64 = 0.3048;
const GALLON: f64 = 0.003_785_411_784;
const BACKDROP: &str = "backdrop.asc";

/// The sections that are read, and then those that only say how to draw or print a model.
const KNOWN: &str = "TITLE OPTIONS JUNCTIONS DIVIDERS OUTFALLS STORAGE CONDUITS WEIRS ORIFICES XSECTIONS LOSSES INFLOWS DWF \
                     TIMESERIES CURVES COORDINATES MAP REPORT TAGS VERTICES POLYGONS SYMBOLS LABELS BACKDROP PROFILES";

pub struct ImportedSwmm {
    /// TOML.
    pub scenario: String,
    /// The files that the scenario names, except a terrain that the user gave.
    pub files: BTreeMap<String, Vec<u8>>,
    /// A sentence for each thing that is left out or changed.
    pub left_out: Vec<String>,
}

struct Model<'a> {
    sections: &'a Sections<'a>,
    /// The metres in its unit of length, and the m³/s in its unit of flow.
    metre: f64,
    flow: f64,
    /// When the simulation starts, in seconds from the start of the calendar.
    start: f64,
    /// Each kind of change, with the things that it was made to.
    changes: BTreeMap<String, Vec<String>>,
}

/// To nine figures, which hides the rounding error of a change of unit.
fn rounded(value: f64) -> f64 {
    format!("{value:.8e}").parse().unwrap_or(value)
}

impl<'a> Model<'a> {
    fn rows(&self, section: &str) -> &'a [Row<'a>] {
        self.sections.get(section).map_or(&[], Vec::as_slice)
    }

    /// A section's rows, by their first word in capitals.
    fn by_name(&self, section: &str) -> BTreeMap<String, Vec<&'a Row<'a>>> {
        let mut rows: BTreeMap<_, Vec<_>> = BTreeMap::new();
        self.rows(section).iter().for_each(|row| rows.entry(row.key(0)).or_default().push(row));
        rows
    }

    fn option(&self, name: &str) -> Option<&'a Row<'a>> {
        self.rows("OPTIONS").iter().rfind(|row| row.key(0) == name)
    }

    fn has_option(&self, name: &str, value: &str) -> bool {
        self.option(name).is_some_and(|row| row.key(1) == value)
    }

    fn note(&mut self, change: impl Into<String>, row: &Row) {
        self.changes.entry(change.into()).or_default().push(quoted(row.name()));
    }

    fn new(sections: &'a Sections<'a>) -> Result<Self> {
        let mut model = Self { sections, metre: FOOT, flow: FOOT * FOOT * FOOT, start: 0.0, changes: BTreeMap::new() };
        if let Some(row) = model.option("FLOW_UNITS") {
            (model.metre, model.flow) = match row.key(1).as_str() {
                "CFS" => (model.metre, model.flow),
                "GPM" => (FOOT, GALLON / 60.0),
                "MGD" => (FOOT, GALLON * 1e6 / 86_400.0),
                "CMS" => (1.0, 1.0),
                "LPS" => (1.0, 1e-3),
                "MLD" => (1.0, 1e3 / 86_400.0),
                _ => return Err(row.error("this is no unit of flow. Give CFS, GPM, MGD, CMS, LPS or MLD.")),
            };
        }
        model.start = model.moment("START", 0.0)?;
        Ok(model)
    }

    fn left_out(mut self) -> Vec<String> {
        for (section, rows) in
            self.sections.iter().filter(|(section, _)| !KNOWN.split(' ').any(|known| known == *section))
        {
            let heading: String = section.chars().take(40).filter(|letter| !letter.is_control()).collect();
            rows.iter().for_each(|row| self.note(format!("[{heading}] is left out"), row));
        }
        if !self.has_option("FLOW_ROUTING", "DYNWAVE") {
            self.changes.insert(
                "The model is not routed by dynamic wave, but here its pipes back up and surcharge".into(),
                Vec::new(),
            );
        }
        let sentence = |(change, mut names): (String, Vec<String>)| {
            names.dedup();
            match names.len() {
                0 => format!("{change}."),
                1..=8 => format!("{change}: {}.", names.join(", ")),
                count => format!("{change}: {}, and {} more.", names[..6].join(", "), count - 6),
            }
        };
        self.changes.into_iter().map(sentence).collect()
    }
}

/// `name` is the file's, for messages. `terrain` names a terrain in the model's coordinates, on which the junctions
/// become manholes. Without one the network runs alone, and is drawn on a made-up terrain.
pub fn import_swmm(name: &str, bytes: &[u8], terrain: Option<&str>) -> Result<ImportedSwmm> {
    let sections = swmm::read(name, bytes)?;
    let mut model = Model::new(&sections)?;
    let mut nodes = model.nodes(terrain.is_some())?;
    if nodes.is_empty() {
        return Err(Error::at(
            name,
            "it has no junctions, outfalls or storage, so there is no network to take. Choose another.",
        ));
    }
    let link = model.links(&mut nodes)?;
    let duration = model.moment("END", model.start)? - model.start;
    if duration <= 0.0 {
        return Err(Error::at(name, "it ends no later than it starts. Set END_DATE and END_TIME under [OPTIONS]."));
    }
    model.add_inflows(&mut nodes, duration)?;
    let interval = model.option("REPORT_STEP").map(|row| times::clock(row, 1)).transpose()?;
    let files = BTreeMap::from_iter(terrain.is_none().then(|| (BACKDROP.to_owned(), backdrop::of(&nodes))));
    let scenario = Scenario {
        version: VERSION,
        title: model.rows("TITLE").first().map(|row| row.words.join(" ")),
        duration: Seconds(duration),
        terrain: Terrain { file: FileNames::One(terrain.unwrap_or(BACKDROP).into()), ..Terrain::default() },
        solver: terrain.is_none().then(|| Solver { mesh: Some(Mesh::Cells), ..Solver::default() }),
        network: terrain
            .is_none()
            .then(|| Network { cells: Some(1), step: Some(Seconds((duration / 1e5).max(5.0).min(duration / 100.0))) }),
        output: interval
            .filter(|&interval| interval >= duration / 1e5)
            .map(|interval| Output { interval: Some(Seconds(interval)), ..Output::default() }),
        cell: nodes::cells(nodes, terrain.is_some()),
        link,
        origin: super::Origin::named(name),
        ..Scenario::default()
    };
    limits::check_lists(&scenario)?;
    let left_out = model.left_out();
    let remarks: String = left_out.iter().map(|change| format!("# {change}\n")).collect();
    Ok(ImportedSwmm {
        scenario: format!("# From an EPA SWMM model.\n{remarks}{}", scenario.to_toml()),
        files,
        left_out,
    })
}
