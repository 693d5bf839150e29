//! Results as CSV.

use super::{network, network_rows, profile_rows};
use crate::formats::CsvCell::{F32, F64, Text};
use crate::formats::{CsvCell, write_csv};
use crate::geo::Point;
use crate::record::{GaugeRow, Results, SectionRow};
use crate::{Result, impact};

pub(super) fn gauges_csv(results: &Results) -> Vec<u8> {
    let cells = |row: &GaugeRow| {
        let water = [row.depth_m, row.level_m, row.u_m_s, row.v_m_s].map(F32);
        [Text(row.gauge.clone()), F64(row.time_s)].into_iter().chain(water).collect()
    };
    write_csv(
        &["gauge", "time_s", "depth_m", "level_m", "u_m_s", "v_m_s"],
        results.records.logs.gauge_rows.iter().map(cells),
    )
}

pub(super) fn sections_csv(results: &Results) -> Vec<u8> {
    let cells = |row: &SectionRow| {
        let own = [Text(row.section.clone()), F64(row.time_s), F32(row.discharge_m3_s as f32), F64(row.volume_m3)];
        own.into_iter().chain(row.pipes_m3_s.map(rounded)).collect()
    };
    let names = ["section", "time_s", "discharge_m3_s", "volume_m3", "pipes_m3_s"];
    write_csv(
        &names[..4 + usize::from(results.model.network.is_some())],
        results.records.logs.section_rows.iter().map(cells),
    )
}

pub(super) fn cells_csv(results: &Results) -> Vec<u8> {
    let pollutants = results.model.pollutants().iter().map(|given| &given.name);
    let rows = network(results).cells.into_iter().map(|row| {
        let water = [row.bottom_m, row.level_m, row.volume_m3, row.peak_level_m, row.peak_time_s, row.spilled_m3];
        let carried = pollutants.clone().map(|name| row.concentrations.get(name).copied().unwrap_or(f64::NAN));
        let figures: Vec<_> = water.into_iter().chain([row.deposited_m3]).chain(carried).map(rounded).collect();
        [&[Text(row.cell), Text(row.kind.into())][..], &place_cells(results, row.at), &figures].concat()
    });
    let carried: String = pollutants.clone().map(|name| format!(" {name}_kg_m3")).collect();
    let names =
        format!("cell kind x y bottom_m level_m volume_m3 peak_level_m peak_time_s spilled_m3 deposited_m3{carried}");
    write_csv(&columns(&names), rows)
}

pub(super) fn links_csv(results: &Results) -> Vec<u8> {
    let rows = network(results).links.into_iter().map(|row| {
        let flows = [row.discharge_m3_s, row.peak_discharge_m3_s, row.peak_time_s, row.volume_m3].map(rounded);
        let rest = [row.peak_fullness.unwrap_or(f64::NAN), row.surcharged_s, row.bed_load_m3].map(rounded);
        [&[row.link, row.kind.into(), row.from, row.to].map(Text)[..], &flows, &rest].concat()
    });
    let names = "link kind from to discharge_m3_s peak_discharge_m3_s peak_time_s volume_m3 peak_fullness surcharged_s bed_load_m3";
    write_csv(&columns(names), rows)
}

pub(super) fn network_csv(results: &Results) -> Vec<u8> {
    let rows = network_rows(results).into_iter().map(|row| {
        let [level, discharge] = [row.level_m, row.discharge_m3_s].map(|value| F32(value.unwrap_or(f32::NAN)));
        vec![Text(row.name), F64(row.time_s), level, discharge]
    });
    write_csv(&columns("name time_s level_m discharge_m3_s"), rows)
}

pub(super) fn profiles_csv(results: &Results) -> Vec<u8> {
    let rows = profile_rows(results).into_iter().map(|row| {
        let levels = [Some(row.bottom_m), row.crown_m, row.level_m, row.peak_level_m];
        let place = [Text(row.profile), rounded(row.distance_m), Text(row.cell.unwrap_or_default())];
        place.into_iter().chain(levels.map(|level| rounded(level.unwrap_or(f64::NAN)))).collect()
    });
    write_csv(&columns("profile distance_m cell bottom_m crown_m level_m peak_level_m"), rows)
}

