//! The doubtful joins and near misses, as a file that a cataloguer fills in.

use std::io;

use hashbrown::{HashMap, HashSet};

use super::conflicts::Conflict;
use super::filing::Basis;
use super::joiner::Reason;
use super::mentions::{Grouping, Mention};
use super::overrides::{COLUMNS, Decision, NAME_COLUMN, Overrides, PREFIX};
use crate::collocate::weighing::Features;
use crate::text::prose::harmless;

/// A pair is doubtful if its sum lies this near the threshold: odds of 16 to 1 either way.
const DOUBTFUL: f32 = 4.0;

const EVIDENCE: [&str; 11] = [
    "now",
    "reason",
    "title",
    "other_title",
    "creator",
    "other_creator",
    "year",
    "other_year",
    "link",
    "other_link",
    "margin",
];

/// Two mentions that a cataloguer should look at.
struct Doubt {
    nodes: [usize; 2],
    /// By how much the evidence is over the threshold, if it was weighed.
    margin: Option<f32>,
    reason: String,
}

#[derive(Default)]
struct Row<'a> {
    decision: &'a str,
    records: [&'a str; 2],
    mentions: [Option<&'a Mention>; 2],
    reason: &'a str,
    margin: Option<f32>,
    name: &'a str,
}

impl Grouping {
    /// The decisions that are already made come first, so that the file can replace their own. Then
    /// come the open pairs, the most doubtful first, and their number is returned.
    pub fn write_review(&self, overrides: &Overrides, out: impl io::Write) -> io::Result<usize> {
        let mut csv = csv::Writer::from_writer(out);
        csv.write_record(COLUMNS.into_iter().chain(EVIDENCE).chain([NAME_COLUMN]))?;
        let own = self.mentions.iter().filter(|mention| mention.is_own());
        let by_record: HashMap<&str, &Mention> =
            own.map(|mention| (&*mention.record, mention)).collect();
        let mut seen = HashSet::new();
        for decided in &overrides.0 {
            let records = decided.records.each_ref().map(String::as_str);
            let (decision, name) = match &decided.decision {
                Decision::Merge => ("merge", ""),
                Decision::Split => ("split", ""),
                Decision::Name(name) => ("name", &**name),
            };
            let mentions = records.map(|record| by_record.get(record).copied());
            if let [Some(a), Some(b)] = mentions {
                seen.insert(subject(a, b));
            }
            let row = Row {
                decision,
                records,
                mentions,
                reason: "decided earlier",
                name,
                margin: None,
            };
            csv.write_record(row.cells(&self.base))?;
        }
        let mut open = 0;
        for doubt in self.doubts() {
            let [a, b] = doubt.nodes.map(|node| &self.mentions[node]);
            if a.is_own() && b.is_own() && seen.insert(subject(a, b)) {
                let row = Row {
                    records: [&a.record, &b.record],
                    mentions: [Some(a), Some(b)],
                    reason: &doubt.reason,
                    margin: doubt.margin,
                    ..Row::default()
                };
                csv.write_record(row.cells(&self.base))?;
                open += 1;
            }
        }
        csv.flush()?;
        Ok(open)
    }

    fn doubts(&self) -> Vec<Doubt> {
        let weighed = |nodes, features: Features| Doubt {
            nodes,
            margin: Some(self.weights.margin(features)),
            reason: self.weights.summary(features),
        };
        let is_doubtful = |features| self.weights.margin(features).abs() < DOUBTFUL;
        let mut doubts = Vec::new();
        for &join in &self.joins {
            let [a, b] = join
                .nodes
                .map(|node| self.mentions[node].filing.basis == Basis::Unsigned);
            match join.reason {
                Reason::Weighed(features) if is_doubtful(features) => {
                    doubts.push(weighed(join.nodes, features))
                }
                Reason::Filing if a != b => doubts.push(Doubt {
                    nodes: join.nodes,
                    margin: None,
                    reason: self.reason(join),
                }),
                _ => {}
            }
        }
        for pair in &self.pairs {
            let [a, b] = pair.nodes.map(|node| &self.mentions[node].work);
            if a != b && (pair.is_blocked || is_doubtful(pair.features)) {
                let mut doubt = weighed(pair.nodes, pair.features);
                if pair.is_blocked {
                    doubt.reason += &format!(", but {}", Conflict::Elsewhere.meaning());
                }
                doubts.push(doubt);
            }
        }
        for (at, Mention { filing, work, .. }) in self.mentions.iter().enumerate() {
            if let Basis::Taught(by) = filing.basis
                && self.mentions[by as usize].work == *work
            {
                let reason = format!(
                    "only the first gives \"{}\" as the original of their title",
                    filing.title
                );
                doubts.push(Doubt {
                    nodes: [by as usize, at],
                    margin: None,
                    reason,
                });
            }
        }
        let distance = |doubt: &Doubt| doubt.margin.map_or(f32::MAX, f32::abs);
        doubts.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        doubts
    }
}

/// What a row decides: whether two works are one, or two records of one work are not.
fn subject<'a>(a: &'a Mention, b: &'a Mention) -> [&'a str; 2] {
    let mut ids = [a, b].map(|it| {
        if a.work == b.work {
            &*it.record
        } else {
            &*it.work
        }
    });
    ids.sort_unstable();
    ids
}

impl Row<'_> {
    fn cells(&self, base: &crate::iri::Base) -> Vec<String> {
        let mut cells = vec![self.decision.to_owned()];
        for record in self.records {
            let is_plain = record.is_empty() || super::explanation::work_id(record) != record;
            cells.push(if is_plain {
                record.into()
            } else {
                format!("{PREFIX}{record}")
            });
        }
        cells.push(match self.mentions {
            [Some(a), Some(b)] if a.work == b.work => "joined".into(),
            [Some(_), Some(_)] => "apart".into(),
            _ => String::new(),
        });
        cells.push(self.reason.into());
        let link = |mention: &Mention| match &*mention.address {
            "" => base.iri(crate::model::Kind::Manifestation, &mention.record),
            address => address.into(),
        };
        let facts: [&dyn Fn(&Mention) -> String; 4] = [
            &|it| it.title.clone(),
            &|it| it.creator.clone(),
            &|it| it.date.to_string(),
            &link,
        ];
        for fact in facts {
            cells.extend(
                self.mentions
                    .map(|mention| mention.map(fact).unwrap_or_default()),
            );
        }
        let mut cells: Vec<String> = cells.iter().map(|cell| harmless(cell)).collect();
        // A spreadsheet is to read this as a number, and the name is the cataloguer's own.
        cells.push(
            self.margin
                .map(|margin| format!("{margin:.1}"))
                .unwrap_or_default(),
        );
        cells.push(self.name.into());
        cells
    }
}
