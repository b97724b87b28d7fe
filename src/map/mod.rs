//! One record, row, description or entry of an entity file, to entities plus diagnostics. No I/O
//! happens here, and nothing is compared with another record.
//!
//! `marc21` alone knows how headings, titles and links become entities. `unimarc`, `table` and
//! `isbd` state their plain attributes directly, and `recast` the rest as MARC 21 fields for it.
//! Before it sees them, `mending` puts back the subfields that they have lost.

pub(crate) mod codes;
pub(crate) mod coverage;
mod dates;
mod decoder;
mod description;
mod designator;
pub(crate) mod entities;
mod identifiers;
mod identity;
pub(crate) mod isbd;
pub(crate) mod local;
pub(crate) mod marc21;
mod marks;
mod mending;
mod national;
pub(crate) mod privacy;
pub(crate) mod published;
mod punctuation;
mod recast;
mod record_id;
pub(crate) mod rule;
pub(crate) mod selector;
pub(crate) mod table;
pub(crate) mod unimarc;
mod words;

use std::sync::Arc;

pub(crate) use self::description::*;
use self::local::LocalRules;
pub(crate) use self::recast::Recast;
pub(crate) use self::record_id::numbered_id;
use crate::diagnostic::{Diagnostic, Location};
use crate::read::marc::Record;

/// A record's entities and the slips in it, or why it cannot be mapped.
pub(crate) type Mapped<T = Description> = Result<(T, Vec<Diagnostic>), Box<Diagnostic>>;

pub(crate) fn record(record: &mut Record, origin: Arc<Location>, local: &LocalRules) -> Mapped {
    let is_unimarc = record.is_unimarc();
    // A library may withhold the very field that marks a record as suppressed.
    let status = privacy::status(record, local);
    let has_withheld = privacy::withhold(record, is_unimarc, local);
    let mut description = identity::describe(record, Sort::of(record, is_unimarc), origin);
    description.status = description.status.max(status);
    description.has_withheld = has_withheld;
    if description.status != Status::Current {
        return Ok((description, Vec::new()));
    }
    let mut recast = if is_unimarc {
        mending::mend_unimarc(record);
        unimarc::recast(record, description.sort)
    } else {
        Recast::default()
    };
    local.apply(record, is_unimarc, &mut recast);
    mending::mend(if is_unimarc {
        &mut recast.record
    } else {
        record
    });
    let fields = if is_unimarc { &recast.record } else { &*record };
    let diagnostics = marc21::map(fields, &recast, &mut description)?;
    Ok((description, diagnostics))
}
