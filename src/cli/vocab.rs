//! `wemi vocab`.

use std::fmt::Write;

use clap::Args;

use super::{Status, output, table};
use crate::model::element::{Category, ELEMENTS, Element};
use crate::text::prose::nearest;
use crate::{Error, Kind, Result, Role};

/// More matches than this are listed a line each.
const IN_FULL: usize = 6;

/// Look up a term by its label in English, Swedish or Czech, its key or its IRI
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi vocab translation
  wemi vocab frbrer:P3020
  wemi vocab --of person")]
pub(super) struct Vocab {
    /// Words of a label, a key or an IRI [default: list the entities]
    #[arg(value_name = "WORD")]
    words: Vec<String>,

    /// Only the attributes and relationships of this kind of entity
    #[arg(long, value_name = "KIND")]
    of: Option<String>,
}

impl Vocab {
    pub fn run(self) -> Result<Status> {
        let word = plain(self.words.join(" ").trim_matches(['<', '>', ' ']));
        let kind = self.of.as_deref().map(kind).transpose()?;
        let in_scope = |element: &&Element| match (kind, element.category) {
            (Some(_), Category::Class { .. }) => false,
            (Some(kind), _) => element.domain.admits_kind(kind),
            (None, category) => !word.is_empty() || matches!(category, Category::Class { .. }),
        };
        let ranked = ELEMENTS
            .iter()
            .filter(in_scope)
            .filter_map(|element| Some((rank(element, &word)?, element)));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        let is_role = |role: &Role| {
            let names = [
                role.code().into(),
                format!("relators:{}", role.code()),
                role.iri(),
            ];
            names.contains(&word) || word.len() > 3 && role.term().contains(&word)
        };
        let roles = Role::all()
            .filter(is_role)
            .filter(|role| kind.is_none_or(|kind| kind == role.level()));
        let (named, roles): (Vec<Role>, Vec<Role>) =
            roles.partition(|role| Role::find(&word) == Some(*role));
        if ranked.is_empty() && roles.is_empty() && named.is_empty() {
            let near = nearest(&word, ELEMENTS.iter().map(|element| element.key));
            let help = near.map_or(
                "`wemi vocab --of work` lists the terms of a work".into(),
                |key| format!("did you mean `{key}`?"),
            );
            return Err(
                Error::data(format_args!("no term matches \"{}\"", self.words.join(" ")))
                    .with_help(help),
            );
        }

        // Exact matches are shown in full even when many others have the word in them.
        let exact = ranked
            .iter()
            .take_while(|(rank, _)| *rank == Match::Exact)
            .count();
        let in_full = [ranked.len(), exact, 0]
            .into_iter()
            .find(|&count| count <= IN_FULL)
            .unwrap_or(0);
        let (full, brief) = ranked.split_at(in_full);
        let rows = brief
            .iter()
            .map(|(_, element)| row(element))
            .chain(roles.into_iter().map(role_row));
        let rows: Vec<Vec<String>> = rows.collect();
        output::write(None, |out| {
            for role in named {
                writeln!(out, "{}", role_entry(role))?;
            }
            full.iter()
                .try_for_each(|(_, element)| writeln!(out, "{}", entry(element)))?;
            if !rows.is_empty() {
                table::write(
                    &["term", "key", "label", "applies to"].map(String::from),
                    &rows,
                    out,
                )?;
            }
            Ok(())
        })?;
        Ok(Status::Done)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Exact,
    Partial,
}

fn rank(element: &Element, word: &str) -> Option<Match> {
    let names = || {
        element
            .labels()
            .map(|(_, label)| label)
            .chain([element.key, element.name])
            .map(plain)
    };
    let number = element.term.split_once(':').map_or("", |(_, local)| local);
    let ids = [element.term, element.iri(), number].map(plain);
    if !word.is_empty() && ids.into_iter().chain(names()).any(|name| name == word) {
        return Some(Match::Exact);
    }
    names()
        .any(|name| word.split(' ').all(|part| name.contains(part)))
        .then_some(Match::Partial)
}

fn plain(text: &str) -> String {
    crate::model::value::normalize(text)
        .to_lowercase()
        .replace('_', " ")
        .replacen("https:", "http:", 1)
}

fn kind(word: &str) -> Result<Kind> {
    Kind::from_key(&plain(word).replace([' ', '-'], "_")).ok_or_else(|| {
        let kinds: Vec<&str> = Kind::ALL.iter().map(|kind| kind.key()).collect();
        Error::usage(format_args!("unknown kind \"{word}\""))
            .with_help(format_args!("give one of: {}", kinds.join(", ")))
    })
}

fn entry(element: &Element) -> String {
    let mut text = format!("{}  {}\n", element.term, element.label());
    let inverse = element.inverse().map(|inverse| match element.is_written() {
        _ if inverse.index == element.index => "itself".into(),
        true => format!("{} {}", inverse.term, inverse.label()),
        false => format!(
            "{} {}, which is the direction written without --inverses",
            inverse.term,
            inverse.label()
        ),
    });
    let facts = [
        ("IRI", element.iri().to_owned()),
        ("key", element.key.to_owned()),
        ("in queries", in_queries(element)),
        ("JSON-LD", element.name.to_owned()),
        ("applies to", element.signature()),
        ("inverse", inverse.unwrap_or_default()),
        ("defined in", element.section.to_owned()),
    ];
    let labels = element
        .labels()
        .skip(1)
        .map(|(language, label)| (language, label.to_owned()));
    for (name, value) in facts
        .into_iter()
        .chain(labels)
        .filter(|(_, value)| !value.is_empty())
    {
        let _ = writeln!(text, "  {name:<11} {value}");
    }
    text
}

fn in_queries(element: &Element) -> String {
    match element.category {
        Category::Class { .. } => format!("wemi:{}", element.name),
        _ => format!("wemi:{}", element.key),
    }
}

fn role_entry(role: Role) -> String {
    let mut text = format!("relators:{}  {}\n", role.code(), role.term());
    for (name, value) in [
        ("IRI", role.iri()),
        ("key", format!("roles: {}", role.key())),
        ("in queries", format!("wemi:{}", role.key())),
        ("applies to", format!("{} → agent", role.level().noun())),
    ] {
        let _ = writeln!(text, "  {name:<11} {value}");
    }
    text
}

fn row(element: &Element) -> Vec<String> {
    vec![
        element.term.into(),
        element.key.into(),
        element.label().into(),
        element.signature(),
    ]
}

fn role_row(role: Role) -> Vec<String> {
    vec![
        format!("relators:{}", role.code()),
        format!("roles: {}", role.key()),
        role.term().into(),
        format!("{} → agent", role.level().noun()),
    ]
}
