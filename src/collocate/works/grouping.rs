//! Why records share a work, or do not, in words.

use std::collections::VecDeque;
use std::fmt::Write;

use compact_str::CompactString;
use hashbrown::HashMap;

use super::filing::{Basis, Filing};
use super::rules::Reason;
use super::{Joined, Place};
use crate::collocate::keys::Keys;
use crate::map::{Description, Form, MANIFESTATION, RecordIdentity, Sort, Standing};
use crate::model::{Attribute, Catalogue, Kind};
use crate::text::Digest;
use crate::text::prose::{count, nearest, printable};
use crate::{Error, Result};

/// How many of a work's other records an explanation goes through.
const SHOWN: usize = 20;

#[derive(Default)]
pub(crate) struct Grouping {
    pub(super) mentions: Vec<Mention>,
    pub(super) joins: Vec<(usize, usize, Reason)>,
    pub(super) splits: Vec<(usize, usize)>,
}

pub(super) struct Mention {
    /// The id of the record's manifestation. Empty unless the record embodies the work.
    pub record: CompactString,
    number: CompactString,
    /// The record or entity file that has the mention.
    source: String,
    pub title: String,
    pub creator: String,
    pub work: CompactString,
    pub filing: Filing,
    is_distinctive: bool,
}

impl Joined {
    pub fn into_grouping(
        self,
        descriptions: &[Description],
        keys: &Keys,
        catalogue: &Catalogue,
        ids: &HashMap<Digest, CompactString>,
    ) -> Grouping {
        let mentions =
            self.nodes
                .into_iter()
                .zip(self.keys)
                .map(|((place, filing, is_distinctive), key)| {
                    let (record, number, source, title, creator) = Default::default();
                    let mut mention = Mention {
                        record,
                        number,
                        source,
                        title,
                        creator,
                        work: crate::text::opaque_id(key),
                        filing,
                        is_distinctive,
                    };
                    match place {
                        Place::Declared(handle) => {
                            let work = catalogue.entity(handle);
                            (mention.source, mention.work) =
                                (format!("the entity `{}`", work.id), work.id.clone());
                        }
                        Place::Record(at, slot) => {
                            let (description, draft) =
                                (&descriptions[at], &descriptions[at].drafts[slot.index()]);
                            let creator = draft.titles().and_then(|titles| {
                                description.drafts[titles.creator?.index()]
                                    .entity
                                    .first(Attribute::Label)
                            });
                            mention.creator = creator.unwrap_or("").into();
                            mention.work = ids.get(&key).cloned().unwrap_or_else(|| {
                                keys.natural_id(key, Kind::Work, description, catalogue)
                            });
                            mention.source = description.origin.to_string();
                            if description.sort == Sort::Bibliographic
                                && mention.filing.standing != Standing::Referred
                            {
                                let own = &description.drafts[MANIFESTATION.index()].entity;
                                let parts = [Attribute::Title, Attribute::OtherTitleInformation]
                                    .map(|key| own.first(key));
                                mention.title =
                                    parts.into_iter().flatten().collect::<Vec<_>>().join(" : ");
                                mention.record = crate::map::record_id(description);
                                if let RecordIdentity::Number { number, .. } = &description.identity
                                {
                                    mention.number = number.clone();
                                }
                            }
                        }
                    }
                    mention
                });
        Grouping {
            mentions: mentions.collect(),
            joins: self.joins,
            splits: self.splits,
        }
    }
}

impl Grouping {
    /// A record is named by its 001, or by the id or IRI of its manifestation.
    pub fn explain(&self, record: &str, other: Option<&str>) -> Result<String> {
        let (own, mut text) = (self.find(record)?, String::new());
        own.iter().for_each(|&at| self.introduce(at, &mut text));
        let Some(other) = other else {
            own.iter().for_each(|&at| self.fellows(at, &mut text));
            return Ok(text);
        };
        let others = self.find(other)?;
        others.iter().for_each(|&at| self.introduce(at, &mut text));
        let mut pairs = own
            .iter()
            .flat_map(|&a| others.iter().map(move |&b| (a, b)));
        match pairs.find(|&(a, b)| self.mentions[a].work == self.mentions[b].work) {
            Some((a, b)) => {
                text += "They are joined in one work:\n";
                self.chain(&self.search(a), b, &mut text);
            }
            None => {
                text += &format!(
                    "They are kept apart: {}.\n",
                    self.difference(own[0], others[0])
                )
            }
        }
        Ok(text)
    }

