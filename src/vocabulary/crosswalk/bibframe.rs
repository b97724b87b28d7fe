//! The nodes in which BIBFRAME gathers several of an entity's values.

use super::Restatement;
use crate::graph::Id;
use crate::model::rda;
use crate::model::{Kind, Role};

pub(super) fn add(out: &mut Restatement<'_>, subject: Id, kind: Kind) {
    let own = out.copy(subject);
    match kind {
        Kind::Work | Kind::Item => {}
        Kind::Expression => {
            for work in out.all(subject, "realization_of") {
                out.contributions(own, subject, work);
            }
            for manifestation in out.all(subject, "embodied_in") {
                out.admin_metadata(own, manifestation);
            }
        }
        Kind::Manifestation => {
            out.admin_metadata(own, subject);
            out.provision(
                own,
                subject,
                "bf:Publication",
                ["place", "publisher", "date"],
            );
            out.provision(
                own,
                subject,
                "bf:Manufacture",
                [
                    "place_of_manufacture",
                    "manufacturer",
                    "date_of_manufacture",
                ],
            );
            // Records from before RDA have no 337, but the carrier settles it.
            for carrier in out.all(subject, "carrier_type") {
                if let Some(media) = out
                    .graph
                    .term(carrier)
                    .iri()
                    .and_then(rda::media_of_carrier)
                {
                    let media = out.builder.iri(media);
                    out.link(own, "bf:media", media);
                }
            }
        }
        _ => return,
    }
    out.contributions(own, subject, subject);
    if kind != Kind::Item {
        out.titles(own, subject);
    }
}

impl Restatement<'_> {
    fn all(&self, subject: Id, key: &str) -> Vec<Id> {
        self.objects(subject, key).collect()
    }

    fn titles(&mut self, own: Id, subject: Id) {
        let mut titles = self.all(subject, "title");
        for work in self
            .all(subject, "realization_of")
            .into_iter()
            .chain([subject])
        {
            for key in ["title", "label"] {
                if titles.is_empty() {
                    titles = self.all(work, key);
                }
            }
        }
        for &title in &titles {
            let node = self.node(subject, "bf:Title", &[self.graph.term(title).0]);
            self.link(own, "bf:title", node);
            self.state(node, "bf:mainTitle", title);
            for subtitle in self.all(subject, "other_title_information") {
                self.state(node, "bf:subtitle", subtitle);
            }
        }
    }

    /// Gives `subject` the agents of `credited`, which is itself or its work.
    fn contributions(&mut self, own: Id, subject: Id, credited: Id) {
        let creators = self.all(credited, "created_by");
        let triples = self.graph.about(credited);
        let role = |triple: &[Id; 3]| {
            Some((
                triple[2],
                Role::from_iri(self.graph.term(triple[1]).iri()?)?,
            ))
        };
        let mut credits: Vec<(Id, Role)> = triples.iter().filter_map(role).collect();
        let general = [
            ("created_by", "cre"),
            ("realized_by", "ctb"),
            ("produced_by", "ctb"),
            ("owned_by", "own"),
            ("associated_with", "asn"),
        ];
        for (key, code) in general {
            for agent in self.all(credited, key) {
                if self.kind(agent).is_some_and(Kind::is_agent)
                    && credits.iter().all(|it| it.0 != agent)
                {
                    credits.extend(Role::from_code(code).map(|role| (agent, role)));
                }
            }
        }
        for (agent, role) in credits {
            let node = self.node(subject, "bf:Contribution", &[self.graph.term(agent).0]);
            if creators == [agent] {
                self.classify(node, "bf:PrimaryContribution");
            }
            let term = self.builder.iri(&role.iri());
            self.link(own, "bf:contribution", node);
            self.state(node, "bf:agent", agent);
            self.link(node, "bf:role", term);
            self.classify(term, "bf:Role");
            self.text(term, "rdfs:label", role.term());
        }
    }

    fn provision(&mut self, own: Id, subject: Id, class: &'static str, keys: [&str; 3]) {
        let [places, agents, mut dates] = keys.map(|key| self.all(subject, key));
        let mut countries = Vec::new();
        if class == "bf:Publication" {
            dates.extend(self.objects(subject, "issued"));
            countries.extend(
                self.objects(subject, "country")
                    .filter(|it| self.graph.term(*it).iri().is_some()),
            );
        }
        if places.len() + agents.len() + dates.len() + countries.len() == 0 {
            return;
        }
        let activity = self.node(subject, class, &[]);
        self.classify(activity, "bf:ProvisionActivity");
        self.link(own, "bf:provisionActivity", activity);
        for (values, property, class) in [
            (places, "bf:place", "bf:Place"),
            (agents, "bf:agent", "bf:Agent"),
        ] {
            for value in values {
                let node = self.node(subject, class, &[self.graph.term(value).0]);
                self.link(activity, property, node);
                self.state(node, "rdfs:label", value);
            }
        }
        countries
            .into_iter()
            .for_each(|country| self.state(activity, "bf:place", country));
        dates
            .into_iter()
            .for_each(|date| self.state(activity, "bf:date", date));
    }

    /// Who made the manifestation's record, and when.
    fn admin_metadata(&mut self, own: Id, manifestation: Id) {
        let [source, date] =
            ["record_source", "record_date"].map(|key| self.objects(manifestation, key).next());
        if source.or(date).is_none() {
            return;
        }
        let node = self.node(manifestation, "bf:AdminMetadata", &[]);
        self.link(own, "bf:adminMetadata", node);
        date.into_iter()
            .for_each(|date| self.state(node, "bf:creationDate", date));
        if let Some(source) = source {
            let agent = self.node(manifestation, "bf:Agent", &[self.graph.term(source).0]);
            self.link(node, "bf:assigner", agent);
            self.state(agent, "rdfs:label", source);
        }
    }
}
