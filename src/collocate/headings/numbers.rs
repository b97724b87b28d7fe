//! The authority numbers and IRIs that stand with headings.

use std::io;

use compact_str::CompactString;
use hashbrown::HashSet;

use crate::collocate::records::{Record, Records};
use crate::map::Draft;
use crate::model::{Attribute, Kind};

/// A number or a heading that a record has.
enum Found {
    OfWork {
        record: usize,
        number: CompactString,
    },
    Heading(usize),
}

pub(in crate::collocate) fn identifiers(draft: &Draft) -> impl Iterator<Item = &str> {
    let numbers = draft.authority_numbers.iter().map(|number| &**number);
    numbers.chain(draft.entity.values(Attribute::SameAs))
}

/// The file that a number belongs to. It is empty for a number that does not say.
pub(in crate::collocate) fn source(number: &str) -> &str {
    &number[..number.rfind([')', '/']).map_or(0, |end| end + 1)]
}

/// Some systems give a name and title heading the number of the name alone. That is no work's.
pub(in crate::collocate) fn reclaim_numbers(records: &mut Records) -> io::Result<()> {
    let mut of_works = Vec::new();
    let mut is_used = vec![false; records.headings.len()];
    records.pass(records.all(), find, |found| match found {
        Found::OfWork { record, number } => of_works.push((record, number)),
        Found::Heading(number) => is_used[number] = true,
    })?;
    let numbers: HashSet<&str> = of_works.iter().map(|(_, number)| &**number).collect();
    let mut shared = HashSet::new();
    for (heading, is_used) in records.headings.iter().zip(is_used) {
        if is_used && heading.entity.kind.is_agent() {
            shared.extend(identifiers(heading).filter_map(|number| numbers.get(number).copied()));
        }
    }
    for heading in &mut records.headings {
        reclaim(heading, &shared);
    }
    for (at, _) in of_works.iter().filter(|(_, it)| shared.contains(&**it)) {
        records.amend(*at, |record| {
            for draft in record.drafts.iter_mut().filter_map(|it| it.own_mut()) {
                reclaim(draft, &shared);
            }
        })?;
    }
    Ok(())
}

fn find(record: Record<'_>, found: &mut Vec<Found>) {
    for draft in &record.drafts {
        found.extend(draft.heading().map(|it| Found::Heading(it.number)));
        if is_work(draft) {
            found.extend(identifiers(draft).map(|number| Found::OfWork {
                record: record.at,
                number: number.into(),
            }));
        }
    }
}

fn reclaim(draft: &mut Draft, shared: &HashSet<&str>) {
    if is_work(draft) && identifiers(draft).any(|number| shared.contains(number)) {
        draft
            .authority_numbers
            .retain(|number| !shared.contains(&**number));
        draft.entity.attributes.retain(|attribute, value| {
            !matches!(attribute, Attribute::SameAs | Attribute::SeeAlso) || !shared.contains(value)
        });
    }
}

fn is_work(draft: &Draft) -> bool {
    matches!(draft.entity.kind, Kind::Work | Kind::Expression)
}
