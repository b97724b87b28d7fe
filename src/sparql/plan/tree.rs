//! A query in a form in which its joins can be put in any order.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::graph::Id;
use crate::sparql::expression::{Expression, Slot};
use crate::sparql::run::{Aggregate, Modifiers, Path, Place, Rows};

pub(super) type Slots = BTreeSet<Slot>;

/// What a pattern does with variables.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// Bound in every solution.
    pub certain: Slots,
    /// Bound in some. It includes the certain ones.
    pub maybe: Slots,
    /// Those that it may look at while they are unbound. To give it a value for one of them
    /// beforehand would change its solutions, and not just leave some out.
    pub fragile: Slots,
    /// It has `RAND` or the like, so it must be evaluated just as often as the query says.
    pub is_random: bool,
}

/// A join of units, then the filters on that, then the rest in the order of the query.
#[derive(Default)]
pub(super) struct Group {
    pub units: Vec<Unit>,
    pub filters: Vec<Formula>,
    pub tail: Vec<Tail>,
    pub scope: Scope,
}

pub(super) struct Unit {
    pub kind: Kind,
    pub scope: Scope,
}

pub(super) enum Kind {
    Triple(Triple),
    Path {
        path: Path,
        ends: [Place; 2],
        text: String,
    },
    Values {
        columns: Vec<Slot>,
        rows: Rows,
    },
    /// Two variables that a filter wants equal.
    Equate([Slot; 2]),
    Union(Vec<Group>),
    Group(Box<Group>),
    Select(Box<Select>),
    Aggregation(Box<Aggregation>),
}

pub(super) struct Triple {
    pub places: [Place; 3],
    /// The objects that a filter leaves possible.
    pub objects: Option<Range<Id>>,
    /// How many triples have its constants.
    pub rows: f64,
    /// How many different terms those have in each position.
    pub distinct: [f64; 3],
}

pub(super) enum Tail {
    Optional {
        group: Group,
        conditions: Vec<Formula>,
    },
    /// Only where both sides always bind the variables that they share.
    Minus(Group),
    Bind(Slot, Formula),
    Filter(Formula),
}

pub(super) struct Formula {
    pub expression: Expression,
    /// Those of its `EXISTS`.
    pub patterns: Vec<Group>,
    pub inputs: Slots,
    /// The inputs that its group binds, and that it must wait for.
    pub needs: Slots,
    pub is_random: bool,
    /// The share of rows that it is likely to let through.
    pub selectivity: f64,
    /// Empty unless the plan is to be explained.
    pub text: String,
}

pub(super) struct Select {
    pub group: Group,
    pub modifiers: Modifiers,
    pub rows: f64,
}

pub(super) struct Aggregation {
    pub group: Group,
    pub keys: Vec<Slot>,
    pub aggregates: Vec<Aggregate>,
    /// The variable of each aggregate.
    pub outputs: Vec<Slot>,
    pub rows: f64,
}

impl Scope {
    pub fn binding(slots: impl IntoIterator<Item = Slot>) -> Self {
        let certain: Slots = slots.into_iter().collect();
        Self {
            maybe: certain.clone(),
            certain,
            ..Self::default()
        }
    }

    /// Of a table with some of this scope's variables.
    pub fn projected(&self, columns: &[Slot]) -> Self {
        let among = |slots: &Slots| {
            columns
                .iter()
                .copied()
                .filter(|slot| slots.contains(slot))
                .collect()
        };
        Self {
            certain: among(&self.certain),
            maybe: columns.iter().copied().collect(),
            ..Self::default()
        }
    }

    fn join(&mut self, other: &Self) {
        self.certain.extend(&other.certain);
        self.maybe.extend(&other.maybe);
        self.fragile.extend(&other.fragile);
        self.is_random |= other.is_random;
    }

    fn look_at(&mut self, slots: &Slots) {
        self.fragile.extend(slots.difference(&self.certain));
    }

    fn evaluate(&mut self, formula: &Formula) {
        self.look_at(&formula.inputs);
        self.is_random |= formula.is_random;
    }

