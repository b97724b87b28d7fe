//! Where two records have one identity, the later stands.

use rayon::prelude::*;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::map::Description;

/// The records that stand, in an order that does not depend on the input's.
pub(super) fn latest(
    mut descriptions: Vec<Description>,
    diagnostics: &mut Diagnostics,
) -> Vec<Description> {
    descriptions.par_sort_by(|a, b| {
        let newest_first = || {
            (&b.version.0, b.is_deleted, b.version.1).cmp(&(
                &a.version.0,
                a.is_deleted,
                a.version.1,
            ))
        };
        a.identity.cmp(&b.identity).then_with(newest_first)
    });
    descriptions.dedup_by(|earlier, later| {
        if earlier.identity != later.identity {
            return false;
        }
        let diagnostic = if earlier.version == later.version {
            Diagnostic::note("duplicate record, which is used once")
                .detail(format_args!("same as {}", later.origin))
        } else {
            Diagnostic::warning(
                "record is replaced by another with the same control number and a 005 no earlier",
            )
            .detail(format_args!("replaced by {}", later.origin))
            .help("if they are different records, give each source its own 003")
        };
        diagnostics.push(&earlier.origin, diagnostic);
        true
    });
    descriptions.retain(|description| {
        if description.is_deleted {
            let note = Diagnostic::note("record is marked as deleted, and is not published");
            diagnostics.push(&description.origin, note.field("leader/05"));
        }
        !description.is_deleted
    });
    descriptions
}
