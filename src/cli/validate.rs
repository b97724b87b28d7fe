//! `wemi validate`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use super::source::{Sources, is_same_file};
use super::{Status, formats, output, say};
use crate::shacl::Baseline;
use crate::text::prose::count;
use crate::{Converter, Error, Report, ReportFormat, Result, Severity, Shapes};

/// Check the sources against SHACL shapes
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi validate export.mrc
  wemi validate data.ttl --shapes shapes.ttl --format sarif -o results.sarif")]
pub(super) struct Validate {
    /// A built-in profile or a file of shapes; repeat it for several [default: model]
    #[arg(long, value_name = "NAME_OR_FILE")]
    shapes: Vec<PathBuf>,

    /// The form of the report
    #[arg(long, default_value = "text", value_parser = formats::parser(formats::REPORT))]
    format: ReportFormat,

    /// The least severity that gives exit status 1 [default: violation]
    #[arg(long, value_name = "SEVERITY", value_parser = formats::parser(formats::SEVERITY))]
    fail_on: Option<Severity>,

    /// Leave out the results that this baseline lists
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Save today's results as a baseline, and pass
    #[arg(long, value_name = "FILE", conflicts_with_all = ["baseline", "output"])]
    write_baseline: Option<PathBuf>,

    /// The file to write the report to [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    sources: Sources,
}

impl Validate {
    pub fn run(mut self) -> Result<Status> {
        let settings = self.sources.settings()?;
        let named = Some(&self.shapes)
            .filter(|named| !named.is_empty())
            .or(settings.shapes.as_ref());
        let written = self.output.as_deref().or(self.write_baseline.as_deref());
        let is_written =
            |path: &&PathBuf| written.is_some_and(|written| is_same_file(path, written));
        if let Some(path) = named
            .into_iter()
            .flatten()
            .chain(&self.baseline)
            .find(is_written)
        {
            return Err(Error::usage(format_args!(
                "{} is an input, and would be overwritten",
                path.display()
            )));
        }
        let shapes = match named {
            Some(named) => Shapes::open_with(
                self.sources.reading.with_contexts(Converter::default())?,
                named,
            )?,
            None => Shapes::profile("model")?,
        };
        let mut baseline = self.baseline.as_deref().map(read_baseline).transpose()?;

        let loaded = self.sources.load(&settings, written)?;
        let mut report = shapes.validate(&loaded.graph)?;
        show_notes(&report);
        if let Some(path) = &self.write_baseline {
            let known = baseline.insert(Baseline::of(&report));
            output::write(Some(path), |out| Ok(known.write(out)?))?;
            say(format_args!(
                "Saved {} in {}\n",
                count(report.results().len(), "result"),
                path.display()
            ));
        }
        if let Some(mended @ 1..) = baseline.map(|baseline| baseline.apply(&mut report)) {
            say(format_args!(
                "note: the baseline has {} that no longer occur; --write-baseline renews it\n\n",
                count(mended, "result")
            ));
        }

        report.fail_on = self
            .fail_on
            .or(settings.fail_on)
            .unwrap_or(Severity::Violation);
        report.unreadable = loaded.errors;
        output::write(self.output.as_deref(), |out| report.write(self.format, out))?;
        let fails = report
            .results()
            .any(|result| result.severity() >= report.fail_on);
        Ok(Status::fault_if(fails || loaded.errors > 0))
    }
}

pub(super) fn show_notes(report: &Report) {
    report
        .notes()
        .for_each(|note| say(format_args!("warning: {note}\n\n")));
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    let text = fs::read_to_string(path).map_err(Error::io("read", path))?;
    Baseline::parse(&text).map_err(|error| error.about(path.display()))
}
