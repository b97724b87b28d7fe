//! FRAD's name, identifier and access point, once for each entity under authority control.

use std::cmp::Reverse;
use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;
use rayon::prelude::*;

use super::merge;
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::model::label::label;
use crate::model::{Attribute, Catalogue, Entity, EntityId, Kind, ModelError, Relationship};
use crate::text::{Digest, opaque_id};

/// By their numbers and entities.
#[derive(Default)]
pub(super) struct Controls(HashMap<(CompactString, EntityId), Control>);

/// The records' claim that an authority record controls an entity's heading.
struct Control {
    number: CompactString,
    entity: EntityId,
    /// The first of those that make it, and their number.
    origin: Arc<Location>,
    uses: usize,
}

impl Controls {
    pub fn count(&mut self, number: CompactString, entity: EntityId, origin: &Arc<Location>) {
        let first = |(number, _): &(CompactString, _)| Control {
            number: number.clone(),
            entity,
            origin: origin.clone(),
            uses: 0,
        };
        self.0
            .entry((number, entity))
            .or_insert_with_key(first)
            .uses += 1;
    }
}

pub(super) fn add(catalogue: &mut Catalogue, controls: Controls, diagnostics: &mut Diagnostics) {
    let mut controls: Vec<Control> = controls.0.into_values().collect();
    controls.par_sort_unstable_by(|a, b| (&a.number, a.entity).cmp(&(&b.number, b.entity)));
    for claims in controls.chunk_by(|a, b| a.number == b.number) {
        // FRAD 5.2: an identifier is assigned to one entity. The heading used most keeps it.
        let rank = |it: &&Control| (it.uses, Reverse(catalogue.entity(it.entity).id.clone()));
        let Some(holder) = claims.iter().max_by_key(rank) else {
            continue;
        };
        for other in claims.iter().filter(|other| other.entity != holder.entity) {
            let [this, that] = [other, holder].map(|claim| heading(catalogue, claim.entity));
            // One authority record serves a jurisdiction both as a body and as a place.
            if this == that {
                continue;
            }
            let diagnostic = Diagnostic::warning("one authority number stands with different headings")
                .field("$0")
                .detail(format_args!("\"{this}\" has the number of \"{that}\", {}", holder.number))
                .help("bring the heading up to date or correct the number; until then they are two entities");
            diagnostics.push(&other.origin, diagnostic);
        }
        if let Err(error) = control(catalogue, holder) {
            diagnostics.push(
                &holder.origin,
                Diagnostic::error("an authority number cannot be added").detail(error),
            );
        }
    }
}

fn control(catalogue: &mut Catalogue, claim: &Control) -> Result<(), ModelError> {
    let add = |catalogue: &mut Catalogue, mut entity: Entity, known_by: &str| {
        entity.origin = Some(claim.origin.clone());
        entity.attributes.compact();
        merge::insert(
            catalogue,
            opaque_id(Digest::of([entity.kind.key(), known_by])),
            entity,
        )
    };
    let agency = claim
        .number
        .strip_prefix('(')
        .and_then(|rest| rest.split_once(')'));
    let identifier = Entity::new(Kind::Identifier, "")
        .with(Attribute::Value, &claim.number)
        .with(
            Attribute::IdentifierType,
            agency.map_or("", |(agency, _)| agency),
        );
    let identifier = add(catalogue, identifier, &claim.number)?;
    catalogue.relate(claim.entity, Relationship::Assigned, identifier)?;

    let entity = catalogue.entity(claim.entity);
    let name = entity.first(entity.kind.naming_attribute());
    let Some(name) = name.filter(|_| entity.targets(Relationship::Appellation).next().is_none())
    else {
        return Ok(());
    };
    let (id, name) = (
        entity.id.clone(),
        Entity::new(Kind::Name, "").with(Attribute::NameString, name),
    );
    let access_point = Entity::new(Kind::ControlledAccessPoint, "")
        .with(Attribute::BaseAccessPoint, heading(catalogue, claim.entity))
        .with(Attribute::DesignatedUsage, "authorized");
    let (name, access_point) = (
        add(catalogue, name, &id)?,
        add(catalogue, access_point, &id)?,
    );
    catalogue.relate(claim.entity, Relationship::Appellation, name)?;
    catalogue.relate(access_point, Relationship::BasedOn, name)
}

/// An entity's label. A work's comes after that of its creator, if it has just one.
fn heading(catalogue: &Catalogue, handle: EntityId) -> String {
    let entity = catalogue.entity(handle);
    let mut creators = entity.targets(Relationship::CreatedBy);
    match creators
        .next()
        .filter(|first| creators.all(|other| other == *first))
    {
        Some(creator) => {
            let creator = label(catalogue, catalogue.entity(creator));
            format!(
                "{}. {}",
                creator.trim_end_matches('.'),
                label(catalogue, entity)
            )
        }
        None => label(catalogue, entity),
    }
}
