//! The UNIMARC fields that are copied to an attribute. `docs/unimarc.md` prints these tables.

use crate::map::decoder::Decoder;
use crate::map::rule::{Rule, Table, coded, each, note, range, transcribe};
use crate::model::Attribute::*;
use crate::model::{Attribute, Kind};

pub(crate) static BIBLIOGRAPHIC: Table = Table::new(&[
    (
        Kind::Work,
        &[
            coded("128", "a", Form, Decoder::IamlForm),
            coded("128", "d", Key, Decoder::Key),
            coded("122", "a", SubjectTerm, Decoder::Period)
                .unless_indicator(1, "2")
                .introduced("Period"),
            range("122", "a", SubjectTerm, Decoder::Period)
                .indicator(1, "2")
                .introduced("Period"),
            venue("2", Context).introduced("First performed in"),
            day("2", Context).introduced("First performed"),
            transcribe("206", "d", Coordinates),
            transcribe("206", "f", Equinox),
            note("328", "abcdetz", Context).separated(" : "),
            note("333", "a", IntendedAudience),
            each("610", "a", SubjectTerm),
            each("615", "a", SubjectTerm),
            transcribe("617", "abcdefghkmno", SubjectTerm).separated("--"),
        ],
    ),
    (
        Kind::Expression,
        &[
            coded("127", "a", Extent, Decoder::Duration).introduced("Playing time"),
            coded("123", "b", Scale, Decoder::Scale),
            coded("145", "bcd", MediumOfPerformance, Decoder::IamlMedium),
            coded("146", "bcdef", MediumOfPerformance, Decoder::IamlMedium),
            transcribe("206", "ab", Scale),
            transcribe("206", "c", Projection),
            transcribe("208", "a", TypeOfScore),
            note("326", "ab", Frequency).separated(", "),
            note("330", "a", Summary),
            note("334", "abcd", CriticalResponse).separated(", "),
            note("371", "abcd", UseRestrictions).separated("; "),
            venue("1", Context).introduced("Performed in"),
            venue("34", Context).introduced("Recorded in"),
            day("134", Date),
        ],
    ),
    (
        Kind::Manifestation,
        &[
            each("011", "f", NoteOnIdentifier).introduced("ISSN-L"),
            each("011", "d", TermsOfAvailability),
            each("015", "a", Identifier),
            note("020", "ab", NoteOnIdentifier).introduced("National bibliography number"),
            note("021", "ab", NoteOnIdentifier).introduced("Legal deposit number"),
            each("022", "b", Identifier),
            transcribe("071", "bac", Identifier),
            coded("102", "a", Country, Decoder::Country),
            each("200", "d", ParallelTitle),
            each("203", "abc", MaterialDesignation),
            note("205", "abdfg", Edition).separated(", "),
            each("207", "a", Numbering),
            each("210", "bf", NoteOnPublication).introduced("Address"),
            each("214", "b", NoteOnPublication).introduced("Address"),
            each("211", "a", NoteOnPublication).introduced("Projected date"),
            each("215", "a", Extent),
            each("215", "b", PhysicalMedium),
            each("215", "c", OtherPhysicalDetails),
            each("215", "d", Dimensions),
            each("215", "e", AccompanyingMaterial),
            each("230", "a", FileCharacteristics),
            each("283", "a", Form),
            note("300", "a", Note),
            note("301", "a", NoteOnIdentifier),
            note("302", "a", NoteOnScope),
            note("303", "a", BasisOfDescription),
            note("304", "a", NoteOnTitle),
            note("305", "a", NoteOnEdition),
            note("306", "a", NoteOnPublication),
            note("307", "a", NoteOnMaterial),
            note("308", "a", NoteOnSeries),
            note("310", "a", TermsOfAvailability),
            note("311", "a", NoteOnRelationship),
            note("312", "a", NoteOnTitle),
            note("313", "a", NoteOnScope),
            note("314", "a", NoteOnResponsibility),
            note("315", "a", NoteOnMaterial),
            note("320", "a", BibliographicReference),
            note("321", "abc", Note)
                .separated(", ")
                .introduced("References"),
            note("324", "a", NoteOnReproduction),
            note("325", "abcdefgn", NoteOnReproduction).separated(". "),
            note("327", "abcdefghi", Contents).separated(" ; "),
            note("332", "a", Note).introduced("Cite as"),
            note("336", "a", FileCharacteristics),
            note("337", "a", SystemRequirements),
            note("338", "abcdefg", Note)
                .separated(", ")
                .introduced("Funding"),
            note("345", "abcd", SourceForAcquisition).separated(", "),
            note("503", "abdefhijklmno", VariantTitle)
                .marked(&[("f", ", "), ("abdehijklmno", ". ")]),
            title("510", ParallelTitle),
            title("511", VariantTitle),
            title("512", VariantTitle),
            title("513", VariantTitle),
            title("514", VariantTitle),
            title("515", VariantTitle),
            title("516", VariantTitle),
            title("517", VariantTitle),
            title("518", VariantTitle),
            title("520", VariantTitle),
            transcribe("530", "ab", KeyTitle),
            transcribe("531", "ab", VariantTitle),
            title("532", VariantTitle),
            title("540", VariantTitle),
            title("541", VariantTitle),
            title("545", VariantTitle),
            note("620", "abcd", NoteOnPublication)
                .separated("--")
                .unless_indicator(1, "12345")
                .introduced("Place"),
            venue("5", NoteOnPublication).introduced("Remastered in"),
            day("5", NoteOnPublication).introduced("Remastered"),
            ORIGINATING_SOURCE,
            note("850", "a", Note).separated(", ").introduced("Held by"),
        ],
    ),
    (
        Kind::Item,
        &[
            each("012", "a", Fingerprint),
            each("070", "a", Identifier),
            note("316", "a", NoteOnCopy),
            note("317", "a", Provenance),
            note("318", "acilr", TreatmentHistory).separated(", "),
        ],
    ),
]);

