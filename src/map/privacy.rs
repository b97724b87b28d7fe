//! What a record marks as non-public. It is hidden before any rule can see it.

use super::local::LocalRules;
use crate::read::marc::{Codes, Record};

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

pub(super) fn withhold(record: &Record, is_unimarc: bool, local: &LocalRules) {
    let codes = |codes: &str| {
        if codes == "*" {
            Codes::ALL
        } else {
            Codes::of(codes)
        }
    };
    let known = if is_unimarc { UNIMARC } else { MARC21 };
    let own = local
        .withhold
        .iter()
        .map(|it| (&*it.tag, it.subfields.as_deref().unwrap_or("*"), '*'));
    // A field in another script is as private as the one that it stands for.
    let linked: Vec<_> = record
        .all(["880"])
        .filter_map(|it| Some((it.peek('6')?.get(..3)?, it)))
        .collect();
    for (tag, subfields, indicator) in known.iter().copied().chain(own) {
        let fields = record
            .all([tag])
            .chain(linked.iter().filter(|it| it.0 == tag).map(|it| it.1));
        for field in fields.filter(|field| indicator == '*' || indicator == field.indicator(1)) {
            field.withhold(codes(subfields));
        }
    }
}
