//! The conditions on the terrain's outline: its four edges, and lines along it.

mod outline;

use std::collections::BTreeSet;

use outline::Port;
pub use outline::outline_along;

use super::ledger::Ledger;
use super::site::{Item, Site};
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::geo::{FaceId, Rim};
use crate::physics::boundary::Condition;
use crate::physics::curve::Curve;
use crate::physics::{GRAVITY, friction};
use crate::scenario::{self, Edge, Limits, Plain};
use crate::solver::{Law, Solver};

/// Ground that falls less than this towards an open edge is taken as flat: our assumption.
const LEAST_SLOPE: f32 = 1e-4;

enum Kind {
    Wall,
    Open,
    Level(Series),
    Tide(Series),
    Wave(Series),
    Discharge(Series),
    /// Rows of level and discharge.
    Rating(Curve),
    NormalDepth(f32),
}

struct Boundary {
    item: Item,
    kind: Kind,
    ports: Vec<Port>,
    /// The last step's net discharge (m³/s), inwards.
    discharge: f64,
}

pub struct Boundaries {
    boundaries: Vec<Boundary>,
    cell_size: f64,
}

impl Boundaries {
    /// Faces that a levee stands on stay `closed`.
    pub fn new(site: &Site, rim: &Rim, mut closed: BTreeSet<FaceId>) -> Result<Self> {
        let (inputs, scenario) = (site.inputs, site.inputs.scenario);
        let mut boundaries = Vec::new();
        // A face belongs to the first to claim it, so lines override the edges that they lie on.
        let mut add = |item: Item, given: &scenario::Boundary, mut ports: Vec<Port>, is_default: bool| {
            ports.retain(|port| closed.insert(port.face));
            let kind = kind(site, &item, given, &ports)?;
            if ports.is_empty() && !is_default && !matches!(kind, Kind::Wall | Kind::Open) {
                let problem = "no water can cross here: the terrain has no data along it, or a levee or another line has taken \
                               its place. Use a [[boundary]] whose line follows the terrain's outline.";
                return Err(inputs.error(&item.key, problem));
            }
            if !matches!(kind, Kind::Wall) {
                boundaries.push(Boundary { item, kind, ports, discharge: 0.0 });
            }
            Ok(())
        };
        for (index, inflow) in site.standing(&scenario.inflow) {
            let item = Item::new("inflow", index, &inflow.name);
            let ports =
                inflow.line.as_ref().map(|line| outline_along(site, &item, line)).transpose()?.unwrap_or_default();
            if !ports.is_empty() {
                add(
                    item,
                    &scenario::Boundary { discharge: Some(inflow.discharge.clone()), ..Default::default() },
                    ports,
                    false,
                )?;
            }
        }
        for (index, given) in site.standing(&scenario.boundary) {
            let item = Item::new("boundary", index, &given.name);
            let ports = outline::near(site, &item, given.line.as_deref().unwrap_or_default())?;
            add(item, given, ports, false)?;
        }
        let edges = scenario.edges.clone().unwrap_or_default();
        let sides = [("west", &edges.west), ("east", &edges.east), ("south", &edges.south), ("north", &edges.north)];
        for (side, (name, own)) in sides.into_iter().enumerate() {
            let given = own.as_ref().or(edges.all.as_ref()).unwrap_or(&Edge::Plain(Plain::Open)).to_boundary();
            let key = format!("edges.{}", if own.is_some() { name } else { "all" });
            if given.line.is_some() {
                return Err(inputs.error(&key, "an edge is a whole side, so it takes no `line`. Use a [[boundary]]."));
            }
            if given.time.or(given.until).is_some() {
                return Err(
                    inputs.error(&key, "an edge holds for the whole run. For a part of it, use a [[boundary]].")
                );
            }
            let item = Item { key, name: given.name.clone().unwrap_or_else(|| format!("{name} edge")) };
            add(item, &given, outline::edge(site, rim, side), own.is_none())?;
        }
        // An area's outline has no sides, so it takes `all`, if that suits any outline.
        let all = edges.all.as_ref().unwrap_or(&Edge::Plain(Plain::Open)).to_boundary();
        if all.discharge.is_none() && all.rating.is_none() {
            add(
                Item { key: "edges.all".into(), name: "the area's outline".into() },
                &all,
                outline::around_area(site, rim),
                true,
            )?;
        }
        if edges.no_data == Some(Plain::Open) {
            let open = Edge::Plain(Plain::Open).to_boundary();
            add(
                Item { key: "edges.no_data".into(), name: "the edge of the data".into() },
                &open,
                outline::all(site),
                true,
            )?;
        }
        boundaries.retain(|boundary| !boundary.ports.is_empty());
        Ok(Self { boundaries, cell_size: site.grid.cell_size })
    }

