//! What is lost over an area: a subject's mean loss rate, money, and lives.

use crate::hazard::damage::interpolate;
use crate::model::receptors::Asset;
use crate::record::{CellResults, ExposureRow, Results};

/// In place of a class, for the sum over all of an entry's ground.
const ALL: &str = "all";

fn quantities(asset: &Asset) -> &'static [&'static str] {
    match asset {
        Asset::Subject(_) => &["loss_rate"],
        Asset::Money(..) => &["damage"],
        Asset::People(..) => &["exposed", "deaths"],
    }
}

/// Those quantities, on a square metre.
fn losses(asset: &Asset, spot: &CellResults) -> [f64; 2] {
    match asset {
        Asset::Subject(subject) => [spot.hazard(subject).into(), 0.0],
        _ if !spot.has_flooded() => [0.0; 2],
        Asset::Money(value, curve) => [value.at(spot.cell) * f64::from(interpolate(curve, spot.max_depth())), 0.0],
        Asset::People(people, mortality) => {
            [1.0, spot.hazard(mortality).into()].map(|share| share * people.at(spot.cell))
        }
    }
}

/// The money lost on a square metre.
pub fn damage(spot: &CellResults) -> f64 {
    let valued = spot.results.model.receptors.exposures.iter().filter(|one| one.is_money() && one.cells[spot.cell]);
    valued.fold(0.0, |sum, exposure| sum + losses(&exposure.asset, spot)[0])
}

/// For each entry: all of its ground, then each class if it has several.
pub fn exposure_now(results: &Results) -> Vec<ExposureRow> {
    let (model, mut rows) = (results.model, Vec::new());
    let classes = model.land_use.as_ref().map_or(&[][..], |map| &map.classes);
    for exposure in &model.receptors.exposures {
        // Cells, and the sums of both quantities. The last is for ground of no class.
        let mut sums = vec![[0.0; 3]; classes.len() + 1];
        results.each_cell(|spot| {
            if exposure.cells[spot.cell] {
                let sum = &mut sums[model.land_use.as_ref().map_or(0, |map| map.index(spot.cell).min(classes.len()))];
                let [first, second] = losses(&exposure.asset, spot);
                *sum = [sum[0] + 1.0, sum[1] + first, sum[2] + second];
            }
        });
        let whole = [0, 1, 2].map(|part| sums.iter().map(|sum| sum[part]).sum::<f64>());
        let parts = classes.iter().map(|class| class.info.name.as_str()).zip(sums);
        let parts = parts.filter(|(_, sum)| 0.0 < sum[0] && sum[0] < whole[0]);
        for (land_use, sum) in [(ALL, whole)].into_iter().chain(parts) {
            // Xia et al. (2018), section 3.4: the loss rate is a mean over the area where the subject is.
            let factor = if exposure.subject().is_some() { 1.0 / sum[0] } else { model.grid.cell_area() };
            rows.extend(quantities(&exposure.asset).iter().zip(&sum[1..]).map(|(&quantity, total)| ExposureRow {
                exposure: exposure.name.clone(),
                land_use: land_use.into(),
                time_s: results.time,
                quantity: quantity.into(),
                value: total * factor,
            }));
        }
    }
    rows
}

/// Through time. The last rows are of the present.
pub fn exposure_rows(results: &Results) -> Vec<ExposureRow> {
    let earlier = results.records.logs.exposure_rows.iter().filter(|row| row.time_s < results.time);
    earlier.cloned().chain(exposure_now(results)).collect()
}
