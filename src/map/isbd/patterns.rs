//! What the parts of an ISBD description look like.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

pub(super) type Pattern = LazyLock<Option<Regex>>;

macro_rules! patterns {
    ($($(#[$doc:meta])* $name:ident = $pattern:expr;)*) => {
        $($(#[$doc])* pub(super) static $name: Pattern = LazyLock::new(|| Regex::new($pattern).ok());)*
    };
}

/// A date of publication: "1987", "cop. 1964", "[195-?]", "1973-1975", "[s.a.]".
macro_rules! date {
    () => {
        r"\[?(?:(?:[\p{L}©℗]{1,9}\.? ?){0,2}\[?[12][0-9](?:[0-9]{2}|[0-9]-|--)[^:;()]*|(?:s\. ?a|n\. ?d)\.?\]?\.?)"
    };
}

/// The start of a physical description: "xi, 103 s.", "[50] lehteä", "3 vol.", "1 map".
macro_rules! extent {
    () => {
        r"(?:(?:\[?[0-9]+\]?|[ivxlc]+|[IVXLC]+)(?:, |-))*\[?[0-9]+\]? ?\p{L}"
    };
}

patterns! {
    /// A full stop and any dash.
    AREA_BREAK = r"\.(?: +[-–—‒―−]{1,2} *| *[-–—‒―−]{1,2}(?: +|$)|—|--)";
    /// The number of an entry in a list, and the first character of what follows.
    BULLET = r#"^(?:[0-9]{1,5}[.)]|\[[0-9]{1,5}\]|[*•]) [\p{Lu}\p{Lo}\["'“]"#;
    NAME = r"^(?:\p{Ll}+ )?\p{Lu}[\p{L}\p{M}'’ -]{1,30}, \p{Lu}[\p{L}\p{M}'’.() -]{0,30}(?:,? \(?[0-9]{4}[-–][0-9]{0,4}\)?\.?)?$";
    /// "Alkuteos: ". The colon before other title information has a space before it.
    LABEL = r"^\p{Lu}[\p{L}\p{M}.:]*(?: [\p{L}\p{M}.]+){0,3}: ";
    PART = r"^(?:(?i:vol|part|pt|bd|band|teil|del|osa|díl|sv|t|tome)\.? ?)?[0-9]{1,3}(?:-[0-9]+)?(?:\. \p{Ll}+)?: ";
    ISBN = r"^(?:IS[BS]N[ :]*[0-9]|(?:97[89]-)?[0-9]{1,5}-[0-9]{1,7}-[0-9]{1,7}-[0-9X]\b)";
    PUBLICATION = concat!(r"^[^:]+:.+, ", date!(), r"|^[^:;/]{2,60}, ", date!(), r"(?:\(.*\)\.?)?$");
    /// The start of a publication area that cannot be a note's own words.
    PLACE = r"^\[?\p{Lu}[^:]{0,60} : |^\[?(?:\p{Lu}[^ :]* ?){1,3}: ";
    /// The date, and what was printed where.
    IMPRINT_END = concat!(r"(?:^|, )(", date!(), r")(?:\((.*)\))?\.?$");
    YEAR_ALONE = concat!("^", date!(), "$");
    EXTENT = concat!("^", extent!());
    /// Where the mark before the physical description or the publication area has lost its dash.
    LOST_EXTENT = concat!(r"[0-9)\]]\. ", extent!());
    LOST_PUBLICATION = concat!(r"\. \[?\p{Lu}[^.:/]{1,30} : [^:/]+, ", date!(), "$");
    EDITION = r"(?i)\b(?:ed|éd|edition|édition|aufl|auflage|ausg|uppl|upplaga|utg|utgave|oppl|p|painos|laitos|vyd|vydání|izd|wyd|rev|revised|repr)\b|painos";
    /// A qualification that says that an ISBN is wrong.
    INVALID = r"(?i)\((?:virh|fel|invalid|erron|falsch|chyb)[^)]*\)";
}

pub(super) fn is(pattern: &Pattern, text: &str) -> bool {
    pattern
        .as_ref()
        .is_some_and(|pattern| pattern.is_match(text))
}

pub(super) fn find(pattern: &Pattern, text: &str) -> Option<Range<usize>> {
    Some(pattern.as_ref()?.find(text)?.range())
}
