//! The linking fields, 760 to 787, and the numbers by which they name other records.

use compact_str::{CompactString, format_compact};

use super::{MANIFESTATION, Mapper, WORK};
use crate::map::dates::{life_dates, split_dates};
use crate::map::punctuation::element;
use crate::map::{Evidence, Reference, Slot, Standing, Titles, designator, words};
use crate::model::Relationship::{self, *};
use crate::model::{Attribute, Kind, isbn, title};
use crate::read::marc::{DELIMITER, Field};

/// Each field, what it links, and how, unless its $i is more precise.
pub(crate) const LINKING: &[(&str, Kind, Option<Relationship>)] = &[
    ("760", Kind::Work, Some(PartOf)),
    ("762", Kind::Work, Some(HasPart)),
    ("765", Kind::Expression, Some(TranslationOf)),
    ("767", Kind::Expression, Some(HasTranslation)),
    ("770", Kind::Work, Some(HasSupplement)),
    ("772", Kind::Work, Some(SupplementOf)),
    ("773", Kind::Work, Some(PartOf)),
    ("774", Kind::Work, Some(HasPart)),
    ("775", Kind::Expression, None),
    ("776", Kind::Manifestation, Some(Alternate)),
    ("777", Kind::Manifestation, Some(RelatedTo)),
    ("780", Kind::Work, Some(SuccessorOf)),
    ("785", Kind::Work, Some(HasSuccessor)),
    ("786", Kind::Work, Some(DerivativeOf)),
    ("787", Kind::Work, Some(RelatedTo)),
];

impl Mapper<'_> {
    pub(super) fn linking_fields(&mut self) {
        let is_merger = |field: Field<'_>| field.tag == "785" && field.indicator(2) == '7';
        let mergers = self
            .record
            .all(["785"])
            .filter(|&field| is_merger(field))
            .count();
        let mut merged = 0;
        for field in self
            .record
            .fields()
            .filter(|field| field.tag.starts_with('7'))
        {
            let Some(&(tag, level, usual)) = LINKING.iter().find(|row| row.0 == field.tag) else {
                continue;
            };
            let designator = field.peek('i').unwrap_or_default();
            let is_bound = !designator.is_empty() && words::occurs("bound_with", designator);
            merged += usize::from(is_merger(field));
            let is_formed = merged == mergers && mergers > 1;
            if is_merger(field) {
                let note = super::rules::merger(field, is_formed);
                self.set(MANIFESTATION, Attribute::NoteOnRelationship, &note);
            }
            let (level, relationship) = match designator::find(designator) {
                _ if is_bound => (Kind::Item, Some(ReconfigurationOf)),
                Some(found)
                    if designator::is_within_work(found) && matches!(tag, "775" | "787") =>
                {
                    (Kind::Expression, Some(found))
                }
                Some(found @ (ReproductionOf | HasReproduction)) => {
                    (Kind::Manifestation, Some(found))
                }
                Some(found) if tag == "787" && found.targets(Kind::Work).contains(&Kind::Work) => {
                    (Kind::Work, Some(found))
                }
                // Titles that merge are both predecessors of a third.
                _ if is_merger(field) && !is_formed => (level, Some(RelatedTo)),
                _ => (level, usual),
            };
            if is_bound {
                self.copy(field.peek('5'));
            }

            let mut numbers: Vec<_> = field.values("w").map(number_key).collect();
            for number in &numbers {
                let page = [
                    ("(ocolc)", "http://www.worldcat.org/oclc/"),
                    ("(dlc)", "https://lccn.loc.gov/"),
                ]
                .into_iter()
                .find_map(|(prefix, start)| Some((start, number.strip_prefix(prefix)?)))
                .filter(|(_, rest)| {
                    !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_alphanumeric())
                });
                if let Some((start, rest)) = page {
                    self.set(
                        MANIFESTATION,
                        Attribute::RelatedResource,
                        &format!("{start}{rest}"),
                    );
                }
            }
            // A host's own $x or $z is often that of its series or set, which is right for it too.
            numbers.extend(field.peek('x').map(issn_key));
            numbers.extend(field.peek('z').and_then(isbn_key));
            let is_same_work = level == Kind::Expression
                || matches!(
                    relationship,
                    Some(Alternate | ReproductionOf | HasReproduction)
                );
            let work = relationship
                .filter(|_| level == Kind::Work)
                .and_then(|relationship| {
                    let known = self
                        .whole_with_title(field)
                        .filter(|_| relationship == Relationship::PartOf);
                    let work = known.or_else(|| self.linked_work(field, numbers.first()))?;
                    self.link(WORK, relationship, work);
                    Some(work)
                });
            if !numbers.is_empty() {
                self.references.push(Reference {
                    field: tag.parse().unwrap_or(0),
                    numbers,
                    level,
                    relationship,
                    is_same_work,
                    work,
                });
            }
        }
    }

    /// The series or set that the field names, if a heading of the record has named it already.
    fn whole_with_title(&self, field: Field<'_>) -> Option<Slot> {
        let key = title::key(field.peek('s').or(field.peek('t'))?);
        let mut wholes = self.links.iter().filter_map(|&(from, relation, whole)| {
            (from == WORK && relation == Relationship::PartOf.into()).then_some(whole)
        });
        wholes.find(|whole| {
            let titles = self.drafts[whole.index()].titles();
            let heading = titles.and_then(|titles| titles.given.as_ref());
            heading.is_some_and(|heading| title::key(&heading.title) == key)
        })
    }

    /// Such a title is no heading, so only the same number or main entry shows the same work.
    fn linked_work(&mut self, field: Field<'_>, number: Option<&CompactString>) -> Option<Slot> {
        // A title may have its statement of responsibility with it.
        // In German records, a number or letter after the slash is that of a section.
        let title = field.peek('s').or(field.peek('t'))?;
        let is_responsibility = |rest: &str| {
            let first = rest.split(" / ").next().unwrap_or(rest);
            first.chars().count() > 3 && !rest.starts_with(|c: char| c.is_ascii_digit())
        };
        let mut slashes = title.match_indices(" / ").map(|(at, _)| at);
        let end = slashes.find(|at| is_responsibility(&title[at + 3..]));
        let title = element([&title[..end.unwrap_or(title.len())]]);
        (!title.is_empty()).then_some(())?;
        // With a person before it, it is as good as a name and title heading.
        if let Some((name, dates)) = field
            .peek('a')
            .filter(|_| number.is_none())
            .and_then(|name| personal_name(name, field))
        {
            let heading = format!(
                "1 {DELIMITER}a{name}{DELIMITER}d{}{DELIMITER}t{title}",
                life_dates(dates)
            );
            return self.referred_work(field.with_content(&heading).with_tag("700"));
        }
        let distinction = number
            .cloned()
            .unwrap_or_else(|| field.peek('a').unwrap_or("").into());
        let titles = Titles {
            proper: title.as_str().into(),
            distinction,
            standing: Standing::Referred,
            ..Titles::default()
        };
        let work = self.add(Kind::Work, Evidence::Titles(Box::new(titles)));
        self.set(work, Attribute::Title, &title);
        Some(work)
    }

    pub(super) fn own_numbers(&self) -> Vec<CompactString> {
        let (record, manifestation) = (self.record, &self.drafts[MANIFESTATION.index()].entity);
        let own = record
            .control("001")
            .map(|number| match record.control("003") {
                Some(agency) => format!("({agency}){number}"),
                None => number.to_owned(),
            });
        let lccn = record
            .first("010")
            .and_then(|field| field.peek('a'))
            .map(|n| format!("(DLC){n}"));
        let system = record
            .all(["035"])
            .filter_map(|field| field.peek('a'))
            .filter(|n| n.starts_with('('));
        let control = own
            .iter()
            .chain(&lccn)
            .map(String::as_str)
            .chain(system)
            .map(number_key);
        // A book's ISSN is that of its series.
        let is_book =
            "am".contains(record.leader_at(7)) && manifestation.first(Attribute::Isbn).is_some();
        let issns = manifestation
            .values(Attribute::Issn)
            .filter(|_| !is_book)
            .map(issn_key);
        control
            .chain(issns)
            .chain(manifestation.values(Attribute::Isbn).filter_map(isbn_key))
            .collect()
    }
}

