//! The tables of the pages on MARC 21, UNIMARC and spreadsheets.

use crate::map::codes::CODES;
use crate::map::local::SYSTEMS;
use crate::map::rule::{Condition, Rule, Style, Table};
use crate::map::{marc21, privacy, unimarc};
use crate::text::rows;
use crate::{Attribute, Kind};

/// FRBR's attributes that a module sets, and no rule or code does.
const SET_IN_CODE: &[(Kind, Attribute)] = &[
    (Kind::Work, Attribute::Title),
    (Kind::Work, Attribute::MediumOfPerformance),
    (Kind::Work, Attribute::NumericDesignation),
    (Kind::Expression, Attribute::Title),
    (Kind::Expression, Attribute::Form),
    (Kind::Expression, Attribute::Language),
    (Kind::Expression, Attribute::DistinguishingCharacteristic),
    (Kind::Manifestation, Attribute::Title),
    (Kind::Manifestation, Attribute::Form),
    (Kind::Manifestation, Attribute::Identifier),
    (Kind::Manifestation, Attribute::Collation),
    (Kind::Manifestation, Attribute::ModeOfAccess),
    (Kind::Manifestation, Attribute::AccessAddress),
    (Kind::Item, Attribute::Identifier),
    (Kind::Item, Attribute::Location),
];

pub(super) fn marc21() -> String {
    let table = &marc21::rules::BIBLIOGRAPHIC;
    let linking = marc21::LINKING.iter().map(|(tag, level, relationship)| {
        [
            tag.to_string(),
            level.noun(),
            relationship.map_or(String::new(), |key| format!("`{key}`")),
        ]
    });
    let has_source = |kind: Kind, attribute: Attribute| {
        let rules = table
            .rules
            .iter()
            .filter(|rules| rules.0 == kind)
            .flat_map(|rules| rules.1);
        rules
            .map(|rule| rule.attribute)
            .any(|known| known == attribute)
            || CODES
                .iter()
                .any(|code| !code.is_unimarc && (code.kind, code.attribute) == (kind, attribute))
            || SET_IN_CODE.contains(&(kind, attribute))
    };
    let lacking = [
        Kind::Work,
        Kind::Expression,
        Kind::Manifestation,
        Kind::Item,
    ]
    .into_iter()
    .flat_map(|kind| {
        let own = Attribute::ALL
            .iter()
            .filter_map(move |&key| Some((key, key.element(kind).filter(|it| it.is_ifla())?)));
        own.filter(move |(key, _)| !has_source(kind, *key))
            .map(move |(key, it)| [kind.noun(), format!("`{key}`"), it.section.into()])
    });
    [
        section("Linking fields", ["field", "links the", "by"], linking),
        common(table, false),
        section(
            "Attributes with no source",
            ["entity", "key", "section"],
            lacking,
        ),
    ]
    .concat()
}

pub(super) fn unimarc() -> String {
    let recoded = unimarc::RECODED.iter().map(|(own, other, _, pairs)| {
        let pairs = pairs
            .as_bytes()
            .chunks(2)
            .map(|pair| format!("{}→{}", pair[0] as char, pair[1] as char));
        [
            own.to_string(),
            other.to_string(),
            pairs.collect::<Vec<_>>().join(" "),
        ]
    });
    let linking = unimarc::linking::LINKING
        .iter()
        .map(|&(first, last, other, designator)| {
            [
                if first == last {
                    first.into()
                } else {
                    format!("{first} to {last}")
                },
                other.into(),
                designator.into(),
            ]
        });
    [
        section(
            "Fields that are read as MARC 21's",
            ["field", "as", "subfields"],
            recoded,
        ),
        section("Linking fields", ["field", "as", "with `$i`"], linking),
        common(&unimarc::rules::BIBLIOGRAPHIC, true),
    ]
    .concat()
}

pub(super) fn authorities() -> String {
    let tables = [
        ("MARC 21", &marc21::authority::rules::AUTHORITY),
        ("UNIMARC", &unimarc::rules::AUTHORITY),
    ];
    let name = |kind: Kind| {
        if kind == Kind::Concept {
            "any entity".into()
        } else {
            format!("the {}", kind.noun())
        }
    };
    tables
        .iter()
        .flat_map(|(format, table)| {
            table
                .rules
                .iter()
                .map(move |(kind, it)| rules(&format!("{format}: to {}", name(*kind)), *kind, it))
        })
        .collect()
}

