//! The scenario's keys. Lengths are metres, and coordinates are in the terrain's own system. `docs/scenario.md` explains each.
//!
//! The doc comments here go into the API reference and the app's forms: see `src/type_schema.rs` for their tags. An optional
//! `name`, `time`, `until`, `file` or `crs` that has none gets the usual one, from `scripts/lib/schema.ts`.

mod forcing;
mod ground;
mod impact;
mod meshing;
mod network;
mod series;
mod structures;
mod transport;

pub use forcing::*;
pub use ground::*;
pub use impact::*;
pub use meshing::*;
pub use network::*;
use serde::{Deserialize, Serialize};
pub use series::*;
pub use structures::*;
pub use transport::*;

use super::Origin;
use super::values::Seconds;
use crate::geo::Point;
use crate::physics::{flux::Scheme, limiter::Limiter};

/// Declares tables that refuse unknown keys, write only the keys that they were given, and can list their points.
macro_rules! tables {
    ($($(#[$doc:meta])* pub struct $name:ident { $($body:tt)* })+) => { $(tables!(@ [$(#[$doc])*] $name [] $($body)*);)+ };
    (@ $doc:tt $name:ident [$($done:tt)*] $(#[$attribute:meta])* pub $key:ident: Option<$kind:ty>, $($rest:tt)*) => {
        tables!(@ $doc $name [
            $($done)* $(#[$attribute])* #[serde(skip_serializing_if = "Option::is_none")] $key: Option<$kind>,
        ] $($rest)*);
    };
    (@ $doc:tt $name:ident [$($done:tt)*] $(#[$attribute:meta])* pub $key:ident: Vec<$kind:ty>, $($rest:tt)*) => {
        tables!(@ $doc $name [
            $($done)* $(#[$attribute])* #[serde(default, skip_serializing_if = "Vec::is_empty")] $key: Vec<$kind>,
        ] $($rest)*);
    };
    (@ $doc:tt $name:ident [$($done:tt)*] $(#[$attribute:meta])* pub $key:ident: $kind:ty, $($rest:tt)*) => {
        tables!(@ $doc $name [$($done)* $(#[$attribute])* $key: $kind,] $($rest)*);
    };
    (@ [$($doc:tt)*] $name:ident [$($(#[$attribute:meta])* $key:ident: $kind:ty,)*]) => {
        #[derive(Debug, Clone, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(test, derive(schemars::JsonSchema))]
        #[cfg_attr(test, schemars(extend("keys" = $crate::scenario::reader::keys_of::<$name>())))]
        #[serde(deny_unknown_fields)]
        $($doc)*
        pub struct $name { $($(#[$attribute])* pub $key: $kind,)* }

        impl $crate::scenario::HasPoints for $name {
            fn collect_points<'a>(&'a mut self, points: &mut Vec<&'a mut $crate::geo::Point>) {
                $(self.$key.collect_points(points);)*
            }
        }
    };
}
pub(crate) use tables;

// Two numbers that are not a place, and so are not reprojected.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(transparent)]
pub struct Pair(pub [f64; 2]);

tables! {
    /// Everything about a flood but the bytes of its files.
    pub struct Scenario {
        /// Of this format: 1.
        #[cfg_attr(test, schemars(extend("const" = super::VERSION)))]
        pub version: u32,
        pub title: Option<String>,
        pub description: Option<String>,
        /// Of the data, to be shown with the flood.
        pub credits: Vec<String>,
        /// The system of its points: the terrain file's own (the default), the grid's metres, or such as "EPSG:4326".
        /// @examples terrain grid
        pub coordinates: Option<String>,
        /// The time to simulate.
        pub duration: Seconds,
        pub terrain: Terrain,
        pub roughness: Option<Roughness>,
        pub land_use: Option<LandUse>,
        /// @title Water at the start
        pub initial: Option<Initial>,
        pub edges: Option<Edges>,
        pub rain: Option<Rain>,
        /// @title Losses to soil and drains
        pub losses: Option<Losses>,
        pub physics: Option<Physics>,
        pub solver: Option<Solver>,
        /// @title Triangles
        pub mesh: Option<Meshing>,
        /// @title Cell model and drains
        pub network: Option<Network>,
        /// @title Factors
        pub adjust: Option<Adjust>,
        /// @title Results
        pub output: Option<Output>,
        pub evacuation: Option<Evacuation>,
        pub sediment: Option<Sediment>,
        /// @title Dike in a flume
        pub dike: Option<Dike>,
        pub inflow: Vec<Inflow>,
        pub boundary: Vec<Boundary>,
        pub earthwork: Vec<Earthwork>,
        pub building: Vec<Building>,
        pub levee: Vec<Levee>,
        pub dam: Vec<Levee>,
        pub breach: Vec<Breach>,
        pub gate: Vec<Gate>,
        pub pump: Vec<Pump>,
        pub culvert: Vec<Culvert>,
        pub bridge: Vec<Bridge>,
        /// @title Storage cell
        pub cell: Vec<StorageCell>,
        /// @title Link between cells
        pub link: Vec<CellLink>,
        /// @title Street inlet
        pub inlet: Vec<Inlet>,
        pub gauge: Vec<Gauge>,
        pub section: Vec<Section>,
        /// @title Long profile
        pub profile: Vec<Profile>,
        /// @title Own criterion
        pub criterion: Vec<OwnCriterion>,
        pub force: Vec<Force>,
        /// @title Person or vehicle
        pub object: Vec<Object>,
        /// @title Something to lose
        pub exposure: Vec<Exposure>,
        pub damage_curve: Vec<DamageCurve>,
        pub pollutant: Vec<Pollutant>,
        pub spill: Vec<Spill>,
        pub tank: Vec<Tank>,
        #[serde(skip)]
        pub origin: Origin,
    }

    pub struct Physics {
        /// @unit m²/s
        pub eddy_viscosity: Option<f64>,
        /// Times depth and shear velocity.
        pub eddy_coefficient: Option<f64>,
        /// Degrees north, for the Coriolis force.
        pub latitude: Option<f64>,
    }

    pub struct Solver {
        /// @title Cells
        pub mesh: Option<Mesh>,
        pub flux: Option<Scheme>,
        pub limiter: Option<Limiter>,
        /// 1 or 2.
        pub order: Option<u32>,
        /// @title Courant number
        pub courant: Option<f64>,
        /// Shallower water has no velocity. @title Least depth that moves @unit m
        pub min_depth: Option<f64>,
    }

    pub struct Output {
        /// Between the rows of gauges and sections.
        pub interval: Option<Seconds>,
        /// `false` keeps no maps of maxima, times or greatest danger. @title Keep maxima
        pub maxima: Option<bool>,
        /// The criteria whose maximum is kept.
        pub hazards: Option<Vec<String>>,
        /// `false` reproduces the papers. @title Count deep, still water as a danger
        pub depth_limit: Option<bool>,
        /// @title Depth that counts as flooded @unit m
        pub flood_depth: Option<f64>,
        /// The time over which the rate of rise is taken.
        pub rise_window: Option<Seconds>,
        /// Times at which to keep maps of depth and speed.
        pub snapshots: Vec<Seconds>,
        pub formats: Option<Vec<Format>>,
        /// The layers to write as rasters; or ["all"].
        pub layers: Option<Vec<String>>,
        /// Between the frames of the NetCDF history.
        pub history_interval: Option<Seconds>,
        pub history_layers: Option<Vec<String>>,
    }

    /// Records the water in the cell under a point.
    pub struct Gauge {
        pub name: Option<String>,
        pub at: Option<Point>,
        pub file: Option<String>,
        pub crs: Option<String>,
        pub name_field: Option<String>,
    }

    /// Records the flow through a line, positive to the right of someone who walks along it.
    pub struct Section {
        pub name: Option<String>,
        /// @required
        pub line: Vec<Point>,
    }
}

impl Scenario {
    /// The scenario without what a running flood can change.
    pub fn fixed_part(&self) -> Self {
        let inflow = self.inflow.iter().filter(|inflow| inflow.line.is_some()).cloned().collect();
        Self {
            title: None,
            description: None,
            credits: Vec::new(),
            duration: Seconds(0.0),
            rain: None,
            gauge: Vec::new(),
            object: Vec::new(),
            profile: Vec::new(),
            inflow,
            ..self.clone()
        }
    }

    pub fn is_cell_model(&self) -> bool {
        self.solver.as_ref().is_some_and(|solver| solver.mesh == Some(Mesh::Cells))
    }

    /// The levees and dams that the water can cut, each with the name of its list and its index there.
    pub fn erodible_levees(&self) -> impl Iterator<Item = (&'static str, usize, &Levee)> {
        let lists = [("levee", &self.levee), ("dam", &self.dam)].into_iter();
        let all =
            lists.flat_map(|(list, levees)| levees.iter().enumerate().map(move |(index, levee)| (list, index, levee)));
        all.filter(|(.., levee)| levee.erodible == Some(true))
    }

    /// The scenario without its choice of files to write, which changes no result.
    pub fn without_exports(mut self) -> Self {
        if let Some(given) = self.output.take() {
            let rest =
                Output { formats: None, layers: None, history_interval: None, history_layers: None, ..given.clone() };
            self.output = (rest == given || rest != Output::default()).then_some(rest);
        }
        self
    }

    /// The first top-level key at which two scenarios differ.
    pub fn first_difference(&self, other: &Self) -> Option<String> {
        let [own, other] = [self, other].map(|scenario| serde_json::to_value(scenario).unwrap_or_default());
        let mut keys = own.as_object()?.keys().chain(other.as_object()?.keys());
        keys.find(|&key| own.get(key) != other.get(key)).cloned()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(rename_all = "snake_case")]
pub enum Mesh {
    Raster,
    Triangles,
    Cells,
}

/// A kind of file that a run can write: see docs/exports.md.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum), value(rename_all = "snake_case"))]
#[serde(rename_all = "snake_case")]
pub enum Format {
    /// Each layer as a GeoTIFF
    Geotiff,
    /// Each layer as an ESRI ASCII grid, with a .prj
    Ascii,
    /// The flood's outline and classes of danger, in the terrain's coordinates
    Geojson,
    /// The same in longitude and latitude, for web maps
    GeojsonWgs84,
    /// A QGIS style beside each raster and each file of polygons
    Qgis,
    /// The water through time, as CF NetCDF
    Netcdf,
    /// The triangles, their layers and the water through time, as UGRID NetCDF
    Ugrid,
    /// What each source and outlet has moved, through time, as CSV
    Ledger,
    /// The danger at each gauge, through time, as CSV
    GaugeHazards,
}
