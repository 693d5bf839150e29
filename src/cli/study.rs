//! `floodstep study`

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use floodstep::formats::decode_text;
use floodstep::scenario::Files;
use floodstep::study::{Outcome, Plan, Report, Study, Ticket, is_result_of};
use floodstep::{Error, Result, Scenario, Simulation};

use super::disk::{self, ScenarioFolder};
use super::flood::Flood;
use super::progress::ProgressBar;
use super::run::threads_or_cores;
use super::{print, tell};

/// Run a scenario over return periods, options and uncertain values, and draw its risk zones
#[derive(clap::Args)]
pub struct RunStudy {
    /// A study's TOML file, whose scenario is relative to it
    study: PathBuf,
    /// The folder for the results. Runs that are already there are not repeated
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Print a command for each run that is still to do, for GNU parallel or a scheduler
    #[arg(long, conflicts_with_all = ["run", "merge"])]
    list: bool,
    /// Make only this run: its name, or its number from 1
    #[arg(long, value_name = "RUN", conflicts_with = "merge")]
    run: Option<String>,
    /// Make no run, and merge those that are there
    #[arg(long)]
    merge: bool,
    /// How many threads a run uses; results do not depend on it [default: one for each core, or 1 in a list]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

/// For a POSIX shell.
fn quoted(path: &Path) -> String {
    format!("'{}'", std::path::absolute(path).unwrap_or(path.into()).to_string_lossy().replace('\'', r"'\''"))
}

impl RunStudy {
    pub fn execute(self) -> Result<ExitCode> {
        let (name, bytes) =
            (self.study.to_string_lossy(), disk::read_within(&self.study, Scenario::MAX_BYTES, Scenario::check_size)?);
        let study = Study::from_toml(&name, &decode_text(&name, &bytes)?)?;
        let flood =
            Flood::open(&self.study.with_file_name("").join(study.scenario.as_deref().unwrap_or("scenario.toml")))?;
        let plan = Plan::new(study, &Scenario::from_toml(&flood.name, &flood.text)?)?;
        let tickets = plan.tickets(flood.files());
        if self.list {
            return self.print_commands(&tickets).map(|()| ExitCode::SUCCESS);
        }
        disk::make_folder(&self.out.join("runs"))?;
        if let Some(wanted) = &self.run {
            let number = wanted
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1))
                .filter(|&index| index < tickets.len());
            let index = tickets.iter().position(|ticket| ticket.run == *wanted).or(number).ok_or_else(|| {
                Error::at(
                    "--run",
                    format!(
                        "there is no run `{wanted}`. Give a number from 1 to {}, or a name from --list.",
                        tickets.len()
                    ),
                )
            })?;
            return self.make(&plan, flood.files(), &tickets, index).map(|()| ExitCode::SUCCESS);
        }
        for index in (0..tickets.len()).filter(|_| !self.merge) {
            if let Err(error) = self.make(&plan, flood.files(), &tickets, index) {
                tell(format_args!("error: {error}"));
            }
        }
        self.finish(&plan, &flood)
    }

    fn path(&self, ticket: &Ticket, ending: &str) -> PathBuf {
        self.out.join("runs").join(format!("{}.{ending}", ticket.run))
    }

    fn outcome<'a>(&self, here: &'a ScenarioFolder, ticket: &Ticket) -> Outcome<'a> {
        if let Ok(error) = fs::read_to_string(self.path(ticket, "error.txt")) {
            return Err(error);
        }
        here.open(&self.path(ticket, "zip").to_string_lossy()).map_err(|_| "it has not been run.".into())
    }

    fn is_done(&self, ticket: &Ticket) -> bool {
        self.outcome(&ScenarioFolder::here(), ticket).is_ok_and(|file| is_result_of(&file, ticket))
    }

    fn print_commands(&self, tickets: &[Ticket]) -> Result<()> {
        let program = std::env::current_exe().map_or("floodstep".into(), |path| quoted(&path));
        let (study, out, threads) = (quoted(&self.study), quoted(&self.out), self.threads.map_or(1, NonZeroUsize::get));
        let left: Vec<_> = tickets.iter().filter(|ticket| !self.is_done(ticket)).collect();
        tell(format_args!("note: the study has {} runs, and {} are still to do.", tickets.len(), left.len()));
        left.iter().try_for_each(|ticket| {
            print(format_args!("{program} study {study} --out {out} --threads {threads} --run {}", ticket.run))
        })
    }

    /// Makes a run, unless it is done. If it fails, the reason is kept for the merge.
    fn make(&self, plan: &Plan, files: &dyn Files, tickets: &[Ticket], index: usize) -> Result<()> {
        let ticket = &tickets[index];
        let title = format!("Run {} of {}, {}", index + 1, tickets.len(), ticket.run);
        if self.is_done(ticket) {
            return print(format_args!("{title}: done already."));
        }
        disk::check_writable(&self.path(ticket, "zip"))?;
        let result = plan.scenario(&plan.runs[index]).and_then(|scenario| {
            let mut bar = ProgressBar::new(0.0, scenario.duration.0);
            let mut simulation = Simulation::new(scenario, files, threads_or_cores(self.threads))?;
            simulation.warnings().iter().for_each(|warning| tell(format_args!("warning: {}: {warning}", ticket.run)));
            simulation.advance(f64::INFINITY, |progress| {
                bar.show(progress.time);
                true
            })?;
            ticket.result(&simulation)
        });
        let _ = fs::remove_file(self.path(ticket, "error.txt"));
        match result {
            Ok(bytes) => {
                disk::write(&self.path(ticket, "zip"), &bytes).and_then(|()| print(format_args!("{title}: done.")))
            }
            Err(error) => disk::write(&self.path(ticket, "error.txt"), error.to_string().as_bytes())
                .and(Err(Error::at(title, error))),
        }
    }

    fn finish(&self, plan: &Plan, flood: &Flood) -> Result<ExitCode> {
        let here = ScenarioFolder::here();
        let merged = plan.merge(flood.files(), &|ticket| self.outcome(&here, ticket))?;
        for (name, bytes) in merged.files()? {
            if flood.has_read(&self.out.join(&name)) {
                return Err(Error::at(name, "the study reads this file, and would replace it. Write elsewhere."));
            }
            disk::write(&self.out.join(name), &bytes)?;
        }
        let is_whole = merged.report.runs.iter().all(|row| row.error.is_none());
        // A run that was killed as it wrote has left a draft. Until all are done, one may be a live run's.
        for file in fs::read_dir(self.out.join("runs")).into_iter().flatten().flatten().filter(|_| is_whole) {
            let name = file.file_name().to_string_lossy().into_owned();
            if name.ends_with(".part") && plan.runs.iter().any(|run| name.starts_with(&format!("{}.zip.", run.name))) {
                let _ = fs::remove_file(file.path());
            }
        }
        summarise(&merged.report)?;
        print(format_args!("The results are in {}", self.out.display()))?;
        Ok(if is_whole { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }
}

fn summarise(report: &Report) -> Result<()> {
    print(format_args!("{:44}{:>16}{:>16}{:>16}", "", "severe (ha)", "all zones (ha)", "damage a year"))?;
    let options = report.options.iter().map(|row| (row.option.clone(), row.figures));
    let shifts = report
        .sensitivity
        .iter()
        .map(|row| (format!("{}, {} = {}", row.option, row.uncertain, row.value), row.figures));
    for (name, figures) in options.chain(shifts) {
        let [severe, outer] = [figures.severe_m2, figures.outer_m2]
            .map(|area| area.map_or(String::new(), |area| format!("{:.1}", area / 1e4)));
        let damage = figures.annual_damage.map_or(String::new(), |damage| format!("{damage:.0}"));
        print(format_args!("{name:44}{severe:>16}{outer:>16}{damage:>16}"))?;
    }
    for (run, error) in report.runs.iter().filter_map(|row| Some((&row.run, row.error.as_ref()?))).take(10) {
        tell(format_args!("error: {run}: {error}"));
    }
    report.notes.iter().for_each(|note| tell(format_args!("note: {note}")));
    Ok(())
}
