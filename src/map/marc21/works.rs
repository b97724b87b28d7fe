//! The work that a record is about, and the works that headings name.

use super::titles::{TitleStatement, without_article};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::punctuation::{element, parts};
use crate::map::{Evidence, Form, Given, Slot, Source, Standing, Titles};
use crate::model::language::Language;
use crate::model::title::{self, Class};
use crate::model::{Attribute, Kind, Relationship};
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
        self.number(&mut titles);
        if titles.form == Form::Text && self.record.has("100") {
            titles.retitlings = self.other_titles();
        }
        let mut names = self.record.all(["100", "110", "111"]);
        let uniform = self.record.all(["130", "240"]).next();
        let uniform = uniform.or_else(|| names.find_map(|field| field.split_at("t").1));
        let uniform = uniform.or(self.record.first("243"));
        self.version(uniform);
        let of_one_work = uniform.filter(|field| field.has("at") && !is_collective(*field));
        if let Some(field) = of_one_work.or(self.record.first("245")) {
            titles.part = part(field, titles.form).into();
        }
        if of_one_work.is_none() && titles.part.is_empty() {
            titles.part = statement.volume.as_str().into();
        }

        if titles.part.is_empty() {
            titles.volume_by_isbn = super::volumes::by_isbn(self.record);
        }

        let mut originals = self.original_titles();
        let individual = statement.individual_titles();
        // A uniform title names the first of them, or else all of them together.
        if let [first, ..] = individual[..]
            && (of_one_work.is_none() || self.analytics().count() + 1 == individual.len())
        {
            let expression = &mut self.drafts[EXPRESSION.index()].entity;
            expression
                .attributes
                .retain(|attribute, _| attribute != Attribute::Title);
            expression.push(Attribute::Title, first);
        }
        if let Some(field) = of_one_work {
            titles.creator.take_if(|_| field.tag == "130");
            titles.given = Some(self.uniform_title(WORK, field));
            titles.is_within_given = titles.form == Form::Text && self.names_part_of(field);
            // A heading with a language or version is that of the expression.
            let is_expression = field.has(EXPRESSION_SUBFIELDS);
            self.authority_links(if is_expression { EXPRESSION } else { WORK }, field);
        } else {
            if let Some(field) = uniform {
                self.set(
                    WORK,
                    Attribute::VariantTitle,
                    &parts(field.values(WORK_SUBFIELDS)),
                );
                self.whole_of_selection(field, main_entry);
                titles.is_compiled =
                    originals.is_empty() && field.peek('a').is_some_and(title::is_collective);
            }
            let mut title = statement.title.as_str();
            let selection = uniform.and_then(|field| selection_with_title(field, statement));
            if let Some(heading) = &selection {
                title = heading;
                titles.proper = heading.into();
                titles.part = parts(uniform.into_iter().flat_map(|it| it.values("k"))).into();
                titles.subtitle.clear();
            }
            if let [first, ..] = individual[..] {
                // FRBR 3.3: a collection with no title of its own is only its works.
                title = first;
                titles.proper = first.into();
                titles.subtitle.clear();
                titles.standing = Standing::Contained;
            }
            if originals.len() == individual.len().max(1) {
                let original = originals.remove(0);
                self.set(WORK, Attribute::Title, &original.title);
                titles.given = Some(original);
            } else if let Some(entry) = self.entry_for_first(&individual, main_entry) {
                titles.given = Some(self.uniform_title(WORK, entry));
            } else {
                if !titles.subtitle.is_empty() {
                    self.set(
                        WORK,
                        Attribute::Label,
                        &format!("{title} : {}", titles.subtitle),
                    );
                }
                self.set(WORK, Attribute::Title, title);
            }
            // Pieces from several languages were never one book.
            let mut sources = self.record.all(["041"]).flat_map(Field::subfields);
            titles.is_compiled |= titles.given.is_none() && sources.any(|it| it == ('h', "mul"));
            if !self.has_analytics() {
                self.further_works(main_entry, &individual, originals);
            }
        }
        if let Some(given) = titles
            .given
            .as_ref()
            .filter(|_| !of_one_work.is_some_and(|it| it.has("p")))
        {
            titles.volume = super::volumes::beyond(self.record, &given.title).map(Box::new);
        }
        if !titles.proper.is_empty() || titles.given.is_some() {
            self.drafts[WORK.index()].evidence = Evidence::Titles(Box::new(titles));
        }
    }

    /// Whether 245 goes on to a named part where the uniform title stops. A translation's part may
    /// have any name.
    fn names_part_of(&self, uniform: Field<'a>) -> bool {
        let Some(own) = self.record.first("245") else {
            return false;
        };
        let named = |field: Field<'a>| field.subfields().filter(|(code, _)| *code == 'p');
        let Some((_, last)) = named(own).last() else {
            return false;
        };
        let heading = title::words(&parts(uniform.values(WORK_SUBFIELDS)));
        named(own).count() > named(uniform).count()
            && !heading.contains(&title::key(last))
            && self.derivation() != Some(Relationship::TranslationOf)
    }

    /// The works after the first that the title statement or the original titles name.
    fn further_works(&mut self, creator: Option<Slot>, individual: &[&str], originals: Vec<Given>) {
        let Some((_, rest)) = individual.split_first() else {
            let is_omnibus = !originals.is_empty();
            for given in originals {
                self.contained_work(creator, "", Some(given), true);
            }
            // Each of its works has an original, and the omnibus has none.
            if let Evidence::Realization(own) = &mut self.drafts[EXPRESSION.index()].evidence {
                own.derivation.take_if(|_| is_omnibus);
            }
            return;
        };
        let are_paired = originals.len() == rest.len();
        let mut originals = originals.into_iter().filter(|_| are_paired);
        for title in rest {
            self.contained_work(creator, title, originals.next(), false);
        }
    }

    /// The title in the analytical entry for the first of several works, if each has one.
    fn entry_for_first(&self, individual: &[&str], main_entry: Option<Slot>) -> Option<Field<'a>> {
        let first = title::key(individual.first()?);
        let author = title::words(self.first(main_entry?, Attribute::Name)?);
        let mut count = 0;
        let mut by_author = Vec::new();
        for field in self
            .record
            .all(["700", "710"])
            .filter(|&field| self.is_analytic(field))
        {
            if let (name, Some(title)) = field.split_at("t") {
                count += 1;
                if name
                    .peek('a')
                    .is_some_and(|name| title::words(name) == author)
                {
                    by_author.push(title);
                }
            }
        }
        // Entries are made in the order of the titles, but a later title may show that these are not.
        let has_title = |entry: &Field<'_>, key: &str| {
            entry
                .peek('t')
                .is_some_and(|title| title::key(title) == key)
        };
        let is_later = |entry: &Field<'_>| {
            individual[1..]
                .iter()
                .any(|title| has_title(entry, &title::key(title)))
        };
        let is_named = by_author.iter().any(|entry| has_title(entry, &first));
        let entry = by_author.into_iter().find(|entry| !is_later(entry));
        entry.filter(|entry| count == individual.len() && !is_named && !is_collective(*entry))
    }

    /// "Leaves of grass. Selections" is part of "Leaves of grass".
    fn whole_of_selection(&mut self, field: Field<'_>, main_entry: Option<Slot>) {
        let Some(whole) = title_of_whole(field) else {
            return;
        };
        let creator = main_entry.filter(|_| field.tag != "130");
        let titles = Titles {
            creator,
            given: Some(Given {
                title: whole.as_str().into(),
                source: Source::UniformTitle,
                is_uniform: true,
            }),
            standing: Standing::Referred,
            ..Titles::default()
        };
        let work = self.add(Kind::Work, Evidence::Titles(Box::new(titles)));
        self.set(work, Attribute::Title, &whole);
        self.link(WORK, Relationship::PartOf, work);
        if let Some(creator) = creator {
            self.link(work, Relationship::CreatedBy, creator);
        }
    }

    fn number(&self, titles: &mut Titles) {
        let mut series = self.record.all(["440", "490", "49X", "810", "811", "830"]);
        let in_series = series.find_map(|field| Some((field.peek('a')?, field.peek('v')?)));
        // The issue or volume that has an article tells it from others of its title.
        let host = self.record.first("773");
        let in_series = in_series.or_else(|| {
            let host = host?;
            let set = host.peek('t').or(host.peek('w'))?;
            Some((set, host.peek('g').or(host.peek('q'))?))
        });
        let mut document = None;
        for field in self.record.all(["027", "086", "088"]) {
            if let Some(number) = field.peek('a') {
                document.get_or_insert((field.tag, number));
                titles.documents.extend([number, "\t"]);
            }
        }
        titles.is_in_series = in_series.is_some();
        titles.numbering = in_series
            .or(document)
            .map(|(series, number)| (series.into(), number.into()));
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
                .or_else(|| self.abridgement())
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
            let names = element(field.values("l"));
            let whole = Language::find(&names).map(|language| language.tag);
            let parts = names
                .split(['&', '-', ',', ' '])
                .filter(|name| name.len() > 3);
            let mut tags: Vec<&str> = parts
                .filter_map(Language::find)
                .map(|language| language.tag)
                .collect();
            if whole.is_some() || tags.len() < 2 {
                tags = names.split(" & ").map(Language::tag_of).collect();
            }
            for tag in tags {
                self.set(expression, Attribute::Language, tag);
            }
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
        // German records start a heading with its number, which is the work's and not the name's.
        let (numbers, name) = match name.map(|name| name.split_at("a")) {
            Some((before, Some(name))) if before.has("01") && !title.has("01") => {
                (before, Some(name))
            }
            _ => (title, name),
        };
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
            part: parts(title.values("p")).into(),
            ..Titles::default()
        };
        self.drafts[work.index()].evidence = Evidence::Titles(Box::new(titles));
        if !title.has(EXPRESSION_SUBFIELDS) {
            self.authority_links(work, numbers);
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
            source: Source::UniformTitle,
            is_uniform: true,
        }
    }
}

