//! The fields that are copied to an attribute. `docs/marc21.md` prints this table.

use crate::map::decoder::Decoder;
use crate::map::punctuation::marked;
use crate::map::rule::{Marks, Rule, Table, coded, each, names, note, range, transcribe};
use crate::model::Attribute::*;
use crate::model::Kind;
use crate::read::marc::Field;

pub(crate) static BIBLIOGRAPHIC: Table = Table::new(&[
    (Kind::Work, WORK_RULES),
    (Kind::Expression, EXPRESSION_RULES),
    (Kind::Manifestation, MANIFESTATION_RULES),
    (Kind::Item, ITEM_RULES),
]);

/// Who made a record and how. Authority and holdings records have it too.
pub(super) const CATALOGUING_SOURCE: Rule = note("040", "abecd", CataloguingNote).labelled(&[
    "Catalogued by",
    "in",
    "under",
    "transcribed by",
    "modified by",
]);

const TITLE: Marks = &[("b", " : "), ("np", ". "), ("fg", ", ")];
const SERIES: Marks = &[("v", " ; "), ("x", ", "), ("anp", ". ")];
const CITATION: Marks = &[("astbcdk", ". "), ("ghmnoruxyz", ", ")];

const WORK_RULES: &[Rule] = &[
    coded("045", "a", SubjectTerm, Decoder::Period).introduced("Period"),
    coded("045", "b", SubjectTerm, Decoder::Period)
        .unless_indicator(1, "2")
        .introduced("Period"),
    range("045", "b", SubjectTerm, Decoder::Period)
        .indicator(1, "2")
        .introduced("Period"),
    transcribe("046", "kl", Date).separated("-"),
    transcribe("255", "cd", Coordinates),
    each("257", "a", PlaceOfOrigin),
    each("370", "g", PlaceOfOrigin),
    each("381", "a", DistinguishingCharacteristic),
    each("388", "a", Date),
    note("386", "ia", Context),
    note("567", "ab", Context),
    note("545", "abu", History),
    each("654", "ab", SubjectTerm),
    each("656", "a", SubjectTerm),
    each("657", "a", SubjectTerm),
    each("658", "ab", SubjectTerm),
    transcribe("662", "abcdfgh", SubjectTerm).separated("--"),
    each("688", "a", SubjectTerm),
    transcribe("255", "e", Equinox),
    each("383", "abc", MusicNumericDesignation),
    each("384", "a", Key),
    each("385", "a", IntendedAudience),
    note("502", "abcdgo", Context).marked(&[("bcdgo", ", ")]),
    note("521", "3ab", IntendedAudience).unless_indicator(1, "0124"),
    note("521", "3ab", IntendedAudience)
        .indicator(1, "0")
        .introduced("Reading grade level"),
    note("521", "3ab", IntendedAudience)
        .indicator(1, "1")
        .introduced("Interest age level"),
    note("521", "3ab", IntendedAudience)
        .indicator(1, "2")
        .introduced("Interest grade level"),
    note("521", "3ab", IntendedAudience)
        .indicator(1, "4")
        .introduced("Motivation or interest level"),
    each("653", "a", SubjectTerm),
];

const EXPRESSION_RULES: &[Rule] = &[
    coded("033", "a", Date, Decoder::Date).unless_indicator(1, "2"),
    range("033", "a", Date, Decoder::Date).indicator(1, "2"),
    coded("048", "ab", MediumOfPerformance, Decoder::Medium),
    coded("306", "a", Extent, Decoder::Duration).introduced("Playing time"),
    note("321", "ab", SequencingPattern).introduced("Former frequency"),
    note("342", "abcdefghijklmnopqrstuvw", GeodeticMeasurement).separated("; "),
    note("343", "abcdefghi", GeodeticMeasurement).separated("; "),
    note("515", "a", SequencingPattern),
    note("540", "3abcdfgqu", UseRestrictions).marked(&[("bcdfgq", "; ")]),
    transcribe("254", "a", TypeOfScore),
    transcribe("255", "a", Scale),
    transcribe("255", "b", Projection),
    transcribe("310", "ab", Frequency).marked(&[("b", ", ")]),
    each("348", "a", TypeOfScore),
    each("382", "abdp", MediumOfPerformance),
    transcribe("507", "ab", Scale),
    note("518", "3adop", Context).marked(&[("p", ", ")]),
    note("520", "3abcu", Summary).unless_indicator(1, "1"),
    note("520", "3abc", CriticalResponse).indicator(1, "1"),
    note("586", "3a", CriticalResponse),
];

