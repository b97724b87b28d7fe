//! A MARC 21 bibliographic record to entities.
//!
//! Every record gives one work, expression and manifestation. `rules` holds the fields that are
//! copied to one of them; each other module maps fields that make entities or need judgement.

mod agents;
mod coded;
mod identity;
mod items;
mod links;
mod material;
mod numbers;
mod punctuation;
mod responsibility;
pub(crate) mod rules;
mod subjects;
mod titles;

use std::sync::Arc;

use super::{Description, Draft, Evidence, Slot};
use crate::diagnostic::{Diagnostic, Location};
use crate::model::{Attribute, Kind, Relation, Relationship};
use crate::read::marc::Record;

const WORK: Slot = Slot(0);
const EXPRESSION: Slot = Slot(1);
const MANIFESTATION: Slot = Slot(2);

/// The record's entities and the slips in it, or why it cannot be mapped.
pub(crate) fn map(
    record: &Record,
    origin: Arc<Location>,
) -> Result<(Description, Vec<Diagnostic>), Box<Diagnostic>> {
    let mut mapper = Mapper {
        record,
        drafts: vec![
            Draft::new(Kind::Work, Evidence::Local),
            Draft::new(Kind::Expression, Evidence::Realization { work: WORK }),
            Draft::new(Kind::Manifestation, Evidence::Local),
        ],
        links: Vec::new(),
        copies: Vec::new(),
        diagnostics: Vec::new(),
    };
    let is_deleted = record.leader_at(5) == 'd';
    if !is_deleted {
        mapper.check_type()?;
        mapper.link(EXPRESSION, Relationship::RealizationOf, WORK);
        mapper.link(MANIFESTATION, Relationship::EmbodimentOf, EXPRESSION);
        mapper.holdings();
        let creator = mapper.agents();
        mapper.titles(creator);
        mapper.apply_rules();
        mapper.numbers();
        mapper.coded_data();
        mapper.electronic_locations();
        mapper.subjects();
        mapper.related_works();
    }

    let Mapper { mut drafts, links, diagnostics, .. } = mapper;
    drafts.shrink_to_fit();
    drafts.iter_mut().for_each(|draft| draft.entity.attributes.shrink_to_fit());
    let (identity, version) = identity::of(record);
    Ok((Description { identity, version, is_deleted, origin, drafts, links }, diagnostics))
}

struct Mapper<'a> {
    record: &'a Record,
    drafts: Vec<Draft>,
    links: Vec<(Slot, Relation, Slot)>,
    /// The items so far, each with the institution that holds it.
    copies: Vec<(Option<&'a str>, Slot)>,
    diagnostics: Vec<Diagnostic>,
}

impl Mapper<'_> {
    fn check_type(&mut self) -> Result<(), Box<Diagnostic>> {
        let has = |tag| self.record.first(tag).is_some();
        let refusal = match self.record.leader_at(6) {
            _ if has("245") => None,
            _ if has("200") && !has("008") => Some("record is UNIMARC, not MARC 21"),
            'z' => Some("record is an authority record"),
            'u' | 'v' | 'x' | 'y' => Some("record is a holdings record"),
            'w' | 'q' => Some("record is a classification or community record"),
            _ => None,
        };
        if let Some(summary) = refusal {
            let help = "only MARC 21 bibliographic records are read; --lenient skips others";
            return Err(Box::new(Diagnostic::error(summary).help(help)));
        }
        if !"acdefgijkmoprt".contains(self.record.leader_at(6)) {
            self.diagnostics.push(
                Diagnostic::warning("leader does not give a bibliographic type; the record was read as bibliographic")
                    .field("leader/06")
                    .detail(format_args!("\"{}\"", self.record.leader_at(6)))
                    .help("set the type of record, such as \"a\" for text"),
            );
        }
        if let Some(field) = self.record.fields().find(|field| field.content.contains('\u{1B}')) {
            self.diagnostics.push(
                Diagnostic::warning("MARC-8 escape sequences in a UTF-8 record were removed")
                    .field(field.tag)
                    .help(
                        "check the field: a superscript or a letter of another script may be wrong",
                    ),
            );
        }
        Ok(())
    }

    fn add(&mut self, kind: Kind, evidence: Evidence) -> Slot {
        self.drafts.push(Draft::new(kind, evidence));
        Slot(self.drafts.len() as u32 - 1)
    }

    fn set(&mut self, slot: Slot, attribute: Attribute, value: &str) {
        self.drafts[slot.index()].entity.push(attribute, value);
    }

    fn first(&self, slot: Slot, attribute: Attribute) -> Option<&str> {
        self.drafts[slot.index()].entity.first(attribute)
    }

    fn link(&mut self, from: Slot, relation: impl Into<Relation>, to: Slot) {
        self.links.push((from, relation.into(), to));
    }
}
