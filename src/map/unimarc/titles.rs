//! UNIMARC's titles and series statements, as MARC 21 writes them.

use super::headings::{Heading, Type, recoded};
use crate::map::Recast;
use crate::map::punctuation::separated;
use crate::read::marc::{Field, Record};

pub(super) fn title(record: &Record, recast: &mut Recast) {
    let Some(field) = record.first("200") else {
        return;
    };
    let mut subfields: Vec<(char, String)> = Vec::new();
    // What follows a parallel title is parallel too.
    let (first, further) = field.split_at("c");
    let (own, _) = first.split_at("d");
    for (code, value) in own.take("ahiv") {
        match (code, subfields.last_mut()) {
            ('a', Some((_, title))) => *title = separated([&**title, value], " ; "),
            _ => subfields.push((
                match code {
                    'h' | 'v' => 'n',
                    'i' => 'p',
                    _ => 'a',
                },
                value.into(),
            )),
        }
    }
    subfields.push(('h', separated(field.values("b"), ", ")));
    subfields.push(('b', separated(first.values("e"), " : ")));
    // MARC 21 has a title by another author within the statement of responsibility.
    let mut statement = separated(first.values("fg"), " ; ");
    let mut previous = ' ';
    for (code, value) in further.into_iter().flat_map(|rest| rest.take("cefghi")) {
        statement += match code {
            _ if statement.is_empty() => "",
            'c' | 'h' | 'i' => ". ",
            'e' => " : ",
            _ if "fg".contains(previous) => " ; ",
            _ => " / ",
        };
        statement += value;
        previous = code;
        if code == 'c' {
            recast.field("200", "740", "02", [('a', value)]);
        }
    }
    subfields.push(('c', statement));
    recast.field("200", "245", "00", subfields);
    // A title in another script has a field of its own.
    for other in record.all(["200"]).skip(1) {
        let subfields = [('6', "245-00".to_owned())]
            .into_iter()
            .chain(recoded(other, "aaebhnipfc"));
        recast.field("200", "880", "00", subfields);
    }
}

pub(super) fn series(field: Field<'_>) -> String {
    let mut text = String::new();
    for (code, value) in field.take("adefhivx") {
        // Some records have ISBD's marks, though the format leaves them out.
        text.truncate(text.trim_end_matches([' ', '=', ':', '/', ';', ',']).len());
        text += match code {
            _ if text.is_empty() => "",
            'd' => " = ",
            'e' => " : ",
            'f' => " / ",
            'v' => " ; ",
            'x' => ", ISSN ",
            _ if text.ends_with(['.', '?', '!']) => " ",
            _ => ". ",
        };
        text += value.trim_start_matches("ISSN ");
    }
    text
}

/// One uniform title is the record's work. Several are the works that it contains.
pub(super) fn uniform_titles(record: &Record, recast: &mut Recast) {
    let fields: Vec<Field<'_>> = record.all(["500", "506", "507", "576", "577"]).collect();
    let main_entry = record
        .first("700")
        .map(|field| Heading::of(Type::Person, field).numbered(field));
    let has_main_entry = record.all(["700", "710", "720"]).next().is_some();
    for field in &fields {
        let has_name = field.tag.starts_with("57");
        let Heading { mut subfields, .. } = Heading::of(
            if has_name {
                Type::NameAndTitle
            } else {
                Type::Title
            },
            *field,
        );
        subfields.extend(field.first('3').map(|number| ('0', number.into())));
        let title = subfields
            .iter()
            .position(|(code, _)| *code == 't')
            .unwrap_or(0);
        let (tag, indicators) = match (&fields[..], &main_entry) {
            ([_], _) if has_main_entry => {
                subfields.drain(..title);
                subfields.iter_mut().take(1).for_each(|first| first.0 = 'a');
                ("240", "10")
            }
            ([_], _) if has_name => ("100", "1 "),
            ([_], _) => ("130", "0 "),
            _ if has_name => ("700", "12"),
            (_, Some(name)) if field.tag == "500" => {
                subfields.iter_mut().take(1).for_each(|first| first.0 = 't');
                subfields.splice(..0, name.subfields.clone());
                ("700", "12")
            }
            _ => ("730", "02"),
        };
        recast.field(field.tag, tag, indicators, subfields);
    }
    for field in record.all(["501"]) {
        recast.field(
            "501",
            "243",
            "10",
            Heading::of(Type::Title, field).subfields,
        );
    }
}