    /// The mentions of the works that a record embodies.
    fn find(&self, name: &str) -> Result<Vec<usize>> {
        let id = name
            .rsplit_once("manifestation")
            .map_or(name, |(_, id)| id.trim_start_matches([':', '/']));
        let having = |test: &dyn Fn(&Mention) -> bool| -> Vec<usize> {
            (0..self.mentions.len())
                .filter(|&at| !self.mentions[at].record.is_empty() && test(&self.mentions[at]))
                .collect()
        };
        let by_id = having(&|mention| mention.record == id);
        let found = if by_id.is_empty() {
            having(&|mention| mention.number == name)
        } else {
            by_id
        };
        let mut records: Vec<&str> = found.iter().map(|&at| &*self.mentions[at].record).collect();
        records.dedup();
        match records[..] {
            [_] => Ok(found),
            [] => {
                let near = nearest(name, self.mentions.iter().map(|mention| &*mention.number));
                let help = near.map_or(
                    "give its 001, or the id of its manifestation".into(),
                    |near| format!("did you mean {near}?"),
                );
                Err(Error::usage(format_args!(
                    "no bibliographic record with a title is called \"{name}\""
                ))
                .with_help(help))
            }
            _ => Err(
                Error::usage(format_args!("several records have the 001 \"{name}\""))
                    .with_help(format_args!("give one of: {}", records.join(", "))),
            ),
        }
    }

    fn introduce(&self, at: usize, text: &mut String) {
        let Mention {
            source,
            title,
            creator,
            work,
            filing,
            ..
        } = &self.mentions[at];
        let creator = if creator.is_empty() { "none" } else { creator };
        let qualifier = if filing.qualifier.is_empty() {
            String::new()
        } else {
            format!("\n  told apart by  {}", filing.qualifier.trim())
        };
        let _ = writeln!(
            text,
            "{source}\n  title          {}\n  creator        {}\n  filed under    \"{}\", {}{qualifier}\n  work           work:{work}\n",
            printable(title),
            printable(creator),
            filing.title,
            self.basis(at),
        );
    }

    pub(super) fn basis(&self, at: usize) -> String {
        match self.mentions[at].filing.basis {
            Basis::Proper => "from its title proper".into(),
            Basis::Unsigned => "from its title proper, less the author's name".into(),
            Basis::Given(source) => format!("from {source}"),
            Basis::Taught(by) => format!("which {} gives for the same title proper", self.name(by)),
            Basis::Variant(by) => {
                format!(
                    "since the authority record {} has its title as a variant",
                    self.name(by)
                )
            }
        }
    }

    fn name(&self, at: usize) -> String {
        let mention = &self.mentions[at];
        if mention.record.is_empty() {
            mention.source.clone()
        } else {
            format!("record {}", mention.record)
        }
    }

    fn fellows(&self, at: usize, text: &mut String) {
        let steps = self.search(at);
        let mut fellows: Vec<usize> = steps
            .keys()
            .copied()
            .filter(|&other| !self.mentions[other].record.is_empty())
            .collect();
        fellows.sort_unstable();
        if fellows.is_empty() {
            let cause = if self.mentions[at].is_distinctive {
                "has its creator and title"
            } else {
                "is linked to it, and its title alone identifies nothing"
            };
            let _ = writeln!(
                text,
                "It is alone in work:{}: no other record {cause}.",
                self.mentions[at].work
            );
            return;
        }
        let _ = writeln!(
            text,
            "It shares work:{} with {}:",
            self.mentions[at].work,
            count(fellows.len(), "other record")
        );
        for &other in fellows.iter().take(SHOWN) {
            let _ = writeln!(
                text,
                "\n{}: {}",
                self.name(other),
                printable(&self.mentions[other].title)
            );
            self.chain(&steps, other, text);
        }
        if fellows.len() > SHOWN {
            let _ = writeln!(text, "\n... and {} more", fellows.len() - SHOWN);
        }
    }

