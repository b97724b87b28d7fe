//! What an RDF file needs from outside itself, and where each JSON-LD context is looked for.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use super::cache::{self, Cache};
use crate::shacl::SourcePrefixes;

/// The address of our own context. It is never fetched.
const OWN: &str = "urn:wemi:context";

/// What the RDF files of one run are read with.
#[derive(Clone, Default)]
pub(crate) struct Contexts {
    /// The contexts that the user names, each with its address.
    given: Vec<(String, Arc<[u8]>)>,
    pub cache: Option<Cache>,
    /// Whether the default graph is given a name too, so that each graph can be taken by itself.
    pub keeps_graphs_apart: bool,
    /// The prefixes of the files read so far.
    pub prefixes: SourcePrefixes,
}

/// The contexts that one document may refer to.
pub(super) struct Finder {
    given: Vec<(String, Arc<[u8]>)>,
    cache: Option<Cache>,
    document: Option<PathBuf>,
}

impl Contexts {
    /// `address` is a whole URL, or the last segment of one.
    pub fn add(&mut self, address: &str, content: Vec<u8>) {
        self.given.push((address.to_owned(), content.into()));
    }

    pub(super) fn finder(&self, document: Option<&Path>) -> Finder {
        Finder {
            given: self.given.clone(),
            cache: self.cache.clone(),
            document: document.map(Path::to_owned),
        }
    }
}

impl Finder {
    /// # Errors
    /// A message that names the context and the remedy.
    pub fn find(&self, url: &str) -> Result<Vec<u8>, String> {
        let name = url.rsplit('/').next().unwrap_or(url);
        for address in [url, name] {
            if let Some((_, content)) = self.given.iter().find(|(known, _)| known == address) {
                return Ok(content.to_vec());
            }
        }
        if url == OWN {
            return Ok(include_bytes!("../../ontology/context.jsonld").into());
        }
        // A document from the web or a pipe has no say over local files.
        if let Some(path) = file_path(url).filter(|_| self.document.is_some()) {
            let content = path.is_file().then(|| fs::read(&path).ok()).flatten();
            return content.ok_or_else(|| {
                format!(
                    "there is no context {}; put it there, or name a copy with --context",
                    path.display()
                )
            });
        }
        if let Some(cache) = &self.cache
            && let Some(content) = cache.get(url, cache::CONTEXT).map_err(|e| e.to_string())?
        {
            return Ok(content);
        }
        // Many contexts have the same file name, so one that lies here is offered and not taken.
        let beside = self.document.as_ref().map(|it| it.with_file_name(name));
        let copy = beside.filter(|path| path.is_file());
        let copy = copy.map_or(String::new(), |path| format!(" {}", path.display()));
        Err(format!(
            "{url} is not fetched; name a local copy with --context{copy}, or run with --fetch"
        ))
    }
}

/// The file that a `file:` URL names.
pub(crate) fn file_path(url: &str) -> Option<PathBuf> {
    let path = url.strip_prefix("file:///")?.split('#').next()?;
    let path = percent_decode_str(path).decode_utf8().ok()?;
    let root = if cfg!(windows) { "" } else { "/" };
    Some(format!("{root}{path}").into())
}
