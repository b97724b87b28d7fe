//! The agents in a cell, as people and programs write them.
//!
//! A comma may divide two names ("Ann Lee, Bo Ek") or the parts of one ("Ortega Salas, María José").
//! The program that made the table settles that, or else the rest of the column, or else the words.

use super::persons::{
    cited_names, is_forename, is_full_name, is_particle, starts_with_forename, surname_first,
    without_dates, without_degree, without_form_of_address, without_others,
};
use crate::map::marc21::{role_in_any_material, roles_in};
use crate::map::words;
use crate::model::Role;
use crate::model::title::Class;

/// How a column writes persons.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    Unknown,
    SurnameFirst,
    /// The same, and a name of several words with no comma is a body's, as in Zotero.
    SurnameFirstOrBody,
    Direct,
}

pub(super) struct Agent<'a> {
    /// A person's has the surname first.
    pub name: String,
    pub dates: &'a str,
    pub role: Option<Role>,
    pub is_body: bool,
    /// Whether it might as well be two names.
    pub is_doubtful: bool,
}

impl Order {
    /// What the cells of a column show that can be read only one way.
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut inverted, mut direct) = (0, 0);
        for part in cells.flat_map(super::cells::list) {
            match part.split_once(", ") {
                Some((surname, forenames))
                    if !surname.contains(' ') || !forenames.contains(' ') =>
                {
                    inverted += 1
                }
                None if part.contains(' ') && !is_body(part) => direct += 1,
                _ => {}
            }
        }
        match (inverted, direct) {
            _ if inverted > 4 * direct => Self::SurnameFirst,
            _ if direct > 4 * inverted => Self::Direct,
            _ => Self::Unknown,
        }
    }
}

/// `publisher` is that of the cell's row.
pub(super) fn agents<'a>(cell: &'a str, order: Order, publisher: &str) -> Vec<Agent<'a>> {
    if is_own_publisher(cell, publisher) {
        return vec![Agent {
            name: cell.into(),
            dates: "",
            role: None,
            is_body: true,
            is_doubtful: false,
        }];
    }
    // Where semicolons divide the names, a comma does not.
    let order = match order {
        Order::Unknown if cell.contains([';', '|', '\n']) => Order::SurnameFirst,
        known => known,
    };
    let mut agents = Vec::new();
    for mut part in super::cells::list(cell).flat_map(|part| part.split(" / ")) {
        let mut role = None;
        loop {
            let credit = Credit::find(part);
            let first = agents.len();
            add_agents(
                credit.as_ref().map_or(part, |it| it.before),
                order,
                &mut agents,
            );
            for agent in &mut agents[first..] {
                agent.role = agent.role.or(role);
            }
            let Some(credit) = credit else { break };
            role = Some(credit.role);
            part = credit.after;
        }
    }
    // "Lee, A.; Ray, B. (eds.)"
    if let Some((last, others)) = agents.split_last_mut()
        && let Some((_, term)) = cell.rsplit_once(['(', '[', ','])
        && words::is("shared_role", term)
        && others.iter().all(|agent| agent.role.is_none())
    {
        for agent in others {
            agent.role = last.role;
        }
    }
    agents
}

/// "Lonely Planet" is a body if it also publishes the book. A person may do that too.
fn is_own_publisher(name: &str, publisher: &str) -> bool {
    let is_whole = |rest: &str| !rest.starts_with(char::is_alphanumeric);
    !name.contains(',')
        && !starts_with_forename(name)
        && !words::is("nobody", name)
        && without_role(name).1.is_none()
        && publisher.strip_prefix(name).is_some_and(is_whole)
}

/// A phrase such as "translated by", which starts a cell or follows a comma.
struct Credit<'a> {
    before: &'a str,
    role: Role,
    after: &'a str,
}