/// The name and dates in the main entry of a linking field, if it is plainly a person's.
fn personal_name<'a>(entry: &'a str, field: Field<'_>) -> Option<(&'a str, &'a str)> {
    let (name, dates) = split_dates(entry).unwrap_or((entry, ""));
    let is_personal = match field.peek('7') {
        Some(types) => types.starts_with('p'),
        None => name.split_once(", ").is_some_and(|(surname, forenames)| {
            !surname.contains([' ', '.'])
                && !forenames.contains([',', '(', '<'])
                && forenames.split(' ').count() <= 3
                && !words::occurs("body", forenames)
        }),
    };
    is_personal.then_some((name, dates))
}

/// A control number without the case, blanks and padding in which its spellings differ.
pub(crate) fn number_key(number: &str) -> CompactString {
    let plain = number
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(|c| c.to_ascii_lowercase());
    let plain: CompactString = plain.collect();
    let plain = plain.trim_end_matches('.');
    match plain.strip_prefix("(ocolc)") {
        Some(rest) => {
            format_compact!(
                "(ocolc){}",
                rest.trim_start_matches(|c| !matches!(c, '1'..='9'))
            )
        }
        None => plain.into(),
    }
}

pub(super) fn issn_key(issn: &str) -> CompactString {
    let digits = issn
        .chars()
        .filter(|c| c.is_ascii_digit() || matches!(c, 'X' | 'x'))
        .take(8);
    "issn:"
        .chars()
        .chain(digits.map(|c| c.to_ascii_lowercase()))
        .collect()
}

fn isbn_key(number: &str) -> Option<CompactString> {
    Some(format_compact!("isbn:{}", isbn::isbn13(number)?))
}
