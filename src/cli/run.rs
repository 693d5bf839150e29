//! `floodstep run`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use floodstep::physics::lanes::Simd;
use floodstep::scenario::{Format, Scenario, Seconds};
use floodstep::simulation::{Export, ExportChoice, Simulation};
use floodstep::{Error, Result};

use super::flood::{Flood, read_checkpoint};
use super::history::HistoryFile;
use super::progress::{ProgressBar, clock};
use super::{disk, print, tell};

/// The status that shells give a program ended by Ctrl-C.
const INTERRUPTED: u8 = 130;
const MOST_THREADS_UNASKED: usize = 64;

/// Run a scenario, and write its maps, gauges and summary
#[derive(clap::Args)]
pub struct Run {
    /// A TOML scenario, whose files are relative to it; a project file; or a share link
    scenario: PathBuf,
    /// The folder for the results, made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The kinds of file to write, in place of the scenario's [default: geotiff]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    formats: Option<Vec<Format>>,
    /// The layers to write as rasters, in place of the scenario's: names such as max_depth,bed, or all
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    layers: Option<Vec<String>>,
    /// The time between the frames of the NetCDF history, in place of the scenario's
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    history_interval: Option<f64>,
    /// How many threads to use; results do not depend on it [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Stop once this much time is simulated: seconds, or such as 90min or 2h
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    until: Option<f64>,
    /// Write a checkpoint when the run stops
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Carry on from a checkpoint of the same scenario and files, or from the one in a project file
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
    /// The processor's instructions to use; results do not depend on them
    #[arg(long, value_name = "LANES", default_value = "widest")]
    simd: Lanes,
}

/// In the order of [`Simd::all`].
#[derive(Clone, Copy, clap::ValueEnum)]
enum Lanes {
    /// One cell at a time
    Scalar,
    /// What every processor of this kind has
    Baseline,
    /// The most that this processor has
    Widest,
}

pub fn threads_or_cores(asked: Option<NonZeroUsize>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MOST_THREADS_UNASKED);
    asked.map_or_else(cores, NonZeroUsize::get)
}

impl Run {
    pub fn execute(self) -> Result<ExitCode> {
        let flood = Flood::open_with_seeds(&self.scenario)?;
        let mut simulation = self.load(&flood)?;
        let interrupted = watch_for_ctrl_c();
        let exports = self.exports(&simulation)?;
        self.check_destinations(&exports, &flood)?;
        if flood.has_checkpoint && self.resume.is_none() {
            tell(format_args!(
                "note: this runs from the start. To go on from its checkpoint, add --resume {}",
                flood.name
            ));
        }
        drop(flood);
        let history = exports.iter().find(|export| export.is_history()).map(|export| self.out.join(&export.name));
        let mut history = history.map(|path| HistoryFile::start(path, &mut simulation)).transpose()?;
        let mut warned = 0;
        let mut warn = |simulation: &Simulation| {
            simulation.warnings().iter().skip(warned).for_each(|warning| tell(format_args!("warning: {warning}")));
            warned = simulation.warnings().len();
        };
        warn(&simulation);

        let until = self.until.unwrap_or(f64::INFINITY);
        let mut bar = ProgressBar::new(simulation.progress().time, until.min(simulation.scenario().duration.0));
        let started = Instant::now();
        let mut recorded = Ok(());
        let outcome = loop {
            let pause = until.min(simulation.next_frame());
            let outcome = simulation.advance(pause, |progress| {
                bar.show(progress.time);
                !interrupted.load(Ordering::Relaxed)
            });
            recorded = recorded.and_then(|()| history.as_mut().map_or(Ok(()), |file| file.catch_up(&mut simulation)));
            let is_over = pause == until || interrupted.load(Ordering::Relaxed) || recorded.is_err();
            if is_over || !outcome.as_ref().is_ok_and(|progress| !progress.done) {
                break outcome;
            }
        };
        let wall_s = started.elapsed().as_secs_f64();
        drop(bar);
        warn(&simulation);

        // This comes first, since a history that has filled the disk then frees it.
        let recorded = history.map_or(Ok(()), |file| recorded.and_then(|()| file.finish(&simulation)));
        // A flood that went wrong is not worth resuming, and must not replace a good checkpoint.
        let checkpoint = self.save.as_deref().filter(|_| outcome.is_ok());
        let saved = checkpoint.map_or(Ok(()), |path| disk::write(path, &simulation.save()));
        let written = self.write_results(&simulation, wall_s);
        if written.is_ok() {
            self.report(&simulation, wall_s, checkpoint.filter(|_| saved.is_ok()))?;
        }
        let mut errors = [outcome.err(), recorded.err(), saved.err(), written.err()].into_iter().flatten().peekable();
        if errors.peek().is_some() {
            errors.for_each(|error| tell(format_args!("error: {error}")));
            return Ok(ExitCode::FAILURE);
        }
        let cut_short = interrupted.load(Ordering::Relaxed) && !simulation.progress().done;
        Ok(if cut_short { INTERRUPTED.into() } else { ExitCode::SUCCESS })
    }