impl<'a> Credit<'a> {
    fn find(text: &'a str) -> Option<Self> {
        const MOST_WORDS: usize = 6;
        let commas = text.match_indices(", ").map(|(at, _)| at + 2);
        for start in [0].into_iter().chain(commas) {
            let (before, rest) = text.split_at(start);
            for (end, _) in rest.match_indices(' ').take(MOST_WORDS) {
                let (phrase, after) = rest.split_at(end);
                // "Ed von Berg" edits nothing.
                if let Some((function, by)) = phrase.rsplit_once(' ')
                    && Class::By.has(by)
                    && function != "Ed"
                    && let Some(&role) = roles_in(phrase).first()
                {
                    return Some(Self {
                        before,
                        role,
                        after: after.trim_start(),
                    });
                }
            }
        }
        None
    }
}

fn add_agents<'a>(text: &'a str, order: Order, agents: &mut Vec<Agent<'a>>) {
    let text = text.trim_matches([' ', ',']);
    // "von Anna Ek" has a preposition, and "von Kleist" a particle.
    let text = match text.split_once(' ') {
        Some((by, name))
            if Class::By.has(by) && (!is_particle(by) || starts_with_forename(name)) =>
        {
            name
        }
        _ => text,
    };
    if words::is("nobody", text) || !text.contains(char::is_alphanumeric) {
        return;
    }
    let is_zotero_body =
        order == Order::SurnameFirstOrBody && !text.contains(',') && text.contains(' ');
    let (name, role) = without_role(text);
    let is_known_body = is_zotero_body || is_body(text) && !has_person_first(text);
    if is_known_body || is_like_a_firm(name) {
        agents.push(Agent {
            name: name.into(),
            dates: "",
            role,
            is_body: true,
            is_doubtful: !is_known_body,
        });
        return;
    }
    let start = agents.len();
    let mut has_conjunction = false;
    for mut piece in text.split(" & ").flat_map(|piece| piece.split(" and ")) {
        while let Some((first, rest)) = split_at_conjunction(piece) {
            add_persons(first, order, agents);
            piece = rest;
        }
        add_persons(piece, order, agents);
        has_conjunction |= piece.len() < text.len();
    }
    if let [first, second] = &mut agents[start..]
        && has_conjunction
    {
        match text.contains(',') {
            true => lend_surname(first, second),
            false => lend_surname(second, first),
        }
    }
}

/// "Ernst & Young"
fn is_like_a_firm(name: &str) -> bool {
    name.split_once(" & ")
        .is_some_and(|(first, second)| !first.contains([' ', ',']) && !second.contains(' '))
}

/// "Anna and Bo Ek" and "Ek, Bo & Anna" name two Eks.
fn lend_surname(from: &Agent<'_>, to: &mut Agent<'_>) {
    if let Some((surname, _)) = from.name.split_once(", ")
        && !from.is_body
        && !to.name.contains([' ', ','])
        && is_forename(&to.name)
    {
        to.name = format!("{surname}, {}", to.name);
    }
}

/// Only between full names or forenames, since these short words also stand within one.
fn split_at_conjunction(text: &str) -> Option<(&str, &str)> {
    text.match_indices(' ').find_map(|(at, _)| {
        let (word, rest) = text[at + 1..].split_once(' ')?;
        let first = &text[..at];
        let is_name = |name: &str| name.contains(' ') || is_forename(name);
        // "Ortega y Gasset" is one surname.
        let is_sure = word.len() > 1 || starts_with_forename(rest);
        let is_conjunction = word == "+" || is_sure && words::has("conjunction", word);
        let divides = is_conjunction && is_name(first) && is_name(rest);
        divides.then_some((first, rest))
    })
}

