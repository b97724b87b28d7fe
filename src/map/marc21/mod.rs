//! A MARC 21 record to entities.
//!
//! A bibliographic record gives a work, an expression and a manifestation. `rules` holds the fields
//! that are copied to one of them; each other module maps fields that make entities or need
//! judgement. `authority` and `items` also map the records of their own formats.

mod agents;
pub(crate) mod authority;
mod classes;
mod coded;
pub(super) mod contents;
mod credits;
mod entries;
mod forms;
mod genres;
mod geography;
mod items;
mod linking;
mod links;
mod numbers;
mod originals;
mod realizers;
mod responsibility;
mod retitlings;
pub(crate) mod rules;
mod scripts;
pub(super) mod series;
mod subjects;
mod titles;
mod volumes;
mod works;

use std::cell::OnceCell;

use hashbrown::HashMap;

#[cfg(test)]
pub(crate) use self::linking::LINKING;
pub(crate) use self::linking::number_key;
pub(super) use self::responsibility::{role_in_any_material, roles_in};
use super::dates::with_hyphens;
use super::national::AuthorityFile;
use super::punctuation::unenclosed;
use super::{Description, Draft, Evidence, Recast, Reference, Slot, Sort};
use super::{EXPRESSION, MANIFESTATION, WORK};
use crate::diagnostic::Diagnostic;
use crate::model::{Attribute, Kind, Relation, Relationship, value};
use crate::read::marc::{Field, Record};

/// Fills in a description from a record and what was stated beside it, and returns the slips.
pub(super) fn map(
    record: &Record,
    beside: &Recast,
    description: &mut Description,
) -> Result<Vec<Diagnostic>, Box<Diagnostic>> {
    let mut mapper = Mapper {
        record,
        drafts: Vec::with_capacity(32),
        links: Vec::with_capacity(48),
        references: Vec::new(),
        copies: Vec::new(),
        held: MANIFESTATION,
        scheme: None,
        scripts: scripts::index(record),
        authority_file: beside.authority_file,
        further: Vec::new(),
        listed: OnceCell::new(),
        shared: Default::default(),
        diagnostics: beside.diagnostics.clone(),
    };
    match description.sort {
        Sort::Bibliographic => {
            mapper.bibliographic(beside)?;
            description.numbers = mapper.own_numbers();
        }
        Sort::Authority => mapper.authority(beside)?,
        Sort::Holdings => mapper.holdings(beside)?,
    }

    description.drafts = mapper.drafts;
    description.links = mapper.links;
    description.references = mapper.references;
    Ok(mapper.diagnostics)
}

/// A 300 in which the colon of a playing time was taken for ISBD's: "1 cassette (58 : $b 30)".
fn with_whole_time(content: &str) -> Option<String> {
    let (before, after) = content.split_once(":\u{1F}b")?;
    let (before, is_digit) = (before.trim_end(), |c: char| c.is_ascii_digit());
    let is_time = before.trim_end_matches(is_digit).ends_with('(')
        && after.trim_start_matches(is_digit).starts_with(')');
    is_time.then(|| format!("{before}:{}", after.replacen(" : ", " :\u{1F}b", 1)))
}

