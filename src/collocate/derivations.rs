//! Which expression a translation, revision, abridgement or arrangement comes from (FRBR 5.3.2).

use std::cmp::Reverse;
use std::io;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::expressions::{Mention, key};
use super::keys::Keys;
use super::records::{Record, Records};
use crate::map::{Draft, Evidence, Realization, Slot, Sort, Titles};
use crate::model::{Attribute, Kind, Relation, Relationship, title};
use crate::text::Digest;

/// An expression, as far as finding what it derives from needs it.
pub(super) struct Version {
    work_slot: Slot,
    derivation: Option<Relationship>,
    language: Option<CompactString>,
    /// With several languages, one of them is likely the original.
    is_multilingual: bool,
    /// What the record says that the work was first in.
    original: Option<CompactString>,
    /// Text, with no editor, illustrator or version of its own.
    is_plain: bool,
    /// Whether the record names a translator or an original title. A code alone may be a slip.
    is_attested: bool,
    /// A collection with no original title. Its pieces were translated, and not it.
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
    mut mentions: Vec<Mention>,
    records: &mut Records,
    keys: &mut Keys,
) -> io::Result<Vec<(Digest, Relationship, Digest)>> {
    let mut links = Vec::new();
    let mut implied = Vec::new();
    mentions.par_sort_by(|a, b| rank(a).cmp(&rank(b)));
    mentions.dedup_by_key(|mention| mention.key);
    for mentions in mentions.chunk_by(|a, b| a.work == b.work) {
        let original = mentions
            .iter()
            .find_map(|it| it.version.original.as_deref());
        let mut sources = HashMap::new();
        for mention @ Mention { version, .. } in mentions {
            let Some(how) = version.derivation else {
                continue;
            };
            let is_translation = how == Relationship::TranslationOf;
            let from = if is_translation {
                version.original.as_deref().or(original)
            } else {
                version.language()
            };
            let into = is_translation.then_some(version.language());
            match *sources
                .entry((from, into))
                .or_insert_with(|| source(mentions, from, into))
            {
                Source::One(key) => links.push((mention.key, how, key)),
                Source::None if version.implies_original(from) => implied.push(Implied {
                    record: mention.record,
                    work_slot: version.work_slot,
                    language: from.map(Into::into),
                    derived: mention.key,
                    how,
                }),
                Source::None | Source::Several => {}
            }
        }
    }
    for original in implied {
        let keys = &mut keys.of[original.record];
        let key = records.amend(original.record, |record| original.add(record, keys))?;
        links.push((original.derived, original.how, key));
    }
    Ok(links)
}

/// By work. Of those with one key, the one that says most comes first.
fn rank(
    Mention {
        work, key, version, ..
    }: &Mention,
) -> impl Ord {
    let original = version.original.as_deref();
    (
        work,
        key,
        Reverse((version.derivation, original, version.is_attested)),
    )
}

fn is_anthology(record: &Record<'_>, expression: Slot, work: &Draft) -> bool {
    let compiles = |&(from, relation, _): &(Slot, Relation, Slot)| {
        let is_compiler =
            matches!(relation, Relation::Role(role) if matches!(role.code(), "com" | "edc"));
        from <= expression && (is_compiler || relation == Relationship::HasPart.into())
    };
    let has_source = |titles: &Titles| titles.creator.is_some() || titles.given.is_some();
    work.titles().is_some_and(|titles| titles.is_compiled)
        || !work.titles().is_some_and(has_source) && record.links.iter().any(compiles)
}

/// `into` is the language of a translation, for which `from` may be unknown.
fn source(mentions: &[Mention], from: Option<&str>, into: Option<Option<&str>>) -> Source {
    let fits = |Mention { version, .. }: &&Mention| match into {
        _ if version.derivation.is_some() => false,
        Some(into) => version.language() != into && (from.is_none() || version.language() == from),
        None => version.language() == from,
    };
    let sources: Vec<&Mention> = mentions.iter().filter(fits).collect();
    let plain: Vec<&Mention> = sources
        .iter()
        .copied()
        .filter(|it| it.version.is_plain)
        .collect();
    match (&sources[..], &plain[..]) {
        ([source], _) | (_, [source]) => Source::One(source.key),
        ([], _) => Source::None,
        _ => Source::Several,
    }
}

impl Version {
    pub fn of(
        record: &Record<'_>,
        slot: Slot,
        realization: &Realization,
        has_realizers: bool,
    ) -> Self {
        let (entity, work) = (
            record.entity(slot),
            &record.drafts[realization.work.index()],
        );
        let is_derived = realization.derivation.is_some();
        let has_other_title = |titles: &Titles| {
            let given = titles.given.as_ref();
            given.is_some_and(|given| title::key(&given.title) != title::key(&titles.proper))
        };
        let is_retitled = is_derived && work.titles().is_some_and(has_other_title);
        let mut forms = entity.values(Attribute::Form);
        Self {
            work_slot: realization.work,
            derivation: realization.derivation,
            language: entity.first(Attribute::Language).map(Into::into),
            is_multilingual: entity.values(Attribute::Language).nth(1).is_some(),
            original: work
                .entity
                .first(Attribute::OriginalLanguage)
                .map(Into::into),
            is_plain: !has_realizers
                && forms.all(|form| form == "text" || form == "notated music")
                && entity
                    .first(Attribute::DistinguishingCharacteristic)
                    .is_none(),
            is_anthology: is_derived && is_anthology(record, slot, work),
            is_attested: record.sort == Sort::Bibliographic && (has_realizers || is_retitled),
        }
    }

    fn language(&self) -> Option<&str> {
        self.language.as_deref()
    }

    /// A revised edition does not say how many went before it, and a revision of each is another.
    fn implies_original(&self, language: Option<&str>) -> bool {
        match (self.derivation, language) {
            _ if self.is_anthology => false,
            (Some(Relationship::TranslationOf), None) => self.is_attested && !self.is_multilingual,
            (Some(Relationship::TranslationOf), _) => language != self.language(),
            (how, _) => how != Some(Relationship::RevisionOf),
        }
    }
}

impl Implied {
    /// Its key is the one that a plain edition of the original would have, should one arrive.
    fn add(&self, record: &mut Record<'_>, keys: &mut Vec<Digest>) -> Digest {
        let mut draft = Draft::new(Kind::Expression, Evidence::realization(self.work_slot));
        draft
            .entity
            .push(Attribute::Language, self.language.as_deref().unwrap_or(""));
        let key = key(keys[self.work_slot.index()], &draft.entity, &[]);
        if !keys.contains(&key) {
            let slot = record.add(draft);
            record
                .links
                .push((slot, Relationship::RealizationOf.into(), self.work_slot));
            keys.push(key);
        }
        key
    }
}
