//! Bibliographic formats that are not read. They are named, so that none is half read as another.

use std::sync::LazyLock;

use regex::RegexSet;

/// Each format, and a pattern that the start of such a file has.
const FORMATS: &[(&str, &str)] = &[
    (
        "PICA",
        r#"(?i)picaXML|ppxml|<(\w+:)?datafield[^>]*\stag=["'][012]\d\d[A-Z@]["']"#,
    ),
    (
        "PICA",
        r#"(?m)(^|\x1E|\x1D)[012]\d\d[A-Z@](/\d+)? (\$|\x1F|ƒ)\w|\[\s*"0\d\d[A-Z@]"\s*,"#,
    ),
    (
        "MAB",
        r"mabxml|<(\w+:)?datensatz\b|(?m)^(### )?\d{5}\wM2\.0",
    ),
    ("MODS", r"<(\w+:)?mods(Collection)?[\s>]"),
    ("ONIX", r"(?i)<(\w+:)?ONIXMessage[\s>]"),
    ("EAD", r"<(\w+:)?ead[\s>]"),
    (
        "Dublin Core",
        r"<(\w+:)?(dc|dublin_core|simpledc|qualifieddc)[\s>]|<(dc|dcterms):title[\s>]",
    ),
    ("RIS", r"(?m)^TY {1,2}- [A-Z]+\s*$"),
    ("MEDLINE", r"(?m)^PMID- \d"),
    ("EndNote", r"(?m)^%0 [A-Z]|<ref-type name="),
    (
        "BibTeX",
        r"(?m)^\s*@[A-Za-z]+\s*[{(]\s*[^\s,={}]*\s*,\s*\w+\s*=",
    ),
    (
        "CSL-JSON",
        r#""date-parts"\s*:|"container-title"\s*:|"type"\s*:\s*"(book|article|article-\w+|chapter|paper-conference|report|thesis|webpage)""#,
    ),
];

static PATTERNS: LazyLock<Option<RegexSet>> = LazyLock::new(|| {
    // Classes of ASCII compile in a fraction of the time.
    let ascii = |pattern: &str| {
        pattern
            .replace(r"\w", "[A-Za-z0-9_]")
            .replace(r"\d", "[0-9]")
            .replace(r"\b", r"(?-u:\b)")
    };
    RegexSet::new(FORMATS.iter().map(|(_, pattern)| ascii(pattern))).ok()
});

/// The name of the format that a file starts like.
pub(super) fn format(text: &str) -> Option<&'static str> {
    let first = PATTERNS.as_ref()?.matches(text).into_iter().next()?;
    Some(FORMATS[first].0)
}
