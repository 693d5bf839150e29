//! Brings the runs of a study together. What needs a run that is missing is left out, and all the rest is made.

use serde_json::json;

use super::maps::{Risk, weights};
use super::plan::{Plan, Run};
use super::report::{Figures, OptionRow, Report, RunRow, SensitivityRow};
use super::result::{Flooding, Ticket};
use crate::Result;
use crate::formats::{Input, PolygonWriter, write_geotiff};
use crate::geo::{Grid, MAX_CELLS, Patches, Raster};
use crate::model::Inputs;
use crate::scenario::Files;

/// A run's result, or why it has none.
pub type Outcome<'a> = Result<Input<'a>, String>;

pub struct Merged {
    pub report: Report,
    /// By name, such as "zones_baseline".
    pub maps: Vec<(String, Raster)>,
}

/// The floods of one option, with one set of values.
#[derive(Default)]
struct Series {
    risk: Risk,
    figures: Figures,
    zones_m2: Vec<f64>,
    /// Each event's greatest depths.
    depths: Vec<Vec<f32>>,
}

fn area(flood: &Flooding, cells: impl Iterator<Item = bool>) -> f64 {
    cells.filter(|&counts| counts).count() as f64 * flood.header.cell_area_m2
}

impl Plan {
    fn row(&self, run: &Run, flood: &Result<Flooding, String>) -> RunRow {
        let (found, zoning) = (flood.as_ref().ok(), &self.zoning);
        let value = |(index, is_high): (usize, bool)| {
            if is_high { self.study.uncertain[index].high } else { self.study.uncertain[index].low }
        };
        let is_dangerous =
            |(&depth, &danger): (&f32, &f32)| depth > zoning.flood_depth && danger >= zoning.danger_limit;
        RunRow {
            run: run.name.clone(),
            option: self.options[run.option].1.name.clone(),
            return_period: self.events[run.event].1.return_period,
            uncertain: run.shift.map(|(index, _)| self.study.uncertain_name(index).to_owned()),
            value: run.shift.map(value),
            error: flood.as_ref().err().cloned(),
            flooded_m2: found.map(|flood| area(flood, flood.depth.iter().map(|&depth| depth > zoning.flood_depth))),
            danger_m2: found.map(|flood| area(flood, flood.depth.iter().zip(&flood.danger).map(is_dangerous))),
            damage: found.and_then(|flood| flood.header.damage),
            volume_error: found.map(|flood| flood.header.volume_error),
        }
    }

