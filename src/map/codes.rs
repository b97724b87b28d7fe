//! The coded positions of fixed fields, from `ontology/codes.tsv`.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use crate::model::{Attribute, Kind};

pub(crate) struct Code {
    pub is_unimarc: bool,
    pub tag: &'static str,
    /// The categories of a 007, the materials of a 008, or the subfield of a UNIMARC field.
    pub scope: &'static str,
    pub positions: RangeInclusive<usize>,
    pub kind: Kind,
    pub attribute: Attribute,
    terms: Vec<(&'static str, &'static str)>,
}

pub(crate) static CODES: LazyLock<Vec<Code>> = LazyLock::new(|| {
    crate::text::rows(TABLE)
        .filter_map(Code::from_row)
        .collect()
});

const TABLE: &str = include_str!("../../ontology/codes.tsv");

impl Code {
    fn from_row([format, field, positions, entity, key, terms]: [&'static str; 6]) -> Option<Self> {
        let (tag, scope) = field.split_once(' ').unwrap_or((field, ""));
        let (first, last) = positions.split_once('-').unwrap_or((positions, positions));
        let (kind, attribute) = (Kind::from_key(entity)?, Attribute::from_key(key)?);
        attribute.element(kind)?;
        Some(Self {
            is_unimarc: format == "unimarc",
            tag,
            scope,
            positions: first.parse().ok()?..=last.parse().ok()?,
            kind,
            attribute,
            terms: terms
                .split('|')
                .map(|term| term.split_once('='))
                .collect::<Option<_>>()?,
        })
    }

    /// The terms that a field's text has codes for. `shift` is how far its positions lie before
    /// those of the table.
    pub(super) fn terms(&self, text: &str, shift: usize) -> impl Iterator<Item = &'static str> {
        self.positions.clone().filter_map(move |position| {
            let rest = text.get(position.checked_sub(shift)?..)?;
            self.terms
                .iter()
                .find(|(code, _)| code.bytes().eq(rest.bytes().take(code.len())))
                .map(|(_, term)| *term)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_table_is_sound() {
        assert_eq!(CODES.len(), TABLE.lines().count() - 1);
    }
}
