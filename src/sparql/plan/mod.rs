//! Chooses how a query is answered, by what the graph holds.
//!
//! `lower` turns the algebra into a `tree` in which whatever may be reordered stands side by side,
//! and `narrow` turns filters into look-ups. `estimate` orders the joins by the graph's counts, and
//! `assemble` makes the steps that `run` has. A query with anything else in it, such as `GRAPH`, has
//! no plan, and oxigraph's evaluator answers it whole.

mod assemble;
mod estimate;
mod explain;
mod formulas;
mod lower;
mod narrow;
mod tree;

use std::rc::Rc;

use oxigraph::model::Variable;
use oxiri::Iri;
use spareval::QueryEvaluator;
use spargebra::algebra::GraphPattern;

use self::assemble::Assembler;
pub(crate) use self::explain::Explanation;
use self::lower::Lowering;
use super::run::Selection;
use super::terms::Terms;

pub(super) struct Plan<'g> {
    pub variables: Vec<Variable>,
    pub rows: Selection<'g>,
}

impl<'g> Plan<'g> {
    /// `None` if the pattern has something that only oxigraph evaluates.
    pub fn new(
        terms: &Rc<Terms<'g>>,
        pattern: &GraphPattern,
        base: Option<&Iri<String>>,
        evaluator: QueryEvaluator,
        explanation: Option<&mut Explanation>,
    ) -> Option<Self> {
        let mut lowering = Lowering::new(terms, base, evaluator, explanation.is_some());
        let select = lowering.select(pattern)?;
        let shown = &select.modifiers.columns[..select.modifiers.shown];
        let variables = shown
            .iter()
            .map(|&slot| lowering.variables[slot].name.clone())
            .collect();
        let rows = Assembler::new(terms, &lowering, explanation).selection(select)?;
        Some(Self { variables, rows })
    }
}
