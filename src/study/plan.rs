//! A study, checked, with its defaults filled in and its runs listed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use serde_json::Value;

use super::edits;
use super::result::Ticket;
use super::schema::{Alternative, Event, Grade, Study};
use crate::hazard::{self, USUAL};
use crate::scenario::{Files, Format, Limits, Scenario};
use crate::{Error, Result};

const MAX_RUNS: usize = 2000;
const YEARS: Limits = Limits(1.0, 1e7, "years");

/// Which end of an uncertain value's range a run takes: the value's place in the list, and whether it is the high end.
pub(super) type Shift = Option<(usize, bool)>;

#[derive(Debug, Clone)]
pub struct Run {
    /// It is fit for a file's name.
    pub name: String,
    pub(super) option: usize,
    pub(super) event: usize,
    pub(super) shift: Shift,
}

pub(super) struct Zoning {
    /// The severe zone's event and the outer one's, if the study has both.
    pub events: Option<[usize; 2]>,
    pub grades: Vec<Grade>,
    /// m
    pub flood_depth: f32,
    pub danger: String,
    pub danger_limit: f32,
}

pub struct Plan {
    pub(super) study: Study,
    base: Value,
    /// From the most frequent, each with its place in the file.
    pub(super) events: Vec<(usize, Event)>,
    /// The first changes nothing. Each has its place in the file, and the form of its name that files take.
    pub(super) options: Vec<(usize, Alternative, String)>,
    pub(super) zoning: Zoning,
    /// By option, then by uncertain value, then by event.
    pub runs: Vec<Run>,
}

/// A name's letters and digits, or else `otherwise`.
fn plain(name: &str, otherwise: String) -> String {
    let lower = name.chars().take(40).collect::<String>().to_lowercase();
    let words: Vec<_> =
        lower.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { otherwise } else { words.join("-") }
}

impl Study {
    fn error(&self, key: &str, problem: impl Display) -> Error {
        Error::at(self.origin.place(key), problem)
    }

    fn check(&self, key: &str, value: Option<f64>, limits: Limits) -> Result<()> {
        value.and_then(|value| limits.complaint(value)).map_or(Ok(()), |problem| Err(self.error(key, problem)))
    }

    fn events(&self) -> Result<Vec<(usize, Event)>> {
        let mut events: Vec<_> = self.event.iter().cloned().enumerate().collect();
        for (index, event) in &events {
            self.check(&format!("event[{index}].return_period"), Some(event.return_period), YEARS)?;
            self.check(&format!("event[{index}].factor"), event.factor, Limits(0.0, 1000.0, ""))?;
        }
        events.sort_by(|a, b| a.1.return_period.total_cmp(&b.1.return_period));
        let (_, first) = events
            .first()
            .ok_or_else(|| self.error("", "it has no floods. Add an [[event]] with a `return_period`."))?;
        self.check("harmless", self.harmless, Limits(1.0, first.return_period, "years"))?;
        let factor = |event: &Event| event.factor.unwrap_or(1.0);
        for (place, (index, rare)) in events.iter().enumerate().skip(1) {
            let problem = if events[place - 1].1.return_period == rare.return_period {
                "another event has this return period. Keep one."
            } else if events[..place].iter().any(|(_, often)| factor(often) == factor(rare) && often.set == rare.set) {
                "another event is the same flood. Give it a `factor`, or `set` its keys."
            } else {
                continue;
            };
            return Err(self.error(&format!("event[{index}]"), problem));
        }
        Ok(events)
    }

    fn options(&self) -> Result<Vec<(usize, Alternative, String)>> {
        let mut options: Vec<_> = self.option.iter().cloned().enumerate().collect();
        let changes = |option: &Alternative| option.set.is_some() || option.add.is_some() || !option.remove.is_empty();
        if options.first().is_none_or(|(_, first)| changes(first)) {
            options.insert(0, (0, Alternative { name: "baseline".into(), ..Alternative::default() }));
        }
        let mut taken = BTreeSet::new();
        let named =
            options.into_iter().map(|(index, option)| match plain(&option.name, format!("option{}", index + 1)) {
                short if taken.insert(short.clone()) => Ok((index, option, short)),
                short => Err(self.error(
                    &format!("option[{index}].name"),
                    format!("another option's files are named `{short}` too. Rename one."),
                )),
            });
        named.collect()
    }

