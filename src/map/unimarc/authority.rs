//! A UNIMARC authority record, as MARC 21 writes one.

use super::headings::{Heading, Type};
use super::{rules, subject_type};
use crate::map::Recast;
use crate::model::rda::RdaList;
use crate::model::{Attribute, Kind};
use crate::read::marc::{Field, Record};

pub(super) fn recast(record: &Record, recast: &mut Recast) {
    recast.set_type(['z', ' ']);
    // A reference or an explanatory record, which MARC 21 marks in 008/09.
    if matches!(record.leader_at(6), 'y' | 'z') {
        recast.record.push("008", "|||||||||b");
    }
    let values = |tag, code| record.all([tag]).flat_map(move |field| field.values(code));
    // The BnF's links give the eight digits of its 001.
    let short = record.control("001").map(|own| {
        own.strip_prefix("FRBNF")
            .and_then(|n| n.get(..8))
            .unwrap_or(own)
    });
    let addresses = record
        .control("003")
        .into_iter()
        .chain(values("033", "a"))
        .filter(|a| a.contains("://"));
    for number in short
        .into_iter()
        .chain(addresses)
        .chain(values("035", "a").filter(|n| n.starts_with('(')))
    {
        recast.field("035", "035", "  ", [('a', number)]);
    }
    for isni in values("010", "a") {
        recast.field("010", "024", "7 ", [('a', isni), ('2', "isni")]);
    }
    let agencies = record.all(["801"]).filter_map(|field| {
        Some((
            if field.indicator(2) == '2' { 'd' } else { 'a' },
            field.first('b')?,
        ))
    });
    let source = (agencies.chain(values("152", "a").map(|rules| ('e', rules))))
        .chain(values("152", "b").map(|thesaurus| ('f', thesaurus)))
        .chain(values("100", "a").filter_map(|coded| Some(('b', coded.get(9..12)?))));
    recast.field("801", "040", "  ", source);
    recast.field(
        "101",
        "377",
        "  ",
        values("101", "a").map(|code| ('a', code)),
    );
    for field in record
        .all(["145"])
        .filter(|field| field.subfields().any(|(_, source)| source == "rdacontent"))
    {
        let term = field
            .values("ab")
            .find_map(|code| RdaList::Content.find(code));
        recast.field("145", "336", "  ", term.map(|known| ('a', known.term)));
    }
    for coded in values("120", "a") {
        let gender = [("a", "female"), ("b", "male")]
            .into_iter()
            .find(|(code, _)| coded.starts_with(code));
        recast.field("120", "375", "  ", gender.map(|(_, gender)| ('a', gender)));
    }
    for coded in values("104", "a") {
        let year = coded.strip_prefix('d').and_then(|year| year.get(..4));
        recast.field("104", "046", "  ", year.map(|year| ('k', year)));
    }

    let own = record.fields().find(|field| field.tag.starts_with('2'));
    let kind = match own.and_then(|field| Some((heading_type(field.tag)?, field.tag))) {
        Some((Type::Person, _)) => Kind::Person,
        Some((Type::Family, _)) => Kind::Family,
        Some((Type::Body, _)) => Kind::CorporateBody,
        Some((Type::Title | Type::NameAndTitle, "232" | "242")) => Kind::Expression,
        Some((Type::Title | Type::NameAndTitle, _)) => Kind::Work,
        _ => Kind::Concept,
    };
    if kind == Kind::Person
        && let Some(dates) = record.first("103")
    {
        let year = |code| {
            dates
                .first(code)
                .and_then(|date| date.get(..4))
                .filter(|year| year.parse::<u16>().is_ok())
        };
        recast.field(
            "103",
            "046",
            "  ",
            [
                ('f', year('a').unwrap_or("")),
                ('g', year('b').unwrap_or("")),
            ],
        );
    }
    for field in record.fields() {
        let admits = |of, _| [kind, Kind::Concept, Kind::ControlledAccessPoint].contains(&of);
        rules::AUTHORITY.apply(field, admits, |of, attribute, value| {
            recast.state(of, attribute, value)
        });
        heading(field, kind, recast);
    }
    for address in values("856", "u").filter(|address| crate::model::value::is_web_address(address))
    {
        recast.state(kind, Attribute::SeeAlso, address);
    }
}

fn heading(field: Field<'_>, kind: Kind, recast: &mut Recast) {
    let block = field.tag.chars().next().unwrap_or_default();
    let of_type = match block {
        '2' | '4' | '5' | '7' => heading_type(field.tag),
        '6' if kind == Kind::Work && field.tag != "608" => subject_type(field.tag),
        _ => None,
    };
    let Some(of_type) = of_type else { return };
    let mut heading = Heading::of(of_type, field);
    heading = match block {
        // There, $3 is the creator's number, unless the heading is an expression's.
        '2' | '4' if kind != Kind::Expression && of_type == Type::NameAndTitle => heading,
        _ => heading.subdivided(field).with_roles(field),
    };
    heading.copy(field, if block == '6' { "" } else { "0ipi" });
    match field.first('5').and_then(|code| code.chars().next()) {
        _ if block == '6' => heading.push('i', "Description of"),
        Some('e') => heading.push('i', "Pseudonym"),
        Some('f') => heading.push('i', "Real identity"),
        Some(code @ ('a' | 'b' | 'd' | 'g' | 'h')) => heading.push('w', code),
        _ => {}
    }
    let block = match block {
        '2' => '1',
        '6' => '5',
        other => other,
    };
    recast.field(
        field.tag,
        &format!("{block}{}", heading.tag),
        &format!("{} ", heading.indicator),
        heading.subfields,
    );
}

fn heading_type(tag: &str) -> Option<Type> {
    Some(match tag.get(1..)? {
        "00" | "01" | "02" => Type::Person,
        // A trademark is named and related as a body is.
        "10" | "11" | "12" | "16" => Type::Body,
        "15" | "60" => Type::Place,
        "20" | "21" | "22" => Type::Family,
        "30" | "31" | "32" | "35" => Type::Title,
        "40" | "41" | "42" | "45" => Type::NameAndTitle,
        "50" => Type::Topic,
        "80" => Type::Genre,
        _ => return None,
    })
}
