//! Gives each entity the id that it had, if it had one, and else one that nothing has had.
//!
//! Each entry goes to the entity that it has the best claim to, so an IRI follows what it first
//! named. Where several go to one entity, one of them stays its id and the others point to it.

use std::io;

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::Registry;
use super::claims::{Known, claims, short_key};
use super::entry::{Entries, Entry, State};
use super::likeness::LABEL_LENGTH;
use super::lines::{Arrival, Writer};
use super::list::List;
use super::registry::Changes;
use super::renumber::Moves;
use crate::collocate::{Assigner, Cluster, Clusters, Removed};
use crate::model::Kind;
use crate::text::prose::shortened;
use crate::text::{Digest, opaque_id};

impl Assigner for Registry {
    fn assign(
        &mut self,
        mut clusters: Clusters<'_>,
        mut removed: Removed,
    ) -> io::Result<HashMap<Digest, CompactString>> {
        let moves = follow_records(
            &self.entries(Kind::Manifestation)?,
            &mut clusters,
            &mut removed,
        )?;
        let identifiers = self.stream(Kind::Identifier).map(|it| Ok(it?.0));
        let assignment = Assignment {
            moves,
            identifiers: identifiers.collect::<io::Result<_>>()?,
            present: match self.is_empty() {
                true => HashSet::new(),
                false => clusters.records()?,
            },
            removed: &removed,
        };
        self.changes = Changes::default();
        let mut ids = HashMap::new();
        // Each of the two has about half of the entities.
        let (main, others): (Vec<Kind>, _) = Kind::ALL
            .iter()
            .partition(|kind| matches!(kind, Kind::Work | Kind::Expression | Kind::Manifestation));
        for kinds in [main, others] {
            for (&kind, clusters) in kinds.iter().zip(clusters.of_kinds(&kinds)?) {
                let (entries, mut writer) = (self.entries(kind)?, self.writer(kind));
                ids.extend(assignment.of_kind(
                    clusters,
                    entries,
                    &mut writer,
                    &mut self.changes,
                )?);
                self.store(writer);
            }
        }
        Ok(ids)
    }
}

/// Makes this build and the registry call each record by one id, that of its manifestation. Else the
/// work of a record with no number would be lost when an edit changes the id that its content gives.
fn follow_records(
    entries: &Entries,
    clusters: &mut Clusters<'_>,
    removed: &mut Removed,
) -> io::Result<Moves> {
    if entries.is_empty() {
        return Ok(Moves::default());
    }
    let manifestations = clusters.of_kinds(&[Kind::Manifestation])?.remove(0);
    let mut moves = Moves::new(entries, &manifestations, removed);
    if manifestations.iter().all(|cluster| cluster.is_fixed) {
        return Ok(moves);
    }
    let heirs = heirs(&Known::all(entries), &manifestations, &HashSet::new());
    let mut lasting = HashMap::new();
    for (cluster, id) in manifestations
        .iter()
        .zip(ids(entries, &heirs, &manifestations))
    {
        if id == cluster.id {
            continue;
        }
        if removed.private.contains(&cluster.id) {
            removed.private.insert(id.clone());
        }
        // Some registries list a record under the id that its content gives.
        if !entries.contains_key(&cluster.id) {
            moves.add(cluster.id.clone(), id.clone());
        }
        lasting.insert(cluster.id.clone(), id);
    }
    clusters.renamed = lasting;
    Ok(moves)
}

/// What holds for every kind.
struct Assignment<'a> {
    moves: Moves,
    /// The ids of the identifiers that the registry had.
    identifiers: HashSet<CompactString>,
    /// The records of this build, if there was an earlier one.
    present: HashSet<CompactString>,
    removed: &'a Removed,
}

