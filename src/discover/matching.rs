//! Which entity a name or title from elsewhere stands for.

use super::{Link, Resource, Search, Source};
use crate::model::isbn;
use crate::model::title::words;
use crate::{Attribute, Kind, Relationship, Result};

/// How many of the search's best hits are compared with the name.
const POOL: usize = 30;

pub(crate) struct Candidate {
    pub link: Link,
    /// A work's creators.
    pub description: String,
    /// From 0 to 100.
    pub score: u8,
    /// Whether it has this very name, and no other has.
    pub is_certain: bool,
}

/// `clues` are other things that are known of it, such as a creator, a date or an ISBN.
pub(crate) fn candidates(
    source: &dyn Source,
    name: &str,
    clues: &[String],
    kinds: &[Kind],
    limit: usize,
) -> Result<Vec<Candidate>> {
    let search = |words: &str, by_name| {
        let range = 0..POOL.max(limit);
        source.search(&Search {
            words: words.into(),
            kinds: kinds.into(),
            range,
            by_name,
            ..Search::default()
        })
    };
    let is_isbn = |text: &&str| isbn::isbn13(text.trim()).is_some();
    let number = clues.iter().map(String::as_str).chain([name]).find(is_isbn);
    let mut found = match number {
        Some(number) => search(number, true)?.links,
        None if !clues.is_empty() => search(&format!("{name} {}", clues.join(" ")), false)?.links,
        None => Vec::new(),
    };
    let fits_clues = !found.is_empty();
    if found.is_empty() {
        found = search(name, true)?.links;
    }
    // With a slip in one word, the others may still find it.
    let plain = words(name);
    let all: Vec<&str> = plain.split(' ').collect();
    for left_out in (0..all.len())
        .rev()
        .take(if found.is_empty() && all.len() > 1 {
            4
        } else {
            0
        })
    {
        found.extend(
            search(
                &[&all[..left_out], &all[left_out + 1..]].concat().join(" "),
                true,
            )?
            .links,
        );
    }
    let mut seen = hashbrown::HashSet::new();
    found.retain(|link| seen.insert(link.iri.clone()));

    let resources = source.resources(&found.iter().map(|link| &*link.iri).collect::<Vec<_>>())?;
    let mut candidates = Vec::new();
    for (link, entity) in found.into_iter().zip(resources) {
        let creators = source.links(&entity.targets(Relationship::CreatedBy))?;
        let description = creators
            .iter()
            .map(|it| &*it.label)
            .collect::<Vec<_>>()
            .join("; ");
        let likeness = names(source, &entity)?
            .iter()
            .map(|own| likeness(name, own))
            .max();
        let score = if fits_clues && (number.is_some() || name.is_empty()) {
            100
        } else {
            likeness.unwrap_or(0)
        };
        candidates.push(Candidate {
            link,
            description,
            score,
            is_certain: false,
        });
    }
    candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.score));
    let exact = candidates
        .iter()
        .take_while(|candidate| candidate.score == 100)
        .count();
    if let (1, Some(first)) = (exact, candidates.first_mut()) {
        first.is_certain = clues.is_empty() || fits_clues;
    }
    candidates.truncate(limit);
    Ok(candidates)
}

/// An entity also goes by FRAD's names for it, and a work by the titles of its expressions.
fn names(source: &dyn Source, entity: &Resource) -> Result<Vec<String>> {
    use Attribute::{Label, Name, Term, Title, VariantLabel, VariantTitle};
    let keys = [Label, Name, Term, VariantLabel, VariantTitle].into_iter();
    let own = keys
        .chain((entity.kind() == Some(Kind::Work)).then_some(Title))
        .flat_map(|key| entity.values(key));
    let others =
        [Relationship::Appellation, Relationship::RealizedThrough].map(|it| entity.targets(it));
    let others = source.resources(&others.into_iter().flatten().take(100).collect::<Vec<_>>())?;
    let further = others
        .iter()
        .flat_map(|it| [it.values(Title), it.values(Attribute::NameString)])
        .flatten();
    Ok(own.chain(further).map(String::from).collect())
}

/// The order of the words does not count, since a heading has the surname first.
fn likeness(a: &str, b: &str) -> u8 {
    let [a, b] = [a, b].map(|text| {
        let plain = words(&crate::text::prose::shortened(text, 200));
        let mut words: Vec<&str> = plain.split(' ').collect();
        words.sort_unstable();
        words.join(" ")
    });
    (100.0 * strsim::normalized_levenshtein(&a, &b)) as u8
}
