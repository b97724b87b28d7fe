//! Follows a record that has a new 003, or that gives its former number in 035.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::entry::{Entries, Entry, State};
use super::likeness::of_correction;
use super::list::List;
use super::registry::Changes;
use crate::collocate::{Cluster, Removed};
use crate::model::Kind;

/// The new id for each former one.
#[derive(Default)]
pub(super) struct Moves(HashMap<CompactString, CompactString>);

impl Moves {
    pub fn new(manifestations: &Entries, clusters: &[Cluster], removed: &Removed) -> Self {
        let mut moves = Self::default();
        let present: HashSet<&str> = clusters.iter().map(|cluster| &*cluster.id).collect();
        // Each id that no record has now, under itself and under the id that its 001 alone gives.
        let mut lost: HashMap<&str, Vec<(&CompactString, &Entry)>> = HashMap::new();
        for (id, entry) in manifestations {
            let is_lost = !matches!(entry.state, State::Replaced(_))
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
        for cluster in clusters {
            let candidates = cluster.former_ids.iter().filter_map(|id| lost.get(&**id));
            for &(id, entry) in candidates.flatten() {
                // Another catalogue may use the same number for something else.
                if of_correction(&entry.label, &cluster.label).is_some() {
                    moves
                        .0
                        .entry(id.clone())
                        .or_insert_with(|| cluster.id.clone());
                }
            }
        }
        moves
    }

    pub fn add(&mut self, former: CompactString, new: CompactString) {
        self.0.insert(former, new);
    }

    /// Points each former id to its new one, as an entry and in the lists of other entries.
    pub fn follow(&self, kind: Kind, entries: &mut Entries, changes: &mut Changes) {
        if self.0.is_empty() {
            return;
        }
        for (id, entry) in entries {
            if let Some(new) = self.0.get(id).filter(|_| kind == Kind::Manifestation) {
                changes.merged += usize::from(entry.state == State::Live);
                entry.state = State::Replaced(new.clone());
            }
            entry.records = self.moved(&entry.records);
            entry.witnesses = self.moved(&entry.witnesses);
        }
    }

    fn moved<'a>(&'a self, list: &'a List) -> List {
        let moved = |id: &'a str| self.0.get(id).map_or(id, |new| &**new);
        List::new(list.first().map(moved), list.later().map(moved))
    }
}
