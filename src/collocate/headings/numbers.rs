//! The authority numbers and IRIs that stand with headings.

use std::sync::Arc;

use hashbrown::HashSet;
use rayon::prelude::*;

use crate::map::{Description, Draft};
use crate::model::{Attribute, Kind};

pub(in crate::collocate) fn identifiers(draft: &Draft) -> impl Iterator<Item = &str> {
    let numbers = draft.authority_numbers.iter().map(|number| &**number);
    numbers.chain(draft.entity.values(Attribute::SameAs))
}

/// The file that a number belongs to. It is empty for a number that does not say.
pub(in crate::collocate) fn source(number: &str) -> &str {
    &number[..number.rfind([')', '/']).map_or(0, |end| end + 1)]
}

/// Some systems give a name and title heading the number of the name alone. That is no work's.
pub(in crate::collocate) fn reclaim_numbers(descriptions: &mut [Description]) {
    let shared = of_both_works_and_agents(descriptions);
    if shared.is_empty() {
        return;
    }
    for draft in descriptions.iter_mut().flat_map(|it| &mut it.drafts) {
        if is_work(draft) && identifiers(draft).any(|number| shared.contains(number)) {
            let draft = Arc::make_mut(draft);
            draft
                .authority_numbers
                .retain(|number| !shared.contains(&**number));
            draft.entity.attributes.retain(|attribute, value| {
                !matches!(attribute, Attribute::SameAs | Attribute::SeeAlso)
                    || !shared.contains(value)
            });
        }
    }
}

fn of_both_works_and_agents(descriptions: &[Description]) -> HashSet<String> {
    let drafts = descriptions
        .par_iter()
        .flat_map_iter(|it| it.drafts.iter().map(Arc::as_ref));
    let of_works = drafts
        .clone()
        .filter(|draft| is_work(draft))
        .flat_map_iter(identifiers);
    let of_works: HashSet<&str> = of_works.collect::<Vec<_>>().into_iter().collect();
    let of_agents = drafts
        .filter(|draft| draft.entity.kind.is_agent())
        .flat_map_iter(identifiers);
    let shared: Vec<&str> = of_agents
        .filter(|number| of_works.contains(number))
        .collect();
    shared.into_iter().map(String::from).collect()
}

fn is_work(draft: &Draft) -> bool {
    matches!(draft.entity.kind, Kind::Work | Kind::Expression)
}
