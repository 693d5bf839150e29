//! The command line: a thin shell that moves bytes between the file system and the engine.

mod compare;
mod disk;
mod example;
mod flood;
mod hazard;
mod history;
mod impact;
mod import;
mod info;
mod link;
mod pack;
mod place;
mod progress;
mod run;
mod series;
mod study;
mod swmm;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use floodstep::{Error, Result};

/// Simulates floods, and rates their danger to people and property.
#[derive(Parser)]
#[command(name = "floodstep", version)]
enum Command {
    Run(run::Run),
    Compare(compare::Compare),
    Study(study::RunStudy),
    Pack(pack::Pack),
    Link(link::MakeLink),
    Hazard(Box<hazard::Hazard>),
    Info(info::Info),
    Import(import::ImportTerrain),
    Swmm(swmm::Swmm),
    Find(place::Find),
    Place(place::Place),
    Example(example::Example),
}

pub fn main() -> ExitCode {
    let success = |()| ExitCode::SUCCESS;
    let outcome = match Command::parse() {
        Command::Run(command) => command.execute(),
        Command::Compare(command) => command.execute().map(success),
        Command::Study(command) => command.execute(),
        Command::Swmm(command) => command.execute().map(success),
        Command::Link(command) => command.execute().map(success),
        Command::Pack(command) => command.execute().map(success),
        Command::Hazard(command) => command.execute().map(success),
        Command::Info(command) => command.execute().map(success),
        Command::Import(command) => command.execute().map(success),
        Command::Find(command) => command.execute().map(success),
        Command::Place(command) => command.execute().map(success),
        Command::Example(command) => command.execute().map(success),
    };
    outcome.unwrap_or_else(|error| {
        tell(format_args!("error: {error}"));
        ExitCode::FAILURE
    })
}

/// Writes a result to standard output. A reader that has had enough, such as `head`, is no error.
fn print(text: impl Display) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::at("standard output", error)),
        _ => Ok(()),
    }
}

fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string_pretty(value).map_err(|error| Error::at("JSON", error))?)
}

/// Writes a remark to standard error. If that is closed, the work still goes on.
fn tell(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}
