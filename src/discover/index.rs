//! An index of the words by which works, agents and subjects are found.
//!
//! A work is found by the titles, identifiers, series and agents of all its expressions and
//! manifestations, and by its subjects. So results come grouped by work.

use std::cmp::Reverse;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::{Facets, NAMED, Search};
use crate::graph::{Graph, Id};
use crate::iri::namespace::RDF_TYPE;
use crate::model::element::{Category, Element};
use crate::model::language::Language;
use crate::model::title::{self, words};
use crate::model::{Attribute, Kind, Relationship, isbn};

/// What a word counts for, by where it stands. `EXACT` is for a whole name or identifier.
const EXACT: u8 = 32;
const NAME: u8 = 8;
const AGENT: u8 = 5;
const OTHER: u8 = 2;

const FACET_VALUES: usize = 12;

pub(super) struct Index {
    documents: Vec<Document>,
    /// Sorted, each with its documents in order and its weight there.
    words: Vec<(CompactString, Vec<(u32, u8)>)>,
    /// The facet and text of each value.
    values: Vec<(usize, CompactString)>,
}

struct Document {
    id: Id,
    kind: Kind,
    /// How many manifestations a work has, or how often another entity is named. The larger is
    /// more likely the one that is meant.
    size: u16,
    values: SmallVec<[u32; 4]>,
}

/// What a property is good for.
#[derive(Clone, Copy)]
enum Use {
    Name,
    Text(u8),
    Number,
    Facet(usize),
    /// To an expression or manifestation.
    Down,
    /// To one of FRAD's names, which is as good as the entity's own.
    Appellation,
    /// To an entity whose names count.
    Named(u8),
}

#[derive(Default)]
struct Gathered {
    words: Vec<(CompactString, u8)>,
    values: Vec<(usize, CompactString)>,
    size: u16,
}

impl Index {
    pub fn new(graph: &Graph) -> Self {
        let uses: HashMap<Id, Use> = graph
            .predicates()
            .filter_map(|id| Some((id, use_of(Element::from_iri(graph.term(id).iri()?)?)?)))
            .collect();
        let instances = |kind: Kind| {
            graph
                .iri(RDF_TYPE)
                .zip(graph.iri(kind.iri()))
                .into_iter()
                .flat_map(|(is_a, class)| graph.subjects(is_a, class))
        };
        let entities: Vec<(Id, Kind)> = [Kind::Work]
            .into_iter()
            .chain(NAMED)
            .flat_map(|kind| instances(kind).map(move |id| (id, kind)))
            .collect();

        let naming: Vec<Id> = uses
            .iter()
            .filter(|it| matches!(it.1, Use::Named(_)))
            .map(|it| *it.0)
            .collect();

        let (mut documents, mut postings, mut places) =
            (Vec::new(), HashMap::<_, Vec<_>>::new(), HashMap::new());
        for chunk in entities.chunks(4096) {
            let gather = |&(id, kind): &(Id, Kind)| {
                let mut found = Gathered::default();
                found.add(
                    graph,
                    &uses,
                    id,
                    if kind == Kind::Work { 3 } else { 0 },
                    None,
                );
                if kind != Kind::Work {
                    let mentions: usize =
                        naming.iter().map(|&it| graph.subjects(it, id).len()).sum();
                    found.size = mentions.try_into().unwrap_or(u16::MAX);
                }
                found
                    .words
                    .sort_unstable_by(|a, b| (&a.0, b.1).cmp(&(&b.0, a.1)));
                found.words.dedup_by(|a, b| a.0 == b.0);
                found.values.sort_unstable();
                found.values.dedup();
                found
            };
            for (&(id, kind), found) in chunk
                .iter()
                .zip(chunk.par_iter().map(gather).collect::<Vec<_>>())
            {
                found.words.into_iter().for_each(|(word, weight)| {
                    postings
                        .entry(word)
                        .or_default()
                        .push((documents.len() as u32, weight))
                });
                let values = found.values.into_iter().map(|value| {
                    let next = places.len() as u32;
                    *places.entry(value).or_insert(next)
                });
                documents.push(Document {
                    id,
                    kind,
                    size: found.size,
                    values: values.collect(),
                });
            }
        }
        let mut words: Vec<_> = postings.into_iter().collect();
        words.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        let mut values: Vec<_> = places.into_iter().collect();
        values.sort_unstable_by_key(|(_, place)| *place);
        Self {
            documents,
            words,
            values: values.into_iter().map(|(value, _)| value).collect(),
        }
    }

