//! The ground that the water will meet: the terrain with its earthworks and buildings, and its roughness.

use super::Inputs;
use super::embankments::Floors;
use super::land_use::LandUseMap;
use super::site::{Item, Site};
use crate::geo::{Cells, MeshOnGrid, Raster};
use crate::scenario::Limits;
use crate::{Code, Result};

/// Manning's n where nothing else is said: a flood plain of high grass (Chow 1959).
const DEFAULT_MANNING: f32 = 0.035;

/// The height (m) of a building that gives neither height nor roughness. Our assumption: two storeys.
pub const DEFAULT_HEIGHT: f64 = 6.0;

/// The bed and Manning's n of each cell.
#[derive(Clone)]
pub struct Ground {
    /// m; NaN outside the terrain.
    pub beds: Vec<f32>,
    pub manning: Vec<f32>,
    pub footprints: Footprints,
    pub floors: Floors,
}

/// The cells that buildings stand on.
#[derive(Clone, Default)]
pub struct Footprints(Vec<bool>);

impl Footprints {
    pub fn covers(&self, cell: usize) -> bool {
        self.0.get(cell) == Some(&true)
    }
}

impl Ground {
    /// The ground with its erodible embankments, before any earthwork or building.
    pub fn natural(inputs: &Inputs, terrain: Raster, floors: Floors, land_use: Option<&LandUseMap>) -> Result<Self> {
        let manning = manning(inputs, &terrain, land_use)?;
        Ok(Self { manning, beds: terrain.values, footprints: Footprints::default(), floors })
    }

    /// This ground on a mesh. A mesh with its own heights keeps them, and gains only the embankments that were `built` (m).
    pub fn on_mesh(&self, mesh: &MeshOnGrid, built: Option<Vec<f32>>) -> Self {
        let elements = &mesh.mesh.elements;
        let own = |corners: &[u32; 3]| {
            corners.iter().map(|&node| f64::from(elements.heights[node as usize])).sum::<f64>() / 3.0
        };
        let beds = match built.filter(|_| !elements.heights.is_empty()).map(|built| mesh.means(built)) {
            Some(built) => elements
                .corners
                .iter()
                .zip(built)
                .map(|(corners, built)| own(corners) as f32 + built.max(0.0))
                .collect(),
            None => mesh.means(self.beds.clone()),
        };
        let manning =
            mesh.means(self.manning.clone()).into_iter().map(|n| if n.is_nan() { DEFAULT_MANNING } else { n });
        let floors = (0..mesh.count()).filter_map(|cell| Some((cell, *self.floors.get(&mesh.under(cell))?)));
        Self { beds, manning: manning.collect(), footprints: Footprints::default(), floors: floors.collect() }
    }

    /// With the earthworks and buildings that stand at the `site`'s time. A mesh may have `holes` in place of buildings.
    pub fn built_on(mut self, site: Site, has_holes: bool) -> Result<Self> {
        self.move_earth(site)?;
        self.raise_buildings(site, has_holes)?;
        let factor = site.inputs.scenario.adjusted().roughness as f32;
        self.manning.iter_mut().for_each(|manning| *manning *= factor);
        Ok(self)
    }

    fn move_earth(&mut self, site: Site) -> Result<()> {
        let inputs = site.inputs;
        for (index, work) in site.standing(&inputs.scenario.earthwork) {
            let item = Item::new("earthwork", index, &work.name);
            let heights = [("raise", work.raise.is_some()), ("level", work.level.is_some())];
            let manning = inputs.optional(&item.key("manning"), work.manning, Limits::MANNING)?;
            match manning {
                Some(_) => inputs.at_most_one(&item.key, &heights)?,
                None => inputs.exactly_one(&item.key, &[heights[0], heights[1], ("manning", false)])?,
            }
            let raise = inputs.optional(&item.key("raise"), work.raise, Limits::LEVEL)?.unwrap_or(0.0);
            let level = inputs.optional(&item.key("level"), work.level, Limits::LEVEL)?;
            for cell in (Site { beds: &self.beds, ..site }).some_cells_inside(&item, &work.polygon)? {
                let bed = &mut self.beds[cell];
                *bed = level.unwrap_or(f64::from(*bed) + raise) as f32;
                self.manning[cell] = manning.map_or(self.manning[cell], |manning| manning as f32);
            }
        }
        Ok(())
    }

    fn raise_buildings(&mut self, site: Site, has_holes: bool) -> Result<()> {
        let inputs = site.inputs;
        // Heights are gathered first, so that overlapping outlines do not stack.
        let (mut blocks, mut missed) = (std::collections::BTreeMap::new(), Vec::new());
        for (index, building) in site.standing(&inputs.scenario.building) {
            let item = Item::new("building", index, &building.name);
            inputs.at_most_one(
                &item.key,
                &[("height", building.height.is_some()), ("manning", building.manning.is_some())],
            )?;
            let height = inputs.optional(&item.key("height"), building.height, Limits(0.0, 1000.0, "m"))?;
            let manning = inputs.optional(&item.key("manning"), building.manning, Limits::MANNING)?;
            if has_holes && inputs.scenario.is_hole(building) {
                continue;
            }
            let cells = Site { beds: &self.beds, ..site }.cells_inside(&item, &building.polygon)?;
            self.footprints.0.resize(self.beds.len(), false);
            for &cell in &cells {
                self.footprints.0[cell] = true;
                match manning {
                    Some(manning) => self.manning[cell] = manning as f32,
                    None => {
                        let tallest: &mut f64 = blocks.entry(cell).or_default();
                        *tallest = tallest.max(height.unwrap_or(DEFAULT_HEIGHT));
                    }
                }
            }
            missed.extend(cells.is_empty().then_some(item));
        }
        if let Some(first) = missed.first() {
            let problem =
                format!("{} of the buildings, this one first, cover no cell's centre and are left out.", missed.len());
            inputs.warn(Code::LeftOut, &first.key, problem);
        }
        for (cell, height) in blocks {
            self.beds[cell] += height as f32;
        }
        Ok(())
    }
}

fn manning(inputs: &Inputs, terrain: &Raster, land_use: Option<&LandUseMap>) -> Result<Vec<f32>> {
    let mut manning = match &inputs.scenario.roughness {
        Some(roughness) => inputs.spread("roughness.manning", &roughness.manning, &terrain.grid, Limits::MANNING)?,
        None => vec![DEFAULT_MANNING; terrain.grid.cells()],
    };
    let mut gaps = 0;
    for (cell, manning) in manning.iter_mut().enumerate() {
        *manning = land_use.and_then(|map| map.class(cell)?.manning).unwrap_or(*manning);
        if manning.is_nan() && !terrain.values[cell].is_nan() {
            (*manning, gaps) = (DEFAULT_MANNING, gaps + 1);
        }
    }
    if gaps > 0 {
        let problem = format!("the raster has no value for {gaps} cells, which get n = {DEFAULT_MANNING}.");
        inputs.warn(Code::NoData, "roughness.manning", problem);
    }
    Ok(manning)
}
