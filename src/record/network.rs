//! What a run gathers of its network: peaks, totals, and rows through time.

use serde::{Deserialize, Serialize};

use super::Moment;
use super::thinned::Thinned;
use crate::model::network::Network;
use crate::solver::Drainage;

/// Rows times what they record. Beyond this, every other row is dropped.
const MAX_VALUES: usize = 500_000;

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Peak {
    pub value: f64,
    /// s
    pub time: f64,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct LinkTotals {
    /// The discharge (m³/s) that was furthest from zero.
    pub peak: Peak,
    /// The net volume (m³).
    pub volume: f64,
    /// The greatest.
    pub fullness: f64,
    /// s
    pub surcharged: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct NetworkLog {
    /// Each cell's highest level (m).
    pub levels: Vec<Peak>,
    pub links: Vec<LinkTotals>,
    /// Each time (s), with the levels of the scenario's own cells and then the discharges of its own links.
    past: Thinned<(f64, Vec<f32>)>,
}

/// A cell's level or a link's discharge, at one time.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct NetworkRow {
    pub name: String,
    pub time_s: f64,
    pub level_m: Option<f32>,
    pub discharge_m3_s: Option<f32>,
}

impl<'a> Moment<'a> {
    pub fn network(&self) -> Option<(&'a Network, &'a Drainage)> {
        self.model.network.as_ref().zip(self.coupled.drainage.as_ref())
    }
}

/// The scenario's own cells and links.
fn recorded(Network { nodes, labels, .. }: &Network) -> [Vec<usize>; 2] {
    let is_own = |&link: &usize| !labels[link].list.is_empty() || labels[link].kind == "manhole";
    [(0..nodes.len()).filter(|&cell| nodes[cell].entry.is_some()).collect(), (0..labels.len()).filter(is_own).collect()]
}

impl NetworkLog {
    pub(super) fn new(now: Moment) -> Option<Self> {
        let (network, drainage) = now.network()?;
        let levels = (0..network.nodes.len()).map(|cell| Peak { value: drainage.level(cell), time: 0.0 }).collect();
        Some(Self { levels, links: vec![LinkTotals::default(); network.links.len()], past: Thinned::default() })
    }

    /// Follows the step that began at `start` (s).
    pub(super) fn add_step(&mut self, now: Moment, start: f64) {
        let Some((network, drainage)) = now.network() else { return };
        let (water, dt) = (&drainage.state.water, now.time - start);
        for ((peak, &level), node) in self.levels.iter_mut().zip(&water.levels).zip(&network.nodes) {
            if level > peak.value && !node.is_beyond() {
                *peak = Peak { value: level, time: now.time };
            }
        }
        for (link, (totals, &flow)) in self.links.iter_mut().zip(&water.flows).enumerate() {
            if flow.abs() > totals.peak.value.abs() {
                totals.peak = Peak { value: flow, time: now.time };
            }
            let fullness = drainage.fullness(link).unwrap_or(0.0);
            totals.volume += flow * dt;
            totals.fullness = totals.fullness.max(fullness);
            totals.surcharged += if fullness > 1.0 { dt } else { 0.0 };
        }
    }

    pub(super) fn add_row(&mut self, now: Moment) {
        let Some((network, drainage)) = now.network() else { return };
        let [cells, links] = recorded(network);
        self.past.offer(MAX_VALUES / (cells.len() + links.len() + 1), || {
            let levels = cells.iter().map(|&cell| drainage.level(cell));
            let flows = links.iter().map(|&link| drainage.state.water.flows[link]);
            (now.time, levels.chain(flows).map(|value| value as f32).collect())
        });
    }

    pub fn rows(&self, network: &Network) -> Vec<NetworkRow> {
        let [cells, links] = recorded(network);
        let cells = cells.iter().map(|&cell| (&network.nodes[cell].name, true));
        let names = cells.chain(links.iter().map(|&link| (&network.labels[link].name, false)));
        let rows = self.past.rows.iter().flat_map(|(time, values)| {
            names.clone().zip(values).map(|((name, is_cell), &value)| NetworkRow {
                name: name.clone(),
                time_s: *time,
                level_m: is_cell.then_some(value),
                discharge_m3_s: (!is_cell).then_some(value),
            })
        });
        rows.collect()
    }
}