    /// Whether its filters and tail may as well come after a join with the other.
    fn commutes_with(&self, other: &Self) -> bool {
        !self.is_random && self.fragile.is_disjoint(&other.maybe)
    }
}

impl Group {
    pub fn of(kind: Kind, scope: Scope) -> Self {
        // A unit that a binding would disturb is evaluated by itself, so its group need not be.
        let outer = Scope {
            fragile: Slots::new(),
            is_random: false,
            ..scope.clone()
        };
        Self {
            units: vec![Unit { kind, scope }],
            scope: outer,
            ..Self::default()
        }
    }

    pub fn join(mut self, mut other: Self) -> Self {
        let commutes = self.scope.commutes_with(&other.scope);
        if !other.scope.commutes_with(&self.scope) {
            other = other.enclosed();
        }
        if !commutes {
            self = self.enclosed();
        }
        self.scope.join(&other.scope);
        self.units.append(&mut other.units);
        self.filters.append(&mut other.filters);
        self.tail.append(&mut other.tail);
        self
    }

    /// As one unit, so that its filters and tail see only its own variables.
    fn enclosed(self) -> Self {
        if self.filters.is_empty() && self.tail.is_empty() {
            return self;
        }
        let scope = self.scope.clone();
        Self::of(Kind::Group(self.into()), scope)
    }

    pub fn union(self, other: Self) -> Self {
        let mut scope = self.scope.clone();
        scope.join(&other.scope);
        scope.certain = &self.scope.certain & &other.scope.certain;
        let mut branches = self.into_branches();
        branches.append(&mut other.into_branches());
        Self::of(Kind::Union(branches), scope)
    }

    fn into_branches(mut self) -> Vec<Self> {
        match &mut self.units[..] {
            [
                Unit {
                    kind: Kind::Union(branches),
                    ..
                },
            ] if self.filters.is_empty() && self.tail.is_empty() => std::mem::take(branches),
            _ => vec![self],
        }
    }

    pub fn optional(&mut self, group: Self, conditions: Vec<Formula>) {
        self.scope.look_at(&group.scope.maybe);
        self.scope.is_random |= group.scope.is_random;
        for condition in &conditions {
            self.scope.evaluate(condition);
        }
        self.scope.maybe.extend(&group.scope.maybe);
        self.tail.push(Tail::Optional { group, conditions });
    }

    /// `None` if a variable that both have may be unbound in one.
    pub fn minus(&mut self, group: Self) -> Option<()> {
        let shared = &self.scope.maybe & &group.scope.maybe;
        if !shared.is_subset(&self.scope.certain) || !shared.is_subset(&group.scope.certain) {
            return None;
        }
        if !shared.is_empty() {
            self.scope.look_at(&group.scope.maybe);
            self.tail.push(Tail::Minus(group));
        }
        Some(())
    }

    pub fn bind(&mut self, slot: Slot, formula: Formula) {
        self.scope.evaluate(&formula);
        self.scope.fragile.insert(slot);
        self.scope.maybe.insert(slot);
        self.tail.push(Tail::Bind(slot, formula));
    }

    /// Puts a filter right after the last thing that can change its inputs.
    pub fn filter(&mut self, mut formula: Formula) {
        self.scope.evaluate(&formula);
        formula.needs = &formula.inputs & &self.scope.maybe;
        let unsettled = &formula.needs - &self.scope.certain;
        let changes = |tail: &Tail| match tail {
            Tail::Optional { group, .. } => !group.scope.maybe.is_disjoint(&unsettled),
            Tail::Bind(slot, _) => unsettled.contains(slot),
            Tail::Minus(_) | Tail::Filter(_) => false,
        };
        match self.tail.iter().rposition(changes) {
            _ if formula.is_random => self.tail.push(Tail::Filter(formula)),
            Some(last) => self.tail.insert(last + 1, Tail::Filter(formula)),
            None => self.filters.push(formula),
        }
    }
}

impl Formula {
    /// The variable that alone decides its result.
    pub fn sole_input(&self) -> Option<Slot> {
        self.inputs
            .first()
            .copied()
            .filter(|_| self.inputs.len() == 1 && !self.is_random)
    }
}
