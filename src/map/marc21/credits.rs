//! Links each agent of a record at the level that its role belongs to.
//!
//! A relator decides. Without one, the record's own words do, and failing those the material.

use super::entries::is_manuscript;
use super::realizers::translates;
use super::responsibility::{Material, Mention, Name, Roles, Statement, credits_realizer};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::{Recast, Slot};
use crate::model::{Attribute, Kind, Relation, Relationship, Role, title};
use crate::read::marc::{Field, Record};

const ENTRIES: [&str; 7] = ["100", "110", "111", "700", "710", "711", "720"];

/// In bytes. It bounds the work for a record with thousands of entries.
const MOST_SEARCHED: usize = 20_000;

/// The same, for the notes that may name a source or performers, and for the persons that are compared.
const MOST_NOTES: usize = 20;
const MOST_PERSONS: usize = 100;

/// The folded words in which an entry may be found.
#[derive(Default)]
struct SearchedText {
    imprint: String,
    contents: String,
}

/// What a record says in words about its agents.
pub(super) struct Credits {
    pub material: Material,
    /// 245 $c, and a translator's or reader's credit that stands elsewhere.
    pub title_page: Statement,
    /// 511.
    pub performers: Statement,
    /// 508.
    production: Statement,
    /// Where the title page names the main entry.
    main_entry: Option<Mention>,
    has_main_entry: bool,
    persons: Vec<Name>,
}

impl Credits {
    fn of(record: &Record, responsibility: &str, notes: &[&str]) -> Self {
        let material = Material::of(record.leader_at(6));
        let read = |tag, code| {
            Statement::new(
                record.all([tag]).filter_map(|field| field.peek(code)),
                material,
            )
        };
        let mut title_page = Statement::new([responsibility].into_iter(), material);
        let credit = match material {
            _ if title_page.credits(|role| matches!(role.code(), "trl" | "nrt")) => None,
            Material::Text => credit_elsewhere(record, notes, material),
            // Its notes are read as those on the performers.
            Material::Music | Material::Speech if !record.has("511") => {
                credit_elsewhere(record, &[], material)
            }
            _ => None,
        };
        if let Some(credit) = credit {
            title_page = Statement::new([responsibility, credit].into_iter(), material);
        }
        let language = record
            .first("008")
            .and_then(|field| field.positions(35..38));
        title_page.has_surname_first = matches!(language, Some("chi" | "hun" | "jpn" | "kor"));
        let mut performers = read("511", 'a');
        // Many libraries have the performers in a general note.
        if performers.is_empty() && material.is_performed() {
            let notes = notes.iter().copied().filter(|note| {
                Statement::new([*note].into_iter(), material).credits(Role::is_performing)
            });
            performers = Statement::new(notes, material);
        }
        let main = record.first("100").filter(|_| record.has("700"));
        let persons = record.all(["100", "700"]).filter(|_| record.has("700"));
        Self {
            persons: persons.take(MOST_PERSONS).map(Name::of).collect(),
            material,
            main_entry: main.and_then(|field| title_page.find(&Name::of(field))),
            has_main_entry: record.all(["100", "110", "111"]).next().is_some(),
            title_page,
            performers,
            production: read("508", 'a'),
        }
    }

    fn name(&self, heading: Field<'_>) -> Name {
        Name::among(heading, &self.persons, &self.title_page)
    }

    /// Older rules entered a collection under its editor, with nothing but the title page to say so.
    fn as_editor(&self, main_entry: Field<'_>) -> Option<Role> {
        let editor = self.title_page.opening_role(self.material)?;
        (editor.code() == "edt" && main_entry.tag == "100").then_some(())?;
        let mention = self.title_page.find(&Name::with_forename(main_entry))?;
        (mention.clause == 0 && mention.roles[..] == [editor]).then_some(editor)
    }