pub(super) fn columns() -> String {
    let columns = rows(include_str!("../../ontology/columns.tsv"));
    section(
        "Headers",
        ["column", "headers"],
        columns.map(|[key, headers]| [format!("`{key}`"), headers.replace('|', ", ")]),
    )
}

fn common(table: &Table, is_unimarc: bool) -> String {
    let copied = table
        .rules
        .iter()
        .map(|(kind, it)| rules(&format!("Copied to the {kind}"), *kind, it));
    let codes = CODES
        .iter()
        .filter(|code| code.is_unimarc == is_unimarc)
        .map(|code| {
            let (first, last) = (code.positions.start(), code.positions.end());
            let positions = if first == last {
                first.to_string()
            } else {
                format!("{first}-{last}")
            };
            [
                code.tag.into(),
                code.scope.into(),
                positions,
                code.kind.noun(),
                format!("`{}`", code.attribute),
            ]
        });
    let items = SYSTEMS
        .iter()
        .filter(|known| known.is_unimarc == is_unimarc)
        .map(|known| {
            let rule = &known.rule;
            [
                known.system.into(),
                known.tag.into(),
                spaced(rule.location),
                spaced(rule.call_number),
                spaced(rule.barcode),
                spaced(rule.note),
            ]
        });
    let private = (if is_unimarc {
        privacy::UNIMARC
    } else {
        privacy::MARC21
    })
    .iter()
    .map(|&(tag, codes, indicator)| {
        let condition = if indicator == '*' {
            String::new()
        } else {
            format!(", ind. 1 is {indicator}")
        };
        [format!("{tag}{condition}"), codes.replace('*', "all")]
    });
    let marks = privacy::MARKS.iter().map(|mark| {
        let field = format!("{} {}", mark.tag, mark.indicators);
        let hides = match mark.hides {
            privacy::Hidden::Record(_) => "the record",
            privacy::Hidden::Field => "that copy or link",
        };
        [
            mark.system.into(),
            format!("`{} ${} {}`", field.trim(), mark.code, mark.value),
            hides.into(),
        ]
    });
    let others = [
        section(
            "Coded positions",
            ["field", "for", "positions", "entity", "key"],
            codes,
        ),
        section(
            "Embedded items",
            [
                "system",
                "field",
                "location",
                "call number",
                "barcode",
                "note",
            ],
            items,
        ),
        section("Never published", ["field", "subfields"], private),
        section(
            "Suppressed by the library system",
            ["system", "mark", "hides"],
            marks,
        ),
    ];
    copied.chain(others).collect()
}

fn rules(title: &str, kind: Kind, rules: &[Rule]) -> String {
    let mut rules = rules.to_vec();
    rules.sort_by_key(|rule| rule.tag);
    let row = |rule: &Rule| {
        let condition = rule.condition.map(|condition| match condition {
            Condition::Indicator {
                number,
                values,
                is_among,
            } => {
                format!(
                    ", ind. {number} {} {}",
                    if is_among { "is" } else { "is not" },
                    spaced(values).replace(' ', " or ")
                )
            }
            Condition::Has(codes) => format!(", with {}", spaced(codes).replace(' ', " or ")),
            Condition::Lacks(codes) => format!(", without {}", spaced(codes)),
        });
        let style = match rule.style {
            Style::Each => "a value each",
            Style::Coded(_) => "each code in words",
            Style::Range(_) => "one span, in words",
            Style::Note | Style::Labelled(_) | Style::Marked { is_note: true, .. } => "a note",
            _ => "one value",
        };
        let term = rule.attribute.element(kind).unwrap().term;
        [
            format!("{}{}", rule.tag, condition.unwrap_or_default()),
            spaced(rule.subfields),
            style.into(),
            format!("`{}`", rule.attribute),
            format!("`{term}`"),
        ]
    };
    section(
        title,
        ["field", "subfields", "as", "key", "term"],
        rules.iter().map(row),
    )
}

fn spaced(codes: &str) -> String {
    codes
        .chars()
        .map(String::from)
        .collect::<Vec<_>>()
        .join(" ")
}

fn section<const N: usize>(
    title: &str,
    header: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> String {
    let rows: String = rows
        .map(|cells| format!("| {} |\n", cells.join(" | ")))
        .collect();
    format!(
        "\n## {title}\n\n| {} |\n|{}\n{rows}",
        header.join(" | "),
        "---|".repeat(N)
    )
}