fn add_persons<'a>(text: &'a str, order: Order, agents: &mut Vec<Agent<'a>>) {
    let text = without_others(text).trim_matches([' ', ',']);
    // A role in brackets ends a name: "Per Lind (Translator), Eva Ek (Narrator)".
    let mut rest = text;
    while !rest.is_empty() {
        let end = rest
            .match_indices("), ")
            .map(|(at, _)| at + 1)
            .find(|&at| without_role(&rest[..at]).0.len() < at);
        let (own, after) = rest.split_at(end.unwrap_or(rest.len()));
        rest = after.trim_start_matches([',', ' ']);

        let (own, role) = without_role(own);
        let (name, dates) = without_dates(own);
        let name = without_form_of_address(without_degree(name));
        if let Some(cited) = cited_names(name) {
            let last = cited.len() - 1;
            for (at, name) in cited.into_iter().enumerate() {
                agents.push(Agent {
                    name,
                    dates: if at == last { dates } else { "" },
                    role: role.filter(|_| at == last),
                    is_body: false,
                    is_doubtful: false,
                });
            }
            continue;
        }
        let pieces: Vec<&str> = name.split(", ").collect();
        let could_be_list =
            pieces.len() > 1 && dates.is_empty() && pieces.iter().all(|piece| is_full_name(piece));
        let is_list = could_be_list
            && match order {
                Order::SurnameFirst | Order::SurnameFirstOrBody => pieces.len() > 2,
                Order::Direct => true,
                Order::Unknown => pieces.len() > 2 || starts_with_forename(pieces[0]),
            };
        let names = if is_list { pieces.clone() } else { vec![name] };
        for (at, &name) in names.iter().enumerate() {
            let is_body = is_body(name);
            agents.push(Agent {
                name: if is_body {
                    name.into()
                } else {
                    surname_first(name)
                },
                dates,
                role: role.filter(|_| at + 1 == names.len()),
                is_body,
                is_doubtful: could_be_list
                    && !is_list
                    && order == Order::Unknown
                    && !starts_with_forename(pieces[1]),
            });
        }
    }
}

/// "Per Lind (Translator)", "Per Lind [ed.]" and "Lind, Per, translator".
fn without_role(text: &str) -> (&str, Option<Role>) {
    let text = text.strip_suffix(" (Goodreads Author)").unwrap_or(text);
    let bracketed = text
        .strip_suffix([')', ']'])
        .and_then(|rest| rest.rsplit_once(['(', '[']));
    // "Doe, Ann" and "Roe, Ed" end in no role, although those are codes.
    let appended = || {
        text.rsplit_once(", ")
            .filter(|(_, term)| term.starts_with(char::is_lowercase))
    };
    // The BnF writes "Hugo, Victor (1802-1885). Auteur du texte".
    let after_dates = || text.rfind("). ").map(|at| (&text[..=at], &text[at + 3..]));
    let after_dash = || text.rsplit_once(" - ").filter(|(_, term)| term.len() > 3);
    let before_colon = || text.split_once(": ").map(|(term, name)| (name, term));
    let credited = bracketed
        .or_else(after_dates)
        .or_else(after_dash)
        .or_else(before_colon)
        .or_else(appended);
    let found = credited.and_then(|(name, term)| {
        let role = role_of(term)?;
        Some((name.trim_end(), Some(role)))
    });
    found.unwrap_or((text, None))
}

/// The first, if it names several.
fn role_of(term: &str) -> Option<Role> {
    let first = term.split([',', '/']).next()?;
    let in_words = || role_in_any_material(&first.to_lowercase());
    Role::find(term)
        .or_else(|| Role::find(first))
        .or_else(in_words)
}

fn is_body(name: &str) -> bool {
    let is_acronym =
        (3..7).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_uppercase());
    // "Service, Robert" is a person.
    let is_inverted = name
        .split_once(", ")
        .is_some_and(|(surname, rest)| !surname.contains(' ') && !words::occurs("body", rest));
    let is_direct = name.split(' ').count() == 2 && starts_with_forename(name);
    let first = name
        .split_once(' ')
        .filter(|_| !name.contains(','))
        .map_or("", |(first, _)| first);
    // "Reader's Digest"
    let is_possessive = first.ends_with("'s") || first.ends_with("’s");
    is_acronym
        || is_possessive
        || words::is("body_article", first)
        || !is_inverted && !is_direct && words::occurs("body", name)
}

/// "Edith Marsh and the Harbour Board"
fn has_person_first(text: &str) -> bool {
    let first = [", ", " and ", " & "]
        .iter()
        .filter_map(|mark| text.find(mark))
        .min();
    first.is_some_and(|end| starts_with_forename(text) && !words::occurs("body", &text[..end]))
}
