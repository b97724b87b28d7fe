//! The collection as a whole: what the home page and the description of the dataset say.

use std::cmp::Reverse;

use hashbrown::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::languages::Languages;
use super::reader::{Reader, Use};
use super::register::Entry;
use crate::graph::{Graph, Id};
use crate::model::language::Language;
use crate::{Attribute, Kind};

/// How long each list is.
const LISTED: usize = 12;

/// How many sets of links there are of one property.
const LINK_SETS: usize = 20;

#[derive(Clone, Default, Deserialize, Serialize)]
pub(crate) struct Overview {
    /// The IRIs with most editions.
    pub works: Vec<Tally>,
    pub authors: Vec<Tally>,
    /// The IRIs with most works about them.
    pub subjects: Vec<Tally>,
    /// The number of editions from each year.
    pub years: Vec<(u16, usize)>,
    /// The tags with most editions.
    pub languages: Vec<Tally>,
    /// The links to other sites: a property, the start of the addresses, and their number.
    pub links: Vec<(String, String, usize)>,
    /// As [`Languages`]: that of most works, which subjects are taken to be in too.
    pub main_language: u32,
    /// As [`Languages`]: all that works are in.
    pub work_languages: u32,
}

#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Tally {
    pub value: String,
    pub count: usize,
}

impl Overview {
    /// The entries are in the order of their ids.
    pub(super) fn of(reader: &Reader<'_>, entries: &[Entry]) -> Self {
        let find = |id| entries.get(entries.binary_search_by_key(&id, |it| it.id).ok()?);
        let mut authors = HashMap::new();
        for (work, creator) in reader.pairs(Use::Creator) {
            if find(creator).is_some_and(|it| it.kind != Kind::CorporateBody) {
                *authors.entry(creator).or_default() += find(work).map_or(0, |it| it.size as usize);
            }
        }
        let mut subjects = HashMap::new();
        for (_, subject) in reader.pairs(Use::Subject) {
            *subjects.entry(subject).or_default() += 1;
        }
        subjects.retain(|&id, _| find(id).is_some() && !reader.is_class_number(id));

        let works = entries.iter().filter(|entry| entry.kind == Kind::Work);
        let mut work_languages = Languages::default();
        for work in works.clone() {
            work_languages.add(work.languages);
        }
        let languages = languages(reader);
        let main = languages.first().map(|it| Languages::of(&it.value));
        Self {
            works: largest(reader, works.map(|it| (it.id, it.size as usize))),
            authors: largest(reader, authors),
            subjects: largest(reader, subjects),
            years: years(reader),
            languages,
            links: links(reader.graph),
            main_language: main.unwrap_or(Languages::ENGLISH).0,
            work_languages: work_languages.0,
        }
    }
}

/// Of those with equal labels, such as one subject in two thesauri, only the larger.
fn largest(reader: &Reader<'_>, counts: impl IntoIterator<Item = (Id, usize)>) -> Vec<Tally> {
    let mut counts: Vec<_> = counts.into_iter().filter(|it| it.1 > 0).collect();
    counts.sort_unstable_by_key(|&(id, count)| (Reverse(count), id));
    let mut labels = HashSet::new();
    let distinct = counts.iter().filter(|it| labels.insert(reader.label(it.0)));
    let tally = |&(id, count): &(Id, usize)| Tally {
        value: reader.text(id).into(),
        count,
    };
    distinct.take(LISTED).map(tally).collect()
}

fn years(reader: &Reader<'_>) -> Vec<(u16, usize)> {
    let mut years = Vec::new();
    for run in triples(reader.graph, Attribute::Issued).chunk_by(|a, b| a[1] == b[1]) {
        if let Ok(year) = reader.text(run[0][1]).parse() {
            years.push((year, run.len()));
        }
    }
    years
}

fn languages(reader: &Reader<'_>) -> Vec<Tally> {
    let mut editions = Vec::new();
    for (expression, language) in reader.pairs(Use::Language) {
        let manifestations = reader.objects(expression, Use::Manifestation);
        editions.extend(manifestations.map(|it| (language, it)));
    }
    // A collection embodies several expressions, and is one edition.
    editions.sort_unstable();
    editions.dedup();
    let mut counts: HashMap<String, usize> = HashMap::new();
    for run in editions.chunk_by(|a, b| a.0 == b.0) {
        let language = reader.text(run[0].0);
        *counts.entry_ref(Language::tag_of(&language)).or_default() += run.len();
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by(|a, b| (b.1, &a.0).cmp(&(a.1, &b.0)));
    let tally = |(value, count)| Tally { value, count };
    counts.into_iter().take(LISTED).map(tally).collect()
}

fn links(graph: &Graph) -> Vec<(String, String, usize)> {
    let site = |triple: &[Id; 3]| {
        let iri = graph.term(triple[1]).iri()?;
        iri.get(..=iri.match_indices('/').nth(2)?.0)
    };
    let mut links = Vec::new();
    for attribute in [Attribute::SameAs, Attribute::SeeAlso] {
        let property = attribute.iri(Kind::Work).unwrap_or_default();
        let runs = triples(graph, attribute).chunk_by(|a, b| site(a) == site(b));
        let mut sets: Vec<_> = runs
            .filter_map(|run| Some((property.into(), site(&run[0])?.into(), run.len())))
            .collect();
        sets.sort_by_key(|set| Reverse(set.2));
        links.extend(sets.into_iter().take(LINK_SETS));
    }
    links
}

/// Those of a manifestation's attribute, as predicate, object and subject.
fn triples(graph: &Graph, attribute: Attribute) -> &[[Id; 3]] {
    let property = attribute.iri(Kind::Manifestation);
    let property = property.and_then(|iri| graph.iri(iri));
    property.map_or(&[], |id| graph.with_predicate(id))
}
