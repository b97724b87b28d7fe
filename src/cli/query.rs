//! `wemi query`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use oxigraph::model::{Term, Variable};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};
use spareval::QueryResults;

use super::formats::{self, Names};
use super::settings::Settings;
use super::source::Sources;
use super::store::{Engine, Remote};
use super::{Status, output, say, table};
use crate::discover::{Local, Source};
use crate::graph::{GraphBuilder, Prefixes};
use crate::question::Asked;
use crate::remote::{Endpoint, RemoteCatalogue};
use crate::sparql::{Budget, Explanation, Size};
use crate::text::prose::{count, printable, thousands};
use crate::{Answer, Base, Error, Format, Graph, Release, Result, Solutions, sparql};

/// Answer a SPARQL query. Prefixes such as wemi:, frbrer:, rdfs: and work: are predeclared
#[derive(Args)]
#[command(group(ArgGroup::new("sparql").required(true)), after_help = "\
Example:
  wemi query public --query 'SELECT (COUNT(*) AS ?n) { ?m a wemi:Manifestation }'")]
pub(super) struct Query {
    /// The query
    #[arg(short, long, value_name = "TEXT", group = "sparql")]
    query: Option<String>,

    /// A file with the query, or - for standard input
    #[arg(short, long, group = "sparql")]
    file: Option<PathBuf>,

    /// The form of the answer [default: table, or turtle for a graph]
    #[arg(long, value_parser = formats::parser(FORMS))]
    format: Option<Form>,

    /// Print the plan, with its estimated and real rows, in place of the answer
    #[arg(long, conflicts_with_all = ["format", "store"])]
    explain: bool,

    #[command(flatten)]
    engine: Engine,

    #[command(flatten)]
    sources: Sources,

    #[command(flatten)]
    remote: Remote,
}

#[derive(Clone, Copy)]
enum Form {
    Table,
    Results(QueryResultsFormat),
    Rdf(Format),
}

const FORMS: Names<Form> = &[
    (&["table"], Form::Table),
    (&["csv"], Form::Results(QueryResultsFormat::Csv)),
    (&["tsv"], Form::Results(QueryResultsFormat::Tsv)),
    (&["json"], Form::Results(QueryResultsFormat::Json)),
    (&["xml"], Form::Results(QueryResultsFormat::Xml)),
    (&["turtle", "ttl"], Form::Rdf(Format::Turtle)),
    (&["jsonld", "json-ld"], Form::Rdf(Format::JsonLd)),
    (&["ntriples", "nt"], Form::Rdf(Format::NTriples)),
    (&["nquads", "nq"], Form::Rdf(Format::NQuads)),
    (&["trig"], Form::Rdf(Format::TriG)),
    (&["rdfxml", "rdf"], Form::Rdf(Format::RdfXml)),
];

impl Query {
    pub fn run(mut self) -> Result<Status> {
        let text = self.text()?;
        // A trial without the data finds a bad query or format before a long load.
        let trial = self.ask(&text, &Base::default(), None)?;
        let form = self.form(&trial.query)?;

        let endpoint = self.remote.open()?;
        let settings = self.sources.settings_of_release(endpoint.is_none())?;
        if let Some(endpoint) = endpoint {
            self.ask_remotely(&text, form, endpoint, &settings)?;
            return Ok(Status::Done);
        }
        let release = self.sources.release()?;
        let (graph, errors) = match &release {
            Some(release) => (release.open_graph()?, 0),
            None => self
                .sources
                .load(&settings, None)
                .map(|loaded| (loaded.graph, loaded.errors))?,
        };
        Budget::run_unlimited(|| self.ask_locally(&text, form, graph, release.as_ref()))?;
        Ok(Status::fault_if(errors > 0))
    }

    fn ask(&self, text: &str, base: &Base, graph: Option<&Graph>) -> Result<Asked> {
        let mut asked =
            Asked::new(text, base, graph, Size::LARGEST).map_err(|error| match &self.file {
                Some(file) => error.about(file.display()),
                None => error,
            })?;
        if self.remote.endpoint.is_none()
            && sparql::with_stack(|| sparql::uses_service(&mut asked.query))
        {
            return Err(Error::usage("SERVICE is not supported"));
        }
        Ok(asked)
    }

