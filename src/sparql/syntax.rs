//! Parses SPARQL within limits.

use hashbrown::HashMap;
use spargebra::algebra::GraphPattern;
use spargebra::{Query, SparqlParser};

use super::algebra;
use super::size::{MAX_LENGTH, Size, too_large};
use super::slips::Failure;
use super::tokens::{Class, Token, rewrite, tokens};
use crate::{Base, Error, Result};

/// Enough for any query within the limits.
pub(crate) const STACK: usize = 64 << 20;

/// A parser that knows the prefixes of the dumps.
pub(crate) fn parser(base: &Base) -> Result<SparqlParser> {
    let mut parser = SparqlParser::new()
        .with_base_iri(base.as_str())
        .map_err(Error::usage)?;
    for (prefix, iri) in base.all_prefixes() {
        parser = parser.with_prefix(prefix, iri).map_err(Error::usage)?;
    }
    Ok(parser)
}

pub(crate) fn parse(parser: SparqlParser, text: &str) -> Result<Query> {
    parse_within(parser, text, Size::LARGEST)
}

pub(crate) fn parse_within(parser: SparqlParser, text: &str, size: Size) -> Result<Query> {
    if text.len() > MAX_LENGTH {
        return Err(too_large("the limit is 1 MiB"));
    }
    let tokens = tokens(text);
    size.check(&tokens)?;
    let rewritten = rewrite(&tokens);
    with_stack(|| {
        let mut query = parser
            .clone()
            .parse_query(&rewritten.text)
            .map_err(|error| {
                let message = &error.to_string();
                Failure {
                    parser: &parser,
                    text,
                    tokens: &tokens,
                    rewritten: &rewritten,
                    message,
                }
                .error()
            })?;
        // Each member of a collection is two patterns, with no operator to count.
        let mut triples = 0;
        algebra::visit(algebra::pattern(&mut query), &mut |pattern| {
            if let GraphPattern::Bgp { patterns } = pattern {
                triples += patterns.len();
            }
        });
        if triples > size.parts {
            return Err(size.exceeded());
        }
        if let Query::Select { pattern, .. } = &mut query {
            order_columns(pattern, &tokens);
        }
        Ok(query)
    })
}

/// What a store must be told before a query, so that it reads the query as we do.
pub(crate) fn prologue(text: &str, base: &Base) -> String {
    let tokens = tokens(text);
    let is_relative = |token: &Token<'_>| {
        let iri = token.text.trim_matches(['<', '>']);
        token.class == Class::Iri && oxiri::Iri::parse(iri).is_err()
    };
    let makes_iri = |token: &Token<'_>| token.is_keyword("iri") || token.is_keyword("uri");
    let has_base =
        matches!(&tokens[..], [first, iri, ..] if first.is_keyword("base") && !is_relative(iri));
    let mut prologue = String::new();
    if !has_base
        && tokens
            .iter()
            .any(|token| is_relative(token) || makes_iri(token))
    {
        prologue = format!("BASE <{base}> ");
    }
    for (prefix, iri) in base.all_prefixes() {
        let is_it = |token: &Token<'_>| token.prefix() == Some(&prefix);
        // SPARQL 19.5: a prefix may be declared only once.
        let is_declared = tokens
            .windows(2)
            .any(|pair| pair[0].is_keyword("prefix") && is_it(&pair[1]));
        if !is_declared && tokens.iter().any(is_it) {
            prologue += &format!("PREFIX {prefix}: <{iri}> ");
        }
    }
    prologue
}

