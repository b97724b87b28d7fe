//! What is shown of one entity.

mod lists;

use serde::Serialize;

use super::editions::{EDITIONS, Edition, Expression, expressions};
use super::facts::{Fact, Value, facts};
use super::isbd::{self, Level};
use super::topics::Topics;
use super::{Link, List, Locale, Period, Resource, Source};
use crate::{Attribute as A, Kind, Relationship as R, Result};

/// How many entities of a list a page shows. The rest have pages of their own.
pub(crate) const SHOWN: usize = 20;

#[derive(Default, Serialize)]
pub(crate) struct Page {
    pub iri: String,
    pub label: String,
    pub kind: &'static str,
    /// From the work down to what this entity belongs to.
    pub ancestors: Vec<Link>,
    pub creators: Vec<Link>,
    /// A work's own date, if the records give one.
    pub date: String,
    /// Or a biography, a history or a scope note.
    pub summary: Option<String>,
    /// Those of its work.
    #[serde(flatten)]
    pub topics: Topics,
    pub is_class_number: bool,
    /// A manifestation itself.
    pub edition: Option<Edition>,
    pub isbd: String,
    pub facts: Vec<Fact>,
    pub expressions: Vec<Expression>,
    pub addresses: Vec<Value>,
    pub restrictions: Vec<String>,
    pub copies: Vec<Copy>,
    pub headings: Vec<Heading>,
    pub lists: Vec<List>,
    pub timeline: Vec<Period>,
}

#[derive(Serialize)]
pub(crate) struct Copy {
    pub iri: String,
    pub location: String,
    pub identifier: String,
    pub note: String,
}

/// A controlled access point, with what justifies it.
#[derive(Serialize)]
pub(crate) struct Heading {
    pub iri: String,
    pub label: String,
    pub usage: String,
    pub rules: Vec<Link>,
    pub agencies: Vec<Link>,
    pub sources: Vec<String>,
}

impl Page {
    pub fn of(source: &dyn Source, entity: &Resource, locale: &Locale) -> Result<Self> {
        let kind = entity.kind();
        let mut page = Self {
            iri: entity.iri.clone(),
            label: entity.label().into(),
            kind: kind.map_or("", Kind::key),
            is_class_number: entity.is_class_number(),
            facts: facts(entity, locale),
            headings: headings(source, entity)?,
            ..Self::default()
        };
        let ancestors = ancestors(source, entity)?;
        let iris: Vec<&str> = ancestors.iter().map(|above| &*above.iri).collect();
        page.ancestors = source.links(&iris)?;
        let work = ancestors.first().unwrap_or(entity);
        if work.kind() == Some(Kind::Work) {
            page.creators = source.links(&work.targets(R::CreatedBy))?;
        }
        match kind {
            Some(Kind::Work) => page.add_work(source, entity, locale)?,
            Some(Kind::Expression) => {
                page.expressions = expressions(source, work, std::slice::from_ref(entity), locale)?;
                page.summary = longest(entity.values(A::Summary));
            }
            Some(Kind::Manifestation) => {
                page.add_access(source, entity)?;
                page.name_identifiers(source, entity)?;
                // What a collection's first work is about is not what the collection is.
                if let ([_], Some(expression)) =
                    (&entity.targets(R::EmbodimentOf)[..], ancestors.last())
                {
                    page.topics = Topics::of(source, work)?;
                    let summary = page.topics.typical(&expression.values(A::Summary));
                    page.summary = summary.map(String::from);
                }
            }
            _ => {
                let notes = [A::Biography, A::History, A::ScopeNote].map(|it| entity.values(it));
                page.summary = longest(notes.concat());
            }
        }
        page.add_lists(source, entity, locale)?;
        Ok(page)
    }

    fn add_work(&mut self, source: &dyn Source, work: &Resource, locale: &Locale) -> Result<()> {
        let mut iris = work.targets(R::RealizedThrough);
        iris.truncate(EDITIONS);
        self.expressions = expressions(source, work, &source.resources(&iris)?, locale)?;
        self.date = work.first(A::Date).into();
        self.topics = Topics::of(source, work)?;
        // A summary's language is not recorded, but is most often that of the edition. One of a
        // text is about the work, where one of a recording may be about the reading.
        let summed_up = self
            .expressions
            .iter()
            .filter(|it| !it.summaries.is_empty());
        let best = summed_up
            .clone()
            .min_by_key(|it| (it.tags != [locale.tag()], it.form != "text"));
        let alike = summed_up
            .filter(|it| best.is_some_and(|best| (&it.tags, &it.form) == (&best.tags, &best.form)));
        let summaries = alike.flat_map(|it| &it.summaries).map(String::as_str);
        let summaries: Vec<&str> = summaries.take(SHOWN).collect();
        self.summary = self.topics.typical(&summaries).map(String::from);

        Ok(())
    }

