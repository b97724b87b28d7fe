//! A UNIMARC record, recast for the MARC 21 mapper.

mod authority;
mod headings;
pub(crate) mod linking;
pub(crate) mod rules;
mod titles;

use self::headings::{Heading, Type, recoded};
use self::titles::{series, title, uniform_titles};
use super::codes::CODES;
use super::marc21::contents::RECAST_CONTENTS;
use super::marc21::series::RECAST_STATEMENT;
use super::national::AuthorityFile;
use super::punctuation::separated;
use super::{Recast, Sort};
use crate::model::{Attribute, Kind, value};
use crate::read::marc::{Field, Record};

/// Fields that differ only in their codes: the UNIMARC tag, MARC 21's, its indicators, and each
/// UNIMARC subfield followed by MARC 21's.
pub(crate) const RECODED: &[(&str, &str, &str, &str)] = &[
    ("010", "020", "  ", "aabqdczz"),
    ("011", "022", "  ", "aayzzy"),
    ("013", "024", "2 ", "aa"),
    ("014", "024", "4 ", "aa"),
    ("016", "024", "0 ", "aa"),
    ("017", "024", "7 ", "aa22"),
    ("035", "035", "  ", "aazz"),
    ("040", "030", "  ", "aa"),
    ("072", "024", "1 ", "aa"),
    ("073", "024", "3 ", "aa"),
    ("181", "336", "  ", "cb"),
    ("182", "337", "  ", "cb"),
    ("183", "338", "  ", "ab"),
    ("210", "260", "  ", "aacbdceegfhgrasf"),
    ("322", "508", "  ", "aa"),
    ("323", "511", "0 ", "aa"),
    ("660", "043", "  ", "aa"),
    ("675", "080", "  ", "aa"),
    ("676", "082", "  ", "aa"),
    ("680", "050", "  ", "aabb"),
    ("856", "856", "4 ", "uuqqzz2y"),
];

pub(super) fn recast(record: &Record, sort: Sort) -> Recast {
    let mut recast = Recast {
        authority_file: AuthorityFile::of(record),
        ..Recast::default()
    };
    for tag in ["001", "004"] {
        if let Some(number) = record.control(tag) {
            recast.record.push(tag, number);
        }
    }
    if sort == Sort::Authority {
        authority::recast(record, &mut recast);
        return recast;
    }
    let kind = match record.leader_at(6) {
        'b' => 't',
        'l' => 'm',
        'm' => 'o',
        same => same,
    };
    recast.set_type([kind, record.leader_at(7)]);
    let hierarchy = Hierarchy {
        is_part: record.leader_at(7) == 'a' || !record.has("461") && record.leader_at(8) != '1',
        has_set: record.has("461"),
    };
    if sort == Sort::Bibliographic {
        dates(record, &mut recast);
        title(record, &mut recast);
        names(record, &mut recast);
        uniform_titles(record, &mut recast);
    }
    for field in record.fields() {
        let admits = |kind, attribute| {
            sort == Sort::Bibliographic
                || kind == Kind::Item
                || attribute == Attribute::CataloguingNote
        };
        rules::BIBLIOGRAPHIC.apply(field, admits, |kind, attribute, value| {
            recast.state(
                if sort == Sort::Holdings {
                    Kind::Item
                } else {
                    kind
                },
                attribute,
                value,
            )
        });
        if sort == Sort::Bibliographic {
            descriptive(field, &hierarchy, &mut recast);
        }
    }
    recast
}

/// Where a record stands among others.
struct Hierarchy {
    is_part: bool,
    /// Whether a 461 links it to the set that its 225 states.
    has_set: bool,
}

