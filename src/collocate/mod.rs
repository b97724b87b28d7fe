//! Decides which works, expressions, agents and subjects are the same, and merges them.
//!
//! The `records` wait on a tape, in their latest `versions`. Each draft gets a key, and drafts with
//! one key are one entity: `headings` and `namesakes` give those of agents and subjects, `works`
//! builds on them, and `expressions` and `performances` on both. What is not certain is settled by
//! `weighing` the evidence. `derivations` and `augmentations` add the originals and supplements that
//! records imply. `merge` puts the entities in the catalogue, where `declared` has put those of
//! entity files, and leaves most of their values to the `rests`. Last come the `references` between
//! records, and FRAD's nodes in `authority`.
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
mod records;
mod references;
mod rests;
mod sets;
mod versions;
pub(crate) mod weighing;
mod works;

use std::io;

pub(crate) use self::clusters::{Assigner, Cluster, Clusters, Removed};
use self::keys::Keys;
pub(crate) use self::records::{Intake, Packed};
use self::references::Index;
pub(crate) use self::rests::Rests;
pub(crate) use self::works::{Grouping, Overrides};
use crate::diagnostic::Diagnostics;
use crate::map::entities::Declarations;
use crate::model::Catalogue;
use crate::spill::Budget;

#[derive(Default)]
pub(crate) struct Options {
    pub overrides: Overrides,
    pub weights: weighing::Weights,
    /// Where to keep the evidence for each join, if it is wanted.
    pub grouping: Option<Grouping>,
}

pub(crate) struct Collocated {
    pub catalogue: Catalogue,
    /// What its entities still lack.
    pub rests: Rests,
}

/// The budget is that of the rests. Only a temporary file can fail.
pub(crate) fn collocate(
    intake: Intake,
    declarations: Declarations,
    budget: Budget,
    options: &mut Options,
    assigner: Option<&mut dyn Assigner>,
    diagnostics: &mut Diagnostics,
) -> io::Result<Collocated> {
    let mut catalogue = Catalogue::new();
    declared::add(&mut catalogue, declarations.entities, diagnostics);
    // Links among declared entities are part of their keys. The others lead to records' entities.
    let pending = declared::link(&mut catalogue, declarations.references, diagnostics);

    let (mut records, removed) = intake.finish(diagnostics)?;
    headings::reclaim_numbers(&mut records)?;
    works::divide_collections(&mut records)?;
    let mut keys = Keys::local(&records)?;
    let index = Index::new(&records)?;
    index.place_holdings(&mut records, &mut keys, diagnostics)?;
    let links = index.into_links();
    let persons = headings::join(&records, &catalogue, &mut keys)?;
    let verdicts = namesakes::weigh(&persons, &records, &options.weights, &mut keys)?;
    drop(persons);
    let works = works::join(
        &records,
        &catalogue,
        &links,
        options,
        &mut keys,
        diagnostics,
    )?;
    let mut expressions = expressions::join(&records, &catalogue, &mut keys)?;
    performances::divide(&mut expressions, &mut keys);
    let related = [
        references::between_keys(&links, &keys),
        derivations::link(expressions, &mut records, &mut keys)?,
        works.relationships,
    ];
    augmentations::add(&mut records, &mut keys)?;

    let ids = match assigner {
        Some(assigner) => assigner.assign(Clusters::new(&records, &keys, &catalogue), removed)?,
        None => Default::default(),
    };
    if let Some(joined) = works.joined {
        let mut grouping =
            joined.into_grouping(&records, &keys, &catalogue, &ids, &options.weights)?;
        grouping.verdicts = verdicts;
        grouping.persons = namesakes::mentions(&records, &keys)?;
        options.grouping = Some(grouping);
    }
    let namings = options.overrides.namings(&records, &keys)?;
    let mut rests = Rests::new(budget);
    let merged = merge::add(&mut catalogue, &mut rests, records, keys, &ids, diagnostics)?;
    merged.link(&mut catalogue, related.into_iter().flatten());
    for naming in namings {
        naming.apply(&mut catalogue, |key| merged.handle(key), diagnostics);
    }
    authority::add(&mut catalogue, merged.controls, diagnostics);
    let dangling = declared::link(&mut catalogue, pending, diagnostics);
    declared::report_dangling(&catalogue, dangling, diagnostics);
    Ok(Collocated { catalogue, rests })
}
