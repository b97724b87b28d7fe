//! ISBD descriptions in plain text, parsed by their punctuation.
//!
//! `entries` finds the descriptions and their areas. Here each area is told by its place and look,
//! and is recast as the MARC 21 field that holds it.

mod entries;
mod patterns;

use std::sync::Arc;

use compact_str::format_compact;

pub(crate) use self::entries::{Entry, split};
use self::patterns::*;
use super::punctuation::{element, name, owns_full_stop};
use super::{Mapped, Recast, Reference};
use crate::diagnostic::{Diagnostic, Location};
use crate::model::{Attribute, Kind, Relationship, isbn};
use crate::text::{Digest, opaque_id};

type Subfields = Vec<(char, String)>;

/// `whole` is the entry that this one is a part of.
pub(crate) fn map(entry: &Entry, whole: Option<&Entry>, origin: Arc<Location>) -> Mapped {
    let number = |entry: &Entry| format_compact!("isbd:{}", opaque_id(Digest::of(&entry.areas)));
    let (mut description, diagnostics) = recast(entry, whole).map(origin)?;
    description.numbers.push(number(entry));
    for (whole, level) in whole
        .into_iter()
        .cycle()
        .zip([Kind::Work, Kind::Manifestation])
    {
        let (numbers, relationship) = (vec![number(whole)], Some(Relationship::PartOf));
        description.references.push(Reference {
            field: 0,
            numbers,
            level,
            relationship,
            is_same_work: false,
            work: None,
        });
    }
    Ok((description, diagnostics))
}

fn recast(entry: &Entry, whole: Option<&Entry>) -> Recast {
    let mut recast = Recast::default();
    recast.set_type(['a', 'm']);
    let (areas, above) = (
        Areas::of(&entry.areas),
        whole.map(|whole| Areas::of(&whole.areas)),
    );
    if let Some(heading) = entry
        .heading
        .as_ref()
        .or(whole.and_then(|whole| whole.heading.as_ref()))
    {
        self::heading(heading, &mut recast);
    }

    let mut title = title(&areas.title);
    let mut publication = areas
        .publication
        .as_deref()
        .map(publication)
        .unwrap_or_default();
    if let Some(above) = above {
        let common = self::title(&above.title)
            .first()
            .map(|(_, title)| element([&**title]))
            .unwrap_or_default();
        if let Some((code, own)) = title.first_mut() {
            let (number, part) = own.split_once(": ").map_or(("", &**own), |split| split);
            (*code, *own) = (
                'p',
                if number.is_empty() {
                    part.into()
                } else {
                    format!("{number}, {part}")
                },
            );
        }
        title.insert(0, ('a', common));
        let imprint = above
            .publication
            .as_deref()
            .map(self::publication)
            .unwrap_or_default();
        if publication
            .iter()
            .all(|(code, text)| text.is_empty() || !"ab".contains(*code))
        {
            publication.splice(
                ..0,
                imprint.into_iter().filter(|(code, _)| "ab".contains(*code)),
            );
        }
    }
    for (_, statement) in title
        .extract_if(.., |(code, _)| *code == 'c')
        .collect::<Vec<_>>()
    {
        recast.state(
            Kind::Manifestation,
            Attribute::StatementOfResponsibility,
            name([&*statement]),
        );
    }
    for (_, parallel) in title
        .extract_if(.., |(code, _)| *code == '=')
        .collect::<Vec<_>>()
    {
        recast.state(
            Kind::Manifestation,
            Attribute::ParallelTitle,
            element([&*parallel]),
        );
    }
    recast.field("title area", "245", "00", title);
    for edition in &areas.editions {
        recast.field("edition area", "250", "  ", [('a', edition)]);
    }
    recast.field("publication area", "260", "  ", publication);
    recast.field(
        "physical description",
        "300",
        "  ",
        areas.physical.as_deref().map(physical).unwrap_or_default(),
    );
    for area in &areas.rest {
        later_area(area, &mut recast);
    }
    for stray in areas.unplaced.iter().chain(&entry.strays) {
        recast.field("note", "500", "  ", [('a', stray)]);
        let warning =
            Diagnostic::warning("text cannot be placed in an area, and is kept as a note");
        recast.diagnostics.push(
            warning
                .detail(stray)
                .help("check the punctuation before it"),
        );
    }
    if areas.publication.is_none() && whole.is_none() {
        let warning =
            Diagnostic::warning("description has no publication area").detail(&areas.title);
        recast
            .diagnostics
            .push(warning.help("write it as \". – Place : Publisher, year\""));
    }
    recast
}