    pub fn faces(&self) -> impl Iterator<Item = FaceId> {
        self.boundaries.iter().flat_map(|boundary| &boundary.ports).map(|port| port.face)
    }

    /// Binds the faces to the solver, once it holds the initial water.
    pub fn attach(&mut self, site: &Site, solver: &mut Solver) -> Result<()> {
        for Boundary { item, kind, ports, .. } in &mut self.boundaries {
            if matches!(kind, Kind::NormalDepth(_)) && ports.iter().any(|port| solver.roughness(port.cell) == 0.0) {
                return Err(site
                    .inputs
                    .error(&item.key("slope"), "ground without friction has no normal depth. Give it a roughness."));
            }
            for port in ports {
                port.index = solver.special_index(port.face);
                let depth = solver.cell(port.cell).depth;
                // Water that stands level against the outline is taken to go on beyond it.
                let is_level = |inner| {
                    (solver.level(inner) - solver.level(port.cell)).abs() < 1e-3 || solver.cell(inner).depth == 0.0
                };
                port.still = if port.inner.is_none_or(is_level) { depth } else { 0.0 };
                if let Kind::Wave(series) = kind {
                    port.still = if depth > 0.0 { depth } else { (series.at(0.0) - port.bed) as f32 }
                }
            }
        }
        Ok(())
    }

    /// Opens the faces whose condition never changes.
    pub fn open(&self, solver: &mut Solver) {
        let open = self.boundaries.iter().filter(|boundary| matches!(boundary.kind, Kind::Open));
        for port in open.flat_map(|boundary| &boundary.ports) {
            let (slope, roughness) = (port.fall / (self.cell_size * port.width) as f32, solver.roughness(port.cell));
            if port.still == 0.0 && slope > LEAST_SLOPE && roughness > 0.0 {
                port.impose(solver, Condition::NormalFlow { slope, roughness });
            } else {
                port.impose(solver, Condition::Outfall { level: port.still });
            }
        }
    }

    fn series(&self) -> impl Iterator<Item = &Series> {
        self.boundaries.iter().filter_map(|boundary| match &boundary.kind {
            Kind::Level(series) | Kind::Tide(series) | Kind::Wave(series) | Kind::Discharge(series) => Some(series),
            _ => None,
        })
    }

    /// The next time at which a series has a row.
    pub fn next_time(&self, time: f64) -> f64 {
        self.series().map(|series| series.next_time(time)).fold(f64::INFINITY, f64::min)
    }

