//! The title statement, 245.

use super::responsibility::{Material, credits_realizer};
use super::{EXPRESSION, MANIFESTATION, Mapper};
use crate::map::punctuation::{element, open_brackets, parts};
use crate::map::{Recast, words};
use crate::model::Attribute;
use crate::model::title::{self, Class};
use crate::read::marc::Field;

/// How many words of a subtitle may come before its credit, as in "a new English translation by".
pub(super) const LEAD: usize = 3;

#[derive(Default)]
pub(super) struct TitleStatement {
    /// The title proper with its parts.
    pub title: String,
    /// How many bytes of it are an article.
    article: usize,
    /// Less a translator's or reader's credit, which says nothing of the work.
    pub subtitle: String,
    /// The number of a volume that stands outside the title proper. `title` ends in it.
    pub volume: String,
}

impl TitleStatement {
    pub fn filed(&self) -> &str {
        &self.title[self.article..]
    }

    /// The titles of the works in a collection that has no title of its own.
    pub fn individual_titles(&self) -> Vec<&str> {
        let mut titles: Vec<&str> = self.title.split(" ; ").collect();
        for title in &mut titles[1..] {
            *title = without_linking_words(title);
        }
        // The cataloguer has made up one title for the whole.
        let is_supplied = open_brackets(titles[0]) > 0;
        if titles.len() > 1
            && !is_supplied
            && titles[1..].iter().all(|title| can_stand_alone(title))
        {
            titles
        } else {
            Vec::new()
        }
    }
}

impl Mapper<'_> {
    pub(super) fn title_statement(&mut self, beside: &Recast) -> TitleStatement {
        let Some(field) = self.record.first("245") else {
            return TitleStatement::default();
        };
        let mut title = title_proper(field);
        if let Some((plain, designation)) = without_designation(&title) {
            self.set(MANIFESTATION, Attribute::MaterialDesignation, designation);
            title = plain;
        }
        let material = Material::of(self.record.leader_at(6));
        let mut others = Vec::new();
        // The mark that ends one subfield says what the next one is.
        let mut previous = "";
        for (code, value) in field.take("abfghknps") {
            if code == 'b' && self.is_further_title(previous, value) {
                title = format!("{title} ; {}", element([value]));
            } else if code == 'b' {
                let part = element([value]);
                if previous.ends_with('=') || value.starts_with('=') {
                    self.set(MANIFESTATION, Attribute::ParallelTitle, &part);
                } else {
                    self.set(MANIFESTATION, Attribute::OtherTitleInformation, &part);
                    if !credits_realizer(&part, LEAD, material) {
                        others.extend(
                            part.split(" : ")
                                .filter(|it| !title::is_age_rating(it))
                                .map(String::from),
                        );
                    }
                }
            }
            previous = value;
        }
        // Some libraries repeat the field for a second script.
        for repeated in self.record.all(["245"]).skip(1) {
            self.set(
                MANIFESTATION,
                Attribute::VariantTitle,
                &title_proper(repeated),
            );
        }
        self.set(MANIFESTATION, Attribute::Title, &title);
        // "$k manuscript, $f [ca. 1748]" describes this score, and is no part of the music's name.
        if self.record.leader_at(6) == 'd' && field.has("a") && field.has("k") {
            title = parts(field.values("anp"));
        }
        let volume = super::volumes::find(self.record, beside).unwrap_or_default();
        if !volume.is_empty() {
            title = parts([&*title, &volume]);
        }
        self.set(EXPRESSION, Attribute::Title, &title);
        let article = title.len() - without_article(&title, field.indicator(2)).len();
        TitleStatement {
            title,
            article,
            subtitle: others.join(" : "),
            volume,
        }
    }

    /// Whether 245 $b is the title of a second work, and no subtitle.
    fn is_further_title(&self, previous: &str, value: &str) -> bool {
        let title = without_linking_words(value);
        if !previous.ends_with(';') {
            let mut entries = self.record.all(["740"]).filter(|it| it.indicator(2) == '2');
            let has_title =
                |entry: Field<'_>| entry.peek('a').map(title::key) == Some(title::key(title));
            return !previous.ends_with([':', '='])
                && entries.any(has_title)
                && can_stand_alone(title);
        }
        if !can_stand_alone(title) {
            return false;
        }
        // Before ISBD, a semicolon also stood before a subtitle: "Middlemarch; A study of…".
        let first = value.split(' ').next().unwrap_or(value);
        let has_entries = self.record.has("740") || self.has_analytics();
        self.record.leader_at(18) != ' '
            || previous.ends_with(" ;")
                && (has_entries || !Class::Indefinite.has(&title::words(first)))
    }
}

/// "Roman" and "Or, The modern Prometheus" name no second work.
fn can_stand_alone(title: &str) -> bool {
    let (first, _) = title.split_once(',').unwrap_or_default();
    !title.starts_with(char::is_lowercase)
        && !Class::Alternative.has(&first.to_lowercase())
        && title.contains(char::is_alphanumeric)
        && !title::names_genre(title)
}

/// "and, Zadig" and "(suivi de) Zadig" are "Zadig". "And then there were none" stays whole.
fn without_linking_words(title: &str) -> &str {
    for (at, _) in title.match_indices(' ').take(3) {
        let (link, rest) = (&title[..at], &title[at + 1..]);
        let is_set_off = link.ends_with([',', ')', ']']) || link.contains(' ');
        if is_set_off && words::is("linking", link) && !rest.starts_with(char::is_lowercase) {
            return rest;
        }
    }
    title
}

/// The title with its parts, less the marks that lead to what stands between them.
fn title_proper(field: Field<'_>) -> String {
    let subfields: Vec<(char, &str)> = field.take("abkfgnps").collect();
    let mut values = Vec::new();
    for (at, &(code, value)) in subfields.iter().enumerate() {
        let later = || subfields[at + 1..].iter().map(|(code, _)| *code);
        // A colon is also the mark before a form, as in "Belshazzar : manuscript".
        let leads_away = later().next() == Some('b')
            && later()
                .find(|&code| code != 'b')
                .is_some_and(|code| code != 'k');
        match code {
            'b' => {}
            _ if leads_away => values.push(value.trim_end_matches([' ', ':', '='])),
            _ => values.push(value),
        }
    }
    parts(values)
}

/// The title less a material designation that was left in it, and that designation.
fn without_designation(title: &str) -> Option<(String, &str)> {
    let start = title.find(" [")? + 1;
    let end = start + title[start..].find(']')? + 1;
    let (before, designation) = (&title[..start - 1], &title[start..end]);
    let after = title[end..].trim_start_matches(['.', ' ']);
    let rest = [before, after].into_iter().filter(|part| !part.is_empty());
    crate::map::words::is("designation", designation).then(|| (parts(rest), designation))
}

/// The title less its non-filing characters, unless the indicator would cut a word.
pub(super) fn without_article(title: &str, indicator: char) -> &str {
    let length = indicator.to_digit(10).unwrap_or(0) as usize;
    match title.char_indices().nth(length) {
        Some((at, _)) if !title[..at].ends_with(char::is_alphanumeric) => &title[at..],
        _ => title,
    }
}