    /// Each match with its score, and the facets of them all.
    pub fn search(&self, search: &Search) -> (Vec<(u32, Id)>, Facets) {
        let is_chosen =
            |&at: &u32| search.filters[self.values[at as usize].0] == self.values[at as usize].1;
        let chosen = search
            .filters
            .iter()
            .filter(|value| !value.is_empty())
            .count();
        let (mut counts, mut hits) = (vec![0; self.values.len()], Vec::new());
        for (at, score) in self.matches(search) {
            let document = &self.documents[at as usize];
            if search.kinds.contains(&document.kind)
                && (chosen == 0
                    || document.values.iter().filter(|at| is_chosen(at)).count() == chosen)
            {
                document
                    .values
                    .iter()
                    .for_each(|&value| counts[value as usize] += 1);
                hits.push((
                    score * 4
                        + u32::from(document.size)
                            .checked_ilog2()
                            .map_or(0, |log| log + 2),
                    document.id,
                ));
            }
        }
        let facets = std::array::from_fn(|facet| {
            let used = self
                .values
                .iter()
                .zip(&counts)
                .filter(|((own, _), count)| *own == facet && **count > 0);
            let mut used: Vec<(String, usize)> = used
                .map(|((_, value), &count)| (value.to_string(), count))
                .collect();
            used.sort_by_key(|(value, count)| (Reverse(*count), value.clone()));
            used.truncate(FACET_VALUES);
            used
        });
        (hits, facets)
    }

    /// The documents that have every word, or else the whole as an identifier.
    fn matches(&self, search: &Search) -> Vec<(u32, u32)> {
        let numbered = self.exact(&number(&search.words));
        let is_isbn = isbn::isbn13(search.words.trim()).is_some();
        let text = words(&search.words);
        let mut words: Vec<&str> = text
            .split_terminator(' ')
            .take(32)
            .filter(|_| !is_isbn)
            .collect();
        // A last word that nothing has may be unfinished.
        let unfinished = words
            .pop_if(|last| self.exact(last).is_empty() && last.chars().count() > 1)
            .map(|start| self.starting(start));
        let mut lists: Vec<&[(u32, u8)]> = words
            .iter()
            .map(|word| self.exact(word))
            .chain(unfinished.as_deref())
            .collect();
        lists.sort_by_key(|list| list.len());

        let least = if search.by_name { NAME } else { 0 };
        let shortest = lists
            .first()
            .copied()
            .unwrap_or_default()
            .iter()
            .filter(|(_, weight)| *weight >= least);
        let mut found: Vec<(u32, u32)> =
            shortest.map(|&(at, weight)| (at, weight.into())).collect();
        for mut list in lists.into_iter().skip(1) {
            found.retain_mut(|(at, score)| {
                list = from(list, *at);
                let weight = list
                    .first()
                    .filter(|entry| entry.0 == *at && entry.1 >= least);
                weight.map(|entry| *score += u32::from(entry.1)).is_some()
            });
        }
        for &(at, weight) in self.exact(&whole(&search.words)).iter().chain(numbered) {
            match found.binary_search_by_key(&at, |hit| hit.0) {
                Ok(place) => found[place].1 += u32::from(weight),
                Err(place) => found.insert(place, (at, weight.into())),
            }
        }
        found
    }

    fn exact(&self, word: &str) -> &[(u32, u8)] {
        self.words
            .binary_search_by(|known| known.0.as_str().cmp(word))
            .map_or(&[], |at| &self.words[at].1)
    }

    fn starting(&self, start: &str) -> Vec<(u32, u8)> {
        let first = self.words.partition_point(|known| known.0.as_str() < start);
        let lists = self.words[first..]
            .iter()
            .take_while(|known| known.0.starts_with(start));
        let mut all: Vec<(u32, u8)> = lists.flat_map(|known| known.1.iter().copied()).collect();
        all.sort_unstable_by_key(|&(at, weight)| (at, Reverse(weight)));
        all.dedup_by_key(|entry| entry.0);
        all
    }
}

/// The list from a document on. It looks near the start first, where that most often is.
fn from(list: &[(u32, u8)], document: u32) -> &[(u32, u8)] {
    let mut end = 1;
    while list.get(end).is_some_and(|entry| entry.0 < document) {
        end *= 2;
    }
    &list[list[..end.min(list.len())].partition_point(|entry| entry.0 < document)..]
}