    /// The roles of a performer whom 511 names.
    fn performance(&self, name: &Name) -> Roles {
        let mut roles = Roles::new();
        if let Some(mention) = self.performers.find(name) {
            roles = mention.roles;
            if roles.is_empty() && !mention.has_function {
                roles.extend(Role::from_code("prf"));
            }
        }
        roles
    }
}

impl<'a> Mapper<'a> {
    /// Maps the main and added entries, and returns the agent that the work is entered under.
    pub(super) fn agents(&mut self, beside: &Recast) -> Option<Slot> {
        let responsibility;
        (responsibility, self.further) = super::contents::further_titles(self.record);
        let notes = general_notes(self.record, beside);
        let credits = Credits::of(self.record, responsibility, &notes);
        let mut main_entry = None;
        let mut unplaced = Vec::new();
        for field in self.record.all(ENTRIES) {
            let is_main = field.tag.starts_with('1');
            // The name in a name and title entry is the creator of that other work.
            let (heading, title) = field.split_at("t");
            if title.is_some() && !is_main {
                continue;
            }
            if is_manuscript(field) {
                let manuscript = self.manuscript(field);
                self.link(WORK, Relationship::RelatedTo, manuscript);
                continue;
            }
            if is_main && main_entry.is_some_and(|first| self.add_if_other_script(first, heading)) {
                continue;
            }
            let Some(agent) = self.agent(heading) else {
                continue;
            };
            if !is_main && self.credit_further_title(heading, agent) {
                continue;
            }
            let roles = self.roles(field);
            for &role in &roles {
                self.credit(field, role, agent, &credits);
            }
            if is_main {
                main_entry.get_or_insert(agent);
            }
            if !roles.is_empty() {
                continue;
            }
            if is_main && let Some(editor) = credits.as_editor(heading) {
                self.credit(field, editor, agent, &credits);
            } else if is_main {
                self.link(WORK, Relationship::CreatedBy, agent);
                if !credits.performers.is_empty() {
                    for role in credits.performance(&credits.name(heading)) {
                        self.credit(field, role, agent, &credits);
                    }
                }
            } else if field.has("5") {
                let item = self.copy(field.first('5'));
                self.link(item, Relationship::AssociatedWith, agent);
            } else if !self.credit_from_words(field, agent, &credits, &notes) {
                unplaced.push((field, agent));
            }
        }
        self.place_by_material(&unplaced, &credits);
        self.name_realizers(&credits);
        self.shared = self.shared_realizers();
        main_entry
    }

    fn credit(&mut self, field: Field<'a>, role: Role, agent: Slot, credits: &Credits) {
        let is_main = field.tag.starts_with('1');
        let exception = match credits.material {
            _ if role.level() == Kind::Item => {
                role.level_in("uncopied").filter(|_| !field.has("5"))
            }
            // An engraver creates a print, unless it is after the artist of the main entry.
            Material::Image => role
                .level_in("image")
                .filter(|_| is_main || !credits.has_main_entry || role.level() == Kind::Expression),
            Material::Text if !credits.has_main_entry && role.level() == Kind::Work => None,
            // So does the engraver of a map or a medal who is its main entry.
            Material::Other if is_main => role.level_in("image"),
            _ if is_main => None,
            material => material.keys().iter().find_map(|key| role.level_in(key)),
        };
        let resource = match exception.unwrap_or(role.level()) {
            Kind::Item => self.copy(field.first('5')),
            level => Self::own(level),
        };
        self.link(resource, role, agent);
    }

