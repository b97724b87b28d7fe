//! Labels blank nodes by what is said of them, with sophia's RDFC-1.0.
//!
//! Each group of connected blank nodes is labelled by itself. Over the whole graph, one new blank
//! node would renumber the others, and all of them would seem to have changed.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;
use sophia_api::quad::Spog;
use sophia_api::term::{BnodeId, IriRef, LanguageTag, SimpleTerm};

use crate::graph::term::{Encoded, Parts, Suffix};
use crate::graph::{Graph, GraphBuilder, Id};
use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

impl Graph {
    /// The graph with labels that are the same in every graph isomorphic to it.
    pub(crate) fn canonical(self) -> Result<Self> {
        let groups = self.blank_groups();
        if groups.is_empty() {
            return Ok(self);
        }
        let labelled = groups
            .par_iter()
            .map(|triples| self.label_group(triples))
            .collect::<Result<Vec<_>>>()?;
        let (mut labels, mut seen) = (HashMap::new(), HashMap::<Digest, usize>::new());
        for (digest, nodes) in labelled {
            // Groups that are alike in everything can be numbered in any order.
            let copy = seen
                .entry(digest)
                .and_modify(|copy| *copy += 1)
                .or_default();
            labels.extend(
                nodes
                    .into_iter()
                    .map(|(id, label)| (id, format!("_:g{}x{copy}{label}", opaque_id(digest)))),
            );
        }

        let mut builder = GraphBuilder::default();
        for triple in self.spo() {
            let [s, p, o] = triple.map(|id| {
                builder.encoded(
                    labels
                        .get(&id)
                        .map_or(self.term(id), |label| Encoded(label)),
                )
            });
            builder.insert(s, p, o);
        }
        for (prefix, namespace) in self.declared_prefixes() {
            builder.declare_prefix(prefix, namespace);
        }
        Ok(builder.finish(self.base().clone()))
    }

    /// The triples that have a blank node, grouped so that no two groups share one.
    fn blank_groups(&self) -> Vec<Vec<[Id; 3]>> {
        let mut leaders: Vec<usize> = (0..self.term_count()).collect();
        let leader = |leaders: &mut Vec<usize>, id: Id| {
            let mut node = id.index();
            while leaders[node] != node {
                leaders[node] = leaders[leaders[node]];
                node = leaders[node];
            }
            node
        };
        let is_blank = |id: &Id| self.term(*id).is_blank();
        for [subject, _, object] in self
            .spo()
            .iter()
            .filter(|[s, _, o]| is_blank(s) && is_blank(o))
        {
            let (a, b) = (
                leader(&mut leaders, *subject),
                leader(&mut leaders, *object),
            );
            leaders[a] = b;
        }
        let mut groups: HashMap<usize, Vec<[Id; 3]>> = HashMap::new();
        for triple in self.spo() {
            if let Some(&blank) = triple.iter().find(|id| is_blank(id)) {
                groups
                    .entry(leader(&mut leaders, blank))
                    .or_default()
                    .push(*triple);
            }
        }
        groups.into_values().collect()
    }

    /// A digest of a group, and the canonical label of each of its blank nodes.
    fn label_group(&self, triples: &[[Id; 3]]) -> Result<(Digest, HashMap<Id, String>)> {
        let quads: BTreeSet<Spog<SimpleTerm<'_>>> = triples
            .iter()
            .map(|triple| (triple.map(|id| sophia_term(self.term(id))), None))
            .collect();
        let (_, canonical) = sophia_c14n::rdfc10::relabel(&quads).map_err(|error| {
            Error::usage(format_args!(
                "the blank nodes are too entangled to compare: {error}"
            ))
        })?;
        let label = |id: Id| {
            Some((
                id,
                canonical
                    .get(self.term(id).0.strip_prefix("_:")?)?
                    .as_str()
                    .to_owned(),
            ))
        };
        let labels: HashMap<Id, String> = triples
            .iter()
            .flatten()
            .filter_map(|&id| label(id))
            .collect();
        let line = |triple: &[Id; 3]| {
            Digest::of(triple.map(|id| labels.get(&id).map_or(self.term(id).0, String::as_str)))
        };
        Ok((Digest::of_set(triples.iter().map(line)), labels))
    }
}

fn sophia_term(term: Encoded<'_>) -> SimpleTerm<'_> {
    // Only the identity of a literal matters here, so its text can stay escaped.
    match term.parts() {
        _ if term.is_triple() || term.has_direction() => SimpleTerm::LiteralDatatype(
            term.0.into(),
            IriRef::new_unchecked("urn:wemi:rdf-12-term".into()),
        ),
        Parts::Iri(iri) => SimpleTerm::Iri(IriRef::new_unchecked(iri.into())),
        Parts::Blank(label) => SimpleTerm::BlankNode(BnodeId::new_unchecked(label.into())),
        Parts::Literal {
            quoted,
            suffix: Suffix::Language(tag),
        } => {
            SimpleTerm::LiteralLanguage(quoted.into(), LanguageTag::new_unchecked(tag.into()), None)
        }
        Parts::Literal { quoted, .. } => SimpleTerm::LiteralDatatype(
            quoted.into(),
            IriRef::new_unchecked(term.datatype().unwrap_or_default().into()),
        ),
    }
}
