//! The doubtful joins and near misses, as a file that a cataloguer fills in.

use std::io;

use hashbrown::{HashMap, HashSet};

use super::filing::Basis;
use super::grouping::{Grouping, Mention};
use super::overrides::{COLUMNS, Overrides, PREFIX};
use super::rules::Reason;
use crate::map::Standing;
use crate::model::title::words;
use crate::text::prose::harmless;

/// More works than this under one title are a run of like reports, and no near misses.
const NAMESAKES: usize = 5;

impl Grouping {
    /// The decisions that are already made come first, so that the file can replace their own.
    pub fn write_review(&self, overrides: &Overrides, out: impl io::Write) -> io::Result<usize> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(COLUMNS.into_iter().chain([
            "now",
            "reason",
            "title",
            "other_title",
            "creator",
            "other_creator",
        ]))?;
        let own = || (0..self.mentions.len()).filter(|&at| self.is_own(at));
        let by_record: HashMap<&str, &Mention> = own()
            .map(|at| (&*self.mentions[at].record, &self.mentions[at]))
            .collect();
        let mut seen = HashSet::new();
        let mut write =
            |decision: &str, mut records: [&str; 2], reason: &str| -> io::Result<bool> {
                let [a, b] = records.map(|record| by_record.get(record));
                let names = records.map(|record| format!("{PREFIX}{record}"));
                records.sort_unstable();
                if !seen.insert(records.map(str::to_owned)) && decision.is_empty() {
                    return Ok(false);
                }
                let now = a.zip(b).map_or(
                    "",
                    |(a, b)| if a.work == b.work { "joined" } else { "apart" },
                );
                let titles = [a, b].map(|mention| mention.map_or("", |mention| &mention.title));
                let creators = [a, b].map(|mention| mention.map_or("", |mention| &mention.creator));
                let cells = [decision, &names[0], &names[1], now, reason]
                    .into_iter()
                    .chain(titles)
                    .chain(creators);
                csv.write_record(cells.map(harmless))?;
                Ok(true)
            };
        for row in &overrides.0 {
            write(
                if row.is_merge { "merge" } else { "split" },
                row.records.each_ref().map(String::as_str),
                "decided earlier",
            )?;
        }
        let mut open = 0;
        for (a, b, reason) in self.doubtful().into_iter().chain(self.near_misses()) {
            open += usize::from(write(
                "",
                [&self.mentions[a].record, &self.mentions[b].record],
                &reason,
            )?);
        }
        csv.flush()?;
        Ok(open)
    }

    fn is_own(&self, at: usize) -> bool {
        !self.mentions[at].record.is_empty() && self.mentions[at].filing.standing == Standing::Own
    }

    fn doubtful(&self) -> Vec<(usize, usize, String)> {
        let is_weak = |reason| {
            matches!(
                reason,
                Reason::Subtitle | Reason::Spelling | Reason::Anonymous | Reason::Makers
            )
        };
        let is_unsigned = |at: usize| self.mentions[at].filing.basis == Basis::Unsigned;
        let weak = self
            .joins
            .iter()
            .filter(|&&(a, b, reason)| is_weak(reason) || is_unsigned(a) != is_unsigned(b));
        let mut rows: Vec<_> = weak
            .map(|&(a, b, reason)| (a, b, self.reason(a, b, reason)))
            .collect();
        for (at, mention) in self.mentions.iter().enumerate() {
            if let Basis::Taught(by) = mention.filing.basis {
                rows.push((
                    by,
                    at,
                    format!(
                        "only the first gives \"{}\" as the original of their title",
                        mention.filing.title
                    ),
                ));
            }
        }
        rows.retain(|&(a, b, _)| {
            self.is_own(a) && self.is_own(b) && self.mentions[a].work == self.mentions[b].work
        });
        rows
    }

    /// Works whose creators have one surname, and whose titles are the same or nearly so.
    fn near_misses(&self) -> Vec<(usize, usize, String)> {
        let mut shelf: Vec<(String, &str, &str, usize)> = Vec::new();
        for (at, mention) in self
            .mentions
            .iter()
            .enumerate()
            .filter(|(at, it)| self.is_own(*at) && it.filing.is_personal)
        {
            let surname = words(mention.creator.split(',').next().unwrap_or(""));
            shelf.extend(
                [&mention.filing.title, &mention.filing.proper]
                    .map(|title| (surname.clone(), &**title, &*mention.work, at)),
            );
        }
        shelf.sort_unstable();
        shelf.dedup_by(|a, b| (&a.0, a.1, a.2) == (&b.0, b.1, b.2));
        let digits = |title: &str| title.replace(|c: char| !c.is_ascii_digit(), "");
        let is_near = |a: &str, b: &str| {
            a == b || digits(a) == digits(b) && strsim::normalized_levenshtein(a, b) >= 0.9
        };
        let runs = shelf
            .chunk_by(|a, b| a.0 == b.0 && is_near(a.1, b.1))
            .filter(|run| run.len() <= NAMESAKES);
        let mut seen = HashSet::new();
        let pairs = runs.flat_map(|run| run.windows(2)).filter(|pair| {
            pair[0].2 != pair[1].2
                && seen.insert((pair[0].2.min(pair[1].2), pair[0].2.max(pair[1].2)))
        });
        pairs
            .map(|pair| (pair[0].3, pair[1].3, self.difference(pair[0].3, pair[1].3)))
            .collect()
    }
}
