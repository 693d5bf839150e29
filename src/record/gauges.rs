//! Series through time: the water at gauges, and the flow through sections.

use serde::{Deserialize, Serialize};

use super::Moment;
use crate::model::{Gauge, Model, Section};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct GaugeRow {
    pub gauge: String,
    pub time_s: f64,
    pub depth_m: f32,
    pub level_m: f32,
    pub u_m_s: f32,
    pub v_m_s: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct SectionRow {
    pub section: String,
    pub time_s: f64,
    /// Positive towards the right of someone who walks along the line.
    pub discharge_m3_s: f64,
    /// The net volume that has crossed so far.
    pub volume_m3: f64,
    /// What passes under the line in pipes, if there is a network. The discharge above does not count it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pipes_m3_s: Option<f64>,
}

pub fn read_gauge(now: Moment, gauge: &Gauge) -> GaugeRow {
    let water = now.surface.cell(gauge.cell);
    let (depth_m, gauge) = (water.reported_depth(), gauge.name.clone());
    GaugeRow { gauge, time_s: now.time, depth_m, level_m: water.bed + depth_m, u_m_s: water.u, v_m_s: water.v }
}

/// The latest row of each of a model's sections: that of its namesake among the `earlier`, or one of no flow.
pub fn continue_sections(model: &Model, earlier: &[SectionRow]) -> Vec<SectionRow> {
    let latest = |Section { name, .. }: &Section| {
        let (section, pipes_m3_s) = (name.clone(), model.network.as_ref().map(|_| 0.0));
        let unused = SectionRow { section, time_s: 0.0, discharge_m3_s: 0.0, volume_m3: 0.0, pipes_m3_s };
        earlier.iter().find(|row| row.section == *name).cloned().unwrap_or(unused)
    };
    model.sections.iter().map(latest).collect()
}

/// Sums the solver's own fluxes, and the discharges of the network's links, over the step of `dt` (s) that has just ended.
pub fn measure_sections(now: Moment, latest: &mut [SectionRow], dt: f64) {
    let link_flows = now.coupled.drainage.as_ref().map_or(&[][..], |drainage| &drainage.state.water.flows);
    for (section, row) in now.model.sections.iter().zip(latest) {
        let flows = section.faces.iter().map(|face| f64::from(now.surface.face_flow(face.index)) * face.width);
        let (mut open, mut piped) = (flows.fold(0.0, |sum, flow| sum + flow), 0.0);
        for link in &section.links {
            *(if link.is_pipe { &mut piped } else { &mut open }) += link.sign * link_flows[link.link];
        }
        (row.time_s, row.discharge_m3_s, row.pipes_m3_s) = (now.time, open, row.pipes_m3_s.and(Some(piped)));
        row.volume_m3 += open * dt;
    }
}
