//! Links headings to the concepts of published schemes.
//!
//! `[schemes]` in `wemi.toml` gives local dumps for each source code. After grouping, `dump` streams
//! them and keeps the concepts that have the label or the IRI of some heading. A heading that fits
//! just one gets its IRI, its labels and its broader terms.

mod dump;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use hashbrown::{HashMap, HashSet};
use serde::Deserialize;

use self::dump::{Concept, Dump, Matches};
use crate::diagnostic::{Diagnostic, Location};
use crate::model::label::label;
use crate::model::title::accented_words;
use crate::model::{Attribute, Entity, EntityId, Kind, Relationship};
use crate::text::{Digest, opaque_id};
use crate::{Catalogue, Diagnostics, Error, Result};

/// The key for a file of names, which serves every agent. Records give no source for those.
const NAMES: &str = "names";

/// `schemes` in `wemi.toml`: the dumps for each source code.
#[derive(Clone, Default, Deserialize, PartialEq)]
pub(crate) struct Schemes(BTreeMap<String, Files>);

#[derive(Clone, Deserialize, PartialEq)]
#[serde(untagged, expecting = "the path of a dump, or a list of them")]
enum Files {
    One(PathBuf),
    Several(Vec<PathBuf>),
}

impl Files {
    fn paths(&self) -> &[PathBuf] {
        match self {
            Self::One(path) => std::slice::from_ref(path),
            Self::Several(paths) => paths,
        }
    }
}

impl Schemes {
    /// Checks the settings, whose paths are relative to this folder.
    pub fn resolve(&mut self, folder: &Path) -> Result<()> {
        for (code, files) in &mut self.0 {
            if code.is_empty()
                || !code
                    .bytes()
                    .all(|b| b.is_ascii_lowercase() || b.is_ascii_digit() || b == b'-')
            {
                return Err(Error::usage(format_args!(
                    "[schemes]: \"{code}\" is not a source code"
                ))
                .with_help(
                    "use the code that headings have in $2, in lower case, such as lcsh or yso",
                ));
            }
            let paths: Vec<PathBuf> = files.paths().iter().map(|path| folder.join(path)).collect();
            if let Some(missing) = paths.iter().find(|path| !path.is_file()) {
                return Err(Error::usage(format_args!(
                    "[schemes]: {} is not a file",
                    missing.display()
                ))
                .with_help("download the dump first; wemi does not fetch it"));
            }
            *files = Files::Several(paths);
        }
        Ok(())
    }

    pub fn link(&self, catalogue: &mut Catalogue, diagnostics: &mut Diagnostics) {
        for (code, files) in &self.0 {
            let Some(first) = files.paths().first() else {
                continue;
            };
            let location = Location::in_file(&first.display().to_string().into());
            let diagnostic = match link_scheme(code, &Dump(files.paths()), catalogue) {
                Ok(Tally { headings: 0, .. }) => {
                    Diagnostic::warning(format!("no heading is from the scheme {code}"))
                        .help("name the dump in [schemes] by the code that headings have in $2")
                }
                Ok(Tally {
                    headings,
                    linked,
                    ambiguous,
                }) => Diagnostic::note(format!(
                    "{code}: {linked} of {headings} headings are in the dump, and {ambiguous} more fit several of its concepts"
                )),
                Err(error) => {
                    Diagnostic::error(format!("the dump of {code} cannot be read")).detail(error)
                }
            };
            diagnostics.push(&location, diagnostic);
        }
    }
}

impl super::Converter {
    pub(crate) fn set_schemes(&mut self, schemes: Schemes) {
        // A dump may lie among the sources, and is no part of the catalogue.
        for path in schemes.0.values().flat_map(Files::paths) {
            self.files.extend(path.canonicalize());
        }
        self.schemes = schemes;
    }
}

#[derive(Default)]
struct Tally {
    headings: usize,
    linked: usize,
    ambiguous: usize,
}

/// A heading or label, blind to case and punctuation.
fn key(label: &str) -> String {
    let mut key = String::with_capacity(label.len());
    for part in label.split("--") {
        key.extend([&accented_words(part), "|"]);
    }
    key
}

/// The headings that are from a scheme, each with its key.
fn headings(code: &str, catalogue: &Catalogue) -> Vec<(EntityId, String)> {
    let mut forms = HashSet::new();
    let mut genres = HashSet::new();
    for (_, entity) in catalogue.entities() {
        forms.extend(entity.targets(Relationship::FormSubdivision));
        genres.extend(entity.targets(Relationship::HasGenre));
    }
    let mut headings = Vec::new();
    for (handle, entity) in catalogue.entities() {
        let mut schemes = entity
            .values(Attribute::Scheme)
            .chain(entity.values(Attribute::HeadingSource));
        let is_from = schemes.any(|iri| iri.rsplit('/').next() == Some(code))
            || code == NAMES && entity.kind.is_agent();
        // The subdivision "Maps" is not the topic.
        let is_subdivision = forms.contains(&handle) && !genres.contains(&handle);
        let is_number =
            entity.kind == Kind::Identifier || entity.first(Attribute::Notation).is_some();
        if is_from && !is_subdivision && !is_number {
            // A work's heading starts with its creator.
            let creator = entity.targets(Relationship::CreatedBy).next();
            let creator = creator.map(|creator| label(catalogue, catalogue.entity(creator)));
            let heading = format!(
                "{} {}",
                creator.unwrap_or_default(),
                label(catalogue, entity)
            );
            headings.push((handle, key(&heading)));
        }
    }
    headings
}

