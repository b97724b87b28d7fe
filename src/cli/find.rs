//! `wemi find`.

use clap::{Args, ValueEnum};

use super::source::{Reading, Sources};
use super::{Status, output, say};
use crate::Result;
use crate::discover::{Local, Results, Search};
use crate::model::language::Language;
use crate::text::prose::count;

/// Find works by name, title, subject, series or identifier, blind to case and accents
#[derive(Args)]
#[command(after_help = "\
Examples:
  wemi find public kivi sju broder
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
        let loaded = sources.load(&settings, None)?;
        let language = self.language.map(|word| Language::tag_of(&word).into());
        let filters = [
            language,
            self.form,
            self.date.map(|year| (year / 10 * 10).to_string()),
        ]
        .map(Option::unwrap_or_default);
        let search = Search {
            words: self.words.join(" "),
            filters,
            range: 0..self.limit,
            ..Search::default()
        };
        let results = Results::of(&Local::new(loaded.graph), search)?;
        output::write(None, |out| {
            if self.format == Form::Json {
                return Ok(writeln!(out, "{:#}", serde_json::json!(results))?);
            }
            results
                .names
                .iter()
                .try_for_each(|name| writeln!(out, "{name}\n"))?;
            Ok(results
                .works
                .iter()
                .try_for_each(|work| writeln!(out, "{work}"))?)
        })?;
        say(format_args!("{}\n", count(results.total, "work")));
        Ok(Status::fault_if(loaded.errors > 0))
    }
}
