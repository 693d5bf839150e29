//! The water through time, as the records of a NetCDF file.
//!
//! A frame is taken at the end of the first step that reaches its time. It cuts no step, so it changes no result.

use std::borrow::Cow;

use crate::formats::{MapVariable, NetCdf, Ugrid};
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

/// The places of the two among a simulation's histories.
const ON_GRID: usize = 0;
const ON_MESH: usize = 1;

#[derive(Clone)]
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
    /// Each if the scenario asks for it.
    pub fn both(inputs: &Inputs, schedule: &Schedule) -> Result<[Option<Self>; 2]> {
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
        let formats = output.formats.unwrap_or_default();
        Ok([Format::Netcdf, Format::Ugrid].map(|format| formats.contains(&format).then(|| history.clone())))
    }

    /// How many whole intervals there are in a time. The allowance is for sums of decimal times.
    fn intervals(&self, time: f64) -> f64 {
        (time / self.interval + 1e-6).floor()
    }

    fn is_due(&self, time: f64) -> bool {
        self.taken.is_none_or(|(_, latest)| self.intervals(time) > self.intervals(latest))
    }

    fn is_behind(&self, time: f64) -> bool {
        self.taken.is_none_or(|(_, latest)| latest < time)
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
        let mut layers = self.histories.iter().flatten().flat_map(|history| &history.layers);
        let place = || self.scenario.origin.place("output.history_layers");
        layers.try_for_each(|layer| self.layer(layer).map(drop)).map_err(|problem| Error::at(place(), problem))
    }

    pub(super) fn has_history(&self) -> bool {
        self.histories[ON_GRID].is_some()
    }

    /// Takes a frame, if one is due.
    pub(in crate::simulation) fn record_history(&mut self) -> Result<()> {
        [ON_GRID, ON_MESH].into_iter().try_for_each(|which| self.record_frame(which))
    }

    fn cells_in(&self, which: usize) -> usize {
        if which == ON_MESH { self.cells.count() } else { self.grid.cells() }
    }

    fn record_frame(&mut self, which: usize) -> Result<()> {
        let (time, cells) = (self.state.time, self.cells_in(which));
        let Some(history) = self.histories[which].as_mut().filter(|history| history.is_due(time)) else {
            return Ok(());
        };
        let size = NetCdf::record_size(cells, history.layers.len());
        if history.records.len() >= (MAX_HISTORY_BYTES / size).max(2) {
            history.thin();
            if !history.is_due(time) {
                return Ok(());
            }
        }
        let start = history.taken.map(|(start, _)| start);
        let bed = (start.is_none() && which == ON_GRID).then(|| self.read("bed")).transpose()?;
        let record = self.present_record(which)?;
        if let Some(history) = &mut self.histories[which] {
            history.records.push(record);
            history.taken = Some((start.unwrap_or(time), time));
            history.bed = bed.unwrap_or_else(|| std::mem::take(&mut history.bed));
        }
        Ok(())
    }

    fn history_layers(&self, which: usize) -> Vec<&str> {
        self.histories[which]
            .as_ref()
            .map_or(USUAL_LAYERS.into(), |history| history.layers.iter().map(String::as_str).collect())
    }

    fn present_record(&self, which: usize) -> Result<Vec<u8>> {
        let layers = self.history_layers(which);
        let mut record = Vec::new();
        record.try_reserve_exact(NetCdf::record_size(self.cells_in(which), layers.len())).map_err(|_| {
            Error::at(
                "history.nc",
                "its frames will not fit in this device's memory. Give a longer `history_interval`.",
            )
        })?;
        NetCdf::start_record(&mut record, self.state.time);
        for layer in layers {
            NetCdf::add_map(&mut record, &if which == ON_MESH { self.read_cells(layer) } else { self.read(layer) }?);
        }
        Ok(record)
    }

    /// The time (s) at which the history's next frame is due, or infinity.
    pub fn next_frame(&self) -> f64 {
        let next = |history: &History| (history.intervals(self.state.time) + 1.0) * history.interval;
        self.histories[ON_GRID].as_ref().map_or(f64::INFINITY, next)
    }

    /// Hands over the records so far. A file is [`Simulation::history_head`], all of these, and the
    /// [`Simulation::closing_record`].
    pub fn take_records(&mut self) -> Vec<Vec<u8>> {
        self.histories[ON_GRID].as_mut().map(|history| std::mem::take(&mut history.records)).unwrap_or_default()
    }

    /// The present water, unless the latest frame is of that.
    pub fn closing_record(&self) -> Result<Option<Vec<u8>>> {
        self.histories[ON_GRID]
            .as_ref()
            .filter(|history| history.is_behind(self.state.time))
            .map(|_| self.present_record(ON_GRID))
            .transpose()
    }

    pub fn history_head(&self, records: usize) -> Result<Vec<u8>> {
        let Some(history) = &self.histories[ON_GRID] else { return Ok(Vec::new()) };
        let about = |layer: &str| self.layer(layer).map(|layer| variable(layer.info));
        let changing = history.layers.iter().map(|layer| about(layer)).collect::<Result<Vec<_>>>()?;
        let bed = about("bed")?;
        let fixed = (!history.layers.contains(&bed.name)).then_some((&bed, &history.bed[..]));
        let title = self.scenario.title.as_deref().unwrap_or("A flood");
        Ok(NetCdf { title, grid: &self.grid, fixed, changing: &changing }.head(records))
    }

    pub(super) fn history_parts(&self) -> Result<Vec<Cow<'_, [u8]>>> {
        let kept = self.histories[ON_GRID].iter().flat_map(|history| &history.records).map(Cow::from);
        let mut parts: Vec<_> = kept.chain(self.closing_record()?.map(Cow::from)).collect();
        parts.insert(0, self.history_head(parts.len())?.into());
        Ok(parts)
    }

    /// The mesh, these layers on it, and its frames: those that were kept, and the present.
    pub(super) fn ugrid_parts(&self, layers: &[String]) -> Result<Vec<Cow<'_, [u8]>>> {
        let (Some(mesh), history) = (self.mesh(), self.histories[ON_MESH].as_ref()) else { return Ok(Vec::new()) };
        let mut parts: Vec<_> = history.iter().flat_map(|history| &history.records).map(Cow::from).collect();
        if history.is_none_or(|history| history.is_behind(self.state.time)) {
            parts.push(self.present_record(ON_MESH)?.into());
        }
        // On a mesh, QGIS wants the words for a vector's parts without their hyphen.
        let spaced = |about: MapVariable| MapVariable {
            long_name: about.long_name.replace("-component", " component"),
            ..about
        };
        let (names, about) =
            (self.history_layers(ON_MESH), |layer: &str| self.layer(layer).map(|layer| spaced(variable(layer.info))));
        let changing = names.iter().map(|layer| about(layer)).collect::<Result<Vec<_>>>()?;
        let fixed = layers.iter().map(String::as_str).filter(|&layer| layer != "bed").chain(["bed"]);
        let fixed =
            fixed.filter(|layer| !names.contains(layer)).map(|layer| Ok((about(layer)?, self.read_cells(layer)?)));
        let (fixed, title) = (fixed.collect::<Result<Vec<_>>>()?, self.scenario.title.as_deref().unwrap_or("A flood"));
        parts.insert(
            0,
            Ugrid { title, mesh, crs: &self.grid.crs, fixed: &fixed, changing: &changing }.head(parts.len()).into(),
        );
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