/// The areas that are told by their order, and those after them, which are told by their look.
#[derive(Default)]
struct Areas {
    title: String,
    editions: Vec<String>,
    publication: Option<String>,
    physical: Option<String>,
    rest: Vec<String>,
    unplaced: Vec<String>,
}

impl Areas {
    fn of(areas: &[String]) -> Self {
        let mut rest = areas.to_vec();
        let mut found = Self {
            title: rest.drain(..rest.len().min(1)).collect(),
            ..Self::default()
        };
        let is_later = |area: &String| {
            area.starts_with('(') || is(&ISBN, area) || is(&LABEL, area) && !is(&PUBLICATION, area)
        };
        let early = rest
            .iter()
            .take(4)
            .take_while(|area| !is_later(area))
            .count();
        let has_imprint =
            |area: &String| area.contains(" : ") && !is(&EXTENT, area) && !area.contains(" / ");
        let at = (rest[..early].iter().position(|area| {
            is(&PUBLICATION, area)
                && !is(&EXTENT, area)
                && (area.contains(':') || !is(&EDITION, area))
        }))
        .or_else(|| {
            rest[..early]
                .iter()
                .position(|area| has_imprint(area) || is(&YEAR_ALONE, area))
        });
        match (at, find(&LOST_PUBLICATION, &found.title)) {
            (Some(at), _) => {
                found.editions = rest.drain(..at).collect();
                found.publication = Some(rest.remove(0));
            }
            (None, Some(lost)) => found.publication = Some(found.title.split_off(lost.start + 2)),
            (None, None) => {
                let is_edition = |area: &&String| {
                    is(&EDITION, area)
                        && !area.contains(" ; ")
                        && (!is(&EXTENT, area) || area.len() > 12)
                };
                found.editions = rest
                    .drain(..rest.iter().take(1).filter(is_edition).count())
                    .collect();
            }
        }
        found.unplaced = found.editions.split_off(found.editions.len().min(2));
        if let Some(publication) = &mut found.publication
            && let Some(lost) = find(&LOST_EXTENT, publication)
        {
            rest.insert(0, publication.split_off(lost.start + 3));
        }
        let is_physical = |area: &String| {
            !is(&ISBN, area) && (is(&EXTENT, area) || area.trim_end_matches('.').ends_with(" cm"))
        };
        if rest.first().is_some_and(is_physical) {
            let mut physical = rest.remove(0);
            if let Some(at) = physical.find(". (").filter(|&at| {
                physical[..at].ends_with("cm")
                    || physical[at..].contains(" ; ") && !physical.contains("cm")
            }) {
                rest.insert(0, physical.split_off(at + 2));
            }
            found.physical = Some(physical);
        }
        Self { rest, ..found }
    }
}

fn heading(text: &str, recast: &mut Recast) {
    match is(&NAME, text) {
        true => recast.field("heading", "100", "1 ", personal_name(text)),
        false => recast.field("heading", "110", "2 ", [('a', text)]),
    }
}

