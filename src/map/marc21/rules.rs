//! The fields that are copied to an attribute. `docs/marc21.md` prints this table.

use super::punctuation::{bracketed, element, joined, name, open_brackets};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::model::Attribute::{self, *};
use crate::model::Kind;
use crate::read::marc::Field;

pub(crate) const RULES: &[(Kind, &[Rule])] = &[
    (Kind::Work, WORK_RULES),
    (Kind::Expression, EXPRESSION_RULES),
    (Kind::Manifestation, MANIFESTATION_RULES),
    (Kind::Item, ITEM_RULES),
];

const WORK_RULES: &[Rule] = &[
    transcribe("255", "c", Coordinates),
    transcribe("255", "e", Equinox),
    each("380", "a", Form),
    each("383", "abc", MusicNumericDesignation),
    each("384", "a", Key),
    each("385", "a", IntendedAudience),
    note("502", "abcdgo", Context),
    note("521", "3ab", IntendedAudience),
    each("653", "a", SubjectTerm),
];

const EXPRESSION_RULES: &[Rule] = &[
    transcribe("254", "a", TypeOfScore),
    transcribe("255", "a", Scale),
    transcribe("255", "b", Projection),
    transcribe("310", "ab", Frequency),
    each("348", "a", TypeOfScore),
    each("382", "ab", MediumOfPerformance),
    transcribe("507", "ab", Scale),
    note("518", "3adop", Context),
    note("520", "3abc", Summary).unless_indicator(1, "1"),
    note("520", "3abc", CriticalResponse).indicator(1, "1"),
    note("586", "3a", CriticalResponse),
];

const MANIFESTATION_RULES: &[Rule] = &[
    transcribe("210", "ab", VariantTitle),
    transcribe("222", "ab", KeyTitle),
    transcribe("242", "abnp", VariantTitle),
    names("245", "c", StatementOfResponsibility),
    transcribe("246", "abnp", ParallelTitle).indicator(2, "1"),
    transcribe("246", "abnp", VariantTitle).unless_indicator(2, "1"),
    transcribe("247", "abnp", VariantTitle),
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
    each("262", "c", Date),
    each("264", "a", Place).unless_indicator(2, "34"),
    each("264", "b", Publisher).unless_indicator(2, "34"),
    each("264", "c", Date).unless_indicator(2, "34"),
    each("264", "a", PlaceOfManufacture).indicator(2, "3"),
    each("264", "b", Manufacturer).indicator(2, "3"),
    each("264", "c", DateOfManufacture).indicator(2, "3"),
    each("264", "c", CopyrightDate).indicator(2, "4"),
    transcribe("300", "3af", Extent),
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
    transcribe("440", "anpxv", SeriesStatement),
    transcribe("490", "3axv", SeriesStatement),
    each("020", "c", TermsOfAvailability),
    each("020", "z", NoteOnIdentifier).introduced("ISBN (invalid)"),
    each("022", "yz", NoteOnIdentifier).introduced("ISSN (invalid)"),
    transcribe("037", "b", SourceForAcquisition),
    note("500", "3a", Note),
    note("501", "a", Note),
    note("504", "a", BibliographicReference),
    note("505", "agrt", Contents),
    note("506", "3abcdef", AccessRestrictions),
    note("508", "a", NoteOnResponsibility),
    note("510", "3abc", Note).introduced("References"),
    note("511", "a", NoteOnResponsibility),
    note("513", "ab", Note),
    note("515", "a", Note),
    note("516", "a", FileCharacteristics),
    note("522", "a", Note),
    note("524", "3a", Note).introduced("Cite as"),
    note("525", "a", NoteOnRelationship),
    note("530", "3abcd", NoteOnRelationship),
    note("533", "3abcdefmn", NoteOnReproduction),
    note("534", "3patbcefklmn", NoteOnReproduction),
    note("536", "abcdefgh", Note),
    note("538", "3ai", SystemRequirements),
    note("540", "3abcdf", Note),
    note("545", "ab", Note),
    note("546", "3ab", Note),
    note("547", "a", Note),
    note("550", "a", NoteOnResponsibility),
    note("555", "3abcd", Note),
    note("580", "a", NoteOnRelationship),
    note("581", "3a", Note).introduced("Publications"),
    note("588", "a", BasisOfDescription),
    transcribe("740", "anp", VariantTitle).unless_indicator(2, "2"),
    transcribe("740", "anp", Contents).indicator(2, "2"),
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
    linking("780", "Earlier title"),
    linking("785", "Later title"),
    linking("786", "Data source"),
    linking("787", "Related item"),
];

