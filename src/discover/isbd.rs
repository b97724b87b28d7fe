//! A manifestation's ISBD description, at a level of Appendix C of the Finnish rules.

use super::Resource;
use crate::Attribute::{self, *};
use crate::model::title::words;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Level {
    Minimum,
    Intermediate,
    National,
}

/// In the order of area 7.
const NOTES: &[Attribute] = &[
    NoteOnScope,
    NoteOnTitle,
    NoteOnResponsibility,
    NoteOnEdition,
    NoteOnRelationship,
    NoteOnReproduction,
    NoteOnPublication,
    NoteOnMaterial,
    NoteOnSeries,
    Note,
    BibliographicReference,
    Contents,
];

/// What the fullest description has, besides the notes.
const DESCRIBED: &[Attribute] = &[
    Title,
    OtherTitleInformation,
    ParallelTitle,
    StatementOfResponsibility,
    Edition,
    Numbering,
    Place,
    Publisher,
    Date,
    CopyrightDate,
    PublicationStatement,
    PlaceOfManufacture,
    Manufacturer,
    DateOfManufacture,
    Extent,
    OtherPhysicalDetails,
    Dimensions,
    AccompanyingMaterial,
    SeriesStatement,
    IdentifierQualification,
    TermsOfAvailability,
];

/// Whether the fullest description says what this attribute does.
pub(super) fn has(attribute: Attribute) -> bool {
    DESCRIBED.contains(&attribute) || NOTES.contains(&attribute)
}

/// The heading, the description, the notes and the ISBNs, each on a line if there is any.
pub(crate) fn describe(manifestation: &Resource, heading: &str, level: Level) -> String {
    let (is_short, is_full) = (level == Level::Minimum, level == Level::National);
    let all = |attribute, mark: &str| manifestation.values(attribute).join(mark);
    let from = |least: Level, text: String| if level >= least { text } else { String::new() };

    // Those who are named in the heading come first, since the graph keeps no order.
    let surname = words(heading.split(',').next().unwrap_or(""));
    let mut statements = manifestation.values(StatementOfResponsibility);
    statements.sort_by_key(|statement| !words(statement).contains(&surname));
    let mut statement = statements.join(" ; ");
    if is_short {
        statement.truncate(statement.find(" ; ").unwrap_or(statement.len()));
        let named = words(heading);
        if words(&statement)
            .split(' ')
            .all(|word| named.split(' ').any(|known| known == word))
        {
            statement.clear();
        }
    }
    let title = punctuated([
        ("", all(Title, " ; ")),
        (
            " : ",
            from(Level::Intermediate, all(OtherTitleInformation, " : ")),
        ),
        (" = ", from(Level::Intermediate, all(ParallelTitle, " = "))),
        (" / ", statement),
    ]);
    let edition = all(Edition, ", ");
    let edition = if is_short {
        edition.split(" / ").next().unwrap_or("").into()
    } else {
        edition
    };

    let made = punctuated([
        ("", all(PlaceOfManufacture, " ; ")),
        (" : ", all(Manufacturer, " : ")),
        (", ", all(DateOfManufacture, ", ")),
    ]);
    let publication = punctuated([
        ("", imprint(manifestation, is_full)),
        (" ", from(Level::National, enclosed(&made))),
    ]);
    let physical = punctuated([
        ("", all(Extent, ", ")),
        (
            " : ",
            from(Level::Intermediate, all(OtherPhysicalDetails, ", ")),
        ),
        (" ; ", from(Level::National, all(Dimensions, ", "))),
        (
            " + ",
            from(Level::Intermediate, all(AccompanyingMaterial, " + ")),
        ),
    ]);
    let series: Vec<String> = manifestation
        .values(SeriesStatement)
        .into_iter()
        .map(enclosed)
        .collect();
    let body = [
        title,
        edition,
        all(Numbering, " ; "),
        publication,
        physical,
        from(Level::Intermediate, series.join(" ")),
    ];

    let notes = NOTES
        .iter()
        .flat_map(|&note| manifestation.values(note))
        .map(String::from);
    let lines = [
        heading.to_owned(),
        ended(areas(body)),
        ended(areas(notes)),
        areas(numbers(manifestation, is_full)),
    ];
    lines
        .into_iter()
        .filter(|line| !line.is_empty())
        .map(|line| line + "\n")
        .collect()
}

fn imprint(manifestation: &Resource, is_full: bool) -> String {
    let date = match (
        manifestation.values(Date).join(", "),
        manifestation.first(CopyrightDate),
    ) {
        (date, copyright) if date.is_empty() => copyright.to_owned(),
        (date, _) => date,
    };
    // Only the statement tells which place and which publisher come first.
    let statement = manifestation.first(PublicationStatement);
    let first = |attribute| {
        let values = manifestation.values(attribute).into_iter();
        values
            .min_by_key(|value| {
                statement
                    .find(value.trim_matches(['[', ']']))
                    .unwrap_or(usize::MAX)
            })
            .unwrap_or("")
            .to_owned()
    };
    match (is_full, statement) {
        (true, "") => {
            let all = |attribute, mark| manifestation.values(attribute).join(mark);
            punctuated([
                ("", all(Place, " ; ")),
                (" : ", all(Publisher, " : ")),
                (", ", date),
            ])
        }
        (true, _) => statement.to_owned(),
        (false, _) => punctuated([("", first(Place)), (" : ", first(Publisher)), (", ", date)]),
    }
}

fn numbers(manifestation: &Resource, is_full: bool) -> Vec<String> {
    let qualifications = manifestation.values(IdentifierQualification);
    let qualified = |isbn: &str| {
        qualifications
            .iter()
            .find(|text| is_full && text.starts_with(isbn))
            .map_or(isbn.to_owned(), |text| (*text).to_owned())
    };
    let isbns = manifestation
        .values(Isbn)
        .into_iter()
        .map(|isbn| format!("ISBN {}", qualified(isbn)));
    let mut numbers: Vec<String> = isbns
        .chain(
            manifestation
                .values(Issn)
                .into_iter()
                .map(|issn| format!("ISSN {issn}")),
        )
        .collect();
    if let (Some(last), [terms]) = (
        numbers.last_mut().filter(|_| is_full),
        &manifestation.values(TermsOfAvailability)[..],
    ) {
        *last += &format!(" : {terms}");
    }
    numbers
}

/// The elements that there are, each after its mark.
fn punctuated<const N: usize>(elements: [(&str, String); N]) -> String {
    let given = elements
        .into_iter()
        .filter(|(_, element)| !element.is_empty());
    given.fold(String::new(), |text, (mark, element)| {
        if text.is_empty() {
            element
        } else {
            text + mark + &element
        }
    })
}

/// An abbreviation's full stop also serves as that of the mark.
fn areas(areas: impl IntoIterator<Item = String>) -> String {
    let given = areas.into_iter().filter(|area| !area.is_empty());
    given
        .reduce(|text, area| format!("{} – {area}", ended(text)))
        .unwrap_or_default()
}

fn ended(text: String) -> String {
    if text.is_empty() || text.trim_end_matches(['"', '”']).ends_with('.') {
        text
    } else {
        text + "."
    }
}

fn enclosed(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("({text})")
    }
}
