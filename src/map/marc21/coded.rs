//! Languages, the year of issue, and content, media and carrier types.

use super::{EXPRESSION, MANIFESTATION, Mapper, WORK};
use crate::diagnostic::Diagnostic;
use crate::map::codes::{CODES, Code};
use crate::map::punctuation::{element, unenclosed};
use crate::model::language::Language;
use crate::model::rda::{RdaList, RdaType};
use crate::model::{Attribute, year};
use crate::read::marc::Field;

impl<'a> Mapper<'a> {
    pub(super) fn coded_data(&mut self) {
        self.languages();
        self.year_of_issue();
        self.content_types();
        self.carrier_types();
        self.mode_of_issuance();
        self.special_material();
    }

    /// The codes of `ontology/codes.tsv`, where the record does not say the same in words.
    fn special_material(&mut self) {
        let record = self.record;
        let ratio = |field: Field<'_>| {
            field
                .positions(6..9)?
                .parse::<u16>()
                .ok()
                .filter(|&r| r > 0)
        };
        let ratio = record
            .all(["007"])
            .filter(|f| f.content.starts_with('h'))
            .find_map(ratio);
        if let Some(ratio) = ratio.filter(|_| {
            self.first(MANIFESTATION, Attribute::ReductionRatio)
                .is_none()
        }) {
            self.set(
                MANIFESTATION,
                Attribute::ReductionRatio,
                &format!("{ratio}x"),
            );
        }

