//! What describes the whole catalogue to programs: VoID and DCAT, sitemaps, and `robots.txt`.

use std::fmt::Write;

use oxigraph::io::{RdfFormat, RdfParser};
use oxigraph::model::Literal;
use quick_xml::escape::escape;

use super::{Address, Outcome, Pager, Site};
use crate::graph::GraphBuilder;

use crate::model::value::is_iri;
use crate::{Base, Error, Graph, Kind, Result};

/// The protocol allows 50,000 addresses in one sitemap.
pub(super) const PER_SITEMAP: usize = 20_000;

const PREFIXES: [(&str, &str); 6] = [
    ("void", "http://rdfs.org/ns/void#"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("spdx", "http://spdx.org/rdf/terms#"),
    ("sd", "http://www.w3.org/ns/sparql-service-description#"),
    ("formats", "http://www.w3.org/ns/formats/"),
];
const MEDIA_TYPES: &str = "https://www.iana.org/assignments/media-types";

pub(super) fn void(site: &Site, is_static: bool) -> Result<Graph> {
    let (about, statistics, base) = (&site.about, &site.statistics, site.source.base());
    let text = |text: &str| Literal::from(text).to_string();
    let title = about.title.as_deref().unwrap_or("Library catalogue");
    let entities: usize = statistics.kinds.iter().map(|(_, count)| count).sum();
    let licence = about
        .licence
        .as_deref()
        .map_or(String::new(), |licence| match is_iri(licence) {
            true => format!("dcterms:license <{licence}> ;"),
            false => format!("dcterms:rights {} ;", text(licence)),
        });
    let dataset = "<.well-known/void#dataset>";
    let mut turtle = format!(
        "<.well-known/void> a void:DatasetDescription ; foaf:primaryTopic {dataset} .
        {dataset} a void:Dataset, dcat:Dataset ; dcterms:title {} ; dcterms:description {} ; {licence}
            dcat:landingPage <> ; void:uriSpace {} ; void:triples {} ; void:entities {entities} ;
            void:vocabulary frbrer:, frad:, isbd: .\n",
        text(title),
        text(about.description.as_deref().unwrap_or(title)),
        text(base.as_str()),
        statistics.triples,
    );
    let mut add = |property: &str, name: &str, statements: String| {
        let node = format!("<.well-known/void#{name}>");
        let _ = writeln!(
            turtle,
            "{dataset} {property} {node} . {node} {statements} ."
        );
    };
    if let Some(publisher) = &about.publisher {
        add(
            "dcterms:publisher",
            "publisher",
            format!("a foaf:Agent ; foaf:name {}", text(publisher)),
        );
    }
    for (kind, count) in &statistics.kinds {
        add(
            "void:classPartition",
            kind.key(),
            format!("void:class <{}> ; void:entities {count}", kind.iri()),
        );
    }
    for (at, (property, space, count)) in statistics.overview.links.iter().enumerate() {
        let target = format!("<.well-known/void#target-{at}>");
        let statements = format!(
            "a void:Linkset ; void:linkPredicate <{property}> ; void:triples {count} ;
            void:subjectsTarget {dataset} ; void:objectsTarget {target} .
            {target} a void:Dataset ; void:uriSpace {}",
            text(space)
        );
        add("void:subset", &format!("links-{at}"), statements);
    }
    for dump in site
        .dumps()
        .iter()
        .filter(|dump| dump.name.ends_with(".gz"))
    {
        let (name, checksum) = (&dump.name, &dump.checksum);
        let statements = format!(
            "a dcat:Distribution ; dcat:accessURL <dumps/{name}> ; dcat:downloadURL <dumps/{name}> ;
            {licence} dcat:mediaType <{MEDIA_TYPES}/{}> ; dcat:compressFormat <{MEDIA_TYPES}/application/gzip> ;
            dcat:byteSize \"{}\"^^xsd:nonNegativeInteger ; spdx:checksum <.well-known/void#{name}-sha256> .
            <.well-known/void#{name}-sha256> a spdx:Checksum ; spdx:algorithm spdx:checksumAlgorithm_sha256 ;
            spdx:checksumValue \"{}\"^^xsd:hexBinary . {dataset} void:dataDump <dumps/{name}>",
            dump.media_type, checksum.bytes, checksum.sha256,
        );
        add("dcat:distribution", name, statements);
    }
    if !is_static {
        let _ = write!(
            turtle,
            "{dataset} void:sparqlEndpoint <sparql> .
            <sparql#service> a dcat:DataService ; dcterms:title \"SPARQL\" ;
                dcat:endpointURL <sparql> ; dcat:servesDataset {dataset} ."
        );
    }
    parsed(&turtle, base)
}

impl Site {
    /// The endpoint's service description.
    pub(crate) fn service(&self) -> Result<Graph> {
        let turtle = format!(
            "<sparql#service> a sd:Service ; sd:endpoint <sparql> ; sd:supportedLanguage sd:SPARQL11Query ;
                sd:resultFormat formats:SPARQL_Results_JSON, formats:SPARQL_Results_XML,
                    formats:SPARQL_Results_CSV, formats:SPARQL_Results_TSV, formats:Turtle,
                    formats:JSON-LD, formats:N-Triples, formats:RDF_XML ;
                sd:defaultDataset <sparql#dataset> .
            <sparql#dataset> a sd:Dataset ; sd:defaultGraph <.well-known/void#dataset> .
            <.well-known/void#dataset> a sd:Graph ; void:triples {} .",
            self.statistics.triples
        );
        parsed(&turtle, self.source.base())
    }
}

fn parsed(turtle: &str, base: &Base) -> Result<Graph> {
    let (mut builder, mut text) = (GraphBuilder::default(), String::new());
    for (prefix, iri) in PREFIXES.iter().chain(crate::iri::namespace::PREFIXES) {
        builder.declare_prefix(prefix, iri);
        let _ = writeln!(text, "@prefix {prefix}: <{iri}> .");
    }
    // Under a base that is no web address, the documents have only a local one.
    let home = if base.as_str().ends_with('/') {
        base.clone()
    } else {
        Base::default()
    };
    let parser = RdfParser::from_format(RdfFormat::Turtle).with_base_iri(home.as_str());
    for quad in parser.map_err(Error::usage)?.for_slice(&(text + turtle)) {
        builder.insert_triple(quad.map_err(Error::usage)?.as_ref().into());
    }
    Ok(builder.finish(base.clone()))
}

/// The kinds whose pages are worth finding, each with its number of sitemaps.
pub(super) fn sitemaps(site: &Site) -> impl Iterator<Item = Address> {
    let is_listed = |kind: &Kind| {
        [Kind::Work, Kind::Manifestation].contains(kind) || crate::discover::NAMED.contains(kind)
    };
    let kinds = site
        .statistics
        .kinds
        .iter()
        .filter(move |(kind, _)| is_listed(kind));
    kinds.flat_map(|&(kind, count)| {
        (1..=count.div_ceil(PER_SITEMAP)).map(move |page| Address::Sitemap(Some((kind, page))))
    })
}

pub(super) fn sitemap(site: &Site, part: Option<(Kind, usize)>) -> Result<Outcome> {
    let base = site.source.base();
    let absolute = site.links(base.as_str());
    let (root, entry, addresses): (_, _, Vec<String>) = match part {
        None => (
            "sitemapindex",
            "sitemap",
            sitemaps(site).map(|it| format!("{base}{it}")).collect(),
        ),
        Some((kind, page)) => {
            let (links, _) = site
                .source
                .browse(kind, "en", Pager::range(page, PER_SITEMAP))?;
            if links.is_empty() {
                return Ok(Outcome::Missing);
            }
            (
                "urlset",
                "url",
                links
                    .iter()
                    .filter_map(|it| absolute.href(&it.iri))
                    .collect(),
            )
        }
    };
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{root} xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n"
    );
    for address in addresses {
        let _ = writeln!(xml, "<{entry}><loc>{}</loc></{entry}>", escape(address));
    }
    Ok(Outcome::Document(
        "application/xml",
        format!("{xml}</{root}>\n").into(),
    ))
}

pub(super) fn robots(site: &Site) -> String {
    let base = site.source.base();
    let path = base.web_path();
    format!(
        "User-agent: *\nDisallow: {path}search\nDisallow: {path}sparql\nSitemap: {base}sitemap.xml\n"
    )
}