fn link_scheme(code: &str, dump: &Dump<'_>, catalogue: &mut Catalogue) -> Result<Tally> {
    let headings = headings(code, catalogue);
    let mut tally = Tally {
        headings: headings.len(),
        ..Tally::default()
    };
    if headings.is_empty() {
        return Ok(tally);
    }
    let matches = dump.matches(headings.iter().map(|(_, key)| key.as_str()))?;
    let given = headings
        .iter()
        .flat_map(|(handle, _)| catalogue.entity(*handle).values(Attribute::SeeAlso));
    let concepts = dump.concepts(matches.values().flat_map(Matches::all).chain(given))?;

    let mut links = Vec::new();
    for (handle, key) in &headings {
        let entity = catalogue.entity(*handle);
        // The record's own number stands, whatever the label matches.
        let mut found: Vec<&str> = entity
            .values(Attribute::SeeAlso)
            .filter_map(|iri| concepts.get_key_value(iri))
            .map(|(iri, _)| iri.as_str())
            .collect();
        if found.is_empty() {
            found = matches
                .get(key.as_str())
                .map(|it| it.best(&concepts))
                .unwrap_or_default();
            found.retain(|iri| {
                entity
                    .values(Attribute::SeeAlso)
                    .all(|own| namespace(own) != namespace(iri))
            });
        }
        match found[..] {
            [] => {}
            [iri] => links.push((*handle, iri)),
            _ => tally.ambiguous += 1,
        }
    }
    tally.linked = links.len();

    // Of two headings for one concept, the same one must stand for it whatever the order of files.
    links.sort_by_key(|&(handle, iri)| (iri, catalogue.entity(handle).id.clone()));
    let mut entities: HashMap<&str, EntityId> = HashMap::new();
    for &(handle, iri) in &links {
        describe(catalogue.entity_mut(handle), iri, &concepts[iri]);
        entities.entry(iri).or_insert(handle);
    }
    let wanted = links
        .iter()
        .flat_map(|(_, iri)| &concepts[*iri].broader)
        .map(String::as_str);
    let broader = dump.concepts(wanted.filter(|iri| !entities.contains_key(iri)))?;
    for (handle, iri) in links {
        for above in &concepts[iri].broader {
            let known = entities.get(above.as_str()).copied();
            let added = || add_broader(catalogue, handle, above, broader.get(above)?);
            if let Some(above) = known.or_else(added).filter(|above| *above != handle) {
                // The model refuses it for an agent or a work, which have no broader terms.
                let _ = catalogue.relate(handle, Relationship::Broader, above);
            }
        }
    }
    Ok(tally)
}

fn namespace(iri: &str) -> &str {
    iri.rsplit_once('/').map_or(iri, |(namespace, _)| namespace)
}

fn describe(entity: &mut Entity, iri: &str, concept: &Concept) {
    entity.push(Attribute::SeeAlso, iri);
    if Attribute::ExactMatch.element(entity.kind).is_none() {
        return;
    }
    entity.push(Attribute::ExactMatch, iri);
    for (language, label) in &concept.labels {
        if crate::model::language::Language::is_tag(language) {
            entity.push(Attribute::PreferredLabel, &format!("{label}@{language}"));
        }
    }
}

/// An entity for a broader term that no record uses, in the language of the narrower one.
fn add_broader(
    catalogue: &mut Catalogue,
    narrower: EntityId,
    iri: &str,
    concept: &Concept,
) -> Option<EntityId> {
    let id = opaque_id(Digest::of(["broader", iri]));
    if let Some(known) = catalogue.find(&id) {
        return Some(known);
    }
    let narrower = catalogue.entity(narrower);
    Attribute::Term.element(narrower.kind)?;
    let own = narrower.first(Attribute::Term).map(key);
    let labels = narrower
        .values(Attribute::PreferredLabel)
        .filter_map(|it| it.rsplit_once('@'));
    let language = labels
        .filter(|(label, _)| Some(key(label)) == own)
        .map(|(_, language)| language)
        .min()
        .unwrap_or("en");
    let term = concept
        .labels
        .get(language)
        .or(concept.labels.values().next())?;
    // A place's broader term is as often a kind ("Rivers") as a place.
    let mut entity = Entity::new(Kind::Concept, id).with(Attribute::Term, term);
    if let Some(scheme) = narrower.values(Attribute::Scheme).min() {
        entity.push(Attribute::Scheme, scheme);
    }
    entity.origin = narrower.origin.clone();
    describe(&mut entity, iri, concept);
    catalogue.add(entity).ok()
}