    /// The heading that a description is entered under.
    pub fn heading(&self, manifestation: &Resource) -> &str {
        let statement = manifestation.first(A::StatementOfResponsibility);
        let place = |creator: &&Link| {
            statement
                .find(creator.label.split(',').next().unwrap_or(""))
                .unwrap_or(usize::MAX)
        };
        self.creators
            .iter()
            .min_by_key(place)
            .map_or("", |creator| &creator.label)
    }

    /// Puts its kind, such as "LCCN", before each number that has one.
    fn name_identifiers(&mut self, source: &dyn Source, manifestation: &Resource) -> Result<()> {
        for identifier in source.resources(&manifestation.targets(R::Assigned))? {
            let kind = identifier.first(A::IdentifierType);
            for value in self.facts.iter_mut().flat_map(|fact| &mut fact.values) {
                if value.name == identifier.label() && !kind.is_empty() {
                    value.name = format!("{kind} {}", value.name);
                }
            }
        }
        Ok(())
    }

    fn add_access(&mut self, source: &dyn Source, manifestation: &Resource) -> Result<()> {
        self.isbd = isbd::describe(manifestation, self.heading(manifestation), Level::National);
        self.addresses = manifestation
            .values(A::AccessAddress)
            .into_iter()
            .map(Value::of)
            .collect();
        Value::distinguish(&mut self.addresses);
        self.edition = Some(Edition::of(manifestation));
        self.restrictions = manifestation
            .values(A::AccessRestrictions)
            .into_iter()
            .map(String::from)
            .collect();
        let items: Vec<&str> = manifestation
            .targets(R::ExemplifiedBy)
            .into_iter()
            .take(EDITIONS)
            .collect();
        let copy = |item: Resource| Copy {
            location: item.values(A::Location).join(", "),
            identifier: item.values(A::Identifier).join(", "),
            note: [
                item.values(A::AccessRestrictions),
                item.values(A::NoteOnCopy),
            ]
            .concat()
            .join(" "),
            iri: item.iri,
        };
        self.copies = source.resources(&items)?.into_iter().map(copy).collect();
        Ok(())
    }
}

fn longest<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<String> {
    texts
        .into_iter()
        .max_by_key(|it| it.len())
        .map(String::from)
}

/// The work, expression and manifestation that are above an entity.
fn ancestors(source: &dyn Source, entity: &Resource) -> Result<Vec<Resource>> {
    let mut ancestors: Vec<Resource> = Vec::new();
    for relationship in [R::ExemplarOf, R::EmbodimentOf, R::RealizationOf] {
        let targets = ancestors.first().unwrap_or(entity).targets(relationship);
        let mut above = source.resources(&targets[..targets.len().min(EDITIONS)])?;
        // The expression that has the manifestation's own title stands for a collection.
        above.sort_by_key(|above| above.first(A::Title) != entity.first(A::Title));
        ancestors.splice(..0, above.into_iter().take(1));
    }
    Ok(ancestors)
}

fn headings(source: &dyn Source, entity: &Resource) -> Result<Vec<Heading>> {
    let based_on = R::BasedOn
        .iri(Kind::ControlledAccessPoint, Kind::Name)
        .unwrap_or_default();
    let mut points = Vec::new();
    for name in entity.targets(R::Appellation).into_iter().take(EDITIONS) {
        points.extend(source.referrers(based_on, name, 0..SHOWN)?.0);
    }
    let heading = |point: Resource| {
        Ok(Heading {
            label: point.label().into(),
            usage: point.first(A::DesignatedUsage).into(),
            rules: source.links(&point.targets(R::GovernedBy))?,
            agencies: source.links(&point.targets(R::CreatedBy))?,
            sources: point
                .values(A::Source)
                .into_iter()
                .map(String::from)
                .collect(),
            iri: point.iri,
        })
    };
    let points = source.resources(&points.iter().map(|point| &*point.iri).collect::<Vec<_>>())?;
    let mut headings = points
        .into_iter()
        .map(heading)
        .collect::<Result<Vec<_>>>()?;
    headings.sort_by_key(|heading| (!heading.usage.starts_with("authori"), heading.label.clone()));
    headings.dedup_by(|a, b| a.iri == b.iri);
    Ok(headings)
}