    fn load(&self, flood: &Flood) -> Result<Simulation> {
        let mut scenario = Scenario::from_toml(&flood.name, &flood.text)?;
        if self.formats.is_some() || self.history_interval.is_some() {
            let output = scenario.output.get_or_insert_default();
            output.formats = self.formats.clone().or(output.formats.take());
            output.history_interval = self.history_interval.map(Seconds).or(output.history_interval);
            if self.history_interval.is_some() && !output.formats.iter().flatten().any(|&one| one == Format::Netcdf) {
                return Err(Error::at("--history-interval", "no history is asked for. Add netcdf to --formats."));
            }
        }
        let threads = threads_or_cores(self.threads);
        let mut simulation = Simulation::with_simd(scenario, flood.files(), threads, Simd::all()[self.simd as usize])?;
        if let Some(path) = &self.resume {
            simulation.restore(&path.to_string_lossy(), &read_checkpoint(path, &simulation)?, flood.files())?;
        }
        Ok(simulation)
    }

    fn exports(&self, simulation: &Simulation) -> Result<Vec<Export>> {
        simulation.exports(&ExportChoice { formats: None, layers: self.layers.clone() })
    }

    /// Finds out before the first step whether the results could be kept.
    fn check_destinations(&self, exports: &[Export], flood: &Flood) -> Result<()> {
        disk::make_folder(&self.out)?;
        for path in exports.iter().map(|export| self.out.join(&export.name)).chain(self.save.clone()) {
            if flood.has_read(&path) {
                return Err(Error::at(
                    path.display(),
                    "the run reads this file, and would replace it. Write elsewhere.",
                ));
            }
            disk::check_writable(&path)?;
        }
        Ok(())
    }

    /// Writes all that it can, and gives the first error.
    fn write_results(&self, simulation: &Simulation, wall_s: f64) -> Result<()> {
        let write =
            |export: &Export| disk::write(&self.out.join(&export.name), &simulation.export(export, wall_s)?.concat());
        let outcomes: Vec<_> =
            self.exports(simulation)?.iter().filter(|export| !export.is_history()).map(write).collect();
        outcomes.into_iter().collect()
    }

    fn report(&self, simulation: &Simulation, wall_s: f64, checkpoint: Option<&Path>) -> Result<()> {
        let (progress, summary) = (simulation.progress(), simulation.summary(wall_s));
        if progress.done && summary.volume_m3.initial + summary.volume_m3.inflow == 0.0 {
            tell("warning: there was no water. Add [rain], an [[inflow]], a level on an edge or [initial] water.");
        }
        let (reached, so_far) = match progress.done {
            true => (format!("Simulated {}", clock(progress.time)), ""),
            false => (
                format!("Stopped at {} of {}", clock(progress.time), clock(simulation.scenario().duration.0)),
                " so far",
            ),
        };
        print(format_args!(
            "{reached} in {wall_s:.1} s: {} cells, {} steps, volume error {:.1e}.\nThe results{so_far} are in {}",
            summary.cells,
            summary.steps,
            summary.volume_m3.relative_error,
            self.out.display()
        ))?;
        for balance in &summary.carried {
            let (name, left, error) = (&balance.name, balance.deposited_kg, balance.relative_error);
            let (wet, gone) = (balance.in_water_kg, balance.outflow_kg);
            print(format_args!(
                "{name}: {left:.1} kg on the ground, {wet:.1} kg in the water, {gone:.1} kg gone; error {error:.1e}."
            ))?;
        }
        super::impact::lines(&summary.impact).into_iter().try_for_each(print)?;
        checkpoint.map_or(Ok(()), |path| print(format_args!("The checkpoint for --resume is {}", path.display())))
    }
}

pub fn parse_time(text: &str) -> Result<f64, &'static str> {
    let time = Seconds::parse(text).map(|time| time.0).filter(|time| *time > 0.0);
    time.ok_or("give a time after the start: seconds, or such as 90min or 2h")
}

/// The first Ctrl-C raises the flag, so that results are kept. A second ends the program at once.
fn watch_for_ctrl_c() -> &'static AtomicBool {
    static PRESSED: AtomicBool = AtomicBool::new(false);
    let watching = ctrlc::set_handler(|| {
        if PRESSED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED.into());
        }
    });
    if let Err(error) = watching {
        tell(format_args!("warning: Ctrl-C will not keep the results so far ({error})."));
    }
    &PRESSED
}