fn personal_name(text: &str) -> Subfields {
    let (name, dates) = text.split_at(
        text.find(|c: char| c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    vec![
        ('a', name.trim_end_matches(['(', ' ', ',']).into()),
        ('d', dates.trim_end_matches([')', '.']).into()),
    ]
}

/// $a for the title, $b for other title information, $c for each statement of responsibility, and
/// $= for each parallel title.
fn title(area: &str) -> Subfields {
    let (mut titles, mut others, mut subfields) = (Vec::new(), Vec::new(), Subfields::new());
    let mut rest = area;
    while !rest.is_empty() {
        let (names, statement) = rest.split_once(" / ").unwrap_or((rest, ""));
        // Before a further " / ", the statement ends at a parallel title or another work's title.
        let before_next = statement.split_once(" / ").map_or("", |(before, _)| before);
        let parallel = before_next.find(" = ").map(|at| (at, at + 1));
        let stop = || {
            before_next
                .match_indices(". ")
                .map(|(at, _)| (at, at + 2))
                .find(|(at, _)| !owns_full_stop(&before_next[..*at], true))
        };
        let (end, next) = parallel
            .or_else(stop)
            .unwrap_or((statement.len(), statement.len()));
        subfields.push(('c', statement[..end].into()));
        rest = &statement[next..];

        let (own, parallels) = match names.strip_prefix("= ") {
            Some(parallels) => ("", parallels),
            None => names.split_once(" = ").unwrap_or((names, "")),
        };
        subfields.extend(parallels.split(" = ").map(|title| ('=', title.into())));
        let (proper, other) = own.split_once(" : ").unwrap_or((own, ""));
        titles.extend((!proper.is_empty()).then_some(proper));
        others.extend((!other.is_empty()).then_some(other));
    }
    subfields.splice(..0, [('a', titles.join(" ; ")), ('b', others.join(" : "))]);
    subfields
}

fn publication(area: &str) -> Subfields {
    let area = area.trim();
    let end = IMPRINT_END
        .as_ref()
        .and_then(|pattern| pattern.captures(area));
    let names = &area[..end
        .as_ref()
        .and_then(|end| end.get(0))
        .map_or(area.len(), |found| found.start())];
    let mut subfields = places_and_names(names, 'a', 'b');
    if let Some(end) = end {
        subfields.extend(end.get(1).map(|date| ('c', date.as_str().into())));
        let made = end.get(2).map_or("", |found| found.as_str());
        let (made, date) = made
            .rsplit_once(", ")
            .filter(|(_, date)| is(&YEAR_ALONE, date))
            .unwrap_or((made, ""));
        // A lone word there may be a place or a printer, and ISBD puts the place first.
        subfields.extend(places_and_names(made, 'e', 'f'));
        subfields.push(('g', date.into()));
    }
    subfields
}

fn places_and_names(text: &str, place: char, name: char) -> Subfields {
    let groups = text.split("; ").flat_map(|group| {
        group
            .split(": ")
            .zip([place].into_iter().chain(std::iter::repeat(name)))
    });
    groups
        .map(|(text, code)| (code, text.trim().to_owned()))
        .collect()
}

fn physical(area: &str) -> Subfields {
    let (rest, accompanying) = area.split_once(" + ").unwrap_or((area, ""));
    let (rest, size) = rest.rsplit_once("; ").unwrap_or((rest, ""));
    let (extent, details) = rest.split_once(" : ").unwrap_or((rest, ""));
    [
        ('a', extent),
        ('b', details),
        ('c', size),
        ('e', accompanying),
    ]
    .map(|(code, text)| (code, text.into()))
    .into()
}

/// A series, an ISBN or a note.
fn later_area(area: &str, recast: &mut Recast) {
    let enclosed = area
        .trim_end_matches('.')
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let unended = area
        .strip_prefix('(')
        .and_then(|rest| rest.split_once("). "));
    if let Some((series, note)) = unended.filter(|_| enclosed.is_none()) {
        recast.field("series area", "490", "0 ", [('a', series)]);
        later_area(note, recast);
    } else if let Some(binding) = enclosed.filter(|text| text.len() < 6 && text.ends_with('.')) {
        recast.field("ISBN area", "020", "  ", [('q', binding)]);
    } else if let Some(series) = enclosed {
        series
            .split(") (")
            .for_each(|series| recast.field("series area", "490", "0 ", [('a', series)]));
    } else if let Some(issn) = area.strip_prefix("ISSN").filter(|_| is(&ISBN, area)) {
        recast.field(
            "ISSN",
            "022",
            "  ",
            [('a', issn.trim_start_matches([':', ' ']))],
        );
    } else if is(&ISBN, area) {
        for statement in area
            .split("ISBN")
            .filter(|statement| !statement.trim().is_empty())
        {
            let (number, rest) = isbn::split(statement.trim_start_matches([':', ' ']));
            let (qualification, terms) = rest.split_once(": ").unwrap_or((rest, ""));
            match is(&INVALID, qualification) {
                true => recast.field("ISBN", "020", "  ", [('z', number)]),
                false => recast.field(
                    "ISBN",
                    "020",
                    "  ",
                    [
                        ('a', number),
                        ('q', qualification.trim_end_matches(['.', ' '])),
                        ('c', terms),
                    ],
                ),
            }
        }
    } else if let Some(at) = area.find(". ISBN ") {
        later_area(&area[..=at], recast);
        later_area(&area[at + 2..], recast);
    } else {
        recast.field("note", "500", "  ", [('a', area)]);
    }
}
