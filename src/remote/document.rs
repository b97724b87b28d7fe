//! A JSON-LD context or an ontology from the web.

use std::io::Read;

use reqwest::Method;
use reqwest::blocking::Response;
use reqwest::header::{ACCEPT, CONTENT_TYPE, LINK};

use super::client::Failure;
use super::{Address, Client};
use crate::{Error, Result};

const MAX_BYTES: u64 = 256 << 20;

enum Answer {
    Document(Vec<u8>),
    /// A web page, perhaps with the address of the same thing in JSON-LD.
    Page(Option<Address>),
}

/// The document at a URL, in one of the media types that `accept` lists.
pub(crate) fn fetch(url: &str, accept: &str) -> Result<Vec<u8>> {
    let mut answer = ask(&url.parse()?, accept)?;
    // JSON-LD 1.1, 6.2: schema.org publishes its context in this way.
    if let Answer::Page(Some(alternate)) = &answer {
        answer = ask(alternate, accept)?;
    }
    match answer {
        Answer::Document(content) if content.len() as u64 <= MAX_BYTES => Ok(content),
        Answer::Document(_) => Err(Error::usage("it is larger than 256 MiB").about(url)),
        Answer::Page(_) => Err(Error::usage("it is a web page, and not RDF").about(url)),
    }
}

fn ask(address: &Address, accept: &str) -> Result<Answer> {
    Client::new(address, Default::default()).exchange(
        Method::GET,
        &address.0,
        &|request| Ok(request.header(ACCEPT, accept)),
        read,
    )
}

fn read(response: Response) -> Result<Answer, Failure> {
    let media_type = response.headers().get(CONTENT_TYPE);
    if media_type.is_some_and(|it| it.as_bytes().starts_with(b"text/html")) {
        return Ok(Answer::Page(alternate(&response)));
    }
    let mut content = Vec::new();
    response.take(MAX_BYTES + 1).read_to_end(&mut content)?;
    Ok(Answer::Document(content))
}

fn alternate(response: &Response) -> Option<Address> {
    let headers = response.headers().get_all(LINK).iter();
    let link = headers
        .filter_map(|header| header.to_str().ok())
        .flat_map(|header| header.split(','))
        .find(|link| link.contains("alternate") && link.contains("application/ld+json"))?;
    let (target, _) = link.trim_start().strip_prefix('<')?.split_once('>')?;
    response.url().join(target).ok()?.as_str().parse().ok()
}
