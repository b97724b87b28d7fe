//! Gives each entity the id that it had, if it had one, and else one that nothing has had.

use std::cmp::Reverse;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;
use smallvec::SmallVec;

use super::Registry;
use super::registry::{Changes, Entry, State};
use crate::collocate::{Assigner, Cluster};
use crate::model::Kind;
use crate::model::title::words;
use crate::text::prose::shortened;
use crate::text::{Digest, opaque_id};

/// How alike two labels in one record must be for one to be a correction of the other.
const LIKENESS: f64 = 0.75;

/// How strongly an entry is a cluster. The members are in order of weight.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Claim {
    is_fixed: bool,
    shared_records: usize,
    has_key: bool,
    /// In percent.
    likeness: u8,
}

type Index<'a> = HashMap<(Kind, &'a str), SmallVec<[u32; 2]>>;

impl Assigner for Registry {
    fn assign(
        &mut self,
        clusters: Vec<Cluster>,
        deleted: &HashSet<CompactString>,
    ) -> HashMap<Digest, CompactString> {
        let keys: Vec<CompactString> = clusters.par_iter().map(Cluster::keys).collect();
        let known: Vec<_> = self.entries.iter().collect();
        let claims = claims(&known, &clusters, &keys);

        // The best claim stands. So after a split the larger part keeps the id, and after a merge
        // the larger part's id survives.
        let (mut heirs, mut ids) = (vec![None; known.len()], vec![None; clusters.len()]);
        for &(entry, cluster) in &claims {
            let id = &known[entry].0.1;
            if heirs[entry].is_none()
                && ids[cluster].is_none()
                && (!clusters[cluster].is_fixed || clusters[cluster].id == *id)
            {
                (heirs[entry], ids[cluster]) = (Some(cluster), Some(id.clone()));
            }
        }
        let mut has_passed_on = vec![false; clusters.len()];
        heirs
            .iter()
            .flatten()
            .for_each(|&cluster| has_passed_on[cluster] = true);
        for &(entry, cluster) in &claims {
            // That two records without numbers are alike does not make them one.
            if clusters[cluster].kind != Kind::Manifestation || !has_passed_on[cluster] {
                heirs[entry].get_or_insert(cluster);
            }
        }
        let ids: Vec<CompactString> = ids
            .into_iter()
            .zip(&clusters)
            .map(|(id, cluster)| id.unwrap_or_else(|| self.unused_id(cluster)))
            .collect();

        self.changes = Changes::default();
        for (((kind, id), entry), heir) in self
            .entries
            .iter_mut()
            .zip(heirs)
            .filter(|((_, entry), _)| entry.state == State::Live)
        {
            let is_manifestation = *kind == Kind::Manifestation;
            self.changes.manifestations += usize::from(is_manifestation);
            match heir.map(|cluster| &ids[cluster]) {
                Some(heir) if heir != id => {
                    *entry = Entry {
                        state: State::Replaced(heir.clone()),
                        label: entry.label.clone(),
                        ..Entry::default()
                    };
                    self.changes.merged += 1;
                }
                None if is_manifestation && deleted.contains(id) => {
                    entry.state = State::Withdrawn;
                    self.changes.withdrawn += 1;
                }
                _ => {}
            }
        }
        for ((cluster, keys), id) in clusters.iter().zip(keys).zip(&ids) {
            let entry = self.entries.entry((cluster.kind, id.clone())).or_default();
            (entry.label, entry.uses, entry.keys) =
                (shortened(&cluster.label, 80).into(), cluster.size, keys);
            (entry.records, entry.witnesses) = (
                cluster.records.join(" ").into(),
                cluster.witnesses.join(" ").into(),
            );
        }
        clusters
            .iter()
            .map(|cluster| cluster.key)
            .zip(ids)
            .collect()
    }
}

impl Registry {
    fn unused_id(&self, cluster: &Cluster) -> CompactString {
        let salted = (1..).map(|salt| opaque_id(cluster.key.and(Digest(salt))));
        let is_free = |id: &CompactString| {
            cluster.is_fixed || !self.entries.contains_key(&(cluster.kind, id.clone()))
        };
        [cluster.id.clone()]
            .into_iter()
            .chain(salted)
            .find(is_free)
            .unwrap_or_default()
    }
}