    /// Sets each face's condition, with `value` choosing the number from each series. Returns the longest step (s)
    /// that the water outside allows, at a Courant number of one.
    pub fn impose(&self, solver: &mut Solver, value: impl Fn(&Series) -> f64) -> f64 {
        let mut longest = f64::INFINITY;
        for Boundary { kind, ports, .. } in &self.boundaries {
            let mut each = |solver: &mut Solver, condition: &dyn Fn(&Port, &Solver) -> Condition| {
                for port in ports {
                    let condition = condition(port, solver);
                    longest = longest.min(f64::from(solver.reach(port.cell)) / f64::from(condition.signal_speed()));
                    port.impose(solver, condition);
                }
            };
            match kind {
                Kind::Wall | Kind::Open => {}
                Kind::Level(series) | Kind::Tide(series) | Kind::Wave(series) => {
                    let surface = value(series);
                    each(solver, &|port, _| {
                        let level = (surface - port.bed) as f32;
                        match kind {
                            Kind::Level(_) => Condition::Level { level },
                            Kind::Tide(_) => Condition::Wave { level, still: level },
                            _ => Condition::Wave { level, still: port.still },
                        }
                    });
                }
                Kind::Discharge(series) => {
                    // Shared as Chézy's law would share it under one level, so a river keeps to its channel.
                    let per_width = value(series) / self.cell_size;
                    let level = mean_level(ports, solver).max(critical_level(ports, per_width));
                    let total = conveyance(ports, level).max(f64::MIN_POSITIVE);
                    let share = |port: &Port| conveyance(std::slice::from_ref(port), level) / total / port.width;
                    each(solver, &|port, _| Condition::Inflow {
                        discharge: (per_width * share(port)) as f32,
                        skew: port.skew,
                    });
                }
                Kind::Rating(curve) => {
                    let depth = |port: &Port| f64::from(solver.cell(port.cell).depth) * port.span();
                    let area = ports.iter().map(depth).sum::<f64>() * self.cell_size;
                    let speed = if area > 0.0 { curve.at(mean_level(ports, solver)).max(0.0) / area } else { 0.0 };
                    each(solver, &|port, _| Condition::Outflow { speed: (speed * port.alignment) as f32 });
                }
                Kind::NormalDepth(slope) => each(solver, &|port, solver| {
                    let depth = solver.cell(port.cell).depth.max(solver.settings.min_depth);
                    Condition::Outflow {
                        speed: friction::normal_speed(solver.roughness(port.cell), depth, *slope)
                            * port.alignment as f32,
                    }
                }),
            }
        }
        longest * f64::from(solver.local_steps())
    }

    /// Books what crossed in the last step.
    pub fn book(&mut self, solver: &Solver, dt: f64, ledger: &mut Ledger) {
        for boundary in &mut self.boundaries {
            let (mut entering, mut leaving) = (0.0, 0.0);
            for port in &boundary.ports {
                let inwards = f64::from(port.inflow(solver)) * (self.cell_size * port.width);
                (entering, leaving) = (entering + inwards.max(0.0), leaving + inwards.min(0.0));
            }
            ledger.book(&boundary.item.name, entering * dt);
            ledger.book(&boundary.item.name, leaving * dt);
            boundary.discharge = entering + leaving;
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.boundaries.iter().map(|boundary| &boundary.item.name)
    }

    /// For each face: its boundary's name, the cell inside it and the next, and the depth (m) in that cell of what came in
    /// during the last step, of `dt` (s).
    pub fn depths<'a>(
        &'a self,
        solver: &'a Solver,
        dt: f32,
    ) -> impl Iterator<Item = (&'a str, usize, Option<usize>, f32)> {
        let ratio = dt / self.cell_size as f32;
        self.boundaries.iter().flat_map(move |Boundary { item, ports, .. }| {
            let depth = move |port: &Port| port.inflow(solver) * ratio * (port.width as f32 / solver.weight(port.cell));
            ports.iter().map(move |port| (&item.name[..], port.cell, port.inner, depth(port)))
        })
    }

    /// Measures levels from the ground as it is now.
    pub fn follow_ground(&mut self, solver: &Solver) {
        self.boundaries
            .iter_mut()
            .flat_map(|boundary| &mut boundary.ports)
            .for_each(|port| port.bed = solver.bed(port.cell));
    }

    /// The last step's net discharge (m³/s) inwards through the boundary of this name.
    pub fn discharge(&self, name: &str) -> Option<f64> {
        self.boundaries.iter().find(|boundary| boundary.item.name == name).map(|boundary| boundary.discharge)
    }
}

impl Port {
    /// m²/s, in the last step.
    fn inflow(&self, solver: &Solver) -> f32 {
        if self.inside_is_low { -solver.flow(self.index) } else { solver.flow(self.index) }
    }

