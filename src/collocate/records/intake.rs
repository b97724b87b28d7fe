//! Takes in descriptions as they are mapped, and packs them.

use std::io;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use compact_str::CompactString;
use hashbrown::HashMap;

use super::Records;
use super::record::{Body, Stored};
use crate::collocate::Removed;
use crate::collocate::versions::{self, Version};
use crate::diagnostic::Diagnostics;
use crate::map::{Description, Draft, Evidence};
use crate::spill::{Budget, Tape};
use crate::text::Digest;

/// Every record that has been read, in any number of versions.
#[derive(Default)]
pub(crate) struct Intake {
    versions: Vec<Version>,
    tape: Tape,
    headings: Mutex<Headings>,
}

/// One copy of each heading that records spell alike, as most headings are.
#[derive(Default)]
struct Headings {
    all: Vec<Draft>,
    /// By a digest of all that the draft says, which spares a look at the draft itself.
    numbers: HashMap<Digest, u32>,
}

/// A description that waits for its turn to be added.
pub(crate) struct Packed {
    version: Version,
    bytes: Vec<u8>,
}

impl Intake {
    pub fn limit(&mut self, budget: Budget) {
        self.tape.limit(budget);
    }

    /// Threads may do this side by side.
    pub fn pack(&self, description: Description) -> Packed {
        let body = Body {
            identity: description.identity,
            drafts: self.share_headings(description.drafts),
            links: description.links,
            numbers: description.numbers,
            references: description.references,
        };
        let bytes = body.to_bytes();
        let (changed, content) = description.version;
        let version = Version {
            identity: body.identity,
            changed,
            content,
            status: description.status,
            has_withheld: description.has_withheld,
            harvest: description.harvest,
            entry: super::Entry {
                origin: description.origin,
                sort: description.sort,
                bytes: Range::default(),
            },
        };
        Packed { version, bytes }
    }

    pub fn push(&mut self, Packed { mut version, bytes }: Packed) {
        version.entry.bytes = self.tape.push(&bytes);
        self.versions.push(version);
    }

    /// The records that stand, and what is left out on purpose.
    pub(in crate::collocate) fn finish(
        self,
        diagnostics: &mut Diagnostics,
    ) -> io::Result<(Records, Removed)> {
        let headings = self.headings.into_inner();
        let headings = headings.unwrap_or_else(PoisonError::into_inner).all;
        let (versions, removed) = versions::latest(self.versions, diagnostics);
        let mut entries = Vec::with_capacity(versions.len());
        entries.extend(versions.into_iter().map(|version| version.entry));
        Ok((Records::new(entries, self.tape, headings)?, removed))
    }

    fn share_headings(&self, drafts: Vec<Draft>) -> Vec<Stored> {
        let digests: Vec<Option<Digest>> = drafts.iter().map(heading_digest).collect();
        let mut headings = self.headings.lock().unwrap_or_else(PoisonError::into_inner);
        let mut stored = Vec::with_capacity(drafts.len());
        for (draft, digest) in drafts.into_iter().zip(digests) {
            stored.push(match draft.evidence {
                Evidence::Heading | Evidence::Authority(_) => {
                    Stored::Heading(headings.number(draft, digest))
                }
                _ => Stored::Own(draft),
            });
        }
        stored
    }
}

impl Headings {
    /// A draft with no digest is like no other.
    fn number(&mut self, mut draft: Draft, digest: Option<Digest>) -> u32 {
        let next = self.all.len() as u32;
        let number = digest.map_or(next, |digest| *self.numbers.entry(digest).or_insert(next));
        if number == next {
            draft.entity.attributes.compact();
            draft.authority_numbers = draft.authority_numbers.as_slice().into();
            self.all.push(draft);
        }
        number
    }
}

fn heading_digest(draft: &Draft) -> Option<Digest> {
    let own = [draft.entity.kind.key(), draft.entity.attributes.as_packed()];
    let numbers = draft.authority_numbers.iter().map(CompactString::as_str);
    matches!(draft.evidence, Evidence::Heading).then(|| Digest::of(own.into_iter().chain(numbers)))
}
