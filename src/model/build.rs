//! Builds a model from a scenario: first the ground, then what stands on it, then what is recorded.

use super::domain::{Domain, Geometry};
use super::gauges::{gauges, profiles, sections};
use super::network::Network;
use super::receptors::Receptors;
use super::transport::{Materials, Transport};
use super::{Exports, InitialState, Inputs, Model, Numerics, Origin, Recording, Schedule, Sources, Structures};
use super::{soil, structures};
use crate::Result;
use crate::scenario::{Files, Scenario};

/// What a model must know of the device and of the solvers that will run it.
#[derive(Clone, Copy)]
pub struct Platform {
    /// The most cells that there is memory for, with the usual recorders and clear water.
    pub most_cells: usize,
    /// The further bytes that a cell takes if the water carries these materials.
    pub transport_bytes: fn(&Materials) -> usize,
    /// Whether a compact group of triangles should begin at this place in a mesh's order.
    pub begins_group: fn(usize) -> bool,
}

impl Model {
    /// The initial state is returned apart, so that its memory is freed once a solver has taken it.
    /// With `saved` geometry, from a checkpoint, its triangles and storage cells are used instead of new ones.
    pub fn new(
        scenario: &Scenario,
        files: &dyn Files,
        platform: Platform,
        saved: Option<&Geometry>,
    ) -> Result<(Self, InitialState)> {
        let mut inputs = Inputs::new(scenario, files);
        inputs.check_factors()?;
        let criteria = scenario.criteria()?;
        let (recording, materials) = (Recording::new(&inputs, &criteria)?, Materials::new(&inputs)?);
        let most_cells = recording.cells_that_fit(platform.most_cells, (platform.transport_bytes)(&materials));
        let terrain = inputs.terrain(most_cells)?;
        inputs.own_crs = terrain.own_crs.clone();
        let scenario = inputs.on_grid(&terrain.raster.grid)?;
        let inputs = inputs.with(&scenario);
        let expanded = inputs.with_shapes(&terrain.raster)?;
        let inputs = inputs.with(&expanded);
        inputs.check_times(terrain.raster.grid.cells())?;

        let (domain, natural) = Domain::new(&inputs, terrain, Platform { most_cells, ..platform }, saved)?;
        let (ground, mut structures) = Structures::timeline(&inputs, &domain, natural)?;
        // People and property are placed on the grid, whichever cells the water is on.
        let on_grid = domain.ground_on_grid.as_ref().unwrap_or(&ground);
        let (site, grid_site) = (domain.site(&inputs, &ground), domain.grid_site(&inputs, on_grid));

        let (schedule, numerics) = (Schedule::new(&inputs, &domain.grid)?, Numerics::new(&inputs, &domain.grid)?);
        let exports = Exports::new(&inputs, &schedule)?;
        let recording = Recording { flood_depth: recording.flood_depth.max(numerics.min_depth), ..recording };
        let sources = Sources::timeline(&site)?;
        let (gauges, mut sections) = (gauges(&site)?, sections(&site)?);
        let setting = domain.setting(&grid_site, on_grid, &criteria);
        let receptors = Receptors::new(&setting, &structures[0].barriers, &recording, &schedule)?;

        let mut initial = InitialState::new(&site, &grid_site, &structures[0].barriers)?;
        let special_faces = structures::number_faces(&mut structures, &mut sections);
        structures::set_outside_water(&mut structures, &site, &ground, &initial)?;
        let profiles = profiles(&site)?;
        let network = Network::new(&site, &structures, &special_faces, saved)?;
        if let Some(network) = &network {
            sections.iter_mut().for_each(|section| section.add_links(network, site.cells));
        }
        let waters = structures::water_names(&sources, &structures, network.as_ref());
        let transport = Transport::new(materials, &site, &domain, &ground, &waters, &mut initial)?;
        let default_soil = expanded.losses.as_ref().map(|losses| soil::soil(&inputs, "losses", losses)).transpose()?;

        let (relief, footprints) = (domain.relief(&ground), on_grid.footprints.clone());
        let (terrain_crs, (warnings, checksums)) = (inputs.own_crs.clone(), inputs.finish());
        let Domain { method, grid, cells, mesh, holes, land_use, .. } = domain;
        let has_saved_geometry = saved.is_some();
        let mut model = Self {
            title: scenario.title.clone(),
            origin: Origin { scenario, expanded, terrain_crs, checksums, footprints, holes, has_saved_geometry },
            method,
            numerics,
            schedule,
            grid,
            cells,
            mesh,
            relief,
            land_use,
            sources,
            structures,
            special_faces,
            network,
            transport,
            criteria,
            recording,
            gauges,
            sections,
            profiles,
            receptors,
            exports,
            warnings,
            default_soil,
        };
        model.store_seeds();
        Ok((model, InitialState { beds: ground.beds, manning: ground.manning, ..initial }))
    }
}
