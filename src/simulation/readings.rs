//! Short ways to read a simulation. Each only forwards to the model, or to what is made from [`Simulation::results`].

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::*;
use crate::geo::{Grid, Mesh, Point};
use crate::hazard::Criterion;
use crate::output::{exports, history, layers};
use crate::record::{HistoryKind, Traces};
use crate::{Warning, impact};

/// Defines methods that pass the results and their own arguments to a function, where they are documented.
macro_rules! from_results {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $returned:ty = $function:path;)+) => {
        $(pub fn $name(&self, $($argument: $kind),*) -> $returned { $function(&self.results(), $($argument),*) })+
    };
}

impl Simulation {
    from_results! {
        layers() -> Vec<LayerInfo> = layers::listed;
        read(layer: &str) -> Result<Vec<f32>> = layers::read;
        read_cells(layer: &str) -> Result<Vec<f32>> = layers::read_cells;
        recall(layer: &str, time: f64) -> Result<(Vec<f32>, f64)> = layers::recall;
        sample(at: Point) -> Option<BTreeMap<String, f32>> = layers::sample;
        summary(wall_s: f64) -> Summary = output::summary;
        overview() -> Overview = output::overview;
        features() -> Vec<Feature> = output::features;
        network() -> NetworkReport = output::network;
        network_rows() -> Vec<NetworkRow> = output::network_rows;
        profile_rows() -> Vec<ProfileRow> = output::profile_rows;
        object_rows() -> Vec<ObjectRow> = Results::object_rows;
        building_rows() -> Vec<BuildingRow> = impact::building_rows;
        exposure_rows() -> Vec<ExposureRow> = impact::exposure_rows;
        gauge_hazard_rows(criteria: Option<&[String]>) -> Result<Vec<GaugeHazardRow>> = impact::gauge_hazard_rows;
        trace(at: Point, criteria: Option<&[String]>) -> Result<Vec<TraceRow>> = impact::trace;
        route(from: Point, time: Option<f64>) -> Result<Route> = impact::evacuation::route;
        routes() -> Vec<(String, Route)> = impact::evacuation::routes;
        exports(choice: &ExportChoice) -> Result<Vec<Export>> = exports::exports;
        export(export: &Export, wall_s: f64) -> Result<Vec<Cow<'_, [u8]>>> = exports::export;
        output(name: &str, wall_s: f64) -> Result<Vec<u8>> = exports::output;
        history_head(records: usize) -> Result<Vec<u8>> = history::head;
        closing_record() -> Result<Option<Vec<u8>>> = history::closing_record;
    }

    pub fn threads(&self) -> usize {
        self.options.threads
    }

    /// As `[solver] mesh` would name it.
    pub fn solver_name(&self) -> &'static str {
        solver::for_method(self.model.method).0
    }

    pub fn grid(&self) -> &Grid {
        &self.model.grid
    }

    /// The triangles that the water is on, if it is not on the grid's cells.
    pub fn mesh(&self) -> Option<&Mesh> {
        self.model.triangles()
    }

    pub fn scenario(&self) -> &Scenario {
        self.model.scenario()
    }

    pub fn criteria(&self) -> &[Arc<Criterion>] {
        &self.model.criteria
    }

    pub fn land_classes(&self) -> Vec<LandClassInfo> {
        self.model.land_classes()
    }

    /// What was accepted, but may not be what the user meant.
    pub fn warnings(&self) -> Vec<String> {
        Warning::messages(&self.model.warnings)
    }

    /// The same warnings, with their codes and values.
    pub fn warning_details(&self) -> &[Warning] {
        &self.model.warnings
    }

    pub fn gauge_rows(&self) -> Vec<GaugeRow> {
        self.records.logs.gauge_rows.clone()
    }

    pub fn section_rows(&self) -> Vec<SectionRow> {
        self.records.logs.section_rows.clone()
    }

    pub fn force_rows(&self) -> Vec<ForceRow> {
        self.records.logs.force_rows.clone()
    }

    /// The names of the files that the scenario asks for.
    pub fn output_names(&self) -> Vec<String> {
        self.exports(&ExportChoice::default()).into_iter().flatten().map(|export| export.name).collect()
    }

    /// From now on, remembers the flood for [`Simulation::trace`], in at most so much memory. It changes no result.
    pub fn keep_traces(&mut self, most_bytes: usize) {
        self.records.traces = Traces::new(self.results().now(), most_bytes);
    }

    /// The time (s) at which the next frame of the history on the grid is due, or infinity.
    pub fn next_frame(&self) -> f64 {
        history::history(&self.results(), HistoryKind::OnGrid)
            .map_or(f64::INFINITY, |history| history.next_time(self.time))
    }

    /// Hands over that history's records so far, for a caller that writes the file as the run goes.
    pub fn take_records(&mut self) -> Vec<Vec<u8>> {
        let history = self.records.histories.iter_mut().find(|history| history.kind == HistoryKind::OnGrid);
        history.map(|history| std::mem::take(&mut history.records)).unwrap_or_default()
    }
}