// A first indicator of 0 marks 541, 561 and 583 as private, and 583 $x is never public.
const ITEM_RULES: &[Rule] = &[
    note("541", "3cad", SourceOfAcquisition).unless_indicator(1, "0"),
    note("561", "3a", Provenance).unless_indicator(1, "0"),
    note("562", "3abc", Marks),
    note("563", "3a", NoteOnCopy),
    note("583", "3acilz", TreatmentHistory).unless_indicator(1, "0"),
    note("585", "3a", ExhibitionHistory),
];

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub tag: &'static str,
    pub subfields: &'static str,
    pub attribute: Attribute,
    pub style: Style,
    pub condition: Option<Condition>,
    /// The display constant that a note needs to make sense, where the field has no $i.
    pub introduction: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// The subfields together are one element.
    Element,
    /// The same, and it may end in an initial.
    Names,
    /// Each subfield is an element.
    Each,
    /// The subfields together, with all their punctuation.
    Note,
}

#[derive(Clone, Copy)]
pub(crate) struct Condition {
    pub indicator: usize,
    pub values: &'static str,
    pub is_among: bool,
}

const fn transcribe(tag: &'static str, subfields: &'static str, attribute: Attribute) -> Rule {
    Rule { tag, subfields, attribute, style: Style::Element, condition: None, introduction: None }
}

const fn names(tag: &'static str, subfields: &'static str, attribute: Attribute) -> Rule {
    Rule { style: Style::Names, ..transcribe(tag, subfields, attribute) }
}

const fn each(tag: &'static str, subfields: &'static str, attribute: Attribute) -> Rule {
    Rule { style: Style::Each, ..transcribe(tag, subfields, attribute) }
}

const fn note(tag: &'static str, subfields: &'static str, attribute: Attribute) -> Rule {
    Rule { style: Style::Note, ..transcribe(tag, subfields, attribute) }
}

/// An edition that a record only refers to is a note.
const fn linking(tag: &'static str, introduction: &'static str) -> Rule {
    note(tag, "iastbdghkxz", NoteOnRelationship).introduced(introduction)
}

impl Rule {
    const fn indicator(self, indicator: usize, values: &'static str) -> Self {
        Self { condition: Some(Condition { indicator, values, is_among: true }), ..self }
    }

    const fn unless_indicator(self, indicator: usize, values: &'static str) -> Self {
        Self { condition: Some(Condition { indicator, values, is_among: false }), ..self }
    }

    const fn introduced(self, introduction: &'static str) -> Self {
        Self { introduction: Some(introduction), ..self }
    }

    fn applies_to(&self, field: Field<'_>) -> bool {
        let holds = |c: Condition| c.values.contains(field.indicator(c.indicator)) == c.is_among;
        self.tag == field.tag && self.condition.is_none_or(holds)
    }

    fn values(&self, field: Field<'_>) -> Vec<String> {
        let values = field.values(self.subfields);
        let mut values = match self.style {
            Style::Element => vec![element(values)],
            Style::Names => vec![name(values)],
            Style::Note => vec![joined(values)],
            Style::Each => {
                // "[Mainz : $b Gutenberg, $c 1454]" has one pair of brackets for three elements.
                let mut open = 0;
                let elements = field.subfields().filter_map(|(code, value)| {
                    let is_open = open > 0;
                    open += open_brackets(value);
                    let text = self.subfields.contains(code).then(|| name([value]))?;
                    (!text.is_empty()).then(|| bracketed(&text, is_open))
                });
                elements.collect()
            }
        };
        values.retain(|value| !value.is_empty());
        if let Some(introduction) = self.introduction.filter(|_| field.first('i').is_none()) {
            values.iter_mut().for_each(|value| *value = format!("{introduction}: {value}"));
        }
        values
    }
}

impl Mapper<'_> {
    pub(super) fn apply_rules(&mut self) {
        for field in self.record.fields() {
            for (kind, rules) in RULES {
                for rule in rules.iter().filter(|rule| rule.applies_to(field)) {
                    for value in rule.values(field) {
                        let (slot, attribute) = match kind {
                            Kind::Work => (WORK, rule.attribute),
                            Kind::Expression => (EXPRESSION, rule.attribute),
                            Kind::Item => (self.copy(field), rule.attribute),
                            _ if rule.attribute == Note && value.starts_with("Signatures:") => {
                                (MANIFESTATION, Collation)
                            }
                            _ if rule.attribute == SystemRequirements
                                && value.starts_with("Mode of access") =>
                            {
                                (MANIFESTATION, ModeOfAccess)
                            }
                            // $5 says that a note is about one institution's copy.
                            _ if field.first('5').is_none() => (MANIFESTATION, rule.attribute),
                            _ if rule.attribute == Note => (self.copy(field), NoteOnCopy),
                            _ if rule.attribute == AccessRestrictions => {
                                (self.copy(field), rule.attribute)
                            }
                            _ => (MANIFESTATION, rule.attribute),
                        };
                        self.set(slot, attribute, &value);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_names_an_attribute_of_its_entity() {
        for (kind, rules) in RULES {
            for rule in *rules {
                assert!(rule.attribute.element(*kind).is_some(), "{} on {kind}", rule.attribute);
            }
        }
    }
}
