//! What a registry needs to know an entity again.

use std::io;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::headings::identifiers;
use super::keys::Keys;
use super::records::{Record, Records};
use crate::map::{
    Draft, EXPRESSION, Evidence, RecordIdentity, Slot, Sort, Standing, WORK, numbered_id,
};
use crate::model::{Attribute, Catalogue, Kind};
use crate::text::Digest;

/// How many of the records that mention an entity are kept, to know it again after a correction.
const WITNESSES: usize = 3;

/// Gives entities the ids that they had when they were last published.
pub(crate) trait Assigner: Send {
    /// Returns the id for each key whose entity is not to have its natural one.
    fn assign(
        &mut self,
        clusters: Clusters<'_>,
        removed: Removed,
    ) -> io::Result<HashMap<Digest, CompactString>>;
}

/// The ids of the records that leave something out on purpose.
#[derive(Default)]
pub(crate) struct Removed {
    /// Those that are deleted or suppressed.
    pub whole: HashSet<CompactString>,
    /// Those that are suppressed or have fields withheld. What goes with them leaves no label.
    pub private: HashSet<CompactString>,
}

/// An entity that records describe, before it has its id.
pub(crate) struct Cluster {
    pub key: Digest,
    pub kind: Kind,
    /// The id that it gets if it is new.
    pub id: CompactString,
    /// Whether a record's number or an entity file has settled that id.
    pub is_fixed: bool,
    pub label: String,
    /// Every key that its headings or titles give.
    pub aliases: SmallVec<[Digest; 1]>,
    /// As in [`Keys::former`].
    pub former_keys: Box<[Digest]>,
    /// A digest of each of its authority numbers, which also gives the id of that identifier.
    pub numbers: SmallVec<[Digest; 1]>,
    /// The ids that its record would have had under the other numbers that it gives for itself.
    pub former_ids: Vec<CompactString>,
    /// The records whose own work, expression or heading it is.
    pub records: SmallVec<[CompactString; 1]>,
    /// Some of those that only mention it.
    pub witnesses: SmallVec<[CompactString; 1]>,
    pub size: usize,
}

/// Makes the clusters of a few kinds at a time, since all of them would take too much memory.
pub(crate) struct Clusters<'a> {
    records: &'a Records,
    keys: &'a Keys,
    catalogue: &'a Catalogue,
    /// The ids that some records go by in place of their own.
    pub renamed: HashMap<CompactString, CompactString>,
}

impl<'a> Clusters<'a> {
    pub(super) fn new(records: &'a Records, keys: &'a Keys, catalogue: &'a Catalogue) -> Self {
        Self {
            records,
            keys,
            catalogue,
            renamed: HashMap::new(),
        }
    }

    /// Those of each kind, in the order of their first drafts.
    pub fn of_kinds(&self, kinds: &[Kind]) -> io::Result<Vec<Vec<Cluster>>> {
        let mut all: Vec<Vec<Cluster>> = kinds.iter().map(|_| Vec::new()).collect();
        let mut places = vec![HashMap::new(); kinds.len()];
        let add = |record: Record<'_>| {
            let id = self.id(&record);
            for (slot, draft) in record.slots() {
                let which = kinds.iter().position(|&kind| kind == draft.entity.kind);
                let is_stand_in = matches!(draft.evidence, Evidence::Record(_));
                let Some(which) = which.filter(|_| !is_stand_in) else {
                    continue;
                };
                let (key, clusters) = (self.keys.get(record.at, slot), &mut all[which]);
                let at = *places[which].entry(key).or_insert_with(|| {
                    clusters.push(Cluster::new(key, draft, &record, self.keys, self.catalogue));
                    clusters.len() - 1
                });
                clusters[at].add(draft, &id, is_own(&record, slot));
            }
        };
        let records = self.records;
        records.pass(records.all(), |record, found| found.push(record), add)?;
        Ok(all)
    }

    /// The ids that are among the `records` of some cluster.
    pub fn records(&self) -> io::Result<HashSet<CompactString>> {
        let ids = self.records.gather(self.records.all(), |record, ids| {
            if record.slots().any(|(slot, _)| is_own(&record, slot)) {
                ids.push(self.id(&record));
            }
        })?;
        Ok(ids.into_iter().collect())
    }

    fn id(&self, record: &Record<'_>) -> CompactString {
        let own = record.id();
        self.renamed.get(&own).cloned().unwrap_or(own)
    }
}

