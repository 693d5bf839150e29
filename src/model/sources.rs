//! Water that is poured on to cells: rain, and inflows that are not on the outline.

use std::ops::Range;

use super::boundaries::outline_along;
use super::site::{Item, Site};
use super::soil::MM_PER_HOUR;
use super::timeline::Timeline;
use crate::formats::{Quantity, Series};
use crate::geo::{NearestPoint, Point, Resampling, nearest_point};
use crate::scenario::{Inflow, Limits, Rain, Spread, Varying};
use crate::{Code, Result};

pub struct Source {
    pub name: String,
    pub series: Series,
    /// The rise (m/s) of a cell whose factor is one, for each unit of the series.
    pub scale: f64,
    /// The sum of its cells' factors, each times the cell's area in grid cells.
    pub total_factor: f64,
    pub peak_factor: f64,
    pub smallest_cell: usize,
    /// For an inflow along a line: its cells, each with the direction of the water.
    pub jets: Vec<(usize, Point)>,
    /// The line's length (m).
    pub length: f64,
}

/// Consecutive cells that one source feeds with one factor.
struct Span {
    cells: Range<u32>,
    source: u32,
    factor: f32,
}

#[derive(Default)]
pub struct Sources {
    pub all: Vec<Source>,
    /// Both are sorted by cell. The rain's spans do not overlap, and each of the inflows' is one cell.
    rain: Vec<Span>,
    inflows: Vec<Span>,
}

impl Sources {
    pub(super) fn timeline(site: &Site) -> Result<Timeline<Self>> {
        Timeline::new(site.inputs.scenario.source_times(), |time| Self::new(&Site { time, ..*site }))
    }

    fn new(site: &Site) -> Result<Self> {
        let mut sources = Self::default();
        if let Some(rain) = &site.inputs.scenario.rain {
            sources.add_rain(site, rain)?;
        }
        for (index, inflow) in site.standing(&site.inputs.scenario.inflow) {
            sources.add_inflow(site, &Item::new("inflow", index, &inflow.name), inflow)?;
        }
        sources.inflows.sort_by_key(|span| span.cells.start);
        Ok(sources)
    }

    fn add(&mut self, name: &str, series: Series, scale: f64) -> usize {
        let (name, (total_factor, peak_factor, smallest_cell, jets, length)) = (name.to_owned(), Default::default());
        self.all.push(Source { name, series, scale, total_factor, peak_factor, smallest_cell, jets, length });
        self.all.len() - 1
    }

    fn feed(&mut self, site: &Site, index: usize, cell: usize, factor: f32) {
        let (source, area) = (&mut self.all[index], site.cells.area(cell));
        if source.total_factor == 0.0 || area < site.cells.area(source.smallest_cell) {
            source.smallest_cell = cell;
        }
        source.total_factor += f64::from(factor) * f64::from((area / site.grid.cell_area()) as f32);
        source.peak_factor = source.peak_factor.max(factor.into());
        let span = Span { cells: cell as u32..cell as u32 + 1, source: index as u32, factor };
        match self.rain.last_mut() {
            _ if source.series.quantity != Quantity::Rain => self.inflows.push(span),
            Some(last) if (last.cells.end, last.source, last.factor) == (span.cells.start, span.source, factor) => {
                last.cells.end += 1
            }
            _ => self.rain.push(span),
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
            let factor = factors.as_ref().map_or(1.0, |factors| factors[cell]);
            if factor > 0.0 {
                self.feed(site, zones.get(cell).map_or(everywhere, |&zone| zone as usize), cell, factor);
            }
            gaps += usize::from(factor.is_nan());
        }
        if gaps > 0 {
            inputs.warn(Code::NoData, "rain", format!("its raster has no value for {gaps} cells, which get no rain."));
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
        let source = &mut self.all[source];
        source.scale = 1.0 / (source.total_factor * grid.cell_area());
        source.length = inflow.line.as_deref().map_or(0.0, crate::geo::length).max(grid.cell_size);
        source.jets = jets;
        Ok(())
    }

    /// The next time at which a series has a row.
    pub fn next_time(&self, time: f64) -> f64 {
        self.all.iter().map(|source| source.series.next_time(time)).fold(f64::INFINITY, f64::min)
    }

    /// The parts of a range of `cells` that get rain, each with the index of its source and its factor.
    pub fn rain_in(&self, cells: Range<usize>) -> impl Iterator<Item = (Range<usize>, usize, f32)> {
        spans_in(&self.rain, cells)
    }

    /// As [`Sources::rain_in`], for the inflows. Several may feed one cell.
    pub fn inflows_in(&self, cells: Range<usize>) -> impl Iterator<Item = (Range<usize>, usize, f32)> {
        spans_in(&self.inflows, cells)
    }

    /// The rain (mm/h) that falls on a cell at this time.
    pub fn rain_on(&self, cell: usize, time: f64) -> f64 {
        let rain = self.rain_in(cell..cell + 1).next();
        rain.map_or(0.0, |(_, source, factor)| self.all[source].series.at(time) * f64::from(factor))
    }

    /// The value at this time of the source with this name.
    pub fn rate(&self, name: &str, time: f64) -> Option<f64> {
        self.all.iter().find(|source| source.name == name).map(|source| source.series.at(time))
    }
}

fn spans_in(spans: &[Span], Range { start, end }: Range<usize>) -> impl Iterator<Item = (Range<usize>, usize, f32)> {
    let rest = &spans[spans.partition_point(|span| span.cells.end as usize <= start)..];
    rest.iter().take_while(move |span| (span.cells.start as usize) < end).map(move |Span { cells, source, factor }| {
        (start.max(cells.start as usize)..end.min(cells.end as usize), *source as usize, *factor)
    })
}

/// The cells along a line, each with the line's normal. That points `towards` a point, or else downhill, or on level
/// ground to the middle of the map.
fn jets(site: &Site, item: &Item, line: &[Point], towards: Option<Point>) -> Result<Vec<(usize, Point)>> {
    let grid = site.grid;
    let side_of = |point: Point| {
        let NearestPoint { right, point: start, .. } = nearest_point(line, point);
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
    let fall: f64 = pairs.iter().filter_map(|&[left, right]| Some(site.bed(left?) - site.bed(right?))).sum();
    let middle = [0.5 * (grid.west + grid.east()), 0.5 * (grid.south() + grid.north)];
    let rightwards = towards.map_or(if fall == 0.0 { side_of(middle) } else { fall }, side_of) >= 0.0;

    let mut cells: Vec<_> = pairs.iter().filter_map(|pair| pair[usize::from(rightwards)]).collect();
    cells.extend(site.terrain(site.cells.at(line[0])).filter(|_| cells.is_empty()));
    cells.sort_unstable();
    cells.dedup();
    if cells.is_empty() {
        return Err(site.missed(item, "line"));
    }
    let heading =
        |cell| nearest_point(line, site.cells.centre(cell)).right.map(|part| if rightwards { part } else { -part });
    Ok(cells.into_iter().map(|cell| (cell, heading(cell))).collect())
}
