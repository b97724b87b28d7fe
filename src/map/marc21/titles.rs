//! The title statement, 245.

use super::{EXPRESSION, MANIFESTATION, Mapper};
use crate::map::punctuation::{bracketed, element, joined, open_brackets, parts};
use crate::model::Attribute;
use crate::read::marc::Field;

#[derive(Default)]
pub(super) struct TitleStatement {
    /// The title proper with its parts.
    pub title: String,
    /// How many bytes of it are an article.
    article: usize,
    pub subtitle: String,
}

impl TitleStatement {
    pub fn filed(&self) -> &str {
        &self.title[self.article..]
    }

    /// The titles of the works in a collection that has no title of its own.
    pub fn individual_titles(&self) -> Vec<&str> {
        let titles: Vec<&str> = self.title.split(" ; ").collect();
        // "Frankenstein ; or, The modern Prometheus" is one work.
        let is_work = |title: &&str| !title.starts_with(char::is_lowercase);
        if titles.len() > 1 && titles[1..].iter().all(is_work) {
            titles
        } else {
            Vec::new()
        }
    }
}

impl Mapper<'_> {
    pub(super) fn title_statement(&mut self) -> TitleStatement {
        let Some(field) = self.record.first("245") else {
            return TitleStatement::default();
        };
        let mut title = title_proper(field);
        if let Some((plain, designation)) = without_designation(&title) {
            self.set(MANIFESTATION, Attribute::MaterialDesignation, designation);
            title = plain;
        }
        // Before ISBD, a semicolon with no space before it also stood before a subtitle.
        let semicolon = if self.record.leader_at(18) == ' ' {
            " ;"
        } else {
            ";"
        };
        // "[Almanac : $b for 1472]" has one pair of brackets for two elements.
        let mut is_open = open_brackets(&title) > 0 && open_brackets(field.content) == 0;
        let spans_elements = is_open;
        let mut others = Vec::new();
        // The mark that ends one subfield says what the next one is.
        let mut previous = "";
        for (code, value) in field.take("abfghknps") {
            if code == 'b'
                && previous.ends_with(semicolon)
                && !value.starts_with(char::is_lowercase)
            {
                title = format!("{title} ; {}", element([value]));
            } else if code == 'b' {
                let starts_parallel = previous.ends_with('=') || value.starts_with('=');
                for (at, part) in joined([value])
                    .split(" = ")
                    .map(|part| element([part]))
                    .enumerate()
                {
                    let part = match is_open {
                        true => {
                            is_open = open_brackets(&part) >= 0;
                            bracketed(part, true)
                        }
                        false => part,
                    };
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
        if spans_elements {
            title = bracketed(title, false);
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
        self.set(EXPRESSION, Attribute::Title, &title);
        let article = title.len() - without_article(&title, field.indicator(2)).len();
        TitleStatement {
            title,
            article,
            subtitle: others.join(" : "),
        }
    }
}

/// The title with its parts, less the marks that lead to what stands between them.
fn title_proper(field: Field<'_>) -> String {
    let mut subfields = field.take("abkfgnps").peekable();
    let has_parts = field.has("kfgnps");
    parts(std::iter::from_fn(|| {
        let (_, value) = subfields.find(|(code, _)| *code != 'b')?;
        let leads_away = subfields.peek().is_some_and(|(code, _)| *code == 'b');
        Some(if leads_away && has_parts {
            value.trim_end_matches([' ', ':', '='])
        } else {
            value
        })
    }))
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