impl Cluster {
    fn keys(&self) -> CompactString {
        let mut keys: Vec<CompactString> = self
            .aliases
            .iter()
            .map(|&key| opaque_id(key)[..12].into())
            .collect();
        keys.sort_unstable();
        keys.dedup();
        keys.join(" ").into()
    }
}

/// Each entry with each cluster that it could be, the best claim first.
fn claims(
    known: &[(&(Kind, CompactString), &Entry)],
    clusters: &[Cluster],
    keys: &[CompactString],
) -> Vec<(usize, usize)> {
    let [mut by_id, mut by_key, mut by_record, mut by_witness] =
        std::array::from_fn(|_| Index::new());
    // An IRI that has been redirected stays so.
    for (at, ((kind, id), entry)) in (0..)
        .zip(known)
        .filter(|(_, (_, entry))| !matches!(entry.state, State::Replaced(_)))
    {
        by_id.entry((*kind, &**id)).or_default().push(at);
        // A record's number may be used again for something else.
        let lists = [
            (&mut by_key, &entry.keys),
            (&mut by_record, &entry.records),
            (&mut by_witness, &entry.witnesses),
        ];
        for (index, list) in lists
            .into_iter()
            .take(if entry.state == State::Live { 3 } else { 1 })
        {
            list.split_terminator(' ')
                .for_each(|member| index.entry((*kind, member)).or_default().push(at));
        }
    }
    let found: Vec<HashMap<u32, Claim>> = (clusters.par_iter().zip(keys))
        .map(|(cluster, keys)| {
            let mut claims: HashMap<u32, Claim> = HashMap::new();
            let having = |index: &Index<'_>, member| {
                index
                    .get(&(cluster.kind, member))
                    .cloned()
                    .unwrap_or_default()
            };
            for at in having(&by_id, &cluster.id)
                .into_iter()
                .filter(|_| cluster.is_fixed || cluster.kind == Kind::Manifestation)
            {
                claims.entry(at).or_default().is_fixed = true;
            }
            for at in keys
                .split_terminator(' ')
                .flat_map(|key| having(&by_key, key))
            {
                claims.entry(at).or_default().has_key = true;
            }
            for at in cluster
                .records
                .iter()
                .flat_map(|record| having(&by_record, record))
            {
                claims.entry(at).or_default().shared_records += 1;
            }
            claims
        })
        .collect();

    // What is left on both sides may be one heading before and after a correction.
    let claimed: HashSet<u32> = found
        .iter()
        .flat_map(|claims| claims.keys().copied())
        .collect();
    let mut claims: Vec<_> = (found.into_par_iter().zip(clusters).enumerate())
        .flat_map_iter(|(place, (mut claims, cluster))| {
            let records = cluster.witnesses.iter().chain(&cluster.records);
            let near = records.flat_map(|record| {
                [&by_witness, &by_record].map(|index| index.get(&(cluster.kind, &**record)))
            });
            for &at in near.flatten().flatten().filter(|at| !claimed.contains(*at)) {
                let likeness =
                    likeness(&known[at as usize].1.label, &shortened(&cluster.label, 80));
                if likeness >= LIKENESS {
                    claims.entry(at).or_default().likeness = (likeness * 100.0) as u8;
                }
            }
            claims.into_iter().map(move |(at, claim)| {
                let entry = known[at as usize].1;
                (
                    Reverse((
                        claim.is_fixed,
                        entry.state == State::Live,
                        claim,
                        cluster.size,
                        entry.uses,
                    )),
                    at as usize,
                    cluster.key,
                    place,
                )
            })
        })
        .collect();
    claims.par_sort_unstable();
    claims
        .into_iter()
        .map(|(_, entry, _, cluster)| (entry, cluster))
        .collect()
}

/// A label that has only gained dates or a qualifier is as good as the same.
fn likeness(a: &str, b: &str) -> f64 {
    let (a, b) = (words(a), words(b));
    let is_dated = |long: &str, short: &str| {
        long.strip_prefix(short)
            .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit() || b == b' '))
    };
    let edits = strsim::osa_distance(&a, &b) as f64
        / a.chars().count().max(b.chars().count()).max(1) as f64;
    if is_dated(&a, &b) || is_dated(&b, &a) {
        (1.0 - edits).max(0.9)
    } else {
        1.0 - edits
    }
}
