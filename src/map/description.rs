//! What one record says, before its entities are matched with those of other records.

use std::fmt;
use std::sync::Arc;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use crate::diagnostic::Location;
use crate::model::{Attributes, Entity, Kind, Relation, Relationship, compact};
use crate::read::marc::Harvest;

/// The first three drafts of a bibliographic record.
pub(crate) const WORK: Slot = Slot(0);
pub(crate) const EXPRESSION: Slot = Slot(1);
pub(crate) const MANIFESTATION: Slot = Slot(2);

#[derive(Debug)]
pub(crate) struct Description {
    pub sort: Sort,
    pub identity: RecordIdentity,
    /// Orders versions of one record: its time of change, then a digest of its content.
    pub version: (CompactString, u128),
    pub status: Status,
    /// Whether the library's own settings have hidden a part of it.
    pub has_withheld: bool,
    pub harvest: Option<Box<Harvest>>,
    pub origin: Arc<Location>,
    pub drafts: Vec<Draft>,
    pub links: Vec<(Slot, Relation, Slot)>,
    /// What other records may call this one, in the form that `marc21::number_key` gives.
    pub numbers: Vec<CompactString>,
    pub references: Vec<Reference>,
}

/// Each sort of record has its own run of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    Bibliographic,
    Authority,
    Holdings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Current,
    /// Hidden from the public catalogue.
    Suppressed,
    Deleted,
}

/// What makes two records versions of one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) struct Slot(pub u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A link to what another record describes, which may or may not be among the sources.
#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct Reference {
    /// The tag of the field that has it, or 0.
    pub field: u16,
    /// The other record's numbers, the surest first.
    pub numbers: Vec<CompactString>,
    /// Whether it links the two records' works, expressions or manifestations.
    #[serde(with = "compact")]
    pub level: Kind,
    #[serde(with = "compact")]
    pub relationship: Option<Relationship>,
    pub is_same_work: bool,
    /// The work that stands for the other record's, if the field names it.
    pub work: Option<Slot>,
}

/// An entity that has no id yet.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Draft {
    #[serde(with = "compact::entity")]
    pub entity: Entity,
    pub evidence: Evidence,
    /// The numbers or IRIs of the authority records that control its heading.
    pub authority_numbers: Vec<CompactString>,
}

/// What a record gives for telling whether an entity is one that other records have too.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) enum Evidence {
    /// It belongs to this record alone, where this text tells it from others of its kind.
    Local(CompactString),
    /// Its attributes are a heading.
    Heading,
    Titles(Box<Titles>),
    /// An expression's work. Its attributes and agents tell it from that work's others.
    Realization(Realization),
    /// The manifestation of the bibliographic record with this number.
    Record(CompactString),
    /// From the entity's own authority record: its heading, then its variant headings.
    // Last, since to skip it must not renumber the others.
    #[serde(skip)]
    Authority(Vec<Entity>),
}

/// What a record calls a work.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(crate) struct Titles {
    pub creator: Option<Slot>,
    pub standing: Standing,
    pub form: Form,
    pub given: Option<Given>,
    /// The title proper with its parts, less any article that the record marks.
    pub proper: CompactString,
    pub subtitle: CompactString,
    /// What tells works of one title apart: a map's area, an opus number, a serial's first year.
    pub distinction: CompactString,
    /// The series or system that numbers the publication, and its number there.
    pub numbering: Option<(CompactString, CompactString)>,
    /// Whether that is a series.
    pub is_in_series: bool,
    /// Its numbers as a report or a government document, with a tab after each.
    pub documents: CompactString,
    /// The number and name of a part, where the record marks them as such.
    pub part: CompactString,
    /// The part that the title proper names, where `given` names none.
    pub volume: Option<Box<Volume>>,
    /// The number of the part that it is of the work that `given` names.
    pub part_of_given: Option<u32>,
    /// The volume that its ISBN is for, which may be of a set or of a series.
    pub volume_by_isbn: Option<u8>,
    /// Whether its own title names a part of that work.
    pub is_within_given: bool,
    /// Whether it has no original, and a uniform title such as "Works" or sources in "mul".
    pub is_compiled: bool,
    /// Whether it is a collection that has the title of one of its works.
    pub is_aggregate: bool,
    /// Whether its contents note has its own title among others, which may be works or chapters.
    pub lists_own_title: bool,
    /// An authority record's variant titles.
    pub variants: Vec<CompactString>,
    /// The other titles that it has been published under.
    pub retitlings: Vec<CompactString>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Volume {
    /// The key of the title that the volumes have in common.
    pub common_title: CompactString,
    pub number: Option<u32>,
    /// The key of its own name, if it has one.
    pub name: CompactString,
}

/// A uniform or original title.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Given {
    pub title: CompactString,
    pub source: Source,
    /// Whether it is a heading, and not a transcription.
    pub is_uniform: bool,
}

/// Where a title is given.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub(crate) enum Source {
    UniformTitle,
    SeriesStatement,
    Manuscript,
    EntityFile,
    AddedEntry,
    /// An original title in the field with this tag.
    Field(u16),
    Note,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) enum Standing {
    /// The record is about it.
    #[default]
    Own,
    /// The publication contains it among others.
    Contained,
    Referred,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) enum Form {
    #[default]
    Text,
    Film,
    Comic,
    /// A dramatization or retelling that is entered under the original's author.
    Adaptation,
    Music,
    Map,
    Serial,
    Image,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Realization {
    pub work: Slot,
    /// How it derives from another expression of the work.
    #[serde(with = "compact")]
    pub derivation: Option<Relationship>,
    /// The surnames of translators whom only the statement of responsibility names.
    pub translators: CompactString,
}

impl Draft {
    pub fn new(kind: Kind, evidence: Evidence) -> Self {
        Self {
            entity: Entity::unnamed(kind, Attributes::default()),
            evidence,
            authority_numbers: Vec::new(),
        }
    }

    pub fn titles(&self) -> Option<&Titles> {
        match &self.evidence {
            Evidence::Titles(titles) => Some(titles),
            _ => None,
        }
    }
}

impl Evidence {
    pub const LOCAL: Self = Self::Local(CompactString::const_new(""));

    pub fn realization(work: Slot) -> Self {
        Self::Realization(Realization {
            work,
            derivation: None,
            translators: "".into(),
        })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UniformTitle => "the uniform title",
            Self::SeriesStatement => "the series statement",
            Self::Manuscript => "the heading of the manuscript",
            Self::EntityFile => "the entity file",
            Self::AddedEntry => "the added entry for the original",
            Self::Field(tag) => return write!(f, "the original title in {tag}"),
            Self::Note => "the original title in a note",
        })
    }
}
