//! A folder of JSON-LD contexts and ontologies from the web, which can be committed.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use crate::text::{Digest, opaque_id};
use crate::{Error, Result};

/// The media types to ask for.
pub(crate) const CONTEXT: &str = "application/ld+json, application/json;q=0.9, */*;q=0.1";
pub(crate) const ONTOLOGY: &str = "text/turtle, application/rdf+xml;q=0.9, \
    application/n-triples;q=0.8, application/ld+json;q=0.7, */*;q=0.1";

/// Gets a URL in one of some media types.
pub(crate) type Fetch = fn(&str, &str) -> Result<Vec<u8>>;

#[derive(Clone)]
pub(crate) struct Cache {
    pub folder: PathBuf,
    /// Without it, only what the folder has is read.
    pub fetch: Option<Fetch>,
}

impl Cache {
    /// The document at a URL, if the folder has it or it may be fetched.
    pub fn get(&self, url: &str, accept: &str) -> Result<Option<Vec<u8>>> {
        if !url.starts_with("http://") && !url.starts_with("https://") {
            return Ok(None);
        }
        let url = url.split('#').next().unwrap_or(url);
        let path = self.folder.join(file_name(url, accept));
        match fs::read(&path) {
            Ok(content) => return Ok(Some(content)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(Error::io("read", &path)(error)),
        }
        let Some(fetch) = self.fetch else {
            return Ok(None);
        };
        let content = fetch(url, accept)?;
        let save = || {
            fs::create_dir_all(&self.folder)?;
            // A run that is killed must not leave half a document to be trusted.
            let draft = path.with_extension(format!("part{}", std::process::id()));
            fs::File::create(&draft)?.write_all(&content)?;
            fs::rename(draft, &path)
        };
        save().map_err(Error::io("write", &path))?;
        Ok(Some(content))
    }
}

/// A name that tells a person what the file is, and that every file system takes.
fn file_name(url: &str, accept: &str) -> String {
    let address = url.split('?').next().unwrap_or(url);
    let words: Vec<&str> = address
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .skip(1)
        .collect();
    let mut readable = words.join("-");
    readable.truncate(80);
    let kind = if accept == CONTEXT {
        "context"
    } else {
        "ontology"
    };
    format!("{readable}-{}.{kind}", opaque_id(Digest::of([url])))
}
