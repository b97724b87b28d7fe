//! From the patterns of SPARQL's algebra to the planner's tree. `None` stands for what has no plan.

use std::rc::Rc;

use hashbrown::HashMap;
use oxigraph::model::{Term, TermRef, Variable};
use oxiri::Iri;
use spareval::QueryEvaluator;
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, GraphPattern, OrderExpression,
    PropertyPathExpression,
};
use spargebra::term::{GroundTerm, TermPattern, TriplePattern};

use super::estimate;
use super::tree::{Aggregation, Group, Kind, Scope, Select, Slots, Triple};
use crate::sparql::budget;
use crate::sparql::expression::Slot;
use crate::sparql::run::{Aggregate, Key, Modifiers, Path, Place, Rows, SetFunction};
use crate::sparql::terms::{Terms, UNBOUND};

pub(super) struct Lowering<'a, 'g> {
    pub terms: &'a Terms<'g>,
    pub base: Option<&'a Iri<String>>,
    pub evaluator: Rc<QueryEvaluator>,
    pub explains: bool,
    /// By their slots.
    pub variables: Vec<Usage>,
    slots: HashMap<String, Slot>,
    /// The variables of the expression that is being lowered, those in its patterns too.
    pub mentioned: Slots,
    pub is_in_exists: bool,
    /// How many calls of `RAND` and the like there have been.
    pub random_calls: usize,
    /// `NOW()` is the same throughout a query.
    pub now: Option<Term>,
}

pub(super) struct Usage {
    pub name: Variable,
    /// How often the query has it. If that is once, nothing reads its value.
    pub mentions: usize,
}

impl<'a, 'g> Lowering<'a, 'g> {
    pub fn new(
        terms: &'a Terms<'g>,
        base: Option<&'a Iri<String>>,
        evaluator: QueryEvaluator,
        explains: bool,
    ) -> Self {
        Self {
            terms,
            base,
            evaluator: evaluator.into(),
            explains,
            variables: Vec::new(),
            slots: HashMap::new(),
            mentioned: Slots::new(),
            is_in_exists: false,
            random_calls: 0,
            now: None,
        }
    }

    pub fn slot(&mut self, name: &str) -> Slot {
        let slot = *self.slots.entry_ref(name).or_insert(self.variables.len());
        if slot == self.variables.len() {
            self.variables.push(Usage {
                name: Variable::new_unchecked(name),
                mentions: 0,
            });
        }
        self.variables[slot].mentions += 1;
        self.mentioned.insert(slot);
        slot
    }

    pub fn select(&mut self, mut pattern: &GraphPattern) -> Option<Select> {
        let mut modifiers = Modifiers::default();
        if let GraphPattern::Slice {
            inner,
            start,
            length,
        } = pattern
        {
            modifiers.offset = *start;
            modifiers.limit = *length;
            pattern = inner;
        }
        if let GraphPattern::Distinct { inner } | GraphPattern::Reduced { inner } = pattern {
            modifiers.is_distinct = true;
            pattern = inner;
        }
        if let GraphPattern::Project { inner, variables } = pattern {
            modifiers.columns = variables.iter().map(|it| self.slot(it.as_str())).collect();
            pattern = inner;
        } else {
            let mut slots = Slots::new();
            pattern.on_in_scope_variable(|it| slots.extend([self.slot(it.as_str())]));
            modifiers.columns = slots.into_iter().collect();
        }
        modifiers.shown = modifiers.columns.len();
        let mut keys = &[][..];
        if let GraphPattern::OrderBy { inner, expression } = pattern {
            keys = expression;
            pattern = inner;
        }
        let mut group = self.group(pattern)?;
        for key in keys {
            let (OrderExpression::Asc(expression) | OrderExpression::Desc(expression)) = key;
            let slot = self.computed(expression, &mut group)?;
            let column = modifiers
                .columns
                .iter()
                .position(|&it| it == slot)
                .unwrap_or_else(|| {
                    modifiers.columns.push(slot);
                    modifiers.columns.len() - 1
                });
            modifiers.order.push(Key {
                column,
                is_descending: matches!(key, OrderExpression::Desc(_)),
            });
        }
        let rows = estimate::selected(&group, &modifiers, self.variables.len());
        Some(Select {
            group,
            modifiers,
            rows,
        })
    }

