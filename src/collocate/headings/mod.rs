//! Which agents and subjects are the same.
//!
//! The `spellings` that have one [`key`] are a node. The `rules` join nodes by identifier, then
//! through the variants in authority records, then by name and dates. A person's name with neither
//! dates nor number may stand for several people, so `namesakes` weighs each of its uses apart.

mod numbers;
mod rules;
mod spellings;

use std::io;

use hashbrown::HashMap;

pub(super) use self::numbers::{identifiers, reclaim_numbers, source};
use self::spellings::{Spelling, Spellings, separate_namesakes};
use super::keys::Keys;
use super::names::Life;
use super::namesakes::{Person, Persons};
use super::records::Records;
use super::sets::Sets;
use crate::map::Evidence;
use crate::model::title::{accented_words, words};
use crate::model::{Attribute, Catalogue, Entity, Kind};
use crate::text::Digest;

/// All the uses of one heading.
struct Node<'a> {
    key: Digest,
    entity: &'a Entity,
    /// Each identifier with how often it is given.
    numbers: Vec<(&'a str, usize)>,
    /// The variants of its authority record, if it has one.
    variants: Vec<&'a Entity>,
    /// A person's heading as a record repeats it in 880.
    in_other_script: Option<&'a str>,
    is_authorized: bool,
    is_declared: bool,
    /// The first year in which something was published with it.
    first_year: Option<u16>,
}

#[derive(Default)]
struct Nodes<'a> {
    all: Vec<Node<'a>>,
    places: HashMap<Digest, usize>,
}

/// The attributes that make up the heading of an agent or subject.
pub(super) fn attributes(kind: Kind) -> &'static [Attribute] {
    use Attribute::{Date, Dates, Identifier, Name, Number, OtherDesignation, Place, Term, Title};
    match kind {
        Kind::Person => &[Name, Title, OtherDesignation, Dates],
        Kind::Family => &[Name, Dates, Place],
        Kind::CorporateBody => &[Name, Number, Date, Place, OtherDesignation],
        Kind::Concept | Kind::Object | Kind::Event | Kind::Place => &[Term],
        Kind::Agency => &[Name],
        Kind::Rules => &[Identifier],
        _ => &[],
    }
}

/// Gives each draft of a heading its key. Returns the persons that are still to be weighed.
pub(super) fn join<'a>(
    records: &'a Records,
    catalogue: &'a Catalogue,
    keys: &mut Keys,
) -> io::Result<Persons<'a>> {
    let mut spellings = Spellings::of(records)?;
    separate_namesakes(&mut spellings.all);

    let mut nodes = Nodes::default();
    for spelling in &spellings.all {
        nodes.entry(spelling.key, spelling.heading).count(spelling);
    }
    let mut declared = Vec::new();
    for (handle, entity) in catalogue.entities() {
        if attributes(entity.kind)
            .first()
            .is_some_and(|&name| entity.first(name).is_some())
        {
            let key = key(entity);
            nodes.entry(key, entity).is_declared = true;
            declared.push((key, handle));
        }
    }

    let mut sets = Sets::new(nodes.all.len());
    rules::by_identifier(&nodes.all, &mut sets);
    rules::by_variant(&nodes, &mut sets);
    rules::by_near_names_and_dates(&nodes.all, &mut sets);
    rules::by_other_script(&nodes.all, &mut sets);
    let is_bare = nodes.bare_names(&mut sets);
    rules::by_fuller_dates(&nodes.all, &is_bare, &mut sets);

    let shared = nodes.shared_keys(&mut sets);
    for (node, &key) in nodes.all.iter().zip(&shared) {
        keys.add_alias(key, node.key);
    }
    for spelling in &mut spellings.all {
        spelling.key = shared[nodes.places[&spelling.key]];
    }
    spellings.write_keys(keys);
    keys.declare(
        declared
            .iter()
            .map(|(key, handle)| (shared[nodes.places[key]], *handle)),
    );
    Ok(nodes.persons(&shared, &is_bare))
}

