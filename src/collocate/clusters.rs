//! What the registry needs to know an entity again.

use compact_str::CompactString;
use hashbrown::{HashMap, HashSet};

use super::keys::Keys;
use crate::map::{Description, Draft, EXPRESSION, Evidence, RecordIdentity, Sort, Standing, WORK};
use crate::model::{Attribute, Catalogue, Kind};
use crate::text::Digest;

/// How many of the records that mention an entity are kept, to know it again after a correction.
const WITNESSES: usize = 3;

/// Gives entities the ids that they had when they were last published.
pub(crate) trait Assigner: Send {
    /// Returns the id for each key. `deleted` has the ids of records that say they are deleted.
    fn assign(
        &mut self,
        clusters: Vec<Cluster>,
        deleted: &HashSet<CompactString>,
    ) -> HashMap<Digest, CompactString>;
}

/// An entity that records describe, before it has its id.
pub(crate) struct Cluster {
    pub key: Digest,
    pub kind: Kind,
    /// The id that it gets if it is new.
    pub id: CompactString,
    /// Whether a record's number or an entity file has settled that id.
    pub is_fixed: bool,
    pub label: String,
    /// Every key that its headings or titles give.
    pub aliases: Vec<Digest>,
    /// The records whose own work, expression or heading it is.
    pub records: Vec<CompactString>,
    /// Some of those that only mention it.
    pub witnesses: Vec<CompactString>,
    pub size: usize,
}

pub(super) fn of(descriptions: &[Description], keys: &Keys, catalogue: &Catalogue) -> Vec<Cluster> {
    let (mut clusters, mut places) = (Vec::<Cluster>::new(), HashMap::new());
    for (description, own_keys) in descriptions.iter().zip(&keys.of) {
        let record = crate::map::record_id(description);
        let is_single = description
            .drafts
            .first()
            .and_then(|draft| draft.titles())
            .is_none_or(|titles| titles.standing == Standing::Own);
        for (slot, (draft, &key)) in description.drafts.iter().zip(own_keys).enumerate() {
            let (entity, kind) = (&draft.entity, draft.entity.kind);
            if matches!(draft.evidence, Evidence::Record(_)) {
                continue;
            }
            let at = *places.entry(key).or_insert(clusters.len());
            if at == clusters.len() {
                let is_numbered = matches!(description.identity, RecordIdentity::Number { .. });
                let mut aliases: Vec<Digest> = keys
                    .aliases
                    .get(&key)
                    .into_iter()
                    .flatten()
                    .copied()
                    .chain([key])
                    .collect();
                if kind == Kind::Manifestation {
                    use Attribute::{Date, Isbn, Publisher, Title};
                    // A record with no number is known again by any two of these.
                    let pairs = [
                        [Title, Isbn],
                        [Title, Date],
                        [Title, Publisher],
                        [Isbn, Date],
                    ]
                    .into_iter()
                    .filter(|_| !is_numbered);
                    aliases = pairs
                        .filter_map(|[a, b]| Some(Digest::of([entity.first(a)?, entity.first(b)?])))
                        .collect();
                }
                clusters.push(Cluster {
                    key,
                    kind,
                    id: keys.natural_id(key, kind, description, catalogue),
                    is_fixed: keys.declared.contains_key(&key)
                        || kind == Kind::Manifestation && is_numbered,
                    label: label(description, draft),
                    aliases,
                    records: Vec::new(),
                    witnesses: Vec::new(),
                    size: 0,
                });
            }
            let cluster = &mut clusters[at];
            cluster.size += 1;
            let is_own = match description.sort {
                Sort::Bibliographic => {
                    is_single && [WORK.index(), EXPRESSION.index()].contains(&slot)
                }
                _ => matches!(draft.evidence, Evidence::Authority(_)),
            };
            if is_own {
                cluster.records.push(record.clone());
            } else if kind != Kind::Manifestation
                && cluster.witnesses.len() < WITNESSES
                && !cluster.witnesses.contains(&record)
            {
                cluster.witnesses.push(record.clone());
            }
        }
    }
    clusters
}

fn label(description: &Description, draft: &Draft) -> String {
    let entity = &draft.entity;
    match (
        &draft.evidence,
        entity
            .first(Attribute::Label)
            .or(entity.first(entity.kind.naming_attribute())),
    ) {
        (_, Some(label)) => label.into(),
        (Evidence::Realization(realization), _) => {
            label(description, &description.drafts[realization.work.index()])
        }
        _ => entity.first(Attribute::Location).unwrap_or("").into(),
    }
}
