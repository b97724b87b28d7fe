//! Which entity a name or title from elsewhere stands for.

use std::cmp::Reverse;

use hashbrown::HashSet;

use super::editions::below;
use super::{Link, Matching, Resource, Search, Source};
use crate::model::isbn;
use crate::model::title::words;
use crate::text::prose::shortened;
use crate::{Attribute as A, Kind, Relationship as R, Result};

/// How many of a search's best hits are compared with the name.
const POOL: usize = 30;

/// How many of an entity's other names and titles are.
const OTHER_NAMES: usize = 200;

pub(crate) struct Candidate {
    pub link: Link,
    /// A work's creators.
    pub description: String,
    /// From 0 to 100: how like the name its own is.
    pub score: u8,
    /// Whether every clue holds of it.
    agrees: bool,
    /// Whether it has this very name and agrees, and no other does.
    pub is_certain: bool,
}

/// Something else that is known of the entity.
pub(crate) struct Clue {
    pub about: About,
    /// One of them must hold.
    pub values: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum About {
    Creator,
    Date,
    Identifier,
    /// Words that a search finds it by.
    Anything,
}

pub(crate) struct Matcher<'a> {
    pub source: &'a dyn Source,
    pub kinds: &'a [Kind],
    /// How the name is looked for.
    pub matching: Matching,
}