impl<'a> Nodes<'a> {
    fn entry(&mut self, key: Digest, entity: &'a Entity) -> &mut Node<'a> {
        let at = *self.places.entry(key).or_insert(self.all.len());
        if at == self.all.len() {
            self.all.push(Node {
                key,
                entity,
                numbers: Vec::new(),
                variants: Vec::new(),
                in_other_script: None,
                is_authorized: false,
                is_declared: false,
                first_year: None,
            });
        }
        &mut self.all[at]
    }

    /// For each node, whether it is a person of whom nothing is known but the name.
    fn bare_names(&self, sets: &mut Sets) -> Vec<bool> {
        let mut sizes = vec![0; self.all.len()];
        for at in 0..self.all.len() {
            sizes[sets.root(at)] += 1;
        }
        let is_bare = |(node, size): (&Node<'_>, u32)| {
            node.entity.kind == Kind::Person
                && size == 1
                && node.numbers.is_empty()
                && !(node.is_authorized || node.is_declared)
                && Life::of(node.entity).years() == 0
        };
        self.all.iter().zip(sizes).map(is_bare).collect()
    }

    /// For each node, the key of the best heading in its set.
    fn shared_keys(&self, sets: &mut Sets) -> Vec<Digest> {
        let rank = |&at: &usize| {
            let node = &self.all[at];
            let is_undated = node.entity.first(Attribute::Dates).is_none();
            (!node.is_authorized, is_undated, node.key)
        };
        let mut best: Vec<usize> = (0..self.all.len()).collect();
        for at in 0..self.all.len() {
            let root = sets.root(at);
            if root != at {
                best[root] = std::cmp::min_by_key(best[root], at, rank);
            }
        }
        (0..self.all.len())
            .map(|at| self.all[best[sets.root(at)]].key)
            .collect()
    }

    fn persons(&self, shared: &[Digest], is_bare: &[bool]) -> Persons<'a> {
        let mut persons = Persons::default();
        for ((node, &key), &is_bare) in self.all.iter().zip(shared).zip(is_bare) {
            if is_bare {
                persons.undated.push(Person {
                    key,
                    heading: node.entity,
                });
            } else if node.entity.kind == Kind::Person {
                let dated = node.forms().filter(|heading| Life::of(heading).years() > 0);
                persons
                    .dated
                    .extend(dated.map(|heading| Person { key, heading }));
            }
        }
        persons
    }
}

impl<'a> Node<'a> {
    fn count(&mut self, spelling: &Spelling<'a>) {
        for number in identifiers(spelling.draft) {
            match self.numbers.iter_mut().find(|(known, _)| *known == number) {
                Some((_, count)) => *count += spelling.uses,
                None => self.numbers.push((number, spelling.uses)),
            }
        }
        if let Evidence::Authority(headings) = &spelling.draft.evidence {
            self.is_authorized = true;
            self.variants.extend(headings.iter().skip(1));
        }
        if self.entity.kind == Kind::Person {
            let label = spelling.heading.first(Attribute::VariantLabel);
            self.in_other_script = self.in_other_script.into_iter().chain(label).min();
        }
        self.first_year = self.first_year.into_iter().chain(spelling.first_year).min();
    }

    /// The heading, then its variants.
    fn forms(&self) -> impl Iterator<Item = &'a Entity> {
        [self.entity]
            .into_iter()
            .chain(self.variants.iter().copied())
    }

    /// Whether no authority file has them as two.
    fn may_join(&self, other: &Self) -> bool {
        !(self.is_authorized && other.is_authorized || self.is_told_from(other))
    }

    /// Whether one file gives the two different numbers.
    fn is_told_from(&self, other: &Self) -> bool {
        let mut is_told = false;
        for (own, _) in &self.numbers {
            for (number, _) in &other.numbers {
                if own == number {
                    return false;
                }
                is_told |= source(own) == source(number);
            }
        }
        is_told
    }
}

/// A heading, blind to case and punctuation. Published ids are such digests, so the text that is
/// digested must never change.
pub(super) fn key(entity: &Entity) -> Digest {
    let least = |attribute| entity.values(attribute).min();
    let has_digit = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let parts = attributes(entity.kind)
        .iter()
        .filter_map(|&attribute| least(attribute));
    let text = if let Some(notation) = least(Attribute::Notation) {
        // Punctuation is part of a class number.
        notation.to_owned()
    } else if entity.kind == Kind::Person && least(Attribute::Dates).is_some_and(has_digit) {
        // Name and dates identify a person, with or without titles and fuller forms.
        let life = Life::of(entity);
        let [born, died] = [life.born, life.died].map(|year| match year {
            Some(year) => format!("Some({year})"),
            None => "None".to_owned(),
        });
        format!("{} [{born}, {died}]", name(entity))
    } else if Attribute::Term.element(entity.kind).is_some() {
        // In a subject's single word, an accent can be the whole difference: "får", "far".
        let terms = parts.flat_map(|term| term.split("--"));
        terms.map(accented_words).collect::<Vec<_>>().join("--")
    } else {
        parts.map(words).collect::<Vec<_>>().join(" ")
    };
    Digest::of([
        entity.kind.key(),
        &text,
        least(Attribute::Scheme).unwrap_or(""),
    ])
}

fn name(entity: &Entity) -> String {
    words(
        entity
            .values(entity.kind.naming_attribute())
            .min()
            .unwrap_or(""),
    )
}

/// Whether one text is the other with more words after it.
pub(super) fn extends(a: &str, b: &str) -> bool {
    a.strip_prefix(b)
        .or_else(|| b.strip_prefix(a))
        .is_some_and(|rest| rest.starts_with(' '))
}