    pub fn group(&mut self, pattern: &GraphPattern) -> Option<Group> {
        use GraphPattern as P;
        budget::step(0);
        Some(match pattern {
            P::Bgp { patterns } => {
                let mut group = Group::default();
                for pattern in patterns {
                    group = group.join(self.triple(pattern)?);
                }
                group
            }
            P::Path {
                subject,
                path,
                object,
            } => {
                let ends = [self.place(subject)?, self.place(object)?];
                let text = if self.explains {
                    path.to_string()
                } else {
                    String::new()
                };
                let scope = Scope::binding(ends.iter().filter_map(|end| end.slot()));
                Group::of(
                    Kind::Path {
                        path: self.path(path),
                        ends,
                        text,
                    },
                    scope,
                )
            }
            P::Values {
                variables,
                bindings,
            } => self.values(variables, bindings),
            P::Join { left, right } => self.group(left)?.join(self.group(right)?),
            P::Union { left, right } => self.group(left)?.union(self.group(right)?),
            P::LeftJoin {
                left,
                right,
                expression,
            } => {
                let mut group = self.group(left)?;
                let optional = self.group(right)?;
                let conditions = self.conditions(expression.as_ref())?;
                group.optional(optional, conditions);
                group
            }
            P::Filter { inner, expr } => {
                let mut group = self.group(inner)?;
                for condition in self.conditions(Some(expr))? {
                    group.narrow(condition, self.terms, self.variables.len());
                }
                group
            }
            // SPARQL's errata leave open what these mean with the values of an outer row put in.
            _ if self.is_in_exists => return None,
            P::Minus { left, right } => {
                let mut group = self.group(left)?;
                group.minus(self.group(right)?)?;
                group
            }
            P::Extend {
                inner,
                variable,
                expression,
            } => {
                let group = self.group(inner)?;
                self.extend(group, variable, expression)?
            }
            P::Group {
                inner,
                variables,
                aggregates,
            } => self.aggregation(inner, variables, aggregates)?,
            P::Slice { .. }
            | P::Distinct { .. }
            | P::Reduced { .. }
            | P::Project { .. }
            | P::OrderBy { .. } => {
                let select = self.select(pattern)?;
                let scope = select
                    .group
                    .scope
                    .projected(&select.modifiers.columns[..select.modifiers.shown]);
                Group::of(Kind::Select(select.into()), scope)
            }
            P::Graph { .. } | P::Lateral { .. } | P::Service { .. } => return None,
        })
    }

    fn extend(
        &mut self,
        mut group: Group,
        variable: &Variable,
        expression: &Expression,
    ) -> Option<Group> {
        let constant = match expression {
            Expression::NamedNode(iri) => Some(GroundTerm::from(iri.clone())),
            Expression::Literal(literal) => Some(GroundTerm::from(literal.clone())),
            _ => None,
        };
        let slot = self.slot(variable.as_str());
        if group.scope.maybe.contains(&slot) {
            return None;
        }
        if constant.is_some() {
            return Some(
                group.join(self.values(std::slice::from_ref(variable), &[vec![constant]])),
            );
        }
        group.bind(slot, self.formula(expression)?);
        Some(group)
    }

    /// The slot that has an expression's value after the group.
    fn computed(&mut self, expression: &Expression, group: &mut Group) -> Option<Slot> {
        if let Expression::Variable(variable) = expression {
            return Some(self.slot(variable.as_str()));
        }
        let slot = self.slot(&format!("#{}", self.variables.len()));
        group.bind(slot, self.formula(expression)?);
        Some(slot)
    }

    fn triple(&mut self, pattern: &TriplePattern) -> Option<Group> {
        let predicate = pattern.predicate.clone().into();
        let places = [
            self.place(&pattern.subject)?,
            self.place(&predicate)?,
            self.place(&pattern.object)?,
        ];
        let scope = Scope::binding(places.iter().filter_map(|place| place.slot()));
        Some(Group::of(
            Kind::Triple(Triple::counted(self.terms.graph, places, None)),
            scope,
        ))
    }