    fn ask_remotely(
        &self,
        text: &str,
        form: Form,
        endpoint: Endpoint,
        settings: &Settings,
    ) -> Result<()> {
        if !self.sources.paths.is_empty() || self.engine.is_oxigraph() {
            return Err(Error::usage(
                "a query goes to sources or to an endpoint, not to both",
            ));
        }
        let catalogue =
            RemoteCatalogue::new(endpoint.clone(), self.sources.reading.base(settings)?)?;
        let base = catalogue.base();
        let asked = self.ask(text, base, None)?;
        asked.needs_no_catalogue()?;
        if self.explain {
            let standard = asked.standard_form(base).unwrap_or_else(|| text.to_owned());
            return output::write(None, |out| {
                Ok(writeln!(
                    out,
                    "{standard}\n\nThe store makes its own plan."
                )?)
            });
        }
        let results = endpoint.ask(asked.question(None), base, None)?;
        output::write(None, |out| write_results(results, form, base, out))
    }

    fn ask_locally(
        &self,
        text: &str,
        form: Form,
        graph: Graph,
        release: Option<&Release>,
    ) -> Result<()> {
        // An answer may outlive its caller, and the process is about to end.
        let local = Box::leak(Box::new(Local::new(graph)));
        let mut asked = self.ask(text, local.base(), Some(&local.graph))?;
        for warning in asked.warnings(&local.graph) {
            say(format_args!(
                "warning: {}\n",
                printable(&warning.to_string())
            ));
            if let Some(help) = warning.help() {
                say(format_args!("  help: {}\n", printable(help)));
            }
        }
        let standard = asked.standard_form(local.base());
        if asked.searches() {
            let plain = std::mem::replace(local, Local::new(Graph::from_iter([])));
            *local = plain.with_index(release.and_then(Release::index));
            asked.search(local)?;
        }
        let graph = &local.graph;
        if self.explain {
            return output::write(None, |out| explain(graph, asked.query, standard, out));
        }
        if let Some(store) = self.engine.store(graph, release)? {
            let answer = Box::leak(Box::new(store)).answer(asked.query)?;
            return output::write(None, |out| write(answer, form, graph.base(), out));
        }
        let results = sparql::evaluate(graph, asked.query)?;
        output::write(None, |out| write_results(results, form, graph.base(), out))
    }

    fn text(&self) -> Result<String> {
        let text = match &self.file {
            Some(path) if path == Path::new("-") => {
                io::read_to_string(io::stdin()).map_err(Error::io("read", path))?
            }
            Some(path) => fs::read_to_string(path).map_err(Error::io("read", path))?,
            None => self.query.clone().unwrap_or_default(),
        };
        Ok(text.trim_start_matches('\u{FEFF}').to_owned())
    }

    fn form(&self, query: &spargebra::Query) -> Result<Form> {
        use spargebra::Query::{Construct, Describe};
        let is_graph = matches!(query, Construct { .. } | Describe { .. });
        match (is_graph, self.format) {
            (true, None) => Ok(Form::Rdf(Format::Turtle)),
            (true, Some(Form::Results(QueryResultsFormat::Json))) => Ok(Form::Rdf(Format::JsonLd)),
            (true, Some(Form::Results(QueryResultsFormat::Xml))) => Ok(Form::Rdf(Format::RdfXml)),
            (true, Some(form @ Form::Rdf(_))) => Ok(form),
            (true, Some(_)) => Err(
                Error::usage("CONSTRUCT and DESCRIBE give a graph, not rows")
                    .with_help("choose an RDF format, such as --format turtle"),
            ),
            (false, Some(Form::Rdf(_))) => Err(Error::usage("SELECT and ASK do not give a graph")
                .with_help("choose table, csv, tsv, json or xml, or write a CONSTRUCT query")),
            (false, form) => Ok(form.unwrap_or(Form::Table)),
        }
    }
}

