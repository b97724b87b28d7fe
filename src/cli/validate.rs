//! `wemi validate`.

mod places;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::settings::Settings;
use super::source::{Check, Loaded, Sources, is_same_file, is_within};
use super::{Status, formats, output, say};
use crate::graph::GraphBuilder;
use crate::graph::term::Encoded;
use crate::shacl::{Baseline, Limits};
use crate::text::prose::{count, printable};
use crate::{
    Base, Converter, Diagnostics, Error, Format, Graph, Report, ReportFormat, Result, Severity,
    Shapes,
};

/// Check the sources against SHACL shapes
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi validate export.mrc
  wemi validate data.ttl --shapes shapes.ttl --format sarif -o results.sarif
  wemi validate . --shapes shapes.ttl --ontology model.ttl --inference rdfs --exclude drafts/")]
pub(super) struct Validate {
    /// A built-in profile or a file of shapes; repeat it for several [default: model]
    #[arg(long, value_name = "NAME_OR_FILE")]
    shapes: Vec<PathBuf>,

    /// An ontology to add to the data, for its class tree and code lists; repeat it for several
    #[arg(long, value_name = "FILE")]
    ontology: Vec<PathBuf>,

    /// What to infer from the data and the ontology before validating
    #[arg(long, value_name = "KIND", default_value = "none")]
    inference: Inference,

    /// Run the shapes' rules before validating
    #[arg(long, alias = "advanced")]
    rules: bool,

    /// Run the rules again until they add nothing
    #[arg(long)]
    iterate_rules: bool,

    /// The most triples that the rules may add
    #[arg(long, value_name = "N", default_value_t = Limits::default().triples)]
    rule_limit: usize,

    /// Run the rules, and save the triples that they add, in the format that the name says
    #[arg(long, value_name = "FILE")]
    write_inferred: Option<PathBuf>,

    /// Validate each file or each graph by itself
    #[arg(long, value_name = "PART")]
    each: Option<Part>,

    /// Also read the files that .gitignore names
    #[arg(long)]
    no_ignore: bool,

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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Inference {
    None,
    Rdfs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    File,
    Graph,
}

/// What the parts of the data have given so far.
struct Tally {
    report: Report,
    diagnostics: Vec<Diagnostics>,
    derived: GraphBuilder,
    parts: usize,
}

impl Validate {
    pub fn run(mut self) -> Result<Status> {
        let settings = self.sources.settings()?;
        self.sources.reading.check = Some(Check {
            heeds_gitignore: !self.no_ignore,
            keeps_graphs_apart: self.each == Some(Part::Graph),
        });
        if self.shapes.is_empty() {
            self.shapes = settings
                .shapes
                .clone()
                .unwrap_or_else(|| vec!["model".into()]);
        }
        self.refuse_to_overwrite()?;
        let report = self
            .check(&settings)
            .inspect_err(|error| self.report_failure(error))?;
        output::write(self.output.as_deref(), |out| report.write(self.format, out))?;
        Ok(Status::fault_if(report.fails()))
    }

    fn refuse_to_overwrite(&self) -> Result<()> {
        let mut inputs: Vec<_> = (self
            .shapes
            .iter()
            .chain(&self.ontology)
            .chain(&self.baseline))
        .collect();
        let is_inferred = |path: &&PathBuf| {
            let mut sources = self.sources.paths.iter();
            sources.any(|source| is_within(path, source))
        };
        inputs.extend(self.write_inferred.iter().filter(is_inferred));
        for written in [&self.output, &self.write_baseline, &self.write_inferred]
            .into_iter()
            .flatten()
        {
            if inputs.iter().any(|input| is_same_file(input, written)) {
                let written = written.display();
                return Err(Error::usage(format_args!(
                    "{written} is an input, and would be overwritten"
                )));
            }
        }
        Ok(())
    }

    fn check(&self, settings: &Settings) -> Result<Report> {
        let shapes = self.open_shapes()?;
        let mut baseline = self.baseline.as_deref().map(read_baseline).transpose()?;
        let mut tally = Tally {
            report: Report::empty(),
            diagnostics: Vec::new(),
            derived: GraphBuilder::default(),
            parts: 0,
        };
        let written = self.output.as_deref().or(self.write_baseline.as_deref());
        let mut add = |loaded| tally.add(&shapes, loaded, self.each == Some(Part::Graph));
        if self.each == Some(Part::File) {
            self.sources.load_each(settings, written, add)?;
        } else {
            add(self.sources.load(settings, written)?)?;
        }
        if tally.diagnostics.is_empty() {
            return Err(Error::usage("the sources have no files that can be read"));
        }
        if let Some(path) = &self.write_inferred {
            write_graph(&tally.derived.finish(Base::default()), path)?;
        }

        let mut report = tally.report;
        places::locate(&mut report, &self.sources.paths);
        report.fail_on = self
            .fail_on
            .or(settings.fail_on)
            .unwrap_or(Severity::Violation);
        if tally.parts > 0 || tally.diagnostics.iter().all(|it| it.errors() == 0) {
            report.note_if_idle();
        }
        show_notes(&report);
        for diagnostics in &tally.diagnostics {
            report.add_faults(diagnostics);
        }
        if let Some(path) = &self.write_baseline {
            let known = baseline.insert(Baseline::of(&report));
            output::write(Some(path), |out| Ok(known.write(out)?))?;
            let results = count(report.results().len(), "result");
            say(format_args!("Saved {results} in {}\n", path.display()));
        }
        if let Some(mended @ 1..) = baseline.map(|baseline| baseline.apply(&mut report)) {
            say(format_args!(
                "note: the baseline has {} that no longer occur; --write-baseline renews it\n\n",
                count(mended, "result")
            ));
        }
        Ok(report)
    }

