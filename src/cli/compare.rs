//! `floodstep compare`

use std::num::NonZeroUsize;
use std::path::PathBuf;

use floodstep::formats::write_geotiff;
use floodstep::geo::Raster;
use floodstep::simulation::Overview;
use floodstep::{Error, Result, Scenario, Simulation};

use super::flood::Flood;
use super::progress::ProgressBar;
use super::run::threads_or_cores;
use super::{disk, print, print_json};

/// Run two scenarios, or one on its own cells and on cells of half the size, and print how they differ
#[derive(clap::Args)]
pub struct Compare {
    /// A TOML scenario, a project file or a share link
    before: PathBuf,
    /// Another [default: the same at half the cell size]
    after: Option<PathBuf>,
    /// Write a GeoTIFF of the greatest depth after, less that before
    #[arg(long, value_name = "FILE", requires = "after")]
    difference: Option<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub fn execute(self) -> Result<()> {
        let load = |flood: &Flood, cell_size: Option<f64>| {
            let mut scenario = Scenario::from_toml(&flood.name, &flood.text)?;
            scenario.terrain.cell_size = cell_size.or(scenario.terrain.cell_size);
            scenario.output.get_or_insert_default().maxima = None;
            Simulation::new(scenario, flood.files(), threads_or_cores(self.threads))
        };
        let first = Flood::open_with_seeds(&self.before)?;
        let second = self.after.as_deref().map(Flood::open_with_seeds).transpose()?;
        let mut before = load(&first, None)?;
        let mut after = match &second {
            Some(second) => load(second, None)?,
            None => load(&first, Some(0.5 * before.grid().cell_size))?,
        };
        if let Some(path) = &self.difference {
            if before.grid() != after.grid() {
                return Err(Error::at("--difference", "the two floods are on different grids. Give both one terrain."));
            }
            if second.iter().chain([&first]).any(|flood| flood.has_read(path)) {
                return Err(Error::at(path.display(), "this is one of the floods' own files. Write elsewhere."));
            }
            disk::check_writable(path)?;
        }
        for simulation in [&mut before, &mut after] {
            let mut bar = ProgressBar::new(0.0, simulation.scenario().duration.0);
            simulation.advance(f64::INFINITY, |progress| {
                bar.show(progress.time);
                true
            })?;
        }
        if let Some(path) = &self.difference {
            let pairs = after.read("max_depth")?.into_iter().zip(before.read("max_depth")?);
            let values = pairs.map(|(after, before)| after - before).collect();
            disk::write(path, &write_geotiff(&Raster { grid: before.grid().clone(), values })?)?;
        }
        let (before, after) = (before.overview(), after.overview());
        if self.json {
            return print_json(&serde_json::json!({ "before": before, "after": after }));
        }
        print(format_args!("{:40}{:>14}{:>14}{:>14}", "", "before", "after", "change"))?;
        let later = figures(&after);
        for (name, before) in figures(&before) {
            if let Some((_, after)) = later.iter().find(|(other, _)| *other == name) {
                print(format_args!("{name:40}{before:14.3}{after:14.3}{:+14.3}", after - before))?;
            }
        }
        Ok(())
    }
}

fn figures(overview: &Overview) -> Vec<(String, f64)> {
    let worst = overview.worst.clone().unwrap_or_default();
    let mut figures = vec![
        ("cell size (m)".to_owned(), overview.cell_size_m),
        ("flooded (ha)".to_owned(), worst.flooded_m2 / 1e4),
        ("greatest depth (m)".to_owned(), worst.depth_m.into()),
        ("greatest speed (m/s)".to_owned(), worst.speed_m_s.into()),
    ];
    figures.extend(worst.danger_m2.iter().map(|(name, area)| (format!("gravest danger, {name} (ha)"), area / 1e4)));
    for peak in &overview.gauges {
        figures.push((format!("{}: depth (m)", peak.gauge), peak.depth_m.into()));
        figures.extend(peak.arrival_s.map(|time| (format!("{}: arrival (s)", peak.gauge), time.into())));
    }
    figures
}
