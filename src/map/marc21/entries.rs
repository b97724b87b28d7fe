//! Added entries for other works.

use super::titles::TitleStatement;
use super::works::{EXPRESSION_SUBFIELDS, is_collective};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::punctuation::{element, joined, parts};
use crate::map::{Draft, Evidence, Form, Given, Slot, Source, Standing, Titles, designator, words};
use crate::model::title::{self, Class};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

const ADDED: [&str; 4] = ["700", "710", "711", "730"];

impl Mapper<'_> {
    pub(super) fn added_entries(&mut self, creator: Option<Slot>, statement: &TitleStatement) {
        let is_named_for_part = self.is_named_for_part(statement);
        let lists_own_title = self.is_in_contents(statement.filed());
        if let Evidence::Titles(titles) = &mut self.drafts[WORK.index()].evidence {
            titles.is_aggregate |= is_named_for_part;
            titles.lists_own_title = lists_own_title;
        }
        for field in self.record.all(ADDED) {
            if field.tag == "730" || field.has("t") {
                self.added_entry(field, creator, statement, is_named_for_part);
            }
        }
    }

    /// FRBR 3.3: an analytical entry with the record's own title, beside others, shows a collection
    /// that is named for one of its works.
    fn is_named_for_part(&self, statement: &TitleStatement) -> bool {
        let mut titles = Vec::new();
        for field in self
            .record
            .all(ADDED)
            .filter(|&field| self.is_analytic(field))
        {
            if let Some(title) = if field.tag == "730" {
                Some(field)
            } else {
                field.split_at("t").1
            } {
                titles.push(title::key(&parts(title.values("atnp"))));
            }
        }
        for field in self.record.all(["740"]).filter(|it| it.indicator(2) == '2') {
            titles.push(title::key(&parts(field.values("anp"))));
        }
        titles.extend(
            self.record
                .all(["774"])
                .filter_map(|it| it.peek('t'))
                .map(title::key),
        );
        titles.sort_unstable();
        titles.dedup();
        titles.len() > 1
            && statement.individual_titles().is_empty()
            && self.further.is_empty()
            && self.record.all(["130", "240"]).all(is_collective)
            && titles.contains(&title::key(statement.filed()))
    }

    /// RDA 6.2.2.7: a manuscript with no title is named by its library and shelfmark.
    pub(super) fn manuscript(&mut self, field: Field<'_>) -> Slot {
        let title = parts(field.values("abkn"));
        let given = Given {
            title: title.as_str().into(),
            source: Source::Manuscript,
            is_uniform: true,
        };
        let titles = Titles {
            given: Some(given),
            standing: Standing::Referred,
            ..Titles::default()
        };
        let work = self.add(Kind::Work, Evidence::Titles(Box::new(titles)));
        self.set(work, Attribute::Title, &title);
        self.authority_links(work, field);
        work
    }

    pub(super) fn has_analytics(&self) -> bool {
        self.analytics().next().is_some()
    }

    pub(super) fn analytics(&self) -> impl Iterator<Item = Field<'_>> {
        let entries = self.record.all(ADDED);
        entries.filter(|&field| (field.tag == "730" || field.has("t")) && self.is_analytic(field))
    }

    /// Many records leave out the indicator, and show by their contents note that they have the work.
    pub(super) fn is_analytic(&self, entry: Field<'_>) -> bool {
        let is_listed = |title| !entry.has("i") && self.is_in_contents(title);
        entry.indicator(2) == '2' || entry.peek('t').is_some_and(is_listed)
    }

    fn added_entry(
        &mut self,
        field: Field<'_>,
        creator: Option<Slot>,
        statement: &TitleStatement,
        is_named_for_part: bool,
    ) {
        let designated = field.values("i4").find_map(designator::find);
        if designated.is_some_and(designator::is_within_work) {
            let note = joined(field.values("iatnplsf"));
            return self.set(MANIFESTATION, Attribute::NoteOnRelationship, &note);
        }
        // "Songs", with no composer, is no work.
        let is_music = "cdj".contains(self.record.leader_at(6));
        if field.tag == "730" && !field.has("dnr") {
            let heading = parts(field.values("amkp"));
            if names_collection(&heading) || is_music && names_choice_of_pieces(&heading) {
                let title = parts(field.values("akmps"));
                return self.set(MANIFESTATION, Attribute::VariantTitle, &title);
            }
        }
        let mark = (self.drafts.len(), self.links.len());
        let Some(work) = self.referred_work(field) else {
            return;
        };
        let (Some(own), Some(other)) = (
            self.drafts[WORK.index()].titles(),
            self.drafts[work.index()].titles(),
        ) else {
            return self.link(WORK, Relationship::RelatedTo, work);
        };
        let name = |agent: Option<Slot>| agent.and_then(|agent| self.first(agent, Attribute::Name));
        let is_by_creator = name(other.creator) == name(creator);
        let is_new_form = matches!(own.form, Form::Film | Form::Comic | Form::Adaptation)
            && other.form != own.form;
        let key = other.given.as_ref().map(|given| title::key(&given.title));
        let own_titles = [
            own.given.as_ref().map_or("", |given| &given.title),
            &own.proper,
        ];
        // The heading of a film adds "(Motion picture)" to what its title frame has.
        let unqualified = other
            .given
            .as_ref()
            .filter(|_| own.form == Form::Film)
            .and_then(|given| {
                Some(title::key(
                    &given.title[..title::film_qualifier(&given.title)?],
                ))
            });
        let has_own_title = own_titles.iter().any(|own| {
            let own = Some(title::key(own));
            own == key || own == unqualified
        });
        let is_uniform = own.given.as_ref().is_some_and(|given| given.is_uniform);
        let is_analytic = designated.map_or(self.is_analytic(field), |found| {
            found == Relationship::HasPart
        });

        let relationship = match designated {
            Some(found) if !is_analytic && found.targets(Kind::Work).contains(&Kind::Work) => found,
            _ if is_new_form && (has_own_title || !is_analytic) && field.has("t") => {
                Relationship::AdaptationOf
            }
            _ if is_analytic && is_named_for_part => Relationship::HasPart,
            // The entry is for the record's own work.
            _ if has_own_title && (is_by_creator || other.creator.is_none() && !is_analytic) => {
                self.drafts.truncate(mark.0);
                return self.links.truncate(mark.1);
            }
            // Two states each have a "Constitution".
            _ if has_own_title && !is_analytic && field.tag == "700" => Relationship::DerivativeOf,
            _ if is_analytic => Relationship::HasPart,
            _ => Relationship::RelatedTo,
        };
        if relationship != Relationship::HasPart {
            return self.link(WORK, relationship, work);
        }
        // Where the record's own work is the first of several, the others are not parts of it.
        let is_first_of_several = !statement.individual_titles().is_empty()
            || !self.further.is_empty()
            || key.is_some_and(|key| self.is_second_title(&key, statement));
        if !is_uniform && !is_first_of_several {
            self.link(WORK, relationship, work);
        }
        let title = field.split_at("t").1.unwrap_or(field);
        if !is_collective(title) {
            if let Evidence::Titles(titles) = &mut self.drafts[work.index()].evidence {
                titles.standing = Standing::Contained;
            }
            let expression = self.embody(work, is_by_creator);
            self.language_of_heading(expression, title);
            if title.has(EXPRESSION_SUBFIELDS) {
                self.set(
                    expression,
                    Attribute::DistinguishingCharacteristic,
                    &element(title.values("so")),
                );
                self.authority_links(expression, title);
            }
        }
    }

    /// Whether 245 is such as "Candide. $b Rasselas / by Samuel Johnson", with this work in $b.
    fn is_second_title(&self, key: &str, statement: &TitleStatement) -> bool {
        let first = self.record.first("245").and_then(|field| field.peek('a'));
        first.is_some_and(|title| title.ends_with('.'))
            && !key.is_empty()
            && title::key(&statement.subtitle).starts_with(key)
    }

    /// Has the manifestation embody a further work, in the record's language and form.
    pub(super) fn embody(&mut self, work: Slot, shares_translator: bool) -> Slot {
        let own = &self.drafts[EXPRESSION.index()];
        let mut draft = Draft::new(Kind::Expression, own.evidence.clone());
        let has_one_language = own.entity.values(Attribute::Language).count() == 1;
        for (attribute, value) in own.entity.attributes.iter() {
            // What is printed on a map beside it is as often a text.
            if attribute == Attribute::Form
                && (shares_translator || !value.starts_with("cartographic"))
                || attribute == Attribute::Language && has_one_language
            {
                draft.entity.push_normalized(attribute, value);
            }
        }
        if let Evidence::Realization(realization) = &mut draft.evidence {
            realization.work = work;
            realization
                .derivation
                .take_if(|how| *how != Relationship::TranslationOf || !shares_translator);
            // A recording's names are its performers, whoever composed each work.
            if !shares_translator && !"ij".contains(self.record.leader_at(6)) {
                realization.translators.clear();
            }
            let names = [self.shared.surnames.as_str(), &realization.translators].concat();
            realization.translators = names.trim_end().into();
        }
        let expression = Slot(self.drafts.len() as u32);
        self.drafts.push(draft);
        let translator = self.shared.translator.filter(|_| shares_translator);
        for &(relation, agent) in translator.iter().chain(&self.shared.performers) {
            self.links.push((expression, relation, agent));
        }
        self.link(expression, Relationship::RealizationOf, work);
        self.link(MANIFESTATION, Relationship::EmbodimentOf, expression);
        expression
    }
}

/// "Songs" or "Works. Selections", even with no subfield between the two.
fn names_collection(heading: &str) -> bool {
    let (kind, rest) = heading.split_once(". ").unwrap_or((heading, ""));
    title::is_collective(kind) && (rest.is_empty() || Class::Selection.has(&title::words(rest)))
}

/// "Concertos, organ. Selections" or "Organ music. Selections"
fn names_choice_of_pieces(heading: &str) -> bool {
    let (form, last) = heading
        .trim_end_matches('.')
        .rsplit_once(". ")
        .unwrap_or_default();
    (form.contains(", ") || words::occurs("music", form))
        && Class::Selection.has(&title::words(last))
}

/// Whether a heading that starts with a body goes on to name one of its manuscripts.
pub(super) fn is_manuscript(field: Field<'_>) -> bool {
    let (_, Some(form)) = field.split_at("k") else {
        return false;
    };
    // In any language, only a manuscript has a form and a number with no title or date.
    let has_shelfmark = form.has("n") && !form.has("df");
    let says_so = |word| words::occurs("manuscript", word);
    field.tag.ends_with("10")
        && !field.has("t")
        && (has_shelfmark || form.peek('k').is_some_and(says_so))
}
