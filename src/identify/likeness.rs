//! Whether one label is a correction of another.

use crate::model::title::words;
use crate::text::prose::shortened;

/// How much of a label the registry keeps.
pub(super) const LABEL_LENGTH: usize = 80;

/// How alike two labels must be for one to be a correction of the other.
const ENOUGH: f64 = 0.75;

/// How alike a kept label and a new one are, in percent, if they are alike enough.
pub(super) fn of_correction(kept: &str, new: &str) -> Option<u8> {
    let likeness = likeness(kept, &shortened(new, LABEL_LENGTH));
    (likeness >= ENOUGH).then_some((likeness * 100.0) as u8)
}

/// Less a cataloguer's remark such as "[from old catalog]".
fn without_remark(label: &str) -> &str {
    match label.rsplit_once(" [") {
        Some((name, remark)) if remark.starts_with(char::is_lowercase) => name,
        _ => label,
    }
}

/// A label that has only gained or lost dates or a remark is as good as the same.
fn likeness(a: &str, b: &str) -> f64 {
    let a = words(without_remark(a));
    let b = words(without_remark(b));
    let is_dated = |long: &str, short: &str| {
        long.strip_prefix(short)
            .is_some_and(|rest| rest.bytes().all(|b| b.is_ascii_digit() || b == b' '))
    };
    let edits = strsim::osa_distance(&a, &b) as f64
        / a.chars().count().max(b.chars().count()).max(1) as f64;
    if is_dated(&a, &b) || is_dated(&b, &a) {
        (1.0 - edits).max(0.9)
    } else {
        1.0 - edits
    }
}
