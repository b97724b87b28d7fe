//! The translators and performers by whom one expression is told from another.

use compact_str::CompactString;

use super::credits::Credits;
use super::responsibility::{Material, Mention};
use super::{EXPRESSION, Mapper};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relation, Relationship, Role, title};
use crate::read::marc::Field;

/// With more performers than a soloist, an ensemble and a conductor, a record seldom means that all
/// take part in every work.
const ENSEMBLE: usize = 3;

/// So many are enough to tell one recording from another.
const MOST_PERFORMERS: usize = 20;

/// Those who realized the record's expression, as far as they realized the works in it too.
#[derive(Default)]
pub(super) struct SharedRealizers {
    /// With several translators, the record does not say who did which.
    pub translator: Option<(Relation, Slot)>,
    pub performers: Vec<(Relation, Slot)>,
    /// Those of the performers who cannot be linked, since it is not known who performs which work.
    pub surnames: CompactString,
}

impl Mapper<'_> {
    /// Translators, arrangers and performers tell expressions apart even where they have no added entry.
    pub(super) fn name_realizers(&mut self, credits: &Credits) {
        let mut surnames = Vec::new();
        for code in ["trl", "abr", "arr"] {
            // A book is "arranged" in another sense.
            if !self.has_role(code) && (code != "arr" || credits.material == Material::Score) {
                let has_role = |it: &Mention| it.roles.iter().any(|role| role.code() == code);
                surnames.extend(credits.title_page.surnames(has_role));
            }
        }
        let lacks_realizer = self.lacks_realizer(credits);
        let unplaced = self.surnames_without_role();
        // An orchestra with no role is taken to perform, and so may the person beside it.
        let is_guessed = |it: &(Relation, Slot)| it.0 == Relationship::RealizedBy.into();
        if lacks_realizer
            || credits.material.is_recording() && self.performers().iter().all(is_guessed)
        {
            surnames.extend(unplaced.iter().filter_map(|name| name.rsplit(' ').next()));
        }
        if credits.material.is_recording() && self.performers().is_empty() {
            surnames.extend(
                credits
                    .performers
                    .surnames(|it| !it.has_function || !it.roles.is_empty()),
            );
            surnames.extend(
                credits
                    .title_page
                    .surnames(|it| it.roles.iter().any(|&role| role.is_performing())),
            );
        }
        if surnames.is_empty() && lacks_realizer {
            // Words that are not known, or none, may stand with the name that tells it apart.
            let is_music = credits.material == Material::Music;
            surnames =
                (credits.title_page).surnames(|it| !it.has_function && (is_music || it.clause > 0));
            let main_entry = self.record.first("100").and_then(|field| field.peek('a'));
            let main_entry = title::words(main_entry.unwrap_or(""));
            surnames.retain(|surname| main_entry.split(' ').all(|word| word != *surname));
        }
        surnames.sort_unstable();
        surnames.dedup();
        if let Evidence::Realization(realization) = &mut self.drafts[EXPRESSION.index()].evidence {
            realization.translators = surnames.join(" ").into();
        }
    }

    /// Of the agents that are linked from the expression for want of a role.
    fn surnames_without_role(&self) -> Vec<String> {
        let mut surnames = Vec::new();
        for &(from, relation, agent) in &self.links {
            if from == EXPRESSION
                && relation == Relationship::AssociatedWith.into()
                && surnames.len() < MOST_PERFORMERS
            {
                let name = self.first(agent, Attribute::Name).unwrap_or("");
                surnames.push(title::words(name.split(',').next().unwrap_or(name)));
            }
        }
        surnames
    }

    /// Whether it is a translation or a recording, and no entry says whose.
    fn lacks_realizer(&self, credits: &Credits) -> bool {
        let is_translation = credits.material == Material::Text && self.is_marked_as_translation();
        (is_translation && !self.has_role("trl") || credits.material.is_recording())
            && self.performers().is_empty()
    }

    fn performers(&self) -> Vec<(Relation, Slot)> {
        let mut performers = Vec::new();

        for &(from, relation, agent) in &self.links {
            let is_performer = match relation {
                Relation::Role(role) => role.is_performing(),
                Relation::Relationship(relationship) => relationship == Relationship::RealizedBy,
            };
            if from == EXPRESSION && is_performer {
                performers.push((relation, agent));
            }
        }
        performers
    }

    /// FRBR 3.2.2: each translation or performance of a contained work is an expression of its own.
    pub(super) fn shared_realizers(&self) -> SharedRealizers {
        let mut shared = SharedRealizers::default();
        let is_translator =
            |relation| matches!(relation, Relation::Role(role) if role.code() == "trl");
        let mut translators = self
            .links
            .iter()
            .filter(|link| link.0 == EXPRESSION && is_translator(link.1));
        if let (Some(&(_, role, agent)), None) = (translators.next(), translators.next()) {
            shared.translator = Some((role, agent));
        }
        if !Material::of(self.record.leader_at(6)).is_recording() {
            return shared;
        }
        let performers = self.performers();
        let mut agents: Vec<Slot> = performers.iter().map(|(_, agent)| *agent).collect();
        agents.dedup();
        let bodies = agents
            .iter()
            .filter(|&&agent| self.kind(agent) == Kind::CorporateBody)
            .count();
        let conductor = Role::from_code("cnd").map(Relation::Role);
        let conductors = performers
            .iter()
            .filter(|(role, _)| Some(*role) == conductor)
            .count();
        // "Philharmonia Orchestra (1st work)"
        let is_divided = self
            .record
            .all(["511"])
            .flat_map(Field::subfields)
            .any(|(_, note)| {
                note.contains(|c: char| c.is_ascii_digit()) || note.matches(';').count() >= ENSEMBLE
            });
        let is_one_ensemble =
            bodies <= 1 && conductors <= 1 && agents.len().saturating_sub(bodies + conductors) <= 1;
        if is_one_ensemble && !is_divided {
            shared.performers = performers;
            return shared;
        }
        for agent in agents.into_iter().take(MOST_PERFORMERS) {
            let name = self.first(agent, Attribute::Name).unwrap_or("");
            let name = title::words(name.split(',').next().unwrap_or(name));
            shared.surnames.extend([&*name, " "]);
        }
        shared
    }
}

pub(super) fn translates(mention: &Mention) -> bool {
    mention.roles.iter().any(|role| role.code() == "trl")
}