        // Each text with its tag in the table, its scope, and how far its positions are shifted.
        let own = material(record.leader_at(6), record.leader_at(7));
        let fields = record.all(["006", "007", "008"]).filter_map(|field| {
            let first = field.positions(0..1)?;
            Some(match field.tag {
                "007" => ("007", first, field.content, 0),
                "008" => ("008", own, aligned(field.content), 0),
                _ => (
                    "008",
                    material(first.chars().next()?, ' '),
                    field.content,
                    17,
                ),
            })
        });
        for (tag, scope, text, shift) in fields.chain([("LDR", "", &*record.leader, 0)]) {
            let is_own = |code: &&Code| {
                !code.is_unimarc && code.tag.bytes().eq(tag.bytes()) && code.scope.contains(scope)
            };
            for code in CODES
                .iter()
                .filter(is_own)
                .filter(|code| code.terms(text, shift).next().is_some())
            {
                let slot = Self::own(code.kind);
                if code.attribute == Attribute::Form || self.first(slot, code.attribute).is_none() {
                    for term in code.terms(text, shift) {
                        self.set(slot, code.attribute, term);
                    }
                }
            }
        }
    }

    fn mode_of_issuance(&mut self) {
        let mode = match (self.record.leader_at(7), self.record.leader_at(19)) {
            ('s', _) => "serl",
            ('i', _) => "intg",
            ('m', 'a') => "mulm",
            ('m', _) => "mono",
            _ => return,
        };
        let iri = format!("http://id.loc.gov/vocabulary/issuance/{mode}");
        self.set(MANIFESTATION, Attribute::ModeOfIssuance, &iri);
    }

    pub(super) fn fixed(&self, positions: std::ops::Range<usize>) -> Option<&'a str> {
        let field = self.record.first("008")?;
        field
            .positions(positions.clone())
            .filter(|_| positions.end <= aligned(field.content).len())
    }

    /// Who first made the record, and when.
    pub(super) fn record_origin(&mut self) {
        let source = self
            .record
            .first("040")
            .and_then(|field| field.values("acd").next());
        self.set(
            MANIFESTATION,
            Attribute::RecordSource,
            source.or(self.record.control("003")).unwrap_or(""),
        );
        let entered = self
            .fixed(0..6)
            .filter(|date| date.len() == 6 && date.bytes().all(|b| b.is_ascii_digit()));
        // The year has two digits, and MARC began in the 1960s.
        let date = entered.map(|it| {
            format!(
                "{}{}-{}-{}",
                if it < "60" { 20 } else { 19 },
                &it[..2],
                &it[2..4],
                &it[4..]
            )
        });
        if let Some(date) = date.filter(|date| date.parse::<oxsdatatypes::Date>().is_ok()) {
            self.set(MANIFESTATION, Attribute::RecordDate, &date);
        }
    }

    fn languages(&mut self) {
        let mut codes: Vec<(&str, &str)> = self
            .fixed(35..38)
            .filter(|code| !self.is_only_original(code))
            .map(|code| ("008/35-37", code))
            .into_iter()
            .collect();
        for value in self
            .record
            .all(["041"])
            .flat_map(|field| field.values("ad"))
        {
            codes.extend(language_codes(value).into_iter().map(|code| ("041", code)));
        }
        // Blanks, fill characters and these codes all say that no one language is known.
        codes.retain(|(_, code)| {
            code.contains(char::is_alphabetic) && !["und", "zxx", "xxx", "N/A"].contains(code)
        });
        if codes.iter().any(|(_, code)| *code != "mul") {
            codes.retain(|(_, code)| *code != "mul");
        }
        if let Some(original) = self.original_among(&codes) {
            codes
                .retain(|(_, code)| Language::find(code).is_none_or(|it| it.code != original.code));
            self.set(WORK, Attribute::OriginalLanguage, original.tag);
        }
        let is_of_part = self.translates_only_a_part();
        for field in self.record.all(["041"]).filter(|_| !is_of_part) {
            for value in field.values("h").flat_map(language_codes) {
                match Language::find(value) {
                    Some(known) if ["und", "mul"].contains(&known.code) => {}
                    Some(known) => self.set(WORK, Attribute::OriginalLanguage, known.tag),
                    None => self.refuse_code(field, 'h', value, "the MARC languages"),
                }
            }
        }
        let has_other_list = self
            .record
            .all(["041"])
            .any(|field| field.indicator(2) == '7');
        for (field, code) in codes {
            match Language::find(code) {
                Some(language) => self.set(EXPRESSION, Attribute::Language, language.tag),
                None if has_other_list && field == "041" => {
                    self.set(EXPRESSION, Attribute::Language, &element([code]))
                }
                None => {
                    // What 008 has in the place of a language is most often the end of a shifted field.
                    if field == "041" {
                        self.set(EXPRESSION, Attribute::Language, &element([code]));
                    }
                    self.diagnostics.push(
                        Diagnostic::warning("unknown language code")
                            .field(field)
                            .detail(code)
                            .help("use a code from the MARC Code List for Languages"),
                    );
                }
            }
        }
    }

    /// Whether 041 gives a language as that of the original, and others as those of the text.
    fn is_only_original(&self, code: &str) -> bool {
        self.record.first("041").is_some_and(|field| {
            let mut own = field.subfields().filter(|(own, _)| "ad".contains(*own));
            field.peek('h') == Some(code)
                && field.has("ad")
                && !own.any(|(_, value)| value.contains(code))
        })
    }

    /// Before 041 had $h, the language of the original followed that of a translation in $a. The
    /// uniform title shows that the text is only in the first. So does a record from before ISBD that
    /// has a translator and no note on its languages.
    fn original_among(&self, codes: &[(&str, &str)]) -> Option<Language> {
        let field = self.record.first("041")?;
        (field.indicator(1) == '1' && !field.has("h")).then_some(())?;
        let uniform = self.record.all(["130", "240"]).next();
        let is_plain_translation =
            self.record.leader_at(18) == ' ' && self.has_role("trl") && !self.record.has("546");
        let own = match uniform.and_then(|field| field.peek('l')) {
            Some(name) => Language::find(&element([name]))?,
            None => Language::find(self.fixed(35..38).filter(|_| is_plain_translation)?)?,
        };
        let listed = codes.iter().filter(|(field, _)| *field == "041");
        match listed
            .map(|(_, code)| Language::find(code))
            .collect::<Option<Vec<_>>>()?[..]
        {
            [first, second] if first.code == own.code && second.code != own.code => Some(second),
            _ => None,
        }
    }

    /// The year comes from the transcribed date. 008 serves where that is missing, or is in
    /// another calendar.
    fn year_of_issue(&mut self) {
        let is_single = self.fixed(6..7).is_some_and(|kind| "sertp".contains(kind));
        let coded = self
            .fixed(7..11)
            .filter(|_| is_single)
            .and_then(year::certain_year);
        let issued = match self
            .first(MANIFESTATION, Attribute::Date)
            .map(year::certain_year)
        {
            None => coded,
            Some(None) => None,
            // In a reprint's record, the transcribed date may rightly be that of the original.
            Some(Some(year)) => coded
                .filter(|coded| coded.abs_diff(year) > 50 && !matches!(self.fixed(6..7), Some("r")))
                .or(Some(year)),
        };
        if let Some(year) = issued {
            self.set(MANIFESTATION, Attribute::Issued, &year.to_string());
        }
    }

    fn content_types(&mut self) {
        let given = self
            .record
            .all(["336"])
            .flat_map(|field| terms(RdaList::Content, field));
        let (known, own): (Vec<_>, Vec<_>) =
            given.partition(|term| RdaList::Content.find(term).is_some());
        for term in &known {
            self.set(EXPRESSION, Attribute::Form, term);
        }
        let code = match (self.record.leader_at(6), self.fixed(33..34)) {
            _ if self.first(EXPRESSION, Attribute::Form).is_some() => "",
            ('a' | 't', _) => "txt",
            ('c' | 'd', _) => "ntm",
            ('e' | 'f', _) => "cri",
            ('g', Some("f" | "s" | "t")) | ('k', _) => "sti",
            ('g', _) => "tdi",
            ('i', _) => "spw",
            ('j', _) => "prm",
            ('r', _) => "tdf",
            _ => "",
        };
        self.set(
            EXPRESSION,
            Attribute::Form,
            RdaList::Content.find(code).map_or("", |it| it.term),
        );
        // "Texto" as a form would part one expression from the same one called "text".
        for term in own {
            match self.first(EXPRESSION, Attribute::Form) {
                Some(_) => self.set(MANIFESTATION, Attribute::NoteOnScope, &term),
                None => self.set(EXPRESSION, Attribute::Form, &term),
            }
        }
    }

    fn carrier_types(&mut self) {
        for field in self.record.all(["337"]) {
            let terms = terms(RdaList::Media, field);
            let known: Vec<_> = terms
                .iter()
                .filter_map(|term| RdaList::Media.find(term))
                .collect();
            for media in &known {
                self.set(MANIFESTATION, Attribute::MediaType, &media.iri);
            }
            for (code, value) in field.take("ab").filter(|_| known.is_empty()) {
                self.refuse_code(field, code, value, "RDA's media types");
            }
        }
        for (tag, list) in [("336", RdaList::Content), ("338", RdaList::Carrier)] {
            for field in self
                .record
                .all([tag])
                .filter(|&field| terms(list, field).is_empty())
            {
                for value in field.values("b") {
                    self.refuse_code(field, 'b', value, "RDA's content and carrier types");
                }
            }
        }
        for term in self
            .record
            .all(["338"])
            .flat_map(|field| terms(RdaList::Carrier, field))
        {
            self.set(MANIFESTATION, Attribute::Form, &term);
        }
        if self.first(MANIFESTATION, Attribute::Form).is_none() {
            self.set(
                MANIFESTATION,
                Attribute::Form,
                self.carrier_before_rda().map_or("", |known| known.term),
            );
        }
    }

    fn carrier_before_rda(&self) -> Option<&'static RdaType> {
        let is_print = "acdt".contains(self.record.leader_at(6));
        let code = match self.fixed(23..24).filter(|_| is_print) {
            Some("o") => "cr",
            Some("b") => "he",
            // The 007 of a printed text describes what accompanies it, or an online copy.
            Some(" " | "r" | "d") => return None,
            _ => match self.record.first("007")?.positions(0..2)? {
                "co" => "cd",
                "gc" | "go" => return None,
                code => code,
            },
        };
        RdaList::Carrier.find(code)
    }
}

