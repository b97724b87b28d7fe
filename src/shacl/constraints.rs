//! Reads the constraints of SHACL Core from a shape.

use std::cmp::Ordering::{Equal, Greater, Less};

use oxigraph::model::Literal;

use super::compile::Compiler;
use super::shape::{ShapeIndex, Test, ValueTest};
use super::source::Checked;
use super::terms::Constant;
use crate::graph::Id;
use crate::iri::namespace::SH;
use crate::sparql::regex::Pattern;
use crate::text::prose::{count, shortened};

/// A constraint as a shape states it.
pub(super) struct Stated {
    pub test: Test,
    /// The constraint component's IRI, in angle brackets.
    pub component: String,
    /// What it asks for, to follow the name of a path: "must have at least 1 value".
    pub requirement: String,
    /// The value of `sh:sparql` or `sh:expression`, for such a constraint.
    pub node: Option<Id>,
    /// The values that say what it demands.
    pub parameters: Vec<Id>,
    pub messages: Vec<Literal>,
}

const ONLY_ONCE: &[&str] = &[
    "datatype",
    "nodeKind",
    "minCount",
    "maxCount",
    "minExclusive",
    "minInclusive",
    "maxExclusive",
    "maxInclusive",
    "minLength",
    "maxLength",
    "languageIn",
    "uniqueLang",
    "in",
    "qualifiedMinCount",
    "qualifiedMaxCount",
];

const ONLY_WITH_PATH: &[&str] = &[
    "minCount",
    "maxCount",
    "uniqueLang",
    "lessThan",
    "lessThanOrEquals",
];

