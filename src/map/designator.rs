//! Relationship designators, as in $i and $4, in the languages of the large authority files.

use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

use crate::model::Relationship::{self, *};

/// A phrase, and how the record's entity is related to the one that the field names. The first
/// phrase that a designator contains decides, so the more precise come first.
const PHRASES: &[(&str, Relationship)] = &[
    (
        "translation of|oversettelse av|översättning av|übersetzung von|est une traduction|käännös",
        TranslationOf,
    ),
    (
        "translated as|übersetzt als|a pour traduction",
        HasTranslation,
    ),
    (
        "revision of|revised edition of|überarbeitung von|supersedes",
        RevisionOf,
    ),
    ("revised as|überarbeitet als|superseded by", HasRevision),
    (
        "abridgement of|abridgment of|est un abrégé|gekürzte fassung von",
        AbridgementOf,
    ),
    ("abridged as|abrégé en", HasAbridgement),
    ("arrangement of", ArrangementOf),
    ("arranged as", HasArrangement),
    (
        "parody of|imitation of|est une parodie|parodie von",
        ImitationOf,
    ),
    ("parodied as|imitated as|a pour parodie", HasImitation),
    (
        "dramatization of|novelization of|verse adaptation of|dramatisierung von",
        TransformationOf,
    ),
    ("dramatized as|novelized as", HasTransformation),
    (
        "adaptation of|graphic novelization|est une adaptation|bearbeitung von|bearbeidelse av|filmatisering av",
        AdaptationOf,
    ),
    ("adapted as|a pour adaptation|bearbeitet als", HasAdaptation),
    ("based on|basert på|baserad på|vorlage", DerivativeOf),
    ("derivative", HasDerivative),
    ("summary of|abstract of|digest of", SummaryOf),
    ("summarized as|abstracted as", HasSummary),
    (
        "sequel to|continuation of|preceded by|continues|suite de|a pour antépisode|predecessor|vorgänger|antérieurement|fortsetzung von",
        SuccessorOf,
    ),
    (
        "prequel to|sequel|continued by|succeeded by|a pour suite|antépisode de|successor|nachfolger|postérieurement",
        HasSuccessor,
    ),
    (
        "supplement to|index to|appendix to|guide to|addenda to|beilage zu",
        SupplementOf,
    ),
    ("supplement|a pour complément", HasSupplement),
    (
        "libretto for|music for|screenplay for|illustrations for|complemented by|illustre",
        ComplementOf,
    ),
    (
        "contained in|in series|part of|enthalten in|est une partie|fait partie",
        PartOf,
    ),
    (
        "container of|contains|enthält|inneholder|a pour partie",
        HasPart,
    ),
    (
        "commentary on|critique of|analysis of|review of|description of|est une étude",
        Subject,
    ),
    (
        "reproduction of|facsimile of|reprint of|nachdruck von|reproduktion von",
        ReproductionOf,
    ),
    (
        "reproduced as|reprinted as|reproduziert als",
        HasReproduction,
    ),
    ("real identity|wirklicher name|identité réelle", PseudonymOf),
    ("alternate identity|pseudonym", HasPseudonym),
    ("secular identity", ReligiousIdentityOf),
    ("religious identity", SecularIdentityOf),
    (
        "hierarchical superior|administrative überordnung",
        SubordinateOf,
    ),
    ("hierarchical subordinate|regroupe", HasSubordinate),
    (
        "member of|membre de|affiliation|employer|corporate body|family",
        MemberOf,
    ),
    ("member|a pour membre|employee|mitglied", HasMember),
    ("founder of|founded", FounderOf),
    ("founder|founding family|créée par|gründer", FoundedBy),
    ("descendant family", HasDescendant),
    ("progenitor", DescendedFrom),
    ("colleague|collaborator|partner", Collaborator),
    ("sibling|brother|sister", Sibling),
    ("parent|father|mother", Parent),
    ("child|daughter", Child),
];

/// GND's codes in $4.
const CODES: &[(&str, Relationship)] = &[
    ("nawi", PseudonymOf),
    ("pseu", HasPseudonym),
    ("affi", MemberOf),
    ("mitg", MemberOf),
    ("adue", SubordinateOf),
    ("vorg", SuccessorOf),
    ("nach", HasSuccessor),
    ("obal", Broader),
    ("obge", Broader),
    ("obin", Broader),
    ("obpa", Broader),
    ("vorl", DerivativeOf),
    ("aut1", CreatedBy),
    ("kom1", CreatedBy),
];

pub(super) fn find(designator: &str) -> Option<Relationship> {
    let designator = crate::model::value::normalize(designator).to_lowercase();
    let coded = CODES.iter().find(|(code, _)| *code == designator);
    static ALL: LazyLock<Vec<(&str, Relationship)>> = LazyLock::new(|| {
        PHRASES
            .iter()
            .flat_map(|&(phrases, found)| phrases.split('|').map(move |it| (it, found)))
            .collect()
    });
    static SEARCH: LazyLock<Option<AhoCorasick>> =
        LazyLock::new(|| AhoCorasick::new(ALL.iter().map(|it| it.0)).ok());
    let first = || {
        SEARCH
            .as_ref()?
            .find_overlapping_iter(&designator)
            .map(|it| it.pattern().as_usize())
            .min()
    };
    coded.or_else(|| ALL.get(first()?)).map(|(_, found)| *found)
}

/// FRBR 3.2.2: these lead from one expression of a work to another.
pub(super) fn is_within_work(relationship: Relationship) -> bool {
    let derivations = [TranslationOf, RevisionOf, AbridgementOf, ArrangementOf];
    derivations
        .iter()
        .any(|&known| known == relationship || known.inverse() == Some(relationship))
}
