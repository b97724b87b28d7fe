//! The home page: what there is most of, and a picture of the collection.

use minijinja::value::Serde;
use minijinja::{Value, context};
use serde::Serialize;

use crate::Result;
use crate::discover::{Link, Locale, Source, Statistics, Summary, Tally, span};

const WORKS: usize = 6;
const NAMES: usize = 10;
const LANGUAGES: usize = 8;
const PERIODS: usize = 16;

/// The earliest editions, up to one in this many, share a bar, so that a few do not stretch the chart.
const OUTLIERS: usize = 50;

#[derive(Serialize)]
struct Bar {
    label: String,
    count: usize,
    /// The value of the filter that gives its works, if one does.
    value: Option<String>,
}

pub(super) fn context(
    source: &dyn Source,
    statistics: &Statistics,
    locale: &Locale,
) -> Result<Value> {
    let overview = &statistics.overview;
    let links = |tallies: &[Tally], most| {
        let iris: Vec<&str> = tallies.iter().take(most).map(|it| &*it.value).collect();
        source.links(&iris)
    };
    let counted = |tallies: &[Tally]| -> Result<Vec<(Link, usize)>> {
        let counts = tallies.iter().map(|tally| tally.count);
        Ok(links(tallies, NAMES)?.into_iter().zip(counts).collect())
    };
    let languages = overview.languages.iter().take(LANGUAGES).map(|tally| Bar {
        label: locale.language(&tally.value).into(),
        count: tally.count,
        value: Some(tally.value.clone()),
    });
    let kinds = statistics
        .kinds
        .iter()
        .map(|(kind, count)| (kind.key(), count));
    Ok(context! {
        kinds => Serde(kinds.collect::<Vec<_>>()),
        works => Serde(Summary::of(source, &links(&overview.works, WORKS)?, locale)?),
        authors => Serde(counted(&overview.authors)?),
        subjects => Serde(counted(&overview.subjects)?),
        periods => Serde(periods(&overview.years)),
        languages => Serde(languages.collect::<Vec<_>>()),
    })
}

/// The years are in order.
fn periods(years: &[(u16, usize)]) -> Vec<Bar> {
    let total: usize = years.iter().map(|(_, count)| count).sum();
    let mut before = 0;
    let first = years.iter().find(|(_, count)| {
        before += count;
        before > total / OUTLIERS
    });
    let Some((&(first, _), &(last, _))) = first.zip(years.last()) else {
        return Vec::new();
    };
    let span = span(first, last, PERIODS);
    let count = |is_in: &dyn Fn(u16) -> bool| {
        let own = years.iter().filter(|(year, _)| is_in(year / span));
        own.map(|(_, count)| count).sum()
    };
    let earlier = count(&|period| period < first / span);
    let mut bars = Vec::new();
    bars.extend((earlier > 0).then(|| Bar {
        label: format!("–{}", (first / span * span).saturating_sub(1)),
        count: earlier,
        value: None,
    }));
    for period in first / span..=last / span {
        let start = (period * span).to_string();
        bars.push(Bar {
            count: count(&|own| own == period),
            value: (span == 10).then(|| start.clone()),
            label: match span {
                1 => start,
                _ => format!("{start}–{}", (period * span).saturating_add(span - 1)),
            },
        });
    }
    bars
}