struct Mapper<'a> {
    record: &'a Record,
    drafts: Vec<Draft>,
    links: Vec<(Slot, Relation, Slot)>,
    references: Vec<Reference>,
    /// The items so far, each with the institution that holds it.
    copies: Vec<(Option<&'a str>, Slot)>,
    /// The manifestation that they exemplify.
    held: Slot,
    /// The thesaurus of an authority record, which its fields do not name.
    scheme: Option<&'a str>,
    /// Each 880 by the tag and occurrence that it repeats, such as `245-01`.
    scripts: HashMap<&'a str, Field<'a>>,
    /// Whose the bare numbers in $0 are.
    authority_file: Option<AuthorityFile>,
    further: Vec<contents::FurtherTitle>,
    /// The keys of the titles in the contents notes.
    listed: OnceCell<Vec<String>>,
    shared: realizers::SharedRealizers,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Mapper<'a> {
    fn bibliographic(&mut self, beside: &Recast) -> Result<(), Box<Diagnostic>> {
        self.check_type()?;
        self.add(Kind::Work, Evidence::LOCAL);
        self.add(Kind::Expression, Evidence::realization(WORK));
        self.add(Kind::Manifestation, Evidence::LOCAL);
        self.link(EXPRESSION, Relationship::RealizationOf, WORK);
        self.link(MANIFESTATION, Relationship::EmbodimentOf, EXPRESSION);
        self.items(beside);
        let creator = self.agents(beside);
        let statement = self.title_statement(beside);
        self.state(beside);
        for field in self.record.fields() {
            self.apply_rules(field);
        }
        self.publication_statement();
        self.numbers();
        self.coded_data();
        self.geography();
        self.record_origin();
        self.electronic_locations();
        self.subjects();
        self.own_work(creator, &statement);
        self.series();
        self.added_entries(creator, &statement);
        self.contents(creator, &statement);
        self.linking_fields();
        self.other_scripts();
        Ok(())
    }

    fn apply_rules(&mut self, field: Field<'a>) {
        let is_holdings = self.held != MANIFESTATION;
        let admits = |kind, attribute| {
            !is_holdings || kind == Kind::Item || attribute == Attribute::AccessRestrictions
        };
        let mended = (field.tag == "300")
            .then(|| with_whole_time(field.content))
            .flatten();
        let read = mended
            .as_ref()
            .map_or(field, |content| field.with_content(content));
        rules::BIBLIOGRAPHIC.apply(read, admits, |kind, attribute, value| {
            use Attribute::{
                AccessRestrictions, Collation, DateOfManufacture, Dimensions, Manufacturer,
                ModeOfAccess, Note, NoteOnCopy, OtherPhysicalDetails, PlaceOfManufacture,
            };
            // $5 says that a note is about one institution's copy.
            let (slot, attribute) = match (kind, attribute) {
                // For music, 045 is the time of composition.
                (Kind::Work, _)
                    if field.tag == "045" && "cdj".contains(self.record.leader_at(6)) =>
                {
                    return self.set(WORK, Attribute::Date, value.trim_start_matches("Period: "));
                }

                // One library's terms are not those of the text, and show no copy of their own.
                (_, Attribute::UseRestrictions) if field.has("5") => {
                    (MANIFESTATION, AccessRestrictions)
                }
                (Kind::Work, _) => (WORK, attribute),
                (Kind::Expression, _) => (EXPRESSION, attribute),
                (Kind::Item, _) => (self.copy(field.peek('5')), attribute),
                // German serials say here when a publisher had the title, in a word.
                (_, Attribute::Date)
                    if value.starts_with(char::is_lowercase)
                        && super::words::is("for_a_time", value) =>
                {
                    return;
                }
                // In the first form of 262, $c is the number of the disc.
                (_, Attribute::Date)
                    if field.tag == "262" && value.starts_with(char::is_uppercase) =>
                {
                    (MANIFESTATION, Attribute::Identifier)
                }
                // Older records have the size and the speed of a disc in either order.
                (_, Dimensions | OtherPhysicalDetails) if field.tag == "305" => {
                    let is_size = value.ends_with("in.") || value.ends_with("cm");
                    (
                        MANIFESTATION,
                        if is_size {
                            Dimensions
                        } else {
                            OtherPhysicalDetails
                        },
                    )
                }
                (_, Attribute::VariantTitle)
                    if field.tag == "740" && self.is_in_contents(value) =>
                {
                    (MANIFESTATION, Attribute::Contents)
                }
                // ISBD's parentheses round the details of manufacture.
                (_, Manufacturer | PlaceOfManufacture | DateOfManufacture) => {
                    return self.set(MANIFESTATION, attribute, unenclosed(value));
                }
                (_, Note) if value.starts_with("Signatures:") => (MANIFESTATION, Collation),
                (_, Attribute::SystemRequirements) if value.starts_with("Mode of access") => {
                    (MANIFESTATION, ModeOfAccess)
                }
                // A national library also signs its remarks on the record itself.
                (_, Note) if field.has("5") && super::words::is("record_note", value) => {
                    (MANIFESTATION, Note)
                }
                (_, Note) if field.has("5") => (self.copy(field.first('5')), NoteOnCopy),
                (_, AccessRestrictions) if is_holdings || field.has("5") => {
                    (self.copy(field.first('5')), attribute)
                }
                _ => (MANIFESTATION, attribute),
            };
            match field.tag {
                "263" | "541" | "583" => self.set(slot, attribute, &with_hyphens(value)),
                _ => self.set(slot, attribute, value),
            }
        });
    }

    fn state(&mut self, beside: &Recast) {
        for (kind, attribute, value) in beside.statements.iter().filter(|it| !it.2.is_empty()) {
            let slot = match kind {
                Kind::Item => self.copy(None),
                _ if self.held != MANIFESTATION => continue,
                _ => Self::own(*kind),
            };
            self.set_checked(slot, *attribute, value);
        }
    }

    /// The record's own work, expression or manifestation.
    fn own(kind: Kind) -> Slot {
        match kind {
            Kind::Work => WORK,
            Kind::Expression => EXPRESSION,
            _ => MANIFESTATION,
        }
    }

    /// Keeps the pairing of places and publishers, which the graph would lose.
    fn publication_statement(&mut self) {
        for field in self
            .record
            .all(["260", "264"])
            .filter(|f| !"34".contains(f.indicator(2)))
        {
            let count = |code| {
                field
                    .subfields()
                    .filter(|subfield| subfield.0 == code)
                    .count()
            };
            if count('a') > 1 || count('b') > 1 {
                let statement = super::punctuation::publication(field.take("abc"));
                self.set(MANIFESTATION, Attribute::PublicationStatement, &statement);
            }
        }
    }

    fn check_type(&mut self) -> Result<(), Box<Diagnostic>> {
        if "wq".contains(self.record.leader_at(6)) && self.record.first("245").is_none() {
            let error = Diagnostic::error("record is a classification or community record");
            return Err(Box::new(
                error.help("these are not read; --lenient skips them"),
            ));
        }
        if !"acdefgijkmoprt".contains(self.record.leader_at(6)) {
            self.diagnostics.push(
                Diagnostic::warning("leader does not give a bibliographic type; the record was read as bibliographic")
                    .field("leader/06")
                    .detail(format_args!("\"{}\"", self.record.leader_at(6)))
                    .help("set the type of record, such as \"a\" for text"),
            );
        }
        let has_escape = |text: &str| memchr::memchr(0x1B, text.as_bytes()).is_some();
        if has_escape(self.record.text())
            && let Some(field) = self.record.fields().find(|it| has_escape(it.content))
        {
            self.diagnostics.push(
                Diagnostic::warning("MARC-8 escape sequences in a UTF-8 record were removed")
                    .field(field.tag)
                    .help(
                        "check the field: a superscript or a letter of another script may be wrong",
                    ),
            );
        }
        Ok(())
    }

    fn add(&mut self, kind: Kind, evidence: Evidence) -> Slot {
        self.drafts.push(Draft::new(kind, evidence));
        Slot(self.drafts.len() as u32 - 1)
    }

    fn set(&mut self, slot: Slot, attribute: Attribute, value: &str) {
        self.drafts[slot.index()].entity.push(attribute, value);
    }

    /// For a value that may not be of the type that its attribute needs.
    fn set_checked(&mut self, slot: Slot, attribute: Attribute, value: &str) {
        match value::check(self.kind(slot), attribute, value) {
            Ok(()) => self.set(slot, attribute, value),
            Err(error) => self.diagnostics.push(
                Diagnostic::warning("a value does not suit its attribute, and is left out")
                    .detail(error),
            ),
        }
    }

    /// Says that a coded value is not one of its list.
    fn refuse_code(&mut self, field: Field<'_>, code: char, value: &str, list: &'static str) {
        let warning =
            Diagnostic::warning(format!("not a code or term of {list}, so it is left out"));
        self.diagnostics.push(
            warning
                .field(field.name(code))
                .lost(value)
                .help("use one from that list"),
        );
    }

    fn kind(&self, slot: Slot) -> Kind {
        self.drafts[slot.index()].entity.kind
    }

    fn first(&self, slot: Slot, attribute: Attribute) -> Option<&str> {
        self.drafts[slot.index()].entity.first(attribute)
    }

    fn link(&mut self, from: Slot, relation: impl Into<Relation>, to: Slot) {
        self.links.push((from, relation.into(), to));
    }
}