impl Gathered {
    /// `depth` is how many links may still be followed. `weight` is for a linked entity's names.
    fn add(
        &mut self,
        graph: &Graph,
        uses: &HashMap<Id, Use>,
        subject: Id,
        depth: u8,
        weight: Option<u8>,
    ) {
        for &[_, predicate, object] in graph.about(subject) {
            let text = || graph.term(object).text().unwrap_or_default();
            match (uses.get(&predicate), weight) {
                (Some(Use::Name), _) => self.add_name(&text(), weight),
                (Some(Use::Appellation), _) => {
                    for triple in graph
                        .about(object)
                        .iter()
                        .filter(|it| matches!(uses.get(&it[1]), Some(Use::Name)))
                    {
                        self.add_name(&graph.term(triple[2]).text().unwrap_or_default(), weight);
                    }
                }
                (Some(Use::Text(weight)), None) => self.add_words(&text(), *weight),
                (Some(Use::Number), None) => self.words.push((number(&text()), EXACT)),
                (Some(Use::Facet(facet)), None) => {
                    self.values.push((*facet, facet_value(*facet, &text())))
                }
                (Some(Use::Down), None) if depth > 1 => {
                    self.size = self.size.saturating_add(u16::from(depth == 2));
                    self.add(graph, uses, object, depth - 1, None);
                }
                (Some(Use::Named(weight)), None) if depth > 0 => {
                    self.add(graph, uses, object, 0, Some(*weight))
                }
                _ => {}
            }
        }
    }

    fn add_name(&mut self, name: &str, weight: Option<u8>) {
        self.add_words(name, weight.unwrap_or(NAME));
        self.words
            .extend(weight.is_none().then(|| (whole(name), EXACT)));
    }

    fn add_words(&mut self, text: &str, weight: u8) {
        self.words.extend(
            words(text)
                .split_terminator(' ')
                .flat_map(pieces)
                .map(|word| (word.into(), weight)),
        );
    }
}

/// A word, and in a script with no spaces also each ending, so that its parts can be found.
fn pieces(word: &str) -> impl Iterator<Item = &str> {
    let inner = word
        .char_indices()
        .filter(|&(at, c)| at == 0 || matches!(c, '\u{3040}'..='\u{9FFF}'));
    inner.take(40).map(move |(at, _)| &word[at..])
}

fn use_of(element: &Element) -> Option<Use> {
    use Attribute as A;
    use Relationship as R;
    let is_of = |kind| element.domain.admits_kind(kind);
    Some(match element.category {
        Category::Attribute { attribute, .. } => match attribute {
            A::Title if is_of(Kind::Person) => return None,
            A::Title
            | A::Name
            | A::NameString
            | A::Term
            | A::VariantTitle
            | A::ParallelTitle
            | A::KeyTitle
            | A::VariantLabel => Use::Name,
            A::OtherTitleInformation => Use::Text(AGENT),
            A::Dates => Use::Text(NAME),
            A::StatementOfResponsibility | A::SeriesStatement | A::SubjectTerm => Use::Text(OTHER),
            A::Identifier | A::RecordId | A::Notation => Use::Number,
            A::Language if is_of(Kind::Expression) => Use::Facet(0),
            A::Form if is_of(Kind::Expression) => Use::Facet(1),
            A::Issued => Use::Facet(2),
            _ => return None,
        },
        Category::Relationship { relationship, .. } => match relationship {
            R::RealizedThrough | R::EmbodiedIn => Use::Down,
            R::Appellation => Use::Appellation,
            R::CreatedBy | R::RealizedBy => Use::Named(AGENT),
            R::Subject | R::PartOf | R::AssociatedWith | R::ProducedBy => Use::Named(OTHER),
            _ => return None,
        },
        Category::Class { .. } => return None,
    })
}

fn facet_value(facet: usize, text: &str) -> CompactString {
    match facet {
        0 => Language::tag_of(text).into(),
        2 => compact_str::format_compact!("{}0", text.get(..3).unwrap_or(text)),
        _ => text.into(),
    }
}

/// A whole name or title as one word, which no other word can be.
fn whole(text: &str) -> CompactString {
    let digest = crate::text::Digest::of([title::key(text)]);
    compact_str::format_compact!("={}", crate::text::opaque_id(digest))
}

/// An identifier as one word. Every spelling of an ISBN gives the same.
fn number(text: &str) -> CompactString {
    let text = text
        .trim()
        .trim_start_matches("urn:isbn:")
        .trim_start_matches("ISSN");
    let plain = || {
        text.chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
            .collect()
    };
    compact_str::format_compact!("%{}", isbn::isbn13(text).unwrap_or_else(plain))
}
