//! The parts of a person's name in a cell, and their order in a heading.

use crate::map::words;

/// The names of a citation: "Lind, P., Ek, E.", "Lind PA, Ek E" or "Lind P.A., Ek E.".
pub(super) fn cited_names(text: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    let mut pieces = text.split(", ");
    while let Some(piece) = pieces.next() {
        let (surname, initials) = match piece.rsplit_once(' ') {
            // "Henry V" and "Malcolm X" have none.
            Some((_, "I" | "V" | "X")) if !text.contains(',') => return None,
            Some((_, last)) if words::is("generation", last) && last.len() > 2 => return None,
            Some((surname, last)) if are_initials(last) && !starts_with_forename(surname) => {
                (surname, last)
            }
            _ => (piece, pieces.next().filter(|next| are_initials(next))?),
        };
        if surname.contains('.') || !surname.contains(char::is_lowercase) {
            return None;
        }
        let initials = match initials.contains('.') {
            true => initials.to_owned(),
            false => initials.chars().flat_map(|letter| [letter, '.']).collect(),
        };
        names.push(format!("{surname}, {initials}"));
    }
    Some(names)
}

fn are_initials(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_uppercase()).count();
    let has_marks = text.contains('.');
    (1..=3).contains(&letters)
        && !matches!(text, "II" | "III" | "IV")
        && text
            .chars()
            .all(|c| c.is_uppercase() || has_marks && ". -".contains(c))
}

/// Less "et al." or "u.a.".
pub(super) fn without_others(text: &str) -> &str {
    for (at, _) in text.rmatch_indices(' ').take(2) {
        let end = &text[at + 1..];
        if end.starts_with(|c: char| c.is_lowercase() || c == '[') && words::is("and_others", end) {
            return &text[..at];
        }
    }
    text
}

/// "Dr. Seuss" has no other name.
pub(super) fn without_form_of_address(name: &str) -> &str {
    match name.split_once(' ') {
        Some((first, rest))
            if rest.contains(' ')
                && words::is("form_of_address", first)
                && !first.ends_with(',') =>
        {
            rest
        }
        _ => name,
    }
}

pub(super) fn without_degree(name: &str) -> &str {
    match name.rsplit_once(' ') {
        Some((rest, last)) if rest.contains(' ') && words::is("degree", last) => {
            rest.trim_end_matches(',')
        }
        _ => name,
    }
}

/// "Martin Luther King, Jr." is "King, Martin Luther, Jr.", and "John Paul II" stays as it is.
pub(super) fn surname_first(name: &str) -> String {
    match name.rsplit_once(' ') {
        Some((rest, last)) if words::is("generation", last) => {
            let rest = rest.trim_end_matches(',');
            let is_regnal = !last.contains(char::is_lowercase) && rest.split(' ').count() < 3;
            match rest.contains(',') || !rest.contains(' ') || is_regnal {
                true => name.into(),
                false => format!("{}, {last}", inverted(rest)),
            }
        }
        _ if name.contains(',') => name.into(),
        _ => inverted(name),
    }
}

pub(super) fn without_dates(text: &str) -> (&str, &str) {
    let start = text
        .find(|c: char| c.is_ascii_digit())
        .filter(|&at| text[..at].ends_with([' ', '(']) && text[at..].contains(['-', '–']));
    let (name, dates) = text.split_at(start.unwrap_or(text.len()));
    (
        name.trim_end_matches([' ', ',', '(']),
        dates.trim_end_matches([')', '.']),
    )
}

pub(super) fn is_full_name(piece: &str) -> bool {
    let first = piece.split(' ').next().unwrap_or("");
    piece.contains(' ') && !piece.ends_with('.') && !is_particle(first)
}

pub(super) fn is_forename(word: &str) -> bool {
    word.ends_with('.') && word.len() < 7
        || words::is("forename", word.split('-').next().unwrap_or(word))
}

pub(super) fn starts_with_forename(name: &str) -> bool {
    name.split(' ').next().is_some_and(is_forename)
}

pub(super) fn is_particle(word: &str) -> bool {
    words::is("particle", word)
}

/// A name in direct order with its surname first, or as it is if it does not look like a person's.
fn inverted(name: &str) -> String {
    let words: Vec<&str> = name.split_whitespace().collect();
    // French lists have "HUGO Victor".
    let is_in_capitals = |word: &&&str| {
        word.chars().count() > 3 && !word.contains(|c: char| c.is_lowercase() || c == '.')
    };
    let (surname, forenames) = words.split_at(words.iter().take_while(is_in_capitals).count());
    if !surname.is_empty()
        && forenames
            .iter()
            .any(|word| word.contains(char::is_lowercase))
    {
        return format!("{}, {}", surname.join(" "), forenames.join(" "));
    }
    match words[..] {
        [style, _] if words::is("style", style) => return name.into(),
        [surname, forename] if words::is("leading_surname", surname) => {
            return format!("{surname}, {forename}");
        }
        _ => {}
    }
    let is_personal = words
        .iter()
        .all(|word| word.starts_with(char::is_uppercase) || is_particle(word) || *word == "y");
    let [_, .., last] = words[..] else {
        return name.into();
    };
    if !is_personal
        || words.len() > 5
        || last.ends_with('.')
        || !last.starts_with(char::is_uppercase)
    {
        return name.into();
    }
    let mut start = words.len() - 1;
    if start > 2 && words[start - 1] == "y" {
        start -= 2;
    } else if start > 1 {
        let before = words[start - 1];
        let is_compound = is_particle(before) && before.starts_with(char::is_uppercase)
            || words::is("paternal_surname", before)
            || start == 3
                && is_forename(words[1])
                && !words[1].ends_with('.')
                && !is_forename(before)
                && !is_particle(before);
        start -= usize::from(is_compound);
    }
    format!("{}, {}", words[start..].join(" "), words[..start].join(" "))
}