    /// Returns whether the record's words gave the agent a place.
    fn credit_from_words(
        &mut self,
        field: Field<'a>,
        agent: Slot,
        credits: &Credits,
        notes: &[&str],
    ) -> bool {
        let is_performed = credits.material.is_performed();
        if !is_performed && field.tag != "700" && field.tag != "720" {
            return false;
        }
        let name = credits.name(field);
        let mention = credits.title_page.find(&name);
        let mut roles = credits.performance(&name);
        roles.extend(mention.iter().flat_map(|it| it.roles.iter().copied()));
        roles.extend(
            credits
                .production
                .find(&name)
                .into_iter()
                .flat_map(|it| it.roles),
        );
        // "London Philharmonic, Adrian Boult, conductor"
        if field.tag == "710" && roles.iter().any(|role| role.code() == "cnd") {
            roles = Role::from_code("prf").into_iter().collect();
        }
        if roles.is_empty() {
            roles.extend(self.antecedent(field, &name, credits.material, notes));
        }
        for &role in &roles {
            self.credit(field, role, agent, credits);
        }
        let is_author = mention.is_some_and(|it| self.is_author(&it, credits));
        if is_author && roles.is_empty() {
            self.link(WORK, Relationship::CreatedBy, agent);
        }
        is_author || !roles.is_empty()
    }

    /// Whether the title page has the name beside the main entry's. AACR2 enters a report under its
    /// body, and a book by four under its title, so there "by" is enough.
    fn is_author(&self, mention: &Mention, credits: &Credits) -> bool {
        if let Some(main) = &credits.main_entry {
            return mention.is_listed && main.is_listed && mention.clause == main.clause;
        }
        mention.is_author
            && "atef".contains(self.record.leader_at(6))
            && self.record.leader_at(7) != 's'
            && !self.record.has("100")
            && !self.is_coded_as_translation()
    }

    /// The role of one whose work a subtitle or a note says that this is based on.
    fn antecedent(
        &self,
        heading: Field<'_>,
        name: &Name,
        material: Material,
        notes: &[&str],
    ) -> Option<Role> {
        let role = Role::from_code("ant")?;
        // The end of a surname may be declined.
        let surname = heading.peek('a')?.split(',').next()?;
        let (end, _) = surname
            .char_indices()
            .nth(4)
            .unwrap_or((surname.len(), ' '));
        let subtitle = self.record.first("245").and_then(|field| field.peek('b'));
        let texts = subtitle
            .iter()
            .chain(notes)
            .copied()
            .filter(|text| text.contains(&surname[..end]));
        let mention =
            Statement::new(texts.flat_map(super::contents::sentences), material).find(name)?;
        mention.roles.contains(&role).then_some(role)
    }

