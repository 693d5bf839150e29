//! `floodstep place` and `floodstep find`, the only commands that use a network.

use std::io::Read;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use floodstep::place::{self, MAX_REPLY_BYTES, Pending, Replies, Reply, Request, Services};
use floodstep::{Error, Result};

use super::import::parse_box;
use super::progress::share_bar;
use super::{disk, print, print_json, tell};

/// Requests at a time, as a browser would make.
const AT_ONCE: usize = 6;
const TIMEOUT_S: &str = "30";

/// Fetch a place's terrain and buildings from open services, as a scenario
#[derive(clap::Args)]
pub struct Place {
    /// In degrees of longitude and latitude
    #[arg(long = "box", value_name = "W,S,E,N", value_parser = parse_box, allow_hyphen_values = true)]
    degrees: [f64; 4],
    /// The folder for the scenario and its files, made if it is missing
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The scenario's title
    #[arg(long)]
    title: Option<String>,
    /// [default: as fine as the terrain, up to 250,000 cells]
    #[arg(long, value_name = "METRES")]
    cell_size: Option<f64>,
    /// Fetch the terrain alone
    #[arg(long)]
    no_buildings: bool,
    /// Terrarium tiles
    #[arg(long, value_name = "URL", default_value_t = Services::default().terrain)]
    terrain_url: String,
    /// The same, for when those fail
    #[arg(long, value_name = "URL", default_value_t = Services::default().fallback_terrain)]
    fallback_terrain_url: String,
    /// The TileJSON of vector tiles with buildings
    #[arg(long, value_name = "URL", default_value_t = Services::default().vector_tiles)]
    vector_tiles_url: String,
}

/// Look up a place's coordinates by its name
#[derive(clap::Args)]
pub struct Find {
    name: String,
    /// A Photon geocoder
    #[arg(long, value_name = "URL", default_value_t = Services::default().search)]
    search_url: String,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Place {
    pub fn execute(self) -> Result<()> {
        let scenario_path = self.out.join("scenario.toml");
        if let Some(taken) = ["scenario.toml", "terrain.tif", "buildings.geojson"]
            .map(|name| self.out.join(name))
            .iter()
            .find(|path| path.exists())
        {
            return Err(Error::at(taken.display(), "this file would be replaced. Choose another folder."));
        }
        let (terrain, fallback_terrain, vector_tiles) =
            (self.terrain_url, self.fallback_terrain_url, self.vector_tiles_url);
        let services = Services { terrain, fallback_terrain, vector_tiles, ..Services::default() };
        let request = Request {
            degrees: self.degrees,
            title: self.title,
            cell_size: self.cell_size,
            buildings: Some(!self.no_buildings),
            services,
        };
        let place = with_replies(|replies| place::fetch(&request, replies))?;
        disk::make_folder(&self.out)?;
        place.files.iter().try_for_each(|(name, bytes)| disk::write(&self.out.join(name), bytes))?;
        disk::write(&scenario_path, place.scenario.to_toml().as_bytes())?;
        place.warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
        print(format_args!(
            "{}\nAdd [rain] or an [[inflow]] to {}, and run it.",
            place.scenario.credits.join("\n"),
            scenario_path.display()
        ))
    }
}

impl Find {
    pub fn execute(self) -> Result<()> {
        let services = Services { search: self.search_url, ..Services::default() };
        let found = with_replies(|replies| place::find(&self.name, &services, replies))?;
        if self.json {
            return print_json(&found);
        }
        if found.is_empty() {
            return Err(Error::at(self.name, "no place has this name. Check its spelling, or add its country."));
        }
        for place::Found { name, at: [x, y], degrees } in found {
            // About 2 km each way, for a place that has no extent.
            let [west, south, east, north] = degrees.unwrap_or([x - 0.015, y - 0.01, x + 0.015, y + 0.01]);
            print(format_args!(
                "--box={west:.4},{south:.4},{east:.4},{north:.4}  {}",
                name.replace(char::is_control, " ")
            ))?;
        }
        print("Search by Photon, © OpenStreetMap contributors")
    }
}

fn with_replies<T>(call: impl Fn(&Replies) -> Result<T, Pending>) -> Result<T> {
    let (mut replies, mut show) = (Replies::new(), share_bar());
    loop {
        let (addresses, [from, to]) = match call(&replies) {
            Ok(done) => return Ok(done),
            Err(Pending::Error(error)) => return Err(error),
            Err(Pending::Wants(addresses, shares)) => (addresses, shares),
        };
        for (index, batch) in addresses.chunks(AT_ONCE).enumerate() {
            show(from + (to - from) * (index * AT_ONCE) as f64 / addresses.len() as f64);
            let fetched = std::thread::scope(|scope| {
                let threads: Vec<_> = batch.iter().map(|address| scope.spawn(|| get(address))).collect();
                threads
                    .into_iter()
                    .map(|thread| thread.join().expect("a request does not panic"))
                    .collect::<Result<Vec<_>>>()
            })?;
            replies.extend(batch.iter().cloned().zip(fetched));
            // No more requests are made after a failure, to spare a service that is in trouble.
            if batch.iter().any(|address| matches!(replies[address], Reply::Failed(_))) {
                for address in &addresses {
                    replies.entry(address.clone()).or_insert(Reply::Missing);
                }
                break;
            }
        }
    }
}

/// Tries twice.
fn get(address: &str) -> Result<Reply> {
    match curl(address)? {
        Reply::Failed(_) => curl(address),
        reply => Ok(reply),
    }
}

/// curl comes with Windows, macOS and most Linux, and knows the machine's proxies and certificates.
fn curl(address: &str) -> Result<Reply> {
    let unable =
        |error| Error::at("curl", format!("it is needed to fetch a place, and cannot be run: {error}. Install it."));
    let mut child = Command::new("curl")
        .args([
            "--silent",
            "--show-error",
            "--location",
            "--globoff",
            "--proto",
            "=http,https",
            "--max-time",
            TIMEOUT_S,
        ])
        .args([
            "--user-agent",
            concat!("Floodstep/", env!("CARGO_PKG_VERSION")),
            "--write-out",
            "%{http_code}",
            "--url",
            address,
        ])
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .map_err(unable)?;
    let mut bytes = Vec::new();
    // Closing the pipe ends a reply that is too long.
    child.stdout.take().expect("it is piped").take(MAX_REPLY_BYTES as u64).read_to_end(&mut bytes).map_err(unable)?;
    let output = child.wait_with_output().map_err(unable)?;
    if bytes.len() == MAX_REPLY_BYTES {
        return Ok(Reply::Failed("its answer is too large".into()));
    }
    let status = bytes.split_off(bytes.len().saturating_sub(3));
    Ok(match &status[..] {
        _ if !output.status.success() => {
            Reply::Failed(format!("it did not answer ({})", String::from_utf8_lossy(&output.stderr).trim()))
        }
        b"200" => Reply::Bytes(bytes),
        b"404" | b"204" => Reply::Missing,
        _ => Reply::Failed(format!("it answered with the error {}", String::from_utf8_lossy(&status))),
    })
}