    fn impose(&self, solver: &mut Solver, condition: Condition) {
        solver.set_law(self.index, Law::Edge { condition, inside_is_low: self.inside_is_low, fall: self.fall });
    }
}

fn kind(site: &Site, item: &Item, given: &scenario::Boundary, ports: &[Port]) -> Result<Kind> {
    let inputs = site.inputs;
    let levels = [
        ("level", &given.level, Kind::Level as fn(_) -> _),
        ("tide", &given.tide, Kind::Tide),
        ("wave", &given.wave, Kind::Wave),
    ];
    let mut choices = levels.map(|(setting, series, _)| (setting, series.is_some())).to_vec();
    choices.extend([("discharge", given.discharge.is_some()), ("rating", given.rating.is_some())]);
    choices.extend([("slope", given.slope.is_some()), ("type", given.plain.is_some())]);
    inputs.exactly_one(&item.key, &choices)?;

    let check_height = |setting: &str, rows: &[[f64; 2]], column: usize| {
        let highest = rows.iter().map(|row| row[column]).fold(f64::MIN, f64::max);
        match ports.iter().map(|port| port.bed).reduce(f64::min).filter(|&lowest| highest < lowest) {
            Some(lowest) => {
                let problem = format!(
                    "the level, at most {highest} m, is below the bed, whose lowest point here is {} m.",
                    lowest as f32
                );
                Err(inputs
                    .error(&item.key(setting), problem + " Give a height above the terrain's datum, not a depth."))
            }
            None => Ok(()),
        }
    };
    for (setting, series, kind) in levels {
        if let Some(series) = series {
            let series = inputs.series(&item.key(setting), series, Quantity::Level, Limits::LEVEL)?;
            return check_height(setting, &series.rows, 1).map(|()| kind(series));
        }
    }
    Ok(if let Some(series) = &given.discharge {
        Kind::Discharge(inputs.series(&item.key("discharge"), series, Quantity::Discharge, Limits::DISCHARGE)?)
    } else if let Some(curve) = &given.rating {
        let curve = inputs.rating(&item.key("rating"), curve)?;
        check_height("rating", &curve, 0)?;
        Kind::Rating(Curve(curve))
    } else if let Some(slope) = given.slope {
        Kind::NormalDepth(inputs.number(&item.key("slope"), slope, Limits(1e-7, 1.0, "m/m"))? as f32)
    } else if given.plain == Some(Plain::Wall) {
        Kind::Wall
    } else {
        Kind::Open
    })
}

/// The level (m) inside a boundary, weighted by depth so that films on the banks do not count.
fn mean_level(ports: &[Port], solver: &Solver) -> f64 {
    let (mut sum, mut total) = (0.0, 0.0);
    for port in ports {
        let depth = f64::from(solver.cell(port.cell).depth);
        let weight = depth * depth * port.width;
        (sum, total) = (sum + weight * (port.bed + depth), total + weight);
    }
    if total > 0.0 { sum / total } else { f64::MIN }
}

/// The sum of depth^1.5 over the faces, under this level.
fn conveyance(ports: &[Port], level: f64) -> f64 {
    ports
        .iter()
        .map(|port| ((level - port.bed).max(0.0), port.span()))
        .map(|(depth, share)| share * depth * depth.sqrt())
        .sum()
}

/// The level at which critical flow would carry this sum of unit discharges (m²/s): the least that an inflow needs.
fn critical_level(ports: &[Port], discharge: f64) -> f64 {
    let wanted = discharge / f64::from(GRAVITY).sqrt();
    let Some(lowest) = ports.iter().min_by(|a, b| a.bed.total_cmp(&b.bed)) else { return f64::MIN };
    let (mut low, mut high) =
        (lowest.bed, lowest.bed + libm::cbrt(wanted * wanted / (lowest.span() * lowest.span())) + 1e-9);
    for _ in 0..12 {
        let middle = 0.5 * (low + high);
        *(if conveyance(ports, middle) < wanted { &mut low } else { &mut high }) = middle;
    }
    high
}