    /// Adds each run's row to the report. None unless all have results.
    fn series<'a>(
        &self,
        runs: &[Run],
        tickets: &[Ticket],
        fetch: &dyn Fn(&Ticket) -> Outcome<'a>,
        report: &mut Report,
    ) -> Option<Series> {
        let chances: Vec<_> = self.events.iter().map(|(_, event)| 1.0 / event.return_period).collect();
        let (weights, mut series, mut is_whole) =
            (weights(&chances, self.study.harmless.map(f64::recip)), Series::default(), true);
        for ((run, ticket), weight) in runs.iter().zip(tickets).zip(weights) {
            let flood = fetch(ticket).and_then(|file| ticket.read(&file).map_err(|error| error.to_string()));
            let is_alike = |flood: &Flooding| series.depths.is_empty() || flood.depth.len() == series.risk.zones.len();
            let other_grid =
                || "it is on another grid than the option's other floods. Give all events one terrain.".to_owned();
            let flood = flood.and_then(|flood| Some(flood).filter(is_alike).ok_or_else(other_grid));
            let row = self.row(run, &flood);
            is_whole &= flood.is_ok();
            if let Ok(flood) = flood {
                series.risk.add(self, run.event, weight, &flood);
                let (figures, zones) = (&mut series.figures, &series.risk.zones);
                figures.annual_flooded_m2 += weight * row.flooded_m2.unwrap_or(0.0);
                figures.annual_danger_m2 += weight * row.danger_m2.unwrap_or(0.0);
                figures.annual_damage = row.damage.map(|damage| weight * damage + figures.annual_damage.unwrap_or(0.0));
                series.zones_m2 = (1..=report.zones.len())
                    .map(|code| area(&flood, zones.iter().map(|&zone| zone == code as f32)))
                    .collect();
                series.depths.push(if run.shift.is_none() { flood.depth } else { Vec::new() });
            }
            report.runs.push(row);
        }
        series.figures.severe_m2 = series.zones_m2.last().copied();
        series.figures.outer_m2 = series.zones_m2.iter().copied().reduce(|a, b| a + b);
        is_whole.then_some(series)
    }

    fn grid(&self, run: &Run, files: &dyn Files) -> Result<Grid> {
        Ok(Inputs::new(&self.scenario(run)?, files).terrain(MAX_CELLS)?.raster.grid)
    }

    /// `fetch` finds what became of each run.
    pub fn merge<'a>(&self, files: &dyn Files, fetch: &dyn Fn(&Ticket) -> Outcome<'a>) -> Result<Merged> {
        let zones = if self.zoning.events.is_some() { self.zoning.names() } else { Vec::new() };
        let mut report =
            Report { title: self.study.title.clone(), zones, danger: self.zoning.danger.clone(), ..Report::default() };
        let (tickets, count, mut maps) = (self.tickets(files), self.events.len(), Vec::new());
        // The first option's figures and depths, and the present option's figures with no value shifted.
        let (mut baseline, mut first_depths, mut central) = (None, Vec::<Vec<f32>>::new(), None);
        for (runs, tickets) in self.runs.chunks(count).zip(tickets.chunks(count)) {
            let (series, (_, option, short)) =
                (self.series(runs, tickets, fetch, &mut report), &self.options[runs[0].option]);
            if runs[0].shift.is_none() {
                central = series.as_ref().map(|series| series.figures);
            }
            let Some(Series { risk, figures, zones_m2, depths }) = series else { continue };
            if let Some((uncertain, value)) = report.runs.last().and_then(|row| row.uncertain.clone().zip(row.value)) {
                let change = central.map(|central| figures.less(central));
                report.sensitivity.push(SensitivityRow {
                    option: option.name.clone(),
                    uncertain,
                    value,
                    figures,
                    change,
                });
                continue;
            }
            let grid = self.grid(&runs[0], files)?;
            let mut add = |is_wanted: bool, name: &str, values: Vec<f32>| {
                let fits = is_wanted && values.len() == grid.cells();
                maps.extend(fits.then(|| (format!("{name}_{short}"), Raster { grid: grid.clone(), values })));
            };
            add(!report.zones.is_empty(), "zones", risk.zones);
            add(true, "flood_chance", risk.flood_chance);
            add(true, "danger_chance", risk.danger_chance);
            add(risk.annual_damage.iter().any(|&damage| damage > 0.0), "annual_damage", risk.annual_damage);
            for (((_, event), own), before) in self.events.iter().zip(&depths).zip(&first_depths) {
                let changes = own.iter().zip(before).map(|(own, before)| own - before).collect();
                add(own.len() == before.len(), &format!("depth_change_{}y", event.return_period), changes);
            }
            let effect = baseline.map(|before| figures.less(before));
            report.options.push(OptionRow {
                option: option.name.clone(),
                short_name: short.clone(),
                zones_m2,
                figures,
                effect,
            });
            if runs[0].option == 0 {
                (baseline, first_depths) = (Some(figures), depths);
            }
        }
        report.notes = self.notes(&report);
        Ok(Merged { report, maps })
    }

    fn notes(&self, report: &Report) -> Vec<String> {
        let (missing, all) = (report.runs.iter().filter(|row| row.error.is_some()).count(), report.runs.len());
        let (first, has_damage) = (self.events[0].1.return_period, report.runs.iter().any(|row| row.damage.is_some()));
        let notes = [
            (missing > 0, format!("{missing} of the {all} runs have no result. What depends on them is left out.")),
            (
                report.zones.is_empty(),
                "There are no zones. Add the 100-year and 500-year floods, or name others under [zones].".into(),
            ),
            (!has_damage && missing < all, "There is no damage, since no building or exposure has a `value`.".into()),
            (
                self.study.harmless.is_none(),
                format!(
                    "Floods more frequent than the {first}-year one count for nothing, so yearly figures are too low if those do harm."
                ),
            ),
        ];
        notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
    }
}

impl Merged {
    /// Each map as a GeoTIFF, the zones as polygons too, and the tables.
    pub fn files(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let mut files = self.report.files();
        for (name, map) in &self.maps {
            files.push((format!("{name}.tif"), write_geotiff(map)?));
            if name.starts_with("zones_") {
                let file = format!("{name}.geojson");
                let mut writer = PolygonWriter::new(&file, &map.grid, false)?;
                for (zone, code) in self.report.zones.iter().zip(1u8..) {
                    let inside = map.values.iter().map(|&value| value == f32::from(code));
                    writer.add(json!({ "zone": zone, "code": code }), Patches::new(inside, map.grid.width))?;
                }
                files.push((file.clone(), writer.finish()));
            }
        }
        Ok(files)
    }
}
