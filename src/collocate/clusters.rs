//! What a registry needs to know an entity again.

use std::collections::BTreeMap;
use std::io;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::headings::identifiers;
use super::keys::Keys;
use crate::map::{
    Description, Draft, EXPRESSION, Evidence, RecordIdentity, Sort, Standing, WORK, numbered_id,
    record_id,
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

/// Makes the clusters of one kind at a time, since all of them would take as much memory as the
/// records do.
pub(crate) struct Clusters<'a> {
    descriptions: &'a [Description],
    keys: &'a Keys,
    catalogue: &'a Catalogue,
    /// The id of each record.
    ids: Vec<CompactString>,
    kinds: BTreeMap<Kind, Members>,
}

/// The drafts of the clusters of one kind.
#[derive(Default)]
struct Members {
    clusters: u32,
    drafts: Vec<Member>,
}

struct Member {
    record: u32,
    slot: u32,
    cluster: u32,
}

impl<'a> Clusters<'a> {
    pub(super) fn new(
        descriptions: &'a [Description],
        keys: &'a Keys,
        catalogue: &'a Catalogue,
    ) -> Self {
        let mut kinds: BTreeMap<Kind, Members> = BTreeMap::new();
        let mut places = HashMap::new();
        for (record, (description, own_keys)) in (0..).zip(descriptions.iter().zip(&keys.of)) {
            for (slot, (draft, &key)) in (0..).zip(description.drafts.iter().zip(own_keys)) {
                if matches!(draft.evidence, Evidence::Record(_)) {
                    continue;
                }
                let (kind, cluster) = *places.entry(key).or_insert_with(|| {
                    let members = kinds.entry(draft.entity.kind).or_default();
                    members.clusters += 1;
                    (draft.entity.kind, members.clusters - 1)
                });
                let member = Member {
                    record,
                    slot,
                    cluster,
                };
                kinds.entry(kind).or_default().drafts.push(member);
            }
        }
        Self {
            descriptions,
            keys,
            catalogue,
            ids: descriptions.iter().map(record_id).collect(),
            kinds,
        }
    }

    pub fn of_kind(&self, kind: Kind) -> Vec<Cluster> {
        let Some(members) = self.kinds.get(&kind) else {
            return Vec::new();
        };
        let mut clusters: Vec<Cluster> = Vec::with_capacity(members.clusters as usize);
        for member in &members.drafts {
            let [record, slot, at] =
                [member.record, member.slot, member.cluster].map(|it| it as usize);
            let description = &self.descriptions[record];
            let draft = &description.drafts[slot];
            if at == clusters.len() {
                let key = self.keys.of[record][slot];
                clusters.push(Cluster::new(
                    key,
                    draft,
                    description,
                    self.keys,
                    self.catalogue,
                ));
            }
            clusters[at].add(draft, &self.ids[record], is_own(description, slot));
        }
        clusters
    }

    /// Calls these records by other ids from now on.
    pub fn rename_records(&mut self, new_ids: &HashMap<CompactString, CompactString>) {
        for id in &mut self.ids {
            if let Some(new) = new_ids.get(id) {
                id.clone_from(new);
            }
        }
    }

    /// The ids that are among the `records` of some cluster.
    pub fn records(&self) -> HashSet<&str> {
        let mut records = HashSet::new();
        for (description, id) in self.descriptions.iter().zip(&self.ids) {
            if (0..description.drafts.len()).any(|slot| is_own(description, slot)) {
                records.insert(&**id);
            }
        }
        records
    }
}

/// Whether the record is about a draft's entity, and does not just mention it.
fn is_own(description: &Description, slot: usize) -> bool {
    if description.sort != Sort::Bibliographic {
        return matches!(description.drafts[slot].evidence, Evidence::Authority(_));
    }
    let titles = description.drafts[WORK.index()].titles();
    let is_single = titles.is_none_or(|titles| titles.standing == Standing::Own);
    is_single && [WORK.index(), EXPRESSION.index()].contains(&slot)
}

impl Cluster {
    fn new(
        key: Digest,
        draft: &Draft,
        description: &Description,
        keys: &Keys,
        catalogue: &Catalogue,
    ) -> Self {
        let kind = draft.entity.kind;
        let mut cluster = Self {
            key,
            kind,
            id: keys.natural_id(key, kind, description, catalogue),
            is_fixed: keys.declared.contains_key(&key),
            label: label(description, draft),
            aliases: keys
                .aliases
                .get(&key)
                .into_iter()
                .flatten()
                .copied()
                .chain([key])
                .collect(),
            numbers: SmallVec::new(),
            former_ids: Vec::new(),
            records: SmallVec::new(),
            witnesses: SmallVec::new(),
            size: 0,
        };
        match (kind, &description.identity, &draft.evidence) {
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

fn label(description: &Description, draft: &Draft) -> String {
    let entity = &draft.entity;
    match (
        &draft.evidence,
        entity
            .first(Attribute::Label)
            .or(entity.first(entity.kind.naming_attribute())),
    ) {
        (_, Some(label)) => label.into(),
        (Evidence::Realization(realization), _) => {
            label(description, &description.drafts[realization.work.index()])
        }
        _ => entity.first(Attribute::Location).unwrap_or("").into(),
    }
}
