//! A work's editions by language, as its page folds and filters them.

use serde::Serialize;

use crate::discover::{Edition, Expression, Facet, Filters, Link, Locale};

/// With no more editions than this, every language is unfolded and there is no filter.
const FEW: usize = 8;

#[derive(Serialize)]
pub(super) struct Shelves<'a> {
    /// Those that the filter leaves.
    shelves: Vec<Shelf<'a>>,
    /// How many there are with no filter.
    editions: usize,
    languages: Vec<Choice>,
    forms: Vec<Choice>,
    has_filter: bool,
    is_filtered: bool,
    is_only_online: bool,
    earliest: Option<u16>,
    /// The editions that best suit the reader, of those that are online, have copies or an ISBN.
    online: Option<&'a Edition>,
    held: Option<&'a Edition>,
    numbered: Option<&'a Edition>,
    /// And of all.
    first: Option<&'a Edition>,
}

#[derive(Serialize)]
struct Shelf<'a> {
    name: String,
    is_original: bool,
    is_open: bool,
    editions: usize,
    rows: Vec<Row<'a>>,
}

#[derive(Serialize)]
struct Row<'a> {
    /// An original that is only referred to has none.
    edition: Option<&'a Edition>,
    iri: &'a str,
    title: &'a str,
    form: &'a str,
    version: &'a str,
    realizers: &'a [Link],
}

#[derive(Serialize)]
struct Choice {
    value: String,
    label: String,
    is_chosen: bool,
}

impl<'a> Shelves<'a> {
    /// The expressions of one language stand together.
    pub fn new(expressions: &'a [Expression], filters: &Filters, locale: &Locale) -> Self {
        let all = || expressions.iter().flat_map(|it| &it.editions);
        let editions = distinct(all());
        let is_filtered = !filters.is_empty();
        let mut shelves = Vec::new();
        for alike in expressions.chunk_by(|a, b| a.tags == b.tags) {
            let rows = rows(alike, filters);
            let is_wanted = alike[0].tags == [locale.tag()] || is_filtered || editions <= FEW;
            // What is unfolded first has editions, though the original may have none here.
            let is_first = shelves.iter().all(|it: &Shelf<'_>| it.editions == 0);
            shelves.extend((!rows.is_empty()).then(|| Shelf {
                name: alike[0].languages.join(", "),
                is_original: alike[0].is_original,
                is_open: is_first || is_wanted,
                editions: distinct(rows.iter().filter_map(|row| row.edition)),
                rows,
            }));
        }

        let mut suited: Vec<&Expression> = expressions.iter().collect();
        suited.sort_by_key(|it| (it.tags != [locale.tag()], it.form != "text"));
        let best = |is_apt: fn(&Edition) -> bool| {
            let mut latest_first = suited.iter().flat_map(|it| it.editions.iter().rev());
            latest_first.find(|edition| is_apt(edition))
        };
        let published = || expressions.iter().filter(|it| !it.editions.is_empty());
        let tags = published().flat_map(|it| it.tags.iter().map(String::as_str));
        let forms = published().flat_map(|it| it.form.split_terminator(", "));
        Self {
            shelves,
            editions,
            languages: choices(tags, filters.get(Facet::Language), |it| locale.language(it)),
            forms: choices(forms, filters.get(Facet::Form), |it| locale.term(it)),
            has_filter: editions > FEW || is_filtered,
            is_filtered,
            is_only_online: !filters.get(Facet::Online).is_empty(),
            earliest: all().filter_map(|edition| edition.year).min(),
            online: best(|it| it.address.is_some()),
            held: best(|it| it.copies > 0),
            numbered: best(|it| !it.isbn13.is_empty()),
            first: best(|_| true),
        }
    }
}

fn rows<'a>(expressions: &'a [Expression], filters: &Filters) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for expression in expressions {
        let row = |edition| Row {
            edition,
            iri: &expression.iri,
            title: &expression.title,
            form: &expression.form,
            version: &expression.version,
            realizers: &expression.realizers,
        };
        let admits = |edition: &&Edition| {
            filters.chosen().all(|(facet, value)| match facet {
                Facet::Language => expression.tags.iter().any(|tag| tag == value),
                Facet::Form => expression.form.split(", ").any(|form| form == value),
                Facet::Date => edition.year.map(|year| year / 10 * 10) == value.parse().ok(),
                Facet::Online => edition.is_online,
                Facet::Author | Facet::Subject | Facet::Genre => true,
            })
        };
        rows.extend(expression.editions.iter().filter(admits).map(Some).map(row));
        if expression.editions.is_empty() && filters.is_empty() {
            rows.push(row(None));
        }
    }
    rows.sort_by_key(|row| (row.edition.is_none(), row.edition.map(Edition::order)));
    rows
}

/// One edition may have two texts of a work.
fn distinct<'a>(editions: impl Iterator<Item = &'a Edition>) -> usize {
    let iris: hashbrown::HashSet<&str> = editions.map(|edition| &*edition.iri).collect();
    iris.len()
}

fn choices<'a>(
    values: impl Iterator<Item = &'a str>,
    chosen: &str,
    label: impl Fn(&'a str) -> &'a str,
) -> Vec<Choice> {
    let mut choices: Vec<Choice> = Vec::new();
    for value in values {
        if choices.iter().all(|known| known.value != value) {
            choices.push(Choice {
                value: value.into(),
                label: label(value).into(),
                is_chosen: value == chosen,
            });
        }
    }
    choices
}
