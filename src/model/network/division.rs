//! Divides the ground into storage cells: the scenario's polygons, and then whatever they leave.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::NodeKind;
use super::builder::Builder;
use crate::Result;
use crate::geo::{FaceId, Point, distance};
use crate::model::site::{Item, Site};
use crate::scenario::{End, Limits, MAX_STORAGE_CELLS as MAX_CELLS};

pub(super) const NONE: u32 = u32::MAX;

/// As many as Riccardi used for a valley of 50 km².
const USUAL_CELLS: u32 = 200;

/// A step of this height (m) parts the ground as much as the width of a cell does, so that borders follow banks. Our figure.
const PARTING_HEIGHT: f64 = 1.0;

/// The terrain's cells that can be reached from one, with no wall between.
fn neighbours<'a>(site: &'a Site, walls: &'a BTreeSet<FaceId>, cell: usize) -> impl Iterator<Item = usize> + 'a {
    let around = (0..site.cells.sides()).map(move |side| site.cells.across(cell, side));
    around.filter(|(face, _)| !walls.contains(face)).filter_map(|(_, beyond)| site.terrain(beyond))
}

impl Builder<'_> {
    fn add_ground(&mut self, name: String, members: Vec<usize>) -> Result<usize> {
        if self.cells.len() == MAX_CELLS {
            let problem =
                format!("the ground falls into more than {MAX_CELLS} cells. Ask for fewer, or fill its gaps.");
            return Err(self.site.inputs.error("network.cells", problem));
        }
        members.iter().for_each(|&cell| self.owners[cell] = self.cells.len() as u32);
        let sum = |axis: usize| members.iter().map(|&cell| self.site.cells.centre(cell)[axis]).sum::<f64>();
        let centre = [0, 1].map(|axis| sum(axis) / members.len() as f64);
        Ok(self.add_area(name, NodeKind::Ground, centre, members))
    }

    /// A checkpoint's `saved` owners take the place of a new division of the ground that no polygon covers.
    pub fn divide(&mut self, walls: &BTreeSet<FaceId>, saved: Option<&[u32]>) -> Result<()> {
        let site = self.site;
        self.owners = vec![NONE; site.cells.count()];
        for (index, given) in site.inputs.scenario.cell.iter().enumerate().filter(|(_, cell)| !cell.polygon.is_empty())
        {
            let item = Item::new("cell", index, &given.name);
            let mut members = site.some_cells_inside(&item, &given.polygon)?;
            members.retain(|&cell| self.owners[cell] == NONE);
            if members.is_empty() {
                let problem = format!("earlier cells cover all of \"{}\". Move it, or put it before them.", item.name);
                return Err(site.inputs.error(&item.key("polygon"), problem));
            }
            for (part, members) in parts(site, walls, members).into_iter().enumerate() {
                let name = if part == 0 { item.name.clone() } else { format!("{}, part {}", item.name, part + 1) };
                let cell = self.add_ground(name, members)?;
                if part == 0 {
                    self.name(&item, index, cell)?;
                }
            }
        }
        let asked = site.inputs.scenario.network.as_ref().and_then(|network| network.cells).unwrap_or(USUAL_CELLS);
        let count = site.inputs.number("network.cells", asked.into(), Limits(1.0, 0.75 * MAX_CELLS as f64, ""))?;
        let terrain = (0..site.cells.count()).filter(|&cell| site.is_terrain(cell)).count() as f64;
        let side = (terrain / count).sqrt().max(1.0);
        let rest = saved.map_or_else(|| self.grow(walls, self.seeds(side), side), |owners| self.as_saved(owners));
        for (index, members) in rest.into_iter().enumerate() {
            self.add_ground(format!("ground {}", index + 1), members)?;
        }
        Ok(())
    }

    fn as_saved(&self, owners: &[u32]) -> Vec<Vec<usize>> {
        let mut parts = BTreeMap::<_, Vec<usize>>::new();
        for cell in (0..self.owners.len()).filter(|&cell| self.is_free(cell)) {
            parts.entry(owners.get(cell)).or_default().push(cell);
        }
        parts.into_values().collect()
    }

    fn is_free(&self, cell: usize) -> bool {
        self.owners[cell] == NONE && self.site.is_terrain(cell)
    }

    /// The ends of links, and the lowest cell in each square of so many cells a `side` that has none.
    fn seeds(&self, side: f64) -> BTreeSet<usize> {
        let (site, grid, scenario) = (self.site, self.site.grid, self.site.inputs.scenario);
        let across = [grid.width, grid.height].map(|cells| (cells as f64 / side).round().max(1.0) / cells as f64);
        let place = |cell: usize| [(cell % grid.width) as f64 * across[0], (cell / grid.width) as f64 * across[1]];
        let square = |cell: usize| place(cell).map(|place| (place + 1e-9) as u32);
        // On level ground, the middle.
        let height = |cell: usize| site.bed(cell) + 1e-6 * distance(place(cell).map(f64::fract), [0.5; 2]);
        let mut lowest = BTreeMap::new();
        for cell in (0..grid.cells()).filter(|&cell| self.is_free(cell)) {
            let best = lowest.entry(square(cell)).or_insert(cell);
            *best = if height(cell) < height(*best) { cell } else { *best };
        }
        let on_ground = |end: &End| if let End::Ground(at) = end { Some(*at) } else { None };
        let ends = scenario.link.iter().flat_map(|link| [&link.from, &link.to]).filter_map(on_ground);
        let ends: Vec<Point> =
            ends.chain(scenario.culvert.iter().flat_map(|culvert| [culvert.from, culvert.to])).collect();
        let ends: Vec<_> =
            ends.into_iter().filter_map(|at| grid.cell_at(at)).filter(|&cell| self.is_free(cell)).collect();
        for &cell in &ends {
            lowest.remove(&square(cell));
        }
        lowest.into_values().chain(ends).collect()
    }

    /// Gives each free cell to the seed that is nearest, counting climbs as distance (Dijkstra). Ground that no seed
    /// reaches gets one of its own.
    fn grow(&self, walls: &BTreeSet<FaceId>, seeds: BTreeSet<usize>, side: f64) -> Vec<Vec<usize>> {
        let (site, count) = (self.site, self.site.cells.count());
        let (mut parts, mut costs) = (vec![NONE; count], vec![u64::MAX; count]);
        let mut waiting: BinaryHeap<_> =
            seeds.iter().zip(0u32..).map(|(&cell, part)| Reverse((0u64, cell, part))).collect();
        let (mut made, mut rest) = (seeds.len() as u32, (0..count).filter(|&cell| self.is_free(cell)));
        loop {
            while let Some(Reverse((cost, cell, part))) = waiting.pop() {
                if parts[cell] != NONE {
                    continue;
                }
                parts[cell] = part;
                for next in neighbours(site, walls, cell).filter(|&next| self.is_free(next)) {
                    let climb = (site.bed(next) - site.bed(cell)).abs() / PARTING_HEIGHT * side;
                    let cost = cost + (1000.0 * (1.0 + climb)) as u64;
                    if cost < costs[next] {
                        costs[next] = cost;
                        waiting.push(Reverse((cost, next, part)));
                    }
                }
            }
            let Some(cell) = rest.find(|&cell| parts[cell] == NONE) else { break };
            waiting.push(Reverse((0, cell, made)));
            made += 1;
        }
        let mut members = vec![Vec::new(); made as usize];
        (0..count).filter(|&cell| parts[cell] != NONE).for_each(|cell| members[parts[cell] as usize].push(cell));
        members
    }
}

/// A polygon's cells, parted where a wall runs through it, with the largest part first.
fn parts(site: &Site, walls: &BTreeSet<FaceId>, members: Vec<usize>) -> Vec<Vec<usize>> {
    let mut left: BTreeSet<_> = members.iter().copied().collect();
    let is_inside =
        |face: &FaceId| site.cells.pair(*face).iter().all(|cell| cell.is_some_and(|cell| left.contains(&cell)));
    let faces =
        members.iter().flat_map(|&cell| (0..site.cells.sides()).map(move |side| site.cells.across(cell, side).0));
    if !faces.filter(|face| walls.contains(face)).any(|face| is_inside(&face)) {
        return vec![members];
    }
    let mut parts = Vec::new();
    while let Some(first) = left.pop_first() {
        let (mut part, mut next) = (vec![first], 0);
        while let Some(&cell) = part.get(next) {
            part.extend(neighbours(site, walls, cell).filter(|beyond| left.remove(beyond)));
            next += 1;
        }
        parts.push(part);
    }
    parts.sort_by_key(|part| Reverse(part.len()));
    parts
}
