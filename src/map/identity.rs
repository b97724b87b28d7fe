//! Which record this is, of what sort, and which version of it.

use std::sync::Arc;

use compact_str::format_compact;

use super::{Description, RecordIdentity, Sort, Status};
use crate::diagnostic::Location;
use crate::read::marc::Record;
use crate::text::Digest;

const UNIMARC_HEADINGS: [&str; 15] = [
    "200", "210", "215", "216", "220", "230", "231", "232", "235", "240", "241", "242", "245",
    "250", "280",
];

impl Sort {
    pub(super) fn of(record: &Record, is_unimarc: bool) -> Self {
        let has = |tag| record.has(tag);
        match record.leader_at(6) {
            // Sudoc's authority records have a date in 004, where holdings have their record's number.
            'x' | 'y' | 'z'
                if is_unimarc && (!has("004") || UNIMARC_HEADINGS.into_iter().any(has)) =>
            {
                Self::Authority
            }
            _ if is_unimarc && has("004") && !has("200") => Self::Holdings,
            // Some catalogues give records that have a title the wrong type.
            _ if is_unimarc || has("245") => Self::Bibliographic,
            'z' => Self::Authority,
            'u' | 'v' | 'x' | 'y' => Self::Holdings,
            _ => Self::Bibliographic,
        }
    }
}

/// A description with no entities in it yet.
pub(super) fn describe(record: &Record, sort: Sort, origin: Arc<Location>) -> Description {
    // The leader is left out, since its lengths differ between carriers.
    let content = Digest::of_text([record.text()]).0;
    let other = || {
        // A bare 035 is some system's own number, which says nothing outside that system.
        let system = record
            .all(["035"])
            .filter(|field| field.peek('a').is_some_and(|a| a.starts_with('(')));
        // In UNIMARC, 010 is the ISBN.
        let national = record.all(["010", "016"]).filter(|_| !record.is_unimarc());
        let field = national.chain(system).find(|field| field.has("a"))?;
        Some(format_compact!("{} {}", field.tag, field.peek('a')?))
    };
    // UNIMARC's 003 is the record's own address.
    let agency = record
        .control("003")
        .filter(|agency| !agency.contains("://"))
        .unwrap_or("");
    let identity = match record.control("001") {
        Some(number) => RecordIdentity::Number {
            agency: agency.into(),
            number: number.into(),
        },
        None => other().map_or(RecordIdentity::Content(content), RecordIdentity::Other),
    };
    Description {
        sort,
        identity,
        version: (changed(record).into(), content),
        status: status(record, sort),
        has_withheld: false,
        harvest: record.harvest.clone(),
        origin,
        drafts: Vec::new(),
        links: Vec::new(),
        numbers: Vec::new(),
        references: Vec::new(),
    }
}

fn status(record: &Record, sort: Sort) -> Status {
    // An authority record is also deleted when its heading is split or replaced.
    let deleted = if sort == Sort::Authority { "dsx" } else { "d" };
    let is_deleted = deleted.contains(record.leader_at(5))
        || record
            .harvest
            .as_ref()
            .is_some_and(|header| header.is_deleted);
    if is_deleted {
        Status::Deleted
    } else {
        Status::Current
    }
}

/// Its time of change orders a record's versions, even if it is withheld.
fn changed(record: &Record) -> &str {
    let field = record.all_fields().find(|field| field.tag == "005");
    record
        .control("005")
        .or(field.map(|field| field.content.trim()))
        .unwrap_or("")
}
