//! Decides which works, expressions, agents and subjects are the same, and merges them.
//!
//! `versions` keeps the latest version of each record. `key` holds the whole rule of sameness:
//! entities with one key are one. `merge` puts them in the catalogue, where `declared` has already
//! put those of entity files, and `authority` adds FRAD's nodes for controlled headings.

mod authority;
mod declared;
mod key;
mod merge;
mod versions;

use crate::diagnostic::Diagnostics;
use crate::map::Description;
use crate::map::entities::Declarations;
use crate::model::Catalogue;

pub(crate) fn collocate(
    descriptions: Vec<Description>,
    declarations: Declarations,
    diagnostics: &mut Diagnostics,
) -> Catalogue {
    let mut catalogue = Catalogue::new();
    declared::add(&mut catalogue, declarations.entities, diagnostics);
    // Links among declared entities are part of their keys. The others lead to records' entities.
    let pending = declared::link(&mut catalogue, declarations.references, diagnostics);
    let controlled =
        merge::add(&mut catalogue, versions::latest(descriptions, diagnostics), diagnostics);
    authority::add(&mut catalogue, controlled, diagnostics);
    let dangling = declared::link(&mut catalogue, pending, diagnostics);
    declared::report_dangling(&catalogue, dangling, diagnostics);
    catalogue
}