const MANIFESTATION_RULES: &[Rule] = &[
    each("010", "z", NoteOnIdentifier).introduced("LCCN (invalid)"),
    note("014", "ab", OtherRecordId),
    each("015", "z", NoteOnIdentifier).introduced("National bibliography number (invalid)"),
    each("016", "a", OtherRecordId),
    each("016", "z", NoteOnIdentifier).introduced("Control number (invalid)"),
    note("017", "iab", NoteOnIdentifier).introduced("Legal deposit"),
    each("022", "l", NoteOnIdentifier).introduced("ISSN-L"),
    note("024", "aq", IdentifierQualification).if_it_has("q"),
    each("024", "z", NoteOnIdentifier).introduced("Number (invalid)"),
    note("025", "a", NoteOnIdentifier).introduced("Overseas acquisition number"),
    note("032", "ab", NoteOnIdentifier).introduced("Postal registration"),
    each("035", "a", OtherRecordId),
    each("035", "z", NoteOnIdentifier).introduced("Former control number"),
    CATALOGUING_SOURCE,
    note("042", "a", CataloguingNote).labelled(&["Authenticated by"]),
    coded("044", "c", Country, Decoder::Country),
    note("050", "ab", NoteOnIdentifier)
        .if_it_has("b")
        .introduced("LC call number"),
    note("055", "ab", NoteOnIdentifier).introduced("Canadian call number"),
    note("060", "ab", NoteOnIdentifier)
        .if_it_has("b")
        .introduced("NLM call number"),
    note("070", "ab", NoteOnIdentifier).introduced("NAL call number"),
    note("074", "a", NoteOnIdentifier).introduced("GPO item number"),
    each("086", "z", NoteOnIdentifier).introduced("Document number (invalid)"),
    each("088", "z", NoteOnIdentifier).introduced("Report number (invalid)"),
    each("245", "h", MaterialDesignation),
    note("246", "iabnpfg", NoteOnTitle)
        .marked(TITLE)
        .if_it_has("ifg"),
    note("247", "abnpfg", NoteOnTitle)
        .marked(TITLE)
        .if_it_has("fg")
        .introduced("Former title"),
    transcribe("251", "a", Edition),
    each("263", "a", NoteOnPublication).introduced("Projected date"),
    note("270", "abcde", NoteOnPublication)
        .separated(", ")
        .introduced("Address"),
    note("307", "ab", NoteOnAccess).introduced("Hours"),
    each("340", "b", Dimensions),
    each("340", "d", CaptureMode),
    each("340", "e", PhysicalMedium),
    each("344", "b", PhysicalMedium),
    each("346", "ab", PresentationFormat),
    each("350", "ab", TermsOfAvailability),
    note("351", "3abc", Note),
    note("352", "abcdefgiq", FileCharacteristics),
    note("363", "abcdefijkl", Numbering).separated(", "),
    note("365", "bc", TermsOfAvailability),
    note("210", "ab", VariantTitle),
    transcribe("222", "ab", KeyTitle),
    transcribe("242", "abnp", VariantTitle).marked(TITLE),
    names("245", "c", StatementOfResponsibility),
    transcribe("246", "abnp", ParallelTitle)
        .marked(TITLE)
        .indicator(2, "1"),
    transcribe("246", "abnp", VariantTitle)
        .marked(TITLE)
        .unless_indicator(2, "1"),
    transcribe("247", "abnp", VariantTitle).marked(TITLE),
    names("250", "ab", Edition),
    transcribe("256", "a", FileCharacteristics),
    each("260", "a", Place),
    each("260", "b", Publisher),
    each("260", "c", Date),
    each("260", "e", PlaceOfManufacture),
    each("260", "f", Manufacturer),
    each("260", "g", DateOfManufacture),
    each("261", "f", Place),
    each("261", "ab", Publisher),
    each("261", "d", Date),
    each("262", "a", Place),
    each("262", "b", Publisher),
    // In the first form of the field, $c is the number of the disc and $d its date.
    each("262", "c", Date).unless_it_has("d"),
    each("262", "d", Date),
    each("262", "c", Identifier).if_it_has("d"),
    each("264", "a", Place).unless_indicator(2, "34"),
    each("264", "b", Publisher).unless_indicator(2, "34"),
    each("264", "c", Date).unless_indicator(2, "34"),
    each("264", "a", PlaceOfManufacture).indicator(2, "3"),
    each("264", "b", Manufacturer).indicator(2, "3"),
    each("264", "c", DateOfManufacture).indicator(2, "3"),
    each("264", "c", CopyrightDate).indicator(2, "4"),
    transcribe("300", "3af", Extent).marked(&[]),
    transcribe("300", "b", OtherPhysicalDetails),
    each("300", "c", Dimensions),
    each("300", "e", AccompanyingMaterial),
    transcribe("305", "a", Extent),
    transcribe("305", "b", OtherPhysicalDetails),
    each("305", "c", Dimensions),
    each("340", "ac", PhysicalMedium),
    each("340", "f", ReductionRatio),
    each("340", "g", Colour),
    each("340", "m", Foliation),
    each("340", "j", Generation),
    each("340", "n", TypeSize),
    each("340", "o", Polarity),
    each("344", "a", CaptureMode),
    each("344", "c", PlayingSpeed),
    each("344", "d", GrooveWidth),
    each("344", "f", TapeConfiguration),
    each("344", "g", KindOfSound),
    each("344", "h", ReproductionCharacteristic),
    each("345", "a", PresentationFormat),
    each("347", "abcdef", FileCharacteristics),
    transcribe("362", "a", Numbering),
    transcribe("440", "anpxv", SeriesStatement).marked(SERIES),
    transcribe("490", "3axv", SeriesStatement).marked(SERIES),
    each("020", "c", TermsOfAvailability),
    each("020", "z", NoteOnIdentifier).introduced("ISBN (invalid)"),
    each("022", "yz", NoteOnIdentifier).introduced("ISSN (invalid)"),
    transcribe("037", "b", SourceForAcquisition),
    each("037", "a", NoteOnIdentifier).introduced("Stock number"),
    note("037", "cfgn", TermsOfAvailability).separated(", "),
    note("500", "3a", Note),
    note("501", "a", Note),
    note("504", "a", BibliographicReference),
    note("505", "agrtu", Contents).marked(&[("r", " / ")]),
    note("506", "3abcdefgqu", AccessRestrictions).marked(&[("bcdefgq", "; ")]),
    note("508", "a", NoteOnResponsibility),
    note("510", "3abc", Note)
        .marked(&[("bc", ", ")])
        .introduced("References"),
    note("511", "a", NoteOnResponsibility),
    note("513", "ab", NoteOnScope),
    note("514", "abcdefghijkmz", Note).separated("; "),
    note("516", "a", FileCharacteristics),
    note("522", "a", NoteOnScope),
    note("524", "3a", Note).introduced("Cite as"),
    note("525", "a", NoteOnRelationship),
    note("530", "3abcdu", NoteOnRelationship),
    note("533", "3abcdefmny", NoteOnReproduction).marked(&[
        ("c", " : "),
        ("d", ", "),
        ("befmn", ". "),
    ]),
    note("534", "3patbcefklmn", NoteOnReproduction),
    note("536", "abcdefgh", Note),
    note("538", "3aiu", SystemRequirements),
    note("526", "abcd", Note).labelled(&[
        "Reading program:",
        "interest level",
        "reading level",
        "points",
    ]),
    note("526", "iz", Note),
    note("532", "a", Note),
    note("535", "3abcd", Note).introduced("Location of originals or copies"),
    note("542", "3abcdfgilmn", Note)
        .separated("; ")
        .introduced("Copyright"),
    note("544", "3abcden", NoteOnRelationship),
    note("546", "3ab", NoteOnScope),
    note("547", "a", NoteOnTitle),
    note("556", "az", Note),
    note("565", "3abcde", Note),
    note("550", "a", NoteOnResponsibility),
    note("555", "3abcdu", Note),
    note("580", "a", NoteOnRelationship),
    note("581", "3a", Note).introduced("Publications"),
    note("588", "a", BasisOfDescription),
    each("751", "a", NoteOnPublication).introduced("Place"),
    transcribe("752", "abcdfgh", NoteOnPublication)
        .separated("--")
        .introduced("Place"),
    transcribe("753", "abc", SystemRequirements),
    note("758", "ia", NoteOnRelationship),
    note("850", "a", Note).separated(", ").introduced("Held by"),
    note("856", "3yzu", NoteOnAccess).if_it_has("3yz"),
    each("856", "q", FileCharacteristics),
    note("883", "adqc", CataloguingNote).labelled(&["Generated:", "on", "by", "confidence"]),
    note("886", "2abcdefghijklmnopqrstuvwxyz", CataloguingNote)
        .introduced("Field in another format"),
    transcribe("740", "anp", VariantTitle)
        .marked(TITLE)
        .unless_indicator(2, "2"),
    transcribe("740", "anp", Contents)
        .marked(TITLE)
        .indicator(2, "2"),
    linking("760", "Main series"),
    linking("762", "Has subseries"),
    linking("765", "Translation of"),
    linking("767", "Translated as"),
    linking("770", "Has supplement"),
    linking("772", "Supplement to"),
    linking("773", "In"),
    linking("774", "Constituent unit"),
    linking("775", "Other edition"),
    linking("776", "Other form"),
    linking("777", "Issued with"),
    linking("780", "Earlier title").unless_indicator(2, "4567"),
    linking("780", "Formed by the union of").indicator(2, "4"),
    linking("780", "Absorbed").indicator(2, "5"),
    linking("780", "Absorbed in part").indicator(2, "6"),
    linking("780", "Separated from").indicator(2, "7"),
    linking("785", "Later title").unless_indicator(2, "4567"),
    linking("785", "Absorbed by").indicator(2, "4"),
    linking("785", "Absorbed in part by").indicator(2, "5"),
    linking("785", "Split into").indicator(2, "6"),
    linking("786", "Data source"),
    linking("787", "Related item"),
];