/// That of the one work that a collective uniform title selects from, if there is one.
fn title_of_whole(uniform: Field<'_>) -> Option<String> {
    let whole = parts(uniform.values("atnp"));
    (uniform.tag != "243" && !whole.is_empty() && !title::is_collective(&whole)).then_some(whole)
}

/// "Carmen. Selections", where the publication has the very title of the whole.
fn selection_with_title(uniform: Field<'_>, statement: &TitleStatement) -> Option<String> {
    let whole = title_of_whole(uniform)?;
    (uniform.has("k") && title::key(&whole) == title::key(statement.filed()))
        .then(|| parts(uniform.values(WORK_SUBFIELDS)))
}

/// In music, $n numbers the work itself.
fn part(field: Field<'_>, form: Form) -> String {
    let codes = if form == Form::Music { "p" } else { "np" };
    parts(field.values(codes))
}

/// Whether a uniform title names a kind of collection and not one work.
pub(super) fn is_collective(field: Field<'_>) -> bool {
    let names_selection =
        |form: &str| title::is_collective(form) || Class::Selection.has(&title::words(form));
    let is_selection = field.peek('k').is_some_and(names_selection);
    let title = field.peek('a').or(field.peek('t')).unwrap_or_default();
    field.tag == "243" || is_selection || title::is_collective(title) && !field.has("dnpr")
}
