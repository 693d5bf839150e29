//! The network as its user sees it: each cell and link, now and at its peak.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::geo::Point;
use crate::model::network::{Network, NodeKind};
use crate::record::{NetworkRow, Results};

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct CellRow {
    pub cell: String,
    /// @enum point ground
    pub kind: &'static str,
    /// Among the network's cells.
    #[serde(skip)]
    pub index: usize,
    pub at: Point,
    pub bottom_m: f64,
    /// Of its highest pipe.
    pub crown_m: Option<f64>,
    pub level_m: f64,
    pub volume_m3: f64,
    pub peak_level_m: f64,
    pub peak_time_s: f64,
    /// Out through its mouth, its inlets or its top, less what they have swallowed. Now, and in all.
    pub spill_m3_s: f64,
    pub spilled_m3: f64,
    /// Of each pollutant (kg/m³), in a cell at a point.
    pub concentrations: BTreeMap<String, f64>,
    /// The grains that a cell at a point has gained.
    pub deposited_m3: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct LinkRow {
    pub link: String,
    /// A link's type, or "culvert", "inlet", "manhole", "ground", "wall", "pump", "rating" or "overflow".
    pub kind: &'static str,
    /// The cells' names; empty for the outside.
    pub from: String,
    pub to: String,
    pub points: [Point; 2],
    pub discharge_m3_s: f64,
    /// The furthest from zero.
    pub peak_discharge_m3_s: f64,
    pub peak_time_s: f64,
    pub volume_m3: f64,
    /// For a pipe: the depth at its deeper end over its height. Above 1, it is surcharged.
    pub fullness: Option<f64>,
    pub peak_fullness: Option<f64>,
    pub surcharged_s: f64,
    pub bed_load_m3: f64,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(rename = "NetworkState"))]
pub struct NetworkReport {
    pub cells: Vec<CellRow>,
    pub links: Vec<LinkRow>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
pub struct NetworkSummary {
    pub cells: usize,
    pub links: usize,
    /// Of Newton's method, in all; and the times that a step was halved.
    pub iterations: u64,
    pub halvings: u64,
}

fn listed_cells(network: &Network) -> impl Iterator<Item = usize> {
    (0..network.nodes.len()).filter(|&cell| matches!(network.nodes[cell].kind, NodeKind::Point | NodeKind::Ground))
}

/// The outline's links are left to the boundaries.
fn listed_links(network: &Network) -> impl Iterator<Item = usize> {
    (0..network.labels.len()).filter(|&link| network.labels[link].kind != "edge")
}

pub(super) fn network_summary(results: &Results) -> Option<NetworkSummary> {
    let (network, drainage) = results.now().network()?;
    let (cells, links) = (listed_cells(network).count(), listed_links(network).count());
    Some(NetworkSummary { cells, links, iterations: drainage.state.iterations, halvings: drainage.state.halvings })
}

/// Every storage cell and link; none if the scenario has no network.
pub fn network(results: &Results) -> NetworkReport {
    let Some(((network, drainage), log)) = results.now().network().zip(results.records.logs.network.as_ref()) else {
        return NetworkReport::default();
    };
    let (nodes, state, water) = (&network.nodes, &drainage.state, &drainage.state.water);
    let mut spills = vec![[0.0; 2]; nodes.len()];
    let links = listed_links(network).map(|index| {
        let (label, totals, [from, to]) = (&network.labels[index], log.links[index], network.links[index].ends);
        let name = |cell: usize| if nodes[cell].is_beyond() { "" } else { &nodes[cell].name }.to_owned();
        let spilling = match label.kind {
            "overflow" => Some((from, 1.0)),
            "inlet" | "manhole" => Some((to, -1.0)),
            _ => None,
        };
        if let Some((cell, sign)) = spilling {
            spills[cell] = [spills[cell][0] + sign * water.flows[index], spills[cell][1] + sign * totals.volume];
        }
        let fullness = drainage.fullness(index);
        LinkRow {
            link: label.name.clone(),
            kind: label.kind,
            from: name(from),
            to: name(to),
            points: label.points,
            discharge_m3_s: water.flows[index],
            peak_discharge_m3_s: totals.peak.value,
            peak_time_s: totals.peak.time,
            volume_m3: totals.volume,
            fullness,
            peak_fullness: fullness.map(|now| now.max(totals.fullness)),
            surcharged_s: totals.surcharged,
            bed_load_m3: state.bed_loads[index],
        }
    });
    let links = links.collect();
    let cells = listed_cells(network).map(|index| {
        let (node, is_point) = (&nodes[index], nodes[index].kind == NodeKind::Point);
        let masses = results.model.pollutants().iter().zip(&state.masses).filter(|_| is_point);
        let concentrations =
            masses.map(|(one, masses)| (one.name.clone(), masses[index] / water.volumes[index].max(1e-9)));
        CellRow {
            cell: node.name.clone(),
            kind: if is_point { "point" } else { "ground" },
            index,
            at: node.at,
            bottom_m: drainage.bottom(index),
            crown_m: node.crown,
            level_m: drainage.level(index),
            volume_m3: water.volumes[index].max(0.0),
            peak_level_m: log.levels[index].value,
            peak_time_s: log.levels[index].time,
            spill_m3_s: spills[index][0],
            spilled_m3: spills[index][1],
            concentrations: concentrations.collect(),
            deposited_m3: state.deposits[index],
        }
    });
    NetworkReport { cells: cells.collect(), links }
}

/// The scenario's own cells and links, through time.
pub fn network_rows(results: &Results) -> Vec<NetworkRow> {
    let logged = results.records.logs.network.as_ref().zip(results.model.network.as_ref());
    logged.map_or(Vec::new(), |(log, network)| log.rows(network))
}
