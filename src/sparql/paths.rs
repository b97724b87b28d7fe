//! Writes property paths as the joins and unions that SPARQL 18.4 defines them by.
//!
//! Their parts can then be ordered like any others. And a pair that two alternatives link is given
//! twice, as the standard and other stores have it, where oxigraph would give it once.

use oxigraph::model::BlankNode;
use spargebra::algebra::{GraphPattern, PropertyPathExpression as Path};
use spargebra::term::{TermPattern, TriplePattern};

use super::algebra::visit;

pub(crate) fn spell_out_paths(pattern: &mut GraphPattern) {
    visit(pattern, &mut |pattern| {
        if let GraphPattern::Path {
            subject,
            path,
            object,
        } = pattern
        {
            *pattern = spelled_out(subject, path, object);
        }
    });
}

fn spelled_out(subject: &TermPattern, path: &Path, object: &TermPattern) -> GraphPattern {
    match path {
        Path::NamedNode(predicate) => GraphPattern::Bgp {
            patterns: vec![TriplePattern {
                subject: subject.clone(),
                predicate: predicate.clone().into(),
                object: object.clone(),
            }],
        },
        Path::Reverse(path) => spelled_out(object, path, subject),
        Path::Sequence(first, second) => {
            let between = BlankNode::default().into();
            GraphPattern::Join {
                left: spelled_out(subject, first, &between).into(),
                right: spelled_out(&between, second, object).into(),
            }
        }
        Path::Alternative(one, other) => GraphPattern::Union {
            left: spelled_out(subject, one, object).into(),
            right: spelled_out(subject, other, object).into(),
        },
        _ => GraphPattern::Path {
            subject: subject.clone(),
            path: path.clone(),
            object: object.clone(),
        },
    }
}
