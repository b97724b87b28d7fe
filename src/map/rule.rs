//! A rule that copies subfields to an attribute. The reference pages print the tables of these.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::decoder::Decoder;
use super::punctuation::{
    bracketed, closed, element, marked, name, open_brackets, sentence, separated,
};
use crate::model::{Attribute, Kind};
use crate::read::marc::{Codes, Field};

/// The rules of a format, by the kind of entity that they describe.
pub(crate) struct Table {
    pub rules: &'static [(Kind, &'static [Rule])],
    by_tag: OnceLock<HashMap<&'static str, Vec<(Kind, &'static Rule)>>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub tag: &'static str,
    pub subfields: &'static str,
    pub attribute: Attribute,
    pub style: Style,
    pub condition: Option<Condition>,
    /// The display constant that a note needs to make sense, where the field has no $i.
    pub introduction: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// The subfields together are one element.
    Element,
    /// The same, and it may end in an initial.
    Names,
    /// Each subfield is an element.
    Each,
    /// The subfields together, with all their punctuation.
    Note,
    /// The subfields together, for a field that has no punctuation of its own.
    Separated(&'static str),
    /// The same, with a word before each subfield, in the order of their codes.
    Labelled(&'static [&'static str]),
    /// The subfields together, with the mark before some codes for a record that leaves it out.
    Marked { marks: Marks, is_note: bool },
    /// Each subfield is a code.
    Coded(Decoder),
    /// The subfields are codes for the start and the end of one span.
    Range(Decoder),
}

/// Subfield codes, and the punctuation that stands before them.
pub(super) type Marks = &'static [(&'static str, &'static str)];