    fn zoning(&self, events: &[(usize, Event)], scenario: &Scenario) -> Result<Zoning> {
        let zones = self.zones.clone().unwrap_or_default();
        let find = |key: &str, given: Option<f64>, usual: f64| match events
            .iter()
            .position(|(_, event)| event.return_period == given.unwrap_or(usual))
        {
            None if given.is_some() => {
                Err(self.error(key, "no event has this return period. Add one, or choose another."))
            }
            found => Ok(found),
        };
        // As in Riccardi's paper.
        let both = find("zones.severe", zones.severe, 100.0)?.zip(find("zones.outer", zones.outer, 500.0)?);
        if both.is_some_and(|(severe, outer)| severe > outer) {
            return Err(self.error("zones.severe", "it is rarer than `outer`. Exchange them."));
        }
        if zones.grade.len() > 20 {
            return Err(self.error("zones.grade", "the limit is 20. Join some."));
        }
        for (index, grade) in zones.grade.iter().enumerate() {
            for (key, limit) in
                [("depth", grade.depth), ("speed", grade.speed), ("unit_discharge", grade.unit_discharge)]
            {
                self.check(&format!("zones.grade[{index}].{key}"), limit, Limits(0.0, 1000.0, ""))?;
            }
        }
        self.check("zones.flood_depth", zones.flood_depth, Limits::DEPTH)?;
        self.check("zones.danger_limit", zones.danger_limit, Limits(1e-6, 1000.0, ""))?;
        // The limits of the classes H1 and H2 (AIDR 2017).
        let usual = [("light", 0.3, 0.3), ("moderate", 0.5, 0.6)].map(|(name, depth, flow)| Grade {
            name: name.into(),
            depth: Some(depth),
            speed: Some(2.0),
            unit_discharge: Some(flow),
        });
        let criteria = scenario.criteria()?;
        let danger = hazard::find(&criteria, zones.danger.as_deref().unwrap_or("adult"));
        Ok(Zoning {
            events: both.map(<[usize; 2]>::from),
            grades: if zones.grade.is_empty() { usual.into() } else { zones.grade },
            flood_depth: zones
                .flood_depth
                .or(scenario.output.as_ref().and_then(|output| output.flood_depth))
                .unwrap_or(0.01) as f32,
            danger: danger.map_err(|problem| self.error("zones.danger", problem))?.info.name.clone(),
            danger_limit: zones.danger_limit.unwrap_or(0.5) as f32,
        })
    }

    /// As messages and tables name it.
    pub(super) fn uncertain_name(&self, index: usize) -> &str {
        self.uncertain[index].name.as_ref().unwrap_or(&self.uncertain[index].key)
    }
}

impl Plan {
    pub fn new(study: Study, scenario: &Scenario) -> Result<Self> {
        let count = study.event.len() * (study.option.len() + 1) * (1 + 2 * study.uncertain.len());
        if count > MAX_RUNS {
            return Err(study.error("", format!("it has about {count} runs, and the limit is {MAX_RUNS}. Vary less.")));
        }
        let (events, options) = (study.events()?, study.options()?);
        let (mut shifts, mut taken) = (vec![(None, String::new())], BTreeSet::new());
        for (index, given) in study.uncertain.iter().enumerate() {
            let short = plain(study.uncertain_name(index), format!("value{}", index + 1));
            if given.low >= given.high || !taken.insert(short.clone()) {
                return Err(study.error(
                    &format!("uncertain[{index}]"),
                    "it needs a `low` below its `high`, and a name of its own.",
                ));
            }
            shifts.extend([
                (Some((index, false)), format!("_{short}-low")),
                (Some((index, true)), format!("_{short}-high")),
            ]);
        }
        let mut runs = Vec::new();
        for (option, (.., short)) in options.iter().enumerate() {
            for (shift, ending) in &shifts {
                let name = |years: f64| format!("{short}_{years}y{ending}");
                let each = events.iter().enumerate();
                runs.extend(each.map(|(event, (_, own))| Run {
                    name: name(own.return_period),
                    option,
                    event,
                    shift: *shift,
                }));
            }
        }
        let (zoning, base) = (study.zoning(&events, scenario)?, serde_json::to_value(scenario).unwrap_or_default());
        let plan = Self { study, base, events, options, zoning, runs };
        // A slip in any one change is found before the first run.
        let is_plain = |run: &&Run| {
            usize::from(run.option > 0) + usize::from(run.event > 0) + usize::from(run.shift.is_some()) <= 1
        };
        plan.runs.iter().filter(is_plain).try_for_each(|run| plan.scenario(run).map(drop))?;
        Ok(plan)
    }

