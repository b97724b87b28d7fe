//! `wemi query`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};
use oxigraph::model::{Term, Variable};
use oxigraph::sparql::results::{QueryResultsFormat, QueryResultsSerializer};

use super::formats::{self, Names};
use super::source::Sources;
use super::store::Remote;
use super::{Status, output, say, table};
use crate::discover::{Question, Source};
use crate::graph::Prefixes;
use crate::remote::RemoteCatalogue;
use crate::sparql::Budget;
use crate::text::prose::count;
use crate::{Answer, Base, Error, Format, Graph, Release, Result, Solutions, Store, sparql};

/// The most triples to load into a store in memory, which takes some 660 bytes for each.
const IN_STORE: usize = 500_000;

/// Answer a SPARQL query. Prefixes such as frbrer:, frad:, rdfs: and work: are predeclared
#[derive(Args)]
#[command(group(ArgGroup::new("sparql").required(true)), after_help = "\
Example:
  wemi query public --query 'SELECT (COUNT(*) AS ?n) { ?m a frbrer:C1003 }'")]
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
        // A trial on no data finds a bad query or format before a long load.
        let trial = Store::load(&Graph::from_iter([]))?.query(&text);
        let trial = trial.map_err(|error| {
            self.file
                .iter()
                .map(|file| file.display())
                .fold(error, Error::about)
        })?;
        let form = self.form(&trial)?;

        let endpoint = self.remote.open()?;
        let settings = self.sources.settings_of_release(endpoint.is_none())?;
        if let Some(endpoint) = endpoint {
            if !self.sources.paths.is_empty() {
                return Err(Error::usage(
                    "a query goes to sources or to an endpoint, not to both",
                ));
            }
            let base =
                RemoteCatalogue::new(endpoint.clone(), self.sources.reading.base(&settings)?)?
                    .base()
                    .clone();
            let question = Question {
                text: &text,
                query: sparql::parse(sparql::parser(&base)?, &text)?,
                dataset: None,
            };
            let answer = Answer::of(endpoint.ask(question, &base, None)?, &base)?;
            return output::write(None, |out| write(answer, form, &base, out))
                .map(|()| Status::Done);
        }
        let release = self.sources.release()?;
        let stored = release.as_ref().and_then(Release::store_on_disk);
        if stored.is_none() && release.as_ref().is_some_and(Release::lists_store) {
            say(format_args!(
                "warning: the store on disk is damaged, so the dump is read\n"
            ));
            say(format_args!("  help: copy or build the release again\n"));
        }
        let (store, errors) = match stored {
            Some(store) => (store, 0),
            None => match self.sources.load(&settings, None)? {
                loaded if loaded.graph.len() <= IN_STORE => {
                    (Store::load(&loaded.graph)?, loaded.errors)
                }
                loaded => {
                    return without_store(loaded.graph, &text, form)
                        .map(|()| Status::fault_if(loaded.errors > 0));
                }
            },
        };
        let answer = store.query(&text)?;
        output::write(None, |out| write(answer, form, store.base(), out))?;
        // Freeing millions of triples one by one takes seconds, and the process is about to end.
        std::mem::forget(store);
        Ok(Status::fault_if(errors > 0))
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

    fn form(&self, answer: &Answer) -> Result<Form> {
        Ok(match (answer, self.format) {
            (Answer::Graph(_), None) => Form::Rdf(Format::Turtle),
            (Answer::Graph(_), Some(Form::Results(QueryResultsFormat::Json))) => {
                Form::Rdf(Format::JsonLd)
            }
            (Answer::Graph(_), Some(Form::Results(QueryResultsFormat::Xml))) => {
                Form::Rdf(Format::RdfXml)
            }
            (Answer::Graph(_), Some(form @ Form::Rdf(_))) => form,
            (Answer::Graph(_), Some(_)) => {
                return Err(
                    Error::usage("CONSTRUCT and DESCRIBE give a graph, not rows")
                        .with_help("choose an RDF format, such as --format turtle"),
                );
            }
            (_, Some(Form::Rdf(_))) => {
                return Err(Error::usage("SELECT and ASK do not give a graph")
                    .with_help("choose table, csv, tsv, json or xml, or write a CONSTRUCT query"));
            }
            (_, form) => form.unwrap_or(Form::Table),
        })
    }
}

/// Answers on the compact graph, as the server does.
fn without_store(graph: Graph, text: &str, form: Form) -> Result<()> {
    // An answer may outlive its caller, and the process is about to end.
    let graph = &*Box::leak(Box::new(graph));
    let query = sparql::parse(sparql::parser(graph.base())?, text)?;
    let run = || {
        let answer = Answer::of(sparql::evaluate(graph, query)?, graph.base())?;
        output::write(None, |out| write(answer, form, graph.base(), out))
    };
    let outcome = sparql::with_stack(|| Budget::unlimited().spend(run));
    outcome.unwrap_or_else(|_| {
        Err(Error::query_failed(
            "it makes too long a text, or sorts at random",
        ))
    })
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