impl Compiler<'_> {
    pub(super) fn core_constraints(&mut self, shape: Id, has_path: bool) -> Checked<Vec<Stated>> {
        let mut constraints = Vec::new();
        for &[_, parameter, value] in self.source.graph.about(shape) {
            let Some(name) = self.source.shacl_name(parameter) else {
                continue;
            };
            let property = format!("sh:{name}");
            if ONLY_ONCE.contains(&name) {
                self.source.optional(shape, &property)?;
            }
            if ONLY_WITH_PATH.contains(&name) && !has_path {
                return Err(format!("{property} needs a sh:path"));
            }
            let stated = match self.value_test(shape, &property, value)? {
                Some((test, requirement)) => Some((Test::Each(test), requirement)),
                None => self.set_test(shape, &property, value)?,
            };
            if let Some((test, requirement)) = stated {
                let (first, rest) = name.split_at(1);
                let component = format!("<{SH}{}{rest}ConstraintComponent>", first.to_uppercase());
                let node = (name == "expression").then_some(value);
                let mut parameters = vec![value];
                match name {
                    "pattern" => parameters.extend(self.source.all(shape, "sh:flags")),
                    "qualifiedMinCount" | "qualifiedMaxCount" => {
                        parameters.extend(self.source.all(shape, "sh:qualifiedValueShape"));
                    }
                    _ => {}
                }
                constraints.push(Stated {
                    test,
                    component,
                    requirement,
                    node,
                    parameters,
                    messages: node.map_or(Ok(Vec::new()), |node| self.messages(node))?,
                });
            }
        }
        Ok(constraints)
    }

    /// The constraints that each value node must meet by itself.
    fn value_test(
        &mut self,
        shape: Id,
        property: &str,
        value: Id,
    ) -> Checked<Option<(ValueTest, String)>> {
        let source = &self.source;
        let shown = source.describe(value);
        let range = |orders, words: &str| {
            let bound = source.text(property, value)?;
            Checked::Ok((
                ValueTest::Range(Constant(value), orders),
                format!("must be {words} {bound}"),
            ))
        };
        Ok(Some(match property {
            "sh:class" => {
                source.iri(property, value)?;
                (
                    ValueTest::Class(Constant(value)),
                    format!("must be an instance of {shown}"),
                )
            }
            "sh:datatype" => (
                ValueTest::Datatype(source.iri(property, value)?.into()),
                format!("must be a well-formed {shown}"),
            ),
            "sh:nodeKind" => {
                let (iri, blank, literal, words) = match source.shacl_name(value) {
                    Some("IRI") => (true, false, false, "an IRI"),
                    Some("BlankNode") => (false, true, false, "a blank node"),
                    Some("Literal") => (false, false, true, "a literal"),
                    Some("BlankNodeOrIRI") => (true, true, false, "an IRI or a blank node"),
                    Some("BlankNodeOrLiteral") => (false, true, true, "a blank node or a literal"),
                    Some("IRIOrLiteral") => (true, false, true, "an IRI or a literal"),
                    _ => {
                        return source.expect(
                            property,
                            value,
                            "one of the six node kinds, such as sh:IRI",
                            None,
                        );
                    }
                };
                (
                    ValueTest::NodeKind {
                        iri,
                        blank,
                        literal,
                    },
                    format!("must be {words}"),
                )
            }
            "sh:minExclusive" => range(&[Greater], "more than")?,
            "sh:minInclusive" => range(&[Greater, Equal], "at least")?,
            "sh:maxExclusive" => range(&[Less], "less than")?,
            "sh:maxInclusive" => range(&[Less, Equal], "at most")?,
            "sh:minLength" => {
                let min = source.count(property, value)?;
                (
                    ValueTest::Length {
                        min,
                        max: usize::MAX,
                    },
                    format!("must have at least {}", count(min, "character")),
                )
            }
            "sh:maxLength" => {
                let max = source.count(property, value)?;
                (
                    ValueTest::Length { min: 0, max },
                    format!("must have at most {}", count(max, "character")),
                )
            }
            "sh:pattern" => {
                let flags = source
                    .optional(shape, "sh:flags")?
                    .map(|flags| source.text("sh:flags", flags))
                    .transpose()?;
                let pattern = source.text(property, value)?;
                let compiled = Pattern::new(&pattern, &flags.unwrap_or_default())
                    .map_err(|error| error.to_string().replacen("the pattern", property, 1))?;
                (
                    ValueTest::Pattern(Box::new(compiled)),
                    format!("must match {pattern}"),
                )
            }
            "sh:languageIn" => {
                let tags = source.list(property, value)?.into_iter();
                let tags: Vec<String> = tags
                    .map(|tag| Ok(source.text(property, tag)?.to_lowercase()))
                    .collect::<Checked<_>>()?;
                let requirement = format!("must be in one of the languages {}", tags.join(", "));
                (ValueTest::LanguageIn(tags), requirement)
            }
            "sh:in" => {
                let members = source.list(property, value)?;
                let shown = members
                    .iter()
                    .map(|&member| source.describe(member))
                    .collect::<Vec<_>>()
                    .join(", ");
                (
                    ValueTest::In(members.into_iter().map(Constant).collect()),
                    format!("must be one of {}", shortened(&shown, 120)),
                )
            }
            "sh:expression" => match self.expression(value) {
                Ok(expression) => (
                    ValueTest::Expression(Box::new(expression)),
                    "must make an expression true".into(),
                ),
                // Other engines have more kinds of expression, and the other constraints still run.
                Err(cause) => {
                    let text = format!("sh:expression of {} is not run: {cause}", self.name(shape));
                    self.source.note(shape, text);
                    return Ok(None);
                }
            },
            "sh:not" => (
                ValueTest::Not(self.reference(property, value)?),
                format!("must not conform to {}", self.name(value)),
            ),
            "sh:node" => (
                ValueTest::Node(self.reference(property, value)?),
                format!("must conform to {}", self.name(value)),
            ),
            "sh:and" => (
                ValueTest::And(self.references(property, value)?),
                "must conform to every shape of sh:and".into(),
            ),
            "sh:or" => (
                ValueTest::Or(self.references(property, value)?),
                "must conform to a shape of sh:or".into(),
            ),
            "sh:xone" => (
                ValueTest::Xone(self.references(property, value)?),
                "must conform to just one shape of sh:xone".into(),
            ),
            _ => return Ok(None),
        }))
    }

    /// The constraints on the value nodes as a whole.
    fn set_test(
        &mut self,
        shape: Id,
        property: &str,
        value: Id,
    ) -> Checked<Option<(Test, String)>> {
        let source = &self.source;
        let shown = source.describe(value);
        let other = || source.iri(property, value).map(|_| Constant(value));
        Ok(Some(match property {
            "sh:minCount" => {
                let min = source.count(property, value)?;
                (
                    Test::MinCount(min),
                    format!("must have at least {}", count(min, "value")),
                )
            }
            "sh:maxCount" => {
                let max = source.count(property, value)?;
                (
                    Test::MaxCount(max),
                    format!("must have at most {}", count(max, "value")),
                )
            }
            "sh:uniqueLang" if source.flag(shape, property)? => (
                Test::UniqueLang,
                "must have at most one value in each language".into(),
            ),
            "sh:hasValue" => (
                Test::HasValue(Constant(value)),
                format!("must have the value {shown}"),
            ),
            "sh:equals" => (
                Test::Equals(other()?),
                format!("must have the same values as {shown}"),
            ),
            "sh:disjoint" => (
                Test::Disjoint(other()?),
                format!("must share no value with {shown}"),
            ),
            "sh:lessThan" => (
                Test::LessThan {
                    property: other()?,
                    or_equal: false,
                },
                format!("must be less than {shown}"),
            ),
            "sh:lessThanOrEquals" => (
                Test::LessThan {
                    property: other()?,
                    or_equal: true,
                },
                format!("must not be more than {shown}"),
            ),
            "sh:closed" if source.flag(shape, property)? => {
                let ignored = source.optional(shape, "sh:ignoredProperties")?;
                let ignored = ignored
                    .map(|list| source.list("sh:ignoredProperties", list))
                    .transpose()?;
                let listed = source
                    .all(shape, "sh:property")
                    .into_iter()
                    .flat_map(|inner| source.all(inner, "sh:path"));
                let allowed = listed
                    .chain(ignored.unwrap_or_default())
                    .map(Constant)
                    .collect();
                (
                    Test::Closed { allowed },
                    "must have only the properties that the shape lists".into(),
                )
            }
            "sh:qualifiedMinCount" | "sh:qualifiedMaxCount" => {
                return self.qualified(shape, property, value);
            }
            _ => return Ok(None),
        }))
    }

    fn qualified(
        &mut self,
        shape: Id,
        property: &str,
        value: Id,
    ) -> Checked<Option<(Test, String)>> {
        const SHAPE: &str = "sh:qualifiedValueShape";
        let source = &self.source;
        let bound = source.count(property, value)?;
        let Some(qualified) = source.optional(shape, SHAPE)? else {
            return Ok(None);
        };
        let mut siblings = Vec::new();
        if source.flag(shape, "sh:qualifiedValueShapesDisjoint")? {
            let parents = source
                .id("sh:property")
                .into_iter()
                .flat_map(|link| source.graph.subjects(link, shape));
            let properties = parents.flat_map(|parent| source.all(parent, "sh:property"));
            siblings.extend(
                properties
                    .flat_map(|other| source.all(other, SHAPE))
                    .filter(|other| *other != qualified),
            );
        }
        let siblings = siblings
            .into_iter()
            .map(|sibling| self.reference(SHAPE, sibling))
            .collect::<Checked<_>>()?;
        let (min, max, words) = if property == "sh:qualifiedMinCount" {
            (bound, usize::MAX, "least")
        } else {
            (0, bound, "most")
        };
        let requirement = format!(
            "must have at {words} {} conforming to {}",
            count(bound, "value"),
            self.name(qualified)
        );
        Ok(Some((
            Test::Qualified {
                shape: self.reference(SHAPE, qualified)?,
                siblings,
                min,
                max,
            },
            requirement,
        )))
    }

    fn references(&mut self, property: &str, list: Id) -> Checked<Vec<ShapeIndex>> {
        self.source
            .list(property, list)?
            .into_iter()
            .map(|shape| self.reference(property, shape))
            .collect()
    }
}
