//! Where two records have one identity, the later stands.

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::clusters::Removed;
use super::records::Entry;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::map::{RecordIdentity, Status};
use crate::read::marc::Harvest;

/// A record as one of the sources has it.
pub(super) struct Version {
    pub identity: RecordIdentity,
    /// Its time of change, and then a digest of its content, order the versions of one record.
    pub changed: CompactString,
    pub content: u128,
    pub status: Status,
    pub has_withheld: bool,
    pub harvest: Option<Box<Harvest>>,
    pub entry: Entry,
}

impl Version {
    fn id(&self) -> CompactString {
        self.identity.id(self.entry.sort)
    }
}

/// The records that stand, in an order that does not depend on the input's, and what is
/// left out on purpose.
pub(super) fn latest(
    mut versions: Vec<Version>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Version>, Removed) {
    apply_harvested_deletions(&mut versions, diagnostics);
    versions.par_sort_by(|a, b| {
        (a.entry.sort, &a.identity)
            .cmp(&(b.entry.sort, &b.identity))
            .then_with(|| recency(b).cmp(&recency(a)))
    });
    versions.dedup_by(|earlier, later| {
        if (earlier.entry.sort, &earlier.identity) != (later.entry.sort, &later.identity) {
            return false;
        }
        let replaced = format!("replaced by {}", later.entry.origin);
        let diagnostic = if later.status != Status::Current {
            return true;
        } else if earlier.changed == later.changed && earlier.content == later.content {
            Diagnostic::note("duplicate record, which is used once")
                .detail(format_args!("same as {}", later.entry.origin))
        } else if earlier.changed < later.changed {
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
        diagnostics.push(&earlier.entry.origin, diagnostic);
        true
    });
    let mut removed = Removed::default();
    for version in &versions {
        if version.status == Status::Suppressed || version.has_withheld {
            removed.private.insert(version.id());
        }
        let how = match version.status {
            Status::Current => continue,
            Status::Suppressed => "suppressed",
            Status::Deleted => "deleted",
        };
        let note = Diagnostic::note(format!("record is marked as {how}, and is not published"));
        diagnostics.push(&version.entry.origin, note);
        removed.whole.insert(version.id());
    }
    versions.retain(|version| version.status == Status::Current);
    (versions, removed)
}

/// A deletion that has no date is taken to be the last word.
fn recency(version: &Version) -> impl Ord {
    let (time, content) = (&*version.changed, version.content);
    let harvested = version.harvest.as_ref().map(|header| &*header.datestamp);
    (
        version.status == Status::Deleted && time.is_empty(),
        time,
        harvested,
        version.status,
        content,
    )
}

/// OAI-PMH tells of a deletion by a header alone. Its identifier is that of an earlier harvest of
/// the record, and most often ends in the record's 001.
fn apply_harvested_deletions(versions: &mut Vec<Version>, diagnostics: &mut Diagnostics) {
    let is_bare = |version: &mut Version| {
        version
            .harvest
            .as_ref()
            .is_some_and(|header| header.is_deleted)
            && matches!(version.identity, RecordIdentity::Content(_))
    };
    let deletions: Vec<Version> = versions.extract_if(.., is_bare).collect();
    if deletions.is_empty() {
        return;
    }
    let mut known: HashMap<(bool, CompactString), Vec<usize>> = HashMap::new();
    for (at, version) in versions.iter().enumerate() {
        let key = match (&version.harvest, &version.identity) {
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
                (versions[at].entry.sort, &versions[at].identity)
                    == (versions[found[0]].entry.sort, &versions[found[0]].identity)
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
            diagnostics.push(&deletion.entry.origin, note.detail(&header.identifier));
        }
        let digits = |time: &str| {
            time.chars()
                .filter(char::is_ascii_digit)
                .take(8)
                .collect::<String>()
        };
        for at in found {
            let record = &mut versions[at];
            let is_later = match &record.harvest {
                Some(own) => own.datestamp > header.datestamp,
                None => digits(&record.changed) > digits(&header.datestamp),
            };
            if !is_later {
                record.status = Status::Deleted;
            }
        }
    }
}
