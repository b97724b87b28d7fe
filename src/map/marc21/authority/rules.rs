//! The fields of an authority record that are copied to an attribute of its entity.

use super::super::rules::CATALOGUING_SOURCE;
use crate::map::rule::{Table, each, note, transcribe};
use crate::model::Attribute::*;
use crate::model::Kind;

pub(crate) static AUTHORITY: Table = Table::new(&[
    (
        Kind::Person,
        &[
            each("368", "c", OtherDesignation),
            each("368", "d", Title),
            each("370", "a", PlaceOfBirth),
            each("370", "b", PlaceOfDeath),
            each("370", "c", Country),
            each("370", "ef", PlaceOfResidence),
            note("371", "abcde", Address).separated(", "),
            each("372", "a", FieldOfActivity),
            each("373", "a", Affiliation),
            each("374", "a", Occupation),
            each("375", "a", Gender),
            each("377", "al", Language),
            each("378", "q", OtherDesignation),
            note("678", "ab", Biography),
        ],
    ),
    (
        Kind::Family,
        &[
            transcribe("046", "st", Dates).separated("-"),
            each("370", "cef", Place),
            each("372", "a", FieldOfActivity),
            each("376", "a", FamilyType),
            each("377", "al", Language),
            note("678", "ab", History),
        ],
    ),
    (
        Kind::CorporateBody,
        &[
            transcribe("046", "qrst", Date).separated("-"),
            each("368", "abc", OtherDesignation),
            each("370", "cef", Place),
            note("371", "abcde", Address).separated(", "),
            each("372", "a", FieldOfActivity),
            each("377", "al", Language),
            note("665", "a", History),
            note("678", "ab", History),
        ],
    ),
    (
        Kind::Work,
        &[
            transcribe("046", "kl", Date).separated("-"),
            each("370", "g", PlaceOfOrigin),
            each("377", "al", OriginalLanguage),
            each("380", "a", Form),
            each("381", "a", DistinguishingCharacteristic),
            each("382", "ab", MediumOfPerformance),
            each("383", "abc", MusicNumericDesignation),
            each("384", "a", Key),
            each("385", "a", IntendedAudience),
            each("388", "a", Date),
            note("678", "ab", History),
        ],
    ),
    (
        Kind::Expression,
        &[
            transcribe("046", "kl", Date).separated("-"),
            each("336", "a", Form),
            each("381", "a", DistinguishingCharacteristic),
            each("382", "ab", MediumOfPerformance),
        ],
    ),
    (
        Kind::ControlledAccessPoint,
        &[
            CATALOGUING_SOURCE,
            note("670", "abu", Source),
            note("675", "a", Source)
                .separated("; ")
                .introduced("Not found in"),
            note("672", "abf", Source).introduced("Related title"),
            note("682", "ia", CataloguingNote),
            note("688", "a", CataloguingNote),
        ],
    ),
    // These suit an entity of any kind.
    (
        Kind::Concept,
        &[
            note("260", "ia", ScopeNote).introduced("See"),
            note("360", "ia", ScopeNote).introduced("See also"),
            note("663", "abt", ScopeNote),
            note("664", "abt", ScopeNote),
            note("666", "a", ScopeNote),
            note("677", "a", ScopeNote),
            note("680", "ia", ScopeNote),
            note("681", "ia", ScopeNote),
            note("053", "abc", CataloguingNote).introduced("LC class"),
            note("065", "a", CataloguingNote).introduced("Class"),
            note("072", "ax", CataloguingNote).introduced("Category"),
            note("080", "a", CataloguingNote).introduced("UDC"),
            note("083", "abc", CataloguingNote).introduced("Dewey class"),
        ],
    ),
]);
