//! N-Triples and N-Quads, a line at a time.
//!
//! The graph keeps terms as N-Triples text, so most terms of a line can be looked up as they stand.
//! Any other line goes to oxigraph's parser.

use std::io::BufRead;

use oxigraph::io::RdfParser;

use super::loader::{LEFT_OUT, Loader};
use super::turtle::sign_of_rdf_12;
use crate::graph::Id;
use crate::graph::term::{Encoded, needs_no_escape};
use crate::read::interrupted;

impl Loader<'_> {
    pub(super) fn lines(&mut self, mut reader: impl BufRead) {
        let mut bytes = Vec::new();
        for line in 1.. {
            bytes.clear();
            match reader.read_until(b'\n', &mut bytes) {
                Ok(0) => return,
                Ok(_) => {}
                Err(error) => return self.report(Some(line), interrupted(&error)),
            }
            if let Some(triple) = self.plain_triple(&bytes) {
                self.insert(triple, None, Some(line));
                continue;
            }
            let parser = RdfParser::from_format(self.format);
            match parser.for_slice(&bytes).collect::<Result<Vec<_>, _>>() {
                Ok(quads) => {
                    for quad in &quads {
                        self.quad(quad, Some(line));
                    }
                }
                Err(error) => {
                    if let Some(sign) = sign_of_rdf_12(&bytes) {
                        return self.refuse_rdf_12(line, sign);
                    }
                    // The parser has seen one line, so the position that it gives is wrong.
                    let message = error.to_string();
                    let cause = message.split_once(": ").map_or(&*message, |(_, it)| it);
                    self.refuse(Some(line), &cause, LEFT_OUT);
                    if self.has_given_up() {
                        return;
                    }
                }
            }
        }
    }

    fn plain_triple(&mut self, line: &[u8]) -> Option<[Id; 3]> {
        let line = str::from_utf8(line.trim_ascii_end().strip_suffix(b" .")?).ok()?;
        let (subject, rest) = first_term(line)?;
        let (predicate, object) = first_term(rest)?;
        if subject.starts_with('"') || !predicate.starts_with('<') {
            return None;
        }
        Some([
            self.plain_term(subject)?,
            self.plain_term(predicate)?,
            self.plain_term(object)?,
        ])
    }

    fn plain_term(&mut self, text: &str) -> Option<Id> {
        if let Some(label) = text.strip_prefix("_:") {
            let is_plain = !label.is_empty() && label.bytes().all(|b| b.is_ascii_alphanumeric());
            return is_plain.then(|| self.blank_node(label));
        }
        self.builder.find(text).or_else(|| {
            let is_canonical = match Encoded(text).iri() {
                Some(iri) => oxiri::Iri::parse(iri).is_ok(),
                None => needs_no_escape(text.strip_prefix('"')?.strip_suffix('"')?),
            };
            is_canonical.then(|| self.builder.encoded(Encoded(text)))
        })
    }
}

/// As `split_once(' ')`, which is slow on short texts.
fn first_term(line: &str) -> Option<(&str, &str)> {
    let space = memchr::memchr(b' ', line.as_bytes())?;
    Some((&line[..space], &line[space + 1..]))
}

#[cfg(test)]
mod tests {
    use oxigraph::io::RdfFormat;
    use proptest::prelude::*;

    use super::*;
    use crate::{Converter, Graph, InputFormat};

    const NODE: &str = r#"<a:[ab]>|<a:[ab]>|<a:\\u0061>|<a:[ \\">]>|<b>"#;
    const LITERAL: &str = r#""(a|é| |\\n|\\|"| \.){0,3}"(|@sv|@SV|@|\^\^<a:b>|\^\^<http://www\.w3\.org/2001/XMLSchema#string>)"#;

    #[test]
    fn a_blank_node_is_one_however_far_apart_its_statements_are() {
        let mut text = String::new();
        for object in [r#""plain""#, r#""tagged"@sv"#] {
            for number in 0..8000 {
                text += &format!("_:a{number} <a:p> {object} .\n_:a-{number} <a:p> {object} .\n");
            }
        }
        for format in [InputFormat::NTriples, InputFormat::Turtle] {
            let mut converter = Converter::default().with_format(format);
            converter.add_reader("far", text.as_bytes()).unwrap();
            let graph = converter.finish().graph;
            assert_eq!(graph.len(), 32_000);
            assert_eq!(graph.spo().chunk_by(|a, b| a[0] == b[0]).count(), 16_000);
        }
    }

    proptest! {
        #[test]
        fn any_lines_give_what_oxigraph_gives(lines in prop::collection::vec(
            (NODE, NODE, prop_oneof![NODE, LITERAL], r" \.| \.|\.| \. # c \.| \.\r|"), 1..4
        )) {
            let text: String = lines.iter().map(|(s, p, o, end)| format!("{s} {p} {o}{end}\n")).collect();
            let mut converter = Converter::default().with_format(InputFormat::NTriples);
            converter.add_reader("a.nt", text.as_bytes()).unwrap();
            let ours = converter.finish();
            let theirs = RdfParser::from_format(RdfFormat::NTriples).for_slice(&text);
            match theirs.map(|quad| quad.map(Into::into)).collect::<Result<Graph, _>>() {
                Ok(graph) => prop_assert!(graph.triples().eq(ours.graph.triples())),
                Err(_) => prop_assert!(ours.diagnostics.errors() > 0),
            }
        }
    }
}