fn explain(
    graph: &Graph,
    query: spargebra::Query,
    standard: Option<String>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut explanation = Explanation::default();
    let size = match sparql::explain(graph, query, Some(&mut explanation))? {
        QueryResults::Boolean(answer) => answer.to_string(),
        QueryResults::Solutions(rows) => count(rows.count(), "row"),
        QueryResults::Graph(triples) => count(triples.count(), "triple"),
    };
    if let Some(standard) = standard {
        writeln!(out, "{standard}\n")?;
    }
    let mut rows = Vec::new();
    for line in &explanation.lines {
        let estimated = thousands(line.estimated.ceil() as usize);
        let real = thousands(line.real.get().try_into().unwrap_or(usize::MAX));
        rows.push(vec![
            format!("{estimated:>13}"),
            format!("{real:>13}"),
            "  ".repeat(line.depth) + &line.step,
        ]);
    }
    if rows.is_empty() {
        writeln!(
            out,
            "This kind of query has no plan: oxigraph's evaluator answers it whole."
        )?;
    } else {
        table::write(
            &[
                format!("{:>13}", "estimated"),
                format!("{:>13}", "real"),
                "step".into(),
            ],
            &rows,
            out,
        )?;
    }
    Ok(writeln!(out, "\nThe answer: {size}")?)
}

/// A graph that ends in an error is written as far as it came.
fn write_results(
    results: QueryResults<'static>,
    form: Form,
    base: &Base,
    out: &mut dyn Write,
) -> Result<()> {
    let QueryResults::Graph(mut triples) = results else {
        return write(Answer::of(results, base)?, form, base, out);
    };
    let mut builder = GraphBuilder::default();
    let outcome =
        triples.try_for_each(|triple| triple.map(|triple| builder.insert_triple(triple.as_ref())));
    write(
        Answer::Graph(builder.finish(base.clone()).into()),
        form,
        base,
        out,
    )?;
    out.flush()?;
    outcome.map_err(Error::query_failed)
}

fn write(answer: Answer, form: Form, base: &Base, out: &mut dyn Write) -> Result<()> {
    match (answer, form) {
        (Answer::Graph(graph), Form::Rdf(format)) => graph.write(format, out),
        (Answer::Graph(graph), _) => graph.write(Format::Turtle, out),
        (Answer::Boolean(answer), Form::Results(format)) => Ok(writeln!(
            QueryResultsSerializer::from_format(format).serialize_boolean_to_writer(out, answer)?
        )?),
        (Answer::Boolean(answer), _) => Ok(writeln!(out, "{answer}")?),
        (Answer::Solutions(solutions), Form::Results(format)) => {
            let variables = solutions.variables().map(Variable::new_unchecked).collect();
            let mut writer = QueryResultsSerializer::from_format(format)
                .serialize_solutions_to_writer(out, variables)?;
            for solution in solutions {
                writer.serialize(&solution?.0)?;
            }
            let ends_line = matches!(format, QueryResultsFormat::Csv | QueryResultsFormat::Tsv);
            Ok(writer
                .finish()?
                .write_all(if ends_line { b"" } else { b"\n" })?)
        }
        (Answer::Solutions(solutions), _) => write_table(solutions, base, out),
    }
}

fn write_table(solutions: Solutions, base: &Base, out: &mut dyn Write) -> Result<()> {
    let prefixes = Prefixes(base.all_prefixes().collect());
    let cell = |term: &Term| prefixes.show(term);
    let header: Vec<String> = solutions.variables().map(str::to_owned).collect();
    let rows = solutions.map(|solution| {
        solution.map(|row| {
            header
                .iter()
                .map(|name| row.get(name).map(cell).unwrap_or_default())
                .collect()
        })
    });
    let rows: Vec<Vec<String>> = rows.collect::<Result<_>>()?;
    table::write(&header, &rows, out)?;
    out.flush()?;
    say(format_args!("{}\n", count(rows.len(), "row")));
    Ok(())
}