    fn place(&mut self, term: &TermPattern) -> Option<Place> {
        let constant: TermRef<'_> = match term {
            TermPattern::Variable(variable) => {
                return Some(Place::Variable(self.slot(variable.as_str())));
            }
            TermPattern::BlankNode(node) => {
                return Some(Place::Variable(self.slot(&node.to_string())));
            }
            TermPattern::NamedNode(iri) => iri.into(),
            TermPattern::Literal(literal) => literal.into(),
            #[cfg(feature = "rdf-12")]
            TermPattern::Triple(_) => return None,
        };
        Some(Place::Term(self.terms.id(constant)))
    }

    fn path(&self, path: &PropertyPathExpression) -> Path {
        use PropertyPathExpression as P;
        let repeated = |path, may_be_empty, may_go_on| Path::Repeated {
            path: self.path(path).into(),
            may_be_empty,
            may_go_on,
        };
        match path {
            P::NamedNode(iri) => Path::Predicate(self.terms.id(iri.into())),
            P::NegatedPropertySet(iris) => {
                Path::AnyBut(iris.iter().map(|iri| self.terms.id(iri.into())).collect())
            }
            P::Reverse(path) => Path::Reverse(self.path(path).into()),
            P::Sequence(a, b) => Path::Sequence([self.path(a), self.path(b)].into()),
            P::Alternative(a, b) => Path::Alternative([self.path(a), self.path(b)].into()),
            P::ZeroOrMore(path) => repeated(path, true, true),
            P::OneOrMore(path) => repeated(path, false, true),
            P::ZeroOrOne(path) => repeated(path, true, false),
        }
    }

    fn values(&mut self, variables: &[Variable], bindings: &[Vec<Option<GroundTerm>>]) -> Group {
        let columns: Vec<Slot> = variables.iter().map(|it| self.slot(it.as_str())).collect();
        let mut scope = Scope::binding(columns.iter().copied());
        let mut rows = Rows::new(columns.len());
        for binding in bindings {
            let mut cells = vec![UNBOUND; columns.len()];
            for ((cell, term), slot) in cells.iter_mut().zip(binding).zip(&columns) {
                match term {
                    Some(term) => *cell = self.terms.id(Term::from(term.clone()).as_ref()),
                    None => scope.certain.retain(|it| it != slot),
                }
            }
            rows.push(&cells);
        }
        Group::of(Kind::Values { columns, rows }, scope)
    }

    fn aggregation(
        &mut self,
        inner: &GraphPattern,
        variables: &[Variable],
        expressions: &[(Variable, AggregateExpression)],
    ) -> Option<Group> {
        let mut group = self.group(inner)?;
        let mut keys: Vec<Slot> = variables.iter().map(|it| self.slot(it.as_str())).collect();
        keys.sort_unstable();
        keys.dedup();
        let mut scope = group.scope.projected(&keys);
        let mut aggregates = Vec::new();
        let mut outputs = Vec::new();
        for (variable, expression) in expressions {
            aggregates.push(self.aggregate(expression, inner, &mut group)?);
            outputs.push(self.slot(variable.as_str()));
        }
        scope.maybe.extend(&outputs);
        let rows = estimate::grouped(&group, &keys, self.variables.len());
        Some(Group::of(
            Kind::Aggregation(
                Aggregation {
                    group,
                    keys,
                    aggregates,
                    outputs,
                    rows,
                }
                .into(),
            ),
            scope,
        ))
    }

    fn aggregate(
        &mut self,
        expression: &AggregateExpression,
        inner: &GraphPattern,
        group: &mut Group,
    ) -> Option<Aggregate> {
        let mut aggregate = Aggregate {
            function: SetFunction::CountRows,
            inputs: Vec::new(),
            is_distinct: false,
        };
        match expression {
            AggregateExpression::CountSolutions { distinct: false } => {}
            AggregateExpression::CountSolutions { distinct: true } => {
                aggregate.is_distinct = true;
                inner.on_in_scope_variable(|it| aggregate.inputs.push(self.slot(it.as_str())));
            }
            // To count what is always bound is to count rows, which needs no values.
            AggregateExpression::FunctionCall {
                name: AggregateFunction::Count,
                expr: Expression::Variable(variable),
                distinct: false,
            } if self
                .slots
                .get(variable.as_str())
                .is_some_and(|slot| group.scope.certain.contains(slot)) => {}
            AggregateExpression::FunctionCall {
                name,
                expr,
                distinct,
            } => {
                aggregate.is_distinct = *distinct;
                aggregate.inputs.push(self.computed(expr, group)?);
                aggregate.function = match name {
                    AggregateFunction::Count => SetFunction::Count,
                    AggregateFunction::Sum => SetFunction::Sum,
                    AggregateFunction::Avg => SetFunction::Avg,
                    AggregateFunction::Min => SetFunction::Min,
                    AggregateFunction::Max => SetFunction::Max,
                    AggregateFunction::Sample => SetFunction::Sample,
                    AggregateFunction::GroupConcat { separator } => SetFunction::GroupConcat {
                        separator: separator.as_deref().unwrap_or(" ").to_owned(),
                    },
                    AggregateFunction::Custom(_) => return None,
                };
            }
        }
        Some(aggregate)
    }
}
