//! Brings the registry up to date with the finished catalogue, and lists what has been retired.

use std::io;

use compact_str::CompactString;
use hashbrown::HashSet;

use super::Registry;
use super::entry::{Entries, State};
use super::likeness::LABEL_LENGTH;
use crate::model::label::label;
use crate::model::{Catalogue, Kind};
use crate::text::prose::shortened;
use crate::text::{Digest, opaque_id};

/// An id that is no longer an entity's.
pub(crate) struct Retired {
    pub kind: Kind,
    pub id: CompactString,
    pub label: CompactString,
    pub successor: Option<CompactString>,
}

impl Registry {
    /// Withdraws what the catalogue no longer has, unless it `is_described` by RDF in the sources.
    /// Returns all that is retired, now or earlier.
    pub(crate) fn settle(
        &mut self,
        catalogue: &Catalogue,
        is_described: impl Fn(Kind, &str) -> bool + Sync,
    ) -> io::Result<Vec<Retired>> {
        let retired = self.update(|kind, entries, changes| {
            let live = revive(kind, entries, catalogue);
            for (id, entry) in &mut *entries {
                if entry.state == State::Live && !live.contains(&**id) && !is_described(kind, id) {
                    entry.state = State::Withdrawn;
                    changes.withdrawn += 1;
                    changes.vanished += usize::from(kind == Kind::Manifestation);
                }
            }
            retired(kind, entries)
        })?;
        Ok(retired.into_iter().flatten().collect())
    }

    /// Counts what is new or changed, by a digest of what is now said of each entity.
    pub(crate) fn compare(
        &mut self,
        content: impl Fn(Kind, &str) -> Digest + Sync,
    ) -> io::Result<()> {
        self.update(|kind, entries, changes| {
            for (id, entry) in entries {
                if entry.state == State::Live {
                    let now = &opaque_id(content(kind, id))[..8];
                    changes.added += usize::from(entry.content.is_empty());
                    changes.changed +=
                        usize::from(!entry.content.is_empty() && entry.content != now);
                    entry.content = now.into();
                }
            }
        })?;
        Ok(())
    }
}

/// Gives each of the catalogue's entities of a kind a live entry, and returns their ids.
fn revive<'a>(kind: Kind, entries: &mut Entries, catalogue: &'a Catalogue) -> HashSet<&'a str> {
    let mut live = HashSet::new();
    for entity in catalogue.as_slice().iter().filter(|it| it.kind == kind) {
        let entry = entries.entry(entity.id.clone()).or_default();
        if std::mem::take(&mut entry.state) != State::Live {
            entry.content.clear();
        }
        if entry.uses == 0 {
            entry.label = shortened(&label(catalogue, entity), LABEL_LENGTH).into();
        }
        live.insert(&*entity.id);
    }
    live
}

fn retired(kind: Kind, entries: &Entries) -> Vec<Retired> {
    let next = |id: &CompactString| match &entries.get(id)?.state {
        State::Replaced(by) => Some(by),
        _ => None,
    };
    let mut retired = Vec::new();
    for (id, entry) in entries.iter().filter(|(_, it)| it.state != State::Live) {
        // A successor may have been merged in its turn. Only a damaged file could have a loop.
        let successors = std::iter::successors(next(id), |id| next(id)).take(1000);
        retired.push(Retired {
            kind,
            id: id.clone(),
            label: entry.label.clone(),
            successor: successors.last().cloned(),
        });
    }
    retired
}