impl Matcher<'_> {
    pub fn candidates(&self, name: &str, clues: &[Clue], limit: usize) -> Result<Vec<Candidate>> {
        // For each clue, what a search finds by it.
        let mut having = Vec::new();
        for clue in clues {
            let mut links = Vec::new();
            for value in &clue.values {
                let is_alone = clue.about == About::Identifier || is_isbn(value);
                let text = if is_alone {
                    value.clone()
                } else {
                    format!("{name} {value}")
                };
                links.extend(self.search(&text, false, Matching::Strict)?);
            }
            having.push(links);
        }
        let mut found = having.concat();
        if clues.len() > 1 {
            let values = clues.iter().filter(|it| it.about != About::Identifier);
            let values: Vec<&str> = values
                .filter_map(|it| Some(&**it.values.first()?))
                .collect();
            found.extend(self.search(
                &format!("{name} {}", values.join(" ")),
                false,
                Matching::Strict,
            )?);
        }
        let named = self.search(name, true, self.matching)?;
        found.extend(named.iter().cloned());
        let mut seen = HashSet::new();
        found.retain(|link| seen.insert(link.iri.clone()));

        let resources = self.source.resources(&Link::iris(&found))?;
        let mut candidates = Vec::new();
        for (link, entity) in found.into_iter().zip(resources) {
            let mut agrees = true;
            for (clue, links) in clues.iter().zip(&having) {
                let is_found = links.iter().any(|it| it.iri == entity.iri);
                agrees = agrees && self.holds(clue, &entity, is_found)?;
            }
            let creators = self.source.links(&entity.targets(R::CreatedBy))?;
            let creators: Vec<&str> = creators.iter().map(|it| &*it.label).collect();
            let names = self.names(&entity)?;
            let score = match name.trim() {
                "" => 100 * u8::from(agrees),
                name if is_isbn(name) => 100 * u8::from(named.iter().any(|it| it.iri == link.iri)),
                name => names
                    .iter()
                    .map(|own| likeness(name, own))
                    .max()
                    .unwrap_or(0),
            };
            candidates.push(Candidate {
                link,
                description: creators.join("; "),
                score,
                agrees,
                is_certain: false,
            });
        }
        candidates.sort_by_key(|it| (Reverse(it.score), !it.agrees));
        let is_exact = |it: &&mut Candidate| it.score == 100 && it.agrees;
        let mut exact = candidates.iter_mut().filter(is_exact);
        if let (Some(only), None) = (exact.next(), exact.next()) {
            only.is_certain = true;
        }
        candidates.truncate(limit);
        Ok(candidates)
    }

    fn search(&self, text: &str, by_name: bool, matching: Matching) -> Result<Vec<Link>> {
        // A cell is plain words, though it may have quotation marks and colons.
        let plain = if is_isbn(text) {
            text.into()
        } else {
            text.replace(['"', ':'], " ")
        };
        let found = self.source.search(&Search {
            words: shortened(&plain, 500).into(),
            kinds: self.kinds.into(),
            range: 0..POOL,
            by_name,
            matching,
            ..Search::default()
        })?;
        Ok(found.hits.into_iter().map(|hit| hit.link).collect())
    }

    /// `is_found` says whether a search by the clue finds the entity.
    fn holds(&self, clue: &Clue, entity: &Resource, is_found: bool) -> Result<bool> {
        let known = match clue.about {
            About::Anything => return Ok(is_found),
            About::Identifier => {
                let known = self.of_editions(entity, &super::summary::IDENTIFIERS)?;
                let is_known = |value: &String| {
                    let wanted = super::index::identifier(value);
                    known
                        .iter()
                        .any(|it| super::index::identifier(it) == wanted)
                };
                return Ok(clue.values.iter().any(is_known));
            }
            About::Creator => {
                let mut names = Vec::new();
                for creator in self.source.resources(&entity.targets(R::CreatedBy))? {
                    names.extend(self.names(&creator)?);
                }
                names
            }
            About::Date => self.of_editions(entity, &[A::Date, A::Dates, A::Issued])?,
        };
        let mut values = clue.values.iter();
        Ok(values.any(|value| known.iter().any(|known| has_words(known, value))))
    }

    /// An entity's own values, and those of its editions.
    fn of_editions(&self, entity: &Resource, attributes: &[A]) -> Result<Vec<String>> {
        let keys: Vec<&str> = attributes.iter().map(|it| it.key()).collect();
        let work = [entity].into_iter();
        let expressions = below(
            self.source,
            work,
            R::RealizedThrough,
            &[R::EmbodiedIn.key()],
        )?;
        let editions = below(self.source, expressions.values(), R::EmbodiedIn, &keys)?;
        let mut values = Vec::new();
        for resource in editions.values().chain([entity]) {
            values.extend(
                attributes
                    .iter()
                    .flat_map(|&it| resource.values(it))
                    .map(String::from),
            );
        }
        Ok(values)
    }

    /// An entity also goes by FRAD's names for it, and a work by the titles of its expressions.
    fn names(&self, entity: &Resource) -> Result<Vec<String>> {
        let own = [A::Label, A::Name, A::Term, A::VariantLabel, A::VariantTitle];
        let mut names: Vec<&str> = own.iter().flat_map(|&it| entity.values(it)).collect();
        if entity.kind() == Some(Kind::Work) {
            names.extend(entity.values(A::Title));
        }
        let mut others = [R::Appellation, R::RealizedThrough]
            .map(|it| entity.targets(it))
            .concat();
        others.truncate(OTHER_NAMES);
        let others = self
            .source
            .outlines(&others, &[A::Title.key(), A::NameString.key()])?;
        for other in &others {
            names.extend(other.values(A::Title));
            names.extend(other.values(A::NameString));
        }
        Ok(names.into_iter().map(String::from).collect())
    }
}

fn is_isbn(text: &str) -> bool {
    isbn::isbn13(text.trim()).is_some()
}

/// Whether a name or date has all the given words, in any order. An initial stands for a word.
fn has_words(known: &str, given: &str) -> bool {
    let (known, given) = (words(known), words(given));
    let is_initial = |short: &str, long: &str| {
        short.chars().count() == 1
            && short.chars().all(char::is_alphabetic)
            && long.starts_with(short)
    };
    let has = |word: &str| {
        let mut own = known.split(' ');
        own.any(|own| own == word || is_initial(word, own) || is_initial(own, word))
    };
    let is_spelt_out = |word: &str| word.len() > 1 && known.split(' ').any(|own| own == word);
    given.split(' ').all(has) && given.split(' ').any(is_spelt_out)
}

/// The order of the words does not count, since a heading has the surname first.
fn likeness(a: &str, b: &str) -> u8 {
    let [a, b] = [a, b].map(|text| {
        let plain = words(&shortened(text, 200));
        let mut words: Vec<&str> = plain.split(' ').collect();
        words.sort_unstable();
        words.join(" ")
    });
    (100.0 * strsim::normalized_levenshtein(&a, &b)) as u8
}
