//! The title statement, 245.

use super::{EXPRESSION, MANIFESTATION, Mapper};
use crate::map::punctuation::{element, joined, parts};
use crate::model::Attribute;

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
        let mut title = parts(field.values("akfgnps"));
        let mut others = Vec::new();
        // The mark that ends one subfield says what the next one is.
        let mut previous = "";
        for (code, value) in field.take("abfghknps") {
            // Before ISBD, a semicolon also stood before a subtitle.
            if code == 'b' && previous.ends_with(';') && !value.starts_with(char::is_lowercase) {
                title = format!("{title} ; {}", element([value]));
            } else if code == 'b' {
                let starts_parallel = previous.ends_with('=') || value.starts_with('=');
                for (at, part) in joined([value])
                    .split(" = ")
                    .map(|part| element([part]))
                    .enumerate()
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
        self.set(EXPRESSION, Attribute::Title, &title);
        let article = title.len() - without_article(&title, field.indicator(2)).len();
        TitleStatement {
            title,
            article,
            subtitle: others.join(" : "),
        }
    }
}

/// The title less its non-filing characters, unless the indicator would cut a word.
pub(super) fn without_article(title: &str, indicator: char) -> &str {
    let length = indicator.to_digit(10).unwrap_or(0) as usize;
    match title.char_indices().nth(length) {
        Some((at, _)) if !title[..at].ends_with(char::is_alphanumeric) => &title[at..],
        _ => title,
    }
}
