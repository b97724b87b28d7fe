//! An entry of an entity file, to entities and the links that they state.

use std::sync::Arc;

use compact_str::CompactString;
use hashbrown::HashMap;

use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::model::element::ELEMENTS;
use crate::model::{Attribute, Entity, Kind, Relation, Relationship, Role, value};
use crate::read::tree::{Entry, Node, Value};
use crate::text::Digest;
use crate::text::prose::nearest;

/// What entity files have said so far. An id may be described in several places.
#[derive(Default)]
pub(crate) struct Declarations {
    pub entities: Vec<Entity>,
    pub references: Vec<Reference>,
    /// How often each digest of an item without an id has been seen.
    copies: HashMap<Digest, u32>,
}

/// A link by ids, which may lead to another file.
pub(crate) struct Reference {
    pub from: CompactString,
    pub relation: Relation,
    pub to: CompactString,
    pub location: Location,
}

impl Declarations {
    pub fn add(&mut self, node: &Node, file: &Arc<str>, diagnostics: &mut Diagnostics) {
        let mut mapper = Mapper {
            declarations: self,
            file,
            diagnostics,
        };
        for node in node.members() {
            mapper.entity(node, Kind::ALL, None);
        }
    }
}

struct Mapper<'a> {
    declarations: &'a mut Declarations,
    file: &'a Arc<str>,
    diagnostics: &'a mut Diagnostics,
}

impl Mapper<'_> {
    /// Maps an entity that is expected to be of one of these kinds, and returns its id.
    fn entity(
        &mut self,
        node: &Node,
        expected: &[Kind],
        parent: Option<&str>,
    ) -> Option<CompactString> {
        let Value::Map(entries) = &node.value else {
            let help = "write it as keys with values, starting with one such as `type: work`";
            return self.fail(
                node.line,
                Diagnostic::error("an entity was expected here").help(help),
            );
        };
        let id = self
            .single(entries, "id")
            .ok()?
            .map(value::normalize)
            .filter(|id| !id.is_empty());
        if id.is_some() && entries.len() == 1 && parent.is_some() {
            return id;
        }
        let kind = self.kind(node.line, entries, expected)?;
        let id = id.unwrap_or_else(|| self.mint(kind, node, parent));

        let mut entity = Entity::new(kind, &id);
        entity.origin = Some(Arc::new(Location::at_line(self.file, node.line)));
        let position = self.declarations.entities.len();
        self.declarations.entities.push(entity.clone());
        for entry in entries
            .iter()
            .filter(|entry| !matches!(&*entry.key, "id" | "type"))
        {
            self.entry(&mut entity, entry);
        }
        self.declarations.entities[position] = entity;
        Some(id)
    }

    fn kind(&mut self, line: u64, entries: &[Entry], expected: &[Kind]) -> Option<Kind> {
        let choices = || {
            expected
                .iter()
                .map(|kind| kind.key())
                .collect::<Vec<_>>()
                .join(", ")
        };
        match (self.single(entries, "type").ok()?, expected) {
            (None, [only]) => Some(*only),
            (None, _) => {
                let slip = nearest("type", entries.iter().map(|entry| &entry.key));
                let help = slip.map_or_else(String::new, |key| {
                    format!("is `{key}` meant to be `type`? ")
                });
                let diagnostic = Diagnostic::error("entity has no `type`");
                self.fail(
                    line,
                    diagnostic.detail(format_args!("{help}give one of: {}", choices())),
                )
            }
            (Some(word), _) => Kind::from_key(&word.trim().to_lowercase().replace([' ', '-'], "_"))
                .or_else(|| {
                    let help = match nearest(word, Kind::ALL.iter().map(|kind| kind.key())) {
                        Some(key) => format!("did you mean `{key}`?"),
                        None => format!("give one of: {}", choices()),
                    };
                    self.fail(
                        line,
                        Diagnostic::error(format!("unknown type `{word}`")).help(help),
                    )
                }),
        }
    }

    fn entry(&mut self, entity: &mut Entity, entry: &Entry) {
        let kind = entity.kind;
        if let Some(attribute) =
            Attribute::from_key(&entry.key).filter(|key| key.element(kind).is_some())
        {
            self.attribute(entity, attribute, entry);
        } else if let Some(relationship) = Relationship::from_key(&entry.key) {
            self.links(
                entity,
                relationship.into(),
                &relationship.targets(kind),
                &entry.node,
            );
        } else if entry.key == "roles" {
            self.roles(entity, entry);
        } else {
            let summary = format!("unknown key `{}` on {}", entry.key, kind.a_noun());
            self.fail::<()>(
                entry.line,
                Diagnostic::error(summary).help(advice(kind, &entry.key)),
            );
        }
    }

    fn attribute(&mut self, entity: &mut Entity, attribute: Attribute, entry: &Entry) {
        for node in entry.node.members() {
            let Value::Text(text) = &node.value else {
                let diagnostic =
                    Diagnostic::error(format!("`{attribute}` must be text or a list of texts"));
                self.fail::<()>(
                    node.line,
                    diagnostic.help("put quotes round a value that has \": \" in it"),
                );
                continue;
            };
            match value::check(entity.kind, attribute, text.trim()) {
                Err(error) if !text.trim().is_empty() => {
                    self.fail::<()>(node.line, Diagnostic::error(error.to_string()));
                }
                _ => entity.push(attribute, text),
            }
        }
    }

    fn roles(&mut self, entity: &Entity, entry: &Entry) {
        let agents = [Kind::Person, Kind::Family, Kind::CorporateBody];
        for node in entry.node.members() {
            let Value::Map(credits) = &node.value else {
                let diagnostic = Diagnostic::error("`roles` must give an agent for each role");
                self.fail::<()>(
                    node.line,
                    diagnostic.help("write it as `roles: {translator: ID}`"),
                );
                continue;
            };
            for credit in credits {
                if let Some(role) = Role::find(&credit.key) {
                    self.links(entity, role.into(), &agents, &credit.node);
                    continue;
                }
                let help = nearest(&credit.key, Role::all().map(Role::key))
                    .map_or("give a term or code of the MARC relators".into(), |key| {
                        format!("did you mean `{key}`?")
                    });
                self.fail::<()>(
                    credit.line,
                    Diagnostic::error(format!("unknown role `{}`", credit.key)).help(help),
                );
            }
        }
    }

    fn links(&mut self, entity: &Entity, relation: Relation, expected: &[Kind], node: &Node) {
        // Where nothing is allowed, any kind will do for the message that says so.
        let expected = if expected.is_empty() {
            &[entity.kind]
        } else {
            expected
        };
        for node in node.members() {
            let to = match &node.value {
                Value::Text(id) => Some(value::normalize(id)).filter(|id| !id.is_empty()),
                _ => self.entity(node, expected, Some(&entity.id)),
            };
            let location = Location::at_line(self.file, node.line);
            let reference = |to| Reference {
                from: entity.id.clone(),
                relation,
                to,
                location,
            };
            self.declarations.references.extend(to.map(reference));
        }
    }

    /// An id from the entity's content, so that it depends on neither its place nor its format.
    fn mint(&mut self, kind: Kind, node: &Node, parent: Option<&str>) -> CompactString {
        // One agent or subject may be nested under many works. These belong to their parent.
        let is_dependent = matches!(
            kind,
            Kind::Expression
                | Kind::Manifestation
                | Kind::Item
                | Kind::Name
                | Kind::ControlledAccessPoint
        );
        let mut digest = Digest::of([kind.key(), parent.filter(|_| is_dependent).unwrap_or("")])
            .and(content(node));
        if kind == Kind::Item {
            // Two copies can be alike in everything.
            let seen = self.declarations.copies.entry(digest).or_default();
            *seen += 1;
            digest = digest.and(Digest::of([seen.to_string()]));
        }
        crate::text::opaque_id(digest)
    }

    /// The value of a key that can have only one. An error has been reported.
    fn single<'n>(&mut self, entries: &'n [Entry], key: &str) -> Result<Option<&'n str>, ()> {
        let given = entries.iter().filter(|entry| entry.key == key);
        match given
            .flat_map(|entry| entry.node.members())
            .collect::<Vec<_>>()[..]
        {
            [] => Ok(None),
            [
                Node {
                    value: Value::Text(text),
                    ..
                },
            ] => Ok(Some(text)),
            [.., last] => {
                let diagnostic = Diagnostic::error(format!("an entity must have just one `{key}`"));
                self.fail(
                    last.line,
                    diagnostic.help("in YAML, start each entity of a list with \"- \""),
                )
                .ok_or(())
            }
        }
    }

    fn fail<T>(&mut self, line: u64, diagnostic: Diagnostic) -> Option<T> {
        self.diagnostics
            .push(&Location::at_line(self.file, line), diagnostic);
        None
    }
}

