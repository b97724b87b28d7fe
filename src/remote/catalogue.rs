//! What the pages ask, answered by a store's endpoint. Each IRI is checked, and each text escaped,
//! before it goes into a query.

use std::ops::Range;
use std::time::Duration;

use hashbrown::HashMap;
use oxigraph::model::{Literal, NamedNodeRef};
use spareval::QueryResults;

use super::Endpoint;
use super::endpoint::{CUT_SHORT, text};
use crate::discover::{
    Found, Hit, Link, Overview, Property, Question, Resource, Search, Source, Statistics,
};
use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::model::element::Element;
use crate::model::isbn;
use crate::model::title::words;
use crate::{Attribute, Base, Kind, Relationship, Result};

/// How many IRIs one query asks about.
const BATCH: usize = 50;

/// How many rows of a list are asked for at first. A store has a limit of its own.
const PAGE: usize = 5000;

pub(crate) struct RemoteCatalogue {
    endpoint: Endpoint,
    base: Base,
}

impl RemoteCatalogue {
    /// With no base, that of one of the store's works is taken.
    pub fn new(endpoint: Endpoint, base: Option<Base>) -> Result<Self> {
        let base = match base {
            Some(base) => base,
            None => {
                let works = endpoint.select(&format!(
                    "SELECT ?s {{ ?s a <{}> }} LIMIT 1",
                    Kind::Work.iri()
                ))?;
                works
                    .first()
                    .and_then(|row| Base::of_work(text(row, "s")))
                    .unwrap_or_default()
            }
        };
        Ok(Self { endpoint, base })
    }

    /// `pattern` is about `?s`, and binds `?p` and `?o`.
    fn statements(&self, iris: &[&str], pattern: &str) -> Result<Vec<Resource>> {
        let mut found: HashMap<String, Vec<_>> = HashMap::new();
        let valid: Vec<String> = iris.iter().filter_map(|iri| term(iri)).collect();
        for batch in valid.chunks(BATCH) {
            let query = format!(
                "SELECT ?s ?p ?o {{ VALUES ?s {{ {} }} {pattern} }}",
                batch.join(" ")
            );
            for row in self.endpoint.select(&query)? {
                let statement = row
                    .get("o")
                    .map(|object| (Property::new(text(&row, "p")), object.clone()));
                found
                    .entry_ref(text(&row, "s"))
                    .or_default()
                    .extend(statement);
            }
        }
        for statements in found.values_mut() {
            statements.sort_by_cached_key(|(property, object)| {
                (property.iri().to_owned(), object.to_string())
            });
            statements.dedup_by(|a, b| a.0.iri() == b.0.iri() && a.1 == b.1);
        }
        Ok(iris
            .iter()
            .map(|&iri| Resource {
                iri: iri.into(),
                statements: found.get(iri).cloned().unwrap_or_default(),
            })
            .collect())
    }

    /// The subjects `?s` of a pattern, in the order of their labels.
    fn listed(&self, pattern: &str, range: Range<usize>) -> Result<(Vec<Link>, usize)> {
        let total = self.endpoint.count(&format!(
            "SELECT (COUNT(DISTINCT ?s) AS ?n) {{ {pattern} }}"
        ))?;
        if range.start >= total {
            return Ok((Vec::new(), total));
        }
        let end = range.end.min(total);
        let mut links = Vec::new();
        let mut size = PAGE;
        while range.start + links.len() < end {
            let offset = range.start + links.len();
            // The subquery spares Virtuoso its limit on how far a sorted answer may be paged.
            let query = format!(
                "SELECT ?s {{ {{ SELECT DISTINCT ?s ?label {{ {pattern} OPTIONAL {{ ?s <{RDFS_LABEL}> ?label }} }} \
                 ORDER BY ?label ?s }} }} OFFSET {offset} LIMIT {}",
                size.min(end - offset)
            );
            match self.endpoint.select(&query) {
                Ok(rows) if rows.is_empty() => break,
                Ok(rows) => {
                    let iris: Vec<&str> = rows.iter().map(|row| text(row, "s")).collect();
                    links.extend(self.links(&iris)?);
                }
                Err(error) if size > BATCH && error.to_string().ends_with(CUT_SHORT) => size /= 2,
                Err(error) => return Err(error),
            }
        }
        Ok((links, total))
    }
}

impl Source for RemoteCatalogue {
    fn base(&self) -> &Base {
        &self.base
    }

    fn resources(&self, iris: &[&str]) -> Result<Vec<Resource>> {
        self.statements(iris, "?s ?p ?o")
    }

    fn links(&self, iris: &[&str]) -> Result<Vec<Link>> {
        let named = self.statements(
            iris,
            &format!("?s ?p ?o FILTER(?p IN (<{RDF_TYPE}>, <{RDFS_LABEL}>))"),
        )?;
        Ok(named
            .iter()
            .map(|it| Link {
                iri: it.iri.clone(),
                label: it.label().into(),
                kind: it.kind().map(Kind::key),
            })
            .collect())
    }

    fn referring(&self, iri: &str) -> Result<Vec<(String, usize)>> {
        let Some(object) = term(iri) else {
            return Ok(Vec::new());
        };
        let rows = self.endpoint.select(&format!(
            "SELECT ?p (COUNT(*) AS ?n) {{ ?s ?p {object} }} GROUP BY ?p ORDER BY ?p"
        ))?;
        Ok(rows
            .iter()
            .filter_map(|row| Some((text(row, "p").into(), text(row, "n").parse().ok()?)))
            .collect())
    }

    fn referrers(
        &self,
        property: &str,
        iri: &str,
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        match term(property).zip(term(iri)) {
            Some((property, object)) => self.listed(&format!("?s {property} {object} ."), range),
            None => Ok((Vec::new(), 0)),
        }
    }

