//! Series entries, and added entries for other works.

use super::titles::TitleStatement;
use super::works::{EXPRESSION_SUBFIELDS, is_collective};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::punctuation::{element, joined};
use crate::map::{Evidence, Form, Slot, Standing, designator};
use crate::model::{Attribute, Kind, Relation, Relationship, Role, title};
use crate::read::marc::Field;

const ADDED: [&str; 4] = ["700", "710", "711", "730"];

impl Mapper<'_> {
    pub(super) fn added_entries(&mut self, creator: Option<Slot>, statement: &TitleStatement) {
        for field in self.record.all(["440", "800", "810", "811", "830"]) {
            let Some(series) = self.referred_work(field) else {
                continue;
            };
            self.link(WORK, Relationship::PartOf, series);
            if let Some(number) = field.first('v') {
                let title = self.first(series, Attribute::Title).unwrap_or_default();
                let numbering = format!("{title} ; {}", element([number]));
                self.set(MANIFESTATION, Attribute::SeriesNumbering, &numbering);
            }
        }
        for field in self
            .record
            .all(ADDED)
            .filter(|field| field.tag == "730" || field.has("t"))
        {
            self.added_entry(field, creator, statement);
        }
    }

    pub(super) fn has_analytics(&self) -> bool {
        self.record
            .all(ADDED)
            .any(|field| field.indicator(2) == '2' && (field.tag == "730" || field.has("t")))
    }

    fn added_entry(&mut self, field: Field<'_>, creator: Option<Slot>, statement: &TitleStatement) {
        let designated = field.values("i4").find_map(designator::find);
        if designated.is_some_and(designator::is_within_work) {
            let note = joined(field.values("iatnplsf"));
            return self.set(MANIFESTATION, Attribute::NoteOnRelationship, &note);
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
        let has_own_title = own_titles.iter().any(|own| Some(title::key(own)) == key);
        let is_uniform = own.given.as_ref().is_some_and(|given| given.is_uniform);
        let is_analytic = designated.map_or(field.indicator(2) == '2', |found| {
            found == Relationship::HasPart
        });

        let relationship = match designated {
            Some(found) if !is_analytic && found.targets(Kind::Work).contains(&Kind::Work) => found,
            _ if is_new_form && (has_own_title || !is_analytic) && field.has("t") => {
                Relationship::AdaptationOf
            }
            // The entry is for the record's own work. A collection that is named for one of its
            // stories is not that story, but nothing here tells the two apart.
            _ if has_own_title && is_by_creator => {
                self.drafts.truncate(mark.0);
                return self.links.truncate(mark.1);
            }
            _ if has_own_title && !is_analytic && other.creator.is_some() => {
                Relationship::DerivativeOf
            }
            _ if is_analytic => Relationship::HasPart,
            _ => Relationship::RelatedTo,
        };
        if relationship != Relationship::HasPart {
            return self.link(WORK, relationship, work);
        }
        // Where the record's own work is the first of several, the others are not parts of it.
        if !is_uniform && statement.individual_titles().is_empty() {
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

    /// Has the manifestation embody a further work, in the record's language and form.
    pub(super) fn embody(&mut self, work: Slot, shares_translator: bool) -> Slot {
        let mut draft = self.drafts[EXPRESSION.index()].clone();
        let languages = draft.entity.values(Attribute::Language).count();
        draft.entity.attributes.retain(|attribute, _| {
            attribute == Attribute::Form || attribute == Attribute::Language && languages == 1
        });
        draft.authority_numbers.clear();
        let translator = Role::from_code("trl").map(Relation::Role);
        let translators: Vec<_> = self
            .links
            .iter()
            .filter(|link| link.0 == EXPRESSION && Some(link.1) == translator)
            .copied()
            .collect();
        if let Evidence::Realization(realization) = &mut draft.evidence {
            realization.work = work;
            realization
                .derivation
                .take_if(|how| *how != Relationship::TranslationOf || !shares_translator);
            if !shares_translator {
                realization.translators.clear();
            }
        }
        let expression = Slot(self.drafts.len() as u32);
        self.drafts.push(draft);
        // With several translators, the record does not say who did which.
        if let ([(_, role, agent)], true) = (&translators[..], shares_translator) {
            self.link(expression, *role, *agent);
        }
        self.share_performers(expression);
        self.link(expression, Relationship::RealizationOf, work);
        self.link(MANIFESTATION, Relationship::EmbodimentOf, expression);
        expression
    }
}
