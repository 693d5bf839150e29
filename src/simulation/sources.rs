//! Water that is poured on to cells: rain, and inflows that are not on the outline.

use std::ops::Range;

use super::boundaries::outline_along;
use super::ledger::Ledger;
use super::losses::{MM_PER_HOUR, SoilRow};
use super::site::{Item, Site};
use super::stages::Stages;
use crate::Result;
use crate::formats::{Quantity, Series};
use crate::geo::{Foot, Point, Resampling, foot};
use crate::physics::GRAVITY;
use crate::scenario::{Inflow, Limits, Rain, Spread, Varying};
use crate::solver::{Row, Solver};

struct Source {
    name: String,
    series: Series,
    /// The rise (m/s) of a cell of weight one, for each unit of the series.
    scale: f64,
    /// Each times its cell's share of the area of a cell of the grid.
    total_weight: f64,
    peak_weight: f64,
    /// The smallest of its cells.
    finest: usize,
    /// The depth (m) for a cell of weight one in this step.
    depth: f32,
    /// For an inflow along a line: its cells, and the way that the water heads in each.
    jets: Vec<(usize, Point)>,
    /// The line's length (m).
    length: f64,
}

/// Cells of a row that one source feeds alike.
struct Span {
    /// In the solver's row.
    columns: Range<u32>,
    source: u32,
    weight: f32,
}

pub struct Sources {
    sources: Vec<Source>,
    rows: Vec<Vec<Span>>,
    width: usize,
    cell_area: f64,
}

impl Sources {
    /// The solver's rows have this `width`.
    pub fn stages(site: &Site, width: usize) -> Result<Stages<Self>> {
        Stages::new(site.inputs.scenario.source_times(), |time| Self::new(&Site { time, ..*site }, width))
    }

    fn new(site: &Site, width: usize) -> Result<Self> {
        let rows = (0..site.cells.count().div_ceil(width)).map(|_| Vec::new()).collect();
        let mut sources = Self { sources: Vec::new(), rows, width, cell_area: site.grid.cell_area() };
        if let Some(rain) = &site.inputs.scenario.rain {
            sources.add_rain(site, rain)?;
        }
        for (index, inflow) in site.standing(&site.inputs.scenario.inflow) {
            sources.add_inflow(site, &Item::new("inflow", index, &inflow.name), inflow)?;
        }
        Ok(sources)
    }

    fn add(&mut self, name: &str, series: Series, scale: f64) -> usize {
        let (name, jets) = (name.to_owned(), Vec::new());
        self.sources.push(Source {
            name,
            series,
            scale,
            total_weight: 0.0,
            peak_weight: 0.0,
            finest: 0,
            depth: 0.0,
            jets,
            length: 0.0,
        });
        self.sources.len() - 1
    }

    fn feed(&mut self, site: &Site, index: usize, cell: usize, weight: f32) {
        let source = &mut self.sources[index];
        let area = site.cells.area(cell);
        if source.total_weight == 0.0 || area < site.cells.area(source.finest) {
            source.finest = cell;
        }
        source.total_weight += f64::from(weight) * f64::from((area / self.cell_area) as f32);
        source.peak_weight = source.peak_weight.max(weight.into());
        let (spans, column, source) = (&mut self.rows[cell / self.width], (cell % self.width + 1) as u32, index as u32);
        match spans.last_mut() {
            Some(last) if (last.columns.end, last.source, last.weight) == (column, source, weight) => {
                last.columns.end += 1
            }
            _ => spans.push(Span { columns: column..column + 1, source, weight }),
        }
    }

