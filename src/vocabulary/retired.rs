//! What a graph says of the IRIs that its registry has retired.

use std::any::Any;
use std::io;

use hashbrown::HashSet;

use crate::graph::term::{Encoded, Suffix};
use crate::graph::{Graph, GraphBuilder, Id};
use crate::identify::Registry;
use crate::iri::Base;
use crate::iri::namespace::{IS_REPLACED_BY, OWL_DEPRECATED, RDFS_LABEL, XSD_BOOLEAN};
use crate::model::{Catalogue, Kind};
use crate::text::Digest;

impl Registry {
    /// Settles with the catalogue, and adds a tombstone or a pointer for each retired IRI. Call it
    /// while the builder has only the RDF of the sources.
    pub(crate) fn map_into(
        &mut self,
        catalogue: &Catalogue,
        base: &Base,
        builder: &mut GraphBuilder,
    ) -> io::Result<()> {
        let subjects: HashSet<Id> = builder.subjects().collect();
        let term = |kind: Kind, id: &str| format!("<{}>", base.iri(kind, id));
        let all = self.settle(catalogue, |kind, id| {
            builder
                .find(&term(kind, id))
                .is_some_and(|id| subjects.contains(&id))
        })?;
        for retired in all {
            let subject = builder.iri(&base.iri(retired.kind, &retired.id));
            let statements = [
                Some((
                    OWL_DEPRECATED,
                    builder.literal("true", Suffix::Datatype(XSD_BOOLEAN)),
                )),
                (!retired.label.is_empty())
                    .then(|| (RDFS_LABEL, builder.literal(&retired.label, Suffix::None))),
                retired
                    .successor
                    .map(|id| (IS_REPLACED_BY, builder.iri(&base.iri(retired.kind, &id)))),
            ];
            for (predicate, object) in statements.into_iter().flatten() {
                let predicate = builder.iri(predicate);
                builder.insert(subject, predicate, object);
            }
        }
        Ok(())
    }

    pub(crate) fn compare_with(&mut self, graph: &Graph) -> io::Result<()> {
        self.compare(|kind, id| {
            let subject = graph.id(Encoded(&format!("<{}>", graph.base().iri(kind, id))));
            let triples = subject.map_or(&[][..], |subject| graph.about(subject));
            graph.fetch_objects(triples);
            let said = triples.iter().flat_map(|triple| &triple[1..]);
            Digest::of_utf8(said.map(|&id| graph.bytes(id)))
        })
    }
}

impl Graph {
    /// The registry, brought up to date, if the graph was converted with one.
    pub fn registry(&self) -> Option<&Registry> {
        let annex: &dyn Any = self.annex.as_deref()?;
        annex.downcast_ref()
    }

    pub(crate) fn set_registry(&mut self, registry: Option<Registry>) {
        self.annex = registry.map(|registry| Box::new(registry) as _);
    }

    pub(crate) fn describes_nothing(&self) -> bool {
        self.spo().iter().all(|triple| self.is_retired(triple[0]))
    }

    /// Whether a subject is a tombstone or a pointer, which belongs to the registry.
    pub(super) fn is_retired(&self, subject: Id) -> bool {
        let has = |property| {
            self.about(subject)
                .iter()
                .any(|triple| self.term(triple[1]).iri() == Some(property))
        };
        has(OWL_DEPRECATED) && !has(crate::iri::namespace::RDF_TYPE)
    }
}
