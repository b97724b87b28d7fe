//! The evidence that an entry of the registry is an entity of this build.

use std::cmp::Reverse;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::entry::{Entries, Entry, State};
use super::likeness::of_correction;
use crate::collocate::Cluster;
use crate::model::Kind;
use crate::text::{Digest, opaque_id};

/// How many characters of a key's id the registry keeps.
const KEY_LENGTH: usize = 12;

/// An entry with its id.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub id: &'a CompactString,
    pub entry: &'a Entry,
}

impl<'a> Known<'a> {
    pub fn all(entries: &'a Entries) -> Vec<Self> {
        entries
            .iter()
            .map(|(id, entry)| Self { id, entry })
            .collect()
    }
}

/// The members are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    has_id: bool,
    /// One point for a key and one for a record that the entry had when it was first published.
    origin: u8,
    shared_records: usize,
    has_natural_id: bool,
    shared_keys: usize,
    has_number: bool,
    /// In percent.
    likeness: u8,
}

/// Claims sort with the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim {
    evidence: Reverse<Evidence>,
    cluster_size: Reverse<usize>,
    /// Settles ties whatever the order of the input.
    cluster_key: Digest,
    pub entry: usize,
    pub cluster: usize,
}

#[derive(Clone, Copy)]
struct Holder {
    entry: u32,
    /// Whether the entry had this when it was first published.
    is_first: bool,
}

#[derive(Default)]
struct Lookup<'a>(HashMap<&'a str, SmallVec<[Holder; 2]>>);

impl<'a> Lookup<'a> {
    fn add(&mut self, members: impl IntoIterator<Item = &'a str>, holder: Holder) {
        for member in members {
            self.0.entry(member).or_default().push(holder);
        }
    }

    fn get(&self, member: &str) -> &[Holder] {
        self.0.get(member).map_or(&[], |holders| holders)
    }
}

#[derive(Default)]
struct Index<'a> {
    known: &'a [Known<'a>],
    by_id: Lookup<'a>,
    by_key: Lookup<'a>,
    by_record: Lookup<'a>,
    /// Every record that had to do with the entry.
    by_witness: Lookup<'a>,
}

pub(super) fn short_key(key: Digest) -> CompactString {
    opaque_id(key)[..KEY_LENGTH].into()
}