/// The start of an 008 that is where it should be. Some exports squeeze runs of blanks into one.
fn aligned(fixed: &str) -> &str {
    const UP_TO_LANGUAGE: usize = 38;
    let is_language = |word: &str| word.len() == 3 && Language::find(word).is_some();
    let is_squeezed = fixed.len() < UP_TO_LANGUAGE
        && !fixed.trim_end().contains("  ")
        && fixed.split(' ').any(is_language);
    match fixed.split_once(' ') {
        Some((start, _)) if is_squeezed => start,
        _ => fixed,
    }
}

/// Which layout of 008 a type of record has.
fn material(kind: char, level: char) -> &'static str {
    match (kind, level) {
        ('a', 'b' | 'i' | 's') | ('s', _) => "serials",
        ('a' | 't', _) => "books",
        ('c' | 'd' | 'i' | 'j', _) => "music",
        ('e' | 'f', _) => "maps",
        ('g' | 'k' | 'o' | 'r', _) => "visual",
        ('m', _) => "computer",
        _ => "mixed",
    }
}

/// The English terms for a 336, 337 or 338 in any language; failing that, its own terms.
fn terms(list: RdaList, field: Field<'_>) -> Vec<String> {
    let links = field
        .subfields()
        .filter(|(code, _)| *code == '0')
        .map(|(_, iri)| iri);
    let known = field
        .values("ab")
        .chain(links)
        .filter_map(|word| list.find(word.trim_end_matches('.')));
    let known: Vec<String> = known.map(|known| known.term.to_owned()).collect();
    if known.is_empty() {
        field.values("a").map(|term| element([term])).collect()
    } else {
        known
    }
}

/// Until 2001, several codes were run together in one subfield.
fn language_codes(value: &str) -> Vec<&str> {
    let value = unenclosed(value);
    let is_run = value.len().is_multiple_of(3)
        && value.bytes().all(|byte| byte.is_ascii_alphabetic())
        && Language::find(value).is_none();
    match is_run {
        true => (0..value.len())
            .step_by(3)
            .map(|at| &value[at..at + 3])
            .collect(),
        false => vec![value.trim_end_matches('.')],
    }
}
