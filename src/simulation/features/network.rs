//! The network's features, with bridges and profiles.

use super::{List, Shape, figure, flow, inert, named};
use crate::simulation::{NetworkReport, Simulation};

impl Simulation {
    #[inline(never)]
    pub(super) fn list_network(&self, list: &mut List) {
        let (scenario, NetworkReport { cells, links }) = (&self.placed, self.network());
        for (index, given) in scenario.profile.iter().enumerate() {
            list.add("profile", named("profile", index, &given.name), Shape::Line, &given.line, inert(""));
        }
        for (index, (given, bridge)) in scenario.bridge.iter().zip(&self.works.barriers.bridges).enumerate() {
            let immersion = bridge.immersion(&self.solver);
            let status = match immersion {
                f64::MIN => inert("dry"),
                ..=0.0 => (format!("the water is {:.2} m below the soffit", -immersion), true),
                _ => (format!("the water is {immersion:.2} m above the soffit"), true),
            };
            list.add("bridge", named("bridge", index, &given.name), Shape::Line, &given.line, status);
            list.mark_last(immersion > 0.0, None);
        }
        for link in links.into_iter().filter(|link| !link.list.is_empty()) {
            let (discharge, is_full) = (link.discharge_m3_s, link.fullness.is_some_and(|fullness| fullness > 1.0));
            let (rate, is_active) = (flow(discharge.abs()).0, discharge.abs() >= 5e-4);
            let state = match link.fullness {
                _ if !is_active => String::new(),
                _ if link.list == "inlet" => if discharge > 0.0 { ", swallowed" } else { ", spilling" }.into(),
                _ if is_full => ", surcharged".into(),
                Some(fullness) => format!(", {:.0}% full", 100.0 * fullness),
                None => String::new(),
            };
            let (shape, points) =
                if link.list == "inlet" { (Shape::Point, &link.points[..1]) } else { (Shape::Line, &link.points[..]) };
            list.add(link.list, link.link, shape, points, (rate + &state, is_active));
            list.mark_last(is_full || (link.list == "inlet" && is_active && discharge < 0.0), Some(discharge));
        }
        for (cell, entry) in cells.iter().filter_map(|cell| Some((cell, &scenario.cell[cell.entry?]))) {
            let (depth, is_full) =
                (cell.level_m - cell.bottom_m, cell.crown_m.is_some_and(|crown| cell.level_m > crown));
            let state = match cell.spill_m3_s {
                5e-4.. => format!(", spilling {} m³/s", figure(cell.spill_m3_s)),
                _ if is_full => ", surcharged".into(),
                _ => String::new(),
            };
            let status = if depth >= 0.005 { (format!("{depth:.2} m deep{state}"), true) } else { inert("dry") };
            let (shape, points) = if entry.at.is_some() {
                (Shape::Point, entry.at.as_slice())
            } else {
                (Shape::Polygon, &entry.polygon[..])
            };
            list.add("cell", cell.cell.clone(), shape, points, status);
            list.mark_last(is_full, None);
        }
    }
}
