//! The title proper, the record's own work, and the works that it refers to.

use super::punctuation::{element, joined, parts};
use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::map::{Evidence, Slot};
use crate::model::{Attribute, Kind, Relationship};
use crate::read::marc::Field;

/// Conventional titles that many different collections share.
const COLLECTIVE_TITLES: &[&str] = &[
    "works",
    "selections",
    "poems",
    "plays",
    "novels",
    "essays",
    "short stories",
    "prose works",
    "correspondence",
    "speeches",
    "songs",
    "laws, etc.",
    "treaties, etc.",
    "werke",
    "teokset",
];

/// The subfields of a uniform title that name the work. $f, $h, $l, $o and $s name an expression.
const WORK_SUBFIELDS: &str = "atdgkmnpr";

impl Mapper<'_> {
    pub(super) fn titles(&mut self, main_entry: Option<Slot>) {
        let statement = self.record.first("245");
        let full_title = statement.map(|field| self.title_statement(field)).unwrap_or_default();

        let uniform = self.record.all(["130", "240"]).next().or_else(|| {
            self.record.all(["100", "110", "111"]).find_map(|field| field.split_at("t").1)
        });
        if let Some(field) = uniform {
            self.set(
                EXPRESSION,
                Attribute::DistinguishingCharacteristic,
                &element(field.values("so")),
            );
        }
        if let Some(field) =
            uniform.filter(|field| !is_collective(*field) && field.values("at").next().is_some())
        {
            let creator = main_entry.filter(|_| field.tag != "130");
            self.uniform_title(WORK, field, creator);
            // A heading with a language or version is that of the expression.
            let names_expression = field.values("flos").next().is_some();
            self.authority_links(if names_expression { EXPRESSION } else { WORK }, field);
        } else if let Some(field) = statement.filter(|_| !full_title.is_empty()) {
            let title =
                self.first(MANIFESTATION, Attribute::Title).unwrap_or(&full_title).to_owned();
            self.set(WORK, Attribute::Title, &title);
            self.set(WORK, Attribute::Label, &full_title);
            let filed = without_article(&full_title, field.indicator(2)).into();
            self.drafts[WORK.index()].evidence =
                Evidence::Title { creator: main_entry, filed, is_uniform: false };
        }
    }

    /// Maps 245, and returns the title proper with its other title information.
    fn title_statement(&mut self, field: Field<'_>) -> String {
        let mut title = parts(field.values("akfgnps"));
        let mut others = Vec::new();
        // The mark that ends one subfield says what the next one is.
        let mut previous = "";
        for (code, value) in field.subfields() {
            if code == 'b' && previous.ends_with(';') {
                title = format!("{title} ; {}", element([value]));
            } else if code == 'b' {
                let starts_parallel = previous.ends_with('=') || value.starts_with('=');
                for (at, part) in
                    joined([value]).split(" = ").map(|part| element([part])).enumerate()
                {
                    if at > 0 || starts_parallel {
                        self.set(MANIFESTATION, Attribute::ParallelTitle, &part);
                    } else {
                        self.set(MANIFESTATION, Attribute::OtherTitleInformation, &part);
                        others.push(part);
                    }
                }
            }
            previous = value;
        }
        self.set(MANIFESTATION, Attribute::Title, &title);
        let given: Vec<String> =
            [title].into_iter().chain(others).filter(|part| !part.is_empty()).collect();
        given.join(" : ")
    }

    /// Series, and added entries for other works.
    pub(super) fn related_works(&mut self) {
        for field in self.record.all(["440", "800", "810", "811", "830"]) {
            if let Some(series) = self.referred_work(field) {
                self.link(WORK, Relationship::PartOf, series);
            }
        }
        for field in self.record.all(["700", "710", "711", "730"]) {
            if let Some(work) = self.referred_work(field) {
                let is_analytic = field.indicator(2) == '2';
                self.link(
                    WORK,
                    if is_analytic { Relationship::HasPart } else { Relationship::RelatedTo },
                    work,
                );
            }
        }
    }

    /// The work in a title heading, or in a name heading that has a title.
    pub(super) fn referred_work(&mut self, field: Field<'_>) -> Option<Slot> {
        let (name, title) = match field.tag.get(1..)? {
            "30" | "40" => (None, field),
            _ => {
                let (name, title) = field.split_at("t");
                (Some(name), title?)
            }
        };
        title.values("at").next()?;
        let creator = name.and_then(|name| self.agent(name));
        let work = self.add(Kind::Work, Evidence::Local);
        self.uniform_title(work, title, creator);
        if title.values("flos").next().is_none() {
            self.authority_links(work, title);
        }
        if let Some(creator) = creator {
            self.link(work, Relationship::CreatedBy, creator);
        }
        Some(work)
    }

    fn uniform_title(&mut self, work: Slot, field: Field<'_>, creator: Option<Slot>) {
        let title = parts(field.values(WORK_SUBFIELDS));
        self.set(work, Attribute::Title, &title);
        if field.first('m').is_some() || field.first('r').is_some() {
            self.set(work, Attribute::MediumOfPerformance, &element(field.values("m")));
            self.set(work, Attribute::MusicNumericDesignation, &element(field.values("n")));
            self.set(work, Attribute::Key, &element(field.values("r")));
        }
        let nonfiling = match field.tag {
            "130" | "630" | "730" => field.indicator(1),
            "240" | "440" | "830" => field.indicator(2),
            _ => '0',
        };
        let filed = without_article(&title, nonfiling).into();
        self.drafts[work.index()].evidence = Evidence::Title { creator, filed, is_uniform: true };
    }
}

/// Whether a uniform title names a kind of collection and not one work.
fn is_collective(field: Field<'_>) -> bool {
    let title = element(field.values("at")).to_lowercase();
    let is_selection = field.values("k").any(|form| form.starts_with("Selections"));
    is_selection || COLLECTIVE_TITLES.contains(&&*title) && field.values("dnpr").next().is_none()
}

/// The title less its non-filing characters, unless the indicator would cut a word.
fn without_article(title: &str, indicator: char) -> &str {
    let length = indicator.to_digit(10).unwrap_or(0) as usize;
    match title.char_indices().nth(length) {
        Some((at, _)) if !title[..at].ends_with(char::is_alphanumeric) => &title[at..],
        _ => title,
    }
}
