//! A source whose graph is at hand, in memory or mapped from a release.

use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};
use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::Duration;

use spareval::QueryResults;
use spargebra::Query;

use super::index::{self, Filing, Reader, Register, Text, Uses};
use super::{
    Found, Link, Period, Property, Question, Resource, Search, Source, Statistics, sorted_range,
    timeline,
};
use crate::graph::{Graph, Id};
use crate::iri::namespace::{RDF_TYPE, RDFS_LABEL};
use crate::model::element::Element;
use crate::text::prose::say;
use crate::{Base, Kind, Relationship, Result, sparql};

pub(crate) struct Local {
    pub graph: Graph,
    label: Option<Id>,
    is_a: Option<Id>,
    /// In the order of their ids.
    predicates: Vec<(Id, Property)>,
    /// The least and the greatest object of each of those, which spares most of them a search.
    objects: OnceLock<Vec<RangeInclusive<Id>>>,
    uses: Uses,
    /// Without a release's index, each part is made when it is first needed.
    register: OnceLock<Register>,
    text: OnceLock<Text>,
}

impl Local {
    pub fn new(mut graph: Graph) -> Self {
        // A dump does not say what its base is, but its IRIs do.
        let class = graph.iri(RDF_TYPE).zip(graph.iri(Kind::Work.iri()));
        let works = || {
            class
                .into_iter()
                .flat_map(|(is_a, class)| graph.subjects(is_a, class))
                .filter_map(|id| graph.term(id).iri())
        };
        let is_used = works().any(|iri| iri.starts_with(graph.base().as_str()));
        let evident = works().take_while(|_| !is_used).find_map(Base::of_work);
        if let Some(base) = evident {
            graph.base = base;
        }
        let property = |id| Property::new(graph.term(id).iri().unwrap_or_default());
        let predicates = graph.predicates().map(|id| (id, property(id)));
        Self {
            label: graph.iri(RDFS_LABEL),
            is_a: graph.iri(RDF_TYPE),
            predicates: predicates.collect(),
            objects: OnceLock::new(),
            uses: Uses::new(&graph),
            register: OnceLock::new(),
            text: OnceLock::new(),
            graph,
        }
    }

    /// With the index that [`write_index`](super::write_index) wrote. If that cannot be used, it
    /// says so and goes on without.
    pub fn with_index(mut self, folder: Option<PathBuf>) -> Self {
        match folder.map(|folder| index::open(&folder, &self.graph)) {
            Some(Ok((register, text))) => {
                self.register = register.into();
                self.text = text.into();
            }
            Some(Err(error)) => say(format_args!(
                "warning: the release's search index cannot be used, so one is made in memory: {error}\n  \
                 help: build the release again\n"
            )),
            None => {}
        }
        self
    }

    /// Does now what the first search would have to. Call it before using several threads.
    pub fn prepared(self) -> Result<Self> {
        self.text()?;
        Ok(self)
    }

    fn reader(&self) -> Reader<'_> {
        Reader::new(&self.graph, &self.uses)
    }

    fn register(&self) -> &Register {
        self.register.get_or_init(|| Register::new(&self.reader()))
    }

    fn text(&self) -> Result<&Text> {
        if let Some(text) = self.text.get() {
            return Ok(text);
        }
        let text = Text::in_memory(&self.reader(), self.register())?;
        Ok(self.text.get_or_init(|| text))
    }

    fn subjects(&self, property: &str, iri: &str) -> impl Iterator<Item = Id> {
        let ids = self.graph.iri(property).zip(self.graph.iri(iri));
        ids.into_iter()
            .flat_map(|(property, object)| self.graph.subjects(property, object))
    }

    /// The links of a range of the subjects, by a rank and then by their labels.
    fn listed<R: Ord>(
        &self,
        subjects: impl Iterator<Item = Id>,
        rank: impl Fn(Option<u32>) -> R,
        range: Range<usize>,
    ) -> (Vec<Link>, usize) {
        let register = self.register();
        let key = |id| {
            let number = register.number(id);
            // What has no number is in the order of its label's id, which is that of its text.
            let label = self.label.filter(|_| number.is_none());
            let label = label.and_then(|label| self.graph.objects(id, label).next());
            (rank(number), number, label, id)
        };
        let keys: Vec<_> = subjects.map(key).collect();
        let total = keys.len();
        let shown = sorted_range(keys, range, Ord::cmp).into_iter();
        (shown.map(|(.., id)| self.link(id)).collect(), total)
    }

    fn described(&self, iris: &[&str], is_wanted: impl Fn(Id) -> bool) -> Vec<Resource> {
        let graph = &self.graph;
        let mut resources = Vec::new();
        for &iri in iris {
            let mut statements = Vec::new();
            let triples = graph.iri(iri).map_or(&[][..], |id| graph.about(id));
            let wanted = triples.iter().filter(|triple| is_wanted(triple[1]));
            graph.fetch_objects(wanted.clone());
            for &[_, predicate, object] in wanted {
                if let Ok(at) = self.predicates.binary_search_by_key(&predicate, |it| it.0) {
                    statements.push((self.predicates[at].1.clone(), graph.term(object).to_term()));
                }
            }
            let iri = iri.into();
            resources.push(Resource { iri, statements });
        }
        resources
    }

    fn link(&self, id: Id) -> Link {
        let graph = &self.graph;
        let text = |id| {
            graph
                .term(id)
                .text()
                .map_or_else(|| graph.term(id).0.to_owned(), String::from)
        };
        let label = self.label.and_then(|label| graph.objects(id, label).next());
        let classes = self
            .is_a
            .into_iter()
            .flat_map(|is_a| graph.objects(id, is_a));
        let kind = classes
            .filter_map(|class| Kind::from_iri(graph.term(class).iri()?))
            .min();
        Link {
            iri: text(id),
            label: text(label.unwrap_or(id)),
            kind: kind.map(Kind::key),
        }
    }
}

