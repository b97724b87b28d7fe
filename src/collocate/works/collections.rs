//! Uniform titles that name more than the publication has: a census, or all volumes of a book.

use std::io;

use hashbrown::{HashMap, HashSet};

use crate::collocate::records::{Record, Records};
use crate::map::{
    Draft, EXPRESSION, Evidence, Form, MANIFESTATION, Sort, Standing, Titles, Volume, WORK,
};
use crate::model::{Attribute, Kind, Relationship, title};

/// How many different titles in one language make a uniform title that of a collection.
const TITLES: usize = 4;

/// A record whose uniform title may name more than it has.
struct Candidate {
    record: usize,
    /// The uniform title with its creator and language, and the record's own full title.
    titles: Option<([String; 3], String)>,
    volume: Option<OfSet>,
    part_number: Option<u32>,
    is_named_part: bool,
}

/// A volume whose uniform or original title may be its own, or that of its set.
struct OfSet {
    /// That title, with the title proper of the set.
    set: [String; 2],
    volume: Volume,
    /// Whether it is a text with only a number. In music, that may number the work itself.
    is_plain: bool,
}

/// Makes each such publication a work of its own, and a part of the whole.
pub(in crate::collocate) fn divide_collections(records: &mut Records) -> io::Result<()> {
    let candidates = records.gather(records.of_sort(Sort::Bibliographic), |record, found| {
        let (titles, part_number) = (titles(&record), part_number(&record));
        let is_named_part = record.drafts[WORK.index()]
            .titles()
            .is_some_and(|it| it.is_within_given);
        let volume = OfSet::of(&record);
        if titles.is_some() || part_number.is_some() || is_named_part || volume.is_some() {
            found.push(Candidate {
                record: record.at,
                titles,
                volume,
                part_number,
                is_named_part,
            });
        }
    })?;
    let mut titles: HashMap<_, HashSet<&String>> = HashMap::new();
    for (uniform, own) in candidates.iter().flat_map(|it| &it.titles) {
        titles.entry(uniform).or_default().insert(own);
    }
    let mut volumes: HashMap<_, HashSet<_>> = HashMap::new();
    for OfSet { set, volume, .. } in candidates.iter().flat_map(|it| &it.volume) {
        let designation = volume.number.ok_or(&volume.name);
        volumes.entry(set).or_default().insert(designation);
    }
    for candidate in &candidates {
        // A volume with a name may have its own original, unless another has the same.
        let volume = candidate
            .volume
            .as_ref()
            .filter(|it| it.is_plain || volumes[&it.set].len() > 1);
        let number = match &candidate.titles {
            Some((uniform, _)) if titles[uniform].len() >= TITLES => None,
            _ if candidate.part_number.is_some() => candidate.part_number,
            _ if candidate.is_named_part => None,
            _ => match volume {
                Some(of_set) => of_set.volume.number,
                None => continue,
            },
        };
        records.amend(candidate.record, |record| divide(record, number))?;
    }
    Ok(())
}

impl OfSet {
    fn of(record: &Record<'_>) -> Option<Self> {
        let titles = record.drafts.first()?.titles()?;
        let volume = titles
            .volume
            .as_deref()
            .filter(|_| titles.form != Form::Serial)?;
        let given = title::key(&titles.given.as_ref()?.title);
        Some(Self {
            set: [given, volume.common_title.to_string()],
            volume: volume.clone(),
            is_plain: volume.name.is_empty() && titles.form == Form::Text,
        })
    }
}

/// The number of the part that the record's own title names, where its uniform title has none.
fn part_number(record: &Record<'_>) -> Option<u32> {
    let titles = record.drafts.first()?.titles()?;
    let given = titles.given.as_ref().filter(|given| given.is_uniform)?;
    if !matches!(titles.form, Form::Text | Form::Comic | Form::Film) || !titles.part.is_empty() {
        return None;
    }
    let in_title = |text: &str, most: usize| {
        let words = title::words(text);
        let words: Vec<&str> = words.split(' ').take(most).collect();
        let at = words
            .windows(2)
            .position(|two| title::part_number(two[0], two[1]).is_some())?;
        // "Books I-IV" and "in 2 volumes" are no one part.
        let is_range = words
            .get(at + 2)
            .is_some_and(|next| title::number(next).is_some());
        title::part_number(words[at], words[at + 1]).filter(|_| !is_range)
    };
    let number = in_title(&titles.proper, usize::MAX).or_else(|| in_title(&titles.subtitle, 3))?;
    let has_number = title::has_number(&title::words(&given.title), number);
    Some(number).filter(|_| !has_number && in_title(&given.title, usize::MAX).is_none())
}

/// A person's work, a translation or a serial may well appear under many titles.
fn titles(record: &Record<'_>) -> Option<([String; 3], String)> {
    let titles = record.drafts.first()?.titles()?;
    let given = titles.given.as_ref().filter(|given| given.is_uniform)?;
    let creator = titles
        .creator
        .map(|slot| &record.drafts[slot.index()].entity);
    let expression = &record.drafts[EXPRESSION.index()];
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

/// A numbered part stays filed under the uniform title, so that its translations meet there.
fn divide(record: &mut Record<'_>, number: Option<u32>) {
    let own = record.drafts[MANIFESTATION.index()]
        .entity
        .first(Attribute::Title)
        .unwrap_or("")
        .to_owned();
    let Some(part) = record.drafts[WORK.index()].own_mut() else {
        return;
    };
    let Evidence::Titles(titles) = &mut part.evidence else {
        return;
    };
    let (creator, given) = (titles.creator, titles.given.clone());
    titles.part_of_given = number;
    if let Some(given) = titles.given.take_if(|_| number.is_none()) {
        titles.distinction += &given.title;
    }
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
    if let Some(expression) = record.drafts[EXPRESSION.index()].own_mut() {
        expression.authority_numbers.clear();
    }
    let whole = record.add(whole);
    record
        .links
        .push((WORK, Relationship::PartOf.into(), whole));
}
