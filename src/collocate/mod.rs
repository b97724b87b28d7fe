//! Decides which works, expressions, agents and subjects are the same, and merges them.
//!
//! `versions` keeps the latest version of each record. Then each draft gets a key, and drafts with
//! one key are one entity: `headings` and `namesakes` give those of agents and subjects, `works`
//! builds on them, and `expressions` and `performances` on both. What is not certain is settled by
//! `weighing` the evidence. `derivations` and `augmentations` add the originals and supplements that
//! records imply. `merge` puts the entities in the catalogue, where `declared` has put those of
//! entity files. Last come the `references` between records, and FRAD's nodes in `authority`.
//!
//! Throughout, a wrong merge is worse than a missed one.

mod augmentations;
mod authority;
mod clusters;
mod declared;
mod derivations;
mod expressions;
mod headings;
mod keys;
mod merge;
mod names;
mod namesakes;
mod naming;
mod performances;
mod references;
mod sets;
mod versions;
pub(crate) mod weighing;
mod works;

use std::io;

pub(crate) use self::clusters::{Assigner, Cluster, Clusters, Removed};
use self::keys::Keys;
use self::references::Index;
pub(crate) use self::works::{Grouping, Overrides};
use crate::diagnostic::Diagnostics;
use crate::map::entities::Declarations;
use crate::map::{Description, Rest};
use crate::model::{Catalogue, EntityId};

#[derive(Default)]
pub(crate) struct Options {
    pub overrides: Overrides,
    pub weights: weighing::Weights,
    /// Where to keep the evidence for each join, if it is wanted.
    pub grouping: Option<Grouping>,
}

pub(crate) struct Collocated {
    pub catalogue: Catalogue,
    /// What its manifestations still lack, in the order of their handles.
    pub rests: Vec<(EntityId, Rest)>,
}

/// Only the assigner can fail.
pub(crate) fn collocate(
    descriptions: Vec<Description>,
    declarations: Declarations,
    options: &mut Options,
    assigner: Option<&mut dyn Assigner>,
    diagnostics: &mut Diagnostics,
) -> io::Result<Collocated> {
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
    let persons = headings::join(&descriptions, &catalogue, &mut keys);
    let verdicts = namesakes::weigh(&persons, &descriptions, &options.weights, &mut keys);
    drop(persons);
    let works = works::join(
        &descriptions,
        &catalogue,
        &links,
        options,
        &mut keys,
        diagnostics,
    );
    expressions::join(&descriptions, &catalogue, &mut keys);
    performances::divide(&descriptions, &mut keys);
    let related = [
        references::between_keys(&descriptions, &links, &keys),
        derivations::link(&mut descriptions, &mut keys),
        works.relationships,
    ];
    augmentations::add(&mut descriptions, &mut keys);

    let ids = match assigner {
        Some(assigner) => {
            assigner.assign(Clusters::new(&descriptions, &keys, &catalogue), removed)?
        }
        None => Default::default(),
    };
    if let Some(joined) = works.joined {
        let mut grouping =
            joined.into_grouping(&descriptions, &keys, &catalogue, &ids, &options.weights);
        grouping.verdicts = verdicts;
        grouping.persons = namesakes::mentions(&descriptions, &keys);
        options.grouping = Some(grouping);
    }
    let namings = options.overrides.namings(&descriptions, &keys);
    let merged = merge::add(&mut catalogue, descriptions, keys, &ids, diagnostics);
    merged.link(&mut catalogue, related.into_iter().flatten());
    for naming in namings {
        naming.apply(&mut catalogue, |key| merged.handle(key), diagnostics);
    }
    authority::add(&mut catalogue, merged.controls, diagnostics);
    let dangling = declared::link(&mut catalogue, pending, diagnostics);
    declared::report_dangling(&catalogue, dangling, diagnostics);
    Ok(Collocated {
        catalogue,
        rests: merged.rests,
    })
}