/// Whether the record is about a draft's entity, and does not just mention it.
fn is_own(record: &Record<'_>, slot: Slot) -> bool {
    if record.sort != Sort::Bibliographic {
        return matches!(record.drafts[slot.index()].evidence, Evidence::Authority(_));
    }
    let titles = record.drafts[WORK.index()].titles();
    let is_single = titles.is_none_or(|titles| titles.standing == Standing::Own);
    is_single && [WORK, EXPRESSION].contains(&slot)
}

impl Cluster {
    fn new(
        key: Digest,
        draft: &Draft,
        record: &Record<'_>,
        keys: &Keys,
        catalogue: &Catalogue,
    ) -> Self {
        let kind = draft.entity.kind;
        let mut cluster = Self {
            key,
            kind,
            id: keys.natural_id(key, kind, record, catalogue),
            is_fixed: keys.declared.contains_key(&key),
            label: label(record, draft),
            aliases: keys
                .aliases
                .get(&key)
                .into_iter()
                .flatten()
                .copied()
                .chain([key])
                .collect(),
            former_keys: keys.former.get(&key).cloned().unwrap_or_default().into(),
            numbers: SmallVec::new(),
            former_ids: Vec::new(),
            records: SmallVec::new(),
            witnesses: SmallVec::new(),
            size: 0,
        };
        match (kind, &record.identity, &draft.evidence) {
            (Kind::Manifestation, RecordIdentity::Number { number, .. }, _) => {
                cluster.is_fixed = true;
                cluster.aliases.clear();
                cluster.former_ids.push(numbered_id("", number));
                for other in draft.entity.values(Attribute::OtherRecordId) {
                    let named = other
                        .strip_prefix('(')
                        .and_then(|rest| rest.split_once(')'));
                    let (agency, number) = named.unwrap_or(("", other));
                    cluster.former_ids.push(numbered_id(agency, number.trim()));
                }
            }
            (Kind::Manifestation, ..) => cluster.aliases.clear(),
            // A copy stays the same when its record's agency changes.
            (Kind::Item, RecordIdentity::Number { number, .. }, Evidence::Local(text)) => {
                cluster.aliases.push(Digest::of([number, text]));
            }
            _ => {}
        }
        if kind == Kind::Manifestation && !cluster.is_fixed {
            use Attribute::{Date, Isbn, Publisher, Title};
            // A record with no number is known again by any two of these.
            for pair in [
                [Title, Isbn],
                [Title, Date],
                [Title, Publisher],
                [Isbn, Date],
            ] {
                if let [Some(a), Some(b)] = pair.map(|attribute| draft.entity.first(attribute)) {
                    cluster.aliases.push(Digest::of([a, b]));
                }
            }
        }
        cluster
    }

    fn add(&mut self, draft: &Draft, record: &CompactString, is_own: bool) {
        self.size += 1;
        for number in identifiers(draft) {
            let number = Digest::of([Kind::Identifier.key(), number]);
            if !self.numbers.contains(&number) {
                self.numbers.push(number);
            }
        }
        let has_room = self.kind != Kind::Manifestation && self.witnesses.len() < WITNESSES;
        if is_own {
            self.records.push(record.clone());
        } else if has_room && !self.witnesses.contains(record) {
            self.witnesses.push(record.clone());
        }
    }
}

fn label(record: &Record<'_>, draft: &Draft) -> String {
    let entity = &draft.entity;
    match (
        &draft.evidence,
        entity
            .first(Attribute::Label)
            .or(entity.first(entity.kind.naming_attribute())),
    ) {
        (_, Some(label)) => label.into(),
        (Evidence::Realization(realization), _) => {
            label(record, &record.drafts[realization.work.index()])
        }
        _ => entity.first(Attribute::Location).unwrap_or("").into(),
    }
}