    fn add_rain(&mut self, site: &Site, rain: &Rain) -> Result<()> {
        let (inputs, count) = (site.inputs, site.cells.count());
        if rain.intensity.is_none() && rain.zone.is_empty() {
            return Err(inputs.error("rain", "the key `intensity` is missing. Add it, in mm/h."));
        }
        if rain.zones.is_some() && rain.zone.iter().all(|zone| zone.code.is_none()) {
            return Err(inputs.error("rain.zones", "no zone uses this raster. Add a [[rain.zone]] with a `code`."));
        }
        let raster = |key, name: &String, limits| site.spread(key, &Spread::File(name.clone()), limits);
        let mut factors =
            rain.factor.as_ref().map(|name| raster("rain.factor", name, Limits(0.0, 1e4, ""))).transpose()?;
        let mut intensity = rain.intensity.clone().unwrap_or_default();
        if let Varying::File(name) = &intensity
            && [".asc", ".tif", ".tiff"].iter().any(|ending| name.to_lowercase().ends_with(ending))
        {
            inputs.at_most_one(
                "rain",
                &[("intensity as a raster", true), ("factor", factors.is_some()), ("zone", !rain.zone.is_empty())],
            )?;
            factors = Some(raster("rain.intensity", name, Limits::RAIN)?);
            intensity = Varying::Constant(1.0);
        }
        let everywhere =
            self.add("rain", inputs.series("rain.intensity", &intensity, Quantity::Rain, Limits::RAIN)?, MM_PER_HOUR);

        let codes = rain
            .zones
            .as_ref()
            .map(|name| inputs.raster_on("rain.zones", name, site.grid, Resampling::Class, Limits::CODE))
            .transpose()?;
        let mut zones = vec![everywhere as u32; if rain.zone.is_empty() { 0 } else { count }];
        for (index, zone) in site.standing(&rain.zone) {
            let item = Item::new("rain.zone", index, &zone.name);
            inputs.exactly_one(&item.key, &[("polygon", zone.polygon.is_some()), ("code", zone.code.is_some())])?;
            let cells = match &zone.polygon {
                Some(polygon) => site.some_cells_inside(&item, polygon)?,
                None => {
                    let has_code =
                        |codes: &Vec<f32>, cell| Some(codes[site.cells.under(cell)]) == zone.code.map(f32::from);
                    (0..count).filter(|&cell| codes.as_ref().is_some_and(|codes| has_code(codes, cell))).collect()
                }
            };
            if cells.is_empty() {
                return Err(inputs
                    .error(&item.key("code"), "no cell has this code. Name a raster that holds it in `rain.zones`."));
            }
            let series = inputs.series(&item.key("intensity"), &zone.intensity, Quantity::Rain, Limits::RAIN)?;
            let source = self.add(&item.name, series, MM_PER_HOUR);
            cells.into_iter().for_each(|cell| zones[cell] = source as u32);
        }

        let mut gaps = 0;
        for cell in (0..count).filter(|&cell| site.is_terrain(cell)) {
            let weight = factors.as_ref().map_or(1.0, |factors| factors[cell]);
            if weight > 0.0 {
                self.feed(site, zones.get(cell).map_or(everywhere, |&zone| zone as usize), cell, weight);
            }
            gaps += usize::from(weight.is_nan());
        }
        if gaps > 0 {
            inputs.warn("rain", format!("its raster has no value for {gaps} cells, which get no rain."));
        }
        Ok(())
    }

    fn add_inflow(&mut self, site: &Site, item: &Item, inflow: &Inflow) -> Result<()> {
        let (inputs, grid) = (site.inputs, site.grid);
        let (at, line) = (("at", inflow.at.is_some()), ("line", inflow.line.is_some()));
        inputs.exactly_one(&item.key, &[at, line])?;
        inputs.at_most_one(&item.key, &[line, ("radius", inflow.radius.is_some())])?;
        inputs.at_most_one(&item.key, &[at, ("towards", inflow.towards.is_some())])?;
        inflow.towards.map_or(Ok(()), |point| inputs.point(&item.key("towards"), point))?;
        let (cells, jets) = match (inflow.at, &inflow.line) {
            (Some(point), _) => {
                let centre = site.cell(item, "at", point)?;
                let radius = inputs.optional(&item.key("radius"), inflow.radius, Limits::LENGTH)?.unwrap_or(0.0);
                let cells: Vec<_> =
                    site.cells.within(point, radius).into_iter().filter(|&cell| site.is_terrain(cell)).collect();
                (if cells.is_empty() { vec![centre] } else { cells }, Vec::new())
            }
            (None, Some(line)) if outline_along(site, item, line)?.is_empty() => {
                let jets = jets(site, item, line, inflow.towards)?;
                (jets.iter().map(|&(cell, _)| cell).collect(), jets)
            }
            // On the outline it is a boundary.
            _ => return Ok(()),
        };
        let series =
            inputs.series(&item.key("discharge"), &inflow.discharge, Quantity::Discharge, Limits::DISCHARGE)?;
        let source = self.add(&item.name, series, 0.0);
        cells.into_iter().for_each(|cell| self.feed(site, source, cell, 1.0));
        self.sources[source].scale = 1.0 / (self.sources[source].total_weight * self.cell_area);
        self.sources[source].length = inflow.line.as_deref().map_or(0.0, crate::geo::length).max(grid.cell_size);
        self.sources[source].jets = jets;
        Ok(())
    }

    /// The next time at which a series has a row.
    pub fn next_time(&self, time: f64) -> f64 {
        self.sources.iter().map(|source| source.series.next_time(time)).fold(f64::INFINITY, f64::min)
    }

    /// For each source: its smallest cell, the fastest (m/s) that it will fill any between `time` and `horizon`, and
    /// whether it pushes its water too.
    pub fn peak_rises(&self, time: f64, horizon: f64) -> impl Iterator<Item = (usize, f64, bool)> {
        self.sources.iter().map(move |source| {
            let rise = source.series.peak_ahead(time, horizon) * source.scale * source.peak_weight;
            (source.finest, rise, !source.jets.is_empty())
        })
    }

    /// Measures out and books the water for the step from `from` to `to`.
    pub fn prepare(&mut self, from: f64, to: f64, ledger: &mut Ledger) {
        for source in &mut self.sources {
            source.depth = (source.series.integral(from, to) * source.scale) as f32;
            ledger.book(&source.name, f64::from(source.depth) * source.total_weight * self.cell_area);
        }
    }

