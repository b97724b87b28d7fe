//! `wemi find`.

use clap::builder::PossibleValuesParser;
use clap::{Args, ValueEnum};

use super::source::{Reading, Sources};
use super::{Status, output, say};
use crate::Result;
use crate::discover::{Facet, Filters, Locale, Matching, Results, Search, Sort};
use crate::text::prose::{count, printable};

/// Find works by name, title, subject, series or identifier, forgiving slips and accents
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi find public kivi sju broder
  wemi find public author:kivi '\"seven brothers\"' --language en --sort date
  wemi find export.mrc 951-1-09512-3 --format json")]
pub(super) struct Find {
    /// A file, a folder or a release, unless wemi.toml names it. Then the words to look for
    #[arg(required = true, value_name = "[SOURCE] WORDS")]
    words: Vec<String>,

    /// Only works that are there in this language
    #[arg(long)]
    language: Option<String>,

    /// Only works that are there in this form, such as "spoken word"
    #[arg(long)]
    form: Option<String>,

    /// Only works with an edition from the decade that starts in this year
    #[arg(long, value_name = "YEAR")]
    date: Option<u16>,

    /// Only works by the creator with this heading
    #[arg(long, value_name = "HEADING")]
    author: Option<String>,

    /// Only works on the subject with this heading
    #[arg(long, value_name = "HEADING")]
    subject: Option<String>,

    /// Only works of this genre
    #[arg(long)]
    genre: Option<String>,

    /// Only works with an edition that is online
    #[arg(long)]
    online: bool,

    /// Do not mend slips or leave out words
    #[arg(long)]
    exact: bool,

    /// The order of the works. By date, the newest is first
    #[arg(long, value_name = "ORDER", default_value = "relevance", value_parser = PossibleValuesParser::new(Sort::NAMES))]
    sort: String,

    /// How many works to show
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,

    /// The form of the results
    #[arg(long, default_value = "text")]
    format: Form,

    #[command(flatten, next_help_heading = "Reading")]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Form {
    Text,
    Json,
}

impl Find {
    pub fn run(mut self) -> Result<Status> {
        let mut sources = Sources::first_of(&mut self.words, 1, self.reading)?;
        let settings = sources.settings_of_release(true)?;
        let (source, errors) = super::show::open(&sources, &settings)?;
        let filters = Filters::new(|facet| {
            let value = match facet {
                Facet::Language => self.language.clone(),
                Facet::Form => self.form.clone(),
                Facet::Date => self.date.map(|year| year.to_string()),
                Facet::Author => self.author.clone(),
                Facet::Subject => self.subject.clone(),
                Facet::Genre => self.genre.clone(),
                Facet::Online => self.online.then(|| true.to_string()),
            };
            value.unwrap_or_default()
        });
        let search = Search {
            words: self.words.join(" "),
            filters,
            range: 0..self.limit,
            matching: if self.exact {
                Matching::Strict
            } else {
                Matching::Forgiving
            },
            sort: Sort::named(&self.sort, Locale::english()),
            ..Search::default()
        };
        let results = Results::of(&source, search, Locale::english())?;
        output::write(None, |out| {
            if self.format == Form::Json {
                return Ok(writeln!(out, "{:#}", serde_json::json!(results))?);
            }
            for name in &results.names {
                writeln!(out, "{name}\n")?;
            }
            for work in &results.works {
                writeln!(out, "{work}")?;
            }
            Ok(())
        })?;
        let works = count(results.total, "work");
        match (&results.changed, &results.suggestion) {
            (Some(changed), _) => say(format_args!(
                "{works} for \"{}\". The search was changed; --exact keeps it as it was typed\n",
                printable(&changed.query)
            )),
            (_, Some(other)) => say(format_args!(
                "{works}. Did you mean \"{}\"?\n",
                printable(other)
            )),
            _ => say(format_args!("{works}\n")),
        }
        Ok(Status::fault_if(errors > 0))
    }
}
