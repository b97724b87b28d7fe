//! The formats of an answer.

use std::io::{self, Write};

use axum::http::StatusCode;
use oxigraph::io::{JsonLdProfileSet, RdfFormat, RdfSerializer};
use oxigraph::model::Term;
use oxigraph::sparql::results::{QueryResultsFormat as Rows, QueryResultsSerializer};
use spareval::{QueryResults, QuerySolutionIter};
use spargebra::Query;

use super::Refusal;
use crate::pages::HTML;
use crate::serve::request::Request;
use crate::text::prose::{harmless, thousands};

#[derive(Clone, Copy)]
pub(super) enum Form {
    Rows(Rows),
    Rdf(RdfFormat),
    /// CSV in which no cell can be taken for a formula.
    Spreadsheet,
    Page,
}

/// A media type, the names that `format=` may give it, and its form.
type Offer = (&'static str, &'static [&'static str], Form);

const ROWS: &[Offer] = &[
    (
        "application/sparql-results+json",
        &["json"],
        Form::Rows(Rows::Json),
    ),
    (
        "application/sparql-results+xml",
        &["xml"],
        Form::Rows(Rows::Xml),
    ),
    ("text/csv", &["csv"], Form::Rows(Rows::Csv)),
    ("text/tab-separated-values", &["tsv"], Form::Rows(Rows::Tsv)),
    ("application/json", &[], Form::Rows(Rows::Json)),
    ("application/xml", &[], Form::Rows(Rows::Xml)),
    ("text/csv", &["spreadsheet"], Form::Spreadsheet),
    (HTML, &["html"], Form::Page),
];

const JSON_LD: Form = Form::Rdf(RdfFormat::JsonLd {
    profile: JsonLdProfileSet::empty(),
});
const TRIPLES: &[Offer] = &[
    (
        "text/turtle",
        &["turtle", "ttl", "n3"],
        Form::Rdf(RdfFormat::Turtle),
    ),
    (
        "application/ld+json",
        &["jsonld", "json-ld", "json"],
        JSON_LD,
    ),
    (
        "application/n-triples",
        &["ntriples", "nt"],
        Form::Rdf(RdfFormat::NTriples),
    ),
    (
        "application/rdf+xml",
        &["rdfxml", "rdf+xml", "rdf", "xml"],
        Form::Rdf(RdfFormat::RdfXml),
    ),
    (
        "application/n-quads",
        &["nquads"],
        Form::Rdf(RdfFormat::NQuads),
    ),
    ("application/trig", &["trig"], Form::Rdf(RdfFormat::TriG)),
    ("text/n3", &[], Form::Rdf(RdfFormat::Turtle)),
    ("application/json", &[], JSON_LD),
    ("application/xml", &[], Form::Rdf(RdfFormat::RdfXml)),
    (HTML, &["html"], Form::Page),
];

impl Form {
    pub fn choose(
        request: &Request,
        query: Option<&Query>,
    ) -> Result<(&'static str, Self), Refusal> {
        let is_graph = matches!(
            query,
            Some(Query::Construct { .. } | Query::Describe { .. })
        );
        let offers = if is_graph { TRIPLES } else { ROWS };
        let named = request.parameter("format").and_then(|name| {
            offers
                .iter()
                .find(|offer| offer.0 == name || offer.1.contains(&name))
        });
        let by_type: Vec<_> = offers.iter().map(|offer| (offer.0, offer)).collect();
        let chosen = named
            .or_else(|| request.negotiate(&by_type))
            .map(|offer| (offer.0, offer.2));
        chosen.ok_or_else(|| {
            let names: Vec<&str> = offers.iter().take(4).map(|offer| offer.0).collect();
            Refusal(
                StatusCode::NOT_ACCEPTABLE,
                format!("The answer is there as {}.", names.join(", ")),
            )
        })
    }

    pub fn write(
        self,
        results: QueryResults<'_>,
        limit: usize,
        out: &mut impl Write,
    ) -> Result<(), Refusal> {
        let format = if let Self::Rows(format) = self {
            format
        } else {
            Rows::Csv
        };
        let serializer = QueryResultsSerializer::from_format(format);
        match (results, self) {
            (QueryResults::Boolean(answer), _) => {
                serializer.serialize_boolean_to_writer(out, answer)?;
            }
            (QueryResults::Solutions(rows), Self::Spreadsheet) => spreadsheet(rows, limit, out)?,
            (QueryResults::Solutions(rows), _) => {
                let mut writer =
                    serializer.serialize_solutions_to_writer(out, rows.variables().to_vec())?;
                for row in limited(rows, limit) {
                    writer.serialize(&row?)?;
                }
                writer.finish()?;
            }
            (QueryResults::Graph(triples), _) => {
                let format = if let Self::Rdf(format) = self {
                    format
                } else {
                    RdfFormat::NTriples
                };
                let mut writer = RdfSerializer::from_format(format).for_writer(out);
                for triple in limited(triples, limit) {
                    writer.serialize_triple(&triple?)?;
                }
                writer.finish()?;
            }
        }
        Ok(())
    }
}

fn limited<T, E: Into<Refusal>>(
    rows: impl Iterator<Item = Result<T, E>>,
    limit: usize,
) -> impl Iterator<Item = Result<T, Refusal>> {
    rows.enumerate().map(move |(at, row)| match at < limit {
        true => row.map_err(Into::into),
        false => Err(Refusal::too_much(format_args!(
            "The answer has more than {} rows. Use LIMIT, or download a dump.",
            thousands(limit)
        ))),
    })
}

fn spreadsheet(
    rows: QuerySolutionIter<'_>,
    limit: usize,
    out: &mut impl Write,
) -> Result<(), Refusal> {
    // Without the mark, Excel takes the file to be in a code page.
    out.write_all("\u{FEFF}".as_bytes())?;
    let (mut csv, variables) = (csv::Writer::from_writer(out), rows.variables().to_vec());
    csv.write_record(variables.iter().map(|it| it.as_str()))
        .map_err(io::Error::from)?;
    for row in limited(rows, limit) {
        let row = row?;
        let cells = variables.iter().map(|variable| match row.get(variable) {
            Some(Term::Literal(literal)) => harmless(literal.value()),
            Some(Term::NamedNode(iri)) => harmless(iri.as_str()),
            other => other.map(Term::to_string).unwrap_or_default(),
        });
        csv.write_record(cells).map_err(io::Error::from)?;
    }
    Ok(csv.flush()?)
}