    fn ranked(
        &self,
        property: &str,
        iri: &str,
        except: &[&str],
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        let Some((property, object)) = term(property).zip(term(iri)) else {
            return Ok((Vec::new(), 0));
        };
        let mut pattern = format!("?s {property} {object} .");
        for other in except.iter().filter_map(|it| term(it)) {
            pattern += &format!(" FILTER NOT EXISTS {{ ?s {other} {object} }}");
        }
        self.listed(&pattern, range)
    }

    /// SPARQL has no standard text index, so this reads the labels. It does not rank, filter or forgive.
    fn search(&self, search: &Search) -> Result<Found> {
        let path = |relationship: Relationship, from, to| {
            format!("<{}>", relationship.iri(from, to).unwrap_or(RDF_TYPE))
        };
        let attribute = |key: Attribute| {
            key.element(Kind::Manifestation)
                .map_or(RDF_TYPE, Element::iri)
        };
        let realized = path(Relationship::RealizedThrough, Kind::Work, Kind::Expression);
        let embodied = path(
            Relationship::EmbodiedIn,
            Kind::Expression,
            Kind::Manifestation,
        );
        let via = |at, property: &str| {
            format!(
                "{{ ?s {realized} ?e{at} . ?e{at} {embodied} ?m{at} . ?m{at} <{property}> ?t{at} }}"
            )
        };
        let kinds = match &search.kinds[..] {
            [] => [&[Kind::Work][..], &crate::discover::NAMED].concat(),
            kinds => kinds.to_vec(),
        };
        let classes: Vec<String> = kinds
            .iter()
            .map(|kind| format!("<{}>", kind.iri()))
            .collect();
        let of_kind = format!("?s a ?class FILTER(?class IN ({}))", classes.join(", "));

        let whole = search.words.trim();
        let number = match isbn::isbn13(whole) {
            Some(isbn) => (Attribute::StandardIdentifier, format!("<urn:isbn:{isbn}>")),
            None => (Attribute::Identifier, Literal::from(whole).to_string()),
        };
        let by_number = via(0, attribute(number.0)).replace("?t0", &number.1);
        let mut found = self.listed(&format!("{by_number} {of_kind}"), search.range.clone())?;
        let is_identifier = found.1 > 0;
        let scopes = ["author:", "title:", "subject:"].iter();
        let plain = words(&scopes.fold(whole.to_owned(), |text, it| text.replace(it, " ")));
        if found.1 == 0 && !plain.is_empty() {
            let has_word = |(at, word): (usize, &str)| {
                let mut places = vec![format!("{{ ?s <{RDFS_LABEL}> ?t{at} }}")];
                if kinds.contains(&Kind::Work) {
                    places.push(via(at, RDFS_LABEL));
                }
                for agent in [Kind::Person, Kind::CorporateBody]
                    .into_iter()
                    .filter(|_| !search.by_name)
                {
                    let created = path(Relationship::CreatedBy, Kind::Work, agent);
                    places.push(format!(
                        "{{ ?s {created} ?a{at} . ?a{at} <{RDFS_LABEL}> ?t{at} }}"
                    ));
                }
                format!(
                    "{{ SELECT DISTINCT ?s {{ {} FILTER(REGEX(?t{at}, {})) }} }}",
                    places.join(" UNION "),
                    Literal::from(blind(word))
                )
            };
            let pattern: String = plain.split(' ').take(6).enumerate().map(has_word).collect();
            found = self.listed(&format!("{pattern} {of_kind}"), search.range.clone())?;
        }
        let hit = |link| Hit { link, score: 1.0 };
        Ok(Found {
            hits: found.0.into_iter().map(hit).collect(),
            total: found.1,
            is_identifier,
            ..Found::default()
        })
    }

    fn query(&self, question: Question<'_>, time: Duration) -> Result<QueryResults<'_>> {
        self.endpoint.ask(question, &self.base, Some(time))
    }

    fn statistics(&self) -> Result<Statistics> {
        let classes = self
            .endpoint
            .select("SELECT ?class (COUNT(*) AS ?n) { ?s a ?class } GROUP BY ?class")?;
        let count = |kind: &Kind| {
            Some((
                *kind,
                text(
                    classes
                        .iter()
                        .find(|row| text(row, "class") == kind.iri())?,
                    "n",
                )
                .parse()
                .ok()?,
            ))
        };
        let triples = self
            .endpoint
            .count("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }")?;
        Ok(Statistics {
            triples,
            kinds: Kind::ALL.iter().filter_map(count).collect(),
            overview: Overview::default(),
        })
    }

    fn check(&self) -> Result<()> {
        self.endpoint
            .select("SELECT ?s { ?s ?p ?o } LIMIT 1")
            .map(drop)
    }
}

fn term(iri: &str) -> Option<String> {
    NamedNodeRef::new(iri).ok().map(|iri| iri.to_string())
}

/// A regular expression for a word, in either case and with any accents.
fn blind(word: &str) -> String {
    let latin = ('A'..='z').chain('À'..='ž').chain('Ș'..='ț');
    let spellings = |plain: char| {
        let is_it = |letter: &char| words(letter.encode_utf8(&mut [0; 4])).chars().eq([plain]);
        let mut all: Vec<String> = latin
            .clone()
            .filter(is_it)
            .chain([plain])
            .chain(plain.to_uppercase())
            .map(String::from)
            .collect();
        all.sort();
        all.dedup();
        format!("({})", all.join("|"))
    };
    word.chars()
        .filter(|c| c.is_alphanumeric())
        .take(30)
        .map(spellings)
        .collect()
}