fn content(node: &Node) -> Digest {
    match &node.value {
        Value::Text(text) => Digest::of([value::normalize(text)]),
        Value::Map(entries) => {
            let entries = entries.iter().filter(|entry| entry.key != "type");
            Digest::of_set(entries.flat_map(|entry| {
                entry
                    .node
                    .members()
                    .into_iter()
                    .map(|node| Digest::of([&entry.key]).and(content(node)))
            }))
        }
        _ => Digest::of_set(node.members().into_iter().map(content)),
    }
}

/// What to write in place of a key that an entity of this kind does not have.
fn advice(kind: Kind, key: &str) -> String {
    let attributes = Attribute::ALL
        .iter()
        .filter(|known| known.element(kind).is_some());
    let relationships = Relationship::ALL
        .iter()
        .filter(|known| !known.targets(kind).is_empty());
    let keys: Vec<_> = attributes
        .map(|known| known.key())
        .chain(relationships.map(|known| known.key()))
        .chain(["id"])
        .collect();

    if let Some(Err(error)) = Attribute::from_key(key).map(|known| value::check(kind, known, "")) {
        let near = nearest(key, &keys).filter(|near| strsim::levenshtein(near, key) == 1);
        return near.map_or_else(
            || error.to_string(),
            |near| format!("did you mean `{near}`?"),
        );
    }
    if Role::all().any(|role| role.key() == key) && kind.responsibility().is_some() {
        return format!("a role goes under `roles`, as in `roles: {{{key}: ID}}`");
    }
    let json_ld = ELEMENTS
        .iter()
        .find(|row| row.name == key && keys.contains(&row.key));
    match json_ld.map(|row| &row.key).or_else(|| nearest(key, &keys)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("`wemi vocab --of {kind}` lists the keys"),
    }
}
