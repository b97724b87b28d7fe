//! The pages of a long list: all entities of a kind, or one list of an entity.

use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;

use super::{Address, HTML, Outcome, View};
use crate::discover::{List, Resource, Summary};
use crate::{Kind, Result};

pub(super) const PER_PAGE: usize = 50;

/// One page of a long list.
#[derive(Serialize)]
pub(crate) struct Pager {
    pub page: usize,
    pub pages: usize,
    pub previous: Option<String>,
    pub next: Option<String>,
}

impl Pager {
    pub fn new(page: usize, pages: usize, href: impl Fn(usize) -> String) -> Self {
        Self {
            page,
            pages,
            previous: (page > 1).then(|| href(page - 1)),
            next: (page < pages).then(|| href(page + 1)),
        }
    }

    pub fn range(page: usize, size: usize) -> std::ops::Range<usize> {
        (page - 1).saturating_mul(size)..page.saturating_mul(size)
    }

    fn of(address: &Address, page: usize, total: usize, view: &View<'_>) -> Self {
        let href = |page| view.links().to(&address.at_page(page));
        Self::new(page, total.div_ceil(PER_PAGE), href)
    }
}

#[derive(Serialize)]
struct Letter<'a> {
    letter: &'a str,
    href: Option<String>,
}

pub(super) fn browse(kind: Kind, page: usize, view: &View<'_>) -> Result<Outcome> {
    let (source, locale) = (&*view.site.source, view.locale);
    let (links, total) = source.browse(kind, locale.tag(), Pager::range(page, PER_PAGE))?;
    if links.is_empty() && page > 1 {
        return Ok(Outcome::Missing);
    }
    let works = match kind {
        Kind::Work => Summary::of(source, &links, locale)?,
        _ => Vec::new(),
    };
    let alphabet: Vec<&str> = locale.word("alphabet").split_whitespace().collect();
    let mut letters = Vec::new();
    for (letter, start) in alphabet
        .iter()
        .zip(source.initials(kind, locale.tag(), &alphabet))
    {
        let href = start.map(|place| {
            let page = view
                .links()
                .to(&Address::Browse(kind, place / PER_PAGE + 1));
            format!("{page}#n{}", place % PER_PAGE + 1)
        });
        letters.push(Letter { letter, href });
    }
    let context = context! {
        title => locale.word(&format!("{kind}.plural")),
        total,
        letters => Serde(letters),
        works => Serde(works),
        links => Serde(links),
        pager => Serde(Pager::of(&Address::Browse(kind, page), page, total, view)),
    };
    Ok(Outcome::Document(HTML, view.render("list", context)?))
}

pub(super) fn list(
    address: &Address,
    owner: &Resource,
    key: &str,
    page: usize,
    view: &View<'_>,
) -> Result<Outcome> {
    let range = Pager::range(page, PER_PAGE);
    let list = List::named(&*view.site.source, owner, key, range, view.locale)?;
    let Some(list) = list.filter(|list| !list.links.is_empty()) else {
        return Ok(Outcome::Missing);
    };
    let context = context! {
        title => list.heading,
        owner => context! { iri => &*owner.iri, label => owner.label() },
        total => list.total,
        works => Serde(list.works),
        links => Serde(list.links),
        pager => Serde(Pager::of(address, page, list.total, view)),
    };
    Ok(Outcome::Document(HTML, view.render("list", context)?))
}
