//! One record, packed and unpacked.

use std::io;
use std::ops::Deref;
use std::sync::Arc;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use super::Entry;
use crate::diagnostic::Location;
use crate::map::{Draft, RecordIdentity, Reference, Slot, Sort};
use crate::model::{Entity, Relation};

/// Most packed records fit in so many bytes.
const USUAL: usize = 4096;

/// A [`crate::map::Description`] among all the others.
pub(in crate::collocate) struct Record<'a> {
    /// Its place among them.
    pub at: usize,
    pub sort: Sort,
    pub identity: RecordIdentity,
    pub origin: &'a Arc<Location>,
    pub drafts: Vec<Held<'a>>,
    pub links: Vec<(Slot, Relation, Slot)>,
    pub numbers: Vec<CompactString>,
    pub references: Vec<Reference>,
}

/// A draft of a record.
pub(in crate::collocate) enum Held<'a> {
    Own(Draft),
    Heading(Heading<'a>),
}

/// The draft of an agent or a subject, which stays in memory for all the records that have it.
#[derive(Clone, Copy)]
pub(in crate::collocate) struct Heading<'a> {
    /// Its place in [`super::Records::headings`]. Threads race for these, so no order may rest on it.
    pub number: usize,
    pub draft: &'a Draft,
}

/// What is packed of a record.
#[derive(Deserialize, Serialize)]
pub(super) struct Body {
    pub identity: RecordIdentity,
    pub drafts: Vec<Stored>,
    pub links: Vec<(Slot, Relation, Slot)>,
    pub numbers: Vec<CompactString>,
    pub references: Vec<Reference>,
}

#[derive(Deserialize, Serialize)]
pub(super) enum Stored {
    Own(Draft),
    Heading(u32),
}

impl<'a> Record<'a> {
    pub(super) fn unpack(
        at: usize,
        entry: &'a Entry,
        bytes: &[u8],
        headings: &'a [Draft],
    ) -> io::Result<Self> {
        let damaged = || io::Error::other("a temporary file is damaged");
        let body: Body = postcard::from_bytes(bytes).map_err(|_| damaged())?;
        let mut drafts = Vec::with_capacity(body.drafts.len());
        for stored in body.drafts {
            drafts.push(match stored {
                Stored::Own(draft) => Held::Own(draft),
                Stored::Heading(number) => Held::Heading(Heading {
                    number: number as usize,
                    draft: headings.get(number as usize).ok_or_else(damaged)?,
                }),
            });
        }
        Ok(Self {
            at,
            sort: entry.sort,
            identity: body.identity,
            origin: &entry.origin,
            drafts,
            links: body.links,
            numbers: body.numbers,
            references: body.references,
        })
    }

    pub(super) fn into_body(self) -> Body {
        let stored = |held| match held {
            Held::Own(draft) => Stored::Own(draft),
            Held::Heading(heading) => Stored::Heading(heading.number as u32),
        };
        Body {
            identity: self.identity,
            drafts: self.drafts.into_iter().map(stored).collect(),
            links: self.links,
            numbers: self.numbers,
            references: self.references,
        }
    }

    /// That of its manifestation, if it has one.
    pub fn id(&self) -> CompactString {
        self.identity.id(self.sort)
    }

    pub fn entity(&self, slot: Slot) -> &Entity {
        &self.drafts[slot.index()].entity
    }

    pub fn slots(&self) -> impl Iterator<Item = (Slot, &Held<'a>)> {
        (0..).map(Slot).zip(&self.drafts)
    }

    pub fn add(&mut self, draft: Draft) -> Slot {
        self.drafts.push(Held::Own(draft));
        Slot(self.drafts.len() as u32 - 1)
    }
}

impl<'a> Held<'a> {
    pub fn heading(&self) -> Option<Heading<'a>> {
        match self {
            Self::Own(_) => None,
            Self::Heading(heading) => Some(*heading),
        }
    }

    pub fn own_mut(&mut self) -> Option<&mut Draft> {
        match self {
            Self::Own(draft) => Some(draft),
            Self::Heading(_) => None,
        }
    }

    pub fn into_entity(self) -> Entity {
        match self {
            Self::Own(draft) => draft.entity,
            Self::Heading(heading) => heading.draft.entity.clone(),
        }
    }
}

impl Deref for Held<'_> {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        match self {
            Self::Own(draft) => draft,
            Self::Heading(heading) => heading.draft,
        }
    }
}

impl Body {
    pub fn to_bytes(&self) -> Vec<u8> {
        // Only a heading has what cannot be packed. Were it to fail, unpacking would say so.
        postcard::to_extend(self, Vec::with_capacity(USUAL)).unwrap_or_default()
    }
}
