//! The IRIs of authority records, as their owners write them. No other spelling joins with their data.

/// What stands before a control number, and before the same number in its IRI.
const NUMBER_IRIS: &[(&str, &str)] = &[
    ("(DE-588)", "https://d-nb.info/gnd/"),
    ("(OCoLC)fst", "http://id.worldcat.org/fast/"),
    ("(DLC)n", "http://id.loc.gov/authorities/names/n"),
    ("(DLC)sh", "http://id.loc.gov/authorities/subjects/sh"),
    ("(DLC)gf", "http://id.loc.gov/authorities/genreForms/gf"),
    ("(DNLM)D", "http://id.nlm.nih.gov/mesh/D"),
    (
        "(DLC)sj",
        "http://id.loc.gov/authorities/childrensSubjects/sj",
    ),
    ("(viaf)", "http://viaf.org/viaf/"),
    ("(orcid)", "https://orcid.org/"),
    ("(isni)", "https://isni.org/isni/"),
    ("(wikidata)Q", "http://www.wikidata.org/entity/Q"),
];

/// How addresses are often written, less their scheme, any `www.` and the reader's language, and how
/// their owners write them as identifiers.
const SPELLINGS: &[(&str, &str)] = &[
    ("id.loc.gov/", "http://id.loc.gov/"),
    ("id.worldcat.org/fast/", "http://id.worldcat.org/fast/"),
    (
        "experimental.worldcat.org/fast/",
        "http://id.worldcat.org/fast/",
    ),
    (
        "meshb.nlm.nih.gov/record/ui?ui=",
        "http://id.nlm.nih.gov/mesh/",
    ),
    ("id.nlm.nih.gov/mesh/", "http://id.nlm.nih.gov/mesh/"),
    ("viaf.org/", "http://viaf.org/"),
    ("d-nb.info/", "https://d-nb.info/"),
    ("isni.org/isni/", "https://isni.org/isni/"),
    ("isni.org/", "https://isni.org/isni/"),
    ("orcid.org/", "https://orcid.org/"),
    ("wikidata.org/entity/", "http://www.wikidata.org/entity/"),
    ("wikidata.org/wiki/Q", "http://www.wikidata.org/entity/Q"),
    (
        "wikidata.org/wiki/Special:EntityData/",
        "http://www.wikidata.org/entity/",
    ),
    ("vocab.getty.edu/page/", "http://vocab.getty.edu/"),
    ("vocab.getty.edu/", "http://vocab.getty.edu/"),
    ("yso.fi/onto/", "http://www.yso.fi/onto/"),
    ("finto.fi/yso/page/", "http://www.yso.fi/onto/yso/"),
    ("finto.fi/yso-paikat/page/", "http://www.yso.fi/onto/yso/"),
    ("idref.fr/", "http://www.idref.fr/"),
    ("data.bnf.fr/ark:", "http://data.bnf.fr/ark:"),
    ("catalogue.bnf.fr/ark:", "http://catalogue.bnf.fr/ark:"),
    ("geonames.org/", "https://sws.geonames.org/"),
    ("sws.geonames.org/", "https://sws.geonames.org/"),
    ("id.kb.se/", "https://id.kb.se/"),
];

/// What an address may end in that names a page or a format.
const ENDINGS: &[&str] = &[
    "/",
    "/lds",
    "/html",
    "/rdf",
    ".public",
    ".unimarc",
    ".intermarc",
    "/marcxml",
    ".html",
    ".rdf",
    ".json",
    ".jsonld",
    ".nt",
    ".ttl",
    ".xml",
    ".skos",
    ".madsrdf",
    "/about",
];

/// For a control number with the code of its source, such as "(DLC)n 79-21164".
pub(super) fn of_number(number: &str) -> Option<String> {
    let number: String = number.chars().filter(|c| !c.is_whitespace()).collect();
    NUMBER_IRIS.iter().find_map(|(prefix, namespace)| {
        let (start, rest) = number.split_at_checked(prefix.len())?;
        let rest = rest.trim_end_matches('.');
        let is_number = start.eq_ignore_ascii_case(prefix)
            && !rest.is_empty()
            && rest.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
        is_number.then(|| iri(namespace, rest))
    })
}

