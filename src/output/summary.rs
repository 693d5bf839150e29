//! The summary of a run.

use serde::Serialize;

use super::network::{NetworkSummary, network_summary};
use crate::geo::Mesh;
use crate::impact::{self, ImpactSummary};
use crate::record::{Account, Results, StepReport, Volumes};
use crate::solver::Balance;

/// As `summary.json`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Summary {
    /// In the grid, with those outside the terrain; or the triangles of a mesh.
    pub cells: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mesh: Option<MeshSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkSummary>,
    pub steps: u64,
    pub wall_s: f64,
    /// Simulated.
    pub time_s: f64,
    pub volume_m3: Volumes,
    pub ledger: Vec<Account>,
    /// For each pollutant, and each fraction of the sediment. Absent in clear water.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub carried: Vec<Balance>,
    pub time_step: StepReport,
    pub impact: ImpactSummary,
}

/// The engine has no clock of its own, so the caller supplies the wall time (s).
pub fn summary(results: &Results, wall_s: f64) -> Summary {
    let Results { model, surface, coupled, step_log, ledger, .. } = *results;
    let balances =
        coupled.transport.as_ref().map(|transport| transport.balances(model, surface, coupled.drainage.as_ref()));
    Summary {
        cells: model.cells.count(),
        mesh: model.triangles().map(|mesh| MeshSummary::of(mesh, step_log.cell_steps)),
        network: network_summary(results),
        steps: step_log.steps(),
        wall_s,
        time_s: results.time,
        volume_m3: ledger.balance(results.now().volume()),
        ledger: ledger.accounts.clone(),
        carried: balances.unwrap_or_default(),
        time_step: step_log.report(),
        impact: impact::summary(results),
    }
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct MeshSummary {
    pub triangles: usize,
    pub nodes: usize,
    pub least_angle_deg: f64,
    /// The sides of equilateral triangles as large as the smallest and the largest.
    pub least_size_m: f64,
    pub greatest_size_m: f64,
    /// The steps that were taken by triangles, summed over them.
    pub triangle_steps: u64,
}

impl MeshSummary {
    fn of(mesh: &Mesh, triangle_steps: u64) -> Self {
        let sizes = || (0..mesh.count()).map(|triangle| mesh.size(triangle));
        Self {
            triangles: mesh.count(),
            nodes: mesh.elements.nodes.len(),
            least_angle_deg: (0..mesh.count()).map(|triangle| mesh.least_angle(triangle)).fold(60.0, f64::min),
            least_size_m: sizes().fold(f64::INFINITY, f64::min),
            greatest_size_m: sizes().fold(0.0, f64::max),
            triangle_steps,
        }
    }
}
