//! The triangles for a scenario: the terrain's own, those of a file, or new ones.
//!
//! Only what stands from the start shapes them, so a change to a running flood leaves them as they are.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::Inputs;
use super::site::{Item, Site};
use crate::formats::MeshFile;
use crate::geo::meshing::{MeshSpec, triangulate};
use crate::geo::{self, Crs, Elements, MAX_TRIANGLES, Mesh, MeshOnGrid, Point, Raster, Transform};
use crate::scenario::{Building, Limits, Meshing, Scenario, Timed};
use crate::{Code, Result};

/// The memory that a triangle takes, in cells of the grid.
pub const CELLS_A_TRIANGLE: usize = 6;
/// Unasked, a small terrain gets two triangles a cell, and a large one a quarter, within these counts. Our choices.
const USUAL_BUDGET: [usize; 2] = [40_000, 400_000];
const USUAL_ANGLE: f64 = 25.0;
/// The classes of land whose outlines are banks.
const WATERS: [&str; 2] = ["river", "lake"];
/// A line that lets water in or out has at least this many sides along it.
const SIDES_A_LINE: f64 = 6.0;

/// A mesh as a checkpoint stores it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SavedMesh {
    /// In the solver's order.
    triangles: Triangles,
    /// Those that were cut out for buildings.
    holes: Triangles,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Triangles {
    nodes: Vec<Point>,
    heights: Vec<f32>,
    corners: Vec<[u32; 3]>,
}

impl SavedMesh {
    pub(super) fn of(triangles: &Elements, holes: &Elements) -> Self {
        let [triangles, holes] = [triangles, holes]
            .map(Elements::clone)
            .map(|Elements { nodes, heights, corners, .. }| Triangles { nodes, heights, corners });
        Self { triangles, holes }
    }

    /// As [`mesh`], with these triangles in this order.
    pub(super) fn restore(&self, inputs: &Inputs, terrain: &mut Raster) -> Result<(MeshOnGrid, Elements)> {
        let [mesh, holes] = [&self.triangles, &self.holes].map(|saved| {
            let Triangles { nodes, heights, corners } = saved.clone();
            let is_whole = [0, nodes.len()].contains(&heights.len())
                && corners.as_flattened().iter().all(|&node| (node as usize) < nodes.len());
            let elements = Elements { nodes, heights, labels: (1..=corners.len() as u64).collect(), corners };
            // With no groups, the triangles keep their order.
            is_whole.then(|| Mesh::new(elements, |_| false).ok()).flatten()
        });
        let damaged = || inputs.error("mesh", "the checkpoint's mesh is damaged. Start the run afresh.");
        let (mesh, holes) = mesh.filter(|mesh| mesh.count() > 0).zip(holes).ok_or_else(damaged)?;
        Ok((lay_on(terrain, mesh, |point| holes.count() > 0 && holes.at(point).is_some()), holes.elements))
    }
}

impl Scenario {
    /// Whether a building is left out, on a mesh.
    pub(super) fn is_hole(&self, building: &Building) -> bool {
        let is_permanent = building.window().from == 0.0 && building.until.is_none();
        self.mesh.as_ref().is_some_and(|mesh| mesh.holes == Some(true)) && building.manning.is_none() && is_permanent
    }
}

