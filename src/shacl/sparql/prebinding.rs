//! What a query must be like for variables to be bound before it runs.

use oxigraph::model::Variable;
use spargebra::algebra::GraphPattern;

use crate::shacl::source::Checked;
use crate::sparql::subpatterns;

/// Refuses what SHACL's Appendix A forbids, and lets pre-bound variables through each projection.
pub(super) fn prepare(
    pattern: &mut GraphPattern,
    prebound: Option<&[Variable]>,
    is_outermost: bool,
) -> Checked<()> {
    let forbid = |what: &str| {
        prebound.map_or(Ok(()), |_| {
            Err(format!(
                "a query with pre-bound variables cannot have {what}"
            ))
        })
    };
    let is_prebound = |variable: &Variable| prebound.is_some_and(|all| all.contains(variable));
    let within = |pattern: &mut GraphPattern| prepare(pattern, prebound, false);
    match pattern {
        GraphPattern::Service { .. } => Err("a query cannot have SERVICE".into()),
        GraphPattern::Values { .. } => forbid("VALUES"),
        GraphPattern::Minus { left, right } => forbid("MINUS")
            .and_then(|()| within(left))
            .and_then(|()| within(right)),
        GraphPattern::Extend { variable, .. } if is_prebound(variable) => {
            forbid(&format!("AS {variable}"))
        }
        GraphPattern::Project { inner, variables } => {
            for variable in prebound
                .unwrap_or_default()
                .iter()
                .filter(|v| !variables.contains(v))
                .cloned()
                .collect::<Vec<_>>()
            {
                if !is_outermost && variable.as_str() == "this" {
                    return forbid("a subquery that does not return $this");
                }
                variables.push(variable);
            }
            within(inner)
        }
        GraphPattern::Distinct { inner }
        | GraphPattern::Reduced { inner }
        | GraphPattern::Slice { inner, .. } => prepare(inner, prebound, is_outermost),
        GraphPattern::Filter {
            inner,
            expr: expression,
        }
        | GraphPattern::Extend {
            inner, expression, ..
        } => {
            subpatterns(expression).into_iter().try_for_each(within)?;
            within(inner)
        }
        GraphPattern::LeftJoin {
            left,
            right,
            expression,
        } => {
            expression
                .iter_mut()
                .flat_map(subpatterns)
                .try_for_each(within)?;
            within(left).and_then(|()| within(right))
        }
        GraphPattern::Join { left, right }
        | GraphPattern::Union { left, right }
        | GraphPattern::Lateral { left, right } => within(left).and_then(|()| within(right)),
        GraphPattern::Graph { inner, .. }
        | GraphPattern::OrderBy { inner, .. }
        | GraphPattern::Group { inner, .. } => within(inner),
        GraphPattern::Bgp { .. } | GraphPattern::Path { .. } => Ok(()),
    }
}
