//! How many rows a pattern gives, what that costs, and so in which order to join.
//!
//! The triples that have a pattern's constants are counted in the index. A join is estimated as in
//! System R: it divides by the larger number of distinct values of each shared variable.

use std::ops::Range;

use super::tree::{Formula, Group, Kind, Triple, Unit};
use crate::graph::{Graph, Id};
use crate::sparql::budget;
use crate::sparql::expression::Slot;
use crate::sparql::run::{Modifiers, Place};

// Costs, in look-ups by subject.
const BY_OBJECT: f64 = 2.0;
const IN_TABLE: f64 = 1.5;
const ROW: f64 = 0.15;
const FILTER: f64 = 0.7;
const WALK: f64 = 5.0;

/// How many nodes a repeated path is taken to reach from one, and from all.
const REACH: f64 = 3.0;
const ANYWHERE: f64 = 1e7;

/// With more units than this, only the order that starts with the smallest is tried.
const EVERY_START: usize = 14;

impl Triple {
    pub fn counted(graph: &Graph, places: [Place; 3], objects: Option<Range<Id>>) -> Self {
        let mut triple = Self {
            places,
            objects,
            rows: 0.0,
            distinct: [1.0; 3],
        };
        let constants = places.map(|place| match place {
            Place::Term(id) => Some(id),
            Place::Variable(_) => None,
        });
        let all = graph.predicate_counts();
        let rows = match constants {
            [None, None, None] => graph.len(),
            [None, None, Some(object)] => all
                .iter()
                .map(|it| graph.subjects(it.id, object).len())
                .sum(),
            [None, Some(predicate), None] if triple.objects.is_none() => {
                graph.counts(predicate).map_or(0, |it| it.triples as usize)
            }
            [None, Some(_), _] => triple.indexed(graph).map_or(0, <[_]>::len),
            [Some(_), ..] => graph.matching(constants).count(),
        };
        let distinct = match constants[1].and_then(|predicate| graph.counts(predicate)) {
            Some(counts) => [counts.subjects as usize, 1, counts.objects as usize],
            None => [
                all.iter().map(|it| it.subjects as usize).max().unwrap_or(0),
                all.len(),
                graph.term_count(),
            ],
        };
        triple.rows = rows as f64;
        triple.distinct = distinct.map(|count| count.min(rows).max(1) as f64);
        triple
    }

    /// Its triples as predicate, object, subject, if it has a predicate and no subject.
    pub fn indexed<'g>(&self, graph: &'g Graph) -> Option<&'g [[Id; 3]]> {
        let [Place::Variable(_), Place::Term(predicate), object] = self.places else {
            return None;
        };
        Some(match (object, &self.objects) {
            (Place::Term(id), _) => graph.with_objects(predicate, id..Id::new(id.index() + 1)),
            (_, Some(objects)) => graph.with_objects(predicate, objects.clone()),
            (_, None) => graph.with_predicate(predicate),
        })
    }
}

/// What is expected of the rows at some point of a plan.
#[derive(Clone)]
pub(super) struct Estimate {
    pub rows: f64,
    cost: f64,
    /// For each variable, how many values it is drawn from. That is 0 while it is unbound.
    domains: Vec<f64>,
}

/// What a unit does with each row that it gets.
#[derive(Clone, Copy, Default)]
struct Effect {
    rows: f64,
    cost: f64,
}

impl Estimate {
    pub fn start(width: usize) -> Self {
        Self {
            rows: 1.0,
            cost: 0.0,
            domains: vec![0.0; width],
        }
    }

    pub fn is_bound(&self, slot: Slot) -> bool {
        self.domains[slot] > 0.0
    }

    pub fn join(&mut self, unit: &Unit) {
        let effect = self.effect(unit);
        self.cost += self.rows * (effect.cost + effect.rows * ROW);
        self.rows = (self.rows * effect.rows).min(f64::from(f32::MAX));
        if let Kind::Equate([a, b]) = unit.kind {
            let domain = self.domains[a].max(self.domains[b]);
            self.domains[a] = domain;
            self.domains[b] = domain;
            return;
        }
        for &slot in &unit.scope.maybe {
            self.bind(slot, distinct(unit, slot));
        }
    }

