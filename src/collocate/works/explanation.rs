//! Why records share a work, or do not, in words.

use std::collections::VecDeque;
use std::fmt::Write;

use hashbrown::HashMap;

use super::comparison::compare;
use super::conflicts::Conflict;
use super::filing::Basis;
use super::joiner::{Join, Reason};
use super::mentions::{Grouping, Mention};
use crate::text::prose::{count, nearest, printable};
use crate::{Error, Result};

/// How many of a work's other records an explanation goes through.
const SHOWN: usize = 20;

/// For each mention that is joined to some one, the last step of the way from that to it.
type Steps = HashMap<usize, Join>;

/// The id in "work:ID" or in a work's IRI.
pub(super) fn work_id(name: &str) -> &str {
    let id = name
        .strip_prefix("work:")
        .or(name.rsplit_once("/work/").map(|(_, id)| id));
    id.unwrap_or(name)
}

impl Grouping {
    /// A record is named by its 001, or by the id or IRI of its manifestation. The id or IRI of a
    /// work stands for the first of its records.
    pub fn explain(&self, record: &str, other: Option<&str>) -> Result<String> {
        let own = self.find(record)?;
        let others = other
            .map(|other| self.find(other))
            .transpose()?
            .unwrap_or_default();
        let mut text = String::new();
        for &at in own.iter().chain(&others) {
            self.introduce(at, &mut text);
        }
        if others.is_empty() {
            for &at in &own {
                self.fellows(at, &mut text);
            }
            return Ok(text);
        }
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
                    "They are kept apart: {}",
                    self.difference(own[0], others[0])
                )
            }
        }
        Ok(text)
    }

    fn having(&self, test: impl Fn(&Mention) -> bool) -> Vec<usize> {
        (0..self.mentions.len())
            .filter(|&at| test(&self.mentions[at]))
            .collect()
    }

    /// The mentions of the works that a record embodies.
    fn find(&self, name: &str) -> Result<Vec<usize>> {
        let id = name
            .rsplit_once("manifestation")
            .map_or(name, |(_, id)| id.trim_start_matches([':', '/']));
        let mut found = self.having(|mention| !id.is_empty() && mention.record == id);
        if found.is_empty() {
            found = self.having(|mention| !name.is_empty() && mention.number == name);
        }
        if found.is_empty() {
            let mentions = self
                .having(|mention| mention.work == work_id(name))
                .into_iter();
            found.extend(mentions.min_by_key(|&at| self.mentions[at].filing.standing));
        }
        let mut records: Vec<&str> = found.iter().map(|&at| &*self.mentions[at].record).collect();
        records.dedup();
        match records[..] {
            [_] => Ok(found),
            [] => {
                let help = match nearest(name, self.mentions.iter().map(|mention| &*mention.number))
                {
                    Some(near) => format!("did you mean {near}?"),
                    None => "give a record's 001, or the id of a manifestation or a work".into(),
                };
                let cause = format!(
                    "no work, and no bibliographic record with a title, is called \"{name}\""
                );
                Err(Error::usage(cause).with_help(help))
            }
            _ => Err(
                Error::usage(format_args!("several records have the 001 \"{name}\""))
                    .with_help(format_args!("give one of: {}", records.join(", "))),
            ),
        }
    }

    fn introduce(&self, at: usize, text: &mut String) {
        let mention = &self.mentions[at];
        let creator = if mention.creator.is_empty() {
            "none"
        } else {
            &mention.creator
        };
        let _ = writeln!(text, "{}", mention.source);
        let _ = writeln!(text, "  title          {}", printable(&mention.title));
        let _ = writeln!(text, "  creator        {}", printable(creator));
        let _ = writeln!(
            text,
            "  filed under    \"{}\", {}",
            mention.filing.title,
            self.basis(at)
        );
        if !mention.filing.qualifier.is_empty() {
            let _ = writeln!(text, "  told apart by  {}", mention.filing.qualifier.trim());
        }
        let _ = writeln!(text, "  work           work:{}\n", mention.work);
        for verdict in self
            .verdicts
            .iter()
            .filter(|it| it.record == mention.record)
        {
            let outcome = if verdict.is_joined { "is" } else { "is not" };
            let (name, person) = (printable(&verdict.name), printable(&verdict.person));
            let _ = writeln!(text, "Its \"{name}\" {outcome} taken for {person}:");
            let _ = writeln!(text, "{}", self.weights.account(verdict.features));
        }
    }

    fn basis(&self, at: usize) -> String {
        match self.mentions[at].filing.basis {
            Basis::Proper => "from its title proper".into(),
            Basis::Unsigned => "from its title proper, less the author's name".into(),
            Basis::Given(source) => format!("from {source}"),
            Basis::Taught(by) => format!(
                "which {} gives for the same title proper",
                self.name(by as usize)
            ),
            Basis::Variant(by) => format!(
                "since the authority record {} has its title as a variant",
                self.name(by as usize)
            ),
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
        let work = &self.mentions[at].work;
        let steps = self.search(at);
        let mut fellows: Vec<usize> = steps.keys().copied().collect();
        fellows.retain(|&other| !self.mentions[other].record.is_empty());
        fellows.sort_unstable();
        if fellows.is_empty() {
            let _ = writeln!(
                text,
                "It is alone in work:{work}: no other record is near enough to it."
            );
        } else {
            let _ = writeln!(
                text,
                "It shares work:{work} with {}:",
                count(fellows.len(), "other record")
            );
        }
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
        self.nearest_miss(work, text);
    }

    fn nearest_miss(&self, work: &str, text: &mut String) {
        for pair in &self.pairs {
            let (own, other) = match pair.nodes.map(|node| self.mentions[node].work == work) {
                [true, false] => (pair.nodes[0], pair.nodes[1]),
                [false, true] => (pair.nodes[1], pair.nodes[0]),
                _ => continue,
            };
            let title = printable(&self.mentions[other].title);
            let _ = writeln!(
                text,
                "\nThe nearest that is not joined is {}: {title}",
                self.name(other)
            );
            let _ = write!(text, "  {}", self.difference(own, other));
            return;
        }
    }

    fn search(&self, start: usize) -> Steps {
        let mut neighbours: HashMap<usize, Vec<Join>> = HashMap::new();
        for &Join {
            nodes: [a, b],
            reason,
        } in &self.joins
        {
            if self.mentions[a].work == self.mentions[start].work {
                neighbours.entry(a).or_default().push(Join {
                    nodes: [a, b],
                    reason,
                });
                neighbours.entry(b).or_default().push(Join {
                    nodes: [b, a],
                    reason,
                });
            }
        }
        let (mut steps, mut pending) = (Steps::new(), VecDeque::from([start]));
        while let Some(from) = pending.pop_front() {
            for step in neighbours.remove(&from).unwrap_or_default() {
                let to = step.nodes[1];
                if to != start && steps.try_insert(to, step).is_ok() {
                    pending.push_back(to);
                }
            }
        }
        steps
    }

    fn chain(&self, steps: &Steps, mut to: usize, text: &mut String) {
        let mut chain: Vec<Join> = Vec::new();
        while let Some(&step) = steps.get(&to) {
            to = step.nodes[0];
            match chain.last_mut() {
                // All that have one filing are joined to the first of them, which is beside the point.
                Some(last) if last.reason == Reason::Filing && step.reason == Reason::Filing => {
                    last.nodes[0] = to
                }
                _ => chain.push(step),
            }
        }
        for &step in chain.iter().rev() {
            let [a, b] = step.nodes.map(|node| self.name(node));
            let _ = writeln!(text, "  {a} and {b}: {}", self.reason(step).trim_end());
        }
    }

    pub(super) fn reason(&self, join: Join) -> String {
        let [a, b] = join.nodes;
        let title = &self.mentions[a].filing.title;
        match join.reason {
            Reason::Override => "the overrides file merges them".into(),
            Reason::Identifier => "their headings have the same identifier".into(),
            Reason::Filing if self.basis(a) == self.basis(b) => {
                format!("same creator and title \"{title}\", each {}", self.basis(a))
            }
            Reason::Filing => format!(
                "same creator and title \"{title}\", the first {} and the second {}",
                self.basis(a),
                self.basis(b)
            ),
            Reason::Link(field) => format!("one links to the other in {field}"),
            Reason::ReturnedLink => "each record names the other's title in a link".into(),
            Reason::Issn => "serials with the same ISSN and title".into(),
            Reason::OwnHeading => "a heading with no composer fits the title of its record".into(),
            Reason::ParallelTitle => "one has the title of the other as a parallel title".into(),
            Reason::Retitling => {
                "one says that it has been published under the title of the other".into()
            }
            Reason::Weighed(features) => format!(
                "the evidence weighs enough\n{}",
                self.weights.account(features)
            ),
        }
    }

    /// What keeps two mentions apart, on one line or more.
    fn difference(&self, a: usize, b: usize) -> String {
        let works = |nodes: [usize; 2]| {
            let mut works = nodes.map(|node| &self.mentions[node].work);
            works.sort();
            works
        };
        if self
            .splits
            .iter()
            .any(|&split| works(split) == works([a, b]))
        {
            return "the overrides file splits their works.\n".into();
        }
        let Some((one, other)) = self.profiles.of(a).zip(self.profiles.of(b)) else {
            return "for a picture, or a work that is only named, a title identifies nothing.\n"
                .into();
        };
        let lexicon = &self.profiles.lexicon;
        let weighed = self.pairs.iter().find(|pair| {
            pair.nodes == [one.node, other.node] || pair.nodes == [other.node, one.node]
        });
        let conflict = Conflict::between(one, other, lexicon);
        let features = weighed
            .map(|pair| pair.features)
            .or_else(|| compare(one, other, lexicon));
        let [a, b] = [a, b].map(|node| &self.mentions[node]);
        let cause = match (conflict, features) {
            (Some(Conflict::Creators), _) => format!(
                "their creators are different: {} and {}",
                a.creator, b.creator
            ),
            (_, None) => format!(
                "their titles differ: \"{}\" and \"{}\"",
                a.filing.title, b.filing.title
            ),
            (Some(conflict), _) => conflict.meaning().into(),
            (None, Some(features)) if self.weights.margin(features) < 0.0 => {
                "the evidence weighs too little".into()
            }
            (None, _) if weighed.is_some() => Conflict::Elsewhere.meaning().into(),
            (None, _) => "so many titles are like theirs that the two were not compared".into(),
        };
        let account = features.map(|features| self.weights.account(features));
        format!("{}.\n{}", printable(&cause), account.unwrap_or_default())
    }
}