impl Assignment<'_> {
    /// Returns the ids that are not the natural ones, with their keys.
    fn of_kind(
        &self,
        mut clusters: Vec<Cluster>,
        mut entries: Entries,
        writer: &mut Writer,
        changes: &mut Changes,
    ) -> io::Result<Vec<(Digest, CompactString)>> {
        let kind = writer.kind;
        if kind == Kind::Manifestation {
            changes.manifestations = entries
                .values()
                .filter(|it| it.state == State::Live)
                .count();
        }
        drop_shared_numbers(&mut clusters);
        self.moves.follow(kind, &mut entries, changes);

        let heirs = heirs(&Known::all(&entries), &clusters, &self.identifiers);
        let ids = ids(&entries, &heirs, &clusters);
        for ((id, entry), heir) in entries.iter_mut().zip(heirs) {
            match heir.map(|cluster| &ids[cluster]) {
                Some(heir) if heir == id => {}
                // It keeps its lists, so that it comes back if the merge is undone.
                Some(heir) => {
                    changes.merged += usize::from(entry.state == State::Live);
                    entry.state = State::Replaced(heir.clone());
                }
                None => {
                    let record = (kind == Kind::Manifestation).then_some(&**id);
                    entry.retire(record, self.removed, changes);
                }
            }
        }

        let (mut unnatural, mut arrivals) = (Vec::new(), Vec::with_capacity(ids.len()));
        for (cluster, id) in clusters.iter().zip(ids) {
            if id != cluster.id {
                unnatural.push((cluster.key, id.clone()));
            }
            arrivals.push(Arrival { id, value: cluster });
        }
        writer.merge(
            entries.into_iter().map(Ok),
            arrivals,
            |_, entry, clusters| {
                for cluster in clusters {
                    entry.update(cluster.value, &self.present);
                }
            },
        )?;
        Ok(unnatural)
    }
}

/// A number that stands with several entities identifies none of them.
fn drop_shared_numbers(clusters: &mut [Cluster]) {
    let mut holders: HashMap<Digest, usize> = HashMap::new();
    for cluster in &*clusters {
        for &number in &cluster.numbers {
            *holders.entry(number).or_default() += 1;
        }
    }
    for cluster in clusters {
        cluster.numbers.retain(|number| holders[&*number] == 1);
    }
}

/// For each entry, the cluster that it has become.
fn heirs(
    known: &[Known<'_>],
    clusters: &[Cluster],
    identifiers: &HashSet<CompactString>,
) -> Vec<Option<usize>> {
    let mut heirs = vec![None; known.len()];
    let mut is_taken = vec![false; clusters.len()];
    for claim in claims(known, clusters, identifiers) {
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

/// The id of each cluster. After a merge, the one that was used most survives, unless it may have
/// stood for other entities too.
fn ids(entries: &Entries, heirs: &[Option<usize>], clusters: &[Cluster]) -> Vec<CompactString> {
    let weight = |entry: &Entry, heir: usize| {
        let is_sure = !entry.has_former_key_of(&clusters[heir]);
        (entry.state == State::Live, is_sure, entry.uses)
    };
    let mut survivors: Vec<Option<Known<'_>>> = vec![None; clusters.len()];
    for ((id, entry), heir) in entries.iter().zip(heirs) {
        if let Some(heir) = *heir
            && survivors[heir].is_none_or(|other| weight(entry, heir) > weight(other.entry, heir))
        {
            survivors[heir] = Some(Known { id, entry });
        }
    }
    let id = |(cluster, survivor): (&Cluster, Option<Known<'_>>)| match survivor {
        _ if cluster.is_fixed => cluster.id.clone(),
        Some(survivor) => survivor.id.clone(),
        None => unused_id(entries, cluster),
    };
    clusters.iter().zip(survivors).map(id).collect()
}

fn unused_id(entries: &Entries, cluster: &Cluster) -> CompactString {
    let salted = (1..).map(|salt| opaque_id(cluster.key.and(Digest(salt))));
    let mut candidates = [cluster.id.clone()].into_iter().chain(salted);
    candidates
        .find(|id| !entries.contains_key(id))
        .unwrap_or_default()
}

impl Entry {
    fn has_former_key_of(&self, cluster: &Cluster) -> bool {
        let mut former = cluster.former_keys.iter().map(|&key| short_key(key));
        former.any(|former| self.keys.all().any(|key| key == former))
    }

    /// For an entry that no cluster has become. `own` is its record, if it is a manifestation.
    fn retire(&mut self, own: Option<&str>, removed: &Removed, changes: &mut Changes) {
        if self.state == State::Live && own.is_some_and(|id| removed.whole.contains(id)) {
            self.state = State::Withdrawn;
            changes.withdrawn += 1;
        }
        let mut records = self.records.all().chain(self.witnesses.all()).chain(own);
        if records.any(|record| removed.private.contains(record)) {
            self.label.clear();
        }
    }

    /// `present` has the records of this build.
    fn update(&mut self, cluster: &Cluster, present: &HashSet<CompactString>) {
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