/// `own` is the terrain's mesh, if it is one, with the metres in a unit of its heights. The device has memory for `most`
/// triangles. Also returns the triangles that were cut out for buildings.
pub fn mesh(
    inputs: &Inputs,
    terrain: &mut Raster,
    own: Option<(Rc<MeshFile>, f64)>,
    most: usize,
    begins_group: fn(usize) -> bool,
) -> Result<(MeshOnGrid, Elements)> {
    let scenario = inputs.scenario;
    let given = scenario.mesh.clone().unwrap_or_default();
    if scenario.dike.is_some() {
        return Err(inputs.error("dike", r#"its models have one dimension. Write mesh = "raster" under [solver]."#));
    }
    let site = Site::on_terrain(inputs, terrain);
    let mut holes = Vec::new();
    for (index, building) in scenario.building.iter().enumerate().filter(|(_, building)| scenario.is_hole(building)) {
        holes.push((&building.polygon, site.cells_inside(&Item::new("building", index, &None), &building.polygon)?));
    }
    let is_ours = given.cells.is_some() || given.size.or(given.min_size).or(given.min_angle).is_some();
    let is_ours = is_ours || !given.zone.is_empty() || !given.breakline.is_empty();
    inputs.at_most_one("mesh", &[("file", given.file.is_some()), ("cells, a size, a zone or a breakline", is_ours)])?;
    let elements = match (&given.file, own) {
        (Some(name), _) => {
            let (mesh, crs) = inputs.mesh("mesh", name, &given.crs)?;
            Elements { heights: Vec::new(), ..placed(&site, "mesh.file", &mesh, &crs, 1.0)? }
        }
        (None, _) if given.crs.is_some() => {
            return Err(inputs.error("mesh.crs", "this is for a `file`. Name one, or remove this."));
        }
        (None, Some((own, unit))) if !is_ours => placed(&site, "terrain.file", &own.mesh, &inputs.own_crs, unit)?,
        (None, _) => made(&site, terrain, &given, holes.iter().flat_map(|hole| &hole.1).copied().collect(), most)?,
    };
    if elements.corners.len() > most {
        let problem = format!("it has {} triangles, and this device has memory for {most}.", elements.corners.len());
        return Err(inputs.error("mesh", problem + " Use fewer, or the command line."));
    }

    let whole = Mesh::new(elements, begins_group).map_err(|flaw| inputs.error("mesh", flaw))?;
    let mut is_kept = vec![true; whole.count()];
    holes.iter().flat_map(|(polygon, _)| whole.inside(polygon)).for_each(|triangle| is_kept[triangle] = false);
    let kept = whole.elements.picked((0..whole.count()).filter(|&triangle| is_kept[triangle]));
    if kept.corners.is_empty() {
        return Err(inputs.error("mesh", "the buildings or the gaps in the terrain leave no triangle. Check them."));
    }
    let mesh = Mesh::new(kept, begins_group).map_err(|flaw| inputs.error("mesh", flaw))?;
    let is_hole = |point| !holes.is_empty() && whole.at(point).is_some_and(|triangle| !is_kept[triangle]);
    let cut_out = whole.elements.picked((0..whole.count()).filter(|&triangle| !is_kept[triangle]));
    Ok((lay_on(terrain, mesh, is_hole), cut_out))
}

/// The terrain loses the cells that no triangle covers.
fn lay_on(terrain: &mut Raster, mesh: Mesh, is_hole: impl Fn(Point) -> bool) -> MeshOnGrid {
    let mesh = MeshOnGrid::new(mesh, &terrain.grid, |cell| !terrain.values[cell].is_nan(), is_hole);
    for cell in (0..terrain.grid.cells()).filter(|&cell| geo::Cells::over(&mesh, cell).is_none()) {
        terrain.values[cell] = f32::NAN;
    }
    mesh
}

/// A file's triangles in the grid's metres, without those that are off the terrain.
fn placed(site: &Site, key: &str, mesh: &Mesh, crs: &Crs, unit: f64) -> Result<Elements> {
    let (inputs, grid, mut elements) = (site.inputs, site.grid, mesh.elements.clone());
    let transform = Transform::new(crs, &grid.crs);
    let moved =
        elements.nodes.iter().map(|&node| transform.as_ref()?.onto_grid(node, &grid.crs)).collect::<Option<_>>();
    let unknown = "its coordinates cannot be turned into the terrain's. Give both the right `crs`.";
    elements.nodes = moved.ok_or_else(|| inputs.error(key, unknown))?;
    elements.heights.iter_mut().for_each(|height| *height = (f64::from(*height) * unit) as f32);
    // A mesh that is the terrain is whole, however coarse the grid that shows it, unless it has been cut.
    let terrain = &inputs.scenario.terrain;
    let is_whole = key == "terrain.file" && terrain.crop.is_none() && terrain.area.is_none();
    let is_on = |&triangle: &usize| is_whole || site.terrain(grid.cell_at(elements.centre(triangle))).is_some();
    let kept = elements.picked((0..mesh.count()).filter(is_on));
    match mesh.count() - kept.corners.len() {
        0 => {}
        _ if kept.corners.is_empty() => {
            let problem =
                format!("the mesh is off the terrain, which covers {}. Check its coordinates.", grid.bounds());
            return Err(inputs.error(key, problem));
        }
        lost => {
            let problem = format!("{lost} of its {} triangles are off the terrain, and are left out.", mesh.count());
            inputs.warn(Code::LeftOut, key, problem);
        }
    }
    Ok(kept)
}

fn closed(polygon: &[Point]) -> Vec<Point> {
    polygon.iter().chain(polygon.first()).copied().collect()
}

/// The lines that the triangles follow.
fn breaklines(site: &Site, given: &Meshing) -> Result<Vec<Vec<Point>>> {
    let (inputs, scenario, mut lines) = (site.inputs, site.inputs.scenario, Vec::new());
    for (list, levees) in [("dam", &scenario.dam), ("levee", &scenario.levee)] {
        for (index, levee) in site.standing(levees) {
            site.line(&Item::new(list, index, &None), &levee.line)?;
            lines.push(levee.line.clone());
        }
    }
    for (index, breakline) in given.breakline.iter().enumerate() {
        site.line(&Item::new("mesh.breakline", index, &None), &breakline.line)?;
        lines.push(breakline.line.clone());
    }
    let mut outline = |list: &str, index: usize, polygon: &[Point]| {
        inputs.shape(&format!("{list}[{index}].polygon"), polygon, 3).map(|()| lines.push(closed(polygon)))
    };
    site.standing(&scenario.building).try_for_each(|(index, given)| outline("building", index, &given.polygon))?;
    site.standing(&scenario.earthwork).try_for_each(|(index, given)| outline("earthwork", index, &given.polygon))?;
    for (index, area) in scenario.land_use.iter().flat_map(|land_use| &land_use.area).enumerate() {
        if area.class.as_ref().is_some_and(|class| WATERS.iter().any(|water| class.eq_ignore_ascii_case(water))) {
            outline("land_use.area", index, &area.polygon)?;
        }
    }
    for (index, water) in scenario.initial.iter().flat_map(|initial| &initial.water).enumerate() {
        water.polygon.iter().try_for_each(|polygon| outline("initial.water", index, polygon))?;
    }
    Ok(lines)
}

/// The grid's cells beside a line, and those at its points, which may be just off the grid.
fn along(site: &Site, line: &[Point]) -> Vec<usize> {
    let grid = site.grid;
    let crossed = grid.crossings(line).into_iter().flat_map(|crossing| grid.beside(crossing.face)).flatten();
    crossed.chain(line.iter().flat_map(|&point| grid.cells_within(point, 2.0 * grid.cell_size))).collect()
}

/// Where small triangles are wanted, and how small (m): the scenario's zones, its gates, and where water enters.
fn zones(site: &Site, given: &Meshing, least: f64) -> Result<Vec<(Vec<usize>, f64)>> {
    let (inputs, scenario, mut zones) = (site.inputs, site.inputs.scenario, Vec::new());
    for (index, zone) in given.zone.iter().enumerate() {
        let item = Item::new("mesh.zone", index, &zone.name);
        let size = inputs.optional(&item.key("size"), zone.size, Limits::WIDTH)?.unwrap_or(least);
        zones.push((site.some_cells_inside(&item, &zone.polygon)?, size));
    }
    zones.extend(site.standing(&scenario.gate).map(|(_, gate)| (along(site, &[gate.at]), gate.width.max(least))));
    let inflows = site.standing(&scenario.inflow).map(|(index, inflow)| ("inflow", index, &inflow.line));
    let boundaries = site.standing(&scenario.boundary).map(|(index, boundary)| ("boundary", index, &boundary.line));
    for (list, index, line) in inflows.chain(boundaries) {
        if let Some(line) = line {
            site.line(&Item::new(list, index, &None), line)?;
            zones.push((along(site, line), (geo::length(line) / SIDES_A_LINE).max(least)));
        }
    }
    Ok(zones)
}

fn made(site: &Site, terrain: &Raster, given: &Meshing, holes: Vec<usize>, most: usize) -> Result<Elements> {
    let (inputs, scenario, grid) = (site.inputs, site.inputs.scenario, site.grid);
    let extent = grid.bounds().width().max(grid.bounds().height());
    let sizes = Limits(1e-6 * extent, 1e7, "m");
    let longest = inputs.optional("mesh.size", given.size, sizes)?.unwrap_or(extent).min(extent);
    let least = inputs.optional("mesh.min_size", given.min_size, sizes)?.unwrap_or(grid.cell_size).min(longest);
    let asked =
        inputs.optional("mesh.cells", given.cells.map(f64::from), Limits(10.0, MAX_TRIANGLES as f64, "triangles"))?;
    let ground = terrain.values.iter().filter(|bed| !bed.is_nan()).count();
    let usual = (2 * ground).min((ground / 4).clamp(USUAL_BUDGET[0], USUAL_BUDGET[1])).max(50);
    let breaklines = breaklines(site, given)?;
    let levees = site.standing(&scenario.levee).chain(site.standing(&scenario.dam));
    let plan = MeshSpec {
        terrain,
        breaklines,
        zones: zones(site, given, least)?,
        focus: levees.flat_map(|(_, levee)| along(site, &levee.line)).collect(),
        holes,
        budget: asked.map_or(usual.min(most), |cells| cells as usize),
        is_firm: asked.is_some(),
        sides: [least, longest],
        least_angle: inputs
            .optional("mesh.min_angle", given.min_angle, Limits(5.0, 30.0, "degrees"))?
            .unwrap_or(USUAL_ANGLE),
    };
    triangulate(&plan).map_err(|needed| {
        let (key, limit) = asked.map_or(("mesh", MAX_TRIANGLES), |cells| ("mesh.cells", cells as usize));
        let more = if needed < MAX_TRIANGLES { "Allow more `cells`, or give" } else { "Give" };
        let problem = format!("its outline, lines and sizes need about {needed} triangles, and the limit is {limit}.");
        inputs.error(key, format!("{problem} {more} larger sizes, a coarser terrain or fewer buildings."))
    })
}