    pub fn study(&self) -> &Study {
        &self.study
    }

    /// The scenario that a run simulates.
    pub fn scenario(&self, run: &Run) -> Result<Scenario> {
        let (study, mut value) = (&self.study, self.base.clone());
        let ((option_index, option, _), (event_index, event)) = (&self.options[run.option], &self.events[run.event]);
        // Each change is read by itself, so that a mistake is laid at its own door.
        let mut change = |key: String, edit: &dyn Fn(&mut Value) -> Result<(), String>| {
            edit(&mut value).map_err(|problem| study.error(&key, problem))?;
            Scenario::from_value(value.clone()).map_err(|problem| study.error(&key, problem))
        };
        change(format!("option[{option_index}]"), &|value| {
            option.remove.iter().try_for_each(|path| edits::remove(value, path))?;
            option.add.iter().try_for_each(|keys| edits::add(value, keys))?;
            option.set.iter().try_for_each(|keys| edits::set(value, keys))
        })?;
        let mut scenario = change(format!("event[{event_index}]"), &|value| {
            event.set.iter().try_for_each(|keys| edits::set(value, keys))
        })?;
        if let Some((index, is_high)) = run.shift {
            let given = &study.uncertain[index];
            let end = if is_high { given.high } else { given.low };
            scenario = change(format!("uncertain[{index}]"), &|value| edits::set_one(value, &given.key, end))?;
        }
        if let Some(factor) = event.factor {
            let (now, adjust) = (scenario.adjusted(), scenario.adjust.get_or_insert_default());
            (adjust.rain, adjust.discharge) = (Some(now.rain * factor), Some(now.discharge * factor));
        }
        // People and cars change no water, and their scatter would differ from run to run.
        scenario.object.clear();
        let output = scenario.output.get_or_insert_default();
        let hazards = output.hazards.get_or_insert(USUAL.map(String::from).into());
        hazards.extend((!hazards.contains(&self.zoning.danger)).then(|| self.zoning.danger.clone()));
        (output.maxima, output.history_interval, output.history_layers) = (None, None, None);
        output.formats = Some(vec![Format::Geotiff]);
        Ok(scenario)
    }

    /// What each run's result must bear to count as that run's: a sum over its scenario and the files that that names.
    pub fn tickets(&self, files: &dyn Files) -> Vec<Ticket> {
        let mut sums = BTreeMap::new();
        let ticket = |run: &Run| {
            let (scenario, mut sum) = (self.scenario(run).unwrap_or_default(), crc32fast::Hasher::new());
            sum.update((scenario.to_toml() + &self.zoning.danger).as_bytes());
            for name in scenario.file_names() {
                sum.update(&sums.entry(name).or_insert_with_key(|name| checksum(files, name)).to_le_bytes());
            }
            Ticket { run: run.name.clone(), fingerprint: sum.finalize(), danger: self.zoning.danger.clone() }
        };
        self.runs.iter().map(ticket).collect()
    }
}

/// Of a file and its companions. One that cannot be read counts as empty, and its run then says why.
fn checksum(files: &dyn Files, name: &str) -> u32 {
    let mut sum = flate2::CrcWriter::new(std::io::sink());
    for mut reader in files.open(name).into_iter().chain(files.beside(name)).filter_map(|file| file.open().ok()) {
        let _ = std::io::copy(&mut reader, &mut sum);
    }
    sum.crc().sum()
}
