//! Which expression a translation, revision, abridgement or arrangement comes from (FRBR 5.3.2).

use std::cmp::Reverse;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::expressions::{key, realizations, realizers};
use super::keys::Keys;
use crate::map::{Description, Draft, Evidence, Slot, Sort, Titles};
use crate::model::{Attribute, Kind, Relation, Relationship, title};
use crate::text::Digest;

/// An expression, as far as finding what it derives from needs it.
struct Version<'a> {
    work: Digest,
    key: Digest,
    record: usize,
    work_slot: Slot,
    derivation: Option<Relationship>,
    language: Option<&'a str>,
    /// What the record says that the work was first in.
    original: Option<&'a str>,
    /// Text, with no editor, illustrator or version of its own.
    is_plain: bool,
    /// Whether the record names a translator or an original title. A code alone may be a slip.
    is_attested: bool,
    /// A collection with no author or original title. Its pieces were translated, and not it.
    is_anthology: bool,
}

/// The expressions of a work that one could derive from.
#[derive(Clone, Copy)]
enum Source {
    None,
    One(Digest),
    Several,
}

/// An original that no record describes.
struct Implied {
    record: usize,
    work_slot: Slot,
    language: Option<CompactString>,
    derived: Digest,
    how: Relationship,
}

/// Links each to the expression that it must come from, where the work has just one that it could.
/// Where it has none, the original is added: an expression with no manifestation.
pub(super) fn link(
    descriptions: &mut [Description],
    keys: &mut Keys,
) -> Vec<(Digest, Relationship, Digest)> {
    let mut links = Vec::new();
    let mut implied = Vec::new();
    for versions in versions(descriptions, keys).chunk_by(|a, b| a.work == b.work) {
        let original = versions.iter().find_map(|version| version.original);
        let mut sources = HashMap::new();
        for version in versions {
            let Some(how) = version.derivation else {
                continue;
            };
            let is_translation = how == Relationship::TranslationOf;
            let from = if is_translation {
                version.original.or(original)
            } else {
                version.language
            };
            let into = is_translation.then_some(version.language);
            match *sources
                .entry((from, into))
                .or_insert_with(|| source(versions, from, into))
            {
                Source::One(key) => links.push((version.key, how, key)),
                Source::None if version.implies_original(from) => implied.push(Implied {
                    record: version.record,
                    work_slot: version.work_slot,
                    language: from.map(Into::into),
                    derived: version.key,
                    how,
                }),
                Source::None | Source::Several => {}
            }
        }
    }
    for original in implied {
        let key = original.add(
            &mut descriptions[original.record],
            &mut keys.of[original.record],
        );
        links.push((original.derived, original.how, key));
    }
    links
}

/// By work, and each once.
fn versions<'a>(descriptions: &'a [Description], keys: &Keys) -> Vec<Version<'a>> {
    let of_record = |(at, record): (usize, &'a Description)| {
        realizations(record).map(move |(slot, entity, realization)| {
            let work = &record.drafts[realization.work.index()];
            let has_realizers = !realizers(record, slot, realization).is_empty();
            let is_retitled = realization.derivation.is_some()
                && work.titles().is_some_and(|titles| {
                    titles
                        .given
                        .as_ref()
                        .is_some_and(|given| title::key(&given.title) != title::key(&titles.proper))
                });
            Version {
                work: keys.get(at, realization.work),
                key: keys.get(at, slot),
                record: at,
                work_slot: realization.work,
                derivation: realization.derivation,
                language: entity.first(Attribute::Language),
                original: work.entity.first(Attribute::OriginalLanguage),
                is_plain: !has_realizers
                    && entity
                        .values(Attribute::Form)
                        .all(|form| form == "text" || form == "notated music")
                    && entity
                        .first(Attribute::DistinguishingCharacteristic)
                        .is_none(),
                is_anthology: realization.derivation.is_some() && is_anthology(record, slot, work),
                is_attested: record.sort == Sort::Bibliographic && (has_realizers || is_retitled),
            }
        })
    };
    let mut versions: Vec<Version<'_>> = descriptions
        .par_iter()
        .enumerate()
        .flat_map_iter(of_record)
        .collect();
    versions.par_sort_by_key(|it| {
        (
            it.work,
            it.key,
            Reverse((it.derivation, it.original, it.is_attested)),
        )
    });
    versions.dedup_by_key(|version| version.key);
    versions
}

fn is_anthology(record: &Description, expression: Slot, work: &Draft) -> bool {
    let compiles = |&(from, relation, _): &(Slot, Relation, Slot)| {
        let is_compiler =
            matches!(relation, Relation::Role(role) if matches!(role.code(), "com" | "edc"));
        from <= expression && (is_compiler || relation == Relationship::HasPart.into())
    };
    let has_source = |titles: &Titles| titles.creator.is_some() || titles.given.is_some();
    !work.titles().is_some_and(has_source) && record.links.iter().any(compiles)
}

/// `into` is the language of a translation, for which `from` may be unknown.
fn source(versions: &[Version<'_>], from: Option<&str>, into: Option<Option<&str>>) -> Source {
    let fits = |version: &&Version<'_>| match into {
        _ if version.derivation.is_some() => false,
        Some(into) => version.language != into && (from.is_none() || version.language == from),
        None => version.language == from,
    };
    let sources: Vec<&Version<'_>> = versions.iter().filter(fits).collect();
    let plain: Vec<&Version<'_>> = sources.iter().copied().filter(|it| it.is_plain).collect();
    match (&sources[..], &plain[..]) {
        ([source], _) | (_, [source]) => Source::One(source.key),
        ([], _) => Source::None,
        _ => Source::Several,
    }
}

impl Version<'_> {
    /// A revised edition does not say how many went before it, and a revision of each is another.
    fn implies_original(&self, language: Option<&str>) -> bool {
        match (self.derivation, language) {
            _ if self.is_anthology => false,
            (Some(Relationship::TranslationOf), None) => self.is_attested,
            (Some(Relationship::TranslationOf), _) => language != self.language,
            (how, _) => how != Some(Relationship::RevisionOf),
        }
    }
}

impl Implied {
    /// Its key is the one that a plain edition of the original would have, should one arrive.
    fn add(&self, record: &mut Description, keys: &mut Vec<Digest>) -> Digest {
        let mut draft = Draft::new(Kind::Expression, Evidence::realization(self.work_slot));
        draft
            .entity
            .push(Attribute::Language, self.language.as_deref().unwrap_or(""));
        let key = key(keys[self.work_slot.index()], &draft.entity, &[]);
        if !keys.contains(&key) {
            let slot = Slot(record.drafts.len() as u32);
            record
                .links
                .push((slot, Relationship::RealizationOf.into(), self.work_slot));
            record.drafts.push(draft.into());
            keys.push(key);
        }
        key
    }
}
