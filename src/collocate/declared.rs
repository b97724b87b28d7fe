//! The entities of entity files, which are the same only if their ids are.

use super::merge;
use crate::diagnostic::{Diagnostic, Diagnostics, EXAMPLES};
use crate::map::entities::Reference;
use crate::model::{Catalogue, Entity, Kind, Relation};
use crate::text::prose::nearest;

pub(super) fn add(catalogue: &mut Catalogue, entities: Vec<Entity>, diagnostics: &mut Diagnostics) {
    for entity in entities {
        let Some(origin) = entity.origin.clone() else {
            continue;
        };
        let known = catalogue
            .find(&entity.id)
            .map(|known| catalogue.entity(known));
        let diagnostic = match known.filter(|known| is_another(known, &entity)) {
            Some(known) => {
                let place = known
                    .origin
                    .as_ref()
                    .map(ToString::to_string)
                    .unwrap_or_default();
                Diagnostic::error(format!(
                    "the id `{}` is given to two different entities",
                    entity.id
                ))
                .detail(format_args!(
                    "the other is {} at {place}",
                    known.kind.a_noun()
                ))
                .help("give each its own id")
            }
            None => match merge::insert(catalogue, entity.id.clone(), entity) {
                Ok(_) => continue,
                Err(error) => Diagnostic::error(error.to_string()),
            },
        };
        diagnostics.push(&origin, diagnostic);
    }
}

/// An id may be described in several places, but not under names that have nothing in common.
fn is_another(known: &Entity, new: &Entity) -> bool {
    let naming = known.kind.naming_attribute();
    let both_named = known.first(naming).is_some() && new.first(naming).is_some();
    known.kind != new.kind
        || both_named
            && !new
                .values(naming)
                .any(|name| known.values(naming).any(|n| n == name))
}

/// States the links whose ends are in the catalogue, and returns the others.
pub(super) fn link(
    catalogue: &mut Catalogue,
    references: Vec<Reference>,
    diagnostics: &mut Diagnostics,
) -> Vec<Reference> {
    let (mut links, mut pending) = (Vec::new(), Vec::new());
    for reference in references {
        match (
            catalogue.find(&reference.from),
            catalogue.find(&reference.to),
        ) {
            (Some(from), Some(to)) => {
                links.push(((from, reference.relation, to), reference.location))
            }
            _ => pending.push(reference),
        }
    }
    for (location, error) in catalogue.link_all(links) {
        diagnostics.push(&location, Diagnostic::error(error.to_string()));
    }
    pending
}

pub(super) fn report_dangling(
    catalogue: &Catalogue,
    references: Vec<Reference>,
    diagnostics: &mut Diagnostics,
) {
    for (
        at,
        Reference {
            from,
            relation,
            to,
            location,
        },
    ) in references.into_iter().enumerate()
    {
        let mut detail = format!("`{to}`");
        // Finding the nearest id reads them all, so it is done only for those that are shown.
        if at < EXAMPLES {
            let kinds = match (relation, catalogue.find(&from)) {
                (Relation::Relationship(link), Some(from)) => {
                    link.targets(catalogue.entity(from).kind)
                }
                _ => Kind::ALL
                    .iter()
                    .copied()
                    .filter(|kind| kind.is_agent())
                    .collect(),
            };
            let fitting = catalogue
                .entities()
                .filter(|(_, entity)| kinds.contains(&entity.kind));
            if let Some(id) = nearest(&to, fitting.map(|(_, entity)| entity.id())) {
                detail = format!("{detail}; did you mean `{id}`?");
            }
        }
        let diagnostic = Diagnostic::error("reference to an id that no entity has")
            .detail(detail)
            .help("correct the id, add the file that describes it, or nest the entity here");
        diagnostics.push(&location, diagnostic);
    }
}