    /// For each mention that is joined to this one, the last step of the way to it.
    fn search(&self, start: usize) -> HashMap<usize, (usize, Reason)> {
        let mut neighbours: HashMap<usize, Vec<(usize, Reason)>> = HashMap::new();
        for &(a, b, reason) in self
            .joins
            .iter()
            .filter(|join| self.mentions[join.0].work == self.mentions[start].work)
        {
            neighbours.entry(a).or_default().push((b, reason));
            neighbours.entry(b).or_default().push((a, reason));
        }
        let (mut steps, mut pending) = (HashMap::new(), VecDeque::from([start]));
        while let Some(from) = pending.pop_front() {
            for (to, reason) in neighbours.remove(&from).into_iter().flatten() {
                if to != start && steps.try_insert(to, (from, reason)).is_ok() {
                    pending.push_back(to);
                }
            }
        }
        steps
    }

    fn chain(&self, steps: &HashMap<usize, (usize, Reason)>, mut to: usize, text: &mut String) {
        let mut chain: Vec<(usize, usize, Reason)> = Vec::new();
        while let Some(&(from, reason)) = steps.get(&to) {
            match chain.last_mut() {
                // All that have one title are joined to the first of them, which is beside the point.
                Some(last) if last.2 == Reason::Title && reason == Reason::Title => last.0 = from,
                _ => chain.push((from, to, reason)),
            }
            to = from;
        }
        for &(a, b, reason) in chain.iter().rev() {
            let _ = writeln!(
                text,
                "  {} and {}: {}",
                self.name(a),
                self.name(b),
                self.reason(a, b, reason)
            );
        }
    }

    pub(super) fn reason(&self, a: usize, b: usize, reason: Reason) -> String {
        let title = |at: usize| &self.mentions[at].filing.title;
        match reason {
            Reason::Override => "the overrides file merges them".into(),
            Reason::Identifier => "their headings have the same identifier".into(),
            Reason::Title if self.basis(a) == self.basis(b) => {
                format!(
                    "same creator and title \"{}\", each {}",
                    title(a),
                    self.basis(a)
                )
            }
            Reason::Title => format!(
                "same creator and title \"{}\", the first {} and the second {}",
                title(a),
                self.basis(a),
                self.basis(b)
            ),
            Reason::Subtitle => {
                format!(
                    "same creator and title \"{}\", though only one has a subtitle",
                    title(a)
                )
            }
            Reason::Spelling => format!(
                "same creator, and \"{}\" differs from \"{}\" by one letter",
                title(a),
                title(b)
            ),
            Reason::Anonymous => format!(
                "no creator, and the title \"{}\" of one is the uniform or original title of the other",
                title(a)
            ),
            Reason::Makers => "films with the same title and a maker in common".into(),
            Reason::Link(field) => format!("one links to the other in {field}"),
            Reason::Issn => "serials with the same ISSN and title".into(),
        }
    }

    pub(super) fn difference(&self, a: usize, b: usize) -> String {
        let works = |(a, b): (usize, usize)| {
            let mut works = [&self.mentions[a].work, &self.mentions[b].work];
            works.sort();
            works
        };
        if self
            .splits
            .iter()
            .any(|&split| works(split) == works((a, b)))
        {
            return "the overrides file splits their works".into();
        }
        let (a, b) = (&self.mentions[a], &self.mentions[b]);
        let mut causes = Vec::new();
        if a.filing.creator != b.filing.creator {
            causes.push(match (&*a.creator, &*b.creator) {
                ("", "") => "they have no creator, and their other agents differ".into(),
                ("", _) | (_, "") => "only one has a creator".into(),
                (one, other) => format!("their creators are different: {one} and {other}"),
            });
        }
        let kind = |form| match form {
            Form::Film => "a film",
            Form::Comic => "a graphic novel",
            Form::Adaptation => "an adaptation",
            _ => "not",
        };
        if kind(a.filing.form) != kind(b.filing.form) {
            let mut kinds = [kind(a.filing.form), kind(b.filing.form)];
            kinds.sort_unstable();
            causes.push(format!(
                "one is {} and the other is {} (FRBR 3.2.1)",
                kinds[0], kinds[1]
            ));
        }
        if a.filing.title != b.filing.title {
            causes.push(format!(
                "their titles differ: \"{}\" and \"{}\"",
                a.filing.title, b.filing.title
            ));
        } else if a.filing.qualifier != b.filing.qualifier {
            causes.push(format!(
                "their subtitles or other marks differ: \"{}\" and \"{}\"",
                a.filing.qualifier.trim(),
                b.filing.qualifier.trim()
            ));
        }
        if causes.is_empty() {
            causes.push("with no creator, or for a picture or a collection, a title alone identifies nothing".into());
        }
        causes.join("; ")
    }
}
