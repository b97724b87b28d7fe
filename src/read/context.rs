//! The JSON-LD contexts that a document may refer to: our own, and local files that the user names.

use std::sync::Arc;

use oxigraph::io::{JsonLdProfileSet, LoadedDocument, RdfFormat};

/// The address of our own context. It is never fetched.
const OWN: &str = "urn:wemi:context";

#[derive(Clone, Default)]
pub(crate) struct Contexts(Vec<(String, Arc<[u8]>)>);

impl Contexts {
    /// `address` is a whole URL, or the last segment of one.
    pub fn add(&mut self, address: &str, content: Vec<u8>) {
        self.0.push((address.to_owned(), content.into()));
    }

    pub fn load(&self, url: &str) -> Result<LoadedDocument, String> {
        let named = |address| self.0.iter().find(|(known, _)| Some(&**known) == address);
        let content = match named(Some(url)).or_else(|| named(url.rsplit('/').next())) {
            Some((_, content)) => content.to_vec(),
            None if url == OWN => include_bytes!("../../ontology/context.jsonld").to_vec(),
            None => {
                return Err(format!(
                    "{url} is not fetched; name a local copy with --context"
                ));
            }
        };
        Ok(LoadedDocument {
            url: url.to_owned(),
            content,
            format: RdfFormat::JsonLd {
                profile: JsonLdProfileSet::empty(),
            },
        })
    }
}
