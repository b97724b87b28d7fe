//! Which record this is, and which version of it.

use compact_str::{CompactString, format_compact};

use crate::identify::Digest;
use crate::map::RecordIdentity;
use crate::read::marc::Record;

pub(super) fn of(record: &Record) -> (RecordIdentity, (CompactString, u128)) {
    // The leader is left out, since its lengths differ between carriers.
    let content = Digest::of(record.fields().flat_map(|field| [field.tag, field.content])).0;
    let other = || {
        // A bare 035 is some system's own number, which says nothing outside that system.
        let system = record
            .all(["035"])
            .filter(|field| field.first('a').is_some_and(|a| a.starts_with('(')));
        let field =
            record.all(["010", "016"]).chain(system).find(|field| field.first('a').is_some())?;
        Some(format_compact!("{} {}", field.tag, field.first('a')?))
    };
    let identity = match record.control("001") {
        Some(number) => RecordIdentity::Number {
            agency: record.control("003").unwrap_or("").into(),
            number: number.into(),
        },
        None => other().map_or(RecordIdentity::Content(content), RecordIdentity::Other),
    };
    (identity, (record.control("005").unwrap_or("").into(), content))
}
