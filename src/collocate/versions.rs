//! Where two records have one identity, the later stands.

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::clusters::Removed;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::map::{Description, RecordIdentity, Status, record_id};

/// The records that stand, in an order that does not depend on the input's, and what is
/// left out on purpose.
pub(super) fn latest(
    mut descriptions: Vec<Description>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Description>, Removed) {
    apply_harvested_deletions(&mut descriptions, diagnostics);
    descriptions.par_sort_by(|a, b| {
        (a.sort, &a.identity)
            .cmp(&(b.sort, &b.identity))
            .then_with(|| recency(b).cmp(&recency(a)))
    });
    descriptions.dedup_by(|earlier, later| {
        if (earlier.sort, &earlier.identity) != (later.sort, &later.identity) {
            return false;
        }
        let replaced = format!("replaced by {}", later.origin);
        let diagnostic = if later.status != Status::Current {
            return true;
        } else if earlier.version == later.version {
            Diagnostic::note("duplicate record, which is used once")
                .detail(format_args!("same as {}", later.origin))
        } else if earlier.version.0 < later.version.0 {
            Diagnostic::note(
                "record is replaced by one with the same control number and a later 005",
            )
            .detail(replaced)
            .help("if they are different records, give each source its own 003")
        } else {
            Diagnostic::warning(
                "record is replaced by another with the same control number and date",
            )
            .detail(replaced)
            .help(
                "if they are different records, give each its own number or its source its own 003",
            )
        };
        diagnostics.push(&earlier.origin, diagnostic);
        true
    });
    let mut removed = Removed::default();
    for description in &descriptions {
        if description.status == Status::Suppressed || description.has_withheld {
            removed.private.insert(record_id(description));
        }
        let how = match description.status {
            Status::Current => continue,
            Status::Suppressed => "suppressed",
            Status::Deleted => "deleted",
        };
        let note = Diagnostic::note(format!("record is marked as {how}, and is not published"));
        diagnostics.push(&description.origin, note);
        removed.whole.insert(record_id(description));
    }
    descriptions.retain(|description| description.status == Status::Current);
    (descriptions, removed)
}

/// A deletion that has no date is taken to be the last word.
fn recency(description: &Description) -> impl Ord {
    let (time, content) = (&*description.version.0, description.version.1);
    let harvested = description
        .harvest
        .as_ref()
        .map(|header| &*header.datestamp);
    (
        description.status == Status::Deleted && time.is_empty(),
        time,
        harvested,
        description.status,
        content,
    )
}

/// OAI-PMH tells of a deletion by a header alone. Its identifier is that of an earlier harvest of
/// the record, and most often ends in the record's 001.
fn apply_harvested_deletions(descriptions: &mut Vec<Description>, diagnostics: &mut Diagnostics) {
    let is_bare = |description: &mut Description| {
        description
            .harvest
            .as_ref()
            .is_some_and(|header| header.is_deleted)
            && matches!(description.identity, RecordIdentity::Content(_))
    };
    let deletions: Vec<Description> = descriptions.extract_if(.., is_bare).collect();
    if deletions.is_empty() {
        return;
    }
    let mut known: HashMap<(bool, CompactString), Vec<usize>> = HashMap::new();
    for (at, description) in descriptions.iter().enumerate() {
        let key = match (&description.harvest, &description.identity) {
            (Some(header), _) => (true, header.identifier.as_str().into()),
            (None, RecordIdentity::Number { number, .. }) => (false, number.clone()),
            _ => continue,
        };
        known.entry(key).or_default().push(at);
    }
    for deletion in deletions {
        let Some(header) = &deletion.harvest else {
            continue;
        };
        let ends = [&[':', '/'][..], &['-']]
            .map(|marks| header.identifier.rsplit(marks).next().unwrap_or(""));
        let by_number = ends
            .iter()
            .find_map(|end| known.get(&(false, CompactString::from(*end))));
        let is_one = |found: &&Vec<usize>| {
            found.iter().all(|&at| {
                (descriptions[at].sort, &descriptions[at].identity)
                    == (
                        descriptions[found[0]].sort,
                        &descriptions[found[0]].identity,
                    )
            })
        };
        let found = known
            .get(&(true, header.identifier.as_str().into()))
            .into_iter()
            .chain(by_number.filter(is_one));
        let found: Vec<usize> = found.flatten().copied().collect();
        if found.is_empty() {
            let note =
                Diagnostic::note("record is marked as deleted, and is not among the sources");
            diagnostics.push(&deletion.origin, note.detail(&header.identifier));
        }
        let digits = |time: &str| {
            time.chars()
                .filter(char::is_ascii_digit)
                .take(8)
                .collect::<String>()
        };
        for at in found {
            let record = &mut descriptions[at];
            let is_later = match &record.harvest {
                Some(own) => own.datestamp > header.datestamp,
                None => digits(&record.version.0) > digits(&header.datestamp),
            };
            if !is_later {
                record.status = Status::Deleted;
            }
        }
    }
}
