//! A scenario and its files, resolved into one validated [`Model`]: SI units, the grid's coordinates, and cells and faces
//! in place of points and lines. No later module reads a scenario or a file.

mod barriers;
mod boundaries;
mod build;
mod coordinates;
mod domain;
mod drawings;
mod edit;
mod embankments;
mod fingerprint;
mod gauges;
mod ground;
mod initial;
mod inputs;
mod land_use;
mod mesh;
pub mod network;
mod phrase;
mod pumps;
pub mod receptors;
mod settings;
mod site;
mod soil;
mod sources;
mod structures;
mod switch;
mod terrain;
mod timeline;
pub mod transport;
mod vector_files;

use std::sync::Arc;

pub use barriers::{Barrier, Barriers, Breach, Bridge, Gate, Panel};
pub use boundaries::{Boundary, BoundaryFace, BoundaryKind};
pub use build::Platform;
pub use domain::Geometry;
pub use drawings::{Drawing, Shape};
pub use edit::Edit;
pub use fingerprint::Fingerprint;
pub use gauges::{Gauge, Profile, Section};
pub use initial::{InitialState, connected};
pub use inputs::Inputs;
pub use land_use::{LandClassInfo, LandUseMap};
pub use phrase::{Phrase, PhrasePart};
pub use pumps::Pump;
pub use settings::{Exports, Numerics, Recording, Schedule};
pub use soil::MM_PER_HOUR;
pub use sources::{Source, Sources};
pub use structures::{BreachState, Failure, GateState, PumpState, StructureStates, Structures};
pub use switch::Switch;
pub use timeline::Timeline;

use crate::geo::{Cells, Crs, FaceId, Grid, Mesh, MeshOnGrid};
use crate::hazard::Criterion;
use crate::physics::infiltration::Soil;
use crate::scenario::Scenario;
pub use crate::scenario::{Format, Mesh as Method, Window};
use crate::{Error, Warning};

pub struct Model {
    pub title: Option<String>,
    /// The solver that the scenario asks for.
    pub method: Method,
    pub numerics: Numerics,
    pub schedule: Schedule,

    /// The terrain's grid, on which results are given.
    pub grid: Grid,
    /// The cells that the water is solved on: those of the grid, or the triangles of the mesh.
    pub cells: Arc<dyn Cells>,
    pub mesh: Option<Arc<MeshOnGrid>>,
    /// With a mesh: the height (m) of each grid cell above the triangle that covers it.
    pub relief: Vec<f32>,
    pub land_use: Option<LandUseMap>,

    pub sources: Timeline<Sources>,
    pub structures: Timeline<Structures>,
    /// The faces that have a boundary, a barrier or a section on them, sorted. Solvers know them by their index here.
    pub special_faces: Vec<FaceId>,
    pub network: Option<network::Network>,
    pub transport: Option<transport::Transport>,

    /// The built-in criteria of danger, then the scenario's own.
    pub criteria: Vec<Arc<Criterion>>,
    pub recording: Recording,
    pub gauges: Vec<Gauge>,
    pub sections: Vec<Section>,
    pub profiles: Vec<Profile>,
    pub receptors: receptors::Receptors,
    pub exports: Exports,
    pub warnings: Vec<Warning>,

    /// The losses of ground whose land-use class gives none.
    default_soil: Option<Soil<f32>>,
    origin: Origin,
}

/// What the model was made from. Live edits and checkpoints are compared with it.
struct Origin {
    /// With its points in the grid's metres.
    scenario: Scenario,
    /// The same, with an entry for each shape of its vector files.
    expanded: Scenario,
    /// The coordinate system of the terrain's files.
    terrain_crs: Crs,
    checksums: fingerprint::Checksums,
    footprints: ground::Footprints,
    /// The triangles that were cut out of the mesh for buildings.
    holes: crate::geo::Elements,
    /// Whether the cells came from a checkpoint, in place of being made afresh.
    has_saved_geometry: bool,
}

impl Model {
    /// The scenario, with its points in the grid's metres and with any seeds that were drawn.
    pub fn scenario(&self) -> &Scenario {
        &self.origin.scenario
    }

    /// An error that names the line of a scenario's `key`.
    pub fn error_at(&self, key: &str, error: Error) -> Error {
        error.within(self.origin.scenario.origin.place(key)).with_value("key", key)
    }

    pub fn triangles(&self) -> Option<&Mesh> {
        self.mesh.as_ref().map(|mesh| &mesh.mesh)
    }

    /// A cell's area, as a multiple of a grid cell's.
    pub fn weight(&self, cell: usize) -> f32 {
        (self.cells.area(cell) / self.grid.cell_area()) as f32
    }

    /// A cell's area (m²), rounded as its weight is.
    pub fn area(&self, cell: usize) -> f64 {
        self.grid.cell_area() * f64::from(self.weight(cell))
    }

    pub fn soil(&self, cell: usize) -> Option<Soil<f32>> {
        self.land_use.as_ref().and_then(|map| map.class(self.cells.under(cell))?.soil).or(self.default_soil)
    }

    /// The index of a face among [`Model::special_faces`].
    pub fn special_face(&self, face: FaceId) -> Option<usize> {
        self.special_faces.binary_search(&face).ok()
    }

    /// The loose ground, if the bed can move.
    pub fn sediment(&self) -> Option<&transport::Sediment> {
        self.transport.as_ref()?.materials.sediment.as_ref()
    }

    pub fn pollutants(&self) -> &[transport::Pollutant] {
        self.transport.as_ref().map_or(&[], |transport| &transport.materials.pollutants)
    }

    pub fn substances(&self) -> &[transport::Substance] {
        self.transport.as_ref().map_or(&[], |transport| &transport.substances)
    }

    /// The meaning of the layer `land_use`.
    pub fn land_classes(&self) -> Vec<LandClassInfo> {
        self.land_use.iter().flat_map(|map| &map.classes).map(|class| class.info.clone()).collect()
    }
}