    pub fn bind(&mut self, slot: Slot, distinct: f64) {
        let earlier = if self.is_bound(slot) {
            self.domains[slot]
        } else {
            f64::MAX
        };
        self.domains[slot] = distinct.max(1.0).min(earlier);
    }

    pub fn filter(&mut self, formula: &Formula) {
        self.cost += self.rows * (FILTER + formula.patterns.len() as f64 * BY_OBJECT);
        self.rows *= formula.selectivity;
    }

    /// The share of rows with so many distinct values that agree with a given row.
    fn agreeing(&self, slot: Slot, distinct: f64) -> f64 {
        if self.is_bound(slot) {
            1.0 / distinct.max(self.domains[slot])
        } else {
            1.0
        }
    }

    fn is_known(&self, place: Place) -> bool {
        place.slot().is_none_or(|slot| self.is_bound(slot))
    }

    fn effect(&self, unit: &Unit) -> Effect {
        budget::step(0);
        match &unit.kind {
            Kind::Triple(triple) => {
                let mut rows = triple.rows;
                for (place, distinct) in triple.places.iter().zip(triple.distinct) {
                    rows *= place
                        .slot()
                        .map_or(1.0, |slot| self.agreeing(slot, distinct));
                }
                let cost = match triple.places.map(|place| self.is_known(place)) {
                    [true, ..] => 1.0,
                    [false, true, _] => BY_OBJECT,
                    [false, false, _] => BY_OBJECT * triple.distinct[1],
                };
                Effect { rows, cost }
            }
            Kind::Path { ends, .. } => match ends.map(|end| self.is_known(end)) {
                [true, true] => Effect {
                    rows: 1.0 / REACH,
                    cost: WALK,
                },
                [false, false] => Effect {
                    rows: ANYWHERE,
                    cost: ANYWHERE,
                },
                _ => Effect {
                    rows: REACH,
                    cost: WALK,
                },
            },
            Kind::Equate(slots) if slots.iter().any(|&slot| self.is_bound(slot)) => Effect {
                rows: 1.0,
                cost: ROW,
            },
            Kind::Equate(_) => Effect {
                rows: ANYWHERE.powi(2),
                cost: 0.0,
            },
            Kind::Union(branches) => {
                let mut total = Effect::default();
                for branch in branches {
                    let effect = self.effect_of_group(branch);
                    total.rows += effect.rows;
                    total.cost += effect.cost;
                }
                total
            }
            Kind::Group(group) => self.effect_of_group(group),
            Kind::Values { .. } | Kind::Select(_) | Kind::Aggregation(_) => {
                let shares = unit
                    .scope
                    .maybe
                    .iter()
                    .map(|&slot| self.agreeing(slot, distinct(unit, slot)));
                Effect {
                    rows: table_rows(unit) * shares.fold(1.0, f64::min),
                    cost: IN_TABLE,
                }
            }
        }
    }

    /// It does not order the units, since that would take exponential time in nested groups.
    fn effect_of_group(&self, group: &Group) -> Effect {
        budget::step(self.domains.len());
        let mut inner = Self {
            rows: 1.0,
            cost: 0.0,
            domains: self.domains.clone(),
        };
        let mut entry = f64::MAX;
        for unit in group
            .units
            .iter()
            .filter(|unit| !matches!(unit.kind, Kind::Equate(_)))
        {
            if let Kind::Triple(_) = unit.kind {
                let effect = self.effect(unit);
                entry = entry.min(effect.cost + effect.rows * ROW);
            }
            inner.join(unit);
        }
        for filter in &group.filters {
            inner.filter(filter);
        }
        let steps = (group.units.len() + group.tail.len()).saturating_sub(1) as f64;
        let mut cost = inner.cost.min(entry) + inner.rows * steps;
        if group.scope.fragile.iter().any(|&slot| self.is_bound(slot)) {
            // It has to be evaluated whole.
            cost += ANYWHERE / self.rows.max(1.0);
        }
        Effect {
            rows: inner.rows,
            cost,
        }
    }

    /// The numbers of a group's units, in the cheapest order that was found.
    pub fn order(&self, group: &Group) -> Vec<usize> {
        let count = group.units.len();
        if count < 2 {
            return (0..count).collect();
        }
        let mut best = self.greedy(group, None);
        for start in (0..count).filter(|_| count <= EVERY_START) {
            let other = self.greedy(group, Some(start));
            if other.cost < best.cost {
                best = other;
            }
        }
        best.units
    }

