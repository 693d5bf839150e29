//! The summary of a run, and its rows of gauges and sections.

use serde::Serialize;

use super::Simulation;
use super::carried::Balance;
use super::gauges::{GaugeRow, SectionRow};
use super::impact::ImpactSummary;
use super::ledger::{Account, Volumes};
use super::meshing::MeshSummary;
use super::network::NetworkSummary;
use super::step_report::StepReport;

#[derive(Debug, Clone, PartialEq, Serialize)]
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
    /// For each pollutant, and each fraction of the sediment.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub carried: Vec<Balance>,
    pub time_step: StepReport,
    pub impact: ImpactSummary,
}

impl Simulation {
    /// The engine has no clock of its own, so the caller supplies the wall time.
    pub fn summary(&self, wall_s: f64) -> Summary {
        let state = &self.state;
        Summary {
            cells: self.cells.count(),
            mesh: self.mesh().map(|mesh| MeshSummary::of(mesh, state.step_log.updates)),
            network: self.drained().map(|(drainage, tally)| drainage.summary(tally)),
            steps: state.steps,
            wall_s,
            time_s: state.time,
            volume_m3: state.ledger.balance(self.volume()),
            ledger: state.ledger.accounts.clone(),
            carried: self.carried.as_ref().map_or(Vec::new(), |carried| self.balances(carried)),
            time_step: state.step_log.report(),
            impact: self.impact_summary(),
        }
    }

    pub fn gauge_rows(&self) -> Vec<GaugeRow> {
        self.state.gauge_rows.clone()
    }

    pub fn section_rows(&self) -> Vec<SectionRow> {
        self.state.section_rows.clone()
    }
}
