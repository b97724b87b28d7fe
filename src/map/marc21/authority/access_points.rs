//! FRAD's names and controlled access points, with the rules and agencies behind them.

use compact_str::format_compact;

use super::decoded;
use crate::map::marc21::Mapper;
use crate::map::punctuation::{element, name};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

/// 008/10, for a record that has no 040 $e.
const RULES: &[(&str, &str)] = &[("b", "aacr"), ("c", "aacr2"), ("d", "aacr2")];
/// 008/33.
const STATUSES: &[(&str, &str)] = &[
    ("a", "fully established"),
    ("b", "memorandum"),
    ("c", "provisional"),
    ("d", "preliminary"),
];

/// A heading as FRAD divides it.
pub(super) struct Parts {
    name: String,
    base: String,
    addition: String,
}

impl Mapper<'_> {
    pub(super) fn access_point_parts(&self, entity: Slot, field: Field<'_>) -> Parts {
        let kind = self.kind(entity);
        let own = self
            .first(entity, kind.naming_attribute())
            .unwrap_or_default()
            .to_owned();
        let (base, addition) = match kind {
            Kind::Work => (element(field.values("abcdqtgkmnprlsof")), String::new()),
            _ => {
                let whole = self.first(entity, Attribute::Label).unwrap_or(&own);
                match whole.strip_prefix(&*own) {
                    Some(rest) => (own.clone(), name([rest])),
                    None => (whole.to_owned(), String::new()),
                }
            }
        };
        Parts {
            name: own,
            base,
            addition,
        }
    }

    /// Adds the authorized access point, which it returns, and the variant and parallel ones.
    /// `bearer` is the entity itself, or an expression's work.
    pub(super) fn access_points(&mut self, entity: Slot, bearer: Slot, parts: Parts) -> Slot {
        let kind = self.kind(entity);
        let is_term = Attribute::PreferredLabel.element(kind).is_some();
        if is_term {
            self.set(entity, Attribute::PreferredLabel, &parts.name);
        }
        let control = self.control();
        let (own_name, authorized) = self.access_point(entity, &parts, "authorized", &control);
        let status = STATUSES
            .iter()
            .find(|(code, _)| self.fixed(33..34) == Some(code));
        self.set(
            authorized,
            Attribute::Status,
            status.map_or("", |(_, status)| status),
        );
        if self.fixed(32..33) == Some("b") {
            self.set(authorized, Attribute::Undifferentiated, "true");
        }

        let mut variants = Vec::new();
        for field in self.headings('4').chain(self.headings('7')) {
            let mark = (self.drafts.len(), self.links.len());
            let found = self.named(field).map(|(variant, _)| {
                (
                    self.access_point_parts(variant, field),
                    self.drafts[variant.index()].clone(),
                )
            });
            self.drafts.truncate(mark.0);
            self.links.truncate(mark.1);
            let Some((parts, variant)) = found else {
                continue;
            };
            let label = variant
                .entity
                .first(Attribute::Label)
                .unwrap_or(&parts.name);
            self.set(entity, Attribute::VariantLabel, label);
            let is_parallel = field.tag.starts_with('7');
            let (name, point) = self.access_point(entity, &parts, "variant", &control);
            if is_parallel {
                self.link(authorized, Relationship::ParallelLanguageForm, point);
                // The other file's record is about the same thing, but is not this record.
                variant
                    .entity
                    .values(Attribute::SeeAlso)
                    .for_each(|iri| self.set(entity, Attribute::SeeAlso, iri));
            }
            if let Some(relationship) = name_relationship(kind, field).filter(|_| name != own_name)
            {
                self.link(own_name, relationship, name);
            }
            variants.push(variant);
        }
        let own = self.drafts[bearer.index()].entity.clone();
        match &mut self.drafts[bearer.index()].evidence {
            Evidence::Titles(titles) => {
                let given = variants
                    .iter()
                    .filter_map(|variant| variant.titles()?.given.as_ref());
                titles.variants = given.map(|given| given.title.clone()).collect();
            }
            evidence => {
                *evidence = Evidence::Authority(
                    [own]
                        .into_iter()
                        .chain(variants.into_iter().map(|v| v.entity))
                        .collect(),
                )
            }
        }
        authorized
    }

    /// The links from an access point to the rules and agencies of 040.
    fn control(&mut self) -> Vec<(Relationship, Slot)> {
        let source = self.record.first("040");
        let values = |codes| {
            source
                .into_iter()
                .flat_map(move |field| field.values(codes))
        };
        let coded = RULES
            .iter()
            .find(|(code, _)| self.fixed(10..11) == Some(code));
        let rules = values("ef").chain(
            coded
                .map(|(_, rules)| *rules)
                .filter(|_| values("e").next().is_none()),
        );
        let named = (rules.map(|rules| (Relationship::GovernedBy, Kind::Rules, rules)))
            .chain(values("a").map(|agency| (Relationship::CreatedBy, Kind::Agency, agency)))
            .chain(values("d").map(|agency| (Relationship::ModifiedBy, Kind::Agency, agency)));
        let mut links = Vec::new();
        for (relationship, kind, code) in
            named.filter(|(.., code)| code.contains(char::is_alphanumeric))
        {
            let slot = self.add(kind, Evidence::Heading);
            self.set(slot, kind.naming_attribute(), &element([code]));
            links.push((relationship, slot));
        }
        let of = |wanted| {
            links
                .iter()
                .filter(move |link| link.0 == wanted)
                .map(|link| link.1)
        };
        for rules in of(Relationship::GovernedBy) {
            of(Relationship::CreatedBy)
                .for_each(|agency| self.link(rules, Relationship::AppliedBy, agency));
        }
        links
    }

    /// A name, and an access point that is based on it.
    fn access_point(
        &mut self,
        entity: Slot,
        parts: &Parts,
        usage: &str,
        control: &[(Relationship, Slot)],
    ) -> (Slot, Slot) {
        let is_it = |draft: &crate::map::Draft| {
            draft.entity.kind == Kind::Name
                && draft.entity.first(Attribute::NameString) == Some(&parts.name)
        };
        let name = self
            .drafts
            .iter()
            .position(is_it)
            .map(|at| Slot(at as u32))
            .unwrap_or_else(|| {
                let name = self.add(Kind::Name, Evidence::Local(parts.name.as_str().into()));
                self.set(name, Attribute::NameString, &parts.name);
                self.link(entity, Relationship::Appellation, name);
                name
            });
        let known_by = match usage {
            "authorized" => usage.into(),
            _ => format_compact!("{} {}", parts.base, parts.addition),
        };
        let point = self.add(Kind::ControlledAccessPoint, Evidence::Local(known_by));
        self.set(point, Attribute::BaseAccessPoint, &parts.base);
        self.set(point, Attribute::Addition, &parts.addition);
        self.set(point, Attribute::DesignatedUsage, usage);
        self.set(point, Attribute::AccessPointType, &self.kind(entity).noun());
        let language = self
            .record
            .first("040")
            .and_then(|field| field.first('b'))
            .unwrap_or("");
        self.set(
            point,
            Attribute::LanguageOfCataloguing,
            &decoded(Attribute::Language, language),
        );
        self.link(point, Relationship::BasedOn, name);
        control
            .iter()
            .for_each(|&(relationship, slot)| self.link(point, relationship, slot));
        (name, point)
    }
}

/// FRAD 5.4: how the authorized name is related to the one in this field.
fn name_relationship(kind: Kind, field: Field<'_>) -> Option<Relationship> {
    let code = field.first('w').and_then(|w| w.chars().next());
    let says = |word| {
        field
            .values("4i")
            .any(|designator| designator.to_lowercase().contains(word))
    };
    Some(match kind {
        Kind::Person if code == Some('a') || says("nafr") || says("earlier") => {
            Relationship::EarlierName
        }
        Kind::Person if code == Some('b') || says("nasp") || says("later") => {
            Relationship::LaterName
        }
        Kind::CorporateBody if code == Some('d') || says("abku") => Relationship::Abbreviation,
        Kind::Person | Kind::Family | Kind::CorporateBody | Kind::Work
            if field.tag.starts_with('7') =>
        {
            Relationship::AlternativeLinguisticForm
        }
        Kind::Person | Kind::CorporateBody | Kind::Work => Relationship::VariantName,
        _ => return None,
    })
}