/// The parser sorts the columns of `SELECT *` by name. A reader expects the order of the query.
fn order_columns(mut pattern: &mut GraphPattern, tokens: &[Token<'_>]) {
    let mut clause = tokens.iter().take_while(|token| token.text != "{");
    if clause.any(|token| token.class == Class::Variable) {
        return;
    }
    while let GraphPattern::Slice { inner, .. }
    | GraphPattern::Distinct { inner }
    | GraphPattern::Reduced { inner } = pattern
    {
        pattern = inner;
    }
    if let GraphPattern::Project { variables, .. } = pattern {
        let mut places = HashMap::new();
        for token in tokens.iter().filter(|token| token.class == Class::Variable) {
            places.entry(&token.text[1..]).or_insert(token.start);
        }
        variables.sort_by_key(|variable| places.get(variable.as_str()).copied());
    }
}

pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK / 4 * 3, STACK, work)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SMALL: Size = Size {
        nesting: 32,
        parts: 2000,
    };

    fn refusal(text: &str) -> String {
        let parser = parser(&Base::default()).unwrap();
        parse_within(parser, text, SMALL).unwrap_err().to_string()
    }

    #[test]
    fn nothing_hides_brackets_from_the_limits() {
        let deep = format!("FILTER({}1{})", "(".repeat(20_000), ")".repeat(20_000));
        for start in [
            "FILTER(1<'>')",
            "FILTER(1<\">\")",
            "FILTER(1<2#>'\n)",
            "?s ?p work:a\\' .",
            "?s ?p work:a\\# .",
            "?s ?p <a'b> .",
            "?s ?p <a(#b> .",
            "?s ?p '''a''b''' .",
        ] {
            assert_eq!(
                refusal(&format!("ASK {{ {start} {deep} }}")),
                "the query is too large"
            );
        }
        let hidden = format!("ASK {{ ?s ?p ('''a' {} '\\q''') }}", "(".repeat(20_000));
        assert!(refusal(&hidden).contains("not valid SPARQL"));
    }

    #[test]
    fn what_grows_without_brackets_is_counted_too() {
        for text in [
            format!("ASK {{ ?s ?p ({}) }}", "1 ".repeat(1500)),
            format!("ASK {{ ?s ?p {} }}", "<<".repeat(100)),
            format!("ASK {{ FILTER(true{}) }}", "-1".repeat(20_000)),
            format!("ASK {{ FILTER(1<1{}&&1>0) }}", "+1".repeat(20_000)),
            format!("DESCRIBE {}", "<a>".repeat(20_000)),
        ] {
            assert_eq!(refusal(&text), "the query is too large");
        }
    }

    #[test]
    fn a_query_means_what_it_did_before_it_was_rewritten() {
        let blank = regex::Regex::new(r"_:\w+").unwrap();
        for text in [
            "SELECT ?s{?s<p>?o FILTER(?o<3&&?s>1)FILTER(?o<=<a>)}",
            "SELECT (?a<?b||?b>?a AS ?c){?a<p>(1<q>2).?a(<p>|<q>)?b}VALUES(?a?b){(1<x>)}",
            "ASK{?s<>'''a\"\n''b\\'''',\"\"\"\"\"\",''@en-GB,'1'^^<é>,-1.5e-3 # '\n}",
            "ASK{FILTER(?a IN(<a>,<b>)&&EXISTS{?a<p>?b})FILTER<f>(1<2,2>1)?s work:a.b\\(c ?o.}",
        ] {
            let parser = || parser(&Base::default()).unwrap();
            let plain = |query: Query| blank.replace_all(&query.to_string(), "_:b").into_owned();
            let direct = parser().parse_query(text).unwrap();
            assert_eq!(plain(parse(parser(), text).unwrap()), plain(direct));
        }
    }

    #[test]
    fn a_store_is_told_only_what_the_query_leaves_out() {
        let prologue = |text| prologue(text, &Base::new("http://a/").unwrap());
        assert_eq!(prologue("prefix work: <x:> ASK { work:a ?p 'item:b' }"), "");
        assert_eq!(
            prologue("ASK { work:a ?p <b> }"),
            "BASE <http://a/> PREFIX work: <http://a/work/> "
        );
        assert_eq!(prologue("BASE <http://b/> ASK { <a> ?p ?o }"), "");
    }
}
