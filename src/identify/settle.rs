//! Brings the registry up to date with the finished catalogue, and lists what has been retired.

use std::io;

use compact_str::CompactString;

use super::Registry;
use super::entry::{Entries, Entry, State};
use super::likeness::LABEL_LENGTH;
use super::lines::Arrival;
use crate::model::label::label;
use crate::model::{Catalogue, Entity, Kind};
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
        let retired = self.update(|registry, writer, changes| {
            let kind = writer.kind;
            let mut live = Vec::new();
            for entity in catalogue.as_slice().iter().filter(|it| it.kind == kind) {
                let id = entity.id.clone();
                live.push(Arrival { id, value: entity });
            }
            let mut gone = Entries::new();
            writer.merge(registry.stream(kind), live, |id, entry, live| {
                if let [entity, ..] = live {
                    return entry.revive(entity.value, catalogue);
                }
                if entry.state == State::Live && !is_described(kind, id) {
                    entry.state = State::Withdrawn;
                    changes.withdrawn += 1;
                    changes.vanished += usize::from(kind == Kind::Manifestation);
                }
                if entry.state != State::Live {
                    gone.insert(id.clone(), entry.clone());
                }
            })?;
            Ok(retired(kind, &gone))
        })?;
        Ok(retired.into_iter().flatten().collect())
    }

    /// Counts what is new or changed, by a digest of what is now said of each entity.
    pub(crate) fn compare(
        &mut self,
        content: impl Fn(Kind, &str) -> Digest + Sync,
    ) -> io::Result<()> {
        self.update(|registry, writer, changes| {
            let kind = writer.kind;
            writer.rewrite(registry.stream(kind), |id, entry| {
                if entry.state == State::Live {
                    let now = &opaque_id(content(kind, id))[..8];
                    changes.added += usize::from(entry.content.is_empty());
                    changes.changed +=
                        usize::from(!entry.content.is_empty() && entry.content != now);
                    entry.content = now.into();
                }
            })
        })?;
        Ok(())
    }
}

impl Entry {
    /// For the entry of one of the catalogue's entities.
    fn revive(&mut self, entity: &Entity, catalogue: &Catalogue) {
        if std::mem::take(&mut self.state) != State::Live {
            self.content.clear();
        }
        if self.uses == 0 {
            self.label = shortened(&label(catalogue, entity), LABEL_LENGTH).into();
        }
    }
}

/// `entries` has all that are not live.
fn retired(kind: Kind, entries: &Entries) -> Vec<Retired> {
    let next = |id: &CompactString| match &entries.get(id)?.state {
        State::Replaced(by) => Some(by),
        _ => None,
    };
    let mut retired = Vec::new();
    for (id, entry) in entries {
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
