//! What one record says, before its entities are matched with those of other records.

use std::sync::Arc;

use compact_str::CompactString;

use crate::diagnostic::Location;
use crate::model::{Entity, Kind, Relation};

#[derive(Debug)]
pub(crate) struct Description {
    pub identity: RecordIdentity,
    /// Orders versions of one record: its time of change, then a digest of its content.
    pub version: (CompactString, u128),
    pub is_deleted: bool,
    pub origin: Arc<Location>,
    pub drafts: Vec<Draft>,
    pub links: Vec<(Slot, Relation, Slot)>,
}

/// What makes two records versions of one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RecordIdentity {
    /// The agency (003) and its number for the record (001).
    Number {
        agency: CompactString,
        number: CompactString,
    },
    /// The tag and value of another control number.
    Other(CompactString),
    Content(u128),
}

/// The place of a draft in its description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slot(pub u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An entity that has no id yet.
#[derive(Debug)]
pub(crate) struct Draft {
    pub entity: Entity,
    pub evidence: Evidence,
    /// The numbers or IRIs of the authority records that control its heading.
    pub authority_numbers: Vec<CompactString>,
}

/// What a record gives for telling whether an entity is one that other records have too.
#[derive(Debug)]
pub(crate) enum Evidence {
    /// Nothing: it belongs to this record alone.
    Local,
    /// Its attributes are a heading.
    Heading,
    /// A work's creator and its title as filed.
    Title { creator: Option<Slot>, filed: CompactString, is_uniform: bool },
    /// An expression's work. Its attributes and agents tell it from that work's others.
    Realization { work: Slot },
}

impl Draft {
    pub fn new(kind: Kind, evidence: Evidence) -> Self {
        Self { entity: Entity::new(kind, ""), evidence, authority_numbers: Vec::new() }
    }
}