pub(super) fn ledger_csv(results: &Results) -> Vec<u8> {
    let ledger = &results.ledger;
    let rows = ledger.rows_until(results.time).flat_map(|row| {
        ledger.accounts.iter().enumerate().map(move |(index, account)| {
            let [came, went] = row.volumes.get(index).copied().unwrap_or_default();
            vec![Text(account.name.clone()), F64(row.time), F64(came), F64(went)]
        })
    });
    write_csv(&["account", "time_s", "in_m3", "out_m3"], rows)
}

/// A point in the unit of the terrain's system, as a GIS reads it.
fn place_cells(results: &Results, point: Point) -> [CsvCell; 2] {
    point.map(|metres| F64((metres / results.model.grid.crs.unit * 1e4).round() / 1e4))
}

pub(super) fn buildings_csv(results: &Results) -> Vec<u8> {
    let rows = impact::building_rows(results).into_iter().map(|row| {
        let [x, y] = place_cells(results, row.at);
        let [class, collapse] = [row.class, row.collapse].map(|class| Text(class.unwrap_or_default()));
        let (beyond, damage) = (Text(row.beyond_range.to_string()), F64(row.damage.unwrap_or(f64::NAN)));
        let [depth, speed, hazard, force, moment] =
            [row.depth_m, row.speed_m_s, row.hazard, row.force_n, row.moment_n_m].map(F32);
        vec![Text(row.building), x, y, depth, speed, hazard, class, collapse, beyond, force, moment, damage]
    });
    write_csv(
        &columns("building x y depth_m speed_m_s hazard class collapse beyond_range force_n moment_n_m damage"),
        rows,
    )
}

pub(super) fn forces_csv(results: &Results) -> Vec<u8> {
    let rows = results.records.logs.force_rows.iter().cloned().map(|row| {
        let loads = [row.hydrostatic_n, row.drag_n, row.total_n, row.moment_n_m, row.load_n_per_m];
        [Text(row.structure), F64(row.time_s), F32(row.depth_m)]
            .into_iter()
            .chain(loads.map(|load| F32(load as f32)))
            .collect()
    });
    write_csv(&columns("structure time_s depth_m hydrostatic_n drag_n total_n moment_n_m load_n_per_m"), rows)
}

pub(super) fn objects_csv(results: &Results) -> Vec<u8> {
    let rows = results.object_rows().into_iter().map(|row| {
        let names = [row.object, row.subject, format!("{:?}", row.state).to_lowercase()].map(Text);
        let motion = [F32(row.speed_m_s as f32), F32(row.distance_m as f32), F64(row.swept_s.unwrap_or(f64::NAN))];
        [&names[..], &place_cells(results, row.at), &place_cells(results, row.from), &motion].concat()
    });
    write_csv(&columns("object subject state x y from_x from_y speed_m_s distance_m swept_s"), rows)
}

pub(super) fn exposure_csv(results: &Results) -> Vec<u8> {
    let rows = impact::exposure_rows(results).into_iter();
    let rows = rows.map(|row| {
        vec![Text(row.exposure), Text(row.land_use), F64(row.time_s), Text(row.quantity), F32(row.value as f32)]
    });
    write_csv(&columns("exposure land_use time_s quantity value"), rows)
}

pub(super) fn routes_csv(results: &Results) -> Vec<u8> {
    let rows = impact::evacuation::routes(results).into_iter().flat_map(|(name, route)| {
        route.points.into_iter().map(move |[x, y, time]| {
            [&[Text(name.clone()), F32(time as f32)][..], &place_cells(results, [x, y])].concat()
        })
    });
    write_csv(&columns("start time_s x y"), rows)
}

pub(super) fn gauge_hazards_csv(results: &Results) -> Result<Vec<u8>> {
    let rows = impact::gauge_hazard_rows(results, None)?.into_iter();
    let rows = rows.map(|row| vec![Text(row.gauge), F64(row.time_s), Text(row.criterion), F32(row.value)]);
    Ok(write_csv(&columns("gauge time_s criterion value"), rows))
}

fn rounded(value: f64) -> CsvCell {
    F32(value as f32)
}

fn columns(names: &str) -> Vec<&str> {
    names.split(' ').collect()
}