const ITEM_RULES: &[Rule] = &[
    transcribe("026", "abcde", Fingerprint),
    note("541", "3cad", SourceOfAcquisition).marked(&[("cad", "; ")]),
    note("561", "3a", Provenance),
    note("562", "3abc", Marks),
    note("563", "3a", NoteOnCopy),
    note("583", "3aciz", TreatmentHistory).if_it_has("aiz"),
    note("583", "ade", ScheduledTreatment).if_it_has("de"),
    each("583", "l", Condition),
    note("585", "3a", ExhibitionHistory),
    note("845", "3abcd", AccessRestrictions),
    note("866", "az", NoteOnCopy),
    note("867", "az", NoteOnCopy).introduced("Supplements"),
    note("868", "az", NoteOnCopy).introduced("Indexes"),
];

/// An edition that a record only refers to is a note.
const fn linking(tag: &'static str, introduction: &'static str) -> Rule {
    note(tag, "iastbcdghkmnoruxyz", NoteOnRelationship)
        .marked(CITATION)
        .introduced(introduction)
}

/// A 785 with second indicator 7. The last of them names the title that was formed.
pub(super) fn merger(field: Field<'_>, is_last: bool) -> String {
    let citation = marked(field.take("iastbcdghkmnoruxyz"), CITATION);
    match is_last {
        _ if field.has("i") || citation.is_empty() => citation,
        true => format!("Merged to form: {citation}"),
        false => format!("Merged with: {citation}"),
    }
}