/// Each entry with each cluster that it could be, the best claim first. All are of one kind.
pub(super) fn claims(
    known: &[Known<'_>],
    clusters: &[Cluster],
    identifiers: &HashSet<CompactString>,
) -> Vec<Claim> {
    if known.is_empty() {
        return Vec::new();
    }
    let index = Index::new(known);
    let direct = clusters
        .par_iter()
        .enumerate()
        .flat_map_iter(|(at, cluster)| {
            index
                .direct(cluster)
                .into_iter()
                .map(move |found| Claim::new(found, at, cluster))
        });
    let mut claims: Vec<Claim> = direct.collect();

    // What is left may be one heading before and after a correction.
    let claimed: HashSet<usize> = claims.iter().map(|claim| claim.entry).collect();
    let known_clusters: HashSet<usize> = claims.iter().map(|claim| claim.cluster).collect();
    claims.par_extend(
        clusters
            .par_iter()
            .enumerate()
            .flat_map_iter(|(at, cluster)| {
                let found = index.corrected(
                    cluster,
                    &claimed,
                    !known_clusters.contains(&at)
                        && index.has_unplaced_number(cluster, identifiers),
                );
                found
                    .into_iter()
                    .map(move |found| Claim::new(found, at, cluster))
            }),
    );
    if clusters.first().is_some_and(|it| it.kind == Kind::Person) {
        claims.extend(duplicates(known, clusters, &claims));
    }
    claims.par_sort_unstable();
    claims
}

/// A person who was published twice under one name with dates, and is now one. The few records that
/// an entry lists may not show it.
fn duplicates(known: &[Known<'_>], clusters: &[Cluster], claims: &[Claim]) -> Vec<Claim> {
    let claimed: HashSet<usize> = claims.iter().map(|claim| claim.entry).collect();
    let mut bearers: HashMap<&str, Option<usize>> = HashMap::new();
    for (at, cluster) in clusters.iter().enumerate() {
        if cluster.label.contains(|c: char| c.is_ascii_digit()) {
            let only = bearers.entry(&*cluster.label).or_insert(Some(at));
            only.take_if(|first| *first != at);
        }
    }
    let mut found = Vec::new();
    for (place, Known { entry, .. }) in known.iter().enumerate() {
        if entry.state == State::Live
            && !claimed.contains(&place)
            && let Some(&Some(at)) = bearers.get(&*entry.label)
        {
            let evidence = (place as u32, Evidence::default());
            found.push(Claim::new(evidence, at, &clusters[at]));
        }
    }
    found
}

impl Claim {
    fn new((entry, evidence): (u32, Evidence), at: usize, cluster: &Cluster) -> Self {
        Self {
            evidence: Reverse(evidence),
            cluster_size: Reverse(cluster.size),
            cluster_key: cluster.key,
            entry: entry as usize,
            cluster: at,
        }
    }
}

impl<'a> Index<'a> {
    fn new(known: &'a [Known<'a>]) -> Self {
        let mut index = Self {
            known,
            ..Self::default()
        };
        for (at, &Known { id, entry }) in (0..).zip(known) {
            let first = Holder {
                entry: at,
                is_first: true,
            };
            let later = Holder {
                entry: at,
                is_first: false,
            };
            index.by_id.add([&**id], first);
            index.by_key.add(entry.keys.first(), first);
            index.by_key.add(entry.keys.later(), later);
            if matches!(entry.state, State::Replaced(_)) && entry.keys.all().next().is_none() {
                // With no keys kept, the one that it started with is still in its id.
                index.by_key.add(id.get(..KEY_LENGTH), first);
            }
            // The number of a record that is gone may be used again for something else.
            if entry.state != State::Withdrawn {
                index.by_record.add(entry.records.first(), first);
                index.by_record.add(entry.records.later(), later);
            }
            index
                .by_witness
                .add(entry.witnesses.all().chain(entry.records.all()), later);
        }
        index
    }

    /// The entries that have the cluster's id, or one of its keys, records or authority numbers.
    fn direct(&self, cluster: &Cluster) -> HashMap<u32, Evidence> {
        let kind = cluster.kind;
        let mut found: HashMap<u32, Evidence> = HashMap::new();
        for &key in cluster.aliases.iter().chain(&cluster.former_keys) {
            for holder in self.by_key.get(&short_key(key)) {
                let evidence = found.entry(holder.entry).or_default();
                evidence.shared_keys += 1;
                evidence.origin |= u8::from(holder.is_first);
            }
        }
        let mut founded = HashSet::new();
        for record in &cluster.records {
            for holder in self.by_record.get(record) {
                let evidence = found.entry(holder.entry).or_default();
                evidence.shared_records += 1;
                evidence.origin += u8::from(holder.is_first && founded.insert(holder.entry));
            }
        }
        for &number in &cluster.numbers {
            for holder in self.by_key.get(&short_key(number)) {
                found.entry(holder.entry).or_default().has_number = true;
            }
        }
        for holder in self.by_id.get(&cluster.id) {
            if cluster.is_fixed || kind == Kind::Manifestation {
                found.entry(holder.entry).or_default().has_id = true;
            } else if let Some(evidence) = found.get_mut(&holder.entry) {
                evidence.has_natural_id = true;
            }
        }
        found
    }

    /// The unclaimed entries that the cluster's records used to have in its place.
    fn corrected(
        &self,
        cluster: &Cluster,
        claimed: &HashSet<usize>,
        is_renamed: bool,
    ) -> HashMap<u32, Evidence> {
        let mut near = Vec::new();
        for record in cluster.witnesses.iter().chain(&cluster.records) {
            let holders = self.by_witness.get(record).iter();
            near.extend(
                holders
                    .map(|it| it.entry)
                    .filter(|&at| !claimed.contains(&(at as usize))),
            );
        }
        near.sort_unstable();
        near.dedup();
        let entry = |at: u32| self.known[at as usize].entry;
        near.retain(|&at| !matches!(entry(at).state, State::Replaced(_)));

        let mut found = HashMap::new();
        for &at in &near {
            if let Some(likeness) = of_correction(&entry(at).label, &cluster.label) {
                found.insert(
                    at,
                    Evidence {
                        likeness,
                        ..Evidence::default()
                    },
                );
            }
        }
        near.retain(|&at| entry(at).state == State::Live);
        if let [only] = near[..]
            && is_renamed
        {
            found.entry(only).or_default().has_number = true;
        }
        found
    }

    /// A registry that has no numbers among its keys still lists each number as an identifier.
    fn has_unplaced_number(&self, cluster: &Cluster, identifiers: &HashSet<CompactString>) -> bool {
        cluster.numbers.iter().any(|&number| {
            identifiers.contains(&opaque_id(number))
                && self.by_key.get(&short_key(number)).is_empty()
        })
    }
}
