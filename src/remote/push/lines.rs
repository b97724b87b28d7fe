//! The lines of a dump, and the difference between two. Both are sorted, so neither is held whole.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::PathBuf;

use flate2::read::MultiGzDecoder;

use crate::{Base, Error, Result};

pub(super) struct Lines {
    pub path: PathBuf,
    pub base: Base,
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    Added,
    Removed,
}

impl Lines {
    pub fn open(&self) -> Result<impl Iterator<Item = io::Result<String>> + use<>> {
        let base = self.base.clone();
        Ok(self
            .raw()?
            .map(move |line| line.map(|line| skolemized(line, &base))))
    }

    fn raw(&self) -> Result<io::Lines<impl BufRead + use<>>> {
        let file = File::open(&self.path).map_err(Error::io("read", &self.path))?;
        Ok(BufReader::new(MultiGzDecoder::new(file)).lines())
    }
}

pub(super) fn changes(
    old: &Lines,
    new: &Lines,
    change: Change,
) -> Result<impl Iterator<Item = io::Result<String>> + use<>> {
    let (own, other) = match change {
        Change::Added => (new, old),
        Change::Removed => (old, new),
    };
    let (base, mut others) = (own.base.clone(), other.raw()?.peekable());
    Ok(own.raw()?.filter_map(move |line| {
        let Ok(line) = line else { return Some(line) };
        while let Some(passed) =
            others.next_if(|other| other.as_ref().ok().is_none_or(|other| *other < line))
        {
            if passed.is_err() {
                return Some(passed);
            }
        }
        let is_shared = matches!(others.peek(), Some(Ok(other)) if *other == line);
        (!is_shared).then(|| Ok(skolemized(line, &base)))
    }))
}

/// RDF 1.1, 3.5: a blank node cannot be named from one request to the next, so it gets an IRI.
fn skolemized(line: String, base: &Base) -> String {
    if !line.contains("_:") {
        return line;
    }
    let terms =
        line.trim_end_matches(" .")
            .splitn(3, ' ')
            .map(|term| match term.strip_prefix("_:") {
                Some(label) => format!("<{base}.well-known/genid/{label}> "),
                None => format!("{term} "),
            });
    terms.chain([".".into()]).collect()
}