impl Source for Local {
    fn base(&self) -> &Base {
        self.graph.base()
    }

    fn resources(&self, iris: &[&str]) -> Result<Vec<Resource>> {
        Ok(self.described(iris, |_| true))
    }

    fn outlines(&self, iris: &[&str], keys: &[&str]) -> Result<Vec<Resource>> {
        let has_key = |element: &Element| keys.contains(&element.key);
        let wanted = self
            .predicates
            .iter()
            .filter(|it| it.1.element().is_some_and(has_key));
        let wanted: Vec<Id> = wanted.map(|it| it.0).collect();
        Ok(self.described(iris, |predicate| wanted.contains(&predicate)))
    }

    fn links(&self, iris: &[&str]) -> Result<Vec<Link>> {
        let unknown = |iri: &str| Link {
            iri: iri.into(),
            label: iri.into(),
            kind: None,
        };
        Ok(iris
            .iter()
            .map(|iri| {
                self.graph
                    .iri(iri)
                    .map_or_else(|| unknown(iri), |id| self.link(id))
            })
            .collect())
    }

    fn referring(&self, iri: &str) -> Result<Vec<(String, usize)>> {
        let mut referring = Vec::new();
        let Some(id) = self.graph.iri(iri) else {
            return Ok(referring);
        };
        let objects = self.objects.get_or_init(|| self.graph.object_ranges());
        for (&(predicate, _), objects) in self.predicates.iter().zip(objects) {
            if !objects.contains(&id) {
                continue;
            }
            let count = self.graph.subjects(predicate, id).len();
            if let Some(property) = self.graph.term(predicate).iri().filter(|_| count > 0) {
                referring.push((property.into(), count));
            }
        }
        Ok(referring)
    }

    fn referrers(
        &self,
        property: &str,
        iri: &str,
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        Ok(self.listed(self.subjects(property, iri), |_| (), range))
    }

    fn ranked(
        &self,
        property: &str,
        iri: &str,
        except: &[&str],
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        let register = self.register();
        if Relationship::PartOf.iri(Kind::Work, Kind::Work) == Some(property)
            && let Some(whole) = self.graph.iri(iri)
        {
            let parts = register.parts(whole).skip(range.start).take(range.len());
            let links = parts.map(|part| self.link(part)).collect();
            return Ok((links, register.parts(whole).count()));
        }
        let mut others: Vec<Id> = except
            .iter()
            .flat_map(|it| self.subjects(it, iri))
            .collect();
        others.sort_unstable();
        let subjects = self.subjects(property, iri);
        let subjects = subjects.filter(|id| others.binary_search(id).is_err());
        let size = |number: Option<u32>| Reverse(register.entry(number?)?.size).into();
        Ok(self.listed::<Option<_>>(subjects, size, range))
    }

    fn browse(
        &self,
        kind: Kind,
        language: &str,
        range: Range<usize>,
    ) -> Result<(Vec<Link>, usize)> {
        let order = self.register().order(&self.reader(), kind, language);
        let ids = range.map_while(|place| order.get(place));
        Ok((ids.map(|id| self.link(id)).collect(), order.len()))
    }

    fn initials(&self, kind: Kind, language: &str, letters: &[&str]) -> Vec<Option<usize>> {
        let (reader, register) = (self.reader(), self.register());
        let order = register.order(&reader, kind, language);
        let filing = Filing::new(language, register.overview.main_language);
        let start = |letter: &&str| order.start_of(&reader, &filing, letter);
        letters.iter().map(start).collect()
    }

    fn uses(&self, iri: &str) -> u32 {
        let entry = self.graph.iri(iri).and_then(|id| self.register().find(id));
        entry.map_or(0, |entry| entry.size)
    }

    fn timeline(&self, property: &str, iri: &str) -> Vec<Period> {
        let works = self.subjects(property, iri);
        let works = works.filter_map(|work| self.register().find(work));
        timeline::periods(works, |work| self.link(work))
    }

    fn search(&self, search: &Search) -> Result<Found> {
        let link = |id| self.link(id);
        index::answer(&self.reader(), self.register(), self.text()?, search, link)
    }

    fn query(&self, question: Question<'_>, _: Duration) -> Result<QueryResults<'_>> {
        let mut query = question.query;
        let (Query::Select { dataset, .. }
        | Query::Construct { dataset, .. }
        | Query::Describe { dataset, .. }
        | Query::Ask { dataset, .. }) = &mut query;
        *dataset = question.dataset.or(dataset.take());
        sparql::evaluate(&self.graph, query)
    }

    fn statistics(&self) -> Result<Statistics> {
        let kinds = Kind::ALL.iter().map(|&kind| (kind, self.graph.count(kind)));
        Ok(Statistics {
            triples: self.graph.len(),
            kinds: kinds.filter(|(_, count)| *count > 0).collect(),
            overview: self.register().overview.clone(),
        })
    }

    fn graph(&self) -> Option<&Graph> {
        Some(&self.graph)
    }
}
