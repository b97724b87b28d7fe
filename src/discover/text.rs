//! An entity's page and a work's summary, for a terminal.

use std::fmt::{self, Write};

use super::page::Page;
use super::{Link, Summary};
use crate::text::prose::{count, printable, thousands};

impl fmt::Display for Page {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{}\n{}  {}",
            printable(&self.label),
            self.kind.replace('_', " "),
            self.iri
        )?;
        let mut section = |title: &str, lines: Vec<String>| {
            if !lines.is_empty() {
                write!(f, "\n{title}\n")?;
            }
            lines
                .iter()
                .try_for_each(|line| writeln!(f, "  {}", printable(line.trim_end())))
        };
        section("Description", self.isbd.lines().map(String::from).collect())?;
        let facts = self.facts.iter().flat_map(|fact| {
            fact.values
                .iter()
                .map(|value| format!("{}: {}", fact.label, value.text))
        });
        section("Attributes", facts.collect())?;
        for expression in &self.expressions {
            let about = [
                expression.languages.join(", "),
                expression.form.clone(),
                expression.version.clone(),
                labels(&expression.realizers),
            ];
            let editions = expression.editions.iter().map(|it| {
                format!(
                    "{}  {}",
                    listed([&it.date, &it.edition, &it.publisher, &it.extent, &it.isbn]),
                    short(&it.iri)
                )
            });
            section(
                &printable(&format!("{} ({})", expression.title, listed(&about))),
                editions.collect(),
            )?;
        }
        section(
            "Copies",
            self.copies
                .iter()
                .map(|it| {
                    format!(
                        "{}  {}",
                        listed([&it.location, &it.identifier, &it.note]),
                        short(&it.iri)
                    )
                })
                .collect(),
        )?;
        let headings = self.headings.iter().flat_map(|it| {
            let own = format!(
                "{} ({})",
                it.label,
                listed([&it.usage, &labels(&it.rules), &labels(&it.agencies)])
            );
            [own].into_iter().chain(
                it.sources
                    .iter()
                    .map(|source| format!("  source: {source}")),
            )
        });
        section("Access points", headings.collect())?;
        self.lists.iter().try_for_each(|list| {
            let more = (list.total > list.links.len())
                .then(|| format!("... and {} more", thousands(list.total - list.links.len())));
            section(
                &list.label,
                list.links
                    .iter()
                    .map(ToString::to_string)
                    .chain(more)
                    .collect(),
            )
        })
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}  {}", printable(&self.label), short(&self.iri))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let editions = if self.editions > 0 {
            count(self.editions, "edition")
        } else {
            String::new()
        };
        let about = listed([
            &labels(&self.creators),
            &self.years,
            &self.languages.join(", "),
            &editions,
        ]);
        write!(f, "{}  {}", printable(&self.label), short(&self.iri))?;
        if !about.is_empty() {
            write!(f, "\n  {}", printable(&about))?;
        }
        f.write_char('\n')
    }
}

/// `work:ID`, which `show` takes.
fn short(iri: &str) -> String {
    let mut segments = iri.rsplit('/');
    let (id, kind) = (
        segments.next().unwrap_or(""),
        segments.next().unwrap_or("").replace('-', "_"),
    );
    crate::Kind::from_key(&kind).map_or(iri.to_owned(), |kind| format!("{kind}:{id}"))
}

fn labels(links: &[Link]) -> String {
    links
        .iter()
        .map(|link| &*link.label)
        .collect::<Vec<_>>()
        .join("; ")
}

fn listed<'a>(parts: impl IntoIterator<Item = &'a String>) -> String {
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .map(String::as_str)
        .collect::<Vec<_>>()
        .join(" · ")
}
