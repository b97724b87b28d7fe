//! Persons, families and corporate bodies, each linked at the level that its role belongs to.

use super::responsibility::{Credit, Statement};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::diagnostic::Diagnostic;
use crate::map::punctuation::{element, joined, name, parts, unenclosed};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relation, Relationship, Role};
use crate::read::marc::Field;

impl<'a> Mapper<'a> {
    /// Maps the main and added entries, and returns the agent that the work is entered under.
    pub(super) fn agents(&mut self) -> Option<Slot> {
        let statement = Statement::of(self.record);
        let mut main_entry = None;
        for field in self
            .record
            .all(["100", "110", "111", "700", "710", "711", "720"])
        {
            let is_main = field.tag.starts_with('1');
            // The name in a name and title entry is the creator of that other work.
            let (heading, title) = field.split_at("t");
            if title.is_some() && !is_main {
                continue;
            }
            let Some(agent) = self.agent(heading) else {
                continue;
            };
            if is_main {
                main_entry.get_or_insert(agent);
            }

            let roles = self.roles(field);
            for &role in &roles {
                self.credit(field, role, agent);
            }
            match statement.credit(field) {
                _ if !roles.is_empty() => {}
                _ if is_main => self.link(WORK, Relationship::CreatedBy, agent),
                _ if field.has("5") => {
                    let item = self.copy(field.first('5'));
                    self.link(item, Relationship::AssociatedWith, agent);
                }
                Some(Credit::Role(role)) => self.credit(field, role, agent),
                Some(Credit::JointCreator) => self.link(WORK, Relationship::CreatedBy, agent),
                // With no role, all that is known is that this publication names the agent.
                None => self.link(MANIFESTATION, Relationship::AssociatedWith, agent),
            }
        }
        self.name_translators(&statement);
        main_entry
    }

    /// Translators tell expressions apart even where they have no added entry.
    fn name_translators(&mut self, statement: &Statement<'_>) {
        let has_entry = self.has_role("trl");
        if let Evidence::Realization(realization) = &mut self.drafts[EXPRESSION.index()].evidence
            && !has_entry
        {
            realization.translators = statement.translators().join(" ").into();
        }
    }

    pub(super) fn has_role(&self, code: &str) -> bool {
        let role = Role::from_code(code).map(Relation::Role);
        self.links.iter().any(|link| Some(link.1) == role)
    }

    /// The agent in an X00, X10 or X11 heading that has no title or subdivision.
    pub(super) fn agent(&mut self, field: Field<'_>) -> Option<Slot> {
        let text = |codes| element(field.values(codes));
        let bare = |codes| unenclosed(&text(codes)).to_owned();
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
                personal_heading(field),
                vec![
                    (Attribute::Name, name(field.values("ab"))),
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
                let name = parts(field.values(if tag == "11" { "aqe" } else { "ab" }));
                let additions = [
                    (Attribute::Number, bare("n")),
                    (Attribute::Date, bare("d")),
                    (Attribute::Place, bare("c")),
                    (Attribute::OtherDesignation, bare("g")),
                ];
                let given: Vec<&str> = additions
                    .iter()
                    .map(|(_, text)| &**text)
                    .filter(|t| !t.is_empty())
                    .collect();
                let heading = if given.is_empty() {
                    name.clone()
                } else {
                    format!("{name} ({})", given.join(" : "))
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
        for (_, term) in field.take(if term_code == 'j' { "j" } else { "e" }) {
            let sole = term
                .strip_prefix("joint ")
                .or_else(|| term.strip_prefix("jt. "))
                .unwrap_or(term);
            match Role::find(sole) {
                Some(role) => roles.push(role),
                None if has_code => {}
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

    fn credit(&mut self, field: Field<'a>, role: Role, agent: Slot) {
        let resource = match role.level() {
            Kind::Work => WORK,
            Kind::Expression => EXPRESSION,
            Kind::Item => self.copy(field.first('5')),
            _ => MANIFESTATION,
        };
        self.link(resource, role, agent);
    }
}

/// "Kivi, Aleksis, 1834-1872", whether or not the record has the commas.
fn personal_heading(field: Field<'_>) -> String {
    let mut heading = String::new();
    for (code, value) in field.take("abcdq") {
        let needs_comma =
            matches!(code, 'c' | 'd') && !heading.ends_with(',') && !value.starts_with('(');
        if !heading.is_empty() {
            heading.push_str(if needs_comma { ", " } else { " " });
        }
        heading.push_str(&joined([value]));
    }
    name([&*heading])
}
