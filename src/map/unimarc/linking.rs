//! The 4XX linking fields, as MARC 21 writes them.

use super::headings::recoded;
use crate::map::Recast;
use crate::map::dates::{life_dates, split_dates};
use crate::map::punctuation::separated;
use crate::model::{Attribute, Kind};
use crate::read::marc::{DELIMITER, Field};

/// The first and last tag of a run, the MARC 21 field, and its designator.
pub(crate) const LINKING: &[(&str, &str, &str, &str)] = &[
    ("410", "410", "830", ""),
    ("411", "411", "762", ""),
    ("412", "412", "787", "Offprint from"),
    ("413", "413", "787", "Offprint"),
    ("421", "421", "770", ""),
    ("422", "422", "772", ""),
    ("423", "423", "777", ""),
    ("424", "424", "787", "Updated by"),
    ("425", "425", "787", "Updates"),
    ("430", "437", "780", ""),
    ("440", "448", "785", ""),
    ("451", "451", "775", ""),
    ("452", "452", "776", ""),
    ("453", "453", "767", ""),
    ("454", "454", "765", ""),
    ("455", "455", "776", "Reproduction of"),
    ("456", "456", "776", "Reproduced as"),
    ("461", "463", "773", ""),
    ("464", "464", "730", ""),
    ("470", "470", "787", "Review of"),
    ("481", "482", "777", "Bound with"),
    ("488", "488", "787", ""),
];

/// `is_part` says whether the record is for an analytic, which alone can be within a piece.
pub(super) fn recast(field: Field<'_>, is_part: bool, recast: &mut Recast) {
    let Some(&(.., tag, designator)) = LINKING
        .iter()
        .find(|row| (row.0..=row.1).contains(&field.tag))
    else {
        return;
    };
    let tag = if field.tag == "463" && !is_part {
        "774"
    } else {
        tag
    };
    let content = standard_subfields(field);
    let field = field.with_content(&content);
    let (source, title) = (field.tag, separated(field.values("thi"), ". "));
    match tag {
        "830" => {
            let series = [('a', title)].into_iter().chain(recoded(field, "vvxx0w"));
            recast.field(source, tag, " 0", series);
            // A date alone is the year in which this volume joined the series.
            if field.has("cn") {
                let imprint = separated(field.values("cnd"), ", ");
                recast.state(
                    Kind::Manifestation,
                    Attribute::NoteOnSeries,
                    format!("Series published: {imprint}"),
                );
            }
        }
        "730" if field.has("a") => {
            let name = field.first('a').unwrap_or_default();
            let (name, dates) = split_dates(name).unwrap_or((name, ""));
            recast.field(
                source,
                "700",
                "12",
                [('a', name), ('d', &life_dates(dates)), ('t', &title)],
            );
        }
        "730" => recast.field(source, tag, "02", [('a', title)]),
        _ => {
            // Only a translation's title must stand alone, to be matched with the original.
            let others = if tag == "765" {
                "aaebvgxxyz0w"
            } else {
                "aaolfnglebphskvgxxyz0w"
            };
            let named = [
                ('i', designator.into()),
                ('t', title),
                ('d', separated(field.values("cnd"), ", ")),
            ];
            let others = recoded(field, others)
                .into_iter()
                .map(|(code, value)| (if code == 'l' { 'n' } else { code }, value));
            // The last digit of 430 to 448 is MARC 21's second indicator, but for three of them.
            let how = match source {
                "434" => "5",
                "435" => "6",
                "436" => "4",
                _ if matches!(tag, "780" | "785") => source.get(2..).unwrap_or(" "),
                _ => " ",
            };
            recast.field(
                source,
                tag,
                &format!("0{how}"),
                named.into_iter().chain(others),
            );
        }
    }
}

/// The field's content, with any embedded fields ($1) turned into standard subfields.
fn standard_subfields(field: Field<'_>) -> String {
    if !field.has("1") {
        return field.content.into();
    }
    let (mut content, mut embedded) = (String::from("  "), "");
    let has_proper = field.values("1").any(|start| start.starts_with("200"));
    for (code, value) in field.take("1abcdefghipvxy") {
        let (code, value) = match (code, embedded) {
            ('1', _) => {
                embedded = value.get(..3).unwrap_or("");
                (if embedded == "001" { '0' } else { continue }, &value[3..])
            }
            ('a', "200") => ('t', value),
            ('a', "225" | "500" | "530") if !has_proper => ('t', value),
            ('a', "011") => ('x', value),
            ('a', "010") => ('y', value),
            ('a', "205") => ('e', value),
            ('a', "210") => ('c', value),
            ('c', "210") => ('n', value),
            ('a', "215") => ('p', value),
            ('e', "200") => ('o', value),
            ('a', "700" | "701" | "710" | "711")
            | ('d', "210")
            | ('f' | 'h' | 'i', "200")
            | ('v', _) => (code, value),
            ('f', "700" | "701") => {
                content += &format!(" ({value})");
                continue;
            }
            ('b', "700" | "701") => {
                content += &format!(", {value}");
                continue;
            }
            _ => continue,
        };
        content.extend([DELIMITER, code]);
        content.push_str(value);
    }
    content
}
