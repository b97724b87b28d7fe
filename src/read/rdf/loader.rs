//! Puts the statements of one file in the graph, and its faults among the diagnostics.

use std::fmt::Display;
use std::sync::Arc;

use compact_str::{CompactString, format_compact};
use hashbrown::HashMap;
use oxigraph::io::RdfFormat;
use oxigraph::model::{GraphName, Literal, NamedNodeRef, Quad, Term, TermRef};

use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::graph::term::{self, DEFAULT_GRAPH, Encoded};
use crate::graph::{GraphBuilder, Id};
use crate::text::prose::shortened;

/// After this many, the file is more likely in another format than worth reading on.
const MAX_ERRORS: usize = 1000;

/// The statements about a blank node mostly stand together, and a table of so few stays in the
/// processor's cache however large the file is.
const RECENT_BLANKS: usize = 7000;

pub(super) const LEFT_OUT: &str = "the statement is left out";
pub(super) const STOPPED: &str = "nothing after this was read";

pub(super) struct Loader<'a> {
    name: Arc<str>,
    pub format: RdfFormat,
    pub builder: &'a mut GraphBuilder,
    diagnostics: &'a mut Diagnostics,
    /// What the labels of this file's blank nodes start with.
    scope: String,
    /// The number of each blank node that does not keep its label.
    blank_numbers: HashMap<CompactString, usize>,
    recent_blanks: HashMap<CompactString, Id>,
    has_named_graphs: bool,
    default_graph: Option<Id>,
    errors: usize,
}

/// A term that a lenient parser has let through.
pub(super) struct BadTerm {
    /// The IRI or language tag.
    pub text: String,
    pub cause: String,
}

impl<'a> Loader<'a> {
    pub fn new(
        name: Arc<str>,
        format: RdfFormat,
        scope: String,
        builder: &'a mut GraphBuilder,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        Self {
            name,
            format,
            builder,
            diagnostics,
            scope,
            blank_numbers: HashMap::new(),
            recent_blanks: HashMap::new(),
            has_named_graphs: false,
            default_graph: None,
            errors: 0,
        }
    }

    pub fn name_default_graph(&mut self) {
        self.default_graph = Some(self.builder.iri(DEFAULT_GRAPH));
    }

    /// `line` is `None` where the parser reads too far ahead to tell.
    pub fn quad(&mut self, quad: &Quad, line: Option<u64>) {
        let triple = [
            self.term(quad.subject.as_ref().into()),
            self.term(quad.predicate.as_ref().into()),
            self.term(quad.object.as_ref()),
        ];
        let graph = match &quad.graph_name {
            GraphName::DefaultGraph => return self.insert(triple, None, line),
            GraphName::NamedNode(name) => self.builder.iri(name.as_str()),
            GraphName::BlankNode(name) => self.blank_node(name.as_str()),
        };
        if !std::mem::replace(&mut self.has_named_graphs, true) && self.default_graph.is_none() {
            let note = Diagnostic::note("named graphs are merged into the default graph");
            self.report(line, note.detail(&quad.graph_name));
        }
        self.insert(triple, Some(graph), line);
    }

    pub fn insert(&mut self, triple: [Id; 3], graph: Option<Id>, line: Option<u64>) {
        let [subject, predicate, object] = triple;
        if self.builder.is_new_subject(subject) {
            self.builder.locate(subject, Arc::new(self.location(line)));
        }
        self.builder.insert(subject, predicate, object);
        if let Some(graph) = graph.or(self.default_graph) {
            self.builder.name(triple, graph);
        }
    }

    fn term(&mut self, term: TermRef<'_>) -> Id {
        match term {
            TermRef::BlankNode(node) => self.blank_node(node.as_str()),
            #[cfg(feature = "rdf-12")]
            TermRef::Triple(_) => {
                let text = self.text(term);
                self.builder.encoded(Encoded(&text))
            }
            _ => self.builder.term(term),
        }
    }

    /// The text that a term has in the graph.
    pub fn text(&mut self, term: TermRef<'_>) -> String {
        match term {
            TermRef::BlankNode(node) => self.blank_text(node.as_str()),
            #[cfg(feature = "rdf-12")]
            TermRef::Triple(triple) => format!(
                "<<( {} {} {} )>>",
                self.text(triple.subject.as_ref().into()),
                triple.predicate,
                stacker::maybe_grow(64 << 10, 1 << 20, || self.text(triple.object.as_ref())),
            ),
            _ => {
                let mut text = String::new();
                term::encode(term, &mut text);
                text
            }
        }
    }

    /// A node that has been forgotten gets another id, and the two become one in the graph.
    pub fn blank_node(&mut self, label: &str) -> Id {
        if let Some(&id) = self.recent_blanks.get(label) {
            return id;
        }
        if self.recent_blanks.len() == RECENT_BLANKS {
            self.recent_blanks.clear();
        }
        let text = self.blank_text(label);
        let id = self.builder.new_term(Encoded(&text));
        self.recent_blanks.insert(label.into(), id);
        id
    }

    /// Names a blank node by its file's content, and by its own label or else its order in the file.
    /// So two files never share one, the order of files does not matter, and a file read as data
    /// and shapes is one graph.
    fn blank_text(&mut self, label: &str) -> String {
        // In the other formats, the parser makes up labels at random.
        let is_given = matches!(self.format, RdfFormat::NTriples | RdfFormat::NQuads);
        if is_given && label.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return ["_:", &self.scope, "x", label].concat();
        }
        let next = self.blank_numbers.len();
        let number = self.blank_numbers.entry(label.into()).or_insert(next);
        ["_:", &self.scope, "n", &format_compact!("{number}")].concat()
    }

    /// Reports a syntax error. `outcome` says how much is lost by it.
    pub fn refuse(&mut self, line: Option<u64>, cause: &dyn Display, outcome: &'static str) {
        let syntax = match self.format {
            RdfFormat::TriG => "Turtle or TriG",
            RdfFormat::JsonLd { .. } => "JSON-LD",
            format => format.name(),
        };
        let cause = cause.to_string();
        let diagnostic = Diagnostic::error(format!("the file is not valid {syntax}"));
        self.report(
            line,
            diagnostic.detail(shortened(&cause, 500)).help(outcome),
        );
        self.errors += 1;
        if self.has_given_up() {
            let diagnostic = Diagnostic::error("the file has too many errors to read on");
            self.report(line, diagnostic.help(STOPPED));
        }
    }

    pub fn has_given_up(&self) -> bool {
        self.errors >= MAX_ERRORS
    }

    /// For a build that has RDF 1.1 alone.
    pub fn refuse_rdf_12(&mut self, line: u64, sign: &str) {
        let diagnostic = Diagnostic::error("the file is RDF 1.2, which this build cannot read")
            .detail(sign)
            .help("build wemi with the cargo feature rdf-12");
        self.report(Some(line), diagnostic);
    }

    pub fn report(&mut self, line: Option<u64>, diagnostic: Diagnostic) {
        self.diagnostics.push(&self.location(line), diagnostic);
    }

    fn location(&self, line: Option<u64>) -> Location {
        Location {
            line,
            ..Location::in_file(&self.name)
        }
    }
}

