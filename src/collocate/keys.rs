//! The key of every draft. Drafts with one key become one entity.

use std::io;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::records::{Record, Records};
use crate::map::{Evidence, Slot};
use crate::model::{Catalogue, EntityId, Kind};
use crate::text::Digest;

pub(super) struct Keys {
    /// By record and slot.
    pub of: Vec<Vec<Digest>>,
    /// For a key, the others that it has taken the place of. The registry knows entities by them.
    pub aliases: HashMap<Digest, Vec<Digest>>,
    /// For a key, those that an older registry may have in its place. Unlike aliases, they may be
    /// other entities' too, so they are looked up and never stored.
    pub former: HashMap<Digest, Vec<Digest>>,
    /// The keys that lead to an entity of an entity file.
    pub declared: HashMap<Digest, EntityId>,
}

impl Keys {
    /// Keys that no two drafts share. They do not change when a field of another kind is added.
    pub fn local(records: &Records) -> io::Result<Self> {
        let of = records.gather(records.all(), |record, keys| keys.push(local(&record)))?;
        Ok(Self {
            of,
            aliases: HashMap::new(),
            former: HashMap::new(),
            declared: HashMap::new(),
        })
    }

    pub fn get(&self, record: usize, slot: Slot) -> Digest {
        self.of[record][slot.index()]
    }

    pub fn set(&mut self, record: usize, slot: Slot, key: Digest) {
        self.of[record][slot.index()] = key;
    }

    pub fn add_alias(&mut self, key: Digest, alias: Digest) {
        if alias != key {
            self.aliases.entry(key).or_default().push(alias);
        }
    }

    /// Entities of entity files are never merged with each other, so a key that two of them have
    /// leads to neither.
    pub fn declare(&mut self, claims: impl IntoIterator<Item = (Digest, EntityId)>) {
        let mut holders = HashMap::new();
        for (key, handle) in claims {
            holders
                .entry(key)
                .or_insert(Some(handle))
                .take_if(|known| *known != handle);
        }
        self.declared.extend(
            holders
                .into_iter()
                .filter_map(|(key, handle)| Some((key, handle?))),
        );
    }

    /// The id of a key's entity, unless the registry has another for it.
    pub fn natural_id(
        &self,
        key: Digest,
        kind: Kind,
        record: &Record<'_>,
        catalogue: &Catalogue,
    ) -> CompactString {
        match self.declared.get(&key) {
            Some(&handle) => catalogue.entity(handle).id.clone(),
            None => natural_id(key, kind, record),
        }
    }
}

fn local(record: &Record<'_>) -> Vec<Digest> {
    let digest = record.identity.digest(record.sort);
    let mut seen = HashMap::new();
    let keys = record.drafts.iter().map(|draft| {
        let text = match &draft.evidence {
            Evidence::Heading => return digest,
            Evidence::Local(text) => &**text,
            _ => "",
        };
        let own = Digest::of([draft.entity.kind.key(), text]);
        let count = seen.entry(own).and_modify(|count| *count += 1).or_insert(0);
        digest.and(own).and(Digest(*count))
    });
    keys.collect()
}

/// As [`Keys::natural_id`], for a key that no entity file has.
pub(super) fn natural_id(key: Digest, kind: Kind, record: &Record<'_>) -> CompactString {
    match kind {
        Kind::Manifestation => record.id(),
        _ => crate::text::opaque_id(key),
    }
}
