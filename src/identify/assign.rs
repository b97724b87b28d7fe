//! Gives each entity the id that it had, if it had one, and else one that nothing has had.
//!
//! Each entry goes to the entity that it has the best claim to, so an IRI follows what it first
//! named. Where several go to one entity, one of them stays its id and the others point to it.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::Registry;
use super::claims::{Known, claims, short_key};
use super::likeness::LABEL_LENGTH;
use super::list::List;
use super::registry::{Changes, Entry, State};
use crate::collocate::{Assigner, Cluster, Removed};
use crate::model::Kind;
use crate::text::prose::shortened;
use crate::text::{Digest, opaque_id};

impl Assigner for Registry {
    fn assign(
        &mut self,
        mut clusters: Vec<Cluster>,
        removed: &Removed,
    ) -> HashMap<Digest, CompactString> {
        self.changes = Changes::default();
        self.changes.manifestations = self.live(Kind::Manifestation);
        drop_shared_numbers(&mut clusters);
        self.follow_renumbering(&clusters, removed);

        let known = self.entries.iter().map(|((kind, id), entry)| Known {
            kind: *kind,
            id,
            entry,
        });
        let known: Vec<Known<'_>> = known.collect();
        let heirs = heirs(&known, &clusters);
        let ids = self.ids(&known, &heirs, &clusters);
        self.retire(&heirs, &ids, removed);

        let present: HashSet<&str> = clusters
            .iter()
            .flat_map(|it| &it.records)
            .map(|id| &**id)
            .collect();
        for (cluster, id) in clusters.iter().zip(&ids) {
            let entry = self.entries.entry((cluster.kind, id.clone())).or_default();
            entry.update(cluster, &present);
        }
        clusters
            .iter()
            .map(|cluster| cluster.key)
            .zip(ids)
            .collect()
    }
}

/// A number that stands with several entities identifies none of them.
fn drop_shared_numbers(clusters: &mut [Cluster]) {
    let mut holders: HashMap<(Kind, Digest), usize> = HashMap::new();
    for cluster in &*clusters {
        for &number in &cluster.numbers {
            *holders.entry((cluster.kind, number)).or_default() += 1;
        }
    }
    for cluster in clusters {
        cluster
            .numbers
            .retain(|&number| holders[&(cluster.kind, number)] == 1);
    }
}

/// For each entry, the cluster that it has become.
fn heirs(known: &[Known<'_>], clusters: &[Cluster]) -> Vec<Option<usize>> {
    let mut heirs = vec![None; known.len()];
    let mut is_taken = vec![false; clusters.len()];
    for claim in claims(known, clusters) {
        // That two copies, or two records without numbers, are alike does not make them one.
        let never_merges = matches!(
            clusters[claim.cluster].kind,
            Kind::Manifestation | Kind::Item
        );
        if heirs[claim.entry].is_none() && !(never_merges && is_taken[claim.cluster]) {
            heirs[claim.entry] = Some(claim.cluster);
            is_taken[claim.cluster] = true;
        }
    }
    heirs
}

impl Registry {
    fn live(&self, kind: Kind) -> usize {
        let entries = self.entries.iter();
        entries
            .filter(|((own, _), entry)| *own == kind && entry.state == State::Live)
            .count()
    }

    /// After a merge, the id that was used most survives.
    fn ids(
        &self,
        known: &[Known<'_>],
        heirs: &[Option<usize>],
        clusters: &[Cluster],
    ) -> Vec<CompactString> {
        let weight = |known: &Known<'_>| (known.entry.state == State::Live, known.entry.uses);
        let mut survivors: Vec<Option<&Known<'_>>> = vec![None; clusters.len()];
        for (known, heir) in known.iter().zip(heirs) {
            if let Some(heir) = *heir
                && survivors[heir].is_none_or(|other| weight(known) > weight(other))
            {
                survivors[heir] = Some(known);
            }
        }
        let id = |(cluster, survivor): (&Cluster, Option<&Known<'_>>)| match survivor {
            _ if cluster.is_fixed => cluster.id.clone(),
            Some(survivor) => survivor.id.clone(),
            None => self.unused_id(cluster),
        };
        clusters.iter().zip(survivors).map(id).collect()
    }

    fn unused_id(&self, cluster: &Cluster) -> CompactString {
        let salted = (1..).map(|salt| opaque_id(cluster.key.and(Digest(salt))));
        let mut candidates = [cluster.id.clone()].into_iter().chain(salted);
        let is_free = |id: &CompactString| !self.entries.contains_key(&(cluster.kind, id.clone()));
        candidates.find(is_free).unwrap_or_default()
    }

    /// An entry that is replaced keeps its lists, so that it comes back if the merge is undone.
    fn retire(&mut self, heirs: &[Option<usize>], ids: &[CompactString], removed: &Removed) {
        for (((kind, id), entry), heir) in self.entries.iter_mut().zip(heirs) {
            let was_live = entry.state == State::Live;
            match heir.map(|cluster| &ids[cluster]) {
                Some(heir) if heir == id => {}
                Some(heir) => {
                    entry.state = State::Replaced(heir.clone());
                    self.changes.merged += usize::from(was_live);
                }
                None => {
                    let own = (*kind == Kind::Manifestation).then_some(&**id);
                    if was_live && own.is_some_and(|id| removed.whole.contains(id)) {
                        entry.state = State::Withdrawn;
                        self.changes.withdrawn += 1;
                    }
                    let mut records = entry.records.all().chain(entry.witnesses.all()).chain(own);
                    let is_private = records.any(|record| removed.private.contains(record));
                    drop(records);
                    if is_private {
                        entry.label.clear();
                    }
                }
            }
        }
    }
}

impl Entry {
    /// `present` has the records of this build.
    fn update(&mut self, cluster: &Cluster, present: &HashSet<&str>) {
        self.label = shortened(&cluster.label, LABEL_LENGTH).into();
        self.uses = cluster.size;

        let aliases = cluster.aliases.iter().map(|&key| short_key(key));
        let mut keys: Vec<CompactString> = aliases.collect();
        keys.sort_unstable();
        keys.dedup();
        let mut numbers: Vec<CompactString> =
            cluster.numbers.iter().map(|&it| short_key(it)).collect();
        numbers.sort_unstable();
        // A heading is known by its present key. With records to go by, a new key could be that of
        // another entity that has been merged into this one.
        let is_heading = cluster.records.is_empty();
        self.keys = self
            .keys
            .renewed(&keys, is_heading, |_| false)
            .and(&numbers);
        // A first record that is deleted may come back.
        self.records = self
            .records
            .renewed(&cluster.records, true, |record| !present.contains(record));

        // A manifestation whose id hides its 001 is known again by the id that the 001 alone gives.
        let bare = cluster
            .former_ids
            .first()
            .filter(|id| !cluster.id.ends_with(&***id));
        self.witnesses = List::new(cluster.witnesses.iter().chain(bare).map(|id| &**id), []);
    }
}