    /// Entries of which nothing tells the role.
    fn place_by_material(&mut self, entries: &[(Field<'a>, Slot)], credits: &Credits) {
        let is_unknown = |field: Field<'_>| {
            credits
                .title_page
                .find(&Name::of(field))
                .is_none_or(|it| !it.has_function)
        };
        let lacks_translator = self.is_marked_as_translation()
            && (credits.has_main_entry || self.record.has("130"))
            && entries.len() <= 2
            && !self.has_role("trl")
            && credits.title_page.surnames(translates).is_empty();
        let mut text = None;
        for &(field, agent) in entries {
            let (resource, relationship) = match credits.material {
                Material::Music | Material::Speech | Material::Film
                    if self.is_named_in(
                        agent,
                        &text.get_or_insert_with(|| self.searched_text()).imprint,
                    ) =>
                {
                    (MANIFESTATION, Relationship::AssociatedWith)
                }
                // Those whom a title or the contents name are more often composers.
                Material::Music | Material::Speech
                    if self.is_named_in(
                        agent,
                        &text.get_or_insert_with(|| self.searched_text()).contents,
                    ) || !is_unknown(field) =>
                {
                    (MANIFESTATION, Relationship::AssociatedWith)
                }
                Material::Music | Material::Speech => {
                    let is_author = credits
                        .title_page
                        .find(&Name::of(field))
                        .is_some_and(|it| it.clause == 0);
                    // A person on a disc of music is as often a composer, unless the record says more.
                    // A term that we do not know is more likely another function.
                    let is_likely = !field.has("e")
                        && (field.tag == "710" || credits.material == Material::Speech);
                    if credits.performers.is_empty() && !is_author && is_likely {
                        (EXPRESSION, Relationship::RealizedBy)
                    } else {
                        (EXPRESSION, Relationship::AssociatedWith)
                    }
                }
                Material::Film => (WORK, Relationship::AssociatedWith),
                // Those who follow the author on the title page of a translation, in words that are not known.
                Material::Text
                    if lacks_translator
                        && field.tag == "700"
                        && credits.title_page.find(&Name::of(field)).is_some_and(|it| {
                            !it.has_function && (it.clause > 0 || !credits.has_main_entry)
                        }) =>
                {
                    (EXPRESSION, Relationship::RealizedBy)
                }
                // The one or two persons that a translation adds to its author most often made it.
                Material::Text
                    if lacks_translator
                        && field.tag == "700"
                        && credits.title_page.find(&Name::of(field)).is_none() =>
                {
                    (EXPRESSION, Relationship::AssociatedWith)
                }
                // All that is known is that this publication names the agent.
                _ => (MANIFESTATION, Relationship::AssociatedWith),
            };
            self.link(resource, relationship, agent);
        }
    }

    fn searched_text(&self) -> SearchedText {
        let mut text = SearchedText::default();
        for field in self
            .record
            .all(["028", "260", "264", "245", "500", "505", "508"])
        {
            let (text, codes) = match field.tag {
                "028" | "260" | "264" => (&mut text.imprint, "b"),
                _ => (&mut text.contents, "abrt"),
            };
            for (_, value) in field.subfields().filter(|(code, _)| codes.contains(*code)) {
                if text.len() < MOST_SEARCHED {
                    text.extend([&title::words(value), " "]);
                }
            }
        }
        text
    }

    fn is_named_in(&self, agent: Slot, text: &str) -> bool {
        let name = self.first(agent, Attribute::Name).unwrap_or("");
        let name = name.split([',', '(']).next().unwrap_or(name);
        // An imprint seldom repeats the government or the body that its publisher is a part of.
        let unit = name
            .rsplit(". ")
            .next()
            .filter(|unit| unit.split(' ').count() > 2);
        text.contains(&title::words(unit.unwrap_or(name)))
    }

    pub(super) fn has_role(&self, code: &str) -> bool {
        let role = Role::from_code(code).map(Relation::Role);
        self.links.iter().any(|link| Some(link.1) == role)
    }
}

/// "Translated by Eva Lind" in a subtitle, an edition statement or a note.
fn credit_elsewhere<'a>(
    record: &'a Record,
    notes: &[&'a str],
    material: Material,
) -> Option<&'a str> {
    let subtitle = record.first("245").and_then(|field| field.peek('b'));
    let edition = record.first("250").into_iter().flat_map(Field::subfields);
    let mut transcribed = (subtitle.into_iter().flat_map(|it| it.split(" : ")))
        .chain(edition.map(|(_, text)| text))
        .map(|text| text.trim_end_matches([' ', ':', '/']));
    let mut sentences = notes.iter().copied().flat_map(super::contents::sentences);
    transcribed
        .find(|text| credits_realizer(text, super::titles::LEAD, material))
        .or_else(|| sentences.find(|text| credits_realizer(text, 0, material)))
}

/// The 500s, and the notes of a record in another format.
fn general_notes<'a>(record: &'a Record, beside: &'a Recast) -> Vec<&'a str> {
    use Attribute::{Note, NoteOnEdition, NoteOnRelationship, NoteOnResponsibility, NoteOnTitle};
    let mut notes = Vec::from_iter(record.all(["500"]).filter_map(|field| field.peek('a')));
    for (_, attribute, value) in &beside.statements {
        if matches!(
            attribute,
            Note | NoteOnEdition | NoteOnRelationship | NoteOnResponsibility | NoteOnTitle
        ) {
            notes.push(value);
        }
    }
    notes.truncate(MOST_NOTES);
    notes
}
