//! What a record marks as non-public. It is hidden before any rule can see it.

use super::Status;
use super::local::LocalRules;
use super::selector::is_value;
use crate::read::marc::{Codes, Field, Record};

/// A tag, the subfields or `*` for all, and a first indicator that must hold unless it is `*`.
type Private = (&'static str, &'static str, char);

pub(crate) const MARC21: &[Private] = &[
    ("371", "m", '*'),
    ("526", "x", '*'),
    ("541", "*", '0'),
    ("542", "*", '0'),
    ("561", "*", '0'),
    ("583", "*", '0'),
    ("583", "x", '*'),
    ("667", "*", '*'),
    ("852", "x", '*'),
    ("856", "x", '*'),
    ("866", "x", '*'),
    ("867", "x", '*'),
    ("868", "x", '*'),
    ("876", "x", '*'),
    ("877", "x", '*'),
    ("878", "x", '*'),
    ("952", "x", '*'),
];

pub(crate) const UNIMARC: &[Private] = &[
    ("252", "x", '*'),
    ("318", "p", '*'),
    ("830", "*", '*'),
    ("852", "x", '*'),
    ("856", "x", '*'),
];

/// What a library system's mark hides.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Hidden {
    Record(Status),
    /// The copy or link that the field stands for.
    Field,
}

/// A subfield by which a library system says that something is not for the public.
pub(crate) struct Mark {
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "only the reference page names it")
    )]
    pub system: &'static str,
    pub tag: &'static str,
    /// Where others use the tag too, the indicators that this system gives it.
    pub indicators: &'static str,
    pub code: char,
    /// In any case. A `*` stands for any ending.
    pub value: &'static str,
    pub hides: Hidden,
}

const SUPPRESSED: Hidden = Hidden::Record(Status::Suppressed);
const DELETED: Hidden = Hidden::Record(Status::Deleted);

pub(crate) const MARKS: &[Mark] = &[
    mark("Aleph", "DEL", "", 'a', "y", DELETED),
    mark("Aleph", "STA", "", 'a', "deleted", DELETED),
    mark("Aleph", "STA", "", 'a', "suppress*", SUPPRESSED),
    mark("Evergreen", "852", "", 'x', "hidden", Hidden::Field),
    mark("FOLIO", "999", "ff", 't', "1", SUPPRESSED),
    mark("FOLIO", "952", "ff", 't', "1", Hidden::Field),
    mark("FOLIO", "856", "", 't', "1", Hidden::Field),
    mark("Koha", "942", "", 'n', "1", SUPPRESSED),
];

const fn mark(
    system: &'static str,
    tag: &'static str,
    indicators: &'static str,
    code: char,
    value: &'static str,
    hides: Hidden,
) -> Mark {
    Mark {
        system,
        tag,
        indicators,
        code,
        value,
        hides,
    }
}

impl Mark {
    fn is_on(&self, field: Field<'_>) -> bool {
        let is_it = |(code, value)| code == self.code && is_value(self.value, value);
        field.content.starts_with(self.indicators) && field.all_subfields().any(is_it)
    }
}

/// What the marks of the library's system, and its own settings, say of the whole record.
pub(super) fn status(record: &Record, local: &LocalRules) -> Status {
    let mut status = Status::Current;
    for mark in MARKS {
        if let Hidden::Record(marked) = mark.hides
            && record.all([mark.tag]).any(|field| mark.is_on(field))
        {
            status = status.max(marked);
        }
    }
    for selector in &local.suppress {
        if record
            .fields()
            .any(|field| selector.selects(field.tag, field))
        {
            status = status.max(Status::Suppressed);
        }
    }
    status
}

/// Returns whether the library's own settings hid anything.
pub(super) fn withhold(record: &Record, is_unimarc: bool, local: &LocalRules) -> bool {
    let mut is_hidden = false;
    for field in record.fields() {
        // A field in another script is as private as the one that it stands for.
        let link = if field.tag == "880" {
            field.peek('6')
        } else {
            None
        };
        let tag = link.and_then(|link| link.get(..3)).unwrap_or(field.tag);
        for &(private, codes, indicator) in if is_unimarc { UNIMARC } else { MARC21 } {
            if private == tag && (indicator == '*' || indicator == field.indicator(1)) {
                field.withhold(if codes == "*" {
                    Codes::ALL
                } else {
                    Codes::of(codes)
                });
            }
        }
        if MARKS
            .iter()
            .any(|mark| mark.tag == tag && mark.hides == Hidden::Field && mark.is_on(field))
        {
            field.withhold(Codes::ALL);
        }
        for selector in &local.withhold {
            if selector.selects(tag, field) || selector.selects(field.tag, field) {
                field.withhold(selector.codes());
                is_hidden = true;
            }
        }
    }
    is_hidden
}
