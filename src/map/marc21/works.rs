//! The work that a record is about, and the works that headings name.

use super::titles::{TitleStatement, without_article};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::punctuation::{element, parts};
use crate::map::{Evidence, Form, Given, Slot, Standing, Titles};
use crate::model::language::Language;
use crate::model::{Attribute, Kind, Relationship, title};
use crate::read::marc::Field;

/// The subfields of a uniform title that name the work.
const WORK_SUBFIELDS: &str = "atdgkmnpr";
/// Those that name an expression.
pub(super) const EXPRESSION_SUBFIELDS: &str = "flos";

impl<'a> Mapper<'a> {
    pub(super) fn own_work(&mut self, main_entry: Option<Slot>, statement: &TitleStatement) {
        let mut titles = Titles {
            creator: main_entry,
            form: self.form(statement),
            proper: statement.filed().into(),
            subtitle: statement.subtitle.as_str().into(),
            ..Titles::default()
        };
        titles.distinction = self.distinction(titles.form).into();
        let in_series = self
            .record
            .all(["440", "490", "810", "830"])
            .find_map(|field| Some((field.peek('a')?, field.peek('v')?)));
        let document = || {
            self.record
                .all(["027", "086", "088"])
                .find_map(|field| Some((field.tag, field.peek('a')?)))
        };
        titles.numbering = in_series
            .or_else(document)
            .map(|(series, number)| (series.into(), number.into()));
        let uniform = self.record.all(["130", "240"]).next().or_else(|| {
            self.record
                .all(["100", "110", "111"])
                .find_map(|field| field.split_at("t").1)
        });
        let uniform = uniform.or(self.record.first("243"));
        self.version(uniform);

        let (mut originals, individual) = (self.original_titles(), statement.individual_titles());
        let mut title = statement.title.clone();
        if let Some(field) = uniform.filter(|field| field.has("at") && !is_collective(*field)) {
            titles.creator.take_if(|_| field.tag == "130");
            titles.given = Some(self.uniform_title(WORK, field));
            // A heading with a language or version is that of the expression.
            self.authority_links(
                if field.has(EXPRESSION_SUBFIELDS) {
                    EXPRESSION
                } else {
                    WORK
                },
                field,
            );
            title.clear();
        } else {
            if let Some(field) = uniform {
                self.set(
                    WORK,
                    Attribute::VariantTitle,
                    &parts(field.values(WORK_SUBFIELDS)),
                );
            }
            if let [first, ..] = individual[..] {
                // FRBR 3.3: a collection with no title of its own is only its works.
                (title, titles.proper, titles.subtitle) = (first.into(), first.into(), "".into());
                titles.standing = Standing::Contained;
            }
            if originals.len() == individual.len().max(1) {
                let original = originals.remove(0);
                title = original.title.to_string();
                titles.given = Some(original);
            } else if !titles.subtitle.is_empty() {
                self.set(
                    WORK,
                    Attribute::Label,
                    &format!("{title} : {}", titles.subtitle),
                );
            }
        }
        self.set(WORK, Attribute::Title, &title);
        let has_analytics = self.has_analytics();
        if titles.given.as_ref().is_none_or(|given| !given.is_uniform) && !has_analytics {
            let rest = individual.iter().skip(1).map(|&title| (title, None));
            let originals = originals.into_iter().map(Some);
            match (individual.len(), originals.len()) {
                (0, _) => {
                    originals.for_each(|given| self.contained_work(main_entry, "", given, true))
                }
                (titles, given) if titles == given + 1 => {
                    rest.zip(originals).for_each(|((title, _), given)| {
                        self.contained_work(main_entry, title, given, false);
                    })
                }
                _ => rest.for_each(|(title, given)| {
                    self.contained_work(main_entry, title, given, false)
                }),
            }
        }
        if !titles.proper.is_empty() || titles.given.is_some() {
            self.drafts[WORK.index()].evidence = Evidence::Titles(Box::new(titles));
        }
    }

    /// What sets the record's expression apart from others in its language and form.
    fn version(&mut self, uniform: Option<Field<'_>>) {
        let derivation = self.derivation();
        if let Some(field) = uniform {
            self.set(
                EXPRESSION,
                Attribute::DistinguishingCharacteristic,
                &element(field.values("so")),
            );
            self.set(EXPRESSION, Attribute::Date, &element(field.values("f")));
            self.language_of_heading(EXPRESSION, field);
        }
        if matches!(
            derivation,
            Some(Relationship::RevisionOf | Relationship::AbridgementOf)
        ) {
            let edition = self
                .first(MANIFESTATION, Attribute::Edition)
                .unwrap_or("")
                .to_owned();
            self.set(
                EXPRESSION,
                Attribute::DistinguishingCharacteristic,
                &edition,
            );
        }
        if let Evidence::Realization(realization) = &mut self.drafts[EXPRESSION.index()].evidence {
            realization.derivation = derivation;
        }
    }

    /// $l, where the record has no code for the language.
    pub(super) fn language_of_heading(&mut self, expression: Slot, field: Field<'_>) {
        if self.first(expression, Attribute::Language).is_none() {
            for name in element(field.values("l")).split(" & ") {
                self.set(expression, Attribute::Language, Language::tag_of(name));
            }
        }
    }

