//! Follows a record that has a new 003, or that gives its former number in 035.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::Registry;
use super::likeness::of_correction;
use super::list::List;
use super::registry::{Entry, State};
use crate::collocate::{Cluster, Removed};
use crate::model::Kind;

/// The new id for each former one.
type Moves = HashMap<CompactString, CompactString>;

impl Registry {
    /// Points each such record's former id to its new one, here and in the lists of other entries.
    pub(super) fn follow_renumbering(&mut self, clusters: &[Cluster], removed: &Removed) {
        let moves = self.moves(clusters, removed);
        if moves.is_empty() {
            return;
        }
        for ((kind, id), entry) in &mut self.entries {
            if let Some(new) = moves.get(id).filter(|_| *kind == Kind::Manifestation) {
                self.changes.merged += usize::from(entry.state == State::Live);
                entry.state = State::Replaced(new.clone());
            }
            entry.records = moved(&entry.records, &moves);
            entry.witnesses = moved(&entry.witnesses, &moves);
        }
    }

    fn moves(&self, clusters: &[Cluster], removed: &Removed) -> Moves {
        let manifestations = || clusters.iter().filter(|it| it.kind == Kind::Manifestation);
        let present: HashSet<&str> = manifestations().map(|cluster| &*cluster.id).collect();
        // Each id that no record has now, under itself and under the id that its 001 alone gives.
        let mut lost: HashMap<&str, Vec<(&CompactString, &Entry)>> = HashMap::new();
        for ((kind, id), entry) in &self.entries {
            let is_lost = *kind == Kind::Manifestation
                && !matches!(entry.state, State::Replaced(_))
                && !present.contains(&**id)
                && !removed.whole.contains(id);
            if is_lost {
                let number = id.split_once('_').map(|(_, number)| number);
                for name in [&**id]
                    .into_iter()
                    .chain(number)
                    .chain(entry.witnesses.all())
                {
                    lost.entry(name).or_default().push((id, entry));
                }
            }
        }
        let mut moves = Moves::new();
        for cluster in manifestations() {
            let candidates = cluster.former_ids.iter().filter_map(|id| lost.get(&**id));
            for (id, entry) in candidates.flatten() {
                // Another catalogue may use the same number for something else.
                if of_correction(&entry.label, &cluster.label).is_some() {
                    moves
                        .entry((*id).clone())
                        .or_insert_with(|| cluster.id.clone());
                }
            }
        }
        moves
    }
}

fn moved<'a>(list: &'a List, moves: &'a Moves) -> List {
    let moved = |id: &'a str| moves.get(id).map_or(id, |new| &**new);
    List::new(list.first().map(moved), list.later().map(moved))
}
