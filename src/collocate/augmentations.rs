//! Illustrations, prefaces and commentaries, which are works of their own (FRBR 5.3.1).
//!
//! Each is a supplement to the work and the expression that it comes with. It gets no expression,
//! so that an illustrated novel still embodies one work.

use rayon::prelude::*;

use super::keys::Keys;
use crate::map::{Description, Draft, EXPRESSION, Evidence, Form, Slot, Sort, WORK};
use crate::model::{Attribute, Kind, Relation, Relationship};
use crate::text::Digest;

/// The title of each kind of supplement, and the roles of those who make one.
const KINDS: &[(&str, &[&str])] = &[
    ("Illustrations", &["ill"]),
    ("Introduction", &["aui", "win"]),
    ("Preface", &["wpr"]),
    ("Afterword", &["aft", "waf"]),
    ("Commentary", &["cwt", "wac"]),
    ("Supplementary text", &["wat", "wst"]),
];

pub(super) fn add(descriptions: &mut [Description], keys: &mut Keys) {
    let records = descriptions.par_iter_mut().zip(&mut keys.of);
    records.for_each(|(record, keys)| {
        let titles = record.drafts.first().and_then(|draft| draft.titles());
        // The pictures of a comic or a film are the work itself.
        if record.sort == Sort::Bibliographic
            && titles
                .is_some_and(|it| matches!(it.form, Form::Text | Form::Adaptation | Form::Music))
        {
            for (title, roles) in KINDS {
                add_one(record, keys, title, roles);
            }
        }
    });
}

fn add_one(record: &mut Description, keys: &mut Vec<Digest>, title: &str, roles: &[&str]) {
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
    let supplement = Slot(record.drafts.len() as u32);
    record.drafts.push(draft.into());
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