    /// Takes next whichever unit leaves the fewest rows.
    fn greedy(&self, group: &Group, mut start: Option<usize>) -> Order {
        // However few rows are expected, those that do come should be dealt with well.
        let mut estimate = Self {
            rows: self.rows.max(1.0),
            cost: 0.0,
            domains: self.domains.clone(),
        };
        let mut filters: Vec<&Formula> = group.filters.iter().collect();
        let mut waiting: Vec<usize> = (0..group.units.len()).collect();
        let mut units = Vec::new();
        loop {
            let rank = |at: &usize| estimate.rank(&group.units[waiting[*at]], &filters);
            let ranked = (0..waiting.len()).map(|at| (rank(&at), at));
            let Some(next) = start
                .take()
                .or_else(|| Some(ranked.min_by(|a, b| a.0.total_cmp(&b.0))?.1))
            else {
                return Order {
                    units,
                    cost: estimate.cost,
                };
            };
            let unit = waiting.remove(next);
            units.push(unit);
            estimate.join(&group.units[unit]);
            filters.retain(|filter| {
                let is_ready = filter.needs.iter().all(|&slot| estimate.is_bound(slot));
                if is_ready {
                    estimate.filter(filter);
                }
                !is_ready
            });
            estimate.rows = estimate.rows.max(f64::from(estimate.rows > 0.0));
        }
    }

    fn rank(&self, unit: &Unit, filters: &[&Formula]) -> f64 {
        let effect = self.effect(unit);
        let mut rows = effect.rows;
        for filter in filters {
            budget::step(0);
            if filter
                .needs
                .iter()
                .all(|slot| self.is_bound(*slot) || unit.scope.certain.contains(slot))
            {
                rows *= filter.selectivity;
            }
        }
        // The work of finding them counts too, but the rows are paid for at every later step.
        rows + (effect.cost + effect.rows * ROW) * ROW * ROW
    }
}

struct Order {
    units: Vec<usize>,
    cost: f64,
}

fn table_rows(unit: &Unit) -> f64 {
    match &unit.kind {
        Kind::Values { rows, .. } => rows.len() as f64,
        Kind::Select(select) => select.rows,
        Kind::Aggregation(aggregation) => aggregation.rows,
        _ => ANYWHERE,
    }
}

/// How many different values a unit has for a variable.
fn distinct(unit: &Unit, slot: Slot) -> f64 {
    match &unit.kind {
        Kind::Triple(triple) => {
            let position = triple
                .places
                .iter()
                .position(|place| place.slot() == Some(slot));
            position.map_or(1.0, |at| triple.distinct[at])
        }
        Kind::Union(branches) => branches
            .iter()
            .map(|branch| distinct_in(branch, slot))
            .sum(),
        Kind::Group(group) => distinct_in(group, slot),
        Kind::Path { .. } | Kind::Equate(_) => REACH,
        Kind::Values { .. } | Kind::Select(_) | Kind::Aggregation(_) => table_rows(unit).max(1.0),
    }
}

fn distinct_in(group: &Group, slot: Slot) -> f64 {
    budget::step(group.units.len());
    let units = group
        .units
        .iter()
        .filter(|unit| unit.scope.certain.contains(&slot));
    units
        .map(|unit| distinct(unit, slot))
        .reduce(f64::min)
        .unwrap_or(1.0)
}

/// How many rows a group has once those that agree in some variables are one.
pub(super) fn grouped(group: &Group, keys: &[Slot], width: usize) -> f64 {
    let rows = Estimate::start(width).effect_of_group(group).rows;
    let values = |&slot: &Slot| {
        if group.scope.certain.contains(&slot) {
            distinct_in(group, slot)
        } else {
            rows
        }
    };
    keys.iter().map(values).product::<f64>().min(rows).max(1.0)
}

pub(super) fn selected(group: &Group, modifiers: &Modifiers, width: usize) -> f64 {
    let rows = match modifiers.is_distinct {
        true => grouped(group, &modifiers.columns[..modifiers.shown], width),
        false => Estimate::start(width).effect_of_group(group).rows,
    };
    modifiers.limit.map_or(rows, |limit| rows.min(limit as f64))
}
