//! The water through time, as the records of a NetCDF file.
//!
//! A frame is taken at the end of the first step that reaches its time. It cuts no step, so it changes no result.

use std::borrow::Cow;

use crate::formats::{MapVariable, NetCdf};
use crate::scenario::{Format, Inputs, Limits};
use crate::simulation::settings::Schedule;
use crate::simulation::{LayerInfo, Simulation};
use crate::{Error, Result};

/// The most that frames may take in memory. A caller that takes them away as they come has no limit.
pub const MAX_HISTORY_BYTES: usize = 256_000_000;
const USUAL_LAYERS: [&str; 3] = ["depth", "u", "v"];
/// Unasked, there are at most about this many frames.
const USUAL_FRAMES: f64 = 120.0;
const MAX_FRAMES: f64 = 100_000.0;

pub struct History {
    layers: Vec<String>,
    /// s
    interval: f64,
    /// When the first frame was taken and the latest, if any has been.
    taken: Option<(f64, f64)>,
    /// Those that the caller has not taken away.
    records: Vec<Vec<u8>>,
    /// The ground at the first frame.
    bed: Vec<f32>,
}

impl History {
    /// If the scenario asks for one.
    pub fn new(inputs: &Inputs, schedule: &Schedule) -> Result<Option<Self>> {
        let output = inputs.scenario.output.clone().unwrap_or_default();
        let limits = Limits((schedule.duration / MAX_FRAMES).max(Limits::SPAN.0), Limits::SPAN.1, "s");
        let given = inputs.optional("output.history_interval", output.history_interval.map(|time| time.0), limits)?;
        // Steps end on the rows of gauges, so frames that fall on those have round times.
        let usual = schedule.interval * (schedule.duration / schedule.interval / USUAL_FRAMES).ceil();
        let mut layers = Vec::new();
        for layer in output.history_layers.unwrap_or_else(|| USUAL_LAYERS.map(String::from).into()) {
            if !layers.contains(&layer) {
                layers.push(layer);
            }
        }
        if layers.is_empty() {
            return Err(inputs.error("output.history_layers", r#"the list is empty. Name a layer, such as "depth"."#));
        }
        let history =
            Self { layers, interval: given.unwrap_or(usual), taken: None, records: Vec::new(), bed: Vec::new() };
        Ok(output.formats.is_some_and(|formats| formats.contains(&Format::Netcdf)).then_some(history))
    }

    /// How many whole intervals there are in a time. The allowance is for sums of decimal times.
    fn intervals(&self, time: f64) -> f64 {
        (time / self.interval + 1e-6).floor()
    }

    fn is_due(&self, time: f64) -> bool {
        self.taken.is_none_or(|(_, latest)| self.intervals(time) > self.intervals(latest))
    }

    /// Keeps every other frame, and takes them half as often.
    fn thin(&mut self) {
        let mut index = 0..;
        self.records.retain(|_| index.next().is_some_and(|index| index % 2 == 0));
        self.interval *= 2.0;
    }

    /// A checkpoint holds no frames, so the history of a resumed run starts afresh.
    pub fn forget(&mut self) {
        (self.taken, self.records) = (None, Vec::new());
    }
}

impl Simulation {
    pub(super) fn check_history(&self) -> Result<()> {
        let mut layers = self.history.iter().flat_map(|history| &history.layers);
        let place = || self.scenario.origin.place("output.history_layers");
        layers.try_for_each(|layer| self.layer(layer).map(drop)).map_err(|problem| Error::at(place(), problem))
    }

    /// Takes a frame, if one is due.
    pub(in crate::simulation) fn record_history(&mut self) -> Result<()> {
        let time = self.state.time;
        let Some(history) = self.history.as_mut().filter(|history| history.is_due(time)) else { return Ok(()) };
        let size = NetCdf::record_size(self.grid.cells(), history.layers.len());
        if history.records.len() >= (MAX_HISTORY_BYTES / size).max(2) {
            history.thin();
            if !history.is_due(time) {
                return Ok(());
            }
        }
        let start = history.taken.map(|(start, _)| start);
        let (record, bed) = (self.present_record()?, start.is_none().then(|| self.read("bed")).transpose()?);
        if let Some(history) = &mut self.history {
            history.records.push(record);
            history.taken = Some((start.unwrap_or(time), time));
            history.bed = bed.unwrap_or_else(|| std::mem::take(&mut history.bed));
        }
        Ok(())
    }

    fn present_record(&self) -> Result<Vec<u8>> {
        let layers = self.history.as_ref().map_or(&[][..], |history| &history.layers);
        let mut record = Vec::new();
        record.try_reserve_exact(NetCdf::record_size(self.grid.cells(), layers.len())).map_err(|_| {
            Error::at(
                "history.nc",
                "its frames will not fit in this device's memory. Give a longer `history_interval`.",
            )
        })?;
        NetCdf::start_record(&mut record, self.state.time);
        for layer in layers {
            NetCdf::add_map(&mut record, &self.read(layer)?);
        }
        Ok(record)
    }

    /// The time (s) at which the history's next frame is due, or infinity.
    pub fn next_frame(&self) -> f64 {
        let next = |history: &History| (history.intervals(self.state.time) + 1.0) * history.interval;
        self.history.as_ref().map_or(f64::INFINITY, next)
    }

    /// Hands over the records so far. A file is [`Simulation::history_head`], all of these, and the
    /// [`Simulation::closing_record`].
    pub fn take_records(&mut self) -> Vec<Vec<u8>> {
        self.history.as_mut().map(|history| std::mem::take(&mut history.records)).unwrap_or_default()
    }

    /// The present water, unless the latest frame is of that.
    pub fn closing_record(&self) -> Result<Option<Vec<u8>>> {
        let is_behind = |history: &History| history.taken.is_none_or(|(_, latest)| latest < self.state.time);
        self.history.as_ref().filter(|history| is_behind(history)).map(|_| self.present_record()).transpose()
    }

    pub fn history_head(&self, records: usize) -> Result<Vec<u8>> {
        let Some(history) = &self.history else { return Ok(Vec::new()) };
        let about = |layer: &str| self.layer(layer).map(|layer| variable(layer.info));
        let changing = history.layers.iter().map(|layer| about(layer)).collect::<Result<Vec<_>>>()?;
        let bed = about("bed")?;
        let fixed = (!history.layers.contains(&bed.name)).then_some((&bed, &history.bed[..]));
        let title = self.scenario.title.as_deref().unwrap_or("A flood");
        Ok(NetCdf { title, grid: &self.grid, fixed, changing: &changing }.head(records))
    }

    pub(super) fn history_parts(&self) -> Result<Vec<Cow<'_, [u8]>>> {
        let kept = self.history.iter().flat_map(|history| &history.records).map(Cow::from);
        let mut parts: Vec<_> = kept.chain(self.closing_record()?.map(Cow::from)).collect();
        parts.insert(0, self.history_head(parts.len())?.into());
        Ok(parts)
    }
}

fn variable(LayerInfo { name, label, unit, .. }: LayerInfo) -> MapVariable {
    let units = match unit {
        "" => "1",
        "m/s" => "m s-1",
        "m²/s" => "m2 s-1",
        "mm/h" => "mm h-1",
        "m/h" => "m h-1",
        "kg/m³" => "kg m-3",
        "kg/m²" => "kg m-2",
        other => other,
    };
    // QGIS joins two variables into arrows by these words.
    let long_name = if matches!(&*name, "u" | "v") { format!("{name}-component of velocity") } else { label };
    MapVariable { name: name.replace('.', "_"), long_name, units: units.into() }
}
