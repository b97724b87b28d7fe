//! Illustrations, prefaces and commentaries, which are works of their own (FRBR 5.3.1).
//!
//! Each is a supplement to the work and the expression that it comes with. It gets no expression,
//! so that an illustrated novel still embodies one work.

use std::io;

use super::keys::Keys;
use super::records::{Record, Records};
use crate::map::{Draft, EXPRESSION, Evidence, Form, Slot, Sort, WORK};
use crate::model::{Attribute, Kind, Relation, Relationship};
use crate::text::Digest;

/// The title of each kind of supplement, and the roles of those who make one.
const KINDS: &[(&str, &[&str])] = &[
    ("Illustrations", &["ill"]),
    ("Introduction", &["aui", "win"]),
    ("Preface", &["wpr"]),
    ("Foreword", &["wfw"]),
    ("Afterword", &["aft", "waw"]),
    ("Commentary", &["cwt", "wac"]),
    ("Supplementary text", &["wat", "wst"]),
];

pub(super) fn add(records: &mut Records, keys: &mut Keys) -> io::Result<()> {
    let augmented = records.gather(records.of_sort(Sort::Bibliographic), |record, found| {
        let titles = record.drafts[WORK.index()].titles();
        let has =
            |(_, roles): &(&str, &[&str])| !makers(&record, &keys.of[record.at], roles).is_empty();
        // The pictures of a comic or a film are the work itself.
        if titles.is_some_and(|it| matches!(it.form, Form::Text | Form::Adaptation | Form::Music))
            && KINDS.iter().any(has)
        {
            found.push(record.at);
        }
    })?;
    for at in augmented {
        records.amend(at, |record| {
            for (title, roles) in KINDS {
                add_one(record, &mut keys.of[at], title, roles);
            }
        })?;
    }
    Ok(())
}

/// Those who have one of the roles, but for the author.
fn makers(record: &Record<'_>, keys: &[Digest], roles: &[&str]) -> Vec<Slot> {
    let author = record.drafts[WORK.index()]
        .titles()
        .and_then(|titles| titles.creator);
    let mut makers = Vec::new();
    for &(from, relation, agent) in &record.links {
        if let Relation::Role(role) = relation
            && from <= EXPRESSION
            && roles.contains(&role.code())
            && author.is_none_or(|author| keys[author.index()] != keys[agent.index()])
        {
            makers.push(agent);
        }
    }
    makers
}

fn add_one(record: &mut Record<'_>, keys: &mut Vec<Digest>, title: &str, roles: &[&str]) {
    let makers = makers(record, keys, roles);
    if makers.is_empty() {
        return;
    }
    let augmented = record.drafts[WORK.index()]
        .entity
        .first(Attribute::Title)
        .unwrap_or("");
    let mut draft = Draft::new(Kind::Work, Evidence::LOCAL);
    draft.entity.push(Attribute::Title, title);
    draft
        .entity
        .push(Attribute::Label, &format!("{title} to {augmented}"));
    let by = Digest::of_set(makers.iter().map(|maker| keys[maker.index()]));
    keys.push(keys[WORK.index()].and(Digest::of([title])).and(by));
    let supplement = record.add(draft);
    for augmented in [WORK, EXPRESSION] {
        record
            .links
            .push((supplement, Relationship::SupplementOf.into(), augmented));
    }
    for maker in makers {
        record
            .links
            .push((supplement, Relationship::CreatedBy.into(), maker));
    }
}
