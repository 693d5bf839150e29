//! The network as its user sees it: each cell and link, now and at its peak.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{Drainage, Kind, NetworkRow, Tally};
use crate::geo::Point;
use crate::simulation::Simulation;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct CellRow {
    pub cell: String,
    /// "point", or "ground".
    pub kind: &'static str,
    /// Its entry in the scenario's list.
    #[serde(skip)]
    pub entry: Option<usize>,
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
pub struct LinkRow {
    pub link: String,
    pub kind: &'static str,
    /// The scenario's list that it is in; empty if it was made.
    #[serde(skip)]
    pub list: &'static str,
    /// The cells' names; empty for the outside.
    pub from: String,
    pub to: String,
    pub points: [Point; 2],
    pub discharge_m3_s: f64,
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
pub struct NetworkReport {
    pub cells: Vec<CellRow>,
    pub links: Vec<LinkRow>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct NetworkSummary {
    pub cells: usize,
    pub links: usize,
    /// Of Newton's method, in all; and the times that a step was halved.
    pub iterations: u64,
    pub halvings: u64,
}

impl Drainage {
    fn is_listed(&self, cell: usize) -> bool {
        matches!(self.places[cell].kind, Kind::Point | Kind::Ground)
    }

    /// The outline's links are left to the boundaries.
    fn listed_links(&self) -> impl Iterator<Item = usize> {
        (0..self.ways.len()).filter(|&link| self.ways[link].kind != "edge")
    }

    #[inline(never)]
    pub(in crate::simulation) fn summary(&self, tally: &Tally) -> NetworkSummary {
        let cells = (0..self.places.len()).filter(|&cell| self.is_listed(cell)).count();
        NetworkSummary {
            cells,
            links: self.listed_links().count(),
            iterations: tally.iterations,
            halvings: tally.halvings,
        }
    }

    /// Each of the `pollutants` comes with its plane.
    #[inline(never)]
    fn report(&self, tally: &Tally, pollutants: &[(&String, usize)]) -> NetworkReport {
        let (water, mut spills) = (&tally.water, vec![[0.0; 2]; self.places.len()]);
        let links = self.listed_links().map(|index| {
            let (way, passed, [from, to]) = (&self.ways[index], tally.passed[index], self.network.links[index].ends);
            let name =
                |cell: usize| if self.places[cell].is_beyond() { "" } else { &self.places[cell].name }.to_owned();
            let spilling = match way.kind {
                "overflow" => Some((from, 1.0)),
                "inlet" | "manhole" => Some((to, -1.0)),
                _ => None,
            };
            if let Some((cell, sign)) = spilling {
                spills[cell] = [spills[cell][0] + sign * water.flows[index], spills[cell][1] + sign * passed.volume];
            }
            let fullness = self.fullness(water, index);
            LinkRow {
                link: way.name.clone(),
                kind: way.kind,
                list: way.list,
                from: name(from),
                to: name(to),
                points: way.points,
                discharge_m3_s: water.flows[index],
                peak_discharge_m3_s: passed.peak.value,
                peak_time_s: passed.peak.time,
                volume_m3: passed.volume,
                fullness,
                peak_fullness: fullness.map(|now| now.max(passed.fullness)),
                surcharged_s: passed.surcharged,
                bed_load_m3: passed.bed_load,
            }
        });
        let links = links.collect();
        let cells =
            self.places.iter().enumerate().filter(|&(cell, _)| self.is_listed(cell)).map(|(cell, place)| CellRow {
                cell: place.name.clone(),
                kind: if place.kind == Kind::Point { "point" } else { "ground" },
                entry: place.entry,
                at: place.at,
                bottom_m: self.network.cells[cell].bottom(),
                crown_m: place.crown,
                level_m: self.level(water, cell),
                volume_m3: water.volumes[cell].max(0.0),
                peak_level_m: tally.levels[cell].value,
                peak_time_s: tally.levels[cell].time,
                spill_m3_s: spills[cell][0],
                spilled_m3: spills[cell][1],
                concentrations: (pollutants.iter().filter(|_| place.kind == Kind::Point))
                    .map(|&(name, plane)| (name.clone(), tally.masses.get(&plane).map_or(0.0, |masses| masses[cell])))
                    .map(|(name, mass)| (name, mass / water.volumes[cell].max(1e-9)))
                    .collect(),
                deposited_m3: tally.deposits[cell],
            });
        NetworkReport { cells: cells.collect(), links }
    }
}

impl Simulation {
    pub(in crate::simulation) fn drained(&self) -> Option<(&Drainage, &Tally)> {
        self.drainage.as_deref().zip(self.state.network.as_deref())
    }

    /// Every storage cell and link; none if the scenario has no network.
    pub fn network(&self) -> NetworkReport {
        let planes = self.carried.iter().flat_map(|carried| &carried.transport.cargo.pollutants).map(|own| own.water);
        let pollutants: Vec<_> = self.scenario.pollutant.iter().map(|given| &given.name).zip(planes).collect();
        self.drained().map(|(drainage, tally)| drainage.report(tally, &pollutants)).unwrap_or_default()
    }

    /// The scenario's own cells and links, through time.
    pub fn network_rows(&self) -> Vec<NetworkRow> {
        self.drained().map_or(Vec::new(), |(drainage, tally)| drainage.rows(tally))
    }
}