    pub fn pour(&self, index: usize, row: &mut Row, soil: &mut SoilRow) {
        for span in &self.rows[index] {
            let source = &self.sources[span.source as usize];
            if source.depth > 0.0 {
                let columns = span.columns.start as usize..span.columns.end as usize;
                row.pour(columns.clone(), source.depth * span.weight);
                if source.series.quantity == Quantity::Rain {
                    soil.note_rain(columns, source.depth * span.weight);
                }
            }
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &String> {
        self.sources.iter().map(|source| &source.name)
    }

    /// Calls `take` with each cell that this step's water fed, and that depth (m) times its source's `concentration`.
    pub fn each_poured(&self, concentration: impl Fn(&str) -> Option<f32>, mut take: impl FnMut(usize, f32)) {
        let given: Vec<_> =
            self.sources.iter().map(|source| concentration(&source.name).filter(|_| source.depth > 0.0)).collect();
        for (row, spans) in self.rows.iter().enumerate().take_while(|_| given.iter().any(Option::is_some)) {
            for Span { columns, source, weight } in spans {
                let Some(concentration) = given[*source as usize] else { continue };
                let amount = self.sources[*source as usize].depth * weight * concentration;
                columns.clone().for_each(|column| take(row * self.width + column as usize - 1, amount));
            }
        }
    }

    /// Gives the water that lines have just poured its momentum: it comes as fast as it must to pass at the depth
    /// that it meets, and at most critically.
    pub fn push(&self, dt: f64, solver: &mut Solver) {
        for source in self.sources.iter().filter(|source| source.depth > 0.0 && !source.jets.is_empty()) {
            let discharge = (f64::from(source.depth) / source.scale / dt / source.length) as f32;
            let critical = libm::cbrtf(discharge * discharge / GRAVITY);
            for &(cell, [east, north]) in &source.jets {
                let water = solver.cell(cell);
                let gain = discharge / water.depth.max(critical) * source.depth / water.depth.max(source.depth);
                solver.set_velocity(cell, water.u + gain * east as f32, water.v + gain * north as f32);
            }
        }
    }

    /// The rain (mm/h) that falls on a cell at this time.
    pub fn rain_on(&self, cell: usize, time: f64) -> f64 {
        let is_rain = |span: &Span| self.sources[span.source as usize].series.quantity == Quantity::Rain;
        // A row's rain comes before its inflows, from west to east.
        let (spans, column) = (&self.rows[cell / self.width], (cell % self.width + 1) as u32);
        let span = spans.get(spans.partition_point(|span| is_rain(span) && span.columns.end <= column));
        span.filter(|span| is_rain(span) && span.columns.contains(&column))
            .map_or(0.0, |span| self.sources[span.source as usize].series.at(time) * f64::from(span.weight))
    }

    /// The value now of the source with this name.
    pub fn rate(&self, name: &str, time: f64) -> Option<f64> {
        self.sources.iter().find(|source| source.name == name).map(|source| source.series.at(time))
    }
}

/// The cells along a line, each with the line's normal. That points `towards` a point, or else downhill, or on level
/// ground to the middle of the map.
fn jets(site: &Site, item: &Item, line: &[Point], towards: Option<Point>) -> Result<Vec<(usize, Point)>> {
    let grid = site.grid;
    let side_of = |point: Point| {
        let Foot { right, point: start, .. } = foot(line, point);
        right[0] * (point[0] - start[0]) + right[1] * (point[1] - start[1])
    };
    if towards.is_some_and(|point| side_of(point).abs() < 1e-6 * grid.cell_size) {
        return Err(site
            .inputs
            .error(&item.key("towards"), "this point is on neither side of the line. Move it to one."));
    }
    // For each face that the line cuts, the cells on its left and right.
    let pairs: Vec<_> = (site.cells.cuts(line).iter())
        .map(|crossing| (site.cells.pair(crossing.face).map(|cell| site.terrain(cell)), crossing.alignment))
        .map(|([low, high], alignment)| if alignment > 0.0 { [low, high] } else { [high, low] })
        .collect();
    let fall: f64 = pairs.iter().filter_map(|&[left, right]| Some((site.bed)(left?) - (site.bed)(right?))).sum();
    let middle = [0.5 * (grid.west + grid.east()), 0.5 * (grid.south() + grid.north)];
    let rightwards = towards.map_or(if fall == 0.0 { side_of(middle) } else { fall }, side_of) >= 0.0;

    let mut cells: Vec<_> = pairs.iter().filter_map(|pair| pair[usize::from(rightwards)]).collect();
    cells.extend(site.terrain(site.cells.at(line[0])).filter(|_| cells.is_empty()));
    cells.sort_unstable();
    cells.dedup();
    if cells.is_empty() {
        return Err(site.missed(item, "line"));
    }
    let heading = |cell| foot(line, site.cells.centre(cell)).right.map(|part| if rightwards { part } else { -part });
    Ok(cells.into_iter().map(|cell| (cell, heading(cell))).collect())
}
