//! What sort of material each work, expression, manifestation and item is.

use hashbrown::HashMap;

use super::instances;
use super::table::Step;
use crate::graph::{Graph, Id};
use crate::model::{Attribute, Kind, Relationship, Role, rda};

/// A set of the sorts in [`NAMES`], one bit each.
#[derive(Clone, Copy, Default)]
pub(super) struct Material(u16);

const NAMES: [&str; 16] = [
    "words",
    "map",
    "music",
    "score",
    "image",
    "recording",
    "sound",
    "translation",
    "serial",
    "tangible",
    "online",
    "microform",
    "film",
    "computer-carrier",
    "hand-press",
    "print",
];

/// A word in the term of an RDA content or carrier type, and the sorts that it shows.
const CUES: &[(&str, &[&str])] = &[
    ("text", &["words"]),
    ("spoken", &["words", "recording"]),
    ("cartographic", &["map"]),
    ("notated music", &["music", "score"]),
    ("performed music", &["music", "recording"]),
    ("sounds", &["recording"]),
    ("moving image", &["recording", "image"]),
    ("still image", &["image"]),
    ("audio", &["sound"]),
    ("online", &["online"]),
    ("microf", &["microform"]),
    ("microopaque", &["microform"]),
    ("computer disc", &["computer-carrier"]),
    ("computer tape", &["computer-carrier"]),
    ("volume", &["print"]),
];

impl Material {
    pub fn from_name(name: &str) -> Option<Self> {
        NAMES
            .iter()
            .position(|known| *known == name)
            .map(|bit| Self(1 << bit))
    }

    fn add(&mut self, name: &str) {
        self.0 |= Self::from_name(name).unwrap_or_default().0;
    }

    fn is(self, name: &str) -> bool {
        self.0 & Self::from_name(name).unwrap_or_default().0 != 0
    }

    fn add_type(&mut self, term: &str) {
        for (_, names) in CUES.iter().filter(|(cue, _)| term.contains(cue)) {
            names.iter().for_each(|name| self.add(name));
        }
        if term.starts_with("film ") {
            self.add("film");
        }
    }
}

pub(super) struct Materials(HashMap<Id, Material>);

impl Materials {
    pub fn of(graph: &Graph) -> Self {
        let attribute = |attribute, kind| {
            Step::attribute(attribute, kind)
                .unwrap_or_default()
                .on(graph)
        };
        let link = |relationship, kind| Step::relationship(relationship, kind).on(graph);
        let content = attribute(Attribute::ContentType, Kind::Expression);
        let [carrier, issuance, issued] = [
            Attribute::CarrierType,
            Attribute::ModeOfIssuance,
            Attribute::Issued,
        ]
        .map(|key| attribute(key, Kind::Manifestation));
        let expressions = link(Relationship::EmbodimentOf, Kind::Manifestation);
        let items = link(Relationship::ExemplifiedBy, Kind::Manifestation);
        let works = link(Relationship::RealizationOf, Kind::Expression);
        let translator = Role::from_code("trl").and_then(|role| graph.iri(&role.iri()));
        let text = |id| graph.term(id).text().unwrap_or_default();

        let mut materials: HashMap<Id, Material> = HashMap::new();
        for manifestation in instances(graph, Kind::Manifestation) {
            let mut own = Material::default();
            carrier
                .from(manifestation)
                .filter_map(|id| rda::term(&text(id)))
                .for_each(|term| own.add_type(term));
            let is_old = issued
                .from(manifestation)
                .any(|year| text(year).parse().is_ok_and(|year: u16| year <= 1800));
            for (name, holds) in [
                (
                    "serial",
                    issuance
                        .from(manifestation)
                        .any(|mode| text(mode).ends_with("/serl")),
                ),
                ("tangible", !own.is("online") && !own.is("microform")),
                ("hand-press", is_old && (own.0 == 0 || own.is("print"))),
            ] {
                if holds {
                    own.add(name);
                }
            }
            for expression in expressions.from(manifestation) {
                let mut sorts = own;
                content
                    .from(expression)
                    .filter_map(|id| rda::term(&text(id)))
                    .for_each(|term| sorts.add_type(term));
                if translator.is_some_and(|role| graph.objects(expression, role).len() > 0) {
                    sorts.add("translation");
                }
                let chain = [manifestation, expression]
                    .into_iter()
                    .chain(works.from(expression))
                    .chain(items.from(manifestation));
                chain.for_each(|entity| materials.entry(entity).or_default().0 |= sorts.0);
            }
        }
        Self(materials)
    }

    pub fn includes(&self, entity: Id, material: Material) -> bool {
        self.0
            .get(&entity)
            .is_some_and(|known| known.0 & material.0 != 0)
    }
}