/// Makes the checks that a lenient parser has left out. A strict one would drop the statement
/// without a word, or stop.
pub(super) fn check(quad: &mut Quad) -> Result<(), BadTerm> {
    if let TermRef::NamedNode(subject) = quad.subject.as_ref().into() {
        check_iri(subject)?;
    }
    if let GraphName::NamedNode(name) = &quad.graph_name {
        check_iri(name.as_ref())?;
    }
    check_iri(quad.predicate.as_ref())?;
    check_object(&mut quad.object)
}

fn check_object(object: &mut Term) -> Result<(), BadTerm> {
    match object {
        Term::NamedNode(iri) => check_iri(iri.as_ref()),
        Term::Literal(literal) => check_literal(literal),
        #[cfg(feature = "rdf-12")]
        Term::Triple(triple) => {
            if let TermRef::NamedNode(subject) = triple.subject.as_ref().into() {
                check_iri(subject)?;
            }
            check_iri(triple.predicate.as_ref())?;
            check_object(&mut triple.object)
        }
        Term::BlankNode(_) => Ok(()),
    }
}

/// Also puts the language tag in lower case, as a strict parser does.
fn check_literal(literal: &mut Literal) -> Result<(), BadTerm> {
    let Some(tag) = literal.language() else {
        return check_iri(literal.datatype());
    };
    let checked = Literal::new_language_tagged_literal(literal.value(), tag);
    #[cfg(feature = "rdf-12")]
    let checked = literal.direction().map_or(checked, |direction| {
        Literal::new_directional_language_tagged_literal(literal.value(), tag, direction)
    });
    *literal = checked.map_err(|error| BadTerm {
        text: tag.to_owned(),
        cause: format!("\"{tag}\" is not a language tag: {error}"),
    })?;
    Ok(())
}

fn check_iri(iri: NamedNodeRef<'_>) -> Result<(), BadTerm> {
    match NamedNodeRef::new(iri.as_str()) {
        Ok(_) => Ok(()),
        Err(error) => Err(BadTerm {
            text: iri.as_str().to_owned(),
            cause: format!("{iri} is not an IRI: {error}"),
        }),
    }
}
