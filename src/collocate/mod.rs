//! Decides which works, expressions, agents and subjects are the same, and merges them.
//!
//! `versions` keeps the latest version of each record. Then each draft gets a key, and drafts with
//! one key are one entity: `headings` gives those of agents and subjects, `works` builds on them,
//! and `expressions` on both. `merge` puts the entities in the catalogue, where `declared` has put
//! those of entity files. Last come what only the whole shows: `references` between records,
//! derivations between expressions, and FRAD's nodes in `authority`.
//!
//! Throughout, a wrong merge is worse than a missed one.

mod authority;
mod clusters;
mod declared;
mod expressions;
mod headings;
mod keys;
mod merge;
mod naming;
mod references;
mod sets;
mod spellings;
mod versions;
mod works;

pub(crate) use self::clusters::{Assigner, Cluster, Removed};
use self::keys::Keys;
use self::references::Index;
pub(crate) use self::works::{Grouping, Overrides};
use crate::diagnostic::Diagnostics;
use crate::map::Description;
use crate::map::entities::Declarations;
use crate::model::Catalogue;

#[derive(Default)]
pub(crate) struct Options {
    pub overrides: Overrides,
    /// Where to keep the evidence for each join, if it is wanted.
    pub grouping: Option<Grouping>,
}

pub(crate) fn collocate(
    descriptions: Vec<Description>,
    declarations: Declarations,
    options: &mut Options,
    assigner: Option<&mut dyn Assigner>,
    diagnostics: &mut Diagnostics,
) -> Catalogue {
    let mut catalogue = Catalogue::new();
    declared::add(&mut catalogue, declarations.entities, diagnostics);
    // Links among declared entities are part of their keys. The others lead to records' entities.
    let pending = declared::link(&mut catalogue, declarations.references, diagnostics);

    let (mut descriptions, removed) = versions::latest(descriptions, diagnostics);
    headings::reclaim_numbers(&mut descriptions);
    works::divide_collections(&mut descriptions);
    let references = || {
        let index = Index::new(&descriptions);
        (index.resolve(&descriptions), index)
    };
    let ((links, index), mut keys) = rayon::join(references, || Keys::local(&descriptions));
    index.place_holdings(&mut descriptions, &mut keys, diagnostics);
    drop(index);
    headings::join(&descriptions, &catalogue, &mut keys);
    let joined = works::join(
        &descriptions,
        &catalogue,
        &links,
        &options.overrides,
        &mut keys,
        diagnostics,
    );
    expressions::join(&descriptions, &catalogue, &mut keys);
    let related = [
        references::between_keys(&descriptions, &links, &keys),
        expressions::derivations(&descriptions, &keys),
        joined.adaptations(),
    ];

    let ids = match assigner {
        Some(assigner) => assigner.assign(clusters::of(&descriptions, &keys, &catalogue), &removed),
        None => Default::default(),
    };
    match &mut options.grouping {
        Some(grouping) => *grouping = joined.into_grouping(&descriptions, &keys, &catalogue, &ids),
        None => drop(joined),
    }
    let merged = merge::add(&mut catalogue, descriptions, keys, &ids, diagnostics);
    merged.link(&mut catalogue, related.into_iter().flatten());
    authority::add(&mut catalogue, merged.controls, diagnostics);
    let dangling = declared::link(&mut catalogue, pending, diagnostics);
    declared::report_dangling(&catalogue, dangling, diagnostics);
    catalogue
}