pub(crate) static AUTHORITY: Table = Table::new(&[
    (
        Kind::Person,
        &[
            coded("102", "a", Country, Decoder::Country),
            each("301", "a", PlaceOfBirth),
            each("301", "b", PlaceOfDeath),
            note("340", "a", Biography),
            each("340", "c", Occupation),
        ],
    ),
    (
        Kind::Family,
        &[
            coded("102", "a", Country, Decoder::Country),
            note("340", "a", History),
        ],
    ),
    (
        Kind::CorporateBody,
        &[
            coded("102", "a", Country, Decoder::Country),
            each("103", "a", Date),
            note("303", "a", Address),
            note("340", "a", History),
            each("340", "d", FieldOfActivity),
        ],
    ),
    (
        Kind::Work,
        &[
            coded("102", "a", Country, Decoder::Country),
            coded("128", "a", Form, Decoder::IamlForm),
            note("333", "a", IntendedAudience),
            note("370", "abc", History),
            note("378", "a", Context),
            each("608", "a", Form),
            note("640", "0adefi", History).separated(", "),
        ],
    ),
    (
        Kind::Expression,
        &[
            coded("127", "a", Extent, Decoder::Duration).introduced("Playing time"),
            coded("146", "bcdef", MediumOfPerformance, Decoder::IamlMedium),
            note("371", "abcdef", Context).separated(". "),
            note("378", "a", Summary),
            note("640", "0adefi", Context).separated(", "),
        ],
    ),
    (
        Kind::ControlledAccessPoint,
        &[
            ORIGINATING_SOURCE,
            note("810", "ab", Source).separated(" : "),
            note("815", "a", Source)
                .separated("; ")
                .introduced("Not found in"),
            note("820", "a", CataloguingNote),
            note("822", "adu", Source)
                .separated(", ")
                .introduced("Equivalent heading"),
            note("825", "a", CataloguingNote),
        ],
    ),
    // These suit an entity of any kind.
    (
        Kind::Concept,
        &[
            note("300", "a", ScopeNote),
            note("305", "ab", ScopeNote),
            note("310", "ab", ScopeNote),
            note("320", "a", ScopeNote),
            note("330", "a", ScopeNote),
            note("675", "ac", CataloguingNote).introduced("UDC"),
            note("676", "acv", CataloguingNote)
                .separated(", ")
                .introduced("Dewey class"),
            note("686", "ac", CataloguingNote).introduced("Class"),
        ],
    ),
]);

const ORIGINATING_SOURCE: Rule =
    note("801", "bacgh", CataloguingNote).labelled(&["Record from", "in", "on", "under", "as"]);

const fn title(tag: &'static str, attribute: Attribute) -> Rule {
    transcribe(tag, "aehi", attribute).separated(" : ")
}

/// The first indicator of 620 says what happened at its place and date.
const fn venue(events: &'static str, attribute: Attribute) -> Rule {
    note("620", "abcdegh", attribute)
        .separated(", ")
        .indicator(1, events)
}

const fn day(events: &'static str, attribute: Attribute) -> Rule {
    range("620", "fi", attribute, Decoder::Date).indicator(1, events)
}