#[derive(Clone, Copy)]
pub(crate) enum Condition {
    Indicator {
        number: usize,
        values: &'static str,
        is_among: bool,
    },
    Has(&'static str),
    Lacks(&'static str),
}

pub(super) const fn transcribe(
    tag: &'static str,
    subfields: &'static str,
    attribute: Attribute,
) -> Rule {
    Rule {
        tag,
        subfields,
        attribute,
        style: Style::Element,
        condition: None,
        introduction: None,
    }
}

pub(super) const fn names(
    tag: &'static str,
    subfields: &'static str,
    attribute: Attribute,
) -> Rule {
    Rule {
        style: Style::Names,
        ..transcribe(tag, subfields, attribute)
    }
}

pub(super) const fn each(tag: &'static str, subfields: &'static str, attribute: Attribute) -> Rule {
    Rule {
        style: Style::Each,
        ..transcribe(tag, subfields, attribute)
    }
}

pub(super) const fn note(tag: &'static str, subfields: &'static str, attribute: Attribute) -> Rule {
    Rule {
        style: Style::Note,
        ..transcribe(tag, subfields, attribute)
    }
}

pub(super) const fn coded(
    tag: &'static str,
    subfields: &'static str,
    attribute: Attribute,
    decoder: Decoder,
) -> Rule {
    Rule {
        style: Style::Coded(decoder),
        ..transcribe(tag, subfields, attribute)
    }
}

pub(super) const fn range(
    tag: &'static str,
    subfields: &'static str,
    attribute: Attribute,
    decoder: Decoder,
) -> Rule {
    Rule {
        style: Style::Range(decoder),
        ..transcribe(tag, subfields, attribute)
    }
}

impl Rule {
    pub(super) const fn indicator(self, number: usize, values: &'static str) -> Self {
        Self {
            condition: Some(Condition::Indicator {
                number,
                values,
                is_among: true,
            }),
            ..self
        }
    }

    pub(super) const fn unless_indicator(self, number: usize, values: &'static str) -> Self {
        Self {
            condition: Some(Condition::Indicator {
                number,
                values,
                is_among: false,
            }),
            ..self
        }
    }

    pub(super) const fn if_it_has(self, subfields: &'static str) -> Self {
        Self {
            condition: Some(Condition::Has(subfields)),
            ..self
        }
    }

    pub(super) const fn unless_it_has(self, subfields: &'static str) -> Self {
        Self {
            condition: Some(Condition::Lacks(subfields)),
            ..self
        }
    }

    pub(super) const fn introduced(self, introduction: &'static str) -> Self {
        Self {
            introduction: Some(introduction),
            ..self
        }
    }

    pub(super) const fn separated(self, separator: &'static str) -> Self {
        Self {
            style: Style::Separated(separator),
            ..self
        }
    }

    pub(super) const fn labelled(self, labels: &'static [&'static str]) -> Self {
        Self {
            style: Style::Labelled(labels),
            ..self
        }
    }

    pub(super) const fn marked(self, marks: Marks) -> Self {
        let is_note = matches!(self.style, Style::Note);
        Self {
            style: Style::Marked { marks, is_note },
            ..self
        }
    }

    fn applies_to(&self, field: Field<'_>) -> bool {
        self.condition.is_none_or(|condition| match condition {
            Condition::Indicator {
                number,
                values,
                is_among,
            } => values.contains(field.indicator(number)) == is_among,
            Condition::Has(subfields) => field.has(subfields),
            Condition::Lacks(subfields) => !field.has(subfields),
        })
    }

    fn values(&self, field: Field<'_>, each: &mut dyn FnMut(&str)) {
        let introduction = self
            .introduction
            .filter(|_| !(self.subfields.contains('i') && field.has("i")));
        let mut give = |value: String| match introduction {
            _ if value.is_empty() => {}
            Some(introduction) => each(&format!("{introduction}: {value}")),
            // "1 online resource (1 atlas : $b colour maps)"
            None if self.attribute == Attribute::Extent => each(&closed(value)),
            None => each(&value),
        };
        let values = field.values(self.subfields);
        match self.style {
            Style::Element => give(element(values)),
            Style::Names => give(name(values)),
            Style::Note => give(sentence(values)),
            Style::Marked { marks, is_note } => {
                // A designator or the name of a part leads, wherever the record has it.
                let leads = |(code, _): &(char, &str)| matches!(code, 'i' | '3');
                let designator = field.take(self.subfields).filter(leads);
                let rest = field.take(self.subfields).filter(|it| !leads(it));
                let text = marked(designator.chain(rest), marks);
                give(if is_note {
                    sentence([&*text])
                } else {
                    element([&*text])
                });
            }
            Style::Coded(decoder) => {
                for value in values.filter_map(|code| decoder.decode(code)) {
                    give(value);
                }
            }
            Style::Range(decoder) => {
                let ends: Vec<String> = values.filter_map(|code| decoder.decode(code)).collect();
                let are_years = ends.iter().all(|end| !end.contains('-'));
                give(ends.join(if are_years { "-" } else { " to " }));
            }
            Style::Separated("--") => give(name([&*separated(values, "--")])),
            Style::Separated(separator) => give(separated(values, separator)),
            Style::Labelled(labels) => {
                let mut parts = Vec::new();
                for (code, label) in self.subfields.chars().zip(labels) {
                    let values = field.subfields().filter(|subfield| subfield.0 == code);
                    let values = separated(values.map(|(_, value)| value), ", ");
                    parts.extend((!values.is_empty()).then(|| format!("{label} {values}")));
                }
                give(separated(parts.iter().map(String::as_str), "; "));
            }
            Style::Each => {
                // "[Mainz : $b Gutenberg, $c 1454]" has one pair of brackets for three elements.
                let (mut open, codes) = (0, Codes::of(self.subfields));
                for (code, value) in field.subfields() {
                    let is_open = open > 0;
                    open += open_brackets(value);
                    let text = if codes.has(code) {
                        name([value])
                    } else {
                        String::new()
                    };
                    if !text.is_empty() {
                        give(bracketed(text, is_open));
                    }
                }
            }
        }
    }
}

impl Table {
    pub(super) const fn new(rules: &'static [(Kind, &'static [Rule])]) -> Self {
        Self {
            rules,
            by_tag: OnceLock::new(),
        }
    }

    fn for_tag(&self, tag: &str) -> &[(Kind, &'static Rule)] {
        let by_tag = self.by_tag.get_or_init(|| {
            let mut by_tag: HashMap<_, Vec<_>> = HashMap::new();
            for (kind, rules) in self.rules {
                for rule in *rules {
                    by_tag.entry(rule.tag).or_default().push((*kind, rule));
                }
            }
            by_tag
        });
        by_tag.get(tag).map_or(&[], Vec::as_slice)
    }

    /// What a value stands for, if a rule takes that subfield as a code. It is empty for a code
    /// that is not understood.
    pub(super) fn decoded(&self, tag: &str, code: char, value: &str) -> Option<String> {
        self.for_tag(tag)
            .iter()
            .find_map(|(_, rule)| match rule.style {
                Style::Coded(decoder) if rule.subfields.contains(code) => {
                    Some(decoder.decode(value).unwrap_or_default())
                }
                _ => None,
            })
    }

    /// Gives each value that the rules find in a field. `admits` can pass over a rule.
    pub(super) fn apply(
        &self,
        field: Field<'_>,
        admits: impl Fn(Kind, Attribute) -> bool,
        mut each: impl FnMut(Kind, Attribute, &str),
    ) {
        for &(kind, rule) in self.for_tag(field.tag) {
            if rule.applies_to(field) && admits(kind, rule.attribute) {
                if matches!(rule.attribute, Attribute::Note | Attribute::CataloguingNote) {
                    field.mark_as_note(Codes::of(rule.subfields));
                }
                rule.values(field, &mut |value| each(kind, rule.attribute, value));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::{marc21, unimarc};

    #[test]
    fn every_rule_names_an_attribute_of_its_entity_and_labels_each_subfield() {
        let tables = [
            &marc21::rules::BIBLIOGRAPHIC,
            &marc21::authority::rules::AUTHORITY,
            &unimarc::rules::BIBLIOGRAPHIC,
            &unimarc::rules::AUTHORITY,
        ];
        for (kind, rules) in tables.iter().flat_map(|table| table.rules) {
            for rule in *rules {
                assert!(
                    rule.attribute.element(*kind).is_some(),
                    "{} on {kind}",
                    rule.attribute
                );
                if let Style::Labelled(labels) = rule.style {
                    assert_eq!(labels.len(), rule.subfields.len(), "{}", rule.tag);
                }
            }
        }
    }
}
