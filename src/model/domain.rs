//! The computational domain: the terrain's grid, the cells that the water is solved on, and the land use.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::ground::Ground;
use super::mesh::{CELLS_A_TRIANGLE, SavedMesh};
use super::receptors::Setting;
use super::site::Site;
use super::{Inputs, LandUseMap, Method, Model, Platform, embankments, mesh};
use crate::Result;
use crate::formats::Imported;
use crate::geo::{Cells, ClipBoundary, Elements, Grid, MeshOnGrid};
use crate::hazard::Criterion;
use crate::small::full_engine;

pub struct Domain {
    pub method: Method,
    pub grid: Grid,
    pub rim: ClipBoundary,
    pub cells: Arc<dyn Cells>,
    pub mesh: Option<Arc<MeshOnGrid>>,
    /// The triangles that were cut out of the mesh for buildings.
    pub holes: Elements,
    pub land_use: Option<LandUseMap>,
    /// With a mesh: the ground at the start, on the grid's cells.
    pub ground_on_grid: Option<Ground>,
}

/// The cells that Floodstep chose for a model. A checkpoint stores them, so it does not depend on how they were chosen.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Geometry {
    pub mesh: Option<SavedMesh>,
    /// In the cell model: the storage cell that each grid cell belongs to.
    pub storage_cells: Vec<u32>,
}

impl Domain {
    /// Also returns the natural ground on the domain's cells, before any earthwork or building.
    pub fn new(
        inputs: &Inputs,
        imported: Imported,
        platform: Platform,
        saved: Option<&Geometry>,
    ) -> Result<(Self, Ground)> {
        let Imported { raster: mut terrain, rim, mesh: terrain_mesh, .. } = imported;
        let (scenario, grid) = (inputs.scenario, terrain.grid.clone());
        let land_use = LandUseMap::new(&Site::on_terrain(inputs, &terrain))?;
        let surveyed = terrain_mesh.as_ref().map(|_| terrain.values.clone());
        let floors = embankments::build(inputs, &mut terrain)?;
        let fill = surveyed.map(|before| terrain.values.iter().zip(before).map(|(now, before)| now - before).collect());

        let usual = if terrain_mesh.is_some() || scenario.mesh.is_some() { Method::Triangles } else { Method::Raster };
        let method = scenario.solver.as_ref().and_then(|solver| solver.mesh).unwrap_or(usual);
        if method != Method::Triangles {
            let natural = Ground::natural(inputs, terrain, floors, land_use.as_ref())?;
            let (cells, holes) = (Arc::new(grid.clone()), Elements::default());
            return Ok((Self { method, grid, rim, cells, mesh: None, holes, land_use, ground_on_grid: None }, natural));
        }
        full_engine()?;

        let most = platform.most_cells.saturating_sub(grid.cells()) / CELLS_A_TRIANGLE;
        let (mesh, holes) = match saved.and_then(|saved| saved.mesh.as_ref()) {
            Some(saved) => saved.restore(inputs, &mut terrain)?,
            None => mesh::mesh(inputs, &mut terrain, terrain_mesh, most, platform.begins_group)?,
        };
        let natural = Ground::natural(inputs, terrain, floors, land_use.as_ref())?;
        let (on_mesh, mesh) = (natural.on_mesh(&mesh, fill), Arc::new(mesh));
        let site = Site { inputs, grid: &grid, cells: &grid, beds: &[], time: 0.0 };
        let ground_on_grid = Some(natural.built_on(site, true)?);
        Ok((
            Self { method, grid, rim, cells: mesh.clone(), mesh: Some(mesh), holes, land_use, ground_on_grid },
            on_mesh,
        ))
    }

    /// The site at the start of the run, with this `ground` on the domain's cells.
    pub fn site<'a>(&'a self, inputs: &'a Inputs, ground: &'a Ground) -> Site<'a> {
        Site { inputs, grid: &self.grid, cells: &*self.cells, beds: &ground.beds, time: 0.0 }
    }

    /// The same, for a `ground` on the grid's cells.
    pub fn grid_site<'a>(&'a self, inputs: &'a Inputs, ground: &'a Ground) -> Site<'a> {
        Site { cells: &self.grid, ..self.site(inputs, ground) }
    }

    pub fn setting<'a>(&'a self, site: &'a Site, ground: &'a Ground, criteria: &'a [Arc<Criterion>]) -> Setting<'a> {
        let (cells, land_use) = (&*self.cells, self.land_use.as_ref());
        Setting { site, cells, land_use, footprints: &ground.footprints, criteria }
    }

    /// See [`Model::relief`].
    pub fn relief(&self, ground: &Ground) -> Vec<f32> {
        let beds = self.ground_on_grid.iter().flat_map(|on_grid| on_grid.beds.iter().enumerate());
        beds.map(|(cell, bed)| self.cells.over(cell).map_or(0.0, |triangle| bed - ground.beds[triangle])).collect()
    }
}

impl Model {
    pub fn geometry(&self) -> Geometry {
        let division = self.network.as_ref().and_then(|network| network.division.as_ref());
        Geometry {
            mesh: self.triangles().map(|mesh| SavedMesh::of(&mesh.elements, &self.origin.holes)),
            storage_cells: division.map_or(Vec::new(), |division| division.owners.clone()),
        }
    }
}
