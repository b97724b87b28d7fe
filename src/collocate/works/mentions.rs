//! The evidence for a grouping, kept for those who ask why.

use std::io;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::filing::Filing;
use super::joiner::Join;
use super::nodes::Place;
use super::profile::Profiles;
use super::weighed::Pair;
use crate::collocate::keys::Keys;
use crate::collocate::namesakes::{PersonMention, Verdict};
use crate::collocate::records::{Record, Records};
use crate::collocate::weighing::{Features, Weights};
use crate::map::{MANIFESTATION, RecordIdentity, Slot, Sort, Standing};
use crate::model::{Attribute, Catalogue, Kind};
use crate::text::Digest;

/// What was found, before the works have ids.
pub(in crate::collocate) struct Joined {
    pub(super) nodes: Vec<(Place, Filing)>,
    pub(super) keys: Vec<Digest>,
    pub(super) joins: Vec<Join>,
    pub(super) splits: Vec<[usize; 2]>,
    pub(super) pairs: Vec<Pair>,
    pub(super) profiles: Profiles,
}

#[derive(Default)]
pub(crate) struct Grouping {
    /// By node.
    pub(super) mentions: Vec<Mention>,
    pub(super) joins: Vec<Join>,
    pub(super) splits: Vec<[usize; 2]>,
    pub(super) pairs: Vec<Pair>,
    pub(super) profiles: Profiles,
    pub(super) weights: Weights,
    /// What was decided for each name without dates.
    pub verdicts: Vec<Verdict>,
    pub persons: Vec<PersonMention>,
    /// That of the links in a review.
    pub base: crate::iri::Base,
}

#[derive(Default)]
pub(super) struct Mention {
    /// The id of the record's manifestation. Empty unless the record embodies the work.
    pub record: CompactString,
    pub number: CompactString,
    /// The record or entity file that has the mention.
    pub source: String,
    pub title: String,
    pub creator: String,
    pub date: CompactString,
    /// Where the publication is online.
    pub address: String,
    pub work: CompactString,
    pub filing: Filing,
}

impl Joined {
    pub fn into_grouping(
        self,
        records: &Records,
        keys: &Keys,
        catalogue: &Catalogue,
        ids: &HashMap<Digest, CompactString>,
        weights: &Weights,
    ) -> io::Result<Grouping> {
        let mut mentions = Vec::with_capacity(self.nodes.len());
        for ((place, filing), key) in self.nodes.into_iter().zip(self.keys) {
            let mut mention = Mention {
                filing,
                ..Mention::default()
            };
            match place {
                Place::Declared(handle) => {
                    mention.work = catalogue.entity(handle).id.clone();
                    mention.source = format!("the entity `{}`", mention.work);
                }
                Place::Record(at, slot) => {
                    let record = records.get(at)?;
                    let natural = || keys.natural_id(key, Kind::Work, &record, catalogue);
                    mention.work = ids.get(&key).cloned().unwrap_or_else(natural);
                    mention.describe(&record, slot);
                }
            }
            mentions.push(mention);
        }
        Ok(Grouping {
            mentions,
            joins: self.joins,
            splits: self.splits,
            pairs: self.pairs,
            profiles: self.profiles,
            weights: weights.clone(),
            ..Grouping::default()
        })
    }
}

impl Mention {
    fn describe(&mut self, record: &Record<'_>, slot: Slot) {
        let entity = |slot: Slot| &record.drafts[slot.index()].entity;
        let creator = record.drafts[slot.index()]
            .titles()
            .and_then(|titles| titles.creator);
        let creator = creator.and_then(|creator| entity(creator).first(Attribute::Label));
        self.creator = creator.unwrap_or("").into();
        self.source = record.origin.to_string();
        if record.sort != Sort::Bibliographic || self.filing.standing == Standing::Referred {
            self.title = entity(slot).first(Attribute::Title).unwrap_or("").into();
            return;
        }
        let own = entity(MANIFESTATION);
        let parts = own
            .first(Attribute::Title)
            .into_iter()
            .chain(own.values(Attribute::OtherTitleInformation));
        self.title = parts.collect::<Vec<_>>().join(" : ");
        self.date = own
            .first(Attribute::Issued)
            .or(own.first(Attribute::Date))
            .unwrap_or("")
            .into();
        self.address = own.first(Attribute::AccessAddress).unwrap_or("").into();
        self.record = record.id();
        if let RecordIdentity::Number { number, .. } = &record.identity {
            self.number = number.clone();
        }
    }

    /// Whether its record is about the work.
    pub fn is_own(&self) -> bool {
        !self.record.is_empty() && self.filing.standing == Standing::Own
    }
}

/// For the fitting of weights. A record is named by its 001.
impl Grouping {
    /// Each pair of records whose own works were weighed.
    pub fn comparisons(&self) -> impl Iterator<Item = ([&str; 2], Features)> {
        self.pairs.iter().filter_map(|pair| {
            let [a, b] = pair.nodes.map(|node| &self.mentions[node]);
            (a.is_own() && b.is_own()).then_some(([&*a.number, &*b.number], pair.features))
        })
    }

    /// Each record with the id of the first work that it embodies.
    pub fn works(&self) -> HashMap<&str, &str> {
        let own = self
            .mentions
            .iter()
            .rev()
            .filter(|mention| !mention.record.is_empty());
        own.map(|mention| (&*mention.number, &*mention.work))
            .collect()
    }

    /// The id of each record's manifestation, with its 001.
    pub fn numbers(&self) -> HashMap<&str, &str> {
        let own = self
            .mentions
            .iter()
            .filter(|mention| !mention.record.is_empty());
        own.map(|mention| (&*mention.record, &*mention.number))
            .collect()
    }
}
