//! UNIMARC's headings, as MARC 21 writes them.

use crate::map::dates::{life_dates, split_dates};
use crate::map::punctuation::{element, separated, unenclosed};
use crate::read::marc::Field;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Person,
    Family,
    Body,
    Title,
    NameAndTitle,
    Topic,
    Place,
    Genre,
}

/// A field of MARC 21, less the first digit of its tag.
pub(super) struct Heading {
    pub tag: &'static str,
    pub indicator: char,
    pub subfields: Vec<(char, String)>,
}

impl Heading {
    pub fn of(kind: Type, field: Field<'_>) -> Self {
        let (tag, indicator) = match kind {
            Type::Person | Type::NameAndTitle => ("00", '1'),
            Type::Family => ("00", '3'),
            Type::Body if field.indicator(1) == '1' => ("11", '2'),
            Type::Body => ("10", '2'),
            Type::Title => ("30", '0'),
            Type::Topic => ("50", ' '),
            Type::Place => ("51", ' '),
            Type::Genre => ("55", ' '),
        };
        let mut heading = Self {
            tag,
            indicator,
            subfields: Vec::new(),
        };
        match kind {
            Type::Person | Type::Family => heading.person(field),
            Type::Body => heading.body(field),
            Type::Title => heading.title(field, 'a'),
            Type::NameAndTitle => {
                let (name, title) = field.split_at("t");
                heading.person(name);
                if let Some(title) = title {
                    heading.title(title, 't');
                }
            }
            _ => {
                let qualifier = field
                    .first('c')
                    .map(|text| format!(" ({})", unenclosed(text)));
                heading.push(
                    'a',
                    separated(field.values("a"), " ") + &qualifier.unwrap_or_default(),
                );
            }
        }
        heading
    }

    pub fn push(&mut self, code: char, value: impl Into<String>) {
        self.subfields.push((code, value.into()));
    }

    /// `pairs` has each UNIMARC code followed by MARC 21's.
    pub fn copy(&mut self, field: Field<'_>, pairs: &str) {
        self.subfields.extend(recoded(field, pairs));
    }

    /// The authority number and ISNI.
    pub fn numbered(mut self, field: Field<'_>) -> Self {
        self.subfields
            .extend(field.first('3').map(|number| ('0', number.into())));
        if let Some(isni) = field
            .peek('o')
            .and_then(|number| number.strip_prefix("ISNI"))
        {
            field.first('o');
            self.push(
                '1',
                format!("https://isni.org/isni/{}", isni.replace(' ', "")),
            );
        }
        self
    }

    /// With subdivisions. One number is for the whole heading, and several are for its parts.
    pub fn subdivided(mut self, field: Field<'_>) -> Self {
        let has_one_number = field.values("3").count() == 1;
        if has_one_number {
            self.copy(field, "jvxxyzzy");
        }
        self = self.numbered(field);
        if !has_one_number {
            self.copy(field, "jvxxyzzy");
        }
        self
    }

    pub fn with_roles(mut self, field: Field<'_>) -> Self {
        for code in field.values("4") {
            let known = crate::map::decoder::term("unimarc_relator", code);
            self.push('4', known.unwrap_or(code));
        }
        self
    }

    fn person(&mut self, field: Field<'_>) {
        let surname = field.first('a').unwrap_or_default();
        let dated = split_dates(surname);
        let name = [dated.map_or(surname, |(name, _)| name)]
            .into_iter()
            .chain(field.first('b'));
        self.push('a', separated(name, ", "));
        self.copy(
            field,
            if field.tag.starts_with("70") {
                "dbccpukj"
            } else {
                "dbccpu"
            },
        );
        // "$c(empereur des Français ;$f1769-1821)" has one pair of parentheses for both.
        for (code, addition) in &mut self.subfields {
            if *code == 'c' && addition.starts_with('(') && !addition.contains(')') {
                *addition = format!("({})", element([&**addition]));
            }
        }
        self.subfields.extend(
            field
                .first('g')
                .map(|fuller| ('q', format!("({})", unenclosed(fuller)))),
        );
        let dates = field.first('f').or(dated.map(|(_, dates)| dates));
        self.subfields
            .extend(dates.map(|dates| ('d', life_dates(dates))));
    }

    fn body(&mut self, field: Field<'_>) {
        for (code, value) in field.take("abcgh") {
            match (code, self.subfields.last_mut()) {
                ('c', Some((_, name))) => *name += &format!(" ({})", unenclosed(value)),
                ('g' | 'h', Some((_, name))) => *name = separated([&**name, value], ", "),
                _ => self.push(
                    if code == 'b' && self.tag == "11" {
                        'e'
                    } else {
                        code
                    },
                    value,
                ),
            }
        }
        self.copy(field, "dnfdec");
    }

    fn title(&mut self, field: Field<'_>, code: char) {
        // The fields of UNIMARC's LRM update end in 1, 2, 6 or 7, and have their own subfields.
        let is_lrm = field.tag.ends_with(['1', '2', '6', '7']) && field.tag != "501";
        let title = field.first('t').or(field.first('a')).unwrap_or_default();
        let qualifiers = separated(field.values(if is_lrm { "cdek" } else { "" }), " : ");
        self.push(
            code,
            if qualifiers.is_empty() {
                title.into()
            } else {
                format!("{title} ({qualifiers})")
            },
        );
        self.copy(
            field,
            if is_lrm {
                "hniprmsnurmlofnslsws"
            } else {
                "hnipekrmsnurlkmlkfqswo"
            },
        );
    }
}

/// The subfields that `pairs` names, in the field's order, with their new codes.
pub(super) fn recoded(field: Field<'_>, pairs: &str) -> Vec<(char, String)> {
    let pairs: Vec<(char, char)> = pairs
        .chars()
        .step_by(2)
        .zip(pairs.chars().skip(1).step_by(2))
        .collect();
    let codes: String = pairs.iter().map(|pair| pair.0).collect();
    let recode = |(code, value): (char, &str)| {
        Some((pairs.iter().find(|pair| pair.0 == code)?.1, value.into()))
    };
    field.take(&codes).filter_map(recode).collect()
}
