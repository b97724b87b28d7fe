//! The regular expressions of XPath, which SPARQL and SHACL both name.
//!
//! `dialect` respells a pattern for Rust's engines, and a [`Pattern`] runs it. oxigraph's own
//! `REGEX` and `REPLACE` take Rust's dialect, and give an unbound value for a pattern that they
//! cannot compile, so a filter would pass or drop rows in silence. [`rewrite`] therefore leaves
//! them only what they are known to run, and sends the rest to the functions of [`register`].

mod dialect;
mod pattern;

use std::cell::RefCell;
use std::rc::Rc;

use oxigraph::model::vocab::xsd;
use oxigraph::model::{Literal, NamedNodeRef, Term};
use spareval::QueryEvaluator;
use spargebra::algebra::{Expression, Function, GraphPattern};

pub(crate) use self::pattern::Pattern;
use super::algebra::{expressions, operands, visit};
use crate::{Error, Result};

const MATCHES: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2005/xpath-functions#matches");
const REPLACE: NamedNodeRef<'_> =
    NamedNodeRef::new_unchecked("http://www.w3.org/2005/xpath-functions#replace");

/// How many compiled patterns a thread keeps.
const CACHED: usize = 16;

/// Makes each `REGEX` and `REPLACE` follow XPath. Call it once for a query.
///
/// # Errors
/// If a pattern that the query spells out cannot be run.
pub(crate) fn rewrite(pattern: &mut GraphPattern) -> Result<()> {
    let mut outcome = Ok(());
    visit(pattern, &mut |part| {
        for expression in expressions(part) {
            if outcome.is_ok() {
                outcome = rewrite_calls(expression);
            }
        }
    });
    outcome
}

fn rewrite_calls(expression: &mut Expression) -> Result<()> {
    for operand in operands(expression) {
        rewrite_calls(operand)?;
    }
    let Expression::FunctionCall(function, arguments) = expression else {
        return Ok(());
    };
    let (ours, flags_at) = match function {
        Function::Regex => (MATCHES, 2),
        Function::Replace => (REPLACE, 3),
        _ => return Ok(()),
    };
    let flags = arguments.get(flags_at).map_or(Some(""), constant);
    if let (Some(source), Some(flags)) = (arguments.get(1).and_then(constant), flags) {
        let pattern = Pattern::new(source, flags)?;
        // oxigraph's own call copies no terms, which counts over millions of rows.
        if ours == MATCHES
            && let Some(plain) = pattern.as_small_regex()
        {
            arguments.truncate(1);
            arguments.push(Literal::new_simple_literal(plain).into());
            return Ok(());
        }
    }
    *function = Function::Custom(ours.into_owned());
    Ok(())
}

fn constant(expression: &Expression) -> Option<&str> {
    match expression {
        Expression::Literal(literal) if literal.datatype() == xsd::STRING => Some(literal.value()),
        _ => None,
    }
}

/// Adds the functions that [`rewrite`] calls. A function cannot fail a query, so `fail` is told of
/// a pattern that is not valid or takes too long, and must see that the query ends in that error.
pub(crate) fn register(
    evaluator: QueryEvaluator,
    fail: impl Fn(Error) + Clone + Send + Sync + 'static,
) -> QueryEvaluator {
    let fail_too = fail.clone();
    evaluator
        .with_custom_function(MATCHES.into_owned(), move |arguments| {
            matches(arguments)?.map_err(&fail).ok()
        })
        .with_custom_function(REPLACE.into_owned(), move |arguments| {
            replace(arguments)?.map_err(&fail_too).ok()
        })
}

/// `None` is SPARQL's type error: an argument is not a string.
fn matches(arguments: &[Term]) -> Option<Result<Term>> {
    let text = string(arguments.first()?)?;
    let pattern = compiled(arguments.get(1)?, arguments.get(2))?;
    let found = pattern.and_then(|pattern| pattern.is_match(text.value()));
    Some(found.map(|found| Literal::from(found).into()))
}

fn replace(arguments: &[Term]) -> Option<Result<Term>> {
    let text = string(arguments.first()?)?;
    let replacement = simple(arguments.get(2)?)?;
    let pattern = compiled(arguments.get(1)?, arguments.get(3))?;
    let replaced = pattern.and_then(|pattern| pattern.replace_all(text.value(), replacement));
    Some(replaced.map(|replaced| in_language_of(text, replaced).into()))
}

fn in_language_of(model: &Literal, text: String) -> Literal {
    let Some(language) = model.language() else {
        return Literal::new_simple_literal(text);
    };
    #[cfg(feature = "rdf-12")]
    if let Some(direction) = model.direction() {
        return Literal::new_directional_language_tagged_literal_unchecked(
            text, language, direction,
        );
    }
    Literal::new_language_tagged_literal_unchecked(text, language)
}

fn string(term: &Term) -> Option<&Literal> {
    match term {
        Term::Literal(it) if it.language().is_some() || it.datatype() == xsd::STRING => Some(it),
        _ => None,
    }
}

fn simple(term: &Term) -> Option<&str> {
    let literal = string(term)?;
    literal.language().is_none().then(|| literal.value())
}

fn compiled(source: &Term, flags: Option<&Term>) -> Option<Result<Rc<Pattern>>> {
    thread_local! {
        /// The patterns in use, the newest first.
        static CACHE: RefCell<Vec<Rc<Pattern>>> = const { RefCell::new(Vec::new()) };
    }
    let source = simple(source)?;
    let flags = flags.map_or(Some(""), simple)?;
    Some(CACHE.with_borrow_mut(|cache| {
        if let Some(known) = cache.iter().find(|known| known.is(source, flags)) {
            return Ok(known.clone());
        }
        let pattern = Rc::new(Pattern::new(source, flags)?);
        // A large one may take tens of megabytes, so few of those are kept.
        let is_large = |pattern: &Rc<Pattern>| pattern.as_small_regex().is_none();
        if is_large(&pattern) && cache.iter().filter(|known| is_large(known)).count() >= 4 {
            cache.retain(|known| !is_large(known));
        }
        cache.insert(0, pattern.clone());
        cache.truncate(CACHED);
        Ok(pattern)
    }))
}