/// For the address of a page about it, with or without a scheme.
pub(super) fn of_address(address: &str) -> Option<String> {
    let plain = address.split_once("://").map_or(address, |(_, rest)| rest);
    let plain = plain.strip_prefix("www.").unwrap_or(plain);
    let plain = without_language(plain.strip_prefix("m.").unwrap_or(plain));
    let (namespace, rest) = SPELLINGS
        .iter()
        .find_map(|(other, own)| Some((own, plain.strip_prefix(other)?)))?;
    let mut rest = rest.split('?').next()?;
    // VIAF and GeoNames put a name after the number.
    if namespace.contains("viaf") {
        rest = rest[rest.find("viaf/")?..].split('#').next()?;
    } else if namespace.contains("geonames") {
        let number: u32 = rest.split('/').next()?.parse().ok()?;
        return Some(format!("{namespace}{number}/"));
    }
    for ending in ENDINGS {
        rest = rest.strip_suffix(ending).unwrap_or(rest);
    }
    Some(iri(namespace, rest))
}

fn without_language(address: &str) -> std::borrow::Cow<'_, str> {
    let has_languages = address.starts_with("finto.fi/") || address.starts_with("data.bnf.fr/");
    if !has_languages {
        return address.into();
    }
    let steps: Vec<&str> = address.split('/').filter(|step| step.len() != 2).collect();
    steps.join("/").into()
}

/// With the number in its owner's form.
fn iri(namespace: &str, number: &str) -> String {
    if namespace.ends_with("/fast/") {
        let digits = number.trim_start_matches("fst").trim_start_matches('0');
        return [namespace, digits].concat();
    }
    if namespace.contains("isni") {
        return [namespace, &number.replace('-', "").replace("%20", "")].concat();
    }
    if namespace.contains("orcid") && number.len() == 16 && number.is_ascii() {
        let groups = [0, 4, 8, 12].map(|start| &number[start..start + 4]);
        return [namespace, &groups.join("-")].concat();
    }
    // LC's rule for a number with a hyphen: the serial part has six digits.
    let is_name_or_subject = namespace.contains("id.loc.gov/authorities/");
    match number.split_once('-').filter(|_| is_name_or_subject) {
        Some((year, serial)) => format!("{namespace}{year}{serial:0>6}"),
        None => [namespace, number].concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_or_a_number_gives_its_owners_iri() {
        for (given, expected) in [
            ("viaf.org/viaf/24602065", "http://viaf.org/viaf/24602065"),
            (
                "https://id.worldcat.org/fast/00849374/",
                "http://id.worldcat.org/fast/849374",
            ),
            ("(OCoLC)fst00849374", "http://id.worldcat.org/fast/849374"),
            (
                "(orcid)0000000218250097",
                "https://orcid.org/0000-0002-1825-0097",
            ),
            (
                "(isni)0000-0001-2099-9104",
                "https://isni.org/isni/0000000120999104",
            ),
            (
                "https://m.wikidata.org/wiki/Q5880?uselang=fi",
                "http://www.wikidata.org/entity/Q5880",
            ),
            (
                "https://www.wikidata.org/wiki/Special:EntityData/Q5879.ttl",
                "http://www.wikidata.org/entity/Q5879",
            ),
            (
                "https://finto.fi/yso/sv/page/p19378",
                "http://www.yso.fi/onto/yso/p19378",
            ),
            (
                "https://meshb.nlm.nih.gov/record/ui?ui=D008099",
                "http://id.nlm.nih.gov/mesh/D008099",
            ),
            (
                "https://www.geonames.org/3143244/oslo.html",
                "https://sws.geonames.org/3143244/",
            ),
            (
                "https://data.bnf.fr/fr/ark:/12148/cb11905269k",
                "http://data.bnf.fr/ark:/12148/cb11905269k",
            ),
            (
                "http://d-nb.info/gnd/4015701-5/about/lds",
                "https://d-nb.info/gnd/4015701-5",
            ),
            (
                "https://id.loc.gov/authorities/subjects/sh85021262.skos.rdf",
                "http://id.loc.gov/authorities/subjects/sh85021262",
            ),
            (
                "https://id.loc.gov/authorities/names/n79021164-781",
                "http://id.loc.gov/authorities/names/n79021164-781",
            ),
            (
                "https://d-nb.info/gnd/118540238/about/html",
                "https://d-nb.info/gnd/118540238",
            ),
            (
                "https://catalogue.bnf.fr/ark:/12148/cb11905269k.public",
                "http://catalogue.bnf.fr/ark:/12148/cb11905269k",
            ),
            (
                "(DLC)n 79-21164",
                "http://id.loc.gov/authorities/names/n79021164",
            ),
        ] {
            let iri = of_number(given).or_else(|| of_address(given));
            assert_eq!(iri.as_deref(), Some(expected));
        }
        assert_eq!(of_address("https://example.org/people/1"), None);
    }
}