    fn open_shapes(&self) -> Result<Shapes> {
        let converter = || self.sources.reading.with_contexts(Converter::default());
        let mut shapes = Shapes::open_with(converter()?, &self.shapes)?;
        if !self.ontology.is_empty() {
            shapes = shapes.with_ontology_files(&converter()?, &self.ontology)?;
        }
        if self.inference == Inference::Rdfs {
            shapes = shapes.with_rdfs_inference();
        }
        if self.rules || self.iterate_rules || self.write_inferred.is_some() {
            shapes = shapes.with_rules();
        }
        shapes.limits = Limits {
            triples: self.rule_limit,
            iterates: self.iterate_rules,
        };
        shapes.is_for_baseline = self.baseline.is_some() || self.write_baseline.is_some();
        Ok(shapes)
    }

    /// Leaves a failing report of a check that could not be made. A service that finds none, or
    /// that of an earlier run, would show no fault.
    fn report_failure(&self, error: &Error) {
        let paths = &self.sources.paths;
        // The sources may not all have been read, so one cannot tell that this is none of them.
        let may_be_source = |output: &Path| {
            paths.iter().any(|source| is_within(output, source)) && !is_report(output)
        };
        let is_shown = self.format == ReportFormat::Text && self.output.is_none();
        if is_shown || self.output.as_deref().is_some_and(may_be_source) {
            return;
        }
        let mut report = Report::empty();
        places::locate(&mut report, paths);
        for remark in places::remarks(error) {
            report.add_error(remark);
        }
        // The error that is on its way out matters more than one in writing this.
        let _ = output::write(self.output.as_deref(), |out| report.write(self.format, out));
    }
}

impl Tally {
    fn add(&mut self, shapes: &Shapes, loaded: Loaded, each_graph: bool) -> Result<()> {
        if each_graph && !loaded.graph.is_empty() {
            for (name, graph) in loaded.graph.each_graph() {
                self.validate(shapes, &graph, name)?;
            }
        } else if loaded.errors == 0 || !loaded.graph.is_empty() {
            self.validate(shapes, &loaded.graph, None)?;
        }
        self.diagnostics.push(loaded.diagnostics);
        Ok(())
    }

    fn validate(&mut self, shapes: &Shapes, graph: &Graph, name: Option<&str>) -> Result<()> {
        let prepared = shapes.prepare(graph)?;
        self.report.merge(shapes.validate_part(&prepared)?, name);
        for triple in prepared.derived.spo() {
            let [subject, predicate, object] = triple.map(|id| {
                let term = prepared.derived.term(id);
                // Each run of the rules numbers its new blank nodes from the start.
                match term.0.strip_prefix("_:rule") {
                    Some(label) => self
                        .derived
                        .encoded(Encoded(&format!("_:part{}r{label}", self.parts))),
                    None => self.derived.encoded(term),
                }
            });
            self.derived.insert(subject, predicate, object);
        }
        for (prefix, namespace) in prepared.derived.declared_prefixes() {
            self.derived.declare_prefix(prefix, namespace);
        }
        self.parts += 1;
        Ok(())
    }
}

pub(super) fn show_notes(report: &Report) {
    for note in report.remarks() {
        say(format_args!("warning: {}\n", printable(&note.text)));
        if let Some(location) = &note.location {
            say(format_args!("  --> {location}\n"));
        }
        say("\n");
    }
}

/// Whether a file starts as one of our reports does.
fn is_report(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(200).read_to_end(&mut head));
    let head = String::from_utf8_lossy(&head);
    let signs = [
        "<testsuites ",
        "\"conforms\": ",
        "sarif-2.1.0",
        "[] a sh:ValidationReport",
    ];
    read.is_ok() && signs.iter().any(|sign| head.contains(sign))
}

fn write_graph(graph: &Graph, path: &Path) -> Result<()> {
    let name = path.to_string_lossy();
    let extension = name.trim_end_matches(".gz").rsplit('.').next();
    let format = extension.and_then(|it| formats::find(formats::OUTPUT, it));
    output::write(Some(path), |out| {
        graph.write(format.unwrap_or(Format::Turtle), out)
    })
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    let text = fs::read_to_string(path).map_err(Error::io("read", path))?;
    Baseline::parse(&text).map_err(|error| error.about(path.display()))
}
