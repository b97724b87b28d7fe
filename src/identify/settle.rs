//! Brings the registry up to date with the finished catalogue, and lists what has been retired.

use compact_str::CompactString;
use hashbrown::HashSet;
use rayon::prelude::*;

use super::Registry;
use super::likeness::LABEL_LENGTH;
use super::registry::State;
use crate::model::label::label;
use crate::model::{Catalogue, Kind};
use crate::text::prose::shortened;
use crate::text::{Digest, opaque_id};

/// An id that is no longer an entity's.
pub(crate) struct Retired<'a> {
    pub kind: Kind,
    pub id: &'a str,
    pub label: &'a str,
    pub successor: Option<&'a str>,
}

impl Registry {
    /// Withdraws what the catalogue no longer has, unless it `is_described` by RDF in the sources.
    pub(crate) fn settle(
        &mut self,
        catalogue: &Catalogue,
        is_described: impl Fn(Kind, &str) -> bool,
    ) {
        let mut live = HashSet::new();
        for (_, entity) in catalogue.entities() {
            let entry = self
                .entries
                .entry((entity.kind, entity.id.clone()))
                .or_default();
            if std::mem::take(&mut entry.state) != State::Live {
                entry.content.clear();
            }
            if entry.uses == 0 {
                entry.label = shortened(&label(catalogue, entity), LABEL_LENGTH).into();
            }
            live.insert((entity.kind, &*entity.id));
        }
        for ((kind, id), entry) in &mut self.entries {
            if entry.state == State::Live
                && !live.contains(&(*kind, &**id))
                && !is_described(*kind, id)
            {
                entry.state = State::Withdrawn;
                self.changes.withdrawn += 1;
                self.changes.vanished += usize::from(*kind == Kind::Manifestation);
            }
        }
    }

    pub(crate) fn retired(&self) -> impl Iterator<Item = Retired<'_>> {
        let retired = self
            .entries
            .iter()
            .filter(|(_, entry)| entry.state != State::Live);
        retired.map(|((kind, id), entry)| {
            let next = |id: &CompactString| match &self.entries.get(&(*kind, id.clone()))?.state {
                State::Replaced(by) => Some(by),
                _ => None,
            };
            // A successor may have been merged in its turn. Only a damaged file could have a loop.
            let successor = std::iter::successors(next(id), |id| next(id))
                .take(1000)
                .last();
            Retired {
                kind: *kind,
                id,
                label: &entry.label,
                successor: successor.map(|id| &**id),
            }
        })
    }

    /// Counts what is new or changed, by a digest of what is now said of each entity.
    pub(crate) fn compare(&mut self, content: impl Fn(Kind, &str) -> Digest + Sync) {
        let live = self
            .entries
            .par_iter_mut()
            .filter(|(_, entry)| entry.state == State::Live);
        let counts = live.map(|((kind, id), entry)| {
            let earlier = std::mem::replace(
                &mut entry.content,
                opaque_id(content(*kind, id))[..8].into(),
            );
            (
                usize::from(earlier.is_empty()),
                usize::from(!earlier.is_empty() && earlier != entry.content),
            )
        });
        (self.changes.added, self.changes.changed) =
            counts.reduce(|| (0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    }
}
