//! The command: flags in, a library call, output out. It is no part of the library's API.
//!
//! Data goes to standard output and messages to standard error.

mod build;
mod convert;
mod diff;
mod explain;
mod find;
mod fit;
mod formats;
mod harvest;
mod init;
mod manual;
mod messages;
mod output;
mod push;
mod query;
mod report;
mod serve;
mod settings;
mod show;
mod site;
mod source;
mod store;
mod table;
mod validate;
mod vocab;

use std::panic;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, Subcommand};

use crate::graph::Unreadable;
use crate::text::prose::say;
use crate::{Error, ErrorKind};

/// Publish a library catalogue as FRBR and FRAD linked open data
#[derive(Parser)]
#[command(
    name = "wemi",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  wemi build export.mrc --out public --base https://data.example.org/

Exit status: 0 done, 1 the data is at fault, 2 the job could not run."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Init),
    Harvest(harvest::Harvest),
    Build(build::Build),
    Serve(serve::Serve),
    Site(site::Site),
    Push(push::Push),
    #[command(visible_alias = "dump")]
    Convert(convert::Convert),
    Validate(validate::Validate),
    Query(query::Query),
    Find(find::Find),
    Show(show::Show),
    Report(report::Report),
    Explain(explain::Explain),
    Diff(diff::Diff),
    Vocab(vocab::Vocab),
    Manual(manual::Manual),
    #[command(hide = true)]
    Fit(fit::Fit),
}

/// How a job that ran to its end turned out.
#[derive(Clone, Copy, PartialEq)]
enum Status {
    Done,
    DataAtFault,
}

impl Status {
    fn fault_if(is_at_fault: bool) -> Self {
        if is_at_fault {
            Self::DataAtFault
        } else {
            Self::Done
        }
    }
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    crate::progress::enable();
    // A graph file that is damaged, with no whole dump to stand in, is found in the midst of a job.
    let outcome =
        panic::catch_unwind(|| run(Cli::parse().command)).unwrap_or_else(|cause| match cause
            .downcast::<Unreadable>(
        ) {
            Ok(unreadable) => Err(unreadable.0),
            Err(cause) => panic::resume_unwind(cause),
        });
    match outcome {
        Ok(Status::Done) => ExitCode::SUCCESS,
        Ok(Status::DataAtFault) => ExitCode::from(1),
        Err(error) => fail(&error),
    }
}

fn run(command: Command) -> Result<Status, Error> {
    match command {
        Command::Init(command) => command.run(),
        Command::Harvest(command) => command.run(),
        Command::Serve(command) => command.run(),
        Command::Site(command) => command.run(),
        Command::Push(command) => command.run(),
        Command::Manual(command) => command.run(),
        Command::Build(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Validate(command) => command.run(),
        Command::Query(command) => command.run(),
        Command::Find(command) => command.run(),
        Command::Show(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Fit(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Vocab(command) => command.run(),
    }
}

fn fail(error: &Error) -> ExitCode {
    say(format_args!("error: {error}\n"));
    if let Some(help) = error.help() {
        say(format_args!("  help: {help}\n"));
    }
    ExitCode::from(if error.kind() == ErrorKind::Data {
        1
    } else {
        2
    })
}

/// In bytes. A bare number is of mebibytes, as with `serve --max-memory`.
fn size(text: &str) -> Result<usize, &'static str> {
    const HELP: &str = "give a size such as 500M or 2G";
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = match &*text[number.len()..].to_lowercase() {
        "k" | "kb" | "kib" => 1 << 10,
        "" | "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        _ => return Err(HELP),
    };
    let number = number.trim().parse().ok();
    let number: f64 = number.filter(|it| (0.0..1e9).contains(it)).ok_or(HELP)?;
    Ok((number * f64::from(unit)) as usize)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse()
        .ok()
        .filter(|seconds| (0.0..1e9).contains(seconds));
    seconds
        .map(Duration::from_secs_f64)
        .ok_or("give a number of seconds")
}