fn descriptive(field: Field<'_>, hierarchy: &Hierarchy, recast: &mut Recast) {
    for code in CODES
        .iter()
        .filter(|code| code.is_unimarc && code.tag == field.tag)
    {
        for text in field.values(code.scope) {
            for term in code.terms(text, 0) {
                recast.state(code.kind, code.attribute, term);
            }
        }
    }
    if let Some(&(source, tag, indicators, pairs)) = RECODED.iter().find(|row| row.0 == field.tag) {
        recast.field(source, tag, indicators, recoded(field, pairs));
    }
    // A scheme that is named in words has no IRI.
    let scheme = || {
        field
            .first('2')
            .filter(|code| !code.contains(' '))
            .map(|code| ('2', code.to_owned()))
    };
    match field.tag {
        "003" | "009" | "033" => {
            let address = if field.tag == "033" {
                field.first('a')
            } else {
                field.positions(0..field.content.len())
            };
            if let Some(address) = address
                .map(str::trim)
                .filter(|address| value::is_web_address(address))
            {
                recast.state(Kind::Manifestation, Attribute::SeeAlso, address);
            }
        }
        "101" => {
            let indicators = match field.indicator(1) {
                '0' => "0 ",
                '1' => "1 ",
                _ => "  ",
            };
            recast.field("101", "041", indicators, recoded(field, "aach"));
        }
        "214" => {
            let function = match field.indicator(2) {
                '1' => '0',
                same @ '2'..='4' => same,
                _ => '1',
            };
            recast.field(
                "214",
                "264",
                &format!(" {function}"),
                recoded(field, "aacbdcrasb"),
            );
        }
        "225" => {
            recast.state(
                Kind::Manifestation,
                Attribute::SeriesStatement,
                series(field),
            );
            if hierarchy.has_set {
                return;
            }
            let title = [('a', separated(field.values("ahi"), ". "))];
            recast.field(
                "225",
                RECAST_STATEMENT,
                "0 ",
                title.into_iter().chain(recoded(field, "vvxx")),
            );
        }
        "327" => recast.field("327", RECAST_CONTENTS, "00", recoded(field, "at")),
        "686" => recast.field(
            "686",
            "084",
            "  ",
            recoded(field, "aa").into_iter().chain(scheme()),
        ),
        tag if tag.starts_with('4') => linking::recast(field, hierarchy.is_part, recast),
        tag => {
            if let Some(kind) = subject_type(tag).filter(|_| !matches!(tag, "631" | "632" | "641"))
            {
                let heading = Heading::of(kind, field).subdivided(field);
                let copy = recoded(field, if tag == "608" { "55" } else { "" });
                let subfields = heading.subfields.into_iter().chain(scheme()).chain(copy);
                recast.field(
                    tag,
                    &format!("6{}", heading.tag),
                    &format!("{}7", heading.indicator),
                    subfields,
                );
            }
        }
    }
}

fn subject_type(tag: &str) -> Option<Type> {
    Some(match tag {
        "600" => Type::Person,
        "601" | "616" => Type::Body,
        "602" => Type::Family,
        "604" | "641" => Type::NameAndTitle,
        "605" | "631" | "632" => Type::Title,
        "606" => Type::Topic,
        "607" => Type::Place,
        "608" => Type::Genre,
        _ => return None,
    })
}

/// The type of date and the first date of 100 $a, as an 008 with nothing else in it.
fn dates(record: &Record, recast: &mut Recast) {
    let coded = record
        .first("100")
        .and_then(|field| field.first('a'))
        .and_then(|a| a.get(8..13));
    let Some((kind, year)) = coded.and_then(|coded| coded.split_at_checked(1)) else {
        return;
    };
    let kind = match kind {
        "a" => 'c',
        "b" => 'd',
        "d" | "j" => 's',
        "e" => 'r',
        "h" => 't',
        _ => 'n',
    };
    recast
        .record
        .push("008", &format!("||||||{kind}{year:|<33}"));
}

fn names(record: &Record, recast: &mut Recast) {
    let mut linked = hashbrown::HashSet::new();
    for field in record.fields() {
        let (kind, rank) = match field.tag.as_bytes() {
            [b'7', b'0', rank @ b'0'..=b'3'] => (Type::Person, rank),
            [b'7', b'1', rank @ (b'0'..=b'3' | b'6')] => (Type::Body, rank),
            [b'7', b'2', rank @ b'0'..=b'3'] => (Type::Family, rank),
            b"730" => (Type::Person, &b'2'),
            _ => continue,
        };
        let mut heading = Heading::of(kind, field).numbered(field).with_roles(field);
        heading.copy(field, "55");
        match rank {
            b'1' if !field.has("4") => heading.push('4', "cre"),
            b'3' if !field.has("4") => heading.push('4', "fmo"),
            _ => {}
        }
        let mut tag = format!("{}{}", if *rank == b'0' { 1 } else { 7 }, heading.tag);
        // Fields with one number in $6 are one name in several scripts.
        if let Some(number) = field.first('6').and_then(|link| link.get(1..3)) {
            if linked.insert((field.tag, number)) {
                heading.subfields.insert(0, ('6', format!("880-{number}")));
            } else {
                heading
                    .subfields
                    .insert(0, ('6', format!("{tag}-{number}")));
                tag = "880".into();
            }
        }
        recast.field(
            field.tag,
            &tag,
            &format!("{} ", heading.indicator),
            heading.subfields,
        );
    }
}
