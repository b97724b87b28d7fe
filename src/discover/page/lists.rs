//! Which lists a page has, so that it says each thing once.

use std::cmp::Reverse;

use super::{Page, SHOWN};
use crate::discover::editions::EDITIONS;
use crate::discover::list::{Key, roles};
use crate::discover::{List, Locale, Place, Resource, Source};
use crate::model::element::Element;
use crate::{Kind, Relationship, Result, Role};

impl Page {
    pub(super) fn add_lists(
        &mut self,
        source: &dyn Source,
        entity: &Resource,
        locale: &Locale,
    ) -> Result<()> {
        let mut outgoing: Vec<&str> = entity.statements.iter().map(|it| it.0.iri()).collect();
        outgoing.sort_by_cached_key(|it| (Element::from_iri(it).map(|element| element.index), *it));
        outgoing.dedup();
        let mut referring = source.referring(&entity.iri)?;
        referring.sort_by_key(|(_, count)| Reverse(*count));
        let mut incoming: Vec<&str> = referring.iter().map(|it| &*it.0).collect();
        // Where both directions are written, one is the same links again.
        incoming.retain(|&property| {
            let inverse = Element::from_iri(property).and_then(Element::inverse);
            inverse.is_none_or(|it| {
                !it.is_written() || it.iri() == property || !outgoing.contains(&it.iri())
            })
        });

        for (properties, is_incoming) in [(&outgoing, false), (&incoming, true)] {
            let roles = roles(properties.iter().copied());
            for &property in properties {
                let key = Key {
                    property,
                    is_incoming,
                    except: &[],
                };
                let Some(mut list) = List::of(source, entity, key, 0..SHOWN, locale)? else {
                    continue;
                };
                if self.has_in_full(&list) {
                    continue;
                }
                if self.repeats(&list, property, &incoming) {
                    list.place = Place::Repeated;
                }
                // "Contributors" says less than "Illustrator", so it keeps only those with no role.
                let is_vague = !list.is_role && matches!(list.place, Place::Credits | Place::Roles);
                if is_vague && !roles.is_empty() {
                    list.place = Place::Repeated;
                    let key = Key {
                        except: &roles,
                        ..key
                    };
                    let rest = List::of(source, entity, key, 0..SHOWN, locale)?;
                    self.lists.extend(rest.filter(|rest| rest.total > 0));
                }
                if is_incoming
                    && list.place == Place::Works
                    && entity.kind().is_some_and(Kind::is_agent)
                {
                    self.timeline = source.timeline(property, &entity.iri);
                }
                self.lists.push(list);
            }
        }
        self.settle_roles_of_creators();

        self.lists.sort_by_key(|list| (list.place, !list.is_role));
        for list in &mut self.lists {
            if let Place::Works
            | Place::Adaptations
            | Place::About
            | Place::Roles
            | Place::Related = list.place
            {
                list.summarize(source, entity, locale)?;
            }
        }
        Ok(())
    }

    /// Whether the tables of editions, copies or headings have all of a list.
    fn has_in_full(&self, list: &List) -> bool {
        let editions = || self.expressions.iter().map(|it| it.editions.len());
        match list.key.strip_prefix("to.") {
            Some("realized_through") => {
                list.total <= EDITIONS && editions().all(|it| it < EDITIONS)
            }
            Some("embodied_in" | "exemplified_by") => list.total <= EDITIONS,
            Some("appellation") => !self.headings.is_empty(),
            _ => false,
        }
    }

    fn repeats(&self, list: &List, property: &str, incoming: &[&str]) -> bool {
        let element =
            Element::from_iri(property).filter(|it| !list.is_incoming && !it.is_written());
        let inverse = element.and_then(Element::inverse);
        let is_above = |iri: &str| self.ancestors.iter().any(|above| above.iri == iri);
        inverse.is_some_and(|inverse| incoming.contains(&inverse.iri()))
            || !list.is_incoming && list.links.iter().all(|link| is_above(&link.iri))
    }

    /// "Author" says no more than the creators under the title do, or than an agent's works.
    fn settle_roles_of_creators(&mut self) {
        let has_works = self.lists.iter().any(|list| list.place == Place::Works);
        for list in self.lists.iter_mut().filter(|list| list.is_role) {
            let role = list.key.split_once('.').and_then(|it| Role::find(it.1));
            let implied = role
                .filter(|it| it.level() == Kind::Work)
                .and_then(|it| it.relationship(Kind::Work));
            let is_creator = |iri: &str| self.creators.iter().any(|it| it.iri == iri);
            let is_repeated = match list.is_incoming {
                true => {
                    has_works
                        && list
                            .links
                            .iter()
                            .all(|it| it.kind == Some(Kind::Work.key()))
                }
                false => list.links.iter().all(|link| is_creator(&link.iri)),
            };
            if implied == Some(Relationship::CreatedBy) && is_repeated {
                list.place = Place::Repeated;
            }
        }
    }
}
