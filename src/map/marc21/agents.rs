//! Persons, families and corporate bodies, as headings name them.

use super::Mapper;
use super::responsibility::roles_in;
use crate::diagnostic::Diagnostic;
use crate::map::punctuation::{element, ends_in_mark, joined, name, parts, person, unenclosed};
use crate::map::{Evidence, Slot, words};
use crate::model::{Attribute, Kind, Role};
use crate::read::marc::Field;

impl Mapper<'_> {
    /// The agent in an X00, X10 or X11 heading that has no title or subdivision.
    pub(super) fn agent(&mut self, field: Field<'_>) -> Option<Slot> {
        // A form subheading starts a title, as in "France. $k Treaties, etc. $g Spain, $d 1659".
        let field = field.split_at("k").0;
        let text = |codes| element(field.values(codes));
        let bare = |codes| unenclosed(&text(codes)).to_owned();
        if field
            .peek('a')
            .is_some_and(|name| words::is("nobody", name))
            && !field.has("bcdq")
        {
            return None;
        }
        if field.tag.ends_with("00") && field.subfields().any(names_follower) {
            return Some(self.unknown_artist(field));
        }
        let (kind, heading, attributes) = match (field.tag.get(1..)?, field.indicator(1)) {
            ("00", '3') => (
                Kind::Family,
                name(field.values("acdg")),
                vec![
                    (Attribute::Name, text("a")),
                    (Attribute::Dates, bare("d")),
                    (Attribute::Place, bare("c")),
                ],
            ),
            ("00", _) | ("20", ' ' | '1') => (
                Kind::Person,
                personal_heading(field.take("abcdq")),
                vec![
                    (Attribute::Name, person(field.values("ab"))),
                    (Attribute::Dates, bare("d")),
                    (Attribute::Title, bare("c")),
                    (
                        Attribute::OtherDesignation,
                        unenclosed(&name(field.values("q"))).to_owned(),
                    ),
                ],
            ),
            // FRBR 3.2.6: a meeting is a corporate body.
            (tag, _) => {
                let units = if tag == "11" { "aqe" } else { "ab" };
                let name = parts(field.values(units));
                let additions = [
                    (Attribute::Number, bare("n")),
                    (Attribute::Date, bare("d")),
                    (Attribute::Place, bare("c")),
                    (Attribute::OtherDesignation, bare("g")),
                ];
                let heading = match field.has("cdgn") {
                    true => corporate_heading(field, units),
                    false => name.clone(),
                };
                (
                    Kind::CorporateBody,
                    heading,
                    [(Attribute::Name, name)]
                        .into_iter()
                        .chain(additions)
                        .collect(),
                )
            }
        };
        attributes.first().filter(|(_, name)| !name.is_empty())?;

        let agent = self.add(kind, Evidence::Heading);
        self.set(agent, Attribute::Label, &heading);
        for (attribute, value) in attributes {
            self.set(agent, attribute, &value);
        }
        if kind == Kind::Person {
            self.set(agent, Attribute::Affiliation, &text("u"));
        }
        self.label_in_other_script(agent, field, "abcdq");
        self.authority_links(agent, field);
        Some(agent)
    }

    /// "Rembrandt, follower of" is not Rembrandt, and has neither his dates nor his numbers.
    fn unknown_artist(&mut self, field: Field<'_>) -> Slot {
        let is_qualifier = |subfield: &(char, &str)| subfield.0 != 'c' || names_follower(*subfield);
        let name = field.take("abcdq").filter(|it| !names_follower(*it));
        let mut heading = personal_heading(name);
        let qualifier = element(field.take("cgj").filter(is_qualifier).map(|(_, text)| text));
        if !qualifier.is_empty() {
            heading = format!("{heading} ({})", unenclosed(&qualifier));
        }
        let artist = self.add(Kind::Person, Evidence::Heading);
        self.set(artist, Attribute::Name, &heading);
        artist
    }

    pub(super) fn roles(&mut self, field: Field<'_>) -> Vec<Role> {
        let term_code = if field.tag.ends_with("11") { 'j' } else { 'e' };
        let codes = field.values("4").map(|code| {
            code.trim_end_matches('.')
                .rsplit('/')
                .next()
                .unwrap_or(code)
        });
        let mut roles: Vec<Role> = codes.filter_map(Role::from_code).collect();
        let has_code = !roles.is_empty();
        if field.tag.ends_with("00") && field.values("j").any(|it| words::occurs("attributed", it))
        {
            roles.extend(Role::from_code("att"));
        }
        for (_, term) in field.take(if term_code == 'j' { "j" } else { "e" }) {
            let sole = term
                .strip_prefix("joint ")
                .or_else(|| term.strip_prefix("jt. "))
                .unwrap_or(term);
            let found = Role::find(sole);
            let is_text = "at".contains(self.record.leader_at(6));
            let found = match found.map(Role::code) {
                // Spanish and Portuguese for a composer.
                Some("cmt") if !is_text => Role::from_code("cmp"),
                // One who has read a book, and not aloud.
                Some("nrt") if is_text && sole.starts_with("reader") => None,
                _ => found,
            };
            match found {
                Some(role) => roles.push(role),
                None if has_code => {}
                // "Editor and translator"
                None if !roles_in(sole).is_empty() => roles.extend(roles_in(sole)),
                None => self.diagnostics.push(
                    Diagnostic::note(
                        "relator term is not in the MARC list, so the agent has no precise role",
                    )
                    .field(field.name(term_code))
                    .lost(term)
                    .help("add the role's code in $4"),
                ),
            }
        }
        roles
    }
}

/// Whether a subfield makes the heading that of an unknown artist. Some put it among the additions.
fn names_follower((code, value): (char, &str)) -> bool {
    match code {
        'j' => !words::occurs("attributed", value),
        'c' | 'g' => words::is("follower", value),
        _ => false,
    }
}

/// "United States. Congress (87th : 1962). House": the additions follow the unit that they are for.
fn corporate_heading(field: Field<'_>, units: &str) -> String {
    let mut heading = String::new();
    let mut rest = Some(field);
    while let Some(field) = rest {
        let (names, additions) = field.split_at("cdgn");
        let (additions, later) = additions.map(|it| it.split_at(units)).unzip();
        rest = later.flatten();
        heading = parts(
            [&*heading]
                .into_iter()
                .filter(|it| !it.is_empty())
                .chain(names.values(units)),
        );
        let mut given = Vec::new();
        for code in ["n", "d", "c", "g"] {
            let text = element(additions.into_iter().flat_map(|it| it.values(code)));
            given.extend((!text.is_empty()).then(|| unenclosed(&text).to_owned()));
        }
        if !given.is_empty() {
            heading = format!("{heading} ({})", given.join(" : "));
        }
    }
    heading
}

/// "Kivi, Aleksis, 1834-1872", whether or not the record has the commas.
fn personal_heading<'a>(subfields: impl Iterator<Item = (char, &'a str)>) -> String {
    let mut heading = String::new();
    for (code, value) in subfields {
        let needs_comma =
            matches!(code, 'c' | 'd') && !ends_in_mark(&heading) && !value.starts_with('(');
        if needs_comma && heading.ends_with('.') {
            heading = person([&*heading]);
        }
        if !heading.is_empty() {
            heading.push_str(if needs_comma { ", " } else { " " });
        }
        heading.push_str(&joined([value]));
    }
    person([&*heading])
}
