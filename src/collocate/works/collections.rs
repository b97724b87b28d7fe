//! Uniform titles that gather many publications, such as a census, and name no one work.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use rayon::prelude::*;

use crate::map::{
    Description, Draft, EXPRESSION, Evidence, Form, MANIFESTATION, Slot, Sort, Standing, Titles,
    WORK,
};
use crate::model::{Attribute, Kind, Relationship, title};

/// How many different titles in one language make a uniform title that of a collection.
const TITLES: usize = 4;

/// Makes each such publication a work of its own, and a part of the whole.
pub(in crate::collocate) fn divide_collections(descriptions: &mut [Description]) {
    let candidates: Vec<_> = descriptions
        .par_iter()
        .enumerate()
        .filter_map(|(at, record)| Some((at, candidate(record)?)))
        .collect();
    let mut titles: HashMap<_, HashSet<&String>> = HashMap::new();
    for (_, (uniform, own)) in &candidates {
        titles.entry(uniform).or_default().insert(own);
    }
    for (at, _) in candidates
        .iter()
        .filter(|(_, (uniform, _))| titles[uniform].len() >= TITLES)
    {
        divide(&mut descriptions[*at]);
    }
}

/// The uniform title with its creator and language, and the record's own full title. A person's
/// work, a translation or a serial may well appear under many titles.
fn candidate(description: &Description) -> Option<([String; 3], String)> {
    let titles = description
        .drafts
        .first()?
        .titles()
        .filter(|_| description.sort == Sort::Bibliographic)?;
    let given = titles.given.as_ref().filter(|given| given.is_uniform)?;
    let creator = titles
        .creator
        .map(|slot| &description.drafts[slot.index()].entity);
    let expression = &description.drafts[EXPRESSION.index()];
    let is_translation = matches!(&expression.evidence, Evidence::Realization(it) if it.derivation == Some(Relationship::TranslationOf));
    if creator.is_some_and(|agent| agent.kind == Kind::Person)
        || is_translation
        || !matches!(titles.form, Form::Text | Form::Map)
    {
        return None;
    }
    let uniform = [
        Some(&*given.title),
        creator.and_then(|agent| agent.first(Attribute::Name)),
        expression.entity.first(Attribute::Language),
    ];
    Some((
        uniform.map(|text| title::key(text.unwrap_or(""))),
        title::key(&format!("{} {}", titles.proper, titles.subtitle)),
    ))
}

fn divide(description: &mut Description) {
    let own = description.drafts[MANIFESTATION.index()]
        .entity
        .first(Attribute::Title)
        .unwrap_or("")
        .to_owned();
    let part = Arc::make_mut(&mut description.drafts[WORK.index()]);
    let Evidence::Titles(titles) = &mut part.evidence else {
        return;
    };
    let (creator, given) = (titles.creator, titles.given.take());
    titles.distinction += given.as_ref().map_or("", |given| &given.title);
    let label = if titles.subtitle.is_empty() {
        String::new()
    } else {
        format!("{own} : {}", titles.subtitle)
    };
    let evidence = Titles {
        creator,
        given,
        standing: Standing::Referred,
        ..Titles::default()
    };
    let mut whole = Draft::new(Kind::Work, Evidence::Titles(Box::new(evidence)));
    let is_of_heading = |attribute| {
        matches!(
            attribute,
            Attribute::Title
                | Attribute::SeeAlso
                | Attribute::SameAs
                | Attribute::NumericDesignation
        )
    };
    whole.entity.attributes = part
        .entity
        .attributes
        .iter()
        .filter(|it| is_of_heading(it.0))
        .collect();
    part.entity
        .attributes
        .retain(|attribute, _| !is_of_heading(attribute));
    whole.authority_numbers = std::mem::take(&mut part.authority_numbers);
    part.entity.push(Attribute::Title, &own);
    part.entity.push(Attribute::Label, &label);
    Arc::make_mut(&mut description.drafts[EXPRESSION.index()])
        .authority_numbers
        .clear();
    description.links.push((
        WORK,
        Relationship::PartOf.into(),
        Slot(description.drafts.len() as u32),
    ));
    description.drafts.push(whole.into());
}
