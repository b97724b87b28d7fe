//! An entity's page and a work's summary, for a terminal.

use std::fmt::{self, Formatter};

use super::page::Page;
use super::{Edition, Link, List, Place, Summary};
use crate::text::prose::{count, printable, thousands};

impl fmt::Display for Page {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let kind = self.kind.replace('_', " ");
        writeln!(f, "{}\n{kind}  {}", printable(&self.label), self.iri)?;
        section(f, "Belongs to", &self.ancestors)?;
        section(f, "By", &self.creators)?;
        section(f, "Description", self.isbd.lines())?;
        section(f, "Summary", &self.summary)?;
        section(f, "Genres", &self.topics.genres)?;
        section(f, "Subjects", &self.topics.subjects)?;
        section(f, "Class numbers", &self.topics.class_numbers)?;
        let mut facts = Vec::new();
        for fact in &self.facts {
            facts.extend(
                fact.values
                    .iter()
                    .map(|it| format!("{}: {}", fact.label, it.text)),
            );
        }
        section(f, "Attributes", facts)?;
        for expression in &self.expressions {
            let about = listed([
                &expression.languages.join(", "),
                &expression.form,
                &expression.version,
                &labels(&expression.realizers),
            ]);
            section(
                f,
                &format!("{} ({about})", expression.title),
                &expression.editions,
            )?;
        }
        let copies = self.copies.iter().map(|copy| {
            let about = listed([&copy.location, &copy.identifier, &copy.note]);
            format!("{about}  {}", short(&copy.iri))
        });
        section(f, "Copies", copies)?;
        let mut headings = Vec::new();
        for heading in &self.headings {
            let about = listed([
                &heading.usage,
                &labels(&heading.rules),
                &labels(&heading.agencies),
            ]);
            headings.push(format!("{} ({about})", heading.label));
            headings.extend(heading.sources.iter().map(|it| format!("  source: {it}")));
        }
        section(f, "Access points", headings)?;
        for list in self.lists.iter().filter(|it| it.place != Place::Repeated) {
            section(f, &list.heading, lines(list))?;
        }
        Ok(())
    }
}

/// Nothing, if there are no lines.
fn section(
    f: &mut Formatter<'_>,
    title: &str,
    lines: impl IntoIterator<Item: ToString>,
) -> fmt::Result {
    for (at, line) in lines.into_iter().enumerate() {
        if at == 0 {
            write!(f, "\n{}\n", printable(title))?;
        }
        writeln!(f, "  {}", printable(line.to_string().trim_end()))?;
    }
    Ok(())
}

fn lines(list: &List) -> Vec<String> {
    let mut lines: Vec<String> = list.links.iter().map(Link::to_string).collect();
    for (line, work) in lines.iter_mut().zip(&list.works) {
        let number = work.number.as_deref().unwrap_or_default();
        line.extend(["  ", &listed([number, &work.years, &editions(work)])]);
    }
    if list.total > list.links.len() {
        lines.push(format!(
            "... and {} more",
            thousands(list.total - list.links.len())
        ));
    }
    lines
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}  {}", printable(&self.label), short(&self.iri))
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let about = listed([
            &self.date,
            &self.edition,
            &self.publisher,
            &self.extent,
            &self.isbn,
        ]);
        write!(f, "{}  {}", printable(&about), short(&self.iri))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}  {}", printable(&self.label), short(&self.iri))?;
        let about = listed([
            &labels(&self.creators),
            &self.years,
            &self.languages.join(", "),
            &editions(self),
        ]);
        if !about.is_empty() {
            writeln!(f, "  {}", printable(&about))?;
        }
        match &self.edition {
            Some(edition) => writeln!(
                f,
                "  this edition: {} · {edition}",
                printable(&edition.title)
            ),
            None => Ok(()),
        }
    }
}

fn editions(work: &Summary) -> String {
    match work.editions {
        0 => String::new(),
        editions => count(editions, "edition"),
    }
}

/// `work:ID`, which `show` takes.
fn short(iri: &str) -> String {
    let mut segments = iri.rsplit('/');
    let id = segments.next().unwrap_or("");
    let kind = segments.next().unwrap_or("").replace('-', "_");
    crate::Kind::from_key(&kind).map_or(iri.to_owned(), |kind| format!("{kind}:{id}"))
}

fn labels(links: &[Link]) -> String {
    let labels: Vec<&str> = links.iter().map(|link| &*link.label).collect();
    labels.join("; ")
}

fn listed<const N: usize>(parts: [&str; N]) -> String {
    let given: Vec<&str> = parts.into_iter().filter(|it| !it.is_empty()).collect();
    given.join(" · ")
}