    /// FRBR 3.2.1: a film, a graphic novel or a dramatization is a new work.
    fn form(&self, statement: &TitleStatement) -> Form {
        let (work, manifestation) = (
            &self.drafts[WORK.index()].entity,
            &self.drafts[MANIFESTATION.index()].entity,
        );
        let has = |text: &str, cues: &str| {
            let text = text.to_lowercase();
            cues.split('|').any(|cue| text.contains(cue))
        };
        let comics = "comic|graphic novel|bandes dessin|bande dessin|cómic|novela gráfica|tegneserie|tecknade serier|sarjakuv|komiks";
        let adapted = "adapted by|adaptation by|dramatized|dramatised|retold by|dramatisert|dramatiserad|nacherzählt";
        match (self.record.leader_at(6), self.record.leader_at(7)) {
            ('g', _) => Form::Film,
            (_, 's') => Form::Serial,
            ('c' | 'd' | 'j', _) => Form::Music,
            ('e' | 'f', _) => Form::Map,
            ('k' | 'r', _) => Form::Image,
            _ if work
                .values(Attribute::Form)
                .chain([&*statement.subtitle])
                .any(|form| has(form, comics)) =>
            {
                Form::Comic
            }
            _ if manifestation
                .values(Attribute::StatementOfResponsibility)
                .any(|text| has(text, adapted)) =>
            {
                Form::Adaptation
            }
            _ if manifestation.values(Attribute::Note).any(|note| {
                note.len() < 200 && has(note, "play based on|dramatization of|dramatisation of")
            }) =>
            {
                Form::Adaptation
            }
            _ => Form::Text,
        }
    }

    fn distinction(&self, form: Form) -> String {
        use Attribute::{
            BoundingBox, Coordinates, Key, MediumOfPerformance, MusicNumericDesignation,
        };
        let work = |attribute| self.first(WORK, attribute);
        match form {
            Form::Map => work(BoundingBox).or(work(Coordinates)).unwrap_or("").into(),
            Form::Music => {
                let medium = self.first(EXPRESSION, MediumOfPerformance);
                [medium, work(MusicNumericDesignation), work(Key)]
                    .into_iter()
                    .flatten()
                    .collect()
            }
            Form::Serial => self.fixed(7..11).unwrap_or("").into(),
            _ => String::new(),
        }
    }

    /// One of several works in the publication, known by its title there or its original title.
    fn contained_work(
        &mut self,
        creator: Option<Slot>,
        title: &str,
        given: Option<Given>,
        is_part: bool,
    ) {
        let name = given
            .as_ref()
            .map_or(title, |given| &given.title)
            .to_owned();
        let titles = Titles {
            creator,
            given,
            proper: title.into(),
            standing: Standing::Contained,
            ..Titles::default()
        };
        let work = self.add(Kind::Work, Evidence::Titles(Box::new(titles)));
        self.set(work, Attribute::Title, &name);
        if let Some(creator) = creator {
            self.link(work, Relationship::CreatedBy, creator);
        }
        if is_part {
            self.link(WORK, Relationship::HasPart, work);
        }
        let expression = self.embody(work, true);
        self.set(expression, Attribute::Title, title);
    }

    /// The work in a title heading, or in a name heading that has a title.
    pub(super) fn referred_work(&mut self, field: Field<'_>) -> Option<Slot> {
        let (name, title) = match field.tag.get(1..)? {
            "30" | "40" => (None, field),
            _ => {
                let (name, title) = field.split_at("t");
                (Some(name), title?)
            }
        };
        title.has("at").then_some(())?;
        let creator = name.and_then(|name| self.agent(name));
        let work = self.add(Kind::Work, Evidence::LOCAL);
        let given = self.uniform_title(work, title);
        let form = if title::film_qualifier(&given.title).is_some() {
            Form::Film
        } else {
            Form::Text
        };
        let titles = Titles {
            creator,
            form,
            given: Some(given),
            standing: Standing::Referred,
            ..Titles::default()
        };
        self.drafts[work.index()].evidence = Evidence::Titles(Box::new(titles));
        if !title.has(EXPRESSION_SUBFIELDS) {
            self.authority_links(work, title);
        }
        if let Some(creator) = creator {
            self.link(work, Relationship::CreatedBy, creator);
        }
        Some(work)
    }

    fn uniform_title(&mut self, work: Slot, field: Field<'_>) -> Given {
        let title = parts(field.values(WORK_SUBFIELDS));
        self.set(work, Attribute::Title, &title);
        if field.has("mr") {
            self.set(
                work,
                Attribute::MediumOfPerformance,
                &element(field.values("m")),
            );
            self.set(
                work,
                Attribute::MusicNumericDesignation,
                &element(field.values("n")),
            );
            self.set(work, Attribute::Key, &element(field.values("r")));
        } else {
            self.set(
                work,
                Attribute::NumericDesignation,
                &element(field.values("n")),
            );
        }
        self.label_in_other_script(work, field, "atnp");
        let nonfiling = match field.tag {
            "130" | "630" | "730" => field.indicator(1),
            "240" | "440" | "830" => field.indicator(2),
            _ => '0',
        };
        Given {
            title: without_article(&title, nonfiling).into(),
            source: "the uniform title",
            is_uniform: true,
        }
    }
}

/// Whether a uniform title names a kind of collection and not one work.
pub(super) fn is_collective(field: Field<'_>) -> bool {
    let is_selection = field.peek('k').is_some_and(title::is_collective);
    let title = field.peek('a').or(field.peek('t')).unwrap_or_default();
    field.tag == "243" || is_selection || title::is_collective(title) && !field.has("dnpr")
}
